"""Moves that shift a lot through all its stages at once, for lines whose stages have few machines.

The plan is one line-up of all orders. Each in turn goes last on the machine that suits it best at every stage. A cursor
runs along the line-up, and each move changes it from the cursor on, so what lies before needs no retiming. Tools,
margin and steadiness are left to the exact score of the plans that it finds.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.arrays import NONE, Shop, change, largest_by_order, may_run, run_time
from packplan.engine.core.calendar import Ints, ends_at, start_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, insert
from packplan.engine.core.rng import Chance, bits, uniform
from packplan.engine.core.steps import added_overload, end_of_run
from packplan.engine.core.timing import Times
from packplan.engine.model.objective import Prices

PULL_FORWARD, PUSH_BACK, EXCHANGE = range(3)
CHANCES = {PULL_FORWARD: 5, PUSH_BACK: 5, EXCHANGE: 6}
"""In sixteenths."""

_NOW, _TRIAL, _BEST = range(3)
_CLOCK, _LAST, _LOAD = range(3)
_TRIES_A_PLACE = 4


class Lineup(NamedTuple):
    """Where there is a row for _NOW and one for _TRIAL, the second is worked in while a move is tried."""

    orders: Ints
    """[_NOW, _TRIAL or _BEST, position]"""
    lots: Ints
    """Order by order, each parent before its sub-lots."""
    lots_from: Ints
    parent: Ints
    leaves: Ints
    machines: Ints
    """[_NOW or _TRIAL, machine]: clock, last lot and load. Those of _NOW are as at the cursor."""
    ends: Ints
    """[_NOW or _TRIAL, position, stage]: when the order's last run there ends."""
    costs: NDArray[np.float64]
    """[_NOW or _TRIAL, position]"""
    stakes: Ints
    """[_NOW or _TRIAL, position]: the order's priority if it is late."""
    behind: NDArray[np.float64]
    """[position]: the sums of the costs and of the stakes from there on."""
    faces: Ints
    cursor: Ints
    best_cost: NDArray[np.float64]


def lineup_of(shop: Shop, times: Times, chances: dict[int, int] = CHANCES) -> Lineup:
    """In the order in which the timed plan has its lots, by the mean of their starts."""
    mean_start = (times.start * shop.visits).sum(axis=0) // np.maximum(1, shop.visits.sum(axis=0))
    orders = np.argsort(largest_by_order(shop, mean_start), kind="stable")
    parent, count = np.full(len(shop.family), NONE), len(orders)
    parent[shop.forks[:, 2]] = shop.forks[:, 1]
    lots = np.lexsort((parent != NONE, shop.order))
    return Lineup(
        np.tile(orders, (3, 1)), lots, np.searchsorted(shop.order[lots], np.arange(count + 1)), parent,
        np.zeros_like(parent), np.zeros((2, len(shop.free), 3), np.int64),
        np.zeros((2, count, len(shop.wait)), np.int64),
        np.zeros((2, count)), np.zeros((2, count), np.int64), np.zeros((count + 1, 2)),
        np.repeat(list(chances), list(chances.values())), np.zeros(1, np.int64), np.full(1, np.inf),
    )  # fmt: skip


