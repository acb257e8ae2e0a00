"""Writes the state of the floor into the tables: the plan start moves forward as if the plan had been followed."""

from dataclasses import replace

from packplan.engine.replan.advance import LotState, lot_state, machine_state
from packplan.engine.schedule import Schedule
from packplan.io.tables import cells, dates
from packplan.io.tables.build_plant import check
from packplan.io.tables.schema import PROGRESS
from packplan.io.tables.speeds import run_seconds
from packplan.io.tables.tables import Tables


def advanced(tables: Tables, schedule: Schedule, at_s: int) -> Tables:
    """`schedule` is a plan for these tables. Finished lots leave the orders."""
    plant = schedule.plant
    parts = check(tables).parts
    assert parts is not None
    finished, lot_changes = [], {}
    for row in tables.named("orders"):
        number = plant.lot_index[row.name]
        lot, state = plant.lots[number], lot_state(schedule, number, at_s)
        if state is None:
            finished.append(row.id)
        elif state != LotState(lot.stages[0]):
            change = dict.fromkeys(PROGRESS, "") | {"at_stage": plant.stages[state.stage].name}
            if state.rests_until is not None:
                change["rests_until"] = dates.when_text(plant.when(state.rests_until))
            if state.machine is not None:
                a_die = parts.lot_sources[number].pace.on(plant.machines[state.machine])
                assert a_die is not None
                dies_left = max(0, (state.left_s - 1) // a_die + 1) if state.left_s else 0
                change["on_machine"] = plant.machines[state.machine].name
                change["done"] = str(lot.quantity - dies_left)
                change["die_done"] = str(run_seconds(a_die, dies_left) - state.left_s or "")
            lot_changes[row.id] = change
    machine_changes = {}
    for row in tables.named("machines"):
        current, setup_for, done_s = machine_state(schedule, plant.machine_index[row.name], at_s)
        machine_changes[row.id] = {
            "current": "" if current is None else plant.families[current],
            "setup_for": "" if setup_for is None else plant.families[setup_for],
            "setup_done": "" if setup_for is None else cells.minutes_text(done_s),
        }
    tables = tables.edited("orders", lot_changes).without("orders", finished).edited("machines", machine_changes)
    return replace(tables, start=dates.when_text(plant.when(at_s)))
