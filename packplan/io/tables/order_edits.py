"""Edits of Orders by name: hold, free, hot, split and unsplit.

A name may be a row's, a mother lot's, which means all its rows, or that of a sub-lot that a row is split into, which
means that row. An edit that cannot be made raises InputError, and says why.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from packplan.io.tables import cells, dates, limits
from packplan.io.tables.build_lots import lots_by_row
from packplan.io.tables.build_plant import Checked, check
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.faults import InputError
from packplan.io.tables.marks import YES, is_marked
from packplan.io.tables.speeds import minutes_text, own_seconds, run_seconds
from packplan.io.tables.tables import Row, Tables
from packplan.text import tr


def rows_named(tables: Tables, names: Iterable[str]) -> list[Row]:
    rows = tables.named("orders")
    known = {name_key(text) for row in rows for text in (row.name, row.get("mother")) if text}
    keys = {key if key in known else key.rpartition(".")[0] for key in map(name_key, names)} - {""}
    return [row for row in rows if name_key(row.name) in keys or name_key(row.get("mother")) in keys]


def _with(tables: Tables, rows: Iterable[Row], **texts: str) -> Tables:
    return tables.edited("orders", {row.id: texts for row in rows})


def hold(tables: Tables, names: Iterable[str], reason: str = "") -> Tables:
    reason = cells.trimmed(reason)
    with suppress(CellError):
        if is_marked(reason):
            return _with(tables, rows_named(tables, names), hold=reason)
    return _with(tables, rows_named(tables, names), hold=tr(YES))


def free(tables: Tables, names: Iterable[str]) -> Tables:
    return _with(tables, rows_named(tables, names), hold="")


def are_hot(rows: Iterable[Row]) -> bool:
    with suppress(CellError):
        return all(is_marked(row.get("hot")) for row in rows)
    return False


def set_hot(tables: Tables, names: Iterable[str], hot: bool = True) -> Tables:
    return _with(tables, rows_named(tables, names), hot=tr(YES) if hot else "")


def split(
    tables: Tables, names: Iterable[str], count: int, before: str | None = None, earlier: Checked | None = None
) -> Tables:
    """`before` is a stage or a step, or "" for the plant's Split before; None leaves it. `earlier` saves time."""
    rows = rows_named(tables, names)
    after = _with(tables, rows, sub_lots=str(count), **({} if before is None else {"split_before": before}))
    checked, ids = check(after, earlier), {row.id for row in rows}
    known = set(check(tables, earlier).faults) if checked.faults else set()
    problems = [fault.message for fault in checked.faults if fault not in known]
    if count > 1 and checked.parts is not None and not problems:
        message = tr("Lot {lot} has no stage left to begin from there on, so it cannot be split.")
        whole = [source.row for source, lots in lots_by_row(checked.parts.lot_sources) if len(lots) == 1]
        problems = [message.format(lot=row.name) for row in whole if row.id in ids]
    if problems:
        raise InputError(problems)
    return after


def unsplit(tables: Tables, names: Iterable[str]) -> Tables:
    """Sub-lots that have rows of their own are joined again, if they wait at the same stage."""
    rows = rows_named(tables, names)
    mothers = {name_key(row.get("mother")) for row in rows if not row.get("sub_lots")} - {""}
    for mother in sorted(mothers):
        tables = _joined(tables, rows_named(tables, [mother]))
    sized = {name_key(row.name) for row in tables.rows["families"] if row.get("sub_lot_size")}
    ids = {row.id for row in (*rows, *rows_named(tables, mothers))}
    changes = {
        row.id: {
            "sub_lots": "1" if name_key(row.get("family")) in sized and not row.get("mother") else "",
            "split_before": "",
        }
        for row in tables.rows["orders"]
        if row.id in ids
    }
    return tables.edited("orders", changes)


def _joined(tables: Tables, rows: Sequence[Row]) -> Tables:
    """The whole is as urgent as its most urgent part, and ready with its last."""
    mother = next(row.get("mother") for row in rows if row.get("mother"))
    own = {key for row in rows for key in row.cells if key.startswith("min:")}
    material = {key for row in rows for key in row.cells if key.startswith("from:")}
    places = {
        (*(name_key(row.get(key)) for key in ("family", "at_stage", "hold")), *(key in row.cells for key in own))
        for row in rows
    }
    if len(places) > 1 or (len(rows) > 1 and any(row.get("on_machine") for row in rows)):
        message = tr(
            "The sub-lots of {lot} have gone their own ways. They can be joined only while they wait at one stage."
        )
        raise InputError(message.format(lot=mother))

    def filled(key: str) -> list[str]:
        return [row.get(key) for row in rows if row.get(key)]

    try:
        content = {
            **rows[0].cells,
            **{key: minutes_text(sum(run_seconds(own_seconds(text), 1) for text in filled(key))) for key in own},
            **{
                key: max(filled(key), key=dates.when, default="")
                for key in ("ready", "rests_until", "arrived", *material)
            },
            "due": min(filled("due"), key=lambda text: dates.when(text).deadline, default=""),
            "priority": max(filled("priority"), key=cells.number, default=""),
            "hot": next(filter(is_marked, filled("hot")), ""),
            "quantity": str(sum(cells.whole(text, 1, limits.QUANTITY) for text in filled("quantity"))),
            "name": mother,
            "mother": "",
        }
    except CellError as error:
        raise InputError(f"{mother}: {error}") from None
    return tables.replaced("orders", {row.id: [content] if row is rows[0] else [] for row in rows})
