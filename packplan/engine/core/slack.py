"""The mirror of timing.py: how late each operation may be, with all queues and all turns with tools as they are."""

from typing import NamedTuple

from packplan.engine.core.calendar import end_time, start_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.ovens import latest_batch_start
from packplan.engine.core.records import Row, Table, columns, table
from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms
from packplan.engine.core.times import Times
from packplan.engine.model.arrays import NEVER, NONE

OPERATION_SLACK = columns("leave_by leave_weight latest weight start_by")
"""`leave_by` is the latest end that its lot's later steps allow. `latest` is the latest start on its machine's clock
that its successors of all kinds allow, and `start_by` that time. Each weight is what a second past it costs.
"""
LOT_SLACK = columns("target weight")
"""The finish to keep, and what a second past it costs. The caller sets them before a backward pass."""
PIN_WEIGHT = 100_000
"""What a second of slip costs; above any priority."""
WAIT_WEIGHT = 30
"""What a second of overstay costs. It ranks above lateness, but to hold a run back often mends it."""
FAR = NEVER >> 1


class Slack(NamedTuple):
    ops: Table
    lots: Table
    keeps_waits: bool = True
    """Whether a run must also start before its longest wait is over, or else no later than now."""


def blank_slack(shop: Shop, terms: Terms) -> Slack:
    lots = table(LOT_SLACK, len(shop.lots), target=terms.due, weight=terms.priority)
    return Slack(table(OPERATION_SLACK, len(shop.ops)), lots)


@inline
def end_by_clock(calendars: Table, calendar: int, pin: Row, run: int, leave_by: int) -> int:
    """The clock reading by which an operation must end, to leave in time and to keep its pin."""
    limit = NEVER if leave_by >= FAR else to_clock(calendars, calendar, leave_by)
    if pin.keep_by < NEVER:  # nothing can bring it before its pin, so the pin alone decides
        limit = max(limit, to_clock(calendars, calendar, pin.pinned_from) + run)
        limit = min(limit, to_clock(calendars, calendar, pin.keep_by) + run)
    return limit


@inline
def _leave_by(shop: Shop, times: Times, slack: Slack, op: int) -> tuple[int, int]:
    """With its weight. A lot that is split must leave by the earliest of its sub-lots' times."""
    facts = shop.ops[op]
    leave_by, weight, later = 4 * NEVER, 0, facts.next
    if op == shop.lots[facts.lot].last:
        leave_by, weight = slack.lots[facts.lot].target, slack.lots[facts.lot].weight
    while later != NONE:
        if times.ops[later].machine == NONE:
            needed_by, at_weight = slack.ops[later].leave_by, slack.ops[later].leave_weight
        else:
            needed_by, at_weight = slack.ops[later].start_by - facts.wait, slack.ops[later].weight
        if needed_by < leave_by:
            leave_by, weight = needed_by, at_weight
        later = shop.ops[later].sibling
    return leave_by, weight


@inline
def _is_in_batch(shop: Shop, times: Times, op: int) -> bool:
    """With the operation before it."""
    if op == NONE or not shop.machines[times.ops[op].machine].batch:
        return False
    return times.ops[op].start == times.ops[times.ops[op].before].start


@inline
def _latest_start(shop: Shop, terms: Terms, times: Times, slack: Slack, op: int) -> tuple[int, int]:
    """With its weight. Where two successors bind at once, their weights add up: a push then delays the lots of both."""
    own, timed, calendars, machine = slack.ops[op], times.ops[op], shop.calendars, shop.machines[times.ops[op].machine]
    for_others, their_weight = 2 * NEVER, 0
    if timed.after != NONE:
        for_others = slack.ops[timed.after].latest - times.ops[timed.after].setup - times.ops[timed.after].crew_wait
        their_weight = slack.ops[timed.after].weight
    if timed.heir != NONE and slack.ops[timed.heir].latest < FAR:
        heir = times.ops[timed.heir]
        needed = start_time(calendars, shop.machines[heir.machine].calendar, slack.ops[timed.heir].latest - heir.setup)
        handed_on = to_clock(calendars, machine.calendar, needed)
        if handed_on < for_others:
            for_others, their_weight = handed_on, slack.ops[timed.heir].weight
    for_lot = end_by_clock(calendars, machine.calendar, terms.ops[op], timed.run, own.leave_by) - timed.run
    if not machine.batch:
        for_others -= timed.run
    else:
        if terms.ops[op].keep_by == NEVER and own.leave_by < FAR:
            for_lot = latest_batch_start(calendars, machine.calendar, own.leave_by, timed.run)
        if for_others < FAR and not _is_in_batch(shop, times, timed.after):
            end_by = start_time(calendars, machine.calendar, for_others)
            for_others = latest_batch_start(calendars, machine.calendar, end_by, timed.run)
    if for_others == for_lot:
        return for_lot, min(own.leave_weight + their_weight, PIN_WEIGHT * 100)
    return (for_others, their_weight) if for_others < for_lot else (for_lot, own.leave_weight)


@kernel
def pass_back(shop: Shop, terms: Terms, times: Times, slack: Slack, from_op: int, to_op: int, limits: Table) -> None:
    """The backward pass over the blocks that have this range of operations. Later blocks must have had theirs.

    `limits` is another pass's operations, before whose `leave_by` the margin is to be kept; or it has no rows.
    """
    calendars = shop.calendars
    for turn in range(to_op - 1, from_op - 1, -1):
        op = times.order[turn]
        own, timed, pin = slack.ops[op], times.ops[op], terms.ops[op]
        own.leave_by, own.leave_weight = _leave_by(shop, times, slack, op)
        if timed.machine == NONE:
            continue
        calendar = shop.machines[timed.machine].calendar
        if len(limits) and limits[op].leave_by < FAR:
            clock = to_clock(calendars, calendar, limits[op].leave_by) - terms.margin
            if clock < to_clock(calendars, calendar, min(FAR, own.leave_by)):
                own.leave_by, own.leave_weight = end_time(calendars, calendar, clock), 1
        latest, weight = _latest_start(shop, terms, times, slack, op)
        if slack.keeps_waits and timed.expires < NEVER:
            in_time = max(timed.start_clock, to_clock(calendars, calendar, timed.expires + 1) - 1)
            latest, weight = (in_time, WAIT_WEIGHT) if in_time < latest else (latest, weight)
        if pin.keep_by < NEVER:
            latest, weight = max(latest, to_clock(calendars, calendar, pin.pinned_from)), PIN_WEIGHT
        start_by = start_time(calendars, calendar, latest) if latest < FAR else latest
        while True:  # the later lots of its batch start with it
            slack.ops[op].latest, slack.ops[op].weight, slack.ops[op].start_by = latest, weight, start_by
            op = times.ops[op].after
            if not _is_in_batch(shop, times, op):
                break


@kernel
def harmless_slack(shop: Shop, terms: Terms, times: Times, slack: Slack, from_stage: int) -> None:
    """The backward pass that makes no lot late, no late lot later, and no hot lot finish later."""
    for lot in range(len(shop.lots)):
        op = shop.lots[lot].last
        finish, is_kept = times.ops[op].finish, terms.lots[lot].hot != 0
        while is_kept and op != NONE and shop.ops[op].lot == lot:
            is_kept, op = times.ops[op].machine != NONE, shop.ops[op].previous
        slack.lots[lot].target = finish if is_kept else max(terms.lots[lot].due, finish)
    from_op = shop.stages[shop.stages[from_stage].block_first].first_op
    pass_back(shop, terms, times, slack, from_op, len(shop.ops), slack.ops[:0])
