"""A table that is handed out on paper, cut into pages. The workbook and the PDF show the same one.

It is never shrunk to fit. Empty columns are dropped, and the widest ones wrap until the rest fits the page.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache, cached_property
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from packplan.io.write.print_metrics import DIGIT_PT, least_width_of, lines_of, width_of
from packplan.io.write.xlsx import PAGE_HEIGHT_PT, PAGE_WIDTH_PT, TITLE, Look, SheetWriter, Styled
from packplan.text import tr

TITLE_PT, NOTE_PT, BAND_PT = 21, 15, 21
HEADING = Look(bold=True, boxed=True, align="center", wrap=True)
BAND = Look(bold=True, size=12)
STAMP = Look(bold=True, size=12, align="right")
CODE = Look(colour="595959", align="right")
NOTE = Look()
_LINE_PT, _PADDING_PT = 13.5, 2
_CHINESE_EXTRA_PT = 1
"""For each line. Some Chinese fonts are higher, and a row's padding makes up for that over two lines only."""
_MOST_LINES = 28
"""Excel has no higher row."""
_SAFE_SHARE = 0.98
"""Of a page. Programs and printers differ a little, and a page that spills over would cost a sheet."""
_TIME_PARTS = {"yyyy-mm-dd": "%Y-%m-%d", "mm-dd": "%m-%d", "hh:mm": "%H:%M"}
_PART_WIDTH = 20
_NAME_PT = 66
"""It takes a usual name on one line."""


class HandoutColumn(NamedTuple):
    heading: str
    look: Look
    """Only a look that wraps lets the column be narrower than its text."""
    least_pt: float = 0
    """One that wraps gives way further only to keep names whole."""
    is_kept: bool = False
    """It stays although it is empty, as one to write in must."""
    breaks_at_words: bool = False
    """Its names take two lines before any other column gives way."""


class Line(NamedTuple):
    part: str
    """A part, such as a stage, can be torn off. It is named once on each page, above its lines."""
    group: Hashable
    """A group, such as a machine, stays on one page where it fits."""
    cells: Sequence[Any]
    """One for each column. A Styled one brings its own look, in type no larger than the column's."""


class Placed(NamedTuple):
    line: Line
    height_pt: float
    begins_group: bool


class Block(NamedTuple):
    """What one page has of one part."""

    part: str
    band: str
    rows: list[Placed]


def shown(value: Any, look: Look) -> str:
    """As Excel shows it."""
    if isinstance(value, datetime):
        return " ".join(value.strftime(_TIME_PARTS[part]) for part in look.number_format.split())
    return f"{value:,}" if isinstance(value, int) else value or ""


@dataclass(frozen=True)
class Handout:
    name: str
    title: str
    stamp: str
    note: str
    code: str
    part_heading: str
    columns: Sequence[HandoutColumn]
    lines: Sequence[Line]
    remarks: Mapping[str, str] = field(default_factory=dict)
    """By part: what its lines have in common."""
    least_lines: int = 1
    """Two leave room to write by hand."""

    @cached_property
    def _texts(self) -> list[list[str]]:
        """By column and line."""
        columns = zip(*(line.cells for line in self.lines), strict=True) if self.lines else [()] * len(self.columns)
        return [_texts_of(column.look, cells) for column, cells in zip(self.columns, columns, strict=True)]

    @cached_property
    def widths_pt(self) -> dict[int, float]:
        """By the place of each column that is shown. Together they fill the page."""
        wanted, firm, whole_names, preferred = {}, {}, {}, {}
        for place, (column, texts) in enumerate(zip(self.columns, self._texts, strict=True)):
            measure = least_width_of if column.breaks_at_words else width_of
            widest = max((measure(text, column.look.size) for text in set(texts) if text), default=0)
            if widest or column.is_kept or not self.lines:
                wanted[place] = max(widest, column.least_pt, least_width_of(column.heading, HEADING.size))
                firm[place] = 0 if column.look.wrap else wanted[place]
                whole_names[place] = max(firm[place], min(wanted[place], _NAME_PT))
                preferred[place] = max(whole_names[place], column.least_pt)
        room = _SAFE_SHARE * PAGE_WIDTH_PT
        least = next((each for each in (preferred, whole_names) if sum(each.values()) <= room), firm)
        return _shared_out(wanted, least, room)

    @cached_property
    def headings_pt(self) -> float:
        lines = (lines_of(self.columns[place].heading, HEADING.size, width) for place, width in self.widths_pt.items())
        return max(lines) * _LINE_PT + _PADDING_PT

    @cached_property
    def _heights(self) -> list[float]:
        needed = [self.least_lines] * len(self.lines)
        for place, width in self.widths_pt.items():
            look, texts = self.columns[place].look, self._texts[place]
            if look.wrap:
                counts = {text: lines_of(text, look.size, width) for text in set(texts)}
                if max(counts.values(), default=0) > self.least_lines:
                    needed = list(map(max, needed, map(counts.__getitem__, texts)))
        extra = 0 if self.part_heading.isascii() else _CHINESE_EXTRA_PT
        return [min(_MOST_LINES, count) * (_LINE_PT + extra * (count > 2)) + _PADDING_PT for count in needed]

    @cached_property
    def pages(self) -> list[list[Block]]:
        """A part begins a page, unless it fits whole below other whole parts."""
        room = _SAFE_SHARE * PAGE_HEIGHT_PT - TITLE_PT - NOTE_PT - self.headings_pt
        pages: list[list[Block]] = []
        left = 0.0
        for part, sized in groupby(zip(self.lines, self._heights, strict=True), lambda each: each[0].part):
            groups = [
                [Placed(line, height, not number) for number, (line, height) in enumerate(group)]
                for _, group in groupby(sized, lambda each: each[0].group)
            ]
            pieces = _filled(groups, room - BAND_PT)
            blocks = [Block(part, self._band(part, page, len(pieces)), rows) for page, rows in enumerate(pieces, 1)]
            height = BAND_PT + sum(map(_height, pieces))
            if height <= left:
                pages[-1] += blocks
                left -= height
            else:
                pages += ([block] for block in blocks)
                left = room - height
        return pages or [[]]

    def _band(self, part: str, page: int, pages: int) -> str:
        name = tr("{part} ({page} of {pages})").format(part=part, page=page, pages=pages) if pages > 1 else part
        return f"{name}      {self.remarks.get(part, '')}".rstrip()


