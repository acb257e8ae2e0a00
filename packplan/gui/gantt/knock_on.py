"""What else an edit moved."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.analysis.changes import out_of_turn
from packplan.engine.model.lots import Op
from packplan.engine.schedule import Schedule
from packplan.text import tr

_NOTICED_S = 60


class KnockOn(NamedTuple):
    """The masks are by operation."""

    before: Schedule
    after: Schedule
    moved: NDArray[np.bool_]
    """To another machine, or another turn on its own."""
    shifted: NDArray[np.bool_]
    """In time alone."""

    def __str__(self) -> str:
        if not (self.moved.any() or self.shifted.any()):
            return tr("Nothing else moved.")
        text = tr("Other operations: {moved:,} moved, {shifted:,} shifted in time.")
        return text.format(moved=self.moved.sum(), shifted=self.shifted.sum())


def knock_on(before: Schedule, after: Schedule, meant: Iterable[Op]) -> KnockOn:
    """Of two plans of the same lots and machines, apart from the operations that the planner meant to move."""
    others = np.ones(len(after.plant.ops), np.bool_)
    others[list(meant)] = False
    moved = others & (before.machines != after.machines)
    stayed, rank = others & ~moved, np.zeros(others.shape, np.int64)
    rank[before.queued] = np.arange(len(before.queued))
    for machine in np.unique(after.machines[stayed & (before.before != after.before)]).tolist():
        queue = after.queue(machine)
        queue = queue[stayed[queue]]
        moved[queue[out_of_turn(rank[queue].tolist())]] = True
    shifted = others & ~moved & (np.abs(after.start - before.start) >= _NOTICED_S)
    return KnockOn(before, after, moved, shifted)
