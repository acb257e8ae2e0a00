"""The state of the floor at a later time, if the plan is followed until then."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from packplan.engine.model.arrays import NEVER, NONE
from packplan.engine.model.lots import Op
from packplan.engine.model.plant import Plant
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
    arrived_s: int | None = None
    """When it left its previous step, where a longest wait counts from then."""


class MachineState(NamedTuple):
    current_family: int | None
    setup_for: int | None
    setup_done_s: int
    asked_s: int | None = None
    """Since when it has waited for a tool or a crew. The floor's own time says only that it holds no tool."""


class Floor(NamedTuple):
    at_s: int
    lots: Sequence[LotState | None]
    """As in the plant. None: it has run all its own steps."""
    machines: Sequence[MachineState]


def floor_at(schedule: Schedule, at_s: int) -> Floor:
    lots = [lot_state(schedule, lot, at_s) for lot in range(len(schedule.plant.lots))]
    return Floor(at_s, lots, machine_states(schedule, at_s))


def lot_state(schedule: Schedule, lot: int, at_s: int) -> LotState | None:
    """None if the lot is finished."""
    op = next((op for op in schedule.plant.ops.of_lot(lot) if schedule.end[op] > at_s), None)
    if op is None:
        return None
    if _has_begun(schedule, op, at_s):
        machine = schedule.machine(op)
        return LotState(op, machine, schedule.ran(machine, at_s, int(schedule.end[op])))
    previous = schedule.plant.ops.previous[op]
    return waiting_lot(schedule.plant, op, None if previous == NONE else int(schedule.end[previous]), at_s)


def waiting_lot(plant: Plant, op: Op, previous_end_s: int | None, at_s: int) -> LotState:
    """The state of a lot that has not begun this operation. Its previous one, if the plant has that, ends then."""
    is_limited = plant.ops.step(op).longest_wait_s is not None
    if previous_end_s is None:
        return LotState(op, arrived_s=plant.lot_of(op).arrived_s if is_limited else None)
    if previous_end_s > at_s:  # a sub-lot that is not split off yet
        return LotState(op)
    rested = previous_end_s + plant.ops.step(plant.ops.previous[op]).wait_s
    return LotState(op, rests_until=rested if rested > at_s else None, arrived_s=previous_end_s if is_limited else None)


def _has_begun(schedule: Schedule, op: Op, at_s: int) -> bool:
    return bool(schedule.start[op] < at_s) or schedule.is_running(op)


def machine_states(schedule: Schedule, at_s: int) -> list[MachineState]:
    """One time gives a machine its turn both for a tool and for a crew.

    A machine that has its tool and waits for a crew must come before all that still wait for a tool. Where it does
    not, the crews' callers all go back in time together, which keeps their order.
    """
    states = [_machine_state(schedule, machine, at_s) for machine in range(len(schedule.plant.machines))]
    waits, has_called = schedule.setup_start >= at_s, schedule.called < at_s
    last_holder = schedule.called[waits & has_called & (schedule.tool != NONE)].max(initial=-NEVER)
    first_without = schedule.asked[waits & ~has_called & (schedule.asked < at_s)].min(initial=NEVER)
    for op in np.flatnonzero(waits & has_called).tolist() if last_holder >= first_without else ():
        machine, earlier = schedule.machine(op), schedule.called[op] - (last_holder + 1 - first_without)
        states[machine] = states[machine]._replace(asked_s=int(earlier))
    return states


def _machine_state(schedule: Schedule, number: int, at_s: int) -> MachineState:
    plant, machine = schedule.plant, schedule.plant.machines[number]
    state = MachineState(machine.current_family, machine.setup_for, machine.setup_done_s)
    for op in schedule.queue(number).tolist():
        family = int(plant.ops.recipe[op])
        if _has_begun(schedule, op, at_s):
            state = MachineState(family, None, 0)
            if schedule.end[op] > at_s:
                break
            continue
        setup_start = int(schedule.setup_start[op])
        if schedule.setup[op] and (setup_start < at_s or (setup_start == 0 and state.setup_for == family)):
            done = min(schedule.worked(number, setup_start, at_s), int(schedule.setup[op]))
            return MachineState(state.current_family, family, done + state.setup_done_s * (state.setup_for == family))
        if schedule.called[op] < at_s:
            return state._replace(asked_s=int(schedule.called[op]))
        if schedule.asked[op] < at_s or _has_given_up_its_tool(schedule, op, state.current_family):
            return state._replace(asked_s=min(int(schedule.asked[op]), at_s))
        break
    return state


def _has_given_up_its_tool(schedule: Schedule, op: Op, current_family: int | None) -> bool:
    """Whether the operation must take again the tool that the machine's current family needs too."""
    tool = schedule.tool[op]
    return bool(tool != NONE and schedule.asked[op] < NEVER) and current_family in schedule.plant.tools[tool].families
