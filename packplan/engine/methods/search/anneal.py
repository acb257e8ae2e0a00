"""Simulated annealing of one stage at a time.

With the other stages' queues fixed, each lot has an exact window at this stage: from its arrival to the latest
end that its later stages allow. The stage is then a routing problem with soft time windows. The one move swaps two
strings of lots, of which one may be empty. That covers moving a lot, moving or merging a whole run of a family, and
exchanging the tails of two machines. Most moves fail on their setup alone, in constant time.
"""

import math
from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop
from packplan.engine.core.calendar import Ints, end_time, to_clock
from packplan.engine.core.insertion import Prices
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import Chance, below, bits, uniform
from packplan.engine.core.timing import PIN_STAKE, Slack, Times, end_by_clock, release

# A row of facts for each lot. OPENS, CLOSES, END and LATEST are on its machine's clock; LOAD is the machine's load
# up to it, and DEBT the priced lateness of it and all behind it.
_FAMILY, _RUN, _OPENS, _CLOSES, _STAKE, _END, _LATEST, _DEBT, _LOAD, _MACHINE, _POSITION, _RELEASE, _LEAVE_BY = range(
    13
)
_LIMIT, _BEGAN = 13, 14
_NEAR_FAMILIES = 32


class Neighbours(NamedTuple):
    """Where to look for a good partner. Shared by all lanes, and never written to."""

    families: Ints
    """[stage, side, family, rank]: the families that are cheapest before it (side 0) and after it (side 1)."""
    family_from: Ints
    """[stage, family]: where the family's lots begin in `Scratch.by_family`."""


class Scratch(NamedTuple):
    facts: Ints
    by_family: Ints
    """[stage]: its lots by family, and within a family by time."""
    load: Ints
    spare: Ints


def find_neighbours(shop: Shop) -> Neighbours:
    stages, families = len(shop.wait), shop.setup.shape[1] - 1
    near = np.zeros((stages, 2, families, _NEAR_FAMILIES), np.int64)
    family_from = np.zeros((stages, families + 1), np.int64)
    for stage in range(stages):
        counts = np.bincount(shop.family[shop.run[stage] != NONE], minlength=families)
        family_from[stage, 1:] = np.cumsum(counts)
        used = np.flatnonzero(counts)
        if len(used):
            setup = shop.setup[stage][np.ix_(used, used)].astype(np.float64)
            setup += np.random.default_rng(0).random(setup.shape) / 2  # ties would all favour the first families
            np.fill_diagonal(setup, np.inf)
            ranks = np.arange(_NEAR_FAMILIES) * min(_NEAR_FAMILIES, max(1, len(used) - 1)) // _NEAR_FAMILIES
            for side, costs in enumerate((setup.T, setup)):
                near[stage, side, used] = used[np.argsort(costs, axis=1)[:, ranks]]
    return Neighbours(near, family_from)


def blank_scratch(shop: Shop) -> Scratch:
    lots = len(shop.family)
    by_family = np.argsort(np.where(shop.run == NONE, NEVER, shop.family), axis=1, kind="stable")
    return Scratch(np.zeros((lots, 16), np.int64), by_family, np.zeros_like(shop.free), np.zeros(2 * lots, np.int64))


@inline
def _link(shop: Shop, stage: int, machine: int, before: int, after: int) -> int:
    """The setup between two families; NONE before is the machine's start."""
    return shop.first_setup[machine, after] if before == NONE else shop.setup[stage, before, after]


@inline
def _debt(shop: Shop, facts: Ints, calendar: int, lot: int, end: int, closes: int) -> int:
    if end <= closes:
        return 0
    time = end_time(shop.calendars, calendar, end)
    over = max(end - closes, time - facts[lot, _LEAVE_BY])
    return facts[lot, _STAKE] * over + PIN_STAKE * max(0, time - facts[lot, _LIMIT])


