"""The pages, with their tabs below as in Excel: the board, its overview and changes, and the tables."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QMenu, QTabWidget, QToolButton, QWidget

from packplan.engine.model.lots import Op
from packplan.gui.document.document import Document
from packplan.gui.gantt.board import Board
from packplan.gui.gantt.filters import Pick
from packplan.gui.overview.page import OverviewPage
from packplan.gui.panels.changes import ChangesPanel
from packplan.gui.tables.page import TablePage
from packplan.gui.tables.routes_page import RoutesPage
from packplan.gui.tables.rows_page import RowsPage
from packplan.gui.tables.setups_page import SetupsPage
from packplan.io.tables.schema import SHEETS
from packplan.text import tr

_OWN_PAGES: dict[str, Callable[[Document], TablePage]] = {"setups": SetupsPage, "routes": RoutesPage}


class Pages(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__(tabPosition=QTabWidget.TabPosition.South, documentMode=True)
        self._document = document
        self.board, self.overview, self.changes = Board(document), OverviewPage(document), ChangesPanel(document)
        self.tables: dict[str, TablePage] = {
            table.key: _OWN_PAGES[table.key](document) if table.key in _OWN_PAGES else RowsPage(document, table.key)
            for table in SHEETS[1:]
        }
        self.setAccessibleName(tr("Pages"))
        self.tabBar().setExpanding(False)
        self.addTab(self.board, tr("Board"))
        self.addTab(self.overview, tr("Overview"))
        self.addTab(self.changes, tr("Changes"))
        for page in self.tables.values():
            self.addTab(page, "")
        self.tabBarClicked.connect(lambda: QTimer.singleShot(0, self, lambda: self.turn(0)))
        self.overview.picked.connect(self._show_pick)
        self.changes.chosen.connect(self.show_bar)
        self._asked_for: set[QWidget] = set()
        self._add_more_tables()
        document.opened.connect(self._asked_for.clear)
        document.changed.connect(self._refresh)
        self._refresh()

    def _add_more_tables(self) -> None:
        self.more_tables = QMenu(tr("More tables"), self)
        for table in SHEETS[1:]:
            if table.rare:
                self.more_tables.addAction(tr(table.sheet), partial(self.turn_to, self.tables[table.key]))
        self._more = more = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        more.setText(tr("More tables"))
        more.setMenu(self.more_tables)
        self.setCornerWidget(more, Qt.Corner.BottomRightCorner)

    def _refresh(self) -> None:
        self.setTabVisible(self.indexOf(self.changes), self._document.state.released is not None)
        troubled, rows = {fault.table for fault in self._document.faults}, self._document.tables.rows
        stages = self._document.tables.named("stages")
        is_listed_twice = len(self._document.tables.ids_by_name("stages")) < len(stages)  # its fault points to Routes
        for table in SHEETS[1:]:
            page = self.tables[table.key]
            self.setTabText(self.indexOf(page), tr(table.sheet) + " ⚠" * (table.key in troubled))
            if table.rare and (rows[table.key] or (table.key == "routes" and is_listed_twice)):
                self._asked_for.add(page)  # so that it does not vanish with its last row
            self.setTabVisible(self.indexOf(page), not table.rare or page in self._asked_for)
        self._more.setVisible(any(table.rare and self.tables[table.key] not in self._asked_for for table in SHEETS))

    @property
    def table(self) -> TablePage | None:
        """The table in view."""
        page = self.currentWidget()
        return page if isinstance(page, TablePage) else None

    def turn_to(self, page: QWidget) -> None:
        self._asked_for.add(page)
        self.setTabVisible(self.indexOf(page), True)
        self.setCurrentWidget(page)
        page.setFocus()

    def show_bar(self, op: Op) -> None:
        self.setCurrentWidget(self.board)
        self.board.go_to(op)

    def _show_pick(self, pick: Pick) -> None:
        self.turn_to(self.board)
        self.board.show_pick(pick)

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

    def stop(self) -> None:
        for page in (self.board, self.overview, self.changes):
            page.stop()
