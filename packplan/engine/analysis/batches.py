"""A plan's batches. Every run on an ordinary machine counts as a batch of one, with no room for more."""

from typing import NamedTuple

import numpy as np

from packplan.engine.model.arrays import Ints
from packplan.engine.schedule import Schedule


class Batches(NamedTuple):
    """By batch, machine by machine and in order of time."""

    first: Ints
    """Its place in `Schedule.queued`."""
    leaders: Ints
    """Its first operation, which has its setup."""
    size: Ints
    room: Ints
    """Its machine's batch size, or 0."""


def batches_of(schedule: Schedule) -> Batches:
    first = np.flatnonzero(np.diff(schedule.batch[schedule.queued], prepend=-1))
    leaders, room = schedule.queued[first], [machine.batch_size or 0 for machine in schedule.plant.machines]
    size = np.diff(first, append=len(schedule.queued))
    return Batches(first, leaders, size, np.array(room, np.int64)[schedule.machines[leaders]])
