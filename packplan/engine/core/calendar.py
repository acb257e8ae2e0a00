"""Working time. A machine's clock counts only the seconds in which it is open, so a run is an addition on that clock.

A calendar is a list of spans, in each of which it follows another calendar; between them it is closed. A machine's
follows its stage's, that the plant's, and that a week of shifts, which repeats. So nothing is listed twice, and there
is no horizon.
"""

import numpy as np

from packplan.engine.core.jit import inline, kernel, subroutine
from packplan.engine.core.records import Table, columns
from packplan.engine.model.arrays import Ints
from packplan.engine.model.working_time import WEEK

ALWAYS_OPEN = -1
SPAN = columns("opens closes worked follows offset spans weekly")
"""`worked` is the clock when the span opens, and `offset` how far the clock is ahead of the one that it `follows`.

A calendar is known by the number of its first span. That says how many `spans` it has and, if it repeats, how much
work there is `weekly`.
"""


@subroutine
def _clock_at(calendars: Table, calendar: int, time: int) -> int:
    clock = 0
    while calendar != ALWAYS_OPEN:
        count, weekly = calendars[calendar].spans, calendars[calendar].weekly
        if weekly and time >= WEEK:
            clock, time = clock + time // WEEK * weekly, time % WEEK
        while count > 1:
            half = count >> 1
            calendar += half * (calendars[calendar + half].opens <= time)
            count -= half
        span = calendars[calendar]
        time, clock, calendar = min(max(time, span.opens), span.closes), clock + span.offset, span.follows
    return clock + time


@subroutine
def _time_at(calendars: Table, calendar: int, clock: int) -> int:
    time = 0
    while calendar != ALWAYS_OPEN:
        count, weekly = calendars[calendar].spans, calendars[calendar].weekly
        if weekly and clock >= weekly:
            time, clock = clock // weekly * WEEK, clock % weekly
        while count > 1:
            half = count >> 1
            calendar += half * (calendars[calendar + half].worked <= clock)
            count -= half
        clock, calendar = clock - calendars[calendar].offset, calendars[calendar].follows
    return time + clock


@inline
def to_clock(calendars: Table, calendar: int, time: int) -> int:
    """The working seconds before `time`. Negative times pass through, so that windows keep their order."""
    return time if calendar == ALWAYS_OPEN or time <= 0 else _clock_at(calendars, calendar, time)


@inline
def start_time(calendars: Table, calendar: int, clock: int) -> int:
    """When work that begins at this clock reading starts: always at an open moment."""
    return clock if calendar == ALWAYS_OPEN or clock < 0 else _time_at(calendars, calendar, clock)


@inline
def end_time(calendars: Table, calendar: int, clock: int) -> int:
    """When work that reaches this clock reading ends: at a closing, not at the next opening."""
    return start_time(calendars, calendar, clock - 1) + 1


@inline
def ends_at(calendars: Table, calendar: int, clock: int, run: int) -> int:
    """When a run ends. One that has nothing left to do ends as it starts."""
    return start_time(calendars, calendar, clock - (run > 0)) + (run > 0)


@kernel
def _convert(calendars: Table, calendar: Ints, values: Ints, to_time: bool) -> None:
    for index in range(len(values)):
        if to_time:
            values[index] = start_time(calendars, calendar[index], values[index])
        else:
            values[index] = to_clock(calendars, calendar[index], values[index])


def _converted(calendars: Table, calendar: Ints | int, values: Ints | int, to_time: bool) -> Ints:
    which, what = (np.array(array, np.int64, order="C") for array in np.broadcast_arrays(calendar, values))
    _convert(calendars, which.reshape(-1), what.reshape(-1), to_time)
    return what


def clocks(calendars: Table, calendar: Ints | int, times: Ints | int) -> Ints:
    """`to_clock` for arrays."""
    return _converted(calendars, calendar, times, False)


def start_times(calendars: Table, calendar: Ints | int, readings: Ints | int) -> Ints:
    """`start_time` for arrays."""
    return _converted(calendars, calendar, readings, True)
