"""File ▸ Import Actuals: the filled-in shift sheets come back, are previewed, and advance the plan in one step."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from packplan.gui.common import dialogs
from packplan.gui.controllers.actuals_dialog import ActualsDialog
from packplan.gui.controllers.daily import Daily
from packplan.gui.document.document import Document
from packplan.gui.document.jobs import Cancelled, occupied, wait_for
from packplan.io.actuals.importing import ReturnedSheets
from packplan.io.read.sheets import WORKBOOK_PATTERNS
from packplan.io.tables.faults import InputError
from packplan.text import moment, tr


class Actuals(QObject):
    noticed = Signal(str)

    def __init__(self, window: QWidget, document: Document, daily: Daily) -> None:
        super().__init__(window)
        self._window, self._document, self._daily = window, document, daily

    def choose(self) -> None:
        kinds = tr("Filled-in shift sheets") + f" ({WORKBOOK_PATTERNS})"
        if paths := dialogs.files_to_open(self._window, tr("Import actuals"), kinds):
            self.import_files(paths)

    @occupied()
    def import_files(self, paths: Sequence[Path]) -> None:
        document = self._document
        tables, schedule, released = document.tables, document.schedule, document.state.released
        if schedule is None:
            return
        try:
            sheets = wait_for(
                self._window, tr("Reading…"), lambda job: ReturnedSheets(tables, schedule, released, paths)
            )
        except InputError as error:
            dialogs.show_problems(self._window, tr("Nothing was imported. Mend these and try again."), error.problems)
            return
        except Cancelled:
            return
        dialog = ActualsDialog(self._window, sheets, sheets.usual_time(datetime.now()))
        if dialogs.run_dialog(dialog) and (imported := dialog.imported) is not None:
            if imported.tables != tables:
                self._daily.take_advance(
                    tr("Import actuals to {when}").format(when=moment(imported.to)), imported.tables
                )
            self.noticed.emit(imported.summary[0])
