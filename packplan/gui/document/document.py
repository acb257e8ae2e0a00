"""The open project, with its undo stack. Views read it and listen; every change goes through `push`."""

from collections import deque
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack
from PySide6.QtWidgets import QApplication

from packplan.engine.analysis.changes import Changes
from packplan.engine.analysis.risk import Risk
from packplan.engine.model.plant import Plant
from packplan.engine.model.release import Release
from packplan.engine.result import Result
from packplan.engine.schedule import Schedule
from packplan.gui.common.widgets import menu_text
from packplan.gui.document.jobs import wait_for
from packplan.gui.document.kernels import Kernels
from packplan.gui.document.risk_watch import RiskWatch
from packplan.gui.document.state import Snapshot, State, derive, with_tables, with_what_lasts
from packplan.io.project import Project, Scenario
from packplan.io.project_file import ProjectFile
from packplan.io.tables.build_plant import check
from packplan.io.tables.faults import Fault
from packplan.io.tables.tables import Tables

_KEPT_SNAPSHOTS = 6
_MANY_OPERATIONS = 10_000
"""From here on, checking an edit and carrying the plan over would stall the window, so a worker does it."""
_TYPING_MS = 2000
"""A progress dialog takes the focus from the cell, so it comes late."""


def _footing(project: Project) -> tuple[object, ...]:
    """All that a run, a move or an answer depends on."""
    return project.current.tables, project.current.plan, project.freeze_s, project.released


def _numbered(snapshot: Snapshot, edition: int) -> Snapshot:
    return snapshot._replace(state=replace(snapshot.state, edition=edition))


class _Swap(QUndoCommand):
    def __init__(self, document: "Document", text: str, before: State, after: State) -> None:
        super().__init__(menu_text(text))
        self._document, self._before, self.after = document, before, after

    def redo(self) -> None:
        self._document._return_to(self.after)

    def undo(self) -> None:
        self._document._return_to(self._before)


