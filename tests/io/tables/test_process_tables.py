"""Routes, ovens, waits, crews and calendars become a Plant, or are refused by cell and cause."""

import tracemalloc

import pytest

from packplan.engine.model.working_time import DAY, WHOLE_PLANT, Scope
from packplan.io.read.workbook import read_workbook
from packplan.io.tables import limits
from packplan.io.tables.build_plant import check
from packplan.io.tables.faults import InputError
from packplan.io.tables.merging import reconcile
from packplan.io.tables.tables import Tables
from packplan.io.write.workbook import write_workbook
from tests.checker import Rules
from tests.plants import HOUR, at, plant_of, random_plant, save_workbook, stack_plant, tables_of

CREW = {"Crew": "Techs", "Count": 1, "Stages": "Bond"}
SHIFTS = [{"Shift": "Day", "Start": "08:00", "End": "08:20"}, {"Shift": "Night", "Start": "08:20", "End": "08:00"}]
IN_THE_OVEN = {"At stage": "Cure1", "On machine": "Oven"}
ON_A_BONDER = {"At stage": "DB1", "On machine": "B1"}
DAILY = {"Machine": "Oven", "From": at(1), "To": at(24), "Repeat every (days)": 1}


def drawn(seed):
    return random_plant(seed, 1 + seed % 9, 1 + seed % 4, floor=seed % 3 > 0, process=True)


def test_operations_times_and_waits_are_the_checkers():
    for seed in range(120):
        plant, rules = plant_of(drawn(seed)), Rules(drawn(seed))
        ops, at_zero = plant.ops, dict.fromkeys(rules.step, (0, 0))
        assert sorted(ops.keys) == sorted(rules.step)
        for op, key in enumerate(ops.keys):
            lot, (step, _, _, ready_s), before = plant.lot_of(op), ops.visit(op), ops.previous[op]
            found = plant.stages[step.stage].name, plant.families[ops.recipe[op]], step.wait_s, step.longest_wait_s
            assert found == rules.step[key][1:]
            assert (None if before < 0 else ops.keys[before]) == rules.previous.get(key)
            came = max(0, lot.ready_s) if before < 0 else ops.step(before).wait_s
            assert max(came, ready_s) == rules.arrival(key, at_zero)
            if before < 0 and step.longest_wait_s is not None and lot.running_on is None:
                waited = 0 if lot.arrived_s is None else DAY - lot.arrived_s - step.longest_wait_s
                assert waited == rules.overstay(key, {key: (DAY, DAY)})
            for number in [lot.running_on] if rules.is_running(key) else plant.machines_of(step.stage):
                assert plant.run_on(op, number) == rules.run(key, plant.machines[number].name)


def test_a_plant_reads_back_from_its_workbook(tmp_path):
    for seed in range(8):
        first = tables_of(drawn(seed))
        write_workbook(first.tables, tmp_path / "plant.xlsx")
        before, after = first.plant(), read_workbook(tmp_path / "plant.xlsx").plant()
        for part in ("lots", "machines", "routes", "shifts", "overtime", "downtime", "crews", "setup_cost_s"):
            assert getattr(after, part) == getattr(before, part)


def changed(edits, **sheets):
    plant = stack_plant() | sheets
    for (sheet, row), cells in edits.items():
        plant[sheet][row] = plant[sheet][row] | cells
    return plant


def also(sheet, *rows):
    return stack_plant() | {sheet: [*stack_plant().get(sheet, []), *rows]}


