"""What the plant's tables already say, by which a table that is being read is judged."""

from collections.abc import Container, Mapping
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from packplan.io.tables import dates
from packplan.io.tables.cells import CellError
from packplan.io.tables.schema import ROW_TABLES, Kind
from packplan.io.tables.tables import Tables


class Known(NamedTuple):
    names: Mapping[str, Container[str]] = {}
    """By a column's key, the keys of the names in use that it may hold."""
    plan_start: datetime | None = None


NOTHING_KNOWN = Known()


def known_to(tables: Tables, table: str) -> Known:
    sources = {c.key: (table,) if c.kind is Kind.NAME else (c.refers_to, c.or_to) for c in ROW_TABLES[table].columns}
    names = {
        key: {name for source in filter(None, each) for name in tables.ids_by_name(source)}
        for key, each in sources.items()
        if any(each)
    }
    with suppress(CellError):
        return Known(names, dates.when(tables.start).at)
    return Known(names)
