"""Puts a lot into the queues of several stages at once, where it does least harm.

A label is one way through the stages so far: when the lot would leave, and at what cost. Only labels that no
other beats on both counts go on to the next stage. A push on a queue is priced by every lot that it delays.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.append import append_lots
from packplan.engine.core.arrays import NEVER, NO_HALT, NONE, Shop, is_split, may_run, off_home, out_of_turn
from packplan.engine.core.calendar import Ints, end_time, start_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, insert, packed, roomy
from packplan.engine.core.rng import Chance, seeded, uniform
from packplan.engine.core.slack import Slack, blank_slack, harmless_slack
from packplan.engine.core.steps import Gap, added_overload, gap_at, try_gap
from packplan.engine.core.timing import Times, time_stages, timed
from packplan.engine.core.tools import last_held, list_full_turns, time_without_a_unit, tool_of
from packplan.engine.model.objective import LEAST_HARM, Prices

MOST_LABELS = 8
_LEAVES, _MACHINE, _POSITION, _PARENT = range(4)
_COST, _OUTLOOK = range(2)
_CAREFUL_WORK = 4_000_000
_TOOL_STAKE = 0.3
"""Holding a tool that is not free makes some run wait, which may or may not make it late."""


class Labels(NamedTuple):
    ways: Ints
    """[stage + 1, label]: leaves at, machine, position, parent label. Sorted by time."""
    costs: NDArray[np.float64]
    """[stage + 1, label]: cost so far, and that cost plus the lateness which is already certain."""
    sizes: Ints
    clocks: Ints
    full: Ints
    """The turns during which all units of the lot's tool are held."""


