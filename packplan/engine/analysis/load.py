"""How busy each stage is over time, and how many things are under way at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.analysis.batches import batches_of
from packplan.engine.analysis.shift_periods import Period
from packplan.engine.model.arrays import Ints, Mask
from packplan.engine.model.spans import shift_spans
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
    """A batch counts once, and not for the time that it runs on after its oven has closed."""
    plant, ops = schedule.plant, batches_of(schedule).leaders
    machines, own = np.arange(len(plant.machines)), schedule.machines[ops, None]
    readings = schedule.worked_by(machines[:, None], bounds_of(periods)[:, None, :])
    setup_start, start, end = schedule.worked_by(
        own.T, np.array([schedule.setup_start, schedule.start, schedule.end])[:, ops]
    )
    clocks = np.column_stack([setup_start, setup_start + schedule.setup[ops], start, end])
    # With the machines' clocks laid end to end, one search finds the work done by every reading.
    stride = int(max(readings.max(initial=0), clocks.max(initial=0))) + 1
    begins, ends = np.append([0, 0], clocks + stride * own).reshape(-1, 2).T
    length, at = ends - begins, readings + stride * machines[:, None]
    latest = np.searchsorted(begins, at, "right") - 1
    done = np.cumsum(length)[latest] - np.maximum(0, ends[latest] - at)
    first = np.searchsorted([machine.stage for machine in plant.machines], range(len(plant.stages)))
    busy, opened = (np.add.reduceat(each[1] - each[0], first) for each in (done, readings))
    return Load(busy, opened)


def open_pieces(schedule: Schedule, wanted: Mask, from_s: Ints, to_s: Ints) -> Ints:
    """Rows of operation, from and to: a stretch of each wanted operation, less the time that its machine is closed."""
    plant, ops = schedule.plant, np.flatnonzero(wanted)
    begins, ends = from_s[ops], to_s[ops]
    spans = [span[1:] for span in shift_spans(plant, 0, int(ends.max(initial=0)))]
    spans += [(each.from_s, each.to_s or 0) for each in plant.downtime] + [(o.from_s, o.to_s) for o in plant.overtime]
    edges = np.unique(np.array([(0, 0), *spans], np.int64))
    is_paused = np.subtract(*schedule.worked_by(schedule.machines[ops], np.array([ends, begins]))) < ends - begins
    first = np.searchsorted(edges, begins, "right")
    count = 1 + is_paused * (np.searchsorted(edges, ends) - first)
    span = np.repeat(np.arange(len(ops)), count)
    place = np.arange(len(span)) - (np.cumsum(count) - count)[span]
    cuts = edges.take([first[span] + place - 1, first[span] + place], mode="clip")
    pieces = np.where([place == 0, place == count[span] - 1], [begins[span], ends[span]], cuts)
    before, after = schedule.worked_by(schedule.machines[ops[span]], pieces)
    return np.vstack([ops[span], pieces])[:, after > before]


class Level:
    """How many spans are under way at each moment. A span includes its beginning and not its end."""

    def __init__(self, begins: Ints, ends: Ints) -> None:
        self.times = np.unique(np.concatenate([[0], begins, ends]))
        begun, ended = (np.searchsorted(np.sort(each), self.times, "right") for each in (begins, ends))
        self.counts = begun - ended
        """From each of the times until the next."""

    @classmethod
    def of_steps(cls, times: Ints, counts: Ints) -> "Level":
        level = cls(times[:0], times[:0])
        level.times, level.counts = times, counts
        return level

    def area_until(self, times: Ints) -> Ints:
        """The seconds of all spans together, before each of these times."""
        step = np.maximum(0, np.searchsorted(self.times, times, "right") - 1)
        before = np.append(0, np.cumsum(np.diff(self.times) * self.counts[:-1]))
        return before[step] + self.counts[step] * np.maximum(0, times - self.times[step])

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
