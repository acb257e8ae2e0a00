"""The checker on routes, ovens, waits, crews and calendars: plans worked out by hand, and plans that break a rule."""

import random

import pytest

from tests.checker import Rules, check_plan, followed_report, shaken_lots
from tests.plants import HOUR, STACK_JOINS, STACK_QUEUES, at, random_plant, stack_plant
from tests.process_plants import FEATURES, random_queues

CREW = {"Crew": "Techs", "Count": 1, "Stages": "Bond"}
DAY_AND_NIGHT = [
    {"Shift": "Day", "Start": "08:00", "End": "11:00"},
    {"Shift": "Night", "Start": "11:00", "End": "08:00"},
]


def report_of(sheets, queues=STACK_QUEUES, joins=STACK_JOINS, not_before=None):
    return followed_report(sheets, queues, not_before, joins)


def operation(report, lot, step):
    return next(each for each in report["operations"] if (each["lot"], each["step"]) == (lot, step))


def hours(sheets, lot, step, **plan):
    report = report_of(sheets, **plan)
    check_plan(sheets, report)
    return operation(report, lot, step)["start_s"] / HOUR, operation(report, lot, step)["end_s"] / HOUR


def assert_refused(sheets, report, cause):
    with pytest.raises(AssertionError, match=cause):
        check_plan(sheets, report, prompt=False)


def test_the_stack_by_hand():
    assert [hours(stack_plant(), "B", step) for step in ("DB1", "Cure1", "DB2", "Cure2")] == [
        (0.5, 1.5), (1.5, 3.5), (3.5, 4.5), (4.5, 6.5),
    ]  # fmt: skip
    report = report_of(stack_plant())
    assert (report["setups"], report["setup_s"], report["workload_s"]) == (4, 2 * HOUR, (2 + 4 + 2 * 2) * HOUR)


@pytest.mark.parametrize(
    ("sheet", "row", "change", "cause"),
    [
        ("Machines", 2, {"Batch size": 1}, "larger than 1"),
        ("Machines", 0, {"Families": "Stack"}, "cannot run it"),
        ("Families", 2, {"Cure (min)": 100}, "does not take its 6000 s"),
        ("Routes", 1, {"Wait after (min)": 10}, "cannot start before 13200"),
        ("Routes", 2, {"Recipe": "Stack"}, "the figures are"),
        ("Routes", 2, {"Step": "DB3"}, "exactly once"),
        ("Orders", 0, {"DB2 (ready)": at(4)}, "cannot start before 14400"),
        ("Orders", 0, {"Cure2 (min)": 150}, "does not take its 9000 s"),
        ("Orders", 0, {"Bond (min)": 50, "DB1 (min)": 60}, "from 12600 to 16200, does not take its 3000 s"),
        ("Orders", 0, {"At stage": "DB1", "On machine": "B2"}, "stays first"),
    ],
)
def test_a_plan_for_another_plant_is_refused(sheet, row, change, cause):
    sheets = stack_plant()
    sheets[sheet][row] |= change
    assert_refused(sheets, report_of(stack_plant()), cause)


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"Downtime": [{"Machine": "Cure", "From": at(3), "To": at(3.25)}]}, "meets downtime"),
        ({"Downtime": [{"Machine": "Oven", "From": at(-21), "To": at(-20), "Repeat every (days)": 1}]}, "meets down"),
        ({"Downtime": [{"Machine": "B2", "From": at(2)}]}, "until further notice"),
        ({"Shifts": [{"Shift": "Late", "Start": "10:00", "End": "20:00", "For": "Cure"}]}, "before 7200"),
        ({"Crews": [CREW]}, "the setup's start is given"),
    ],
)
def test_a_plan_for_another_calendar_is_refused(more, cause):
    assert_refused(stack_plant() | more, report_of(stack_plant()), cause)


