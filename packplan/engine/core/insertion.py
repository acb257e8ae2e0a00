"""Puts some steps of a lot into their queues at once, where they do least harm.

A label is one way through the steps so far: when the lot would leave, and at what cost. Only labels that no
other beats on both counts go on to the next step. A push on a queue is priced by every lot that it delays.
"""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.calendar import end_time, start_time, to_clock
from packplan.engine.core.gaps import Gap, added_overload, end_in, gap_at, push_from
from packplan.engine.core.jit import inline, kernel, subroutine
from packplan.engine.core.queues import Queues, insert, size_of
from packplan.engine.core.records import Table, columns, table
from packplan.engine.core.rng import Rng, uniform
from packplan.engine.core.shop import Shop, tool_of
from packplan.engine.core.slack import Slack
from packplan.engine.core.terms import Terms, may_run, price_of_machine, price_of_turn
from packplan.engine.core.times import Times
from packplan.engine.core.tools import time_without_a_unit
from packplan.engine.model.arrays import NEVER, NONE
from packplan.engine.model.objective import Prices

_MOST_LABELS = 8
_LABEL = columns("leaves machine position parent arrives count", "cost outlook")
"""`outlook` is the cost so far plus the lateness that is already certain. A row's first label has the row's `count`."""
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


@subroutine
def _add_label(row: Table, leaves: int, machine: int, position: int, parent: int, cost: float, outlook: float) -> None:
    """Unless it is beaten. Those that it beats are dropped."""
    count, kept = row[0].count, 0
    for label in range(count):
        if row[label].leaves <= leaves and row[label].outlook <= outlook:
            return
    for label in range(count):
        if row[label].leaves < leaves or row[label].outlook < outlook:
            row[kept], kept = row[label], kept + 1
    place = kept
    while place > 0 and row[place - 1].leaves > leaves:
        row[place], place = row[place - 1], place - 1
    new = row[place]
    new.leaves, new.machine, new.position, new.parent, new.cost, new.outlook = (
        leaves,
        machine,
        position,
        parent,
        cost,
        outlook,
    )
    if kept == _MOST_LABELS:  # drop the inner label that adds least to the trade-off between time and cost
        least, least_area = 1, np.inf
        for label in range(1, _MOST_LABELS):
            area = (row[label - 1].outlook - row[label].outlook) * (row[label + 1].leaves - row[label].leaves)
            if area < least_area:
                least, least_area = label, area
        for label in range(least, _MOST_LABELS):
            row[label] = row[label + 1]
    row[0].count = min(kept + 1, _MOST_LABELS)


@inline
def _price_of_gap(shop: Shop, terms: Terms, times: Times, gap: Gap, machine: int, op: int, prices: Prices) -> float:
    """All that does not depend on when the lot arrives."""
    cost = gap.added_setup + gap.run - shop.ops[op].least_run
    if terms.has_baseline:
        cost += price_of_machine(terms.ops, op, machine) + price_of_turn(terms.ops, gap.before, op)
        cost += price_of_turn(terms.ops, op, gap.after) - price_of_turn(terms.ops, gap.before, gap.after)
    overload = added_overload(times.machines[machine].load, terms.machines[machine].capacity, gap.added_setup + gap.run)
    return prices.cost * cost + prices.overload * overload


@inline
def _time_short_of_tool(shop: Shop, times: Times, gap: Gap, machine: int, tool: int, end: int) -> int:
    """For how long the machine would hold the tool, where it does not now and no unit is free."""
    calendar = shop.machines[machine].calendar
    begins, ends = (
        start_time(shop.calendars, calendar, end - gap.run - gap.into),
        end_time(shop.calendars, calendar, end),
    )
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
    labels[0, 0].count, labels[0, 0].leaves, labels[0, 0].cost = 1, times.ops[op].arrival, 0.0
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
            for position in range(size_of(queues, machine), terms.machines[machine].frozen - 1, -1):
                gap = gap_at(shop, queues, times.ops, machine, position, op)
                price = _price_of_gap(shop, terms, times, gap, machine, op, prices)
                for parent in range(parents[0].count):
                    # Of the parents that are there before the machine is free, the last is the cheapest.
                    if parent + 1 < parents[0].count and parents[parent + 1].arrives <= gap.free + gap.into:
                        continue
                    end, cost = end_in(gap, parents[parent].arrives), parents[parent].cost + price
                    push = push_from(gap, end, slack.ops)
                    if push:
                        cost += prices.lateness * slack.ops[gap.after].weight * push
                    if row[0].count and cost >= row[0].outlook and end >= row[0].leaves:
                        continue
                    if pin.keep_by < NEVER:
                        cost += prices.slip * max(0, start_time(calendars, calendar, end - gap.run) - pin.keep_by)
                    if is_short:
                        clash = _time_short_of_tool(shop, times, gap, machine, facts.tool, end)
                        cost += _TOOL_RISK * prices.lateness * clash
                    leaves = end_time(calendars, calendar, end) + facts.wait
                    over = leaves + ahead - leave_by
                    outlook = cost + own_price * max(0, over) + haste * leaves
                    outlook += prices.cost * terms.margin_price * min(terms.margin, max(0, over + terms.margin))
                    if not (row[0].count and blink > 0 and uniform(rng) < blink):
                        _add_label(row, leaves, machine, position, parent, cost, outlook)
                # Any earlier position would only push more lots past their limits.
                if gap.after != NONE and slack.ops[gap.after].latest + times.ops[gap.after].run < parents[0].arrives:
                    break
        op = facts.next
    label, op = labels[steps.length, 0].count - 1, last
    for step in range(steps.length, 0, -1):
        chosen = labels[step, label]
        if step <= steps.queued:
            insert(queues, chosen.machine, chosen.position, op)
        label, op = chosen.parent, shop.ops[op].previous
