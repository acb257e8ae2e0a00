"""Simulated annealing of one stage, as a routing problem with soft time windows.

string_moves.py proposes a swap of two strings, x on machine a and y on machine b. It is priced here, first by its
setups, on which most moves fail in constant time, and then by its debt.
"""

import math
from typing import NamedTuple

from packplan.engine.core.arrays import NONE, Shop
from packplan.engine.core.calendar import Ints
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import Chance, uniform
from packplan.engine.core.slack import Slack
from packplan.engine.core.steps import added_overload
from packplan.engine.core.timing import Times
from packplan.engine.methods.search.stage_facts import (
    FAMILY,
    LOAD,
    RUN,
    Scratch,
    debt_from,
    family_at,
    family_before,
    link,
    prepare,
    rebuild,
    state_before,
    walk,
    walk_tail,
)
from packplan.engine.methods.search.string_moves import Neighbours, propose
from packplan.engine.model.objective import Prices


class Swap(NamedTuple):
    """Each string is a range of places in `Queues.lots`. On one machine, x lies before y."""

    a: int
    x_begin: int
    x_stop: int
    b: int
    y_begin: int
    y_stop: int


@inline
def _joints(
    shop: Shop, queues: Queues, facts: Ints, stage: int, machine: int, before: int, begin: int, stop: int, after: int
) -> int:
    """The setups at the two ends of a string of places, were it between these families."""
    if begin == stop:
        return link(shop, stage, machine, before, after)
    head, tail = facts[queues.lots[begin], FAMILY], facts[queues.lots[stop - 1], FAMILY]
    return link(shop, stage, machine, before, head) + shop.setup[stage, tail, after]


@inline
def _inner_load(queues: Queues, facts: Ints, begin: int, stop: int) -> int:
    if begin == stop:
        return 0
    head = queues.lots[begin]
    return facts[queues.lots[stop - 1], LOAD] - facts[head, LOAD] + facts[head, RUN]


@inline
def _may_move(shop: Shop, queues: Queues, facts: Ints, stage: int, begin: int, stop: int, machine: int) -> bool:
    for place in range(begin, stop):
        lot = queues.lots[place]
        if not shop.qualified[machine, facts[lot, FAMILY]] or shop.only_on[stage, lot] != NONE:
            return False
    return True


@inline
def _splice(queues: Queues, machine: int, begin: int, stop: int, spare: Ints, source: int, count: int) -> None:
    """Replace a string of places by lots from `spare`."""
    lots, end, grow = queues.lots, queues.first[machine] + queues.size[machine], count - (stop - begin)
    if grow > 0:
        for place in range(end - 1, stop - 1, -1):
            lots[place + grow] = lots[place]
    elif grow < 0:
        for place in range(stop, end):
            lots[place + grow] = lots[place]
    for offset in range(count):
        lots[begin + offset] = spare[source + offset]
    queues.size[machine] += grow


@inline
def _stash(queues: Queues, begin: int, stop: int, spare: Ints, at: int) -> int:
    for place in range(begin, stop):
        spare[at + place - begin] = queues.lots[place]
    return at + stop - begin


@inline
def _in_order(a: int, x_begin: int, x_stop: int, b: int, y_begin: int, y_stop: int) -> Swap:
    if a == b:
        if y_begin < x_begin:
            x_begin, x_stop, y_begin, y_stop = y_begin, y_stop, x_begin, x_stop
        if x_stop <= y_begin:  # moving one string is swapping it with all that it passes
            if x_begin == x_stop:
                x_stop = y_begin
            elif y_begin == y_stop:
                y_begin = x_stop
    return Swap(a, x_begin, x_stop, b, y_begin, y_stop)


@inline
def _added_setups(shop: Shop, queues: Queues, facts: Ints, stage: int, swap: Swap) -> tuple[int, int]:
    """On a and on b."""
    (a, x_begin, x_stop, b, y_begin, y_stop), idle = swap, shop.setup.shape[1] - 1
    x_before, x_after = family_before(queues, facts, a, x_begin), family_at(queues, facts, a, x_stop, idle)
    y_before, y_after = family_before(queues, facts, b, y_begin), family_at(queues, facts, b, y_stop, idle)
    a_added = -_joints(shop, queues, facts, stage, a, x_before, x_begin, x_stop, x_after)
    b_added = -_joints(shop, queues, facts, stage, b, y_before, y_begin, y_stop, y_after)
    if a == b and x_stop == y_begin:
        x_head = facts[queues.lots[x_begin], FAMILY]
        a_added += _joints(shop, queues, facts, stage, a, x_before, y_begin, y_stop, x_head)
        b_added += shop.setup[stage, y_before, x_after] + shop.setup[stage, y_before, y_after]
    else:
        a_added += _joints(shop, queues, facts, stage, a, x_before, y_begin, y_stop, x_after)
        b_added += _joints(shop, queues, facts, stage, b, y_before, x_begin, x_stop, y_after)
    return a_added, b_added


