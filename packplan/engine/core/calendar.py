"""Working time: shifts minus downtime.

A machine's clock counts only the seconds in which it is open, so a setup or run is a plain addition on that
clock. Open spans are listed up to a week past the last downtime; that week then repeats, so there is no horizon.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.jit import inline, kernel
from packplan.engine.model.plant import DAY, WEEK, Plant, Shift

Ints = NDArray[np.int64]
Span = tuple[int, int]

ALWAYS_OPEN = -1
_OPENS, _CLOSES, _WORKED = range(3)
_FIRST, _STOP, _REPEATS_FROM, _WORKED_BY_THEN, _WEEKLY_WORK = range(5)


class Calendars(NamedTuple):
    spans: Ints
    """A row for each open span: opens, closes, seconds worked before it."""
    heads: Ints
    """A row for each calendar: its range of spans, and its repeating week."""


def shift_spans(plant: Plant, from_s: int, to_s: int) -> Iterator[tuple[Shift, int, int]]:
    """Each shift that overlaps the range, in order of its start."""
    shifts = sorted(plant.shifts, key=lambda shift: shift.start_s)
    for day in range((from_s - plant.midnight_s) // DAY - 1, (to_s - plant.midnight_s) // DAY + 1):
        for shift in shifts:
            begin = plant.midnight_s + day * DAY + shift.start_s
            if (plant.start.weekday() + day) % 7 in shift.days and begin < to_s and begin + shift.length_s > from_s:
                yield shift, begin, begin + shift.length_s


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for begin, end in sorted(spans):
        if merged and begin <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((begin, end))
    return merged


def _gaps(spans: Iterable[Span], from_s: int, to_s: int) -> list[Span]:
    gaps, reached = [], from_s
    for begin, end in _merged(spans):
        if min(begin, to_s) > reached:
            gaps.append((reached, min(begin, to_s)))
        reached = max(reached, end)
    return [*gaps, (reached, to_s)] if reached < to_s else gaps


def off_shift(plant: Plant, from_s: int, to_s: int) -> list[Span]:
    if not plant.shifts:
        return []
    return _gaps(((begin, end) for _, begin, end in shift_spans(plant, from_s, to_s)), from_s, to_s)


def build_calendars(plant: Plant) -> tuple[Calendars, Ints]:
    """The calendars, and which one each machine has. A last entry gives that of the plant as a whole."""
    down: dict[int | None, list[Span]] = {}
    for entry in plant.downtime:
        if entry.to_s > 0:
            down.setdefault(entry.machine, []).append((entry.from_s, entry.to_s))
    last_down = max((end for spans in down.values() for _, end in spans), default=0)
    off = off_shift(plant, 0, last_down + WEEK)
    known: dict[tuple[Span, ...], int] = {} if off else {(): ALWAYS_OPEN}
    spans: list[tuple[int, int, int]] = []
    heads: list[tuple[int, ...]] = []
    calendar_of = []
    for machine in range(len(plant.machines) + 1):
        stops = tuple(_merged(down.get(None, []) + down.get(machine, [])))
        if stops not in known:
            known[stops] = len(heads)
            repeats_from = stops[-1][1] if stops else 0
            first, worked, worked_by_then = len(spans), 0, 0
            for begin, end in _gaps([*off, *stops], 0, repeats_from + WEEK):
                spans.append((begin, end, worked))
                worked += end - begin
                worked_by_then += max(0, min(end, repeats_from) - begin)
            heads.append((first, len(spans), repeats_from, worked_by_then, worked - worked_by_then))
        calendar_of.append(known[stops])
    calendars = Calendars(np.array(spans, np.int64).reshape(-1, 3), np.array(heads, np.int64).reshape(-1, 5))
    return calendars, np.array(calendar_of, np.int64)


@inline
def _last_span(calendars: Calendars, calendar: int, column: int, value: int) -> int:
    """The last span whose entry in `column` is at most `value`, or else the first."""
    low = calendars.heads[calendar, _FIRST]
    count = calendars.heads[calendar, _STOP] - low
    while count > 1:
        half = count >> 1
        if calendars.spans[low + half, column] <= value:
            low += half
        count -= half
    return low


@inline
def to_clock(calendars: Calendars, calendar: int, time: int) -> int:
    """The working seconds before `time`. Negative times pass through, so that windows keep their order."""
    if calendar == ALWAYS_OPEN or time <= 0:
        return time
    weeks = 0
    beyond = time - calendars.heads[calendar, _REPEATS_FROM]
    if beyond >= WEEK:
        weeks = beyond // WEEK
        time -= weeks * WEEK
    span = _last_span(calendars, calendar, _OPENS, time)
    inside = max(0, min(time, calendars.spans[span, _CLOSES]) - calendars.spans[span, _OPENS])
    return calendars.spans[span, _WORKED] + inside + weeks * calendars.heads[calendar, _WEEKLY_WORK]


@inline
def start_time(calendars: Calendars, calendar: int, clock: int) -> int:
    """When work that begins at this clock reading starts: always at an open moment."""
    if calendar == ALWAYS_OPEN or clock < 0:
        return clock
    weeks = 0
    weekly = calendars.heads[calendar, _WEEKLY_WORK]
    beyond = clock - calendars.heads[calendar, _WORKED_BY_THEN]
    if beyond >= weekly:
        weeks = beyond // weekly
        clock -= weeks * weekly
    span = _last_span(calendars, calendar, _WORKED, clock)
    return calendars.spans[span, _OPENS] + clock - calendars.spans[span, _WORKED] + weeks * WEEK


@inline
def end_time(calendars: Calendars, calendar: int, clock: int) -> int:
    """When work that reaches this clock reading ends: at a closing, not at the next opening."""
    return start_time(calendars, calendar, clock - 1) + 1


@inline
def ends_at(calendars: Calendars, calendar: int, clock: int, run: int) -> int:
    """When a run ends. One that has nothing left to do ends as it starts."""
    return end_time(calendars, calendar, clock) if run else start_time(calendars, calendar, clock)


@kernel
def _convert(calendars: Calendars, calendar: Ints, values: Ints, to_time: bool, out: Ints) -> None:
    for index in range(len(values)):
        if to_time:
            out[index] = start_time(calendars, calendar[index], values[index])
        else:
            out[index] = to_clock(calendars, calendar[index], values[index])


def _converted(calendars: Calendars, calendar: Ints | int, values: Ints | int, to_time: bool) -> Ints:
    which, what = (np.array(array, np.int64) for array in np.broadcast_arrays(calendar, values))
    out = np.empty(what.size, np.int64)
    _convert(calendars, which.ravel(), what.ravel(), to_time, out)
    return out.reshape(what.shape)


def clocks(calendars: Calendars, calendar: Ints | int, times: Ints | int) -> Ints:
    """`to_clock` for arrays."""
    return _converted(calendars, calendar, times, False)


def start_times(calendars: Calendars, calendar: Ints | int, readings: Ints | int) -> Ints:
    """`start_time` for arrays."""
    return _converted(calendars, calendar, readings, True)
