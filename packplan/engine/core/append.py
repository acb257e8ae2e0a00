"""Puts lots last on the machines that suit them best: the quickest way to make a plan whole."""

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, change, may_run, run_time
from packplan.engine.core.calendar import Ints, end_time, to_clock
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues, insert, lot_at, queue_of
from packplan.engine.core.steps import end_of_run
from packplan.engine.core.timing import Times, release, time_stages
from packplan.engine.core.tools import tool_of

_HASTY_TRIALS = 1_000_000
"""After a halt, all of a plant's operations together try about so many machines."""


def append_lots(
    shop: Shop, queues: Queues, times: Times, stage: int, lots: Ints, setup_price: float, halt: Ints
) -> None:
    """Put these lots, in this order, behind what a stage's roomy queues have already. A halt makes it hasty."""
    time_stages(shop, queues, times, stage, stage + 1)
    free, holders = shop.free.copy(), np.zeros_like(shop.tools.unit_from)  # its last entry takes those with no tool
    for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
        if len(queue := queue_of(queues, machine)):
            free[machine] = times.end_clock[stage, queue[-1]]
            holders[shop.tools.needed[stage, shop.family[queue[-1]]]] += 1
    hasty_trials = _HASTY_TRIALS // max(1, shop.visits.size)
    _append(shop, queues, times, stage, lots, float(setup_price), free, holders, hasty_trials, halt)


@kernel
def _append(
    shop: Shop, queues: Queues, times: Times, stage: int, lots: Ints, setup_price: float, free: Ints, holders: Ints,
    hasty_trials: int, halt: Ints,
) -> None:  # fmt: skip
    """`holders` counts, by tool, the queues that end in it. A machine gets a tool only if a unit is left."""
    first, stop = shop.stage_from[stage], shop.stage_from[stage + 1]
    machine = stop - 1
    for lot in lots:
        if not shop.visits[stage, lot]:
            continue
        best, best_machine, best_clock, best_load = (True, NEVER, 0.0), NONE, 0, 0
        tool = tool_of(shop, stage, lot)
        is_out = tool != NONE and holders[tool] >= shop.tools.unit_from[tool + 1] - shop.tools.unit_from[tool]
        trials = hasty_trials if halt[0] else NEVER
        for _ in range(stop - first):  # in a ring, so that a hasty lot tries the machines that the last one left out
            machine = first if machine == stop - 1 else machine + 1
            if may_run(shop, stage, machine, lot):
                if halt[0] and hasty_trials <= 1 and not is_out:  # with nothing to compare, nothing need be timed
                    best_machine, best_clock, best_load = machine, free[machine], times.load[machine]
                    break
                calendar, last = shop.calendar[machine], lot_at(queues, machine, queues.size[machine] - 1)
                setup, run = change(shop, stage, machine, last, lot), run_time(shop, machine, lot)
                arrives = to_clock(shop.calendars, calendar, release(shop, times, stage, lot))
                clock, load = end_of_run(free[machine], setup, arrives, run), times.load[machine] + setup + run
                work = setup + run - shop.least_run[stage, lot]
                cost = (
                    is_out and tool_of(shop, stage, last) != tool,
                    max(0, load - shop.capacity[machine]),
                    end_time(shop.calendars, calendar, clock) + setup_price * work,
                )
                if best_machine == NONE or cost < best:
                    best, best_machine, best_clock, best_load = cost, machine, clock, load
                trials -= 1
                if trials <= 0 and not best[0]:
                    break
        holders[tool_of(shop, stage, lot_at(queues, best_machine, queues.size[best_machine] - 1))] -= 1
        holders[tool] += 1
        insert(queues, best_machine, queues.size[best_machine], lot)
        free[best_machine], times.load[best_machine] = best_clock, best_load
