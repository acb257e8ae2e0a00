"""Why a lot takes as long as it does, and whether one move would help."""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

import numpy as np

from packplan.engine.model.lots import Op
from packplan.engine.replan.edits import earliest_starts, lifted, placed, why_not
from packplan.engine.schedule import Schedule
from packplan.text import duration, listing, mark, tr

_MOST_TRIES = 300
_TRY_WORK = 4_000_000


class Cause(Enum):
    """Each with its sentence."""

    MATERIAL = mark("{time} waiting for its material")
    QUEUED = mark("{time} queued behind {lots}")
    IDLE_FOR_OTHERS = mark("{time} while the machine waited for {lots}, ahead in the queue")
    BATCH = mark("{time} waiting for {lots}, in the same batch")
    PIN = mark("{time} held by the pin on {lots}")
    HELD_BACK = mark("{time} holding back {lots}, to avoid overstay further on")
    DOWNTIME_AHEAD = mark("{time} because a batch could not end before the oven's downtime")
    TOOL = mark("{time} waiting for {tool}, held by {lots}")
    CREW = mark("{time} waiting for {crew}, busy on {machines}")
    CREW_AWAY = mark("{time} waiting for {crew}, with nobody on shift")
    SETUP = mark("{time} of setup")
    CLOSED = mark("{time} while the machine was closed")
    RUN = mark("{time} running")
    WAIT = mark("{time} of required wait")


class Part(NamedTuple):
    cause: Cause
    seconds: int
    ops: tuple[Op, ...] = ()
    resource: str = ""
    """The name of the tool or the crew."""


class Stay(NamedTuple):
    """A lot's time from its arrival at a step to its arrival at the next."""

    op: Op
    arrived_late_s: int
    """By how much it arrived too late to be on time, even with no more queues."""
    parts: list[Part]


def explain(schedule: Schedule, lot: int) -> list[Stay]:
    """The parts add up to the time from the lot's ready time, or the plan start, to its finish."""
    plant, ops = schedule.plant, schedule.plant.ops.route_of(lot)
    waits = [plant.ops.step(op).wait_s for op in ops[:-1]] + [0]
    ahead, came = int(schedule.run[ops].sum()) + sum(waits), max(0, plant.lot_of(ops[0]).ready_s)
    stays = []
    for op, wait in zip(ops, waits, strict=True):
        arrival, start, end, run = (
            int(each[op]) for each in (schedule.arrival, schedule.start, schedule.end, schedule.run)
        )
        parts = [
            Part(Cause.MATERIAL, arrival - came),
            *_before_start(schedule, op),
            Part(Cause.CLOSED, end - arrival - schedule.worked(schedule.machine(op), arrival, start) - run),
            Part(Cause.RUN, run),
            Part(Cause.WAIT, wait),
        ]
        stays.append(Stay(op, max(0, came + ahead - int(schedule.due[lot])), [part for part in parts if part.seconds]))
        ahead, came = ahead - run - wait, end + wait
    return stays


def _before_start(schedule: Schedule, op: Op) -> list[Part]:
    """What its machine did in the working time between the lot's arrival and its start, cause by cause."""
    machine, parts = schedule.machine(op), dict[tuple[Cause, str], Part]()
    queue = schedule.queue(machine)
    since, until = schedule.worked_by(machine, np.array([schedule.arrival[op], schedule.start[op]])).tolist()
    queue = queue[(schedule.end[queue] > schedule.arrival[op]) & (schedule.start[queue] <= schedule.start[op])]
    for batch in np.split(queue, np.flatnonzero(np.diff(schedule.batch[queue])) + 1) if len(queue) else ():
        for reached, part in _stretches(schedule, batch.tolist(), op):
            if (seconds := min(reached, until) - since) > 0:
                earlier = parts.get(key := (part.cause, part.resource), Part(part.cause, 0))
                ops = tuple(dict.fromkeys(earlier.ops + part.ops))
                parts[key], since = Part(part.cause, earlier.seconds + seconds, ops, part.resource), since + seconds
    return sorted(parts.values(), key=lambda part: list(Cause).index(part.cause))


