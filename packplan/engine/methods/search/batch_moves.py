"""Simulated annealing of a stage that has ovens. A lot joins or leaves a batch, or whole batches trade places.

Operations in a row that have the same `batch` number run together. A move is made, timed as far as it reaches, and
taken back unless it is accepted. So a batch waits for another lot just where the run that this saves is worth it.
"""

import math

from packplan.engine.core.calendar import end_time, to_clock
from packplan.engine.core.jit import inline, subroutine
from packplan.engine.core.ovens import batch_start
from packplan.engine.core.rng import Rng, below, bits, uniform
from packplan.engine.core.slack import PIN_WEIGHT
from packplan.engine.methods.search.anneal import Heat
from packplan.engine.methods.search.stage_state import StageState
from packplan.engine.methods.search.string_moves import Neighbours, partner_of, place_at_time
from packplan.engine.methods.search.swaps import Swap, added_changes, exchange, in_order, is_allowed
from packplan.engine.model.arrays import NEVER, Ints


@inline
def _edge(state: StageState, machine: int, place: int, step: int) -> int:
    """The first or last place of the batch at this place."""
    queue, batch = state.queues[machine], state.facts[state.places[place]].batch
    while queue.first <= place + step < queue.stop and state.facts[state.places[place + step]].batch == batch:
        place += step
    return place


@subroutine
def _cost(state: StageState, machine: int, changed: int, unchanged: int, heat: Heat, is_kept: bool) -> float:
    """Of a queue that differs from its facts between two places. `is_kept` brings those up to date.

    Here an operation's `load` and `penalty` are sums up to its batch's end, and the latter includes the cost of setups.
    """
    queue, facts, places, calendars = state.queues[machine], state.facts, state.places, state.calendars
    place, clock, row, load, penalty = queue.first, 0, queue.setup_row, 0, 0
    if changed > queue.first:
        place = _edge(state, machine, changed - 1, -1)
    if place > queue.first:
        last = facts[places[place - 1]]
        clock, row, load, penalty = last.end, last.setup_row, last.load, last.penalty
    while place < queue.stop:
        stop, head, run, release = _edge(state, machine, place, 1) + 1, facts[places[place]], 0, 0
        if stop - place > max(1, queue.batch):
            return math.inf
        for op in places[place:stop]:
            run, release = max(run, state.runs[queue.runs_row + op]), max(release, facts[op].release)
        setup = state.setups[row + head.recipe]
        clock = max(clock + setup, to_clock(calendars, queue.calendar, release))
        if queue.batch:
            end = (
                release if place < queue.movable else batch_start(calendars, queue.calendar, queue.uptime, clock, run)
            ) + run
            clock = to_clock(calendars, queue.calendar, end)
        else:
            clock, end = clock + run, end_time(calendars, queue.calendar, clock + run)
        row, load, penalty = (
            head.setup_row,
            load + setup + run,
            penalty + int((setup > 0) * heat.setup_cost / heat.prices.lateness),
        )
        for op in places[place:stop]:
            own = facts[op]
            is_pin_lost = own.keep_by < NEVER and end - run > own.keep_by
            penalty += own.weight * max(0, end - own.leave_by) + PIN_WEIGHT * max(0, end - own.limit, is_pin_lost * run)
        if is_kept:
            for each in range(place, stop):
                own = facts[places[each]]
                own.machine, own.place, own.end, own.load, own.penalty = machine, each, clock, load, penalty
        elif place > unchanged and clock == head.end:  # the rest runs as before
            last = facts[places[queue.stop - 1]]
            row, load, penalty = last.setup_row, load + last.load - head.load, penalty + last.penalty - head.penalty
            break
        place = stop
    load += state.setups[row + queue.idle]
    return (
        heat.prices.lateness * penalty + heat.prices.cost * load + heat.prices.overload * max(0, load - queue.capacity)
    )


