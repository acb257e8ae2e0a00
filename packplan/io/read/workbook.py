"""Reads the plant workbook into tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from packplan.io.read import units
from packplan.io.read.choices import header_naming, mapped, with_kept
from packplan.io.read.imported import Imported, origin_of
from packplan.io.read.known import known_to
from packplan.io.read.layout import Layout, lay_out
from packplan.io.read.matching import Matcher, unit_in
from packplan.io.read.order_checks import no_due_dates, review_orders
from packplan.io.read.review import require_columns, review_rivals
from packplan.io.read.settings import read_settings
from packplan.io.read.setups import read_setups
from packplan.io.read.sheets import Sheet, read_sheets
from packplan.io.read.table import read_table
from packplan.io.read.unread_columns import review_headings
from packplan.io.tables import limits
from packplan.io.tables.build_rules import rule_doubts
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import Fault, InputError
from packplan.io.tables.headings import key_of, sheet_names
from packplan.io.tables.schema import (
    FAMILIES,
    NOTES_SHEET,
    ORDERS,
    PER_DIE,
    READING_ORDER,
    SETTINGS,
    SETUPS,
    SHEETS,
    SPEED_UNITS,
    Table,
    attribute_key,
    split_unit,
)
from packplan.io.tables.tables import Tables
from packplan.text import listing, tr

__all__ = ["Imported", "from_sheets", "has_orders", "is_plant", "is_plant_sheet", "plant_sheets", "read_workbook"]

_TABLE_OF_SHEET = {name: table for table in SHEETS for name in sheet_names(table)}
_MOST_DOUBTS = 12


def _sheet_key(name: str) -> str:
    """A sheet's name may carry a unit, as in "Setups (hours)", but "Orders (2)" is another sheet."""
    return key_of(split_unit(name)[0] if units.unit_named(unit_in(name)) else name)


def plant_sheets(path: Path) -> list[Sheet]:
    return read_sheets(path, lambda name: _sheet_key(name) in _TABLE_OF_SHEET)


def is_plant_sheet(sheet: Sheet) -> bool:
    return _sheet_key(sheet.name) in _TABLE_OF_SHEET


def has_orders(sheets: Sequence[Sheet]) -> bool:
    return any(_TABLE_OF_SHEET.get(_sheet_key(sheet.name)) is ORDERS and any(map(any, sheet.rows)) for sheet in sheets)


def is_plant(sheets: Sequence[Sheet]) -> bool:
    """Whether a file was meant as a plant workbook, rather than as a list of orders."""
    return len({_TABLE_OF_SHEET.get(_sheet_key(sheet.name)) for sheet in sheets} - {None}) > 1


def read_workbook(
    path: Path, date_order: DateOrder | None = None, orders: bool = True, *, columns: Mapping[str, str] | None = None
) -> Imported:
    return from_sheets(plant_sheets(path), path.name, date_order, orders, columns)


def from_sheets(
    sheets: Sequence[Sheet], file: str, date_order: DateOrder | None = None, orders: bool = True,
    columns: Mapping[str, str] | None = None,
) -> Imported:  # fmt: skip
    """Without `orders`, that sheet is passed over, because another file will replace it. `columns` map its headings."""
    if not is_plant(sheets):
        names = ", ".join(table.sheet for table in SHEETS if table.required)
        raise InputError(
            tr("{file}: This is not a plant workbook, which has the sheets {names}.").format(file=file, names=names)
        )
    imported = Imported(Tables(), file)
    used = []
    for table in READING_ORDER:
        ranks = sheet_names(table)
        found = sorted(
            (s for s in sheets if _sheet_key(s.name) in ranks), key=lambda s: ranks.index(_sheet_key(s.name))
        )
        used += found[:1]
        if table is ORDERS and not orders:
            continue
        if not found or not any(map(any, found[0].rows)):
            if table.required:
                imported.unread.add(table.key)
                message = tr("{file}: The sheet {sheet} is missing or empty.")
                imported.report.problems.append(message.format(file=file, sheet=table.sheet))
            continue
        imported.report.take_from(found[0])
        if table is SETTINGS:
            read_settings(found[0], imported, date_order)
        elif table is SETUPS:
            read_setups(found[0], imported)
        else:
            _read_rows(found[0], table, imported, date_order, (columns or {}) if table is ORDERS else {})
    _review_unread_sheets(sheets, used, imported)
    _review_rules(imported)
    return imported


