"""Runs that are under way at the plan start: their progress by Started and Ends, and taking them off."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from packplan.engine.model.plant import Plant
from packplan.io.tables import dates
from packplan.io.tables.build_lots import Source
from packplan.io.tables.calendar_checks import working_s
from packplan.io.tables.mes_words import taken_off
from packplan.io.tables.speeds import minutes_text, run_seconds
from packplan.io.tables.tables import Tables


def progress_cells(quantity: int, a_die: Fraction, left_s: int) -> dict[str, str]:
    """Those of a run with so much to go. Time left is needed only where that is more than the whole run."""
    if left_s > run_seconds(a_die, quantity):
        return {"done": "0", "die_done": "", "left": minutes_text(left_s)}
    dies_left = (left_s - 1) // a_die + 1 if left_s else 0
    return {
        "done": str(quantity - dies_left),
        "die_done": str(run_seconds(a_die, dies_left) - left_s or ""),
        "left": "",
    }


def with_times_as_progress(tables: Tables, plant: Plant, sources: Sequence[Source]) -> Tables:
    """Ends counts first, then Done, and then Started. What is left of a run then moves with later downtime."""
    changes = {}
    for number, ops in plant.running.items():
        machine = plant.machines[number]
        for op in ops:
            row, pace = sources[plant.ops.lot[op]]
            if not (row.get("ends") or row.get("started")):
                continue
            quantity, (place,) = plant.lot_of(op).quantity, pace.route.places(plant.ops.step(op).name)
            a_die, change = pace.a_die(place, machine, quantity), {"started": "", "ends": ""}
            assert a_die is not None  # the lot is running there
            at_s = plant.seconds(dates.when(row.get("ends") or row.get("started")).at)
            span_s = abs(at_s) if machine.batch_size else working_s(plant, number, min(0, at_s), max(0, at_s))
            if row.get("ends") and row.get("done"):
                change["left"] = minutes_text(span_s)
            elif row.get("ends"):
                change |= progress_cells(quantity, a_die, span_s)
            elif not row.get("done"):
                change |= progress_cells(quantity, a_die, max(0, run_seconds(a_die, quantity) - span_s))
            changes[row.id] = change
    return tables.edited("orders", changes) if changes else tables


def interrupted(tables: Tables, plant: Plant, machines: Iterable[int]) -> Tables:
    """With the lots that are running on these machines taken off. They keep their dies done."""
    ids = {row.name: row.id for row in tables.rows["orders"]}
    changes = {
        ids[plant.lot_of(op).name]: {**taken_off(), "at_stage": plant.ops.step(op).name}
        for machine in machines
        for op in plant.running.get(machine, ())
    }
    return tables.edited("orders", changes) if changes else tables
