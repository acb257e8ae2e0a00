"""Finds the shift sheets in a file, and the rows in them on which somebody has written."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from packplan.io.actuals.first_layout import DIES_HEADINGS, NO_MARK, code_of_head
from packplan.io.read.sheets import Sheet, read_sheets
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import InputError
from packplan.io.write.sheet_code import SheetCode, read_code
from packplan.io.write.shift_handouts import HEADINGS
from packplan.text import tr

CHINESE_HEADINGS = {
    "stage": "站別", "machine": "機台", "lot": "批號", "step": "步驟", "dies": "本班顆數", "start": "開始",
    "actual_start": "實際開始", "actual_end": "實際結束", "actual_dies": "實際累計顆數", "actual_machine": "實際機台",
    "scrap": "報廢",
}  # fmt: skip
"""A sheet may be in the other language than the window, and the command line has no catalogue."""
ACTUALS = ("actual_start", "actual_end", "actual_dies", "actual_machine", "scrap")
_NEEDED = ("stage", "lot", *ACTUALS[:4])
_NEEDED_WITHOUT_CODE = ("stage", "lot", "start", *ACTUALS[:3])
_DASHES = "-–—－/"
_LONGEST_HEADING = 60
_HEAD_ROWS = 10


def _heading_key(text: str) -> str:
    return name_key(text).replace(" ", "")


_KEYS = {_heading_key(heading): key for key, zh in CHINESE_HEADINGS.items() for heading in (zh, HEADINGS[key])}
_KEYS |= dict.fromkeys(map(_heading_key, DIES_HEADINGS), "actual_dies")


class Stamped(NamedTuple):
    code: SheetCode
    place: str


class FilledRow(NamedTuple):
    code: SheetCode
    sheet: Sheet
    row: int
    columns: Mapping[str, int]

    def text(self, key: str) -> str:
        line, column = self.sheet.rows[self.row], self.columns.get(key)
        text = line[column] if column is not None and column < len(line) else ""
        return "" if key in ACTUALS and not text.strip(_DASHES) else text

    def place(self, key: str) -> str:
        return self.sheet.place(self.row, self.columns.get(key))

    @property
    def is_written_on(self) -> bool:
        return any(map(self.text, ACTUALS))

    @property
    def is_struck(self) -> bool:
        return any((self.row, self.columns[key]) in self.sheet.struck for key in ("lot", *ACTUALS) if self.text(key))


@dataclass
class Returned:
    """What came back from the floor."""

    sheets: list[Stamped] = field(default_factory=list)
    rows: list[FilledRow] = field(default_factory=list)
    """Those that name a lot or are written on. Hidden rows are among them: a filter hides nothing from the import."""


def has_shift_sheets(sheets: Iterable[Sheet]) -> bool:
    return any(
        any(_codes_in(line)) or code_of_head(sheet.rows, number)
        for sheet in sheets
        for number, line in enumerate(sheet.rows[:_HEAD_ROWS])
    )


def read_returned(paths: Sequence[Path]) -> Returned:
    returned, problems = Returned(), []
    for path in paths:
        try:
            found = len(returned.sheets)
            for sheet in read_sheets(path):
                _take(sheet, returned)
            if len(returned.sheets) == found:
                raise InputError(tr("{file}: It has no shift sheet that PackPlan exported.").format(file=path.name))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return returned


def _headings_in(line: Sequence[str]) -> list[tuple[str, int]]:
    short = ((_heading_key(text), column) for column, text in enumerate(line) if len(text) < _LONGEST_HEADING)
    return [(_KEYS[text], column) for text, column in short if text in _KEYS]


def _codes_in(line: Sequence[str]) -> Iterator[tuple[SheetCode, int]]:
    return ((code, column) for column, text in enumerate(line) if text[:3] == "PP-" and (code := read_code(text)))


def _take(sheet: Sheet, returned: Returned) -> None:
    """One sheet may hold several shifts, pasted below each other with their heads."""
    stamped: Stamped | None = None
    columns: dict[str, int] = {}
    for number, line in enumerate(sheet.rows):
        if found := next(_codes_in(line), None):
            _require_headings(stamped, columns)
            stamped, columns = Stamped(found[0], sheet.place(number, found[1])), {}
            returned.sheets.append(stamped)
        elif len(line) >= len(_NEEDED) and _is_header(headings := _headings_in(line)):
            if code := code_of_head(sheet.rows, number):
                returned.sheets.append(stamped := Stamped(code, sheet.place(number - 2, 0)))
            if stamped is None:
                message = tr("{place}: The rows above these headings are gone, and with them the sheet's release.")
                raise InputError(message.format(place=sheet.place(number)))
            needed = _NEEDED_WITHOUT_CODE if stamped.code.mark == NO_MARK else _NEEDED
            columns = _columns(sheet, number, headings, needed)
        elif stamped is not None and columns:
            row = FilledRow(stamped.code, sheet, number, columns)
            if row.text("lot") or row.is_written_on:
                returned.rows.append(row)
    _require_headings(stamped, columns)


def _is_header(headings: Sequence[tuple[str, int]]) -> bool:
    return len({key for key, _ in headings if key in ACTUALS}) > 1


def _columns(sheet: Sheet, row: int, headings: Sequence[tuple[str, int]], needed: Sequence[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for key, column in headings:
        if columns.setdefault(key, column) != column and (key != "start" or key in needed):
            message = tr("{place}: There are two columns named {heading}.")
            raise InputError(message.format(place=sheet.place(row, column), heading=sheet.rows[row][column]))
    if missing := [tr(HEADINGS[key]) for key in needed if key not in columns]:
        message = tr("{place}: The column {heading} is missing.")
        raise InputError(message.format(place=sheet.place(row), heading=heading) for heading in missing)
    return columns


def _require_headings(stamped: Stamped | None, columns: Mapping[str, int]) -> None:
    if stamped is not None and not columns:
        raise InputError(tr("{place}: The row of headings below this is missing.").format(place=stamped.place))
