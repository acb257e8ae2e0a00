"""The mouse on the Gantt: select, drag, pan, zoom. Events are taken before pyqtgraph's scene would guess at them."""

from enum import Enum, auto

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip

from packplan.engine.schedule import Op
from packplan.gui.common.widgets import tip
from packplan.gui.gantt import tooltips
from packplan.gui.gantt.bars import Bars
from packplan.gui.gantt.canvas import Canvas
from packplan.gui.gantt.drag import Drag, Preview, move_label
from packplan.gui.gantt.layout import bar_rect
from packplan.gui.gantt.margins import time_step
from packplan.gui.gantt.marks import draw_ghosts
from packplan.text import tr

_SNAP_PIXELS, _GRID_PIXELS, _EDGE_PIXELS = 7, 5, 20
_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class _Gesture(Enum):
    NONE = auto()
    PRESSED = auto()
    DRAGGING = auto()
    PANNING = auto()
    BOXING = auto()


class Gantt(Canvas):
    edited = Signal(str, object, str)
    """The undo step's name, the new Schedule, and a remark."""
    remarked = Signal(str)
    menu_requested = Signal(QPointF)
    lot_opened = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.editable = True
        self.preview: Preview | None = None
        self._gesture = _Gesture.NONE
        self._pressed_at = self._pointer = QPointF()
        self._pressed_op: Op | None = None
        self._pressed_s = 0.0
        self._modifiers = Qt.KeyboardModifier.NoModifier
        self._drag: Drag | None = None
        self._scroller = QTimer(self, interval=30)
        self._scroller.timeout.connect(self._scroll_at_edge)
        self.setAccessibleName(tr("Gantt chart"))

    def show_bars(self, bars: Bars | None) -> None:
        self._end_gesture()
        super().show_bars(bars)

    def _end_gesture(self) -> None:
        self._gesture, self._drag, self.preview = _Gesture.NONE, None, None
        self._scroller.stop()
        self.viewport().unsetCursor()
        self.viewport().update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        busy = self._gesture is not _Gesture.NONE
        self._end_gesture()
        if self.bars is None or busy:
            return
        self._pressed_at = self._pointer = point = event.position()
        self._pressed_op, self._pressed_s = self.op_at(point), self.frame.seconds(point.x())
        op, adding = self._pressed_op, bool(event.modifiers() & _ADDING)
        if event.button() == Qt.MouseButton.MiddleButton:
            self._gesture = _Gesture.PANNING
            return
        if event.button() == Qt.MouseButton.LeftButton:
            self._gesture = _Gesture.PRESSED
        if op is not None and adding and self._gesture is _Gesture.PRESSED:
            self.select([each for each in self.selected if each != op] if op in self.selected else [*self.selected, op])
        elif op is not None and op not in self.selected:
            self.select([op])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        previous, self._pointer, self._modifiers = self._pointer, event.position(), event.modifiers()
        if self._gesture is _Gesture.PRESSED:
            if (self._pointer - self._pressed_at).manhattanLength() < QApplication.startDragDistance():
                return
            previous = self._pressed_at
            self._begin_gesture()
        if self._gesture is _Gesture.DRAGGING:
            self._aim()
        elif self._gesture is _Gesture.PANNING:
            self.pan(previous.x() - self._pointer.x(), previous.y() - self._pointer.y())
        elif self._gesture is _Gesture.BOXING:
            self.viewport().update()
        elif self.bars is not None:
            movable = self.editable and (op := self.op_at(self._pointer)) and not self.bars.schedule.is_running(op)
            self.viewport().setCursor(Qt.CursorShape.OpenHandCursor if movable else Qt.CursorShape.ArrowCursor)

    def _begin_gesture(self) -> None:
        op, schedule = self._pressed_op, self.schedule
        if op is None or schedule is None:
            self._gesture = _Gesture.BOXING if self._modifiers & _ADDING else _Gesture.PANNING
        elif not self.editable:
            self._gesture = _Gesture.NONE
            self.remarked.emit(tr("Mend the tables first; until then the plan cannot be changed."))
        else:
            if op not in self.selected:
                self.select([*self.selected, op])
            others = [each for each in self.selected if each != op and not schedule.is_running(each)]
            self._gesture, self._drag = _Gesture.DRAGGING, Drag(schedule, [op, *others], op)
            self._scroller.start()

    def _aim(self) -> None:
        drag, frame = self._drag, self.frame
        assert drag is not None
        area = frame.rect
        row = self.row_at(QPointF(0, min(max(self._pointer.y(), area.top()), area.bottom())))
        if row is None or row[1] is None:
            stage = drag.schedule.plant.stages[drag.lead.stage].name
            self.preview = Preview(None, tr("Drop it on a machine of {stage}.").format(stage=stage))
        else:
            wanted = drag.start_s + frame.seconds(self._pointer.x()) - self._pressed_s
            if not self._modifiers & Qt.KeyboardModifier.AltModifier:
                wanted = drag.snapped(
                    row[1], wanted, _SNAP_PIXELS * frame.seconds_a_pixel, time_step(frame, _GRID_PIXELS)
                )
            self.preview = drag.preview(row[1], round(wanted))
        self.viewport().setCursor(
            Qt.CursorShape.ClosedHandCursor if self.preview.schedule else Qt.CursorShape.ForbiddenCursor
        )
        self.viewport().update()

    def _scroll_at_edge(self) -> None:
        """Only towards an edge that the pointer has moved to, so that a bar can still be dragged along an edge."""
        inner = self.frame.rect.adjusted(_EDGE_PIXELS, _EDGE_PIXELS / 2, -_EDGE_PIXELS, -_EDGE_PIXELS / 2)
        steps = []
        for at, began, low, high in (
            (self._pointer.x(), self._pressed_at.x(), inner.left(), inner.right()),
            (self._pointer.y(), self._pressed_at.y(), inner.top(), inner.bottom()),
        ):
            steps.append(
                max(-40.0, min(0.0, at - min(low, began - 8))) + min(40.0, max(0.0, at - max(high, began + 8)))
            )
        if any(steps):
            self.pan(*steps)
            self._aim()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, drag, preview = self._gesture, self._drag, self.preview
        self._end_gesture()
        if drag is not None and preview is not None:
            if preview.schedule is None:
                self.remarked.emit(preview.heading)
            else:
                self.edited.emit(move_label(preview.schedule, drag.ops), preview.schedule, preview.reason)
        elif gesture is _Gesture.BOXING:
            boxed = self.ops_within(QRectF(self._pressed_at, event.position()).normalized())
            self.select(list(dict.fromkeys([*self.selected, *boxed])))
        elif gesture is _Gesture.PRESSED and not event.modifiers() & _ADDING:
            row = self.row_at(event.position())
            if row is not None and row[1] is None:
                self.toggle_stage(row[0])
            elif self.selected != (clicked := [self._pressed_op] if self._pressed_op else []):
                self.select(clicked)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        if self._pressed_op is not None:
            self.lot_opened.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.bars is None:
            return
        turn, modifiers = event.angleDelta(), event.modifiers()
        if modifiers & Qt.KeyboardModifier.ControlModifier or event.position().y() < self.frame.rect.top():
            self.zoom(1.25 ** (turn.y() / 120), max(event.position().x(), self.frame.rect.left()))
        elif modifiers & Qt.KeyboardModifier.ShiftModifier:
            self.pan(-turn.y() - turn.x(), 0)
        else:
            self.pan(-turn.x(), -turn.y() / 40 * self.usual_row_height)
        if self._drag is not None:
            self._aim()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Escape:
            event.ignore()
        elif self._gesture is _Gesture.NONE:
            self.select([])
        else:
            self._end_gesture()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._end_gesture()
        super().focusOutEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point = QPointF(event.pos())
        if event.reason() != QContextMenuEvent.Reason.Mouse and self.selected and self.schedule is not None:
            self.reveal(self.selected[-1])
            point = (
                bar_rect(self.schedule, self.selected[-1], self.rows, self.frame).intersected(self.frame.rect).center()
            )
        if self.bars is not None:
            self.menu_requested.emit(point)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            lines = self.lines_at(QPointF(event.pos())) if self._gesture is _Gesture.NONE else []
            QToolTip.showText(event.globalPos(), tip(*lines) if lines else "", self)
            return True
        return bool(super().viewportEvent(event))

    def lines_at(self, point: QPointF) -> list[str]:
        bars, row, frame = self.bars, self.row_at(point), self.frame
        if bars is None or row is None or row[1] is None:
            return []
        if point.x() < frame.rect.left():
            return tooltips.about_machine(bars.schedule, row[1])
        op = self.op_at(point)
        lines = tooltips.about_bar(bars.schedule, op, bool(bars.new[bars.lot == op.lot].any())) if op else []
        return lines + tooltips.about_downtime(bars.schedule, row[1], frame.seconds(point.x()))

    def draw(self, painter: QPainter) -> None:
        super().draw(painter)
        if self._gesture is _Gesture.BOXING:
            painter.setPen(QColor(self.colours.accent))
            painter.setBrush(QColor(self.colours.frozen))
            painter.drawRect(QRectF(self._pressed_at, self._pointer).normalized())
        if self.preview is not None and self._drag is not None:
            if self.preview.schedule is not None:
                draw_ghosts(
                    painter,
                    self.preview.schedule,
                    self._drag.ops,
                    self.rows,
                    self.frame,
                    self.colours,
                    self.chart.texts,
                )
            self._draw_bubble(painter, self.preview)

    def _draw_bubble(self, painter: QPainter, preview: Preview) -> None:
        colours, plain, bold = self.colours, self.margins.plain, self.margins.bold
        lines = [(preview.heading, bold, colours.text if preview.schedule else colours.bad)]
        lines += [
            (text, plain, colours.bad if harm > 0 else colours.good if harm else colours.faint)
            for text, harm in preview.effects
        ]
        lines += [(preview.reason, plain, colours.text)] * bool(preview.reason)
        width = min(self.width() - 8, max(texts.width(text) for text, texts, _ in lines) + 18)
        height = len(lines) * self.margins.tier + 10
        below = self._pointer.y() + 26
        top = below if below + height < self.height() else self._pointer.y() - 22 - height
        box = QRectF(max(4, min(self._pointer.x() + 16, self.width() - width - 4)), max(4, top), width, height)
        painter.setPen(QColor(colours.setup))
        painter.setBrush(QColor(colours.base))
        painter.drawRoundedRect(box, 4, 4)
        for number, (text, texts, colour) in enumerate(lines):
            painter.setFont(texts.font)
            painter.setPen(QColor(colour))
            texts.draw(painter, text, box.left() + 8, box.top() + 5 + (number + 0.5) * self.margins.tier, width - 14)
