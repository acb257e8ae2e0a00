"""Reads the Settings sheet, where each row names a setting and gives its value."""

from collections.abc import Sequence
from dataclasses import replace

from packplan.io.read import timestamps, units
from packplan.io.read.columns import learn_habits
from packplan.io.read.containers.grid import Position, Sheet
from packplan.io.read.imported import Imported
from packplan.io.read.layout import Layout
from packplan.io.read.matching import Found, Matcher, cell_at
from packplan.io.read.report import Report
from packplan.io.read.rows import RowFilter
from packplan.io.read.table import ColumnReader
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import Origin
from packplan.io.tables.headings import key_of
from packplan.io.tables.schema import PLAN_START, SETTING_ROWS, SETTINGS
from packplan.text import listing, tr

_START = replace(
    PLAN_START, required=True, aliases=f"{PLAN_START.aliases}|Plan start date|Start date|Start time|開始日期"
)


def read_settings(sheet: Sheet, imported: Imported, date_order: DateOrder | None) -> None:
    report, headings = imported.report, Matcher(SETTINGS.columns)
    header = headings.header_row(sheet)
    matched = {} if header is None else headings.match(sheet.rows[header])
    value_column = matched.get("value")
    origin = imported.origins["settings"] = Origin(sheet.file, sheet.name)
    given = _given(sheet, value_column, imported)
    times = _times_of_start(sheet, [at for found, at in given if found.column is _START])
    for found, (row, column) in (each for each in given if each[1] not in times):
        setting, line = found.column, sheet.rows[row]
        text, beside = cell_at(line, column), cell_at(line, column + 1)
        habits = learn_habits([(setting.kind, [text])], ".", date_order, sheet.epoch)
        reader = ColumnReader(sheet, setting, [(row, column)], habits, report)
        (value,) = reader.read(
            [text], found.unit, sheet.place(row, column), [beside] if units.is_unit_word(beside) else []
        )
        for at in times if setting is _START else ():
            (value,) = replace(reader, places=[at]).with_times([value], [sheet.rows[at[0]][at[1]]], at[1])
            note = tr("{place}: Read as the time of day of the plan start: {start}.")
            report.notes.append(note.format(place=sheet.place(*at), start=value))
        if beside[:1].isdigit() and not units.is_unit_word(beside) and (row, column + 1) not in times:
            report.warn(tr("{place}: “{text}” is not read.").format(place=sheet.place(row, column + 1), text=beside))
        if imported.tables.setting(setting.key) not in ("", value):
            report.problems.append(
                f"{sheet.place(row, column)}: " + tr("{name} is given twice.").format(name=setting.label)
            )
        imported.tables = imported.tables.with_setting(setting.key, value)
        origin.rows[None, [each.key for each in SETTING_ROWS].index(setting.key)] = row
        origin.columns["value"] = column
    if header is not None and value_column is not None:
        columns = matched.get("setting", max(value_column - 1, 0)), value_column
        read = {row for row, _ in (*(at for _, at in given), *times)}
        _name_the_rest(sheet, [n for n in range(header + 1, len(sheet.rows)) if n not in read], columns, report)


def _times_of_start(sheet: Sheet, starts: Sequence[Position]) -> list[Position]:
    """The plan start's time of day may stand in a row of its own, or to the right of its date."""
    dated = [at for at in starts if not _is_time(sheet, at)]
    if not dated:
        return []
    (row, column), line = dated[0], sheet.rows[dated[0][0]]
    has_time = timestamps.shows_time(cell_at(line, column))
    places = [*starts, *((row, each) for each in range(column + 1, column + 2 if has_time else len(line)))]
    below = sheet.rows[row + 1 : row + 2]
    if not has_time and below and key_of("".join(below[0][:column])) in ("", "time", "时间"):
        places.append((row + 1, column))
    return [at for at in places if _is_time(sheet, at)]


def _name_the_rest(sheet: Sheet, numbers: Sequence[int], columns: tuple[int, int], report: Report) -> None:
    pairs = [(cell_at(sheet.rows[n], columns[0]), cell_at(sheet.rows[n], columns[1])) for n in numbers]
    if unknown := {name: value for name, value in pairs if name and value}:
        note = tr("{place}: Settings not read: {names}").format(place=sheet.place(), names=listing(list(unknown)))
        (report.warn if any(map(units.is_unit_word, unknown.values())) else report.notes.append)(note)


def _is_time(sheet: Sheet, at: Position) -> bool:
    text = cell_at(sheet.rows[at[0]], at[1])
    return timestamps.is_time_of_day(text, compact=text.startswith("0"))


def _given(sheet: Sheet, value_column: int | None, imported: Imported) -> list[tuple[Found, Position]]:
    """Each setting that the sheet names, with the place of its value."""
    settings, given = Matcher([_START, *SETTING_ROWS[1:]]), []
    for row, line in enumerate(sheet.rows):
        for label, text in enumerate(line[: value_column or None]):
            if label != value_column and (found := settings.identify(text)):
                given.append((found, (row, label + 1 if value_column is None else value_column), label))
    named = {row for _, (row, _), _ in given}
    only_settings = replace(sheet, rows=[line if row in named else [] for row, line in enumerate(sheet.rows)])
    columns = {str(index): index for _, (_, column), label in given for index in (label, column)}
    kept = RowFilter(Layout(only_settings, -1, columns), [label for _, _, label in given[:1]], []).rows(imported.report)
    return [(found, at) for found, at, _ in given if at[0] in kept]
