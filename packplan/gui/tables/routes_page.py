"""The page of Routes: the families on the left, and the steps of the chosen one on the right."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QAbstractItemView, QFrame, QLineEdit, QListWidget, QToolButton, QWidget

from packplan.gui.common import dialogs
from packplan.gui.common.widgets import flat_button
from packplan.gui.document.document import Document
from packplan.gui.tables.routes_model import RoutesModel
from packplan.gui.tables.rows_page import RowsPage
from packplan.io.tables import route_edits
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import Fault
from packplan.text import tr, visible


class RoutesPage(RowsPage):
    model: RoutesModel

    def __init__(self, document: Document) -> None:
        super().__init__(document, "routes")
        self.families = QListWidget()
        self.families.setFrameShape(QFrame.Shape.NoFrame)
        self.families.setUniformItemSizes(True)
        self.families.setSpacing(2)
        self.families.setAccessibleName(tr("Families"))
        self.families.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.families.currentRowChanged.connect(lambda place: self.show_family(self._names[place]))
        self.body.insertWidget(0, self.families)
        self._names: list[str] = []
        self._labels: list[str] = []
        self._is_chosen = False

    def _new_model(self, table: str) -> RoutesModel:
        return RoutesModel(self.document, table, self)

    def _buttons(self) -> list[QToolButton]:
        self.begin_button = flat_button(tr("Start from the stages"), self._begin)
        self.begin_button.setAutoRaise(False)
        self.copy_button = flat_button(tr("Copy to families…"), self._copy)
        return [self.copy_button, self.begin_button]

    def _start_afresh(self) -> None:
        self._is_chosen = False
        super()._start_afresh()

    def show_family(self, family: str) -> None:
        """Blank shows all."""
        self.grid.finish_typing()
        self.model.family, self._is_chosen = family, True
        self._set_filter("", None)
        self.grid.go_to((0, 0))
        self._explain_cell()

    def refresh(self) -> None:
        tables = self.document.tables
        routes, names = route_edits.routes_by_family(tables), route_edits.products(tables)
        if not self._is_chosen or self.model.family not in ("", *names):
            self.model.family = next((name for name in names if name_key(name) in routes), next(iter(names), ""))
        wrong = {fault.row for fault in self.document.faults if fault.table == "routes"}
        labels = [tr("All families")]
        for name in names:
            steps = routes.get(name_key(name), [])
            text = (
                tr("{family} · steps: {count}").format(family=visible(name), count=len(steps))
                if steps
                else visible(name)
            )
            labels.append(text + " ⚠" * any(step.id in wrong for step in steps))
        self._names = ["", *names]
        with QSignalBlocker(self.families):
            if labels != self._labels:
                self._list(labels)
            self.families.setCurrentRow(self._names.index(self.model.family))
        super().refresh()
        has_steps = bool(self.model.all_rows())
        self.begin_button.setVisible(bool(self.model.family) and not has_steps)
        self.copy_button.setVisible(bool(self.model.family) and has_steps)

    def _list(self, labels: list[str]) -> None:
        scrolled, self._labels = self.families.verticalScrollBar().value(), labels
        self.families.clear()
        self.families.addItems(labels)
        self.families.setFixedWidth(min(280, max(160, self.fontMetrics().horizontalAdvance(max(labels, key=len)) + 40)))
        self.families.doItemsLayout()
        self.families.verticalScrollBar().setValue(scrolled)

    def note_for(self, row: int, column: int) -> str:
        if self.model.family and not self.model.all_rows():
            return tr(
                "{family} follows the order of Stages. If it comes back to a stage or needs a recipe, "
                "list its steps here, or paste them."
            ).format(family=self.model.family)
        return super().note_for(row, column)

    def go_to_fault(self, fault: Fault) -> None:
        family = next((row.get("family") for row in self.document.tables.rows["routes"] if row.id == fault.row), "")
        self.show_family(next((name for name in self._names if name_key(name) == name_key(family)), ""))
        super().go_to_fault(fault)

    def _begin(self) -> None:
        tables, family = self.document.tables, self.model.family
        routed = route_edits.with_routes(tables, {family: route_edits.usual_steps(tables, family)})
        self.document.edit_tables(tr("Start from the stages"), routed)
        self.grid.setFocus()

    def _copy(self) -> None:
        self.grid.finish_typing()
        family = self.model.family
        if others := _ask_families(self, family, [name for name in self._names[1:] if name != family]):
            self.document.edit_tables(tr("Copy the route"), route_edits.copied(self.document.tables, family, others))


def _ask_families(parent: QWidget, family: str, names: list[str]) -> list[str]:
    search, view = QLineEdit(clearButtonEnabled=True), QListWidget()
    view.setSelectionMode(QAbstractItemView.SelectionMode.MultiSelection)
    view.addItems([visible(name) for name in names])

    def narrow(text: str) -> None:
        for place, name in enumerate(names):
            view.setRowHidden(place, name_key(text) not in name_key(name) and not view.item(place).isSelected())

    def chosen() -> list[str]:
        return [
            name for place, name in enumerate(names) if view.item(place).isSelected() and not view.isRowHidden(place)
        ]

    def objection() -> str:
        return "" if chosen() else tr("Choose at least one family.")

    search.textChanged.connect(narrow)
    note = tr(
        "Click the families that are to have the steps and recipes of {family} in place of their own. "
        "Ctrl+A takes all in view."
    )
    fields: dict[str, QWidget] = {tr("Find"): search, tr("Families"): view}
    accepted = dialogs.fill_in(parent, tr("Copy the route"), note.format(family=family), fields, tr("Copy"), objection)
    return chosen() if accepted else []
