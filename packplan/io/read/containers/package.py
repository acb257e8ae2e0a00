"""What .xlsx and .xlsb share: the zip of parts, and calamine for the values in it.

Calamine gives no formats, hidden rows, errors or formulas, so each container collects those as `SheetMarks`. It is
handed a copy without styles: then no faulty style can stop it, and dates arrive as the numbers that they are.
"""

import io
import posixpath
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from urllib.parse import unquote

from python_calamine import CalamineSheet, CalamineWorkbook

from packplan.io.read.containers import markup
from packplan.io.read.containers.formulas import Formulas
from packplan.io.read.containers.grid import Book, Clock, Position, Sheet, too_much
from packplan.io.read.containers.number_formats import CellStyle, formatted, formatted_text, iso_date, number_cell
from packplan.io.tables import cells, limits
from packplan.io.tables.faults import InputError
from packplan.text import tr

_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


class Package:
    """Parts are found whatever the case of their names and the slant of their slashes."""

    def __init__(self, data: bytes, file: str) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        members = self._zip.infolist()
        if sum(member.file_size for member in members) > limits.UNPACKED_MB << 20:
            message = tr("{file}: It unpacks to more than {most} MB. Copy the tables that are needed into a new file.")
            raise InputError(message.format(file=file, most=limits.UNPACKED_MB))
        self._members = {member.filename.replace("\\", "/").lstrip("/").lower(): member for member in members}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._members

    def read(self, part: str) -> bytes:
        """Empty for a part that is not there."""
        if part not in self:
            return b""
        member = self._members[part.lower()]
        with self._zip.open(member) as stream:
            return stream.read(member.file_size + 1)  # with a size, a header that lies cannot exhaust memory

    def relations(self, part: str) -> dict[str, tuple[str, str]]:
        """By id: the kind and the name of each part that this one refers to."""
        folder, name = posixpath.split(part)
        found = {}
        for _, given in markup.tags(self.read(posixpath.join(folder, "_rels", name + ".rels")), "Relationship"):
            target = posixpath.join("/", folder, unquote(given.get("Target", "")).replace("\\", "/"))
            found[given.get("Id", "")] = given.get("Type", "").rpartition("/")[2], posixpath.normpath(target)[1:]
        return found

    def related(self, part: str, kind: str, usual: str) -> str:
        return next((name for each, name in self.relations(part).values() if each == kind and name in self), usual)


@dataclass
class SheetMarks:
    looks: dict[Position, CellStyle] = field(default_factory=dict)
    errors: dict[Position, str] = field(default_factory=dict)
    formulas: Formulas = field(default_factory=Formulas)
    merges: list[tuple[Position, Position]] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def reach(self, sheet: Sheet, row: int, column: int) -> None:
        """Note a value's place. Calamine fills the whole rectangle, so that must be within the limits."""
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
        if self.height > limits.SHEET_ROWS or self.height * self.width > limits.CELLS:
            raise too_much(sheet.place(row, column) if 0 <= column < 16_384 else sheet.place())


def values_of(parts: Mapping[str, bytes], suffix: str, targets: Mapping[str, str]) -> CalamineWorkbook:
    """Open a workbook of just these parts. `targets` are the sheets' parts, by the ids that the workbook uses."""
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as archive:
        archive.writestr("_rels/.rels", _relations({"book": f"xl/workbook.{suffix}"}, "officeDocument"))
        archive.writestr(f"xl/_rels/workbook.{suffix}.rels", _relations(targets, "worksheet"))
        for name, content in parts.items():
            if content:
                archive.writestr(f"xl/{name}", content)
    copy.seek(0)
    return CalamineWorkbook.from_filelike(copy)


def _relations(targets: Mapping[str, str], kind: str) -> str:
    links = (f'<Relationship Id="{key}" Type="{_RELATIONS}/{kind}" Target="{to}"/>' for key, to in targets.items())
    return f"<Relationships>{''.join(links)}</Relationships>"


class _Texts(dict[object, str]):
    """One text for all equal values: a large matrix has a million cells and a few hundred values."""

    def __missing__(self, value: object) -> str:
        if isinstance(value, str):
            text = cells.trimmed(value)
        elif isinstance(value, int | float):
            text = number_cell(value)
        elif isinstance(value, date):
            text = iso_date(value.isoformat(), False)
        elif isinstance(value, time):
            text = Clock.of(value.hour * 3600 + value.minute * 60 + value.second, False)
        else:
            text = Clock.of(round(value.total_seconds()), True) if isinstance(value, timedelta) else ""
        self[value] = text
        return text


def fill(book: Book, sheet: Sheet, source: CalamineSheet, marks: SheetMarks, calculated: bool) -> None:
    if source.end is not None:
        marks.reach(sheet, *source.end)
    values, texts = source.to_python(skip_empty_area=False), _Texts()
    for line in values:
        if bool in set(map(type, line)):  # as a key, True is 1
            line = [str(value).upper() if isinstance(value, bool) else value for value in line]
        book.append(sheet, list(map(texts.__getitem__, line)))
    known: dict[tuple[float, str], str] = {}
    for (row, column), look in marks.looks.items():
        if not (0 <= row < len(values) and 0 <= column < len(sheet.rows[row])):
            continue
        value, text = values[row][column], sheet.rows[row][column]
        if isinstance(value, date):
            value = _serial(value, sheet)
        if isinstance(value, str):
            text = formatted_text(text, look.code)
        elif isinstance(value, int | float) and not isinstance(value, bool):
            if (value, look.code) not in known:
                known[value, look.code] = formatted(value, look.code, sheet.epoch)
            text = known[value, look.code]
        sheet.rows[row][column] = text
        if look.struck and text:
            sheet.struck.add((row, column))
    for (row, column), error in marks.errors.items():
        book.put(sheet, row, column, error)
    marks.formulas.mark(book, sheet, calculated)
    book.fill_merged(sheet, marks.merges)


def _serial(value: date, sheet: Sheet) -> float:
    """Strict Open XML may hold a date as text."""
    return (sheet.epoch.fromisoformat(value.isoformat()) - sheet.epoch) / timedelta(days=1)
