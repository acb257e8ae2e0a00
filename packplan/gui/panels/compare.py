"""Kept plans side by side. Each has its own tables, so one may have another wire bonder."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QTableWidget, QTableWidgetItem, QTextBrowser, QWidget

from packplan.engine.analysis.compare import turned
from packplan.engine.analysis.risk import Risk, risk_of
from packplan.engine.schedule import Schedule
from packplan.gui.common import dialogs
from packplan.gui.common.widgets import button, column, label, row
from packplan.gui.common.wording import lateness_label, one_more_question
from packplan.gui.document.document import Document
from packplan.gui.document.jobs import Job, Runner, wait_for
from packplan.gui.document.kept_plans import free_name, keep
from packplan.gui.document.state import State, derive
from packplan.gui.panels.compared_figures import compared_figures
from packplan.io.project import Project, Scenario
from packplan.io.tables.cells import trimmed
from packplan.io.write.summary import method_name
from packplan.text import listing, tr, visible

_MOST_NAMES = 200


class ComparedPlan(NamedTuple):
    scenario: Scenario
    schedule: Schedule | None = None
    risk: Risk | None = None


Columns = dict[int, ComparedPlan]
"""By the scenario's identity."""


def _worked_out(scenarios: list[Scenario], stop: Callable[[], bool]) -> Columns:
    schedules = ((each, derive(State(Project(each)), True).schedule) for each in scenarios if not stop())
    return {id(each): ComparedPlan(each, plan, risk_of(plan, stop) if plan else None) for each, plan in schedules}


def _differences(name: str, board: ComparedPlan, other: ComparedPlan) -> list[str]:
    if board.schedule is None or other.schedule is None:
        return []
    late, on_time = turned(board.schedule, other.schedule)
    groups = {
        tr("Lots that become late ({count:,}): {names}"): late,
        tr("Lots that become on time ({count:,}): {names}"): on_time,
    }
    if board.risk and other.risk and (board.risk.at_risk or other.risk.at_risk):
        was, now = set(board.risk.at_risk), set(other.risk.at_risk)
        safe = (was - now - set(late)) & other.schedule.plant.orders.keys()
        groups[tr("Lots that come to be at risk ({count:,}): {names}")] = sorted(now - was)
        groups[tr("Lots that are no longer at risk ({count:,}): {names}")] = sorted(safe)
    return [
        tr("With “{name}” instead of the plan on the board:").format(name=name),
        *(text.format(count=len(names), names=listing(names, _MOST_NAMES) or "–") for text, names in groups.items()),
    ]