@inline
def _rebuild(shop: Shop, queues: Queues, scratch: Scratch, stage: int, machine: int, changed: int) -> None:
    """Bring a machine's facts up to date after its queue changed from a position on."""
    facts, lots, calendar = scratch.facts, queues.lots, shop.calendar[machine]
    first, size, idle = queues.first[machine], queues.size[machine], shop.setup.shape[1] - 1
    clock, family, load = shop.free[machine], NONE, 0
    if changed:
        lot = lots[first + changed - 1]
        clock, family, load = facts[lot, _END], facts[lot, _FAMILY], facts[lot, _LOAD]
    for position in range(changed, size):
        lot = lots[first + position]
        if facts[lot, _MACHINE] != machine:
            facts[lot, _MACHINE] = machine
            facts[lot, _OPENS] = to_clock(shop.calendars, calendar, facts[lot, _RELEASE])
            facts[lot, _CLOSES] = end_by_clock(shop, stage, machine, lot, facts[lot, _LEAVE_BY])
        setup = _link(shop, stage, machine, family, facts[lot, _FAMILY])
        clock = max(clock + setup, facts[lot, _OPENS]) + facts[lot, _RUN]
        load += setup + facts[lot, _RUN]
        facts[lot, _END], facts[lot, _LOAD], facts[lot, _POSITION] = clock, load, position
        family = facts[lot, _FAMILY]
    scratch.load[machine] = load + _link(shop, stage, machine, family, idle)
    latest, debt, family = 2 * NEVER, 0, idle
    for position in range(size - 1, -1, -1):
        lot = lots[first + position]
        latest = min(latest - shop.setup[stage, facts[lot, _FAMILY], family], facts[lot, _CLOSES]) - facts[lot, _RUN]
        debt += _debt(shop, facts, calendar, lot, facts[lot, _END], facts[lot, _CLOSES])
        if position < changed and latest == facts[lot, _LATEST] and debt == facts[lot, _DEBT]:
            break
        facts[lot, _LATEST], facts[lot, _DEBT] = latest, debt
        family = facts[lot, _FAMILY]


@inline
def _walk(
    shop: Shop, queues: Queues, facts: Ints, stage: int, machine: int, begin: int, stop: int,
    state: tuple[int, int, int], budget: float,
) -> tuple[int, int, int]:  # fmt: skip
    """Run the lots at some places of `queues.lots` on a machine. The state is clock, family and debt."""
    clock, family, debt = state
    calendar = shop.calendar[machine]
    for place in range(begin, stop):
        if debt > budget:
            break
        lot = queues.lots[place]
        opens, closes = facts[lot, _OPENS], facts[lot, _CLOSES]
        if shop.calendar[facts[lot, _MACHINE]] != calendar:
            opens = to_clock(shop.calendars, calendar, facts[lot, _RELEASE])
            closes = end_by_clock(shop, stage, machine, lot, facts[lot, _LEAVE_BY])
        clock = max(clock + _link(shop, stage, machine, family, facts[lot, _FAMILY]), opens) + facts[lot, _RUN]
        debt += _debt(shop, facts, calendar, lot, clock, closes)
        family = facts[lot, _FAMILY]
    return clock, family, debt


@inline
def _walk_tail(
    shop: Shop, queues: Queues, facts: Ints, stage: int, machine: int, begin: int,
    state: tuple[int, int, int], budget: float,
) -> int:  # fmt: skip
    """The debt after running the rest of a machine's own queue; it stops as soon as the outcome is known."""
    clock, family, debt = state
    calendar = shop.calendar[machine]
    for place in range(begin, queues.first[machine] + queues.size[machine]):
        lot = queues.lots[place]
        clock = max(clock + _link(shop, stage, machine, family, facts[lot, _FAMILY]), facts[lot, _OPENS])
        if facts[lot, _DEBT] == 0 and clock <= facts[lot, _LATEST]:
            return debt
        clock += facts[lot, _RUN]
        if clock == facts[lot, _END]:
            return debt + facts[lot, _DEBT]
        if clock > facts[lot, _END]:
            least = debt + max(facts[lot, _DEBT], clock - facts[lot, _RUN] - facts[lot, _LATEST])
            if least > budget:
                return least
        debt += _debt(shop, facts, calendar, lot, clock, facts[lot, _CLOSES])
        family = facts[lot, _FAMILY]
    return debt


@inline
def _family_before(queues: Queues, facts: Ints, machine: int, place: int) -> int:
    return NONE if place == queues.first[machine] else facts[queues.lots[place - 1], _FAMILY]


@inline
def _family_at(queues: Queues, facts: Ints, machine: int, place: int, idle: int) -> int:
    return idle if place == queues.first[machine] + queues.size[machine] else facts[queues.lots[place], _FAMILY]


@inline
def _state_before(shop: Shop, queues: Queues, facts: Ints, machine: int, place: int, debt: int) -> tuple[int, int, int]:
    if place == queues.first[machine]:
        return shop.free[machine], NONE, debt
    return facts[queues.lots[place - 1], _END], facts[queues.lots[place - 1], _FAMILY], debt


