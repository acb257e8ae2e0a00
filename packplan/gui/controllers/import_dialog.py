"""The preview of an order file, where columns are matched and replace or merge is chosen."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace

from openpyxl.utils import get_column_letter
from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QPlainTextEdit,
    QRadioButton,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from packplan.gui.common import dialogs
from packplan.gui.common.settings import preference, set_preference
from packplan.gui.common.widgets import STRETCH, column, label, row
from packplan.io.read.columns import unclear_date
from packplan.io.read.matching import Matcher, cell_at
from packplan.io.read.orders import Layout, ranked_layouts, with_orders
from packplan.io.read.sheets import Sheet
from packplan.io.read.workbook import Imported
from packplan.io.tables.build_plant import check
from packplan.io.tables.faults import InputError
from packplan.io.tables.schema import heading_key
from packplan.io.tables.tables import Tables
from packplan.text import tr, visible

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 50, 80


def _memory_key(layout: Layout) -> str:
    headings = [heading_key(text) for text in layout.sheet.rows[layout.header]] if layout.header >= 0 else []
    return "matching/" + hashlib.sha256(json.dumps(headings).encode()).hexdigest()[:16]


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, tables: Tables, sheets: Sequence[Sheet], layouts: object = None) -> None:
        ranked = ranked_layouts(tables, sheets)
        super().__init__(parent)
        self.layouts: dict[str, object] = {}
        self.warnings: list[str] = []
        self.setWindowTitle(tr("Import orders from {file}").format(file=sheets[0].file))
        self._base, self._layouts, self._columns = tables, ranked, tables.all_columns("orders")
        self.tables: Tables | None = None
        """With the orders in, if they can be read."""
        self.tally = ""
        self.sheet = QComboBox()
        self.sheet.addItems([visible(layout.sheet.name or layout.sheet.file) for layout in ranked])
        self.header = QSpinBox()
        self.header.setKeyboardTracking(False)
        self.header.setSpecialValueText(tr("none"))
        self.date_order = QComboBox()
        for text, order in (
            (tr("Choose…"), None),
            (tr("The day (day/month/year)"), "dmy"),
            (tr("The month (month/day/year)"), "mdy"),
        ):
            self.date_order.addItem(text, order)
        self._date_question = label()
        self.preview = QTableWidget()
        self.preview.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.preview.setTabKeyNavigation(False)
        self.choosers: list[QComboBox] = []
        self.replace = QRadioButton(tr("Replace all orders"))
        self.merge = QRadioButton(tr("Merge by lot: add new lots, update known ones, keep the rest"))
        # Replacing would drop what the orders say about work in progress.
        in_progress = any(each.get("at_stage") for each in tables.rows["orders"])
        (self.merge if in_progress or preference("merge") == "yes" else self.replace).setChecked(True)
        self.outcome = QPlainTextEdit(readOnly=True)
        self.outcome.setMaximumHeight(110)
        self.buttons = dialogs.ok_cancel(self, tr("Import"), self.accept)
        for widget, name in (
            (self.sheet, tr("Sheet")),
            (self.header, tr("Heading row")),
            (self.preview, tr("Preview")),
            (self.outcome, tr("Outcome")),
            (self.date_order, tr("Date order")),
        ):
            widget.setAccessibleName(name)
        top = row(label(tr("Sheet")), self.sheet, label(tr("Heading row")), self.header, STRETCH)
        note = label(
            tr("Above each column, choose what it holds. PackPlan remembers this for files with the same headings."),
            wrap=True,
            faint=True,
        )
        question = row(self._date_question, self.date_order, STRETCH)
        self.setLayout(
            column(top, note, self.preview, question, self.replace, self.merge, self.outcome, self.buttons, margin=12)
        )
        self.resize(900, 590)
        self.sheet.currentIndexChanged.connect(self._choose_sheet)
        self.header.valueChanged.connect(self._choose_header)
        self.date_order.currentIndexChanged.connect(self._try)
        self.merge.toggled.connect(self._try)
        self._choose_sheet()

    def _choose_sheet(self) -> None:
        layout = self._layouts[self.sheet.currentIndex()]
        with QSignalBlocker(self.header):
            self.header.setMaximum(len(layout.sheet.rows))
            self.header.setValue(layout.header + 1)
        self._choose_header()

    def _choose_header(self) -> None:
        sheet, header = self._layouts[self.sheet.currentIndex()].sheet, self.header.value() - 1
        headings = sheet.rows[header] if header >= 0 else []
        self._layout = Layout(sheet, header, Matcher(self._columns).match(headings))
        if remembered := preference(_memory_key(self._layout)):
            by_title = json.loads(remembered)
            self._layout = replace(
                self._layout, columns={c.key: by_title[c.title] for c in self._columns if c.title in by_title}
            )
        rows = sheet.rows[header + 1 :][:_PREVIEW_ROWS]
        width = min(
            max(map(len, [headings, *rows])),
            max([_PREVIEW_COLUMNS, *(index + 1 for index in self._layout.columns.values())]),
        )
        table = self.preview
        table.clear()
        table.setRowCount(1 + len(rows))
        table.setColumnCount(width)
        table.setHorizontalHeaderLabels(
            [visible(f"{get_column_letter(i + 1)}  {cell_at(headings, i)}") for i in range(width)]
        )
        table.setVerticalHeaderLabels([tr("Read as"), *(str(header + 2 + number) for number in range(len(rows)))])
        keys = {index: key for key, index in self._layout.columns.items()}
        self.choosers = [QComboBox() for _ in range(width)]
        for index, chooser in enumerate(self.choosers):
            chooser.setAccessibleName(cell_at(headings, index) or get_column_letter(index + 1))
            for text, key in [("–", None), *((visible(each.label), each.key) for each in self._columns)]:
                chooser.addItem(text, key)
            chooser.setCurrentIndex(max(0, chooser.findData(keys.get(index))))
            chooser.currentIndexChanged.connect(lambda _=0, chooser=chooser: self._rematch(chooser))
            table.setCellWidget(0, index, chooser)
            for number, line in enumerate(rows, 1):
                table.setItem(number, index, QTableWidgetItem(visible(cell_at(line, index))))
            widest = max((self.fontMetrics().horizontalAdvance(cell_at(line, index)) for line in rows), default=0)
            table.setColumnWidth(index, min(260, max(132, widest + 16)))
        self._rematch(None)

    def _rematch(self, changed: QComboBox | None) -> None:
        for other in self.choosers:
            if changed is not None and other is not changed and other.currentData() == changed.currentData():
                with QSignalBlocker(other):
                    other.setCurrentIndex(0)
        columns = {chooser.currentData(): index for index, chooser in enumerate(self.choosers) if chooser.currentData()}
        self._layout = replace(self._layout, columns=columns)
        self._try()

    def _try(self) -> None:
        self.tables, example = None, None
        try:
            imported = with_orders(
                Imported(self._base, ""), self._layout, self.merge.isChecked(), self.date_order.currentData()
            )
            from_file = imported.origins["orders"].rows
            rows = [each for each in imported.tables.rows["orders"] if (None, each.id) in from_file]
            example = unclear_date(each.get(key) for each in rows for key in ("ready", "due", "rests_until"))
            faults = check(imported.tables).faults
            lines = imported.describe(
                [f for f in faults if f.table == "orders" and (f.row is None or (None, f.row) in from_file)]
            )
            if not lines:
                self.tables, self.tally = imported.tables, self._tally(imported.tables, len(rows))
                lines = [self.tally, *imported.report.notes]
        except InputError as error:
            lines = error.problems
        if example is not None:
            self._date_question.setText(tr("In dates like {text}, which comes first?").format(text=example))
        for widget in (self._date_question, self.date_order):
            widget.setVisible(example is not None or self.date_order.currentData() is not None)
        heading = [] if self.tables else ["⚠ " + tr("These orders cannot be imported yet:")]
        self.outcome.setPlainText(dialogs.problem_text(heading + lines))
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(self.tables is not None)

    def _tally(self, tables: Tables, read: int) -> str:
        old, new = ({row.id: row.cells for row in each.rows["orders"]} for each in (self._base, tables))
        changed = sum(old[key] != new[key] for key in old.keys() & new.keys())
        text = tr("Lots read: {read:,}. New: {new:,}. Changed: {changed:,}. Removed: {removed:,}.")
        return text.format(
            read=read, new=len(new.keys() - old.keys()), changed=changed, removed=len(old.keys() - new.keys())
        )

    def accept(self) -> None:
        matching = {
            each.title: self._layout.columns[each.key] for each in self._columns if each.key in self._layout.columns
        }
        set_preference(_memory_key(self._layout), json.dumps(matching))
        set_preference("merge", "yes" if self.merge.isChecked() else "no")
        super().accept()
