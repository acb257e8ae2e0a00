"""Draws and edits one cell of a grid."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import (
    QCompleter,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from packplan.gui.tables.model import GridModel, Index
from packplan.gui.tables.pickers import has_picker
from packplan.io.tables.schema import Kind
from packplan.text import visible

ARROW_WIDTH = 18
_LEFT = int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_SELECTED = QStyle.StateFlag.State_Selected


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
            painter.setPen(self._faint if faint else self._ink)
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
        if has_picker(self._model, column):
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
            completer = QCompleter(self._model.choices(index.column()), editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            editor.setCompleter(completer)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Only as it opens. Qt would also do this at every refresh, such as a run's end, over what is being typed."""
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)
