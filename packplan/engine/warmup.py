"""Compiles the kernels, or loads them from the cache, by using each of them on a tiny plant."""

from collections.abc import Callable
from datetime import datetime
from functools import cache

import numpy as np

from packplan.engine.analysis.warnings import warnings_of
from packplan.engine.control import NO_HALT
from packplan.engine.core import jit, kernel_cache
from packplan.engine.core.fingerprint import fingerprint
from packplan.engine.core.rng import seeded
from packplan.engine.core.score import priced
from packplan.engine.methods.search import neighbourhoods
from packplan.engine.methods.search.string_moves import find_neighbours
from packplan.engine.methods.search.worker import Worker
from packplan.engine.model.lots import Lot, Step, Visit
from packplan.engine.model.objective import LEAST_HARM
from packplan.engine.model.plan import Plan
from packplan.engine.model.plant import Plant
from packplan.engine.model.resources import Machine, Stage
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.edits import earliest_starts, lifted
from packplan.engine.replan.promise import promise
from packplan.engine.solve import solve


@cache
def _plant() -> Plant:
    setups = np.array([[0, 60, 0], [90, 0, 0], [30, 30, 0]], np.int32)
    visits = Visit(Step("a", 0), 100), Visit(Step("b", 1), 200), Visit(Step("c", 1, longest_wait_s=60), 50)
    lots = tuple(Lot(str(number), number % 2, 1, visits, due_s=600) for number in range(4))
    stages, machines = (Stage("a", (0, 1), setups), Stage("b", (0, 1), setups)), (Machine("a", 0), Machine("b", 1))
    return Plant(datetime(2027, 1, 4), stages, ("a", "b"), machines, lots)


def _board() -> None:
    schedule = carry_over(_plant(), Plan()).schedule
    warnings_of(schedule)
    priced(schedule.score, LEAST_HARM)
    earliest_starts(lifted(schedule, [0]), 0, 0)
    schedule.worked(0, 0, int(schedule.setup_start.max() + schedule.order_safe_finish.max()))
    promise(_plant(), lifted(schedule, _plant().ops.of_lot(3)).plan, 3)


def _search() -> None:
    solve(_plant(), "optimise", iterations=2)
    board = carry_over(_plant(), Plan()).schedule  # a short run need not come to every kind of step
    for each in (neighbourhoods.TIDY, neighbourhoods.REORDER_LINE, neighbourhoods.RESEQUENCE):
        Worker(board.shop, board.terms, find_neighbours(board.shop), board.queues, seeded(0)).step(each, 0.5, NO_HALT)


_PARTS: dict[str, Callable[[], object]] = {
    "board": _board,
    "mspi": lambda: solve(_plant(), "mspi"),
    "msss": lambda: solve(_plant(), "msss"),
    "optimise": _search,
}
PARTS = tuple(_PARTS)
_KERNELS = tuple(jit.kernels)


def parts_for(method: str) -> tuple[str, ...]:
    return ("board", method) if method in ("msss", "mspi") else PARTS


def is_compiled(part: str) -> bool:
    """Whether `warm_up` will only have to load."""
    return kernel_cache.is_marked_compiled(_marker(part))


@cache
def warm_up(part: str) -> None:
    _PARTS[part]()
    kernel_cache.mark_compiled(_marker(part))


@cache
def _marker(part: str) -> str:
    return f"{fingerprint(_KERNELS)}.{part}"


def can_cache() -> bool:
    """Otherwise the kernels must be compiled at each start."""
    return kernel_cache.cache_folder() is not None


def cache_is_damaged() -> bool:
    return kernel_cache.damage_found.is_set()


def forget_damage() -> None:
    kernel_cache.damage_found.clear()
