"""Which stage keeps an overbooked plant from being on time, and by how much."""

from typing import NamedTuple

import numpy as np

from packplan.engine.analysis.batches import batches_of
from packplan.engine.model.arrays import NEVER, Ints
from packplan.engine.schedule import Schedule

_MOMENTS = 200
"""At most so many deadlines are tried at each stage."""


class Shortage(NamedTuple):
    seconds: int
    """Of machine time."""
    stage: int
    by_s: int


def worst_shortage(schedule: Schedule, due: Ints) -> Shortage | None:
    """The most by which a stage's runs and setups, as planned, exceed its open time before their deadlines.

    `due` is by lot. A run's deadline leaves just the time for its lot's later runs and waits.
    """
    plant, ops = schedule.plant, schedule.plant.ops
    wait, through = ops.of_visits([visit.step.wait_s for visit in ops.visits]), np.empty(len(ops), np.int64)
    through[ops.by_lot] = np.cumsum((schedule.run + wait)[ops.by_lot]) - wait[ops.by_lot]
    deadline = due[ops.lot] - (through[ops.last[ops.lot]] - through)
    leaders = batches_of(schedule).leaders
    leaders = leaders[due[ops.lot[leaders]] < NEVER]
    leaders = leaders[np.argsort(deadline[leaders], kind="stable")]
    found = []
    for stage in np.unique(ops.stage[leaders]).tolist():
        own = leaders[ops.stage[leaders] == stage]
        tried = np.unique(np.linspace(0, len(own) - 1, _MOMENTS).astype(np.int64))
        work, by_s = np.cumsum(schedule.run[own] + schedule.setup[own])[tried], np.maximum(0, deadline[own[tried]])
        short = work - schedule.worked_by(np.array(plant.machines_of(stage))[:, None], by_s[None, :]).sum(axis=0)
        found.append(Shortage(int(short.max()), stage, int(by_s[short.argmax()])))
    return max((each for each in found if each.seconds > 0), default=None)
