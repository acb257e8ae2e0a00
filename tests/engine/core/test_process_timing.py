"""Routes, recipes, batches, longest waits, crews and calendars by machine, on plans small enough to time by hand."""

import pytest

from packplan.engine.model.plan import Plan
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.solve import solve
from tests.plants import HOUR, STACK_JOINS, STACK_QUEUES, assert_valid, at, plant_of, stack_plant

STEPS = ("DB1", "Cure1", "DB2", "Cure2")
CREW = {"Crew": "Techs", "Count": 1, "Stages": "Bond"}
BLOCK = {"Stage": "Bond", "Tool": "Block", "Count": 1}


def timed(sheets, queues=STACK_QUEUES, joins=STACK_JOINS, not_before=None):
    schedule = carry_over(plant_of(sheets), Plan(queues, {}, frozenset(joins), not_before or {})).schedule
    assert_valid(sheets, schedule)
    return schedule


def optimised(sheets):
    assert_valid(sheets, schedule := solve(plant_of(sheets), iterations=20).schedule)
    return schedule


def hours(schedule, lot, step):
    op = schedule.plant.ops.index[lot, step]
    return schedule.start[op] / HOUR, schedule.end[op] / HOUR


def setup_hours(schedule, lot, step):
    op = schedule.plant.ops.index[lot, step]
    return schedule.setup_start[op] / HOUR, schedule.setup_end[op] / HOUR


def test_a_route_comes_back_with_another_recipe_and_a_batch_is_one_run():
    schedule = timed(stack_plant())
    assert [hours(schedule, "B", step) for step in STEPS] == [(0.5, 1.5), (1.5, 3.5), (3.5, 4.5), (4.5, 6.5)]
    assert setup_hours(schedule, "B", "DB2") == (3, 3.5)
    assert (schedule.setups, (schedule.load / HOUR).tolist()) == (4, [3, 3, 4])


def test_two_passes_with_one_recipe_need_no_setup_between_them():
    sheets = stack_plant()
    del sheets["Routes"][2]["Recipe"]
    assert timed(sheets).figures.setup_s == HOUR


def test_a_steps_own_wait_replaces_its_stages():
    sheets = stack_plant()
    sheets["Stages"][1]["Wait after (min)"], sheets["Routes"][1]["Wait after (min)"] = 120, 30
    assert hours(timed(sheets), "A", "DB2") == (4, 5)


def test_material_holds_its_own_step_and_not_the_earlier_ones():
    sheets = stack_plant()
    sheets["Orders"][0]["DB2 (ready)"] = at(10)
    schedule = timed(sheets)
    assert [hours(schedule, "A", step)[0] for step in STEPS] == [0.5, 1.5, 10, 11]
    assert hours(schedule, "B", "DB2") == (3.5, 4.5)


def test_queues_that_wait_for_each_other_are_untangled():
    queues = STACK_QUEUES | {"B1": (("A", "DB2"), ("A", "DB1"))}
    assert timed(stack_plant(), queues).plan == timed(stack_plant()).plan


def test_a_machine_gives_up_its_tool_where_keeping_it_would_stop_the_work():
    schedule = timed(stack_plant() | {"Tools": [BLOCK | {"Families": "Stack, Top die"}]})
    assert [hours(schedule, lot, "DB1") for lot in "AB"] == [(0.5, 1.5), (2, 3)]


def test_an_oven_gives_up_its_tool_for_any_lot_of_its_next_batch():
    sheets = stack_plant() | {"Tools": [{"Stage": "Cure", "Tool": "Rack", "Count": 1, "Families": "150C"}]}
    sheets["Machines"].append({"Stage": "Cure", "Machine": "Other oven", "Batch size": 2})
    sheets["Routes"] = sheets["Routes"][1::2]
    queues = {"Oven": (("A", "Cure1"), ("A", "Cure2"), ("B", "Cure2")), "Other oven": (("B", "Cure1"),)}
    schedule = timed(sheets, queues, {("B", "Cure2")})
    assert [hours(schedule, "B", step) for step in ("Cure1", "Cure2")] == [(2, 4), (4, 6)]


def test_untangled_queues_share_a_tool_as_if_they_had_never_been_tangled():
    sheets = stack_plant() | {"Tools": [BLOCK | {"Families": "Stack"}]}
    sheets["Routes"] = [{"Family": "Stack", "Step": step, "Stage": "Bond", "Wait after (min)": 90} for step in "xyz"]
    opened = timed(sheets, {"B1": tuple(("A", step) for step in "xzy"), "B2": tuple(("B", step) for step in "xyz")})
    assert opened.operations == timed(sheets, opened.plan.queues).operations


