"""The form that marks a machine as down."""

from datetime import datetime, timedelta
from typing import NamedTuple

from PySide6.QtCore import QObject, QSignalBlocker
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QLineEdit, QWidget

from packplan.engine.model.plant import Plant
from packplan.gui.common import dialogs
from packplan.gui.common.widgets import TimeEdit
from packplan.text import tr, visible

_USUAL_HOURS = 4
_MOST_HOURS = 24 * 366


class Stoppage(NamedTuple):
    machine: str
    """Empty for the whole plant."""
    begin: datetime
    end: datetime
    reason: str


class _Span(QObject):
    """To follows From and the duration; the duration follows To."""

    def __init__(self, begin: datetime) -> None:
        super().__init__()
        self._length = timedelta(hours=_USUAL_HOURS)
        self.begin, self.end = TimeEdit(begin), TimeEdit(begin + self._length)
        self.hours = QDoubleSpinBox(decimals=2, maximum=_MOST_HOURS, value=_USUAL_HOURS)
        self.begin.dateTimeChanged.connect(self._move_end)
        self.hours.valueChanged.connect(self._take_hours)
        self.end.dateTimeChanged.connect(self._take_end)

    def _move_end(self) -> None:
        with QSignalBlocker(self.end):
            self.end.when = self.begin.when + self._length

    def _take_hours(self, hours: float) -> None:
        self._length = timedelta(minutes=round(60 * hours))
        self._move_end()

    def _take_end(self) -> None:
        self._length = max(timedelta(0), self.end.when - self.begin.when)
        with QSignalBlocker(self.hours):
            self.hours.setValue(self._length / timedelta(hours=1))


def ask_downtime(parent: QWidget, plant: Plant, machine: int | None, at_s: int) -> Stoppage | None:
    machines, span, reason = QComboBox(), _Span(plant.when(at_s)), QLineEdit(tr("Breakdown"))
    for name in plant.machine_index:
        machines.addItem(visible(name), name)
    machines.addItem(tr("The whole plant"), "")
    machines.setCurrentIndex(machine or 0)
    fields: dict[str, QWidget] = {
        tr("Machine"): machines,
        tr("From"): span.begin,
        tr("Duration (h)"): span.hours,
        tr("To"): span.end,
        tr("Reason"): reason,
    }

    def objection() -> str:
        return "" if span.begin.when < span.end.when else tr("Downtime must end after it begins.")

    note = tr("Work on the machine pauses during this time.")
    if not dialogs.fill_in(parent, tr("Mark downtime"), note, fields, tr("OK"), objection):
        return None
    return Stoppage(machines.currentData(), span.begin.when, span.end.when, reason.text())
