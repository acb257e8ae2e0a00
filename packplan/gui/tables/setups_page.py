"""The Setups page: one stage's matrix at a time, as a heat map."""

from functools import partial
from itertools import product

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu

from packplan.gui.common import dialogs
from packplan.gui.common.widgets import STRETCH, column, flat_button, label, menu_text, row, wrapped_tip
from packplan.gui.document.document import Document
from packplan.gui.tables.page import TablePage
from packplan.gui.tables.setups_model import SetupsModel
from packplan.gui.tables.table_commands import menu_button
from packplan.io.tables import cells
from packplan.io.tables.faults import Fault
from packplan.text import tr, visible


class SetupsPage(TablePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.model = SetupsModel(document, self)
        self.attach(self.model, tr("Setups"))
        self.stages = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.stages.setAccessibleName(tr("Stage"))
        self.stages.currentIndexChanged.connect(self.refresh)
        self.stages.currentIndexChanged.connect(self._explain_cell)
        fill = self.grid.add_action(tr("Fill selection…"), "", self._fill)
        mirror = self.grid.add_action(tr("Mirror"), "", self._mirror)
        mirror_button = flat_button(mirror.text(), mirror.trigger)
        mirror_button.setToolTip(
            wrapped_tip(tr("Make B to A the same as A to B, for the selected cells or for the whole matrix."))
        )
        copy = menu_button(tr("Copy from stage"), self._list_sources)
        self.sources = copy.menu()
        self._rules_key = label(tr("Grey on blue: from Setup rules."), faint=True)
        key = label(tr("Minutes, from the row's family to the column's"), faint=True)
        tools = row(
            label(tr("Stage")),
            self.stages,
            flat_button(fill.text(), fill.trigger),
            mirror_button,
            copy,
            STRETCH,
            self._rules_key,
            key,
            margin=4,
        )
        self.setLayout(column(tools, self.grid, self.hint, spacing=0))
        self._fitted: list[str] = []

    def refresh(self) -> None:
        stages, chosen = self.document.tables.named("stages"), self.stages.currentData()
        troubled = {fault.stage for fault in self.document.faults}
        with QSignalBlocker(self.stages):
            self.stages.clear()
            for stage in stages:
                self.stages.addItem(visible(stage.name) + " ⚠" * (stage.id in troubled), stage.id)
            self.stages.setCurrentIndex(max(0, self.stages.findData(chosen)))
        self.model.show_stage(stages[self.stages.currentIndex()] if stages else None)
        self._rules_key.setVisible(self.model.has_rules)
        if self._fitted != self.model.names:
            self._fitted = self.model.names
            widest = max(map(self.fontMetrics().horizontalAdvance, ["00000", *self.model.names]))
            self.grid.horizontalHeader().setDefaultSectionSize(min(150, widest + 14))

    def note_for(self, row: int, column: int) -> str:
        names = self.model.names
        if max(row, column) >= len(self.model.ids):
            return tr("Enter the stages first.")
        remark = self.model.remark(row, column) or tr("A grey number is what a blank cell stands for.")
        return tr("From {source} to {to}.").format(source=names[row], to=names[column]) + f" {remark}"

    def go_to_fault(self, fault: Fault) -> None:
        self.stages.setCurrentIndex(max(0, self.stages.findData(fault.stage)))
        if fault.row is not None and fault.column is not None:
            self.grid.go_to((self.model.ids.index(fault.row), self.model.ids.index(int(fault.column))))
        self.grid.setFocus()

    def _fill(self) -> None:
        minutes = QLineEdit(self.model.text(*self.grid.cursor_cell))
        minutes.selectAll()
        note = tr("Selected cells: {count:,}").format(count=len(self.grid.selected_cells()))
        if dialogs.fill_in(self, tr("Fill"), note, {tr("Minutes"): minutes}, tr("Fill")):
            self.grid.fill(tr("Fill"), cells.trimmed(minutes.text()))

    def _mirror(self) -> None:
        chosen, everything = self.grid.selected_cells(), range(len(self.model.ids))
        self.model.mirror(chosen if len(chosen) > 1 else list(product(everything, everything)))

    def _list_sources(self, menu: QMenu) -> None:
        for stage in self.document.tables.named("stages"):
            if stage.id != self.stages.currentData():
                menu.addAction(menu_text(stage.name), partial(self.model.copy_from, stage))
