"""Compiles the kernels, or loads them from the cache, by using each of them on a tiny plant."""

from collections.abc import Callable
from datetime import datetime
from functools import cache

import numpy as np

from packplan.engine.analysis.warnings import warnings_of
from packplan.engine.core.kernel_cache import is_marked_compiled, mark_compiled
from packplan.engine.core.rng import seeded
from packplan.engine.core.score import priced
from packplan.engine.methods.bound.setup_bound import setup_bound
from packplan.engine.methods.search.lane import Lane
from packplan.engine.methods.search.string_moves import find_neighbours
from packplan.engine.methods.search.styles import OVERBOOKED, OVERBOOKED_WHOLE_LOTS
from packplan.engine.model.objective import LEAST_HARM
from packplan.engine.model.plan import Plan
from packplan.engine.model.plant import Lot, Machine, Plant, Stage
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.edits import earliest_starts
from packplan.engine.replan.promise import promise
from packplan.engine.schedule import Op
from packplan.engine.solve import solve


@cache
def _plant() -> Plant:
    setups = np.array([[0, 60, 0], [90, 0, 0], [30, 30, 0]], np.int32)
    lots = tuple(Lot(str(number), number % 2, 1, (100, 200), due_s=600) for number in range(4))
    machines = (Machine("a", 0), Machine("b", 1))
    return Plant(datetime(2027, 1, 4), (Stage("a", setups), Stage("b", setups)), ("a", "b"), machines, lots)


def _board() -> None:
    schedule = carry_over(_plant(), Plan()).schedule
    warnings_of(schedule)
    priced(schedule.score, LEAST_HARM)
    earliest_starts(schedule, Op(0, 0), 0)
    setup_bound(_plant(), 600)
    schedule.worked(0, 0, int(schedule.setup_start.max() + schedule.order_safe_finish.max()))
    promise(_plant(), Plan(dict.fromkeys("ab", ("0", "1", "2"))), 3)


def _search() -> None:
    solve(_plant(), "optimise", iterations=2)
    board = carry_over(_plant(), Plan()).schedule  # a short run need not come to every kind of step
    for style in (OVERBOOKED, OVERBOOKED_WHOLE_LOTS):
        Lane(board.shop, find_neighbours(board.shop), board.queues, seeded(0)).step(style, 0.5, np.zeros(1, np.int64))


_PARTS: dict[str, Callable[[], object]] = {
    "board": _board,
    "msss": lambda: solve(_plant(), "msss"),
    "mspi": lambda: solve(_plant(), "mspi"),
    "optimise": _search,
}
PARTS = tuple(_PARTS)


def parts_for(method: str) -> tuple[str, ...]:
    return ("board", method) if method in ("msss", "mspi") else PARTS


def is_compiled(part: str) -> bool:
    """Whether `warm_up` will only have to load."""
    return is_marked_compiled(__name__, part)


@cache
def warm_up(part: str) -> None:
    _PARTS[part]()
    mark_compiled(__name__, part)
