"""Brings a list of orders from a file of any kind into the tables."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from packplan.io.read.choices import HEADER_ROWS, Memory, header_naming, mapped, with_kept
from packplan.io.read.imported import Imported, origin_of
from packplan.io.read.known import known_to
from packplan.io.read.layout import Layout, lay_out
from packplan.io.read.matching import Matcher
from packplan.io.read.order_checks import no_due_dates, review_orders, review_progress
from packplan.io.read.report import Report
from packplan.io.read.review import require_columns, review_rivals
from packplan.io.read.sheets import Sheet, read_sheets, sheets_in
from packplan.io.read.table import Read, read_table
from packplan.io.read.unread_columns import review_headings
from packplan.io.read.workbook import is_plant_sheet
from packplan.io.tables import limits
from packplan.io.tables.cells import name_key
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import InputError
from packplan.io.tables.headings import key_of, sheet_names
from packplan.io.tables.merging import reconcile
from packplan.io.tables.schema import ORDERS, PROGRESS
from packplan.io.tables.tables import Row, Tables
from packplan.text import listing, tr

_REQUIRED = sum(column.required for column in ORDERS.columns)


def layout_at(tables: Tables, sheet: Sheet, header: int) -> Layout:
    return replace(lay_out(sheet, tables.all_columns("orders"), header), use_hidden=sheet.folded)


def _header(tables: Tables, sheet: Sheet, memory: Memory, named: Sequence[str]) -> int:
    for said in (header_naming(sheet, named), memory.header(sheet)):
        if said is not None:
            return said
    header = Matcher(tables.all_columns("orders")).header_row(sheet)
    if header is None and memory.entry(sheet, -1):
        return -1
    widths = [len(set(row) - {""}) for row in sheet.rows[:HEADER_ROWS]]
    if header is None or (widths[header] < 3 <= max(widths)):
        header = next((number for number, width in enumerate(widths) if width >= min(3, max(widths))), 0)
    return header


def ranked_layouts(
    tables: Tables, sheets: Sequence[Sheet], memory: Memory | None = None, named: Sequence[str] = ()
) -> list[Layout]:
    """One for each sheet, the likeliest first. `named` are headings that the user says it has."""
    known = memory or Memory(None)
    layouts = [
        layout_at(tables, each, _header(tables, each, known, named)) for each in sheets if any(map(any, each.rows))
    ]
    if not layouts:
        raise InputError(tr("{file}: It is empty.").format(file=sheets[0].file if sheets else ""))

    def rank(layout: Layout) -> tuple[int, ...]:
        sheet, entry = layout.sheet, known.entry(layout.sheet, layout.header)
        wanted = len(set(map(key_of, named)).intersection(map(key_of, layout.headings)))
        is_orders = key_of(sheet.name) in sheet_names(ORDERS)
        return wanted, bool(entry), entry.get("sheet") == sheet.name, _required(layout), not sheet.hidden, is_orders

    return sorted(layouts, key=rank, reverse=True)


def _required(layout: Layout) -> int:
    return sum(column.key in layout.columns for column in ORDERS.columns if column.required)


def in_known_encoding(sheets: Sequence[Sheet], memory: Memory) -> Sequence[Sheet]:
    """Text read again in the encoding that was chosen for these headings before."""
    first = sheets[0]
    for encoding in (each for each in memory.encodings() if each in first.encodings):
        with suppress(InputError):
            again = sheets_in(first.source, first.file, encoding=encoding)
            headers = ((sheet, memory.header(sheet)) for sheet in again)
            if any(memory.entry(s, -1 if row is None else row).get("encoding") == encoding for s, row in headers):
                return again
    return sheets


def with_orders(base: Imported, layout: Layout, merge: bool = False, date_order: DateOrder | None = None) -> Imported:
    """Replace the orders, or merge by lot: then lots and columns that the file lacks stay as they are."""
    tables, sheet, report = base.tables, layout.sheet, base.report.copy()
    report.take_from(sheet)
    columns = tables.all_columns("orders")
    columns += [each for each in with_kept(columns, layout)[len(columns) :] if each.key in layout.columns]
    if not require_columns(layout, [each for each in columns if each.key == "name" or not merge], report):
        raise InputError([*report.problems, *report.warnings])
    review_rivals(layout, columns, report, can_ask=True)
    read = read_table(layout, columns, report, date_order, known=known_to(tables, "orders"))
    if len(read.contents) > limits.ROWS["orders"]:
        message = tr("There are {count:,} rows; the limit is {most:,}. Split the plant or remove rows.")
        raise InputError(f"{sheet.place()}: {message.format(count=len(read.contents), most=limits.ROWS['orders'])}")
    if layout.header >= 0:
        review_headings(layout, "orders", columns, read.numbers, report)
    review_orders(layout, read, report, from_erp=True)
    if merge:
        tables, read = _reconciled(tables, read, sheet, report)
    before, (tables, places) = tables, _taken_in(tables, read, merge)
    review_progress(layout, before, [row for row in tables.rows["orders"] if row.id in places], report)
    if not read.contents:
        report.warn(tr("{place}: There are no orders below the header.").format(place=sheet.place()))
    elif not any(row.get("due") for row in tables.rows["orders"] if row.id in places):
        no_due_dates(layout, report)
    origins = {**base.origins, "orders": origin_of(layout, places)}
    return Imported(tables, base.file, origins, report, base.unread - {"orders"})


def _reconciled(tables: Tables, read: Read, sheet: Sheet, report: Report) -> tuple[Tables, Read]:
    """No die may be doubled where one side lists a mother lot and the other its sub-lots."""
    merged = reconcile(tables, read.contents)
    for said, texts in ((merged.notes, report.notes), (merged.problems, report.problems)):
        texts += [f"{sheet.place(read.numbers[index])}: {text}" for index, text in said]
    contents, numbers = [dict(each) for _, each in merged.contents], [read.numbers[at] for at, _ in merged.contents]
    return merged.tables, Read(contents, numbers)


def _taken_in(tables: Tables, read: Read, merge: bool) -> tuple[Tables, dict[int, int]]:
    """The tables, and by id the row on the sheet of each lot that was read."""
    known = {name_key(row.name): row for row in tables.named("orders")}
    rows = {row.id: row for row in tables.rows["orders"]} if merge else {}
    places, next_id = {}, tables.next_id
    for content, number in zip(read.contents, read.numbers, strict=True):
        old = known.pop(name_key(content["name"]), None)
        if old is None:
            old, next_id = Row(next_id, {}), next_id + 1
        elif merge:
            content = {**_kept(old, content), **content}
        rows[old.id] = Row(old.id, {key: text for key, text in content.items() if text}, content["name"])
        places[old.id] = number
    return replace(tables.with_rows("orders", rows.values()), next_id=next_id), places


def _kept(old: Row, content: Mapping[str, str]) -> dict[str, str]:
    """What a merge keeps of a lot. Progress at one stage says nothing about another."""
    kept = dict(old.cells)
    changed = {key for key in PROGRESS if key in content and name_key(content[key]) != name_key(old.get(key))}
    if content.get("on_machine"):
        stage = name_key(content.get("at_stage", ""))
        if "on_machine" not in changed and not (stage and old.get("at_stage")):
            changed.discard("at_stage")  # one side leaves it to the machine to say the stage
        elif stage and "at_stage" not in changed:
            changed.discard("on_machine")  # dies that are done stay done on another machine of the stage
    for key in changed:
        for detail in PROGRESS[key]:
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
    merge: bool = False,
) -> Imported:
    """`columns` map the file's headings, on top of what `layouts` remember of it."""
    memory, own = Memory(layouts), base.tables.all_columns("orders")
    sheets: Sequence[Sheet] = read_sheets(path, encoding=encoding)
    sheets = sheets if encoding else in_known_encoding(sheets, memory)
    best, *others = ranked_layouts(base.tables, sheets, memory, list(columns or ()))
    choices = memory.recall(best, own)
    choices = choices._replace(
        layout=mapped(choices.layout, own, columns or {}), date_order=date_order or choices.date_order
    )
    imported = with_orders(base, choices.layout, merge, date_order)
    if choices.date_order != date_order and imported.unclear_date():  # the file's own dates outweigh the memory
        imported = with_orders(base, choices.layout, merge, choices.date_order)
    imported.layouts = memory.with_choices(choices, own) if columns or encoding or date_order else memory.saved
    review_other_sheets(base.tables, others, imported.report)
    return imported


def review_other_sheets(tables: Tables, others: Sequence[Layout], report: Report) -> None:
    """A long list may go on in another sheet, with or without its header."""
    families = tables.ids_by_name("families")
    unread = [each.sheet for each in others if not is_plant_sheet(each.sheet) or _required(each) == _REQUIRED]
    if unread:
        texts = (text for sheet in unread if not sheet.hidden for row in sheet.rows[:HEADER_ROWS] for text in row)
        say = report.warn if any(name_key(text) in families for text in texts) else report.notes.append
        say(tr("{file}: Sheets not read: {names}").format(file=unread[0].file, names=listing([s.name for s in unread])))
