"""The daily round: the plan start, advancing, freezing, and a machine that goes down."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QDoubleSpinBox, QWidget

from packplan.engine.model.working_time import DAY
from packplan.gui.common import dialogs
from packplan.gui.common.widgets import TimeEdit
from packplan.gui.controllers.settings_form import ask_settings
from packplan.gui.document.document import Document
from packplan.gui.document.jobs import Value, wait_for
from packplan.gui.gantt.calendar_forms import ask_downtime, ask_overtime
from packplan.gui.gantt.edit_words import effects_text
from packplan.io.tables import limits
from packplan.io.tables.progress import advanced
from packplan.io.tables.tables import Tables
from packplan.text import moment, tr, visible


class Daily(QObject):
    noticed = Signal(str)
    disturbed = Signal(str)
    """The plan got worse, and Repair could help."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document

    def change_start(self) -> None:
        document = self._document
        if (tables := ask_settings(self._window, document.tables)) is not None:
            moved = tables.start != document.tables.start
            document.edit_tables(tr("Change the plan start") if moved else tr("Change the settings"), tables)

    def advance(self, at_s: int | None = None) -> None:
        if (plant := self._document.plant) is None:
            return
        now = datetime.now()
        usual = now if plant.start < now < plant.start + timedelta(days=14) else plant.when(DAY)
        to = TimeEdit(usual if at_s is None else plant.when(at_s))

        def objection() -> str:
            return "" if 0 < plant.seconds(to.when) <= limits.PLAN_S else tr("Choose a time after the plan start.")

        note = tr(
            "The plan start moves forward as if the plan had been followed. "
            "Finished lots leave; the others get their stage, machine and dies done."
        )
        if dialogs.fill_in(self._window, tr("Advance"), note, {tr("Advance to"): to}, tr("Advance"), objection):
            self.advance_to(to.when)

    def advance_to(self, when: datetime) -> None:
        document, schedule = self._document, self._document.schedule
        if schedule is None:
            return
        plant, before = schedule.plant, document.tables
        tables = self._patiently(lambda: advanced(before, schedule, plant.seconds(when)))
        self.take_advance(tr("Advance to {when}").format(when=moment(when)), tables)
        if (now := document.plant) is not None:
            text = tr(
                "Lots finished: {finished:,}. Running now: {running:,}. "
                "Correct what differed in Orders, or import a fresh list."
            )
            running = {lot.order for lot in now.lots if lot.running_on is not None}
            self.noticed.emit(text.format(finished=len(plant.orders.keys() - now.orders.keys()), running=len(running)))

    def take_advance(self, text: str, tables: Tables) -> None:
        """One undo step to tables with a later start, from which the finished lots have left."""
        document, before = self._document, self._document.plant
        after = self._patiently(lambda: document.edited(tables))
        state = replace(after.state, goal=after.schedule.score if after.schedule else None)
        if state.released is not None and before is not None and after.checked.plant is not None:
            state = state.with_release(state.released.advanced(before, after.checked.plant))
        document.push(text, after._replace(state=state))

    def _patiently(self, work: Callable[[], Value]) -> Value:
        return wait_for(self._window, tr("Advancing…"), lambda job: work(), cancellable=False)

    def freeze(self) -> None:
        hours = QDoubleSpinBox(decimals=1, maximum=24 * 366)
        hours.setValue(self._document.project.freeze_s / 3600 or 8)
        hours.selectAll()
        note = tr("Work that starts within these hours of the plan start stays put in any run. 0 freezes nothing.")
        if dialogs.fill_in(self._window, tr("Freeze"), note, {tr("Hours"): hours}, tr("Freeze")):
            self.freeze_until(round(hours.value() * 3600))

    def freeze_until(self, seconds: int) -> None:
        if seconds != self._document.project.freeze_s:
            self._document.edit_project(
                tr("Freeze") if seconds else tr("Unfreeze"), replace(self._document.project, freeze_s=seconds)
            )

    def mark_downtime(self, machine: int | None = None, at_s: int = 0) -> None:
        if (plant := self._document.plant) and (row := ask_downtime(self._window, plant, machine, at_s)):
            self._add_to_calendar(tr("Mark downtime"), "downtime", row, row["machine"])

    def add_overtime(self, machine: int, at_s: int) -> None:
        if (plant := self._document.plant) and (row := ask_overtime(self._window, plant, machine, at_s)):
            self._add_to_calendar(tr("Add overtime"), "overtime", row, row["for"])

    def _add_to_calendar(self, step: str, table: str, row: dict[str, str], place: str) -> None:
        document, before = self._document, self._document.schedule
        document.edit_tables(step, document.tables.inserted(table, [row]))
        if before is not None and (after := document.schedule) is not None:
            where = visible(place) or tr("The whole plant")
            text = tr("{what}: {effects}.").format(what=where, effects=effects_text(before, after))
            (self.disturbed if after.score.harm > before.score.harm else self.noticed).emit(text)
