"""What leaves the window: shift sheets, the plant workbook, the template, and the Gantt as a picture."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QWidget

from packplan.engine.analysis.changes import is_released, release_of
from packplan.engine.analysis.shift_periods import periods_of
from packplan.engine.model.release import Release
from packplan.engine.schedule import Schedule
from packplan.gui.common import dialogs
from packplan.gui.controllers.export_choice import Choice, ask_choice
from packplan.gui.controllers.files import usual_start, write_patiently
from packplan.gui.controllers.sheets_pdf import ShiftPaper
from packplan.gui.document.document import Document
from packplan.gui.document.jobs import Job
from packplan.gui.gantt.canvas import Canvas
from packplan.gui.gantt.printing import A4_LANDSCAPE, Paper, Printout
from packplan.io.write.paperwork import Paperwork
from packplan.io.write.safe_write import require_writable
from packplan.io.write.shift_sheets import export_shifts
from packplan.io.write.workbook import write_template, write_workbook
from packplan.text import tr

_CHOICE = "shift sheets"


def _is_same_file(one: Path, other: Path) -> bool:
    """Either may be missing, or on a share that has failed."""
    try:
        return one.samefile(other)
    except OSError:
        return False


class Exports(QObject):
    written = Signal(object)

    def __init__(self, window: QWidget, document: Document, canvas: Canvas) -> None:
        super().__init__(window)
        self._window, self._document, self._canvas = window, document, canvas
        self._latest: tuple[Release, Release | None] | None = None
        """The release that was last issued here, and the one before it."""

    def _write(
        self, name: str, suffixes: Sequence[str], write: Callable[[Path, Job[None]], None], spare_source: bool = False
    ) -> Path | None:
        """The user names the file of the first suffix; any others go beside it."""
        kind = {".xlsx": tr("Excel workbook"), ".pdf": tr("PDF document"), ".png": tr("PNG image")}[suffixes[0]]

        def choose() -> Path | None:
            while path := dialogs.file_to_write(self._window, tr("Export"), name, kind, suffixes[0]):
                source = self._document.source
                if spare_source and source and _is_same_file(path, source):
                    text = tr("{file} is the plant's own workbook. Choose another name.")
                    dialogs.tell(self._window, text.format(file=path.name))
                elif all(self._may_replace(path.with_suffix(suffix)) for suffix in suffixes[1:]):
                    break
            return path

        return write_patiently(self._window, None, choose, write)

    def _may_replace(self, path: Path) -> bool:
        question = tr("{file} exists already. Replace it?").format(file=path.name)
        return not os.path.exists(path) or dialogs.ask(self._window, question, {"replace": tr("Replace")}) is not None

    def _export(
        self, name: str, suffix: str, write: Callable[[Path, Job[None]], None], spare_source: bool = False
    ) -> None:
        if path := self._write(name, [suffix], write, spare_source):
            self.written.emit(path)

    def shifts(self) -> None:
        document, schedule = self._document, self._document.schedule
        if schedule is None:
            return
        released, method, font = document.state.released, document.project.current.method, self._window.font()
        choice = ask_choice(self._window, schedule, released, document.state.choices.get(_CHOICE))
        if choice is None:
            return
        paperwork = self._paperwork(schedule, choice)

        def write(path: Path, job: Job[None]) -> None:
            paths = [path.with_suffix(suffix) if number else path for number, suffix in enumerate(choice.suffixes)]
            for each in paths:
                require_writable(each)
            for each, suffix in zip(paths, choice.suffixes, strict=True):
                if suffix == ".pdf":
                    ShiftPaper(each.stem, paperwork, font, job.report_or_cancel).save_pdf(each)
                else:
                    export_shifts(
                        schedule, each, choice.selection, method, job.report_or_cancel,
                        released=paperwork.released, release=paperwork.release,
                    )  # fmt: skip

        first = next(filter(choice.selection.takes, periods_of(schedule)))
        name = tr("{name} shifts {day}").format(name=document.title, day=schedule.plant.when(first.begins_s).date())
        if path := self._write(name, choice.suffixes, write, spare_source=True):
            document.remember(_CHOICE, choice.remembered)
            if choice.releases and paperwork.release is not None:
                self._latest = paperwork.release, released
                document.release(paperwork.release)
            self.written.emit(path)

    def _paperwork(self, schedule: Schedule, choice: Choice) -> Paperwork:
        released = self._document.state.released
        if choice.releases:
            return Paperwork(schedule, choice.selection, released, release_of(schedule, released))
        if self._latest is not None and self._latest[0] == released and is_released(schedule, released):
            # Another area's copy of a release shows the same changes as the first copy.
            return Paperwork(schedule, choice.selection, self._latest[1], released)
        return Paperwork(schedule, choice.selection, released)

    def workbook(self) -> None:
        tables = self._document.tables
        self._export(
            tr("{name} plant").format(name=self._document.title),
            ".xlsx",
            lambda path, job: write_workbook(tables, path, job.report_or_cancel),
        )

    def template(self) -> None:
        self._export(tr("New plant"), ".xlsx", lambda path, job: write_template(path, usual_start()), True)

    def pdf(self) -> None:
        printout = Printout.of(self._canvas, self._document.title)
        self._save_pdf(tr("{name} Gantt").format(name=printout.title), printout)

    def png(self) -> None:
        printout = Printout.of(self._canvas, self._document.title)
        self._export(tr("{name} Gantt").format(name=printout.title), ".png", lambda path, job: printout.save_png(path))

    def save_overview(self, paper: Paper) -> None:
        self._save_pdf(tr("{name} overview").format(name=self._document.title), paper)

    def _save_pdf(self, name: str, paper: Paper) -> None:
        self._export(name, ".pdf", lambda path, job: paper.save_pdf(path))

    def print_gantt(self) -> None:
        self.print_paper(Printout.of(self._canvas, self._document.title))

    def print_paper(self, paper: Paper) -> None:
        if not QPrinterInfo.availablePrinterNames():  # Windows would show no dialog, and give no reason
            question = tr("This computer has no printer. Save a PDF instead?")
            if dialogs.ask(self._window, question, {"pdf": tr("Save as PDF…")}):
                self._save_pdf(paper.title, paper)
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageLayout(A4_LANDSCAPE)
        printer.setDocName(paper.title)
        dialog = QPrintDialog(printer, self._window)
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
        if dialogs.run_dialog(dialog):
            try:
                paper.print_on(printer)
            except OSError:
                dialogs.tell(self._window, tr("The printer did not accept the job."))
