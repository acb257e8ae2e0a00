"""The shift sheets as a PDF, with the pages of the workbook."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from typing import Any

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPagedPaintDevice, QPainter, QPen

from packplan.gui.gantt.printing import Paper, painting
from packplan.io.write import handout as paper
from packplan.io.write.changes_handout import changes_handout
from packplan.io.write.handout import Block, Handout, shown
from packplan.io.write.paperwork import Paperwork
from packplan.io.write.shift_sheets import floor_handouts
from packplan.io.write.xlsx import PAGE_HEIGHT_PT, PAGE_WIDTH_PT, TITLE, Look, Styled
from packplan.text import listing, tr

_FINE = 10
"""Drawing units in a point. Fonts come in whole units."""
_FOOT_PT = 20
_FOOT_LEFT, _FOOT_RIGHT = Look(), Look(align="right")
_SIDES = {"center": Qt.AlignmentFlag.AlignHCenter, "right": Qt.AlignmentFlag.AlignRight}
_FAMILIES = ("Calibri", "Carlito")
"""The workbook's font, and its twin on Linux."""
_SMALLEST_PT = 9.2
_STRETCHES = (100, 90, 80, 70)


def _box(left: float, top: float, width: float, height: float) -> QRectF:
    return QRectF(left * _FINE, top * _FINE, width * _FINE, height * _FINE)


class _Pages:
    def __init__(self, painter: QPainter, font: QFont) -> None:
        self._painter = painter

        @cache
        def fonts_of(look: Look) -> list[QFont]:
            """Its own, then those to try where a wider font than Calibri stands in. None is too small to read."""
            fonts = []
            for size, stretch in ((look.size, 100), *((_SMALLEST_PT, each) for each in _STRETCHES)):
                fonts.append(made := QFont(font))
                made.setFamilies([*_FAMILIES, *font.families()])
                made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
                made.setPixelSize(round(size * _FINE))
                made.setStretch(stretch)
                made.setBold(look.bold)
                made.setItalic(look.italic)
            return fonts

        self._fonts_of = fonts_of

    def _text(self, box: QRectF, value: Any, look: Look) -> float:
        """Gives the width that it took, in points."""
        if not (text := shown(value, look)):
            return 0
        painter, inside = self._painter, box.adjusted(2 * _FINE, 0, -2 * _FINE, 0)
        side = _SIDES.get(look.align or ("right" if isinstance(value, int) else ""), Qt.AlignmentFlag.AlignLeft)
        flags = side | Qt.AlignmentFlag.AlignVCenter | (Qt.TextFlag.TextWordWrap if look.wrap else 0)
        painter.setFont(self._fonts_of(look)[0])
        if look.wrap and painter.boundingRect(inside, flags, text).width() > inside.width():
            flags |= Qt.TextFlag.TextWrapAnywhere
        for font in self._fonts_of(look):
            painter.setFont(font)
            needed = painter.boundingRect(inside, flags, text)
            if needed.width() <= inside.width() and needed.height() <= inside.height():
                break
        painter.setPen(QColor(f"#{look.colour}"))
        painter.drawText(inside, flags, text)
        return needed.width() / _FINE

    def _ends(self, top: float, width: float, height: float, left: Styled, right: Styled) -> None:
        """A line with a text at either end. The left one gives way."""
        taken = self._text(_box(0, top, width, height), *right)
        self._text(_box(0, top, width - taken - 8, height), *left)

    def _row(self, cells: Sequence[Styled], widths: Sequence[float], top: float, height: float, ruled: bool) -> None:
        painter = self._painter
        for (value, look), left, width in zip(cells, accumulate(widths, initial=0.0), widths, strict=False):
            box = _box(left, top, width, height)
            if look.fill:
                painter.fillRect(box, QColor(f"#{look.fill}"))
            painter.setPen(QPen(QColor("#8A9099"), 0.5 * _FINE))
            painter.drawRect(box)
            self._text(box, value, look)
        if ruled:
            painter.setPen(QPen(QColor("black"), 1.5 * _FINE))
            painter.drawLine(QLineF(0, top * _FINE, sum(widths) * _FINE, top * _FINE))

    def draw(self, handout: Handout, page: Sequence[Block], number: int) -> None:
        widths = list(handout.widths_pt.values())
        columns, width = {place: handout.columns[place] for place in handout.widths_pt}, sum(widths)
        where = f"{handout.title}    {listing([block.part for block in page])}"
        which = tr("Page {page} of {pages}").format(page=number, pages=len(handout.pages))
        self._ends(PAGE_HEIGHT_PT, width, _FOOT_PT, Styled(where, _FOOT_LEFT), Styled(which, _FOOT_RIGHT))
        self._ends(0, width, paper.TITLE_PT, Styled(handout.title, TITLE), Styled(handout.stamp, paper.STAMP))
        note, code = Styled(handout.note, paper.NOTE), Styled(handout.code, paper.CODE)
        self._ends(paper.TITLE_PT, width, paper.NOTE_PT, note, code)
        top: float = paper.TITLE_PT + paper.NOTE_PT
        headings = [Styled(column.heading, paper.HEADING) for column in columns.values()]
        self._row(headings, widths, top, handout.headings_pt, False)
        top += handout.headings_pt
        for block in page:
            self._text(_box(0, top, width, paper.BAND_PT), block.band, paper.BAND)
            top += paper.BAND_PT
            for line, height, begins_group in block.rows:
                cells = ((line.cells[place], column.look) for place, column in columns.items())
                styled = [cell if type(cell) is Styled else Styled(cell, look) for cell, look in cells]
                self._row(styled, widths, top, height, begins_group)
                top += height


def _handouts(paperwork: Paperwork, progress: Callable[[float], None]) -> Iterator[Handout]:
    """Shifts without work take no paper, unless there is nothing else."""
    changes = changes_handout(paperwork, brief=True)
    if changes is not None and changes.lines:
        yield changes
    without_work, any_work = None, False
    for handout in floor_handouts(paperwork, progress):
        if handout.lines:
            yield handout
        without_work, any_work = handout, any_work or bool(handout.lines)
    if without_work is not None and not any_work:
        yield without_work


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
