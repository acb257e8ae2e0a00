"""The daily round: the plan start, advancing, freezing, and a machine that goes down."""

from dataclasses import replace
from datetime import datetime, timedelta

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QLineEdit, QWidget

from packplan.engine.model.plant import DAY
from packplan.gui.common import dialogs
from packplan.gui.common.widgets import TimeEdit
from packplan.gui.controllers.files import usual_start
from packplan.gui.document.document import Document
from packplan.gui.gantt.drag import effects_of
from packplan.io.tables import cells, dates, limits
from packplan.io.tables.cells import CellError
from packplan.io.tables.progress import advanced
from packplan.text import moment, tr, visible

_USUAL_DOWNTIME = timedelta(hours=4)


class Daily(QObject):
    noticed = Signal(str)
    disturbed = Signal(str)
    """The plan got worse, and Repair could help."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document

    def change_start(self) -> None:
        try:
            start = TimeEdit(dates.when(self._document.tables.start).at)
        except CellError:
            start = TimeEdit(dates.when(usual_start()).at)
        note = tr(
            "All work is planned from this time. "
            "To move on to a later shift with the work done so far, use Plan ▸ Advance."
        )
        if dialogs.fill_in(self._window, tr("Plan start"), note, {tr("Plan start"): start}, tr("OK")):
            self._document.edit_tables(
                tr("Change the plan start"), replace(self._document.tables, start=dates.when_text(start.when))
            )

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
        tables = advanced(document.tables, schedule, schedule.plant.seconds(when))
        after = document.edited(tables)
        goal = after.schedule.score if after.schedule else None
        document.push(
            tr("Advance to {when}").format(when=moment(when)), after._replace(state=replace(after.state, goal=goal))
        )
        lots = tables.named("orders")
        text = tr(
            "Lots finished: {finished:,}. Running now: {running:,}. "
            "Correct what differed in Orders, or import a fresh list."
        )
        self.noticed.emit(
            text.format(
                finished=len(schedule.plant.lots) - len(lots), running=sum("on_machine" in lot.cells for lot in lots)
            )
        )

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
        document, plant = self._document, self._document.plant
        if plant is None:
            return
        machines = QComboBox()
        for name in plant.machine_index:
            machines.addItem(visible(name), name)
        machines.addItem(tr("The whole plant"), "")
        machines.setCurrentIndex(machine or 0)
        begin, end, reason = (
            TimeEdit(plant.when(at_s)),
            TimeEdit(plant.when(at_s) + _USUAL_DOWNTIME),
            QLineEdit(tr("Breakdown")),
        )
        fields: dict[str, QWidget] = {tr("Machine"): machines, tr("From"): begin, tr("To"): end, tr("Reason"): reason}

        def objection() -> str:
            return "" if begin.when < end.when else tr("Downtime must end after it begins.")

        if not dialogs.fill_in(
            self._window,
            tr("Mark downtime"),
            tr("Work on the machine pauses during this time."),
            fields,
            tr("OK"),
            objection,
        ):
            return
        entry = {
            "machine": machines.currentData(),
            "from": dates.when_text(begin.when),
            "to": dates.when_text(end.when),
            "reason": cells.trimmed(reason.text()),
        }
        before = document.schedule
        document.edit_tables(tr("Mark downtime"), document.tables.inserted("downtime", [entry]))
        if before is not None and (after := document.schedule) is not None:
            text = f"{machines.currentText()}: {', '.join(effect for effect, _ in effects_of(before, after))}."
            (self.disturbed if after.score.harm > before.score.harm else self.noticed).emit(text)
