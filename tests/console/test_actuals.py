"""--actuals. In the plan, Saw runs A, B and C until 12:00, and Bond runs A 09:30–11:30 and B –13:30 on B1."""

import json
from pathlib import Path

import pytest

from packplan.engine.model.plan import Plan
from packplan.engine.replan.carry_over import carry_over
from packplan.io.project import Project, Scenario, open_project, save_project
from tests.checker import check_plan
from tests.io.actuals.filling import Round, progress
from tests.io.write.test_shift_export import with_shifts
from tests.plants import TWO_STAGE_QUEUES, at, sheets_of, tables_of

PROJECT = Path("p.packplan")
SOLVE = ("solve", PROJECT, "--iterations", 2, "--json", "--out", PROJECT)
NOON = ("--advance-to", f"{at(4):%Y-%m-%d %H:%M}")
SLOW_START = {"A_Bond": {"start": "11:00", "dies": 1000}}


@pytest.fixture
def day(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    read = tables_of(with_shifts())
    day = Round(read.tables, carry_over(read.plant(), Plan(TWO_STAGE_QUEUES)).schedule, tmp_path)
    save_project(Project(Scenario(day.tables, day.schedule.plan, "manual"), released=day.release), PROJECT)
    return day


@pytest.mark.parametrize("time", [NOON, ()])
def test_the_next_plan_starts_from_what_really_happened(time, day, run):
    status, out, err = run(*SOLVE, "--actuals", day.copy(**SLOW_START), *time, "--excel", "next.xlsx")
    project = open_project(PROJECT)
    assert (status, project.current.tables.start, project.released.number) == (0, NOON[1], 2)
    assert progress(project.current)["A"] == "Bond B1 1000"
    assert "taken as planned" in err and "Started 1 h 30 min late." in err
    check_plan(sheets_of(project.current.tables), json.loads(out))


def test_several_areas_copies_are_read_together(day, run):
    saw, bond = day.copy("saw.xlsx", C_Saw={"start": "11:30", "dies": 500}), day.copy("bond.xlsx", **SLOW_START)
    assert run(*SOLVE, "--actuals", saw, "--actuals", bond, *NOON)[0] == 0
    assert progress(open_project(PROJECT).current) == {"A": "Bond B1 1000", "B": "Bond", "C": "Saw S1 500"}


def test_importing_twice_does_no_harm(day, run):
    command = (*SOLVE, "--actuals", day.copy(**SLOW_START), *NOON)
    run(*command)
    once = open_project(PROJECT).current.tables
    assert run(*command)[0] == 0
    assert open_project(PROJECT).current.tables == once


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--actuals", "backwards.xlsx"], "backwards.xlsx"),
        (["--actuals", "absent.xlsx"], "absent.xlsx: There is no such file."),
        (["--actuals", "filled.xlsx", "--excel", "filled.xlsx"], "would be overwritten"),
        (["--actuals", "filled.xlsx", "--advance-to", "2020-01-01 08:00"], "before the plan start"),
    ],
)
def test_actuals_that_cannot_be_taken_change_nothing(flags, cause, day, run):
    day.copy("backwards.xlsx", A_Saw={"start": "9:30", "end": "8:30"})
    files = [PROJECT, day.copy(**SLOW_START)]
    before = [file.read_bytes() for file in files]
    status, out, err = run(*SOLVE, *flags)
    assert (status, out, [file.read_bytes() for file in files]) == (2, "", before)
    assert cause in err
