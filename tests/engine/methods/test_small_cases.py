"""Plants so small that a planner sees the right plan at a glance."""

import pytest

from packplan.engine.model.plan import Pin, Plan
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.solve import solve
from tests.plants import HOUR, START, assert_valid, at, plant_of, schedule_of, times_of, two_stage_plant

QUICK = {"msss": {}, "mspi": {}, "optimise": {"iterations": 5}}
ONE_BLOCK = {"Tools": [{"Stage": "Bond", "Tool": "Block", "Count": 1, "Families": "SOP, QFN"}]}


def bonders(set_up_for, *orders):
    """A machine for each family that is listed: B1, B2 and so on. A setup takes an hour."""
    return {
        "Settings": [{"Setting": "Plan start", "Value": START}],
        "Stages": [{"Stage": "Bond", "Default setup (min)": 60}],
        "Machines": [
            {"Stage": "Bond", "Machine": f"B{number}", "Current family": family}
            for number, family in enumerate(set_up_for, 1)
        ],
        "Families": [{"Family": name, "Bond (s/die)": 1} for name in ("SOP", "QFN")],
        "Orders": list(orders),
    }


def order(name, hours, family="SOP", **more):
    return {"Lot": name, "Family": family, "Quantity": round(hours * HOUR)} | more


def start_hours(schedule):
    return {each.lot: each.start_s / HOUR for each in schedule.operations}


@pytest.mark.parametrize("from_the_board", [False, True])
def test_a_machine_that_cannot_keep_its_tool_from_the_start_waits_for_it(from_the_board):
    sheets = bonders(["SOP", "QFN"], order("A", 1, Due=at(1.25)), order("B", 1, "QFN", Due=at(2.25))) | ONE_BLOCK
    board = schedule_of(sheets, {"B1": ("A",), "B2": ("B",)})
    found = solve(board.plant, iterations=10, start_from=board if from_the_board else None).schedule
    assert times_of(found) == {("A", "Bond"): ("B1", 0, HOUR), ("B", "Bond"): ("B2", HOUR, 2 * HOUR)}


@pytest.mark.parametrize("method", QUICK)
def test_no_lot_takes_the_tool_that_a_frozen_run_will_need(method):
    sheets = bonders(["SOP", "QFN"], order("A", 1, Ready=at(2)), order("B", 5, "QFN", Due=at(5))) | ONE_BLOCK
    sheets["Machines"][0]["Current family"] = "QFN"
    board = schedule_of(sheets, {"B1": ("A", "B")})
    found = solve(board.plant, method, start_from=board, freeze_s=3 * HOUR, **QUICK[method]).schedule
    assert_valid(sheets, found)
    assert times_of(found)["A", "Bond"] == ("B1", 2 * HOUR, 3 * HOUR)


@pytest.mark.parametrize("method", QUICK)
def test_no_machine_keeps_a_tool_for_a_later_lot_while_a_frozen_run_needs_it(method):
    sheets = bonders(["SOP", "SOP"], order("A", 1), order("B", 9, Ready=at(2)), order("C", 1, Ready=at(10), Due=at(11)))
    sheets["Orders"].append(order("D", 1, "QFN", Ready=at(2.5)))
    sheets["Tools"] = [{"Stage": "Bond", "Tool": "Block", "Count": 1, "Families": "SOP"}]
    board = schedule_of(sheets, {"B1": ("A",), "B2": ("B", "D", "C")})
    found = solve(board.plant, method, start_from=board, freeze_s=12 * HOUR, **QUICK[method]).schedule
    assert times_of(found)["B", "Bond"] == ("B2", 2 * HOUR, 11 * HOUR)


def test_a_new_lot_does_not_take_the_tool_that_a_frozen_run_will_need():
    sheets = bonders(["QFN", "QFN"], order("A", 1, Ready=at(2)), order("New", 3, "QFN", Due=at(3))) | ONE_BLOCK
    after = carry_over(plant_of(sheets), Plan({"B2": ("A",)}), 3 * HOUR).schedule
    assert times_of(after)["A", "Bond"] == ("B2", 2 * HOUR, 3 * HOUR)


