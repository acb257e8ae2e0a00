"""The checker against plans worked out by hand, and its verdict on plans that break one rule each."""

import random

import pytest
from hypothesis import given

from tests.checker import Rules, check_plan, followed_report, shaken_late_lots
from tests.plants import HOUR, TWO_STAGE_QUEUES, at, bay_plant, plants, two_stage_plant
from tests.process_plants import random_queues

BAY_QUEUES = {"S1": ["A", "B", "C"], "B1": ["A.1"], "B2": ["A.2", "B"], "B3": ["C"]}


def report_of(sheets, queues, not_before=None, **moved):
    """The earliest plan for these queues, but for lots whose Bond run is `moved` to start at another hour."""
    report = followed_report(sheets, queues, not_before)
    for each in (each for each in report["operations"] if each["lot"] in moved and each["stage"] == "Bond"):
        start = round(moved[each["lot"]] * HOUR)
        each |= {"start_s": start, "end_s": start + each["end_s"] - each["start_s"]}
    times = {(each["lot"], each["stage"]): (each["start_s"], each["end_s"]) for each in report["operations"]}
    return report | Rules(sheets).figures(queues, times)


def bond_hours(sheets, queues):
    times = Rules(sheets).earliest_times(queues)
    return {lot: (start / HOUR, end / HOUR) for (lot, stage), (start, end) in times.items() if stage == "Bond"}


def test_the_bay_by_hand():
    # A leaves Saw at 1.5 h. B1 has the block from 1 h to 2.5 h; only then can B2 set up, and it runs twice as fast.
    assert bond_hours(bay_plant(), BAY_QUEUES) == {"A.1": (1.5, 2.5), "A.2": (3, 3.5), "B": (3.5, 4.5), "C": (4, 6)}
    check_plan(bay_plant(), report_of(bay_plant(), BAY_QUEUES))


def test_a_mother_lot_is_late_once_by_its_worst_sub_lot():
    sheets = bay_plant()
    sheets["Orders"][0] |= {"Due": at(2), "Priority": 3}
    report = report_of(sheets, BAY_QUEUES)
    assert (report["late_lots"], report["lateness_s"]) == (1, 3 * 1.5 * HOUR)


def test_a_setup_holds_its_tool_through_closed_time():
    sheets = bay_plant() | {"Downtime": [{"Machine": "B2", "From": at(2.75), "To": at(5)}]}
    assert bond_hours(sheets, BAY_QUEUES)["A.2"] == (5.25, 5.75)
    sheets["Downtime"][0]["From"] = at(2.6)
    check_plan(sheets, report_of(sheets, BAY_QUEUES))
    with pytest.raises(AssertionError, match="2 of Block are held"):  # its setup would have begun at 2.35 h
        check_plan(sheets, report_of(sheets, BAY_QUEUES, **{"A.2": 5.25, "B": 5.75}))


def test_only_as_many_machines_as_there_are_tools_keep_one_from_the_start():
    sheets = bay_plant()
    sheets["Machines"][2]["Current family"] = "SOP"
    assert bond_hours(sheets, BAY_QUEUES)["A.1"] == (4, 5)  # B2 keeps the block until B ends, at 3.5 h
    with pytest.raises(AssertionError, match="2 of Block are held"):
        check_plan(sheets, report_of(sheets, BAY_QUEUES, **{"A.1": 1.5, "A.2": 2.5, "B": 3}))
    sheets["Machines"][1]["Current family"] = "SOP"
    check_plan(sheets, report_of(sheets, BAY_QUEUES, **{"A.1": 1.5, "A.2": 2.5, "B": 3}))


@pytest.mark.parametrize(
    ("moved", "cause"),
    [
        ({"A.2": 2.5}, "2 of Block are held"),
        ({"A.1": 1}, "cannot start before 5400"),
        ({"C": 5}, "could start at 14400"),
    ],
)
def test_a_run_at_a_wrong_time_is_refused(moved, cause):
    with pytest.raises(AssertionError, match=cause):
        check_plan(bay_plant(), report_of(bay_plant(), BAY_QUEUES, **moved))


@pytest.mark.parametrize(
    ("sheet", "row", "change", "cause"),
    [
        ("Speeds", 0, {"UPH": 0}, "cannot run it"),
        ("Speeds", 0, {"UPH": 3000}, "does not take its 2160 s"),
        ("Setup rules", 1, {"Minutes": 5}, "the figures are"),
        ("Orders", 1, {"Hold": "Query"}, "exactly once"),
        ("Orders", 0, {"Sub-lots": 3}, "exactly once"),
    ],
)
def test_a_plan_for_another_plant_is_refused(sheet, row, change, cause):
    sheets = bay_plant()
    sheets[sheet][row] |= change
    with pytest.raises(AssertionError, match=cause):
        check_plan(sheets, report_of(bay_plant(), BAY_QUEUES))


def test_a_pin_without_a_time_holds_only_the_machine():
    report = report_of(bay_plant(), BAY_QUEUES)
    check_plan(bay_plant(), report, {("C", "Bond"): ("B3", None)})
    with pytest.raises(AssertionError, match="machine of its pin"):
        check_plan(bay_plant(), report, {("C", "Bond"): ("B1", None)})


@pytest.mark.parametrize(("due", "least", "most"), [(5, 1, 1), (6, 0.4, 0.6), (7, 0, 0)])
def test_a_lot_that_ends_on_its_due_time_is_late_in_half_the_shakes(due, least, most):
    sheets = two_stage_plant()
    sheets["Orders"][2]["Due"] = at(due)
    assert least <= shaken_late_lots(sheets, report_of(sheets, TWO_STAGE_QUEUES), 200) <= most


def test_shaking_sees_closed_time_and_tools():
    sheets = bay_plant()
    sheets["Orders"][1]["Due"] = at(8)
    assert shaken_late_lots(sheets, report_of(sheets, BAY_QUEUES)) == 0
    sheets["Downtime"] = [{"Machine": "B2", "From": at(4.5), "To": at(12)}]  # B ends at 4.5 h for want of the block
    # In half the shakes B2 asks for the block first; in half of the others, B runs into the downtime.
    assert 0.15 < shaken_late_lots(sheets, report_of(sheets, BAY_QUEUES), 200) < 0.35


@given(plants(floor=True))
def test_the_checkers_own_timing_passes_its_checks(sheets):
    check_plan(sheets, followed_report(sheets, random_queues(sheets, random.Random(0))[0]))
