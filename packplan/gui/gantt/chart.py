"""Draws the chart: only what is in view, in batches. The screen, the printer and the image files all use it."""

from itertools import pairwise

import numpy as np
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from packplan.engine.model.working_time import DAY
from packplan.engine.schedule import Schedule
from packplan.gui.common.theme import Theme
from packplan.gui.gantt import drawing
from packplan.gui.gantt.bars import Bars
from packplan.gui.gantt.dense import Layer, draw_dense
from packplan.gui.gantt.drawing import CHANGED_INK, KNOCK_ON_INK, LATE_INK, fill, rects
from packplan.gui.gantt.layout import Frame, Rows, bar_inset
from packplan.gui.gantt.margins import ticks, time_step
from packplan.gui.gantt.marks import Marks, draw_marks
from packplan.gui.gantt.signs import Signs

_DENSE = 3_000
Drawn = tuple[np.ndarray, np.ndarray]
"""The bars that were drawn, and their rectangles."""


class Chart:
    def __init__(self, font: QFont, theme: Theme, on_screen: bool = True) -> None:
        self._on_screen = on_screen
        self.theme, self.texts = theme, drawing.small_texts(font)
        self._signs = Signs(self.texts)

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
        shown = in_view[bars.machine] & (schedule.end[bars.ops] >= frame.from_s)
        shown &= np.minimum(bars.setup_start, schedule.start[bars.ops]) <= frame.to_s
        runs = self._draw_bars(painter, bars, rows, frame, np.flatnonzero(shown & ~bars.in_oven))
        # Closed time lies over the runs, so that a paused one looks paused, but under the batches, which never pause.
        bars.closed_time.draw(painter, rows, frame, in_view, self.theme)
        for drawn in (runs, self._draw_batches(painter, bars, rows, frame, shown)):
            self._signs.draw(painter, bars, frame, *drawn)
        if standing_out := marks.bright(schedule):
            bright, alpha = standing_out
            veil = QColor(self.theme.base)
            veil.setAlpha(alpha)
            painter.fillRect(frame.rect, veil)
            lit = bright[bars.ops] | bars.moved
            boxes = self._draw_bars(painter, bars, rows, frame, np.flatnonzero(shown & lit))
            self._signs.draw(painter, bars, frame, *boxes)
        draw_marks(painter, schedule, rows, frame, marks, self.theme, self.texts)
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

    def _draw_bars(self, painter: QPainter, bars: Bars, rows: Rows, frame: Frame, index: np.ndarray) -> Drawn:
        pixel = 1 / frame.pixel_ratio
        machine = bars.machine[index]
        row_top, row_height = _bar_rows(rows, frame)
        thinner = np.floor(row_height * 0.27 / pixel) * pixel
        strip = np.maximum(pixel, np.rint(row_height * 0.17 / pixel) * pixel)
        times = bars.setup_start, bars.setup_end, bars.start, bars.end
        set_up, ready, left, right = (frame.xs(each[index]) for each in times)
        width = np.maximum(pixel, right - left)
        width -= (width > 3) * max(pixel, 0.5)
        colours, late, setup = bars.colour[index], bars.late[index], QColor(self.theme.setup)
        changed = bars.changed[index]
        boxes = rects(left, row_top[machine], width, row_height[machine])
        if self._on_screen and len(index) > _DENSE:
            run, end, bottom = (left, bars.argb[colours]), (left + width, 0), row_top + row_height
            setting_up: Layer = [(set_up, setup.rgba()), (ready, 0)]
            marked = (left, np.where(late, LATE_INK.rgba(), run[1]))
            thin = row_height < 3 * pixel  # no room for a strip, so a late bar is all strip
            layers: list[tuple[Layer, np.ndarray, np.ndarray]] = [
                ([run, end], row_top, bottom),
                ([*setting_up, run, end], row_top + thinner, bottom - thinner),
                ([marked, end], bottom - strip, bottom),
            ]
            if changed.any():
                layers.append(([(left, np.where(changed, CHANGED_INK.rgba(), run[1])), end], row_top, row_top + strip))
            if thin[machine].all():
                layers = [([*setting_up, marked, end], row_top, bottom)]
            draw_dense(painter, frame, machine, layers)
            return index, boxes
        setups = rects(set_up, (row_top + thinner)[machine], ready - set_up, (row_height - 2 * thinner)[machine])
        fill(painter, setup, setups[ready > set_up])
        middle = np.floor((row_top + row_height / 2) / pixel)[machine] * pixel
        fill(painter, setup, rects(ready, middle, left - ready, pixel)[left > ready])  # ties an early setup to its run
        order = np.argsort(colours)
        for begin, stop in pairwise([*np.flatnonzero(np.diff(colours[order], prepend=-1)).tolist(), len(index)]):
            fill(painter, QColor(bars.legend[int(colours[order[begin]])][1]), boxes[order[begin:stop]])
        fill(painter, LATE_INK, rects(left, (row_top + row_height - strip)[machine], width, strip[machine])[late])
        fill(painter, CHANGED_INK, rects(left, row_top[machine], width, strip[machine] * 0.7)[changed])
        # On narrow bars the ticks would run together, and drown the few bars that really moved.
        ticked = bars.shifted[index] & (width >= drawing.SIGN_WIDTH)
        fill(painter, KNOCK_ON_INK, rects(left, boxes[:, 1], np.minimum(2, width), boxes[:, 3])[ticked])
        return index, boxes

    def _draw_batches(self, painter: QPainter, bars: Bars, rows: Rows, frame: Frame, shown: np.ndarray) -> Drawn:
        """Each is a frame with a place for every lot that its machine can take."""
        index, schedule = np.flatnonzero(shown & bars.in_oven), bars.schedule
        if not len(index):
            return index, np.zeros((0, 4))
        leaders = bars.batches.leaders[np.unique(bars.batch[index])]
        left, right = frame.xs(schedule.start[leaders]), frame.xs(schedule.end[leaders])
        top, height = (each[schedule.machines[leaders]] for each in _bar_rows(rows, frame))
        frames = rects(left, top, right - left - 1, height - 1)[(right - left > 4) & (height > 4)]
        fill(painter, drawing.FREE_PLACE, frames)
        drawn = self._draw_bars(painter, bars, rows, frame, index)
        drawing.draw_rings(painter, QPen(QColor(self.theme.faint), 1), frames)
        return drawn


def _bar_rows(rows: Rows, frame: Frame) -> tuple[np.ndarray, np.ndarray]:
    """The top and height of each machine's bars."""
    inset = bar_inset(rows.height)
    top = frame.ys(rows.top + inset)
    return top, np.maximum(1 / frame.pixel_ratio, frame.ys(rows.top + rows.height - inset) - top)
