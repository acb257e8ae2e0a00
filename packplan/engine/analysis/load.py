"""How busy each stage is over time, and how many things are under way at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.analysis.shift_periods import Period
from packplan.engine.model.arrays import Ints
from packplan.engine.schedule import Schedule


def bounds_of(periods: Sequence[Period]) -> Ints:
    """A row of beginnings and a row of ends."""
    return np.array([(period.from_s, period.to_s) for period in periods], np.int64).reshape(-1, 2).T


class Load(NamedTuple):
    """Machine seconds, as [stage, period]."""

    busy: Ints
    """In runs and setups."""
    open: Ints

    @property
    def share(self) -> NDArray[np.float64]:
        """NaN where the stage is closed throughout."""
        return np.divide(self.busy, self.open, out=np.full(self.busy.shape, np.nan), where=self.open > 0)


def stage_load(schedule: Schedule, periods: Sequence[Period]) -> Load:
    plant, ops = schedule.plant, schedule.queued
    machines = np.arange(len(plant.machines))
    readings = schedule.worked_by(machines[:, None], bounds_of(periods)[:, None, :])
    ends, length = schedule.worked_by(schedule.machines[ops], schedule.end[ops]), (schedule.run + schedule.setup)[ops]
    # With the machines' clocks laid end to end, one search finds the work done by every reading.
    stride = int(max(readings.max(initial=0), ends.max(initial=0))) + 1
    begins = np.append(0, ends - length + stride * schedule.machines[ops])
    length, at = np.append(0, length), readings + stride * machines[:, None]
    latest = np.searchsorted(begins, at, "right") - 1
    done = np.cumsum(length)[latest] - np.maximum(0, (begins + length)[latest] - at)
    first = np.searchsorted([machine.stage for machine in plant.machines], range(len(plant.stages)))
    busy, opened = (np.add.reduceat(each[1] - each[0], first) for each in (done, readings))
    return Load(busy, opened)


class Level:
    """How many spans are under way at each moment. A span includes its beginning and not its end."""

    def __init__(self, begins: Ints, ends: Ints) -> None:
        self.times = np.unique(np.concatenate([[0], begins, ends]))
        begun, ended = (np.searchsorted(np.sort(each), self.times, "right") for each in (begins, ends))
        self.counts = begun - ended
        """From each of the times until the next."""

    def at(self, times: Ints) -> Ints:
        return np.append(0, self.counts)[np.searchsorted(self.times, times, "right")]

    def peaks(self, from_s: Ints, to_s: Ints) -> Ints:
        """The highest count in each of several ranges."""
        first, stop = np.searchsorted(self.times, from_s, "right"), np.searchsorted(self.times, to_s)
        highest = np.maximum.reduceat(np.append(self.counts, 0), np.column_stack([first, stop]).ravel())[::2]
        return np.maximum(self.at(from_s), highest * (first < stop))

    def peak(self, from_s: int, to_s: int) -> tuple[int, int]:
        """The highest count in a range, and when it is first reached."""
        moments = np.append(from_s, self.times[(self.times > from_s) & (self.times < to_s)])
        counts = self.at(moments)
        return int(counts.max()), int(moments[counts.argmax()])
