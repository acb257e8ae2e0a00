"""Light and dark colours, and the toolbar's icons."""

from dataclasses import dataclass

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from packplan.gui.common.settings import preference


@dataclass(frozen=True)
class Theme:
    window: str
    base: str
    band: str
    """Headers, and the rows that head a stage."""
    line: str
    text: str
    faint: str
    accent: str
    bad: str
    bad_fill: str
    good: str
    notice: str
    setup: str
    closed: str
    frozen: str
    out_of_bounds: str
    """Over the places where a dragged bar may not go."""


# fmt: off
LIGHT = Theme("#f3f4f6", "#ffffff", "#e9edf2", "#d5dae1", "#1b1f24", "#5b6572", "#1f66c1", "#c01c28", "#fde3e3",
              "#1a7f37", "#fff4ce", "#8b939e", "#70c3c8d0", "#281f8fff", "#90a9afb8")
DARK = Theme("#25282d", "#1a1c20", "#30353c", "#3c424b", "#e8eaed", "#a2abb6", "#6cb0ff", "#ff7b7b", "#5a2428",
             "#5fd07a", "#4d4320", "#6a727d", "#6858606b", "#306cb0ff", "#a0000000")
# fmt: on

_ICONS = {
    "open": "M3 19V5h6l2 2h8v3M3 19l3-9h16l-3 9z",
    "save": "M4 4h13l3 3v13H4zM8 4v5h7V4M8 20v-6h8v6",
    "undo": "M9 5 4 10l5 5M4 10h11a5 5 0 0 1 0 10h-3",
    "redo": "m15 5 5 5-5 5M20 10H9a5 5 0 0 0 0 10h3",
    "run": "M7 4v16l13-8z",
    "stop": "M6 6h12v12H6z",
    "export": "M12 15V3M8 7l4-4 4 4M4 13v7h16v-7",
    "import": "M12 3v12M8 11l4 4 4-4M4 13v7h16v-7",
    "day": "M3 19h18M7 19a5 5 0 0 1 10 0M12 6v4M4.5 11.5 7 14M19.5 11.5 17 14",
    "zoom_in": "M12 5v14M5 12h14",
    "zoom_out": "M5 12h14",
}


def current() -> Theme:
    chosen = preference("theme")
    dark = chosen == "dark" if chosen else QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return DARK if dark else LIGHT


def apply_theme() -> None:
    theme, role = current(), QPalette.ColorRole
    palette = QPalette(QColor(theme.band if theme is DARK else theme.window), QColor(theme.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, colour in (
        (texts, theme.text),
        ((role.Base, role.ToolTipBase), theme.base),
        ((role.AlternateBase,), theme.window),
        ((role.PlaceholderText,), theme.faint),
        ((role.Link, role.Accent), theme.accent),
        ((role.Highlight,), "#2f5c94" if theme is DARK else "#c5ddfb"),
        ((role.HighlightedText,), theme.text),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.setup))
    QApplication.setPalette(palette)
    if theme is DARK:  # Fusion's dark outline alone would not show an empty box
        palette.setColor(role.Base, QColor(theme.setup).darker(125))
        for widget in ("QCheckBox", "QRadioButton"):
            QApplication.setPalette(palette, widget)  # type: ignore[arg-type]


def icon(name: str) -> QIcon:
    theme = current()
    result = QIcon()
    usual = {"run": theme.good, "stop": theme.bad}.get(name, theme.text)
    for mode, colour in ((QIcon.Mode.Normal, usual), (QIcon.Mode.Disabled, theme.setup)):
        style = f'fill="{colour if name in ("run", "stop") else "none"}" stroke="{colour}" stroke-width="1.7"'
        svg = f'<svg viewBox="0 0 24 24"><path d="{_ICONS[name]}" {style} stroke-linejoin="round"/></svg>'
        pixmap = QPixmap(64, 64)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            QSvgRenderer(QByteArray(svg.encode())).render(painter)
        result.addPixmap(pixmap, mode)
    return result
