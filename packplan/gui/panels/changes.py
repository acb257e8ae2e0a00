"""The Changes tab: what differs from the released plan, by shift and machine."""

from functools import partial

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from packplan.engine.analysis.changes import Change, ChangeKind, Changes, change_headings, release_name
from packplan.gui.common.widgets import STRETCH, column, label, row
from packplan.gui.document.document import Document
from packplan.gui.document.document_runner import DocumentRunner
from packplan.gui.panels.text_table import TextTable
from packplan.io.tables.cells import name_key
from packplan.text import moment_of, tr


def _texts(changes: Changes, change: Change) -> tuple[str, ...]:
    plant = changes.schedule.plant
    when = moment_of(plant, change.start_s)
    names = change.place, change.machine, change.lot
    return change.period.title(plant), *names, change.kind.label, when, changes.describe(change)


class ChangesPanel(QWidget):
    """It does no work while it is out of sight."""

    chosen = Signal(object)
    """The Op of a row that was double-clicked."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._runner = document, DocumentRunner(self, document)
        self._changes: Changes | None = None
        self.heading, self.release = label(bold=True), label(faint=True)
        self.kind = QComboBox()
        self.kind.setAccessibleName(tr("Change"))
        self.kind.addItem(tr("All changes"), None)
        for kind in ChangeKind:
            self.kind.addItem(kind.label, kind)
        self.filter = QLineEdit(placeholderText=tr("Lot, machine or stage"), clearButtonEnabled=True)
        self.filter.setMaximumWidth(220)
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
        self._runner.abandon()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        schedule, released, old = self._document.schedule, self._document.state.released, self._changes
        if old is not None and old.schedule is schedule and old.release is released:
            return
        self._take(None)
        if schedule is None or released is None:
            self._runner.drop()
            unreleased = tr("No plan has been released yet. Exporting the shift sheets releases one.")
            self.heading.setText(tr("There is no plan to compare.") if released else unreleased)
        elif self.isVisible():
            self._runner.start(lambda job: _listed(Changes(schedule, released)), lambda job: self._take(job.result()))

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
            and (not wanted or any(wanted in name_key(name) for name in (change.lot, change.machine, change.place)))
        ]
        self.table.show_rows(rows, partial(_texts, changes))

    def _choose(self, index: QModelIndex) -> None:
        if (op := self.table.items[index.row()].op) is not None:
            self.chosen.emit(op)


def _listed(changes: Changes) -> Changes:
    _ = changes.rows
    return changes
