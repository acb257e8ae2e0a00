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

from packplan.engine.model.lots import Op
from packplan.engine.schedule import Schedule
from packplan.gui.common.widgets import tip
from packplan.gui.document.kernels import Kernels
from packplan.gui.gantt import tooltips
from packplan.gui.gantt.bars import Bars
from packplan.gui.gantt.bubble import bubble_lines, draw_bubble
from packplan.gui.gantt.canvas import Canvas
from packplan.gui.gantt.drag import Drag, Preview
from packplan.gui.gantt.drag_marks import draw_drop_zones, draw_ghosts, draw_repair
from packplan.gui.gantt.drop_repair import DropRepair
from packplan.gui.gantt.edit_words import move_label
from packplan.gui.gantt.knock_on import KnockOn, knock_on
from packplan.gui.gantt.layout import bar_rect
from packplan.gui.gantt.margins import time_step
from packplan.text import tr

_SNAP_PIXELS, _GRID_PIXELS, _EDGE_PIXELS = 7, 5, 20
_WITHOUT_REPAIR = Qt.KeyboardModifier.ShiftModifier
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
    cleared = Signal()
    """By Esc."""

    def __init__(self, kernels: Kernels) -> None:
        super().__init__()
        self.editable = True
        self.preview: Preview | None = None
        self._gesture = _Gesture.NONE
        self._pressed_at = self._pointer = QPointF()
        self._pressed_op: Op | None = None
        self._pressed_s = 0.0
        self._modifiers = Qt.KeyboardModifier.NoModifier
        self._drag: Drag | None = None
        self._was_selected = False
        self.drop_repair = DropRepair(self, kernels)
        self.drop_repair.found.connect(self._show_repair)
        self.repair: KnockOn | None = None
        """Of the preview, once it is known."""
        self._scroller = QTimer(self, interval=30)
        self._scroller.timeout.connect(self._scroll_at_edge)
        self.setAccessibleName(tr("Gantt chart"))

    def show_bars(self, bars: Bars | None) -> None:
        if bars is None or bars.schedule is not self.schedule or not self.editable:
            self._end_gesture()
        super().show_bars(bars)

    def _end_gesture(self) -> None:
        self._gesture, self._drag, self.preview, self.repair = _Gesture.NONE, None, None, None
        self.drop_repair.forget()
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
        self._was_selected = op in self.selected
        if event.button() == Qt.MouseButton.MiddleButton:
            self._gesture = _Gesture.PANNING
            return
        if event.button() == Qt.MouseButton.LeftButton:
            self._gesture = _Gesture.PRESSED
        if op is not None and adding and self._gesture is _Gesture.PRESSED:
            self.select([each for each in self.selected if each != op] if op in self.selected else [*self.selected, op])
        elif op is not None and op not in self.selected:
            batch = self.bars.schedule.batch_of(op)
            self.select(self._with_its_batch(op) if set(batch).isdisjoint(self.selected) else [op])

    def _with_its_batch(self, op: Op) -> list[Op]:
        assert self.schedule is not None
        return sorted(self.schedule.batch_of(op), key=lambda each: each == op)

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
            op = self.op_at(self._pointer)
            movable = self.editable and op is not None and not self.bars.schedule.is_running(op)
            self.viewport().setCursor(Qt.CursorShape.OpenHandCursor if movable else Qt.CursorShape.ArrowCursor)

    def _begin_gesture(self) -> None:
        op, schedule = self._pressed_op, self.schedule
        if op is None or schedule is None:
            self._gesture = _Gesture.BOXING if self._modifiers & _ADDING else _Gesture.PANNING
        elif not self.editable:
            self._gesture = _Gesture.NONE
            self.remarked.emit(tr("Mend the tables first; until then the plan cannot be changed."))
        else:
            if not self._was_selected and self._modifiers & _WITHOUT_REPAIR:
                self.select(
                    self._with_its_batch(op)
                )  # this Shift was meant for the drop, and not to add to the selection
            elif op not in self.selected:
                self.select([*self.selected, op])
            others = [each for each in self.selected if each != op and not schedule.is_running(each)]
            self._gesture, self._drag = _Gesture.DRAGGING, Drag(schedule, [op, *others], op)
            self._scroller.start()

    @property
    def _repairing(self) -> bool:
        return self.drop_repair.available and not self._modifiers & _WITHOUT_REPAIR

    def _aim(self) -> None:
        drag, frame = self._drag, self.frame
        assert drag is not None
        area = frame.rect
        row = self.row_at(QPointF(0, min(max(self._pointer.y(), area.top()), area.bottom())))
        if row is None or row[1] is None:
            stage = drag.schedule.plant.stages[drag.schedule.plant.ops.stage[drag.lead]].name
            self.preview = Preview(None, tr("Drop it on a machine of {stage}.").format(stage=stage))
        else:
            pointed_s = frame.seconds(self._pointer.x())
            wanted, batch = drag.start_s + pointed_s - self._pressed_s, None
            if not self._modifiers & Qt.KeyboardModifier.AltModifier:
                reach_s, grid_s = _SNAP_PIXELS * frame.seconds_a_pixel, time_step(frame, _GRID_PIXELS)
                wanted, batch = drag.snapped(row[1], wanted, reach_s, grid_s), drag.batch_at(row[1], pointed_s)
            self.preview = drag.preview(row[1], round(wanted), batch)
        if self.preview.schedule is not None and self._repairing:
            self.drop_repair.aim(drag.schedule, self.preview.schedule, self.freeze_s)
        else:
            self.drop_repair.forget()
        if self.drop_repair.repaired is None:
            self.repair = None
        self.viewport().setCursor(
            Qt.CursorShape.ClosedHandCursor if self.preview.schedule else Qt.CursorShape.ForbiddenCursor
        )
        self.viewport().update()

    def _show_repair(self) -> None:
        if self._drag is not None and self.drop_repair.repaired is not None:
            self.repair = knock_on(self._drag.schedule, self.drop_repair.repaired, self._drag.ops)
            self.viewport().update()

    def drop(
        self, text: str, dropped: Schedule, remark: str = "", repair: bool = True, seconds: float | None = None
    ) -> None:
        """Make a move, with its repair, one edit. A drag's ghost stays in view until then."""
        before = self.schedule
        assert before is not None
        self._scroller.stop()
        if repair and self.drop_repair.available:
            dropped = self.drop_repair.wait_for_repair(before, dropped, self.freeze_s, seconds)
        self._end_gesture()
        self.edited.emit(text, dropped, remark)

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
        self._modifiers = event.modifiers()
        if drag is not None and preview is not None and preview.schedule is not None:
            label = move_label(drag.schedule, preview.schedule, drag.ops)
            self.drop(label, preview.schedule, preview.reason, self._repairing)
            return
        self._end_gesture()
        if preview is not None:
            self.remarked.emit(preview.heading)
        elif gesture is _Gesture.BOXING:
            boxed = self.ops_within(QRectF(self._pressed_at, event.position()).normalized())
            self.select(list(dict.fromkeys([*self.selected, *boxed])))
        elif gesture is _Gesture.PRESSED and not event.modifiers() & _ADDING:
            row = self.row_at(event.position())
            if row is not None and row[1] is None:
                self.toggle_stage(row[0])
            elif self.selected != (clicked := self._clicked()):
                self.select(clicked)

    def _clicked(self) -> list[Op]:
        """Clicks on a batch select all of it and one of its lots by turns."""
        op = self._pressed_op
        if op is None or not self._was_selected:
            return [] if op is None else self.selected
        return self._with_its_batch(op) if self.selected == [op] else [op]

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
            self.keyReleaseEvent(event)
        elif self._gesture is _Gesture.NONE:
            self.select([])
            self.cleared.emit()
        else:
            self._end_gesture()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        event.ignore()
        if event.key() == Qt.Key.Key_Shift and self._drag is not None:
            held = event.type() == QEvent.Type.KeyPress
            self._modifiers = self._modifiers | _WITHOUT_REPAIR if held else self._modifiers & ~_WITHOUT_REPAIR
            self._aim()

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
        lines = [] if op is None else tooltips.about_bar(bars, op)
        return lines + tooltips.about_calendar(bars.schedule, row[1], frame.seconds(point.x()))

    def draw(self, painter: QPainter) -> None:
        super().draw(painter)
        if self._gesture is _Gesture.BOXING:
            painter.setPen(QColor(self.colours.accent))
            painter.setBrush(QColor(self.colours.frozen))
            painter.drawRect(QRectF(self._pressed_at, self._pointer).normalized())
        preview, repair = self.preview, self.repair
        if preview is not None and self._drag is not None:
            if self._drag.has_zones:
                draw_drop_zones(painter, self._drag, self.rows, self.frame, self.colours)
            if repair is not None:
                draw_repair(painter, repair, self.rows, self.frame)
            if (shown := repair.after if repair else preview.schedule) is not None:
                draw_ghosts(painter, shown, self._drag.ops, self.rows, self.frame, self.colours, self.chart.texts)
            lines = bubble_lines(preview, repair, self._repairing and self.drop_repair.searching, self.colours)
            draw_bubble(painter, lines, self._pointer, QRectF(self.rect()), self.margins)
