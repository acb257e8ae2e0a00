"""Excel's .xlsx and .xlsm, also as Strict Open XML."""

import re
from collections.abc import Iterable
from functools import lru_cache

from openpyxl.utils import column_index_from_string

from packplan.io.read.containers import markup
from packplan.io.read.containers.grid import Book, Position, Sheet
from packplan.io.read.containers.number_formats import BUILT_IN, CellStyle
from packplan.io.read.containers.package import Package, SheetMarks, fill, values_of
from packplan.io.tables import dates
from packplan.text import tr

_REFERENCE = re.compile(rb"""\sr=["']([A-Z]{1,3})\d""")
_FAR_REFERENCE = re.compile(rb"""r=["']([A-Z]{3}\d+|[A-Z]{1,2}\d{6,})""")
_STYLE = re.compile(rb"""\ss=["'](\d{1,9})""")
_TYPE = re.compile(rb"""\st=["'](\w+)""")
_FLAT = re.compile(r"[01](\.\d*)?")
"""A row's height in points at which nobody sees it."""
_USED_COLUMNS = 2_000
"""No table is wider. A stray value further right would make calamine fill all the cells up to it."""


def read(package: Package, main: str, book: Book) -> None:
    listed = list(markup.tags(package.read(main), "workbookPr|sheet|calcPr"))
    settings = {key: value for tag, given in listed if tag != "sheet" for key, value in given.items()}
    epoch = dates.EPOCH_1904 if markup.is_on(settings.get("date1904")) else dates.EPOCH_1900
    calculated = any(tag == "calcPr" for tag, _ in listed) and not markup.is_on(settings.get("fullCalcOnLoad"))
    strings = markup.in_utf8(package.read(package.related(main, "sharedStrings", "xl/sharedStrings.xml")))
    styles = _XlsxStyles(markup.in_utf8(package.read(package.related(main, "styles", "xl/styles.xml"))), strings)
    relations, parts = package.relations(main), {"sharedStrings.xml": strings}
    scanned: dict[str, _Scan] = {}
    for given in (given for tag, given in listed if tag == "sheet"):
        kind, part = relations[given["id"]]
        if kind != "worksheet":
            continue
        sheet = book.add_sheet(given["name"], epoch, given.get("state", "visible") != "visible")
        if book.wanted(sheet.name):
            key, scan = f"s{len(scanned)}", _Scan(sheet, styles)
            parts[f"worksheets/{key}.xml"] = scan.values_only(markup.in_utf8(package.read(part)))
            scanned[key] = scan
    names = "".join(f'<sheet name="{key}" r:id="{key}"/>' for key in scanned)
    parts["workbook.xml"] = f'<workbook xmlns:r="r"><sheets>{names}</sheets></workbook>'.encode()
    values = values_of(parts, "xml", {key: f"worksheets/{key}.xml" for key in scanned})
    for key, scan in scanned.items():
        fill(book, scan.sheet, values.get_sheet_by_name(key), scan.marks, calculated)


def _struck(tags: Iterable[tuple[str, dict[str, str]]]) -> list[bool]:
    """For each tag but <strike>, whether a <strike> follows it."""
    found: list[bool] = []
    for tag, given in tags:
        if tag != "strike":
            found.append(False)
        elif found:
            found[-1] = markup.is_on(given.get("val", "1"))
    return found


def _all_struck(rich_text: bytes) -> bool:
    runs = _struck(markup.tags(rich_text, "r|strike")) if b"strike" in rich_text else []
    return bool(runs) and all(runs)


class _XlsxStyles:
    def __init__(self, styles: bytes, strings: bytes) -> None:
        own = markup.tags(markup.section(styles, "numFmts"), "numFmt")
        codes = BUILT_IN | {markup.count(given.get("numFmtId"), -1): given.get("formatCode", "") for _, given in own}
        fonts = dict(enumerate(_struck(markup.tags(markup.section(styles, "fonts"), "font|strike"))))
        looks = (
            CellStyle(codes.get(markup.count(xf.get("numFmtId")), ""), fonts.get(markup.count(xf.get("fontId")), False))
            for _, xf in markup.tags(markup.section(styles, "cellXfs"), "xf")
        )
        self.looks = {number: look for number, look in enumerate(looks) if not look.is_plain}
        self.striking_rules = _struck(markup.tags(markup.section(styles, "dxfs"), "dxf|strike"))
        items = re.split(rb"<(?:\w{1,40}:)?si[\s/>]", strings)[1:] if b"strike" in strings else []
        self.struck_strings = {b"%d" % number for number, item in enumerate(items) if _all_struck(item)}
        self._used = re.compile(rb"""s=["'](?:%b)["']""" % b"|".join(b"%d" % number for number in self.looks))

    def matter_in(self, row: bytes) -> bool:
        return bool(0 in self.looks or self.struck_strings or (self.looks and self._used.search(row)))


@lru_cache(maxsize=64)
def _opening(prefix: bytes, name: bytes) -> re.Pattern[bytes]:
    """A tag by its whole name: <c> is not <color>, nor <f> <family>, nor <v> <vertAlign>."""
    return re.compile(rb"<%b%b(?=[\s/>])" % (prefix, name))


def _last_opening(content: bytes, tag: bytes, start: int, end: int) -> int:
    """The same, searching backwards."""
    while (end := content.rfind(tag, start, end)) >= 0:
        if content[end + len(tag) : end + len(tag) + 1] in b" \t\r\n/>":
            break
    return end


