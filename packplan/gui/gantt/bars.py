"""A schedule's operations as the board draws them: their times, colours and signs."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from packplan.engine.analysis.batches import batches_of
from packplan.engine.analysis.changes import Changes
from packplan.engine.analysis.passes import passes_of
from packplan.engine.analysis.risk import Risk
from packplan.engine.model.lots import Op
from packplan.engine.schedule import Schedule
from packplan.gui.gantt.closed_time import closed_time
from packplan.gui.gantt.colourings import colours_of, time_to_spare
from packplan.gui.gantt.knock_on import KnockOn
from packplan.gui.gantt.layout import horizon


class Background(NamedTuple):
    """What is known about a plan beyond its own times."""

    new_lots: Collection[str] = ()
    changes: Changes | None = None
    risk: Risk | None = None
    knock_on: KnockOn | None = None


class Bars:
    """A schedule's operations as arrays, in queue order. In a batch, `start` and `end` are those of its place."""

    def __init__(self, schedule: Schedule, colouring: str, background: Background) -> None:
        self.schedule, self.background = schedule, background
        plant, ops, spare = schedule.plant, schedule.queued, time_to_spare(schedule)
        new_lots, changes, risk, knock_on = background
        self.legend, self.colour_of_lot = colours_of(schedule, colouring, spare, risk)
        self.argb = np.zeros(max(self.legend, default=0) + 1, np.uint32)
        self.argb[list(self.legend)] = [int(f"ff{colour[1:]}", 16) for _, colour in self.legend.values()]
        self.ops, self.lot = ops, plant.ops.lot[ops]
        self.machine = schedule.machines[ops]
        self.batches = batches = batches_of(schedule)
        self.batch = np.repeat(np.arange(len(batches.size)), batches.size)
        self.in_oven = batches.room[self.batch] > 0
        length = (schedule.end - schedule.start)[ops] / np.maximum(1, batches.room[self.batch])
        self.start = schedule.start[ops] + (np.arange(len(ops)) - batches.first[self.batch]) * length
        self.end = self.start + length
        self.setup_start, self.setup_end = (
            np.where(schedule.setup[ops] > 0, times[ops], self.start)
            for times in (schedule.setup_start, schedule.setup_end)
        )
        self.pass_number = passes_of(plant).number[ops]
        self.overstays = schedule.overstay[ops] > 0
        self.colour = self.colour_of_lot[self.lot]
        self.late = spare[self.lot] < 0
        self.pinned = np.isin(ops, [op for op, (_, start) in schedule.pins.items() if start is not None])
        self.kept = np.isin(ops, list(schedule.pins)) & ~self.pinned
        self.running = schedule.running[ops]
        self.hot = np.array([lot.hot for lot in plant.lots], np.bool_)[self.lot]
        self.new = np.isin(self.lot, [plant.lot_index[name] for name in new_lots if name in plant.lot_index])
        none = np.zeros(len(self.lot), np.bool_)
        self.changed = none if changes is None else changes.marked[ops]
        self.moved = none if knock_on is None else knock_on.moved[ops]
        self.shifted = none if knock_on is None else knock_on.shifted[ops]
        self.closed_time = closed_time(plant, horizon(schedule)[1])

    def at(self, machine: int, seconds: float, tolerance: float) -> Op | None:
        """The operation whose setup or run is nearest, if within the tolerance."""
        own = slice(*np.searchsorted(self.machine, [machine, machine + 1]))
        if own.start == own.stop:
            return None
        is_last = np.diff(self.batch[own], append=-1) != 0  # a batch's free places belong to its last lot
        end = np.where(is_last, self.schedule.end[self.ops[own]], self.end[own])
        distance = np.minimum(
            np.maximum(self.start[own] - seconds, seconds - end),
            np.maximum(self.setup_start[own] - seconds, seconds - self.setup_end[own]),
        )
        nearest = int(distance.argmin())
        return int(self.ops[own][nearest]) if distance[nearest] <= tolerance else None
