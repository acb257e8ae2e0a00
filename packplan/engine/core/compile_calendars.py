"""Turns a plant's shifts, overtime and downtime into the calendars that calendar.py describes."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from packplan.engine.core.calendar import ALWAYS_OPEN, SPAN
from packplan.engine.core.records import Table, table
from packplan.engine.model.arrays import NEVER, Ints
from packplan.engine.model.plant import Plant
from packplan.engine.model.spans import Span, gaps, merged, off_shift
from packplan.engine.model.working_time import FURTHER_NOTICE_S, WEEK, WHOLE_PLANT, Downtime, Overtime, Shift

_END = 4 * NEVER
_Level = tuple[str, int]
_PLANT: _Level = ("plant", 0)


class _Pair(NamedTuple):
    calendar: int
    uptime: int
    """Closed only in downtime."""


class Calendars(NamedTuple):
    spans: Table
    of_machine: Ints
    uptime_of_machine: Ints
    of_plant: int
    """It is open whenever some machine may be."""


def compile_calendars(plant: Plant) -> Calendars:
    builder, stops, overtime = _Builder(plant), _by_level(plant.downtime), _by_level(plant.overtime)
    shifts, known, pairs = [plant.shifts_of(machine) for machine in range(len(plant.machines))], {}, []
    for number, machine in enumerate(plant.machines):
        pair = _Pair(builder.weekly(shifts[number]), ALWAYS_OPEN)
        for level in (_PLANT, ("stage", machine.stage), ("machine", number)):
            if (pair, level) not in known:
                known[pair, level] = builder.layer(pair, stops[level], overtime[level])
            pair = known[pair, level]
        pairs.append(pair)
    any_shift = builder.weekly(tuple({shift for each in shifts for shift in each}) if all(shifts) else ())
    any_overtime = [span for spans in overtime.values() for span in spans]
    whole = builder.layer(_Pair(any_shift, ALWAYS_OPEN), stops[_PLANT], any_overtime)
    calendar, uptime = np.array(pairs, np.int64).reshape(-1, 2).T
    return Calendars(np.concatenate([table(SPAN, 0), *builder.spans.values()]), calendar, uptime, whole.calendar)


def _by_level(entries: Iterable[Downtime | Overtime]) -> dict[_Level, list[Span]]:
    spans = defaultdict(list)
    for entry in entries:
        scope, to_s = entry.scope, max(0, entry.from_s) + FURTHER_NOTICE_S if entry.to_s is None else entry.to_s
        levels = [*(("stage", each) for each in scope.stages), *(("machine", each) for each in scope.machines)]
        for level in ([_PLANT] if scope == WHOLE_PLANT else levels) if to_s > 0 else ():
            spans[level].append((entry.from_s, to_s))
    return spans


class _Builder:
    """Equal calendars get one number, by which the search knows that two machines share a clock."""

    def __init__(self, plant: Plant) -> None:
        self._plant, self._rows = plant, 0
        self.spans: dict[int, Table] = {}
        self._weeks: dict[tuple[Shift, ...], int] = {}
        self._known: dict[tuple[tuple[int, int, int], ...], int] = {}

    def weekly(self, shifts: tuple[Shift, ...]) -> int:
        if shifts not in self._weeks:
            off = off_shift(self._plant, 0, WEEK, shifts)
            self._weeks[shifts] = self._add(_following(ALWAYS_OPEN, gaps(off, 0, WEEK))) if off else ALWAYS_OPEN
        return self._weeks[shifts]

    def layer(self, base: _Pair, stops: list[Span], overtime: list[Span]) -> _Pair:
        """Overtime follows the uptime, so that downtime closes a machine whatever else holds."""
        overtime = merged(overtime) if base.calendar != base.uptime else []
        if not (stops or overtime):
            return base
        usual, extra = (gaps([*stops, *spans], 0, _END) for spans in (overtime, gaps(overtime, 0, _END)))
        calendar = self._add(sorted([*_following(base.calendar, usual), *_following(base.uptime, extra)]))
        return _Pair(calendar, self._add(_following(base.uptime, gaps(stops, 0, _END))) if stops else base.uptime)

    def _add(self, spans: list[tuple[int, int, int]]) -> int:
        if (key := tuple(spans)) not in self._known:
            opens, closes, follows = np.array(spans, np.int64).T
            before, by_then = self._clocks(follows, opens), self._clocks(follows, closes)
            worked = np.cumsum(by_then - before) - (by_then - before)
            self.spans[self._rows] = table(
                SPAN, len(spans), opens=opens, closes=closes, worked=worked, follows=follows, offset=worked - before,
                spans=len(spans), weekly=(by_then - before).sum() * (closes[-1] < _END),
            )  # fmt: skip
            self._known[key], self._rows = self._rows, self._rows + len(spans)
        return self._known[key]

    def _clocks(self, calendars: Ints, times: Ints) -> Ints:
        """As `calendar.clocks`, which cannot read the calendars before they are all there."""
        readings = times.copy()
        for calendar in set(calendars.tolist()) - {ALWAYS_OPEN}:
            spans, own = self.spans[calendar], calendars == calendar
            weeks = times[own] // WEEK * (spans[0]["weekly"] > 0)
            within = times[own] - weeks * WEEK
            span = spans[np.maximum(0, _places(spans, within) - 1)]
            followed = self._clocks(span["follows"], within.clip(span["opens"], span["closes"]))
            readings[own] = weeks * span["weekly"] + span["offset"] + followed
        return readings


def _places(spans: Table, times: Ints) -> Ints:
    return np.searchsorted(spans["opens"], times, "right")


def _following(calendar: int, spans: list[Span]) -> list[tuple[int, int, int]]:
    return [(begin, end, calendar) for begin, end in spans]
