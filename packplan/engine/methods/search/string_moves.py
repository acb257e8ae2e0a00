"""The moves within one stage. Each swaps two strings of operations, of which the second may be empty.

A move is three choices: which string to take, where to put it, and what to take back from there. Every choice is a
function here, and CHANCES says how often it is made. A string grows from its `near` place by `step`: forwards, to go
behind its partner, or backwards, to go before it. One more move, `to_baseline`, is for an operation that has left its
place in the baseline.
"""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from packplan.engine.control import NO_HALT
from packplan.engine.core.jit import inline
from packplan.engine.core.rng import Rng, below, bits
from packplan.engine.core.shop import Shop
from packplan.engine.methods.search.stage_state import StageState
from packplan.engine.methods.search.swaps import Swap, in_order
from packplan.engine.model.arrays import NONE, Ints

_SIMILAR = 32


class Take(IntEnum):
    ONE_LOT = 0
    FAMILY_RUN = 1
    FEW_LOTS = 2
    ANY_LENGTH = 3
    TAIL = 4


class Put(IntEnum):
    BESIDE_KIN = 0
    BESIDE_SIMILAR = 1
    AT_SAME_TIME = 2


class Back(IntEnum):
    NOTHING = 0
    ONLY_A_TAIL = 1
    ONE_LOT = 2
    FEW_LOTS = 3
    FAMILY_RUN = 4
    SAME_SPAN = 5


Chances = Sequence[Mapping[Any, int]]
CHANCES: Chances = (
    {Take.ONE_LOT: 4, Take.FAMILY_RUN: 6, Take.FEW_LOTS: 2, Take.ANY_LENGTH: 1, Take.TAIL: 3},
    {Put.BESIDE_KIN: 7, Put.BESIDE_SIMILAR: 6, Put.AT_SAME_TIME: 3},
    {Back.NOTHING: 3, Back.ONLY_A_TAIL: 2, Back.ONE_LOT: 3, Back.FEW_LOTS: 1, Back.FAMILY_RUN: 4, Back.SAME_SPAN: 3},
)
"""In sixteenths."""


class Neighbours(NamedTuple):
    """Where to look for a good partner. Each stage has a row for each of its recipes, and one more."""

    similar: Ints
    """[row, side, rank]: the recipes that are cheapest before it (side 0) and after it (side 1)."""
    ranks_from: Ints
    """[row]: where the recipe's operations begin in `StageState.ranked`."""
    set_up: Ints
    """[row, rank]: machines that begin set up for the recipe, or NONE."""
    rows_from: Ints
    """By stage."""
    faces: Ints
    """[choice, face]: CHANCES as three dice with sixteen faces."""


def find_neighbours(shop: Shop, chances: Chances = CHANCES, halt: Ints = NO_HALT) -> Neighbours:
    """A halt leaves them unfinished, since no move is tried after one."""
    matrices = [shop.setup_matrix(stage) for stage in range(len(shop.stages))]
    rows_from = np.cumsum([0, *map(len, matrices)])
    similar, ranks_from = np.zeros((rows_from[-1], 2, _SIMILAR), np.int64), np.zeros(rows_from[-1], np.int64)
    for stage, matrix in enumerate(matrices):
        counts = np.bincount(shop.ops["recipe"][shop.ops_at(stage)], minlength=len(matrix) - 1)
        ranks_from[rows_from[stage] + 1 : rows_from[stage + 1]], used = np.cumsum(counts), np.flatnonzero(counts)
        if len(used) and not halt[0]:
            setup = matrix[np.ix_(used, used)].astype(np.float64)
            setup += np.random.default_rng(0).random(setup.shape) / 2  # ties would all favour the first recipes
            np.fill_diagonal(setup, np.inf)
            ranks = np.arange(_SIMILAR) * min(_SIMILAR, max(1, len(used) - 1)) // _SIMILAR
            for side, costs in enumerate((setup.T, setup)):
                similar[rows_from[stage] + used, side] = used[np.argsort(costs, axis=1)[:, ranks]]
    faces = [np.repeat(list(choice), list(choice.values())) for choice in chances]
    return Neighbours(
        similar, ranks_from, _set_up_machines(shop, rows_from), rows_from, np.array(faces, np.int64).reshape(3, 16)
    )


