"""Actuals where routes come back, with ovens, longest waits and crews.

DB1 is from 08:30 to 09:30, Cure1 until 11:30, DB2 until 12:30 and Cure2 until 14:30.
"""

import pytest

from packplan.io.tables.build_plant import check
from tests.io.actuals.filling import Round, progress, rows_in
from tests.io.actuals.test_importing import problems
from tests.plants import (
    STACK_JOINS,
    STACK_QUEUES,
    at,
    schedule_of,
    stack_plant,
    stack_schedule,
    tables_of,
    two_stage_plant,
)


def round_of(sheets, folder, *plan):
    return Round(tables_of(sheets).tables, stack_schedule(sheets, *plan), folder)


@pytest.fixture
def day(tmp_path):
    return round_of(stack_plant(), tmp_path)


@pytest.mark.parametrize(
    ("hours", "runs", "a", "b"),
    [
        (4, {}, "DB2 B1 1800", "DB2 B2 1800"),
        # The batch waits for its late lot, and the second pass of both follows.
        (4.25, {"B_DB1": {"end": "10:00"}}, "DB2 B1 900", "DB2 B2 900"),
        (4, {"A_Cure1": {"end": "11:45"}}, "DB2 B1 900", "DB2 B2 900"),
        (4, {"B_Cure1": {"start": "9:45"}}, "DB2 B1 900", "DB2 B2 900"),
        (4, {"B_Cure1": {"start": "10:30"}}, "Cure1 Oven 2700", "Cure1 Oven 2700"),
        (4, {"A_Cure1": {"start": "9:50"}, "B_Cure1": {"end": "11:45"}}, "DB2 B1 900", "DB2 B2 900"),
        (4, {"B_Cure1": {"dies": 0}}, "Cure1", "Cure1"),
        (4, {"A_Cure1": {"dies": 0}, "B_Cure1": {"start": "9:30"}}, "Cure1", "DB2 B2 1800"),
        (5, {"A_Cure1": {"start": "9:30"}, "B_Cure1": {"start": "12:00"}}, "Cure2", "Cure1 Oven 1800"),
        # The second pass is not taken for the first.
        (5, {"A_DB2": {"dies": 1000}}, "DB2 B1 1000", "Cure2"),
        # It shows that the batch before it was over, also for the other lot.
        (3.25, {"A_DB2": {"start": "11:00", "dies": 900}}, "DB2 B1 900", "DB2"),
    ],
)
def test_one_time_serves_a_batch_and_each_pass_is_its_own(day, hours, runs, a, b):
    assert progress(day.imported(at(hours), day.copy(**runs))) == {"A": a, "B": b}


def test_a_delayed_batch_is_not_taken_to_run_into_its_ovens_downtime(tmp_path):
    day = round_of(stack_plant() | {"Downtime": [{"Machine": "Oven", "From": at(3.5), "To": at(4)}]}, tmp_path)
    path = day.copy(B_DB1={"end": "10:00"})
    assert progress(day.imported(at(3), path)) == dict.fromkeys("AB", "Cure1")
    assert progress(day.imported(at(5), path)) == dict.fromkeys("AB", "Cure1 Oven 1800")


def test_the_preview_names_every_lot_of_the_batch_and_its_step(day):
    rows = day.imported(at(4), day.copy(B_Cure1={"end": "11:45"})).sections[0].rows
    assert sorted(rows) == [("Cure1", "Oven", lot, "Ended 15 min late.") for lot in "AB"]


def test_a_batch_that_is_in_the_oven_at_the_plan_start_ends_together(day, tmp_path):
    day.take(day.imported(at(2), day.copy()))
    later = Round(day.tables, day.schedule, tmp_path, day.release)
    assert progress(later.imported(at(4), later.copy(B_Cure1={"end": "11:45"}))) == {
        "A": "DB2 B1 900",
        "B": "DB2 B2 900",
    }


@pytest.mark.parametrize(
    ("step", "cause"),
    [(None, "A comes to Bond more than once. Write its step: DB1, DB2."), ("Cure1", "A has no run at Bond · Cure1")],
)
def test_a_row_needs_a_step_of_its_stage(day, step, cause):
    def retype(book):
        rows_in(book, "A", "DB2")[0]["Step"].value = step

    (problem,) = problems(day, day.copy(change=retype, A_DB2={"end": "13:00"}))
    assert cause in problem and "cell C6" in problem


@pytest.mark.parametrize(("start", "cause"), [("9:30", "more lots than its batch size"), ("9:40", "both be running")])
def test_an_oven_holds_one_batch_of_its_size(tmp_path, start, cause):
    sheets = stack_plant()
    sheets["Orders"].append({"Lot": "C", "Family": "Stack", "Quantity": 10, "At stage": "Cure2"})
    day = round_of(sheets, tmp_path, STACK_QUEUES | {"Oven": (*STACK_QUEUES["Oven"], ("C", "Cure2"))}, STACK_JOINS)
    path = day.copy(A_Cure1={"start": "9:30", "end": "11:30"}, C_Cure2={"start": start})
    assert cause in problems(day, path, to=at(3))[0]


def test_a_longest_wait_counts_from_the_actual_end_and_overstay_is_told(tmp_path):
    sheets = stack_plant()
    sheets["Stages"][1]["Longest wait (min)"] = 60
    day = round_of(sheets, tmp_path)
    imported = day.imported(at(3), day.copy(A_DB1={"end": "9:20"}, B_DB1={"dies": 100}))
    assert imported.tables.named("orders")[0].get("arrived") == "2027-01-04 09:20"
    assert "Lots that have waited longer than is allowed: A." in imported.summary


def test_a_setup_that_a_crew_did_early_stays_done_when_its_lot_is_late(tmp_path):
    sheets = two_stage_plant() | {"Crews": [{"Crew": "Techs", "Count": 1, "Stages": "Bond"}]}
    day = Round(tables_of(sheets).tables, schedule_of(sheets), tmp_path)
    b2 = check(day.imported(at(2), day.copy(A_Saw={"end": "9:50"})).tables).plant.machines[2]
    assert (b2.setup_for, b2.setup_done_s) == (1, 1800)
