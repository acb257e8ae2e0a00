"""The two steps that all timing is made of: a run on a machine, and a lot put between two others.

Both work on the machine's own clock, which calendar.py explains.
"""

from typing import NamedTuple, TypeVar

import numpy as np

from packplan.engine.core.arrays import NONE, Shop, change, run_time
from packplan.engine.core.calendar import Ints
from packplan.engine.core.jit import inline
from packplan.engine.core.queues import Queues, lot_at

Time = TypeVar("Time", int, np.float32)


@inline
def end_of_run(free: Time, setup: Time, arrives: Time, run: Time) -> Time:
    """The machine is set up as soon as it is free, even before the lot arrives."""
    return max(free + setup, arrives) + run


class Gap(NamedTuple):
    """What it takes to put a lot at one position of a queue."""

    before: int
    after: int
    free: int
    """When the lot before it ends."""
    into: int
    run: int
    out_of: int
    added_setup: int


@inline
def gap_at(shop: Shop, queues: Queues, ends: Ints, stage: int, machine: int, position: int, lot: int) -> Gap:
    """`ends` has the end of each queued lot."""
    before, after = lot_at(queues, machine, position - 1), lot_at(queues, machine, position)
    into, out_of = change(shop, stage, machine, before, lot), change(shop, stage, machine, lot, after)
    free = shop.free[machine] if before == NONE else ends[before]
    added = into + out_of - change(shop, stage, machine, before, after)
    return Gap(before, after, free, into, run_time(shop, machine, lot), out_of, added)


@inline
def try_gap(gap: Gap, arrives: int, latest: Ints) -> tuple[int, int]:
    """When the lot would end there, and how far it would push the next lot past its `latest` start."""
    end = end_of_run(gap.free, gap.into, arrives, gap.run)
    return end, 0 if gap.after == NONE else max(0, end + gap.out_of - latest[gap.after])


@inline
def added_overload(shop: Shop, machine: int, load: int, added: int) -> int:
    excess = load - shop.capacity[machine]
    return max(0, excess + added) - max(0, excess)
