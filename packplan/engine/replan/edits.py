"""What a planner can do to a plan by hand. Each edit gives a new Schedule."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from packplan.engine.core.calendar import start_time, to_clock
from packplan.engine.core.gaps import end_in, gap_at
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop
from packplan.engine.core.times import Times
from packplan.engine.model.arrays import NONE, Ints
from packplan.engine.model.lots import Op
from packplan.engine.schedule import Schedule
from packplan.text import moment_of, tr

_MOST_TOOL_WAITS = 20


class Move(NamedTuple):
    op: Op
    machine: int
    start_s: int


class Moved(NamedTuple):
    schedule: Schedule
    reasons: dict[Op, str]
    """Why an operation starts later than was asked."""


class Forbidden(ValueError):
    """Says why an operation cannot go there."""


def why_not(schedule: Schedule, op: Op, machine: int) -> str | None:
    plant = schedule.plant
    lot, target, stage, recipe = plant.lot_of(op), plant.machines[machine], plant.ops.stage[op], plant.ops.recipe[op]
    if schedule.is_running(op):
        return tr("{lot} is already running, so it cannot be moved.").format(lot=lot.name)
    if target.stage != stage:
        message = tr("{machine} is not a machine of {stage}.")
        return message.format(machine=target.name, stage=plant.stages[stage].name)
    if not target.runs(recipe):
        return tr("{machine} is not qualified for {family}.").format(machine=target.name, family=plant.families[recipe])
    if plant.run_on(op, machine) is None:
        message = tr("{machine} is of the model {model}, which cannot run {family}.")
        return message.format(machine=target.name, model=target.model, family=plant.families[recipe])
    return None


def lifted(schedule: Schedule, ops: Iterable[Op]) -> Schedule:
    """The plan without these operations."""
    gone = np.zeros(len(schedule.plant.ops), np.bool_)
    gone[list(ops)] = True
    pins = {op: pin for op, pin in schedule.pins.items() if not gone[op]}
    return Schedule(schedule.plant, schedule.queues.without(gone), pins)


def earliest_starts(without: Schedule, op: Op, machine: int) -> Ints:
    """When the operation could start at each position of a machine's queue, in a plan that lacks it."""
    starts, running = np.zeros(len(without.queue(machine)) + 1, np.int64), _running_on(without, machine)
    _earliest_starts(without.shop, without.queues, without.times, int(machine), int(op), starts)
    starts[:running] = starts[running]
    return starts


@kernel
def _earliest_starts(shop: Shop, queues: Queues, times: Times, machine: int, op: int, starts: Ints) -> None:
    calendar = shop.machines[machine].calendar
    arrives = to_clock(shop.calendars, calendar, times.ops[op].arrival)
    for position in range(len(starts)):
        gap = gap_at(shop, queues, times.ops, machine, position, op)
        starts[position] = start_time(shop.calendars, calendar, end_in(gap, arrives) - gap.run)


def _running_on(schedule: Schedule, machine: int) -> int:
    return len(schedule.plant.running.get(machine, ()))


def move(schedule: Schedule, moves: Sequence[Move], without: Schedule | None = None) -> Moved:
    """Pin operations to machines and times. Each goes behind all that can be done before it, and pushes the rest.

    `without` is `lifted(schedule, ops)`, for a caller that tries many moves of the same operations.
    """
    for each in moves:
        if reason := why_not(schedule, each.op, each.machine):
            raise Forbidden(reason)
    result = without or lifted(schedule, (each.op for each in moves))
    reasons: dict[Op, str] = {}
    first_free: dict[int, int] = {}
    depth = {each.op: schedule.plant.ops.stage[each.op] for each in moves}
    for op, machine, wanted in sorted(moves, key=lambda each: (depth[each.op], each.start_s)):
        least = first_free.get(machine, _running_on(result, machine))
        starts = earliest_starts(result, op, machine)[least:]
        opens = int(result.open_after(machine, result.worked_by(machine, max(0, wanted))))
        start = max(opens, int(starts.min()))
        position = least + int(np.flatnonzero(starts <= start)[-1])
        if start > wanted:
            reasons[op] = _why_later(result, Move(op, machine, wanted), opens, start, position)
        first_free[machine] = position + 1
        queues = result.queues.inserted(machine, position, op)
        result = _pinned_from(result, queues, op, machine, start)
        if result.pins[op] != (machine, start):
            reasons[op] = _why_no_tool(result, op)
    return Moved(result, reasons)


