"""Prepares a merge of orders in which one side lists a lot whole, and the other lists its sub-lots.

Merged name by name, its dies would be planned twice.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from packplan.io.tables import cells
from packplan.io.tables.build_lots import lots_by_row
from packplan.io.tables.build_plant import check
from packplan.io.tables.cells import name_key
from packplan.io.tables.schema import OWN, PROGRESS
from packplan.io.tables.sub_lots import sub_lot_cells
from packplan.io.tables.tables import Row, Tables
from packplan.text import tr

Content = Mapping[str, str]
_OF_THE_ORDER = ("family", "ready", "due", "priority", "customer", "hold", "hot", "part")


@dataclass
class Reconciled:
    """Tables and rows that can be merged name by name. Each int is a place in the file's list of rows."""

    tables: Tables
    contents: list[tuple[int, Content]] = field(default_factory=list)
    notes: list[tuple[int, str]] = field(default_factory=list)
    problems: list[tuple[int, str]] = field(default_factory=list)


def reconcile(tables: Tables, contents: Sequence[Content]) -> Reconciled:
    result = Reconciled(with_named_sub_lots(tables, contents))
    known = {name_key(row.name): row for row in result.tables.named("orders")}
    orders: dict[str, list[Row]] = {}
    for row in known.values():
        orders.setdefault(_order_key(row.cells), []).append(row)
    listed: dict[str, list[tuple[int, Content]]] = {}
    for index, content in enumerate(contents):
        old = known.get(name_key(content["name"]))
        order = _order_key(old.cells if old and not content.get("mother") else content)
        listed.setdefault(order, []).append((index, content))
    gone: list[Row] = []
    for order, entries in listed.items():
        rows, names = orders.get(order, []), [name_key(content["name"]) for _, content in entries]
        if not rows or all(name in known for name in names):
            result.contents += entries
        elif names == [order]:
            _pass_to_sub_lots(result, *entries[0], rows)
        else:
            gone += _take_new_sub_lots(result, entries, rows)
    result.tables = result.tables.without("orders", (row.id for row in gone))
    result.contents.sort(key=lambda entry: entry[0])
    return result


def _order_key(content: Content) -> str:
    return name_key(content.get("mother") or content["name"])


def _of_the_order(content: Content) -> dict[str, str]:
    """What all sub-lots of a lot share, such as when its material comes."""
    return {key: text for key, text in content.items() if key in _OF_THE_ORDER or key.startswith(("from:", OWN))}


def _dies(contents: Iterable[Content]) -> int:
    texts = (content.get("quantity", "") for content in contents)
    return sum(int(cells.number(text)) for text in texts if cells.is_number(text))


def with_named_sub_lots(tables: Tables, contents: Sequence[Content]) -> Tables:
    """Where the file names a sub-lot that so far is only planned, the split has happened."""
    named = {name_key(content["name"]) for content in contents if content.get("mother")}
    still_whole = {name_key(content["name"]) for content in contents}
    if not named or (parts := check(tables).parts) is None:
        return tables
    split = {}
    for source, numbers in lots_by_row(parts.lot_sources):
        sub_lots = [parts.lots[number] for number in numbers if parts.lots[number].name != source.row.name]
        if name_key(source.row.name) not in still_whole and any(name_key(lot.name) in named for lot in sub_lots):
            arrived = {**dict.fromkeys(PROGRESS, ""), "at_stage": sub_lots[0].visits[0].step.name}
            moved_on = arrived if len(sub_lots) < len(numbers) else {}
            split[source.row.id] = [sub_lot_cells(source, lot) | moved_on for lot in sub_lots]
    return tables.replaced("orders", split)


def _pass_to_sub_lots(result: Reconciled, index: int, whole: Content, rows: Sequence[Row]) -> None:
    shared = _of_the_order(whole)
    result.contents += [(index, {**shared, "name": row.name}) for row in rows]
    message = tr("{lot} is already split. Its sub-lots keep their {dies:,} dies and their progress, and take the rest.")
    result.notes.append((index, message.format(lot=whole["name"], dies=_dies(row.cells for row in rows))))


def _take_new_sub_lots(result: Reconciled, entries: Sequence[tuple[int, Content]], rows: Sequence[Row]) -> list[Row]:
    """Gives the rows whose place the file's sub-lots take."""
    old = {name_key(row.name): row.cells for row in rows}
    names = {name_key(content["name"]) for _, content in entries}
    unlisted = [row for row in rows if name_key(row.name) not in names]
    shared = dict.fromkeys(_OF_THE_ORDER, "") | _of_the_order(rows[0].cells)
    merged = [{**old.get(name_key(content["name"]), shared), **content} for _, content in entries]
    before, listed, index = _dies(old.values()), _dies(merged), entries[0][0]
    words = {"lot": rows[0].get("mother") or rows[0].name, "before": before, "listed": listed}
    result.contents += [
        (index, content if name_key(content["name"]) in old else {**shared, **content}) for index, content in entries
    ]
    if listed + _dies(row.cells for row in unlisted) <= before:
        return []
    if listed >= before:
        message = tr("The sub-lots listed for {lot}, with {listed:,} dies, take the place of its {before:,} dies.")
        result.notes.append((index, message.format(**words)))
    else:
        message = tr(
            "{lot} has {before:,} dies in Orders, and new sub-lots with {listed:,} here, so dies would be lost or "
            "doubled. List all its sub-lots, or replace the orders."
        )
        result.problems.append((index, message.format(**words)))
    return unlisted
