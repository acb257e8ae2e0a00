"""Simulated annealing of one order of all operations, for late plans whose routes come back or go through ovens.

Each operation has a machine. In its turn it joins that machine's last batch if it is there in time, and otherwise runs
next; after Knopp, Dauzère-Pérès and Yugma (2017). A move retimes only what it reaches. Times are on the whole plant's
clock, and tools, crews, waits and capacities are left to the exact score of the plans that come of it.
"""

import math
from typing import NamedTuple

import numpy as np

from packplan.engine.core.calendar import start_times
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.records import Table, columns, table
from packplan.engine.core.rng import Rng, below, bits, uniform
from packplan.engine.core.shop import Shop, run_time
from packplan.engine.core.terms import Terms, may_run
from packplan.engine.core.times import Times
from packplan.engine.model.arrays import NONE, Ints
from packplan.engine.model.objective import Prices

_NODE = columns(
    "machine previous moved_in recipe row ready wait start end size before due weight place carried_in", "cost"
)
"""An operation, or after them a machine's start. `size` is that of its batch so far. `moved_in` and `carried_in` are
the last moves that changed its end, and its place.
"""
_SAVED = columns("op start end size before", "cost")
_MACHINE = columns("last changed_in")
_HOPELESS = 40
"""A move is given up once it costs so many times the temperature more than it may, though what follows might gain."""


class Sequence(NamedTuple):
    nodes: Table
    order: Ints
    machines: Table
    saved: Table
    old_order: Ints
    best: Ints
    """The order, and by operation the machine and the size, of the best plan so far."""
    state: Table


def sequence_of(shop: Shop, terms: Terms, times: Times) -> Sequence:
    clock = shop.on_plant_clock
    ops, own, count = shop.ops, times.ops, len(shop.ops)
    follows, is_last = (ops["previous"] != NONE) & terms.movable[ops["previous"]], ops["next"] == NONE
    nodes = table(
        _NODE, count, machine=own["machine"], previous=np.where(follows, ops["previous"], NONE), recipe=ops["recipe"],
        row=ops["setup_row"], ready=clock(np.where(follows, ops["ready"], own["arrival"])), wait=ops["wait"],
        due=clock(terms.due[ops["lot"]]), weight=terms.priority[ops["lot"]] * is_last, end=NONE,
    )  # fmt: skip
    free = clock(start_times(shop.calendars, shop.machines["calendar"], terms.machines["free"]))
    nodes = np.concatenate([nodes, table(_NODE, len(free), recipe=NONE, row=terms.machines["setup_row"], end=free)])
    order = np.lexsort((-own["arrival"], own["machine"], own["start"]))  # a batch begins with its last lot to come
    order = order[terms.movable[order]]
    machines, state = table(_MACHINE, len(free)), table(columns("move", "cost least"), 1, least=np.inf)
    return Sequence(nodes, order, machines, table(_SAVED, count), order.copy(), np.zeros((3, count), np.int64), state)


def best_queues(sequence: Sequence, frozen: Queues) -> Queues:
    order, (_, machines, sizes) = sequence.best[0, : len(sequence.order)], sequence.best
    queues = frozen.extended(order, machines[order])
    queues.joins[order] = sizes[order] > 1
    return queues


@inline
def _time(shop: Shop, terms: Terms, nodes: Table, op: int, before: int, prices: Prices) -> None:
    own, last, run = nodes[op], nodes[before], run_time(shop, nodes[op].machine, op)
    arrives = own.ready if own.previous == NONE else max(own.ready, nodes[own.previous].end + nodes[own.previous].wait)
    has_room = last.recipe == own.recipe and last.size < shop.machines[own.machine].batch
    if has_room and arrives <= last.start and last.start + run <= last.end:
        own.start, own.end, own.size, work = last.start, last.end, last.size + 1, 0
    else:
        setup = shop.setups[last.row + own.recipe]
        own.start = max(last.end + setup, arrives)
        own.end, own.size, work = own.start + run, 1, setup + run + terms.setup_cost * (setup > 0)
    own.before, own.cost = before, prices.cost * work + prices.lateness * own.weight * max(0, own.end - own.due)


