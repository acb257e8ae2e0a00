"""Beneath the Gantt, on its time axis: how many of each crew and tool are in use, against how many there are."""

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from packplan.colours import AMBER, BLUE
from packplan.engine.analysis.resource_use import ResourceUse, resource_use, stages_served
from packplan.engine.schedule import Schedule
from packplan.gui.common.widgets import tip
from packplan.gui.gantt.canvas import Canvas
from packplan.gui.gantt.drawing import fill, rects
from packplan.gui.gantt.filters import pick_of
from packplan.text import in_hours, moment_of, tr

_ROW, _MOST_ROWS, _WAIT_STRIP = 32, 5, 3


class ResourceChart(QAbstractScrollArea):
    """It works only while it is shown."""

    picked = Signal(object)

    def __init__(self, gantt: Canvas) -> None:
        super().__init__()
        self._gantt = gantt
        self._schedule: Schedule | None = None
        self.uses: list[ResourceUse] = []
        self.current: list[int] = []
        """The rows of what the selected bar needs."""
        self.setAccessibleName(tr("Tools and crews"))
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
            self._schedule, self.uses = schedule, resource_use(schedule) if schedule else []
            self.setFixedHeight(_ROW * min(_MOST_ROWS, len(self.uses)))
            self._fit_scroll_bar()
        self.viewport().update()

    def _follow_selection(self) -> None:
        selected = self._gantt.selected if self.isVisible() else []
        self.current = [number for number, use in enumerate(self.uses) if selected and selected[-1] in use.ops]
        for number in self.current:
            self._reveal(number)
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
                painter.fillRect(row, QColor(colours.band if number in self.current else colours.base))
                painter.fillRect(row.adjusted(0, 0, 0, 1 - _ROW), QColor(colours.line))
                self._draw_label(painter, self.uses[number], row)
                self._draw_use(painter, self.uses[number], row)

    def _draw_label(self, painter: QPainter, use: ResourceUse, row: QRectF) -> None:
        texts, colours, room = self._gantt.chart.texts, self._gantt.colours, self._gantt.frame.rect.left() - 10
        painter.setFont(texts.font)
        painter.setPen(QColor(colours.text))
        texts.draw(painter, use.resource.name, 6, row.top() + 0.3 * _ROW, room)
        painter.setPen(QColor(colours.bad if use.waited_s else colours.faint))
        tally = tr("Up to {most:,} of {count:,}").format(most=use.most, count=use.available.counts.max())
        texts.draw(painter, tally, 6, row.top() + 0.72 * _ROW, room)

    def _draw_use(self, painter: QPainter, use: ResourceUse, row: QRectF) -> None:
        colours, frame = self._gantt.colours, self._gantt.frame
        top, bottom = row.top() + 5, row.bottom() - _WAIT_STRIP - 1
        edges = np.rint(frame.from_s + np.arange(int(frame.rect.width()) + 1) * frame.seconds_a_pixel).astype(np.int64)
        # A pixel shows its highest count, so no short peak is lost.
        held, count, waiting = (level.peaks(edges[:-1], edges[1:]) for level in (use.held, use.available, use.waiting))
        scale = (bottom - top) / max(1, use.available.counts.max())
        for colour, shown in ((BLUE, held < count), (AMBER, held >= count)):
            left, width, height = self._stretches(np.ceil(scale * held * shown))
            fill(painter, QColor(f"#{colour}"), rects(left, bottom - height, width, height))
        left, width, _ = self._stretches(np.sign(waiting))
        fill(painter, QColor(colours.bad), rects(left, bottom + 1, width, _WAIT_STRIP))
        left, width, height = self._stretches(np.ceil(scale * count) + 1)
        painter.setPen(QPen(QColor(colours.faint), 1, Qt.PenStyle.DashLine))
        painter.drawLines([QLineF(x, y, x + w, y) for x, w, y in zip(left, width, bottom - height, strict=True)])

    def _stretches(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """From a value for each pixel: the left, width and value of each stretch that is above 0."""
        begins = np.flatnonzero(np.diff(values, prepend=-1))
        used, left = values[begins] > 0, self._gantt.frame.rect.left()
        return left + begins[used], np.diff(begins, append=len(values))[used], values[begins][used]

    def _row_at(self, point: QPointF) -> int | None:
        number = int(point.y() + self.verticalScrollBar().value()) // _ROW
        return number if 0 <= number < len(self.uses) else None

    def lines_at(self, point: QPointF) -> list[str]:
        if self._schedule is None or (number := self._row_at(point)) is None:
            return []
        plant, use, frame = self._schedule.plant, self.uses[number], self._gantt.frame
        lines = [f"{use.resource.name} · {stages_served(plant, use.resource)}"]
        if point.x() >= frame.rect.left():
            at_s = round(frame.seconds(point.x()))
            held, count, waiting = (int(level.at(np.array(at_s))) for level in (use.held, use.available, use.waiting))
            text = tr("{when}: {held:,} of {count:,} in use. Machines waiting for it: {waiting:,}")
            lines.append(text.format(when=moment_of(plant, at_s), held=held, count=count, waiting=waiting))
        text = tr("All are in use for {full}, and machines wait {waited} for it in all.")
        return [*lines, text.format(full=in_hours(use.all_in_use_s), waited=in_hours(use.waited_s))]

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            lines = self.lines_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tip(*lines) if lines else "", self)
            return True
        return super().viewportEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        number, schedule, frame = self._row_at(event.position()), self._schedule, self._gantt.frame
        if event.button() == Qt.MouseButton.LeftButton and schedule is not None and number is not None:
            use, span = self.uses[number], (round(frame.from_s), round(frame.to_s))
            ops = np.isin(np.arange(len(schedule.plant.ops)), use.ops)
            self.picked.emit(pick_of(schedule.plant, ops, use.resource.name, span))
