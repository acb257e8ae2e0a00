"""Writes workbooks row by row, so that memory stays small and users' text stays text.

openpyxl saves the workbook without its rows, which are then added to that package. Cell by cell, openpyxl and
XlsxWriter both take too long over the two million cells of a large plant's export.
"""

import html
import io
import re
import tempfile
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache, lru_cache
from itertools import repeat
from operator import getitem
from pathlib import Path
from typing import IO, Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break, RowBreak
from openpyxl.worksheet.properties import PageSetupProperties

from packplan.io.tables.faults import InputError, place
from packplan.io.write.safe_write import replacing
from packplan.text import tr

DATE_TIME = "yyyy-mm-dd hh:mm"
PAGE_WIDTH_PT, PAGE_HEIGHT_PT = 784, 516
"""A4 landscape, inside the margins."""
_LONGEST_TEXT = 32_767
_MOST_BREAKS = 1_023
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
# Excel refuses the full-width forms too. It counts a character beyond U+FFFF twice against a name's length.
_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\［］：＊？／＼\x00-\x1f\ud800-\udfff\ufffe-\U0010ffff]")
_RESERVED_SHEET_NAME = "history"
_EPOCH, _DAY = datetime(1899, 12, 30), timedelta(days=1)
_CELL_STARTS = [f'<c r="{get_column_letter(column)}' for column in range(1, 16_385)]
_NO_ROWS = re.compile(rb"<sheetData ?/>")
_CHUNK = 1 << 20
_MOST_REMEMBERED = 1 << 15
_LINE = Side(style="thin", color="8A9099")
_RULE = Side(style="medium", color="000000")
_WIDEST = 48


@dataclass(frozen=True, eq=False)
class Look:
    """Looks are told apart by identity, so make each one once."""

    number_format: str = "General"
    bold: bool = False
    colour: str = "000000"
    fill: str | None = None
    size: int = 10
    boxed: bool = False
    align: str | None = None
    wrap: bool = False
    italic: bool = False
    ruled: bool = False
    """With a heavy line above."""


class Styled(NamedTuple):
    value: Any
    look: Look


PLAIN = Look()
BOX = Look(boxed=True)
COUNT = Look("#,##0", boxed=True)
TITLE = Look(bold=True, size=14)
HEADER = Look(bold=True, colour="FFFFFF", fill="2F4A68", boxed=True, align="center", wrap=True)


def escaped(text: str) -> str:
    """In Excel's own escape for characters that XML cannot hold."""
    return _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


@lru_cache(maxsize=1 << 16)
def text_width(text: str) -> float:
    """In Excel's unit, the width of a digit."""
    return sum(2.1 if unicodedata.east_asian_width(sign) in "WF" else 1.25 if sign.isupper() else 1.0 for sign in text)


def fitted(texts: Iterable[str], least: float = 6) -> float:
    return min(_WIDEST, max(least, max(map(text_width, texts), default=0) + 2))


