"""One stage as the annealer sees it: a row of facts for each lot, and what a changed queue would owe.

With the other stages' queues fixed, each lot has an exact window at this stage: from its arrival to the latest
end that its later stages allow. Its debt is its stake times the time by which it ends past that window.
"""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, off_home, out_of_turn, run_time
from packplan.engine.core.calendar import Ints, end_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, lot_at
from packplan.engine.core.slack import PIN_STAKE, Slack, end_by_clock
from packplan.engine.core.steps import end_of_run
from packplan.engine.core.timing import Times, release

# OPENS, CLOSES, END and LATEST are on the lot's machine's clock. LOAD is the machine's load up to the lot, and DEBT
# that of the lot and all behind it.
FAMILY, RUN, OPENS, CLOSES, STAKE, END, LATEST, DEBT, LOAD, MACHINE, POSITION, RELEASE, LEAVE_BY, LIMIT, BEGAN = range(
    15
)


class Scratch(NamedTuple):
    facts: Ints
    by_family: Ints
    """[stage]: its lots by family, and within a family by time."""
    load: Ints
    spare: Ints
    troubled: Ints
    """The ranks in `by_family` of the lots that owe a debt, hold up one that does, or are displaced."""


def blank_scratch(shop: Shop) -> Scratch:
    lots = len(shop.family)
    by_family = np.argsort(np.where(~shop.visits, NEVER, shop.family), axis=1, kind="stable")
    facts, spare = np.zeros((lots, 16), np.int64), np.zeros(2 * lots, np.int64)
    return Scratch(facts, by_family, np.zeros_like(shop.free), spare, np.zeros(lots, np.int64))


@inline
def link(shop: Shop, stage: int, machine: int, before: int, after: int) -> int:
    """The setup between two families; NONE before is the machine's start."""
    return shop.first_setup[machine, after] if before == NONE else shop.setup[stage, before, after]


@inline
def debt_of(shop: Shop, facts: Ints, calendar: int, lot: int, end: int, closes: int) -> int:
    if end <= closes:
        return 0
    time = end_time(shop.calendars, calendar, end)
    over = max(end - closes, time - facts[lot, LEAVE_BY])
    return facts[lot, STAKE] * over + PIN_STAKE * max(0, time - facts[lot, LIMIT])


@inline
def rebuild(shop: Shop, queues: Queues, scratch: Scratch, stage: int, machine: int, changed: int) -> None:
    """Bring a machine's facts up to date after its queue changed from a position on."""
    facts, lots, calendar = scratch.facts, queues.lots, shop.calendar[machine]
    first, size, idle = queues.first[machine], queues.size[machine], shop.setup.shape[1] - 1
    clock, family, load = shop.free[machine], NONE, 0
    if changed:
        lot = lots[first + changed - 1]
        clock, family, load = facts[lot, END], facts[lot, FAMILY], facts[lot, LOAD]
    for position in range(changed, size):
        lot = lots[first + position]
        if facts[lot, MACHINE] != machine:
            facts[lot, MACHINE], facts[lot, RUN] = machine, run_time(shop, machine, lot)
            facts[lot, OPENS] = to_clock(shop.calendars, calendar, facts[lot, RELEASE])
            facts[lot, CLOSES] = end_by_clock(shop, stage, machine, lot, facts[lot, LEAVE_BY])
        setup = link(shop, stage, machine, family, facts[lot, FAMILY])
        clock = end_of_run(clock, setup, facts[lot, OPENS], facts[lot, RUN])
        load += setup + facts[lot, RUN]
        facts[lot, END], facts[lot, LOAD], facts[lot, POSITION] = clock, load, position
        family = facts[lot, FAMILY]
    scratch.load[machine] = load + link(shop, stage, machine, family, idle)
    latest, debt, family = 2 * NEVER, 0, idle
    for position in range(size - 1, -1, -1):
        lot = lots[first + position]
        latest = min(latest - shop.setup[stage, facts[lot, FAMILY], family], facts[lot, CLOSES]) - facts[lot, RUN]
        debt += debt_of(shop, facts, calendar, lot, facts[lot, END], facts[lot, CLOSES])
        if position < changed and latest == facts[lot, LATEST] and debt == facts[lot, DEBT]:
            break
        facts[lot, LATEST], facts[lot, DEBT] = latest, debt
        family = facts[lot, FAMILY]


@inline
def is_displaced(shop: Shop, queues: Queues, facts: Ints, stage: int, lot: int) -> bool:
    """Whether a released plan has it on another machine, or behind another lot."""
    if not len(shop.home.price):
        return False
    before = lot_at(queues, facts[lot, MACHINE], facts[lot, POSITION] - 1)
    return off_home(shop, stage, facts[lot, MACHINE], lot) + out_of_turn(shop, stage, before, lot) > 0


