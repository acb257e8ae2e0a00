"""The Help menu's pages. They are in the program, since factory PCs are often offline."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QPlainTextEdit, QWidget

from packplan import __version__, licences
from packplan.gui.common import dialogs
from packplan.gui.common.widgets import column, label
from packplan.text import tr


def show_about(parent: QWidget) -> None:
    lines = [
        f"PackPlan {__version__}",
        tr(
            "MSSS, MSPI and the integer program follow the report by Pearn and Chung (National Chiao Tung "
            "University, 2002)."
        ),
        tr("The sample plants are synthetic. The Chinese translation was made by a language model."),
        tr("PackPlan uses Qt, under the GNU LGPL version 3, and other open-source libraries."),
    ]
    if dialogs.ask(parent, "\n\n".join(lines), {"licences": tr("Licences…")}, tr("Close")):
        _show_licences(parent)


def _show_licences(parent: QWidget) -> None:
    try:
        notices = licences.notices()
    except OSError as error:
        notices = tr("{file}: It cannot be read: {cause}").format(file=error.filename, cause=error.strerror)
    page = QPlainTextEdit(readOnly=True)
    page.setAccessibleName(tr("Licences"))
    page.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    page.setPlainText(notices)
    _show_page(parent, tr("Licences"), page, QSize(900, 600))


def show_keys(parent: QWidget) -> None:
    keys = {
        tr("Drag a bar"): tr("Move and pin it, and repair around it. Shift: no repair. Alt: no snapping. Esc: cancel."),
        tr("Click a batch"): tr("Select all of it. Click again for one of its lots."),
        tr("Drag the background"): tr("Pan. With Ctrl or Shift: select several bars."),
        tr("Wheel"): tr("Scroll. With Ctrl: zoom. With Shift: sideways."),
        tr("Right-click"): tr("Pin, move, expedite, split, hold, explain, downtime, advance, freeze."),
        "← → ↑ ↓": tr("Select the next bar. With Shift: add it."),
        "Ctrl + ← → ↑ ↓": tr("Move in time, or to another machine."),
        "Ctrl + Shift + ← →": tr("Earlier or later in its queue."),
        "P, L, Enter": tr("Pin or unpin; select the whole lot; move by a form."),
        "K, S": tr("Keep on this machine; swap two bars."),
        "F2, Alt + ↓": tr("In a table: edit the cell; open its picker."),
        "Ctrl + D, Ctrl + Enter": tr("In a table: fill down; fill the selection."),
        "F6, Ctrl + PgUp / PgDn": tr("Next pane; another page."),
    }
    page = dialogs.form({name: label(text) for name, text in keys.items()})
    _show_page(parent, tr("Mouse and keys"), page)


def _show_page(parent: QWidget, title: str, page: QWidget | QLayout, size: QSize | None = None) -> None:
    dialog, buttons = QDialog(parent), QDialogButtonBox()
    dialog.setWindowTitle(title)
    buttons.addButton(tr("Close"), QDialogButtonBox.ButtonRole.RejectRole)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(column(page, buttons, margin=12))
    if size is not None:
        dialog.resize(size)
    dialogs.run_dialog(dialog)
