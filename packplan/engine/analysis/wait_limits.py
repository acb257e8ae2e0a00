"""The clock that runs from the end of a lot's previous step, where the wait before the next is limited."""

from typing import NamedTuple

from packplan.engine.model.arrays import NEVER
from packplan.engine.model.lots import Op
from packplan.engine.model.plant import Plant
from packplan.engine.schedule import Schedule


class WaitLimit(NamedTuple):
    op: Op
    from_s: int
    start_by_s: int


def has_wait_limits(plant: Plant) -> bool:
    return any(visit.step.longest_wait_s is not None for visit in plant.ops.visits)


def wait_limit(schedule: Schedule, op: Op) -> WaitLimit | None:
    if (start_by_s := int(schedule.start_by[op])) >= NEVER:
        return None
    return WaitLimit(op, start_by_s - (schedule.plant.ops.step(op).longest_wait_s or 0), start_by_s)
