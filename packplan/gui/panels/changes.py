"""The Changes tab: what differs from the released plan, by shift and machine."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QTableView, QWidget

from packplan.engine.analysis.changes import Change, Changes, Kind, change_headings, release_name
from packplan.gui.common.widgets import STRETCH, column, label, row, wrapped_tip
from packplan.gui.document.document import Document
from packplan.gui.document.errands import Errand
from packplan.gui.tables.model import Index, Role
from packplan.io.tables.cells import name_key
from packplan.text import moment_of, tr, visible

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
        super().__init__(alternatingRowColors=True, tabKeyNavigation=False, wordWrap=False)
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


def _texts(changes: Changes, change: Change) -> tuple[str, ...]:
    plant = changes.schedule.plant
    when = moment_of(plant, change.start_s)
    names = change.stage, change.machine, change.lot
    return change.period.title(plant), *names, change.kind.label, when, changes.describe(change)


class ChangesPanel(QWidget):
    """It does no work while it is out of sight."""

    chosen = Signal(object)
    """The Op of a row that was double-clicked."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._errand = document, Errand(self, document)
        self._changes: Changes | None = None
        self.heading, self.release = label(bold=True), label(faint=True)
        self.kind = QComboBox(accessibleName=tr("Change"))
        self.kind.addItem(tr("All changes"), None)
        for kind in Kind:
            self.kind.addItem(kind.label, kind)
        self.filter = QLineEdit(placeholderText=tr("Lot, machine or stage"), clearButtonEnabled=True, maximumWidth=220)
        self.filter.setAccessibleName(tr("Filter"))
        self.table = TextTable(tr("Changes"), change_headings())
        above = row(column(self.heading, self.release, spacing=2), STRETCH, self.kind, self.filter, margin=6)
        self.setLayout(column(above, self.table, spacing=0))
        self.setFocusProxy(self.table)
        self.kind.currentIndexChanged.connect(self._list)
        self.filter.textChanged.connect(self._list)
        self.table.activated.connect(self._choose)
        document.changed.connect(self._refresh)

    def stop(self) -> None:
        self._errand.abandon()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        schedule, released, old = self._document.schedule, self._document.state.released, self._changes
        if old is not None and old.schedule is schedule and old.release is released:
            return
        self._take(None)
        if schedule is None or released is None:
            self._errand.drop()
            unreleased = tr("No plan has been released yet. Exporting the shift sheets releases one.")
            self.heading.setText(tr("There is no plan to compare.") if released else unreleased)
        elif self.isVisible():
            self._errand.start(lambda job: _listed(Changes(schedule, released)), lambda job: self._take(job.result()))

    def _take(self, changes: Changes | None) -> None:
        self._changes = changes
        self.heading.setText("" if changes is None else changes.headline)
        hint = tr("{release}. Double-click a row to see it on the board.")
        self.release.setText("" if changes is None else hint.format(release=release_name(changes.release)))
        self._list()

    def _list(self) -> None:
        changes, kind, wanted = self._changes, self.kind.currentData(), name_key(self.filter.text())
        if changes is None:
            self.table.show_rows((), tuple)
            return
        rows = [
            change
            for change in changes.rows
            if kind in (None, change.kind)
            and (not wanted or any(wanted in name_key(name) for name in (change.lot, change.machine, change.stage)))
        ]
        self.table.show_rows(rows, partial(_texts, changes))

    def _choose(self, index: QModelIndex) -> None:
        if (op := self.table.items[index.row()].op) is not None:
            self.chosen.emit(op)


def _listed(changes: Changes) -> Changes:
    _ = changes.rows
    return changes
