"""Reads the Settings sheet, where each row names a setting and gives its value."""

from dataclasses import replace

from packplan.io.read import timestamps, units
from packplan.io.read.columns import learn_habits
from packplan.io.read.containers.grid import Sheet
from packplan.io.read.imported import Imported
from packplan.io.read.layout import Layout
from packplan.io.read.matching import Found, Matcher, cell_at
from packplan.io.read.rows import Sieve
from packplan.io.read.table import ColumnReader
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import Origin
from packplan.io.tables.schema import PLAN_START, SETTING_ROWS, SETTINGS
from packplan.text import listing, tr

_START = replace(
    PLAN_START, required=True, aliases=f"{PLAN_START.aliases}|Plan start date|Start date|Start time|開始日期"
)


def read_settings(sheet: Sheet, imported: Imported, date_order: DateOrder | None) -> None:
    report, headings = imported.report, Matcher(SETTINGS.columns)
    header = headings.header_row(sheet)
    value_column = None if header is None else headings.match(sheet.rows[header]).get("value")
    origin = imported.origins["settings"] = Origin(sheet.file, sheet.name)
    given = _given(sheet, value_column, imported)
    # The plan start's time of day may stand in a row of its own, or to the right of its date.
    times = [at for found, at in given if found.column is _START and _is_time(sheet, at)]
    for found, (row, column) in given:
        setting, line = found.column, sheet.rows[row]
        if (row, column) in times and len(times) < sum(each.column is _START for each, _ in given):
            continue
        text, beside = cell_at(line, column), cell_at(line, column + 1)
        habits = learn_habits([(setting.kind, [text])], ".", date_order, sheet.epoch)
        reader = ColumnReader(sheet, setting, [(row, column)], habits, report)
        (value,) = reader.read(
            [text], found.unit, sheet.place(row, column), [beside] if units.unit_named(beside) else []
        )
        for at in [*times, (row, column + 1)] if setting is _START else ():
            if at != (row, column) and _is_time(sheet, at):
                (value,) = replace(reader, places=[at]).with_times([value], [sheet.rows[at[0]][at[1]]], at[1])
                note = tr("{place}: Read as the time of day of the plan start: {start}.")
                report.notes.append(note.format(place=sheet.place(*at), start=value))
        if beside and not units.unit_named(beside) and beside[0].isdigit() and not _is_time(sheet, (row, column + 1)):
            report.warn(tr("{place}: “{text}” is not read.").format(place=sheet.place(row, column + 1), text=beside))
        if imported.tables.setting(setting.key) not in ("", value):
            report.problems.append(
                f"{sheet.place(row, column)}: " + tr("{name} is given twice.").format(name=setting.label)
            )
        imported.tables = imported.tables.with_setting(setting.key, value)
        origin.rows[None, [each.key for each in SETTING_ROWS].index(setting.key)] = row
        origin.columns["value"] = column
    if header is not None and value_column:
        rows = [
            line
            for number, line in enumerate(sheet.rows)
            if number > header and number not in {at[0] for _, at in given}
        ]
        if unknown := [
            line[value_column - 1] for line in rows if cell_at(line, value_column) and line[value_column - 1]
        ]:
            report.notes.append(
                tr("{place}: Settings not read: {names}").format(place=sheet.place(), names=listing(unknown))
            )


def _is_time(sheet: Sheet, at: tuple[int, int]) -> bool:
    text = cell_at(sheet.rows[at[0]], at[1])
    return timestamps.is_time_of_day(text, compact=text.startswith("0"))


def _given(sheet: Sheet, value_column: int | None, imported: Imported) -> list[tuple[Found, tuple[int, int]]]:
    """Each setting that the sheet names, with the place of its value."""
    settings, given = Matcher([_START, *SETTING_ROWS[1:]]), []
    for row, line in enumerate(sheet.rows):
        for label, text in enumerate(line[:value_column]):
            if found := settings.identify(text):
                given.append((found, (row, label + 1 if value_column is None else value_column), label))
    named = {row for _, (row, _), _ in given}
    only_settings = replace(sheet, rows=[line if row in named else [] for row, line in enumerate(sheet.rows)])
    columns = {str(index): index for _, (_, column), label in given for index in (label, column)}
    kept = Sieve(Layout(only_settings, -1, columns), [label for _, _, label in given[:1]], []).rows(imported.report)
    return [(found, at) for found, at, _ in given if at[0] in kept]
