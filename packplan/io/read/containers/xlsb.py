"""Excel's binary .xlsb. Record numbers and layouts are those of Microsoft's [MS-XLSB]."""

from collections.abc import Iterator
from struct import unpack_from

from xlrd.biffh import error_text_from_code

from packplan.io.read.containers.grid import Book, Sheet
from packplan.io.read.containers.number_formats import BUILT_IN, CellStyle
from packplan.io.read.containers.package import Package, SheetMarks, fill, values_of
from packplan.io.tables import dates

_ROW, _FONT, _FORMAT, _STYLE, _PROPERTIES, _SHEET = 0, 43, 44, 47, 153, 156
_FILTER, _MERGE, _CELL_STYLES = 163, 176, 617
_VALUES, _ERRORS, _FORMULAS, _NUMBER_FORMULA = range(2, 12), (3, 11), range(8, 12), 9


def read(package: Package, main: str, book: Book) -> None:
    looks = _looks(package.read(package.related(main, "styles", "xl/styles.bin")))
    strings = package.read(package.related(main, "sharedStrings", "xl/sharedStrings.bin"))
    parts = {"workbook.bin": package.read(main), "sharedStrings.bin": strings}
    relations, epoch, scanned = package.relations(main), dates.EPOCH_1900, []
    targets: dict[str, str] = {}
    for kind, body in _records(parts["workbook.bin"]):
        if kind == _PROPERTIES and body[0] & 1:
            epoch = dates.EPOCH_1904
        elif kind == _SHEET:
            key = _string(body, 8)
            targets[key] = f"worksheets/s{len(targets)}.bin"
            if relations[key][0] == "worksheet":
                sheet = book.add_sheet(_string(body, 12 + 2 * len(key)), epoch, body[0] != 0)
                if book.wanted(sheet.name):
                    part = parts[targets[key]] = package.read(relations[key][1])
                    scanned.append((sheet, _marks(part, sheet, looks)))
    values = values_of(parts, "bin", targets)
    for sheet, marks in scanned:
        fill(book, sheet, values.get_sheet_by_name(sheet.name), marks, calculated=True)


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """A record's kind and size come first, each in bytes of seven bits."""
    at = 0
    while at < len(part):
        head = []
        for longest in (2, 4):
            value = 0
            for shift in range(0, 7 * longest, 7):
                value, at = value | (part[at] & 0x7F) << shift, at + 1
                if part[at - 1] < 0x80:
                    break
            head.append(value)
        kind, size = head
        if at + size > len(part):
            raise ValueError("a record is cut short")
        yield kind, part[at : at + size]
        at += size


def _string(body: bytes, at: int) -> str:
    return body[at + 4 : at + 4 + 2 * unpack_from("<I", body, at)[0]].decode("utf-16-le", "replace")


def _looks(styles: bytes) -> dict[int, CellStyle]:
    codes, struck, looks, of_cells = dict(BUILT_IN), [], [], False
    for kind, body in _records(styles):
        if kind == _FORMAT:
            codes[unpack_from("<H", body)[0]] = _string(body, 2)
        elif kind == _FONT:
            struck.append(bool(body[2] & 8))
        elif kind == _STYLE and of_cells:
            code, font = unpack_from("<HH", body, 2)
            looks.append(CellStyle(codes.get(code, ""), font < len(struck) and struck[font]))
        of_cells |= kind == _CELL_STYLES
    return {number: look for number, look in enumerate(looks) if not look.is_plain}


def _marks(part: bytes, sheet: Sheet, looks: dict[int, CellStyle]) -> SheetMarks:
    marks, row = SheetMarks(), 0
    for kind, body in _records(part):
        if kind == _ROW:
            row, flags = unpack_from("<I", body)[0], body[11]
            if flags & 0x10:
                sheet.hidden_rows.add(row)
                sheet.folded |= flags & 7 > 0
        elif kind in _VALUES:
            column, style = unpack_from("<II", body)
            marks.reach(sheet, row, column)
            if look := looks.get(style & 0xFFFFFF):
                marks.looks[row, column] = look
            if kind in _ERRORS:
                marks.errors[row, column] = error_text_from_code.get(body[8], "#N/A")
            if kind in _FORMULAS:
                marks.formulas.add(
                    (row, column), "", str(unpack_from("<d", body, 8)[0]) if kind == _NUMBER_FORMULA else "?"
                )
        elif kind == _MERGE:
            top, bottom, left, right = unpack_from("<4I", body)
            marks.merges.append(((top, left), (bottom, right)))
        sheet.folded |= kind == _FILTER
    return marks
