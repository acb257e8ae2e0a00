"""What else an edit moved."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.analysis.changes import out_of_turn
from packplan.engine.schedule import Op, Schedule
from packplan.text import tr

_NOTICED_S = 60


class KnockOn(NamedTuple):
    """The masks are [stage, lot]."""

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
    others = after.shop.visits.copy()
    for op in meant:
        others[op] = False
    moved = others & (before.times.machine != after.times.machine)
    stayed, rank = others & ~moved, np.zeros(others.shape, np.int64)
    rank[before.queued] = np.arange(len(before.queues.lots))
    for machine in np.unique(after.times.machine[stayed & (before.previous_lot != after.previous_lot)]).tolist():
        stage, queue = after.plant.machines[machine].stage, after.queue(machine)
        queue = queue[stayed[stage, queue]]
        moved[stage, queue[out_of_turn(rank[stage, queue].tolist())]] = True
    shifted = others & ~moved & (np.abs(after.times.start - before.times.start) >= _NOTICED_S)
    return KnockOn(before, after, moved, shifted)
