"""Turns the sub-lots that a row of Orders is split into, into rows of their own."""

from collections import Counter
from collections.abc import Mapping

from packplan.engine.model.lots import Lot
from packplan.io.tables import cells
from packplan.io.tables.build_lots import Source
from packplan.io.tables.build_plant import Parts
from packplan.io.tables.speeds import minutes_text, own_seconds, run_seconds


def sub_lot_counts(parts: Parts) -> Counter[int]:
    """By the id of each row that is split."""
    pairs = zip(parts.lots, parts.lot_sources, strict=True)
    return Counter(source.row.id for lot, source in pairs if lot.name != source.row.name)


def sub_lot_cells(source: Source, sub_lot: Lot) -> dict[str, str]:
    """Its mother's cells, with its own name, dies and share of the minutes."""
    content = {key: text for key, text in source.row.cells.items() if key not in ("sub_lots", "split_before")}
    return with_quantity(content, str(sub_lot.quantity)) | {"name": sub_lot.name, "mother": sub_lot.order}


def with_quantity(old: Mapping[str, str], quantity: str) -> dict[str, str]:
    """A lot's own minutes change in proportion. A text that is no quantity changes nothing."""
    content = dict(old)
    if quantity != old.get("quantity", quantity) and quantity.isascii() and quantity.isdigit():
        for key in (key for key in old if key.startswith("min:")):
            a_die = own_seconds(old[key]) / cells.number(old["quantity"])
            content[key] = minutes_text(run_seconds(a_die, int(quantity)))
        content["quantity"] = quantity
    return content