BAD_INPUT = [
    (changed({("Routes", 1): {"Stage": "Cures"}}), "Routes, cell C3: There is no stage “Cures”.*Did you mean Cure"),
    (changed({("Routes", 1): {"Recipe": "175C"}}), "Routes, cell D3: There is no family “175C”"),
    (changed({("Routes", 2): {"Step": "db1"}}), "Routes, cell B4: Stack has two steps named db1"),
    (changed({("Routes", 2): {"Recipe": "150C"}}), "Routes, cell D4: 150C has no speed at Bond"),
    (changed({("Machines", 2): {"Families": "Stack"}}), "Routes, cell D3: No machine of Cure may run 150C"),
    (also("Stages", {"Stage": "Bond"}), "Stages, cell A4: The name Bond is used twice.*in Routes"),
    (changed({("Orders", 0): {"At stage": "Cure"}}), "Orders, cell E2: Stack comes to Cure more.*Cure1, Cure2"),
    (changed({("Orders", 0): {"On machine": "B1"}}), "Orders, cell E2: Stack comes to Bond more.*DB1, DB2"),
    (changed({("Orders", 0): {"At stage": "DB3"}}), "Orders, cell E2: There is no stage “DB3”.*no such step"),
    (changed({("Orders", 0): {"Family": "Top die", "DB2 (min)": 5}}), "cell E2: The route of Top die does not come"),
    (changed({("Orders", 0): IN_THE_OVEN | {"Cure1 (ready)": at(1)}}), "cell G2: A lot that is running cannot be"),
    (
        changed({("Orders", 0): IN_THE_OVEN, ("Orders", 1): IN_THE_OVEN, ("Machines", 2): {"Batch size": 1}}),
        "Orders, cell F3: Oven has a batch size of 1, and is already full with A",
    ),
    (
        changed({
            ("Orders", 0): IN_THE_OVEN, ("Families", 1): {"Cure (min)": 5},
            ("Orders", 1): {"Family": "Top die", "On machine": "Oven"},
        }),
        "Orders, cell F3: This lot needs Top die, but Oven is running 150C for A",
    ),
    (changed({("Machines", 2): {"Batch size": 0}}), "Machines, cell C4: 0 is not a whole number from 1"),
    (changed({("Families", 2): {"Cure (UPH)": 9}}), "Families, cell D4: Give only one of"),
    (also("Downtime", DAILY), "Downtime, cell D2: Lot A needs 120 min in one go at Cure.*at most 60 min"),
    (
        changed({}, Downtime=[DAILY | {"Machine": "Bond"}], Shifts=[{"Shift": "S", "Start": "10:00", "End": "20:00"}]),
        "Downtime, cell D2: With this downtime, Bond never opens for lot A",
    ),
    (also("Downtime", DAILY | {"To": at(25)}), "Downtime, cell D2: Downtime that repeats must end before"),
    (also("Downtime", {"Machine": "Bond", "From": at(0)}), "Downtime, cell B2: Every machine of Bond.*further notice"),
    (also("Downtime", {"From": at(0)}), "Downtime, cell B2: To is blank"),
    (
        changed({("Routes", 1): {"Wait after (min)": 31}, ("Stages", 0): {"Longest wait (min)": 30}}),
        "Stages, cell C2: The longest wait before DB2 is 30 min, but lots must wait 31 min after Cure1",
    ),
    (
        changed({("Routes", 1): {"Longest wait (min)": 5}, ("Stages", 0): {"Wait after (min)": 6}}),
        "Routes, cell E3: The longest wait before Cure1 is 5 min",
    ),
    (also("Shifts", SHIFTS[0] | {"For": "Bond, Mold"}), "Shifts, cell D2: There is no machine “Mold”.*no such stage"),
    (also("Overtime", {"For": "B3", "From": at(1), "To": at(2)}), "Overtime, cell C2: There is no machine “B3”"),
    (also("Overtime", {"From": at(2), "To": at(1)}), "Overtime, cell B2: Overtime must end after"),
    (also("Crews", CREW, CREW | {"Crew": "Others"}), "Crews, cell C3: Bond is already set up by Techs"),
    (also("Crews", CREW, CREW | {"Count": 2}), "Crews, cell B3: An earlier row gives Techs another count"),
    (also("Crews", CREW | {"Count": 0}), "Crews, cell B2: Techs has nobody in any shift"),
    (also("Crews", CREW | {"Shift": "Night"}), "Crews, cell D2: There is no shift “Night”"),
    (
        changed({}, Shifts=SHIFTS, Crews=[CREW | {"Shift": "Day"}]),
        "Crews, cell B2: A setup at Bond takes 30 min, but Techs is never on duty for more than 20 min",
    ),
    (
        changed({}, Shifts=[SHIFTS[0], SHIFTS[1] | {"For": "Bond"}], Crews=[CREW | {"Shift": "Day"}]),
        "Crews, cell B2: Techs has nobody in any shift that Bond works",
    ),
    (
        also("Routes", *({"Family": "Stack", "Step": n, "Stage": "Bond"} for n in range(limits.ROUTE_STEPS))),
        "Routes, cell B102: The route of Stack has more than the limit of 100 steps",
    ),
]  # fmt: skip