def _stretches(schedule: Schedule, batch: list[Op], asking: Op) -> Iterator[tuple[int, Part]]:
    """What a machine does until one run or batch is over, each thing with the reading of its clock when that ends."""
    first, machine = batch[0], schedule.machine(batch[0])
    times = [each[first] for each in (schedule.setup_start, schedule.setup_end, schedule.start, schedule.end)]
    setup_start, setup_end, start, end = schedule.worked_by(machine, np.array(times)).tolist()
    if not schedule.setup[first]:
        setup_start = setup_end = start
    released_s, idle = _last_to_be_ready(schedule, batch, asking)
    has_tool = setup_start - int(schedule.crew_wait[first])
    asks = has_tool - int(schedule.tool_wait[first])
    if schedule.plant.machines[machine].batch_size:
        released = int(schedule.worked_by(machine, released_s))
        yield min(asks, released - (setup_end - setup_start) * (setup_end == start)), idle
        yield asks, Part(Cause.DOWNTIME_AHEAD, 0)
    yield asks, idle
    if asks < has_tool:
        holders = tuple(schedule.tool_holder_before(first))
        yield has_tool, Part(Cause.TOOL, 0, holders, schedule.plant.tools[schedule.tool[first]].name)
    if has_tool < setup_start:
        yield setup_start, _crew_part(schedule, first, int(schedule.open_after(machine, has_tool)))
    yield setup_end, Part(Cause.SETUP, 0)
    if schedule.plant.machines[machine].batch_size:
        yield min(start, released), idle
        yield start, Part(Cause.DOWNTIME_AHEAD, 0)
    yield start, idle
    yield end, Part(Cause.QUEUED, 0, tuple(batch))


def _last_to_be_ready(schedule: Schedule, batch: list[Op], asking: Op) -> tuple[int, Part]:
    """When the last of these operations may start, and why no sooner."""
    arriving = Cause.BATCH if asking in batch else Cause.IDLE_FOR_OTHERS
    reasons = [
        *((int(schedule.arrival[op]), arriving, op) for op in batch),
        *((schedule.pins[op][1] or 0, Cause.PIN, op) for op in batch if op in schedule.pins),
        *((int(schedule.not_before[op]), Cause.HELD_BACK, op) for op in batch),
    ]
    time, cause, op = max(reasons, key=lambda reason: reason[0])
    return time, Part(cause, 0, (op,))


def _crew_part(schedule: Schedule, op: Op, asked_s: int) -> Part:
    """With the setups that kept the crew busy meanwhile."""
    crew = schedule.plant.crews[schedule.crew[op]]
    meanwhile = (schedule.setup_start < schedule.setup_start[op]) & (schedule.setup_end > asked_s)
    busy = np.flatnonzero(meanwhile & (schedule.setup > 0) & (schedule.crew == schedule.crew[op]))
    busy = busy[np.argsort(schedule.setup_start[busy], kind="stable")]
    return Part(Cause.CREW if len(busy) else Cause.CREW_AWAY, 0, tuple(busy.tolist()), crew.name)


def chain(stays: list[Stay]) -> set[Op]:
    """The lot's own operations and those that held it up."""
    return {op for stay in stays for part in stay.parts for op in part.ops} | {stay.op for stay in stays}


def describe_part(schedule: Schedule, part: Part) -> str:
    plant = schedule.plant
    return tr(part.cause.value).format(
        time=duration(part.seconds),
        lots=listing(list(dict.fromkeys(plant.lot_of(op).name for op in part.ops)), 4),
        machines=listing(list(dict.fromkeys(plant.machines[schedule.machine(op)].name for op in part.ops)), 4),
        tool=part.resource,
        crew=part.resource,
    )


class Suggestion(NamedTuple):
    op: Op
    schedule: Schedule


def suggest(schedule: Schedule, lot: int, freeze_s: int = 0) -> Suggestion | None:
    """The best move of one of its operations that makes the lot earlier and the plan better by rule 9."""
    fixed = schedule.fixed_counts(freeze_s)
    options = []
    for op in schedule.plant.ops.route_of(lot):
        if op in schedule.pins or schedule.position(op) < fixed[schedule.machine(op)]:
            continue
        without = lifted(schedule, [op])
        for machine in schedule.plant.machines_of(schedule.plant.ops.stage[op]):
            if why_not(schedule, op, machine) is None:
                starts = earliest_starts(without, op, machine)
                useful = [at for at in range(fixed[machine], len(starts)) if starts[at] < schedule.start[op]]
                # Of positions with one start, the last pushes least.
                for rank, at in enumerate(at for at in useful if at + 1 == len(starts) or starts[at + 1] > starts[at]):
                    options.append((rank, int(starts[at] - schedule.start[op]), op, machine, at, without))
    options.sort(key=lambda option: option[:5])
    best = None
    for _, _, op, machine, position, without in options[: min(_MOST_TRIES, _TRY_WORK // len(schedule.plant.ops))]:
        trial = placed(without, op, machine, position)
        if trial.finish[lot] < schedule.finish[lot] and trial.score < (best.schedule if best else schedule).score:
            best = Suggestion(op, trial)
    return best
