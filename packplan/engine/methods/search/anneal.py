"""Simulated annealing of one stage, as a routing problem with soft time windows.

string_moves.py proposes a swap. It is priced first by its workload, on which most moves fail in constant time, then by
its penalty, and last, once it is made, by the tools that it holds.
"""

import math
from typing import NamedTuple

from packplan.engine.core.gaps import added_overload
from packplan.engine.core.jit import inline, subroutine
from packplan.engine.core.rng import Rng, below, bits, uniform
from packplan.engine.methods.search.stage_state import StageState, is_displaced, penalty_from, rebuild
from packplan.engine.methods.search.string_moves import Neighbours, propose, to_baseline
from packplan.engine.methods.search.swaps import Swap, added_changes, added_loads, exchange, is_allowed, penalty_after
from packplan.engine.methods.search.tool_pressure import Pressure, count_holds, recount_machine, refresh_tool_cost
from packplan.engine.model.arrays import Ints
from packplan.engine.model.objective import Prices

_MOVES_A_TROUBLED_LOT = 200
_TO_BASELINE_ONE_IN = 8
_MOVES_A_KIND = 32
"""So many moves in a row are of one kind, which lets the processor foresee their branches."""
_HOPELESS = 12
"""A move that costs so many times the temperature is taken once in 160,000 tries, so it is not worth a logarithm."""


class Heat(NamedTuple):
    temperature: float
    prices: Prices
    """That of lateness is the price of the penalties."""
    focus: float
    """The share of the moves that begin at a troubled operation. With 1, few of those get few moves."""
    setup_cost: int
    adds_no_cost: bool
    """No move is made that adds to the cost, whatever else it gains."""


@inline
def _list_troubled(state: StageState) -> int:
    """Note the ranks of the operations that have a penalty, hold up one that has, or are displaced; gives how many."""
    count = 0
    for rank in range(len(state.ranked)):
        own, state.facts[count].troubled = state.facts[state.ranked[rank]], rank
        count += own.began > own.latest or is_displaced(state, state.ranked[rank])
    return count


@inline
def _allowance(state: StageState, swap: Swap, heat: Heat, has_baseline: bool) -> float:
    """What the two machines' penalties may cost after the swap, for it to break even."""
    (on_a, on_b, setups), a, b = added_loads(state, swap), state.queues[swap.a], state.queues[swap.b]
    penalty, cost = penalty_from(state, swap.a, swap.x_begin), on_a + on_b
    if swap.a == swap.b:
        overload = added_overload(a.load, a.capacity, cost)
    else:
        penalty += penalty_from(state, swap.b, swap.y_begin)
        overload = added_overload(a.load, a.capacity, on_a) + added_overload(b.load, b.capacity, on_b)
    if has_baseline:
        cost += added_changes(state, swap)
    cost, prices = cost + setups * heat.setup_cost, heat.prices
    if heat.adds_no_cost and cost > 0:
        return -math.inf
    return prices.lateness * penalty - prices.cost * cost - prices.overload * overload


@subroutine
def anneal_stage(
    state: StageState, near: Neighbours, pressure: Pressure, has_tools: bool, has_baseline: bool, moves: int,
    heat: Heat, rng: Rng, halt: Ints,
) -> float:  # fmt: skip
    """Try some moves; gives the expected change in cost."""
    (temperature, prices, focus), expected, troubled = heat[:3], 0.0, _list_troubled(state)
    if has_tools:
        count_holds(state, pressure)
    focused, kind = min(int(moves * focus), _MOVES_A_TROUBLED_LOT * troubled), 0
    for move in range(moves if focus < 1 else focused):
        if halt[0]:
            break
        if not move % _MOVES_A_KIND:
            kind = bits(rng)
        rank = state.facts[below(rng, troubled)].troubled if move < focused else below(rng, len(state.ranked))
        op = state.ranked[rank]
        if state.facts[op].place < state.queues[state.facts[op].machine].movable:
            continue
        if has_baseline and is_displaced(state, op) and not below(rng, _TO_BASELINE_ONE_IN):
            swap = to_baseline(state, op, bits(rng))
        else:
            swap = propose(state, near, rank, kind, rng)
        a, x_begin, x_stop, b, y_begin, y_stop = swap
        if a == b and (x_stop > y_begin or x_begin == x_stop or y_begin == y_stop):
            continue
        allowance = _allowance(state, swap, heat, has_baseline)
        relief = state.queues[a].tool_cost + state.queues[b].tool_cost if has_tools else 0.0
        if allowance + relief < -_HOPELESS * temperature:
            continue
        tolerated = -temperature * math.log(uniform(rng))
        budget = (allowance + relief + tolerated) / prices.lateness
        if budget < 0:
            continue
        penalty = penalty_after(state, swap, budget)
        if penalty > budget or not is_allowed(state, swap):
            continue
        change = prices.lateness * penalty - allowance
        for is_undoing in (False, True):
            swap, overuse = exchange(state, swap), 0.0
            rebuild(state, a, swap.x_begin)
            if a != b:
                rebuild(state, b, swap.y_begin)
            if has_tools:
                overuse = recount_machine(state, pressure, a) + (recount_machine(state, pressure, b) if a != b else 0.0)
            if not is_undoing and (not has_tools or change + overuse <= tolerated):
                expected += change
                if overuse:
                    refresh_tool_cost(state.queues[a], pressure)
                    refresh_tool_cost(state.queues[b], pressure)
                break
    return expected
