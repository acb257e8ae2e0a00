"""Opening, importing and saving, so that no work is ever lost."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from packplan.gui.common import dialogs
from packplan.gui.common.settings import RESOURCES, note_recent
from packplan.gui.controllers.import_dialog import ImportDialog
from packplan.gui.document.document import Document
from packplan.gui.document.jobs import Cancelled, Job, occupied, wait_for
from packplan.gui.document.recovery import Autosave, orphans
from packplan.gui.document.state import Snapshot, State, derive
from packplan.gui.gantt.edit_words import effects_text
from packplan.io.actuals.filled_rows import has_shift_sheets
from packplan.io.morning.lists import is_morning_list
from packplan.io.plan_check import plan_notes
from packplan.io.project import SUFFIX, Project, Scenario, is_project, open_project
from packplan.io.project_file import ProjectFile, SaveConflict
from packplan.io.read.sheets import LIST_PATTERNS, WORKBOOK_PATTERNS, Sheet, read_sheets
from packplan.io.read.workbook import from_sheets, is_plant, plant_sheets
from packplan.io.tables.faults import InputError
from packplan.io.tables.schema import MARGIN, USUAL_MARGIN
from packplan.io.tables.tables import Tables
from packplan.io.write.safe_write import SaveError
from packplan.text import tr


def usual_start() -> str:
    return f"{datetime.now():%Y-%m-%d} 08:00"


def write_patiently(
    parent: QWidget, path: Path | None, choose: Callable[[], Path | None], write: Callable[[Path, Job[None]], None],
    cancellable: bool = True, overwrite: Callable[[Path, Job[None]], None] | None = None,
) -> Path | None:  # fmt: skip
    """Write a file, offering Retry and Save As until it works or the user gives up. Gives where it went.

    Where someone else has changed the file, `overwrite` is offered instead of Retry. That answer holds for one attempt.
    """
    path, attempt = path or choose(), write
    while path is not None:
        try:
            wait_for(parent, tr("Writing…"), partial(attempt, path), cancellable)
            return path
        except SaveError as error:
            answers = {"retry": tr("Retry"), "elsewhere": tr("Save As…")}
            if isinstance(error, SaveConflict) and overwrite is not None:
                answers = {"elsewhere": tr("Save As…"), "overwrite": tr("Overwrite their changes")}
            answer = dialogs.ask(parent, str(error), answers)
            path = choose() if answer == "elsewhere" else path if answer else None
            attempt = overwrite if overwrite is not None and answer == "overwrite" else write
        except InputError as error:
            dialogs.tell(parent, str(error))
            return None
        except Cancelled:
            return None
    return None


class Files(QObject):
    noticed = Signal(str)
    remarked = Signal(str)
    disturbed = Signal(str)
    """The plan got worse, and Repair could help."""
    day_brought = Signal(list)
    """With the paths of files that were given as orders, but are shift sheets or the morning's lists."""

    def __init__(self, window: QWidget, document: Document, autosave: Autosave) -> None:
        super().__init__(window)
        self._window, self._document, self._autosave = window, document, autosave

    def may_discard(self) -> bool:
        if not self._document.modified:
            return True
        question = tr("Save the changes to {name}?").format(name=self._document.title)
        answer = dialogs.ask(self._window, question, {"save": tr("Save"), "discard": tr("Don't Save")})
        return self.save() if answer == "save" else answer is not None

    def new(self) -> None:
        if self.may_discard():
            tables = Tables(usual_start()).with_setting(MARGIN.key, USUAL_MARGIN)
            self._document.open(derive(State(Project(Scenario(tables))), False), tr("New plant"))

    def close(self) -> None:
        if self.may_discard():
            self._document.open(None)

    def open(self) -> None:
        if path := dialogs.file_to_open(
            self._window, tr("Open"), tr("Plants and projects") + f" ({WORKBOOK_PATTERNS} *{SUFFIX})"
        ):
            self.open_path(path)

    @occupied()
    def open_path(self, path: Path) -> None:
        """A project or plant workbook is opened; any other file is taken for orders, if a plant is open."""
        try:
            if is_project(path):
                self._open_project(path)
            elif is_plant(sheets := wait_for(self._window, tr("Reading…"), lambda job: plant_sheets(path))):
                self._open_workbook(path, sheets)
            elif self._document.is_open:
                self.import_orders(path)
            else:
                from_sheets(sheets, path.name)
        except InputError as error:
            dialogs.show_problems(self._window, tr("{file} cannot be opened.").format(file=path.name), error.problems)
        except Cancelled:
            pass

    def _show_project(self, path: Path, title: str, file: ProjectFile | None, unsaved: bool = False) -> None:
        timed = self._document.kernels.board_is_ready

        def read(job: Job[tuple[Snapshot, list[str]]]) -> tuple[Snapshot, list[str]]:
            project = open_project(path)
            snapshot = derive(State(project), timed)
            return snapshot, plan_notes(title, snapshot.checked.plant, project.current.plan)

        snapshot, notes = wait_for(self._window, tr("Reading…"), read)
        self._document.open(snapshot, title, file, unsaved)
        if notes:
            self.noticed.emit("\n".join(notes))

    def _open_project(self, path: Path) -> None:
        if self.may_discard():
            file = wait_for(self._window, tr("Reading…"), lambda job: ProjectFile.as_it_is(path))
            self._show_project(path, path.stem, file)
            note_recent(path)

    def _open_workbook(self, path: Path, sheets: Sequence[Sheet]) -> None:
        window = self._window
        imported = wait_for(window, tr("Reading…"), lambda job: from_sheets(sheets, path.name))
        if example := imported.unclear_date():
            if (order := dialogs.ask_date_order(window, example)) is None:
                return
            imported = wait_for(window, tr("Reading…"), lambda job: from_sheets(sheets, path.name, order))
        snapshot = wait_for(
            window, tr("Reading…"), lambda job: derive(State(Project(Scenario(imported.tables))), False)
        )
        problems = imported.describe(snapshot.checked.faults)
        if imported.report.problems:  # the tables could not show these, so opening would lose something
            raise InputError(problems)
        if not (self._may_open(path, problems, imported.report.warnings) and self.may_discard()):
            return
        self._document.open(snapshot, path.stem)
        self._document.source = path.absolute()
        if imported.report.notes:
            self.noticed.emit("\n".join(imported.report.notes))
        if RESOURCES not in path.parents:
            note_recent(path)

    def _may_open(self, path: Path, problems: Sequence[str], warnings: Sequence[str]) -> bool:
        if problems:
            heading, go_on = tr("{file} has problems. Mend them in Excel, or here."), tr("Mend them here")
        elif warnings:
            heading, go_on = tr("{file} may not mean what PackPlan reads in it."), tr("Open anyway")
        else:
            return True
        return dialogs.show_problems(self._window, heading.format(file=path.name), [*problems, *warnings], go_on)

    def import_orders(self, path: Path | None = None) -> None:
        document, window = self._document, self._window
        kinds = tr("Order lists") + f" ({LIST_PATTERNS})"
        is_dropped, path = path is not None, path or dialogs.file_to_open(window, tr("Import orders"), kinds)
        if path is None:
            return
        try:
            sheets = wait_for(window, tr("Reading…"), lambda job: read_sheets(path))
            if has_shift_sheets(sheets) or (is_dropped and is_morning_list(sheets, document.tables)):
                self.day_brought.emit([path])
                return
            dialog = ImportDialog(window, document.tables, sheets, document.state.choices.get("layouts"))
            if dialogs.run_dialog(dialog) and (tables := dialog.tables) is not None:
                self._take_orders(tables, dialog)
        except InputError as error:
            dialogs.show_problems(window, tr("{file} cannot be opened.").format(file=path.name), error.problems)
        except Cancelled:
            pass

    def _take_orders(self, tables: Tables, dialog: ImportDialog) -> None:
        document, before = self._document, self._document.schedule
        after = wait_for(self._window, tr("Slotting the new lots in…"), lambda job: document.edited(tables))
        document.push(tr("Import orders"), after)
        if dialog.layouts:
            document.remember("layouts", dialog.layouts)
        self.remarked.emit(dialog.tally)
        now = None if after.slotted_in else after.schedule  # what new lots do is told once their repair is done
        if before is not None and now is not None and now.score.harm > before.score.harm:
            effects = effects_text(before, now)
            harm = tr("{what}: {effects}.").format(what=tr("With these orders"), effects=effects)
            self.disturbed.emit("\n".join([*dialog.warnings, harm]))
        elif dialog.warnings:
            self.noticed.emit("\n".join(dialog.warnings))

    def save(self, elsewhere: bool = False) -> bool:
        document, window, project = self._document, self._window, self._document.project
        choose = partial(dialogs.file_to_write, window, tr("Save As"), document.title, tr("PackPlan project"), SUFFIX)
        file, their_copy = document.file, None

        def write(path: Path, job: Job[None], overwrite: bool = False) -> None:
            nonlocal file, their_copy
            file = document.file if document.file and document.file.is_at(path) else ProjectFile.as_it_is(path)
            if overwrite:
                their_copy = file.overwrite(project)
            else:
                file.save(project)

        path = None if elsewhere else document.path
        if write_patiently(window, path, choose, write, False, partial(write, overwrite=True)) is None:
            return False
        assert file is not None
        document.mark_saved(project, file)
        note_recent(file.path)
        self.remarked.emit(tr("Saved {file}").format(file=file.path))
        if their_copy is not None:
            self.noticed.emit(tr("The version that you replaced is kept in {file}.").format(file=their_copy))
        return True

    def offer_recovery(self) -> bool:
        """True if work was recovered. What the user leaves for later is offered again at the next start."""
        for orphan in orphans():
            question = tr("PackPlan did not close properly. Recover the unsaved work on {name} from {when}?")
            question = question.format(name=orphan.title or "?", when=f"{orphan.saved_at:%Y-%m-%d %H:%M}")
            answer = dialogs.ask(
                self._window, question, {"recover": tr("Recover"), "discard": tr("Discard it")}, tr("Later")
            )
            if answer == "discard":
                orphan.discard()
            if answer != "recover":
                continue
            try:
                self._show_project(orphan.file, orphan.title, orphan.origin, unsaved=True)
            except InputError as error:
                dialogs.tell(self._window, str(error))
                continue
            except Cancelled:
                continue
            if self._autosave.save_now():
                orphan.discard()
            return True
        return False
