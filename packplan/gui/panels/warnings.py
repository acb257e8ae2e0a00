"""The list of what is wrong: faults in the tables if there are any, or else the plan's warnings and risks."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractListModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView, QWidget

from packplan.engine.analysis.warnings import PlanWarning, describe, warnings_of
from packplan.gui.common.widgets import column, label, wrapped_tip
from packplan.gui.common.wording import about_shaking, chance_text, likely_overstays
from packplan.gui.document.document import Document
from packplan.gui.panels.held import HeldLots
from packplan.gui.tables.model import Index, Role
from packplan.io.tables.faults import Fault
from packplan.io.tables.schema import SHEETS
from packplan.io.tables.tables import Tables
from packplan.io.write.summary import mostly_held
from packplan.text import sentences, tr, visible

_ROOT = QModelIndex()


class AtRisk(NamedTuple):
    order: str
    chance: float


Entry = Fault | PlanWarning | AtRisk


def fault_text(tables: Tables, fault: Fault) -> str:
    where = tr(next(table.sheet for table in SHEETS if table.key == fault.table))
    number = next(
        (number for number, row in enumerate(tables.rows.get(fault.table, ()), 1) if row.id == fault.row), None
    )
    if number is not None:
        where += ", " + tr("row {row}").format(row=number)
    return f"{where}: {fault.message}"


class _Entries(QAbstractListModel):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self.entries: Sequence[Entry] = ()

    def refresh(self) -> None:
        schedule = self._document.schedule
        self.beginResetModel()
        self._snapshot = self._document.snapshot
        self.entries = self._document.faults or (warnings_of(schedule) if schedule else ())
        self.endResetModel()
        self.add_risks()

    def add_risks(self) -> None:
        """Below the rest, so that the list stays still under the pointer."""
        risk, first = self._document.risk, len(self.entries)
        if risk is not None and risk.at_risk and not (first and isinstance(self.entries[-1], AtRisk)):
            self.beginInsertRows(_ROOT, first, first + len(risk.at_risk) - 1)
            self.entries = [*self.entries, *(AtRisk(order, risk.chance[order]) for order in risk.at_risk)]
            self.endInsertRows()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        entry, schedule = self.entries[index.row()], self._snapshot.schedule
        if isinstance(entry, Fault):
            text = fault_text(self._snapshot.state.tables, entry)
        elif isinstance(entry, AtRisk):
            text = tr("{lot} is at risk: {chance}.").format(lot=entry.order, chance=chance_text(entry.chance))
            text += f" {about_shaking()}" * (role == Role.ToolTipRole)
        else:
            assert schedule is not None
            text = describe(schedule, entry)
        return visible(text) if role == Role.DisplayRole else wrapped_tip(text)


class _WrappingList(QTableView):
    """Measures only the rows that come into view; a list view would measure thousands after every change."""

    def __init__(self) -> None:
        super().__init__(showGrid=False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().hide()
        self.verticalHeader().hide()
        self.verticalScrollBar().valueChanged.connect(self.fit_rows)

    def fit_rows(self) -> None:
        row, height, metrics = max(0, self.rowAt(0)), 0, self.fontMetrics()
        while row < self.model().rowCount() and height < self.height():
            text = self.model().index(row, 0).data()
            box = metrics.boundingRect(0, 0, self.viewport().width() - 12, 0, Qt.TextFlag.TextWordWrap, text)
            self.setRowHeight(row, box.height() + 9)
            row, height = row + 1, height + box.height() + 9

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit_rows()


class WarningsPanel(QWidget):
    chosen = Signal(object)
    """An Entry."""
    counted = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.model = _Entries(document, self)
        self.heading = label(wrap=True)
        self.heading.setMargin(6)
        self.list = _WrappingList()
        self.list.setModel(self.model)
        self.list.setAccessibleName(tr("Warnings"))
        for signal in (self.list.clicked, self.list.activated):
            signal.connect(lambda index: self.chosen.emit(self.model.entries[index.row()]))
        self.held = HeldLots(document, self)
        layout = column(self.heading, self.list, self.held, spacing=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.list)
        document.changed.connect(self.refresh)
        document.risk_changed.connect(self._add_risks)

    def refresh(self) -> None:
        self.model.refresh()
        self._sum_up()

    def _add_risks(self) -> None:
        self.model.add_risks()
        self._sum_up()

    def _sum_up(self) -> None:
        self.list.fit_rows()
        if self._document.faults:
            self.heading.setText(tr("These block a run. Click one to go to its cell."))
        elif not self._document.tables.named("orders"):
            self.heading.setText(
                tr("There are no orders yet. Enter Families and their speeds, then type, paste or import Orders.")
            )
        elif self._document.plant and (left_out := mostly_held(self._document.plant)):
            self.heading.setText("⚠ " + left_out)
        elif self.model.entries and isinstance(self.model.entries[0], AtRisk):
            self.heading.setText(
                sentences(tr("No lot is late as planned, but these have little to spare."), self._cure())
            )
        elif self.model.entries:
            self.heading.setText(tr("Click a warning to go to its bar."))
        elif self._document.schedule:
            self.heading.setText("✓ " + tr("No lot is late and no machine is overloaded."))
        else:
            self.heading.setText("✓ " + tr("The tables are complete."))
        self.heading.setText(sentences(self.heading.text(), likely_overstays(self._document.risk)))
        self.counted.emit(len(self.model.entries))

    def _cure(self) -> str:
        if (plant := self._document.plant) is not None and plant.margin_s:
            return tr("Give Optimise more time, or a larger safety margin.")
        return tr("Click the plan start to set a safety margin, and run Optimise.")
