"""Compiles the hot loops with numba.

The options here and `kernel_cache` use private parts of numba, so pyproject.toml allows only the tested version.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

from packplan.engine.core.fingerprint import fingerprint
from packplan.engine.core.kernel_cache import KernelCache, cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])


def _compile(function: Function, **options: Any) -> Function:
    compiled = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if folder := cache_folder():
        compiled._cache = KernelCache(function, folder / fingerprint(function.__module__))
    return compiled


def kernel(function: Function) -> Function:
    """A loop that runs without the GIL. It may not allocate: that spares it all reference counting."""
    return _compile(function, _nrt=False)


def inline(function: Function) -> Function:
    """A small piece of a kernel. Inlining avoids copying its tuples of arrays at each call."""
    return _compile(function, _nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)
