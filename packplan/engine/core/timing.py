"""The one timing routine. Methods, previews, warnings and exports all get their times here."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, change
from packplan.engine.core.calendar import Ints, end_time, start_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues
from packplan.engine.model.objective import Score


class Times(NamedTuple):
    arrival: Ints
    """[stage, lot], with one more row for after the last stage."""
    finish: Ints
    """[stage, lot]: the end of the lot's last operation before this stage, or NONE. The last row is its finish."""
    machine: Ints
    """NONE for an operation that is in no queue."""
    start: Ints
    end: Ints
    end_clock: Ints
    setup: Ints
    load: Ints
    """Each machine's workload."""
    totals: Ints
    """[stage]: slip, overload and setup."""


def blank_times(shop: Shop) -> Times:
    stages, lots = shop.run.shape
    times = Times(
        np.zeros((stages + 1, lots), np.int64),
        np.full((stages + 1, lots), NONE, np.int64),
        np.full((stages, lots), NONE, np.int64),
        start=np.zeros_like(shop.run),
        end=np.zeros_like(shop.run),
        end_clock=np.zeros_like(shop.run),
        setup=np.zeros_like(shop.run),
        load=np.zeros_like(shop.free),
        totals=np.zeros((stages, 3), np.int64),
    )
    times.arrival[0] = shop.ready
    return times


@inline
def release(shop: Shop, times: Times, stage: int, lot: int) -> int:
    """The earliest start that the lot's earlier stages and its pin allow."""
    return max(times.arrival[stage, lot], shop.not_before[stage, lot])


@inline
def time_queue(shop: Shop, queues: Queues, times: Times, stage: int, machine: int) -> tuple[int, int]:
    """Time one machine from its stage's arrivals; gives its pins' slip and its setup."""
    calendars, calendar = shop.calendars, shop.calendar[machine]
    clock, before = shop.free[machine], NONE
    slip = setups = runs = 0
    for place in range(queues.first[machine], queues.first[machine] + queues.size[machine]):
        lot = queues.lots[place]
        setup, run = change(shop, stage, machine, before, lot), shop.run[stage, lot]
        clock = max(clock + setup, to_clock(calendars, calendar, release(shop, times, stage, lot)))
        start = start_time(calendars, calendar, clock)
        clock += run
        end = end_time(calendars, calendar, clock) if run else start
        times.machine[stage, lot] = machine
        times.start[stage, lot] = start
        times.end[stage, lot] = end
        times.end_clock[stage, lot] = clock
        times.setup[stage, lot] = setup
        times.finish[stage + 1, lot] = end
        times.arrival[stage + 1, lot] = end + shop.wait[stage]
        slip += max(0, start - shop.keep_by[stage, lot])
        setups += setup
        runs += run
        before = lot
    setups += change(shop, stage, machine, before, NONE)
    times.load[machine] = runs + setups
    return slip, setups


@kernel
def time_stages(shop: Shop, queues: Queues, times: Times, from_stage: int, to_stage: int) -> None:
    """Give the earliest times to the stages in a range. A lot that is in no queue passes through."""
    for stage in range(from_stage, to_stage):
        for lot in range(len(shop.family)):
            times.arrival[stage + 1, lot] = times.arrival[stage, lot]
            times.finish[stage + 1, lot] = times.finish[stage, lot]
            times.machine[stage, lot] = NONE
        slip = overload = setup = 0
        for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
            machine_slip, machine_setup = time_queue(shop, queues, times, stage, machine)
            slip += machine_slip
            setup += machine_setup
            overload += max(0, times.load[machine] - shop.capacity[machine])
        times.totals[stage, 0] = slip
        times.totals[stage, 1] = overload
        times.totals[stage, 2] = setup


@kernel
def totals(shop: Shop, times: Times) -> tuple[int, int, int, int]:
    """The fields of a Score."""
    slip = overload = lateness = setup = 0
    stages = len(shop.wait)
    for stage in range(stages):
        slip += times.totals[stage, 0]
        overload += times.totals[stage, 1]
        setup += times.totals[stage, 2]
    for lot in range(len(shop.family)):
        if times.finish[stages, lot] != NONE:
            lateness += shop.priority[lot] * max(0, times.finish[stages, lot] - shop.due[lot])
    return slip, overload, lateness, setup


def timed(shop: Shop, queues: Queues) -> Times:
    times = blank_times(shop)
    time_stages(shop, queues, times, 0, len(shop.wait))
    return times


def score_of(shop: Shop, queues: Queues) -> Score:
    return Score(*totals(shop, timed(shop, queues)))


class Slack(NamedTuple):
    """How late each operation may be, with all queues as they are. The mirror of Times."""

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
    return Slack(shop.due.copy(), shop.priority.copy(), *(np.zeros_like(shop.run) for _ in range(4)))


@inline
def end_by_clock(shop: Shop, stage: int, machine: int, lot: int, leave_by: int) -> int:
    """The clock reading by which an operation must end, to leave in time and to keep its pin."""
    calendar = shop.calendar[machine]
    limit = NEVER if leave_by >= NEVER >> 1 else to_clock(shop.calendars, calendar, leave_by)
    if shop.keep_by[stage, lot] < NEVER:
        limit = min(limit, to_clock(shop.calendars, calendar, shop.keep_by[stage, lot]) + shop.run[stage, lot])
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
                latest = min(own, queued) - shop.run[stage, lot]
                slack.latest_clock[stage, lot] = latest
                slack.latest_stake[stage, lot] = stake
                if stage > 0:
                    earlier = stage - 1
                    while earlier > 0 and shop.run[earlier, lot] == NONE:
                        earlier -= 1
                    wait = 0 if shop.run[earlier, lot] == NONE else shop.wait[earlier]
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
