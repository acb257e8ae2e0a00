"""Where things stand on the board: rows and bars in pixels, and the part that is in view."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF

from packplan.engine.model.arrays import NEVER
from packplan.engine.model.lots import Op
from packplan.engine.model.plant import Plant
from packplan.engine.model.working_time import DAY
from packplan.engine.schedule import Schedule


class Rows:
    """Each stage has a heading row. A collapsed stage shows its machines as thin lines within that row."""

    def __init__(
        self, plant: Plant, row_height: float, head_height: float, collapsed: Collection[int] = (),
        only: NDArray[np.bool_] | None = None,
    ) -> None:  # fmt: skip
        self.row_height, self.head_height, self.collapsed = row_height, head_height, collapsed
        self.top, self.height = np.zeros((2, len(plant.machines)))
        self.entries: list[tuple[float, int, int | None]] = []
        """The top, stage and machine of each row; a heading has no machine."""
        groups: list[list[int]] = [[] for _ in plant.stages]
        for number, machine in enumerate(plant.machines):
            if only is None or only[number]:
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

    def bands(self, machines: NDArray[np.bool_]) -> np.ndarray:
        """A row of tops and a row of bottoms, which cover these machines. Neighbours share a band."""
        shown = machines & (self.height > 0)
        top, bottom = self.top[shown], (self.top + self.height)[shown]
        opens = np.abs(top - np.append(-1, bottom[:-1])) > 0.01
        return np.array([top[opens], bottom[np.roll(opens, -1)]])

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
    due = schedule.due
    end = max(schedule.figures.makespan_s, int(due[due < NEVER].max(initial=0)))
    return -max(3600, schedule.figures.makespan_s // 20), max(2 * schedule.figures.makespan_s, end + DAY)


def bar_inset(height: np.ndarray) -> np.ndarray:
    return np.where(height > 8, np.rint(height * 0.1), 0)


def run_rect(schedule: Schedule, op: Op, rows: Rows, frame: Frame) -> QRectF:
    """From its start to its end."""
    return _rect(schedule.machine(op), schedule.start[op], schedule.end[op], rows, frame)


def bar_rect(schedule: Schedule, op: Op, rows: Rows, frame: Frame) -> QRectF:
    """A batch's bar has a place for each lot that its machine can take, and an operation gets one of those."""
    machine = schedule.machine(op)
    if not (room := schedule.plant.machines[machine].batch_size):
        return run_rect(schedule, op, rows, frame)
    length = (schedule.end[op] - schedule.start[op]) / room
    begin = schedule.start[op] + schedule.batch_of(op).index(op) * length
    return _rect(machine, begin, begin + length, rows, frame)


def _rect(machine: int, from_s: float, to_s: float, rows: Rows, frame: Frame) -> QRectF:
    inset = float(bar_inset(rows.height[machine]))
    far = 100 * frame.rect.width()  # keeps a path's slope right, within what Qt can draw
    left, right = (min(far, max(-far, frame.x(at))) for at in (from_s, to_s))
    return QRectF(left, frame.y(rows.top[machine]) + inset, max(1.0, right - left), rows.height[machine] - 2 * inset)
