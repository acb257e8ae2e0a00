"""Dispatching: each operation in turn goes last on the machine that suits it best. A plan in milliseconds."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.control import NO_HALT
from packplan.engine.core.calendar import end_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, op_at, size_of
from packplan.engine.core.records import Table, columns, table
from packplan.engine.core.shop import Shop, run_time, setup_time, tool_of
from packplan.engine.core.terms import Terms, may_run
from packplan.engine.core.times import Times, blank_times, release
from packplan.engine.core.timing import time_stages
from packplan.engine.model.arrays import NEVER, NONE, Ints, Mask

_HASTY_TRIALS = 1_000_000
"""After a halt, all of a plant's operations together try about so many machines."""
_QUEUE_END = columns("last free load")


class _Ends(NamedTuple):
    machines: Table
    holders: Ints
    """By tool, the queues that end in it. The last entry takes those with no tool."""


def appended(
    shop: Shop, terms: Terms, queues: Queues, wanted: Mask, urgency: NDArray[np.float64], by_arrival: float = 0.0,
    setup_price: float = 0.0, halt: Ints = NO_HALT,
) -> Queues:  # fmt: skip
    """With the `wanted` operations behind what the queues have already. Pins may slip, and a halt makes it hasty.

    They take their turns by `urgency`, mixed with a share `by_arrival` of their arrival. A second of avoidable workload
    counts as `setup_price` more seconds when a machine is chosen.
    """
    times, queues = blank_times(shop), queues.copy()
    ends = _Ends(table(_QUEUE_END, len(shop.machines)), np.zeros(len(shop.tools) + 1, np.int64))
    hasty_trials = _HASTY_TRIALS // max(1, len(shop.ops))
    for stage in range(len(shop.stages)):
        time_stages(shop, terms, queues, times, stage, stage + 1)
        ops = np.r_[shop.ops_at(stage)][wanted[shop.ops_at(stage)]]
        if len(ops):
            arrival = np.maximum(times.ops["arrival"][ops], terms.ops["pinned_from"][ops])
            ops = ops[np.lexsort((arrival, by_arrival * arrival + (1 - by_arrival) * urgency[ops]))]
            machines = np.zeros_like(ops)
            _append(shop, terms, queues, times, ends, ops, machines, float(setup_price), hasty_trials, halt)
            queues = queues.extended(ops, machines)
            time_stages(shop, terms, queues, times, stage, stage + 1)
    return queues


@inline
def _find_ends(shop: Shop, queues: Queues, times: Times, ends: _Ends, first: int, stop: int) -> None:
    for machine in range(first, stop):
        end, last = ends.machines[machine], op_at(queues, machine, size_of(queues, machine) - 1)
        end.last, end.free, end.load = (
            last,
            0 if last == NONE else times.ops[last].end_clock,
            times.machines[machine].load,
        )
        ends.holders[tool_of(shop, last)] += 1


@kernel
def _append(
    shop: Shop, terms: Terms, queues: Queues, times: Times, ends: _Ends, ops: Ints, machines: Ints, setup_price: float,
    hasty_trials: int, halt: Ints,
) -> None:  # fmt: skip
    """Fills in each operation's machine. A machine gets a tool only if a unit is left."""
    stage = shop.stages[shop.ops[ops[0]].stage]
    first, stop, machine = stage.first_machine, stage.stop_machine, stage.stop_machine - 1
    _find_ends(shop, queues, times, ends, first, stop)
    for turn in range(len(ops)):
        op = ops[turn]
        best, best_machine, best_clock, best_load, tool = (True, NEVER, 0.0), NONE, 0, 0, shop.ops[op].tool
        is_out = tool != NONE and ends.holders[tool] >= shop.tools[tool].count
        trials = hasty_trials if halt[0] else NEVER
        for _ in range(stop - first):  # in a ring, so that a hasty lot tries the machines that the last one left out
            machine = first if machine == stop - 1 else machine + 1
            if may_run(shop, terms, machine, op):
                end, calendar = ends.machines[machine], shop.machines[machine].calendar
                setup, run = setup_time(shop, machine, end.last, op), run_time(shop, machine, op)
                arrives = to_clock(shop.calendars, calendar, release(terms, queues, times, op))
                clock, load = max(end.free + setup, arrives) + run, end.load + setup + run
                cost = (
                    is_out and tool_of(shop, end.last) != tool,
                    max(0, load - terms.machines[machine].capacity),
                    end_time(shop.calendars, calendar, clock) + setup_price * (setup + run - shop.ops[op].least_run),
                )
                if best_machine == NONE or cost < best:
                    best, best_machine, best_clock, best_load = cost, machine, clock, load
                trials -= 1
                if trials <= 0 and not best[0]:
                    break
        end, machines[turn] = ends.machines[best_machine], best_machine
        ends.holders[tool_of(shop, end.last)] -= 1
        ends.holders[tool] += 1
        end.last, end.free, end.load = op, best_clock, best_load
