"""A read-only table of any length. It asks for a row's texts only when that row is in sight."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtWidgets import QTableView, QWidget

from packplan.gui.common.widgets import wrapped_tip
from packplan.gui.tables.model import Index, Role
from packplan.text import visible

_ROOT = QModelIndex()
_MEASURED_ROWS = 60


class _Rows(QAbstractTableModel):
    def __init__(self, parent: QWidget, headings: Sequence[str]) -> None:
        super().__init__(parent)
        self._headings = headings
        self.items: Sequence[Any] = ()
        self.texts_of: Callable[[Any], Sequence[str]] = tuple

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        is_heading = orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole
        return self._headings[section] if is_heading else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        text = self.texts_of(self.items[index.row()])[index.column()]
        return visible(text) if role == Role.DisplayRole else wrapped_tip(text)


class TextTable(QTableView):
    def __init__(self, name: str, headings: Sequence[str]) -> None:
        super().__init__(wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self._rows = _Rows(self, headings)
        self.setModel(self._rows)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setResizeContentsPrecision(_MEASURED_ROWS)

    @property
    def items(self) -> Sequence[Any]:
        return self._rows.items

    def show_rows(self, items: Sequence[Any], texts_of: Callable[[Any], Sequence[str]]) -> None:
        self._rows.beginResetModel()
        self._rows.items, self._rows.texts_of = items, texts_of
        self._rows.endResetModel()
        for number in range(self._rows.columnCount() - 1) if items else ():
            self.resizeColumnToContents(number)
            self.setColumnWidth(number, self.columnWidth(number) + 16)
