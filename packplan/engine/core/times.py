"""The times of a plan, and the room that timing.py needs to work them out."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.jit import inline
from packplan.engine.core.queues import Queues
from packplan.engine.core.records import Table, columns, table
from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms
from packplan.engine.model.arrays import NEVER, NONE, Ints

OPERATION_TIMES = columns(
    "arrival expires machine before after setup run start end start_clock end_clock finish followed heir asked taken "
    "called setup_clock crew_wait"
)
"""`machine` is NONE for an operation that is in no queue; its lot then passes through. `before` and `after` are its
neighbours there. To start after it `expires` is overstay. `finish` is the last end among its lot's operations up to
this one, or NONE. The lots of a batch all have its run, and the first has its setup.

`followed` is when its previous step began, if that is timed in the same block; it is UNKNOWN until then. If it took a
scarce tool, it `asked` for that and had it from `taken`; otherwise `asked` is NEVER. Its `heir` took the tool from it.
If it `called` a technician, its setup began at `setup_clock`, and its run began later by `crew_wait` for that.
"""
MACHINE_TIMES = columns("load place clock last tool state next_in_line heap lent_for booked_for")
"""All but `load` is the state of the timing."""
STAGE_TIMES = columns("slip overload overstay setup setups slower")
"""`setups` is their count, and `slower` the run time beyond that of each operation alone on its fastest machine."""
BOOKING = columns("time busy count")
TOOL_TIMES = columns("takes releases first_in_line last_in_line last_shortage")
SHORTAGE = columns("begins ends earlier")
"""All units of a tool are held. It is filed under the operation that took the last, and leads to the `earlier` one."""
UNKNOWN = 2 * NEVER


class Times(NamedTuple):
    ops: Table
    machines: Table
    stages: Table
    order: Ints
    """The operations in the order in which they were timed: each comes after all that it waited for."""
    tools: Table
    units: Ints
    """For each tool a ring, with the last holders of its free units."""
    shortages: Table
    bookings: Table
    spare: Ints
    """By operation, for a pass over a timed plan to work in."""
    shaken: Ints
    """[operation]: its run and its setup in a simulation of fixed queues. Otherwise it has no rows."""

    def finish(self, shop: Shop) -> Ints:
        """By lot; NONE if it is in no queue."""
        return self.ops["finish"][shop.lots["last"]]


def blank_times(shop: Shop) -> Times:
    ops, units, longest = len(shop.ops), int(shop.tools["count"].sum()), shop.ops["longest_wait"]
    expires = np.where(longest < NEVER, np.minimum(NEVER, shop.ops["arrived"] + longest), NEVER)
    return Times(
        table(
            OPERATION_TIMES, ops, arrival=shop.ops["ready"], expires=expires, machine=NONE, finish=NONE, followed=-NEVER
        ),
        table(MACHINE_TIMES, len(shop.machines)),
        table(STAGE_TIMES, len(shop.stages)),
        np.zeros(ops, np.int64),
        table(TOOL_TIMES, len(shop.tools)),
        np.zeros(units, np.int64),
        table(SHORTAGE, ops if units else 0),
        table(BOOKING, shop.crews["stop_booking"].max(initial=0)),
        np.zeros(ops, np.int64),
        np.zeros((0, 2), np.int64),
    )


@inline
def release(terms: Terms, queues: Queues, times: Times, op: int) -> int:
    """The earliest start that its arrival and its pin allow, and from which it is not held back."""
    return max(times.ops[op].arrival, terms.ops[op].pinned_from, queues.not_before[op])