@inline
def _debt_from(queues: Queues, facts: Ints, machine: int, place: int) -> int:
    return 0 if place == queues.first[machine] + queues.size[machine] else facts[queues.lots[place], _DEBT]


@inline
def _joints(
    shop: Shop, queues: Queues, facts: Ints, stage: int, machine: int, before: int, begin: int, stop: int, after: int
) -> int:
    """The setups at the two ends of a string of places, were it between these families."""
    if begin == stop:
        return _link(shop, stage, machine, before, after)
    head, tail = facts[queues.lots[begin], _FAMILY], facts[queues.lots[stop - 1], _FAMILY]
    return _link(shop, stage, machine, before, head) + shop.setup[stage, tail, after]


@inline
def _inner_load(queues: Queues, facts: Ints, begin: int, stop: int) -> int:
    if begin == stop:
        return 0
    head = queues.lots[begin]
    return facts[queues.lots[stop - 1], _LOAD] - facts[head, _LOAD] + facts[head, _RUN]


@inline
def _may_move(shop: Shop, queues: Queues, facts: Ints, stage: int, begin: int, stop: int, machine: int) -> bool:
    for place in range(begin, stop):
        lot = queues.lots[place]
        if not shop.qualified[machine, facts[lot, _FAMILY]] or shop.only_on[stage, lot] != NONE:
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
def _run_edge(queues: Queues, facts: Ints, place: int, step: int, limit: int) -> int:
    """The last place, going by `step` and not past `limit`, that has the family of this one."""
    family = facts[queues.lots[place], _FAMILY]
    while place != limit and facts[queues.lots[place + step], _FAMILY] == family:
        place += step
    return place


@inline
def _place_at_time(queues: Queues, facts: Ints, machine: int, clock: int) -> int:
    """The first place on the machine whose lot ends after `clock`."""
    low, count = queues.first[machine], queues.size[machine]
    while count > 0:
        half = count >> 1
        if facts[queues.lots[low + half], _END] <= clock:
            low += half + 1
            count -= half + 1
        else:
            count = half
    return low


@kernel
def _prepare(
    shop: Shop, queues: Queues, times: Times, slack: Slack, limit: Ints, scratch: Scratch, stage: int, count: int
) -> None:
    facts, order = scratch.facts, scratch.by_family
    for rank in range(count):
        lot = order[stage, rank]
        facts[lot, _FAMILY], facts[lot, _RUN], facts[lot, _MACHINE] = shop.family[lot], shop.run[stage, lot], NONE
        facts[lot, _RELEASE], facts[lot, _LEAVE_BY] = release(shop, times, stage, lot), slack.leave_by[stage, lot]
        facts[lot, _LIMIT] = limit[stage, lot]
        facts[lot, _STAKE] = PIN_STAKE if shop.only_on[stage, lot] != NONE else slack.leave_stake[stage, lot]
    for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
        _rebuild(shop, queues, scratch, stage, machine, 0)
    for rank in range(count):  # an insertion sort, since the order changes little between visits
        lot, place = order[stage, rank], rank
        facts[lot, _BEGAN] = facts[lot, _END] - facts[lot, _RUN]
        while place and facts[order[stage, place - 1], _FAMILY] == facts[lot, _FAMILY]:
            if facts[order[stage, place - 1], _BEGAN] <= facts[lot, _BEGAN]:
                break
            order[stage, place] = order[stage, place - 1]
            place -= 1
        order[stage, place] = lot


@inline
def _partner(near: Neighbours, scratch: Scratch, stage: int, rank: int, side: int, same: bool, dice: int) -> int:
    """A lot of the same or a similar family that runs at about the same time."""
    facts, order = scratch.facts, scratch.by_family
    lot = order[stage, rank]
    family = facts[lot, _FAMILY]
    if not same or near.family_from[stage, family + 1] - near.family_from[stage, family] == 1:
        family = near.families[stage, side, family, ((dice & 255) * ((dice >> 8) & 255) * _NEAR_FAMILIES) >> 16]
        rank, count = (
            near.family_from[stage, family],
            near.family_from[stage, family + 1] - near.family_from[stage, family],
        )
        while count > 1:
            half = count >> 1
            if facts[order[stage, rank + half], _BEGAN] <= facts[lot, _BEGAN]:
                rank += half
            count -= half
    low, count = near.family_from[stage, family], near.family_from[stage, family + 1] - near.family_from[stage, family]
    width = min(count, 2 + (count >> 3) + (2 << ((dice >> 16) & 3)))
    begin = min(max(rank - (width - 1 >> 1), low), low + count - width)
    return order[stage, begin + ((((dice >> 18) & 4095) * width) >> 12)]


