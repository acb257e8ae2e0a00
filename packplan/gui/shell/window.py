"""The main window: it lays the parts out, and leads the user from one to another."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer, QUrl, Signal
from PySide6.QtGui import QCloseEvent, QDesktopServices, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QStackedWidget, QTabWidget, QWidget

from packplan.engine.analysis.warnings import PlanWarning
from packplan.engine.schedule import Op
from packplan.gui.common.settings import preferences, set_preference
from packplan.gui.common.widgets import Banner, column, label
from packplan.gui.controllers.daily import Daily
from packplan.gui.controllers.exports import Exports
from packplan.gui.controllers.files import Files
from packplan.gui.controllers.planning import Planning
from packplan.gui.document.document import Document
from packplan.gui.document.recovery import Autosave
from packplan.gui.gantt.board import Board
from packplan.gui.panels.figures import FigureStrip
from packplan.gui.panels.side import SidePanel
from packplan.gui.shell.actions import Needs, build_menus
from packplan.gui.shell.board_menu import show_board_menu
from packplan.gui.shell.run_bar import RunBar
from packplan.gui.shell.start_page import StartPage
from packplan.gui.tables.page import TablePage
from packplan.gui.tables.rows_page import RowsPage
from packplan.gui.tables.setups_page import SetupsPage
from packplan.io.tables.faults import Fault
from packplan.io.tables.schema import SHEETS
from packplan.text import tr, visible

_REMARK_MS = 15_000


class Window(QMainWindow):
    restyle_requested = Signal()

    def __init__(self, document: Document, autosave: Autosave) -> None:
        super().__init__()
        self.document, self._autosave, self._retired = document, autosave, False
        self.start_page, self.figures, self.banner, self.board = (
            StartPage(),
            FigureStrip(document),
            Banner(),
            Board(document),
        )
        self.tables: dict[str, TablePage] = {
            table.key: SetupsPage(document) if table.key == "setups" else RowsPage(document, table.key)
            for table in SHEETS[1:]
        }
        self.side = SidePanel(document, self.board.gantt)
        self.files, self.exports = Files(self, document, autosave), Exports(self, document, self.board.gantt)
        self.planning, self.daily = Planning(self, document), Daily(self, document)
        self.pages = QTabWidget(tabPosition=QTabWidget.TabPosition.South, documentMode=True)
        self.commands = build_menus(self)
        self.run_bar = RunBar(self.commands)
        self._lay_out()
        self._connect()
        self._refresh()

    def _lay_out(self) -> None:
        self.pages.setAccessibleName(tr("Pages"))
        self.pages.tabBar().setExpanding(False)
        self.pages.addTab(self.board, tr("Board"))
        for page in self.tables.values():
            self.pages.addTab(page, "")
        self._splitter = QSplitter(childrenCollapsible=False)
        self._usual_split: QByteArray | None = None
        """While the side panel is widened for Compare."""
        self._splitter.addWidget(self.pages)
        self._splitter.addWidget(self.side)
        self._splitter.setStretchFactor(0, 1)
        self._splitter.setSizes([1000, 26 * self.fontMetrics().averageCharWidth() + 165])
        work = QWidget()
        layout = column(self.figures, self.banner, self._splitter, spacing=0)
        layout.setStretch(2, 1)
        work.setLayout(layout)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.start_page)
        self._stack.addWidget(work)
        self.setCentralWidget(self._stack)
        self.addToolBar(self.run_bar)
        self.compiling = label(tr("Preparing the engine, once, for about a minute. You can view and edit meanwhile."))
        self.statusBar().addPermanentWidget(self.compiling)
        self.setAcceptDrops(True)
        self.resize(self.screen().availableSize().boundedTo(QSize(1500, 900)) - QSize(16, 40))
        for key, restore in (("geometry", self.restoreGeometry), ("splitter", self._splitter.restoreState)):
            if isinstance(saved := preferences().value(key), QByteArray):
                restore(saved)

    def _connect(self) -> None:
        document, planning, side, board = self.document, self.planning, self.side, self.board
        document.opened.connect(self._greet)
        for signal in (
            document.changed,
            document.kernels.changed,
            planning.runner.busy_changed,
            self.pages.currentChanged,
        ):
            signal.connect(self._refresh)
        document.undo_stack.indexChanged.connect(self._forget_messages)
        for signal in (
            self.files.remarked,
            planning.remarked,
            board.remarked,
            *(page.grid.remarked for page in self.tables.values()),
        ):
            signal.connect(self.remark)
        for signal in (self.files.noticed, planning.noticed, self.daily.noticed, self._autosave.failed):
            signal.connect(self.banner.say)
        self.start_page.action_chosen.connect(lambda key: self.commands[key].trigger())
        self.start_page.file_chosen.connect(self.files.open_path)
        self.figures.start_clicked.connect(self.commands["start"].trigger)
        self.exports.written.connect(self._offer_to_open)
        self.daily.disturbed.connect(lambda text: self.banner.say(text, tr("Repair"), self.commands["repair"].trigger))
        planning.blocked.connect(self._show_what_blocks)
        planning.began.connect(lambda seconds: side.progress.begin(seconds) if seconds else side.progress.hide())
        planning.finished.connect(self._show_result)
        planning.set_aside.connect(self._explain_set_aside)
        planning.runner.busy_changed.connect(lambda: self.run_bar.set_running(planning.runner.busy))
        planning.runner.progressed.connect(self.run_bar.show_progress)
        planning.runner.progressed.connect(side.progress.add)
        board.gantt.menu_requested.connect(lambda point: show_board_menu(self, point))
        for signal in (board.gantt.lot_opened, board.lot_found):
            signal.connect(lambda: side.turn_to(side.lot))
        side.warnings.chosen.connect(self.go_to)
        side.lot.op_chosen.connect(board.go_to)
        side.promise.accepted.connect(self._show_accepted)
        side.compare.width_wanted.connect(self._widen_side_panel)
        side.tabs.currentChanged.connect(self._narrow_side_panel)
        self.pages.tabBarClicked.connect(lambda: QTimer.singleShot(0, self, lambda: self.turn_page(0)))

    def _refresh(self) -> None:
        document, busy, page = self.document, self.planning.runner.busy, self.pages.currentWidget()
        self._stack.setCurrentIndex(document.is_open)
        self.run_bar.setVisible(document.is_open)
        self.compiling.setVisible(document.kernels.compiling)
        self.setWindowTitle(
            f"{visible(document.title).replace('[*]', '[*][*]')}[*] – PackPlan" if document.is_open else "PackPlan[*]"
        )
        self.setWindowModified(document.modified)
        troubled = {fault.table for fault in document.faults}
        for index, table in enumerate(SHEETS[1:], 1):
            self.pages.setTabText(index, tr(table.sheet) + " ⚠" * (table.key in troubled))
        has_plan = document.schedule is not None
        met = {
            Needs.NOTHING: True,
            Needs.PROJECT: document.is_open,
            Needs.PLAN: has_plan,
            Needs.TABLE: document.is_open and page is not self.board,
            Needs.BOARD: document.shown is not None and page is self.board,
            Needs.IDLE: document.is_open and not busy,
            Needs.IDLE_PLAN: has_plan and not busy,
            Needs.RUNNING: busy,
        }
        for action in self.commands.values():
            if action.data() in met:
                action.setEnabled(met[action.data()])

    def _greet(self) -> None:
        self._forget_messages()
        document = self.document
        first = "orders" if document.tables.rows["stages"] else "stages"
        self._turn_to(self.board if document.state.plan is not None else self.tables[first])
        if document.is_open and document.state.plan is None and not document.faults:
            self.banner.say(
                tr("The tables are complete. Press Run to make a plan."), tr("Run"), self.commands["run"].trigger
            )

    def _forget_messages(self) -> None:
        self.banner.hide()
        self.statusBar().clearMessage()
        if self.side.progress.result not in (None, self.document.schedule):
            self.side.progress.hide()

    def remark(self, text: str) -> None:
        self.statusBar().showMessage(visible(text), _REMARK_MS)

    def carry_out(self, handler: Callable[[], object]) -> None:
        """What is being typed in a cell counts, as it does in Excel."""
        if isinstance(page := self.pages.currentWidget(), TablePage):
            page.grid.finish_typing()
        handler()

    def run(self) -> None:
        self.banner.hide()
        self.run_bar.seconds.interpretText()
        self.planning.run(self.run_bar.method.currentData(), self.run_bar.seconds.value())

    def _show_what_blocks(self) -> None:
        self.side.turn_to(self.side.warnings)
        text = tr("Problems in the tables that block a run: {count:,}. They are listed on the right.").format(
            count=len(self.document.faults)
        )
        self.banner.say(text, tr("Go to the first"), partial(self.go_to, self.document.faults[0]))

    def _show_result(self) -> None:
        self.board.gantt.refit()
        self.side.progress.end(self.document.schedule)
        page = self.pages.currentWidget()
        if not (isinstance(page, TablePage) and page.grid.editor):
            self._turn_to(self.board)

    def _explain_set_aside(self, name: str) -> None:
        text = tr(
            "You changed the data or the plan during the run, so its result was not applied. "
            "It is kept in Compare as “{name}”."
        )
        self.banner.say(text.format(name=name), tr("Run again"), self.commands["run"].trigger)

    def _offer_to_open(self, path: Path) -> None:
        self.remark(tr("Saved {file}").format(file=path))
        self.banner.say(
            tr("Saved {file}").format(file=path),
            tr("Open it"),
            lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path)),
        )

    def _show_accepted(self, name: str) -> None:
        if (schedule := self.document.schedule) is not None:
            self.pages.setCurrentWidget(self.board)
            self.board.go_to(schedule.ops_of(schedule.plant.lot_index[name])[0])

    def _turn_to(self, page: QWidget) -> None:
        self.pages.setCurrentWidget(page)
        page.setFocus()

    def go_to(self, entry: Fault | PlanWarning) -> None:
        if isinstance(entry, Fault):
            if entry.table == "settings":
                self.daily.change_start()
            else:
                self._turn_to(self.tables[entry.table])
                self.tables[entry.table].go_to_fault(entry)
        elif (schedule := self.document.schedule) is not None:
            self.pages.setCurrentWidget(self.board)
            if entry.lot is not None:
                self.board.go_to(Op(entry.stage, entry.lot))
            else:
                busiest = max(schedule.plant.machines_of(entry.stage), key=lambda machine: schedule.times.load[machine])
                self.board.go_to(list(schedule.ops_on(busiest if entry.machine is None else entry.machine))[-1])

    def go_to_order(self, name: str) -> None:
        self.go_to(
            Fault("", "orders", next((row.id for row in self.document.tables.rows["orders"] if row.name == name), None))
        )

    def explain_lot(self) -> None:
        self.side.turn_to(self.side.lot)
        self.side.lot.light.setChecked(True)

    def show_panel(self, panel: QWidget) -> None:
        self.side.turn_to(panel)
        panel.setFocus()

    def keep_plan(self) -> None:
        self.side.turn_to(self.side.compare)
        self.side.compare.keep_current()

    def table_command(self, key: str) -> None:
        if isinstance(page := self.pages.currentWidget(), TablePage):
            page.grid.edit_actions[key].trigger()

    def find_text(self) -> None:
        page = self.pages.currentWidget()
        if not isinstance(page, RowsPage):
            self.pages.setCurrentWidget(self.board)
        field = page.filter if isinstance(page, RowsPage) else self.board.search
        field.setFocus()
        field.selectAll()

    def turn_page(self, step: int) -> None:
        self._turn_to(self.pages.widget((self.pages.currentIndex() + step) % self.pages.count()) or self.board)

    def _widen_side_panel(self, wanted: int) -> None:
        whole = sum(self._splitter.sizes())
        wanted = min(wanted, whole // 2)
        if wanted > self.side.width():
            self._usual_split = self._usual_split or self._splitter.saveState()
            self._splitter.setSizes([whole - wanted, wanted])

    def _narrow_side_panel(self) -> None:
        if self._usual_split and self.side.tabs.currentWidget() is not self.side.compare:
            self._splitter.restoreState(self._usual_split)
            self._usual_split = None

    def toggle_side_panel(self) -> None:
        self.side.setVisible(self.side.isHidden())

    def next_pane(self) -> None:
        """Tab moves between cells, so F6 is the way out of a table."""
        focus = QApplication.focusWidget() or self
        if self.pages.isAncestorOf(focus) and self.side.isVisible():
            self.side.tabs.tabBar().setFocus()
        elif self.run_bar.isAncestorOf(focus):
            self.pages.currentWidget().setFocus()
        else:
            self.run_bar.method.setFocus()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if [url.isLocalFile() for url in event.mimeData().urls()] == [True]:
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        QTimer.singleShot(0, self, lambda: self.files.open_path(path))  # Explorer waits until the drop returns

    def remember_layout(self) -> None:
        set_preference("geometry", self.saveGeometry())
        set_preference("splitter", self._usual_split or self._splitter.saveState())

    def retire(self) -> None:
        """Close without a question, because another window goes on with the document."""
        self._retired = True
        self.close()
        self.deleteLater()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._retired:
            self.carry_out(lambda: event.setAccepted(self.files.may_discard()))
            if not event.isAccepted():
                return
            self.remember_layout()
            self._autosave.clear()
        self.planning.runner.abandon()
        self.side.stop()
