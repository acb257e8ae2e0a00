"""Whatever happens to the outputs or the terminal, the plan is not lost."""

import errno
import json
import os
import re
import signal
import sys
from pathlib import Path

import pytest

from packplan import runs
from packplan.console import outputs, terminal
from packplan.io.project import open_project
from tests.plants import random_plant, save_workbook


@pytest.mark.parametrize(("option", "name"), [("--excel", "shifts.xlsx"), ("--out", "plan.packplan")])
def test_a_file_that_is_open_in_excel_is_found_before_the_solve(option, name, plant, run, hold, monkeypatch):
    (path := plant.with_name(name)).write_text("old")
    hold(Path, "open", only=path)
    monkeypatch.setattr(runs, "run", lambda *_, **__: pytest.fail("it was solved"))
    status, out, err = run("solve", plant, option, path)
    assert (status, out) == (2, "")
    assert name in err and "open in Excel" in err


@pytest.mark.parametrize(
    ("flags", "locked"),
    [
        (["--excel", "s.xlsx", "--out", "p.packplan"], "s.xlsx"),
        (["--excel", "s.xlsx"], "s.xlsx"),
        (["--excel", "s.xlsx", "--out", "p.packplan"], "p.packplan"),
    ],
)
def test_a_file_that_is_opened_during_the_solve_does_not_cost_the_plan(flags, locked, plant, run, hold, monkeypatch):
    solve = runs.run

    def open_it_meanwhile(*arguments, **options):
        for owner, call in ((Path, "open"), (os, "rename")):  # Windows is first asked to rename it
            hold(owner, call, only=Path(os.path.realpath(locked)))
        return solve(*arguments, **options)

    monkeypatch.chdir(plant.parent)
    monkeypatch.setattr(runs, "run", open_it_meanwhile)
    status, out, err = run("solve", plant, "--method", "mspi", "--json", *flags)
    assert status == 2 and f"{locked} cannot be written" in err
    kept = re.search(r"The plan is saved in (.*\.packplan)", err)[1]
    assert json.loads(run("show", kept, "--json")[1])["operations"] == json.loads(out)["operations"]
    assert [name for name in flags[1::2] if not os.path.exists(name)] == [locked]
    assert (open_project(Path(kept)).released is None) == (locked == "s.xlsx")


@pytest.mark.parametrize("during", ["run", "export"])
def test_a_project_that_a_colleague_released_meanwhile_is_not_overwritten(during, plant, run, monkeypatch):
    owner, call = (runs, "run") if during == "run" else (outputs, "export_shifts")
    work, project = getattr(owner, call), Path("p.packplan")

    def colleague_goes_first(*arguments, **options):
        setattr(owner, call, work)
        later = ["--advance-to", "2027-01-04 09:00", "--excel", "theirs.xlsx"]
        assert run("solve", project, "--method", "mspi", "--out", project, *later)[0] == 0
        return work(*arguments, **options)

    monkeypatch.chdir(plant.parent)
    assert run("solve", plant, "--method", "mspi", "--out", project, "--excel", "first.xlsx")[0] == 0
    monkeypatch.setattr(owner, call, colleague_goes_first)
    status, out, err = run("solve", project, "--method", "msss", "--out", project, "--excel", "mine.xlsx")
    assert status == 2 and "Someone else has changed p.packplan" in err and "Release 2" not in out
    theirs = open_project(project)
    assert (theirs.current.tables.start, theirs.released.number) == ("2027-01-04 09:00", 2)
    assert open_project(Path(re.search(r"saved in (.*\.packplan)", err)[1])).current.method == "msss"
    assert Path("mine.xlsx").exists() == ("Do not hand out mine.xlsx" in err) == (during == "export")


def test_an_export_that_fails_in_an_unforeseen_way_does_not_cost_the_plan(plant, run, tmp_path, monkeypatch):
    def run_out_of_memory(*_, **__):
        raise MemoryError

    monkeypatch.setattr(outputs, "export_shifts", run_out_of_memory)
    status, _, err = run("solve", plant, "--method", "mspi", "--excel", tmp_path / "s.xlsx")
    assert status == 2 and "MemoryError" in err
    assert open_project(Path(re.search(r"saved in (.*\.packplan)", err)[1])).current.plan is not None


def test_ctrl_c_keeps_the_best_plan_so_far(run, tmp_path, monkeypatch):
    """Raised in another thread, as Windows does, the signal wakes no wait in the main one."""

    def press(progress):
        if progress.setup_s is not None:
            signal.raise_signal(signal.SIGINT)
        assert progress.seconds < 60, "Ctrl+C was not heard"

    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(terminal, "_show_progress", press)
    plant = save_workbook(random_plant(3, 30, 2), tmp_path / "plant.xlsx")
    status, out, _ = run("solve", plant, "--iterations", 10**9, "--json", "--out", tmp_path / "p.packplan")
    assert status == 0
    assert json.loads(run("show", tmp_path / "p.packplan", "--json")[1])["operations"] == json.loads(out)["operations"]


@pytest.mark.parametrize(("code", "status"), [(errno.EPIPE, 0), (errno.EINVAL, 0), (errno.ENOSPC, 2)])
def test_a_closed_pipe_is_no_failure_but_a_full_disk_is(code, status, plant, run, tmp_path, monkeypatch):
    def fail(text):
        raise OSError(code, os.strerror(code))

    with open(tmp_path / "out.txt", "w", encoding="utf-8") as stream, monkeypatch.context() as patch:
        stream.write = fail
        patch.setattr(sys, "stdout", stream)
        got, _, err = run("solve", plant, "--method", "mspi", "--out", tmp_path / "p.packplan")
    assert (got, bool(err), (tmp_path / "p.packplan").exists()) == (status, bool(status), True)


def test_really_closed_pipes_leave_the_files_written(plant, run_python, tmp_path):
    code = """
import os, sys
from packplan.cli import main
reader, writer = os.pipe()
os.close(reader)
os.dup2(writer, 1), os.dup2(writer, 2)
sys.exit(main(sys.argv[1:]))
"""
    orders = tmp_path / "o.csv"
    orders.write_text("Lot,Family,Quantity,A column that is worth a note\nX,F0,10,x\n")
    done = run_python(code, "solve", plant, "--orders", orders, "--method", "mspi", "--excel", tmp_path / "s.xlsx")
    assert (done.returncode, (tmp_path / "s.xlsx").exists()) == (0, True)


def test_a_solver_that_does_not_look_up_keeps_no_process_alive_after_ctrl_c(plant, run_python):
    code = """
import os, signal, sys, threading, time
import highspy
from packplan.cli import main
solve = highspy.Highs.run
def deaf(highs):
    if threading.current_thread().name != "HiGHS":  # the bound's small programs
        return solve(highs)
    print("Ctrl+C", file=sys.stderr)
    signal.raise_signal(signal.SIGINT)
    time.sleep(60)
    os._exit(7)
highspy.Highs.run = deaf
sys.exit(main())
"""
    done = run_python(code, "solve", plant, "--method", "ip", "--json")
    assert (done.returncode, done.stderr, json.loads(done.stdout)["method"]) == (0, "Ctrl+C\n", "ip")
