"""Dispatching: each lot in turn goes last on the machine that suits it best. A plan in milliseconds."""

from collections.abc import Callable

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, change, may_run, run_time
from packplan.engine.core.calendar import Ints, end_time, to_clock
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues, empty, insert, lot_at, packed, queue_of, roomy
from packplan.engine.core.steps import end_of_run
from packplan.engine.core.timing import Times, blank_times, release, time_stages
from packplan.engine.core.tools import tool_of

Urgency = Callable[[Ints], np.ndarray]
"""From the lots' arrivals at a stage, a key by which they take their turns there."""


def earliest_due_date(shop: Shop) -> Queues:
    """What a planner does in a spreadsheet: by due date, each lot to the machine where it ends first."""
    return dispatch(shop, lambda arrival: shop.due)


def dispatch(shop: Shop, urgency: Urgency, setup_price: float = 0.0) -> Queues:
    """A second of avoidable workload counts as `setup_price` more seconds when a machine is chosen. Pins may slip."""
    queues, times = roomy(empty(len(shop.free)), len(shop.family)), blank_times(shop)
    for stage in range(len(shop.wait)):
        arrival = np.maximum(times.arrival[stage], shop.not_before[stage])
        append_lots(shop, queues, times, stage, np.lexsort((arrival, urgency(arrival))), setup_price)
        time_stages(shop, queues, times, stage, stage + 1)
    return packed(queues)


def append_lots(shop: Shop, queues: Queues, times: Times, stage: int, lots: Ints, setup_price: float) -> None:
    """Put these lots, in this order, behind what a stage's roomy queues have already."""
    time_stages(shop, queues, times, stage, stage + 1)
    free, holders = shop.free.copy(), np.zeros_like(shop.tools.unit_from)  # its last entry takes those with no tool
    for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
        if len(queue := queue_of(queues, machine)):
            free[machine] = times.end_clock[stage, queue[-1]]
            holders[shop.tools.needed[stage, shop.family[queue[-1]]]] += 1
    _append(shop, queues, times, stage, lots, float(setup_price), free, holders)


@kernel
def _append(
    shop: Shop, queues: Queues, times: Times, stage: int, lots: Ints, setup_price: float, free: Ints, holders: Ints
) -> None:
    """`holders` counts, by tool, the queues that end in it. A machine gets a tool only if a unit is left."""
    for lot in lots:
        if not shop.visits[stage, lot]:
            continue
        best, best_machine, best_clock, best_load = (True, NEVER, 0.0), NONE, 0, 0
        tool = tool_of(shop, stage, lot)
        is_out = tool != NONE and holders[tool] >= shop.tools.unit_from[tool + 1] - shop.tools.unit_from[tool]
        for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
            if may_run(shop, stage, machine, lot):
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
        holders[tool_of(shop, stage, lot_at(queues, best_machine, queues.size[best_machine] - 1))] -= 1
        holders[tool] += 1
        insert(queues, best_machine, queues.size[best_machine], lot)
        free[best_machine], times.load[best_machine] = best_clock, best_load
