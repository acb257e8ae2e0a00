"""Books technicians for setups while a plan is timed.

Setups are booked in the order in which they are needed, each as early as its machine is free and somebody is. To do
one before its lot arrives never delays that lot, and frees the technician sooner.
"""

from packplan.engine.core.calendar import end_time, start_time, to_clock
from packplan.engine.core.jit import inline, subroutine
from packplan.engine.core.records import Table
from packplan.engine.model.arrays import NEVER
from packplan.engine.model.working_time import WEEK

MOST_PAUSES = 3
"""A setup that pauses more often keeps its technician from then on."""
_PATIENCE_S = 3 * WEEK
"""A setup that an idle crew cannot do within this time never fits its shifts, and is done without regard to them."""


@inline
def clear_bookings(bookings: Table) -> None:
    """A crew's bookings are the times from which so many are `busy`, in order. Row 0 has the `count` of rows."""
    bookings[0].time, bookings[0].busy, bookings[0].count = -1, 0, 2
    bookings[1].time, bookings[1].busy = 8 * NEVER, 0


@inline
def _on_duty(roster: Table, time: int) -> tuple[int, int]:
    """How many are, and until when."""
    if len(roster) == 1:
        return roster[0].count, 8 * NEVER
    row, within = 0, time % WEEK
    while roster[row].until <= within:
        row += 1
    return roster[row].count, time - within + roster[row].until


@inline
def _row_at(bookings: Table, time: int) -> int:
    row, count = 0, bookings[0].count
    while count > 1:
        half = count >> 1
        row += half * (bookings[row + half].time <= time)
        count -= half
    return row


@inline
def _cut_at(bookings: Table, time: int) -> int:
    """The row that begins at this time, which is made if need be."""
    row = _row_at(bookings, time)
    if bookings[row].time == time:
        return row
    for later in range(bookings[0].count, row, -1):
        bookings[later].time, bookings[later].busy = bookings[later - 1].time, bookings[later - 1].busy
    bookings[row + 1].time = time
    bookings[0].count += 1
    return row + 1


@inline
def _open_for(calendars: Table, calendar: int, clock: int, too_long: int) -> int:
    """The seconds from this reading of its clock until a machine next closes."""
    start, seconds = start_time(calendars, calendar, clock), 1
    while too_long - seconds > 1:
        middle = (seconds + too_long) >> 1
        if end_time(calendars, calendar, clock + middle) == start + middle:
            seconds = middle
        else:
            too_long = middle
    return seconds


@subroutine
def book(roster: Table, bookings: Table, calendars: Table, calendar: int, clock: int, setup: int) -> int:
    """Gives the reading of the machine's clock, from this one on, at which the setup begins."""
    start, end = start_time(calendars, calendar, clock), end_time(calendars, calendar, clock + setup)
    time, row, gives_up = (
        start,
        _row_at(bookings, start),
        max(start, bookings[bookings[0].count - 2].time) + _PATIENCE_S,
    )
    while time < end and start < gives_up:
        while bookings[row + 1].time <= time:
            row += 1
        on_duty, until = _on_duty(roster, time)
        until = min(until, bookings[row + 1].time)
        if bookings[row].busy >= on_duty and to_clock(calendars, calendar, until) > to_clock(calendars, calendar, time):
            clock = to_clock(calendars, calendar, until)
            start, end = start_time(calendars, calendar, clock), end_time(calendars, calendar, clock + setup)
        time = max(start, until)
    done = 0
    for pause in range(MOST_PAUSES + 1):  # the technician is free while the machine is closed
        start, stretch = start_time(calendars, calendar, clock + done), setup - done
        if pause < MOST_PAUSES and end - start > stretch:
            stretch = _open_for(calendars, calendar, clock + done, stretch)
        first, done = _cut_at(bookings, start), done + stretch
        for row in range(first, _cut_at(bookings, end_time(calendars, calendar, clock + done))):
            bookings[row].busy += 1
        if done == setup:
            break
    return clock
