"""Puts some steps of a lot into their queues at once, where they do least harm.

A label is one way through the steps so far: when the lot would leave, and at what cost. Only labels that no
other beats on both counts go on to the next step. A push on a queue is priced by every lot that it delays.
"""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.calendar import start_time, to_clock
from packplan.engine.core.gaps import Gap, added_overload, gap_at, joining, push_from, run_in, ways_into
from packplan.engine.core.jit import inline, kernel, subroutine
from packplan.engine.core.queues import Queues, insert, size_of
from packplan.engine.core.records import Row, Table, columns, table
from packplan.engine.core.rng import Rng, uniform
from packplan.engine.core.shop import Shop, tool_of
from packplan.engine.core.slack import WAIT_WEIGHT, Slack
from packplan.engine.core.terms import Terms, may_run, price_of_machine, price_of_turn
from packplan.engine.core.times import Times
from packplan.engine.core.tools import time_without_a_unit
from packplan.engine.model.arrays import NEVER, NONE
from packplan.engine.model.objective import Prices

_MOST_LABELS = 8
_LABEL = columns("leaves machine position joins parent arrives count", "excess cost outlook")
"""`excess` is the price of slip and overload so far, and `cost` that of all else; in one sum, the first would round the
second away. `outlook` is `cost` plus the lateness that is already certain. A row's first label has the row's `count`.
"""
_TOOL_RISK = 0.3
"""Holding a tool that is not free makes some run wait, which may or may not make it late."""


class Steps(NamedTuple):
    """A stretch of one lot's route."""

    first: int
    length: int
    queued: int
    """So many of them are queued. The others are only looked ahead to."""


def blank_labels(shop: Shop) -> Table:
    """[step + 1, label], sorted by time."""
    rows = np.bincount(shop.ops["lot"]).max(initial=0) + 1
    return table(_LABEL, rows * (_MOST_LABELS + 1)).reshape(rows, -1)


@inline
def _dearer_by(label: Row, excess: float, outlook: float) -> float:
    return (label.excess - excess) + (label.outlook - outlook)


@subroutine
def _add_label(
    row: Table, leaves: int, place: tuple[int, int, int, int], excess: float, cost: float, outlook: float
) -> None:
    """Unless it is beaten. Those that it beats are dropped. `place` is machine, position, joins and parent."""
    count, kept = row[0].count, 0
    for label in range(count):
        if row[label].leaves <= leaves and _dearer_by(row[label], excess, outlook) <= 0:
            return
    for label in range(count):
        if row[label].leaves < leaves or _dearer_by(row[label], excess, outlook) < 0:
            row[kept], kept = row[label], kept + 1
    rank = kept
    while rank > 0 and row[rank - 1].leaves > leaves:
        row[rank], rank = row[rank - 1], rank - 1
    new = row[rank]
    new.machine, new.position, new.joins, new.parent = place
    new.leaves, new.excess, new.cost, new.outlook = leaves, excess, cost, outlook
    if kept == _MOST_LABELS:  # drop the inner label that adds least to the trade-off between time and cost
        least, least_area = 1, np.inf
        for label in range(1, _MOST_LABELS):
            gain = _dearer_by(row[label - 1], row[label].excess, row[label].outlook)
            if gain * (row[label + 1].leaves - row[label].leaves) < least_area:
                least, least_area = label, gain * (row[label + 1].leaves - row[label].leaves)
        for label in range(least, _MOST_LABELS):
            row[label] = row[label + 1]
    row[0].count = min(kept + 1, _MOST_LABELS)


@inline
def _added_cost(shop: Shop, terms: Terms, gap: Gap, machine: int, op: int) -> int:
    """All that does not depend on when the lot arrives."""
    cost = gap.added_setup + terms.setup_cost * gap.added_setups + gap.added_run - shop.ops[op].least_run
    if terms.has_baseline:
        cost += price_of_machine(terms.ops, op, machine) + price_of_turn(terms.ops, gap.before, op)
        cost += price_of_turn(terms.ops, op, gap.after) - price_of_turn(terms.ops, gap.before, gap.after)
    return cost


@inline
def _time_short_of_tool(shop: Shop, times: Times, gap: Gap, machine: int, tool: int, starts: int, ends: int) -> int:
    """For how long the machine would hold the tool, where it does not now and no unit is free."""
    begins = start_time(shop.calendars, shop.machines[machine].calendar, starts - gap.into)
    kept, kept_from = shop.machines[machine].kept_tool, 0
    if gap.before != NONE:
        kept, kept_from = shop.ops[gap.before].tool, times.ops[gap.before].end
    if kept == tool:
        begins = kept_from
    if tool_of(shop, gap.after) == tool:
        ends = 0 if kept == tool else max(ends, times.ops[gap.after].start - times.ops[gap.after].setup)
    return time_without_a_unit(times, tool, begins, ends)


