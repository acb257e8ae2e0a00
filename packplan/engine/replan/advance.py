"""The state of the floor at a later time, if the plan is followed until then."""

from collections.abc import Sequence
from typing import NamedTuple

from packplan.engine.model.lots import Op
from packplan.engine.schedule import Schedule


class LotState(NamedTuple):
    op: Op
    """Its first operation that is not finished."""
    machine: int | None = None
    """Where it is running, with `left_s` of its run to go."""
    left_s: int = 0
    rests_until: int | None = None
    """The end of a wait that is under way."""
    done: int | None = None
    """The dies done on that machine, where they were counted. It replaces `left_s`."""


class MachineState(NamedTuple):
    current_family: int | None
    setup_for: int | None
    setup_done_s: int
    asked_s: int | None = None
    """Since when it has been waiting for a tool."""


class Floor(NamedTuple):
    at_s: int
    lots: Sequence[LotState | None]
    """As in the plant. None: it has run all its own steps."""
    machines: Sequence[MachineState]


def floor_at(schedule: Schedule, at_s: int) -> Floor:
    plant = schedule.plant
    return Floor(
        at_s,
        [lot_state(schedule, lot, at_s) for lot in range(len(plant.lots))],
        [machine_state(schedule, machine, at_s) for machine in range(len(plant.machines))],
    )


def lot_state(schedule: Schedule, lot: int, at_s: int) -> LotState | None:
    """None if the lot is finished."""
    ops, parent = schedule.plant.ops, schedule.plant.lots[lot].parent
    split_off = parent is not None and schedule.end[ops.last[parent]] <= at_s
    for rank, op in enumerate(ops.of_lot(lot)):
        if schedule.end[op] <= at_s:
            continue
        if _has_begun(schedule, op, at_s):
            machine = schedule.machine(op)
            return LotState(op, machine, schedule.worked(machine, at_s, int(schedule.end[op])))
        resting = (rank or split_off) and schedule.arrival[op] > at_s
        return LotState(op, rests_until=int(schedule.arrival[op]) if resting else None)
    return None


def _has_begun(schedule: Schedule, op: Op, at_s: int) -> bool:
    return bool(schedule.start[op] < at_s) or schedule.is_running(op)


def machine_state(schedule: Schedule, number: int, at_s: int) -> MachineState:
    plant, machine = schedule.plant, schedule.plant.machines[number]
    state = MachineState(machine.current_family, machine.setup_for, machine.setup_done_s)
    for op in schedule.queue(number).tolist():
        family = int(plant.ops.recipe[op])
        if _has_begun(schedule, op, at_s):
            state = MachineState(family, None, 0)
            if schedule.end[op] > at_s:
                break
            continue
        if schedule.setup_start[op] < at_s:
            done = schedule.worked(number, int(schedule.setup_start[op]), at_s)
            state = MachineState(
                state.current_family, family, done + (state.setup_done_s if state.setup_for == family else 0)
            )
        elif schedule.asked[op] < at_s:
            state = state._replace(asked_s=int(schedule.asked[op]))
        break
    return state