@inline
def _propose(
    shop: Shop, queues: Queues, near: Neighbours, scratch: Scratch, stage: int, count: int, chance: Chance
) -> tuple[int, int, int, int, int, int]:
    """Two strings to swap, each as machine, first place and stop place. They may overlap."""
    facts, lots = scratch.facts, queues.lots
    rank, dice = below(chance, count), bits(chance)
    lot = scratch.by_family[stage, rank]
    side = dice & 1  # 0: the string goes behind its partner and grows forwards; 1: the mirror image
    step = 1 - 2 * side
    a = facts[lot, _MACHINE]
    a_low, a_high = queues.first[a], queues.first[a] + queues.size[a] - 1
    a_near, a_limit = a_low + facts[lot, _POSITION], a_low if side else a_high
    shape, aim, answer = (dice >> 1) & 15, (dice >> 5) & 15, (dice >> 9) & 15
    if shape >= 5 and (dice >> 13) & 3:
        a_near = _run_edge(queues, facts, a_near, -step, a_high if side else a_low)
    a_far = a_near
    if shape >= 14:
        a_far = a_limit
    elif shape == 13:
        a_far += step * ((((dice >> 16) & 4095) * (abs(a_limit - a_near) + 1)) >> 12)
    elif shape >= 11:
        a_far += step * min(abs(a_limit - a_near), 1 + ((dice >> 16) & 3))
        if (dice >> 18) & 1:
            a_far = _run_edge(queues, facts, a_far, step, a_limit)
    elif shape >= 5:
        a_far = _run_edge(queues, facts, a_near, step, a_limit)
        family = facts[lot, _FAMILY]
        if near.family_from[stage, family + 1] - near.family_from[stage, family] == 1:
            # A family of one lot has no runs; its likes are strings that cheap setups hold together.
            a_far += step * min(abs(a_limit - a_near), 1 + (((dice >> 16) & 15) * ((dice >> 20) & 15) >> 4))
    if aim >= 13:
        b = shop.stage_from[stage] + below(chance, shop.stage_from[stage + 1] - shop.stage_from[stage])
        reach = 1 << ((dice >> 28) & 3) + (2 if a == b else 0)
        gap = _place_at_time(queues, facts, b, facts[lots[a_near], _END] - 1) + below(chance, 2 * reach + 1) - reach
        gap = min(max(gap, queues.first[b]), queues.first[b] + queues.size[b])
    else:
        partner = _partner(near, scratch, stage, rank, side, aim < 7, bits(chance))
        b = facts[partner, _MACHINE]
        gap = queues.first[b] + facts[partner, _POSITION]
        if aim >= 7 and (dice >> 28) & 3:
            gap = _run_edge(queues, facts, gap, step, queues.first[b] + (0 if side else queues.size[b] - 1))
        gap += side if aim < 2 else 1 - side  # for the first aims the partner itself is swapped out
    b_room = gap - queues.first[b] if side else queues.first[b] + queues.size[b] - gap
    taken = 0
    if b_room:
        b_near = gap - side
        if shape >= 14 and a != b and answer >= 3:
            taken = b_room
        elif answer >= 13:
            match = _place_at_time(queues, facts, b, facts[lots[a_far], _END] - side * facts[lots[a_far], _RUN])
            taken = min(b_room, max(1, step * (match - gap) + ((dice >> 30) & 1)))
        elif answer >= 9:
            taken = abs(_run_edge(queues, facts, b_near, step, b_near + step * (b_room - 1)) - b_near) + 1
        elif answer == 8:
            taken = min(b_room, 2 + ((dice >> 30) & 1))
        elif answer >= 5 or aim < 2:
            taken = 1
    return a, min(a_near, a_far), max(a_near, a_far) + 1, b, gap - side * taken, gap + (1 - side) * taken


