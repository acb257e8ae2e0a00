"""The plan start, and the settings beside it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from packplan.gui.common import dialogs
from packplan.gui.common.widgets import STRETCH, TimeEdit, column, label, row, wrapped_tip
from packplan.gui.controllers.files import usual_start
from packplan.io.tables import cells, dates
from packplan.io.tables.build_plant import check
from packplan.io.tables.cells import CellError
from packplan.io.tables.route_edits import step_names
from packplan.io.tables.schema import MARGIN, SETUP_COST, SPLIT_BEFORE
from packplan.io.tables.setup_matrix import setup_seconds
from packplan.io.tables.tables import Tables
from packplan.text import duration, mark, tr, visible

_CHANGEOVERS = {
    mark("No preference"): "",
    mark("Somewhat fewer"): "60",
    mark("Clearly fewer"): "240",
    mark("As few as can be"): "1000",
}
"""The minutes that each choice stands for."""


def _splits_lots(tables: Tables) -> bool:
    return (
        bool(tables.setting(SPLIT_BEFORE.key))
        or any(each.get("sub_lot_size") for each in tables.rows["families"])
        or any(each.get("sub_lots") for each in tables.rows["orders"])
    )


def _stage_picker(tables: Tables) -> QComboBox:
    picker, chosen = QComboBox(), tables.setting(SPLIT_BEFORE.key)
    picker.addItem(tr("The first stage"), "")
    for name in step_names(tables):
        picker.addItem(visible(name), chosen if cells.name_key(name) == cells.name_key(chosen) else name)
    picker.setCurrentIndex(max(0, picker.findData(chosen)))
    return picker


class ChangeoverChoice(QWidget):
    """Cost of a setup, as a planner thinks of it, with a line on what it trades."""

    def __init__(self, minutes: str) -> None:
        super().__init__()
        self.choice, self.minutes, self.trade = QComboBox(), QLineEdit(minutes), label(wrap=True, faint=True)
        for text, value in _CHANGEOVERS.items():
            self.choice.addItem(tr(text), value)
        self.choice.addItem(tr("My own figure"), None)
        self.minutes.setAccessibleName(SETUP_COST.label)
        self.minutes.setToolTip(wrapped_tip(SETUP_COST.label))
        self.minutes.setMaximumWidth(70)
        self.trade.setMinimumHeight(3 * self.trade.fontMetrics().lineSpacing())
        self.trade.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.choice.activated.connect(self._take_choice)
        self.minutes.textChanged.connect(self._explain)
        self.setLayout(column(row(self.choice, self.minutes, label(tr("minutes")), STRETCH), self.trade))
        self.setFocusProxy(self.choice)
        self._explain()

    def _take_choice(self) -> None:
        if (value := self.choice.currentData()) is None:
            self.minutes.setFocus()
            self.minutes.selectAll()
        else:
            self.minutes.setText(value)

    def _explain(self) -> None:
        text = cells.trimmed(self.minutes.text())
        place = self.choice.findData(text)
        self.choice.setCurrentIndex(self.choice.count() - 1 if place < 0 else place)
        try:
            seconds = setup_seconds(text or "0")
        except CellError as error:
            self.trade.setText(str(error))
            return
        trade = tr(
            "To save one changeover, a plan may use up to {time} more machine time, but never miss a due date for it."
        )
        usual = tr("Optimise saves machine time, however many changeovers that takes.")
        self.trade.setText(trade.format(time=duration(seconds)) if seconds else usual)


def ask_settings(parent: QWidget, tables: Tables) -> Tables | None:
    try:
        start = TimeEdit(dates.when(tables.start).at)
        shown = start.when
    except CellError:
        start, shown = TimeEdit(dates.when(usual_start()).at), None
    margin, split = QLineEdit(tables.setting(MARGIN.key), placeholderText=tr("none")), _stage_picker(tables)
    margin.setToolTip(wrapped_tip(tr(MARGIN.note)))
    split.setToolTip(wrapped_tip(tr(SPLIT_BEFORE.note)))
    fields: dict[str, QWidget] = {tr("Plan start"): start, MARGIN.label: margin}
    if _splits_lots(tables):
        fields[SPLIT_BEFORE.label] = split
    fields[tr("Fewer changeovers")] = changeovers = ChangeoverChoice(tables.setting(SETUP_COST.key))

    def settled(base: Tables) -> Tables:
        base = base.with_setting("start", tables.start if start.when == shown else dates.when_text(start.when))
        base = base.with_setting(SETUP_COST.key, cells.trimmed(changeovers.minutes.text()))
        return base.with_setting(MARGIN.key, cells.trimmed(margin.text()))

    def objection() -> str:
        return next((fault.message for fault in check(settled(Tables())).faults if fault.table == "settings"), "")

    note = tr("All work is planned from this time. To move on with the work done so far, use Plan ▸ Start the day.")
    if not dialogs.fill_in(parent, tr("Plan start"), f"{note}\n\n{tr(MARGIN.note)}", fields, tr("OK"), objection):
        return None
    return settled(tables).with_setting(SPLIT_BEFORE.key, split.currentData())
