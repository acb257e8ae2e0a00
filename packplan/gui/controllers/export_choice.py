"""Asks which shift sheets to export. The answer is remembered in a form that still fits tomorrow's plan."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QListWidget, QListWidgetItem, QWidget

from packplan.engine.analysis.changes import is_released
from packplan.engine.analysis.shift_periods import machines_by_period
from packplan.engine.model.release import Release
from packplan.engine.model.working_time import DAY
from packplan.engine.schedule import Schedule
from packplan.gui.common import dialogs
from packplan.io.write.paperwork import Selection
from packplan.text import tr, visible

_MOST_ROWS = 12
_ONE_DAY, _PLAN_END = -1, -2
"""In place of the last shift's number. Projects store them, and in every version -1 is the default."""


class Choice(NamedTuple):
    selection: Selection
    suffixes: list[str]
    """Of the files to write."""
    releases: bool
    remembered: dict[str, Any]


class _Ticks(QListWidget):
    def __init__(self, names: Iterable[str], left_out: Collection[str]) -> None:
        super().__init__()
        self.names = list(dict.fromkeys(names))
        for name in self.names:
            state = Qt.CheckState.Unchecked if name in left_out else Qt.CheckState.Checked
            QListWidgetItem(visible(name), self).setCheckState(state)
        self.setFixedHeight(min(_MOST_ROWS, self.count()) * max(0, self.sizeHintForRow(0)) + 6)

    def named(self, ticked: bool) -> list[str]:
        state = Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
        return [name for row, name in enumerate(self.names) if self.item(row).checkState() == state]


def _recalled(remembered: Any, key: str, kind: type, otherwise: Any) -> Any:
    value = remembered.get(key) if isinstance(remembered, Mapping) else None
    return value if type(value) is kind else otherwise


def _combo(entries: Iterable[tuple[str, Any]], chosen: Any) -> QComboBox:
    box = QComboBox(maxVisibleItems=20)
    for text, value in entries:
        box.addItem(visible(text), value)
    box.setCurrentIndex(max(0, box.findData(chosen)))
    return box


class ExportForm:
    def __init__(self, schedule: Schedule, released: Release | None, remembered: Any) -> None:
        plant = self._plant = schedule.plant
        self._machines = machines_by_period(schedule)
        self._periods = list(self._machines)
        titles = [(period.title(plant), place) for place, period in enumerate(self._periods)]
        self.first = _combo(titles, _recalled(remembered, "first", int, 0))
        ends = [(tr("After 24 hours"), _ONE_DAY), (tr("The end of the plan"), _PLAN_END), *titles]
        self.last = _combo(ends, _recalled(remembered, "last", int, _ONE_DAY))
        self.shifts = _Ticks((each.name for each in plant.shifts), _recalled(remembered, "not_shifts", list, []))
        self.stages = _Ticks((each.name for each in plant.stages), _recalled(remembered, "not_stages", list, []))
        kinds = [(tr("Excel workbook"), ".xlsx"), (tr("PDF document"), ".pdf"), (tr("Excel and PDF"), ".xlsx .pdf")]
        self.kind = _combo(kinds, _recalled(remembered, "files", str, ""))
        number = released.number if released else 0
        self.release = QCheckBox(tr("Release this plan to the floor, as release {number}").format(number=number + 1))
        self.release.setChecked(True)
        self.release.setToolTip(tr("Later runs keep close to a released plan. Untick this for a trial export."))
        if is_released(schedule, released):
            self.release.setText(tr("This plan is release {number} already").format(number=number))
            self.release.setEnabled(False)

    @property
    def fields(self) -> dict[str, QWidget]:
        return {
            tr("First shift") if self._plant.shifts else tr("First day"): self.first,
            tr("Last shift") if self._plant.shifts else tr("Last day"): self.last,
            **({tr("Shifts"): self.shifts} if self.shifts.count() > 1 else {}),
            tr("Stages"): self.stages,
            tr("Save as"): self.kind,
            "": self.release,
        }

    @property
    def _selection(self) -> Selection:
        first, last = self.first.currentData(), self.last.currentData()
        from_s = self._periods[first].from_s if first else None
        begins_s = from_s or (self._periods[0].from_s if self._periods else 0)
        return Selection(
            from_s,
            None if last == _PLAN_END else begins_s + DAY if last == _ONE_DAY else self._periods[last].to_s,
            self.shifts.named(ticked=True) if self.shifts.count() > 1 else None,
            [self._plant.stage_index[name] for name in self.stages.named(ticked=True)],
        )

    def objection(self) -> str:
        selection = self._selection
        if not selection.stages:
            return tr("Tick at least one stage.")
        machines = (machine for period in filter(selection.takes, self._periods) for machine in self._machines[period])
        fits = any(self._plant.machines[machine].stage in selection.stages for machine in machines)
        return "" if fits else tr("The plan has no shift that fits this choice.")

    @property
    def choice(self) -> Choice:
        remembered = {
            "first": self.first.currentData(),
            "last": self.last.currentData(),
            "not_shifts": self.shifts.named(ticked=False),
            "not_stages": self.stages.named(ticked=False),
            "files": self.kind.currentData(),
        }
        releases = self.release.isEnabled() and self.release.isChecked()
        return Choice(self._selection, self.kind.currentData().split(), releases, remembered)


def ask_choice(parent: QWidget, schedule: Schedule, released: Release | None, remembered: Any) -> Choice | None:
    form = ExportForm(schedule, released, remembered)
    note = tr("One sheet for each shift. The workbook also has the overview, the lots, the load and the Gantt.")
    agreed = dialogs.fill_in(parent, tr("Export shift sheets"), note, form.fields, tr("Export"), form.objection)
    return form.choice if agreed else None