def test_a_batch_has_one_recipe_and_one_end():
    sheets = stack_plant()
    sheets["Families"].append({"Family": "Other", "Cure (min)": 120})
    sheets["Orders"][1] |= {"Family": "Other"}
    queues = {"B1": STACK_QUEUES["B1"], "Oven": (("A", "Cure1"), ("B", "Cure"), ("A", "Cure2"))}
    assert_refused(sheets, report_of(sheets, queues, {("B", "Cure")}), "mixes recipes")
    report = report_of(stack_plant())
    operation(report, "B", "Cure2")["end_s"] += 60
    assert_refused(stack_plant(), report, "cannot start before")


def test_a_batch_runs_on_past_its_shift_but_keeps_clear_of_downtime():
    sheets = stack_plant() | {"Shifts": [{"Shift": "Day", "Start": "08:00", "End": "10:00", "For": "Oven"}]}
    assert [hours(sheets, "A", step) for step in ("Cure1", "Cure2")] == [(1.5, 3.5), (24, 26)]
    sheets["Overtime"] = [{"For": "Cure", "From": at(5), "To": at(9)}]
    assert hours(sheets, "A", "Cure2") == (5, 7)
    sheets["Downtime"] = [{"From": at(6.5), "To": at(8)}]
    assert hours(sheets, "A", "Cure2") == (8, 10)


def test_a_machine_follows_its_own_shifts_before_its_stages_and_the_plants():
    shifts = [("08:00", {}), ("09:00", {"For": "Bond"}), ("10:00", {"For": "B2, Oven"})]
    sheets = stack_plant() | {"Shifts": [{"Shift": "S", "Start": s, "End": "23:00", **more} for s, more in shifts]}
    assert [hours(sheets, lot, "DB1")[0] for lot in "AB"] == [1.5, 2.5]


def test_the_lots_in_an_oven_are_one_batch_that_ends_with_the_longest():
    sheets = stack_plant() | {"Shifts": [{"Shift": "Late", "Start": "12:00", "End": "23:00"}]}
    for row, done in zip(sheets["Orders"], (1800, 2700), strict=True):
        row |= {"At stage": "Cure2", "On machine": "Oven", "Done": done}
    assert hours(sheets, "B", "Cure2", queues={"Oven": STACK_QUEUES["Oven"][2:]}) == (0, 1)


def test_overstay_counts_from_the_previous_step_and_a_run_may_be_held_back():
    sheets = stack_plant()
    sheets["Stages"][1]["Longest wait (min)"] = 60
    sheets["Orders"][1]["Ready"] = at(3)  # A ends DB1 at 1.5 h, and its batch waits for B until 4 h
    report = report_of(sheets)
    assert report["overstay_s"] == 1.5 * HOUR
    assert_refused(sheets, report | {"overstay_s": 0}, "the figures are")
    held_back = report_of(sheets, not_before={("A", "DB1"): 2 * HOUR})
    assert held_back["overstay_s"] == 0
    check_plan(sheets, held_back)
    assert Rules(sheets).rank(held_back | {"lateness_s": 1}) < Rules(sheets).rank(report)
    # With no time to spare it overstays in half the shakes. Were it not held back, it would in all.
    assert 0.35 < shaken_lots(sheets, held_back, 100)[1] < 0.65


def test_the_waits_of_a_lot_in_progress_count_from_its_arrival():
    sheets = stack_plant()
    sheets["Routes"][2]["Wait after (min)"] = 90
    sheets["Routes"][3]["Longest wait (min)"] = 100
    sheets["Orders"] = [sheets["Orders"][0] | {"At stage": "Cure2"}]
    queues = {"Oven": [("A", "Cure2")]}
    assert hours(sheets, "A", "Cure2", queues=queues) == (0, 2)
    sheets["Orders"][0]["Arrived"] = at(-1)
    assert hours(sheets, "A", "Cure2", queues=queues) == (0.5, 2.5)
    sheets["Orders"][0]["Arrived"] = at(-2)
    assert report_of(sheets, queues)["overstay_s"] == 20 * 60


