"""Plan ▸ Start the day: the lists, the shift sheets or the plan itself move the plan start on, in one undo step."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from packplan.gui.common import dialogs
from packplan.gui.controllers.day_dialog import StartDayDialog
from packplan.gui.controllers.day_sources import TAKEN
from packplan.gui.document.document import Document
from packplan.gui.document.jobs import occupied, wait_for
from packplan.io.morning.files import to_remember
from packplan.io.tables.tables import Tables
from packplan.text import moment, tr

_FILES = "list_files"


class DayStart(QObject):
    noticed = Signal(str)
    blocked = Signal()
    disturbed = Signal(str)
    """With what has happened. The floor has left the plan, which now needs a repair."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document

    def with_usual_files(self) -> None:
        saved = self._document.state.choices.get(_FILES)
        self.with_files([Path(each) for each in saved if isinstance(each, str)] if isinstance(saved, list) else [])

    @occupied()
    def with_files(self, paths: Sequence[Path], to: datetime | None = None) -> None:
        document = self._document
        if document.plant is None:
            self.blocked.emit()
            return
        if document.schedule is None and document.state.plan is not None:
            dialogs.tell(self._window, tr("The plan is still being prepared. Try again in a moment."))
            return
        dialog = StartDayDialog(self._window, document.snapshot, paths, to)
        if not dialogs.run_dialog(dialog) or (tables := dialog.morning.tables) is None:
            return
        lists, has_changed, text = dialog.lists, tables != document.tables, dialog.morning.summary[0]
        if has_changed:
            self.take(tables, dialog.to.when)
        if lists.lots or lists.machines:
            choices = to_remember(lists, tables, document.state.choices) | {TAKEN: [dialog.stamp, tables.start]}
            for key, choice in (choices | {_FILES: [str(path.absolute()) for path in dialog.paths]}).items():
                document.remember(key, choice)
        board = document.schedule
        is_harmed = has_changed and dialog.paths and board is not None and any(board.score.harm)
        (self.disturbed if is_harmed else self.noticed).emit(text)

    def take(self, tables: Tables, when: datetime) -> None:
        """One undo step to tables with a later start, from which the finished lots have left."""
        document, before = self._document, self._document.plant
        after = wait_for(self._window, tr("Advancing…"), lambda job: document.edited(tables), cancellable=False)
        state = replace(after.state, goal=after.schedule.score if after.schedule else None)
        if state.released is not None and before is not None and after.checked.plant is not None:
            state = state.with_release(state.released.advanced(before, after.checked.plant))
        text = tr("Start the day at {when}").format(when=moment(when))
        document.push(text, after._replace(state=state, slotted_in=frozenset()))  # one repair serves the new lots too