@inline
def _debt_after(shop: Shop, queues: Queues, facts: Ints, stage: int, swap: Swap, budget: float) -> int:
    """Of all that runs from the two strings on. Above the budget, it is only known to be above."""
    a, x_begin, x_stop, b, y_begin, y_stop = swap
    state = walk(
        shop, queues, facts, stage, a, y_begin, y_stop, state_before(shop, queues, facts, a, x_begin, 0), budget
    )
    if a == b:
        state = walk(shop, queues, facts, stage, a, x_stop, y_begin, state, budget)
    else:
        debt = walk_tail(shop, queues, facts, stage, a, x_stop, state, budget) if state[2] <= budget else state[2]
        state = state_before(shop, queues, facts, b, y_begin, debt)
    state = walk(shop, queues, facts, stage, b, x_begin, x_stop, state, budget)
    return state[2] if state[2] > budget else walk_tail(shop, queues, facts, stage, b, y_stop, state, budget)


@inline
def _make(shop: Shop, queues: Queues, scratch: Scratch, stage: int, swap: Swap) -> None:
    (a, x_begin, x_stop, b, y_begin, y_stop), spare = swap, scratch.spare
    taken = _stash(queues, y_begin, y_stop, spare, 0)
    if a == b:
        filled = _stash(queues, x_begin, x_stop, spare, _stash(queues, x_stop, y_begin, spare, taken))
        _splice(queues, a, x_begin, y_stop, spare, 0, filled)
    else:
        _stash(queues, x_begin, x_stop, spare, taken)
        _splice(queues, a, x_begin, x_stop, spare, 0, taken)
        _splice(queues, b, y_begin, y_stop, spare, taken, x_stop - x_begin)
        rebuild(shop, queues, scratch, stage, b, y_begin - queues.first[b])
    rebuild(shop, queues, scratch, stage, a, x_begin - queues.first[a])


@kernel
def anneal_stage(
    shop: Shop, queues: Queues, times: Times, slack: Slack, limit: Ints, near: Neighbours, scratch: Scratch, stage: int,
    moves: int, temperature: float, prices: Prices, chance: Chance,
) -> float:  # fmt: skip
    """Try some moves on a stage whose arrivals and `leave_by` are up to date; gives the expected change in cost."""
    facts, count = scratch.facts, near.family_from[stage, -1]
    expected = 0.0
    if count == 0:
        return expected
    prepare(shop, queues, times, slack, limit, scratch, stage, count)
    for _ in range(moves):
        swap = _in_order(*propose(shop, queues, near, scratch, stage, count, chance))
        a, x_begin, x_stop, b, y_begin, y_stop = swap
        if a == b and (x_stop > y_begin or x_begin == x_stop or y_begin == y_stop):
            continue
        a_added, b_added = _added_setups(shop, queues, facts, stage, swap)
        debt = debt_from(queues, facts, a, x_begin)
        if a == b:
            overload = added_overload(shop, a, scratch.load[a], a_added + b_added)
        else:
            debt += debt_from(queues, facts, b, y_begin)
            shift = _inner_load(queues, facts, y_begin, y_stop) - _inner_load(queues, facts, x_begin, x_stop)
            overload = added_overload(shop, a, scratch.load[a], a_added + shift)
            overload += added_overload(shop, b, scratch.load[b], b_added - shift)
        allowance = prices.lateness * debt - prices.setup * (a_added + b_added) - prices.overload * overload
        if allowance < -12 * temperature:
            continue
        budget = (allowance - temperature * math.log(uniform(chance))) / prices.lateness
        if budget < 0:
            continue
        debt = _debt_after(shop, queues, facts, stage, swap, budget)
        if debt > budget:
            continue
        if a == b or (
            _may_move(shop, queues, facts, stage, x_begin, x_stop, b)
            and _may_move(shop, queues, facts, stage, y_begin, y_stop, a)
        ):
            _make(shop, queues, scratch, stage, swap)
            expected += prices.lateness * debt - allowance
    return expected
