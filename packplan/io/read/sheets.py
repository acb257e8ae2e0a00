"""Reads a workbook or text file as grids of text, with what Excel knew about each cell."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from packplan.io.read import delimited
from packplan.io.tables import cells, dates, limits
from packplan.io.tables.faults import InputError, place
from packplan.text import tr

WORKBOOK_PATTERNS = "*.xlsx *.xlsm *.xls *.xlsb *.ods *.xml"
LIST_PATTERNS = f"{WORKBOOK_PATTERNS} *.csv *.txt *.tsv *.htm *.html *.mht *.mhtml"
_OLE = b"\xd0\xcf\x11\xe0"
_MERGE = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
# Built-in East Asian formats that show a date and no time. openpyxl takes them for plain numbers.
_ASIAN_DATE_FORMATS = frozenset({27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58})
_CHUNK = 1 << 19


class Number(str):
    """Excel held this as a number, so its point is a decimal point whatever the locale."""


class DateText(str):
    """Excel held this as a date, a time or a length of time."""


class Uncalculated(str):
    """A formula with no saved result."""


@dataclass
class Sheet:
    file: str
    name: str
    rows: list[list[str]]
    epoch: datetime = dates.EPOCH_1900
    separator: str = ""
    """That of a text file."""
    hidden: bool = False
    notes: list[str] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)

    def place(self, row: int | None = None, column: int | None = None) -> str:
        return place(self.file, self.name, row, column)


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(tr("{file}: This is a folder, not a file.").format(file=path))
        with path.open("rb") as file:
            data = file.read((limits.FILE_MB << 20) + 1)
    except FileNotFoundError:
        raise InputError(tr("{file}: There is no such file.").format(file=path)) from None
    except OSError as error:
        raise InputError(tr("{file}: It cannot be read: {cause}").format(file=path, cause=error.strerror)) from None
    if len(data) > limits.FILE_MB << 20:
        message = tr("{file}: It is larger than {most} MB. Copy the tables that are needed into a new file.")
        raise InputError(message.format(file=path.name, most=limits.FILE_MB))
    if not data:
        raise InputError(tr("{file}: It is empty.").format(file=path.name))
    return data


def read_sheets(path: Path, wanted: Callable[[str], bool] = lambda name: True) -> list[Sheet]:
    """The content decides the format, not the extension. Sheets that are not wanted come without rows."""
    data = read_bytes(path)
    if data.startswith(_OLE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(
                tr("{file}: It is encrypted. Open it in Excel, remove the password and save it again.").format(
                    file=path.name
                )
            )
        raise InputError(
            tr("{file}: It is in the old .xls format. Open it in Excel and save it as .xlsx.").format(file=path.name)
        )
    if not data.startswith(b"PK\x03\x04"):
        if path.suffix.lower() in (".xlsx", ".xlsm") and b"\0" in data:
            raise _damaged(path.name)
        rows, separator, notes = delimited.read(data, path.name)
        return [Sheet(path.name, "", rows, separator=separator, notes=notes)]
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            return _read_workbook(data, path.name, wanted)
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each raise their own kinds
        raise _damaged(path.name) from error


def _damaged(file: str) -> InputError:
    message = tr("{file}: It is damaged, or not an .xlsx workbook. Open it in Excel and save it as .xlsx.")
    return InputError(message.format(file=file))


def _too_much(where: str) -> InputError:
    message = tr(
        "{place}: It has more than {rows:,} rows or {cells:,} cells. Copy the tables that are needed into a new file."
    )
    return InputError(message.format(place=where, rows=limits.SHEET_ROWS, cells=limits.CELLS))


def _read_workbook(data: bytes, file: str, wanted: Callable[[str], bool]) -> list[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_MB << 20:
        message = tr("{file}: It unpacks to more than {most} MB. Copy the tables that are needed into a new file.")
        raise InputError(message.format(file=file, most=limits.UNPACKED_MB))
    book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    sheets, room = [], limits.CELLS
    for source in book.worksheets:
        sheet = Sheet(file, source.title, [], book.epoch, hidden=source.sheet_state != "visible")
        sheets.append(sheet)
        if not wanted(sheet.name):
            continue
        merges, has_formulas = _scan(archive, source._worksheet_path)
        source.reset_dimensions()  # read-only mode would trust a wrong size and cut the table short
        unsaved: set[tuple[int, int]] = set()
        texts: dict[tuple[Any, int, str], str] = {}
        for number, row in enumerate(source.iter_rows()):
            line = []
            for cell in row:
                if cell.value is not None:
                    key = (cell.value, cell._style_id, cell.data_type)
                    if key not in texts:
                        texts[key] = _text(cell, book.epoch)
                    line.append(texts[key])
                    continue
                if has_formulas and cell.data_type != "str":  # "str" marks a formula whose result is empty text
                    unsaved.add((number, len(line)))
                line.append("")
            while line and not line[-1]:
                line.pop()
            room -= len(line)
            if room < 0 or (line and number >= limits.SHEET_ROWS):
                raise _too_much(sheet.place())
            if number < limits.SHEET_ROWS:
                sheet.rows.append(line)
        if unsaved:
            _mark_uncalculated(data, source.title, sheet, unsaved)
        _fill_merged(sheet, merges)
    return sheets


def _chunks(archive: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    """Pieces that end between tags. Small ones keep the GIL from being held for long."""
    with archive.open(member) as stream:
        rest = b""
        while chunk := stream.read(_CHUNK):
            head, bracket, tail = chunk.rpartition(b"<")
            yield rest + head
            rest = bracket + tail
        yield rest


def _scan(archive: zipfile.ZipFile, member: str) -> tuple[list[str], bool]:
    """A sheet's merged ranges and whether it has formulas, which read-only mode does not tell."""
    merges, has_formulas = [], False
    for chunk in _chunks(archive, member):
        has_formulas = has_formulas or bool(_FORMULA.search(chunk))
        if b"mergeCell" in chunk:
            merges += [reference.decode() for reference in _MERGE.findall(chunk)]
    return merges, has_formulas