def _set_up_machines(shop: Shop, rows_from: Ints) -> Ints:
    """Each row is filled by repeating them."""
    by_row: dict[int, list[int]] = {}
    for machine, (row, idle, stage) in enumerate(shop.machines[["setup_row", "idle", "stage"]].tolist()):
        if len(free := np.flatnonzero(shop.setups[row : row + idle] == 0)) == 1:
            by_row.setdefault(rows_from[stage] + free[0], []).append(machine - shop.stages["first_machine"][stage])
    set_up = np.full((rows_from[-1], max(map(len, by_row.values()), default=1)), NONE, np.int64)
    for row, machines in by_row.items():
        set_up[row] = np.resize(machines, set_up.shape[1])
    return set_up


@inline
def neighbours_at(near: Neighbours, stage: int) -> Neighbours:
    """With the rows of one stage."""
    row = near.rows_from[stage]
    return Neighbours(near.similar[row:], near.ranks_from[row:], near.set_up[row:], near.rows_from, near.faces)


@inline
def _run_edge(state: StageState, place: int, step: int, limit: int) -> int:
    """The last place, going by `step` and not past `limit`, that has the recipe of this one."""
    recipe = state.facts[state.places[place]].recipe
    while place != limit and state.facts[state.places[place + step]].recipe == recipe:
        place += step
    return place


@inline
def place_at_time(state: StageState, machine: int, clock: int) -> int:
    """The first place on the machine whose operation ends after `clock`."""
    low, count = state.queues[machine].first, state.queues[machine].stop - state.queues[machine].first
    while count > 0:
        half = count >> 1
        if state.facts[state.places[low + half]].end <= clock:
            low += half + 1
            count -= half + 1
        else:
            count = half
    return low


@inline
def partner_of(state: StageState, near: Neighbours, rank: int, side: int, same: bool, dice: int) -> int:
    """An operation of the same or a similar recipe that runs at about the same time."""
    facts, ranked, ranks_from = state.facts, state.ranked, near.ranks_from
    recipe, began = facts[ranked[rank]].recipe, facts[ranked[rank]].began
    if not same or ranks_from[recipe + 1] - ranks_from[recipe] == 1:
        recipe = near.similar[recipe, side, ((dice & 255) * ((dice >> 8) & 255) * _SIMILAR) >> 16]
        rank, count = ranks_from[recipe], ranks_from[recipe + 1] - ranks_from[recipe]
        while count > 1:
            half = count >> 1
            rank += half * (facts[ranked[rank + half]].began <= began)
            count -= half
    low, count = ranks_from[recipe], ranks_from[recipe + 1] - ranks_from[recipe]
    width = min(count, 2 + (count >> 3) + (2 << ((dice >> 16) & 3)))
    begin = min(max(rank - (width - 1 >> 1), low), low + count - width)
    return ranked[begin + ((((dice >> 18) & 4095) * width) >> 12)]


@inline
def _take(state: StageState, near: Neighbours, take: int, place: int, step: int, limit: int, dice: int) -> int:
    """The far end of a string that begins at this place."""
    if take == Take.FAMILY_RUN:
        recipe = state.facts[state.places[place]].recipe
        if near.ranks_from[recipe + 1] - near.ranks_from[recipe] > 1:
            return _run_edge(state, place, step, limit)
        # A family of one lot has no runs; its likes are strings that cheap setups hold together.
        return place + step * min(abs(limit - place), 1 + ((dice & 15) * ((dice >> 4) & 15) >> 4))
    if take == Take.FEW_LOTS:
        far = place + step * min(abs(limit - place), 1 + (dice & 3))
        return _run_edge(state, far, step, limit) if (dice >> 2) & 1 else far
    if take == Take.ANY_LENGTH:
        return place + step * (((dice & 4095) * (abs(limit - place) + 1)) >> 12)
    return limit if take == Take.TAIL else place


