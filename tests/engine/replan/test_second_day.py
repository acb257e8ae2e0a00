"""Advance, explain, promise, repair and compare."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from packplan.engine.analysis.compare import count_moved, turned
from packplan.engine.model.plan import Pin, Plan
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.explain import describe_part, explain, suggest
from packplan.engine.replan.promise import promise
from packplan.engine.solve import recover, solve
from packplan.io.tables.build_plant import check
from packplan.io.tables.progress import advanced
from tests.checker import Rules
from tests.engine.strategies import any_plants
from tests.plants import (
    HOUR,
    assert_valid,
    at,
    plant_of,
    plants,
    random_plant,
    schedule_of,
    sheets_of,
    tables_of,
    times_of,
    two_stage_plant,
)


@given(sheets=plants(1), shares=st.lists(st.floats(0.01, 0.9), min_size=1, max_size=3))
def test_advancing_leaves_the_remaining_times_as_they_were(sheets, shares):
    tables = tables_of(sheets).tables
    schedule = solve(check(tables).plant, "mspi").schedule
    for share in shares:
        later = max(1, int(schedule.figures.makespan_s * share))
        remaining = {
            key: (machine, max(0, start - later), end - later)
            for key, (machine, start, end) in times_of(schedule).items()
            if end > later
        }
        tables = advanced(tables, schedule, later)
        schedule = carry_over(check(tables).plant, schedule.plan.restarted(later)).schedule
        assert_valid(sheets_of(tables), schedule)
        assert times_of(schedule).keys() == remaining.keys()
        for key, (machine, start, end) in times_of(schedule).items():
            assert (machine, end) == (remaining[key][0], remaining[key][2])
            assert start == remaining[key][1] or remaining[key][1] == 0  # a paused run now starts when it resumes


def test_advancing_records_progress_setups_and_waits_under_way():
    sheets = two_stage_plant()
    sheets["Stages"][0]["Wait after (min)"] = 60
    after = sheets_of(advanced(tables_of(sheets).tables, schedule_of(sheets), int(2.75 * HOUR)))
    a, b, c = after["Orders"]
    assert (a["At stage"], a["On machine"], a["Done"]) == ("Bond", "B1", 450)
    assert (b["At stage"], b["Waiting until"], "At stage" in c) == ("Bond", at(3.5), False)
    assert after["Machines"][0] == {
        "Stage": "Saw",
        "Machine": "S1",
        "Current family": "SOP",
        "Setting up for": "QFN",
        "Setup done (min)": 15,
    }


@given(sheets=any_plants(1))
def test_the_parts_of_an_explanation_add_up_to_the_time_in_the_plant(sheets):
    schedule = solve(plant := plant_of(sheets), "msss").schedule
    for number, lot in enumerate(plant.lots):
        parts = [part.seconds for visit in explain(schedule, number) for part in visit.parts]
        assert sum(parts) == schedule.finish[number] - max(
            0, plant.lots[number if lot.parent is None else lot.parent].ready_s
        )
        assert min(parts, default=1) > 0


def test_an_explanation_names_lots_pins_setups_and_closed_time():
    sheets = two_stage_plant() | {"Downtime": [{"Machine": "B2", "From": at(5), "To": at(6)}]}
    sheets["Orders"][2]["Due"] = at(5)
    schedule = schedule_of(sheets, pins={("A", "Saw"): Pin("S1", HOUR)})
    saw, bond = explain(schedule, 2)
    assert [describe_part(schedule, part) for part in saw.parts + bond.parts] == [
        "2 h queued behind A, B", "30 min held by the pin on A", "1 h of setup", "1 h running",
        "1 h while the machine was closed", "2 h running",
    ]  # fmt: skip
    assert (saw.arrived_late_s, bond.arrived_late_s) == (0, 1.5 * HOUR)


def test_a_single_move_is_offered_only_where_it_helps():
    sheets = two_stage_plant()
    sheets["Orders"][1]["Due"] = at(4.5)
    found = suggest(schedule_of(sheets), 1)
    assert found.schedule.figures.late_lots == 0
    assert count_moved(schedule_of(sheets).queues, found.schedule.queues) == 1
    sheets["Orders"][0]["Due"] = at(1)
    assert suggest(schedule_of(sheets), 0) is None


@pytest.mark.parametrize("seed", range(30))
def test_a_promise_is_the_earliest_harmless_finish(seed):
    sheets = random_plant(seed, 6, 3, 2, progress=False)
    sheets["Setups"] = []  # equal setups, so that a lot never shortens a queue by joining it
    for row in sheets["Stages"]:
        row["Default setup (min)"] = 20
    for row in sheets["Machines"]:
        row.pop("Capacity (min)", None)
    board = solve(plant_of(sheets | {"Orders": sheets["Orders"][:-1]}), "mspi").schedule
    limits = {
        lot.name: max(lot.due_s, end)
        for lot, end in zip(board.plant.lots, board.finish, strict=True)
        if lot.due_s is not None
    }
    rules, queues, finishes = Rules(sheets), board.plan.queues, []
    places = [
        [
            (m, p)
            for m in queues
            if rules.machines[m]["Stage"] == stage and rules.qualified(m, rules.lots["L5"]["Family"])
            for p in range(len(queues[m]) + 1)
        ]
        for stage in rules.route("L5")
    ]
    for choice in itertools.product(*places):
        times = rules.earliest_times({**queues, **{m: (*queues[m][:p], "L5", *queues[m][p:]) for m, p in choice}})
        if all(times[lot, "Stage 2"][1] <= limit for lot, limit in limits.items()):
            finishes.append(times["L5", "Stage 2"][1])
    promised = promise(plant_of(sheets), board.plan, 5)
    assert_valid(sheets, promised)
    assert promised.finish[5] == min(finishes)
    assert all(times_of(promised)[lot, "Stage 2"][2] <= limit for lot, limit in limits.items())


def test_a_promise_avoids_overload_where_it_can():
    sheets = two_stage_plant()
    plan = schedule_of(sheets).plan
    sheets["Orders"].append({"Lot": "D", "Family": "SOP", "Quantity": 3600})
    sheets["Machines"][1]["Capacity (min)"] = 270
    assert times_of(promise(plant_of(sheets), plan, 3))["D", "Bond"][0] == "B2"
    sheets["Machines"][2]["Capacity (min)"] = 150
    assert promise(plant_of(sheets), plan, 3).score.overload > 0


def test_repair_moves_only_what_the_breakdown_made_late():
    sheets = two_stage_plant()
    goal = schedule_of(sheets).score
    sheets["Downtime"] = [{"Machine": "B1", "From": at(3.5), "To": at(40)}]
    broken = schedule_of(sheets)
    repaired = recover(broken, goal).schedule
    assert (turned(schedule_of(two_stage_plant()), broken).late, turned(broken, repaired)) == (["B"], ([], ["B"]))
    assert count_moved(broken.queues, repaired.queues) == 1


@pytest.mark.usefixtures("short_steps")
@given(sheets=any_plants(3))
def test_repair_gives_a_valid_plan_that_is_no_worse(sheets):
    board = solve(plant_of(sheets), "mspi").schedule
    sheets["Downtime"].append({"Machine": sheets["Machines"][0]["Machine"], "From": at(0), "To": at(30)})
    broken = carry_over(plant_of(sheets), board.plan).schedule
    repaired = recover(broken, board.score).schedule
    assert_valid(sheets, repaired)
    assert repaired.score.harm < broken.score.harm or repaired.plan == broken.plan


def test_a_promise_leaves_the_others_their_margin_and_adds_its_own():
    sheets = two_stage_plant()
    sheets["Machines"], sheets["Orders"] = sheets["Machines"][:2], sheets["Orders"][:2]
    sheets["Orders"][0]["Due"] = at(6)
    plan = Plan({"S1": ("A",), "B1": ("A",)})
    assert promise(plant_of(sheets), plan, 1).order_safe_finish[1] == 3.5 * HOUR
    sheets["Settings"].append({"Setting": "Safety margin (min)", "Value": 60})
    assert promise(plant_of(sheets), plan, 1).order_safe_finish[1] == 6.5 * HOUR


def test_no_promise_rests_on_a_machine_that_is_down_until_further_notice():
    sheets = two_stage_plant()
    plan = schedule_of(sheets).plan
    sheets["Orders"].append({"Lot": "D", "Family": "QFN", "Quantity": 3600, "Ready": at(10)})
    sheets["Machines"][1]["Capacity (min)"] = sheets["Machines"][2]["Capacity (min)"] = 150
    sheets["Downtime"] = [{"Machine": "B3", "From": at(8)}]
    assert promise(plant_of(sheets), plan, 3).finish[3] == 13 * HOUR  # an hour of sawing, and two of bonding