@pytest.mark.parametrize(("sheets", "problem"), BAD_INPUT, ids=[problem for _, problem in BAD_INPUT])
def test_bad_input_is_refused_by_cell_and_cause(sheets, problem):
    with pytest.raises(InputError, match=problem) as refusal:
        plant_of(sheets)
    assert len(refusal.value.problems) == 1 + ("may run 150C" in problem)  # the route has two cures


@pytest.mark.parametrize(
    ("running", "stop"),
    [(IN_THE_OVEN, {"Machine": "Cure", "From": at(1), "To": at(3)}), (ON_A_BONDER, {"Machine": "B1", "From": at(0.1)})],
)
def test_a_run_that_downtime_strands_is_taken_off_with_its_progress(running, stop):
    cells = {("Orders", 0): running | {"Done": 10}}
    before, after = (plant_of(changed(cells, **more)).lots[0] for more in ({}, {"Downtime": [stop]}))
    assert before.running_on is not None and after.running_on is None
    assert (after.done, after.visits[0][:2]) == (10, before.visits[0][:2])


def test_a_setup_may_outlast_a_shift_if_its_machine_closes_with_the_crew():
    crew = plant_of(changed({}, Shifts=SHIFTS[:1], Crews=[CREW | {"Shift": "Day", "Count": 2}])).crews[0]
    assert (crew.count, crew.count_in_shift, crew.stages) == (0, {0: 2}, {0})


def test_a_running_lot_may_finish_before_its_machine_goes_down_for_good():
    running = {("Orders", 0): ON_A_BONDER}
    (stop,) = plant_of(changed(running, Downtime=[{"Machine": "B1", "From": at(1)}])).downtime
    assert (stop.scope, stop.from_s, stop.to_s) == (Scope(machines=frozenset({0})), HOUR, None)


def test_maintenance_repeats_from_the_plan_start_until_its_end_or_well_past_the_plan():
    weekly = {"From": at(2 - 70 * 24), "To": at(4 - 70 * 24), "Repeat every (days)": 7}
    stops = plant_of(also("Downtime", weekly | {"Repeat until": at(14 * 24).date()})).downtime
    assert [(s.scope, s.from_s, s.to_s) for s in stops] == [
        (WHOLE_PLANT, day * DAY + 2 * HOUR, day * DAY + 4 * HOUR) for day in (0, 7, 14)
    ]
    sheets = changed({("Orders", 0): {"DB2 (ready)": at(400 * 24)}}, Downtime=[weekly])
    assert plant_of(sheets).downtime[-1].from_s > 480 * DAY