def _review_unread_sheets(sheets: Sequence[Sheet], used: Sequence[Sheet], imported: Imported) -> None:
    """One that is named nearly like an absent sheet, such as Speed or Tools 2027, gets a warning."""
    others = [each.name for each in sheets if not any(each is other for other in used) and each.name != NOTES_SHEET]
    if not others:
        return
    found_tables = {_TABLE_OF_SHEET[_sheet_key(each.name)].key for each in used}
    absent = [name for name, table in _TABLE_OF_SHEET.items() if table.key not in found_tables]
    misnamed = any(name in key or key in name for key in map(key_of, others) if len(key) > 1 for name in absent)
    say = imported.report.warn if misnamed else imported.report.notes.append
    say(tr("{file}: Sheets not read: {names}").format(file=imported.file, names=listing(others, 12)))


def _review_rules(imported: Imported) -> None:
    """A rule that fits no change makes the setup that it was meant for too short."""
    if "families" in imported.unread:
        return
    first_cells: dict[str, tuple[int, str]] = {}
    for cell, doubt in rule_doubts(imported.tables).items():
        first_cells.setdefault(doubt, cell)
    for doubt, cell in list(first_cells.items())[:_MOST_DOUBTS]:
        imported.report.warn(f"{imported.origins['rules'].place_of(Fault(doubt, 'rules', *cell))}: {doubt}")


def _layout(sheet: Sheet, table: Table, tables: Tables, mapping: Mapping[str, str]) -> Layout:
    columns = tables.all_columns(table.key)
    header = header_naming(sheet, list(mapping))
    header = Matcher(columns).header_row(sheet) if header is None else header
    if header is None:
        header = next(number for number, row in enumerate(sheet.rows) if any(row))
    # Planners hide an order to be rid of it, and any other row to have less to look at.
    layout = replace(lay_out(sheet, columns, header), use_hidden=table is not ORDERS or sheet.folded)
    return mapped(layout, columns, mapping)


def _read_rows(
    sheet: Sheet, table: Table, imported: Imported, date_order: DateOrder | None, mapping: Mapping[str, str]
) -> None:
    tables, report = imported.tables, imported.report
    if table is FAMILIES:
        tables = tables.with_attributes(rule.get("attribute") for rule in tables.rows["rules"])
    columns, layout = tables.all_columns(table.key), _layout(sheet, table, tables, mapping)
    columns += [each for each in with_kept(columns, layout)[len(columns) :] if each.key in layout.columns]
    if not require_columns(layout, columns, report):
        imported.unread.add(table.key)
        return
    review_rivals(layout, columns, report, can_ask=False)
    read = read_table(layout, columns, report, date_order, known=known_to(tables, table.key))
    if len(read.contents) > limits.ROWS[table.key]:
        message = tr("There are {count:,} rows; the limit is {most:,}. Split the plant or remove rows.")
        raise InputError(f"{sheet.place()}: {message.format(count=len(read.contents), most=limits.ROWS[table.key])}")
    if "stages" not in imported.unread:
        review_headings(replace(layout, unsettled=frozenset()), table.key, columns, read.numbers, report)
    if table is ORDERS:
        review_orders(layout, read, report, from_erp=False)
        if read.contents and "due" not in layout.columns:
            no_due_dates(layout, report)
    imported.origins[table.key] = origin_of(layout, dict(enumerate(read.numbers, tables.next_id)))
    tables = tables.inserted(table.key, read.contents)
    imported.tables = _with_family_columns(tables, layout.columns) if table is FAMILIES else tables


def _with_family_columns(tables: Tables, matched: Mapping[str, int]) -> Tables:
    """Each stage takes the unit that its speeds were given in, and only attributes that have a column stay."""
    given = {
        s.id: [unit for unit, key in SPEED_UNITS.items() if f"{key}:{s.id}" in matched] for s in tables.rows["stages"]
    }
    changes = {stage: {"unit": found[0]} for stage, found in given.items() if found and PER_DIE not in found}
    tables = tables.edited("stages", changes)
    return tables.with_attributes(name for name in tables.attributes if attribute_key(name) in matched)
