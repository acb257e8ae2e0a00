"""Hold, free, hot, split and unsplit, as Orders and the board's menu offer them. Each is one undo step."""

from collections import Counter
from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu, QSpinBox, QWidget

from packplan.gui.common import dialogs
from packplan.gui.document.document import Document
from packplan.gui.tables.forms import ask_edit
from packplan.io.tables import limits, order_edits
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import InputError
from packplan.io.tables.route_edits import step_names
from packplan.io.tables.schema import SPLIT_BEFORE
from packplan.io.tables.sub_lots import sub_lot_counts
from packplan.io.tables.tables import Tables
from packplan.text import listing, tr, visible


class OrderCommands:
    """`names` are those of orders, or of their lots. `show` is told the column of Orders that has changed."""

    def __init__(self, parent: QWidget, document: Document, show: Callable[[str], None] = lambda key: None) -> None:
        self._parent, self._document, self._show = parent, document, show

    def add_to(self, menu: QMenu, names: Sequence[str], with_hot: bool = True) -> None:
        """The commands that apply to these lots."""
        rows = order_edits.rows_named(self._document.tables, names)
        if not rows:
            return
        held = {lot.name for lot in parts.held} if (parts := self._document.snapshot.checked.parts) else set()
        if not all(row.name in held for row in rows):
            menu.addAction(tr("Split…"), lambda: self.split(names))
            sub_lots = self._sub_lots()
            if any(row.get("mother") or sub_lots[row.id] for row in rows):
                menu.addAction(tr("Undo the split"), lambda: self.unsplit(names))
            menu.addAction(tr("Hold…"), lambda: self.hold(names))
        if any(row.name in held for row in rows):
            menu.addAction(tr("Free from hold"), lambda: self.free(names))
        hot = order_edits.are_hot(rows)
        if with_hot or hot:
            menu.addAction(tr("No longer hot") if hot else tr("Mark as hot"), lambda: self.set_hot(names, not hot))

    def _edit(self, step: str, names: Sequence[str], column: str, tables: Tables) -> None:
        self._document.edit_tables(step.format(lots=listing(names, 3)), tables)
        self._show(column)

    def hold(self, names: Sequence[str]) -> None:
        reason = QLineEdit()
        note = tr("{lots}: not planned, and in no figure, until freed.").format(lots=listing(names))
        if dialogs.fill_in(self._parent, tr("Hold"), note, {tr("Reason"): reason}, tr("Hold")):
            self._edit(tr("Hold {lots}"), names, "hold", order_edits.hold(self._document.tables, names, reason.text()))

    def free(self, names: Sequence[str]) -> None:
        self._edit(tr("Free {lots}"), names, "hold", order_edits.free(self._document.tables, names))

    def set_hot(self, names: Sequence[str], hot: bool) -> None:
        step = tr("Mark {lots} as hot") if hot else tr("Mark {lots} as no longer hot")
        self._edit(step, names, "hot", order_edits.set_hot(self._document.tables, names, hot))

    def unsplit(self, names: Sequence[str]) -> None:
        try:
            whole = order_edits.unsplit(self._document.tables, names)
        except InputError as error:
            dialogs.tell(self._parent, str(error))
        else:
            self._edit(tr("Undo the split of {lots}"), names, "sub_lots", whole)

    def split(self, names: Sequence[str]) -> None:
        tables, checked = self._document.tables, self._document.snapshot.checked
        if not (rows := order_edits.rows_named(tables, names)):
            return
        count = QSpinBox(minimum=2, maximum=limits.ROWS["orders"])
        count.setValue(self._sub_lots()[rows[0].id])
        count.selectAll()
        before = _stage_picker(tables, rows[0].get("family"), rows[0].get("split_before"))

        def edited() -> Tables:
            return order_edits.split(tables, names, count.value(), before.currentData(), checked)

        note = tr("{lots}: runs whole before this stage, and from there on as sub-lots that go their own ways.")
        fields: dict[str, QWidget] = {tr("Sub-lots"): count, tr("Split before"): before}
        if after := ask_edit(self._parent, tr("Split"), note.format(lots=listing(names)), fields, tr("Split"), edited):
            self._edit(tr("Split {lots}"), names, "sub_lots", after)

    def _sub_lots(self) -> Counter[int]:
        parts = self._document.snapshot.checked.parts
        return sub_lot_counts(parts) if parts else Counter()


def _stage_picker(tables: Tables, family: str, chosen: str) -> QComboBox:
    """The plant's own choice leaves the lot's cell blank, so that the lot goes on following it."""
    stages = step_names(tables, family)
    for given in (chosen, tables.setting(SPLIT_BEFORE.key)):
        if given and name_key(given) not in map(name_key, stages):
            stages.insert(0, given)
    keys = list(map(name_key, stages))
    usual = name_key(tables.setting(SPLIT_BEFORE.key)) or name_key(next(iter(step_names(tables, family)), ""))
    picker = QComboBox()
    for key, stage in zip(keys, stages, strict=True):
        picker.addItem(visible(stage), "" if key == usual and not chosen else stage)
        if key == (name_key(chosen) or usual):
            picker.setCurrentIndex(picker.count() - 1)
    return picker
