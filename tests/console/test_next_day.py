"""Releasing a plan, advancing it and planning again, from a script."""

import json
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import openpyxl
import pytest

import packplan
from packplan.engine.analysis.changes import release_of
from packplan.engine.model.plan import Pin, Plan
from packplan.io.inputs import load
from packplan.io.project import Project, Scenario, open_project, save_project
from tests.checker import check_plan
from tests.plants import HOUR, START, TWO_STAGE_QUEUES, save_workbook, sheets_of, tables_of, two_stage_plant

PROJECT = Path("p.packplan")


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_project(Project(Scenario(tables_of(two_stage_plant()).tables, Plan(TWO_STAGE_QUEUES), "manual")), PROJECT)


@pytest.fixture
def solve(run):
    """Solves the project in place, and gives the JSON and the notes."""

    def call(*flags):
        status, out, err = run("solve", PROJECT, "--iterations", 2, "--json", "--out", PROJECT, *flags)
        assert status == 0, err
        return json.loads(out), err

    return call


def after(hours):
    return f"{START + timedelta(hours=hours):%Y-%m-%d %H:%M}"


def cells(file, sheet):
    return [value for row in openpyxl.load_workbook(file)[sheet].values for value in row]


def test_only_excel_with_out_releases(run, solve):
    solve()
    assert run("solve", PROJECT, "--method", "mspi", "--excel", "trial.xlsx")[0] == 0
    assert open_project(PROJECT).released is None
    assert "Changes" not in openpyxl.load_workbook("trial.xlsx").sheetnames
    report, _ = solve("--excel", "s.xlsx")
    released = open_project(PROJECT).released
    assert released.number == 1
    assert sorted(map(tuple, released.runs)) == sorted(tuple(each.values()) for each in report["operations"])


def test_every_export_of_a_project_with_a_release_lists_the_changes(run, solve):
    solve("--excel", "first.xlsx")
    Path("o.csv").write_text("Lot,Family,Quantity\nA,SOP,3600\nNEW,SOP,10\n")
    solve("--orders", "o.csv")
    run("show", PROJECT, "--excel", "shown.xlsx")
    run("solve", PROJECT, "--method", "mspi", "--excel", "trial.xlsx")
    result = packplan.solve(packplan.read_plant(PROJECT), "mspi")
    result.export_shifts("api.xlsx")
    result.save(PROJECT)
    assert open_project(PROJECT).released.number == 1
    solve("--excel", "second.xlsx")
    assert open_project(PROJECT).released.number == 2
    for file in ("shown.xlsx", "trial.xlsx", "api.xlsx", "second.xlsx"):
        assert {"NEW", "B", "C"} <= set(cells(file, "Changes")), file


def test_advancing_takes_finished_lots_out_and_keeps_running_ones_in_place(solve):
    before = load(PROJECT).board()
    first, *_, last = sorted(before.order_finish.tolist())
    report, notes = solve("--advance-to", after(first / HOUR))
    now = load(PROJECT)
    assert now.plant.start == START + timedelta(seconds=first)
    assert len(now.plant.orders) == 2 and "Lots finished: 1" in notes
    running = {
        (each.lot, each.machine, 0, each.end_s - first)
        for each in before.operations
        if each.start_s < first < each.end_s
    }
    assert running and running <= {
        (each["lot"], each["machine"], each["start_s"], each["end_s"]) for each in report["operations"]
    }
    check_plan(sheets_of(now.project.current.tables), report)
    assert solve("--advance-to", after(last / HOUR + 9))[0]["operations"] == []


def test_advancing_twice_to_one_time_does_no_harm(solve):
    solve("--advance-to", after(2))
    once = open_project(PROJECT).current.tables
    solve("--advance-to", after(2))
    assert open_project(PROJECT).current.tables == once


def test_pins_keep_their_time_and_the_release_learns_what_finished(solve):
    project = open_project(PROJECT)
    pinned = Plan(TWO_STAGE_QUEUES, {("C", "Bond"): Pin("B2", 12 * HOUR)})
    save_project(replace(project, current=replace(project.current, plan=pinned)), PROJECT)
    solve("--excel", "s.xlsx")
    report, _ = solve("--advance-to", after(10))
    assert [(each["lot"], each["machine"], each["start_s"]) for each in report["operations"]] == [("C", "B2", 2 * HOUR)]
    assert open_project(PROJECT).released.finished == {"A", "B"}


def test_orders_that_undo_the_progress_are_warned_of(solve):
    Path("o.csv").write_text("Lot,Family,Quantity\nA,SOP,3600\n")
    _, notes = solve("--advance-to", after(2), "--orders", "o.csv")
    assert "start over: A" in notes


@pytest.mark.parametrize(
    ("file", "time", "cause"),
    [
        (PROJECT, "soon", "“soon” is not a date"),
        (PROJECT, after(-1), "before the plan start"),
        (PROJECT, "2099-01-01 08:00", "too long after"),
        ("plant.xlsx", after(1), "no plan to advance"),
    ],
)
def test_an_advance_that_cannot_be_changes_nothing(file, time, cause, run):
    save_workbook(two_stage_plant(), Path("plant.xlsx"))
    before = PROJECT.read_bytes()
    status, out, err = run("solve", file, "--advance-to", time, "--out", PROJECT)
    assert (status, out, PROJECT.read_bytes()) == (2, "", before)
    assert cause in err


def test_a_released_plan_is_kept_unless_the_run_is_fresh(run, solve):
    """X and Y could share a bonder and save a setup. It takes one minute, which is no reason to change sheets."""
    sheets = two_stage_plant()
    sheets["Stages"] = [{"Stage": "Saw", "Default setup (min)": 1}, {"Stage": "Bond", "Default setup (min)": 1}]
    sheets["Orders"] = [{"Lot": name, "Family": "SOP", "Quantity": 60} for name in "XY"]
    apart = Plan({"S1": ("X", "Y"), "B1": ("X",), "B2": ("Y",)})
    project = Project(Scenario(tables_of(sheets).tables, apart, "manual"))
    save_project(project, PROJECT)
    save_project(replace(project, released=release_of(load(PROJECT).board())), PROJECT)
    assert packplan.solve(packplan.read_plant(PROJECT), iterations=5).figures.setup_s == 180
    assert packplan.solve(packplan.read_plant(PROJECT), iterations=5, fresh=True).figures.setup_s == 120
    assert solve()[0]["setup_s"] == 180
    assert solve("--fresh")[0]["setup_s"] == 120
    assert open_project(PROJECT).released.number == 1


def test_the_summary_tells_of_risk_the_bound_holds_and_the_release(run):
    sheets = two_stage_plant()
    sheets["Orders"][1]["Hold"] = "Quality"
    sheets["Orders"][0]["Due"] = START + timedelta(hours=3.5)  # the earliest that it can finish
    save_workbook(sheets, Path("plant.xlsx"))
    _, out, _ = run("solve", "plant.xlsx", "--iterations", 2, "--out", PROJECT, "--excel", "s.xlsx")
    for fact in ("At risk: A.", "On hold, and not planned: B.", "is in s.xlsx"):
        assert fact in out
    assert "workload" in out or "proved optimal" in out
    shown = run("show", PROJECT)[1]
    assert "At risk: A." in shown and "release 1" in shown
