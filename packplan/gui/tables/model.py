"""What the grid needs of any table: cells of text, which the document owns."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from packplan.gui.common import theme
from packplan.gui.common.widgets import wrapped_tip
from packplan.gui.document.document import Document
from packplan.io.read.columns import Habits, settle
from packplan.io.read.report import Report
from packplan.io.read.sheets import Sheet
from packplan.io.tables.cells import trimmed
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.schema import Column, Kind
from packplan.text import tr, visible

Index = QModelIndex | QPersistentModelIndex
Cell = tuple[int, int]
Role = Qt.ItemDataRole
_WITH_PICKER = (Kind.REFERENCE, Kind.REFERENCES, Kind.WHEN, Kind.TIME, Kind.DAYS, Kind.UNIT)
_ROOT = QModelIndex()
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class NeedsDateOrder(Exception):
    """Holds an example of a pasted date that could be read either way."""


class GridModel(QAbstractTableModel):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.theme = theme.current()
        self._shape = (0, 0)

    def text(self, row: int, column: int) -> str:
        raise NotImplementedError

    def fault(self, row: int, column: int) -> str:
        raise NotImplementedError

    def kind(self, column: int) -> Kind:
        raise NotImplementedError

    def column_at(self, column: int) -> Column:
        raise NotImplementedError

    def write(self, step: str, texts: Mapping[Cell, str]) -> None:
        """Change cells as one undo step."""
        raise NotImplementedError

    def paste(self, copied: Sheet, at: Cell, decimal_sign: str, date_order: DateOrder | None) -> Report:
        """Gives what there is to say of it. Raises InputError or NeedsDateOrder, and then changes nothing."""
        raise NotImplementedError

    def has_picker(self, column: int) -> bool:
        return self.kind(column) in _WITH_PICKER

    def choices(self, row: int, column: int) -> list[str]:
        """The names that a picker offers."""
        return []

    def add_row_headings(self, block: list[list[str]], rows: Sequence[int]) -> None:
        """To a block of copied cells, under its column headings, if rows have names."""

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._shape[0]

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._shape[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role == Role.DisplayRole:
            return visible(self.text(row, column))
        if role == Role.EditRole:
            return self.text(row, column)
        if role == Role.AccessibleDescriptionRole:
            return self.fault(row, column)
        if role == Role.ToolTipRole:
            return wrapped_tip(self.fault(row, column) or self.remark(row, column))
        return None

    def remark(self, row: int, column: int) -> str:
        """For the tip of a cell that has no fault."""
        return ""

    def look(self, row: int, column: int) -> tuple[str, QColor | None, bool]:
        """The text shown, the fill, and whether the text is faint."""
        return self.text(row, column), None, False

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        (text,), _ = settle(self.kind(index.column()), [trimmed(str(value))], Habits())
        self.write(tr("Edit cell"), {(index.row(), index.column()): text})
        return True

    def reshape(self, rows: int, columns: int) -> None:
        """Tell the views of a change without a reset, which would cost them their place and their open editor."""
        old_rows, old_columns = self._shape
        if rows != old_rows:
            begin, end = (
                (self.beginInsertRows, self.endInsertRows)
                if rows > old_rows
                else (self.beginRemoveRows, self.endRemoveRows)
            )
            begin(_ROOT, min(rows, old_rows), max(rows, old_rows) - 1)
            self._shape = (rows, old_columns)
            end()
        if columns != old_columns:
            grows = columns > old_columns
            begin, end = (
                (self.beginInsertColumns, self.endInsertColumns)
                if grows
                else (self.beginRemoveColumns, self.endRemoveColumns)
            )
            begin(_ROOT, min(columns, old_columns), max(columns, old_columns) - 1)
            self._shape = (rows, columns)
            end()
        if rows and columns:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))
