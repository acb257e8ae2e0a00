"""What else an edit moved."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.analysis.turns import rearranged
from packplan.engine.model.lots import Op
from packplan.engine.schedule import Schedule
from packplan.text import tr

_NOTICED_S = 60


class KnockOn(NamedTuple):
    """The masks are by operation."""

    before: Schedule
    after: Schedule
    moved: NDArray[np.bool_]
    """To another machine, or another turn or batch on its own."""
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
    was_batch = np.zeros(len(others), np.int64)
    was_batch[before.queued] = np.cumsum(np.diff(before.batch[before.queued], prepend=-1) != 0)
    moved |= np.logical_or(*rearranged(after, others & ~moved, was_batch))
    shifted = others & ~moved & (np.abs(after.start - before.start) >= _NOTICED_S)
    return KnockOn(before, after, moved, shifted)


def operations_moved(before: Schedule, after: Schedule) -> int:
    """As Changes counts them: a lot in another batch has moved, though its oven's queue reads the same."""
    return int(knock_on(before, after, ()).moved.sum())
