"""A list of any length whose rows are given a meaning, one at a time or many at once."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QItemSelectionModel, Signal
from PySide6.QtWidgets import QComboBox, QTableView, QWidget

from packplan.gui.common.widgets import STRETCH, column, label, row
from packplan.gui.panels.text_table import TextTable
from packplan.text import tr, visible

Options = Sequence[tuple[str, str]]
"""Each with its label and its value."""


class Chooser(QWidget):
    chosen = Signal(list, str)
    """With the selected items and the value."""

    def __init__(
        self, name: str, headings: Sequence[str], note: str, texts_of: Callable[[Any], Sequence[str]],
        options_of: Callable[[Any], Options],
    ) -> None:  # fmt: skip
        super().__init__()
        self._texts_of, self._options_of = texts_of, options_of
        self.table = TextTable(name, headings)
        self.table.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        self.table.selectionModel().selectionChanged.connect(self._offer)
        self.meaning = QComboBox(maxVisibleItems=20, placeholderText=tr("Choose…"), minimumContentsLength=24)
        self.meaning.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.meaning.setAccessibleName(headings[-1])
        self.meaning.activated.connect(lambda: self.chosen.emit(self._selected(), self.meaning.currentData()))
        below = row(label(tr("The selected rows mean")), self.meaning, STRETCH)
        self.setLayout(column(label(note, wrap=True, faint=True), self.table, below, margin=8))

    def show_items(self, items: Sequence[Any], current: int = 0) -> None:
        self.table.show_rows(items, self._texts_of)
        self.select(current)
        self._offer()

    def select(self, number: int) -> None:
        """Qt's own `selectRow` would toggle the row while Ctrl is still down from the shortcut."""
        flags = QItemSelectionModel.SelectionFlag
        self.table.selectionModel().setCurrentIndex(
            self.table.model().index(number, 0), flags.ClearAndSelect | flags.Rows
        )

    def _selected(self) -> list[Any]:
        selection = self.table.selectionModel().selection()
        spans = map(selection.at, range(selection.count()))
        return [self.table.items[number] for span in spans for number in range(span.top(), span.bottom() + 1)]

    def _offer(self) -> None:
        """What all of the selected rows can mean."""
        offers = list({id(each): each for each in map(self._options_of, self._selected())}.values())
        shared = set.intersection(*map(set, offers)) if offers else set()
        self.meaning.clear()
        for text, value in filter(shared.__contains__, offers[0] if offers else ()):
            self.meaning.addItem(visible(text), value)
        self.meaning.setCurrentIndex(-1)
