"""Puts a lot into the queues of several stages at once, where it does least harm.

A label is one way through the stages so far: when the lot would leave, and at what cost. Only labels that no
other beats on both counts go on to the next stage. A push on a queue is priced by every lot that it delays.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.arrays import NEVER, NONE, Shop, may_run
from packplan.engine.core.calendar import Ints, end_time, start_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, insert, packed, roomy
from packplan.engine.core.rng import Chance, seeded, uniform
from packplan.engine.core.slack import Slack, blank_slack, excuse_lateness, slack_stages
from packplan.engine.core.steps import added_overload, gap_at, try_gap
from packplan.engine.core.timing import Times, time_stages, timed
from packplan.engine.model.objective import LEAST_HARM, Prices

MOST_LABELS = 8
_LEAVES, _MACHINE, _POSITION, _PARENT = range(4)
_COST, _OUTLOOK = range(2)
_CAREFUL_WORK = 4_000_000


class Labels(NamedTuple):
    ways: Ints
    """[stage + 1, label]: leaves at, machine, position, parent label. Sorted by time."""
    costs: NDArray[np.float64]
    """[stage + 1, label]: cost so far, and that cost plus the lateness which is already certain."""
    sizes: Ints
    clocks: Ints


def blank_labels(shop: Shop) -> Labels:
    rows = len(shop.wait) + 1
    return Labels(
        np.zeros((rows, MOST_LABELS + 1, 4), np.int64),
        np.zeros((rows, MOST_LABELS + 1, 2)),
        np.zeros(rows, np.int64),
        np.zeros(MOST_LABELS + 1, np.int64),
    )


@inline
def _copy_label(labels: Labels, row: int, source: int, target: int) -> None:
    for field in range(4):
        labels.ways[row, target, field] = labels.ways[row, source, field]
    for field in range(2):
        labels.costs[row, target, field] = labels.costs[row, source, field]


@inline
def _make_room(labels: Labels, row: int, leaves: int, outlook: float) -> int:
    """The place for a new label, after dropping those that it beats; NONE if it is beaten."""
    size, place = labels.sizes[row], 0
    while place < size and labels.ways[row, place, _LEAVES] <= leaves:
        if labels.costs[row, place, _OUTLOOK] <= outlook:
            return NONE
        place += 1
    kept = 0
    for label in range(size):
        if labels.ways[row, label, _LEAVES] < leaves or labels.costs[row, label, _OUTLOOK] < outlook:
            _copy_label(labels, row, label, kept)
            kept += 1
    place = kept
    while place > 0 and labels.ways[row, place - 1, _LEAVES] > leaves:
        _copy_label(labels, row, place - 1, place)
        place -= 1
    labels.sizes[row] = kept + 1
    return place


@inline
def _thin_out(labels: Labels, row: int) -> None:
    """Drop the inner label that adds least to the trade-off between time and cost."""
    least, least_area = 1, np.inf
    for label in range(1, MOST_LABELS):
        gain = labels.costs[row, label - 1, _OUTLOOK] - labels.costs[row, label, _OUTLOOK]
        area = gain * (labels.ways[row, label + 1, _LEAVES] - labels.ways[row, label, _LEAVES])
        if area < least_area:
            least, least_area = label, area
    for label in range(least, MOST_LABELS):
        _copy_label(labels, row, label + 1, label)
    labels.sizes[row] = MOST_LABELS


@kernel
def place_lot(
    shop: Shop, queues: Queues, times: Times, slack: Slack, labels: Labels, lot: int, from_stage: int, to_stage: int,
    commit_to: int, prices: Prices, blink: float, chance: Chance,
) -> None:  # fmt: skip
    """Find the lot's best way through a range of stages, and queue it at those before `commit_to`.

    `times` and `slack` must be up to date. A share `blink` of the positions is passed over, to vary a search.
    """
    calendars, ways, costs = shop.calendars, labels.ways, labels.costs
    ahead = last_wait = 0
    for stage in range(from_stage, to_stage):
        if shop.visits[stage, lot]:
            last_wait = shop.wait[stage]
            ahead += shop.least_run[stage, lot] + last_wait
    leave_by = slack.leave_by[to_stage - 1, lot] + last_wait
    own_price = prices.lateness * slack.leave_stake[to_stage - 1, lot]
    source = from_stage
    labels.sizes[source] = 1
    ways[source, 0, _LEAVES] = times.arrival[from_stage, lot]
    costs[source, 0, _COST] = costs[source, 0, _OUTLOOK] = 0.0
    for stage in range(from_stage, to_stage):
        if not shop.visits[stage, lot]:
            continue
        ends, latest = times.end_clock[stage], slack.latest_clock[stage]
        ahead -= shop.least_run[stage, lot] + shop.wait[stage]
        row, parents = stage + 1, labels.sizes[source]
        labels.sizes[row] = 0
        for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
            if not may_run(shop, stage, machine, lot):
                continue
            calendar = shop.calendar[machine]
            for parent in range(parents):
                arrives = max(ways[source, parent, _LEAVES], shop.not_before[stage, lot])
                labels.clocks[parent] = to_clock(calendars, calendar, arrives)
            for position in range(queues.size[machine], -1, -1):
                gap = gap_at(shop, queues, ends, stage, machine, position, lot)
                overload = added_overload(shop, machine, times.load[machine], gap.added_setup + gap.run)
                price = prices.setup * gap.added_setup + prices.overload * overload
                for parent in range(parents):
                    # Of the parents that are there before the machine is free, the last is the cheapest.
                    if parent + 1 < parents and labels.clocks[parent + 1] <= gap.free + gap.into:
                        continue
                    end, push = try_gap(gap, labels.clocks[parent], latest)
                    cost = costs[source, parent, _COST] + price
                    if push:
                        cost += prices.lateness * slack.latest_stake[stage, gap.after] * push
                    if labels.sizes[row] and cost >= costs[row, 0, _OUTLOOK] and end >= ways[row, 0, _LEAVES]:
                        continue
                    if shop.keep_by[stage, lot] < NEVER:
                        slip = start_time(calendars, calendar, end - gap.run) - shop.keep_by[stage, lot]
                        cost += prices.slip * max(0, slip)
                    leaves = end_time(calendars, calendar, end) + shop.wait[stage]
                    outlook = cost + own_price * max(0, leaves + ahead - leave_by)
                    if labels.sizes[row] and blink > 0 and uniform(chance) < blink:
                        continue
                    place = _make_room(labels, row, leaves, outlook)
                    if place != NONE:
                        ways[row, place, _LEAVES], ways[row, place, _PARENT] = leaves, parent
                        ways[row, place, _MACHINE], ways[row, place, _POSITION] = machine, position
                        costs[row, place, _COST], costs[row, place, _OUTLOOK] = cost, outlook
                        if labels.sizes[row] > MOST_LABELS:
                            _thin_out(labels, row)
                # Any earlier position would only push more lots past their limits.
                if gap.after != NONE and latest[gap.after] + times.run[stage, gap.after] < labels.clocks[0]:
                    break
        source = row
    label = labels.sizes[source] - 1
    for stage in range(to_stage - 1, from_stage - 1, -1):
        if shop.visits[stage, lot]:
            if stage < commit_to:
                insert(queues, ways[stage + 1, label, _MACHINE], ways[stage + 1, label, _POSITION], lot)
            label = ways[stage + 1, label, _PARENT]


def slot_in(shop: Shop, queues: Queues, lots: Ints, wanted: NDArray[np.bool_] | None = None) -> Queues:
    """Queue the missing operations of these lots, lot by lot. `wanted` [stage, lot] limits them."""
    stages = len(shop.wait)
    queues = roomy(queues, len(shop.family))
    times, slack, labels, chance = timed(shop, queues), blank_slack(shop), blank_labels(shop), seeded(0)
    missing = shop.visits & (times.machine == NONE)
    if wanted is not None:
        missing &= wanted
    # Pushes at two stages can add up. Retiming after each stage sees that, where there is time for it.
    careful = int(missing.sum()) * shop.visits.size <= _CAREFUL_WORK
    for lot in lots.tolist():
        todo = np.flatnonzero(missing[:, lot]).tolist()
        while todo:
            begin = stop = todo[0]
            while stop < stages and (stop in todo or not shop.visits[stop, lot]):
                stop += 1
            commit_to = begin + 1 if careful else stop
            excuse_lateness(shop, times, slack)
            slack_stages(shop, queues, slack, begin, stages)
            place_lot(shop, queues, times, slack, labels, lot, begin, stop, commit_to, LEAST_HARM, 0.0, chance)
            time_stages(shop, queues, times, begin, stages)
            todo = [stage for stage in todo if stage >= commit_to]
    return packed(queues)
