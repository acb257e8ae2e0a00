"""A table view with Excel's habits."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QItemSelectionModel, QLocale, QMimeData, QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QInputMethodEvent, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QHeaderView, QTableView, QWidget

from packplan.gui.common import dialogs
from packplan.gui.tables.delegate import ARROW_WIDTH, CellDelegate
from packplan.gui.tables.frozen import FrozenColumns
from packplan.gui.tables.model import Cell, GridModel, Index, NeedsDateOrder
from packplan.gui.tables.pickers import open_picker
from packplan.io.read import clipboard, delimited, pasting
from packplan.io.read.report import Report
from packplan.io.read.sheets import Sheet
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import InputError
from packplan.text import tr

_Hint = QAbstractItemDelegate.EndEditHint
_Move = QTableView.CursorAction
_JUMPS = {_Move.MoveUp: (-1, 0), _Move.MoveDown: (1, 0), _Move.MoveLeft: (0, -1), _Move.MoveRight: (0, 1)}


class Grid(QTableView):
    remarked = Signal(str)
    noticed = Signal(str)
    """Warnings, which must stay in view."""
    moved = Signal()

    def __init__(self, model: GridModel, name: str, frozen_columns: int = 0) -> None:
        super().__init__()
        self.frozen: FrozenColumns | None = None
        self.cells = model
        self._delegate = CellDelegate(self, model)
        self._tabbed_from: int | None = None
        self._committing = False
        self.setModel(model)
        self.setItemDelegate(self._delegate)
        self.setAccessibleName(name)
        triggers = QTableView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setMinimumWidth(34)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)  # it makes Qt test every cell of a selected column
        if frozen_columns:
            self.frozen = FrozenColumns(self, frozen_columns)
        self.edit_actions = {
            "cut": self.add_action(tr("Cut"), "Ctrl+X", self.cut),
            "copy": self.add_action(tr("Copy"), "Ctrl+C", self.copy),
            "paste": self.add_action(tr("Paste"), "Ctrl+V", self.paste),
            "clear": self.add_action(tr("Clear"), "Del", lambda: self.fill(tr("Clear"), "")),
            "fill_down": self.add_action(tr("Fill down"), "Ctrl+D", self.fill_down),
        }
        self.add_action(tr("Copy with headings"), "Ctrl+Shift+C", lambda: self.copy(headings=True))

    def add_action(self, text: str, keys: str, handler: Callable[[], object]) -> QAction:
        action = QAction(text, self)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: handler())
        self.addAction(action)
        return action

    @property
    def cursor_cell(self) -> Cell:
        return max(0, self.currentIndex().row()), max(0, self.currentIndex().column())

    def selected_cells(self) -> list[Cell]:
        blocks = [(each.top(), each.bottom(), each.left(), each.right()) for each in self.selectionModel().selection()]  # type: ignore[attr-defined]
        chosen = {
            (r, c)
            for top, bottom, left, right in blocks
            for r in range(top, bottom + 1)
            for c in range(left, right + 1)
        }
        return sorted(chosen) or [self.cursor_cell] * bool(self.cells.rowCount())

    def selected_rows(self) -> list[int]:
        return sorted({row for row, _ in self.selected_cells()})

    def scrollTo(self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible) -> None:
        super().scrollTo(index, hint)
        if self.frozen is not None:
            self.frozen.uncover(index)

    def updateGeometries(self) -> None:
        super().updateGeometries()
        if self.frozen is not None:
            self.frozen.follow()

    def go_to(self, cell: Cell) -> None:
        index = self.cells.index(*cell)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    @property
    def editor(self) -> QWidget | None:
        """While a cell is being typed in."""
        return self.indexWidget(self.currentIndex())

    def finish_typing(self) -> None:
        if (editor := self.editor) is not None:
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def drop_typing(self) -> None:
        """For when the tables change under an open editor, whose place may now be another row's."""
        if not self._committing and (editor := self.editor) is not None:
            self.closeEditor(editor, _Hint.NoHint)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        """When the composition that opened an editor is cancelled, Qt puts the cell's text back into it."""
        editor = self.editor
        if editor is not None and not editor.hasFocus() and not (event.commitString() or event.preeditString()):
            self._delegate.allow_refill(editor)
        super().inputMethodEvent(event)

    def commitData(self, editor: QWidget) -> None:
        self._committing = True
        try:
            super().commitData(editor)
        finally:
            self._committing = False

    def copy(self, headings: bool = False) -> None:
        chosen = set(self.selected_cells())
        rows, columns = (sorted({cell[axis] for cell in chosen}) for axis in (0, 1))
        block = [
            [self.cells.text(row, column) if (row, column) in chosen else "" for column in columns] for row in rows
        ]
        if headings:
            block.insert(0, [self.cells.headerData(column, Qt.Orientation.Horizontal) for column in columns])
            self.cells.add_row_headings(block, rows)
        offer = QMimeData()
        offer.setText(delimited.to_clipboard(block))
        offer.setData(clipboard.OWN_FORMAT, b"1")
        QApplication.clipboard().setMimeData(offer)

    def cut(self) -> None:
        self.copy()
        self.fill(tr("Cut"), "")

    def fill(self, step: str, text: str) -> None:
        self.cells.write(step, dict.fromkeys(self.selected_cells(), text))

    def fill_down(self) -> None:
        """From the top of the selection or, where that is one row, from the row above."""
        chosen, tops = self.selected_cells(), dict[int, int]()
        one_row = len({row for row, _ in chosen}) == 1
        for row, column in chosen:
            tops.setdefault(column, max(0, row - one_row))
        self.cells.write(
            tr("Fill down"), {(row, column): self.cells.text(tops[column], column) for row, column in chosen}
        )

    def paste(self) -> None:
        offer = QApplication.clipboard().mimeData()
        if self.selected_cells() and offer is not None and (text := offer.text()):
            self._paste(clipboard.copied_cells(text, offer.formats(), lambda name: bytes(offer.data(name).data())))

    def _paste(self, copied: Sheet, date_order: DateOrder | None = None) -> None:
        chosen, sign = self.selected_cells(), QLocale.system().decimalPoint()
        rows, columns = (sorted({cell[axis] for cell in chosen}) for axis in (0, 1))
        is_rectangle = len(chosen) == (rows[-1] - rows[0] + 1) * (columns[-1] - columns[0] + 1)
        try:
            if len(copied.rows) == len(copied.rows[0]) == 1 and not is_rectangle:
                texts = {column: pasting.pasted_cell(copied, self.cells.column_at(column), sign) for column in columns}
                self.cells.write(tr("Paste"), {cell: texts[cell[1]] for cell in chosen})
                report = Report(notes=copied.notes)
            else:
                block = pasting.tiled(copied, len(rows), len(columns))
                report = self.cells.paste(block, (rows[0], columns[0]), sign, date_order)
            self.remarked.emit(" ".join(report.notes[len(report.warnings) :]))
            if report.warnings:
                self.noticed.emit("\n".join(report.warnings))
        except NeedsDateOrder as example:
            if answer := dialogs.ask_date_order(self, str(example)):
                self._paste(copied, answer)
        except InputError as error:
            dialogs.show_problems(self, tr("Nothing was pasted."), error.problems)

    def pick(self) -> None:
        index, cell = self.currentIndex(), self.cursor_cell
        if index.isValid() and self.cells.has_picker(cell[1]):
            at = self.viewport().mapToGlobal(self.visualRect(index).bottomLeft() + QPoint(0, 1))
            open_picker(self, at, self.cells, cell, lambda text: self.cells.write(tr("Edit cell"), {cell: text}))

    def currentChanged(self, current: Index, previous: Index) -> None:
        self._delegate.current = (current.row(), current.column())
        if current.row() != previous.row():
            self._tabbed_from = None
        super().currentChanged(current, previous)
        self.moved.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        box, point = self.visualRect(self.currentIndex()), event.position().toPoint()
        on_arrow = (
            box.contains(point) and point.x() > box.right() - ARROW_WIDTH and self.cells.has_picker(self.cursor_cell[1])
        )
        if on_arrow and event.button() == Qt.MouseButton.LeftButton:
            self.pick()
        else:
            self._tabbed_from = None
            super().mousePressEvent(event)

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        """Enter goes down and Tab goes right, without opening the next cell. Ctrl+Enter fills the selection."""
        super().closeEditor(editor, _Hint.NoHint)
        modifiers = QApplication.keyboardModifiers()
        if hint == _Hint.SubmitModelCache and modifiers & Qt.KeyboardModifier.ControlModifier:
            self.fill(tr("Fill"), self.cells.text(*self.cursor_cell))
        elif hint == _Hint.SubmitModelCache:
            self._enter(bool(modifiers & Qt.KeyboardModifier.ShiftModifier))
        elif hint in (_Hint.EditNextItem, _Hint.EditPreviousItem):
            self.focusNextPrevChild(hint == _Hint.EditNextItem)

    def focusNextPrevChild(self, forward: bool) -> bool:
        if forward and self._tabbed_from is None:
            self._tabbed_from = self.cursor_cell[1]
        return super().focusNextPrevChild(forward)

    def _enter(self, up: bool) -> None:
        """After a row typed with Tab, Enter goes back to where that began."""
        row, column = self.cursor_cell
        column = column if self._tabbed_from is None else self._tabbed_from
        self.go_to((min(max(0, row + (-1 if up else 1)), self.cells.rowCount() - 1), column))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers = event.key(), event.modifiers()
        if self.state() == QTableView.State.EditingState:
            super().keyPressEvent(event)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._enter(bool(modifiers & Qt.KeyboardModifier.ShiftModifier))
        elif key == Qt.Key.Key_Down and modifiers & Qt.KeyboardModifier.AltModifier:
            self.pick()
        elif key == Qt.Key.Key_Backspace:
            self.fill(tr("Clear"), "")
        else:
            super().keyPressEvent(event)

    def moveCursor(self, action: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        """Ctrl with an arrow jumps to the edge of the filled cells."""
        step = _JUMPS.get(action)
        if step is None or not modifiers & Qt.KeyboardModifier.ControlModifier:
            return super().moveCursor(action, modifiers)
        model, (row, column) = self.cells, self.cursor_cell
        in_run = None
        while model.hasIndex(row + step[0], column + step[1]):
            ahead = bool(model.text(row + step[0], column + step[1]))
            in_run = ahead and bool(model.text(row, column)) if in_run is None else in_run
            if in_run and not ahead:
                break
            row, column = row + step[0], column + step[1]
            if ahead and not in_run:
                break
        return model.index(row, column)

    def selectionCommand(self, index: Index, event: QEvent | None = None) -> QItemSelectionModel.SelectionFlag:
        """Qt's Ctrl with an arrow would leave the selection behind the cursor."""
        if (
            isinstance(event, QKeyEvent)
            and event.modifiers() == Qt.KeyboardModifier.ControlModifier
            and event.key() != Qt.Key.Key_Space
        ):
            return QItemSelectionModel.SelectionFlag.ClearAndSelect
        return super().selectionCommand(index, event)
