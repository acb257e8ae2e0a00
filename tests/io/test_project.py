"""Project files: whole, versioned, and never half-written."""

import errno
import os
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest

from packplan.engine.model.plan import Pin, Plan
from packplan.engine.model.release import Release, ReleasedRun
from packplan.io.inputs import load
from packplan.io.project import FORMAT_VERSION, Project, Scenario, open_project, save_project
from packplan.io.tables.faults import InputError
from packplan.io.write.safe_write import SaveError
from tests.plants import HOUR, START, TWO_STAGE_QUEUES, tables_of, times_of, two_stage_plant

SAMPLES = Path(__file__).parent / "formats"


def first_project():
    """All that format 1 can hold."""
    sheets = two_stage_plant() | {"Setups": [{"Stage": "Saw", "From": "SOP", "QFN": 45}]}
    sheets["Orders"][0]["Customer"] = "客戶\n\u2028甲"
    tables = tables_of(sheets).tables
    plan = Plan(TWO_STAGE_QUEUES, {("C", "Bond"): Pin("B2", 9 * HOUR)})
    unfinished = tables.inserted("orders", [{"name": "D", "quantity": "many"}, {}])
    kept = {"第二台": Scenario(unfinished.with_machine_count("Saw", 2), plan, "mspi"), "No plan": Scenario(tables)}
    return Project(Scenario(tables, plan, "manual"), kept, 2 * HOUR)


def second_project():
    first = first_project()
    tables = first.current.tables.with_setting("margin", "180").with_setting("split_before", "Bond")
    sop, qfn = tables.rows["families"]
    tables = (
        tables.with_attributes(["Wire"])
        .edited(
            "families", {sop.id: {"attribute:wire": "Au"}, qfn.id: {"attribute:wire": "銅", "sub_lot_size": "4000"}}
        )
        .edited("machines", {tables.rows["machines"][-1].id: {"model": "Fast"}})
        .inserted("speeds", [{"stage": "Bond", "family": "QFN", "model": "Fast", "uph": "3600"}])
        .inserted("rules", [{"stage": "Bond", "attribute": "Wire", "minutes": "30"}])
        .inserted("tools", [{"stage": "Bond", "name": "Block", "count": "2", "families": "SOP"}])
        .inserted("orders", [{"name": "E", "family": "SOP", "quantity": "5", "hold": "Query"}])
    )
    plan = Plan(TWO_STAGE_QUEUES, {**first.current.plan.pins, ("A", "Bond"): Pin("B1", None)})
    runs = (ReleasedRun("A", "Saw", "S1", 1800, 5400), ReleasedRun("Z", "Saw", "S1", 5400, 9000))
    released = Release(3, START - timedelta(minutes=5), START, runs, frozenset({"A"}), frozenset({"Z"}))
    choices = {"export": {"stages": ["Saw"], "shifts": 2}}
    return replace(first, current=Scenario(tables, plan, "manual"), released=released, choices=choices)


def project():
    second = second_project()
    tables = second.current.tables
    route = [{"family": "SOP", "name": step, "stage": stage} for step, stage in (("Saw", "Saw"), ("WB", "Bond"))]
    tables = (
        tables.with_setting("setup_cost", "60")
        .edited("machines", {tables.rows["machines"][0].id: {"batch_size": "2"}})
        .edited("orders", {tables.rows["orders"][0].id: {"from:step:wb": "2027-01-04 09:00"}})
        .inserted("routes", route)
        .inserted("crews", [{"name": "Techs", "count": "3", "stages": "Bond"}])
        .inserted("overtime", [{"for": "Bond", "from": "2027-01-09", "to": "2027-01-09"}])
    )
    plan = Plan(
        {**TWO_STAGE_QUEUES, "B1": (("A", "WB"), ("B", "WB"))},
        {**first_project().current.plan.pins, ("A", "WB"): Pin("B1", None)},
        frozenset({("B", "Saw")}),
        {("A", "Saw"): HOUR},
    )
    return replace(second, current=Scenario(tables, plan, "manual"))


def test_a_long_release_comes_back_in_order(tmp_path):
    runs = tuple(ReleasedRun(f"L{number}", "Saw", "S1", number, number + 1) for number in range(4_500))
    save_project(long := replace(project(), released=Release(1, START, START, runs)), tmp_path / "p.packplan")
    assert open_project(tmp_path / "p.packplan") == long


