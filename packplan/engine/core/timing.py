"""The one timing routine. Methods, previews, warnings and exports all get their times here."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NONE, Shop, change, run_time
from packplan.engine.core.calendar import Ints, ends_at, start_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.steps import end_of_run
from packplan.engine.model.objective import Prices, Score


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
    run: Ints
    load: Ints
    """Each machine's workload."""
    totals: Ints
    """[stage]: slip, overload and setup."""


def blank_times(shop: Shop) -> Times:
    stages, lots = shop.visits.shape
    times = Times(
        np.zeros((stages + 1, lots), np.int64),
        np.full((stages + 1, lots), NONE, np.int64),
        np.full((stages, lots), NONE, np.int64),
        start=np.zeros_like(shop.least_run),
        end=np.zeros_like(shop.least_run),
        end_clock=np.zeros_like(shop.least_run),
        setup=np.zeros_like(shop.least_run),
        run=np.zeros_like(shop.least_run),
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
        setup, run = change(shop, stage, machine, before, lot), run_time(shop, machine, lot)
        clock = end_of_run(clock, setup, to_clock(calendars, calendar, release(shop, times, stage, lot)), run)
        start = start_time(calendars, calendar, clock - run)
        end = ends_at(calendars, calendar, clock, run)
        times.machine[stage, lot] = machine
        times.start[stage, lot] = start
        times.end[stage, lot] = end
        times.end_clock[stage, lot] = clock
        times.setup[stage, lot] = setup
        times.run[stage, lot] = run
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
def totals(shop: Shop, times: Times) -> Score:
    slip = overload = lateness = setup = 0
    stages = len(shop.wait)
    for stage in range(stages):
        slip += times.totals[stage, 0]
        overload += times.totals[stage, 1]
        setup += times.totals[stage, 2]
    for lot in range(len(shop.family)):
        if times.finish[stages, lot] != NONE:
            lateness += shop.priority[lot] * max(0, times.finish[stages, lot] - shop.due[lot])
    return Score(slip, overload, lateness, setup)


@kernel
def priced(score: Score, prices: Prices) -> float:
    return (
        prices.slip * score.slip + prices.overload * score.overload + prices.lateness * score.lateness
        + prices.setup * score.setup
    )  # fmt: skip


def timed(shop: Shop, queues: Queues) -> Times:
    times = blank_times(shop)
    time_stages(shop, queues, times, 0, len(shop.wait))
    return times


def score_of(shop: Shop, queues: Queues) -> Score:
    return Score(*totals(shop, timed(shop, queues)))
