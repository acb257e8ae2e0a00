"""The preview of an order file, where its columns are matched and whatever is in doubt is asked."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QColor, QFont, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QPlainTextEdit,
    QRadioButton,
    QSpinBox,
    QWidget,
)

from packplan.gui.common import dialogs, theme
from packplan.gui.common.settings import preference, set_preference
from packplan.gui.common.widgets import STRETCH, column, label, row
from packplan.gui.controllers.import_preview import ImportPreview, column_name
from packplan.io.read.choices import Memory, Recalled, assigned, layout_key
from packplan.io.read.columns import unclear_date
from packplan.io.read.containers.encodings import NAMES
from packplan.io.read.imported import Imported
from packplan.io.read.layout import ASKED_ABOUT, Layout
from packplan.io.read.orders import in_known_encoding, layout_at, ranked_layouts, review_other_sheets, with_orders
from packplan.io.read.sheets import Sheet, sheets_in
from packplan.io.tables.build_plant import check
from packplan.io.tables.faults import InputError
from packplan.io.tables.marks import is_marked
from packplan.io.tables.tables import Row, Tables
from packplan.text import sentences, tr, visible

_MANY_ORDERS = 10


class _Question(QWidget):
    """A labelled choice that is shown only when the file raises it."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.text, self.answer = label(name), QComboBox()
        self.answer.setAccessibleName(name)
        self.answer.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setLayout(row(self.text, self.answer, STRETCH))

    def offer(self, answers: Sequence[tuple[str, object]], current: object = None) -> None:
        with QSignalBlocker(self.answer):
            self.answer.clear()
            for text, value in answers:
                self.answer.addItem(text, value)
            self.answer.setCurrentIndex(max(0, self.answer.findData(current)))
        self.setHidden(len(answers) < 2)


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, tables: Tables, sheets: Sequence[Sheet], layouts: object = None) -> None:
        memory = Memory(layouts)
        sheets = in_known_encoding(sheets, memory)
        ranked = ranked_layouts(tables, sheets, memory)
        super().__init__(parent)
        self.setWindowTitle(tr("Import orders from {file}").format(file=sheets[0].file))
        self._base, self._memory, self._columns = tables, memory, tables.all_columns("orders")
        self.tables: Tables | None = None
        """With the orders in, if they can be read."""
        self.layouts = memory.saved
        """For the project to remember, once the import is accepted."""
        self.tally, self._is_mostly_held = "", False
        self.warnings: list[str] = []
        self._build()
        self._encoding.offer([(tr(NAMES.get(each, each)), each) for each in sheets[0].encodings])
        # Replacing would drop what the orders say about work in progress.
        self._in_progress = any(each.get("at_stage") for each in tables.rows["orders"])
        with QSignalBlocker(self.merge):
            (self.merge if self._in_progress or preference("merge") == "yes" else self.replace).setChecked(True)
        self._offer_sheets(ranked)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setFocus()

    def _build(self) -> None:
        self._sheet, self._encoding = _Question(tr("Sheet")), _Question(tr("Encoding"))
        self._date_order = _Question(tr("Date order"))
        self._rivals = {
            c.key: _Question(tr("Which column is {column}?").format(column=c.label))
            for c in self._columns
            if c.key in ASKED_ABOUT
        }
        self.sheet, self.encoding, self.date_order = (
            each.answer for each in (self._sheet, self._encoding, self._date_order)
        )
        self.header = QSpinBox()
        self.header.setKeyboardTracking(False)
        self.header.setSpecialValueText(tr("none"))
        self.header.setAccessibleName(tr("Heading row"))
        self.preview = ImportPreview(self._columns)
        self.use_hidden = QCheckBox(tr("Read hidden rows too"))
        self.replace = QRadioButton(tr("Replace all orders"))
        self.merge = QRadioButton(tr("Merge by lot: add new lots, update known ones, keep the rest"))
        self.outcome = QPlainTextEdit(readOnly=True)
        self.outcome.setMaximumHeight(130)
        self.outcome.setAccessibleName(tr("Outcome"))
        self.buttons = dialogs.ok_cancel(self, tr("Import"), self.accept)
        top = row(self._sheet, label(tr("Heading row")), self.header, self._encoding, STRETCH)
        note = label(
            tr("Above each column, choose what it holds. PackPlan remembers this for files with the same headings."),
            wrap=True,
            faint=True,
        )
        questions = (*self._rivals.values(), self._date_order, self.use_hidden)
        self.setLayout(
            column(top, note, self.preview, *questions, self.replace, self.merge, self.outcome, self.buttons, margin=12)
        )
        self.resize(960, 640)
        self.encoding.currentIndexChanged.connect(self._choose_encoding)
        self.sheet.currentIndexChanged.connect(self._choose_sheet)
        self.header.valueChanged.connect(self._choose_header)
        self.preview.changed.connect(self._use)
        for key, question in self._rivals.items():
            question.answer.currentIndexChanged.connect(partial(self._choose_rival, key))
        self.use_hidden.clicked.connect(lambda on: self._use(replace(self._layout, use_hidden=on)))
        self.date_order.currentIndexChanged.connect(self._try)
        self.merge.toggled.connect(self._try)

    def _choose_encoding(self) -> None:
        sheet = self._layout.sheet
        try:
            sheets = sheets_in(sheet.source, sheet.file, encoding=self.encoding.currentData())
            self._offer_sheets(ranked_layouts(self._base, sheets, self._memory))
        except InputError as error:
            self.tables = None
            self._tell(error.problems)

    def _offer_sheets(self, ranked: Sequence[Layout]) -> None:
        self._ranked = ranked
        self._sheet.offer([(visible(each.sheet.name or each.sheet.file), n) for n, each in enumerate(ranked)])
        self._choose_sheet()

    def _choose_sheet(self) -> None:
        layout = self._ranked[self.sheet.currentIndex()]
        with QSignalBlocker(self.header):
            self.header.setMaximum(len(layout.sheet.rows))
            self.header.setValue(layout.header + 1)
        self._start_from(layout)

    def _choose_header(self) -> None:
        self._start_from(layout_at(self._base, self._layout.sheet, self.header.value() - 1))

    def _is_short(self, layout: Layout) -> bool:
        """Whether the file looks like a day's new orders, which should not take the place of all the others."""
        known = len(self._base.rows["orders"])
        return known >= _MANY_ORDERS and 2 * sum(map(any, layout.sheet.rows[layout.first_row :])) < known

    def _start_from(self, guess: Layout) -> None:
        layout, date_order, merge = self._memory_for(guess).recall(guess, self._columns)
        orders = [(tr("The day (day/month/year)"), "dmy"), (tr("The month (month/day/year)"), "mdy")]
        self._date_order.offer([(tr("Choose…"), None), *orders], date_order)
        if merge is None and self._is_short(layout):
            merge = True
        if merge is not None:
            with QSignalBlocker(self.merge):
                (self.merge if merge or self._in_progress else self.replace).setChecked(True)
        self._asked = {key: guess.rivals.get(key, ()) for key in self._rivals}
        self.use_hidden.setHidden(not any(number >= layout.first_row for number in layout.sheet.hidden_rows))
        self.preview.show_file(layout)
        self._use(layout)

    def _memory_for(self, layout: Layout) -> Memory:
        """The project's, or else the preferences, which hold the columns that were matched in any project."""
        key = layout_key(layout.sheet, layout.header)
        with suppress(ValueError):
            if key not in self._memory.saved and layout.header >= 0:
                return Memory({key: {"columns": json.loads(preference(f"matching/{key}"))}})
        return self._memory

    def _choose_rival(self, key: str, _: int) -> None:
        if (index := self._rivals[key].answer.currentData()) is not None:
            self._use(assigned(self._layout, index, key, self._columns))

    def _use(self, layout: Layout) -> None:
        self._layout = layout
        self.use_hidden.setChecked(layout.use_hidden)
        for key, question in self._rivals.items():
            answers = [(column_name(layout, index), index) for index in self._asked[key]]
            current = None if key in layout.unsettled else layout.columns.get(key)
            question.offer([(tr("Choose…"), None), *answers], current)
        self._try()

    def _read(self) -> tuple[Imported, list[Row]]:
        """The file's own dates settle the order of day and month where they can."""
        example = None
        for order in dict.fromkeys((None, self.date_order.currentData())):
            imported = with_orders(Imported(self._base, ""), self._layout, self.merge.isChecked(), order)
            rows = [
                each for each in imported.tables.rows["orders"] if (None, each.id) in imported.origins["orders"].rows
            ]
            example = example or unclear_date(each.get(key) for each in rows for key in ("ready", "due", "rests_until"))
            if example is None:
                break
        self._date_order.text.setText(tr("In dates like {text}, which comes first?").format(text=example))
        self._date_order.setHidden(example is None)
        return imported, rows

    def _try(self) -> None:
        self.tables, self.warnings, numbers = None, [], None
        self._date_order.hide()
        try:
            imported, rows = self._read()
            places, report = imported.origins["orders"].rows, imported.report
            review_other_sheets(
                self._base, [each for each in self._ranked if each.sheet is not self._layout.sheet], report
            )
            numbers, self.warnings = set(places.values()), report.warnings
            faults = check(imported.tables).faults
            lines = imported.describe(
                [f for f in faults if f.table == "orders" and (f.row is None or (None, f.row) in places)]
            )
            if not lines:
                self.tables, self.tally = imported.tables, self._tally(imported.tables, len(rows))
                lines = [self.tally, *report.notes]
        except InputError as error:
            lines = error.problems
        self.preview.show_choices(self._layout, numbers)
        self._tell(lines)

    def _tell(self, lines: Sequence[str]) -> None:
        heading = [] if self.tables else ["⚠ " + tr("These orders cannot be imported yet:")]
        self.outcome.setPlainText(dialogs.problem_text([*heading, *map(visible, lines)]))
        loud = QTextCharFormat()
        loud.setForeground(QColor(theme.current().bad))
        loud.setFontWeight(QFont.Weight.Bold)
        for number in range(0 if self._is_mostly_held else 1, 1 + len(self.warnings)) if self.tables else [0]:
            cursor = QTextCursor(self.outcome.document().findBlockByNumber(number))
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
            cursor.setCharFormat(loud)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(self.tables is not None)

    def _tally(self, tables: Tables, read: int) -> str:
        old, new = ({row.id: row.cells for row in each.rows["orders"]} for each in (self._base, tables))
        changed = sum(old[key] != new[key] for key in old.keys() & new.keys())
        text = tr("Lots read: {read:,}. New: {new:,}. Changed: {changed:,}. Removed: {removed:,}.")
        text = text.format(
            read=read, new=len(new.keys() - old.keys()), changed=changed, removed=len(old.keys() - new.keys())
        )
        held = sum(
            not each.get("hold").startswith("#") and is_marked(each.get("hold")) for each in tables.rows["orders"]
        )
        self._is_mostly_held = 2 * held > len(new)
        on_hold = tr("On hold, and not planned: {count:,} of {total:,}.").format(count=held, total=len(new))
        return sentences(text, on_hold if held else "")

    def accept(self) -> None:
        layout = self._layout
        choices = Recalled(layout, self.date_order.currentData(), self.merge.isChecked())
        self.layouts, key = self._memory.with_choices(choices, self._columns), layout_key(layout.sheet, layout.header)
        if layout.header >= 0:
            set_preference(f"matching/{key}", json.dumps(self.layouts[key]["columns"]))
        set_preference("merge", "yes" if self.merge.isChecked() else "no")
        super().accept()
