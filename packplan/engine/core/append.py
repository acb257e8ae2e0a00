"""Dispatching: each operation in turn goes last on the machine that suits it best. A plan in milliseconds."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.control import NO_HALT
from packplan.engine.core.calendar import to_clock
from packplan.engine.core.gaps import Gap, run_in
from packplan.engine.core.heap import pop, push
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, op_at, size_of
from packplan.engine.core.records import Row, Table, columns, table
from packplan.engine.core.shop import Shop, run_time, setup_time, tool_of
from packplan.engine.core.terms import Terms, may_run
from packplan.engine.core.times import Times, blank_times, release
from packplan.engine.core.timing import time_stages
from packplan.engine.model.arrays import NEVER, NONE, Ints, Mask

_HASTY_TRIALS = 1_000_000
"""After a halt, all of a plant's operations together try about so many machines."""
_WAIT_FOR_BATCH = 0.25
"""A batch waits up to this share of its run for another lot."""
_OP_BITS = 22
_QUEUE_END = columns("last free load start run size")
"""`start`, `run` and `size` are those of an oven's last batch, as far as it is of the appended operations."""
_TURN = columns("heap op machine", "urgency")


class _Dispatch(NamedTuple):
    ends: Table
    holders: Ints
    """By tool, the queues that end in it. The last entry takes those with no tool."""
    turns: Table
    """`urgency` is by operation. The operations of a block get their `machine` from its first row on, in turn."""
    wanted: Mask
    by_arrival: float
    setup_price: float
    hasty_trials: int


def appended(
    shop: Shop, terms: Terms, queues: Queues, wanted: Mask, urgency: NDArray[np.float64], by_arrival: float = 0.0,
    setup_price: float = 0.0, halt: Ints = NO_HALT,
) -> Queues:  # fmt: skip
    """With the `wanted` operations behind what the queues have already. Pins may slip, and a halt makes it hasty.

    They take their turns by `urgency`, mixed with a share `by_arrival` of their arrival. A second of avoidable workload
    counts as `setup_price` more seconds when a machine is chosen.
    """
    times, queues = blank_times(shop), queues.copy()
    work = _Dispatch(
        table(_QUEUE_END, len(shop.machines)), np.zeros(len(shop.tools) + 1, np.int64),
        table(_TURN, len(shop.ops), urgency=urgency), np.ascontiguousarray(wanted), float(by_arrival),
        float(setup_price), _HASTY_TRIALS // max(1, len(shop.ops)),
    )  # fmt: skip
    for first, stop in dict.fromkeys(shop.stages[["block_first", "block_stop"]].tolist()):
        time_stages(shop, terms, queues, times, first, stop)
        if count := _append(shop, terms, queues, times, work, first, stop, halt):
            queues = queues.extended(work.turns["op"][:count], work.turns["machine"][:count])
            time_stages(shop, terms, queues, times, first, stop)
    return queues


@inline
def _enter(terms: Terms, times: Times, work: _Dispatch, waiting: int, op: int) -> int:
    arrival = max(times.ops[op].arrival, terms.ops[op].pinned_from)
    key = int(min(NEVER - 1, work.by_arrival * arrival + (1 - work.by_arrival) * work.turns[op].urgency))
    return push(work.turns, waiting, (max(-NEVER, key) << _OP_BITS) + op)


@inline
def _behind(shop: Shop, end: Row, machine: int, op: int, arrives: int) -> Gap:
    run, batch = run_time(shop, machine, op), shop.machines[machine].batch
    has_room = 0 < end.size < batch and shop.ops[end.last].recipe == shop.ops[op].recipe
    if has_room and arrives <= end.start + _WAIT_FOR_BATCH * end.run:
        return Gap(end.last, NONE, end.start, 0, max(run, end.run), 0, 0, 0, max(0, run - end.run), True)
    setup = setup_time(shop, machine, end.last, op)
    return Gap(end.last, NONE, end.free, setup, run, 0, setup, int(setup > 0), run, False)


@kernel
def _append(
    shop: Shop, terms: Terms, queues: Queues, times: Times, work: _Dispatch, first: int, stop: int, halt: Ints
) -> int:
    """For the stages of a block; gives how many operations. A machine gets a tool only if a unit is left."""
    first_op, stop_op, waiting, count, machine = shop.stages[first].first_op, shop.stages[stop - 1].stop_op, 0, 0, 0
    for machine in range(shop.stages[first].first_machine, shop.stages[stop - 1].stop_machine):
        end, last = work.ends[machine], op_at(queues, machine, size_of(queues, machine) - 1)
        end.last, end.free, end.load = (
            last,
            0 if last == NONE else times.ops[last].end_clock,
            times.machines[machine].load,
        )
        work.holders[tool_of(shop, last)] += 1
    for op in range(first_op, stop_op):
        if work.wanted[op] and not (shop.ops[op].previous >= first_op and work.wanted[shop.ops[op].previous]):
            waiting = _enter(terms, times, work, waiting, op)
    while waiting:
        op, waiting = pop(work.turns, waiting) & ((1 << _OP_BITS) - 1), waiting - 1
        stage, tool, released = shop.stages[shop.ops[op].stage], shop.ops[op].tool, release(terms, queues, times, op)
        best, chosen, trials = (True, NEVER, 0.0), NONE, work.hasty_trials if halt[0] else NEVER
        is_out = tool != NONE and work.holders[tool] >= shop.tools[tool].count
        for _ in range(stage.stop_machine - stage.first_machine):
            # In a ring, so that a hasty lot tries the machines that the last one left out.
            machine = machine + 1 if stage.first_machine <= machine < stage.stop_machine - 1 else stage.first_machine
            if may_run(shop, terms, machine, op):
                end, arrives = work.ends[machine], to_clock(shop.calendars, shop.machines[machine].calendar, released)
                gap = _behind(shop, end, machine, op, arrives)
                added = gap.added_setup + gap.added_run
                cost = (
                    is_out and tool_of(shop, end.last) != tool,
                    max(0, end.load + added - terms.machines[machine].capacity),
                    run_in(shop, gap, machine, arrives)[2]
                    + work.setup_price * (added + terms.setup_cost * gap.added_setups),
                )
                if chosen == NONE or cost < best:
                    best, chosen = cost, machine
                trials -= 1
                if trials <= 0 and not best[0]:
                    break
        end, arrives = work.ends[chosen], to_clock(shop.calendars, shop.machines[chosen].calendar, released)
        gap = _behind(shop, end, chosen, op, arrives)
        work.holders[tool_of(shop, end.last)] -= 1
        work.holders[tool] += 1
        end.start, end.free, leaves = run_in(shop, gap, chosen, arrives)
        end.last, end.run, end.size, end.load = (
            op,
            gap.run,
            end.size * gap.joins + 1,
            end.load + gap.added_setup + gap.added_run,
        )
        work.turns[count].op, work.turns[count].machine, queues.joins[op], count = op, chosen, gap.joins, count + 1
        later = shop.ops[op].next
        while later != NONE:
            if later < stop_op and work.wanted[later]:
                times.ops[later].arrival = max(leaves + shop.ops[op].wait, shop.ops[later].ready)
                waiting = _enter(terms, times, work, waiting, later)
            later = shop.ops[later].sibling
    return count