@kernel
def prepare(
    shop: Shop, queues: Queues, times: Times, slack: Slack, limit: Ints, scratch: Scratch, stage: int, count: int
) -> int:
    """Gives how many lots are troubled."""
    facts, order = scratch.facts, scratch.by_family
    for rank in range(count):
        lot = order[stage, rank]
        facts[lot, FAMILY], facts[lot, MACHINE] = shop.family[lot], NONE
        facts[lot, RELEASE], facts[lot, LEAVE_BY] = release(shop, times, stage, lot), slack.leave_by[stage, lot]
        facts[lot, LIMIT] = limit[stage, lot]
        facts[lot, STAKE] = PIN_STAKE if shop.keep_by[stage, lot] < NEVER else slack.leave_stake[stage, lot]
    for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
        rebuild(shop, queues, scratch, stage, machine, 0)
    for rank in range(count):  # an insertion sort, since the order changes little between visits
        lot, place = order[stage, rank], rank
        facts[lot, BEGAN] = facts[lot, END] - facts[lot, RUN]
        while place and facts[order[stage, place - 1], FAMILY] == facts[lot, FAMILY]:
            if facts[order[stage, place - 1], BEGAN] <= facts[lot, BEGAN]:
                break
            order[stage, place] = order[stage, place - 1]
            place -= 1
        order[stage, place] = lot
    troubled = 0
    for rank in range(count):
        lot, scratch.troubled[troubled] = order[stage, rank], rank
        troubled += facts[lot, BEGAN] > facts[lot, LATEST] or is_displaced(shop, queues, facts, stage, lot)
    return troubled


@inline
def walk(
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
        opens, closes, run = facts[lot, OPENS], facts[lot, CLOSES], facts[lot, RUN]
        if shop.speed[facts[lot, MACHINE]] != shop.speed[machine]:
            run = run_time(shop, machine, lot)
        if shop.calendar[facts[lot, MACHINE]] != calendar:
            opens = to_clock(shop.calendars, calendar, facts[lot, RELEASE])
            closes = end_by_clock(shop, stage, machine, lot, facts[lot, LEAVE_BY])
        clock = end_of_run(clock, link(shop, stage, machine, family, facts[lot, FAMILY]), opens, run)
        debt += debt_of(shop, facts, calendar, lot, clock, closes)
        family = facts[lot, FAMILY]
    return clock, family, debt


@inline
def walk_tail(
    shop: Shop, queues: Queues, facts: Ints, stage: int, machine: int, begin: int,
    state: tuple[int, int, int], budget: float,
) -> int:  # fmt: skip
    """The debt after running the rest of a machine's own queue; it stops as soon as the outcome is known."""
    clock, family, debt = state
    calendar = shop.calendar[machine]
    for place in range(begin, queues.first[machine] + queues.size[machine]):
        lot = queues.lots[place]
        setup = link(shop, stage, machine, family, facts[lot, FAMILY])
        clock = end_of_run(clock, setup, facts[lot, OPENS], facts[lot, RUN])
        if facts[lot, DEBT] == 0 and clock - facts[lot, RUN] <= facts[lot, LATEST]:
            return debt
        if clock == facts[lot, END]:
            return debt + facts[lot, DEBT]
        if clock > facts[lot, END]:
            least = debt + max(facts[lot, DEBT], clock - facts[lot, RUN] - facts[lot, LATEST])
            if least > budget:
                return least
        debt += debt_of(shop, facts, calendar, lot, clock, facts[lot, CLOSES])
        family = facts[lot, FAMILY]
    return debt


@inline
def family_before(queues: Queues, facts: Ints, machine: int, place: int) -> int:
    return NONE if place == queues.first[machine] else facts[queues.lots[place - 1], FAMILY]


@inline
def family_at(queues: Queues, facts: Ints, machine: int, place: int, idle: int) -> int:
    return idle if place == queues.first[machine] + queues.size[machine] else facts[queues.lots[place], FAMILY]


@inline
def state_before(shop: Shop, queues: Queues, facts: Ints, machine: int, place: int, debt: int) -> tuple[int, int, int]:
    if place == queues.first[machine]:
        return shop.free[machine], NONE, debt
    return facts[queues.lots[place - 1], END], facts[queues.lots[place - 1], FAMILY], debt


@inline
def debt_from(queues: Queues, facts: Ints, machine: int, place: int) -> int:
    return 0 if place == queues.first[machine] + queues.size[machine] else facts[queues.lots[place], DEBT]
