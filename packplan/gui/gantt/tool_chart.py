"""Beneath the Gantt, on its time axis: how many of each tool are in use, against how many there are."""

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from packplan.colours import AMBER, BLUE
from packplan.engine.analysis.load import Level
from packplan.engine.analysis.tool_use import ToolUse, tool_use
from packplan.engine.model.arrays import NONE
from packplan.engine.schedule import Schedule
from packplan.gui.common.widgets import tip
from packplan.gui.gantt.canvas import Canvas
from packplan.gui.gantt.drawing import fill, rects
from packplan.gui.gantt.filters import pick_of
from packplan.text import in_hours, moment_of, tr

_ROW, _MOST_ROWS, _WAIT_STRIP = 32, 5, 3


class ToolChart(QAbstractScrollArea):
    """It works only while it is shown."""

    picked = Signal(object)

    def __init__(self, gantt: Canvas) -> None:
        super().__init__()
        self._gantt = gantt
        self._schedule: Schedule | None = None
        self.uses: list[ToolUse] = []
        self.current = NONE
        """The tool of the selected bar."""
        self.setAccessibleName(tr("Tools"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(_ROW)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        gantt.view_changed.connect(self._follow_board)
        gantt.selection_changed.connect(self._follow_selection)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_board()
        if self.uses and not event.spontaneous():
            self._reveal(max(range(len(self.uses)), key=lambda number: self.uses[number].waited_s))
        self._follow_selection()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bar()

    def _fit_scroll_bar(self) -> None:
        self.verticalScrollBar().setRange(0, _ROW * len(self.uses) - self.height())
        self.verticalScrollBar().setPageStep(self.height())

    def _follow_board(self) -> None:
        if self.isVisible() and (schedule := self._gantt.schedule) is not self._schedule:
            self._schedule, self.uses = schedule, tool_use(schedule) if schedule else []
            self.setFixedHeight(_ROW * min(_MOST_ROWS, len(self.uses)))
            self._fit_scroll_bar()
        self.viewport().update()

    def _follow_selection(self) -> None:
        schedule, selected = self._gantt.schedule, self._gantt.selected
        self.current = int(schedule.tool[selected[-1]]) if self.isVisible() and schedule and selected else NONE
        if self.current != NONE:
            self._reveal(self.current)
        self.viewport().update()

    def _reveal(self, number: int) -> None:
        bar = self.verticalScrollBar()
        bar.setValue(min(max(bar.value(), (number + 1) * _ROW - self.height()), number * _ROW))

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, scrolled = self._gantt.colours, self.verticalScrollBar().value()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(colours.base))
            for number in range(scrolled // _ROW, min(len(self.uses), (scrolled + self.height()) // _ROW + 1)):
                row = QRectF(0, number * _ROW - scrolled, self.viewport().width(), _ROW)
                painter.fillRect(row, QColor(colours.band if number == self.current else colours.base))
                painter.fillRect(row.adjusted(0, 0, 0, 1 - _ROW), QColor(colours.line))
                self._draw_label(painter, self.uses[number], row)
                self._draw_use(painter, self.uses[number], row)

    def _draw_label(self, painter: QPainter, use: ToolUse, row: QRectF) -> None:
        texts, colours, room = self._gantt.chart.texts, self._gantt.colours, self._gantt.frame.rect.left() - 10
        painter.setFont(texts.font)
        painter.setPen(QColor(colours.text))
        texts.draw(painter, use.tool.name, 6, row.top() + 0.3 * _ROW, room)
        painter.setPen(QColor(colours.bad if use.waited_s else colours.faint))
        tally = tr("Up to {most:,} of {count:,}").format(most=use.most, count=use.tool.count)
        texts.draw(painter, tally, 6, row.top() + 0.72 * _ROW, room)

    def _draw_use(self, painter: QPainter, use: ToolUse, row: QRectF) -> None:
        area, colours = self._gantt.frame.rect, self._gantt.colours
        top, bottom = row.top() + 5, row.bottom() - _WAIT_STRIP - 1
        left, width, count = self._stretches(use.held)
        height = np.ceil((bottom - top) * count / use.tool.count)
        boxes, full = rects(left, bottom - height, width, height), count >= use.tool.count
        fill(painter, QColor(f"#{BLUE}"), boxes[~full])
        fill(painter, QColor(f"#{AMBER}"), boxes[full])
        left, width, _ = self._stretches(use.waiting)
        fill(painter, QColor(colours.bad), rects(left, bottom + 1, width, _WAIT_STRIP))
        painter.setPen(QPen(QColor(colours.faint), 1, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(area.left(), top - 1, area.right(), top - 1))

    def _stretches(self, level: Level) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The left, width and count of each. A pixel shows its highest count, so no short peak is lost."""
        frame = self._gantt.frame
        pixels = int(frame.rect.width())
        edges = np.rint(frame.from_s + np.arange(pixels + 1) * frame.seconds_a_pixel).astype(np.int64)
        counts = level.peaks(edges[:-1], edges[1:])
        begins = np.flatnonzero(np.diff(counts, prepend=-1))
        used = counts[begins] > 0
        return frame.rect.left() + begins[used], np.diff(begins, append=pixels)[used], counts[begins][used]

    def _tool_at(self, point: QPointF) -> int | None:
        number = int(point.y() + self.verticalScrollBar().value()) // _ROW
        return number if 0 <= number < len(self.uses) else None

    def lines_at(self, point: QPointF) -> list[str]:
        if self._schedule is None or (number := self._tool_at(point)) is None:
            return []
        plant, use, frame = self._schedule.plant, self.uses[number], self._gantt.frame
        lines = [f"{use.tool.name} · {plant.stages[use.tool.stage].name}"]
        if point.x() >= frame.rect.left():
            at_s = round(frame.seconds(point.x()))
            held, waiting = (int(level.at(np.array(at_s))) for level in (use.held, use.waiting))
            text = tr("{when}: {held:,} of {count:,} in use. Machines waiting for it: {waiting:,}")
            lines.append(text.format(when=moment_of(plant, at_s), held=held, count=use.tool.count, waiting=waiting))
        text = tr("All are in use for {full}, and machines wait {waited} for it in all.")
        return [*lines, text.format(full=in_hours(use.all_in_use_s), waited=in_hours(use.waited_s))]

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            lines = self.lines_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tip(*lines) if lines else "", self)
            return True
        return super().viewportEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        number, schedule, frame = self._tool_at(event.position()), self._schedule, self._gantt.frame
        if event.button() == Qt.MouseButton.LeftButton and schedule is not None and number is not None:
            name = self.uses[number].tool.name
            self.picked.emit(
                pick_of(schedule.plant, schedule.tool == number, name, (round(frame.from_s), round(frame.to_s)))
            )
