"""Works out the Score of a timed plan."""

from packplan.engine.core.calendar import ends_at, start_time, to_clock
from packplan.engine.core.jit import inline, kernel, subroutine
from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms, price_of_machine, price_of_turn
from packplan.engine.core.times import Times
from packplan.engine.core.timing import timed
from packplan.engine.model.arrays import NONE
from packplan.engine.model.objective import Prices, Score


@kernel
def delay_by_margin(shop: Shop, times: Times, margin: int) -> None:
    """Put into `times.spare` each operation's latest end if any one run is delayed by the margin, in working time.

    A delay that reaches past a machine's closing lasts until it opens again, and passes on to later steps.
    """
    ends, calendars = times.spare, shop.calendars
    for op in times.order:
        own, previous = times.ops[op], shop.ops[op].previous
        if own.machine == NONE:
            ends[op] = 0 if previous == NONE else ends[previous]
        elif not len(calendars):
            ends[op] = own.end + margin
        elif shop.machines[own.machine].batch:
            arrives = 0 if previous == NONE else ends[previous] + shop.ops[previous].wait
            calendar = shop.machines[own.machine].calendar
            ends[op] = max(
                own.end + margin, start_time(calendars, calendar, to_clock(calendars, calendar, arrives)) + own.run
            )
        else:
            calendar = shop.machines[own.machine].calendar
            free = 0 if own.before == NONE else to_clock(calendars, calendar, ends[own.before])
            arrives = 0 if previous == NONE else to_clock(calendars, calendar, ends[previous] + shop.ops[previous].wait)
            clock = max(max(free + own.setup, arrives) + own.run, own.end_clock + margin)
            ends[op] = ends_at(calendars, calendar, clock, own.run)


@subroutine
def _margin_lost(shop: Shop, terms: Terms, times: Times) -> int:
    delay_by_margin(shop, times, terms.margin)
    lost = 0
    for lot in range(len(shop.lots)):
        last = shop.lots[lot].last
        if times.ops[last].finish != NONE and not shop.lots[lot].is_split:
            lost += min(terms.margin, max(0, times.spare[last] - terms.lots[lot].due))
    return lost


@inline
def _sum_of_largest(shop: Shop, terms: Terms, times: Times, of_lateness: bool) -> int:
    """Over the orders: the largest weighted lateness among an order's lots, or else a hot order's finish."""
    largest, total = times.spare, 0
    for lot in range(len(shop.lots)):
        largest[lot] = 0
    for lot in range(len(shop.lots)):
        asked, finish, order = terms.lots[lot], times.ops[shop.lots[lot].last].finish, shop.lots[lot].order
        amount = asked.priority * (finish - asked.due) if of_lateness else asked.hot * finish
        if amount > 0 and finish != NONE and amount > largest[order]:
            total, largest[order] = total + amount - largest[order], amount
    return total


@kernel
def scored(shop: Shop, terms: Terms, times: Times) -> Score:
    slip = overload = overstay = setup = cost = finish = 0
    for stage in times.stages:
        slip, overload, overstay = slip + stage.slip, overload + stage.overload, overstay + stage.overstay
        setup, cost = setup + stage.setup, cost + stage.slower + terms.setup_cost * stage.setups
    for lot in shop.lots:
        finish += times.ops[lot.last].finish * (not lot.is_split)
    for op in range(len(shop.ops) if terms.has_baseline else 0):
        if times.ops[op].machine != NONE:
            cost += price_of_machine(terms.ops, op, times.ops[op].machine)
            cost += price_of_turn(terms.ops, times.ops[op].before, op)
    if terms.margin:
        cost += int(terms.margin_price * _margin_lost(shop, terms, times))
    lateness, hot = _sum_of_largest(shop, terms, times, True), _sum_of_largest(shop, terms, times, False)
    return Score(slip, overload, overstay, lateness, hot, cost + setup, finish, setup)


@kernel
def priced(score: Score, prices: Prices) -> float:
    harm = prices.slip * score.slip + prices.overload * score.overload + prices.overstay * score.overstay
    return harm + prices.lateness * score.lateness + prices.hot * score.hot + prices.cost * score.cost


def score_of(shop: Shop, terms: Terms, queues: Queues) -> Score:
    return scored(shop, terms, timed(shop, terms, queues))
