"""A swap of two strings of operations, x on machine a and y on machine b: what it would change, and how it is made."""

from typing import NamedTuple

from packplan.engine.core.jit import inline, subroutine
from packplan.engine.core.terms import price_of_machine, price_of_turn
from packplan.engine.methods.search.stage_state import (
    StageState,
    op_before,
    op_from,
    recipe_from,
    state_before,
    walk,
    walk_tail,
)
from packplan.engine.model.arrays import NEVER, NONE, Ints

_COUNT_BITS = 44


class Swap(NamedTuple):
    """Each string is a range of `StageState.places`. On one machine, x lies before y."""

    a: int
    x_begin: int
    x_stop: int
    b: int
    y_begin: int
    y_stop: int


@inline
def in_order(a: int, x_begin: int, x_stop: int, b: int, y_begin: int, y_stop: int) -> Swap:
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
def _setup(state: StageState, row: int, recipe: int) -> int:
    """Its seconds, and in the high bits whether it is one at all, so that one sum gives both the time and the count."""
    seconds = state.setups[row + recipe]
    return seconds + ((seconds > 0) << _COUNT_BITS)


@inline
def _joints(state: StageState, row: int, begin: int, stop: int, recipe: int) -> int:
    """The setups at the two ends of a string of places, were it between this row of setups and this recipe."""
    if begin == stop:
        return _setup(state, row, recipe)
    head, tail = state.facts[state.places[begin]], state.facts[state.places[stop - 1]]
    return _setup(state, row, head.recipe) + _setup(state, tail.setup_row, recipe)


@inline
def _inner_load(state: StageState, begin: int, stop: int) -> int:
    if begin == stop:
        return 0
    head = state.facts[state.places[begin]]
    return state.facts[state.places[stop - 1]].load - head.load + head.run


@inline
def _slower(state: StageState, begin: int, stop: int, machine: int) -> int:
    seconds = 0
    for place in range(begin, stop):
        run = state.runs[state.queues[machine].runs_row + state.places[place]]
        if run == NONE:
            return NEVER
        seconds += run - state.facts[state.places[place]].run
    return seconds


@inline
def added_loads(state: StageState, swap: Swap) -> tuple[int, int, int]:
    """On a and on b, and the added count of setups. If they are one machine, only the sum has a meaning."""
    a, x_begin, x_stop, b, y_begin, y_stop = swap
    x_row, x_next = state_before(state, a, x_begin, 0)[1], recipe_from(state, a, x_stop)
    y_row, y_next = state_before(state, b, y_begin, 0)[1], recipe_from(state, b, y_stop)
    on_a, on_b = -_joints(state, x_row, x_begin, x_stop, x_next), -_joints(state, y_row, y_begin, y_stop, y_next)
    if a == b and x_stop == y_begin:
        on_a += _joints(state, x_row, y_begin, y_stop, recipe_from(state, a, x_begin))
        on_b += _joints(state, y_row, 0, 0, x_next) + _joints(state, y_row, 0, 0, y_next)
    else:
        on_a += _joints(state, x_row, y_begin, y_stop, x_next)
        on_b += _joints(state, y_row, x_begin, x_stop, y_next)
    if state.queues[a].runs_row != state.queues[b].runs_row:
        on_a += _slower(state, y_begin, y_stop, a)
        on_b += _slower(state, x_begin, x_stop, b)
    shift = _inner_load(state, y_begin, y_stop) - _inner_load(state, x_begin, x_stop)
    count_a, count_b = (on_a + (1 << _COUNT_BITS - 1)) >> _COUNT_BITS, (on_b + (1 << _COUNT_BITS - 1)) >> _COUNT_BITS
    return on_a - (count_a << _COUNT_BITS) + shift, on_b - (count_b << _COUNT_BITS) - shift, count_a + count_b


@inline
def _may_move(state: StageState, begin: int, stop: int, machine: int, leaving: int) -> bool:
    queue = state.queues[machine]
    for place in range(begin, stop):
        own = state.facts[state.places[place]]
        if own.only_on != NONE or not state.able[queue.able_row + own.recipe]:
            return False
        if state.runs[queue.runs_row + state.places[place]] == NONE:
            return False
    return queue.stop + stop - begin - leaving <= queue.room


