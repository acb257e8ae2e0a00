"""What it takes to put an operation between two others, on their machine's own clock."""

from typing import NamedTuple

from packplan.engine.core.jit import inline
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


@inline
def gap_at(shop: Shop, queues: Queues, timed: Table, machine: int, position: int, op: int) -> Gap:
    """`timed` has the `end_clock` of each queued operation."""
    before, after = op_at(queues, machine, position - 1), op_at(queues, machine, position)
    into, out_of = setup_time(shop, machine, before, op), setup_time(shop, machine, op, after)
    added = into + out_of - setup_time(shop, machine, before, after)
    free = 0 if before == NONE else timed[before].end_clock
    return Gap(before, after, free, into, run_time(shop, machine, op), out_of, added)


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