def test_a_batch_waits_for_its_last_lot_and_takes_the_longest_time():
    sheets = stack_plant()
    sheets["Orders"][0]["Cure1 (min)"], sheets["Orders"][1]["Ready"] = 180, at(2)
    schedule = timed(sheets)
    assert [hours(schedule, lot, "Cure1") for lot in "AB"] == [(3, 6), (3, 6)]
    assert schedule.load[2] == (3 + 2) * HOUR


@pytest.mark.parametrize("cause", ["size", "recipe"])
def test_lots_that_cannot_share_a_batch_any_more_go_one_after_the_other(cause):
    sheets = stack_plant()
    if cause == "size":
        sheets["Machines"][2]["Batch size"] = 1
    else:
        sheets["Families"] += [{"Family": "Other", "Bond (s/die)": 1, "Cure (min)": 120}]
        sheets["Routes"] += [
            {"Family": "Other", "Step": row["Step"], "Stage": row["Stage"]} for row in sheets["Routes"]
        ]
        sheets["Orders"][1]["Family"] = "Other"
    schedule = timed(sheets)
    assert [hours(schedule, lot, "Cure1") for lot in "AB"] == [(1.5, 3.5), (3.5, 5.5)]


def test_a_batch_runs_on_past_its_shift_but_keeps_clear_of_downtime():
    sheets = stack_plant() | {"Shifts": [{"Shift": "Day", "Start": "08:00", "End": "10:00", "For": "Oven"}]}
    assert [hours(timed(sheets), "A", step) for step in ("Cure1", "Cure2")] == [(1.5, 3.5), (24, 26)]
    sheets["Overtime"] = [{"For": "Cure", "From": at(5), "To": at(9)}]
    assert hours(timed(sheets), "A", "Cure2") == (5, 7)
    sheets["Downtime"] = [{"From": at(6.5), "To": at(8)}]
    assert hours(timed(sheets), "A", "Cure2") == (8, 10)
    sheets["Downtime"] = [{"From": at(7), "To": at(8)}]
    assert hours(timed(sheets), "A", "Cure2") == (5, 7)


def test_the_lots_in_an_oven_are_one_batch_that_ends_with_the_longest():
    sheets = stack_plant() | {"Shifts": [{"Shift": "Late", "Start": "12:00", "End": "23:00"}]}
    for row, done in zip(sheets["Orders"], (1800, 2700), strict=True):
        row |= {"At stage": "Cure2", "On machine": "Oven", "Done": done}
    assert [hours(timed(sheets, {}, ()), lot, "Cure2") for lot in "AB"] == [(0, 1), (0, 1)]


def test_optimise_waits_for_a_fuller_oven_only_where_that_makes_no_lot_late():
    sheets = stack_plant()
    sheets["Orders"][1]["Ready"] = at(3)
    assert optimised(sheets).load[2] == 2 * 2 * HOUR
    sheets["Orders"][0]["Due"] = at(6.5)
    schedule = optimised(sheets)
    assert (schedule.figures.late_lots, schedule.load[2]) == (0, 3 * 2 * HOUR)  # B's first cure is A's second


def limited_stack():
    """A ends DB1 at 1.5 h, and a batch with B begins at 4 h."""
    sheets = stack_plant()
    sheets["Stages"][1]["Longest wait (min)"], sheets["Orders"][1]["Ready"] = 60, at(3)
    return sheets


def test_overstay_counts_from_the_previous_step_and_a_run_may_be_held_back():
    assert timed(limited_stack()).score.overstay == 1.5 * HOUR
    held = timed(limited_stack(), not_before={("A", "DB1"): 2 * HOUR})
    assert (hours(held, "A", "DB1"), held.score.overstay) == ((2, 3), 0)


@pytest.mark.parametrize("method", ["msss", "mspi", "optimise"])
def test_every_method_holds_a_lot_back_for_an_oven_that_is_down(method):
    sheets = limited_stack() | {"Downtime": [{"Machine": "Oven", "From": at(0), "To": at(10)}]}
    schedule = solve(plant_of(sheets), method, iterations=10).schedule
    assert_valid(sheets, schedule)
    assert schedule.score.overstay == 0
    assert min(hours(schedule, lot, "DB1")[1] for lot in "AB") >= 9


def test_the_waits_of_a_lot_in_progress_count_from_its_arrival():
    sheets = stack_plant()
    sheets["Routes"][2]["Wait after (min)"], sheets["Routes"][3]["Longest wait (min)"] = 90, 100
    sheets["Orders"] = [sheets["Orders"][0] | {"At stage": "Cure2", "Arrived": at(-1)}]
    assert (hours(timed(sheets), "A", "Cure2"), timed(sheets).score.overstay) == ((0.5, 2.5), 0)
    sheets["Orders"][0]["Arrived"] = at(-2)
    assert (hours(timed(sheets), "A", "Cure2"), timed(sheets).score.overstay) == ((0, 2), 20 * 60)


