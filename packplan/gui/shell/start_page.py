"""The first page: open, new, recent files and the samples."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QCommandLinkButton, QFrame, QScrollArea, QWidget

from packplan.gui.common import theme
from packplan.gui.common.language import display_locale
from packplan.gui.common.settings import RESOURCES, recent_files
from packplan.gui.common.widgets import STRETCH, column, label, menu_text, row, tip
from packplan.text import mark, tr

SAMPLES = {
    "small": (mark("Small"), mark("8 lots, 3 stages. Good for a first look.")),
    "week": (mark("Week"), mark("150 lots, 3 stages, 24 machines.")),
    "floor": (mark("Floor"), mark("300 lots, 11 stages, with shifts and downtime.")),
    "bay": (mark("Bay"), mark("60 lots in sub-lots, with models, setup rules, tools and holds.")),
    "stack": (mark("Stack"), mark("Stacked dies: routes that come back, ovens, longest waits and crews.")),
}
_MOST_RECENT = 4


def sample_path(name: str) -> Path:
    """In the window's language."""
    translated = RESOURCES / "samples" / display_locale().name() / f"{name}.xlsx"
    return translated if translated.exists() else RESOURCES / "samples" / f"{name}.xlsx"


class StartPage(QScrollArea):
    action_chosen = Signal(str)
    file_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.buttons: dict[str, QCommandLinkButton] = {}

    def showEvent(self, event: QShowEvent) -> None:
        self.buttons = {}
        begin = [
            self._link(key, text, note, icon)
            for key, text, note, icon in (
                ("open", tr("Open…"), tr("A plant workbook or a PackPlan project."), "open"),
                ("new", tr("New"), tr("Build a plant in the tables."), "zoom_in"),
                ("template", tr("Blank workbook…"), tr("A template to fill in with Excel."), "export"),
            )
        ]
        for key, each in self.buttons.items():
            each.clicked.connect(lambda _=False, key=key: self.action_chosen.emit(key))
        samples = [
            self._file(sample_path(key), key, tr(name), tr(note), "run") for key, (name, note) in SAMPLES.items()
        ]
        recent = [self._file(path, str(path), path.name, "", "open") for path in recent_files()[:_MOST_RECENT]]
        logo = label()
        logo.setPixmap(QIcon(str(RESOURCES / "icon.png")).pixmap(56))
        title = column(
            label("PackPlan", bold=True, scale=2.2),
            label(tr("The planning board for IC packaging"), faint=True),
            spacing=0,
        )
        groups = [(tr("Begin"), begin), (tr("Sample plants (synthetic)"), samples), (tr("Recent files"), recent)]
        columns = [column(label(name, bold=True), *links, STRETCH) for name, links in groups if links]
        hint = label(tr("You can also drop a file on this window."), faint=True)
        middle = column(
            STRETCH,
            row(logo, title, STRETCH, spacing=14),
            row(*columns, spacing=20),
            hint,
            STRETCH,
            STRETCH,
            spacing=22,
        )
        page = QWidget()
        page.setLayout(row(STRETCH, middle, STRETCH, margin=16))
        self.setWidget(page)

    def _link(self, key: str, text: str, note: str, icon: str) -> QCommandLinkButton:
        link = self.buttons[key] = QCommandLinkButton(
            menu_text(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, 190)), note
        )
        link.setIcon(theme.icon(icon))
        link.setFixedWidth(260)
        return link

    def _file(self, path: Path, key: str, text: str, note: str, icon: str) -> QCommandLinkButton:
        link = self._link(key, text, note, icon)
        link.setToolTip("" if note else tip(str(path)))
        link.clicked.connect(partial(self._choose, path))
        return link

    def _choose(self, path: Path, _checked: bool = False) -> None:
        self.file_chosen.emit(path)