class SheetWriter:
    """Widths, panes and page set-up must be given before the first row."""

    def __init__(self, sheet: Any, book: "BookWriter") -> None:
        self.sheet = sheet
        self.rows = 0
        self._file, self._stamp, self._cell_ends = book.file, book.stamp, book.cell_ends
        self._spool, self._size = book.spool, 0
        self._noted_headings: list[Cell] = []
        self._breaks: list[int] = []

    def lay_out(self, widths: Sequence[float], frozen: str | None = None) -> None:
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        self.sheet.freeze_panes = frozen

    def for_printing(self, title_rows: int = 0, landscape: bool = True, pages_wide: int = 1) -> None:
        sheet = self.sheet
        sheet.page_setup.paperSize = 9  # A4
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = pages_wide, 0
        margins = sheet.page_margins
        margins.left, margins.right, margins.top, margins.bottom, margins.footer = 0.4, 0.4, 0.5, 0.6, 0.3
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "&P / &N"
        sheet.oddFooter.center.text = self._stamp or None
        if title_rows:
            sheet.print_title_rows = f"1:{title_rows}"

    def print_only(self, columns: int) -> None:
        """After the last row."""
        self.sheet.print_area = f"A1:{get_column_letter(columns)}{self.rows}"

    def break_page(self) -> None:
        """Below the latest row."""
        self._breaks.append(self.rows)

    def filter_from(self, header_row: int, columns: int) -> None:
        """After the last row."""
        self.sheet.auto_filter.ref = f"A{header_row}:{get_column_letter(columns)}{max(header_row, self.rows)}"

    def add(self, values: Iterable[Any], looks: Sequence[Look] | Look = PLAIN, height: float | None = None) -> None:
        """Text, numbers, dates or None. A Styled value brings its own look."""
        self.rows += 1
        values, by_look = list(values), self._cell_ends
        by_value = repeat(by_look[looks]) if isinstance(looks, Look) else map(by_look.__getitem__, looks)
        try:
            ends = tuple(map(getitem, by_value, values))
        except _TooLong as error:
            raise self._too_long(error.args[0], values) from None
        row = str(self.rows)
        if all(ends):
            cells = _full_row(len(ends)).replace("#", row) % ends
        else:
            cells = "".join(f"{start}{row}{end}" for start, end in zip(_CELL_STARTS, ends, strict=False) if end)
        sized = "" if height is None else f' ht="{height}" customHeight="1"'
        self._size += self._spool.write(f'<row r="{row}"{sized}>{cells}</row>'.encode())

    def _too_long(self, text: str, values: Sequence[Any]) -> InputError:
        column = [each.value if type(each) is Styled else each for each in values].index(text)
        message = tr("{place}: An Excel cell holds {most:,} characters at most. Shorten the text that begins “{text}”.")
        where = place(self._file, self.sheet.title, self.rows - 1, column)
        return InputError(message.format(place=where, most=_LONGEST_TEXT, text=text[:30]))

    def begin_with_notes(self, headings: Iterable[tuple[str, Look, str]]) -> None:
        """The first row: each cell's text, its look, and a note that shows under the pointer."""
        for text, look, note in headings:
            self._noted_headings.append(cell := _blank(self.sheet, look))
            cell.value, cell.data_type = escaped(text), "s"
            cell.comment = Comment(note, "PackPlan", height=90, width=280) if note else None
        self.rows += 1

    def close_frame(self) -> None:
        """Has openpyxl write all that stands around the rows."""
        if self._noted_headings:
            self.sheet.append(self._noted_headings)
        # Excel would not open a sheet with more breaks. It makes its own below the last.
        self.sheet.row_breaks = RowBreak(brk=[Break(id=row) for row in self._breaks[:_MOST_BREAKS]])
        self.sheet.close()
        self.sheet.merged_cells.ranges.clear()  # left to the garbage collector, thousands would stall the window

    def fill_frame(self, frame: bytes, file: IO[bytes]) -> None:
        """The spool must stand at this sheet's first row."""
        head, tail = _NO_ROWS.sub(b"<sheetData></sheetData>", frame).split(b"</sheetData>")
        file.write(head)
        for done in range(0, self._size, _CHUNK):
            file.write(self._spool.read(min(_CHUNK, self._size - done)))
        file.write(b"</sheetData>" + tail)


@cache
def _full_row(columns: int) -> str:
    """With # for the row's number. Filling it in takes half as long as joining the cells."""
    return "".join(f"{start}#%s" for start in _CELL_STARTS[:columns])


def _blank(sheet: Any, look: Look) -> Any:
    cell: Any = Cell(sheet, 1, 1)
    cell.number_format = look.number_format
    cell.font = Font(name="Calibri", size=look.size, bold=look.bold, italic=look.italic, color=look.colour)
    cell.alignment = Alignment(horizontal=look.align, vertical="center", wrap_text=look.wrap)
    if look.fill:
        cell.fill = PatternFill("solid", fgColor=look.fill)
    if look.boxed:
        cell.border = Border(_LINE, _LINE, _RULE if look.ruled else _LINE, _LINE)
    return cell


