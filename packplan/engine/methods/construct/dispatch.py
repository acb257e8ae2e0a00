"""Dispatching: each lot in turn goes last on the machine that suits it best. A plan in milliseconds."""

from collections.abc import Callable

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, change, may_run, run_time
from packplan.engine.core.calendar import Ints, end_time, to_clock
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues, empty, insert, lot_at, packed, roomy
from packplan.engine.core.steps import end_of_run
from packplan.engine.core.timing import Times, blank_times, release, time_stages

Urgency = Callable[[Ints], np.ndarray]
"""From the lots' arrivals at a stage, a key by which they take their turns there."""


def earliest_due_date(shop: Shop) -> Queues:
    """What a planner does in a spreadsheet: by due date, each lot to the machine where it ends first."""
    return dispatch(shop, lambda arrival: shop.due)


def dispatch(shop: Shop, urgency: Urgency, setup_price: float = 0.0) -> Queues:
    """A second of setup counts as `setup_price` more seconds when a machine is chosen. Pins may slip."""
    queues, times = roomy(empty(len(shop.free)), len(shop.family)), blank_times(shop)
    for stage in range(len(shop.wait)):
        arrival = np.maximum(times.arrival[stage], shop.not_before[stage])
        order = np.lexsort((arrival, urgency(arrival)))
        _append(shop, queues, times, stage, order, float(setup_price), shop.free.copy())
        time_stages(shop, queues, times, stage, stage + 1)
    return packed(queues)


@kernel
def _append(shop: Shop, queues: Queues, times: Times, stage: int, order: Ints, setup_price: float, free: Ints) -> None:
    for lot in order:
        if not shop.visits[stage, lot]:
            continue
        best, best_machine, best_clock, best_load = (NEVER, 0.0), NONE, 0, 0
        for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
            if may_run(shop, stage, machine, lot):
                calendar = shop.calendar[machine]
                setup = change(shop, stage, machine, lot_at(queues, machine, queues.size[machine] - 1), lot)
                arrives = to_clock(shop.calendars, calendar, release(shop, times, stage, lot))
                run = run_time(shop, machine, lot)
                clock, load = end_of_run(free[machine], setup, arrives, run), times.load[machine] + setup + run
                overload = max(0, load - shop.capacity[machine])
                cost = (overload, end_time(shop.calendars, calendar, clock) + setup_price * setup)
                if best_machine == NONE or cost < best:
                    best, best_machine, best_clock, best_load = cost, machine, clock, load
        insert(queues, best_machine, queues.size[best_machine], lot)
        free[best_machine], times.load[best_machine] = best_clock, best_load
