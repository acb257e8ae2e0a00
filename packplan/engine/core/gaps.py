"""What it takes to put an operation between two others, on their machine's own clock."""

from typing import NamedTuple

from packplan.engine.core.calendar import end_time, to_clock
from packplan.engine.core.jit import inline
from packplan.engine.core.ovens import batch_start
from packplan.engine.core.queues import Queues, op_at
from packplan.engine.core.records import Table
from packplan.engine.core.shop import Shop, run_time, setup_time
from packplan.engine.model.arrays import NONE


class Gap(NamedTuple):
    before: int
    after: int
    free: int
    """When the operation before it ends."""
    into: int
    run: int
    out_of: int
    added_setup: int
    added_setups: int
    """Their count."""
    added_run: int
    joins: bool
    """The operation joins the batch before it. `free` is then when that starts, and `run` what it would take."""


@inline
def gap_at(shop: Shop, queues: Queues, timed: Table, machine: int, position: int, op: int) -> Gap:
    """`timed` has the `end_clock` of each queued operation."""
    before, after = op_at(queues, machine, position - 1), op_at(queues, machine, position)
    into, out_of = setup_time(shop, machine, before, op), setup_time(shop, machine, op, after)
    direct, run = setup_time(shop, machine, before, after), run_time(shop, machine, op)
    free, count = 0 if before == NONE else timed[before].end_clock, (into > 0) + (out_of > 0) - (direct > 0)
    return Gap(before, after, free, into, run, out_of, into + out_of - direct, count, run, False)


@inline
def ways_into(shop: Shop, queues: Queues, gap: Gap, machine: int, position: int, front: int, op: int) -> int:
    """0 within a batch. 2 behind one that it could join, and that is not among the `front` places. Otherwise 1."""
    if not shop.machines[machine].batch:
        return 1
    if gap.after != NONE and queues.joins[gap.after]:
        return 0
    if position <= front or shop.ops[gap.before].recipe != shop.ops[op].recipe:
        return 1
    size = 1
    while queues.joins[op_at(queues, machine, position - size)]:
        size += 1
    return 1 + (size < shop.machines[machine].batch)


@inline
def joining(gap: Gap, timed: Table) -> Gap:
    batch, run = timed[gap.before], max(gap.run, timed[gap.before].run)
    return Gap(gap.before, gap.after, batch.start_clock, 0, run, gap.out_of, 0, 0, run - batch.run, True)


@inline
def run_in(shop: Shop, gap: Gap, machine: int, arrives: int) -> tuple[int, int, int]:
    """On any kind of machine: the start and the end on its clock, and the time of the end."""
    facts, starts = shop.machines[machine], max(gap.free + gap.into, arrives)
    if not facts.batch:
        return starts, starts + gap.run, end_time(shop.calendars, facts.calendar, starts + gap.run)
    start = batch_start(shop.calendars, facts.calendar, facts.uptime, starts, gap.run)
    end = start + gap.run
    return to_clock(shop.calendars, facts.calendar, start), to_clock(shop.calendars, facts.calendar, end), end


@inline
def end_in(gap: Gap, arrives: int) -> int:
    """The machine is set up as soon as it is free, even before the lot arrives."""
    return max(gap.free + gap.into, arrives) + gap.run


@inline
def push_from(gap: Gap, end: int, slack: Table) -> int:
    """How far it would push the next operation past its `latest` start."""
    return 0 if gap.after == NONE else max(0, end + gap.out_of - slack[gap.after].latest)


@inline
def added_overload(load: int, capacity: int, added: int) -> int:
    return max(0, load - capacity + added) - max(0, load - capacity)
