"""The moves within one stage. Each swaps two strings of lots, of which the second may be empty.

A move is three choices: which string to take, where to put it, and what to take back from there. Every choice is a
function here, and CHANCES says how often it is made. A string grows from its `near` place by `step`: forwards, to go
behind its partner, or backwards, to go before it. One more move, `homeward`, is for a lot that has left its place in a
released plan.
"""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from packplan.engine.core.arrays import NO_HALT, NONE, Shop
from packplan.engine.core.calendar import Ints
from packplan.engine.core.jit import inline
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import Chance, below, bits
from packplan.engine.methods.search.stage_facts import BEGAN, END, FAMILY, MACHINE, POSITION, RUN, Scratch

_NEAR_FAMILIES = 32


class Take(IntEnum):
    ONE_LOT = 0
    FAMILY_RUN = 1
    FEW_LOTS = 2
    ANY_LENGTH = 3
    TAIL = 4


class Put(IntEnum):
    INSTEAD_OF_KIN = 0
    BESIDE_KIN = 1
    BESIDE_SIMILAR = 2
    AT_SAME_TIME = 3


class Back(IntEnum):
    NOTHING = 0
    ONLY_A_TAIL = 1
    ONE_LOT = 2
    FEW_LOTS = 3
    FAMILY_RUN = 4
    SAME_SPAN = 5


Chances = Sequence[Mapping[Any, int]]
CHANCES: Chances = (
    {Take.ONE_LOT: 5, Take.FAMILY_RUN: 6, Take.FEW_LOTS: 2, Take.ANY_LENGTH: 1, Take.TAIL: 2},
    {Put.INSTEAD_OF_KIN: 2, Put.BESIDE_KIN: 5, Put.BESIDE_SIMILAR: 6, Put.AT_SAME_TIME: 3},
    {Back.NOTHING: 3, Back.ONLY_A_TAIL: 2, Back.ONE_LOT: 3, Back.FEW_LOTS: 1, Back.FAMILY_RUN: 4, Back.SAME_SPAN: 3},
)
"""In sixteenths."""


class Neighbours(NamedTuple):
    """Where to look for a good partner. Shared by all lanes, and never written to."""

    families: Ints
    """[stage, side, family, rank]: the families that are cheapest before it (side 0) and after it (side 1)."""
    family_from: Ints
    """[stage, family]: where the family's lots begin in `Scratch.by_family`."""
    faces: Ints
    """[choice, face]: CHANCES as three dice with sixteen faces."""


def find_neighbours(shop: Shop, chances: Chances = CHANCES, halt: Ints = NO_HALT) -> Neighbours:
    """A halt leaves them unfinished, since no move is tried after one."""
    stages, families = len(shop.wait), shop.setup.shape[1] - 1
    near = np.zeros((stages, 2, families, _NEAR_FAMILIES), np.int64)
    family_from = np.zeros((stages, families + 1), np.int64)
    for stage in range(stages):
        counts = np.bincount(shop.family[shop.visits[stage]], minlength=families)
        family_from[stage, 1:] = np.cumsum(counts)
        used = np.flatnonzero(counts)
        if len(used) and not halt[0]:
            setup = shop.setup[stage][np.ix_(used, used)].astype(np.float64)
            setup += np.random.default_rng(0).random(setup.shape) / 2  # ties would all favour the first families
            np.fill_diagonal(setup, np.inf)
            ranks = np.arange(_NEAR_FAMILIES) * min(_NEAR_FAMILIES, max(1, len(used) - 1)) // _NEAR_FAMILIES
            for side, costs in enumerate((setup.T, setup)):
                near[stage, side, used] = used[np.argsort(costs, axis=1)[:, ranks]]
    faces = [np.repeat(list(choice), list(choice.values())) for choice in chances]
    return Neighbours(near, family_from, np.array(faces, np.int64).reshape(3, 16))


@inline
def _run_edge(queues: Queues, facts: Ints, place: int, step: int, limit: int) -> int:
    """The last place, going by `step` and not past `limit`, that has the family of this one."""
    family = facts[queues.lots[place], FAMILY]
    while place != limit and facts[queues.lots[place + step], FAMILY] == family:
        place += step
    return place