@kernel
def place_steps(
    shop: Shop, terms: Terms, queues: Queues, times: Times, slack: Slack, labels: Table, steps: Steps, prices: Prices,
    haste: float, blink: float, rng: Rng,
) -> None:  # fmt: skip
    """Find the lot's best way through some steps, and queue them. `times` and `slack` must be up to date.

    A share `blink` of the positions is passed over, to vary a search. `haste` is the price of each second until the
    lot leaves, however early.
    """
    calendars, op, last, ahead = shop.calendars, steps.first, steps.first, 0
    for _ in range(steps.length):
        ahead, last, op = ahead + shop.ops[op].least_run + shop.ops[op].wait, op, shop.ops[op].next
    leave_by, own_price = slack.ops[last].leave_by + shop.ops[last].wait, prices.lateness * slack.ops[last].leave_weight
    haste, op = haste + prices.hot * terms.lots[shop.ops[last].lot].hot, steps.first
    labels[0, 0].count, labels[0, 0].leaves, labels[0, 0].excess, labels[0, 0].cost = 1, times.ops[op].arrival, 0.0, 0.0
    for step in range(steps.length):
        facts, pin, parents, row = shop.ops[op], terms.ops[op], labels[step], labels[step + 1]
        ahead, row[0].count, stage = ahead - facts.least_run - facts.wait, 0, shop.stages[facts.stage]
        is_short = facts.tool != NONE and times.tools[facts.tool].last_shortage != NONE
        for machine in range(stage.first_machine, stage.stop_machine):
            if not may_run(shop, terms, machine, op):
                continue
            calendar = shop.machines[machine].calendar
            for parent in range(parents[0].count):
                arrives = max(parents[parent].leaves, facts.ready, pin.pinned_from)
                parents[parent].arrives = to_clock(calendars, calendar, arrives)
            front, load, capacity = (
                terms.machines[machine].frozen,
                times.machines[machine].load,
                terms.machines[machine].capacity,
            )
            for position in range(size_of(queues, machine), front - 1, -1):
                gap = gap_at(shop, queues, times.ops, machine, position, op)
                for joins in range(ways_into(shop, queues, gap, machine, position, front, op)):
                    gap = joining(gap, times.ops) if joins else gap
                    price = prices.cost * _added_cost(shop, terms, gap, machine, op)
                    overload = prices.overload * added_overload(load, capacity, gap.added_setup + gap.added_run)
                    for parent in range(parents[0].count):
                        # Of the parents that are there before the machine is free, the last is the cheapest.
                        if parent + 1 < parents[0].count and parents[parent + 1].arrives <= gap.free + gap.into:
                            continue
                        excess, cost = parents[parent].excess + overload, parents[parent].cost + price
                        starts = max(gap.free + gap.into, parents[parent].arrives)
                        if row[0].count and starts + gap.run >= row[0].leaves and _dearer_by(row[0], excess, cost) <= 0:
                            continue
                        starts, ends, end = run_in(shop, gap, machine, parents[parent].arrives)
                        delay = slack.ops[gap.after].weight * push_from(gap, ends, slack.ops)
                        if joins:
                            mates = slack.ops[gap.before]
                            delay = max(delay, mates.weight * (starts + gap.added_run - max(gap.free, mates.latest)))
                        if facts.longest_wait < NEVER:
                            left = parents[parent].leaves - shop.ops[facts.previous].wait
                            expires = left + facts.longest_wait if step else times.ops[op].expires
                            delay += WAIT_WEIGHT * max(0, start_time(calendars, calendar, starts) - expires)
                        if pin.keep_by < NEVER:
                            excess += prices.slip * max(0, start_time(calendars, calendar, starts) - pin.keep_by)
                        cost += prices.lateness * delay
                        if is_short and not joins:
                            clash = _time_short_of_tool(shop, times, gap, machine, facts.tool, starts, end)
                            cost += _TOOL_RISK * prices.lateness * clash
                        leaves = end + facts.wait
                        over = leaves + ahead - leave_by
                        outlook = cost + own_price * max(0, over) + haste * leaves
                        outlook += prices.cost * terms.margin_price * min(terms.margin, max(0, over + terms.margin))
                        if not (row[0].count and blink > 0 and uniform(rng) < blink):
                            _add_label(row, leaves, (machine, position, joins, parent), excess, cost, outlook)
                # Any earlier position would only push more lots past their limits.
                if gap.after != NONE and slack.ops[gap.after].latest + times.ops[gap.after].run < parents[0].arrives:
                    break
        op = facts.next
    label, op = labels[steps.length, 0].count - 1, last
    for step in range(steps.length, 0, -1):
        chosen = labels[step, label]
        if step <= steps.queued:
            insert(queues, chosen.machine, chosen.position, op)
            queues.joins[op] = chosen.joins
        label, op = chosen.parent, shop.ops[op].previous
