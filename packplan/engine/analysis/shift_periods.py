"""Cuts a plan into shifts, or into days where there are no shifts."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from packplan.engine.model.arrays import Ints
from packplan.engine.model.plant import Plant
from packplan.engine.model.spans import Span, gaps, merged, shift_spans
from packplan.engine.model.working_time import DAY, WHOLE_PLANT, Shift
from packplan.engine.schedule import Schedule
from packplan.text import day, tr


class Period(NamedTuple):
    shift: str
    """Empty for a whole day, and for overtime."""
    begins_s: int
    """When the shift begins by the clock; that names its day."""
    from_s: int
    to_s: int
    is_overtime: bool = False

    @property
    def name(self) -> str:
        return tr("Overtime") if self.is_overtime else self.shift

    def title(self, plant: Plant, with_year: bool = False) -> str:
        return f"{day(plant.when(self.begins_s), with_year)} {self.name}".strip()


def periods(plant: Plant, to_s: int, shifts: tuple[Shift, ...] | None = None) -> list[Period]:
    """Of these shifts or else all the plant's, from the plan start on.

    Where shifts overlap, the earlier one keeps the work, so that none is counted twice.
    """
    if not (plant.shifts if shifts is None else shifts):
        return [Period("", begin, max(0, begin), begin + DAY) for begin in range(plant.midnight_s, to_s, DAY)]
    found, reached = [], 0
    for shift, begin, end in shift_spans(plant, 0, to_s, shifts):
        if end > reached:
            found.append(Period(shift.name, begin, max(begin, reached), end))
            reached = end
    return found


class Area(NamedTuple):
    """Machines that have the same shifts and the same overtime."""

    machines: list[int]
    periods: list[Period]


def areas(plant: Plant, to_s: int) -> list[Area]:
    """Whenever a machine is open before this time, it is in just one of its area's periods."""
    overtime: dict[object, list[Span]] = defaultdict(list)
    for each in plant.overtime:
        stages = [("stage", stage) for stage in each.scope.stages]
        for whose in [WHOLE_PLANT] if each.scope == WHOLE_PLANT else [*stages, *each.scope.machines]:
            overtime[whose].append((each.from_s, each.to_s))
    alike = defaultdict(list)
    for number, machine in enumerate(plant.machines):
        spans = merged([*overtime[WHOLE_PLANT], *overtime["stage", machine.stage], *overtime[number]])
        alike[plant.shifts_of(number), tuple(spans)].append(number)
    found = []
    for (shifts, extra), machines in alike.items():
        usual = periods(plant, to_s + DAY if extra else to_s, shifts)
        own = (period for period in (*usual, *_overtime(usual, extra, to_s)) if period.from_s < to_s)
        found.append(Area(machines, sorted(own, key=_in_order)))
    return found


def _overtime(usual: list[Period], overtime: tuple[Span, ...], to_s: int) -> Iterator[Period]:
    """What lies outside the shifts, a day at most at a time."""
    taken = [(period.from_s, period.to_s) for period in usual]
    for begin, end in overtime:
        for opens, closes in gaps(taken, max(0, begin), min(end, to_s + DAY)):
            yield from (Period("", at, at, min(closes, at + DAY), True) for at in range(opens, closes, DAY))


def _in_order(period: Period) -> tuple[int, int, str]:
    return period.from_s, period.to_s, period.shift


def machines_by_period(schedule: Schedule) -> dict[Period, list[int]]:
    """In order of time, up to the plan's last work. Areas share a period that they have in common."""
    last_seen = int(_last_moments(schedule).max(initial=0))
    found: dict[Period, list[int]] = defaultdict(list)
    for area in areas(schedule.plant, last_seen + 1):
        for period in area.periods:
            found[period] += area.machines
    return {period: sorted(found[period]) for period in sorted(found, key=_in_order)}


def periods_of(schedule: Schedule) -> list[Period]:
    return list(machines_by_period(schedule))


def _last_moments(schedule: Schedule) -> Ints:
    """For each of the queued operations, the last second of working time in its run, or else the next one."""
    ops = schedule.queued
    start, end = schedule.worked_by(schedule.machines[ops], np.array([schedule.start[ops], schedule.end[ops]]))
    return schedule.open_after(schedule.machines[ops], np.maximum(start, end - 1))


class Work(NamedTuple):
    """The operations with a setup or run in a period, by machine and in order."""

    ops: Ints
    dies: Ints
    """Those finished in the period. Over all periods they add up to the dies that were left at the plan start."""


class Cutter:
    """A batch is whole in each period that it touches, and its dies count in the last of them."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule, plant, ops = schedule, schedule.plant, schedule.queued
        self._machine, self._start, self._run = schedule.machines[ops], schedule.start[ops], schedule.run[ops]
        self._last = _last_moments(schedule)
        self._start_clock = schedule.worked_by(self._machine, self._start)
        is_oven = np.array([machine.batch_size is not None for machine in plant.machines])[self._machine]
        self._all_at_once = is_oven | (self._run == 0)
        leaders = schedule.batch[ops]
        self._setup_from = schedule.setup_start[leaders]
        self._setup_to = np.where(schedule.setup[leaders] > 0, schedule.setup_end[leaders], 0)
        dies = np.array([lot.quantity for lot in plant.lots], np.int64)[plant.ops.lot]
        dies[plant.ops.first] -= np.array([lot.done * (lot.running_on is not None) for lot in plant.lots], np.int64)
        self._dies = dies[ops]

    def work_in(self, period: Period, machines: list[int]) -> Work:
        sets_up = (self._setup_from < period.to_s) & (self._setup_to > period.from_s)
        here = np.flatnonzero(sets_up | ((self._start < period.to_s) & (self._last >= period.from_s)))
        here = here[np.isin(self._machine[here], machines)]
        run, dies = self._run[here], self._dies[here]
        readings = self._schedule.worked_by(self._machine[here], np.array([[period.from_s], [period.to_s]]))
        worked = np.clip(readings - self._start_clock[here], 0, run)
        before, by_then = dies * worked // np.maximum(1, run)
        finished = np.where(self._all_at_once[here], dies * (self._last[here] < period.to_s), by_then - before)
        return Work(self._schedule.queued[here], finished)
