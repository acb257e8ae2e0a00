"""Draws the chart: only what is in view, in batches. The screen, the printer and the image files all use it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPainter, QPen

from packplan.engine.model.plant import DAY
from packplan.engine.schedule import Op, Schedule
from packplan.gui.common.theme import Theme
from packplan.gui.gantt import brushwork
from packplan.gui.gantt.brushwork import INK, LATE_INK, Rectangles, Texts, rects
from packplan.gui.gantt.dense import Layer, draw_dense
from packplan.gui.gantt.layout import Bars, Frame, Rows
from packplan.gui.gantt.margins import ticks, time_step
from packplan.text import moment, tr

_SIGN_WIDTH = 9
_DENSE = 9_000


@dataclass(frozen=True)
class Marks:
    selected: Sequence[Op] = ()
    lit: Collection[Op] = ()
    """If there are any, all other bars are dimmed."""
    freeze_s: int = 0


class Chart:
    def __init__(self, font: QFont, theme: Theme, on_screen: bool = True) -> None:
        self._on_screen = on_screen
        small = QFont(font)
        small.setPixelSize(round(Texts(font).metrics.ascent() * 0.85))
        self.theme, self.texts = theme, Texts(small)
        self._fill = Rectangles().fill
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
        if marks.lit:
            veil = QColor(self.theme.base)
            veil.setAlpha(185)
            painter.fillRect(frame.rect, veil)
            lit = np.zeros(schedule.run.shape, np.bool_)
            lit[tuple(np.array(list(marks.lit)).T)] = True
            boxes = self._draw_bars(painter, bars, rows, frame, np.flatnonzero(shown & lit[bars.stage, bars.lot]))
            self._draw_signs(painter, bars, frame, *boxes)
        if marks.freeze_s:
            self._draw_freeze(painter, frame, marks.freeze_s)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if len({op.lot for op in marks.selected}) == 1:
            self._draw_path(painter, schedule, rows, frame, marks.selected[0].lot)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(QColor(self.theme.text), 2.2))
        for op in (op for op in marks.selected if in_view[schedule.machine(op)]):
            painter.drawRect(bar_rect(schedule, op, rows, frame))
        painter.restore()

    def _draw_grid(self, painter: QPainter, schedule: Schedule, rows: Rows, frame: Frame) -> None:
        area, theme, hair = frame.rect, self.theme, 1 / min(2, frame.pixel_ratio)
        painter.fillRect(area, QColor(theme.base))
        entries = rows.between(frame.top, frame.top + area.height())
        heads = frame.ys(np.array([top for top, _, machine in entries if machine is None]))
        self._fill(painter, QColor(theme.band), rects(area.left(), heads, area.width(), rows.head_height))
        if rows.row_height > 8:
            self._fill(
                painter,
                QColor(theme.band),
                rects(area.left(), frame.ys(np.array([e[0] for e in entries])), area.width(), hair),
            )
        step = time_step(frame, 50)
        for each, colour in ((step, theme.band), (max(DAY, step), theme.line)):
            lines = frame.xs(np.array(ticks(schedule.plant, frame, each)))
            self._fill(painter, QColor(colour), rects(lines, area.top(), hair, area.height()))

    def _draw_bars(
        self, painter: QPainter, bars: Bars, rows: Rows, frame: Frame, index: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Gives the bars that were drawn, and their rectangles."""
        pixel = 1 / frame.pixel_ratio
        machine = bars.machine[index]
        inset = _inset(rows.height)
        row_top = frame.ys(rows.top + inset)
        row_height = np.maximum(pixel, frame.ys(rows.top + rows.height - inset) - row_top)
        thinner = np.floor(row_height * 0.27 / pixel) * pixel
        strip = np.maximum(pixel, np.rint(row_height * 0.17 / pixel) * pixel)
        set_up, left, right = (frame.xs(times[index]) for times in (bars.setup_start, bars.start, bars.end))
        width = np.maximum(pixel, right - left)
        width -= (width > 3) * max(pixel, 0.5)
        colours, late, setup = bars.colour[index], bars.late[index], QColor(self.theme.setup)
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
            if thin[machine].all():
                layers = [([(set_up, setup.rgba()), marked, end], row_top, bottom)]
            draw_dense(painter, frame, machine, layers)
            return index, boxes
        setups = rects(set_up, (row_top + thinner)[machine], left - set_up, (row_height - 2 * thinner)[machine])
        self._fill(painter, setup, setups[left > set_up])
        order = np.argsort(colours)
        for begin, stop in pairwise([*np.flatnonzero(np.diff(colours[order], prepend=-1)).tolist(), len(index)]):
            self._fill(painter, QColor(bars.legend[int(colours[order[begin]])][1]), boxes[order[begin:stop]])
        self._fill(painter, LATE_INK, rects(left, (row_top + row_height - strip)[machine], width, strip[machine])[late])
        return index, boxes

    def _widths_of(self, schedule: Schedule) -> np.ndarray:
        """Of the lots' names; unknown until a bar is wide enough to ask."""
        if self._label_widths[0] is not schedule.plant:
            self._label_widths = schedule.plant, np.zeros(len(schedule.plant.lots))
        return self._label_widths[1]

    def _draw_signs(self, painter: QPainter, bars: Bars, frame: Frame, index: np.ndarray, boxes: np.ndarray) -> None:
        schedule, texts = bars.schedule, self.texts
        notable = (boxes[:, 3] > 6) & ((boxes[:, 2] > 10) | (bars.pinned | bars.running | bars.new)[index])
        index, boxes = index[notable], boxes[notable]
        lots, widths = schedule.plant.lots, self._widths_of(schedule)
        lot, late, signed = bars.lot[index], bars.late[index], bars.pinned[index] | bars.running[index]
        left = np.maximum(boxes[:, 0], frame.rect.left()) + 2 + _SIGN_WIDTH * signed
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
        for at in np.flatnonzero(signed | bars.new[index]).tolist():
            bar, box = index[at], QRectF(*boxes[at])
            if bars.new[bar]:
                painter.setPen(brushwork.new_pen())
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(box)
            if bars.running[bar]:
                brushwork.draw_running(painter, box.left(), box.center().y())
            elif bars.pinned[bar]:
                slid = bars.start[bar] > schedule.shop.keep_by[bars.stage[bar], bars.lot[bar]]
                brushwork.draw_pin(painter, box.left(), box.top(), bool(slid))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _draw_closed_time(self, painter: QPainter, bars: Bars, rows: Rows, frame: Frame, in_view: np.ndarray) -> None:
        """Over the bars, so that a paused run looks paused."""
        area, shade = frame.rect, QColor(self.theme.closed)
        spans = np.vstack([[[frame.from_s - 1, 0]], bars.off_shift.clip(0)])
        left, right = frame.xs(spans[(spans[:, 1] > frame.from_s) & (spans[:, 0] < frame.to_s)]).T
        self._fill(painter, shade, rects(left, area.top(), right - left, area.height()))
        hatch = QBrush(QColor(self.theme.faint), Qt.BrushStyle.BDiagPattern)
        for down in bars.schedule.plant.downtime:
            if (
                down.to_s > frame.from_s
                and down.from_s < frame.to_s
                and (down.machine is None or in_view[down.machine])
            ):
                begin, end = max(area.left(), frame.x(down.from_s)), min(area.right(), frame.x(down.to_s))
                box = QRectF(begin, area.top(), end - begin, area.height())
                if down.machine is not None:
                    box = QRectF(begin, frame.y(rows.top[down.machine]), end - begin, rows.height[down.machine])
                painter.fillRect(box, shade)
                painter.fillRect(box, hatch)

    def _draw_freeze(self, painter: QPainter, frame: Frame, freeze_s: int) -> None:
        left, right = frame.xs(np.array([0, freeze_s])).tolist()
        painter.fillRect(QRectF(left, frame.rect.top(), right - left, frame.rect.height()), QColor(self.theme.frozen))
        self._draw_flag(painter, frame, freeze_s, tr("Frozen"), self.theme.accent, before=True, line=2)

    def _draw_flag(
        self, painter: QPainter, frame: Frame, seconds: int, text: str, colour: str, before: bool, line: int
    ) -> None:
        """A vertical line with a label. One that is out of view leaves its label at the edge, with an arrow."""
        area, x = frame.rect, frame.x(seconds)
        if area.left() <= x <= area.right():
            painter.setPen(QPen(QColor(colour), 1.5, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(x, area.top(), x, area.bottom()))
        else:
            text = f"◀ {text}" if x < area.left() else f"{text} ▶"
        width, height = self.texts.width(text) + 8, self.texts.height + 2
        left = min(max(area.left(), x - width * before), area.right() - width)
        box = QRectF(left, area.bottom() - (line + 1) * (height + 1), width, height)
        painter.fillRect(box, QColor(colour))
        painter.setPen(QColor(self.theme.base))
        self.texts.draw(painter, text, left + 4, box.center().y())

    def _draw_path(self, painter: QPainter, schedule: Schedule, rows: Rows, frame: Frame, number: int) -> None:
        plant = schedule.plant
        lot, ops = plant.lots[number], [op for op in schedule.ops_of(number) if rows.height[schedule.machine(op)]]
        boxes = [bar_rect(schedule, op, rows, frame) for op in ops]
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(QColor(self.theme.accent), 1.8))
        painter.drawRects(boxes)
        for box, following in pairwise(boxes):
            painter.drawLine(QLineF(box.right(), box.center().y(), following.left(), following.center().y()))
        ready = tr("Ready {when}").format(when=moment(plant.when(lot.ready_s)))
        self._draw_flag(painter, frame, lot.ready_s, ready, self.theme.good, before=False, line=1)
        if lot.due_s is not None:
            due = tr("Due {when}").format(when=moment(plant.when(lot.due_s)))
            self._draw_flag(painter, frame, lot.due_s, due, self.theme.bad, before=True, line=0)

    def draw_ghosts(
        self, painter: QPainter, preview: Schedule, dragged: Sequence[Op], rows: Rows, frame: Frame
    ) -> None:
        """Where the dragged bars would land, and in outline where the rest of their lots would."""
        painter.save()
        painter.setClipRect(frame.rect)
        accent = QColor(self.theme.accent)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(accent, 1.5, Qt.PenStyle.DashLine))
        for lot, stage in {op.lot: op.stage for op in dragged}.items():
            for op in (op for op in preview.ops_of(lot) if op.stage > stage and rows.height[preview.machine(op)]):
                painter.drawRect(bar_rect(preview, op, rows, frame))
        painter.setBrush(accent)
        painter.setFont(self.texts.font)
        for op in dragged:
            box = bar_rect(preview, op, rows, frame)
            set_up = max(frame.rect.left(), frame.x(preview.setup_start[op]))
            painter.fillRect(QRectF(set_up, box.center().y() - 3, box.left() - set_up, 6), accent)
            painter.setPen(QPen(QColor(self.theme.text), 1.5))
            painter.drawRect(box)
            if self.texts.width(name := preview.plant.lots[op.lot].name) + 3 < box.width():
                painter.setPen(QColor(self.theme.base))
                self.texts.draw(painter, name, box.left() + 2, box.center().y())
        painter.restore()


def _inset(height: np.ndarray) -> np.ndarray:
    return np.where(height > 8, np.rint(height * 0.1), 0)


def bar_rect(schedule: Schedule, op: Op, rows: Rows, frame: Frame) -> QRectF:
    machine = schedule.machine(op)
    inset = float(_inset(rows.height[machine]))
    far = 100 * frame.rect.width()  # keeps a path's slope right, within what Qt can draw
    left, right = (min(far, max(-far, frame.x(times[op]))) for times in (schedule.times.start, schedule.times.end))
    return QRectF(left, frame.y(rows.top[machine]) + inset, max(1.0, right - left), rows.height[machine] - 2 * inset)
