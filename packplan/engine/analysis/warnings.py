"""What is wrong with a plan. A warning holds numbers only, and is put into words when it is shown."""

from enum import Enum, auto
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from packplan.engine.analysis.shortage import worst_shortage
from packplan.engine.core.compile_plant import compiled
from packplan.engine.core.earliest import earliest_finish
from packplan.engine.model.arrays import Ints
from packplan.engine.model.lots import Op
from packplan.engine.model.plant import Plant
from packplan.engine.schedule import Schedule
from packplan.text import duration, moment_of, tr


class Trouble(Enum):
    OVERSTAY = auto()
    STAGE_OVERBOOKED = auto()
    OVERLOAD = auto()
    PIN_SLID = auto()
    STAGE_SHORT = auto()
    LATE_EVEN_ALONE = auto()
    LATE = auto()


class PlanWarning(NamedTuple):
    trouble: Trouble
    seconds: int
    stage: int
    op: Op | None = None
    machine: int | None = None
    by_s: int = 0


_MANY_LATE = 3
_alone: WeakKeyDictionary[Plant, Ints] = WeakKeyDictionary()


def finish_alone(plant: Plant) -> Ints:
    if plant not in _alone:
        _alone[plant] = earliest_finish(*compiled(plant))
    return _alone[plant]


def warnings_of(schedule: Schedule) -> list[PlanWarning]:
    """In the order of Trouble, except that late lots of both kinds are sorted together, worst first.

    An order that is split has one warning of lateness, on its latest sub-lot.
    """
    shop, plant = schedule.shop, schedule.plant
    excess = shop.least_work - np.add.reduceat(schedule.capacity, shop.stages["first_machine"])
    found = [
        PlanWarning(Trouble.OVERSTAY, int(schedule.overstay[op]), int(plant.ops.stage[op]), op, schedule.machine(op))
        for op in _worst_first(schedule.overstay)
    ]
    found += [PlanWarning(Trouble.STAGE_OVERBOOKED, int(excess[stage]), stage) for stage in _worst_first(excess)]
    overload = schedule.load - schedule.capacity
    found += [
        PlanWarning(Trouble.OVERLOAD, int(overload[m]), plant.machines[m].stage, None, m)
        for m in _worst_first(overload)
    ]
    for op, (machine, start) in sorted(schedule.pins.items()):
        if start is not None and (slip := int(schedule.start[op]) - start) > 0:
            found.append(PlanWarning(Trouble.PIN_SLID, slip, int(plant.ops.stage[op]), op, machine))
    if late := _worst_first(schedule.late_by):
        hopeless, late_by = (finish_alone(plant) > schedule.due).tolist(), schedule.late_by.tolist()
        last, stage, order = plant.ops.last.tolist(), plant.ops.stage[plant.ops.last].tolist(), plant.order_of.tolist()
        latest = {order[lot]: lot for lot in reversed(late)}
        if len(latest) >= _MANY_LATE:  # no machine could help a lot that is late even alone
            short = worst_shortage(schedule, np.maximum(schedule.due, finish_alone(plant)))
            found += [PlanWarning(Trouble.STAGE_SHORT, short.seconds, short.stage, by_s=short.by_s)] if short else []
        found += [
            PlanWarning(Trouble.LATE_EVEN_ALONE if hopeless[lot] else Trouble.LATE, late_by[lot], stage[lot], last[lot])
            for lot in late
            if latest[order[lot]] == lot
        ]
    return found


def _worst_first(amounts: Ints) -> list[int]:
    return np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts > 0)].tolist()


def describe(schedule: Schedule, warning: PlanWarning) -> str:
    plant = schedule.plant
    facts = {"time": duration(warning.seconds), "stage": plant.stages[warning.stage].name}
    facts["by"] = moment_of(plant, warning.by_s)
    if warning.machine is not None:
        facts["machine"] = plant.machines[warning.machine].name
    if warning.op is not None:
        lot = plant.lot_of(warning.op)
        facts["lot"] = lot.name if warning.trouble in (Trouble.PIN_SLID, Trouble.OVERSTAY) else lot.order
        facts["step"] = plant.ops.step(warning.op).name
        if warning.trouble is Trouble.LATE_EVEN_ALONE:
            facts["when"] = moment_of(plant, int(finish_alone(plant)[plant.ops.lot[warning.op]]))
        elif warning.trouble is Trouble.PIN_SLID:
            facts["when"] = moment_of(plant, schedule.pins[warning.op][1] or 0)
    return {
        Trouble.OVERSTAY: tr("{lot} waits {time} too long before {step}."),
        Trouble.STAGE_OVERBOOKED: tr("{stage} has {time} more work than capacity, before any setup."),
        Trouble.STAGE_SHORT: tr(
            "{stage} is {time} of machine time short, with these setups, for the work due by {by}."
        ),
        Trouble.OVERLOAD: tr("{machine} is overloaded by {time}."),
        Trouble.PIN_SLID: tr("{lot} is pinned to {when} on {machine}, but starts {time} later."),
        Trouble.LATE_EVEN_ALONE: tr("{lot} is {time} late. Even alone it could not finish before {when}."),
        Trouble.LATE: tr("{lot} is {time} late."),
    }[warning.trouble].format(**facts)
