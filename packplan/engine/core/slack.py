"""The mirror of timing.py: how late each operation may be, with all queues and all turns with tools as they are."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, change, run_time
from packplan.engine.core.calendar import Ints, end_time, start_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, lot_at
from packplan.engine.core.timing import Times
from packplan.engine.core.tools import BEGIN, MACHINE, STOP, UNIT


class Slack(NamedTuple):
    target: Ints
    """[lot]: the finish to keep. The caller sets it, and `stake`, before a backward pass."""
    stake: Ints
    """[lot]: what a second past the target costs."""
    leave_by: Ints
    """[stage, lot]: the latest end that the lot's later stages allow."""
    leave_stake: Ints
    """[stage, lot]: what a second past `leave_by` costs."""
    latest_clock: Ints
    """[stage, lot]: the latest start on its machine's clock that its successors of all kinds allow."""
    latest_stake: Ints
    unit_by: Ints
    """[unit of a tool]: when its next holder needs it at the latest, and at what stake."""


PIN_STAKE = 100_000
"""What a second of slip costs; above any priority."""
_FAR = NEVER >> 1


def blank_slack(shop: Shop) -> Slack:
    by_operation = (np.zeros_like(shop.least_run) for _ in range(4))
    units = np.zeros((shop.tools.unit_from[-1], 2), np.int64)
    return Slack(shop.due.copy(), shop.priority.copy(), *by_operation, unit_by=units)  # type: ignore[misc]


@inline
def end_by_clock(shop: Shop, stage: int, machine: int, lot: int, leave_by: int) -> int:
    """The clock reading by which an operation must end, to leave in time and to keep its pin."""
    calendar = shop.calendar[machine]
    limit = NEVER if leave_by >= _FAR else to_clock(shop.calendars, calendar, leave_by)
    if shop.keep_by[stage, lot] < NEVER:  # nothing can bring it before its pin, so the pin alone decides
        run = run_time(shop, machine, lot)
        limit = max(limit, to_clock(shop.calendars, calendar, shop.not_before[stage, lot]) + run)
        limit = min(limit, to_clock(shop.calendars, calendar, shop.keep_by[stage, lot]) + run)
    return limit


@inline
def _slack_of_turn(
    shop: Shop, queues: Queues, slack: Slack, stage: int, machine: int, begin: int, stop: int, unit: int
) -> None:
    """For some positions of a queue, whose successors are done. They hold this unit of a tool, if any."""
    calendars, calendar = shop.calendars, shop.calendar[machine]
    after, next_latest, next_stake = lot_at(queues, machine, stop), 2 * NEVER, 0
    if after != NONE:
        next_latest, next_stake = slack.latest_clock[stage, after], slack.latest_stake[stage, after]
    for position in range(stop - 1, begin - 1, -1):
        lot = queues.lots[queues.first[machine] + position]
        own = end_by_clock(shop, stage, machine, lot, slack.leave_by[stage, lot])
        queued = next_latest - change(shop, stage, machine, lot, after)
        if unit != NONE and position == stop - 1 and slack.unit_by[unit, 0] < _FAR:
            handed_on = to_clock(calendars, calendar, slack.unit_by[unit, 0])
            if handed_on < queued:
                queued, next_stake = handed_on, slack.unit_by[unit, 1]
        stake = slack.leave_stake[stage, lot]
        if queued < own:
            stake = next_stake
        elif queued == own:
            stake = min(stake + next_stake, PIN_STAKE * 100)
        latest = min(own, queued) - run_time(shop, machine, lot)
        if shop.keep_by[stage, lot] < NEVER:
            latest, stake = max(latest, to_clock(calendars, calendar, shop.not_before[stage, lot])), PIN_STAKE
        slack.latest_clock[stage, lot], slack.latest_stake[stage, lot] = latest, stake
        if stage > 0:
            start_by = start_time(calendars, calendar, latest) if latest < _FAR else latest
            slack.leave_by[stage - 1, lot] = start_by - shop.wait_before[stage, lot]
            slack.leave_stake[stage - 1, lot] = stake
        after, next_latest, next_stake = lot, latest, stake
    if unit != NONE and begin < stop and next_latest < _FAR:
        set_up_by = next_latest - change(shop, stage, machine, lot_at(queues, machine, begin - 1), after)
        slack.unit_by[unit, 0], slack.unit_by[unit, 1] = start_time(calendars, calendar, set_up_by), next_stake


