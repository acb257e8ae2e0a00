"""Excel's XML Spreadsheet 2003, which many ERP systems save as .xls."""

import re
from xml.etree.ElementTree import Element

from packplan.io.read.containers import markup
from packplan.io.read.containers.formulas import Formulas
from packplan.io.read.containers.grid import Book, Position, Sheet
from packplan.io.read.containers.number_formats import CellStyle, formatted, formatted_text, iso_date
from packplan.io.tables import cells, dates

_NAMED_FORMATS = {
    "General Date": "yyyy-mm-dd h:mm",
    "Percent": "0%",
    **{f"{length} Date": "yyyy-mm-dd" for length in ("Long", "Medium", "Short")},
    **{f"{length} Time": "h:mm" for length in ("Long", "Medium", "Short")},
    **dict.fromkeys(("General Number", "Fixed", "Standard", "Scientific", "Currency", "Euro Currency"), ""),
    **dict.fromkeys(("Yes/No", "True/False", "On/Off"), ""),
}
_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)")


def read(text: str, book: Book) -> None:
    # Programs that write this format by hand leave ampersands bare, and state any encoding.
    document = _BARE_AMPERSAND.sub("&amp;", re.sub(r"\A\s*<\?xml[^>]*>", "", text))
    looks: dict[str, CellStyle] = {}
    epoch, table = dates.EPOCH_1900, None
    for closed, element in markup.elements(document.encode("utf-8", "replace")):
        if not closed and element.tag == "Worksheet":
            sheet = book.add_sheet(element.get("Name", ""), epoch)
            table = _XmlTable(book, sheet, looks) if book.wanted(sheet.name) else None
        elif closed and element.tag == "Date1904":
            epoch = dates.EPOCH_1904
        elif closed and element.tag == "Style":
            looks[element.get("ID", "")] = _look(element, looks.get(element.get("Parent", ""), CellStyle()))
        elif closed and table is not None:
            table.take(element)
        if closed and element.tag == "Row":
            element.clear()


def _look(style: Element, look: CellStyle) -> CellStyle:
    if (font := style.find("Font")) is not None:
        look = look._replace(struck=markup.is_on(font.get("StrikeThrough")))
    if (number := style.find("NumberFormat")) is not None:
        code = number.get("Format", "")
        look = look._replace(code=_NAMED_FORMATS.get(code, code))
    return look


class _XmlTable:
    def __init__(self, book: Book, sheet: Sheet, looks: dict[str, CellStyle]) -> None:
        self._book, self._sheet, self._looks = book, sheet, looks
        self._row = self._column = -1
        self._column_styles: dict[int, str] = {}
        self._formulas = Formulas()
        self._merges: list[tuple[Position, Position]] = []

    def take(self, element: Element) -> None:
        sheet = self._sheet
        if element.tag == "Row":
            self._take_row(element)
        elif element.tag == "Column":
            first = markup.count(element.get("Index"), self._column + 2) - 1
            self._column = first + markup.count(element.get("Span"))
            self._column_styles |= dict.fromkeys(range(first, min(self._column + 1, 256)), element.get("StyleID", ""))
        elif element.tag == "Visible":
            sheet.hidden = "Hidden" in (element.text or "")
        elif element.tag == "FilterOn":
            sheet.folded = True
        elif element.tag == "Worksheet":
            self._formulas.mark(self._book, sheet, calculated=True)
            self._book.fill_merged(sheet, self._merges)

    def _take_row(self, line: Element) -> None:
        sheet, column = self._sheet, -1
        row = markup.count(line.get("Index"), self._row + 2) - 1
        self._row = row + markup.count(line.get("Span"))
        if markup.is_on(line.get("Hidden")):
            sheet.hidden_rows.add(row)
        for cell in line.findall("Cell"):
            column = markup.count(cell.get("Index"), column + 2) - 1
            style = cell.get("StyleID") or line.get("StyleID") or self._column_styles.get(column)
            look, data = self._looks.get(style or "Default", CellStyle()), cell.find("Data")
            if data is not None and (text := _text(data, look, sheet)):
                self._book.put(sheet, row, column, text)
                if look.struck or any("".join(part.itertext()) == text for part in data.iter("S")):
                    sheet.struck.add((row, column))
            if formula := cell.get("Formula"):
                saved = data is not None and (data.text or data.get("Type") == "String")
                self._formulas.add((row, column), formula, data.text or "" if data is not None and saved else None)
            down, across = markup.count(cell.get("MergeDown")), markup.count(cell.get("MergeAcross"))
            if down or across:
                self._merges.append(((row, column), (row + down, column + across)))
            column += across


def _text(data: Element, look: CellStyle, sheet: Sheet) -> str:
    text, kind = cells.trimmed("".join(data.itertext())), data.get("Type")
    if kind == "Number" and re.fullmatch(r"-?\d+(\.\d*)?([eE][+-]?\d{1,2})?", text, re.ASCII):
        return formatted(float(text), look.code, sheet.epoch)
    if kind == "DateTime":
        return iso_date(text, bool(re.search("[hs]", re.sub(r'"[^"]*"|\[\$[^\]]*\]', "", look.code.lower()))))
    if kind == "Boolean":
        return "TRUE" if markup.is_on(text) else "FALSE"
    return formatted_text(text, look.code)