class _TooLong(Exception):
    """Of the text that is its argument."""


class _Memo(dict[Any, Any]):
    """Works out a key's value when it is first asked for. A hit costs no call, as that of `lru_cache` would."""

    def __init__(self, work_out: Callable[[Any], Any]) -> None:
        self._work_out = work_out

    def __missing__(self, key: Any) -> Any:
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        value = self[key] = self._work_out(key)
        return value


def _content(value: Any, shorten: bool) -> str:
    """A cell's XML after its style."""
    if value is None or value == "":
        return "/>"
    if not isinstance(value, str):
        return f"><v>{(value - _EPOCH) / _DAY if isinstance(value, datetime) else value:.16g}</v></c>"
    units = value.encode("utf-16-le", "surrogatepass")  # as Excel counts
    if len(units) > 2 * _LONGEST_TEXT:
        if not shorten:
            raise _TooLong(value)
        value = units[: 2 * (_LONGEST_TEXT - 1)].decode("utf-16-le", "ignore") + "…"
    return f' t="inlineStr"><is><t xml:space="preserve">{html.escape(escaped(value), quote=False)}</t></is></c>'


class BookWriter:
    """A sheet takes rows until the next one begins."""

    def __init__(self, file: str, stamp: str, shorten: bool, spool: IO[bytes]) -> None:
        self.file, self.stamp, self._shorten = file, stamp, shorten
        self.spool = spool
        """The rows of all sheets, in order."""
        self.cell_ends = _Memo(self._cell_ends_in)
        """By look and then by value: a cell's XML after its address. Empty where no cell is needed."""
        self._book = Workbook(write_only=True)
        self._sheets: list[SheetWriter] = []

    def sheet(self, name: str) -> SheetWriter:
        """Under the nearest name that Excel allows and no other sheet has."""
        base = _NOT_IN_SHEET_NAMES.sub(" ", name).strip(" '")
        taken = {_RESERVED_SHEET_NAME, *(name.casefold() for name in self._book.sheetnames)}
        name, number = base[:31].strip(" '") or "_", 1
        while name.casefold() in taken:
            number += 1
            name = f"{base[:24]} ({number})"
        self._sheets.append(SheetWriter(self._book.create_sheet(name), self))
        return self._sheets[-1]

    def _cell_ends_in(self, look: Look) -> _Memo:
        style = f'" s="{_blank(self._sheets[-1].sheet, look).style_id}"'

        def cell_end(value: Any) -> str:
            if type(value) is Styled:
                return self.cell_ends[value.look][value.value]
            return "" if value is None and look is PLAIN else style + _content(value, self._shorten)

        return _Memo(cell_end)

    def save(self, path: Path) -> None:
        for sheet in self._sheets:
            sheet.close_frame()
        self._book.save(without_rows := io.BytesIO())
        sheets = {sheet.sheet.path.lstrip("/"): sheet for sheet in self._sheets}
        self.spool.seek(0)
        with ZipFile(without_rows) as frames, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as package:
            for part in frames.namelist():
                if part not in sheets:
                    package.writestr(part, frames.read(part))
            for part, sheet in sheets.items():
                with package.open(part, "w") as file:
                    sheet.fill_frame(frames.read(part), file)


@contextmanager
def writing(path: Path, stamp: str = "", shorten: bool = False) -> Iterator[BookWriter]:
    """`stamp` stands at the foot of every page. A text that is too long for a cell is refused, unless `shorten`."""
    with replacing(path) as temporary, tempfile.SpooledTemporaryFile(1 << 24) as spool:
        writer = BookWriter(path.name, stamp, shorten, spool)
        yield writer
        writer.save(temporary)
