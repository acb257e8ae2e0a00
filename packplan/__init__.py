"""PackPlan, a planning board for IC packaging plants. docs/command-line.md describes this API."""

from typing import TYPE_CHECKING, Any

from packplan import cpp_runtime

if TYPE_CHECKING:
    from packplan.api import Figures, InputError, Operation, Plant, Progress, Result, Stopped, read_plant, solve

__version__ = "0.3.0"
__all__ = ["Figures", "InputError", "Operation", "Plant", "Progress", "Result", "Stopped", "read_plant", "solve"]

cpp_runtime.provide()


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `--version` and `--help` need not wait for numba.
    if name in __all__:
        from packplan import api

        return getattr(api, name)
    raise AttributeError(f"module 'packplan' has no attribute {name!r}")
