"""Batches. The lots of one start and end together, and it is never paused, so it runs on the wall clock."""

from packplan.engine.core.calendar import ALWAYS_OPEN, ends_at, start_time, to_clock
from packplan.engine.core.jit import inline, subroutine
from packplan.engine.core.queues import Queues
from packplan.engine.core.records import Table
from packplan.engine.core.shop import Shop


@subroutine
def batch_start(calendars: Table, calendar: int, uptime: int, clock: int, run: int) -> int:
    """The first time from this clock reading on that is open, and leaves the whole run clear of downtime."""
    start = start_time(calendars, calendar, clock)
    while uptime != ALWAYS_OPEN:
        paused_end = ends_at(calendars, uptime, to_clock(calendars, uptime, start) + run, run)
        if paused_end <= start + run:
            break
        start = start_time(calendars, calendar, to_clock(calendars, calendar, paused_end - run))
    return start


@inline
def latest_batch_start(calendars: Table, calendar: int, end_by: int, run: int) -> int:
    """On the machine's clock. It does not look at downtime within the run, which the exact timing then shows."""
    return to_clock(calendars, calendar, end_by - run + 1) - 1


@inline
def batch_stop(shop: Shop, queues: Queues, machine: int, place: int) -> int:
    """Where the batch that begins at a place of the queues stops. The first lot that cannot join it begins another."""
    head, stop = shop.ops[queues.ops[place]], place + 1
    while (
        stop < min(queues.first[machine + 1], place + shop.machines[machine].batch) and queues.joins[queues.ops[stop]]
    ):
        other = shop.ops[queues.ops[stop]]
        if other.recipe != head.recipe or other.is_running != head.is_running:
            break
        stop += 1
    return stop
