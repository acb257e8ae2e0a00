"""Compiles the hot loops with numba. They check no bounds and may not allocate, which spares them reference counting.

The options here and `kernel_cache` use private parts of numba, so pyproject.toml allows only the tested version.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.core import codegen, compiler

from packplan.engine.core.kernel_cache import KernelCache, cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

kernels: list[Callable[..., Any]] = []
"""The source function of each kernel that has been imported."""


class _OnlyForLinking(codegen.JITCodeLibrary):
    """numba would optimise each helper and make machine code of it, and then do it all again within each caller."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _HelperCompiler(compiler.Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _OnlyForLinking(self.state.targetctx.codegen(), function.__qualname__)
        self.state.flags.no_compile = True
        # numba files a function under its entry point, which must be some built-in of its own.
        result = super().compile_extra(function)._replace(entry_point=object().__dir__)
        result.target_context.insert_user_function(result.entry_point, result.fndesc, [result.library])
        return result


def _compiled(function: Function, **options: Any) -> Any:
    dispatcher = numba.njit(nogil=True, error_model="numpy", _nrt=False, no_cfunc_wrapper=True, **options)(function)
    for_types = dispatcher.get_call_template
    # Otherwise a function is compiled again for each constant that it is called with.
    dispatcher.get_call_template = lambda types, named: for_types(tuple(map(numba.types.unliteral, types)), named)
    return dispatcher


def kernel(function: Function) -> Function:
    """A loop that Python or another kernel calls. It runs without the GIL."""
    dispatcher = _compiled(function)
    if folder := cache_folder():
        dispatcher._cache = KernelCache(function, folder)
    kernels.append(function)
    return dispatcher


def subroutine(function: Function) -> Function:
    """A helper that only kernels call."""
    return _compiled(function, no_cpython_wrapper=True, pipeline_class=_HelperCompiler)


def inline(function: Function) -> Function:
    """A small or hot helper. Inlining avoids copying its tuples of arrays at each call."""
    return _compiled(function, no_cpython_wrapper=True, pipeline_class=_HelperCompiler, forceinline=True)
