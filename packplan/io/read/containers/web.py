"""Tables in a web page (HTML) or a web archive (MHTML), which many ERP systems save as .xls."""

import email
import html
import posixpath
import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from packplan.io.read.containers import markup
from packplan.io.read.containers.grid import MOST_COLUMNS, Book, Position, Sheet, damaged
from packplan.io.read.containers.number_formats import displayed, formatted
from packplan.io.tables import cells, dates

_STRIKING_TAGS = ("s", "strike", "del")
_ROW_GROUPS = ("thead", "tbody", "tfoot")
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*(hidden|collapse)")
_SHEET_LINK = re.compile(r'<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource\s+HRef=(?:3D)?"([^"]*)"', re.IGNORECASE)
_DEEPEST = 100


def archived_pages(data: bytes) -> tuple[list[tuple[str, bytes, str | None]], str]:
    """An archive's pages, each with its sheet's name and its stated encoding, and their common style sheet."""
    pages, styles = [], ""
    for part in email.message_from_bytes(data.lstrip(b"\xef\xbb\xbf \r\n")).walk():
        content = part.get_payload(decode=True)
        if isinstance(content, bytes) and part.get_content_type() == "text/html":
            pages.append(
                (posixpath.basename(str(part.get("Content-Location", ""))), content, part.get_content_charset())
            )
        elif isinstance(content, bytes) and part.get_content_type() == "text/css":
            styles += content.decode("latin-1")
    return pages, styles


def sheet_names(page: str) -> dict[str, str]:
    """Excel's first page names the sheets, by the file of each."""
    return {posixpath.basename(link): html.unescape(name) for name, link in _SHEET_LINK.findall(page)}


def read(page: str, book: Book, sheet: Sheet, styles: str = "") -> None:
    """All the page's tables, one below the other: a report often has one for each printed page."""
    parser = _Tables(book, sheet)
    parser.note_styles(styles)
    parser.feed(page + "\n<br>")
    if re.search(r"<t[dh]\b", parser.rawdata, re.IGNORECASE):
        raise damaged(book.file)
    if parser.tables and sheet.rows and not re.search(r"</(tr|table|body|html)\s*>\s*\Z", page[-200:], re.IGNORECASE):
        raise damaged(book.file)  # cut short, perhaps in the middle of a number
    while parser.tables:
        parser.handle_endtag("table")
    book.fill_merged(sheet, parser.merges)


@dataclass
class _Cell:
    position: Position
    given: dict[str, str]
    words: list[str] = field(default_factory=list)
    struck: bool = False
    striking: list[str] = field(default_factory=list)
    """The tags that strike through what follows."""
    plain_words: bool = False


@dataclass
class _HtmlTable:
    row: int | None = None
    column: int = 0
    row_struck: bool = False
    group_hidden: bool = False
    cell: _Cell | None = None
    taken: dict[int, int] = field(default_factory=dict)
    """For each column, the last row that a cell above reaches."""


