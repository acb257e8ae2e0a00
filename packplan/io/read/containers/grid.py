"""A sheet as a grid of text, with what the spreadsheet knew about each cell."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime

from packplan.io.tables import dates, limits
from packplan.io.tables.faults import InputError, place
from packplan.text import tr

Position = tuple[int, int]
MOST_COLUMNS = 16_384


class Number(str):
    """Held as a number, so its point is a decimal point whatever the locale."""


class Dressed(Number):
    """A number whose format adds to it: 7 shown as L0007, as 7 K or as 700%."""

    shown: str
    unit: str

    @classmethod
    def of(cls, text: str, shown: str, unit: str) -> "Dressed":
        cell = cls(text)
        cell.shown, cell.unit = shown, unit
        return cell


class DoubtfulZero(Number):
    """A formula's result that may be only a placeholder."""


class DateText(str):
    """Held as a date, a time or a length of time."""


class UnseenTime(DateText):
    """A date whose format shows only its day, though it holds a time."""


class Clock(DateText):
    """A time without a date. `seconds` is None if its format hides whole days, so that it is no clear length."""

    seconds: int | None

    @classmethod
    def of(cls, seconds: int, elapsed: bool) -> "Clock":
        whole = elapsed or seconds <= dates.DAY
        cell = cls(dates.time_text(seconds if whole else seconds % dates.DAY))
        cell.seconds = seconds if whole else None
        return cell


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
    warnings: list[str] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    folded: bool = False
    """Rows are hidden by a filter or a closed group, which is a way to look at a list and not to strike from it."""
    struck: set[Position] = field(default_factory=set)
    encodings: tuple[str, ...] = ()
    """For text that does not state its encoding: those that fit, the one used first."""
    source: bytes = field(default=b"", repr=False)
    """That text's bytes, to read them in another encoding."""

    def place(self, row: int | None = None, column: int | None = None) -> str:
        return place(self.file, self.name, row, column)


class Book:
    """Collects a file's sheets, within the limits. Sheets that are not wanted stay without rows."""

    def __init__(self, file: str, wanted: Callable[[str], bool]) -> None:
        self.file, self.wanted = file, wanted
        self.sheets: list[Sheet] = []
        self._room = self._merge_room = limits.CELLS

    def add_sheet(self, name: str, epoch: datetime = dates.EPOCH_1900, hidden: bool = False) -> Sheet:
        self.sheets.append(Sheet(self.file, name, [], epoch, hidden=hidden))
        return self.sheets[-1]

    def spend(self, sheet: Sheet, cells: int) -> None:
        self._room -= cells
        if self._room < 0:
            raise too_much(sheet.place())

    def append(self, sheet: Sheet, row: list[str]) -> None:
        while row and not row[-1]:
            row.pop()
        if len(sheet.rows) >= limits.SHEET_ROWS or len(row) > MOST_COLUMNS:
            raise too_much(sheet.place())
        self.spend(sheet, len(row))
        sheet.rows.append(row)

    def put(self, sheet: Sheet, row: int, column: int, text: str) -> None:
        if not text or row < 0 or column < 0:
            return
        if row >= limits.SHEET_ROWS or column >= MOST_COLUMNS:
            raise too_much(sheet.place())
        if row >= len(sheet.rows):
            self.spend(sheet, row - len(sheet.rows))
            sheet.rows.extend([] for _ in range(row + 1 - len(sheet.rows)))
        line = sheet.rows[row]
        if column >= len(line):
            self.spend(sheet, column + 1 - len(line))
            line.extend([""] * (column + 1 - len(line)))
        line[column] = text

    def fill_merged(self, sheet: Sheet, merges: list[tuple[Position, Position]]) -> None:
        """Give each cell of a merged range, from its first to its last position, the range's value."""
        width = max(map(len, sheet.rows), default=0)
        for (top, left), (bottom, right) in merges:
            if not (0 <= top < len(sheet.rows) and 0 <= left < len(sheet.rows[top])):
                continue
            rows, columns = range(top, min(bottom + 1, len(sheet.rows))), range(left, min(right + 1, width))
            self._merge_room -= len(rows) * max(1, len(columns))
            if self._merge_room < 0:
                raise too_much(sheet.place())
            for row in rows:
                for column in columns:
                    self.put(sheet, row, column, sheet.rows[top][left])


def too_much(where: str) -> InputError:
    message = tr(
        "{place}: It has more than {rows:,} rows or {cells:,} cells. Copy the tables that are needed into a new file."
    )
    return InputError(message.format(place=where, rows=limits.SHEET_ROWS, cells=limits.CELLS))


def encrypted(file: str) -> InputError:
    message = tr("{file}: It is encrypted. Open it in Excel, remove the password and save it again.")
    return InputError(message.format(file=file))


def damaged(file: str) -> InputError:
    return InputError(
        tr("{file}: It is damaged, or not a workbook. Open it in Excel and save it as .xlsx.").format(file=file)
    )
