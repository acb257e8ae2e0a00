"""Kept plans side by side. Each has its own tables, so one may have another wire bonder."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QTableWidget, QTableWidgetItem, QTextBrowser, QWidget

from packplan.engine.analysis.compare import turned
from packplan.engine.schedule import Schedule
from packplan.gui.common import dialogs
from packplan.gui.common.widgets import button, column, label, row
from packplan.gui.document.document import Document
from packplan.gui.document.jobs import Job, Runner
from packplan.gui.document.state import State, derive
from packplan.io.project import Project, Scenario
from packplan.io.tables.cells import trimmed
from packplan.io.write.summary import figure_labels, figure_lines, method_name
from packplan.text import listing, tr, visible

Timed = dict[int, tuple[Scenario, Schedule | None]]
"""By the scenario's identity."""


def free_name(kept: Mapping[str, Scenario], name: str) -> str:
    return next(each for number in count(1) if (each := name if number == 1 else f"{name} {number}") not in kept)


def keep(document: Document, name: str, scenario: Scenario) -> None:
    project = document.project
    document.edit_project(
        tr("Keep plan “{name}”").format(name=name), replace(project, kept={**project.kept, name: scenario})
    )


def _column_of(schedule: Schedule) -> list[str]:
    """The finish takes two lines, so that more plans fit side by side."""
    *figures, finish = (text for _, text in figure_lines(schedule))
    return [*figures, "\n".join(finish.rsplit(" ", 1)), str(len(schedule.plant.machines))]


class ComparePanel(QWidget):
    width_wanted = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._timed: Timed = {}
        self._runner = Runner(self)
        self.table = QTableWidget(len(figure_labels()) + 1, 0)
        self.table.setTabKeyNavigation(False)
        self.table.setVerticalHeaderLabels([*figure_labels(), tr("Machines")])
        self.table.setAccessibleName(tr("Compare"))
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectColumns)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        line = self.fontMetrics().height() + 7
        self.table.verticalHeader().setDefaultSectionSize(line)
        self.table.setRowHeight(len(figure_labels()) - 1, 2 * line - 5)
        self.table.setFixedHeight(line * (self.table.rowCount() + 3) - 5)
        self.differences = QTextBrowser()
        self.differences.setFrameShape(QFrame.Shape.NoFrame)
        self.differences.setAccessibleName(tr("Differences"))
        self.keep = button(tr("Keep this plan…"), self.keep_current)
        self.switch, self.remove = button(tr("Switch to it"), self._switch), button(tr("Remove"), self._remove)
        note = label(
            tr("A kept plan has its own copy of the tables, so you can try a what-if and come back."),
            wrap=True,
            faint=True,
        )
        self.setLayout(column(note, self.keep, self.table, row(self.switch, self.remove), self.differences, margin=6))
        self.setFocusProxy(self.keep)
        self.table.itemSelectionChanged.connect(self._show_differences)
        self.table.cellDoubleClicked.connect(self._switch)
        document.changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def stop(self) -> None:
        self._runner.abandon()

    def _schedule_of(self, scenario: Scenario) -> Schedule | None:
        return self._timed.get(id(scenario), (None, None))[1]

    def refresh(self) -> None:
        if not self.isVisible():
            return
        document, kept = self._document, self._document.project.kept
        if document.schedule is not None:
            self._timed[id(document.project.current)] = document.project.current, document.schedule
        self._timed = {
            id(each): self._timed[id(each)]
            for each in (document.project.current, *kept.values())
            if id(each) in self._timed
        }
        if (
            missing := [each for each in kept.values() if id(each) not in self._timed]
        ) and document.kernels.board_is_ready:
            self._runner.start(
                lambda job: {id(e): (e, derive(State(Project(e)), True).schedule) for e in missing}, self._take
            )
        self.table.setColumnCount(1 + len(kept))
        self.table.setHorizontalHeaderLabels([tr("On the board"), *map(visible, kept)])
        for number, schedule in enumerate([document.schedule, *map(self._schedule_of, kept.values())]):
            texts = _column_of(schedule) if schedule else []
            for line in range(self.table.rowCount()):
                item = QTableWidgetItem(texts[line] if texts else "–")
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                self.table.setItem(line, number, item)
        self.table.resizeColumnsToContents()
        columns = self.table.verticalHeader().sizeHint().width() + self.table.horizontalHeader().length()
        self.width_wanted.emit(columns + 20)
        self.keep.setEnabled(document.schedule is not None)
        if kept and self._chosen() is None:
            self.table.selectColumn(len(kept))
        self._show_differences()

    def _take(self, job: Job[Timed]) -> None:
        self._timed |= job.result()
        self.refresh()

    def _chosen(self) -> str | None:
        names, number = list(self._document.project.kept), self.table.currentColumn()
        return names[number - 1] if 0 < number <= len(names) else None

    def _show_differences(self) -> None:
        name, board = self._chosen(), self._document.schedule
        self.switch.setEnabled(name is not None)
        self.remove.setEnabled(name is not None)
        other = None if name is None else self._schedule_of(self._document.project.kept[name])
        if other is None or board is None:
            self.differences.clear()
            return
        late, on_time = turned(board, other)
        lines = [
            tr("With “{name}” instead of the plan on the board:").format(name=name),
            tr("Lots that become late ({count:,}): {names}").format(count=len(late), names=listing(late, 200) or "–"),
            tr("Lots that become on time ({count:,}): {names}").format(
                count=len(on_time), names=listing(on_time, 200) or "–"
            ),
        ]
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
            keep(self._document, trimmed(name.text()), project.current)

    def _switch(self) -> None:
        """The plan that is left is kept too, so that nothing is lost by switching."""
        if (name := self._chosen()) is None:
            return
        project = self._document.project
        kept = dict(project.kept)
        if project.current not in kept.values():
            kept[free_name(kept, method_name(project.current.method) or tr("Tables"))] = project.current
        self._document.switch_to(
            tr("Switch to “{name}”").format(name=name), replace(project, current=kept[name], kept=kept)
        )

    def _remove(self) -> None:
        if (name := self._chosen()) is not None:
            project = self._document.project
            kept = {other: scenario for other, scenario in project.kept.items() if other != name}
            self._document.edit_project(tr("Remove plan “{name}”").format(name=name), replace(project, kept=kept))
