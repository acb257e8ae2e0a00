"""The preview of an import of actuals. It follows the time to advance to."""

from collections.abc import Sequence
from datetime import datetime

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QTabWidget, QWidget

from packplan.gui.common import dialogs
from packplan.gui.common.widgets import STRETCH, TimeEdit, column, label, row
from packplan.gui.document.jobs import Job, Runner
from packplan.gui.panels.text_table import TextTable
from packplan.io.actuals.importing import ImportedActuals, ReturnedSheets
from packplan.io.actuals.preview import Section
from packplan.io.tables.faults import InputError
from packplan.text import tr


def _text_page(lines: Sequence[str]) -> QWidget:
    return QPlainTextEdit(dialogs.problem_text(lines), readOnly=True)


def _section_page(section: Section) -> QWidget:
    if not section.rows:
        return _text_page([section.if_empty])
    table = TextTable(section.title, section.headings)
    table.show_rows(section.rows, tuple)
    return table


class ActualsDialog(QDialog):
    def __init__(self, parent: QWidget, sheets: ReturnedSheets, to: datetime) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import actuals"))
        self._sheets, self._runner = sheets, Runner(self)
        self.imported: ImportedActuals | None = None
        """For the time that is shown; None while that is worked out, or if it has problems."""
        self.to = TimeEdit(to)
        self.summary, self.tabs = label(wrap=True), QTabWidget()
        self.tabs.setAccessibleName(tr("Preview"))
        buttons = dialogs.ok_cancel(self, tr("Import"), self.accept)
        self._import = buttons.button(QDialogButtonBox.StandardButton.Ok)
        above = row(dialogs.form({tr("Advance to"): self.to}), STRETCH)
        self.setLayout(column(above, self.summary, self.tabs, buttons, margin=14, spacing=10))
        self.resize(820, 560)
        self.to.dateTimeChanged.connect(self._work_out)
        self.finished.connect(self._runner.drop)
        self._work_out()

    def _work_out(self) -> None:
        sheets, to = self._sheets, self.to.when
        self.imported = None
        self._import.setEnabled(False)
        self.summary.setText(tr("Reading…"))
        self._runner.start(lambda job: sheets.advanced_to(to), self._show)

    def _show(self, job: Job[ImportedActuals]) -> None:
        try:
            imported = self.imported = job.result()
        except InputError as error:
            self.summary.setText(tr("The plan cannot be advanced to this time."))
            self._set_pages({tr("Problems"): _text_page(error.problems)})
            return
        self.summary.setText("\n".join(imported.summary))
        notes = {tr("Left out"): _text_page(imported.notes)} if imported.notes else {}
        self._set_pages({section.title: _section_page(section) for section in imported.sections} | notes)
        self._import.setEnabled(True)

    def _set_pages(self, pages: dict[str, QWidget]) -> None:
        current = self.tabs.currentIndex()
        while old := self.tabs.widget(0):
            self.tabs.removeTab(0)
            old.deleteLater()
        for title, page in pages.items():
            self.tabs.addTab(page, title)
        self.tabs.setCurrentIndex(current)