@inline
def _touch(sequence: Sequence, machine: int, place: int, move: int) -> int:
    """The machine's operations must be timed again from this place on; gives 1 unless that was known."""
    own = sequence.machines[machine]
    if own.changed_in == move:
        return 0
    while place and sequence.nodes[sequence.order[place - 1]].machine != machine:
        place -= 1
    own.last, own.changed_in = sequence.order[place - 1] if place else len(sequence.saved) + machine, move
    return 1


@inline
def _retime(
    shop: Shop, terms: Terms, sequence: Sequence, low: int, high: int, pending: int, limit: float, prices: Prices
) -> tuple[float, int]:
    """After a change between two places. Gives the change in cost, and how many operations it saved and timed."""
    nodes, move, change, count = sequence.nodes, sequence.state[0].move, 0.0, 0
    for place in range(low, len(sequence.order)):
        op = sequence.order[place]
        own = nodes[op]
        machine, has_moved = (
            sequence.machines[own.machine],
            own.previous != NONE and nodes[own.previous].moved_in == move,
        )
        if not (has_moved or machine.changed_in == move):
            continue
        old, count, pending = sequence.saved[count], count + 1, pending - has_moved - (machine.changed_in == move)
        old.op, old.start, old.end, old.size, old.before, old.cost = (
            op,
            own.start,
            own.end,
            own.size,
            own.before,
            own.cost,
        )
        _time(shop, terms, nodes, op, machine.last if machine.changed_in == move else own.before, prices)
        change, machine.last, machine.changed_in = change + own.cost - old.cost, op, 0
        if own.end != old.end:
            later, own.moved_in = shop.ops[op].next, move
            while later != NONE:
                later, pending = shop.ops[later].sibling, pending + 1
        if place <= high or own.end != old.end or own.start != old.start or own.size != old.size:
            machine.changed_in, pending = move, pending + 1
        if not pending or (change > limit and place > high):
            break
    return change, count


@inline
def _carry(shop: Shop, sequence: Sequence, low: int, high: int, is_earlier: bool) -> int:
    """Take the marked operations to one end of a range, with the steps of their lots that they would pass."""
    nodes, order, move, pending = sequence.nodes, sequence.order, sequence.state[0].move, 0
    step, target, carried = -1 if is_earlier else 1, high if is_earlier else low, sequence.saved
    for place in range(target, (low if is_earlier else high) + step, step):
        own = nodes[order[place]]
        if own.previous != NONE and not is_earlier and nodes[own.previous].carried_in == move:
            own.carried_in = move
        if own.carried_in == move:
            carried[pending].op, pending = order[place], pending + 1
            if is_earlier and own.previous != NONE:
                nodes[own.previous].carried_in = move
        else:
            order[target], target = order[place], target + step
    for index in range(pending):
        order[target + step * index] = carried[index].op
    return pending


@inline
def _partner(shop: Shop, terms: Terms, sequence: Sequence, op: int, dice: int, rng: Rng) -> int:
    """An operation not far away whose machine can run this one, and that mostly has its recipe; or itself."""
    nodes, order, reach = sequence.nodes, sequence.order, 1 + (len(sequence.order) >> (dice & 7) >> 1)
    step, stage = 1 - (dice >> 2 & 2), shop.ops[op].stage
    place = min(max(0, nodes[op].place + step * below(rng, reach)), len(order) - 1)
    for _ in range(reach + 32):
        other = nodes[order[place]]
        if (other.recipe == nodes[op].recipe or (dice >> 4) & 1) and shop.machines[other.machine].stage == stage:  # noqa: SIM102
            if order[place] != op and may_run(shop, terms, other.machine, op):
                return order[place]
        place += step
        if not 0 <= place < len(order):
            break
    return op


@inline
def _first_of_batch(nodes: Table, op: int) -> int:
    while nodes[op].size > 1:
        op = nodes[op].before
    return op