@pytest.mark.parametrize("freeze_h", [0, 8])
def test_a_lot_that_goes_back_a_step_does_not_hold_up_its_old_queue(freeze_h):
    sheets = two_stage_plant()
    sheets["Machines"] = sheets["Machines"][:2]
    sheets["Families"].append({"Family": "Wafer", "Saw (s/die)": 1})
    sheets["Orders"] = [order(name, 1, Due=at(9), **{"At stage": "Bond"}) for name in "ABC"]
    sheets["Orders"].append(order("W", 8, "Wafer", **{"At stage": "Saw", "On machine": "S1"}))
    plan = schedule_of(sheets, {"S1": ("W",), "B1": ("A", "B", "C")}).plan
    del sheets["Orders"][0]["At stage"]
    after = carry_over(plant_of(sheets), plan, freeze_h * HOUR).schedule
    assert_valid(sheets, after)
    assert after.plan.queues["B1"] == ("B", "C", "A")
    assert (after.order_late_by > 0).tolist() == [True, False, False, False]


def test_a_new_hot_lot_makes_no_other_lot_late_however_much_it_would_gain():
    sheets = bonders(["SOP"], order("A", 100, Due=at(100.99)), order("Hot", 1, Hot="yes"))
    assert start_hours(schedule_of(sheets, {"B1": ("A",)})) == {"A": 0, "Hot": 100}
    sheets["Orders"][0]["Due"] = at(101)
    assert start_hours(schedule_of(sheets, {"B1": ("A",)})) == {"Hot": 0, "A": 1}


def test_a_new_lot_causes_no_overload_however_high_its_priority():
    sheets = bonders(["SOP", "SOP"], order("A", 1, Due=at(1), Priority=100))
    sheets["Downtime"] = [{"Machine": "B2", "From": at(0), "To": at(200)}]
    sheets["Machines"][0]["Capacity (min)"] = 59
    assert times_of(schedule_of(sheets, {}))["A", "Bond"][:2] == ("B2", 200 * HOUR)
    sheets["Machines"][0]["Capacity (min)"] = 60
    assert times_of(schedule_of(sheets, {}))["A", "Bond"][:2] == ("B1", 0)


@pytest.mark.parametrize("from_the_board", [False, True])
def test_no_lot_waits_beside_a_free_machine_that_needs_no_setup(from_the_board):
    sheets = bonders(["SOP", "SOP", "SOP", "QFN"], *(order(name, 23, Due=at(500)) for name in "ABCD"))
    board = schedule_of(sheets, {"B1": tuple("ABCD")})
    found = solve(board.plant, time_limit=1, start_from=board if from_the_board else None).schedule
    assert (found.figures.setup_s, sorted(start_hours(found).values())) == (0, [0, 0, 0, 23])


@pytest.mark.parametrize("method", QUICK)
@pytest.mark.parametrize("dies", [6000, 6002])
def test_sister_sub_lots_run_in_the_order_of_their_numbers(method, dies):
    sheets = two_stage_plant()
    sheets["Orders"] = [row | {"Quantity": dies, "Sub-lots": 5, "Due": at(48)} for row in sheets["Orders"]]
    backwards = tuple(f"{lot}.{number}" for lot in "ABC" for number in (5, 4, 3, 2, 1))
    board = schedule_of(sheets, {"S1": backwards, "B1": backwards})
    found = solve(board.plant, method, start_from=board, **QUICK[method]).schedule
    assert_valid(sheets, found)
    for queue in found.plan.queues.values():
        sisters = [[name for name in queue if name.startswith(lot)] for lot in "ABC"]
        assert sisters == list(map(sorted, sisters))


def test_a_pinned_sub_lot_keeps_its_turn_and_its_sisters_keep_their_order():
    sheets = bonders(["SOP"], order("A", 4, **{"Sub-lots": 4}))
    board = schedule_of(sheets, {"B1": ("A.3", "A.4", "A.2", "A.1")}, {("A.3", "Bond"): Pin("B1", 0)})
    found = solve(board.plant, "mspi", start_from=board).schedule
    assert found.plan.queues["B1"] == ("A.3", "A.1", "A.2", "A.4")
