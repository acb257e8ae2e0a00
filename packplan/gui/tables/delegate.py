"""Draws and edits one cell of a grid."""

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, QStringListModel, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import (
    QApplication,
    QCompleter,
    QLineEdit,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from packplan.gui.tables.model import GridModel, Index
from packplan.io.tables.schema import Kind
from packplan.text import visible

ARROW_WIDTH = 18
_LEFT = int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_SELECTED = QStyle.StateFlag.State_Selected
_ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_ENDING_KEYS = (*_ENTER_KEYS, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class _NameCompleter(QCompleter):
    """It outlives the editors, since keys that were typed ahead still reach its list after that has closed."""

    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self._view = view
        self.names = QStringListModel(self)
        self.setModel(self.names)
        self.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.setFilterMode(Qt.MatchFlag.MatchContains)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Enter and Tab end the cell as they do without a list. Qt would spend them on closing the list."""
        is_key = event.type() == QEvent.Type.KeyPress
        if is_key and isinstance(event, QKeyEvent) and isinstance(watched, QListView):
            if event.key() in _ENDING_KEYS:
                watched.hide()
            if not watched.isVisible():
                QApplication.sendEvent(self._view.indexWidget(self._view.currentIndex()) or self._view, event)
                return True
        return super().eventFilter(watched, event)


class CellDelegate(QStyledItemDelegate):
    """It asks the model directly: Qt's own way makes seven calls into Python for each cell."""

    def __init__(self, view: QTableView, model: GridModel) -> None:
        super().__init__(view)
        self._view, self._model = view, model
        self._metrics = view.fontMetrics()
        colours = model.theme
        self._ink, self._faint, self._accent = QColor(colours.text), QColor(colours.faint), QColor(colours.accent)
        self._bad, self._bad_fill = QColor(colours.bad), QColor(colours.bad_fill)
        self._selection = QColor(colours.accent)
        self._selection.setAlpha(50)
        self._completer = _NameCompleter(view)
        self.current = (-1, -1)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, row, column, box = self._model, index.row(), index.column(), option.rect
        text, fill, faint = model.look(row, column)
        if model.fault(row, column):
            painter.fillRect(box, self._bad_fill)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self._bad)
            corner = box.topLeft()
            painter.drawPolygon([corner, corner + QPoint(8, 0), corner + QPoint(0, 8)])
        elif fill is not None:
            painter.fillRect(box, fill)
        if option.state & _SELECTED:
            painter.fillRect(box, self._selection)
        if text:
            painter.setPen(self._faint if faint and not option.state & _SELECTED else self._ink)
            shown = (
                self._metrics.elidedText(visible(text), Qt.TextElideMode.ElideRight, box.width() - 8)
                if len(text) > 4
                else visible(text)
            )
            painter.drawText(
                box.adjusted(4, 0, -4, 0), _RIGHT if model.kind(column) in (Kind.NUMBER, Kind.WHOLE) else _LEFT, shown
            )
        if (row, column) == self.current:
            self._draw_cursor(painter, box, column)

    def _draw_cursor(self, painter: QPainter, box: QRect, column: int) -> None:
        if self._model.has_picker(column):
            arrow = QRect(box.right() - ARROW_WIDTH, box.top(), ARROW_WIDTH, box.height())
            painter.fillRect(arrow, QColor(self._model.theme.band))
            painter.setPen(self._ink)
            painter.drawText(arrow, Qt.AlignmentFlag.AlignCenter, "▾")
        painter.setPen(QPen(self._accent, 2, j=Qt.PenJoinStyle.MiterJoin))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box.adjusted(1, 1, -1, -1))

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent, frame=False)
        if self._model.kind(index.column()) in (Kind.REFERENCE, Kind.UNIT):
            self._completer.names.setStringList(self._model.choices(index.row(), index.column()))
            editor.setCompleter(self._completer)
        return editor

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Enter ends the cell at once, as Tab does.

        Qt would put that off. Keys typed ahead would then land in the same cell, and a second Enter among them would
        delete the editor while a large plant is still taking in the first.
        """
        is_key = event.type() == QEvent.Type.KeyPress
        if is_key and isinstance(event, QKeyEvent) and event.key() in _ENTER_KEYS and isinstance(watched, QLineEdit):
            self.commitData.emit(watched)
            self.closeEditor.emit(watched, QStyledItemDelegate.EndEditHint.SubmitModelCache)
            return True
        return super().eventFilter(watched, event)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Only as it opens. Qt would also do this at every refresh, such as a run's end, over what is being typed."""
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)

    def allow_refill(self, editor: QWidget) -> None:
        editor.setProperty("filled", False)
