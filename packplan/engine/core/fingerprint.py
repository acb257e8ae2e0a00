"""Names all that a module's compiled code depends on, so that stale code is never run."""

import ast
import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

import llvmlite.binding
import numba
import numpy as np

_PACKAGE = "packplan.engine"
_FOLDER = Path(__file__).parents[1]


@cache
def fingerprint(module: str) -> str:
    """Of the processor, the tools, and the text of `module` and of every engine module that it leads to."""
    reached, waiting = {module}, [module]
    while waiting:
        new = _imports(waiting.pop()) - reached
        reached |= new
        waiting += new
    digest = hashlib.sha256(_compiler().encode())
    for name in sorted(reached):
        digest.update(name.encode() + _source(name))
    return digest.hexdigest()[:16]


@cache
def _compiler() -> str:
    """A cache folder can outlive an upgrade, and follow its user to another PC."""
    versions = sys.platform, sys.version_info[:2], numba.__version__, llvmlite.__version__, np.__version__
    settings = [getattr(numba.config, name) for name in ("CPU_NAME", "CPU_FEATURES", "BOUNDSCHECK", "DISABLE_JIT")]
    try:
        features = llvmlite.binding.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list them on every system
        features = ""
    return repr((versions, settings, llvmlite.binding.get_host_cpu_name(), features))


@cache
def _file(module: str) -> Path | None:
    """None for a module outside the engine, and for a name that is no module."""
    if not f"{module}.".startswith(f"{_PACKAGE}."):
        return None
    path = _FOLDER.joinpath(*module.removeprefix(_PACKAGE).split("."))
    return next((file for file in (path / "__init__.py", path.with_suffix(".py")) if file.is_file()), None)


@cache
def _source(module: str) -> bytes:
    file = _file(module)
    if file is None:
        raise ModuleNotFoundError(f"Kernels belong in {_PACKAGE}, with their source; {module} is not there.")
    return file.read_bytes()


@cache
def _imports(module: str) -> frozenset[str]:
    file = _file(module)
    package = module if file is not None and file.stem == "__init__" else module.rpartition(".")[0]
    names = []
    for statement in _statements(ast.parse(_source(module))):
        if isinstance(statement, ast.Import):
            for parts in (alias.name.split(".") for alias in statement.names):
                names += [".".join(parts[: depth + 1]) for depth in range(len(parts))]
        elif isinstance(statement, ast.ImportFrom):
            origin = resolve_name("." * statement.level + (statement.module or ""), package)
            names += [origin, *(f"{origin}.{alias.name}" for alias in statement.names if alias.name != "*")]
    return frozenset(name for name in names if _file(name) is not None)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Like `ast.walk`, but it passes over expressions, which are most of the work at start-up."""
    for block in ("body", "orelse", "handlers", "finalbody", "cases"):
        for child in getattr(node, block, ()):
            yield child
            yield from _statements(child)
