"""A dispatching rule: a plan in milliseconds, for when there is no time for more."""

import numpy as np

from packplan.engine.calendar import Ints, end_time, to_clock
from packplan.engine.jit import kernel
from packplan.engine.placing import slot_in
from packplan.engine.problem import Problem
from packplan.engine.queues import Queues, empty, insert, lot_at, packed, roomy
from packplan.engine.shop import NEVER, NONE, Shop, change, may_run
from packplan.engine.timing import Times, blank_times, release, time_stages


def earliest_due_date(problem: Problem) -> Queues:
    """At each stage, take the lots by due date and put each last on the machine where it ends first."""
    shop = problem.shop
    by_due = np.lexsort((shop.ready, shop.due))
    if problem.skeleton.size.any():
        return slot_in(shop, problem.skeleton, by_due) if problem.board is None else problem.board
    return dispatch(shop, np.broadcast_to(by_due, shop.run.shape))


def dispatch(shop: Shop, orders: Ints, setup_price: float = 0.0) -> Queues:
    queues, times = roomy(empty(len(shop.free)), len(shop.family)), blank_times(shop)
    for stage, order in enumerate(orders):
        _append(shop, queues, times, stage, np.array(order), setup_price, shop.free.copy())
        time_stages(shop, queues, times, stage, stage + 1)
    return packed(queues)


@kernel
def _append(shop: Shop, queues: Queues, times: Times, stage: int, order: Ints, setup_price: float, free: Ints) -> None:
    for lot in order:
        if shop.run[stage, lot] == NONE:
            continue
        best, best_machine, best_clock, best_load = (NEVER, 0.0), NONE, 0, 0
        for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
            if may_run(shop, stage, machine, lot):
                calendar = shop.calendar[machine]
                setup = change(shop, stage, machine, lot_at(queues, machine, queues.size[machine] - 1), lot)
                arrives = to_clock(shop.calendars, calendar, release(shop, times, stage, lot))
                clock = max(free[machine] + setup, arrives) + shop.run[stage, lot]
                load = times.load[machine] + setup + shop.run[stage, lot]
                overload = max(0, load - shop.capacity[machine])
                cost = (overload, end_time(shop.calendars, calendar, clock) + setup_price * setup)
                if best_machine == NONE or cost < best:
                    best, best_machine, best_clock, best_load = cost, machine, clock, load
        insert(queues, best_machine, queues.size[best_machine], lot)
        free[best_machine], times.load[best_machine] = best_clock, best_load
