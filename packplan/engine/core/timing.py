"""The one timing routine. Methods, previews, warnings and exports all get their times here."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NONE, Shop, change, run_time, setup_taken
from packplan.engine.core.calendar import Ints, ends_at, start_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.steps import end_of_run
from packplan.engine.core.tools import Turns, blank_turns, share_tools

SLIP, OVERLOAD, SETUP, SLOWER = range(4)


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
    """[stage]: slip, overload, setup, and the run time beyond that on the fastest machines."""
    turns: Turns
    spare: Ints
    """Rows by lot for score.py to work in."""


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
        totals=np.zeros((stages, 4), np.int64),
        turns=blank_turns(shop),
        spare=np.zeros((3, lots), np.int64),
    )
    times.arrival[0] = shop.ready
    return times


@inline
def release(shop: Shop, times: Times, stage: int, lot: int) -> int:
    """The earliest start that the lot's earlier stages and its pin allow."""
    return max(times.arrival[stage, lot], shop.not_before[stage, lot])


@inline
def split_lots(shop: Shop, stage: int, leaves: Ints) -> None:
    """The sub-lots whose parents end at this stage arrive when their parents leave."""
    for fork in range(len(shop.forks)):
        if shop.forks[fork, 0] == stage:
            parent, child = shop.forks[fork, 1], shop.forks[fork, 2]
            leaves[child] = max(leaves[child], leaves[parent])


@inline
def _time_queue(shop: Shop, queues: Queues, times: Times, stage: int, machine: int) -> tuple[int, int, int]:
    """Time one machine from its stage's arrivals and tools; gives its pins' slip, its setup and its slowness."""
    calendars, calendar, has_tools = shop.calendars, shop.calendar[machine], shop.tools.at_stage[stage]
    clock, before = shop.free[machine], NONE
    slip = setups = runs = least_runs = 0
    for place in range(queues.first[machine], queues.first[machine] + queues.size[machine]):
        lot = queues.lots[place]
        setup, run = setup_taken(shop, stage, machine, before, lot), run_time(shop, machine, lot)
        if has_tools:
            clock = max(clock, to_clock(calendars, calendar, times.turns.given_at[stage, lot]))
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
        least_runs += shop.least_run[stage, lot]
        before = lot
    setups += change(shop, stage, machine, before, NONE)
    times.load[machine] = runs + setups
    return slip, setups, runs - least_runs


@kernel
def time_stages(shop: Shop, queues: Queues, times: Times, from_stage: int, to_stage: int) -> None:
    """Give the earliest times to the stages in a range. A lot that is in no queue passes through."""
    for stage in range(from_stage, to_stage):
        for lot in range(len(shop.family)):
            times.arrival[stage + 1, lot] = times.arrival[stage, lot]
            times.finish[stage + 1, lot] = times.finish[stage, lot]
            times.machine[stage, lot] = NONE
        slip = overload = setup = slower = 0
        if shop.tools.at_stage[stage]:
            slip = share_tools(shop, queues, times.arrival[stage], times.turns, stage)
        for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
            machine_slip, machine_setup, machine_slower = _time_queue(shop, queues, times, stage, machine)
            slip += machine_slip
            setup += machine_setup
            slower += machine_slower
            overload += max(0, times.load[machine] - shop.capacity[machine])
        split_lots(shop, stage, times.arrival[stage + 1])
        times.totals[stage, SLIP], times.totals[stage, OVERLOAD] = slip, overload
        times.totals[stage, SETUP], times.totals[stage, SLOWER] = setup, slower


def timed(shop: Shop, queues: Queues) -> Times:
    times = blank_times(shop)
    time_stages(shop, queues, times, 0, len(shop.wait))
    return times
