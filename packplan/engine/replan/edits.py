"""What a planner can do to a plan by hand. Each edit gives a new Schedule."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from packplan.engine.core.calendar import start_time, to_clock
from packplan.engine.core.gaps import gap_at, run_in
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop
from packplan.engine.core.times import Times
from packplan.engine.model.arrays import NEVER, NONE, Ints, Mask
from packplan.engine.model.lots import Op
from packplan.engine.replan.freeze import down_from
from packplan.engine.schedule import Schedule
from packplan.text import moment_of, tr

_MOST_TRIES = 20
_MOST_TIMED_WITH_CREWS = 60_000
"""Operations, over all tries for one pin. Crews are slow to time, and a drag must keep up with the pointer."""


class Move(NamedTuple):
    op: Op
    machine: int
    start_s: int
    joins: bool = False
    """It joins the batch that the oven runs at that time."""
    together: tuple[Op, ...] = ()
    """Other lots of its batch, which stay with it. They could join it one by one, but each would be timed anew."""


class Moved(NamedTuple):
    schedule: Schedule
    reasons: dict[Op, str]
    """Why an operation starts later than was asked."""


class Forbidden(ValueError):
    """Says why an operation cannot go there."""


def why_not(schedule: Schedule, op: Op, machine: int, together: Sequence[Op] = ()) -> str | None:
    plant = schedule.plant
    lot, target, stage, recipe = plant.lot_of(op), plant.machines[machine], plant.ops.stage[op], plant.ops.recipe[op]
    if schedule.is_running(op):
        return tr("{lot} is already running, so it cannot be moved.").format(lot=lot.name)
    if target.stage != stage:
        message = tr("{machine} is not a machine of {stage}.")
        return message.format(machine=target.name, stage=plant.stages[stage].name)
    if down_from(plant)[machine] == 0:
        return _down_until_further_notice(schedule, machine)
    if not target.runs(recipe):
        return tr("{machine} is not qualified for {family}.").format(machine=target.name, family=plant.families[recipe])
    if plant.run_on(op, machine) is None:
        message = tr("{machine} is of the model {model}, which cannot run {family}.")
        return message.format(machine=target.name, model=target.model, family=plant.families[recipe])
    if len(together) >= (target.batch_size or 1):
        return tr("{machine} cannot take {count:,} lots at once.").format(machine=target.name, count=1 + len(together))
    return next(filter(None, (why_not(schedule, each, machine) for each in together)), None)


def _down_until_further_notice(schedule: Schedule, machine: int) -> str:
    return tr("{machine} is down until further notice.").format(machine=schedule.plant.machines[machine].name)


def _unless_stuck(before: Schedule, after: Schedule) -> Schedule:
    down = down_from(before.plant)
    for op in np.flatnonzero((after.end > down[after.machines]) & (before.end <= down[before.machines])).tolist():
        raise Forbidden(_down_until_further_notice(after, after.machine(op)))
    return after


def lifted(schedule: Schedule, ops: Iterable[Op]) -> Schedule:
    """The plan without these operations."""
    gone = np.zeros(len(schedule.plant.ops), np.bool_)
    gone[list(ops)] = True
    pins = {op: pin for op, pin in schedule.pins.items() if not gone[op]}
    return Schedule(schedule.plant, schedule.queues.without(gone), pins)


def earliest_starts(without: Schedule, op: Op, machine: int, together: Sequence[Op] = ()) -> Ints:
    """When the operation could start at each position of a machine's queue, in a plan that lacks it.

    It is NEVER where it cannot go: before running work, within a batch, or where it would deadlock the queues.
    """
    queue = without.queue(machine)
    by_lot = np.zeros((1 + len(together), len(queue) + 1), np.int64)
    for each, row in zip((op, *together), by_lot, strict=True):
        _earliest_starts(without.shop, without.queues, without.times, int(machine), int(each), row)
    starts = by_lot.max(axis=0)
    starts[: len(without.plant.running.get(machine, ()))] = starts[:-1][without.queues.joins[queue]] = NEVER
    if without.shop.stages["comes_back"][without.plant.ops.stage[op]]:
        earlier, later = _chains(without, (op, *together))
        starts[: np.count_nonzero(earlier[queue])] = starts[len(starts) - np.count_nonzero(later[queue]) :] = NEVER
    return starts


def legal_starts(without: Schedule, op: Op, machine: int, together: Sequence[Op] = ()) -> tuple[int, int]:
    """From when to when a bar can be dropped on a machine. Later, it would pass a run that has to wait for it."""
    starts, queue = earliest_starts(without, op, machine, together), without.queue(machine)
    last = int(np.flatnonzero(starts < NEVER).max(initial=len(queue) * (starts.min() == NEVER)))
    return int(starts.min()), NEVER if last == len(queue) else int(max(starts[last], without.start[queue[last]]))


@lru_cache(maxsize=1)
def _chains(without: Schedule, batch: tuple[Op, ...]) -> tuple[Mask, Mask]:
    """The last answer is kept, since a drag asks for the same on every machine."""
    earlier, later = np.zeros((2, len(without.run)), np.bool_)
    earlier[list(batch)] = later[list(batch)] = True
    _mark_chains(without.shop, without.queues, without.times, int(batch[0]), earlier, later)
    return earlier, later


@kernel
def _mark_chains(shop: Shop, queues: Queues, times: Times, op: int, earlier: Mask, later: Mask) -> None:
    """What an operation that is in no queue waits for, and what waits for it, through routes, queues and batches."""
    earlier[op] = later[op] = True
    for each in times.order[::-1]:
        own, previous = times.ops[each], shop.ops[each].previous
        while earlier[each]:
            earlier[op if previous == NONE else previous] = True
            if own.machine == NONE:
                break
            earlier[op if own.before == NONE else own.before] = True
            if own.after == NONE or not queues.joins[own.after]:
                break
            each, own, previous = own.after, times.ops[own.after], shop.ops[own.after].previous
            earlier[each] = True
    for each in times.order:
        own, previous = times.ops[each], shop.ops[each].previous
        later[each] |= previous != NONE and later[previous]
        later[each] |= own.machine != NONE and own.before != NONE and later[own.before]
        while later[each] and queues.joins[each]:
            each = times.ops[each].before
            later[each] = True


@kernel
def _earliest_starts(shop: Shop, queues: Queues, times: Times, machine: int, op: int, starts: Ints) -> None:
    calendar = shop.machines[machine].calendar
    arrives = to_clock(shop.calendars, calendar, times.ops[op].arrival)
    for position in range(len(starts)):
        gap = gap_at(shop, queues, times.ops, machine, position, op)
        starts[position] = start_time(shop.calendars, calendar, run_in(shop, gap, machine, arrives)[0])


def move(schedule: Schedule, moves: Sequence[Move], without: Schedule | None = None) -> Moved:
    """Pin operations to machines and times. Each goes behind all that can be done before it, and pushes the rest.

    `without` is `lifted(schedule, ops)`, for a caller that tries many moves of the same operations.
    """
    for each in moves:
        if reason := why_not(schedule, each.op, each.machine, each.together):
            raise Forbidden(reason)
    result = without or lifted(schedule, (op for each in moves for op in (each.op, *each.together)))
    reasons: dict[Op, str] = {}
    first_free: dict[int, int] = {}
    for each in sorted(moves, key=lambda each: (_depth(schedule, each.op), each.start_s, each.joins)):
        op, machine, wanted, joins, together = each
        if joins:
            result = _joined(result, each)
            continue
        starts = earliest_starts(result, op, machine, together)
        latest = legal_starts(result, op, machine, together)[1]
        if (starts[first_free.get(machine, 0) :] < NEVER).any():
            starts[: first_free.get(machine, 0)] = NEVER
        opens = int(result.open_after(machine, result.worked_by(machine, max(0, min(wanted, latest)))))
        start = max(opens, int(starts.min()))
        position = int(np.flatnonzero(starts <= start)[-1])
        if start > wanted:
            reasons[op] = _why_later(result, each, opens, start, position)
        elif wanted > latest:
            message = tr("{lot} must run before {other}, which has to wait for it.")
            other = schedule.plant.lot_of(result.queue(machine)[position]).name
            reasons[op] = message.format(lot=schedule.plant.lot_of(op).name, other=other)
        first_free[machine] = position + 1 + len(together)
        result = _pinned_from(result, _inserted(result.queues, each, position), (op, *together), machine, start)
        if result.start[op] != start:
            reasons[op] = _why_held_up(result, op)
    return Moved(_unless_stuck(schedule, result), reasons)


def _inserted(queues: Queues, asked: Move, position: int) -> Queues:
    for place, op in enumerate((asked.op, *asked.together), position):
        queues = queues.inserted(asked.machine, place, op, joins=asked.joins or place > position)
    return queues


def _depth(schedule: Schedule, op: Op) -> tuple[int, int]:
    """How often its route has come back by then, and its stage: an order in which every lot goes forward."""
    ops = schedule.plant.ops
    route = ops.route_of(ops.lot[op])
    stages = ops.stage[route[: route.index(op) + 1]]
    return int(np.count_nonzero(np.diff(stages) <= 0)), int(stages[-1])


def _joined(without: Schedule, asked: Move) -> Schedule:
    """The batch waits for the lot if it must. The lots that were pinned in it keep their pins, at its new start."""
    plant, (op, machine, time, _, together), queue = without.plant, asked, without.queue(asked.machine)
    facts = {"lot": plant.lot_of(op).name, "machine": plant.machines[machine].name}
    later = np.flatnonzero(without.end[queue] > time)
    if not (plant.machines[machine].batch_size and len(later)):
        raise Forbidden(tr("{machine} has no batch there for {lot} to join.").format(**facts))
    pinned_first = [each for each in queue[later].tolist() if without.pins.get(each, (0, None))[1] is not None]
    batch = without.batch_of(next((each for each in pinned_first if without.start[each] <= time), queue[later[0]]))
    if without.is_running(batch[0]):
        raise Forbidden(tr("That batch is running already, so {lot} cannot join it.").format(**facts))
    if plant.ops.recipe[batch[0]] != plant.ops.recipe[op]:
        raise Forbidden(tr("That batch has another recipe than {lot}.").format(**facts))
    if (free := (plant.machines[machine].batch_size or 0) - len(batch)) <= len(together):
        raise Forbidden(tr("That batch has no room for them all.") if free else tr("That batch is full."))
    position = without.position(batch[-1]) + 1
    if NEVER in earliest_starts(without, op, machine, together)[[position - len(batch), position]]:
        raise Forbidden(
            tr("{lot} cannot join that batch, since one of them has to wait for the other.").format(**facts)
        )
    joined = Schedule(plant, _inserted(without.queues, asked, position), without.pins)
    return pinned(joined, [op, *together, *(each for each in batch if each in pinned_first)])


def _pinned_from(without: Schedule, queues: Queues, ops: Sequence[Op], machine: int, start: int) -> Schedule:
    """Pinned to this start, or to the first after it at which its tool and a technician are free.

    Asking later, it may find that another has come first. If that goes on, the pin stays as it was asked, and slides.
    """
    plant, tried = without.plant, []
    for _ in range(min(_MOST_TRIES, max(2, _MOST_TIMED_WITH_CREWS // len(plant.ops))) if plant.crews else _MOST_TRIES):
        tried.append(result := Schedule(plant, queues, without.pins | dict.fromkeys(ops, (machine, start))))
        if result.start[ops[0]] == start:
            return result
        start = int(result.start[ops[0]])
    return tried[0]


def _why_held_up(schedule: Schedule, op: Op) -> str:
    plant, lot = schedule.plant, schedule.plant.lot_of(op)
    facts = {"lot": lot.name, "when": moment_of(plant, int(schedule.start[op]))}
    if schedule.crew_wait[op]:
        message = tr("{lot} cannot start until {when}, because nobody of {crew} is free for its setup.")
        return message.format(crew=plant.crews[schedule.crew[op]].name, **facts)
    if (tool := schedule.tool[op]) == NONE:
        return tr(
            "{lot} cannot start until {when}, because the lots before it wait for a tool or a technician."
        ).format(**facts)
    return tr("{lot} cannot start until {when}, because no {tool} is free.").format(
        tool=plant.tools[tool].name, **facts
    )


def _why_later(without: Schedule, asked: Move, opens: int, start: int, position: int) -> str:
    plant, (op, machine, wanted, *_) = without.plant, asked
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
    if schedule.is_running(op):
        return None
    positions = np.flatnonzero(earliest_starts(without, op, machine) < NEVER)
    onward = positions[(positions - schedule.position(op)) * step > 0][::step]
    try:
        return _unless_stuck(schedule, placed(without, op, machine, int(onward[0]))) if len(onward) else None
    except Forbidden:
        return None


def placed(without: Schedule, op: Op, machine: int, position: int) -> Schedule:
    """At a position of a queue, pinned to its earliest start there."""
    start = int(earliest_starts(without, op, machine)[position])
    return _pinned_from(without, without.queues.inserted(machine, position, op), [op], machine, start)


def swapped(schedule: Schedule, first: Op, second: Op) -> Schedule:
    """Each takes the other's place in the queues, and is pinned to its earliest start there."""
    for op, other in ((first, second), (second, first)):
        if reason := why_not(schedule, op, schedule.machine(other)):
            raise Forbidden(reason)
    queues = schedule.queues.copy()
    places = [queues.first[schedule.machine(op)] + schedule.position(op) for op in (first, second)]
    queues.ops[places], queues.joins[[first, second]] = (second, first), queues.joins[[second, first]]
    queues.not_before[[first, second]] = 0
    traded = unpinned(Schedule(schedule.plant, queues, schedule.pins), (first, second))
    return pinned(_unless_stuck(schedule, traded), (first, second))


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
