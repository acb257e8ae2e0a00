"""The first rows of an order file, under a choice of what each column holds and in which unit."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from openpyxl.utils import get_column_letter
from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

from packplan.gui.common import theme
from packplan.io.read import units
from packplan.io.read.choices import assigned
from packplan.io.read.columns import as_name
from packplan.io.read.layout import FILL_DOWN, Layout, targets
from packplan.io.read.matching import cell_at
from packplan.io.read.order_checks import EXACT, RANK, READINGS, WEIGHT, WHOLE_DAY, WHOLE_DAY_DOWN
from packplan.io.tables.schema import Column
from packplan.text import tr, visible

_ROWS, _COLUMNS, _CHOICE_ROWS = 50, 80, 2


def column_name(layout: Layout, index: int) -> str:
    return visible(f"{get_column_letter(index + 1)}  {layout.heading(index)}")


def _readings(column: Column | None) -> dict[str, str]:
    """The ways in which a column can be read, beside what the file says."""
    if column is None:
        return {}
    if column.key in READINGS:
        labels = {
            WEIGHT: tr("Higher is more urgent"), RANK: tr("1 is most urgent"),
            EXACT: tr("00:00 starts the day"), WHOLE_DAY: tr("00:00: the whole day"),
            FILL_DOWN: tr("Fill down"), WHOLE_DAY_DOWN: tr("Fill down; 00:00: the whole day"),
        }  # fmt: skip
        return {word: labels[word] for word in READINGS[column.key]}
    if units.own_unit(column) == units.DIES:
        return {"dies": tr("Dies"), "K": tr("Thousands of dies"), "10K": tr("Ten thousands of dies")}
    if units.own_unit(column) == units.MINUTE:
        return {"min": tr("Minutes"), "hours": tr("Hours"), "seconds": tr("Seconds")}
    return {}


class ImportPreview(QTableWidget):
    changed = Signal(Layout)

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__()
        self._columns = {column.key: column for column in columns}
        self._targets = targets(columns)
        self.choosers: list[QComboBox] = []
        self.unit_choosers: list[QComboBox] = []
        self._numbers: Sequence[int] = ()
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(tr("Preview"))

    def show_file(self, layout: Layout) -> None:
        sheet = layout.sheet
        self._numbers = range(layout.first_row, min(len(sheet.rows), layout.first_row + _ROWS))
        rows = [sheet.rows[number] for number in self._numbers]
        width = min(layout.width, max([_COLUMNS, *(index + 1 for index in layout.columns.values())]))
        self.clear()
        self.setRowCount(_CHOICE_ROWS + len(rows))
        self.setColumnCount(width)
        self.setHorizontalHeaderLabels([column_name(layout, index) for index in range(width)])
        self.setVerticalHeaderLabels([tr("Read as"), tr("Unit"), *(str(number + 1) for number in self._numbers)])
        self.choosers, self.unit_choosers = ([QComboBox() for _ in range(width)] for _ in range(2))
        for index, (chooser, unit_chooser) in enumerate(zip(self.choosers, self.unit_choosers, strict=True)):
            name = layout.heading(index) or get_column_letter(index + 1)
            chooser.setAccessibleName(name)
            unit_chooser.setAccessibleName(tr("{column}: unit").format(column=name))
            for key, text in [(None, "–"), *((key, label) for key, (_, label) in self._targets.items())]:
                chooser.addItem(visible(text), key)
            for row, each, chosen in ((0, chooser, self._choose_column), (1, unit_chooser, self._choose_unit)):
                each.currentIndexChanged.connect(partial(chosen, index))
                each.view().setMinimumWidth(220)
                self.setCellWidget(row, index, each)
            texts = [visible(as_name(cell_at(line, index))[:200]) for line in rows]
            for row, text in enumerate(texts):
                item = QTableWidgetItem(text)
                font = item.font()
                font.setStrikeOut((self._numbers[row], index) in sheet.struck)
                item.setFont(font)
                self.setItem(_CHOICE_ROWS + row, index, item)
            widest = max(map(self.fontMetrics().horizontalAdvance, [*texts, column_name(layout, index)]))
            self.setColumnWidth(index, min(260, max(140, widest + 16)))

    def show_choices(self, layout: Layout, read: set[int] | None) -> None:
        """`read` are the numbers of the rows that were read, if that is known. The others go faint."""
        self._layout = layout
        keys = {index: key for key, index in layout.columns.items() if key not in layout.unsettled}
        for index, (chooser, unit_chooser) in enumerate(zip(self.choosers, self.unit_choosers, strict=True)):
            key = keys.get(index, "")
            with QSignalBlocker(chooser), QSignalBlocker(unit_chooser):
                chooser.setCurrentIndex(max(0, chooser.findData(key)))
                readings = _readings(self._columns.get(key))
                if word := layout.units.get(key):
                    readings.setdefault(word, word)
                unit_chooser.clear()
                for each, text in [(None, tr("As the file says")), *readings.items()] if readings else ():
                    unit_chooser.addItem(text, each)
                unit_chooser.setCurrentIndex(max(0, unit_chooser.findData(word)))
                unit_chooser.setEnabled(bool(readings))
                unit_chooser.setFrame(bool(readings))
            for row, number in enumerate(self._numbers, _CHOICE_ROWS):
                if item := self.item(row, index):
                    used = key and (read is None or number in read)
                    item.setForeground(QColor(theme.current().text if used else theme.current().faint))

    def _choose_column(self, index: int, _: int) -> None:
        self.changed.emit(assigned(self._layout, index, self.choosers[index].currentData(), self._columns.values()))

    def _choose_unit(self, index: int, _: int) -> None:
        words = {**self._layout.units, self.choosers[index].currentData(): self.unit_choosers[index].currentData()}
        self.changed.emit(replace(self._layout, units={key: word for key, word in words.items() if word}))
