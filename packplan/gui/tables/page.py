"""What every table page has: tools above a grid, and below it a line about the cell under the cursor."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from packplan.gui.common.widgets import label, set_colour
from packplan.gui.document.document import Document
from packplan.gui.tables.grid import Grid
from packplan.gui.tables.model import GridModel
from packplan.io.tables.faults import Fault


class TablePage(QWidget):
    """A page that is out of sight does no work until it is shown."""

    grid: Grid

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.hint = label(wrap=True)
        self.hint.setMargin(5)
        self._stale = True
        self._tables = document.tables

    def attach(self, model: GridModel, name: str, frozen_columns: int = 0) -> None:
        self.grid = Grid(model, name, frozen_columns)
        self.grid.moved.connect(self._explain_cell)
        self.setFocusProxy(self.grid)
        self.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.grid.customContextMenuRequested.connect(lambda at: self.show_menu(self.grid.viewport().mapToGlobal(at)))
        self.document.changed.connect(self._note_change)

    def refresh(self) -> None:
        raise NotImplementedError

    def note_for(self, row: int, column: int) -> str:
        raise NotImplementedError

    def go_to_fault(self, fault: Fault) -> None:
        raise NotImplementedError

    def fill_menu(self, menu: QMenu) -> None:
        menu.addActions(self.grid.actions())

    def show_menu(self, at: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fill_menu(menu)
        menu.popup(at)

    def _note_change(self) -> None:
        if self._tables is not self.document.tables:
            self._tables = self.document.tables
            self.grid.drop_typing()
        self._stale = True
        if self.isVisible():
            self._catch_up()

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def _catch_up(self) -> None:
        if self._stale:
            self._stale = False
            self.refresh()
            if not self.grid.currentIndex().isValid() and self.grid.cells.rowCount():
                self.grid.go_to((0, 0))
            self._explain_cell()

    def _explain_cell(self) -> None:
        model, cell = self.grid.cells, self.grid.cursor_cell
        fault = model.fault(*cell)
        self.hint.setText(f"⚠ {fault}" if fault else self.note_for(*cell))
        set_colour(self.hint, model.theme.bad if fault else model.theme.faint)
