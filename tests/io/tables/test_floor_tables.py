"""The packaging floor's sheets and columns become a Plant, or are refused by cell and cause."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from packplan.engine.model.setup_rules import setup_source, what_changes
from packplan.io.tables import limits
from packplan.io.tables.build_plant import check
from packplan.io.tables.faults import InputError
from tests.checker import Rules
from tests.plants import HOUR, at, bay_plant, plant_of, plants, run_times, tables_of


@settings(max_examples=150)
@given(plants(floor=True))
def test_lots_run_times_setups_and_tools_are_the_checkers(sheets):
    plant, rules = plant_of(sheets), Rules(sheets)
    assert [lot.name for lot in plant.lots] == list(rules.lots)
    for number, lot in enumerate(plant.lots):
        row = rules.lots[lot.name]
        parent = None if lot.parent is None else plant.lots[lot.parent].name
        assert (lot.order, lot.quantity, parent) == (row["Order"], row["Dies"], row.get("Parent"))
        assert [visit.step.name for visit in lot.visits] == row["Route"]
        for op in plant.ops.of_lot(number):
            for place in plant.machines_of(plant.ops.stage[op]):
                if lot.running_on in (None, place) or op != plant.ops.first[number]:
                    assert plant.run_on(op, place) == rules.run(lot.name, plant.machines[place].name)
    for stage in plant.stages:
        names = [*(plant.families[family] for family in stage.families), "Idle"]
        assert stage.setups.tolist() == [[rules.setup(stage.name, a, b) for b in names] for a in names]
    assert {(plant.stages[tool.stage].name, tool.name): tool.count for tool in plant.tools} == rules.tool_count


@settings(max_examples=100)
@given(plants(3, floor=True), st.randoms(use_true_random=False))
def test_an_earlier_check_changes_nothing_in_the_result(sheets, chance):
    tables = tables_of(sheets).tables
    earlier, (first, second, third, *_) = check(tables), chance.sample(tables.rows["orders"], 3)
    change = chance.choice(
        [{"hold": "yes"}, {"sub_lots": "4"}, {"name": "x"}, {"name": f"{second.name}.1"}, {"on_machine": "M0-0"}]
    )
    for edited in (
        tables.edited("orders", {first.id: change}),
        tables.without("orders", [third.id]),
        tables.with_setting("split_before", "Stage 0"),
        tables.edited("families", {row.id: {"sub_lot_size": "900"} for row in tables.rows["families"]}),
    ):
        quick, fresh = check(edited, earlier), check(edited)
        assert quick.faults == fresh.faults
        assert fresh.faults or quick.plant.lots == fresh.plant.lots


def lots_of(sheets):
    return {lot.name: lot for lot in plant_of(sheets).lots}


def test_sub_lots_differ_by_one_die_and_share_own_minutes():
    sheets = bay_plant()
    sheets["Families"][0]["Sub-lot size"] = 4
    sheets["Orders"][1] |= {"Quantity": 11, "Bond (min)": 11}
    lots = lots_of(sheets)
    assert [(lots[f"B.{n}"].quantity, run_times(lots[f"B.{n}"])) for n in (1, 2, 3)] == [
        (4, (None, 240)), (4, (None, 240)), (3, (None, 180)),
    ]  # fmt: skip
    assert run_times(lots["B"]) == (11, None)
    assert "A.3" not in lots, "its own Sub-lots win"


def test_a_lot_that_runs_at_its_split_stage_finishes_that_run_whole():
    sheets = bay_plant()
    sheets["Orders"][0] |= {"Split before": "Saw", "On machine": "S1", "Done": 600}
    lots = lots_of(sheets)
    assert (run_times(lots["A"]), run_times(lots["A.1"]), lots["A.1"].running_on) == ((3000, None), (None, 3600), None)
    sheets["Orders"][0] |= {"On machine": "B2"}
    assert {name: run_times(lot) for name, lot in lots_of(sheets).items() if lot.order == "A"} == {"A": (None, 3000)}


def test_rows_of_a_mother_lot_are_not_split_again_and_keep_their_own_due_dates():
    sheets = bay_plant()
    sheets["Families"][0]["Sub-lot size"] = sheets["Families"][1]["Sub-lot size"] = 1000
    sheets["Orders"][1] |= {"Mother lot": "M", "Due": at(24).date()}
    sheets["Orders"][2] |= {"Mother lot": "m", "Priority": 4}
    plant = plant_of(sheets)
    parts = [plant.lots[lot] for lot in plant.orders["M"]]
    assert [(lot.name, lot.due_s, lot.due_by_day, lot.priority) for lot in parts] == [
        ("B", 40 * HOUR, True, 1), ("C", 24 * HOUR, False, 4),
    ]  # fmt: skip


def test_0_uph_bars_a_model_even_from_a_lot_with_its_own_minutes():
    sheets = bay_plant()
    sheets["Orders"][1]["Bond (min)"] = 7
    bond_b = plant_of(sheets).ops.index["B", "Bond"]
    assert [plant_of(sheets).run_on(bond_b, machine) for machine in (1, 2)] == [420, 420]
    sheets["Speeds"][0]["UPH"] = 0
    assert [plant_of(sheets).run_on(bond_b, machine) for machine in (1, 2)] == [420, None]


@pytest.mark.parametrize(
    ("text", "reason"), [("no", None), ("N", None), (0, None), ("否", None), ("Yes", ""), ("No wire", "No wire")]
)
def test_hold_and_hot(text, reason):
    sheets = bay_plant()
    sheets["Orders"][1]["Hold"] = sheets["Orders"][2]["Hot"] = text
    plant, marked = plant_of(sheets), reason is not None
    assert [(lot.name, lot.reason) for lot in plant.held] == [("B", reason)] * marked
    assert ("B" in plant.lot_index, plant.lots[-1].hot) == (not marked, marked)


def test_a_setup_says_what_changes_and_where_its_minutes_come_from():
    sheets = bay_plant()
    sheets["Setup rules"] += [
        {"Stage": "Bond", "Attribute": "wire", "From": "au", "Minutes": 45},
        {"Stage": "Bond", "Attribute": "Wire", "To": "Cu", "Minutes": 7.5},
        {"Stage": "Bond", "Attribute": "Family", "Minutes": 5},
    ]
    del sheets["Setups"]
    bond = plant_of(sheets).stages[1]
    assert (bond.setups / 60).tolist() == [[0, 70, 0], [35, 0, 0], [35, 32.5, 0]]
    assert setup_source(bond.rules, 0, 1) == "Package 20 + Wire 45 + Family 5"
    assert setup_source(bond.rules, None, 1) == "Package 20 + Wire 7.5 + Family 5"
    assert what_changes(bond.rules, 0, 1) == "Package SOP8 → QFN32, Wire Au → Cu"
    assert what_changes(bond.rules, None, 1) == "Package QFN32, Wire Cu"
    assert what_changes(bond.rules, 1, 1) == ""


def test_renames_reach_the_split_stage_the_rules_and_the_tools():
    sheets = bay_plant()
    sheets["Setup rules"].append({"Stage": "Bond", "Attribute": "Family", "From": "SOP", "Minutes": 5})
    tables = tables_of(sheets).tables
    tables = tables.edited("stages", {tables.rows["stages"][1].id: {"name": "Wire bond"}})
    tables = tables.edited("families", {tables.rows["families"][0].id: {"name": "TSOP"}})
    assert tables.setting("split_before") == "Wire bond"
    assert tables.rows["rules"][2].cells == {
        "stage": "Wire bond",
        "attribute": "Family",
        "from": "TSOP",
        "minutes": "5",
    }
    assert tables.rows["tools"][0].get("families") == tables.rows["speeds"][0].get("family") == "TSOP"


RULE = {"Stage": "Bond", "Attribute": "Wire", "Minutes": 10}
RUNNING = {"Family": "SOP", "Quantity": 5}


@pytest.mark.parametrize(
    ("sheet", "rows", "cell", "cause"),
    [
        ("Speeds", [{"Stage": "Bond", "Family": "QFN", "Model": "Fasst", "UPH": 5}], "Speeds, cell C3", "mean Fast"),
        ("Speeds", [{"Stage": "Saw", "Family": "QFN", "Model": "Fast", "UPH": 5}], "Speeds, cell C3", "of Saw is"),
        ("Speeds", [{"Stage": "Bond", "Family": "SOP", "Model": "fast", "UPH": 5}], "Speeds, cell D3", "another speed"),
        ("Speeds", [{"Stage": "Bond", "Family": "QFN", "Model": "Fast"}], "Speeds, cell D3", "UPH or Minutes"),
        ("Setup rules", [RULE | {"Attribute": "Wafer"}], "Setup rules, cell B4", "no column for the attribute “Wafer”"),
        ("Setup rules", [RULE | {"Minutes": 11}], "Setup rules, cell C4", "clashes with an earlier one"),
        ("Setup rules", [RULE | {"From": "Idle"}], "Setup rules, cell D4", "cannot name Idle"),
        ("Setup rules", [RULE | {"Attribute": "Family", "To": "BGA"}], "Setup rules, cell D4", "no family “BGA”"),
        ("Tools", [{"Stage": "Bond", "Tool": "T", "Count": 1, "Families": "QFN,SOP"}], "Tools, cell D3", "needs Block"),
        ("Tools", [{"Stage": "Bond", "Tool": "T", "Count": 0, "Families": "QFN"}], "Tools, cell C3", "count of 0"),
        ("Tools", [{"Stage": "Bond", "Tool": "block", "Count": 1, "Families": "QFN"}], "Tools, cell B3", "used twice"),
        ("Orders", [RUNNING | {"Lot": "D", "Sub-lots": 6}], "Orders, cell E5", "more than the lot's 5 dies"),
        ("Orders", [RUNNING | {"Lot": "a.2"}], "Orders, cell A2", "A.2 is already a lot's"),
        ("Orders", [RUNNING | {"Lot": "D", "Split before": "Mold"}], "Orders, cell F5", "no stage “Mold”"),
        ("Orders", [RUNNING | {"Lot": "D", "Hold": "#N/A"}], "Orders, cell F5", "Excel error"),
        ("Orders", [RUNNING | {"Lot": m, "On machine": m} for m in ("B1", "B2")], "Tools, cell C2", "2 lots that need"),
        (
            "Orders",
            [{"Lot": "D", "Family": "QFN", "Quantity": 10**6, "Sub-lots": limits.ROWS["orders"] - 3}],
            "Orders, cell E5",
            "limit of 20,000 lots",
        ),
        ("Settings", [{"Setting": "Safety margin (min)", "Value": -5}], "Settings, cell B4", "negative"),
        ("Families", [{"Family": "BGA", "Sub-lot size": 0}], "Families, cell F4", "whole number from 1"),
    ],
)  # fmt: skip
def test_bad_input_names_its_cell_and_cause(sheet, rows, cell, cause):
    sheets = bay_plant()
    sheets[sheet] += rows
    with pytest.raises(InputError) as refusal:
        plant_of(sheets)
    (problem,) = refusal.value.problems
    assert problem.startswith(f"plant.xlsx, sheet {cell}: ")
    assert cause in problem


def test_a_lot_that_no_model_can_run_is_refused_unless_it_is_on_hold():
    sheets = bay_plant()
    sheets["Machines"][1]["Model"], sheets["Speeds"][0]["UPH"] = "Fast", 0
    with pytest.raises(InputError, match="cell B3: No machine of Bond may run SOP, so lot B"):
        plant_of(sheets)
    sheets["Orders"][0]["Hold"] = sheets["Orders"][1]["Hold"] = "yes"
    assert list(lots_of(sheets)) == ["C"]