@inline
def _run_order(shop: Shop, lineup: Lineup, side: int, row: int, position: int, prices: Prices, queues: Queues) -> int:
    """Run the order at a position of a row of `orders`, on one side's machines; gives the work done.

    It is added to `queues` too, unless that has no machines.
    """
    order, machines = lineup.orders[row, position], lineup.machines[side]
    cost, lateness, stake, work = 0.0, 0, 0, 0
    for member in range(lineup.lots_from[order], lineup.lots_from[order + 1]):
        lot, finish = lineup.lots[member], NONE
        arrival = (
            shop.ready[lot] if lineup.parent[lot] == NONE else max(shop.ready[lot], lineup.leaves[lineup.parent[lot]])
        )
        for stage in range(len(shop.wait)):
            if shop.visits[stage, lot]:
                arrival = max(arrival, shop.not_before[stage, lot])
                least, best, best_clock, best_load, best_price = np.inf, NONE, 0, 0, 0.0
                for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
                    if may_run(shop, stage, machine, lot):
                        calendar, last, run = (
                            shop.calendar[machine],
                            machines[machine, _LAST],
                            run_time(shop, machine, lot),
                        )
                        setup = change(shop, stage, machine, last, lot)
                        clock = end_of_run(
                            machines[machine, _CLOCK], setup, to_clock(shop.calendars, calendar, arrival), run
                        )
                        end, load = ends_at(shop.calendars, calendar, clock, run), setup + run
                        load += change(shop, stage, machine, lot, NONE) - change(shop, stage, machine, last, NONE)
                        overload = added_overload(shop, machine, machines[machine, _LOAD], load)
                        price = prices.cost * (load - shop.least_run[stage, lot]) + prices.overload * overload
                        if end + price < least:
                            least, best, best_clock, best_load, best_price = end + price, machine, clock, load, price
                            finish = end
                    work += 1
                if shop.only_on[stage, lot] != NONE:
                    start = start_time(shop.calendars, shop.calendar[best], best_clock - run_time(shop, best, lot))
                    cost += prices.slip * max(0, start - shop.keep_by[stage, lot])
                machines[best, _CLOCK], machines[best, _LAST] = best_clock, lot
                machines[best, _LOAD] += best_load
                cost, arrival = cost + best_price, finish + shop.wait[stage]
                if len(queues.size):
                    insert(queues, best, queues.size[best], lot)
            lineup.ends[side, position, stage] = finish
        lineup.leaves[lot] = arrival
        if finish != NONE and shop.priority[lot] * (finish - shop.due[lot]) > lateness:
            lateness, stake = shop.priority[lot] * (finish - shop.due[lot]), shop.priority[lot]
    lineup.costs[side, position], lineup.stakes[side, position] = cost + prices.lateness * lateness, stake
    return work + 1


@inline
def _clear_machines(shop: Shop, machines: Ints) -> None:
    for machine in range(len(shop.free)):
        machines[machine, _CLOCK], machines[machine, _LAST] = shop.free[machine], NONE
        machines[machine, _LOAD] = shop.first_setup[machine, shop.first_setup.shape[1] - 1]


@inline
def _copy_machines(lineup: Lineup) -> None:
    for machine in range(lineup.machines.shape[1]):
        for fact in range(3):
            lineup.machines[_TRIAL, machine, fact] = lineup.machines[_NOW, machine, fact]


@inline
def _pull_forward(now: Ints, trial: Ints, first: int, last: int) -> None:
    trial[first] = now[last]
    for position in range(first, last):
        trial[position + 1] = now[position]


@inline
def _push_back(now: Ints, trial: Ints, first: int, last: int) -> None:
    trial[last] = now[first]
    for position in range(first, last):
        trial[position] = now[position + 1]


@inline
def _exchange(now: Ints, trial: Ints, first: int, last: int) -> None:
    for position in range(first + 1, last):
        trial[position] = now[position]
    trial[first], trial[last] = now[last], now[first]


@inline
def _propose(lineup: Lineup, first: int, chance: Chance) -> int:
    """Change the trial's line-up from `first` on; gives the last position changed. Near moves are the likelier."""
    now, trial, dice = lineup.orders[_NOW], lineup.orders[_TRIAL], bits(chance)
    room, move = len(now) - first - 1, lineup.faces[dice & 15]
    last = first + min(room, int(math.exp(uniform(chance) * math.log(room + 1))))
    if move == PULL_FORWARD:
        _pull_forward(now, trial, first, last)
    elif move == PUSH_BACK:
        _push_back(now, trial, first, last)
    else:
        _exchange(now, trial, first, last)
    return last