class ComparePanel(QWidget):
    width_wanted = Signal(int)
    one_more_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._columns: Columns = {}
        self._runner = Runner(self)
        self.table = QTableWidget()
        self.table.verticalHeader().setMinimumSectionSize(1)
        self.table.setTabKeyNavigation(False)
        self.table.setAccessibleName(tr("Compare"))
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectColumns)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.differences = QTextBrowser()
        self.differences.setFrameShape(QFrame.Shape.NoFrame)
        self.differences.setAccessibleName(tr("Differences"))
        self.keep = button(tr("Keep this plan…"), self.keep_current)
        self.one_more = button("", self.one_more_wanted.emit)
        self.switch, self.remove = button(tr("Switch to it"), self._switch), button(tr("Remove"), self._remove)
        note = label(
            tr("A kept plan has its own copy of the tables, so you can try a what-if and come back."),
            wrap=True,
            faint=True,
        )
        layout = column(
            note, self.keep, self.one_more, self.table, row(self.switch, self.remove), self.differences, margin=6
        )
        layout.setStretchFactor(self.table, 100)  # it gets its whole height first, if the window has that much
        layout.setStretchFactor(self.differences, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.keep)
        self.table.itemSelectionChanged.connect(self._show_differences)
        self.table.cellDoubleClicked.connect(self._switch)
        document.changed.connect(self.refresh)
        document.risk_changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def stop(self) -> None:
        self._runner.abandon()

    def show_kept(self, name: str) -> None:
        self.table.selectColumn(1 + list(self._document.project.kept).index(name))

    def _on_the_board(self) -> ComparedPlan:
        return ComparedPlan(self._document.project.current, self._document.schedule, self._document.risk)

    def _column_of(self, scenario: Scenario) -> ComparedPlan:
        return self._columns.get(id(scenario), ComparedPlan(scenario))

    def refresh(self) -> None:
        if not self.isVisible():
            return
        document, kept, board = self._document, self._document.project.kept, self._on_the_board()
        known = self._columns | ({id(board.scenario): board} if board.risk else {})
        self._columns = {id(each): known[id(each)] for each in (board.scenario, *kept.values()) if id(each) in known}
        missing = [each for each in kept.values() if id(each) not in self._columns]
        if missing and document.kernels.board_is_ready and not self._runner.busy:
            self._runner.start(lambda job: _worked_out(missing, job.stop.is_set), self._take)
        self._fill_table([board, *map(self._column_of, kept.values())])
        self.keep.setEnabled(board.schedule is not None)
        self.one_more.setText(one_more_question(board.schedule.plant) if board.schedule else "")
        self.one_more.setVisible(bool(self.one_more.text()))
        if kept and self._chosen() is None:
            self.table.selectColumn(len(kept))
        self._show_differences()

    def _fill_table(self, columns: list[ComparedPlan]) -> None:
        table, line = self.table, self.fontMetrics().height() + 7
        figures = [list(compared_figures(each.schedule, each.risk)) if each.schedule else [] for each in columns]
        names = [row[0].name for row in zip(*filter(None, figures), strict=True) if any(each.matters for each in row)]
        table.setRowCount(len(names))
        lateness = lateness_label(self._document.plant)
        table.setVerticalHeaderLabels([lateness if name == tr("Lateness") else name for name in names])
        for place, name in enumerate(names):
            table.setRowHeight(place, 2 * line - 5 if name == tr("Finish") else line)
        table.setMaximumHeight(line * (len(names) + 3) - 5)
        table.setColumnCount(len(columns))
        table.setHorizontalHeaderLabels([tr("On the board"), *map(visible, self._document.project.kept)])
        for number, own in enumerate(figures):
            texts = {each.name: each.text for each in own}
            for place, name in enumerate(names):
                item = QTableWidgetItem(texts.get(name, "–"))
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                table.setItem(place, number, item)
        table.resizeColumnsToContents()
        self.width_wanted.emit(table.verticalHeader().sizeHint().width() + table.horizontalHeader().length() + 20)

    def _take(self, job: Job[Columns]) -> None:
        self._columns |= job.result()
        self.refresh()

    def _chosen(self) -> str | None:
        names, number = list(self._document.project.kept), self.table.currentColumn()
        return names[number - 1] if 0 < number <= len(names) else None

    def _show_differences(self) -> None:
        name, lines = self._chosen(), []
        self.switch.setEnabled(name is not None)
        self.remove.setEnabled(name is not None)
        if name is not None:
            lines = _differences(name, self._on_the_board(), self._column_of(self._document.project.kept[name]))
        self.differences.setPlainText("\n\n".join(lines))

    def keep_current(self) -> None:
        project = self._document.project
        name = QLineEdit(free_name(project.kept, method_name(project.current.method)), maxLength=60)
        name.selectAll()

        def objection() -> str:
            text = trimmed(name.text())
            return (
                tr("The name {name} is used twice.").format(name=text)
                if text in project.kept
                else ""
                if text
                else tr("Enter a name.")
            )

        if dialogs.fill_in(
            self, tr("Keep this plan"), tr("It is saved with the project."), {tr("Name"): name}, tr("Keep"), objection
        ):
            keep(self._document, {trimmed(name.text()): project.current})

    def _switch(self) -> None:
        """The plan that is left is kept too, so that nothing is lost by switching."""
        if (name := self._chosen()) is None:
            return
        project = self._document.project
        kept = dict(project.kept)
        if project.current not in kept.values():
            kept[free_name(kept, method_name(project.current.method) or tr("Tables"))] = project.current
        state, timed = State(replace(project, current=kept[name], kept=kept)), self._document.kernels.board_is_ready
        after = wait_for(self, tr("Reading…"), lambda job: derive(state, timed), cancellable=False)
        self._document.push(tr("Switch to “{name}”").format(name=name), after)

    def _remove(self) -> None:
        if (name := self._chosen()) is not None:
            project = self._document.project
            kept = {other: scenario for other, scenario in project.kept.items() if other != name}
            self._document.edit_project(tr("Remove plan “{name}”").format(name=name), replace(project, kept=kept))
