"""The daily round: the plan start, freezing, and a machine that goes down."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QDoubleSpinBox, QWidget

from packplan.gui.common import dialogs
from packplan.gui.controllers.settings_form import ask_settings
from packplan.gui.document.document import Document
from packplan.gui.gantt.calendar_forms import ask_downtime, ask_overtime
from packplan.gui.gantt.edit_words import effects_text
from packplan.io.tables.build_plant import check
from packplan.io.tables.running_lots import interrupted
from packplan.io.tables.tables import Tables
from packplan.text import listing, tr, visible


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
            tables = self._document.tables.inserted("downtime", [row])
            if trapping := self._trapping(tables):
                lots = listing([plant.lot_of(op).name for number in trapping for op in plant.running[number]])
                question = tr("The downtime traps these running lots: {lots}. Take them off, with their dies done?")
                answers = {"off": tr("Take them off"), "wait": tr("Let them wait")}
                if (answer := dialogs.ask(self._window, question.format(lots=lots), answers)) is None:
                    return
                tables = self._taken_off(trapping).inserted("downtime", [row]) if answer == "off" else tables
            self._edit(tr("Mark downtime"), tables, row["machine"])

    def _trapping(self, tables: Tables) -> list[int]:
        """The machines whose running lot would wait for the new downtime to end, while the stage works on."""
        board, plant = self._document.schedule, check(tables, self._document.snapshot.checked).plant
        if board is None or plant is None:
            return []
        stops = [stop for stop in set(plant.downtime) - set(board.plant.downtime) if (stop.to_s or 0) > 0]
        return [
            number
            for number, ops in board.plant.running.items()
            if number in plant.running
            and any(number in stop.scope.machines and stop.from_s < board.end[ops[0]] for stop in stops)
        ]

    def _taken_off(self, machines: list[int]) -> Tables:
        plant, _, parts = self._document.snapshot.checked
        assert plant is not None and parts is not None
        return interrupted(parts.source, plant, machines)

    def interrupt(self, machine: int) -> None:
        """The run keeps its place on the board, and can then be moved as any other."""
        if (plant := self._document.plant) is not None:
            lots = listing([plant.lot_of(op).name for op in plant.running[machine]])
            self._document.edit_tables(tr("Interrupt {lot}").format(lot=lots), self._taken_off([machine]))
            self.noticed.emit(tr("{lot} keeps its dies done, and can now be moved.").format(lot=lots))

    def add_overtime(self, machine: int, at_s: int) -> None:
        if (plant := self._document.plant) and (row := ask_overtime(self._window, plant, machine, at_s)):
            self._edit(tr("Add overtime"), self._document.tables.inserted("overtime", [row]), row["for"])

    def _edit(self, step: str, tables: Tables, place: str) -> None:
        document, before = self._document, self._document.schedule
        document.edit_tables(step, tables)
        if before is not None and (after := document.schedule) is not None:
            where = visible(place) or tr("The whole plant")
            text = tr("{what}: {effects}.").format(what=where, effects=effects_text(before, after))
            (self.disturbed if after.score.harm > before.score.harm else self.noticed).emit(text)
