"""What leaves the window: shift schedules, the plant workbook, the template, and the Gantt as a picture."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from packplan.engine.analysis.shift_periods import periods
from packplan.engine.schedule import Schedule
from packplan.gui.common import dialogs
from packplan.gui.common.widgets import TimeEdit
from packplan.gui.controllers.files import usual_start, write_patiently
from packplan.gui.document.document import Document
from packplan.gui.document.jobs import Job
from packplan.gui.gantt.canvas import Canvas
from packplan.gui.gantt.printing import A4_LANDSCAPE, Printout
from packplan.io.write.shift_sheets import Selection, export_shifts
from packplan.io.write.workbook import write_template, write_workbook
from packplan.text import tr, visible


def ask_selection(parent: QWidget, schedule: Schedule) -> Selection | None:
    plant = schedule.plant
    shifts = periods(plant, max(1, schedule.figures.makespan_s))
    first, last = (TimeEdit(plant.when(shifts[end].begins_s if shifts else 0), with_time=False) for end in (0, -1))
    stages = QListWidget()
    items = [QListWidgetItem(visible(stage.name), stages) for stage in plant.stages]
    for item in items:
        item.setCheckState(Qt.CheckState.Checked)

    def selection() -> Selection:
        ticked = [number for number, item in enumerate(items) if item.checkState() == Qt.CheckState.Checked]
        return Selection(first.when.date(), last.when.date(), ticked)

    def objection() -> str:
        if not any(first.when.date() <= plant.when(shift.begins_s).date() <= last.when.date() for shift in shifts):
            return tr("The plan has no shift on these days.")
        return "" if selection().stages else tr("Tick at least one stage.")

    note = tr("One sheet for each shift, behind Summary, Schedule, Lots, Load and Gantt.")
    fields: dict[str, QWidget] = {tr("First day"): first, tr("Last day"): last, tr("Stages"): stages}
    return (
        selection()
        if dialogs.fill_in(parent, tr("Export shift schedules"), note, fields, tr("Export"), objection)
        else None
    )


class Exports(QObject):
    written = Signal(object)

    def __init__(self, window: QWidget, document: Document, canvas: Canvas) -> None:
        super().__init__(window)
        self._window, self._document, self._canvas = window, document, canvas

    def _write(
        self, name: str, suffix: str, write: Callable[[Path, Job[None]], None], spare_source: bool = False
    ) -> None:
        kind = {".xlsx": tr("Excel workbook"), ".pdf": tr("PDF document"), ".png": tr("PNG image")}[suffix]

        def choose() -> Path | None:
            while path := dialogs.file_to_write(self._window, tr("Export"), name, kind, suffix):
                source = self._document.source
                if not (spare_source and source and source.exists() and path.exists() and path.samefile(source)):
                    break
                dialogs.tell(
                    self._window, tr("{file} is the plant's own workbook. Choose another name.").format(file=path.name)
                )
            return path

        if path := write_patiently(self._window, None, choose, write):
            self.written.emit(path)

    def shifts(self) -> None:
        schedule, method = self._document.schedule, self._document.project.current.method
        if schedule is not None and (selection := ask_selection(self._window, schedule)):
            name = tr("{name} shifts {day}").format(name=self._document.title, day=selection.first_day)
            self._write(
                name,
                ".xlsx",
                lambda path, job: export_shifts(schedule, path, selection, method, job.report_or_cancel),
                True,
            )

    def workbook(self) -> None:
        tables = self._document.tables
        self._write(
            tr("{name} plant").format(name=self._document.title),
            ".xlsx",
            lambda path, job: write_workbook(tables, path, job.report_or_cancel),
        )

    def template(self) -> None:
        self._write(tr("New plant"), ".xlsx", lambda path, job: write_template(path, usual_start()), True)

    def pdf(self) -> None:
        printout = Printout.of(self._canvas, self._document.title)
        self._write(tr("{name} Gantt").format(name=printout.title), ".pdf", lambda path, job: printout.save_pdf(path))

    def png(self) -> None:
        printout = Printout.of(self._canvas, self._document.title)
        self._write(tr("{name} Gantt").format(name=printout.title), ".png", lambda path, job: printout.save_png(path))

    def print_gantt(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageLayout(A4_LANDSCAPE)
        printer.setDocName(self._document.title)
        dialog = QPrintDialog(printer, self._window)
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
        if dialogs.run_dialog(dialog):
            try:
                Printout.of(self._canvas, self._document.title).print_on(printer)
            except OSError:
                dialogs.tell(self._window, tr("The printer did not accept the job."))
