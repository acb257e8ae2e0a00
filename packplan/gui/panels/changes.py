"""The Changes tab: what differs from the released plan, by shift and machine."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QShowEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QTableView, QWidget

from packplan.engine.analysis.changes import Change, Changes, Kind, change_headings, release_name
from packplan.gui.common import theme
from packplan.gui.common.widgets import STRETCH, column, label, row
from packplan.gui.document.document import Document
from packplan.gui.document.errands import Errand
from packplan.gui.tables.model import Index, Role
from packplan.io.tables.cells import name_key
from packplan.text import moment_of, tr, visible

_ROOT = QModelIndex()
_MEASURED_ROWS = 60


class _Rows(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.changes: Changes | None = None
        self.rows: Sequence[Change] = ()
        self._headings = change_headings()

    def show(self, changes: Changes | None, rows: Sequence[Change]) -> None:
        self.beginResetModel()
        self.changes, self.rows = changes, rows
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return (
            self._headings[section] if orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole else None
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        change = self.rows[index.row()]
        if role == Role.ForegroundRole and change.kind is Kind.LATE:
            return QColor(theme.current().bad)
        if role != Role.DisplayRole or self.changes is None:
            return None
        plant = self.changes.schedule.plant
        texts = (
            change.period.title(plant), change.stage, change.machine, change.lot, change.kind.label,
            moment_of(plant, change.start_s), self.changes.describe(change),
        )  # fmt: skip
        return visible(texts[index.column()])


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
        self.model = _Rows(self)
        self.table = QTableView(accessibleName=tr("Changes"), alternatingRowColors=True, tabKeyNavigation=False)
        self.table.setModel(self.model)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.table.horizontalHeader().setResizeContentsPrecision(_MEASURED_ROWS)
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
        if changes:
            self.table.resizeColumnsToContents()

    def _list(self) -> None:
        kind, wanted = self.kind.currentData(), name_key(self.filter.text())
        rows = [
            change
            for change in (self._changes.rows if self._changes else ())
            if kind in (None, change.kind)
            and (not wanted or any(wanted in name_key(name) for name in (change.lot, change.machine, change.stage)))
        ]
        self.model.show(self._changes, rows)

    def _choose(self, index: QModelIndex) -> None:
        if (op := self.model.rows[index.row()].op) is not None:
            self.chosen.emit(op)


def _listed(changes: Changes) -> Changes:
    _ = changes.rows
    return changes
