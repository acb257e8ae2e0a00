"""The pages, with their tabs below as in Excel: the board and the tables."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTabWidget, QWidget

from packplan.gui.document.document import Document
from packplan.gui.gantt.board import Board
from packplan.gui.tables.page import TablePage
from packplan.gui.tables.rows_page import RowsPage
from packplan.gui.tables.setups_page import SetupsPage
from packplan.io.tables.schema import SHEETS
from packplan.text import tr


class Pages(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__(tabPosition=QTabWidget.TabPosition.South, documentMode=True)
        self._document = document
        self.board = Board(document)
        self.tables: dict[str, TablePage] = {
            table.key: SetupsPage(document) if table.key == "setups" else RowsPage(document, table.key)
            for table in SHEETS[1:]
        }
        self.setAccessibleName(tr("Pages"))
        self.tabBar().setExpanding(False)
        self.addTab(self.board, tr("Board"))
        for page in self.tables.values():
            self.addTab(page, "")
        self.tabBarClicked.connect(lambda: QTimer.singleShot(0, self, lambda: self.turn(0)))
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        troubled = {fault.table for fault in self._document.faults}
        for table in SHEETS[1:]:
            self.setTabText(self.indexOf(self.tables[table.key]), tr(table.sheet) + " ⚠" * (table.key in troubled))

    @property
    def table(self) -> TablePage | None:
        """The table in view."""
        page = self.currentWidget()
        return page if isinstance(page, TablePage) else None

    def turn_to(self, page: QWidget) -> None:
        self.setCurrentWidget(page)
        page.setFocus()

    def turn(self, step: int) -> None:
        shown = [index for index in range(self.count()) if self.isTabVisible(index)]
        self.turn_to(self.widget(shown[(shown.index(self.currentIndex()) + step) % len(shown)]) or self.board)

    def table_command(self, key: str) -> None:
        if self.table is not None:
            self.table.grid.edit_actions[key].trigger()

    def find_text(self) -> None:
        page = self.currentWidget()
        if not isinstance(page, RowsPage):
            self.setCurrentWidget(self.board)
        field = page.filter if isinstance(page, RowsPage) else self.board.search
        field.setFocus()
        field.selectAll()