def blank_labels(shop: Shop) -> Labels:
    rows = len(shop.wait) + 1
    return Labels(
        np.zeros((rows, MOST_LABELS + 1, 4), np.int64),
        np.zeros((rows, MOST_LABELS + 1, 2)),
        np.zeros(rows, np.int64),
        np.zeros(MOST_LABELS + 1, np.int64),
        np.zeros(len(shop.family) + len(shop.tools.earlier), np.int64),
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


@inline
def _price_of_gap(shop: Shop, times: Times, gap: Gap, stage: int, machine: int, lot: int, prices: Prices) -> float:
    """All that does not depend on when the lot arrives."""
    cost = gap.added_setup + gap.run - shop.least_run[stage, lot]
    if len(shop.home.price):
        cost += off_home(shop, stage, machine, lot) + out_of_turn(shop, stage, gap.before, lot)
        cost += out_of_turn(shop, stage, lot, gap.after) - out_of_turn(shop, stage, gap.before, gap.after)
    overload = added_overload(shop, machine, times.load[machine], gap.added_setup + gap.run)
    return prices.cost * cost + prices.overload * overload


@inline
def _added_hold(shop: Shop, times: Times, gap: Gap, stage: int, machine: int, tool: int, end: int) -> tuple[int, int]:
    """From when to when the machine would hold the tool, and does not now."""
    calendar = shop.calendar[machine]
    begins = start_time(shop.calendars, calendar, end - gap.run - gap.into)
    ends = end_time(shop.calendars, calendar, end)
    kept, kept_from = last_held(shop, machine)
    if gap.before != NONE:
        kept, kept_from = tool_of(shop, stage, gap.before), times.end[stage, gap.before]
    if kept == tool:
        begins = kept_from
    if tool_of(shop, stage, gap.after) == tool:
        ends = 0 if kept == tool else max(ends, times.start[stage, gap.after] - times.setup[stage, gap.after])
    return begins, ends


@kernel
def place_lot(
    shop: Shop, queues: Queues, times: Times, slack: Slack, labels: Labels, lot: int, from_stage: int, to_stage: int,
    commit_to: int, prices: Prices, haste: float, blink: float, chance: Chance,
) -> None:  # fmt: skip
    """Find the lot's best way through a range of stages, and queue it at those before `commit_to`.

    `times` and `slack` must be up to date. A share `blink` of the positions is passed over, to vary a search.
    `haste` is the price of each second until the lot leaves, however early.
    """
    calendars, ways, costs = shop.calendars, labels.ways, labels.costs
    ahead, last = 0, from_stage
    for stage in range(from_stage, to_stage):
        if shop.visits[stage, lot]:
            ahead, last = ahead + shop.least_run[stage, lot] + shop.wait[stage], stage
    leave_by = slack.leave_by[last, lot] + shop.wait[last]
    own_price = prices.lateness * slack.leave_stake[last, lot]
    haste += prices.hot * shop.hot[lot]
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
        labels.sizes[row], tool = 0, tool_of(shop, stage, lot)
        full_turns = 0 if tool == NONE else list_full_turns(times.turns, stage, tool, labels.full)
        for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
            if not may_run(shop, stage, machine, lot):
                continue
            calendar = shop.calendar[machine]
            for parent in range(parents):
                arrives = max(ways[source, parent, _LEAVES], shop.not_before[stage, lot])
                labels.clocks[parent] = to_clock(calendars, calendar, arrives)
            for position in range(queues.size[machine], -1, -1):
                gap = gap_at(shop, queues, ends, stage, machine, position, lot)
                price = _price_of_gap(shop, times, gap, stage, machine, lot, prices)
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
                    if full_turns:
                        held = _added_hold(shop, times, gap, stage, machine, tool, end)
                        clash = time_without_a_unit(times.turns, labels.full, full_turns, stage, *held)
                        cost += _TOOL_STAKE * prices.lateness * clash
                    leaves = end_time(calendars, calendar, end) + shop.wait[stage]
                    over = leaves + ahead - leave_by
                    outlook = cost + own_price * max(0, over) + haste * leaves
                    outlook += prices.cost * shop.margin_price * min(shop.margin, max(0, over + shop.margin))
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


def slot_in(
    shop: Shop, queues: Queues, lots: Ints, wanted: NDArray[np.bool_] | None = None, halt: Ints = NO_HALT
) -> Queues:
    """Queue the missing operations of these lots, lot by lot. `wanted` [stage, lot] limits them.

    Those that are left at a halt go last in their queues.
    """
    stages = len(shop.wait)
    queues = roomy(queues, len(shop.family))
    times, slack, labels, chance = timed(shop, queues), blank_slack(shop), blank_labels(shop), seeded(0)
    missing = shop.visits & (times.machine == NONE)
    if wanted is not None:
        missing &= wanted
    # Pushes at two stages can add up. Retiming after each stage sees that, where there is time for it.
    careful = int(missing.sum()) * shop.visits.size <= _CAREFUL_WORK
    # A parent goes first, and early: its sub-lots have no places yet to say how much time they need.
    waited_for = is_split(shop)
    rank = np.full(len(shop.family), len(lots))
    rank[lots] = np.arange(len(lots))
    np.minimum.at(rank, shop.forks[:, 1], rank[shop.forks[:, 2]])
    lots = lots[np.lexsort((~waited_for[lots], rank[lots]))]
    for turn, lot in enumerate(lots.tolist()):
        if halt[0]:
            for stage in range(stages):
                append_lots(shop, queues, times, stage, lots[turn:][missing[stage, lots[turn:]]], 0.0, halt)
                time_stages(shop, queues, times, stage, stage + 1)
            break
        haste = LEAST_HARM.cost * float(waited_for[lot])
        todo = np.flatnonzero(missing[:, lot]).tolist()
        while todo:
            begin = stop = todo[0]
            while stop < stages and (stop in todo or not shop.visits[stop, lot]):
                stop += 1
            commit_to = begin + 1 if careful else stop
            harmless_slack(shop, queues, times, slack, begin)
            place_lot(shop, queues, times, slack, labels, lot, begin, stop, commit_to, LEAST_HARM, haste, 0.0, chance)
            time_stages(shop, queues, times, begin, stages)
            todo = [stage for stage in todo if stage >= commit_to]
    return packed(queues)
