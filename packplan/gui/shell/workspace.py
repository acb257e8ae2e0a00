"""What the window shows of an open project. It lays the parts out, and leads the user from one to another."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QUrl
from PySide6.QtGui import QAction, QDesktopServices
from PySide6.QtWidgets import QMainWindow, QSplitter, QWidget

from packplan.gui.common import dialogs
from packplan.gui.common.settings import preferences, set_preference
from packplan.gui.common.widgets import column
from packplan.gui.controllers.daily import Daily
from packplan.gui.controllers.exports import Exports
from packplan.gui.controllers.files import Files
from packplan.gui.controllers.new_lots import NewLotRepair
from packplan.gui.controllers.planning import Planning
from packplan.gui.controllers.start_day import DayStart
from packplan.gui.document.document import Document
from packplan.gui.document.recovery import Autosave
from packplan.gui.panels.figures import FigureStrip
from packplan.gui.panels.lot_story import last_to_finish
from packplan.gui.panels.side import SidePanel
from packplan.gui.panels.warnings import AtRisk, Entry
from packplan.gui.shell.message_bar import MessageBar
from packplan.gui.shell.pages import Pages
from packplan.io.tables.faults import Fault
from packplan.text import tr, visible

_REMARK_MS = 15_000


class Workspace(QWidget):
    def __init__(self, window: QMainWindow, document: Document, autosave: Autosave) -> None:
        super().__init__()
        self._window, self.document = window, document
        self.figures, self.pages = FigureStrip(document), Pages(document)
        self.board, self.tables = self.pages.board, self.pages.tables
        self.side, self.banner = SidePanel(document, self.board.gantt), MessageBar(self.pages)
        self.files, self.exports = Files(window, document, autosave), Exports(window, document, self.board.gantt)
        self.planning, self.daily = Planning(window, document), Daily(window, document)
        self.day, self.new_lots = DayStart(window, document), NewLotRepair(self, document)
        self.commands: dict[str, QAction] = {}
        """The menus' actions by key, which the window fills in."""
        self._lay_out()
        self._pass_on_messages(autosave)
        self._connect()

    def _lay_out(self) -> None:
        self._splitter = QSplitter(childrenCollapsible=False)
        self._usual_split: QByteArray | None = None
        """While the side panel is widened for Compare."""
        self._splitter.addWidget(self.pages)
        self._splitter.addWidget(self.side)
        self._splitter.setStretchFactor(0, 1)
        self._splitter.setSizes([1000, 26 * self.fontMetrics().averageCharWidth() + 165])
        if isinstance(saved := preferences().value("splitter"), QByteArray):
            self._splitter.restoreState(saved)
        layout = column(self.figures, self._splitter, spacing=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def _pass_on_messages(self, autosave: Autosave) -> None:
        self.document.undo_stack.indexChanged.connect(self._forget_messages)
        in_tables = (page.grid.remarked for page in self.tables.values())
        for remarked in (self.files.remarked, self.planning.remarked, self.board.remarked, *in_tables):
            remarked.connect(self.remark)
        for speaker in (self.files, self.planning, self.daily, self.day):
            speaker.noticed.connect(self.banner.say)
        for page in self.tables.values():
            page.grid.noticed.connect(self.banner.say)
        autosave.failed.connect(self.banner.say)
        self.exports.written.connect(self._offer_to_open)
        for worse in (self.files.disturbed, self.daily.disturbed, self.board.harmed):
            worse.connect(lambda text: self.banner.say(text, tr("Repair"), self.commands["repair"].trigger))
        self.new_lots.remarked.connect(self.remark)
        self.new_lots.disturbed.connect(
            lambda text: self.banner.add(text, tr("Repair"), self.commands["repair"].trigger)
        )

    def _connect(self) -> None:
        planning, side, board = self.planning, self.side, self.board
        self.document.opened.connect(self._greet)
        self.files.day_brought.connect(self.day.with_files)
        self.day.blocked.connect(self._show_what_blocks)
        self.day.disturbed.connect(self._repair_the_day)
        planning.departed.connect(
            lambda text: self.banner.say(text, tr("Show the changes"), partial(self.pages.turn_to, self.pages.changes))
        )
        self.pages.overview.print_asked.connect(self.print_page)
        self.pages.overview.pdf_asked.connect(lambda: self.exports.save_overview(self.pages.overview.printout()))
        self.figures.start_clicked.connect(lambda: self.commands["start"].trigger())
        planning.blocked.connect(self._show_what_blocks)
        planning.began.connect(self._show_run)
        planning.began.connect(self.new_lots.runner.drop)  # its result would pass for an edit during the run
        planning.finished.connect(self._show_result)
        planning.set_aside.connect(self._explain_set_aside)
        planning.runner.progressed.connect(side.progress.add)
        for signal in (board.gantt.lot_opened, board.lot_found):
            signal.connect(lambda: side.turn_to(side.lot))
        side.warnings.chosen.connect(self.go_to)
        side.warnings.held.chosen.connect(self.go_to_order)
        side.warnings.held.freed.connect(lambda names: self._show_order(names[0]))
        planning.compared.connect(self._show_kept)
        side.lot.op_chosen.connect(board.go_to)
        side.promise.accepted.connect(self._show_order)
        side.compare.width_wanted.connect(self._widen_side_panel)
        side.tabs.currentChanged.connect(self._narrow_side_panel)

    def take_files(self, paths: list[Path]) -> None:
        """Several at once can only be the morning's lists, or the areas' copies of the shift sheets."""
        if len(paths) == 1:
            self.files.open_path(paths[0])
        elif self.document.is_open:
            self.day.with_files(paths)
        else:
            dialogs.tell(self._window, tr("To start the day with these files, first open their project."))

    def _repair_the_day(self, text: str) -> None:
        if not self.planning.runner.busy:
            self.planning.repair(text)
        self.banner.say(text)

    def _show_run(self, seconds: float) -> None:
        self.banner.hide()
        if seconds:
            self.side.progress.begin(seconds, self.document.plant)
        else:
            self.side.progress.hide()

    def _greet(self) -> None:
        self._forget_messages()
        document = self.document
        first = "orders" if document.tables.rows["stages"] else "stages"
        self.pages.turn_to(self.board if document.state.plan is not None else self.tables[first])
        if document.is_open and document.state.plan is None and not document.faults:
            self.banner.say(
                tr("The tables are complete. Press Run to make a plan."), tr("Run"), self.commands["run"].trigger
            )

    def _forget_messages(self) -> None:
        self.banner.hide()
        self._window.statusBar().clearMessage()
        if self.side.progress.result not in (None, self.document.schedule):
            self.side.progress.hide()

    def remark(self, text: str) -> None:
        self._window.statusBar().showMessage(visible(text), _REMARK_MS)

    def _show_what_blocks(self) -> None:
        self.side.turn_to(self.side.warnings)
        text = tr("Problems in the tables that block a run: {count:,}. They are listed on the right.").format(
            count=len(self.document.faults)
        )
        self.banner.say(text, tr("Go to the first"), partial(self.go_to, self.document.faults[0]))

    def _show_result(self) -> None:
        self.board.gantt.refit()
        self.side.progress.end(self.document.schedule)
        if self.side.progress.ended_too_soon:
            text = tr("Lateness was still falling when the run ended. Another run goes on from this plan.")
            self.banner.say(text, tr("Run again"), self.commands["run"].trigger)
        if not (self.pages.table and self.pages.table.grid.editor):
            self.pages.turn_to(self.board)

    def _explain_set_aside(self, name: str) -> None:
        self.side.progress.hide()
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

    def _show_order(self, name: str) -> None:
        if (schedule := self.document.schedule) is not None and name in schedule.plant.orders:
            self.pages.setCurrentWidget(self.board)
            self.board.go_to(schedule.plant.ops.of_lot(schedule.plant.orders[name][0])[0])

    def _show_kept(self, name: str) -> None:
        self.side.turn_to(self.side.compare)
        self.side.compare.show_kept(name)

    def go_to(self, entry: Entry) -> None:
        if isinstance(entry, Fault):
            if entry.table == "settings":
                self.daily.change_start()
            else:
                self.pages.turn_to(self.tables[entry.table])
                self.tables[entry.table].go_to_fault(entry)
        elif (schedule := self.document.schedule) is not None:
            self.pages.setCurrentWidget(self.board)
            if isinstance(entry, AtRisk):
                self.board.go_to(schedule.plant.ops.of_lot(last_to_finish(schedule, entry.order))[-1])
            elif entry.op is not None:
                self.board.go_to(entry.op)
            else:
                busiest = max(schedule.plant.machines_of(entry.stage), key=lambda machine: schedule.load[machine])
                self.board.go_to(int(schedule.queue(busiest if entry.machine is None else entry.machine)[-1]))

    def go_to_order(self, name: str) -> None:
        """Or to the first of its rows, if its sub-lots are listed one by one."""
        rows = (row for row in self.document.tables.rows["orders"] if name in (row.name, row.get("mother")))
        self.go_to(Fault("", "orders", next((row.id for row in rows), None)))

    def explain_lot(self) -> None:
        schedule, selected = self.document.schedule, self.board.gantt.selected
        if schedule is not None and selected:
            lot = int(schedule.plant.ops.lot[selected[-1]])
            last = last_to_finish(schedule, schedule.plant.lots[lot].order)
            if schedule.late_by[last] and not schedule.late_by[lot]:  # it is another sub-lot that makes it late
                self.board.go_to(schedule.plant.ops.of_lot(last)[-1])
        self.side.turn_to(self.side.lot)
        self.side.lot.light.setChecked(True)

    def show_panel(self, panel: QWidget) -> None:
        self.side.turn_to(panel)
        panel.setFocus()

    def print_page(self) -> None:
        if self.pages.currentWidget() is self.pages.overview:
            self.exports.print_paper(self.pages.overview.printout())
        else:
            self.exports.print_gantt()

    def keep_plan(self) -> None:
        self.side.turn_to(self.side.compare)
        self.side.compare.keep_current()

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

    def remember_layout(self) -> None:
        set_preference("splitter", self._usual_split or self._splitter.saveState())

    def stop(self) -> None:
        """End all work in the background."""
        self.planning.runner.abandon()
        self.new_lots.runner.abandon()
        self.side.stop()
        self.pages.stop()
