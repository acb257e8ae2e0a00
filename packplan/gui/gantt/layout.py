"""Where things stand on the board: rows in pixels, bars in seconds, and the part that is in view."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QRectF

from packplan.colours import category_colour
from packplan.engine.core.arrays import NEVER
from packplan.engine.core.calendar import Ints, off_shift
from packplan.engine.core.queues import machine_of_slots
from packplan.engine.model.plant import DAY, Plant
from packplan.engine.schedule import Op, Schedule
from packplan.text import mark, tr

COLOURINGS = {"family": mark("Family"), "customer": mark("Customer"), "lateness": mark("Lateness")}
_TIGHT_S = 4 * 3600


class Rows:
    """Each stage has a heading row. A collapsed stage shows its machines as thin lines within that row."""

    def __init__(
        self, plant: Plant, row_height: float, head_height: float, collapsed: Collection[int] = (),
        only: Collection[int] | None = None,
    ) -> None:  # fmt: skip
        self.row_height, self.head_height, self.collapsed = row_height, head_height, collapsed
        self.top, self.height = np.zeros((2, len(plant.machines)))
        self.entries: list[tuple[float, int, int | None]] = []
        """The top, stage and machine of each row; a heading has no machine."""
        groups: list[list[int]] = [[] for _ in plant.stages]
        for number, machine in enumerate(plant.machines):
            if only is None or number in only:
                groups[machine.stage].append(number)
        y = 0.0
        for stage, group in enumerate(groups):
            if not group:
                continue
            self.entries.append((y, stage, None))
            if stage in collapsed:
                self.height[group] = thin = (head_height - 4) / len(group)
                self.top[group] = y + 2 + thin * np.arange(len(group))
            y += head_height
            for number in () if stage in collapsed else group:
                self.entries.append((y, stage, number))
                self.top[number], self.height[number] = y, row_height
                y += row_height
        self.total = y
        self._tops = [top for top, _, _ in self.entries]

    def between(self, top: float, bottom: float) -> list[tuple[float, int, int | None]]:
        return self.entries[max(0, bisect_right(self._tops, top) - 1) : bisect_left(self._tops, bottom)]

    def at(self, y: float) -> tuple[int, int | None] | None:
        """The stage and machine."""
        return self.entries[bisect_right(self._tops, y) - 1][1:] if 0 <= y < self.total else None


@dataclass(frozen=True)
class Frame:
    """The chart's rectangle, and the time and rows that it shows."""

    rect: QRectF
    from_s: float
    to_s: float
    top: float
    pixel_ratio: float = 1.0

    @cached_property
    def seconds_a_pixel(self) -> float:
        return (self.to_s - self.from_s) / max(1.0, self.rect.width())

    @cached_property
    def _origin(self) -> tuple[float, float]:
        return self.rect.left(), self.rect.top() - self.top

    def x(self, seconds: float) -> float:
        return self._origin[0] + (seconds - self.from_s) / self.seconds_a_pixel

    def xs(self, seconds: np.ndarray) -> np.ndarray:
        """On whole device pixels, and not far outside the chart."""
        x = np.clip(
            self._origin[0] + (seconds - self.from_s) / self.seconds_a_pixel,
            self.rect.left() - 20,
            self.rect.right() + 20,
        )
        return np.rint(x * self.pixel_ratio) / self.pixel_ratio

    def y(self, row_y: float) -> float:
        return self._origin[1] + row_y

    def ys(self, row_y: np.ndarray) -> np.ndarray:
        return np.rint((self._origin[1] + row_y) * self.pixel_ratio) / self.pixel_ratio

    def seconds(self, x: float) -> float:
        return self.from_s + (x - self._origin[0]) * self.seconds_a_pixel

    def row_y(self, y: float) -> float:
        return y - self._origin[1]


def horizon(schedule: Schedule) -> tuple[int, int]:
    """How far the board can be scrolled: the plan, its due dates and as much again."""
    due = schedule.shop.due
    end = max(schedule.figures.makespan_s, int(due[due < NEVER].max(initial=0)))
    return -max(3600, schedule.figures.makespan_s // 20), max(2 * schedule.figures.makespan_s, end + DAY)


class Bars:
    """A schedule's operations as arrays, in queue order."""

    def __init__(self, schedule: Schedule, colouring: str, new_lots: Collection[str] = ()) -> None:
        self.schedule = schedule
        plant, ops = schedule.plant, schedule.queued
        self.legend, self.colour_of_lot = _colours(schedule, colouring)
        self.argb = np.zeros(max(self.legend, default=0) + 1, np.uint32)
        self.argb[list(self.legend)] = [int(f"ff{colour[1:]}", 16) for _, colour in self.legend.values()]
        self.stage, self.lot = ops
        self.machine = machine_of_slots(schedule.queues)
        self.setup_start, self.start, self.end = (
            schedule.setup_start[ops],
            schedule.times.start[ops],
            schedule.times.end[ops],
        )
        self.colour = self.colour_of_lot[self.lot]
        self.late = schedule.late_by[self.lot] > 0
        self.pinned = schedule.shop.only_on[ops] >= 0
        self.running = (
            np.array([-1 if lot.running_on is None else lot.running_on for lot in plant.lots], np.int64)[self.lot]
            == self.machine
        )
        self.new = np.isin(self.lot, [plant.lot_index[name] for name in new_lots if name in plant.lot_index])
        self.off_shift = np.array(off_shift(plant, *horizon(schedule)), np.int64).reshape(-1, 2)

    def at(self, machine: int, seconds: float, tolerance: float) -> Op | None:
        """The operation whose setup or run is nearest, if within the tolerance."""
        schedule = self.schedule
        queue, stage = schedule.queue(machine), schedule.plant.machines[machine].stage
        if not len(queue):
            return None
        distance = np.maximum(schedule.setup_start[stage, queue] - seconds, seconds - schedule.times.end[stage, queue])
        nearest = int(distance.argmin())
        return Op(stage, int(queue[nearest])) if distance[nearest] <= tolerance else None


def _colours(schedule: Schedule, colouring: str) -> tuple[dict[int, tuple[str, str]], Ints]:
    """A name and colour by number, and each lot's number."""
    plant = schedule.plant
    if colouring == "lateness":
        spare = schedule.shop.due - schedule.finish
        kinds = [
            (tr("On time"), "#9fd3a8"),
            (tr("Under 4 h to spare"), "#f4d774"),
            (tr("Late"), "#f29a94"),
            (tr("No due date"), "#c9ced6"),
        ]
        return dict(enumerate(kinds)), np.select(
            [schedule.shop.due >= NEVER, spare < 0, spare < _TIGHT_S], [3, 2, 1], 0
        )
    if colouring == "customer":
        numbers = {name: number for number, name in enumerate(sorted({lot.customer for lot in plant.lots}))}
        names = [name or tr("No customer") for name in numbers]
        of_lot = np.array([numbers[lot.customer] for lot in plant.lots], np.int64)
    else:
        names, of_lot = list(plant.families), schedule.shop.family
    return {number: (names[number], f"#{category_colour(number)}") for number in np.unique(of_lot).tolist()}, of_lot
