"""One stage as a routing problem with time windows: what MSSS and MSPI share."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, change, may_run
from packplan.engine.core.calendar import Ints, end_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, insert, lot_at
from packplan.engine.core.timing import end_by_clock

INFEASIBLE = 1 << 44
"""More than any sum of real setup costs."""


class StageWork(NamedTuple):
    stage: int
    todo: Ints
    """The lots to plan, earliest due date first; that order breaks ties."""
    release: Ints
    due: Ints
    """[lot]: the stage due date."""
    must_end: Ints
    """[lot]: the end that a later pin needs."""
    end: Ints
    """[lot]: the earliest end, on its machine's clock."""
    latest: Ints
    """[lot]: the latest start at which neither it nor a lot behind it gets past its stage due date."""
    latest_for_pins: Ints
    load: Ints
    planned: Ints
    halt: Ints


@kernel
def refresh(shop: Shop, queues: Queues, work: StageWork, machine: int) -> None:
    """Bring a machine's ends, latest starts and load up to date."""
    stage, calendar = work.stage, shop.calendar[machine]
    first, size = queues.first[machine], queues.size[machine]
    clock, before, load = shop.free[machine], NONE, 0
    for place in range(first, first + size):
        lot = queues.lots[place]
        setup = change(shop, stage, machine, before, lot)
        clock = max(clock + setup, to_clock(shop.calendars, calendar, work.release[lot])) + shop.run[stage, lot]
        work.end[lot] = clock
        load += setup + shop.run[stage, lot]
        before = lot
    work.load[machine] = load + change(shop, stage, machine, before, NONE)
    after, latest, latest_for_pins = NONE, 2 * NEVER, 2 * NEVER
    for place in range(first + size - 1, first - 1, -1):
        lot = queues.lots[place]
        setup = change(shop, stage, machine, lot, after)
        for_pins = max(work.end[lot], end_by_clock(shop, stage, machine, lot, work.must_end[lot]))
        for_due = max(work.end[lot], to_clock(shop.calendars, calendar, work.due[lot]))
        latest = min(latest - setup, for_pins, for_due) - shop.run[stage, lot]
        latest_for_pins = min(latest_for_pins - setup, for_pins) - shop.run[stage, lot]
        work.latest[lot], work.latest_for_pins[lot] = latest, latest_for_pins
        after = lot


@inline
def window(shop: Shop, work: StageWork, machine: int, lot: int) -> tuple[int, int]:
    """The lot's release and stage due date on this machine's clock."""
    calendar = shop.calendar[machine]
    return to_clock(shop.calendars, calendar, work.release[lot]), to_clock(shop.calendars, calendar, work.due[lot])


@inline
def cost_at(
    shop: Shop, queues: Queues, work: StageWork, machine: int, position: int, lot: int, opens: int, closes: int
) -> int:
    """The setup that the lot adds at a position, or INFEASIBLE. `opens` and `closes` are its window."""
    stage = work.stage
    before, after = lot_at(queues, machine, position - 1), lot_at(queues, machine, position)
    into, out_of = change(shop, stage, machine, before, lot), change(shop, stage, machine, lot, after)
    end = max(opens, into + (shop.free[machine] if before == NONE else work.end[before])) + shop.run[stage, lot]
    if end > closes or (after != NONE and end + out_of > work.latest[after]):
        return INFEASIBLE
    added = into + out_of - change(shop, stage, machine, before, after)
    if work.load[machine] + added + shop.run[stage, lot] > shop.capacity[machine]:
        return INFEASIBLE
    return added


@inline
def put(shop: Shop, queues: Queues, work: StageWork, machine: int, position: int, lot: int) -> None:
    insert(queues, machine, position, lot)
    work.planned[lot] = 1
    refresh(shop, queues, work, machine)


@inline
def _lateness(shop: Shop, work: StageWork, machine: int, lot: int, clock: int) -> int:
    return shop.priority[lot] * max(0, end_time(shop.calendars, shop.calendar[machine], clock) - work.due[lot])


@kernel
def least_harm(shop: Shop, queues: Queues, work: StageWork, lot: int) -> tuple[int, int]:
    """The machine and position for a lot that fits nowhere: least overload, then lateness, then setup."""
    stage, run = work.stage, shop.run[work.stage, lot]
    best, best_machine, best_position = (np.int64(1 << 62), np.int64(0), np.int64(0)), NONE, 0
    for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
        if not may_run(shop, stage, machine, lot):
            continue
        calendar, size = shop.calendar[machine], queues.size[machine]
        opens = to_clock(shop.calendars, calendar, work.release[lot])
        excess = work.load[machine] - shop.capacity[machine]
        for position in range(size, -1, -1):
            before, after = lot_at(queues, machine, position - 1), lot_at(queues, machine, position)
            into, out_of = change(shop, stage, machine, before, lot), change(shop, stage, machine, lot, after)
            added = into + out_of - change(shop, stage, machine, before, after)
            overload = max(0, excess + added + run) - max(0, excess)
            clock = max(opens, into + (shop.free[machine] if before == NONE else work.end[before])) + run
            if overload > best[0] or (after != NONE and clock + out_of > work.latest_for_pins[after]):
                continue
            lateness = _lateness(shop, work, machine, lot, clock)
            before = lot
            for behind in range(position, size):
                after = lot_at(queues, machine, behind)
                clock += change(shop, stage, machine, before, after)
                if clock <= work.latest[after] or (overload == best[0] and lateness > best[1]):
                    break
                clock += shop.run[stage, after]
                lateness += _lateness(shop, work, machine, after, clock)
                lateness -= _lateness(shop, work, machine, after, work.end[after])
                before = after
            harm = (np.int64(overload), np.int64(lateness), np.int64(added))
            if harm < best:
                best, best_machine, best_position = harm, machine, position
    return best_machine, best_position


@kernel
def plan_the_rest(shop: Shop, queues: Queues, work: StageWork) -> None:
    for lot in work.todo:
        if work.halt[0]:
            return
        if not work.planned[lot]:
            machine, position = least_harm(shop, queues, work, lot)
            put(shop, queues, work, machine, position, lot)
