"""Project files: whole, versioned, and never half-written."""

import errno
import os
from pathlib import Path

import pytest

from packplan.engine.model.plan import Pin, Plan
from packplan.io.inputs import load
from packplan.io.project import FORMAT_VERSION, Project, Scenario, open_project, save_project
from packplan.io.tables.faults import InputError
from packplan.io.write.safe_write import SaveError
from tests.plants import HOUR, TWO_STAGE_QUEUES, tables_of, times_of, two_stage_plant

SAMPLES = Path(__file__).parent / "formats"


def project():
    sheets = two_stage_plant() | {"Setups": [{"Stage": "Saw", "From": "SOP", "QFN": 45}]}
    sheets["Orders"][0]["Customer"] = "客戶\n\u2028甲"
    tables = tables_of(sheets).tables
    plan = Plan(TWO_STAGE_QUEUES, {("C", "Bond"): Pin("B2", 9 * HOUR)})
    unfinished = tables.inserted("orders", [{"name": "D", "quantity": "many"}, {}])
    kept = {"第二台": Scenario(unfinished.with_machine_count("Saw", 2), plan, "mspi"), "No plan": Scenario(tables)}
    return Project(Scenario(tables, plan, "manual"), kept, 2 * HOUR)


def test_a_project_keeps_unfinished_rows_plan_pins_and_kept_plans(tmp_path):
    save_project(project(), tmp_path / "p.packplan")
    assert open_project(tmp_path / "p.packplan") == project()


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_sample_of_every_format_version_opens_whole(version):
    loaded = load(SAMPLES / f"version-{version}.packplan")
    assert loaded.project == project()
    assert times_of(loaded.board())["C", "Bond"] == ("B2", 9 * HOUR, 11 * HOUR)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data.replace(b'"version":1', b'"version":99'), "newer PackPlan"),
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: b"\n".join(data.splitlines()[:-2]), "damaged"),
        (lambda data: data.replace(b'"3600"', b"3600"), "damaged"),
        (lambda data: b"[]", "damaged"),
        (lambda data: b"\xff\xfe\x00", "damaged"),
    ],
)
def test_newer_and_damaged_files_are_refused(spoil, cause, tmp_path):
    (tmp_path / "p.packplan").write_bytes(spoil((SAMPLES / "version-1.packplan").read_bytes()))
    with pytest.raises(InputError, match=cause):
        open_project(tmp_path / "p.packplan")


@pytest.mark.parametrize(
    ("call", "error", "advice"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space left on device"), "No space left"),
        ("replace", PermissionError(), "open in Excel"),
    ],
)
def test_a_full_disk_or_a_locked_file_leaves_the_old_one_whole(call, error, advice, tmp_path, monkeypatch):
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
