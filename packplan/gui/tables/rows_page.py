"""The page of a table of rows: every table but Setups."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QHeaderView, QLineEdit, QMenu, QToolButton

from packplan.gui.common.widgets import STRETCH, column, flat_button, label, menu_text, row
from packplan.gui.document.document import Document
from packplan.gui.tables.groups import MachineGroups
from packplan.gui.tables.page import TablePage
from packplan.gui.tables.rows_model import RowsModel
from packplan.gui.tables.table_commands import TableCommands
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import Fault
from packplan.io.tables.schema import ROW_TABLES, USUAL_STAGES, Kind
from packplan.io.tables.tables import Row
from packplan.text import tr

_WIDTHS = {Kind.WHEN: 19, Kind.REFERENCES: 30, Kind.DAYS: 26, Kind.NAME: 14, Kind.REFERENCE: 14, Kind.TEXT: 14}
_FROZEN_COLUMNS = {"orders": 1, "families": 1, "machines": 2}


class RowsPage(TablePage):
    def __init__(self, document: Document, table: str) -> None:
        super().__init__(document)
        self.model = self._new_model(table)
        self.attach(self.model, tr(ROW_TABLES[table].sheet), _FROZEN_COLUMNS.get(table, 0))
        grid = self.grid
        self.filter = QLineEdit(placeholderText=tr("Filter rows"), clearButtonEnabled=True)
        self.filter.setMaximumWidth(200)
        self.filter.setAccessibleName(tr("Filter rows"))
        self._count = label(faint=True)
        self._fitted: list[str] = []
        separator = grid.add_action("", "", lambda: None)
        separator.setSeparator(True)
        actions = [
            grid.add_action(tr("Insert rows"), "Ctrl++", self._insert),
            grid.add_action(tr("Delete rows"), "Ctrl+-", lambda: self.model.delete_rows(self.grid.selected_rows())),
        ]
        if table in ("stages", "routes"):  # their order is the process, so they are moved and never sorted
            actions += [
                grid.add_action(tr("Move up"), "Alt+Shift+Up", lambda: self._move(-1)),
                grid.add_action(tr("Move down"), "Alt+Shift+Down", lambda: self._move(1)),
            ]
        else:
            actions += [
                grid.add_action(tr("Sort A→Z"), "", lambda: self.model.sort_by(grid.cursor_cell[1], False)),
                grid.add_action(tr("Sort Z→A"), "", lambda: self.model.sort_by(grid.cursor_cell[1], True)),
            ]
        self._usual = flat_button(tr("Start with the eleven usual stages"), self._add_usual_stages)
        self._usual.setAutoRaise(False)
        self._commands = TableCommands(self, self.model, grid, self.refresh)
        self.tools = row(
            self.filter,
            *(flat_button(a.text(), a.trigger) for a in actions),
            *self._buttons(),
            self._usual,
            STRETCH,
            self._count,
            margin=4,
        )
        self.groups = MachineGroups(document) if table == "machines" else None
        self.body = body = row(*filter(None, [self.groups, grid]), spacing=0)
        self.setLayout(column(self.tools, body, self.hint, spacing=0))
        self.filter.textEdited.connect(lambda text: self._set_filter(text, None))
        document.opened.connect(self._start_afresh)
        for header in (grid.horizontalHeader(), grid.verticalHeader()):
            header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            header.customContextMenuRequested.connect(lambda at, header=header: self._show_header_menu(header, at))

    def _new_model(self, table: str) -> RowsModel:
        return RowsModel(self.document, table, self)

    def _buttons(self) -> list[QToolButton]:
        return self._commands.buttons()

    def _start_afresh(self) -> None:
        self._fitted = []
        self.model.asked_for.clear()
        self.grid.reset()
        if self.filter.text():
            self._set_filter("", None)

    def refresh(self) -> None:
        model = self.model
        model.refresh()
        self._usual.setVisible(model.table == "stages" and not model.rows)
        total = len(model.all_rows())
        text = tr("Rows: {total:,}") if total == len(model.rows) else tr("Rows: {count:,} of {total:,}")
        self._count.setText(text.format(count=len(model.rows), total=total))
        if self._fitted != (headings := [each.label for each in model.columns]):
            self._fitted = headings
            self._fit_columns()
        if self.groups is not None:
            self.groups.refresh()

    def _fit_columns(self) -> None:
        metrics = self.grid.fontMetrics()
        for number, each in enumerate(self.model.columns):
            texts = [each.label, "0" * _WIDTHS.get(each.kind, 7), *(row.get(each.key) for row in self.model.rows[:100])]
            self.grid.setColumnWidth(number, min(320, max(map(metrics.horizontalAdvance, texts)) + 22))

    def note_for(self, row: int, column: int) -> str:
        each = self.model.columns[min(column, len(self.model.columns) - 1)]
        return self.model.remark(row, column) or f"{each.label}: {tr(each.note)}"

    def go_to_fault(self, fault: Fault) -> None:
        self._set_filter("", None)
        self.grid.go_to(self.model.cell_of(fault.row, fault.column))
        self.grid.setFocus()

    def _insert(self) -> None:
        rows = self.grid.selected_rows()
        self.model.insert_rows(rows[0], len(rows))

    def _move(self, step: int) -> None:
        row, column = self.grid.cursor_cell
        if self.model.move_row(row, step):
            self.grid.go_to((row + step, column))

    def _add_usual_stages(self) -> None:
        stages = [{"name": tr(name)} for name in USUAL_STAGES]
        self.document.edit_tables(tr("Add the usual stages"), self.document.tables.inserted("stages", stages))

    def _set_filter(self, text: str, column: str | None) -> None:
        """With a column, its cell must be the text."""

        def wanted(row: Row) -> bool:
            if column is not None:
                return name_key(row.get(column)) == name_key(text)
            return _has_phrases([name_key(cell) for cell in row.cells.values()], name_key(text))

        if self.filter.text() != text:
            self.filter.setText(text)
        self.model.keep_only(wanted)
        self.refresh()

    def fill_menu(self, menu: QMenu) -> None:
        super().fill_menu(menu)
        cell = self.grid.cursor_cell
        if text := self.model.text(*cell):
            action = menu.addAction(menu_text(tr("Show only “{text}”").format(text=text[:40])))
            action.triggered.connect(lambda: self._set_filter(text, self.model.columns[cell[1]].key))
        self._commands.add_to(menu)

    def _show_header_menu(self, header: QHeaderView, at: QPoint) -> None:
        section, across = header.logicalIndexAt(at), header.orientation() == Qt.Orientation.Horizontal
        if section >= 0 and across:
            self.grid.selectColumn(section)
        elif section >= 0 and section not in self.grid.selected_rows():
            self.grid.selectRow(section)
        self.show_menu(header.mapToGlobal(at))


def _has_phrases(texts: list[str], wanted: str) -> bool:
    """What is typed lies within one cell. Whole cells may come first, as in "QFN Customer A"."""
    if not wanted or any(wanted in text for text in texts):
        return True
    return any(
        _has_phrases(texts[:place] + texts[place + 1 :], wanted[len(text) + 1 :])
        for place, text in enumerate(texts)
        if wanted.startswith(text + " ") and text not in texts[:place]
    )
