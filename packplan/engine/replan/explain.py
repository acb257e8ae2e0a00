"""Why a lot takes as long as it does, and whether one move would help."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NONE
from packplan.engine.core.calendar import Ints, clocks
from packplan.engine.core.tools import holder_before
from packplan.engine.replan.edits import earliest_starts, lifted, placed, why_not
from packplan.engine.schedule import Op, Schedule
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
    lots: tuple[int, ...] = ()
    tool: int = NONE


class Visit(NamedTuple):
    """A lot's time from its arrival at a stage to its arrival at the next."""

    op: Op
    arrived_late_s: int
    """By how much it arrived too late to be on time, even with no more queues."""
    parts: list[Part]


def explain(schedule: Schedule, lot: int) -> list[Visit]:
    """The parts add up to the time from the lot's ready time, or the plan start, to its finish."""
    shop, ops = schedule.shop, schedule.route_of(lot)
    waits = [int(shop.wait[op.stage]) for op in ops[:-1]] + [0]
    ahead = sum(int(schedule.run[op]) for op in ops) + sum(waits)
    visits = []
    for op, wait in zip(ops, waits, strict=True):
        arrival, end = int(schedule.times.arrival[op]), int(schedule.times.end[op])
        closed = end - arrival - schedule.worked(schedule.machine(op), arrival, end)
        parts = [
            *_before_start(schedule, op),
            Part(Cause.CLOSED, closed),
            Part(Cause.RUN, int(schedule.run[op])),
            Part(Cause.WAIT, wait),
        ]
        visits.append(Visit(op, max(0, arrival + ahead - int(shop.due[lot])), [part for part in parts if part.seconds]))
        ahead -= int(schedule.run[op]) + wait
    return visits


def _before_start(schedule: Schedule, op: Op) -> list[Part]:
    """What its machine did in the working time between the lot's arrival and its start."""
    shop, times, machine = schedule.shop, schedule.times, schedule.machine(op)
    arrives = clocks(shop.calendars, shop.calendar[machine], int(times.arrival[op]))
    queue = schedule.queue(machine)[: schedule.position(op) + 1]
    end = times.end_clock[op.stage, queue]
    start = end - schedule.run[op.stage, queue]
    free, set_up, start, end = np.maximum(
        [np.append(0, end[:-1]), start - times.setup[op.stage, queue], start, end], arrives
    )
    for_tool = np.minimum(schedule.tool_wait[op.stage, queue], set_up - free)
    runs, idle = (end - start)[:-1], set_up - free - for_tool
    by_pin = shop.not_before[op.stage, queue] > times.arrival[op.stage, queue]
    return [
        Part(Cause.QUEUED, int(runs.sum()), tuple(queue[:-1][runs > 0].tolist())),
        Part(Cause.IDLE_FOR_OTHERS, int(idle[~by_pin].sum()), tuple(queue[(idle > 0) & ~by_pin].tolist())),
        Part(Cause.PIN, int(idle[by_pin].sum()), tuple(queue[(idle > 0) & by_pin].tolist())),
        *_tool_waits(schedule, op.stage, queue[for_tool > 0], for_tool[for_tool > 0]),
        Part(Cause.SETUP, int((start - set_up).sum())),
    ]


def _tool_waits(schedule: Schedule, stage: int, lots: Ints, seconds: Ints) -> list[Part]:
    """A part for each tool that these lots waited for, with the lots that held it."""
    shop, times, parts = schedule.shop, schedule.times, []
    tools = schedule.tool_needed[stage, shop.family[lots]]
    for tool in np.unique(tools).tolist():
        holders = np.concatenate(
            [holder_before(shop, times.turns, times.end, stage, lot) for lot in lots[tools == tool]]
        )
        parts.append(Part(Cause.TOOL, int(seconds[tools == tool].sum()), tuple(holders.tolist()), tool))
    return parts


def chain(visits: list[Visit]) -> set[Op]:
    """The lot's own operations and those that held it up."""
    others = {Op(visit.op.stage, lot) for visit in visits for part in visit.parts for lot in part.lots}
    return others | {visit.op for visit in visits}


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
        lots=listing([schedule.plant.lots[lot].name for lot in part.lots], 4),
        tool="" if part.tool == NONE else schedule.plant.tools[part.tool].name,
    )


class Suggestion(NamedTuple):
    op: Op
    schedule: Schedule


def suggest(schedule: Schedule, lot: int, freeze_s: int = 0) -> Suggestion | None:
    """The best move of one of its operations that makes the lot earlier and the plan better by rule 9."""
    fixed = schedule.fixed_counts(freeze_s)
    options = []
    for op in schedule.route_of(lot):
        if op in schedule.pins or schedule.position(op) < fixed[schedule.machine(op)]:
            continue
        without = lifted(schedule, [op])
        for machine in schedule.plant.machines_of(op.stage):
            if why_not(schedule, op, machine) is None:
                starts = earliest_starts(without, op, machine)
                useful = [at for at in range(fixed[machine], len(starts)) if starts[at] < schedule.times.start[op]]
                # Of positions with one start, the last pushes least.
                for rank, at in enumerate(at for at in useful if at + 1 == len(starts) or starts[at + 1] > starts[at]):
                    options.append((rank, int(starts[at] - schedule.times.start[op]), op, machine, at, without))
    options.sort(key=lambda option: option[:5])
    best = None
    for _, _, op, machine, position, without in options[: min(_MOST_TRIES, _TRY_WORK // schedule.shop.visits.size)]:
        trial = placed(without, op, machine, position)
        if trial.finish[lot] < schedule.finish[lot] and trial.score < (best.schedule if best else schedule).score:
            best = Suggestion(op, trial)
    return best
