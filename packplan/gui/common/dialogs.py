"""Questions and short forms."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QMessageBox,
    QPlainTextEdit,
    QWidget,
)

from packplan.gui.common import theme
from packplan.gui.common.settings import preference, set_preference
from packplan.gui.common.widgets import column, label, set_colour
from packplan.io.tables.dates import DateOrder
from packplan.text import tr

_MOST_PROBLEMS = 2_000


def ask(parent: QWidget, text: str, answers: Mapping[str, str], cancel: str | None = None) -> str | None:
    """The key of the chosen answer, of which the first is the default; None for Cancel."""
    box = QMessageBox(QMessageBox.Icon.Question, "PackPlan", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    buttons = {key: box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for key, answer in answers.items()}
    box.setEscapeButton(box.addButton(cancel or tr("Cancel"), QMessageBox.ButtonRole.RejectRole))
    if buttons:
        box.setDefaultButton(next(iter(buttons.values())))
    else:
        box.setIcon(QMessageBox.Icon.Information)
    box.exec()
    chosen = next((key for key, each in buttons.items() if each is box.clickedButton()), None)
    box.deleteLater()
    return chosen


def tell(parent: QWidget, text: str) -> None:
    ask(parent, text, {}, tr("OK"))


def ask_date_order(parent: QWidget, example: str) -> DateOrder | None:
    question = tr("In dates like {text}, which comes first?").format(text=example)
    answer = ask(parent, question, {"dmy": tr("The day (day/month/year)"), "mdy": tr("The month (month/day/year)")})
    return None if answer is None else "dmy" if answer == "dmy" else "mdy"


def problem_text(problems: Sequence[str]) -> str:
    more = len(problems) - _MOST_PROBLEMS
    return "\n".join([*problems[:_MOST_PROBLEMS], *([tr("and {count:,} more").format(count=more)] if more > 0 else [])])


def show_problems(parent: QWidget, heading: str, problems: Sequence[str], go_on: str = "") -> bool:
    """True if the user chose `go_on`."""
    dialog = QDialog(parent)
    dialog.setWindowTitle("PackPlan")
    details = QPlainTextEdit(readOnly=True)
    details.setPlainText(problem_text(problems))
    details.setAccessibleName(heading)
    buttons = QDialogButtonBox()
    if go_on:
        buttons.addButton(go_on, QDialogButtonBox.ButtonRole.AcceptRole)
    buttons.addButton(tr("Close"), QDialogButtonBox.ButtonRole.RejectRole)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(column(label(heading, wrap=True, bold=True), details, buttons, margin=12))
    dialog.resize(680, 180 + 20 * min(12, len(problems)))
    return run_dialog(dialog)


def run_dialog(dialog: QDialog) -> bool:
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


def ok_cancel(dialog: QDialog, ok: str, accept: Callable[[], None]) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.button(QDialogButtonBox.StandardButton.Ok).setText(ok)
    buttons.button(QDialogButtonBox.StandardButton.Cancel).setText(tr("Cancel"))
    buttons.accepted.connect(accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def form(fields: Mapping[str, QWidget]) -> QFormLayout:
    layout = QFormLayout()
    for name, field in fields.items():
        field.setAccessibleName(name)
        layout.addRow(name, field)
    return layout


def fill_in(
    parent: QWidget, title: str, note: str, fields: Mapping[str, QWidget], ok: str, objection: Callable[[], str] = str
) -> bool:
    """Show a form, whose fields can be read afterwards. It stays open while `objection` has something to say."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    complaint = label(wrap=True)
    set_colour(complaint, theme.current().bad)

    def accept() -> None:
        complaint.setText(objection())
        if not complaint.text():
            dialog.accept()

    dialog.setLayout(
        column(label(note, wrap=True), form(fields), complaint, ok_cancel(dialog, ok, accept), margin=14, spacing=10)
    )
    dialog.setMinimumWidth(420)
    return run_dialog(dialog)


def _folder() -> Path:
    return Path(
        preference("folder") or QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    )


def _or_all(kinds: str) -> str:
    return f"{kinds};;" + tr("All files") + " (*)"


def file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(_folder()), _or_all(kinds))
    return _chosen(name)


def files_to_open(parent: QWidget, title: str, kinds: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(_folder()), _or_all(kinds))
    return [path for name in names if (path := _chosen(name))]


def file_to_write(parent: QWidget, title: str, name: str, kind: str, suffix: str) -> Path | None:
    chosen, _ = QFileDialog.getSaveFileName(parent, title, str(_folder() / f"{name}{suffix}"), f"{kind} (*{suffix})")
    path = _chosen(chosen)
    if path is None or path.suffix.lower() == suffix:
        return path
    # The dialog has asked only about the name as it was typed.
    path = path.with_name(path.name + suffix)
    question = tr("{file} exists already. Replace it?").format(file=path.name)
    return path if not path.exists() or ask(parent, question, {"replace": tr("Replace")}) else None


def _chosen(name: str) -> Path | None:
    if not name:
        return None
    set_preference("folder", str(Path(name).parent))
    return Path(name)
