"""The commands, as people and other programs see them."""

import json
import re
import sys

import openpyxl
import pytest

import packplan
from packplan.cli import main
from tests.checker import check_plan, read_sheets
from tests.plants import save_workbook, two_stage_plant


@pytest.mark.parametrize("method", ["msss", "mspi", "optimise", "ip"])
def test_json_is_one_object_with_a_valid_plan(method, plant, run):
    status, out, err = run("solve", plant, "--method", method, "--time-limit", 0.3, "--json")
    report = json.loads(out)
    assert (status, err, report["method"]) == (0, "", method)
    assert {"seconds", "optimal", "setup_bound_s"} < report.keys()
    check_plan(read_sheets(plant), report)


def test_show_gives_the_saved_plan_and_exports_it(plant, run, tmp_path):
    solved = json.loads(run("solve", plant, "--iterations", 2, "--json", "--out", tmp_path / "p.packplan")[1])
    shown = json.loads(run("show", tmp_path / "p.packplan", "--json", "--excel", tmp_path / "s.xlsx")[1])
    assert (shown["method"], shown["operations"]) == ("optimise", solved["operations"])
    assert openpyxl.load_workbook(tmp_path / "s.xlsx")["Schedule"].max_row == 1 + len(solved["operations"])


def test_other_orders_and_the_summary_for_people(run, tmp_path):
    (tmp_path / "o.csv").write_text("Lot,Family,Quantity,Due\nX,SOP,3600,2027-01-04 09:00\n")
    plant = save_workbook(two_stage_plant(), tmp_path / "p.xlsx")
    status, out, _ = run("solve", plant, "--orders", tmp_path / "o.csv", "--iterations", 1)
    assert status == 0
    assert re.search("Late lots +1 of 1", out)
    assert "X is 2 h 30 min late." in out


@pytest.mark.parametrize(("priority", "lateness"), [(1, "2.5 h"), (4, "10.0 h, weighted by priority")])
def test_the_summary_says_when_lateness_is_weighted(priority, lateness, run, tmp_path):
    (tmp_path / "o.csv").write_text(f"Lot,Family,Quantity,Due,Priority\nX,SOP,3600,2027-01-04 09:00,{priority}\n")
    plant = save_workbook(two_stage_plant(), tmp_path / "p.xlsx")
    out = run("solve", plant, "--orders", tmp_path / "o.csv", "--method", "mspi")[1]
    assert re.search("Lateness +(.*)", out)[1] == lateness


def test_progress_shows_on_a_terminal(plant, run, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, out, err = run("solve", plant, "--method", "mspi", "--json")
    assert "[####################]" in err
    assert json.loads(out)["method"] == "mspi"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "absent.xlsx"], "absent.xlsx: There is no such file."),
        (["solve", "{plant}", "--excel", "{plant}"], "would be overwritten"),
        (["solve", "{plant}", "--out", "{plant}"], "must end in .packplan"),
        (["solve", "{plant}", "--excel", "no/such/folder/s.xlsx"], "cannot be written"),
        (["show", "{plant}"], "For a workbook, use solve."),
        (["ip-model", "{plant}", "--out", "m.txt"], "must end in .lp or .mps"),
    ],
)
def test_bad_input_is_status_2_and_changes_nothing(arguments, cause, plant, run, monkeypatch):
    monkeypatch.chdir(plant.parent)
    before = plant.read_bytes()
    status, out, err = run(*(each.format(plant=plant) for each in arguments))
    assert (status, out) == (2, "")
    assert cause in err
    assert (list(plant.parent.iterdir()), plant.read_bytes()) == ([plant], before)


def test_the_commands_need_no_qt_and_no_console(plant, run_python, tmp_path):
    code = """
import sys
sys.stdout = sys.stderr = None
from packplan.cli import main
status = main(sys.argv[1:])
sys.exit(7 if "PySide6" in sys.modules else status)
"""
    assert run_python(code, "ip-model", plant, "--out", tmp_path / "m.lp").returncode == 0
    assert "once_2_1:" in (tmp_path / "m.lp").read_text()


def test_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"PackPlan {packplan.__version__}\n"
