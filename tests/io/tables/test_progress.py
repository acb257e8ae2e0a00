"""A state of the floor, written into the tables."""

from packplan.engine.replan.advance import Floor, LotState, MachineState
from packplan.io.tables import order_edits
from packplan.io.tables.build_plant import check
from packplan.io.tables.progress import with_floor
from tests.plants import HOUR, at, bay_plant, plant_of, run_times, stack_plant, tables_of

BOND_A1, BOND_A2 = 3, 4
"""After the three runs at Saw."""


def written(sheets, **states):
    """An hour on. Lots that are not named, with _ for the dot, have not begun."""
    tables = tables_of(sheets).tables
    plant = check(tables).plant
    lots = [
        states.get(lot.name.replace(".", "_"), LotState(first))
        for lot, first in zip(plant.lots, plant.ops.first, strict=True)
    ]
    return with_floor(tables, plant, Floor(HOUR, lots, [MachineState(None, None, 0)] * len(plant.machines)))


def orders(tables, *keys):
    return [tuple(row.get(key) for key in ("name", *keys)) for row in tables.rows["orders"] if row.name[0] == "A"]


def test_a_lot_stays_one_row_until_a_sub_lot_begins():
    first, second = (LotState(op, rests_until=2 * HOUR) for op in (BOND_A1, BOND_A2))
    tables = written(bay_plant(), A=None, A_1=first, A_2=second)
    assert orders(tables, "sub_lots", "at_stage", "rests_until") == [("A", "2", "Bond", "2027-01-04 10:00")]


def test_sub_lots_become_rows_with_their_dies_and_the_speed_of_their_model():
    tables = written(bay_plant(), A=None, A_2=LotState(BOND_A2, 2, left_s=1000))
    assert orders(tables, "mother", "quantity", "sub_lots", "at_stage", "on_machine", "done") == [
        ("A.1", "A", "1800", "", "Bond", "", ""),
        ("A.2", "A", "1800", "", "Bond", "B2", "800"),
    ]
    assert tables.renames_since(tables_of(bay_plant()).tables, "orders") == {}


def test_own_minutes_are_shared_out_in_short_numbers():
    sheets = bay_plant()
    sheets["Orders"][0] |= {"Quantity": 3, "Bond (min)": 159.57}
    tables = written(sheets, A=None, A_2=None)
    assert orders(tables, "quantity", f"min:{tables.rows['stages'][1].id}") == [("A.1", "2", "106.38")]
    assert run_times(check(tables).plant.lots[0]) == (None, 6383)


def test_a_lot_held_in_mid_run_leaves_its_machine_and_keeps_its_progress():
    sheets = bay_plant()
    sheets["Orders"][1] |= {"On machine": "B2", "Done": 600, "Hold": "Query"}
    tables = written(sheets, C=LotState(plant_of(sheets).ops.index["C", "Bond"], 2, done=5))
    lots = {lot.name: lot for lot in check(order_edits.free(tables, ["B"])).plant.lots}
    on_b2 = lots["B"].visits[0].run_s_by_model[plant_of(sheets).machines[plant_of(sheets).machine_index["B2"]].model]
    assert (on_b2, lots["B"].done, lots["B"].running_on, run_times(lots["C"])) == (3000, 600, None, (None, 7190))


def stack_written(sheets, at_s=HOUR, **states):
    """Each state has its step's name in the place of its operation."""
    tables = tables_of(sheets).tables
    plant = check(tables).plant
    lots = [states[lot.name]._replace(op=plant.ops.index[lot.name, states[lot.name].op]) for lot in plant.lots]
    return with_floor(tables, plant, Floor(at_s, lots, [MachineState(None, None, 0)] * len(plant.machines)))


def test_a_batch_is_written_with_its_steps_and_what_is_left_of_it():
    sheets = stack_plant()
    sheets["Orders"][1]["Cure2 (min)"] = 10
    plant = check(stack_written(sheets, A=LotState("Cure1", 2, 1234), B=LotState("Cure2", 2, 1234))).plant
    batch = [(*plant.ops.key(op), plant.run_on(op, 2)) for op in plant.running[2]]
    assert batch == [("A", "Cure1", 1234), ("B", "Cure2", 600)]


def test_a_resting_lot_is_written_with_its_arrival_or_else_with_the_end_of_its_wait():
    sheets = stack_plant()
    sheets["Routes"][2]["Longest wait (min)"] = 600
    sheets["Stages"][0]["Wait after (min)"] = sheets["Stages"][1]["Wait after (min)"] = 90
    resting = LotState("Cure1", rests_until=2 * HOUR)
    tables = stack_written(sheets, A=resting._replace(op="DB2", arrived_s=HOUR // 2), B=resting)
    assert [row.get("arrived") for row in tables.rows["orders"]] == ["2027-01-04 08:30", ""]
    assert [(lot.arrived_s, lot.ready_s) for lot in check(tables).plant.lots] == [(-HOUR // 2, HOUR), (0, HOUR)]


def test_a_lot_that_goes_on_waiting_keeps_its_clock_and_gets_no_new_wait():
    sheets = stack_plant()
    sheets["Stages"][1] |= {"Wait after (min)": 90}
    sheets["Stages"][0] |= {"Longest wait (min)": 600}
    sheets["Orders"][0] |= {"At stage": "DB2"}
    sheets["Orders"][1] |= {"At stage": "DB2", "Arrived": at(-0.25)}
    states = {"A": LotState("DB2", arrived_s=0), "B": LotState("DB2", arrived_s=-HOUR // 4)}
    lots = check(stack_written(sheets, **states)).plant.lots
    assert [(lot.arrived_s, lot.ready_s) for lot in lots] == [(-HOUR, 0), (-1.25 * HOUR, 0.25 * HOUR)]


def test_a_lot_that_was_held_in_mid_run_keeps_the_rest_of_that_step_alone():
    sheets = stack_plant()
    sheets["Orders"][0] |= {"At stage": "DB1", "On machine": "B1", "Done": 3000, "Hold": "yes"}
    tables = order_edits.free(stack_written(sheets, B=LotState("DB1")), ["A"])
    assert [visit.run_s for visit in check(tables).plant.lots[0].visits] == [600, 2 * HOUR, HOUR, 2 * HOUR]
