"""A swap of two strings of lots, x on machine a and y on machine b: what it would change, and how it is made."""

from typing import NamedTuple

from packplan.engine.core.arrays import Shop, may_run, off_home, out_of_turn, run_time
from packplan.engine.core.calendar import Ints
from packplan.engine.core.jit import inline
from packplan.engine.core.queues import Queues, lot_at
from packplan.engine.methods.search.stage_facts import (
    FAMILY,
    LOAD,
    RUN,
    Scratch,
    family_at,
    family_before,
    link,
    rebuild,
    state_before,
    walk,
    walk_tail,
)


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
def _inner_load(queues: Queues, facts: Ints, begin: int, stop: int) -> int:
    if begin == stop:
        return 0
    head = queues.lots[begin]
    return facts[queues.lots[stop - 1], LOAD] - facts[head, LOAD] + facts[head, RUN]


@inline
def _may_move(shop: Shop, queues: Queues, stage: int, begin: int, stop: int, machine: int) -> bool:
    for place in range(begin, stop):  # noqa: SIM110 (kernels have no generators)
        if not may_run(shop, stage, machine, queues.lots[place]):
            return False
    return True


@inline
def is_allowed(shop: Shop, queues: Queues, stage: int, swap: Swap) -> bool:
    a, x_begin, x_stop, b, y_begin, y_stop = swap
    return a == b or (
        _may_move(shop, queues, stage, x_begin, x_stop, b) and _may_move(shop, queues, stage, y_begin, y_stop, a)
    )


@inline
def _slower(shop: Shop, queues: Queues, facts: Ints, begin: int, stop: int, machine: int) -> int:
    seconds = 0
    for place in range(begin, stop):
        seconds += run_time(shop, machine, queues.lots[place]) - facts[queues.lots[place], RUN]
    return seconds


@inline
def added_loads(shop: Shop, queues: Queues, facts: Ints, stage: int, swap: Swap) -> tuple[int, int]:
    """On a and on b. If they are one machine, only the sum has a meaning."""
    a, x_begin, x_stop, b, y_begin, y_stop = swap
    on_a, on_b = _added_setups(shop, queues, facts, stage, swap)
    if shop.speed[a] != shop.speed[b]:
        on_a += _slower(shop, queues, facts, y_begin, y_stop, a)
        on_b += _slower(shop, queues, facts, x_begin, x_stop, b)
    shift = _inner_load(queues, facts, y_begin, y_stop) - _inner_load(queues, facts, x_begin, x_stop)
    return on_a + shift, on_b - shift


@inline
def _turns(shop: Shop, queues: Queues, stage: int, before: int, begin: int, stop: int, after: int) -> int:
    """`_joints` for the price of leaving the released order, between these lots."""
    if begin == stop:
        return out_of_turn(shop, stage, before, after)
    return out_of_turn(shop, stage, before, queues.lots[begin]) + out_of_turn(shop, stage, queues.lots[stop - 1], after)


@inline
def added_changes(shop: Shop, queues: Queues, stage: int, swap: Swap) -> int:
    """The price of what the swap does to the released plan."""
    (a, x_begin, x_stop, b, y_begin, y_stop), lots = swap, queues.lots
    x_before, x_after = lot_at(queues, a, x_begin - queues.first[a] - 1), lot_at(queues, a, x_stop - queues.first[a])
    y_before, y_after = lot_at(queues, b, y_begin - queues.first[b] - 1), lot_at(queues, b, y_stop - queues.first[b])
    price = -_turns(shop, queues, stage, x_before, x_begin, x_stop, x_after)
    price -= _turns(shop, queues, stage, y_before, y_begin, y_stop, y_after)
    if a == b and x_stop == y_begin:
        price += _turns(shop, queues, stage, x_before, y_begin, y_stop, lots[x_begin])
        return price + out_of_turn(shop, stage, y_before, x_after) + out_of_turn(shop, stage, y_before, y_after)
    price += _turns(shop, queues, stage, x_before, y_begin, y_stop, x_after)
    price += _turns(shop, queues, stage, y_before, x_begin, x_stop, y_after)
    if a != b:
        for place in range(x_begin, x_stop):
            price += off_home(shop, stage, b, lots[place]) - off_home(shop, stage, a, lots[place])
        for place in range(y_begin, y_stop):
            price += off_home(shop, stage, a, lots[place]) - off_home(shop, stage, b, lots[place])
    return price


@inline
def undoing(swap: Swap) -> Swap:
    """The swap that puts things back, once this one is made."""
    a, x_begin, x_stop, b, y_begin, y_stop = swap
    x_size, y_size = x_stop - x_begin, y_stop - y_begin
    if a == b:
        return Swap(a, x_begin, x_begin + y_size, b, y_stop - x_size, y_stop)
    return Swap(a, x_begin, x_begin + y_size, b, y_begin, y_begin + x_size)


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
def debt_after(shop: Shop, queues: Queues, facts: Ints, stage: int, swap: Swap, budget: float) -> int:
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
def make(shop: Shop, queues: Queues, scratch: Scratch, stage: int, swap: Swap) -> None:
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
