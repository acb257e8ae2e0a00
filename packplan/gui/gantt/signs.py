"""What stands on the bars: the lots' names, how full each batch is, and the small signs."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from packplan.engine.model.plant import Plant
from packplan.gui.gantt import drawing
from packplan.gui.gantt.bars import Bars
from packplan.gui.gantt.drawing import INK, KEPT_HEAD, LATE_INK, SIGN_WIDTH, Texts
from packplan.gui.gantt.layout import Frame


def pass_sign(number: int) -> str:
    return f"#{number}" if number > 1 else ""


class Signs:
    def __init__(self, texts: Texts) -> None:
        self._texts = texts
        self._name_widths: tuple[Plant | None, np.ndarray] = (None, np.zeros(0))

    def draw(self, painter: QPainter, bars: Bars, frame: Frame, index: np.ndarray, boxes: np.ndarray) -> None:
        """On these bars, which have these rectangles."""
        drawing.draw_rings(painter, drawing.moved_pen(), boxes[bars.moved[index]])
        tall = boxes[:, 3] > 6
        index, boxes = index[tall], boxes[tall]
        fixed = (bars.pinned | bars.kept | bars.running)[index]
        signs = fixed.astype(np.int64) + bars.hot[index] + bars.overstays[index]
        painter.setPen(INK)
        named = self._draw_names(painter, bars, frame, index, boxes, signs)
        self._draw_fullness(painter, bars, frame, index, boxes, named | (signs > 0))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        drawing.draw_rings(painter, drawing.new_pen(), boxes[bars.new[index]])
        for at in np.flatnonzero(signs).tolist():
            _draw_signs_of(painter, bars, index[at], QRectF(*boxes[at]))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _widths_of(self, plant: Plant, lots: np.ndarray, needed: np.ndarray) -> np.ndarray:
        """Of their names; each is unknown until a bar is wide enough to need it."""
        if self._name_widths[0] is not plant:
            self._name_widths = plant, np.zeros(len(plant.lots))
        widths = self._name_widths[1]
        for lot in np.unique(lots[needed & (widths[lots] == 0)]).tolist():
            widths[lot] = self._texts.metrics.horizontalAdvance(plant.lots[lot].name) + 0.1
        return widths[lots]

    def _draw_names(
        self, painter: QPainter, bars: Bars, frame: Frame, index: np.ndarray, boxes: np.ndarray, signs: np.ndarray
    ) -> np.ndarray:
        """A later pass is written after the name, or alone if both do not fit. Gives which bars have their name."""
        plant, texts = bars.schedule.plant, self._texts
        lot, late, passes = bars.lot[index], bars.late[index], bars.pass_number[index]
        left = np.maximum(boxes[:, 0], frame.rect.left()) + 2 + SIGN_WIDTH * signs
        room = np.where(boxes[:, 3] >= texts.height - 3, boxes[:, 0] + boxes[:, 2] - left - 1, 0)
        for_pass = (passes > 1) * texts.width(f" #{passes.max(initial=1)}")
        named = (room > 8) & (self._widths_of(plant, lot, room > 8) + late * texts.width("! ") + for_pass <= room)
        written = named | ((passes > 1) & (for_pass <= room + 3) & ~bars.in_oven[index])
        tops = boxes[:, 1] + (boxes[:, 3] - texts.height) / 2 - late
        columns = (each[written].tolist() for each in (lot, late, passes, named, left, tops))
        draw, get, lots = painter.drawStaticText, texts.get, plant.lots
        for number, is_late, nth, has_name, x, y in zip(*columns, strict=True):
            name = ("! " + lots[number].name if is_late else lots[number].name) if has_name else ""
            static, _, lift = get(f"{name} {pass_sign(nth)}".lstrip() if nth > 1 else name)
            draw(QPointF(x, y - lift), static)
        return named

    def _draw_fullness(
        self, painter: QPainter, bars: Bars, frame: Frame, index: np.ndarray, boxes: np.ndarray, taken: np.ndarray
    ) -> None:
        """At the right of each batch, unless a name or a sign stands there."""
        batches, texts = bars.batches, self._texts
        shown = np.flatnonzero((batches.room[bars.batch[index]] > 1) & (boxes[:, 3] >= texts.height - 3))
        numbers, example = np.unique(bars.batch[index[shown]], return_index=True)
        leaders, size, room = batches.leaders[numbers], batches.size[numbers], batches.room[numbers]
        left, right = frame.xs(bars.schedule.start[leaders]), frame.xs(bars.schedule.end[leaders])
        free = (right - left) * np.where(np.isin(numbers, bars.batch[index[taken]]), 1 - size / room, 1)
        middle = (boxes[:, 1] + boxes[:, 3] / 2)[shown[example]]
        columns = (each[free > 12].tolist() for each in (size, room, free, right, middle))
        for lots, places, space, x, y in zip(*columns, strict=True):
            if (width := texts.width(text := f"{lots}/{places}") + 2) < space:
                texts.draw(painter, text, x - width, y)


def _draw_signs_of(painter: QPainter, bars: Bars, bar: int, box: QRectF) -> None:
    is_fixed = bars.pinned[bar] or bars.kept[bar] or bars.running[bar]
    left = box.left() + SIGN_WIDTH * is_fixed
    if bars.hot[bar]:
        drawing.draw_hot(painter, left, box.center().y())
    if bars.overstays[bar]:
        drawing.draw_clock(painter, left + SIGN_WIDTH * bars.hot[bar], box.center().y())
    if bars.running[bar]:
        drawing.draw_running(painter, box.left(), box.center().y())
    elif is_fixed:
        op = bars.ops[bar]
        slid = bars.schedule.start[op] > (bars.schedule.pins[op][1] or 0)
        drawing.draw_pin(painter, box.left(), box.top(), KEPT_HEAD if bars.kept[bar] else LATE_INK if slid else INK)