@inline
def _propose(state: StageState, near: Neighbours, rank: int, new_batch: int, rng: Rng) -> tuple[Swap, int, int]:
    """A swap, with the batch numbers that its first and its second string get."""
    dice, own = bits(rng), state.facts[state.ranked[rank]]
    a, begin, stop, is_whole = own.machine, own.place, own.place + 1, dice & 3 == 0
    if is_whole:
        begin, stop = _edge(state, a, begin, -1), _edge(state, a, begin, 1) + 1
    if (dice >> 2) & 3:  # into another batch of its recipe, if need be in exchange for one of that batch's lots
        other = state.facts[partner_of(state, near, rank, 0, True, bits(rng))]
        b, gap = other.machine, other.place
        size = _edge(state, b, gap, 1) + 1 - _edge(state, b, gap, -1)
        if other.recipe == own.recipe and other.batch != own.batch:
            taken = int(size + stop - begin > state.queues[b].batch or (dice >> 4) & 3 == 0)
            return Swap(a, begin, stop, b, gap, gap + taken), other.batch, own.batch
    b = a if (dice >> 6) & 1 else below(rng, len(state.queues))
    queue, reach = state.queues[b], max(1, state.queues[b].batch) << ((dice >> 7) & 3)
    gap = min(max(place_at_time(state, b, own.end - 1) + below(rng, 2 * reach + 1) - reach, queue.movable), queue.stop)
    if gap == queue.stop:
        return Swap(a, begin, stop, b, gap, gap), new_batch, 0
    gap, batch = _edge(state, b, gap, -1), state.facts[state.places[gap]].batch
    return (
        Swap(a, begin, stop, b, gap, _edge(state, b, gap, 1) + 1 if is_whole and (dice >> 9) & 1 else gap),
        new_batch,
        batch,
    )


@inline
def _number(state: StageState, begin: int, stop: int, batch: int) -> int:
    """Gives the number that the string had."""
    old = state.facts[state.places[min(begin, stop - 1)]].batch if begin < stop else 0
    for op in state.places[begin:stop]:
        state.facts[op].batch = batch
    return old


@subroutine
def anneal_ovens(
    state: StageState, near: Neighbours, has_baseline: bool, moves: int, heat: Heat, rng: Rng, halt: Ints
) -> None:
    for machine in range(len(state.queues)):
        state.queues[machine].cost = _cost(state, machine, 0, 0, heat, True)
    for move in range(moves):
        rank = below(rng, len(state.ranked))
        asked, x_batch, y_batch = _propose(state, near, rank, len(state.ranked) + move, rng)
        a, x_begin, x_stop, b, y_begin, y_stop = asked
        if (
            halt[0]
            or x_begin < state.queues[a].movable
            or y_begin < state.queues[b].movable
            or not is_allowed(state, asked)
        ):
            continue
        if a == b and x_begin < y_stop and y_begin < x_stop:
            continue
        swap = in_order(a, x_begin, x_stop, b, y_begin, y_stop)
        is_still = a == b and (swap.x_begin == swap.x_stop or swap.y_begin == swap.y_stop)
        change = heat.prices.cost * added_changes(state, swap) if has_baseline and not is_still else 0.0
        x_batch, y_batch = _number(state, x_begin, x_stop, x_batch), _number(state, y_begin, y_stop, y_batch)
        back = exchange(state, swap)
        for is_kept in (False, True):
            on_a, on_b = _cost(state, a, back.x_begin, back.y_stop if a == b else back.x_stop, heat, is_kept), 0.0
            if a != b:
                on_b = _cost(state, b, back.y_begin, back.y_stop, heat, is_kept)
            if is_kept:
                state.queues[b].cost, state.queues[a].cost = on_b, on_a
                break
            change += on_a + on_b - state.queues[a].cost - state.queues[b].cost * (a != b)
            if change > -heat.temperature * math.log(uniform(rng)):
                exchange(state, back)
                _number(state, x_begin, x_stop, x_batch)
                _number(state, y_begin, y_stop, y_batch)
                break