def test_a_project_keeps_unfinished_rows_plan_pins_and_kept_plans(tmp_path):
    save_project(project(), tmp_path / "p.packplan")
    assert open_project(tmp_path / "p.packplan") == project()


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_sample_of_every_format_version_opens_whole(version):
    loaded = load(SAMPLES / f"version-{version}.packplan")
    assert (
        open_project(SAMPLES / f"version-{version}.packplan")
        == {1: first_project, 2: second_project, 3: project}[version]()
    )
    assert times_of(loaded.board())["C", "Bond"] == ("B2", 9 * HOUR, 11 * HOUR)


@pytest.mark.parametrize("line_end", [b"\r\n", b"\r", b"\n \n"])
def test_line_ends_and_blank_lines_that_an_editor_leaves_change_nothing(line_end, tmp_path):
    lines = (SAMPLES / "version-2.packplan").read_bytes().splitlines()
    (tmp_path / "p.packplan").write_bytes(b"\xef\xbb\xbf" + line_end.join(lines))
    assert open_project(tmp_path / "p.packplan") == second_project()


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data.replace(b'"version":3', b'"version":99'), "newer PackPlan"),
        (lambda data: data.replace(b'"version":3', b'"version":0'), "damaged"),
        (lambda data: data.replace(b'"speeds":', b'"other":'), "damaged"),
        (lambda data: data.replace(b'"margin":"180"', b'"margin":180'), "damaged"),
        (lambda data: data.replace(b'"issued":"2027', b'"issued":"x'), "damaged"),
        (lambda data: data.replace(b'"S1",1800', b'"S1","1800"'), "damaged"),
        (lambda data: data.replace(b'["B","WB"]', b'["B"]'), "damaged"),
        (lambda data: data.replace(b'"joins":[["B","Saw"]]', b'"joins":[["B",1]]'), "damaged"),
        (lambda data: data.replace(b'["A","Saw",3600]', b'["A","Saw","3600"]'), "damaged"),
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: b"\n".join(data.splitlines()[:-2]), "damaged"),
        (lambda data: data.replace(b'"3600"', b"3600"), "damaged"),
        (lambda data: b"[]", "damaged"),
        (lambda data: b" \n ", "empty|damaged"),
        (lambda data: b"\xff\xfe\x00", "damaged"),
    ],
)
def test_newer_and_damaged_files_are_refused(spoil, cause, tmp_path):
    (tmp_path / "p.packplan").write_bytes(spoil((SAMPLES / "version-3.packplan").read_bytes()))
    with pytest.raises(InputError, match=cause):
        open_project(tmp_path / "p.packplan")


@pytest.mark.parametrize(
    ("call", "error", "advice"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space left on device"), "No space left"),
        ("replace", PermissionError(), "open in Excel"),
    ],
)
def test_a_full_disk_or_a_locked_file_leaves_the_old_one_whole(call, error, advice, tmp_path, monkeypatch, no_pauses):
    def fail(*_):
        raise error

    (path := tmp_path / "p.packplan").write_text("old")
    monkeypatch.setattr(os, call, fail)
    with pytest.raises(SaveError, match=advice):
        save_project(project(), path)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("p.packplan", "old")]


KILLED_WHILE_SAVING = """
import os, sys
from pathlib import Path
from packplan.io import project
records = project._records
def die_halfway(what):
    yield from list(records(what))[:3]
    os._exit(9)
project._records = die_halfway
project.save_project(project.Project(project.Scenario(project.Tables())), Path(sys.argv[1]))
"""


def test_a_kill_in_mid_save_leaves_the_old_file_whole(tmp_path, run_python):
    save_project(project(), tmp_path / "p.packplan")
    assert run_python(KILLED_WHILE_SAVING, tmp_path / "p.packplan").returncode == 9
    assert open_project(tmp_path / "p.packplan") == project()


@pytest.mark.parametrize("key", ["plan_start", "issued"])
@pytest.mark.parametrize("year", ["0001", "9999"])
def test_a_release_with_an_impossible_date_is_damage(key, year, tmp_path):
    text = (SAMPLES / "version-2.packplan").read_text("utf-8")
    (tmp_path / "p.packplan").write_text(text.replace(f'"{key}":"2027', f'"{key}":"{year}'), "utf-8")
    with pytest.raises(InputError, match="damaged"):
        open_project(tmp_path / "p.packplan")