@inline
def _least_delay(lineup: Lineup, position: int) -> int:
    delay = lineup.ends[_TRIAL, position, -1] - lineup.ends[_NOW, position, -1]
    for stage in range(lineup.ends.shape[2] // 2, lineup.ends.shape[2]):
        delay = min(delay, lineup.ends[_TRIAL, position, stage] - lineup.ends[_NOW, position, stage])
    return delay


@inline
def _adopt(lineup: Lineup, first: int) -> bool:
    """Make the trial the present line-up from a position on; says whether it is the best so far."""
    count = lineup.orders.shape[1]
    for position in range(first, count):
        lineup.orders[_NOW, position] = lineup.orders[_TRIAL, position]
        lineup.costs[_NOW, position] = lineup.costs[_TRIAL, position]
        lineup.stakes[_NOW, position] = lineup.stakes[_TRIAL, position]
        for stage in range(lineup.ends.shape[2]):
            lineup.ends[_NOW, position, stage] = lineup.ends[_TRIAL, position, stage]
    for position in range(count - 1, -1, -1):
        lineup.behind[position, 0] = lineup.behind[position + 1, 0] + lineup.costs[_NOW, position]
        lineup.behind[position, 1] = lineup.behind[position + 1, 1] + lineup.stakes[_NOW, position]
    if lineup.behind[0, 0] >= lineup.best_cost[0]:
        return False
    lineup.best_cost[0] = lineup.behind[0, 0]
    for position in range(count):
        lineup.orders[_BEST, position] = lineup.orders[_NOW, position]
    return True


@kernel
def _run_from(
    shop: Shop, lineup: Lineup, side: int, row: int, first: int, last: int, stop: int, tolerated: float, prices: Prices,
    queues: Queues,
) -> tuple[int, float]:  # fmt: skip
    """Run some positions, of which those up to `last` have changed; gives the work done and the change in cost.

    It gives up, with an infinite change, once the delay that it passes on makes the change look too dear.
    """
    work, change = 0, 0.0
    for position in range(first, stop):
        if position > last:
            lineup.orders[row, position] = lineup.orders[_NOW, position]
        before = lineup.costs[_NOW, position]
        work += _run_order(shop, lineup, side, row, position, prices, queues)
        change += lineup.costs[side, position] - before
        if position > last:
            passed_on = prices.lateness * lineup.behind[position + 1, 1] * _least_delay(lineup, position)
            if change + passed_on > tolerated:
                return work, np.inf
    return work, change


@kernel
def anneal_lineup(
    shop: Shop, lineup: Lineup, work: int, temperature: float, prices: Prices, chance: Chance, halt: Ints
) -> bool:
    """Try moves until `work` operations have been tried on a machine; says whether it found a new best."""
    count, nowhere = lineup.orders.shape[1], Queues(lineup.cursor[:0], lineup.cursor[:0], lineup.cursor[:0])
    is_better, is_priced = False, False
    while work > 0 and not halt[0]:
        if not is_priced:  # prices change between calls
            cursor, is_priced = lineup.cursor[0], True
            _clear_machines(shop, lineup.machines[_TRIAL])
            _clear_machines(shop, lineup.machines[_NOW])
            _run_from(shop, lineup, _TRIAL, _TRIAL, 0, -1, count, np.inf, prices, nowhere)
            is_better |= _adopt(lineup, 0)
            _run_from(shop, lineup, _NOW, _NOW, 0, count, cursor, np.inf, prices, nowhere)
        cursor = lineup.cursor[0]
        for _ in range(_TRIES_A_PLACE * (cursor < count - 1)):
            last, tolerated = _propose(lineup, cursor, chance), -temperature * math.log(uniform(chance))
            _copy_machines(lineup)
            done, change = _run_from(shop, lineup, _TRIAL, _TRIAL, cursor, last, count, tolerated, prices, nowhere)
            work -= done
            if change <= tolerated:
                is_better |= _adopt(lineup, cursor)
            if halt[0]:
                break
        work -= _run_from(shop, lineup, _NOW, _NOW, cursor, count, cursor + 1, np.inf, prices, nowhere)[0]
        lineup.cursor[0] = (cursor + 1) % count
        if cursor + 1 == count:
            _clear_machines(shop, lineup.machines[_NOW])
    return is_better


@kernel
def queue_best(shop: Shop, lineup: Lineup, prices: Prices, queues: Queues) -> None:
    """Replace roomy queues by those of the best line-up."""
    for machine in range(len(queues.size)):
        queues.size[machine] = 0
    _clear_machines(shop, lineup.machines[_TRIAL])
    count = lineup.orders.shape[1]
    _run_from(shop, lineup, _TRIAL, _BEST, 0, count, count, np.inf, prices, queues)