class Document(QObject):
    opened = Signal()
    """Another project has taken the place of the old one; `changed` follows."""
    changed = Signal()
    tables_edited = Signal(int, object)
    """After `changed`, for a new step but not for undo or redo. With the edition and `shown` as they were before."""
    risk_changed = Signal()
    """The risk has been worked out, a moment after `changed`."""

    def __init__(self, kernels: Kernels) -> None:
        super().__init__()
        self.kernels = kernels
        self.undo_stack = QUndoStack(self)
        self._editions = count(1)
        self.is_open = False
        self.title = ""
        self.file: ProjectFile | None = None
        """Never an imported workbook."""
        self.source: Path | None = None
        self.snapshot = derive(State(Project(Scenario(Tables()))), False)
        self.shown: Schedule | None = None
        """The schedule or, while the tables have faults, the last one that there was."""
        self._changes: Changes | None = None
        self._saved: Project | None = self.project
        # Undo steps hold only states, which are small; the latest plants and schedules are kept here.
        self._recent: deque[Snapshot] = deque(maxlen=_KEPT_SNAPSHOTS)
        self.risk_watch = RiskWatch(self)
        self.risk_watch.found.connect(self.risk_changed)
        kernels.changed.connect(self._time_when_ready)

    @property
    def path(self) -> Path | None:
        return self.file.path if self.file else None

    @property
    def state(self) -> State:
        return self.snapshot.state

    @property
    def project(self) -> Project:
        return self.state.project

    @property
    def tables(self) -> Tables:
        return self.state.tables

    @property
    def plant(self) -> Plant | None:
        return self.snapshot.checked.plant

    @property
    def faults(self) -> tuple[Fault, ...]:
        return tuple(fault.for_editors for fault in self.snapshot.checked.faults)

    @property
    def schedule(self) -> Schedule | None:
        return self.snapshot.schedule

    @property
    def risk(self) -> Risk | None:
        """Of the schedule; None until it is known."""
        return self.risk_watch.risk_of(self.schedule)

    @property
    def changes(self) -> Changes | None:
        """Of the plan that is shown, since the release. Several views ask, so the last answer is kept."""
        known, released = self._changes, self.state.released
        if self.shown is None or released is None:
            self._changes = None
        elif known is None or known.schedule is not self.shown or known.release is not released:
            self._changes = Changes(self.shown, released)
        return self._changes

    @property
    def modified(self) -> bool:
        return self.is_open and self.project is not self._saved

    def open(
        self, snapshot: Snapshot | None, title: str = "", file: ProjectFile | None = None, unsaved: bool = False
    ) -> None:
        """None closes the project."""
        self.is_open, self.title, self.file = snapshot is not None, title, file
        self.source = self.shown = None
        self.snapshot = _numbered(snapshot or derive(State(Project(Scenario(Tables()))), False), next(self._editions))
        self._saved = None if unsaved else self.project
        self._recent.clear()
        self._recent.append(self.snapshot)
        self.undo_stack.clear()
        self.opened.emit()
        self._restore(self.state)

    def mark_saved(self, project: Project, file: ProjectFile) -> None:
        self._saved, self.file, self.title = project, file, file.path.stem
        self.changed.emit()

    def push(self, text: str, after: Snapshot) -> None:
        """`after` must have been made from the present state, since it would silently undo any later step."""
        if after.state.edition not in (0, self.state.edition):
            raise RuntimeError(f"{text} was prepared from an older state")
        unchanged = _footing(after.state.project) == _footing(self.project)
        after = _numbered(after, self.state.edition if unchanged else next(self._editions))
        self._recent.append(after)
        before, shown = self.state, self.shown
        self.undo_stack.push(_Swap(self, text, before, after.state))
        if after.state.tables is not before.tables:
            self.tables_edited.emit(before.edition, shown)

    def improve_last_step(self, schedule: Schedule) -> None:
        """Give the last step this plan instead of its own, so that one undo takes back both."""
        step = self.undo_stack.command(self.undo_stack.index() - 1)
        if isinstance(step, _Swap) and schedule.plan != self.state.plan:
            step.after = replace(self.state.with_plan(schedule.plan), edition=next(self._editions))
            self._recent.append(Snapshot(step.after, self.snapshot.checked, schedule))
            self._restore(step.after)

    def edited(self, tables: Tables) -> Snapshot:
        after = with_tables(self.snapshot, tables, self.kernels.board_is_ready)
        if after.schedule is not None and after.state.released is not None:
            Changes(after.schedule, after.state.released)  # the first for a plant is slow, and is remembered
        return after

    def edit_tables(self, text: str, tables: Tables) -> None:
        if tables == self.tables:
            return
        plant = self.shown.plant if self.shown else self.plant
        if plant is None or len(plant.ops) < _MANY_OPERATIONS:
            after = self.edited(tables)
        else:
            window = QApplication.activeWindow()
            after = wait_for(window, text, lambda job: self.edited(tables), cancellable=False, quiet_ms=_TYPING_MS)
        self.push(text, after)

    def edit_plan(self, text: str, schedule: Schedule) -> None:
        if schedule.plant is self.plant and schedule.plan != self.state.plan:
            state = self.state.with_current(Scenario(self.tables, schedule.plan, "manual"))
            goal = min(state.goal or schedule.score, schedule.score)
            self.push(text, Snapshot(replace(state, goal=goal), self.snapshot.checked, schedule))

    def edit_project(self, text: str, project: Project) -> None:
        """For the freeze and the kept plans; the current tables and plan stay."""
        self.push(text, self.snapshot._replace(state=replace(self.state, project=project)))

    def take_result(self, text: str, result: Result) -> None:
        schedule = result.schedule
        project = replace(self.project, current=Scenario(self.tables, schedule.plan, result.method))
        bound_s = max(result.workload_bound_s or 0, self.state.bound_s or 0) or result.workload_bound_s
        state = State(project, goal=schedule.score, bound_s=bound_s)
        self.push(text, Snapshot(state, self.snapshot.checked._replace(plant=schedule.plant), schedule))

    def release(self, release: Release) -> None:
        """No undo step: the sheets are out, whatever happens to the plan."""
        self._amend(replace(self.state.with_release(release), edition=next(self._editions)))

    def remember(self, key: str, choice: Any) -> None:
        """Keep a choice of an import or an export with the project. It is no undo step, and must suit JSON."""
        if self.state.choices.get(key) != choice:
            project = replace(self.project, choices={**self.state.choices, key: choice})
            self._amend(replace(self.state, project=project))

    def _amend(self, state: State) -> None:
        self._recent.append(self.snapshot._replace(state=state))
        self._restore(state)

    def _return_to(self, state: State) -> None:
        amended = with_what_lasts(state, self.state)
        if amended.released is not state.released:
            amended = replace(amended, edition=next(self._editions))
        if amended is not state and (known := self._recall(state)) is not None:
            self._recent.append(known._replace(state=amended))
        self._restore(amended)

    def _recall(self, state: State) -> Snapshot | None:
        return next((each for each in self._recent if each.state is state), None)

    def reword(self) -> None:
        """After a change of language, since faults are found in words."""
        self._recent.clear()
        self._restore(self.state)

    def _time_when_ready(self) -> None:
        if self.schedule is None and self.state.plan is not None:
            self._restore(self.state)

    def _restore(self, state: State) -> None:
        snapshot = self._recall(state)
        if snapshot is None or (snapshot.schedule is None and state.plan is not None):
            earlier = self._recent[-1].checked if self._recent else None
            checked = next((each.checked for each in self._recent if each.state.tables is state.tables), None)
            snapshot = derive(state, self.kernels.board_is_ready, checked or check(state.tables, earlier))
            self._recent.append(snapshot)
        self.snapshot = snapshot
        if snapshot.schedule is not None or state.plan is None:
            self.shown = snapshot.schedule
        self.risk_watch.follow(snapshot.schedule)
        self.changed.emit()
