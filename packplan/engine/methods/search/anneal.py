"""Simulated annealing of one stage, as a routing problem with soft time windows.

string_moves.py proposes a swap. It is priced first by its workload, on which most moves fail in constant time, then by
its debt, and last, once it is made, by the tools that it holds.
"""

import math
from typing import NamedTuple

from packplan.engine.core.arrays import Shop
from packplan.engine.core.calendar import Ints
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import Chance, below, bits, uniform
from packplan.engine.core.slack import Slack
from packplan.engine.core.steps import added_overload
from packplan.engine.core.timing import Times
from packplan.engine.methods.search.stage_facts import Scratch, debt_from, is_displaced, prepare
from packplan.engine.methods.search.string_moves import Neighbours, homeward, propose
from packplan.engine.methods.search.swaps import (
    Swap,
    added_changes,
    added_loads,
    debt_after,
    in_order,
    is_allowed,
    make,
    undoing,
)
from packplan.engine.methods.search.tool_pressure import Pressure, count_holds, recount_machine, refresh_owed
from packplan.engine.model.objective import Prices

_MOVES_A_TROUBLED_LOT = 200
_HOMEWARD_ONE_IN = 8


class Heat(NamedTuple):
    temperature: float
    prices: Prices
    """That of lateness is the price of the debts."""
    focus: float
    """The share of the moves that begin at a troubled lot. With 1, few troubled lots get few moves."""


@inline
def _allowance(shop: Shop, queues: Queues, scratch: Scratch, stage: int, swap: Swap, prices: Prices) -> float:
    """What the two machines' debts may cost after the swap, for it to break even."""
    (a, x_begin, _, b, y_begin, _), facts = swap, scratch.facts
    on_a, on_b = added_loads(shop, queues, facts, stage, swap)
    debt, cost = debt_from(queues, facts, a, x_begin), on_a + on_b
    if a == b:
        overload = added_overload(shop, a, scratch.load[a], cost)
    else:
        debt += debt_from(queues, facts, b, y_begin)
        overload = added_overload(shop, a, scratch.load[a], on_a) + added_overload(shop, b, scratch.load[b], on_b)
    if len(shop.home.price):
        cost += added_changes(shop, queues, stage, swap)
    return prices.lateness * debt - prices.cost * cost - prices.overload * overload


@kernel
def anneal_stage(
    shop: Shop, queues: Queues, times: Times, slack: Slack, limit: Ints, near: Neighbours, scratch: Scratch,
    pressure: Pressure, stage: int, moves: int, heat: Heat, chance: Chance, halt: Ints,
) -> float:  # fmt: skip
    """Try some moves on a stage whose arrivals and `leave_by` are up to date; gives the expected change in cost."""
    (temperature, prices, focus), facts, count = heat, scratch.facts, near.family_from[stage, -1]
    expected, has_tools = 0.0, shop.tools.at_stage[stage]
    if count == 0 or halt[0]:
        return expected
    troubled = prepare(shop, queues, times, slack, limit, scratch, stage, count)
    if has_tools:
        count_holds(shop, queues, facts, pressure, stage)
    focused = min(int(moves * focus), _MOVES_A_TROUBLED_LOT * troubled)
    for move in range(moves if focus < 1 else focused):
        if halt[0]:
            break
        rank = scratch.troubled[below(chance, troubled)] if move < focused else below(chance, count)
        lot = scratch.by_family[stage, rank]
        if is_displaced(shop, queues, facts, stage, lot) and not below(chance, _HOMEWARD_ONE_IN):
            swap = in_order(*homeward(shop, queues, facts, stage, lot, bits(chance)))
        else:
            swap = in_order(*propose(shop, queues, near, scratch, stage, rank, chance))
        a, x_begin, x_stop, b, y_begin, y_stop = swap
        if a == b and (x_stop > y_begin or x_begin == x_stop or y_begin == y_stop):
            continue
        allowance = _allowance(shop, queues, scratch, stage, swap, prices)
        relief = pressure.owed[a] + pressure.owed[b] if has_tools else 0.0
        if allowance + relief < -12 * temperature:
            continue
        tolerated = -temperature * math.log(uniform(chance))
        budget = (allowance + relief + tolerated) / prices.lateness
        if budget < 0:
            continue
        debt = debt_after(shop, queues, facts, stage, swap, budget)
        if debt > budget or not is_allowed(shop, queues, stage, swap):
            continue
        change = prices.lateness * debt - allowance
        for is_undoing in (False, True):
            make(shop, queues, scratch, stage, swap)
            overuse = 0.0
            if has_tools:
                overuse = recount_machine(shop, queues, facts, pressure, stage, a)
                overuse += recount_machine(shop, queues, facts, pressure, stage, b) if a != b else 0.0
            if not is_undoing and (not has_tools or change + overuse <= tolerated):
                expected += change
                if overuse:
                    refresh_owed(shop, queues, pressure, a)
                    refresh_owed(shop, queues, pressure, b)
                break
            swap = undoing(swap)
    return expected
