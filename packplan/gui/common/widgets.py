"""Small pieces that the whole window uses. They all show users' text as text, never as markup."""

import html
import re
import textwrap
import unicodedata
from collections.abc import Callable, Iterable
from datetime import datetime

from PySide6.QtCore import QDate, QDateTime, Qt, QTime, QTimeZone
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QDateTimeEdit,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from packplan.gui.common import theme
from packplan.gui.common.language import display_locale
from packplan.text import tr, visible

STRETCH = None
_TIP_LETTERS = 80
_LONG_WORD = re.compile(r"[!-\u2e7f]{40}(?=\S)")
"""Chinese breaks anywhere by itself."""


def tip(*lines: str) -> str:
    """Only a line that is too long for a tip is wrapped."""
    parts = (part for line in lines for part in textwrap.wrap(visible(line), _tip_length(line), break_on_hyphens=False))
    return "<p style='white-space:pre'>" + "<br>".join(map(html.escape, parts)) + "</p>"


def _tip_length(line: str) -> int:
    """A Chinese character is as wide as two letters."""
    wide = sum(unicodedata.east_asian_width(sign) in "WF" for sign in line)
    return _TIP_LETTERS * (len(line) + 1) // (len(line) + 1 + wide)


def wrapped_tip(text: str) -> str:
    """Qt wraps only between words, so a very long one gets invisible places to break."""
    breakable = _LONG_WORD.sub("\\g<0>\u200b", visible(text))
    return f"<p>{html.escape(breakable)}</p>" if text else ""


def menu_text(text: str) -> str:
    return visible(text).replace("&", "&&")


def label(text: str = "", wrap: bool = False, faint: bool = False, bold: bool = False, scale: float = 1.0) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    if faint:
        widget.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    font = widget.font()
    font.setBold(bold)
    font.setPointSizeF(font.pointSizeF() * scale)
    widget.setFont(font)
    return widget


def set_colour(widget: QWidget, colour: str) -> None:
    palette = widget.palette()
    palette.setColor(QPalette.ColorRole.WindowText, QColor(colour))
    widget.setPalette(palette)


def button(text: str, handler: Callable[[], object]) -> QPushButton:
    widget = QPushButton(text)
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: handler())
    return widget


def flat_button(text: str, handler: Callable[[], object], icon: str = "") -> QToolButton:
    widget = QToolButton()
    widget.setText(text)
    widget.setAccessibleName(text)
    widget.setAutoRaise(True)
    if icon:
        widget.setIcon(theme.icon(icon))
        widget.setToolTip(text)
    widget.clicked.connect(lambda: handler())
    return widget


def _filled(layout: QBoxLayout, items: Iterable[QWidget | QLayout | None], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is STRETCH:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def row(*items: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin, spacing)


def column(*items: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing)


class TimeEdit(QDateTimeEdit):
    """On the plant's wall clock: UTC keeps the computer's daylight saving out of it."""

    def __init__(self, when: datetime, with_time: bool = True) -> None:
        super().__init__()
        self.setTimeZone(QTimeZone.utc())
        self.setLocale(display_locale())
        self.setDisplayFormat("yyyy-MM-dd HH:mm" if with_time else "yyyy-MM-dd")
        self.setDateRange(QDate(1980, 1, 1), QDate(2200, 12, 31))
        self.setCalendarPopup(True)
        self.when = when

    @property
    def when(self) -> datetime:
        day, time = self.date(), self.time()
        return datetime(day.year(), day.month(), day.day(), time.hour(), time.minute())

    @when.setter
    def when(self, when: datetime) -> None:
        day, time = QDate(when.year, when.month, when.day), QTime(when.hour, when.minute)
        self.setDateTime(QDateTime(day, time, QTimeZone.utc()))


class Banner(QFrame):
    """A message that does not interrupt, with at most one thing to do about it."""

    def __init__(self, closable: bool = True) -> None:
        super().__init__()
        self.message = label(wrap=True)
        self._handler: Callable[[], object] = self.hide
        self.action = button("", self._act)
        close = flat_button("×", self.hide)
        close.setAccessibleName(tr("Close"))
        layout = row(self.message, self.action, close, margin=4)
        layout.setStretch(0, 1)
        layout.setContentsMargins(10, 3, 4, 3)
        self.setLayout(layout)
        close.setVisible(closable)
        self._closable = closable
        self.setAutoFillBackground(True)
        palette = self.palette()
        palette.setColor(QPalette.ColorRole.Window, QColor(theme.current().notice))
        self.setPalette(palette)
        self.hide()

    def say(self, text: str, action: str = "", handler: Callable[[], object] | None = None) -> None:
        self.message.setText(text)
        self.action.setText(action)
        self.action.setVisible(bool(action))
        self._handler = handler or self.hide
        self.setVisible(bool(text))

    def _act(self) -> None:
        self.setVisible(not self._closable)
        self._handler()
