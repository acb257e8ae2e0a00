"""The shift sheets as a PDF, with the pages of the workbook."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from itertools import accumulate
from typing import Any

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPagedPaintDevice, QPainter, QPen

from packplan.gui.gantt.printing import Paper, painting
from packplan.io.write import handout as paper
from packplan.io.write.changes_handout import changes_handout
from packplan.io.write.handout import Handout, Placed
from packplan.io.write.paperwork import Paperwork
from packplan.io.write.shift_handouts import ShiftHandouts
from packplan.io.write.xlsx import PAGE_HEIGHT_PT, PAGE_WIDTH_PT, TITLE, Look, Styled
from packplan.text import listing, tr

_FINE = 10
"""Drawing units in a point. Fonts come in whole units."""
_FOOT_PT = 20
_FOOT_LEFT, _FOOT_RIGHT = Look(size=9), Look(size=9, align="right")
_SIDES = {"center": Qt.AlignmentFlag.AlignHCenter, "right": Qt.AlignmentFlag.AlignRight}
_TIME_PARTS = {"yyyy": "%Y", "mm-dd": "%m-%d", "hh:mm": "%H:%M", '"': ""}


def _shown(value: Any, look: Look) -> str:
    """As Excel shows it."""
    if isinstance(value, datetime):
        return re.sub("|".join(_TIME_PARTS), lambda part: value.strftime(_TIME_PARTS[part[0]]), look.number_format)
    return f"{value:,}" if isinstance(value, int) else value or ""


def _box(left: float, top: float, width: float, height: float) -> QRectF:
    return QRectF(left * _FINE, top * _FINE, width * _FINE, height * _FINE)


class _Pages:
    def __init__(self, painter: QPainter, font: QFont) -> None:
        self._painter = painter

        @cache
        def font_of(look: Look) -> QFont:
            made = QFont(font)
            made.setPixelSize(round(look.size * _FINE * 0.88))  # the widths are for Calibri, which is narrow
            made.setBold(look.bold)
            made.setItalic(look.italic)
            return made

        self._font_of = font_of

    def _text(self, box: QRectF, value: Any, look: Look) -> None:
        if not (text := _shown(value, look)):
            return
        painter, font, inside = self._painter, self._font_of(look), box.adjusted(2 * _FINE, 0, -2 * _FINE, 0)
        side = _SIDES.get(look.align or ("right" if isinstance(value, int) else ""), Qt.AlignmentFlag.AlignLeft)
        flags = side | Qt.AlignmentFlag.AlignVCenter | (Qt.TextFlag.TextWordWrap if look.wrap else 0)
        painter.setFont(font)
        needed = painter.boundingRect(inside, flags, text)
        if (excess := max(needed.width() / inside.width(), needed.height() / inside.height())) > 1:
            smaller = QFont(font)
            smaller.setPixelSize(max(1, int(font.pixelSize() / excess)))
            painter.setFont(smaller)
        painter.setPen(QColor(f"#{look.colour}"))
        painter.drawText(inside, flags, text)

    def _row(self, cells: Sequence[Styled], widths: Sequence[float], top: float, height: float, ruled: bool) -> None:
        painter = self._painter
        for (value, look), left, width in zip(cells, accumulate(widths, initial=0.0), widths, strict=False):
            box = _box(left, top, width, height)
            if look.fill:
                painter.fillRect(box, QColor(f"#{look.fill}"))
            painter.setPen(QPen(QColor("#8A9099"), 0.4 * _FINE))
            painter.drawRect(box)
            self._text(box, value, look)
        if ruled:
            painter.setPen(QPen(QColor("black"), 1.5 * _FINE))
            painter.drawLine(QLineF(0, top * _FINE, sum(widths) * _FINE, top * _FINE))

    def draw(self, handout: Handout, page: Sequence[Placed], number: int) -> None:
        widths, painter = handout.widths_pt, self._painter
        foot = _box(0, PAGE_HEIGHT_PT, PAGE_WIDTH_PT, _FOOT_PT)
        parts = listing(list(dict.fromkeys(placed.line.part for placed in page)))
        self._text(foot, f"{handout.title}    {parts}", _FOOT_LEFT)
        self._text(foot, tr("Page {page} of {pages}").format(page=number, pages=len(handout.pages)), _FOOT_RIGHT)
        painter.save()
        painter.scale(handout.scale, handout.scale)
        title, note = _box(0, 0, sum(widths), paper.TITLE_PT), _box(0, paper.TITLE_PT, sum(widths), paper.NOTE_PT)
        self._text(title, handout.title, TITLE)
        self._text(title, handout.stamp, paper.STAMP)
        self._text(note, handout.note, paper.NOTE)
        self._text(note, handout.code, paper.CODE)
        top: float = paper.TITLE_PT + paper.NOTE_PT
        self._row(
            [Styled(each.heading, paper.HEADING) for each in handout.columns], widths, top, paper.HEADINGS_PT, False
        )
        top += paper.HEADINGS_PT
        for line, height, begins_group in page:
            self._row(line.cells, widths, top, height, begins_group)
            top += height
        painter.restore()


def _handouts(paperwork: Paperwork, progress: Callable[[float], None]) -> Iterator[Handout]:
    """Shifts without work take no paper, unless there is nothing else."""
    changes = changes_handout(paperwork, brief=True)
    if changes is not None and changes.lines:
        yield changes
    shifts, any_work = ShiftHandouts(paperwork), False
    for number, period in enumerate(paperwork.periods, 1):
        progress(number / len(paperwork.periods))
        handout = shifts.of(period)
        any_work |= bool(handout.lines)
        if handout.lines or (not any_work and number == len(paperwork.periods)):
            yield handout


@dataclass
class ShiftPaper(Paper):
    paperwork: Paperwork
    font: QFont
    progress: Callable[[float], None]
    """It may raise, to give up."""

    def print_on(self, device: QPagedPaintDevice) -> None:
        scale = min(device.width() / PAGE_WIDTH_PT, device.height() / (PAGE_HEIGHT_PT + _FOOT_PT)) / _FINE
        with painting(device) as painter:
            painter.scale(scale, scale)
            pages, begun = _Pages(painter, self.font), False
            for handout in _handouts(self.paperwork, self.progress):
                for number, page in enumerate(handout.pages, 1):
                    if begun:
                        device.newPage()
                    pages.draw(handout, page, number)
                    begun = True
