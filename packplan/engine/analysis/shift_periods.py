"""Cuts a plan into shifts, or into days where the plant has no shifts."""

from typing import NamedTuple

import numpy as np

from packplan.engine.model.arrays import Ints
from packplan.engine.model.plant import Plant
from packplan.engine.model.spans import shift_spans
from packplan.engine.model.working_time import DAY
from packplan.engine.schedule import Schedule
from packplan.text import day


class Period(NamedTuple):
    shift: str
    """Empty for a whole day."""
    begins_s: int
    """When the shift begins by the clock; that names its day."""
    from_s: int
    to_s: int

    def title(self, plant: Plant, with_year: bool = False) -> str:
        return f"{day(plant.when(self.begins_s), with_year)} {self.shift}".strip()


def periods(plant: Plant, to_s: int) -> list[Period]:
    """From the plan start on. Where shifts overlap, the earlier one keeps the work, so that none is counted twice."""
    if not plant.shifts:
        return [Period("", begin, max(0, begin), begin + DAY) for begin in range(plant.midnight_s, to_s, DAY)]
    found, reached = [], 0
    for shift, begin, end in shift_spans(plant, 0, to_s):
        if end > reached:
            found.append(Period(shift.name, begin, max(begin, reached), end))
            reached = end
    return found


def periods_of(schedule: Schedule) -> list[Period]:
    """Up to the plan's last work."""
    return periods(schedule.plant, max(schedule.figures.makespan_s, int(schedule.start.max(initial=0)) + 1))


class Work(NamedTuple):
    """The operations with a setup or run in a period, by machine and in order."""

    ops: Ints
    dies: Ints
    """Those finished in the period. Over all periods they add up to the dies that were left at the plan start."""


class Cutter:
    def __init__(self, schedule: Schedule) -> None:
        self._schedule, ops = schedule, schedule.queued
        self._machine = schedule.machines[ops]
        self._from, self._run = schedule.setup_start[ops], schedule.run[ops]
        self._to = np.maximum(schedule.end[ops], schedule.start[ops] + 1)
        self._start_clock = schedule.worked_by(self._machine, schedule.end[ops]) - self._run
        plant = schedule.plant
        dies = np.array([lot.quantity for lot in plant.lots], np.int64)[plant.ops.lot]
        dies[plant.ops.first] -= np.array([lot.done * (lot.running_on is not None) for lot in plant.lots], np.int64)
        self._dies = dies[ops]

    def work_in(self, period: Period) -> Work:
        here = np.flatnonzero((self._from < period.to_s) & (self._to > period.from_s))
        run, dies = self._run[here], self._dies[here]
        readings = self._schedule.worked_by(self._machine[here], np.array([[period.from_s], [period.to_s]]))
        worked = np.clip(readings - self._start_clock[here], 0, run)
        before, by_then = dies * worked // np.maximum(1, run)
        return Work(self._schedule.queued[here], np.where(run, by_then - before, dies))
