"""Writes the tables as a plant workbook that reads back the same. With no rows, that is the template."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from packplan.io.tables import cells, dates, limits
from packplan.io.tables.cells import CellError
from packplan.io.tables.schema import (
    IDLE,
    MARGIN,
    NOTES_SHEET,
    PLAN_START,
    ROW_TABLES,
    SETTING_ROWS,
    SETTINGS,
    SETUPS,
    SHEETS,
    USUAL_MARGIN,
    USUAL_STAGES,
    Column,
    Kind,
    Table,
)
from packplan.io.tables.tables import IDLE_ID, Tables
from packplan.io.write.xlsx import (
    DATE_TIME,
    HEADER,
    PLAIN,
    TITLE,
    BookWriter,
    Look,
    SheetWriter,
    Styled,
    fitted,
    writing,
)
from packplan.text import tr

_TEXT, _DATE, _MINUTE = Look("@"), Look("yyyy-mm-dd"), Look(DATE_TIME)
_SECOND, _TIME, _TIME_SECOND = Look(f"{DATE_TIME}:ss"), Look("hh:mm"), Look("hh:mm:ss")
_OPTIONAL = replace(HEADER, fill="6B7F96")
_NOTE = Look(wrap=True)
_NAMES = (Kind.NAME, Kind.TEXT, Kind.REFERENCE, Kind.REFERENCES, Kind.DAYS)
_TEMPLATE_STAGES = USUAL_STAGES[2:5]
_MOST_BLANK_SETUPS = 1_000_000


def write_template(path: Path, start: str) -> None:
    """It offers the packaging floor's sheets and columns too."""
    tables = Tables(start).inserted("stages", [{"name": tr(name)} for name in _TEMPLATE_STAGES])
    write_workbook(tables.with_setting(MARGIN.key, USUAL_MARGIN), path, with_floor=True)


def write_workbook(
    tables: Tables, path: Path, progress: Callable[[float], None] = lambda share: None, with_floor: bool = False
) -> None:
    """Headings are English in every language, since other programs read them.

    What belongs to the packaging floor is written where it is used or, `with_floor`, everywhere.
    """
    sheets = {
        table: tables.columns(table.key, lambda c: with_floor and c.floor)
        if table.key in ROW_TABLES
        else list(table.columns)
        for table in SHEETS
        if with_floor or not table.rare or tables.rows[table.key]
    }
    settings = [each for each in SETTING_ROWS if with_floor or each is PLAN_START or tables.setting(each.key)]
    with writing(path) as book:
        for table, columns in sheets.items():
            if table is SETTINGS:
                sheet = _begin(book, table, columns, [22, 20])
                for setting in settings:
                    sheet.add([setting.heading, _typed(setting.kind, tables.setting(setting.key))])
            elif table is SETUPS:
                _write_setups(book, tables, progress)
            else:
                rows = [row for row in tables.rows[table.key] if row.cells]
                widths = [
                    fitted([c.title + "  ", *(row.get(c.key) for row in rows[:500])], 17 if c.kind is Kind.WHEN else 12)
                    for c in columns
                ]
                sheet = _begin(book, table, columns, widths)
                for row in rows:
                    sheet.add(_typed(column.kind, row.get(column.key)) for column in columns)
                sheet.filter_from(1, len(columns))
        _write_notes(book.sheet(NOTES_SHEET), sheets | {SETTINGS: settings})
        progress(1.0)


def _begin(book: BookWriter, table: Table, columns: list[Column], widths: list[float]) -> SheetWriter:
    sheet = book.sheet(table.sheet)
    sheet.lay_out(widths, "C2" if table is SETUPS else "A2")
    sheet.for_printing(title_rows=1)
    for number, column in enumerate(columns, 1):
        letter = get_column_letter(number)
        if column.kind in _NAMES:  # keeps Excel from making numbers and dates of names that are typed later
            sheet.sheet.column_dimensions[letter].number_format = "@"
        if column.refers_to and column.kind is Kind.REFERENCE:
            _add_drop_down(sheet, letter, column)
    sheet.begin_with_notes(
        (column.title, HEADER if column.required else _OPTIONAL, column.note and tr(column.note)) for column in columns
    )
    return sheet


