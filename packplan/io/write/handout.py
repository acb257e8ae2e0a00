"""A table that is handed out on paper, cut into pages. The workbook and the PDF show the same one."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

from packplan.io.write.xlsx import PAGE_HEIGHT_PT, PAGE_WIDTH_PT, TITLE, Look, SheetWriter, Styled, text_width

TITLE_PT, NOTE_PT, HEADINGS_PT = 24, 17, 42
HEADING = Look(bold=True, fill="D9D9D9", boxed=True, align="center", wrap=True)
STAMP = Look(bold=True, size=12, align="right")
CODE = Look(size=8, colour="595959", align="right")
NOTE = Look()
_LINE_PT, _PADDING_PT = 12.5, 3
_MOST_LINES = 8
_DIGIT_PT = 5.25
_SAFE_SHARE = 0.97
"""Of a page's height. Programs and printers differ a little, and a page that spills over would cost a sheet."""


class Column(NamedTuple):
    heading: str
    width: float
    """In Excel's unit, the width of a digit."""


class Line(NamedTuple):
    part: str
    """A part, such as a stage, can be torn off."""
    group: Hashable
    """A group, such as a machine, stays on one page where it fits."""
    cells: Sequence[Styled]


class Placed(NamedTuple):
    line: Line
    height_pt: float
    begins_group: bool


@dataclass(frozen=True)
class Handout:
    name: str
    title: str
    stamp: str
    note: str
    code: str
    columns: Sequence[Column]
    lines: Sequence[Line]
    least_lines: int = 1
    """Two leave room to write by hand."""

    @property
    def widths_pt(self) -> list[float]:
        return [column.width * _DIGIT_PT for column in self.columns]

    @property
    def scale(self) -> float:
        """By which it shrinks to the width of a page."""
        return min(1, PAGE_WIDTH_PT / sum(self.widths_pt))

    @cached_property
    def pages(self) -> list[list[Placed]]:
        """A part begins a page, unless it fits whole below other whole parts."""
        room = _SAFE_SHARE * PAGE_HEIGHT_PT / self.scale - TITLE_PT - NOTE_PT - HEADINGS_PT
        pages: list[list[Placed]] = [[]]
        may_share = False
        for _, part in groupby(self.lines, lambda line: line.part):
            groups = [self._placed(group) for _, group in groupby(part, lambda line: line.group)]
            own, *more = _filled(groups, room)
            if not pages[-1] or (may_share and not more and _height(pages[-1] + own) <= room):
                pages[-1] += own
            else:
                pages.append(own)
            pages += more
            may_share = not more
        return pages

    def _placed(self, group: Iterator[Line]) -> list[Placed]:
        return [Placed(line, self._height_of(line), not number) for number, line in enumerate(group)]

    def _height_of(self, line: Line) -> float:
        wrapped = (
            _lines_needed(value, column.width)
            for (value, look), column in zip(line.cells, self.columns, strict=True)
            if look.wrap and value
        )
        return min(_MOST_LINES, max(self.least_lines, max(wrapped, default=1))) * _LINE_PT + _PADDING_PT


def _height(lines: Sequence[Placed]) -> float:
    return sum(line.height_pt for line in lines)


def _filled(groups: Sequence[Sequence[Placed]], room: float) -> list[list[Placed]]:
    pages: list[list[Placed]] = [[]]
    left = room
    for group in groups:
        for piece in [group] if _height(group) <= room else [[line] for line in group]:
            if pages[-1] and _height(piece) > left:
                pages.append([])
                left = room
            pages[-1] += piece
            left -= _height(piece)
    return pages


@lru_cache(maxsize=1 << 14)
def _lines_needed(text: str, width: float) -> int:
    count = 0
    for paragraph in text.split("\n"):
        count, used = count + 1, -1.0
        for size in map(text_width, paragraph.split(" ")):
            if used > 0 and used + 1 + size > width:
                count, used = count + 1, -1.0
            used += 1 + size
            while used > width:
                count, used = count + 1, used - width
    return count


@cache
def _ruled(look: Look) -> Look:
    return replace(look, ruled=True)


def write_handout(sheet: SheetWriter, handout: Handout) -> None:
    """Its three first rows head every page."""
    between = [None] * (len(handout.columns) - 2)
    sheet.lay_out([column.width for column in handout.columns], "A4")
    sheet.for_printing(title_rows=3)
    sheet.add([Styled(handout.title, TITLE), *between, Styled(handout.stamp, STAMP)], height=TITLE_PT)
    sheet.add([Styled(handout.note, NOTE), *between, Styled(handout.code, CODE)], height=NOTE_PT)
    sheet.add([column.heading for column in handout.columns], HEADING, HEADINGS_PT)
    for number, page in enumerate(handout.pages):
        if number:
            sheet.break_page()
        for line, height_pt, begins_group in page:
            cells = [Styled(value, _ruled(look)) for value, look in line.cells] if begins_group else line.cells
            sheet.add(cells, height=height_pt)
    sheet.filter_from(3, len(handout.columns))
