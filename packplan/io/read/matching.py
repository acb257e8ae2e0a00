"""Finds a table on a sheet: its header row, which column is which, and its rows of data."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from packplan.io.read.columns import learn_habits, settle
from packplan.io.read.sheets import Sheet
from packplan.io.tables import cells
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import Origin
from packplan.io.tables.schema import UNITS_OF_TABLE, Column, Kind, heading_key, spellings, split_unit
from packplan.text import listing, tr

_HEADER_ROWS = 100
_TOTAL = re.compile(r"(grand ?|sub-? ?)?totals?\b|sum$|.* total$|[合總小总][計计]|.*[合總小总][計计]:?$")
_MEASURE = re.compile(r"k|kpcs|kk|m|h|hr|hrs|hours?|d|days?|s|min|wafers?|千|千顆|萬|片|小時|時|天|日")


@dataclass
class Report:
    """What an import has to say. Problems are reasons to refuse; notes tell what was assumed or passed over."""

    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def cell_at(row: Sequence[str], column: int) -> str:
    return row[column] if column < len(row) else ""


class Matcher:
    def __init__(self, columns: Sequence[Column]) -> None:
        self._by_spelling: dict[str, tuple[int, Column]] = {}
        self._by_stage = {(cells.name_key(c.stage), c.key.split(":")[0]): c for c in columns if c.stage}
        for column in (column for column in columns if not column.stage):
            for rank, spelling in enumerate(spellings(column.heading, column.aliases)):
                self._by_spelling.setdefault(spelling, (rank, column))

    def identify(self, heading: str) -> tuple[int, Column] | None:
        """The column that a heading names, and how surely: 0 is its own name."""
        base, unit = split_unit(heading)
        if column := self._by_stage.get((cells.name_key(base), unit or "")):
            return 0, column
        found = self._by_spelling.get(heading_key(base))
        if found is None:  # two languages in one heading, such as "批號 Lot"
            halves = [re.sub(pattern, "", heading_key(base)) for pattern in ("[a-z0-9]", "[^a-z0-9]")]
            chinese, english = (self._by_spelling.get(half) for half in halves)
            found = chinese if chinese and english and chinese[1] is english[1] else None
        if found is None or unit is None:
            return found
        # A bracket may say something else altogether, as in "Due (old)", so the bare heading is surer.
        return found[0] + (0 if unit == split_unit(found[1].heading)[1] else 100), found[1]

    def match(self, header: Sequence[str]) -> dict[str, int]:
        ranked = [
            (found[0], index, found[1].key)
            for index, text in enumerate(header)
            if text and (found := self.identify(text))
        ]
        return {key: index for _, index, key in sorted(ranked, reverse=True)}

    def header_row(self, sheet: Sheet) -> int | None:
        """The row that names most columns. Of equals the fullest wins, since a title is a single cell."""
        counts = [
            (len(self.match(row[:200])), len(set(row) - {""}), -i) for i, row in enumerate(sheet.rows[:_HEADER_ROWS])
        ]
        best = max(counts, default=(0, 0, 0))
        if not best[0]:
            return None
        # A row of data may equal the header in this count, as a family called "Product" would.
        return next(-index for found, filled, index in counts if found == best[0] and filled >= min(2, best[1]))


def review_headings(
    sheet: Sheet, table: str, columns: Sequence[Column], header: int, matched: Mapping[str, int], report: Report
) -> None:
    """Report headings that were matched in doubt, and columns that hold something but were not read."""
    matcher, headings, passed_over = Matcher(columns), sheet.rows[header], []
    for index in range(max(map(len, sheet.rows[header:]))):
        heading = cell_at(headings, index)
        found, (base, unit) = matcher.identify(heading), split_unit(heading)
        where = sheet.place(header, index)
        if index in matched.values():
            own_unit = split_unit(found[1].heading)[1] if found else None
            numeric = found and found[1].kind in (Kind.NUMBER, Kind.WHOLE) and not found[1].stage
            if numeric and found and unit and unit != own_unit and _MEASURE.fullmatch(unit):
                message = tr("{place}: “{heading}” is in another unit than {column}. Convert the column.")
                report.problems.append(message.format(place=where, heading=heading, column=found[1].label))
            continue
        values = [cell_at(row, index) for row in sheet.rows[header + 1 :]]
        if not any(values):
            continue
        twin = matched.get(found[1].key) if found else None
        if twin is not None and found == matcher.identify(headings[twin]):
            if values != [cell_at(row, twin) for row in sheet.rows[header + 1 :]]:
                message = tr("{place}: There are two columns “{heading}”. Remove or rename one.")
                report.problems.append(message.format(place=where, heading=heading))
        elif unit in UNITS_OF_TABLE.get(table, ()) and found is None:
            message = tr("{place}: The heading “{heading}” names no stage of Stages.")
            report.problems.append(message.format(place=where, heading=heading))
        elif table in UNITS_OF_TABLE and _names_stage(base, columns) and any(map(cells.is_number, values)):
            example = next(column.title for column in columns if cells.name_key(column.stage) == cells.name_key(base))
            message = tr("{place}: The heading “{heading}” needs a known unit, like {example}.")
            report.problems.append(message.format(place=where, heading=heading, example=example))
        else:
            passed_over.append(heading or where)
    if passed_over:
        report.notes.append(
            tr("{place}: Columns not read: {names}").format(place=sheet.place(), names=listing(passed_over, 12))
        )


def _names_stage(text: str, columns: Sequence[Column]) -> bool:
    return bool(text) and any(cells.name_key(column.stage) == cells.name_key(text) for column in columns)


def require_columns(
    sheet: Sheet, columns: Sequence[Column], header: int | None, matched: Mapping[str, int], report: Report
) -> bool:
    missing = [column for column in columns if column.required and column.key not in matched]
    for column in missing:
        message = tr("{place}: There is no column headed {column}.")
        report.problems.append(message.format(place=sheet.place(header), column=column.label))
    return not missing


def data_rows(
    sheet: Sheet, header: int, matched: Mapping[str, int], needed: Sequence[int], report: Report
) -> list[int]:
    """The rows below the header, without blank rows, repeated headers and totals.

    `needed` are the columns of names that a real row fills; a total fills at most one, with its label.
    """
    numbers, headings = [], sheet.rows[header] if header >= 0 else []
    for number in range(header + 1, len(sheet.rows)):
        row = sheet.rows[number]
        if not any(cell_at(row, index) for index in matched.values()):
            continue
        if headings and all(cell_at(row, index) == cell_at(headings, index) for index in matched.values()):
            continue
        names = {cell_at(row, index) for index in needed} - {""}
        label = next((text for text in row if text and not cells.is_number(text)), "")
        if names <= {label} and _TOTAL.match(cells.name_key(label)):
            report.notes.append(tr("{place}: Passed over as a total.").format(place=sheet.place(number)))
            continue
        if sheet.separator and headings and any(row[len(headings) :]):
            message = tr(
                "{place}: This row has more cells than the header. "
                "Put quotation marks around a value that contains “{separator}”."
            )
            report.problems.append(message.format(place=sheet.place(number), separator=sheet.separator))
        numbers.append(number)
    return numbers


def read_rows(
    sheet: Sheet, columns: Sequence[Column], header: int, matched: Mapping[str, int], report: Report,
    date_order: DateOrder | None = None, decimal_sign: str = ".",
) -> tuple[list[dict[str, str]], list[int]]:  # fmt: skip
    """Each row's cells by column key, and the row's number on the sheet."""
    read = [column for column in columns if column.key in matched]
    needed = [matched[c.key] for c in read if c.required and c.kind not in (Kind.NUMBER, Kind.WHOLE)]
    numbers = data_rows(sheet, header, matched, needed, report)
    texts = [(c.kind, [cell_at(sheet.rows[number], matched[c.key]) for number in numbers]) for c in read]
    habits = learn_habits(texts, None if sheet.separator == ";" else decimal_sign, date_order, sheet.epoch)
    contents: list[dict[str, str]] = [{} for _ in numbers]
    for column, (kind, values) in zip(read, texts, strict=True):
        settled, errors = settle(kind, values, habits)
        for content, text in zip(contents, settled, strict=True):
            content[column.key] = text
        for index, message in errors.items():
            report.problems.append(f"{sheet.place(numbers[index], matched[column.key])}: {message}")
    return contents, numbers


def origin_of(sheet: Sheet, header: int, matched: Mapping[str, int], rows: Mapping[int, int]) -> Origin:
    return Origin(sheet.file, sheet.name, header, {(None, row): number for row, number in rows.items()}, dict(matched))
