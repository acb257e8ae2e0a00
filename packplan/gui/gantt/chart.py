"""Draws the chart: only what is in view, in batches. The screen, the printer and the image files all use it."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPainter

from packplan.engine.model.working_time import DAY, WHOLE_PLANT
from packplan.engine.schedule import Schedule
from packplan.gui.common.theme import Theme
from packplan.gui.gantt import drawing
from packplan.gui.gantt.bars import Bars
from packplan.gui.gantt.dense import Layer, draw_dense
from packplan.gui.gantt.drawing import CHANGED_INK, INK, KEPT_HEAD, KNOCK_ON_INK, LATE_INK, fill, rects
from packplan.gui.gantt.layout import Frame, Rows, bar_inset
from packplan.gui.gantt.margins import ticks, time_step
from packplan.gui.gantt.marks import Marks, draw_marks

_SIGN_WIDTH = 9
_DENSE = 3_000


class Chart:
    def __init__(self, font: QFont, theme: Theme, on_screen: bool = True) -> None:
        self._on_screen = on_screen
        self.theme, self.texts = theme, drawing.small_texts(font)
        self._label_widths: tuple[object, np.ndarray] = (None, np.zeros(0))

    def draw(self, painter: QPainter, bars: Bars, rows: Rows, frame: Frame, marks: Marks) -> None:
        schedule = bars.schedule
        painter.save()
        painter.setClipRect(frame.rect)
        painter.setFont(self.texts.font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._draw_grid(painter, schedule, rows, frame)
        in_view = (
            (rows.height > 0) & (rows.top + rows.height > frame.top) & (rows.top < frame.top + frame.rect.height())
        )
        shown = in_view[bars.machine] & (bars.end >= frame.from_s) & (bars.setup_start <= frame.to_s)
        boxes = self._draw_bars(painter, bars, rows, frame, np.flatnonzero(shown))
        self._draw_closed_time(painter, bars, rows, frame, in_view)
        self._draw_signs(painter, bars, frame, *boxes)
        if standing_out := marks.bright(schedule):
            bright, alpha = standing_out
            veil = QColor(self.theme.base)
            veil.setAlpha(alpha)
            painter.fillRect(frame.rect, veil)
            lit = bright[bars.ops] | bars.moved
            boxes = self._draw_bars(painter, bars, rows, frame, np.flatnonzero(shown & lit))
            self._draw_signs(painter, bars, frame, *boxes)
        draw_marks(painter, schedule, rows, frame, marks, self.theme)
        painter.restore()

    def _draw_grid(self, painter: QPainter, schedule: Schedule, rows: Rows, frame: Frame) -> None:
        area, theme, hair = frame.rect, self.theme, 1 / min(2, frame.pixel_ratio)
        painter.fillRect(area, QColor(theme.base))
        entries = rows.between(frame.top, frame.top + area.height())
        heads = frame.ys(np.array([top for top, _, machine in entries if machine is None]))
        fill(painter, QColor(theme.band), rects(area.left(), heads, area.width(), rows.head_height))
        if rows.row_height > 8:
            fill(
                painter,
                QColor(theme.band),
                rects(area.left(), frame.ys(np.array([e[0] for e in entries])), area.width(), hair),
            )
        step = time_step(frame, 50)
        for each, colour in ((step, theme.band), (max(DAY, step), theme.line)):
            lines = frame.xs(np.array(ticks(schedule.plant, frame, each)))
            fill(painter, QColor(colour), rects(lines, area.top(), hair, area.height()))

    def _draw_bars(
        self, painter: QPainter, bars: Bars, rows: Rows, frame: Frame, index: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Gives the bars that were drawn, and their rectangles."""
        pixel = 1 / frame.pixel_ratio
        machine = bars.machine[index]
        inset = bar_inset(rows.height)
        row_top = frame.ys(rows.top + inset)
        row_height = np.maximum(pixel, frame.ys(rows.top + rows.height - inset) - row_top)
        thinner = np.floor(row_height * 0.27 / pixel) * pixel
        strip = np.maximum(pixel, np.rint(row_height * 0.17 / pixel) * pixel)
        set_up, left, right = (frame.xs(times[index]) for times in (bars.setup_start, bars.start, bars.end))
        width = np.maximum(pixel, right - left)
        width -= (width > 3) * max(pixel, 0.5)
        colours, late, setup = bars.colour[index], bars.late[index], QColor(self.theme.setup)
        changed = bars.changed[index]
        boxes = rects(left, row_top[machine], width, row_height[machine])
        if self._on_screen and len(index) > _DENSE:
            run, end, bottom = (left, bars.argb[colours]), (left + width, 0), row_top + row_height
            marked = (left, np.where(late, LATE_INK.rgba(), run[1]))
            thin = row_height < 3 * pixel  # no room for a strip, so a late bar is all strip
            layers: list[tuple[Layer, np.ndarray, np.ndarray]] = [
                ([run, end], row_top, bottom),
                ([(set_up, setup.rgba()), run, end], row_top + thinner, bottom - thinner),
                ([marked, end], bottom - strip, bottom),
            ]
            if changed.any():
                layers.append(([(left, np.where(changed, CHANGED_INK.rgba(), run[1])), end], row_top, row_top + strip))
            if thin[machine].all():
                layers = [([(set_up, setup.rgba()), marked, end], row_top, bottom)]
            draw_dense(painter, frame, machine, layers)
            return index, boxes
        setups = rects(set_up, (row_top + thinner)[machine], left - set_up, (row_height - 2 * thinner)[machine])
        fill(painter, setup, setups[left > set_up])
        order = np.argsort(colours)
        for begin, stop in pairwise([*np.flatnonzero(np.diff(colours[order], prepend=-1)).tolist(), len(index)]):
            fill(painter, QColor(bars.legend[int(colours[order[begin]])][1]), boxes[order[begin:stop]])
        fill(painter, LATE_INK, rects(left, (row_top + row_height - strip)[machine], width, strip[machine])[late])
        fill(painter, CHANGED_INK, rects(left, row_top[machine], width, strip[machine] * 0.7)[changed])
        # On narrow bars the ticks would run together, and drown the few bars that really moved.
        ticked = bars.shifted[index] & (width >= _SIGN_WIDTH)
        fill(painter, KNOCK_ON_INK, rects(left, boxes[:, 1], np.minimum(2, width), boxes[:, 3])[ticked])
        return index, boxes

    def _widths_of(self, schedule: Schedule) -> np.ndarray:
        """Of the lots' names; unknown until a bar is wide enough to ask."""
        if self._label_widths[0] is not schedule.plant:
            self._label_widths = schedule.plant, np.zeros(len(schedule.plant.lots))
        return self._label_widths[1]

    def _draw_signs(self, painter: QPainter, bars: Bars, frame: Frame, index: np.ndarray, boxes: np.ndarray) -> None:
        schedule, texts = bars.schedule, self.texts
        drawing.draw_rings(painter, drawing.moved_pen(), boxes[bars.moved[index]])
        fixed = bars.pinned | bars.kept | bars.running
        notable = (boxes[:, 3] > 6) & ((boxes[:, 2] > 10) | (fixed | bars.hot | bars.new)[index])
        index, boxes = index[notable], boxes[notable]
        lots, widths = schedule.plant.lots, self._widths_of(schedule)
        lot, late, fixed, hot = bars.lot[index], bars.late[index], fixed[index], bars.hot[index]
        left = np.maximum(boxes[:, 0], frame.rect.left()) + 2 + _SIGN_WIDTH * fixed + _SIGN_WIDTH * hot
        room = np.where(boxes[:, 3] >= texts.height - 3, boxes[:, 0] + boxes[:, 2] - left - 1, 0)
        for number in np.unique(lot[(widths[lot] == 0) & (room > 8)]).tolist():
            widths[number] = texts.metrics.horizontalAdvance(lots[number].name) + 0.1
        fits = (room > 8) & (widths[lot] + late * texts.width("! ") <= room)
        tops = boxes[:, 1] + (boxes[:, 3] - texts.height) / 2 - late
        painter.setPen(INK)
        draw, get = painter.drawStaticText, texts.get
        for number, is_late, x, y in zip(*(each[fits].tolist() for each in (lot, late, left, tops)), strict=True):
            static, _, lift = get("! " + lots[number].name if is_late else lots[number].name)
            draw(QPointF(x, y - lift), static)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        drawing.draw_rings(painter, drawing.new_pen(), boxes[bars.new[index]])
        for at in np.flatnonzero(fixed | hot).tolist():
            bar, box = index[at], QRectF(*boxes[at])
            if hot[at]:
                drawing.draw_hot(painter, box.left() + _SIGN_WIDTH * fixed[at], box.center().y())
            if bars.running[bar]:
                drawing.draw_running(painter, box.left(), box.center().y())
            elif fixed[at]:
                slid = bars.start[bar] > (schedule.pins[bars.ops[bar]][1] or 0)
                head = KEPT_HEAD if bars.kept[bar] else LATE_INK if slid else INK
                drawing.draw_pin(painter, box.left(), box.top(), head)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _draw_closed_time(self, painter: QPainter, bars: Bars, rows: Rows, frame: Frame, in_view: np.ndarray) -> None:
        """Over the bars, so that a paused run looks paused."""
        area, shade = frame.rect, QColor(self.theme.closed)
        spans = np.vstack([[[frame.from_s - 1, 0]], bars.off_shift.clip(0)])
        left, right = frame.xs(spans[(spans[:, 1] > frame.from_s) & (spans[:, 0] < frame.to_s)]).T
        fill(painter, shade, rects(left, area.top(), right - left, area.height()))
        hatch = QBrush(QColor(self.theme.faint), Qt.BrushStyle.BDiagPattern)
        for down in bars.schedule.plant.downtime:
            to_s = frame.to_s if down.to_s is None else down.to_s
            if to_s > frame.from_s and down.from_s < frame.to_s:
                begin, end = max(area.left(), frame.x(down.from_s)), min(area.right(), frame.x(to_s))
                boxes = [QRectF(begin, area.top(), end - begin, area.height())]
                if down.scope != WHOLE_PLANT:
                    machines = (each for each in down.scope.machines if in_view[each])
                    boxes = [QRectF(begin, frame.y(rows.top[m]), end - begin, rows.height[m]) for m in machines]
                for box in boxes:
                    painter.fillRect(box, shade)
                    painter.fillRect(box, hatch)