@inline
def _put_at_same_time(state: StageState, near: Neighbours, op: int, dice: int, rng: Rng) -> tuple[int, int]:
    """A machine, and a gap in its queue near the time at which the operation ends now."""
    machine = near.set_up[state.facts[op].recipe, below(rng, near.set_up.shape[1])]
    if machine != NONE and below(rng, len(state.ranked) + len(state.queues)) < len(
        state.queues
    ):  # it pays where queues are short
        return machine, state.queues[machine].movable
    machine = below(rng, len(state.queues))
    reach = 1 << (dice & 3) + (2 if machine == state.facts[op].machine else 0)
    gap = place_at_time(state, machine, state.facts[op].end - 1) + below(rng, 2 * reach + 1) - reach
    return machine, min(max(gap, state.queues[machine].movable), state.queues[machine].stop)


@inline
def _put_by_partner(state: StageState, partner: int, put: int, side: int, dice: int) -> tuple[int, int]:
    machine, place = state.facts[partner].machine, state.facts[partner].place
    if put == Put.BESIDE_SIMILAR and dice & 3:  # mostly it spares the partner's run
        limit = state.queues[machine].first if side else state.queues[machine].stop - 1
        place = _run_edge(state, place, 1 - 2 * side, limit)
    return machine, max(state.queues[machine].movable, place + 1 - side)


@inline
def propose(state: StageState, near: Neighbours, rank: int, kind: int, rng: Rng) -> Swap:
    """Its first string is at the operation of this rank, which is not frozen. The two may overlap.

    The random bits of `kind` make the three choices.
    """
    dice, own = (bits(rng) & ~0xFFFF) | (kind & 0xFFFF), state.facts[state.ranked[rank]]
    take, put, back = near.faces[0, (dice >> 1) & 15], near.faces[1, (dice >> 5) & 15], near.faces[2, (dice >> 9) & 15]
    a, a_near, side, step = own.machine, own.place, dice & 1, 1 - 2 * (dice & 1)
    low, high = state.queues[a].movable, state.queues[a].stop - 1
    if take != Take.ONE_LOT and (dice >> 13) & 3:
        a_near = _run_edge(state, a_near, -step, high if side else low)
    a_far = _take(state, near, take, a_near, step, low if side else high, dice >> 16)

    if put == Put.AT_SAME_TIME:
        b, gap = _put_at_same_time(state, near, state.places[a_near], dice >> 28, rng)
    else:
        partner = partner_of(state, near, rank, side, put != Put.BESIDE_SIMILAR, bits(rng))
        b, gap = _put_by_partner(state, partner, put, side, dice >> 28)

    room, taken = gap - state.queues[b].movable if side else state.queues[b].stop - gap, 0
    if room:
        if take == Take.TAIL and a != b and back != Back.NOTHING:
            taken = room
        elif back == Back.SAME_SPAN:
            far = state.facts[state.places[a_far]]
            match = place_at_time(state, b, far.end - side * far.run)
            taken = min(room, max(1, step * (match - gap) + ((dice >> 30) & 1)))
        elif back == Back.FAMILY_RUN:
            taken = abs(_run_edge(state, gap - side, step, gap - side + step * (room - 1)) - gap + side) + 1
        elif back == Back.FEW_LOTS:
            taken = min(room, 2 + ((dice >> 30) & 1))
        elif back == Back.ONE_LOT:
            taken = 1
    return in_order(a, min(a_near, a_far), max(a_near, a_far) + 1, b, gap - side * taken, gap + (1 - side) * taken)


@inline
def _unbroken_string(state: StageState, machine: int, begin: int) -> int:
    """The stop of the string from this place on whose operations still follow each other as in the baseline."""
    stop, end = begin + 1, state.queues[machine].stop
    while stop < end and state.facts[state.places[stop]].base_before == state.places[stop - 1]:
        stop += 1
    return min(stop, end)


@inline
def to_baseline(state: StageState, op: int, dice: int) -> Swap:
    """The operation, or the string that it heads, goes back, perhaps in exchange for what took its place."""
    facts = state.facts
    a, begin, b, before = facts[op].machine, facts[op].place, facts[op].base_machine, facts[op].base_before
    while before != NONE and facts[before].machine != b:
        before = facts[before].base_before
    gap = max(state.queues[b].movable, 0 if before == NONE else facts[before].place + 1)
    stop = _unbroken_string(state, a, begin) if dice & 3 else begin + 1
    return in_order(a, begin, stop, b, gap, _unbroken_string(state, b, gap) if dice & 4 else gap)
