"""The state of the floor at a later time, if the plan is followed until then."""

from typing import NamedTuple

from packplan.engine.schedule import Op, Schedule


class LotState(NamedTuple):
    stage: int
    """The first stage that is not finished."""
    machine: int | None = None
    """Where it is running, with `left_s` of its run to go."""
    left_s: int = 0
    rests_until: int | None = None
    """The end of a wait that is under way."""


class MachineState(NamedTuple):
    current_family: int | None
    setup_for: int | None
    setup_done_s: int


def lot_state(schedule: Schedule, lot: int, at_s: int) -> LotState | None:
    """None if the lot is finished."""
    times = schedule.times
    for rank, op in enumerate(schedule.ops_of(lot)):
        if times.end[op] <= at_s:
            continue
        if _has_begun(schedule, op, at_s):
            machine = schedule.machine(op)
            return LotState(op.stage, machine, schedule.worked(machine, at_s, int(times.end[op])))
        return LotState(op.stage, rests_until=int(times.arrival[op]) if rank and times.arrival[op] > at_s else None)
    return None


def _has_begun(schedule: Schedule, op: Op, at_s: int) -> bool:
    return schedule.times.start[op] < at_s or schedule.is_running(op)


def machine_state(schedule: Schedule, number: int, at_s: int) -> MachineState:
    plant, machine = schedule.plant, schedule.plant.machines[number]
    state = MachineState(machine.current_family, machine.setup_for, machine.setup_done_s)
    for op in schedule.ops_on(number):
        family = plant.lots[op.lot].family
        if _has_begun(schedule, op, at_s):
            state = MachineState(family, None, 0)
            if schedule.times.end[op] > at_s:
                break
            continue
        if schedule.setup_start[op] < at_s:
            done = schedule.worked(number, int(schedule.setup_start[op]), at_s)
            state = MachineState(
                state.current_family, family, done + (state.setup_done_s if state.setup_for == family else 0)
            )
        break
    return state