@inline
def is_allowed(state: StageState, swap: Swap) -> bool:
    a, x_begin, x_stop, b, y_begin, y_stop = swap
    x_size, y_size = x_stop - x_begin, y_stop - y_begin
    return a == b or (_may_move(state, x_begin, x_stop, b, y_size) and _may_move(state, y_begin, y_stop, a, x_size))


@inline
def _turns(state: StageState, before: int, begin: int, stop: int, after: int) -> int:
    """`_joints` for the price of leaving the baseline's order, between these operations."""
    if begin == stop:
        return price_of_turn(state.facts, before, after)
    head, tail = state.places[begin], state.places[stop - 1]
    return price_of_turn(state.facts, before, head) + price_of_turn(state.facts, tail, after)


@inline
def added_changes(state: StageState, swap: Swap) -> int:
    """The price of what the swap does to the baseline."""
    (a, x_begin, x_stop, b, y_begin, y_stop), facts, places = swap, state.facts, state.places
    x_before, x_after = op_before(state, a, x_begin), op_from(state, a, x_stop)
    y_before, y_after = op_before(state, b, y_begin), op_from(state, b, y_stop)
    price = -_turns(state, x_before, x_begin, x_stop, x_after) - _turns(state, y_before, y_begin, y_stop, y_after)
    if a == b and x_stop == y_begin:
        price += _turns(state, x_before, y_begin, y_stop, places[x_begin])
        return price + price_of_turn(facts, y_before, x_after) + price_of_turn(facts, y_before, y_after)
    price += _turns(state, x_before, y_begin, y_stop, x_after) + _turns(state, y_before, x_begin, x_stop, y_after)
    if a != b:
        for place in range(x_begin, x_stop):
            price += price_of_machine(facts, places[place], b) - price_of_machine(facts, places[place], a)
        for place in range(y_begin, y_stop):
            price += price_of_machine(facts, places[place], a) - price_of_machine(facts, places[place], b)
    return price


@inline
def penalty_after(state: StageState, swap: Swap, budget: float) -> int:
    """Of all that runs from the two strings on. Above the budget, it is only known to be above."""
    a, x_begin, x_stop, b, y_begin, y_stop = swap
    reached = walk(state, a, y_begin, y_stop, state_before(state, a, x_begin, 0), budget)
    if a == b:
        reached = walk(state, a, x_stop, y_begin, reached, budget)
    else:
        penalty = walk_tail(state, a, x_stop, reached, budget) if reached[2] <= budget else reached[2]
        reached = state_before(state, b, y_begin, penalty)
    reached = walk(state, b, x_begin, x_stop, reached, budget)
    return reached[2] if reached[2] > budget else walk_tail(state, b, y_stop, reached, budget)


@inline
def _splice(state: StageState, machine: int, begin: int, stop: int, source: int, count: int) -> None:
    """Replace a string of places by operations from `state.spare`."""
    places, end, grow = state.places, state.queues[machine].stop, count - (stop - begin)
    if grow > 0:
        for place in range(end - 1, stop - 1, -1):
            places[place + grow] = places[place]
    elif grow < 0:
        for place in range(stop, end):
            places[place + grow] = places[place]
    for offset in range(count):
        places[begin + offset] = state.spare[source + offset]
    state.queues[machine].stop += grow


@inline
def _stash(places: Ints, begin: int, stop: int, spare: Ints, at: int) -> int:
    for place in range(begin, stop):
        spare[at + place - begin] = places[place]
    return at + stop - begin


@subroutine
def exchange(state: StageState, swap: Swap) -> Swap:
    """Change the places, but not the facts. Gives the swap that puts things back."""
    (a, x_begin, x_stop, b, y_begin, y_stop), places, spare = swap, state.places, state.spare
    taken = _stash(places, y_begin, y_stop, spare, 0)
    if a == b:
        filled = _stash(places, x_begin, x_stop, spare, _stash(places, x_stop, y_begin, spare, taken))
        _splice(state, a, x_begin, y_stop, 0, filled)
        y_begin = y_stop - (x_stop - x_begin)
    else:
        _stash(places, x_begin, x_stop, spare, taken)
        _splice(state, a, x_begin, x_stop, 0, taken)
        _splice(state, b, y_begin, y_stop, taken, x_stop - x_begin)
    return Swap(a, x_begin, x_begin + taken, b, y_begin, y_begin + x_stop - x_begin)