def test_overstay_ranks_before_lateness():
    sheets = stack_plant()
    sheets["Stages"][1]["Longest wait (min)"], sheets["Machines"][2]["Batch size"] = 60, 1
    sheets["Orders"] = [row | {"At stage": "Cure2"} for row in sheets["Orders"]]
    sheets["Orders"][0] |= {"Cure2 (min)": 60}
    sheets["Orders"][1] |= {"Due": at(2), "Priority": 100}
    schedule = optimised(sheets)
    assert (hours(schedule, "B", "Cure2"), schedule.score.overstay, schedule.figures.late_lots) == ((1, 3), 0, 1)


def test_a_crew_does_one_setup_at_a_time_and_may_do_it_early():
    schedule = timed(stack_plant() | {"Crews": [CREW]})
    assert [hours(schedule, lot, "DB1")[0] for lot in "AB"] == [0.5, 1]
    assert [hours(schedule, lot, "DB2")[0] for lot in "AB"] == [4, 4]
    first, second = sorted(setup_hours(schedule, lot, "DB2") for lot in "AB")
    assert first[1] <= second[0]
    assert [hours(timed(stack_plant() | {"Crews": [CREW | {"Count": 2}]}), lot, "DB1")[0] for lot in "AB"] == [0.5, 0.5]


def test_a_setup_of_no_time_takes_nobody():
    sheets = stack_plant() | {"Crews": [CREW]}
    sheets["Machines"][1]["Current family"] = "Stack"
    assert [hours(timed(sheets), lot, "DB1")[0] for lot in "AB"] == [0.5, 0]


def test_a_crew_has_the_count_of_its_shift():
    shifts = [{"Shift": "Day", "Start": "08:00", "End": "09:30"}, {"Shift": "Night", "Start": "09:30", "End": "08:00"}]
    sheets = stack_plant() | {"Shifts": shifts, "Crews": [CREW | {"Count": 2}, CREW | {"Shift": "Night", "Count": 0}]}
    assert (setup_hours(timed(sheets), "A", "DB2"), hours(timed(sheets), "A", "DB2")) == ((24, 24.5), (24.5, 25.5))


def test_a_setup_that_pauses_frees_its_technician():
    sheets = stack_plant() | {"Crews": [CREW], "Downtime": [{"Machine": "B1", "From": at(0.25), "To": at(5)}]}
    assert [hours(timed(sheets), lot, "DB1")[0] for lot in "AB"] == [5.25, 0.75]


def test_a_cost_of_a_setup_trades_workload_for_fewer_and_is_in_no_figure():
    sheets = stack_plant()
    sheets["Routes"], sheets["Orders"] = [], sheets["Orders"][:1]
    sheets["Machines"][0]["Current family"], sheets["Machines"][1]["Model"] = "Stack", "Fast"
    sheets["Speeds"] = [{"Stage": "Bond", "Family": "Stack", "Model": "Fast", "Minutes": 10}]
    for cost, setups, workload_min in ((19, 1, 30 + 10), (21, 0, 60)):
        settings = [*sheets["Settings"], {"Setting": "Cost of a setup (min)", "Value": cost}]
        schedule = optimised(sheets | {"Settings": settings})
        assert (schedule.setups, schedule.figures.workload_s) == (setups, 60 * workload_min)


def test_a_machine_follows_its_own_shifts_before_its_stages_and_the_plants():
    shifts = [("08:00", {}), ("09:00", {"For": "Bond"}), ("10:00", {"For": "B2, Oven"})]
    sheets = stack_plant() | {"Shifts": [{"Shift": s, "Start": s, "End": "23:00", **more} for s, more in shifts]}
    assert [hours(timed(sheets), lot, "DB1")[0] for lot in "AB"] == [1.5, 2.5]


def test_overtime_opens_a_machine_and_downtime_closes_it_whatever_else_holds():
    sheets = stack_plant() | {"Shifts": [{"Shift": "Late", "Start": "18:00", "End": "23:00"}]}
    sheets["Overtime"] = [{"For": "B1", "From": at(1), "To": at(4)}]
    assert [hours(timed(sheets), lot, "DB1") for lot in "AB"] == [(1.5, 2.5), (10.5, 11.5)]
    sheets["Downtime"] = [{"Machine": "Bond", "From": at(2), "To": at(3)}]
    assert hours(timed(sheets), "A", "DB1") == (1.5, 3.5)


def test_a_machine_that_is_down_until_further_notice_keeps_only_the_work_before_that():
    schedule = timed(stack_plant() | {"Downtime": [{"Machine": "B2", "From": at(2)}]})
    assert schedule.plan.queues["B2"] == (("B", "DB1"),)
