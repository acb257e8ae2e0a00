"""Compiles the hot loops with numba, and caches them in the user's cache folder.

numba's own cache sits beside the source, raises where nothing is writable, moves with a bundle's launch
folder, and misses a change in a kernel that is called from another file. The locator here has none of
these faults: it keys a kernel on the text of its module and of every engine module that this imports.
"""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])

_ENGINE = Path(__file__).parents[1]
_IMPORT = re.compile(rb"^from (packplan\.engine[\w.]+) import", re.MULTILINE)


@cache
def cache_folder() -> Path | None:
    """The first folder that can be written to, or None if the kernels must be compiled at each start."""
    usual = os.environ.get("PACKPLAN_CACHE") or platformdirs.user_cache_dir("PackPlan", appauthor=False)
    folder = Path(usual) / "kernels"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


@cache
def fingerprint(module: str) -> str:
    source = _ENGINE.joinpath(*module.split(".")[2:]).with_suffix(".py").read_bytes()
    digest = hashlib.sha256(source + numba.__version__.encode())
    for imported in _IMPORT.findall(source):
        digest.update(fingerprint(imported.decode()).encode())
    return digest.hexdigest()[:16]


class KernelLocator:
    """The interface that numba's CACHE_LOCATOR_CLASSES setting asks for."""

    def __init__(self, function: Callable[..., Any], source_file: str) -> None:
        self._module = function.__module__
        self._py_file = source_file

    @classmethod
    def from_function(cls, function: Callable[..., Any], source_file: str) -> "KernelLocator":
        return cls(function, source_file)

    def get_cache_path(self) -> str:
        return os.path.join(str(cache_folder()), fingerprint(self._module))

    def ensure_cache_path(self) -> None:
        os.makedirs(self.get_cache_path(), exist_ok=True)

    def get_source_stamp(self) -> str:
        return fingerprint(self._module)

    def get_disambiguator(self) -> str:
        return "0"


def _compile(function: Function, **options: Any) -> Function:
    # The setting is global, so it is put back for other users of numba in this process.
    before = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.KernelLocator"
    try:
        return numba.njit(nogil=True, cache=cache_folder() is not None, error_model="numpy", **options)(function)
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = before


def kernel(function: Function) -> Function:
    """A loop that runs without the GIL. It may not allocate: that spares it all reference counting."""
    return _compile(function, _nrt=False)


def inline(function: Function) -> Function:
    """A small piece of a kernel. Inlining avoids copying its tuples of arrays at each call."""
    return _compile(function, _nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)