@kernel
def anneal_stage(
    shop: Shop, queues: Queues, times: Times, slack: Slack, limit: Ints, near: Neighbours, scratch: Scratch, stage: int,
    moves: int, temperature: float, prices: Prices, chance: Chance,
) -> int:  # fmt: skip
    """Try some moves on a stage whose arrivals and `leave_by` are up to date; gives how many were made."""
    facts, spare, idle = scratch.facts, scratch.spare, shop.setup.shape[1] - 1
    count = near.family_from[stage, idle]
    if count == 0:
        return 0
    _prepare(shop, queues, times, slack, limit, scratch, stage, count)
    made = 0
    for _ in range(moves):
        a, x_begin, x_stop, b, y_begin, y_stop = _propose(shop, queues, near, scratch, stage, count, chance)
        if a == b:
            if y_begin < x_begin:
                x_begin, x_stop, y_begin, y_stop = y_begin, y_stop, x_begin, x_stop
            if x_stop > y_begin:
                continue
            if x_begin == x_stop:  # moving one string is swapping it with all that it passes
                x_stop = y_begin
            elif y_begin == y_stop:
                y_begin = x_stop
            if x_begin == x_stop or y_begin == y_stop:
                continue
        x_before, x_after = _family_before(queues, facts, a, x_begin), _family_at(queues, facts, a, x_stop, idle)
        y_before, y_after = _family_before(queues, facts, b, y_begin), _family_at(queues, facts, b, y_stop, idle)
        a_excess, b_excess = scratch.load[a] - shop.capacity[a], scratch.load[b] - shop.capacity[b]
        debt = _debt_from(queues, facts, a, x_begin)
        a_added = -_joints(shop, queues, facts, stage, a, x_before, x_begin, x_stop, x_after)
        b_added = -_joints(shop, queues, facts, stage, b, y_before, y_begin, y_stop, y_after)
        if a == b and x_stop == y_begin:
            x_head = facts[queues.lots[x_begin], _FAMILY]
            a_added += _joints(shop, queues, facts, stage, a, x_before, y_begin, y_stop, x_head)
            b_added += shop.setup[stage, y_before, x_after] + shop.setup[stage, y_before, y_after]
        else:
            a_added += _joints(shop, queues, facts, stage, a, x_before, y_begin, y_stop, x_after)
            b_added += _joints(shop, queues, facts, stage, b, y_before, x_begin, x_stop, y_after)
        if a == b:
            overload = max(0, a_excess + a_added + b_added) - max(0, a_excess)
        else:
            debt += _debt_from(queues, facts, b, y_begin)
            shift = _inner_load(queues, facts, y_begin, y_stop) - _inner_load(queues, facts, x_begin, x_stop)
            overload = max(0, a_excess + a_added + shift) - max(0, a_excess)
            overload += max(0, b_excess + b_added - shift) - max(0, b_excess)
        allowance = prices.lateness * debt - prices.setup * (a_added + b_added) - prices.overload * overload
        if allowance < -12 * temperature:
            continue
        budget = (allowance - temperature * math.log(uniform(chance))) / prices.lateness
        if budget < 0:
            continue
        state = _walk(
            shop, queues, facts, stage, a, y_begin, y_stop, _state_before(shop, queues, facts, a, x_begin, 0), budget
        )
        if a == b:
            state = _walk(shop, queues, facts, stage, a, x_stop, y_begin, state, budget)
        else:
            debt = _walk_tail(shop, queues, facts, stage, a, x_stop, state, budget) if state[2] <= budget else state[2]
            state = _state_before(shop, queues, facts, b, y_begin, debt)
        state = _walk(shop, queues, facts, stage, b, x_begin, x_stop, state, budget)
        if state[2] > budget or _walk_tail(shop, queues, facts, stage, b, y_stop, state, budget) > budget:
            continue
        taken = _stash(queues, y_begin, y_stop, spare, 0)
        if a == b:
            filled = _stash(queues, x_begin, x_stop, spare, _stash(queues, x_stop, y_begin, spare, taken))
            _splice(queues, a, x_begin, y_stop, spare, 0, filled)
        elif _may_move(shop, queues, facts, stage, x_begin, x_stop, b) and _may_move(
            shop, queues, facts, stage, y_begin, y_stop, a
        ):
            _stash(queues, x_begin, x_stop, spare, taken)
            _splice(queues, a, x_begin, x_stop, spare, 0, taken)
            _splice(queues, b, y_begin, y_stop, spare, taken, x_stop - x_begin)
            _rebuild(shop, queues, scratch, stage, b, y_begin - queues.first[b])
        else:
            continue
        _rebuild(shop, queues, scratch, stage, a, x_begin - queues.first[a])
        made += 1
    return made
