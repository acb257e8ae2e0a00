"""Works out the Score of a timed plan."""

from packplan.engine.core.arrays import NONE, Shop, off_home, out_of_turn
from packplan.engine.core.calendar import Ints, ends_at, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.steps import end_of_run
from packplan.engine.core.timing import OVERLOAD, SETUP, SLIP, SLOWER, Times, split_lots, timed
from packplan.engine.model.objective import Prices, Score

_BY_ORDER, _ARRIVAL, _FINISH = range(3)


@kernel
def delay_by_margin(shop: Shop, queues: Queues, times: Times, arrival: Ints, finish: Ints) -> None:
    """Fill in each lot's latest `finish` if any one run is delayed by the margin, in its machine's working time.

    A delay that reaches past a machine's closing lasts until it opens again, and passes on to later stages.
    """
    stages = len(shop.wait)
    for lot in range(len(shop.family)):
        arrival[lot], finish[lot] = 0, times.finish[stages, lot] + shop.margin
    for stage in range(stages if len(shop.calendars.heads) else 0):
        for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
            calendar, clock = shop.calendar[machine], 0
            for place in range(queues.first[machine], queues.first[machine] + queues.size[machine]):
                lot = queues.lots[place]
                run, arrives = times.run[stage, lot], to_clock(shop.calendars, calendar, arrival[lot])
                clock = end_of_run(clock, times.setup[stage, lot], arrives, run)
                clock = max(clock, times.end_clock[stage, lot] + shop.margin)
                finish[lot] = ends_at(shop.calendars, calendar, clock, run)
                arrival[lot] = finish[lot] + shop.wait[stage]
        split_lots(shop, stage, arrival)


@inline
def _margin_lost(shop: Shop, queues: Queues, times: Times) -> int:
    finish, lost = times.spare[_FINISH], 0
    delay_by_margin(shop, queues, times, times.spare[_ARRIVAL], finish)
    for fork in range(len(shop.forks)):
        finish[shop.forks[fork, 1]] = NONE  # its sub-lots count
    for lot in range(len(shop.family)):
        if times.finish[len(shop.wait), lot] != NONE and finish[lot] != NONE:
            lost += min(shop.margin, max(0, finish[lot] - shop.due[lot]))
    return lost


@inline
def _price_of_changes(shop: Shop, queues: Queues) -> int:
    price = 0
    for stage in range(len(shop.home.price)):
        for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
            before = NONE
            for place in range(queues.first[machine], queues.first[machine] + queues.size[machine]):
                lot = queues.lots[place]
                price += off_home(shop, stage, machine, lot) + out_of_turn(shop, stage, before, lot)
                before = lot
    return price


@inline
def _sum_of_largest(shop: Shop, times: Times, of_lateness: bool) -> int:
    """Over the orders: the largest weighted lateness among an order's lots, or else a hot order's finish."""
    largest, finish, total = times.spare[_BY_ORDER], times.finish[len(shop.wait)], 0
    for lot in range(len(finish)):
        largest[lot] = 0
    for lot in range(len(finish)):
        amount = shop.priority[lot] * (finish[lot] - shop.due[lot]) if of_lateness else shop.hot[lot] * finish[lot]
        if amount > 0 and finish[lot] != NONE and amount > largest[shop.order[lot]]:
            total += amount - largest[shop.order[lot]]
            largest[shop.order[lot]] = amount
    return total


@kernel
def scored(shop: Shop, queues: Queues, times: Times) -> Score:
    slip = overload = setup = cost = 0
    for stage in range(len(shop.wait)):
        slip += times.totals[stage, SLIP]
        overload += times.totals[stage, OVERLOAD]
        setup += times.totals[stage, SETUP]
        cost += times.totals[stage, SLOWER]
    cost += setup + _price_of_changes(shop, queues)
    if shop.margin:
        cost += int(shop.margin_price * _margin_lost(shop, queues, times))
    return Score(slip, overload, _sum_of_largest(shop, times, True), _sum_of_largest(shop, times, False), cost, setup)


@kernel
def priced(score: Score, prices: Prices) -> float:
    harm = prices.slip * score.slip + prices.overload * score.overload + prices.lateness * score.lateness
    return harm + prices.hot * score.hot + prices.cost * score.cost


def score_of(shop: Shop, queues: Queues) -> Score:
    return Score(*scored(shop, queues, timed(shop, queues)))
