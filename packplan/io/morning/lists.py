"""Reads the two lists: which rows are ours, and what each says in the plant's own words."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from packplan.io.morning.words import CODE, LOT_STATUS, MACHINE_STATUS, NOT_OURS, PART, Glossary
from packplan.io.read.choices import Memory, header_naming, with_kept
from packplan.io.read.columns import as_name, unclear_date
from packplan.io.read.known import Known, known_to
from packplan.io.read.layout import FILL_DOWN, Layout, lay_out
from packplan.io.read.matching import Matcher, cell_at
from packplan.io.read.order_checks import review_orders
from packplan.io.read.report import Report
from packplan.io.read.review import require_columns, review_rivals
from packplan.io.read.sheets import Sheet
from packplan.io.read.table import Read, read_table
from packplan.io.read.unread_columns import review_headings
from packplan.io.tables import cells, limits
from packplan.io.tables.cells import name_key
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import InputError
from packplan.io.tables.mes_words import CLOSED
from packplan.io.tables.schema import IDLE_NAMES, MACHINES, ORDERS, Column, Kind
from packplan.io.tables.tables import Tables
from packplan.text import listing, mark, tr

_MACHINE = f"Machine|{MACHINES.columns[1].aliases}|Eqp ID|Eqp|Eqp no|Eqp name|Equipment ID|Resource|設備編號|機台號"
_UNTIL = "Est end time|Est end|Estimated end|Estimated end time|Expected end|End time|預計結束|預計結束時間"
# In an ERP's list of orders these would mean something else.
_MES_HEADINGS = {
    "at_stage": "Oper|Operation|Oper code|Oper no|Oper ID|Operation code|Op|Op code|Cur oper|Current operation|Step"
    "|Step ID|Stage|站別|站點|站別代碼|站點代碼|作業代碼|作業站|工站|工序",
    "on_machine": _MACHINE,
    "status": "State|Lot state|WIP status|在製狀態",
    "started": "Start time|Track in|Track in time|Move in time|進站時間|開始時間",
    "ends": _UNTIL,
}
MACHINE_LIST = (
    Column("name", "Machine", Kind.NAME, "", _MACHINE, True),
    Column("state", "Status", Kind.TEXT, "", "State|Eqp status|Eqp state|Machine status|狀態|機台狀態|設備狀態"),
    Column("lot", "Lot", Kind.TEXT, "", f"{ORDERS.columns[0].aliases}|Lots|Current lot|目前批號"),
    Column("family", "Family", Kind.REFERENCE, "", f"Current family|目前產品族|{ORDERS.columns[1].aliases}"),
    Column(
        "until", mark("Until"), Kind.WHEN, "", f"{_UNTIL}|Ends|Down until|ETA|預計完成時間|預計復機時間|預計下機時間"
    ),
)
_SAMPLE_ROWS = 200


def lot_columns(tables: Tables) -> list[Column]:
    columns = tables.all_columns("orders")
    return [replace(c, aliases=f"{c.aliases}|{_MES_HEADINGS[c.key]}") if c.key in _MES_HEADINGS else c for c in columns]


def _layouts(sheets: Sequence[Sheet], columns: Sequence[Column], memory: Memory, named: Sequence[str]) -> list[Layout]:
    layouts = []
    for sheet in (each for each in sheets if any(map(any, each.rows))):
        first = next(number for number, row in enumerate(sheet.rows) if any(row))
        headers = memory.header(sheet), Matcher(columns).header_row(sheet), header_naming(sheet, named), first
        layout = lay_out(sheet, columns, next(header for header in headers if header is not None), of_mes=True)
        layouts.append(memory.recall(layout, columns).layout)
    if not layouts:
        raise InputError(tr("{file}: It is empty.").format(file=sheets[0].file))
    return layouts


def lists_machines(sheet: Sheet, tables: Tables) -> bool:
    """Whether it is a list of machines. A list of lots may name machines too, but has a lot in every row."""
    header = Matcher(MACHINE_LIST).header_row(sheet)
    if header is None:
        return False
    own, of_lots = (Matcher(each).match(sheet.rows[header]) for each in (MACHINE_LIST, lot_columns(tables)))
    if "name" not in own or not {"name", "quantity"} <= of_lots.keys():
        return "name" in own and "quantity" not in of_lots
    rows = sheet.rows[header + 1 : header + _SAMPLE_ROWS]
    machines, lots = (sum(bool(cell_at(row, at)) for row in rows) for at in (own["name"], of_lots["name"]))
    return machines > lots


def is_morning_list(sheets: Sequence[Sheet], tables: Tables) -> bool:
    """Whether a file that was handed over without a word comes from the MES, and is no list of orders."""
    lots, machines = Matcher(lot_columns(tables)), Matcher(MACHINE_LIST)

    def has(matcher: Matcher, sheet: Sheet, *keys: str) -> bool:
        header = matcher.header_row(sheet)
        return header is not None and set(keys) <= matcher.match(sheet.rows[header]).keys()

    return any(
        has(lots, sheet, "at_stage", "status") or (has(machines, sheet, "state") and lists_machines(sheet, tables))
        for sheet in sheets
    )


def lot_layout(sheets: Sequence[Sheet], tables: Tables, memory: Memory, named: Sequence[str] = ()) -> Layout:
    layouts = _layouts(sheets, lot_columns(tables), memory, named)
    return max(
        layouts, key=lambda each: (not lists_machines(each.sheet, tables), not each.sheet.hidden, len(each.columns))
    )


def machine_layout(sheets: Sequence[Sheet], tables: Tables, memory: Memory, named: Sequence[str] = ()) -> Layout:
    layouts = _layouts(sheets, MACHINE_LIST, memory, named)
    return max(layouts, key=lambda each: (lists_machines(each.sheet, tables), not each.sheet.hidden, len(each.columns)))


class ListRow(NamedTuple):
    cells: dict[str, str]
    """By column key, blank ones too."""
    status: str
    """Its meaning; blank where the row does not say."""
    layout: Layout
    number: int

    def get(self, key: str) -> str:
        return self.cells.get(key, "")

    def place(self, key: str = "name") -> str:
        return self.layout.sheet.place(self.number, self.layout.columns.get(key))


@dataclass
class Listed:
    rows: list[ListRow] = field(default_factory=list)
    others: set[str] = field(default_factory=set)
    """The name keys of the lots or machines that are not ours."""
    unclear_date: str | None = None


def read_lots(layout: Layout, tables: Tables, glossary: Glossary, report: Report, order: DateOrder | None) -> Listed:
    columns = lot_columns(tables)
    columns += [each for each in with_kept(columns, layout)[len(columns) :] if each.key in layout.columns]
    report.take_from(layout.sheet)
    needed = [each for each in columns if each.key == "name" or not tables.rows["orders"]]
    if not require_columns(layout, needed, report):
        return Listed()
    if not {"at_stage", "on_machine"} & layout.columns.keys():
        report.warn(tr("{place}: No column says at which step a lot is.").format(place=layout.sheet.place()))
    review_rivals(layout, columns, report, can_ask=True)
    words, listed = _LotWords(layout, tables, glossary), Listed()
    layout = words.without_others(listed.others)
    read = read_table(layout, columns, report, order, known=known_to(tables, "orders"))
    for content, number in zip(read.contents, read.numbers, strict=True):
        if (row := words.understood(content, number)) is None:
            listed.others.add(name_key(content["name"]))
        else:
            listed.rows.append(row)
    if len(listed.rows) > limits.ROWS["orders"]:
        message = tr("There are {count:,} rows; the limit is {most:,}. Split the plant or remove rows.")
        report.problems.append(
            f"{layout.sheet.place()}: {message.format(count=len(listed.rows), most=limits.ROWS['orders'])}"
        )
    ours = Read([row.cells for row in listed.rows], [row.number for row in listed.rows])
    review_headings(layout, "orders", columns, ours.numbers, report)
    review_orders(layout, ours, report, from_erp=True)
    listed.unclear_date = _unclear(listed.rows, columns)
    return listed


def _unclear(rows: Sequence[ListRow], columns: Sequence[Column]) -> str | None:
    keys = [column.key for column in columns if column.kind is Kind.WHEN]
    return unclear_date(dict.fromkeys(text for row in rows for key in keys if (text := row.get(key))))


class _LotWords:
    def __init__(self, layout: Layout, tables: Tables, glossary: Glossary) -> None:
        self._layout, self._glossary = layout, glossary
        self._families = {
            name_key(name): row.get("family") or row.get("part")
            for row in tables.named("orders")
            for name in (row.get("mother"), row.name)
            if name
        }

    def _family(self, content: Mapping[str, str]) -> tuple[str, str]:
        """The column that gives it, and the family; blank if the tables do not know the part."""
        key = "family" if content.get("family") else "part"
        name = name_key(content.get("mother") or content.get("name", ""))
        text = content.get(key) or self._families.get(name) or self._families.get(name.rpartition(".")[0], "")
        return key, self._glossary.vocabulary.family_of(text, key == "part" and bool(content.get(key))) or ""

    def _needing_a_say(self, content: Mapping[str, str]) -> tuple[str, list[tuple[str, str]]]:
        """The family, and the kind and column of each word that the tables do not know."""
        glossary, (key, family) = self._glossary, self._family(content)
        found = []
        if not family and content.get(key):
            found, family = [(PART, key)], glossary.said(PART, content[key]) or ""
        code, words = content.get("at_stage"), glossary.vocabulary
        if code and not (words.step_of(family, code) if words.is_family(family) else words.is_step(code)):
            found.append((CODE, "at_stage"))
        if (status := content.get("status")) and not glossary.known(LOT_STATUS, status):
            found.append((LOT_STATUS, "status"))
        return family, found

    def _disowning(self, content: Mapping[str, str], words: Sequence[tuple[str, str]]) -> tuple[str, str] | None:
        return next(((kind, key) for kind, key in words if self._glossary.said(kind, content[key]) == NOT_OURS), None)

    def _note(self, kind: str, key: str, content: Mapping[str, str], number: int, rows: int = 1) -> None:
        is_new = (kind, name_key(content[key])) not in self._glossary.words
        place = self._layout.sheet.place(number, self._layout.columns.get(key)) if is_new else ""
        self._glossary.note(kind, content[key], place, rows)

    def without_others(self, names: set[str]) -> Layout:
        """With the rows blank that are not ours, so that they cost no time and their faults do no harm."""
        layout = self._layout
        if layout.says("family", FILL_DOWN):
            return layout
        read = {
            key: at
            for key in ("name", "family", "part", "at_stage", "status")
            if (at := layout.columns.get(key)) is not None
        }
        rows = list(layout.sheet.rows)
        for number in range(layout.first_row, len(rows)):
            content = {key: cells.without_apostrophe(as_name(cell_at(rows[number], at))) for key, at in read.items()}
            if word := self._disowning(content, self._needing_a_say(content)[1]):
                self._note(*word, content, number)
                names.add(name_key(content["name"]))
                rows[number] = []
        return replace(layout, sheet=replace(layout.sheet, rows=rows))

    def understood(self, content: dict[str, str], number: int) -> ListRow | None:
        """None unless it is known to be ours."""
        glossary, (family, words) = self._glossary, self._needing_a_say(content)
        word, code = content.get("status", ""), content.get("at_stage", "")
        status = word and (glossary.known(LOT_STATUS, word) or glossary.said(LOT_STATUS, word) or "")
        if status == CLOSED:  # nothing else about it matters
            words = [each for each in words if each[0] == LOT_STATUS]
        disowning = self._disowning(content, words)
        for kind, key in [disowning] if disowning else words:
            self._note(kind, key, content, number)
        if disowning or not all(glossary.said(kind, content[key]) for kind, key in words):
            return None
        if (CODE, "at_stage") in words and (code := glossary.said(CODE, code) or "") == CLOSED:
            status = CLOSED
        if (given := content.get("family")) and not glossary.vocabulary.is_family(given):
            content["part"] = content.get("part") or given
        content["family"] = family
        if code and status != CLOSED:
            is_taught = (CODE, "at_stage") in words
            content["at_stage"] = glossary.vocabulary.step_of(family, code, is_taught) or code
        return ListRow(content, status, self._layout, number)


def read_machines(
    layout: Layout, tables: Tables, glossary: Glossary, report: Report, order: DateOrder | None
) -> Listed:
    report.take_from(layout.sheet)
    if not require_columns(layout, MACHINE_LIST, report):
        return Listed()
    ours, listed, rows = tables.ids_by_name("machines"), Listed(), list(layout.sheet.rows)
    others = []
    for number in range(layout.first_row, len(rows)):
        name = cells.without_apostrophe(as_name(cell_at(rows[number], layout.columns["name"])))
        if any(rows[number]) and name_key(name) not in ours:
            others.append(name or tr("row {row}").format(row=number + 1))
            rows[number] = []
    layout = replace(layout, sheet=replace(layout.sheet, rows=rows))
    read = read_table(layout, MACHINE_LIST, report, order, known=Known({"name": ours}))
    for content, number in zip(read.contents, read.numbers, strict=True):
        row, meanings = ListRow(content, "", layout, number), {}
        for kind, key in ((MACHINE_STATUS, "state"), (PART, "family")):
            if text := row.get(key):
                is_idle = kind == PART and name_key(text) in IDLE_NAMES
                if not (meaning := NOT_OURS if is_idle else glossary.known(kind, text)):
                    glossary.note(kind, text, row.place(key))
                meanings[key] = meaning or glossary.said(kind, text) or ""
        content["family"] = meanings.get("family", "")
        listed.rows.append(row._replace(status=meanings.get("state", "")))
    _review_machines(layout, tables, listed.rows, others, report)
    listed.unclear_date = _unclear(listed.rows, MACHINE_LIST)
    return listed


def _review_machines(
    layout: Layout, tables: Tables, rows: Sequence[ListRow], others: Sequence[str], report: Report
) -> None:
    place, named = layout.sheet.place(), Counter(name_key(row.get("name")) for row in rows)
    if not rows:
        report.problems.append(tr("{place}: It names none of the plant's machines.").format(place=place))
    elif lacking := [row.name for row in tables.named("machines") if name_key(row.name) not in named]:
        report.warn(tr("{place}: The list lacks these machines: {names}").format(place=place, names=listing(lacking)))
    if others:
        message = tr("{place}: Left out, since Machines does not have them: {names}")
        report.notes.append(message.format(place=place, names=listing(others)))
    if unread := [
        each
        for at, each in enumerate(layout.headings)
        if each and at not in {*layout.columns.values(), *layout.skipped}
    ]:
        say = report.notes.append if {"state", "until"} <= layout.columns.keys() else report.warn
        say(tr("{place}: Columns not read: {names}").format(place=place, names=listing(unread, 12)))