def _texts_of(look: Look, cells: Sequence[Any]) -> list[str]:
    """Each number or time counts as the largest in its column, which spares formatting them all."""
    values = [cell.value if type(cell) is Styled else cell for cell in cells]
    widest = shown(max((value for value in values if value is not None and type(value) is not str), default=None), look)
    return [value if type(value) is str else "" if value is None else widest for value in values]


def _shared_out(wanted: Mapping[int, float], least: Mapping[int, float], room: float) -> dict[int, float]:
    """The widest columns give way first, and any room that is left goes to all alike."""
    low, high = 0.0, room
    while high - low > 0.01:
        cap = (low + high) / 2
        fits = sum(max(least[place], min(cap, width)) for place, width in wanted.items()) <= room
        low, high = (cap, high) if fits else (low, cap)
    widths = {place: max(least[place], min(low, width)) for place, width in wanted.items()}
    spare = (room - sum(widths.values())) / len(widths)
    return {place: width + spare for place, width in widths.items()}


def _height(rows: Sequence[Placed]) -> float:
    return sum(row.height_pt for row in rows)


def _filled(groups: Sequence[Sequence[Placed]], room: float) -> list[list[Placed]]:
    pages: list[list[Placed]] = [[]]
    left = room
    for group in groups:
        for piece in [group] if _height(group) <= room else [[row] for row in group]:
            height = _height(piece)
            if pages[-1] and height > left:
                pages.append([])
                left = room
            pages[-1] += piece
            left -= height
    return pages


@cache
def _ruled(look: Look) -> Look:
    return replace(look, ruled=True)


def write_handout(sheet: SheetWriter, handout: Handout) -> None:
    """Its three first rows head every page.

    Beside the printed columns each row names its part, so that it keeps its meaning when it is sorted or filtered.
    """
    places = list(handout.widths_pt)
    printed = itemgetter(*places)
    looks = [*(handout.columns[place].look for place in places), CODE]
    ruled, between = [*map(_ruled, looks[:-1]), CODE], [None] * (len(places) - 2)
    sheet.lay_out([*(round(width / DIGIT_PT, 2) for width in handout.widths_pt.values()), _PART_WIDTH], "A4")
    sheet.for_printing(title_rows=3)
    sheet.add([Styled(handout.title, TITLE), *between, Styled(handout.stamp, STAMP)], height=TITLE_PT)
    sheet.add([Styled(handout.note, NOTE), *between, Styled(handout.code, CODE)], height=NOTE_PT)
    headings = [handout.columns[place].heading for place in places]
    sheet.add([*headings, handout.part_heading], HEADING, handout.headings_pt)
    for number, page in enumerate(handout.pages):
        if number:
            sheet.break_page()
        for part, band, rows in page:
            sheet.add([Styled(band, BAND), *between, None, Styled(part, CODE)], height=BAND_PT)
            for line, height_pt, begins_group in rows:
                cells: Sequence[Any] = (*printed(line.cells), part)
                if begins_group:
                    cells = [Styled(cell.value, _ruled(cell.look)) if type(cell) is Styled else cell for cell in cells]
                sheet.add(cells, ruled if begins_group else looks, height_pt)
    sheet.filter_from(3, len(looks))
    sheet.print_only(len(places))
