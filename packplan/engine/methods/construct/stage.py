"""One stage as a routing problem with time windows: what MSSS and MSPI share."""

from typing import NamedTuple

from packplan.engine.core.arrays import NEVER, NONE, Shop, change, may_run, run_time
from packplan.engine.core.calendar import Ints, end_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, insert, lot_at
from packplan.engine.core.slack import end_by_clock
from packplan.engine.core.steps import added_overload, end_of_run, gap_at, try_gap
from packplan.engine.core.tools import tool_of
from packplan.engine.methods.construct.tool_limits import ToolLimits, bar_other_machines, gives_last_unit
from packplan.engine.model.objective import Score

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
    late_weight: Ints
    """[lot]: the priorities of the late lots that a push on it would move at once, itself among them."""
    load: Ints
    planned: Ints
    tools: ToolLimits
    halt: Ints


@kernel
def refresh(shop: Shop, queues: Queues, work: StageWork, machine: int) -> None:
    """Bring a machine's ends, latest starts and load up to date."""
    stage, calendar = work.stage, shop.calendar[machine]
    first, size = queues.first[machine], queues.size[machine]
    clock, before, load = shop.free[machine], NONE, 0
    for place in range(first, first + size):
        lot = queues.lots[place]
        setup, run = change(shop, stage, machine, before, lot), run_time(shop, machine, lot)
        clock = end_of_run(clock, setup, to_clock(shop.calendars, calendar, work.release[lot]), run)
        work.end[lot] = clock
        load += setup + run
        before = lot
    work.load[machine] = load + change(shop, stage, machine, before, NONE)
    after, latest, latest_for_pins, weight, next_start = NONE, 2 * NEVER, 2 * NEVER, 0, 0
    for place in range(first + size - 1, first - 1, -1):
        lot = queues.lots[place]
        setup, run = change(shop, stage, machine, lot, after), run_time(shop, machine, lot)
        for_pins = max(work.end[lot], end_by_clock(shop, stage, machine, lot, work.must_end[lot]))
        for_due = max(work.end[lot], to_clock(shop.calendars, calendar, work.due[lot]))
        latest = min(latest - setup, for_pins, for_due) - run
        latest_for_pins = min(latest_for_pins - setup, for_pins) - run
        work.latest[lot], work.latest_for_pins[lot] = latest, latest_for_pins
        weight *= next_start - setup == work.end[lot]
        weight += shop.priority[lot] * (for_due == work.end[lot])
        work.late_weight[lot], after, next_start = weight, lot, work.end[lot] - run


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
    gap = gap_at(shop, queues, work.end, work.stage, machine, position, lot)
    end, too_far = try_gap(gap, opens, work.latest)
    if end > closes or too_far or work.load[machine] + gap.added_setup + gap.run > shop.capacity[machine]:
        return INFEASIBLE
    return gap.added_setup


@inline
def put(shop: Shop, queues: Queues, work: StageWork, machine: int, position: int, lot: int) -> bool:
    """Says whether other machines may thereby have been closed to the lots that need its tool."""
    insert(queues, machine, position, lot)
    work.planned[lot] = 1
    refresh(shop, queues, work, machine)
    is_last = gives_last_unit(shop, work.tools, work.stage, machine, lot)
    if is_last:
        bar_other_machines(shop, work.tools, work.stage, tool_of(shop, work.stage, lot), work.todo)
    return is_last


@inline
def _lateness(shop: Shop, work: StageWork, machine: int, lot: int, clock: int) -> int:
    return shop.priority[lot] * max(0, end_time(shop.calendars, shop.calendar[machine], clock) - work.due[lot])


@kernel
def least_harm(shop: Shop, queues: Queues, work: StageWork, lot: int) -> tuple[int, int]:
    """The machine and position for a lot that fits nowhere: least overload, then lateness, then workload."""
    stage = work.stage
    best, best_machine, best_position = Score(0, 1 << 62, 0, 0, 0, 0), NONE, 0
    for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
        if not may_run(shop, stage, machine, lot):
            continue
        calendar, size = shop.calendar[machine], queues.size[machine]
        opens = to_clock(shop.calendars, calendar, work.release[lot])
        for position in range(size, -1, -1):
            gap = gap_at(shop, queues, work.end, stage, machine, position, lot)
            overload = added_overload(shop, machine, work.load[machine], gap.added_setup + gap.run)
            clock, slip = try_gap(gap, opens, work.latest_for_pins)
            if overload > best.overload or slip:
                continue
            lateness, before = _lateness(shop, work, machine, lot, clock), lot
            if overload == best.overload and gap.after != NONE:
                push = clock + gap.out_of + run_time(shop, machine, gap.after) - work.end[gap.after]
                if lateness + max(0, push) * work.late_weight[gap.after] > best.lateness:
                    continue
            for behind in range(position, size):
                after = lot_at(queues, machine, behind)
                run = run_time(shop, machine, after)
                clock = end_of_run(clock, change(shop, stage, machine, before, after), 0, run)
                if clock - run <= work.latest[after] or (overload == best.overload and lateness > best.lateness):
                    break
                lateness += _lateness(shop, work, machine, after, clock)
                lateness -= _lateness(shop, work, machine, after, work.end[after])
                before = after
            harm = Score(0, overload, lateness, 0, gap.added_setup + gap.run, gap.added_setup)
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