def _add_drop_down(sheet: SheetWriter, letter: str, column: Column) -> None:
    source = ROW_TABLES[column.refers_to]
    names = get_column_letter(1 + [each.key for each in source.columns].index("name"))
    formula = f"{source.sheet}!${names}$2:${names}${limits.ROWS[source.key] + 1}"
    others_too = bool(column.or_to) or column.key in ("from", "current")
    validation = DataValidation(type="list", formula1=formula, allow_blank=True, showErrorMessage=not others_too)
    validation.add(f"{letter}2:{letter}{limits.SHEET_ROWS}")
    sheet.sheet.data_validations.append(validation)


def _typed(kind: Kind, text: str) -> Any:
    """A real number or date where the text is one; a wrong cell keeps its text."""
    if not text:
        return None
    try:
        if kind in (Kind.NUMBER, Kind.WHOLE):
            value = cells.number(text)
            exact = cells.number(cells.number_text(float(f"{float(value):.16g}"))) == value  # a cell holds 16 digits
            if exact and not (kind is Kind.WHOLE and "." in text):
                return float(value)
        elif kind is Kind.WHEN:
            at, has_time = dates.when(text)
            return Styled(at, _DATE if not has_time else _SECOND if at.second else _MINUTE)
        elif kind is Kind.TIME:
            seconds = dates.time_of_day(text)
            return Styled(seconds / 86_400, _TIME_SECOND if seconds % 60 else _TIME)
    except (CellError, OverflowError):
        pass
    return Styled(text, _TEXT)


def _write_setups(book: BookWriter, tables: Tables, progress: Callable[[float], None]) -> None:
    """Blank rows and columns are there to be filled in, unless the plant is too large for that."""
    families = {row.id: row.name for row in tables.named("families")} | {IDLE_ID: IDLE}
    stages = tables.named("stages")
    is_small = len(stages) * len(families) ** 2 <= _MOST_BLANK_SETUPS
    if not is_small:
        typed = {family for stage in stages for family in tables.typed_in(tables.setups.get(stage.id, {}))}
        families = {family: name for family, name in families.items() if family in typed}
    columns = [
        *SETUPS.columns,
        *(Column("", name.replace("{", "{{").replace("}", "}}"), Kind.NUMBER, "") for name in families.values()),
    ]
    widths = [
        fitted((row.name for row in stages), 12),
        fitted(families.values(), 12),
        *(fitted([n], 8) for n in families.values()),
    ]
    sheet = _begin(book, SETUPS, columns, widths)
    values: dict[str, Any] = {}
    for number, stage in enumerate(stages):
        progress(number / len(stages))
        matrix = tables.setups.get(stage.id, {})
        for source in (each for each in (IDLE_ID, *list(families)[:-1]) if is_small or matrix.get(each)):
            texts = [matrix.get(source, {}).get(to, "") for to in families]
            values.update((text, _typed(Kind.NUMBER, text)) for text in set(texts) - values.keys())
            sheet.add([Styled(stage.name, _TEXT), Styled(families[source], _TEXT), *map(values.get, texts)])


def _write_notes(sheet: SheetWriter, sheets: Mapping[Table, list[Column]]) -> None:
    sheet.lay_out([12, 24, 24, 90])
    sheet.for_printing()
    sheet.add([tr("How to fill in this workbook")], TITLE)
    for line in (
        tr("Dark headings must be filled in; light ones may stay blank. The sheets after Orders may stay empty."),
        tr("Families needs a column for each stage, like “Die bond (s/die)” or “Die bond (UPH)”."),
        tr("For a stage whose time does not depend on the quantity, such as a cure, head it like “Cure (min)”."),
        tr("Orders may have a column like “Die bond (ready)” for any stage or step that must wait for material."),
        tr(
            "Setups needs a column for each family, headed with its name. "
            "A stage with a default setup, or with setup rules, needs no rows there."
        ),
    ):
        sheet.add([line], PLAIN)
    sheet.add([])
    sheet.add([tr("Sheet"), tr("Column"), tr("In the window"), tr("Meaning")], HEADER)
    for table, columns in sheets.items():
        for column in columns:
            sheet.add([table.sheet, column.title, column.label, tr(column.note)], _NOTE)