@inline
def _join_sub_lots(shop: Shop, slack: Slack, stage: int) -> None:
    """A lot that is split after this stage must leave by the earliest of its sub-lots' times."""
    for fork in range(len(shop.forks)):
        parent, child = shop.forks[fork, 1], shop.forks[fork, 2]
        if shop.forks[fork, 0] == stage and slack.leave_by[stage, child] < slack.leave_by[stage, parent]:
            slack.leave_by[stage, parent] = slack.leave_by[stage, child]
            slack.leave_stake[stage, parent] = slack.leave_stake[stage, child]


@inline
def _leave_room(shop: Shop, times: Times, slack: Slack, stage: int, limits: Ints) -> None:
    """Each operation must end a margin of its machine's working time before its limit."""
    for lot in range(len(shop.family)):
        if times.machine[stage, lot] != NONE and limits[stage, lot] < _FAR:
            calendar = shop.calendar[times.machine[stage, lot]]
            clock = to_clock(shop.calendars, calendar, limits[stage, lot]) - shop.margin
            if clock < to_clock(shop.calendars, calendar, min(_FAR, slack.leave_by[stage, lot])):
                slack.leave_by[stage, lot], slack.leave_stake[stage, lot] = end_time(shop.calendars, calendar, clock), 1


@kernel
def slack_stages(shop: Shop, queues: Queues, times: Times, slack: Slack, from_stage: int, limits: Ints) -> None:
    """The backward pass, down to a stage. It also gives `leave_by` for the stage before that.

    `limits` is another pass's `leave_by`, before which the margin is to be kept; or it has no rows.
    Where two successors bind at once, their stakes add up: a push then delays the lots behind both.
    """
    last, turns = len(shop.wait) - 1, times.turns
    for lot in range(len(shop.family)):
        slack.leave_by[last, lot], slack.leave_stake[last, lot] = slack.target[lot], slack.stake[lot]
    for unit in range(len(slack.unit_by)):
        slack.unit_by[unit, 0] = NEVER
    for stage in range(last, from_stage - 1, -1):
        if len(limits):
            _leave_room(shop, times, slack, stage, limits)
        for lot in range(len(shop.family) if stage > 0 else 0):
            slack.leave_by[stage - 1, lot] = slack.leave_by[stage, lot]
            slack.leave_stake[stage - 1, lot] = slack.leave_stake[stage, lot]
        first, has_tools = shop.stage_from[stage], shop.tools.at_stage[stage]
        for turn in range((turns.taken[stage] if has_tools else shop.stage_from[stage + 1] - first) - 1, -1, -1):
            if has_tools:
                row = turns.rows[stage, turn]
                machine, begin, stop, unit = row[MACHINE], row[BEGIN], row[STOP], row[UNIT]
            else:
                machine, begin, stop, unit = first + turn, 0, queues.size[first + turn], NONE
            _slack_of_turn(shop, queues, slack, stage, machine, begin, stop, unit)
        _join_sub_lots(shop, slack, stage - 1)


@kernel
def harmless_slack(shop: Shop, queues: Queues, times: Times, slack: Slack, from_stage: int) -> None:
    """The backward pass that makes no lot late, no late lot later, and no hot lot finish later."""
    for lot in range(len(shop.family)):
        finish = times.finish[len(shop.wait), lot]
        slack.target[lot] = max(shop.due[lot], finish)
        if shop.hot[lot] and _is_planned(shop, times, lot):
            slack.target[lot] = finish
    slack_stages(shop, queues, times, slack, from_stage, slack.leave_by[:0])


@inline
def _is_planned(shop: Shop, times: Times, lot: int) -> bool:
    for stage in range(len(shop.wait)):
        if shop.visits[stage, lot] and times.machine[stage, lot] == NONE:
            return False
    return times.finish[len(shop.wait), lot] != NONE
