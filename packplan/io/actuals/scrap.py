"""Scrap that the floor has written down. It lowers a lot's quantity once its run is over, so it never counts twice."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from packplan.engine.replan.actuals import Replay
from packplan.io.actuals.entries import SCRAP, Entries, scrap_in
from packplan.io.actuals.preview import Section
from packplan.io.tables import cells
from packplan.io.tables.build_lots import sub_lot_quantities
from packplan.io.tables.sub_lots import with_quantity
from packplan.io.tables.tables import Tables
from packplan.text import tr


class Scrap(NamedTuple):
    dies: Counter[str]
    """By lot."""
    notes: list[str]

    @property
    def sections(self) -> list[Section]:
        rows = [(lot, f"{dies:,}") for lot, dies in self.dies.items()]
        return [Section(tr("Scrap"), (tr("Lot"), tr("Quantity")), rows, "")] if rows else []


def scrap_of(replay: Replay, entries: Entries) -> Scrap:
    scrap = Scrap(Counter(), [])
    for op, own in entries.by_op.items():
        if dies := scrap_in(own):
            lot = replay.schedule.plant.lot_of(op).name
            if replay.runs[op].end_s <= replay.at_s:
                scrap.dies[lot] += dies
            else:
                message = tr("{place}: The run of {lot} is not over. Write its scrap again on the sheet where it ends.")
                place = next(entry for entry in own if SCRAP in entry.written).place(SCRAP)
                scrap.notes.append(message.format(place=place, lot=lot))
    return scrap


def without_scrap(tables: Tables, scrap: Mapping[str, int]) -> Tables:
    """Sub-lots that were split off since share their mother's scrap. A lot that has no die left goes."""
    rows, lost = tables.named("orders"), Counter[int]()
    for lot, dies in scrap.items():
        own = [row for row in rows if row.name == lot] or [row for row in rows if row.name.rpartition(".")[0] == lot]
        lost.update(dict(zip((row.id for row in own), sub_lot_quantities(dies, len(own) or 1), strict=False)))
    contents = {}
    for row in (each for each in rows if lost[each.id]):
        left = int(cells.number(row.get("quantity"))) - lost[row.id]
        done = {"done": str(min(left, int(cells.number(row.get("done")))))} if row.get("done") else {}
        contents[row.id] = [with_quantity(row.cells, str(left)) | done] if left > 0 else []
    return tables.replaced("orders", contents) if contents else tables
