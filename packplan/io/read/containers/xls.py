"""Excel's old binary .xls, through xlrd, which unlike calamine gives its formats and hidden rows."""

import io
from collections.abc import Callable, Iterator
from itertools import islice
from struct import unpack_from
from typing import Any

import xlrd
from xlrd import compdoc

from packplan.io.read.containers import encodings
from packplan.io.read.containers.formulas import Formulas
from packplan.io.read.containers.grid import Book, Sheet, encrypted
from packplan.io.read.containers.number_formats import BUILT_IN, CellStyle, formatted, formatted_text
from packplan.io.tables import cells, dates

COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
BARE_STREAMS = tuple(b"\x09" + bytes([version, size, 0]) for version in (0, 2, 4, 8) for size in (4, 6, 8, 16))
"""How the file starts when a program writes its records without the container."""
_FORMULA, _END, _PASSWORD, _SHEET, _CALCULATED_BY = 0x06, 0x0A, 0x2F, 0x85, 0x1C1
_EMPTY_TEXT = 3
_FIRST_WITH_UNICODE = 80
_AS_BYTES = "latin-1"
"""Keeps each byte as one character, so that the code page can be chosen once all the text is known."""


class _Container(compdoc.CompDoc):
    """xlrd follows a chain of sectors that runs in a circle until memory is full."""

    def _get_stream(
        self, mem: bytes, base: int, sat: list[int], sec_size: int, start: int, *more: Any, **named: Any
    ) -> Any:
        sector = start
        for _ in range(len(sat) + 1):
            if not 0 <= sector < len(sat):
                return super()._get_stream(mem, base, sat, sec_size, start, *more, **named)
            sector = sat[sector]
        raise compdoc.CompDocError("a chain of sectors has no end")


def _stream(data: bytes) -> bytes:
    if not data.startswith(COMPOUND_FILE):
        return data
    container = _Container(data, logfile=io.StringIO(), ignore_workbook_corruption=True)
    return container.get_named_stream("Workbook") or container.get_named_stream("Book") or b""


def _records(stream: bytes, at: int = 0) -> Iterator[tuple[int, bytes]]:
    """Those of the workbook's head, or of the sheet that starts here."""
    while at + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _is_encrypted(stream: bytes) -> bool:
    return any(kind == _PASSWORD for kind, _ in islice(_records(stream), 4))


def _formulas(stream: bytes, start: int, calculated: bool) -> Formulas:
    """xlrd gives their results as plain values. Libraries that cannot calculate write 0 or an empty text."""
    formulas = Formulas()
    for kind, body in _records(stream, start):
        if kind == _FORMULA:
            row, column, _, value = unpack_from("<HHHd", body)
            if body[12:14] != b"\xff\xff":
                formulas.add((row, column), "", str(value))
            else:
                formulas.add((row, column), "", "?" if body[6] != _EMPTY_TEXT else "" if calculated else "0")
    return formulas


def _old_text(source: Any, file: str, chosen: str | None) -> encodings.Decoded:
    """Before Excel 97, text is in a code page, which many programs do not state, or state wrongly."""
    texts = [*source.sheet_names(), *(each.format_str or "" for each in source.format_map.values())]
    for sheet in map(source.sheet_by_index, range(source.nsheets)):
        texts += ["\t".join(v for v in sheet.row_values(row) if isinstance(v, str)) for row in range(sheet.nrows)]
    data = "\n".join(texts).replace("\0", "").encode(_AS_BYTES, "ignore")
    stated = xlrd.book.encoding_from_codepage.get(source.codepage, f"cp{source.codepage}")
    return encodings.decode(data, file, chosen, None if stated.startswith("utf") else stated)


def read(data: bytes, book: Book, encoding: str | None = None) -> encodings.Decoded | None:
    """Gives how the text was decoded, for a file that is too old for Unicode."""
    if "EncryptedPackage".encode("utf-16-le") in data or _is_encrypted(stream := _stream(data)):
        raise encrypted(book.file)
    source = xlrd.open_workbook(
        file_contents=stream or b"?", logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True,
        encoding_override=_AS_BYTES,
    )  # fmt: skip
    decoded = _old_text(source, book.file, encoding) if source.biff_version < _FIRST_WITH_UNICODE else None

    def spelt(text: str) -> str:
        return encodings.text_of(text.encode(_AS_BYTES, "ignore"), decoded.encoding) if decoded else text

    codes = BUILT_IN | {key: spelt(each.format_str) for key, each in source.format_map.items() if each.format_str}
    struck = {number for number, font in enumerate(source.font_list) if font.struck_out}
    looks = {
        number: CellStyle(codes.get(xf.format_key, ""), xf.font_index in struck)
        for number, xf in enumerate(source.xf_list)
    }
    head = list(_records(stream))
    calculated = any(kind == _CALCULATED_BY for kind, _ in head)
    starts = [unpack_from("<I", body)[0] for kind, body in head if kind == _SHEET and body[5:6] == b"\0"]
    for number, name in enumerate(map(spelt, source.sheet_names())):
        sheet = book.add_sheet(name, dates.EPOCH_1904 if source.datemode else dates.EPOCH_1900)
        if book.wanted(name):
            _fill(book, sheet, source.sheet_by_index(number), looks, spelt)
            for start in starts[number : number + 1]:  # files from before Excel 5 list no sheets
                _formulas(stream, start, calculated).mark(book, sheet, calculated)
    return decoded


def _fill(book: Book, sheet: Sheet, source: Any, looks: dict[int, CellStyle], spelt: Callable[[str], str]) -> None:
    sheet.hidden = source.visibility != 0
    for row in range(source.nrows):
        line = []
        for column, (kind, value) in enumerate(zip(source.row_types(row), source.row_values(row), strict=True)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                line.append("")
                continue
            look = looks.get(source.cell_xf_index(row, column), CellStyle())
            line.append(_text(kind, spelt(value) if kind == xlrd.XL_CELL_TEXT else value, look, sheet))
            if look.struck and line[-1]:
                sheet.struck.add((row, column))
        book.append(sheet, line)
    hidden = {row: info for row, info in source.rowinfo_map.items() if info.hidden}
    sheet.hidden_rows.update(hidden)
    sheet.folded = any(info.outline_level for info in hidden.values())
    merges = [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in source.merged_cells]
    book.fill_merged(sheet, merges)


def _text(kind: int, value: Any, look: CellStyle, sheet: Sheet) -> str:
    if kind == xlrd.XL_CELL_TEXT:
        return formatted_text(cells.trimmed(value), look.code)
    if kind == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if value else "FALSE"
    if kind == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(value, "#N/A")
    return formatted(value, look.code, sheet.epoch)
