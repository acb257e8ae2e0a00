"""Draws when machines do not work: outside their shifts, and in downtime. Overtime opens them again."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from packplan.engine.model.arrays import NEVER, Ints, Mask
from packplan.engine.model.plant import Plant
from packplan.engine.model.spans import Span, gaps, off_shift
from packplan.engine.model.working_time import WEEK, WHOLE_PLANT, Downtime, Overtime, Shift
from packplan.gui.common.theme import Theme
from packplan.gui.gantt.drawing import OVERTIME_TINT, fill, rects
from packplan.gui.gantt.layout import Frame, Rows


class ClosedTime:
    """Spans are rows of from and to. They are filed under the machines that share them."""

    def __init__(self, plant: Plant, to_s: int) -> None:
        self._plant, self._to_s = plant, to_s
        self._stage_of = np.array([machine.stage for machine in plant.machines])
        self.downtime, self.overtime = self._by_scope(plant.downtime), self._by_scope(plant.overtime)
        alike: dict[tuple[tuple[Shift, ...], tuple[int, ...]], list[int]] = defaultdict(list)
        for machine in range(len(plant.machines)) if plant.shifts else ():
            extra = tuple(number for number, (own, _) in enumerate(self.overtime) if own[machine])
            alike[plant.shifts_of(machine), extra].append(machine)
        off = {shifts: off_shift(plant, 0, to_s, shifts) for shifts in {shifts for shifts, _ in alike}}
        self.off_shift = [
            (np.isin(np.arange(len(plant.machines)), machines), self._without_overtime(off[shifts], extra))
            for (shifts, extra), machines in alike.items()
            if off[shifts]
        ]

    def _by_scope(self, entries: Sequence[Downtime | Overtime]) -> list[tuple[Mask, Ints]]:
        spans = defaultdict(list)
        for entry in entries:
            spans[entry.scope].append((entry.from_s, NEVER if entry.to_s is None else entry.to_s))
        found = []
        for scope, own in spans.items():
            machines = np.isin(self._stage_of, list(scope.stages)) | (scope == WHOLE_PLANT)
            machines[list(scope.machines)] = True
            found.append((machines, np.array(own, np.int64)))
        return found

    def _without_overtime(self, off: list[Span], extra: Sequence[int]) -> Ints:
        overtime = [(begin, end) for number in extra for begin, end in self.overtime[number][1].tolist()]
        return np.array(gaps([*gaps(off, 0, self._to_s), *overtime], 0, self._to_s), np.int64).reshape(-1, 2)

    def next_off_shift(self, machine: int, at_s: int) -> Span | None:
        """The stretch outside its shifts that holds this time, or else the one that follows it."""
        spans = (span for own, spans in self.off_shift if own[machine] for span in spans.tolist())
        return next(((begin, end) for begin, end in spans if end > at_s), None)

    def draw(self, painter: QPainter, rows: Rows, frame: Frame, in_view: Mask, theme: Theme) -> None:
        shade, hatch = QColor(theme.closed), QBrush(QColor(theme.faint), Qt.BrushStyle.BDiagPattern)
        past = np.ones_like(in_view), np.array([[frame.from_s - 1, 0]])
        layers: list[tuple[list[tuple[Mask, Ints]], Sequence[QColor | QBrush]]] = [
            ([past, *self.off_shift], [shade]),
            (self.overtime, [OVERTIME_TINT]),
            (self.downtime, [shade, hatch]),
        ]
        for layer, brushes in layers:
            for machines, spans in (each for each in layer if (each[0] & in_view).any()):
                boxes = _boxes(machines, spans, rows, frame, in_view)
                for brush in brushes:
                    fill(painter, brush, boxes)


def _boxes(machines: Mask, spans: Ints, rows: Rows, frame: Frame, in_view: Mask) -> np.ndarray:
    left, right = frame.xs(spans[(spans[:, 1] > frame.from_s) & (spans[:, 0] < frame.to_s)]).T
    if machines.all():
        return rects(left, frame.rect.top(), right - left, frame.rect.height())
    tops, bottoms = frame.ys(rows.bands(machines & in_view))
    span, band = np.indices((len(left), len(tops))).reshape(2, -1)
    return rects(left[span], tops[band], (right - left)[span], (bottoms - tops)[band])


_closed_time = lru_cache(maxsize=1)(ClosedTime)


def closed_time(plant: Plant, to_s: int) -> ClosedTime:
    """It reaches a little further than asked, so that it outlasts the edits of a plan."""
    return _closed_time(plant, (to_s // (4 * WEEK) + 1) * 4 * WEEK)
