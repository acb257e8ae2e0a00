"""OpenDocument spreadsheets, zipped (.ods) or flat (.fods)."""

import re
from xml.etree.ElementTree import Element

from packplan.io.read.containers import markup
from packplan.io.read.containers.formulas import Formulas
from packplan.io.read.containers.grid import MOST_COLUMNS, Book, Clock, Position, Sheet
from packplan.io.read.containers.number_formats import displayed, iso_date
from packplan.io.tables import cells

_DURATION = re.compile(r"P(?:(\d{1,6})D)?T(?:(\d{1,9})H)?(?:(\d{1,9})M)?(?:(\d{1,9}(?:\.\d+)?)S)?")
_LONGEST_GAP = 100


def read(book: Book, content: bytes, shared_styles: bytes = b"") -> None:
    styles = _OdsStyles()
    for _, given in markup.tags(shared_styles, "style|text-properties"):
        styles.note(given)
    table: _OdsTable | None = None
    for closed, element in markup.elements(content):
        if not closed and element.tag in ("style", "text-properties", "table-properties"):
            styles.note(element.attrib)
        elif not closed and element.tag == "table":
            sheet = book.add_sheet(element.get("name", ""), hidden=element.get("style-name") in styles.hidden)
            table = _OdsTable(book, sheet, styles) if book.wanted(sheet.name) else None
        elif table is not None:
            table.take(closed, element)
        if closed and element.tag in ("table-row", "table"):
            element.clear()


class _OdsStyles:
    def __init__(self) -> None:
        self.struck: set[str] = set()
        self.hidden: set[str] = set()
        self._name = ""

    def note(self, given: dict[str, str]) -> None:
        """Take the attributes of a style, or of the properties inside it."""
        self._name = given.get("name", self._name)
        if given.get("parent-style-name") in self.struck or given.get("text-line-through-style", "none") != "none":
            self.struck.add(self._name)
        elif "text-line-through-style" in given:
            self.struck.discard(self._name)
        if given.get("display") == "false":
            self.hidden.add(self._name)


class _OdsTable:
    def __init__(self, book: Book, sheet: Sheet, styles: _OdsStyles) -> None:
        self._book, self._sheet, self._styles = book, sheet, styles
        self._row = self._groups = 0
        self._column_styles: list[str] = []
        self._formulas = Formulas()
        self._merges: list[tuple[Position, Position]] = []

    def take(self, closed: bool, element: Element) -> None:
        if element.tag == "table-row-group":
            self._groups += -1 if closed else 1
        elif closed and element.tag == "table-column":
            times = min(
                markup.count(element.get("number-columns-repeated"), 1), MOST_COLUMNS - len(self._column_styles)
            )
            self._column_styles += [element.get("default-cell-style-name", "")] * times
        elif closed and element.tag == "table-row":
            self._take_row(element)
        elif closed and element.tag == "table":
            self._formulas.mark(self._book, self._sheet, calculated=True)
            self._book.fill_merged(self._sheet, self._merges)

    def _take_row(self, element: Element) -> None:
        rows = range(self._row, self._row + markup.count(element.get("number-rows-repeated"), 1))
        self._row, left = rows.stop, 0
        for cell in element:
            columns = range(left, left + markup.count(cell.get("number-columns-repeated"), 1))
            left = columns.stop
            if text := _text(cell):
                self._take_cell(cell, text, rows, columns, element)
            if (formula := cell.get("formula")) and rows:
                result = cell.get("value", text) if text or len(cell) or "value-type" in cell.attrib else None
                self._formulas.add((rows[0], columns.start), formula.partition("=")[2], result)

    def _take_cell(self, cell: Element, text: str, rows: range, columns: range, line: Element) -> None:
        sheet = self._sheet
        spans = [span.get("style-name", "") for span in cell.iter("span") if cells.trimmed(_words(span)) == text]
        for row in rows if columns else ():
            for column in columns:
                self._book.put(sheet, row, column, text)
                usual = line.get("default-cell-style-name") or "".join(self._column_styles[column : column + 1])
                if self._styles.struck.intersection([cell.get("style-name", usual), *spans]):
                    sheet.struck.add((row, column))
            if (visibility := line.get("visibility", "visible")) != "visible":
                sheet.hidden_rows.add(row)
                sheet.folded |= visibility == "filter" or self._groups > 0
        down, across = (markup.count(cell.get(f"number-{way}-spanned"), 1) - 1 for way in ("rows", "columns"))
        if down or across:
            self._merges.append(((rows.start, columns.start), (rows.start + down, columns.start + across)))


def _words(element: Element) -> str:
    signs = {"s": " " * min(markup.count(element.get("c"), 1), _LONGEST_GAP), "tab": "\t", "line-break": "\n"}
    inner = "".join(_words(child) + (child.tail or "") for child in element)
    return signs.get(element.tag, "") + (element.text or "") + inner


def _text(cell: Element) -> str:
    shown = cells.trimmed("\n".join(_words(child) for child in cell if child.tag == "p"))
    kind = cell.get("value-type")
    if kind in ("float", "percentage", "currency"):
        return displayed(float(cell.attrib["value"]), shown or "%" * (kind == "percentage"))
    if kind == "date":
        value = cell.get("date-value", "")
        return iso_date(value, bool(re.search("[:時时]", shown)) if shown else "T" in value)
    if kind == "time" and (match := _DURATION.fullmatch(cell.get("time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
        total = round(((days * 24 + hours) * 60 + minutes) * 60 + seconds)
        return Clock.of(total, not shown or shown.startswith(str(total // 3600)))
    if kind == "boolean":
        return cell.get("boolean-value", "").upper()
    return shown or cell.get("string-value", "")
