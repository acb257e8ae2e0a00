"""The rules of a plan, on cases that can be worked out by hand."""

from dataclasses import asdict
from datetime import date

import pytest

from packplan.engine.result import Result
from packplan.io.write.summary import as_json
from tests.checker import check_plan
from tests.plants import HOUR, assert_valid, at, plant_of, run_times, schedule_of, times_of, two_stage_plant


def hours(schedule, lot, stage):
    return tuple(seconds / HOUR for seconds in times_of(schedule)[lot, stage][1:])


def test_setups_precede_runs_and_may_be_done_before_the_lot_arrives():
    schedule = schedule_of(two_stage_plant())
    assert [hours(schedule, lot, "Saw") for lot in "ABC"] == [(0.5, 1.5), (1.5, 2.5), (3, 4)]
    assert [hours(schedule, lot, "Bond") for lot in "ABC"] == [(1.5, 3.5), (3.5, 5.5), (4, 6)]
    assert asdict(schedule.figures) == {
        "setup_s": 2 * HOUR,
        "workload_s": 11 * HOUR,
        "overload_s": 0,
        "lateness_s": 0,
        "late_lots": 0,
        "makespan_s": 6 * HOUR,
    }


@pytest.mark.parametrize(
    ("speed", "quantity", "seconds"),
    [
        ({"Saw (s/die)": 0.07}, 100, 7),
        ({"Saw (s/die)": 1.1}, 3, 4),
        ({"Saw (UPH)": 7}, 7, 3600),
        ({"Saw (UPH)": 7}, 1, 515),
    ],
)
def test_run_time_is_exact_and_rounded_up(speed, quantity, seconds):
    sheets = two_stage_plant()  # as floats, 0.07 × 100 is 7.000000000000001
    sheets["Families"][0] = {"Family": "SOP", **speed}
    sheets["Orders"][0]["Quantity"] = quantity
    assert run_times(plant_of(sheets).lots[0]) == (seconds, None)


def test_own_minutes_waits_and_ready_times():
    sheets = two_stage_plant()
    sheets["Stages"][0]["Wait after (min)"] = 90
    sheets["Orders"][0] |= {"Saw (min)": 15, "Ready": at(2)}
    schedule = schedule_of(sheets)
    assert (hours(schedule, "A", "Saw"), hours(schedule, "A", "Bond")) == ((2, 2.25), (3.75, 5.75))


def test_work_pauses_while_the_machine_is_closed():
    sheets = two_stage_plant()
    sheets["Shifts"] = [{"Shift": "Day", "Start": "08:00", "End": "10:00", "Days": "Mon,Wed"}]
    sheets["Downtime"] = [{"Machine": "S1", "From": at(0.25), "To": at(0.75)}]
    schedule = schedule_of(sheets)
    assert hours(schedule, "A", "Saw") == (1, 2)  # ends at the closing, not at Wednesday's opening
    assert hours(schedule, "B", "Saw") == (48, 49)
    assert hours(schedule, "C", "Saw") == (49.5, 7 * 24 + 0.5)


def test_workload_counts_the_setup_to_idle_only_on_a_machine_that_ran():
    sheets = two_stage_plant()
    sheets["Setups"] = [{"Stage": "Bond", "From": family, "Idle": 10} for family in ("SOP", "QFN")]
    sheets["Machines"][3]["Current family"] = "QFN"
    sheets["Machines"][1] |= {"Current family": "SOP", "Capacity (min)": 245}
    schedule = schedule_of(sheets)
    assert schedule.load.tolist() == [4 * HOUR, 250 * 60, 160 * 60, 0]
    assert schedule.figures.overload_s == 5 * 60


def test_lateness_is_weighted_and_a_date_means_the_end_of_its_day():
    sheets = two_stage_plant()
    sheets["Orders"][0] |= {"Due": at(3), "Priority": 4}
    sheets["Orders"][1]["Due"] = at(5.5)
    sheets["Orders"][2]["Due"] = date(2027, 1, 4)
    figures = schedule_of(sheets).figures
    assert (figures.late_lots, figures.lateness_s) == (1, 2 * HOUR)


def test_running_work_stays_first_and_needs_no_setup():
    sheets = two_stage_plant()
    sheets["Orders"][2] |= {"At stage": "Bond", "On machine": "B1", "Done": 900}
    schedule = schedule_of(sheets)
    assert times_of(schedule)["C", "Bond"] == ("B1", 0, 5400)
    assert ("C", "Saw") not in times_of(schedule)
    assert_valid(sheets, schedule)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda report: report["operations"].pop(),
        lambda report: report["operations"][0].update(start_s=0, end_s=HOUR),
        lambda report: report["operations"][3].update(machine="B3"),
        lambda report: report.update(setup_s=0),
    ],
)
def test_the_checker_can_fail(spoil):
    report = as_json(Result("", schedule_of(two_stage_plant())))
    check_plan(two_stage_plant(), report)
    spoil(report)
    with pytest.raises(AssertionError):
        check_plan(two_stage_plant(), report)