def _pinned_from(without: Schedule, queues: Queues, op: Op, machine: int, start: int) -> Schedule:
    """Pinned to this start, or to the first after it at which its tool is free."""
    for _ in range(_MOST_TOOL_WAITS):
        result = Schedule(without.plant, queues, {**without.pins, op: (machine, start)})
        if result.start[op] == start:
            break
        start = int(result.start[op])  # asking later, it may find that another has come first
    return result


def _why_no_tool(schedule: Schedule, op: Op) -> str:
    plant, lot = schedule.plant, schedule.plant.lot_of(op)
    facts = {"lot": lot.name, "when": moment_of(plant, int(schedule.start[op]))}
    if (tool := schedule.tool[op]) == NONE:
        return tr("{lot} cannot start until {when}, because the lots before it wait for a tool.").format(**facts)
    return tr("{lot} cannot start until {when}, because no {tool} is free.").format(
        tool=plant.tools[tool].name, **facts
    )


def _why_later(without: Schedule, asked: Move, opens: int, start: int, position: int) -> str:
    plant, (op, machine, wanted) = without.plant, asked
    lot, arrival, previous = plant.lot_of(op), int(without.arrival[op]), plant.ops.previous[op]
    facts = {"lot": lot.name, "machine": plant.machines[machine].name, "when": moment_of(plant, start)}
    if arrival > max(0, wanted) and without.worked(machine, arrival, start) == 0:
        facts["when"] = moment_of(plant, arrival)
        if previous == NONE or arrival == plant.ops.visit(op).ready_s:
            return tr("{lot} is not ready until {when}.").format(**facts)
        return tr("{lot} does not arrive from {stage} until {when}.").format(
            stage=plant.ops.step(previous).name, **facts
        )
    if start == opens:
        return (
            tr("{machine} is closed until {when}.").format(**facts)
            if start
            else tr("The plan starts at {when}.").format(**facts)
        )
    if position:
        other = plant.lot_of(without.queue(machine)[position - 1]).name
        return tr("{machine} must first finish {other} and be set up, until {when}.").format(other=other, **facts)
    return tr("{machine} must first be set up, until {when}.").format(**facts)


def shifted_in_queue(schedule: Schedule, op: Op, step: int) -> Schedule | None:
    """One place earlier or later on its machine, pinned there; None if there is no such place."""
    machine, without = schedule.machine(op), lifted(schedule, [op])
    position = schedule.position(op) + step
    if schedule.is_running(op) or not _running_on(without, machine) <= position <= len(without.queue(machine)):
        return None
    return placed(without, op, machine, position)


def placed(without: Schedule, op: Op, machine: int, position: int) -> Schedule:
    """At a position of a queue, pinned to its earliest start there."""
    start = int(earliest_starts(without, op, machine)[position])
    return _pinned_from(without, without.queues.inserted(machine, position, op), op, machine, start)


def swapped(schedule: Schedule, first: Op, second: Op) -> Schedule:
    """Each takes the other's place in the queues, and is pinned to its earliest start there."""
    for op, other in ((first, second), (second, first)):
        if reason := why_not(schedule, op, schedule.machine(other)):
            raise Forbidden(reason)
    queues = schedule.queues.copy()
    places = [queues.first[schedule.machine(op)] + schedule.position(op) for op in (first, second)]
    queues.ops[places] = second, first
    return pinned(unpinned(Schedule(schedule.plant, queues, schedule.pins), (first, second)), (first, second))


def kept_on_machine(schedule: Schedule, ops: Iterable[Op]) -> Schedule:
    """Pinned to the machines that they are on, with their times left free."""
    pins = {op: (schedule.machine(op), None) for op in ops if not schedule.is_running(op)}
    return Schedule(schedule.plant, schedule.queues, {**schedule.pins, **pins})


def pinned(schedule: Schedule, ops: Iterable[Op]) -> Schedule:
    """Pinned where they are now."""
    pins = {op: (schedule.machine(op), int(schedule.start[op])) for op in ops if not schedule.is_running(op)}
    return Schedule(schedule.plant, schedule.queues, {**schedule.pins, **pins})


def unpinned(schedule: Schedule, ops: Iterable[Op]) -> Schedule:
    gone = set(ops)
    return Schedule(schedule.plant, schedule.queues, {op: pin for op, pin in schedule.pins.items() if op not in gone})