class _Tables(HTMLParser):
    def __init__(self, book: Book, sheet: Sheet) -> None:
        super().__init__()
        self._book, self._sheet, self._rows = book, sheet, 0
        self._classes: dict[str, str] = {}
        self.tables: list[_HtmlTable] = []
        self.merges: list[tuple[Position, Position]] = []

    def note_styles(self, styles: str) -> None:
        for rule in styles.lower().split("}"):
            selectors, _, declarations = rule.rpartition("{")
            for name in re.findall(r"\.([\w-]{1,99})(?:[\s>]{1,9}td)?\s{0,99}(?:,|\Z)", selectors):
                self._classes[name] = f"{declarations[:1000]};{self._classes.get(name, '')[:1000]}"

    def _style(self, given: dict[str, str]) -> str:
        named = (self._classes.get(name, "") for name in given.get("class", "").lower().split()[:20])
        return ";".join([*named, given.get("style", "").lower()])

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        if tag == "table" or (tag == "tr" and not self.tables):
            if len(self.tables) >= _DEEPEST:
                raise damaged(self._book.file)
            self.tables.append(_HtmlTable())
        if not self.tables:
            return
        table, style = self.tables[-1], self._style(given)
        is_hidden = bool(_HIDDEN.search(style)) or "hidden" in given
        if tag in _ROW_GROUPS:
            table.group_hidden = is_hidden
        elif tag == "tr" or (tag in ("td", "th") and table.row is None):
            self._close_cell(table)
            table.row, table.column, self._rows = self._rows, 0, self._rows + 1
            table.row_struck = tag == "tr" and "line-through" in style
            if tag == "tr" and (is_hidden or table.group_hidden or given.get("height") == "0"):
                self._sheet.hidden_rows.add(table.row)
        if tag in ("td", "th"):
            self._open_cell(table, given, "line-through" in style)
        elif table.cell is not None and tag in ("br", "p", "div"):
            table.cell.words.append("\n")
        if table.cell and tag not in ("td", "th") and (tag in _STRIKING_TAGS or "line-through" in style):
            table.cell.striking.append(tag)

    def _open_cell(self, table: _HtmlTable, given: dict[str, str], struck: bool) -> None:
        self._close_cell(table)
        row = table.row or 0
        while table.taken.get(table.column, -1) >= row:
            table.column += 1
        down, across = (max(markup.count(given.get(key), 1), 1) - 1 for key in ("rowspan", "colspan"))
        across = min(across, MOST_COLUMNS)
        table.cell = _Cell((row, table.column), given, struck=struck or table.row_struck)
        if down or across:
            self.merges.append(((row, table.column), (row + down, table.column + across)))
        if down:
            self._book.spend(self._sheet, (across + 1) * min(down, 100))
            table.taken |= dict.fromkeys(range(table.column, table.column + across + 1), row + down)
        table.column += across + 1

    def handle_endtag(self, tag: str) -> None:
        if not self.tables:
            return
        table = self.tables[-1]
        if tag in ("td", "th", "tr", "table"):
            self._close_cell(table)
        elif table.cell and table.cell.striking[-1:] == [tag]:
            table.cell.striking.pop()
        if tag == "tr":
            table.row = None
        elif tag in _ROW_GROUPS:
            table.group_hidden = False
        elif tag == "table":
            self.tables.pop()

    def handle_data(self, data: str) -> None:
        if self.cdata_elem == "style":
            self.note_styles(data)
        elif self.tables and (cell := self.tables[-1].cell) and not self.cdata_elem:
            cell.words.append(re.sub(r"\s+", " ", data))
            cell.plain_words |= bool(data.strip()) and not cell.striking

    def _close_cell(self, table: _HtmlTable) -> None:
        cell, table.cell = table.cell, None
        if cell is not None and (shown := cells.trimmed("".join(cell.words))):
            self._book.put(self._sheet, *cell.position, _text(shown, cell.given))
            if cell.struck or not cell.plain_words:
                self._sheet.struck.add(cell.position)


def _text(shown: str, given: dict[str, str]) -> str:
    """Excel and LibreOffice keep the exact number beside the rounded one that is shown."""
    exact = given.get("x:num") or given.get("sdval", "")
    if not re.fullmatch(r"-?\d{1,20}(\.\d+)?([eE][+-]?\d{1,2})?", exact, re.ASCII):
        return cells.unwrapped(shown)
    has_time = bool(re.search(r"\d[:時时]\d", shown))
    if has_time or (dates.is_serial(exact) and re.search(r"\w[-/年月]\w|\d\.\d+\.\d{4}", shown)):
        elapsed = re.fullmatch(r"\d+(:\d\d)+", shown) and not dates.is_serial(exact)
        return formatted(float(exact), "[h]:mm" if elapsed else "d h:mm" if has_time else "d", dates.EPOCH_1900)
    return displayed(float(exact), shown)