def test_a_stage_means_its_first_visit_in_split_before_and_every_visit_in_own_minutes():
    own = {"Sub-lots": 2, "Split before": "Cure", "Bond (min)": 10, "DB2 (min)": 30, "Cure2 (min)": 0}
    lots = plant_of(changed({("Orders", 0): own})).lots
    assert [[(v.step.name, v.run_s // 60) for v in lot.visits] for lot in lots[:2]] == [
        [("DB1", 10)], [("Cure1", 120), ("DB2", 15)],
    ]  # fmt: skip
    assert lots[1].visits is lots[2].visits


def test_chinese_headings_and_other_units_are_read(tmp_path):
    sheets = changed({("Orders", 0): {"At stage": "DB2", "到站時間": at(-1), "Cure2（可開工）": at(9)}})
    sheets["Settings"].append({"Setting": "每次改機代價（分）", "Value": 5})
    sheets["Stages"][1]["最长等待（小时）"] = 2
    sheets["Machines"][2]["每爐批數"] = sheets["Machines"][2].pop("Batch size")
    sheets["Families"][2]["Cure (h)"] = sheets["Families"][2].pop("Cure (min)") / 60
    sheets |= {"Crews": [CREW], "Overtime": [{"For": "Bond", "From": at(1), "To": at(2)}]}
    headings = {
        "Routes": "途程 產品族 步驟 站別 配方",
        "Crews": "改機班組 班組 人數 站別",
        "Overtime": "加班 起 迄 適用對象",
    }

    def translate(book):
        for name, words in headings.items():
            title, *texts = words.split()
            for cell, text in zip(book[name][1], texts, strict=True):
                cell.value = text
            book[name].title = title

    plant = read_workbook(save_workbook(sheets, tmp_path / "plant.xlsx", translate)).plant()
    cure = plant.lots[0].visits[1]
    assert (cure.step.name, cure.run_s, cure.ready_s, cure.step.longest_wait_s) == ("Cure2", 7200, 9 * HOUR, 7200)
    assert (plant.lots[0].arrived_s, plant.setup_cost_s, plant.machines[2].batch_size) == (-HOUR, 300, 2)
    assert (plant.crews[0].name, plant.overtime[0].scope.stages) == ("Techs", {0})


def test_seconds_in_families_could_be_a_dies_and_are_not_taken_for_a_run(tmp_path):
    sheets = stack_plant()
    sheets["Families"][2] = {"Family": "150C", "Cure (s)": 2}
    with pytest.raises(InputError, match="needs a known unit"):
        read_workbook(save_workbook(sheets, tmp_path / "plant.xlsx")).plant()


def test_a_ready_time_for_an_unknown_step_is_warned_of():
    (warning,) = tables_of(changed({("Orders", 0): {"DB3 (ready)": at(5)}})).report.warnings
    assert "cell E1: “DB3 (ready)” is not read" in warning


def test_a_ready_time_that_could_be_two_days_is_asked_about():
    assert tables_of(changed({("Orders", 0): {"DB2 (ready)": "02/03/2027"}})).unclear_date() == "02/03/2027"


def test_a_merged_ready_time_reaches_the_sub_lots_of_its_lot():
    tables = tables_of(changed({("Orders", 0): {"Mother lot": "M"}, ("Orders", 1): {"Mother lot": "M"}})).tables
    ready = {tables.own_column("from", "DB2"): "2027-01-07"}
    contents = reconcile(tables, [{"name": "M", "quantity": "7200", **ready}]).contents
    assert [content for _, content in contents] == [{"name": name, **ready} for name in "AB"]


def test_memory_follows_the_operations_and_not_the_stages_times_the_families():
    stages, families = [f"S{n}" for n in range(limits.ROWS["stages"])], range(limits.ROWS["families"])
    tables = (
        Tables("2027-01-04")
        .inserted("stages", [{"name": name, "default_setup": "5"} for name in stages])
        .inserted("machines", [{"name": f"M{name}", "stage": name} for name in stages])
        .inserted("families", [{"name": f"F{n}", f"run:{1 + n % len(stages)}": "9"} for n in families])
        .inserted("orders", [{"name": f"L{n}", "family": f"F{n}", "quantity": "1"} for n in families])
    )
    tracemalloc.start()
    plant = check(tables).plant
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert {len(stage.families) for stage in plant.stages} == {30}
    assert peak < 20 << 20  # a single matrix of all the families would take 36 MB
