"""Turns the sub-lots that a row of Orders is split into, into rows of their own."""

from collections import Counter
from collections.abc import Sequence

from packplan.engine.model.lots import Lot
from packplan.io.tables.build_lots import Source
from packplan.io.tables.build_plant import Parts
from packplan.io.tables.speeds import minutes_text


def sub_lot_counts(parts: Parts) -> Counter[int]:
    """By the id of each row that is split."""
    pairs = zip(parts.lots, parts.lot_sources, strict=True)
    return Counter(source.row.id for lot, source in pairs if lot.name != source.row.name)


def sub_lot_cells(source: Source, sub_lot: Lot, stage_ids: Sequence[int]) -> dict[str, str]:
    """Its mother's cells, with its own name, dies and share of the minutes."""
    content = {key: text for key, text in source.row.cells.items() if key not in ("sub_lots", "split_before")}
    for visit in source.pace.visits(sub_lot.quantity, 0):
        if (key := f"min:{stage_ids[visit.step.stage]}") in content:
            content[key] = minutes_text(visit.run_s)
    return content | {"name": sub_lot.name, "quantity": str(sub_lot.quantity), "mother": sub_lot.order}
