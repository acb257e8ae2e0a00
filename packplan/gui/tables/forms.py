"""The short forms of the table pages: many machines at once, and the attributes of Families."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from packplan.gui.common import dialogs
from packplan.gui.document.document import Document
from packplan.gui.tables.suggestions import models_of
from packplan.io.tables import attribute_edits
from packplan.io.tables.cells import trimmed
from packplan.io.tables.faults import InputError
from packplan.io.tables.machine_range import with_machine_range
from packplan.io.tables.tables import Tables
from packplan.text import tr, visible


def ask_edit(
    parent: QWidget, title: str, note: str, fields: dict[str, QWidget], ok: str, edited: Callable[[], Tables]
) -> Tables | None:
    """The form stays open while `edited` refuses what is in it."""
    accepted: list[Tables] = []

    def objection() -> str:
        try:
            accepted.append(edited())
        except InputError as error:
            return error.problems[0]
        return ""

    return accepted[-1] if dialogs.fill_in(parent, title, note, fields, ok, objection) else None


def add_machines(parent: QWidget, document: Document, usual_stage: str) -> None:
    """It offers the first stage that has no machines, or else `usual_stage`."""
    tables, stage, model = document.tables, QComboBox(), QComboBox(editable=True)
    if not tables.named("stages"):
        dialogs.tell(parent, tr("Enter the stages first."))
        return
    for row in tables.named("stages"):
        stage.addItem(visible(row.name), row.name)
    empty = (row.name for row in tables.named("stages") if not tables.machine_group(row.name))
    stage.setCurrentIndex(max(0, stage.findData(next(empty, usual_stage))))
    model.addItems(["", *models_of(tables, "")])
    # A completer would finish a new model's name with an old one's. Qt takes None, though its stubs do not.
    model.setCompleter(None)  # type: ignore[arg-type]
    first, last = QLineEdit(placeholderText="WB-001"), QLineEdit(placeholderText="WB-240")

    def edited() -> Tables:
        texts = (first.text(), last.text(), model.currentText())
        return with_machine_range(tables, stage.currentData(), *map(trimmed, texts))

    fields: dict[str, QWidget] = {
        tr("Stage"): stage,
        tr("First machine"): first,
        tr("Last machine"): last,
        tr("Model"): model,
    }
    note = tr("One machine for each number from the first name to the last. The model may stay blank.")
    if after := ask_edit(parent, tr("Add machines"), note, fields, tr("Add"), edited):
        document.edit_tables(tr("Add machines"), after)


def name_attribute(parent: QWidget, document: Document, old: str = "") -> None:
    """Add one or, given its `old` name, rename it."""
    tables, name = document.tables, QLineEdit(old)
    name.selectAll()

    def edited() -> Tables:
        new = trimmed(name.text())
        return attribute_edits.renamed(tables, old, new) if old else attribute_edits.added(tables, new)

    title = tr("Rename the attribute") if old else tr("Add an attribute")
    note = tr("A column of Families, such as Package, Wire or Wafer. Setup rules say what a change of it takes.")
    if after := ask_edit(parent, title, note, {tr("Attribute"): name}, tr("OK"), edited):
        document.edit_tables(title, after)
