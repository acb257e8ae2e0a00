"""The main window: menus, toolbar and status bar, around the start page or the open project."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QObject, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget

from packplan.gui.common.settings import preferences, set_preference
from packplan.gui.common.widgets import label
from packplan.gui.document.document import Document
from packplan.gui.document.jobs import occupied, user_is_occupied
from packplan.gui.document.recovery import Autosave
from packplan.gui.shell.actions import Needs, WindowHooks, build_menus
from packplan.gui.shell.board_menu import show_board_menu
from packplan.gui.shell.run_bar import RunBar
from packplan.gui.shell.start_page import StartPage
from packplan.gui.shell.workspace import Workspace
from packplan.text import tr, visible


class _KeysOffBehindDialogs(QObject):
    """Qt still fires a window's shortcuts for keys that were queued before a dialog got the focus."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return event.type() == QEvent.Type.Shortcut and QApplication.activeModalWidget() is not None


class Window(QMainWindow):
    restyle_requested = Signal()

    def __init__(self, document: Document, autosave: Autosave) -> None:
        super().__init__()
        self.document, self._autosave, self._retired = document, autosave, False
        self.start_page = StartPage()
        self.workspace = work = Workspace(self, document, autosave)
        self.pages, self.board, self.tables, self.side = work.pages, work.board, work.tables, work.side
        self.figures, self.banner, self.commands = work.figures, work.banner, work.commands
        self.files, self.exports, self.planning, self.daily = work.files, work.exports, work.planning, work.daily
        hooks = WindowHooks(
            self, self.carry_out, self.run, self.run_afresh, self.next_pane, self.restyle_requested.emit
        )
        self.commands |= build_menus(hooks, work)
        self.run_bar = RunBar(self.commands)
        self._lay_out()
        self._connect()
        self._refresh()
        guard = _KeysOffBehindDialogs(self)
        for action in self.findChildren(QAction):
            action.installEventFilter(guard)

    def _lay_out(self) -> None:
        self._stack = QStackedWidget()
        self._stack.addWidget(self.start_page)
        self._stack.addWidget(self.workspace)
        self.setCentralWidget(self._stack)
        self.addToolBar(self.run_bar)
        self.compiling = label()
        self.compiling.setMinimumWidth(1)  # or a long notice would widen the window
        self.statusBar().addPermanentWidget(self.compiling)
        self.setAcceptDrops(True)
        self.resize(self.screen().availableSize().boundedTo(QSize(1500, 900)) - QSize(16, 40))
        if isinstance(saved := preferences().value("geometry"), QByteArray):
            self.restoreGeometry(saved)

    def _connect(self) -> None:
        document, runner = self.document, self.planning.runner
        for signal in (document.changed, document.kernels.changed, runner.busy_changed, self.pages.currentChanged):
            signal.connect(self._refresh)
        self.start_page.action_chosen.connect(lambda key: self.commands[key].trigger())
        self.start_page.file_chosen.connect(self.files.open_path)
        runner.busy_changed.connect(lambda: self.run_bar.set_running(runner.busy))
        runner.progressed.connect(self.run_bar.show_progress)
        self.board.gantt.menu_requested.connect(lambda point: show_board_menu(self.workspace, point))
        self.side.compare.one_more_wanted.connect(lambda: self.planning.compare_one_more(self.run_bar.optimise_seconds))

    def _refresh(self) -> None:
        document, busy, page = self.document, self.planning.runner.busy, self.pages.currentWidget()
        self._stack.setCurrentIndex(document.is_open)
        self.run_bar.setVisible(document.is_open)
        self.compiling.setText(f"{document.kernels.progress}  {document.kernels.notice}")
        self.compiling.setVisible(bool(document.kernels.notice))
        self.setWindowTitle(
            f"{visible(document.title).replace('[*]', '[*][*]')}[*] – PackPlan" if document.is_open else "PackPlan[*]"
        )
        self.setWindowModified(document.modified)
        self.commands["print"].setText(tr("Print the overview…") if page is self.pages.overview else tr("Print Gantt…"))
        has_plan = document.schedule is not None
        met = {
            Needs.NOTHING: True,
            Needs.PROJECT: document.is_open,
            Needs.PLAN: has_plan,
            Needs.TABLE: document.is_open and self.pages.table is not None,
            Needs.BOARD: document.shown is not None and page is self.board,
            Needs.IDLE: document.is_open and not busy,
            Needs.IDLE_PLAN: has_plan and not busy,
            Needs.IDLE_RELEASE: document.state.released is not None and not busy,
            Needs.RUNNING: busy,
        }
        for action in self.commands.values():
            if action.data() in met:
                action.setEnabled(met[action.data()])

    @occupied()
    def carry_out(self, handler: Callable[[], object]) -> None:
        """What is being typed in a cell counts, as it does in Excel."""
        if self.pages.table is not None:
            self.pages.table.grid.finish_typing()
        handler()

    def run(self) -> None:
        self.run_bar.seconds.interpretText()
        self.planning.run(self.run_bar.method.currentData(), self.run_bar.seconds.value())

    def run_afresh(self) -> None:
        self.planning.run("optimise", self.run_bar.optimise_seconds, fresh=True)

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
        if {url.isLocalFile() for url in event.mimeData().urls()} == {True}:
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls()]
        if not user_is_occupied():  # and not at once, since Explorer waits until the drop returns
            QTimer.singleShot(0, self, lambda: self.carry_out(lambda: self.workspace.take_files(paths)))

    def remember_layout(self) -> None:
        set_preference("geometry", self.saveGeometry())
        self.workspace.remember_layout()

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
            self.document.risk_watch.stop()
        self.workspace.stop()
