"""The forms that close machines for downtime and open them for overtime. Each gives a row for its table."""

from datetime import datetime, timedelta

from PySide6.QtCore import QObject, QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QLineEdit, QSpinBox, QWidget

from packplan.engine.model.arrays import NEVER
from packplan.engine.model.plant import Plant
from packplan.engine.model.working_time import WEEK
from packplan.gui.common import dialogs
from packplan.gui.common.widgets import TimeEdit
from packplan.gui.gantt.closed_time import closed_time
from packplan.io.tables import cells, dates
from packplan.text import tr, visible

_USUAL_LENGTH_S = 4 * 3600
_MOST_DAYS = 366
_MOST_HOURS = 24 * _MOST_DAYS


class _Span(QObject):
    """To follows From and the duration; the duration follows To."""

    def __init__(self, begin: datetime, length_s: int) -> None:
        super().__init__()
        self._length = timedelta(seconds=length_s)
        self.begin, self.end = TimeEdit(begin), TimeEdit(begin + self._length)
        self.hours = QDoubleSpinBox(decimals=2, maximum=_MOST_HOURS, value=length_s / 3600)
        self.begin.dateTimeChanged.connect(self._move_end)
        self.hours.valueChanged.connect(self._take_hours)
        self.end.dateTimeChanged.connect(self._take_end)

    @property
    def fields(self) -> dict[str, QWidget]:
        return {tr("From"): self.begin, tr("Duration (h)"): self.hours, tr("To"): self.end}

    @property
    def cells(self) -> dict[str, str]:
        return {"from": dates.when_text(self.begin.when), "to": dates.when_text(self.end.when)}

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


def _place_picker(plant: Plant, machine: int | None) -> QComboBox:
    """Each stage stands before its machines. A name that is both means the machine, so that stage is left out."""
    picker = QComboBox(maxVisibleItems=20)
    for number, stage in enumerate(plant.stages):
        if stage.name not in plant.machine_index:
            picker.addItem(visible(tr("All of {stage}").format(stage=stage.name)), stage.name)
        for name in (plant.machines[each].name for each in plant.machines_of(number)):
            picker.addItem(visible(name), name)
    picker.addItem(tr("The whole plant"), "")
    picker.setCurrentIndex(picker.findData(plant.machines[machine or 0].name))
    return picker


def ask_downtime(parent: QWidget, plant: Plant, machine: int | None, at_s: int) -> dict[str, str] | None:
    place, span = _place_picker(plant, machine), _Span(plant.when(at_s), _USUAL_LENGTH_S)
    reason, endless = QLineEdit(tr("Breakdown")), QCheckBox(tr("Until further notice"))
    every = QSpinBox(maximum=_MOST_DAYS)
    every.setSpecialValueText(tr("No repeat"))
    for field in (span.hours, span.end, every):
        endless.toggled.connect(field.setDisabled)
    fields = {tr("Machine"): place, **span.fields, "": endless, tr("Repeat every (days)"): every, tr("Reason"): reason}

    def objection() -> str:
        if endless.isChecked():
            is_machine = place.currentData() in plant.machine_index
            return "" if is_machine else tr("Only a single machine can be down until further notice.")
        if span.end.when <= span.begin.when:
            return tr("Downtime must end after it begins.")
        is_too_long = every.value() and span.end.when - span.begin.when >= timedelta(days=every.value())
        return tr("Downtime must end before it repeats.") if is_too_long else ""

    note = tr("Work on the machine pauses during this time.")
    if not dialogs.fill_in(parent, tr("Mark downtime"), note, fields, tr("OK"), objection):
        return None
    row = {"machine": place.currentData(), **span.cells, "reason": cells.trimmed(reason.text())}
    return row | ({"to": ""} if endless.isChecked() else {"every": str(every.value() or "")})


def ask_overtime(parent: QWidget, plant: Plant, machine: int, at_s: int) -> dict[str, str] | None:
    """It proposes to work on from where the machine closes, or from this time if that is long after."""
    closes_s, opens_s = closed_time(plant, at_s + WEEK).next_off_shift(machine, at_s) or (at_s, NEVER)
    from_s = closes_s if at_s < closes_s + _USUAL_LENGTH_S else at_s
    place, span = _place_picker(plant, machine), _Span(plant.when(from_s), min(_USUAL_LENGTH_S, opens_s - from_s))

    def objection() -> str:
        return "" if span.begin.when < span.end.when else tr("Overtime must end after it begins.")

    note = tr("The machine works during this time, as it does in its shifts.")
    if not dialogs.fill_in(
        parent, tr("Add overtime"), note, {tr("Machine"): place, **span.fields}, tr("OK"), objection
    ):
        return None
    return {"for": place.currentData(), **span.cells}
