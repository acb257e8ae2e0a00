"""The mirror of timing.py: how late each operation may be, with all queues as they are."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, change, run_time
from packplan.engine.core.calendar import Ints, start_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.timing import Times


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
    """[stage, lot]: the latest start on its machine's clock that its successors of both kinds allow."""
    latest_stake: Ints


PIN_STAKE = 100_000
"""What a second of slip costs; above any priority."""


def blank_slack(shop: Shop) -> Slack:
    return Slack(shop.due.copy(), shop.priority.copy(), *(np.zeros_like(shop.least_run) for _ in range(4)))


@inline
def end_by_clock(shop: Shop, stage: int, machine: int, lot: int, leave_by: int) -> int:
    """The clock reading by which an operation must end, to leave in time and to keep its pin."""
    calendar = shop.calendar[machine]
    limit = NEVER if leave_by >= NEVER >> 1 else to_clock(shop.calendars, calendar, leave_by)
    if shop.keep_by[stage, lot] < NEVER:
        limit = min(limit, to_clock(shop.calendars, calendar, shop.keep_by[stage, lot]) + run_time(shop, machine, lot))
    return limit


@kernel
def slack_stages(shop: Shop, queues: Queues, slack: Slack, from_stage: int, to_stage: int) -> None:
    """The backward pass over a range of stages. It also gives `leave_by` for the stage before the range.

    Where two successors bind at once, their stakes add up: a push then delays the lots behind both.
    """
    last = len(shop.wait) - 1
    lots = len(shop.family)
    if to_stage > last >= 0:
        for lot in range(lots):
            slack.leave_by[last, lot] = slack.target[lot]
            slack.leave_stake[last, lot] = slack.stake[lot]
    for stage in range(to_stage - 1, from_stage - 1, -1):
        if stage > 0:
            for lot in range(lots):
                slack.leave_by[stage - 1, lot] = slack.leave_by[stage, lot]
                slack.leave_stake[stage - 1, lot] = slack.leave_stake[stage, lot]
        for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
            after, next_latest, next_stake = NONE, 2 * NEVER, 0
            for place in range(queues.first[machine] + queues.size[machine] - 1, queues.first[machine] - 1, -1):
                lot = queues.lots[place]
                own = end_by_clock(shop, stage, machine, lot, slack.leave_by[stage, lot])
                queued = next_latest - change(shop, stage, machine, lot, after)
                stake = PIN_STAKE if shop.keep_by[stage, lot] < NEVER else slack.leave_stake[stage, lot]
                if queued < own:
                    stake = next_stake
                elif queued == own:
                    stake = min(stake + next_stake, PIN_STAKE * 100)
                latest = min(own, queued) - run_time(shop, machine, lot)
                slack.latest_clock[stage, lot] = latest
                slack.latest_stake[stage, lot] = stake
                if stage > 0:
                    earlier = stage - 1
                    while earlier > 0 and not shop.visits[earlier, lot]:
                        earlier -= 1
                    wait = shop.wait[earlier] if shop.visits[earlier, lot] else 0
                    start_by = latest
                    if latest < NEVER >> 1:
                        start_by = start_time(shop.calendars, shop.calendar[machine], latest)
                    slack.leave_by[stage - 1, lot] = start_by - wait
                    slack.leave_stake[stage - 1, lot] = stake
                after, next_latest, next_stake = lot, latest, stake


@kernel
def excuse_lateness(shop: Shop, times: Times, slack: Slack) -> None:
    """Set each lot's target to its due time, or to its present finish if that is later."""
    for lot in range(len(shop.family)):
        slack.target[lot] = max(shop.due[lot], times.finish[len(shop.wait), lot])