@kernel
def anneal_sequence(
    shop: Shop, terms: Terms, sequence: Sequence, moves: int, temperature: float, prices: Prices, rng: Rng, halt: Ints
) -> bool:
    """Says whether it found a new best."""
    nodes, order, state, old_order, is_better = (
        sequence.nodes,
        sequence.order,
        sequence.state[0],
        sequence.old_order,
        False,
    )
    state.move, state.cost = state.move + 1, 0.0
    for place in range(len(order)):
        own = nodes[order[place]]
        _touch(sequence, own.machine, 0, state.move)
        _time(shop, terms, nodes, order[place], sequence.machines[own.machine].last, prices)
        sequence.machines[own.machine].last, own.place, state.cost = order[place], place, state.cost + own.cost
    for _ in range(moves):
        if halt[0]:
            break
        state.move, dice, op = state.move + 1, bits(rng), order[below(rng, len(order))]
        other, source, is_whole = (
            _partner(shop, terms, sequence, op, dice, rng),
            nodes[op].machine,
            (dice >> 5) & 3 == 0,
        )
        target, is_exchange = nodes[other].machine, (dice >> 7) & 3 == 0 and not is_whole
        if other == op or (dice >> 9) & 7 == 0:
            stage, is_exchange = shop.stages[shop.ops[op].stage], False
            target = stage.first_machine + below(rng, stage.stop_machine - stage.first_machine)
        if not may_run(shop, terms, target, op) or (is_exchange and not may_run(shop, terms, source, other)):
            continue
        is_behind = (dice >> 12) & 1 or is_exchange
        other = other if is_behind else _first_of_batch(nodes, other)
        low, high, member, members = (
            min(nodes[op].place, nodes[other].place),
            max(nodes[op].place, nodes[other].place),
            op,
            0,
        )
        is_earlier = nodes[other].place < nodes[op].place
        if other != op and not is_exchange:
            low, high = low + (is_earlier and is_behind), high - (not is_earlier and not is_behind)
        while True:  # the lots before it in its batch may go with it
            nodes[member].carried_in, members, low = state.move, members + 1, min(low, nodes[member].place)
            if not (is_whole and nodes[member].size > 1 and may_run(shop, terms, target, nodes[member].before)):
                break
            member = nodes[member].before
        for place in range(low, high + 1):
            old_order[place] = order[place]
        _carry(shop, sequence, low, high, is_earlier)
        if is_exchange:
            _change_places(shop, sequence, low, high, other, is_earlier)
        pending = _touch(sequence, source, low, state.move) + _touch(sequence, target, low, state.move)
        for place in range(low, high + 1):
            if nodes[order[place]].carried_in == state.move:
                pending += _touch(sequence, nodes[order[place]].machine, low, state.move)
        _assign(nodes, op, members, target, other, source if is_exchange else nodes[other].machine)
        tolerated = -temperature * math.log(uniform(rng))
        change, count = _retime(shop, terms, sequence, low, high, pending, tolerated + _HOPELESS * temperature, prices)
        if change <= tolerated:
            state.cost += change
            for place in range(low, high + 1):
                nodes[order[place]].place = place
            if state.cost < state.least - 0.5:
                state.least, is_better = state.cost, True
                for place in range(len(order)):
                    each = order[place]
                    sequence.best[0, place], sequence.best[1, each], sequence.best[2, each] = (
                        each,
                        nodes[each].machine,
                        nodes[each].size,
                    )
            continue
        for old in sequence.saved[:count]:
            own = nodes[old.op]
            own.start, own.end, own.size, own.before, own.cost = old.start, old.end, old.size, old.before, old.cost
        _assign(nodes, op, members, source, other, target if is_exchange else nodes[other].machine)
        for place in range(low, high + 1):
            order[place] = old_order[place]
    return is_better


@inline
def _change_places(shop: Shop, sequence: Sequence, low: int, high: int, other: int, is_earlier: bool) -> None:
    """The other operation of an exchange goes the opposite way, as far as the steps of its lot allow."""
    nodes, order, place, step = sequence.nodes, sequence.order, low, 1 if is_earlier else -1
    while order[place] != other:
        place += 1
    nodes[other].carried_in = sequence.state[0].move
    while (
        low <= place + step <= high
        and nodes[order[place + step]].previous != other
        and nodes[other].previous != order[place + step]
    ):
        order[place], place = order[place + step], place + step
    order[place] = other


@inline
def _assign(nodes: Table, op: int, members: int, machine: int, other: int, other_machine: int) -> None:
    nodes[other].machine = other_machine
    for _ in range(members):
        nodes[op].machine, op = machine, nodes[op].before


def sort_by_time(sequence: Sequence) -> None:
    """It gives the same plan, and puts what runs at the same time close together."""
    sequence.order[:] = sequence.order[np.argsort(sequence.nodes["start"][sequence.order], kind="stable")]
