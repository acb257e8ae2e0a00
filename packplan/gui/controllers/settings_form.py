"""The plan start, and the settings beside it."""

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from packplan.gui.common import dialogs
from packplan.gui.common.widgets import TimeEdit, wrapped_tip
from packplan.gui.controllers.files import usual_start
from packplan.io.tables import cells, dates
from packplan.io.tables.build_plant import check
from packplan.io.tables.cells import CellError
from packplan.io.tables.schema import MARGIN, SPLIT_BEFORE
from packplan.io.tables.tables import Tables
from packplan.text import tr, visible


def _splits_lots(tables: Tables) -> bool:
    return (
        bool(tables.setting(SPLIT_BEFORE.key))
        or any(row.get("sub_lot_size") for row in tables.rows["families"])
        or any(row.get("sub_lots") for row in tables.rows["orders"])
    )


def _stage_picker(tables: Tables) -> QComboBox:
    picker, chosen = QComboBox(), tables.setting(SPLIT_BEFORE.key)
    picker.addItem(tr("The first stage"), "")
    names = {cells.name_key(row.name): row.name for row in tables.named("stages")}
    for key, name in names.items():
        picker.addItem(visible(name), chosen if key == cells.name_key(chosen) else name)
    picker.setCurrentIndex(max(0, picker.findData(chosen)))
    return picker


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

    def settled(base: Tables) -> Tables:
        base = base.with_setting("start", tables.start if start.when == shown else dates.when_text(start.when))
        return base.with_setting(MARGIN.key, cells.trimmed(margin.text()))

    def objection() -> str:
        return next((fault.message for fault in check(settled(Tables())).faults if fault.table == "settings"), "")

    note = tr(
        "All work is planned from this time. To move on to a later shift with the work done so far, use Plan ▸ Advance."
    )
    if not dialogs.fill_in(parent, tr("Plan start"), f"{note}\n\n{tr(MARGIN.note)}", fields, tr("OK"), objection):
        return None
    return settled(tables).with_setting(SPLIT_BEFORE.key, split.currentData())