@inline
def _place_at_time(queues: Queues, facts: Ints, machine: int, clock: int) -> int:
    """The first place on the machine whose lot ends after `clock`."""
    low, count = queues.first[machine], queues.size[machine]
    while count > 0:
        half = count >> 1
        if facts[queues.lots[low + half], END] <= clock:
            low += half + 1
            count -= half + 1
        else:
            count = half
    return low


@inline
def _partner(near: Neighbours, scratch: Scratch, stage: int, rank: int, side: int, same: bool, dice: int) -> int:
    """A lot of the same or a similar family that runs at about the same time."""
    facts, order = scratch.facts, scratch.by_family
    lot = order[stage, rank]
    family = facts[lot, FAMILY]
    if not same or near.family_from[stage, family + 1] - near.family_from[stage, family] == 1:
        family = near.families[stage, side, family, ((dice & 255) * ((dice >> 8) & 255) * _NEAR_FAMILIES) >> 16]
        rank, count = (
            near.family_from[stage, family],
            near.family_from[stage, family + 1] - near.family_from[stage, family],
        )
        while count > 1:
            half = count >> 1
            if facts[order[stage, rank + half], BEGAN] <= facts[lot, BEGAN]:
                rank += half
            count -= half
    low, count = near.family_from[stage, family], near.family_from[stage, family + 1] - near.family_from[stage, family]
    width = min(count, 2 + (count >> 3) + (2 << ((dice >> 16) & 3)))
    begin = min(max(rank - (width - 1 >> 1), low), low + count - width)
    return order[stage, begin + ((((dice >> 18) & 4095) * width) >> 12)]


@inline
def _take_family_run(queues: Queues, facts: Ints, near: int, step: int, limit: int, has_kin: bool, dice: int) -> int:
    far = _run_edge(queues, facts, near, step, limit)
    if not has_kin:  # a family of one lot has no runs; its likes are strings that cheap setups hold together
        far += step * min(abs(limit - near), 1 + ((dice & 15) * ((dice >> 4) & 15) >> 4))
    return far


@inline
def _take_few_lots(queues: Queues, facts: Ints, near: int, step: int, limit: int, dice: int) -> int:
    far = near + step * min(abs(limit - near), 1 + (dice & 3))
    return _run_edge(queues, facts, far, step, limit) if (dice >> 2) & 1 else far


@inline
def _take_any_length(near: int, step: int, limit: int, dice: int) -> int:
    return near + step * (((dice & 4095) * (abs(limit - near) + 1)) >> 12)


@inline
def _put_at_same_time(
    shop: Shop, queues: Queues, facts: Ints, stage: int, lot: int, dice: int, chance: Chance
) -> tuple[int, int]:
    """A machine, and a gap in its queue near the time at which the lot ends now."""
    machine = shop.stage_from[stage] + below(chance, shop.stage_from[stage + 1] - shop.stage_from[stage])
    reach = 1 << (dice & 3) + (2 if machine == facts[lot, MACHINE] else 0)
    gap = _place_at_time(queues, facts, machine, facts[lot, END] - 1) + below(chance, 2 * reach + 1) - reach
    return machine, min(max(gap, queues.first[machine]), queues.first[machine] + queues.size[machine])


@inline
def _put_by_partner(queues: Queues, facts: Ints, partner: int, put: int, side: int, dice: int) -> tuple[int, int]:
    machine = facts[partner, MACHINE]
    place = queues.first[machine] + facts[partner, POSITION]
    if put == Put.BESIDE_SIMILAR and dice & 3:  # mostly it spares the partner's run
        limit = queues.first[machine] + (0 if side else queues.size[machine] - 1)
        place = _run_edge(queues, facts, place, 1 - 2 * side, limit)
    return machine, place + (side if put == Put.INSTEAD_OF_KIN else 1 - side)


@inline
def _back_same_span(queues: Queues, facts: Ints, machine: int, gap: int, far_lot: int, side: int, dice: int) -> int:
    match = _place_at_time(queues, facts, machine, facts[far_lot, END] - side * facts[far_lot, RUN])
    return max(1, (1 - 2 * side) * (match - gap) + dice)


@inline
def _back_family_run(queues: Queues, facts: Ints, near: int, step: int, room: int) -> int:
    return abs(_run_edge(queues, facts, near, step, near + step * (room - 1)) - near) + 1


