"""Puts a new morning into words, for the planner to read before taking it."""

from collections import Counter
from collections.abc import Sequence

from packplan.engine.model.plant import Plant
from packplan.io.actuals.preview import Section
from packplan.io.morning.lots import LotUpdate
from packplan.io.tables import cells
from packplan.io.tables.tables import Tables
from packplan.text import moment_of, sentences, tr


def dies_by_row(plant: Plant) -> dict[str, int]:
    """A lot that is yet to be split counts whole."""
    dies = {lot.name: lot.quantity for lot in plant.lots if lot.parent is None}
    return dies | {lot.name: lot.quantity for lot in plant.held}


def dies_by_order(tables: Tables) -> Counter[str]:
    dies = Counter[str]()
    for row in tables.named("orders"):
        dies[row.get("mother") or row.name] += int(cells.number(row.get("quantity")))
    return dies


def sections(before: Plant, after: Plant, earlier: Tables, tables: Tables, update: LotUpdate | None) -> list[Section]:
    """Without `update` there is no plan to be behind."""
    old, new = dies_by_order(earlier), dies_by_order(tables)
    lots = {lot.name: lot.quantity for lot in before.lots} | dies_by_row(before)
    was_held, held = ({lot.name: lot.reason for lot in plant.held} for plant in (before, after))
    rows = tables.named("orders")
    behind = [(update.steps_behind(row.cells), row) for row in rows if row.name not in held] if update else []
    down = [
        (
            after.machines[number].name,
            stop.reason,
            tr("until further notice") if stop.to_s is None else moment_of(after, stop.to_s),
        )
        for stop in after.downtime
        if stop.from_s <= 0 and (stop.to_s is None or stop.to_s > 0)
        for number in sorted(stop.scope.machines)
    ]
    lot, dies, at = tr("Lot"), tr("Quantity"), tr("At stage")
    found: dict[tuple[str, ...], Sequence[Sequence[str]]] = {
        (tr("Finished"), lot, dies): [(name, f"{count:,}") for name, count in old.items() if name not in new],
        (tr("New lots"), lot, dies): [(name, f"{count:,}") for name, count in new.items() if name not in old],
        (tr("Behind the plan"), lot, at, tr("Steps behind")): [
            (row.name, row.get("at_stage"), str(steps))
            for steps, row in sorted(behind, key=lambda each: -each[0])
            if steps > 0
        ],
        (tr("Machines down"), tr("Machine"), tr("Reason"), tr("Until")): down,
        (tr("Interrupted"), lot, at, tr("Done")): [
            (row.name, row.get("at_stage"), row.get("done"))
            for row in rows
            if row.get("done").strip("0") and not row.get("on_machine")
        ],
        (tr("Scrap"), lot, dies): [
            (name, f"{lots[name]:,} → {count:,}")
            for name, count in dies_by_row(after).items()
            if count < lots.get(name, 0)
        ],
        (tr("Put on hold"), lot, tr("Reason")): [each for each in held.items() if each[0] not in was_held],
        (tr("Freed from hold"), lot, tr("Reason")): [
            (name, reason) for name, reason in was_held.items() if name in after.lot_index or name in after.orders
        ],
    }
    return [Section(title, headings, own, "") for (title, *headings), own in found.items() if own]


def summary(found: Sequence[Section], after: Plant, others: int, is_unchanged: bool) -> list[str]:
    if is_unchanged:
        return [tr("The plan is at this time already, and nothing changes.")]
    counts = [(each.title, len(each.rows)) for each in found]
    counts += [
        (tr("Running now"), sum(map(len, after.running.values()))),
        *([(tr("Not ours"), others)] if others else []),
    ]
    return [sentences(*(tr("{what}: {count:,}.").format(what=what, count=count) for what, count in counts))]