@lru_cache(maxsize=1 << 15)
def _column(letters: bytes) -> int:
    return column_index_from_string(letters.decode()) - 1


def _position(reference: str) -> Position:
    match = re.fullmatch(r"\$?([A-Z]{1,3})\$?(\d{1,9})", reference, re.ASCII)
    return (int(match[2]) - 1, _column(match[1].encode())) if match else (-1, -1)


class _Scan:
    """Looks into a sheet's rows, and into the cells of only those rows that have something beside their values."""

    def __init__(self, sheet: Sheet, styles: _XlsxStyles) -> None:
        self.sheet, self.marks, self._styles = sheet, SheetMarks(), styles
        self._prefix = b""
        self._cut_short = False

    def values_only(self, part: bytes) -> bytes:
        """The sheet without what surrounds its cells, and without the empty cells that end each row."""
        opening = re.search(rb"<((?:\w{1,40}:)?)sheetData\s*(/?)>", part)
        if opening is None:
            raise ValueError("no cells")
        prefix = self._prefix = opening[1]
        end = opening.end() if opening[2] else part.rindex(b"</%bsheetData" % prefix)
        kept, number = [b"<worksheet><sheetData>"], -1
        # A sheet may be formatted down to its millionth row.
        used = part.find(b"<%brow" % prefix, max(self._last_value(part, end), opening.end()), end)
        for row in part[opening.end() : end if used < 0 else used].split(b"<%brow" % prefix)[1:]:
            tag, _, content = row.partition(b">")
            given = markup.attributes(tag)
            number = markup.count(given.get("r"), number + 2) - 1
            if not (content := self._filled(content, number)):
                continue
            kept += [b'<row r="%d">' % (number + 1), content, b"</row>"]
            if markup.is_on(given.get("hidden")) or _FLAT.fullmatch(given.get("ht", "")):
                self.sheet.hidden_rows.add(number)
                self.sheet.folded |= markup.count(given.get("outlineLevel")) > 0
            if self._styles.matter_in(content) or any(sign in content for sign in (b"<%bf" % prefix, b"#", b"strike")):
                self._mark_cells(content, number)
        self._read_tail(part[end:])
        lean = b"".join([*kept, b"</sheetData></worksheet>"])
        for reference in _FAR_REFERENCE.finditer(lean):
            self.marks.reach(self.sheet, *_position(reference[1].decode()))
        return lean

    def _filled(self, content: bytes, number: int) -> bytes:
        prefix, start = self._prefix, b"<%bc" % self._prefix
        end = len(content)
        while (last := self._last_value(content, end)) >= 0:
            begin = max(_last_opening(content, start, 0, last), 0)
            reference = _REFERENCE.search(content, begin, content.find(b">", begin))
            column = _column(reference[1]) if reference else len(_opening(prefix, b"c").findall(content, 0, begin))
            if column < _USED_COLUMNS or not reference:
                self.marks.reach(self.sheet, number, column)
                return content[: content.index(b"</%bc>" % prefix, last) + len(prefix) + 4]
            if not self._cut_short:
                message = tr("{place}: Cells this far to the right are not read.")
                self.sheet.notes.append(message.format(place=self.sheet.place(number, column)))
            self._cut_short, end = True, begin
        return b""

    def _last_value(self, content: bytes, end: int) -> int:
        last = -1
        for tag in (b"<%bv", b"<%bis", b"<%bf"):
            last = max(last, _last_opening(content, tag % self._prefix, max(last, 0), end))
        return last

    def _inner(self, cell: bytes, name: bytes) -> bytes | None:
        if (found := _opening(self._prefix, name).search(cell)) is None:
            return None
        tag, _, rest = cell[found.end() :].partition(b">")
        return b"" if tag.endswith(b"/") else rest.partition(b"<")[0]

    def _mark_cells(self, content: bytes, row: int) -> None:
        marks, styles, column = self.marks, self._styles, -1
        for cell in _opening(self._prefix, b"c").split(content)[1:]:
            tag, _, inside = cell.partition(b">")
            column = _column(reference[1]) if (reference := _REFERENCE.search(tag)) else column + 1
            if not inside:
                continue
            look = styles.looks.get(int(style[1]) if (style := _STYLE.search(tag)) else 0)
            kind = found[1] if (found := _TYPE.search(tag)) else b"n"
            value = self._inner(inside, b"v")
            if (kind == b"s" and value in styles.struck_strings) or _all_struck(inside):
                look = (look or CellStyle())._replace(struck=True)
            if look:
                marks.looks[row, column] = look
            if kind == b"e" and value:
                marks.errors[row, column] = markup.unescaped(value)
            if (formula := self._inner(inside, b"f")) is not None:
                # "str" marks a result that is text, and that may be empty.
                result = markup.unescaped(value or b"") if value or kind in (b"str", b"inlineStr") else None
                marks.formulas.add((row, column), markup.unescaped(formula), result)

    def _read_tail(self, tail: bytes) -> None:
        rules, strikes = self._styles.striking_rules, False
        for tag, given in markup.tags(tail, "mergeCell|filterColumn|cfRule"):
            if tag == "mergeCell":
                first, _, last = given.get("ref", "").partition(":")
                self.marks.merges.append((_position(first), _position(last)))
            elif tag == "cfRule":
                strikes |= any(rules[markup.count(given.get("dxfId"), len(rules)) :][:1])
            elif tag == "filterColumn":
                self.sheet.folded = True
        if strikes:
            message = tr("{place}: Rows that a conditional format strikes through are read like any other.")
            self.sheet.warnings.append(message.format(place=self.sheet.place()))