@inline
def propose(
    shop: Shop, queues: Queues, near: Neighbours, scratch: Scratch, stage: int, rank: int, chance: Chance
) -> tuple[int, int, int, int, int, int]:
    """Two strings to swap, each as machine, first place and stop place. They may overlap.

    The first is at the lot of this rank in `Scratch.by_family`.
    """
    facts, lots = scratch.facts, queues.lots
    dice = bits(chance)
    take, put, back = near.faces[0, (dice >> 1) & 15], near.faces[1, (dice >> 5) & 15], near.faces[2, (dice >> 9) & 15]
    lot, side = scratch.by_family[stage, rank], dice & 1
    a, step = facts[lot, MACHINE], 1 - 2 * side
    a_low, a_high = queues.first[a], queues.first[a] + queues.size[a] - 1
    a_near, a_limit = a_low + facts[lot, POSITION], a_low if side else a_high
    if take != Take.ONE_LOT and (dice >> 13) & 3:
        a_near = _run_edge(queues, facts, a_near, -step, a_high if side else a_low)

    a_far = a_near
    if take == Take.FAMILY_RUN:
        has_kin = near.family_from[stage, facts[lot, FAMILY] + 1] - near.family_from[stage, facts[lot, FAMILY]] > 1
        a_far = _take_family_run(queues, facts, a_near, step, a_limit, has_kin, dice >> 16)
    elif take == Take.FEW_LOTS:
        a_far = _take_few_lots(queues, facts, a_near, step, a_limit, dice >> 16)
    elif take == Take.ANY_LENGTH:
        a_far = _take_any_length(a_near, step, a_limit, dice >> 16)
    elif take == Take.TAIL:
        a_far = a_limit

    if put == Put.AT_SAME_TIME:
        b, gap = _put_at_same_time(shop, queues, facts, stage, lots[a_near], dice >> 28, chance)
    else:
        partner = _partner(near, scratch, stage, rank, side, put != Put.BESIDE_SIMILAR, bits(chance))
        b, gap = _put_by_partner(queues, facts, partner, put, side, dice >> 28)

    room, taken = gap - queues.first[b] if side else queues.first[b] + queues.size[b] - gap, 0
    if room:
        if take == Take.TAIL and a != b and back != Back.NOTHING:
            taken = room
        elif back == Back.SAME_SPAN:
            taken = min(room, _back_same_span(queues, facts, b, gap, lots[a_far], side, (dice >> 30) & 1))
        elif back == Back.FAMILY_RUN:
            taken = _back_family_run(queues, facts, gap - side, step, room)
        elif back == Back.FEW_LOTS:
            taken = min(room, 2 + ((dice >> 30) & 1))
        elif back == Back.ONE_LOT or put == Put.INSTEAD_OF_KIN:
            taken = 1
    return a, min(a_near, a_far), max(a_near, a_far) + 1, b, gap - side * taken, gap + (1 - side) * taken


@inline
def _released_string(shop: Shop, queues: Queues, stage: int, machine: int, begin: int) -> int:
    """The stop of the string from this place on whose lots still follow each other as they were released."""
    stop, end = begin + 1, queues.first[machine] + queues.size[machine]
    while stop < end and shop.home.before[stage, queues.lots[stop]] == queues.lots[stop - 1]:
        stop += 1
    return min(stop, end)


@inline
def homeward(
    shop: Shop, queues: Queues, facts: Ints, stage: int, lot: int, dice: int
) -> tuple[int, int, int, int, int, int]:
    """As `propose`: the lot, or the string that it heads, goes back, perhaps in exchange for what took its place."""
    a, b, before = facts[lot, MACHINE], shop.home.machine[stage, lot], shop.home.before[stage, lot]
    begin, gap = queues.first[a] + facts[lot, POSITION], queues.first[b]
    while before != NONE and facts[before, MACHINE] != b:
        before = shop.home.before[stage, before]
    if before != NONE:
        gap += facts[before, POSITION] + 1
    stop = _released_string(shop, queues, stage, a, begin) if dice & 3 else begin + 1
    return a, begin, stop, b, gap, _released_string(shop, queues, stage, b, gap) if dice & 4 else gap