def test_a_crew_does_one_setup_at_a_time_and_may_do_it_early():
    sheets = stack_plant() | {"Crews": [CREW]}
    assert [hours(sheets, lot, "DB1")[0] for lot in "AB"] == [0.5, 1]
    two = report_of(sheets | {"Crews": [CREW | {"Count": 2}]})
    assert_refused(sheets, two, "Techs has nobody for the setup of .'B', 'DB1'. at 0")
    early = followed_report(sheets, STACK_QUEUES, None, STACK_JOINS, {("A", "DB2"): 2 * HOUR})
    assert [operation(early, lot, "DB2")["start_s"] / HOUR for lot in "AB"] == [4, 4]
    check_plan(sheets, early)
    for hour, cause in ((1.25, "begins before 5400"), (3.75, "cannot start before 15300"), (3.25, "has nobody")):
        operation(early, "A", "DB2")["setup_start_s"] = round(hour * HOUR)
        assert_refused(sheets, early, cause)


def test_a_crew_has_the_count_of_its_shift():
    night = CREW | {"Shift": "Night", "Count": 0}
    sheets = stack_plant() | {"Shifts": DAY_AND_NIGHT, "Crews": [CREW | {"Count": 2}, night]}
    assert hours(sheets, "A", "DB2") == (24.5, 25.5)
    assert_refused(sheets, report_of(sheets | {"Crews": [CREW | {"Count": 2}]}), "has nobody .* at 10800")


def test_an_early_setup_holds_its_tool():
    tools = [{"Stage": "Bond", "Tool": "Block", "Count": 1, "Families": "Top die"}]
    sheets = stack_plant() | {"Crews": [CREW | {"Count": 2}], "Tools": tools}
    report = report_of(sheets)
    check_plan(sheets, report)
    operation(report, "B", "DB2")["setup_start_s"] = 2 * HOUR
    assert_refused(sheets, report, "2 of Block are held")


def test_a_tool_is_given_up_only_where_keeping_it_could_stop_the_work():
    sheets = stack_plant() | {"Tools": [{"Stage": "Bond", "Tool": "Block", "Count": 1, "Families": "Stack, Top die"}]}
    assert hours(sheets, "B", "DB1") == (2, 3)  # A's cure waits for B, which waits for the block on A's machine
    queues = STACK_QUEUES | {"B1": (("A", "DB1"), ("B", "DB1")), "B2": (("A", "DB2"), ("B", "DB2"))}
    queues["Oven"] = (("A", "Cure1"), ("B", "Cure1"), ("A", "Cure2"), ("B", "Cure2"))
    loose = report_of(stack_plant(), queues, (), {("B", "DB1"): 6 * HOUR})  # B1 stands idle while B2 runs A
    assert_refused(sheets, loose, "2 of Block are held")


def test_queues_that_wait_for_each_other_cannot_be_followed():
    with pytest.raises(AssertionError, match="wait for each other"):
        report_of(stack_plant(), STACK_QUEUES | {"B1": (("A", "DB2"), ("A", "DB1"))})


def test_the_cost_of_a_setup_ranks_plans_and_is_in_no_figure():
    sheets = stack_plant()
    sheets["Settings"].append({"Setting": "Cost of a setup (min)", "Value": 10})
    assert report_of(sheets) == report_of(stack_plant())
    assert Rules(sheets).rank(report_of(sheets)) == (0, 0, 0, 10 * HOUR + 4 * 600)


@pytest.mark.parametrize("features", [*([name] for name in FEATURES), True], ids=str)
def test_followed_queues_of_random_plants_are_valid(features):
    for seed in range(100 if features is True else 10):
        sheets = random_plant(seed, 1 + seed % 9, 1 + seed % 4, floor=seed % 3 > 0, process=features)
        queues, joins = random_queues(sheets, random.Random(seed))
        check_plan(sheets, followed_report(sheets, queues, None, joins), prompt=True)