def _put(sheet: Sheet, row: int, column: int, text: str) -> None:
    line = sheet.rows[row]
    line.extend([""] * (column + 1 - len(line)))
    line[column] = text


def _mark_uncalculated(data: bytes, title: str, sheet: Sheet, unsaved: set[tuple[int, int]]) -> None:
    source: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)[title]
    source.reset_dimensions()
    for row, line in enumerate(source.iter_rows(max_row=len(sheet.rows))):
        for column, cell in enumerate(line):
            if cell.data_type == "f" and (row, column) in unsaved:
                _put(sheet, row, column, Uncalculated(getattr(cell.value, "text", cell.value) or "="))


def _fill_merged(sheet: Sheet, merges: list[str]) -> None:
    width = max(map(len, sheet.rows), default=0)
    room = limits.CELLS
    for reference in merges:
        left, top, right, bottom = (int(edge or 1) for edge in range_boundaries(reference))
        if top <= len(sheet.rows) and left <= len(sheet.rows[top - 1]):
            rows, columns = range(top - 1, min(bottom, len(sheet.rows))), range(left - 1, min(right, width))
            room -= len(rows) * len(columns)
            if room < 0:
                raise _too_much(sheet.place())
            for row in rows:
                for column in columns:
                    _put(sheet, row, column, sheet.rows[top - 1][left - 1])


def _text(cell: Any, epoch: datetime) -> str:
    value = cell.value
    if isinstance(value, str):
        text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), value) if "_x" in value else value
        return cells.trimmed(text.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if cell.style_array.numFmtId in _ASIAN_DATE_FORMATS and dates.is_serial(str(value)):
            return DateText(dates.from_serial(value, epoch, value % 1 != 0).text)
        text = str(value) if isinstance(value, int) else cells.number_text(value)
        if text.isdigit() and re.fullmatch("0+", cell.number_format):
            text = text.zfill(len(cell.number_format))
        return Number(text)
    if isinstance(value, datetime):
        at = (value + timedelta(microseconds=500_000)).replace(microsecond=0) if value.year < 9999 else value
        shows_time = re.search("[hs]", re.sub(r'"[^"]*"|\[[^\]]*\]|\\.', "", cell.number_format), re.IGNORECASE)
        if at.year < 1905 and shows_time:  # 24:00 is stored as day 1
            return DateText(dates.time_text(at.hour * 3600 + at.minute * 60 + at.second))
        return DateText(dates.When(at, bool(shows_time) or at.time() != time()).text)
    if isinstance(value, date):
        return DateText(value.isoformat())
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    return DateText(dates.time_text(round(value.total_seconds())))
