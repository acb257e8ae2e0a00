"""Writes workbooks row by row, so that memory stays small and users' text stays text.

openpyxl writes all but the rows. It takes several times as long over each cell, and would make a formula of "=1+1".
"""

import html
import re
import shutil
import tempfile
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from packplan.io.tables.faults import InputError, place
from packplan.io.write.safe_write import replacing
from packplan.text import tr

DATE_TIME = "yyyy-mm-dd hh:mm"
PAGE_WIDTH_PT, PAGE_HEIGHT_PT = 784, 516
"""A4 landscape, inside the margins."""
_LONGEST_TEXT = 32_767
_MOST_BREAKS = 1_026
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
# Excel counts a character beyond U+FFFF twice against a name's length, so those go too.
_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\\x00-\x1f\ud800-\udfff\ufffe-\U0010ffff]")
_LINE = Side(style="thin", color="B8BEC6")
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
        self._file, self._stamp, self._shorten, self._styles = book.file, book.stamp, book.shorten, book.styles
        self._body = tempfile.SpooledTemporaryFile(1 << 24)  # noqa: SIM115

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

    def break_page(self) -> None:
        """Below the latest row. Excel would not open a sheet with too many breaks; it then makes its own."""
        if len(self.sheet.row_breaks) < _MOST_BREAKS:
            self.sheet.row_breaks.append(Break(id=self.rows))

    def filter_from(self, header_row: int, columns: int) -> None:
        """After the last row."""
        self.sheet.auto_filter.ref = f"A{header_row}:{get_column_letter(columns)}{max(header_row, self.rows)}"

    def add(self, values: Iterable[Any], looks: Sequence[Look] | Look = PLAIN, height: float | None = None) -> None:
        """Text, numbers, dates or None. A Styled value brings its own look."""
        self.rows += 1
        row, parts = self.rows, []
        for column, value in enumerate(values, 1):
            look = looks if isinstance(looks, Look) else looks[column - 1]
            if type(value) is Styled:
                value, look = value
            if isinstance(value, str) and len(value) > _LONGEST_TEXT // 2:
                value = self._within_limit(value, column)
            if value is not None or look is not PLAIN:
                style = self._styles.get(look) or self._register(look)
                parts.append(f'<c r="{get_column_letter(column)}{row}" s="{style}"{_cell_end(value)}')
        sized = "" if height is None else f' ht="{height}" customHeight="1"'
        self._body.write(f'<row r="{row}"{sized}>{"".join(parts)}</row>'.encode())

    def _within_limit(self, text: str, column: int) -> str:
        units = text.encode("utf-16-le", "surrogatepass")  # as Excel counts
        if len(units) <= 2 * _LONGEST_TEXT:
            return text
        if self._shorten:
            return units[: 2 * (_LONGEST_TEXT - 1)].decode("utf-16-le", "ignore") + "…"
        message = tr("{place}: An Excel cell holds {most:,} characters at most. Shorten the text that begins “{text}”.")
        where = place(self._file, self.sheet.title, self.rows - 1, column - 1)
        raise InputError(message.format(place=where, most=_LONGEST_TEXT, text=text[:30]))

    def begin_with_notes(self, headings: Iterable[tuple[str, Look, str]]) -> None:
        """The first row: each cell's text, its look, and a note that shows under the pointer."""
        cells = []
        for text, look, note in headings:
            cells.append(cell := self._blank(look))
            cell.value, cell.data_type = escaped(text), "s"
            cell.comment = Comment(note, "PackPlan", height=90, width=280) if note else None
        self.sheet.append(cells)
        self.rows += 1

    def _blank(self, look: Look) -> Any:
        cell: Any = Cell(self.sheet, 1, 1)
        cell.number_format = look.number_format
        cell.font = Font(name="Calibri", size=look.size, bold=look.bold, italic=look.italic, color=look.colour)
        cell.alignment = Alignment(horizontal=look.align, vertical="center", wrap_text=look.wrap)
        if look.fill:
            cell.fill = PatternFill("solid", fgColor=look.fill)
        if look.boxed:
            cell.border = Border(_LINE, _LINE, _RULE if look.ruled else _LINE, _LINE)
        return cell

    def _register(self, look: Look) -> int:
        return self._styles.setdefault(look, self._blank(look).style_id)

    def finish(self) -> None:
        """Put the rows into the sheet that openpyxl has written around them."""
        self.sheet.close()
        self.sheet.merged_cells.ranges.clear()  # left to the garbage collector, thousands would stall the window
        frame = Path(self.sheet._writer.out)
        head, tail = re.sub(rb"<sheetData ?/>", b"<sheetData></sheetData>", frame.read_bytes()).split(b"</sheetData>")
        with frame.open("wb") as file:
            file.write(head)
            self._body.seek(0)
            shutil.copyfileobj(self._body, file)
            file.write(b"</sheetData>" + tail)
        self._body.close()

    def discard(self) -> None:
        """Its temporary files would otherwise stay until the book is saved."""
        self._body.close()
        if not self.sheet.closed:
            self.sheet.close()
        if Path(self.sheet._writer.out).exists():
            self.sheet._writer.cleanup()


def _cell_end(value: Any) -> str:
    if isinstance(value, str):
        return _text_end(value)
    return "/>" if value is None else f"><v>{to_excel(value) if isinstance(value, datetime) else value:.16g}</v></c>"


@lru_cache(maxsize=1 << 16)
def _text_end(text: str) -> str:
    content = html.escape(escaped(text), quote=False)
    return f' t="inlineStr"><is><t xml:space="preserve">{content}</t></is></c>' if text else "/>"


class BookWriter:
    """A sheet is finished when the next one begins."""

    def __init__(self, file: str, stamp: str, shorten: bool) -> None:
        self.file, self.stamp, self.shorten = file, stamp, shorten
        self.book = Workbook(write_only=True)
        self.sheets: list[SheetWriter] = []
        self.styles: dict[Look, int] = {}

    def sheet(self, name: str) -> SheetWriter:
        """Under the nearest name that Excel allows and no other sheet has."""
        base = _NOT_IN_SHEET_NAMES.sub(" ", name).strip(" '")
        taken = {sheet.title.casefold() for sheet in self.book.worksheets}
        name, number = base[:31].strip(" '") or "_", 1
        while name.casefold() in taken:
            number += 1
            name = f"{base[:25]} ({number})"
        if self.sheets:
            self.sheets[-1].finish()
        self.sheets.append(SheetWriter(self.book.create_sheet(name), self))
        return self.sheets[-1]


@contextmanager
def writing(path: Path, stamp: str = "", shorten: bool = False) -> Iterator[BookWriter]:
    """`stamp` stands at the foot of every page. A text that is too long for a cell is refused, unless `shorten`."""
    with replacing(path) as temporary:
        writer = BookWriter(path.name, stamp, shorten)
        try:
            yield writer
            writer.sheets[-1].finish()
            writer.book.save(temporary)
        finally:
            for sheet in writer.sheets:
                sheet.discard()
