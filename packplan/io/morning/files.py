"""The morning's lists as the command line and the Python API name them."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from packplan.engine.schedule import Schedule
from packplan.io.morning.lists import MACHINE_LIST, lot_columns, lot_layout, machine_layout
from packplan.io.morning.start_day import Lists, Morning, start_day
from packplan.io.morning.words import recalled, with_values
from packplan.io.read.choices import Memory, Recalled, mapped
from packplan.io.read.layout import Layout
from packplan.io.read.matching import Matcher
from packplan.io.read.orders import in_known_encoding
from packplan.io.read.sheets import Sheet, read_sheets
from packplan.io.tables.build_plant import Checked
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import InputError
from packplan.io.tables.headings import key_of
from packplan.io.tables.schema import ORDERS
from packplan.io.tables.tables import Tables

LAYOUTS, WORDS = "list_layouts", "list_words"
"""Keys of a project's choices."""


class ListFiles(NamedTuple):
    lots: Path | None
    machines: Path | None
    columns: Mapping[str, str]
    values: Sequence[tuple[str, str]]
    encoding: str | None
    date_order: DateOrder | None
    merge: bool


def to_remember(lists: Lists, tables: Tables, choices: Mapping[str, Any]) -> dict[str, Any]:
    """The choices that make the next morning's lists need no question."""
    saved = Memory(choices.get(LAYOUTS)).saved
    for layout, columns in ((lists.lots, lot_columns(tables)), (lists.machines, MACHINE_LIST)):
        if layout is not None:
            saved = Memory(saved).with_choices(Recalled(layout, lists.date_order), columns)
    return {LAYOUTS: saved, WORDS: {kind: dict(words) for kind, words in lists.taught.items()}}


def known_date_order(memory: Memory, *layouts: Layout | None) -> DateOrder | None:
    orders = (memory.recall(layout, MACHINE_LIST + ORDERS.columns).date_order for layout in layouts if layout)
    return next(filter(None, orders), None)


def read_morning(
    checked: Checked, schedule: Schedule | None, choices: Mapping[str, Any], files: ListFiles, as_of: datetime
) -> tuple[Morning, dict[str, Any]]:
    """With the choices to remember. Any problem or unknown word raises InputError."""
    assert checked.parts is not None
    tables, memory, named = checked.parts.source, Memory(choices.get(LAYOUTS)), list(files.columns)

    def sheets_of(path: Path) -> Sequence[Sheet]:
        sheets = read_sheets(path, encoding=files.encoding)
        return sheets if files.encoding else in_known_encoding(sheets, memory)

    lots = lot_layout(sheets_of(files.lots), tables, memory, named) if files.lots else None
    machines = machine_layout(sheets_of(files.machines), tables, memory, named) if files.machines else None
    of_machines = {h: c for h, c in files.columns.items() if machines and (not lots or _suits(machines, h, c))}
    if lots is not None:
        own = set(map(key_of, lots.headings))
        of_lots = {
            heading: column
            for heading, column in files.columns.items()
            if heading not in of_machines or (key_of(heading) in own and Matcher(lot_columns(tables)).identify(column))
        }
        lots = mapped(lots, lot_columns(tables), of_lots)
    machines = machines and mapped(machines, MACHINE_LIST, of_machines)
    taught = with_values(recalled(choices.get(WORDS)), tables, files.values)
    lists = Lists(lots, machines, taught, files.date_order or known_date_order(memory, lots, machines), files.merge)
    morning = start_day(checked, schedule, lists, as_of)
    if morning.tables is None:
        raise InputError(
            [*(word.problem for word in morning.unknown), *morning.report.problems, *morning.report.warnings]
        )
    return morning, to_remember(lists, tables, choices)


def _suits(machines: Layout, heading: str, column: str) -> bool:
    is_there = key_of(heading) in map(key_of, machines.headings)
    return is_there and (column in ("", "-") or Matcher(MACHINE_LIST).identify(column) is not None)
