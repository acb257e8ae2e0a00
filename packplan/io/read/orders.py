"""Brings a list of orders from a CSV, text or Excel file into the tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from packplan.io.read.matching import Matcher, Report, origin_of, read_rows, require_columns, review_headings
from packplan.io.read.sheets import Sheet, read_sheets
from packplan.io.read.workbook import Imported
from packplan.io.tables.cells import name_key
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import InputError
from packplan.io.tables.schema import ORDERS, PROGRESS, heading_key, spellings
from packplan.io.tables.tables import Row, Tables
from packplan.text import listing, tr


@dataclass(frozen=True)
class Layout:
    """Where the orders stand in a file."""

    sheet: Sheet
    header: int
    """The header's row; -1 if there is none."""
    columns: Mapping[str, int]


def guess_layout(tables: Tables, sheet: Sheet) -> Layout:
    matcher = Matcher(tables.all_columns("orders"))
    header = matcher.header_row(sheet)
    widths = [len(set(row) - {""}) for row in sheet.rows[:100]]
    if header is None or (widths[header] < 3 <= max(widths)):
        header = next((number for number, width in enumerate(widths) if width >= min(3, max(widths))), 0)
    return Layout(sheet, header, matcher.match(sheet.rows[header]) if sheet.rows else {})


def ranked_layouts(tables: Tables, sheets: Sequence[Sheet]) -> list[Layout]:
    """One for each sheet, the likeliest first."""
    names = spellings(ORDERS.sheet, ORDERS.aliases)
    layouts = [guess_layout(tables, sheet) for sheet in sheets if any(map(any, sheet.rows))]
    if not layouts:
        raise InputError(tr("{file}: It is empty.").format(file=sheets[0].file if sheets else ""))
    return sorted(
        layouts, key=lambda each: (-_required(each), each.sheet.hidden, heading_key(each.sheet.name) not in names)
    )


def _required(layout: Layout) -> int:
    return sum(column.key in layout.columns for column in ORDERS.columns if column.required)


def with_orders(base: Imported, layout: Layout, merge: bool = False, date_order: DateOrder | None = None) -> Imported:
    """Replace the orders, or merge by lot: then lots and columns that the file lacks stay as they are."""
    tables, sheet = base.tables, layout.sheet
    report = Report(list(base.report.problems), [*base.report.notes, *sheet.notes])
    columns = tables.all_columns("orders")
    needed = [column for column in columns if column.key == "name"] if merge else columns
    if not require_columns(sheet, needed, max(0, layout.header), layout.columns, report):
        raise InputError(report.problems)
    if layout.header >= 0:
        review_headings(sheet, "orders", columns, layout.header, layout.columns, report)
    contents, numbers = read_rows(sheet, columns, layout.header, layout.columns, report, date_order)
    if not contents:
        report.notes.append(tr("{place}: There are no orders below the header.").format(place=sheet.place()))
    known = {name_key(row.name): row for row in tables.named("orders")}
    rows = {row.id: row for row in tables.rows["orders"]} if merge else {}
    places, next_id = {}, tables.next_id
    for content, number in zip(contents, numbers, strict=True):
        old = known.pop(name_key(content["name"]), None)
        if old is None:
            old, next_id = Row(next_id, {}), next_id + 1
        elif merge:
            content = {**_kept(old, content), **content}
        rows[old.id] = Row(old.id, {key: text for key, text in content.items() if text}, content["name"])
        places[old.id] = number
    tables = replace(tables.with_rows("orders", rows.values()), next_id=next_id)
    origins = {**base.origins, "orders": origin_of(sheet, layout.header, layout.columns, places)}
    return Imported(tables, base.file, origins, report, base.unread - {"orders"})


def _kept(old: Row, content: Mapping[str, str]) -> dict[str, str]:
    """What a merge keeps of a lot. Progress at one stage says nothing about another."""
    kept = dict(old.cells)
    for level, key in enumerate(PROGRESS):
        if key in content and name_key(content[key]) != name_key(old.get(key)):
            for detail in PROGRESS[level + 1 :]:
                kept.pop(detail, None)
    if content.get("on_machine"):
        kept.pop("rests_until", None)
    return kept


def replace_orders(
    base: Imported,
    path: Path,
    date_order: DateOrder | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    layouts: object = None,
) -> Imported:
    best, *others = ranked_layouts(base.tables, read_sheets(path))
    imported = with_orders(base, best, date_order=date_order)
    if rivals := [other.sheet.name for other in others if _required(other) == _required(best)]:
        imported.report.notes.append(
            tr("{file}: Sheets not read: {names}").format(file=path.name, names=listing(rivals))
        )
    return imported
