"""Why a lot takes as long as it does, and whether one move would help."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from packplan.engine.model.arrays import NONE, Ints
from packplan.engine.model.lots import Op
from packplan.engine.replan.edits import earliest_starts, lifted, placed, why_not
from packplan.engine.schedule import Schedule
from packplan.text import duration, listing, tr

_MOST_TRIES = 300
_TRY_WORK = 4_000_000


class Cause(Enum):
    QUEUED = auto()
    IDLE_FOR_OTHERS = auto()
    SETUP = auto()
    PIN = auto()
    TOOL = auto()
    CLOSED = auto()
    RUN = auto()
    WAIT = auto()


class Part(NamedTuple):
    cause: Cause
    seconds: int
    ops: tuple[Op, ...] = ()
    tool: int = NONE


class Stay(NamedTuple):
    """A lot's time from its arrival at a step to its arrival at the next."""

    op: Op
    arrived_late_s: int
    """By how much it arrived too late to be on time, even with no more queues."""
    parts: list[Part]


def explain(schedule: Schedule, lot: int) -> list[Stay]:
    """The parts add up to the time from the lot's ready time, or the plan start, to its finish."""
    ops = schedule.plant.ops.route_of(lot)
    waits = [schedule.plant.ops.step(op).wait_s for op in ops[:-1]] + [0]
    ahead = sum(int(schedule.run[op]) for op in ops) + sum(waits)
    stays = []
    for op, wait in zip(ops, waits, strict=True):
        arrival, end = int(schedule.arrival[op]), int(schedule.end[op])
        closed = end - arrival - schedule.worked(schedule.machine(op), arrival, end)
        parts = [
            *_before_start(schedule, op),
            Part(Cause.CLOSED, closed),
            Part(Cause.RUN, int(schedule.run[op])),
            Part(Cause.WAIT, wait),
        ]
        stays.append(
            Stay(op, max(0, arrival + ahead - int(schedule.due[lot])), [part for part in parts if part.seconds])
        )
        ahead -= int(schedule.run[op]) + wait
    return stays


def _before_start(schedule: Schedule, op: Op) -> list[Part]:
    """What its machine did in the working time between the lot's arrival and its start."""
    machine = schedule.machine(op)
    queue = schedule.queue(machine)[: schedule.position(op) + 1]
    start = schedule.worked_by(machine, schedule.start[queue])
    end = start + schedule.run[queue]
    free, set_up, start, end = np.maximum(
        [np.append(0, end[:-1]), start - schedule.setup[queue], start, end],
        schedule.worked_by(machine, int(schedule.arrival[op])),
    )
    for_tool = np.minimum(schedule.tool_wait[queue], set_up - free)
    runs, idle = (end - start)[:-1], set_up - free - for_tool
    by_pin = schedule.terms.ops["pinned_from"][queue] > schedule.arrival[queue]
    return [
        Part(Cause.QUEUED, int(runs.sum()), tuple(queue[:-1][runs > 0].tolist())),
        Part(Cause.IDLE_FOR_OTHERS, int(idle[~by_pin].sum()), tuple(queue[(idle > 0) & ~by_pin].tolist())),
        Part(Cause.PIN, int(idle[by_pin].sum()), tuple(queue[(idle > 0) & by_pin].tolist())),
        *_tool_waits(schedule, queue[for_tool > 0], for_tool[for_tool > 0]),
        Part(Cause.SETUP, int((start - set_up).sum())),
    ]


def _tool_waits(schedule: Schedule, ops: Ints, seconds: Ints) -> list[Part]:
    """A part for each tool that these runs waited for, with the runs that held it."""
    tools, parts = schedule.tool[ops], []
    for tool in np.unique(tools).tolist():
        holders = tuple(holder for op in ops[tools == tool].tolist() for holder in schedule.tool_holder_before(op))
        parts.append(Part(Cause.TOOL, int(seconds[tools == tool].sum()), holders, tool))
    return parts


def chain(stays: list[Stay]) -> set[Op]:
    """The lot's own operations and those that held it up."""
    return {op for stay in stays for part in stay.parts for op in part.ops} | {stay.op for stay in stays}


def describe_part(schedule: Schedule, part: Part) -> str:
    return {
        Cause.QUEUED: tr("{time} queued behind {lots}"),
        Cause.IDLE_FOR_OTHERS: tr("{time} while the machine waited for {lots}, ahead in the queue"),
        Cause.SETUP: tr("{time} of setup"),
        Cause.PIN: tr("{time} held by the pin on {lots}"),
        Cause.TOOL: tr("{time} waiting for {tool}, held by {lots}"),
        Cause.CLOSED: tr("{time} while the machine was closed"),
        Cause.RUN: tr("{time} running"),
        Cause.WAIT: tr("{time} of required wait"),
    }[part.cause].format(
        time=duration(part.seconds),
        lots=listing([schedule.plant.lot_of(op).name for op in part.ops], 4),
        tool="" if part.tool == NONE else schedule.plant.tools[part.tool].name,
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
