"""Names all that a kernel's compiled code depends on, so that stale code is never run and nothing else is compiled."""

import dis
import hashlib
import sys
from collections.abc import Callable, Iterable, Iterator
from enum import EnumType
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import llvmlite.binding
import numba
import numpy as np

_RECIPE = 1
"""Raise this when jit.py compiles the same source into other code."""


def fingerprint(functions: Iterable[Callable[..., Any]]) -> str:
    """Of the processor, the tools, and the bytecode of these functions with all the helpers and constants they use."""
    return hashlib.sha256(repr([_compiler(), *sorted(map(_of_function, functions))]).encode()).hexdigest()[:16]


@cache
def _compiler() -> str:
    """A cache folder can outlive an upgrade, and follow its user to another PC."""
    versions = sys.platform, sys.version_info[:2], numba.__version__, llvmlite.__version__, np.__version__, _RECIPE
    settings = [getattr(numba.config, name) for name in ("CPU_NAME", "CPU_FEATURES", "BOUNDSCHECK", "DISABLE_JIT")]
    try:
        features = llvmlite.binding.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list them on every system
        features = ""
    return repr((versions, settings, llvmlite.binding.get_host_cpu_name(), features))


@cache
def _of_function(function: FunctionType) -> str:
    """The annotations count, since a kernel reads the fields of a named tuple by their places."""
    parts = [
        *_instructions(function.__code__, function.__globals__),
        *map(_described, function.__annotations__.values()),
    ]
    return hashlib.sha256(repr((function.__qualname__, parts)).encode()).hexdigest()


def _instructions(code: CodeType, names: dict[str, Any]) -> Iterator[object]:
    """With values in place of their numbers, which a docstring would shift."""
    yield code.co_varnames[: code.co_argcount]
    for each in dis.get_instructions(code):
        if isinstance(each.argval, CodeType):
            yield from _instructions(each.argval, names)
        elif each.opname == "LOAD_GLOBAL" and each.argval in names:
            yield _described(names[each.argval])
        elif each.opname != "NOP":
            yield each.opname, each.argval


def _described(value: Any) -> object:
    if hasattr(value, "py_func"):
        return _of_function(value.py_func), value.targetoptions.get("forceinline")
    if isinstance(value, ModuleType):
        return value.__name__
    if isinstance(value, EnumType):
        return [(member.name, member.value) for member in value]  # type: ignore[var-annotated]
    if isinstance(value, type) and hasattr(value, "_fields"):
        return [(field, _described(kind)) for field, kind in value.__annotations__.items()]
    return repr(value)
