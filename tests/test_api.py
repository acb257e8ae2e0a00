"""What the first release gave to other programs. Later ones may add to it, but these tests are never loosened."""

import dataclasses
import inspect
import json
from datetime import datetime

import openpyxl
import pytest

import packplan
from packplan.cli import main
from tests.checker import check_plan, read_sheets
from tests.plants import random_plant, save_workbook

FIGURES = ("setup_s", "workload_s", "overload_s", "lateness_s", "late_lots", "makespan_s")
OPERATION = ("lot", "stage", "machine", "start_s", "end_s")
JSON_KEYS = {"method", "seconds", "optimal", "setup_bound_s", "infeasible", "operations", *FIGURES}


@pytest.fixture
def plant(tmp_path):
    return save_workbook(random_plant(8, 5, 2, 2, calendars=False), tmp_path / "plant.xlsx")


def test_the_names():
    released = {"Figures", "InputError", "Operation", "Plant", "Progress", "Result", "Stopped", "read_plant", "solve"}
    assert released <= set(packplan.__all__)
    assert all(callable(getattr(packplan, name)) for name in packplan.__all__)


@pytest.mark.parametrize(
    ("name", "positional", "defaults"),
    [
        ("read_plant", ["path"], {"orders": None, "date_order": None}),
        (
            "solve",
            ["plant", "method"],
            {"method": "optimise", "time_limit": None, "iterations": None, "seed": 0, "stop": None, "progress": None},
        ),
    ],
)
def test_the_arguments(name, positional, defaults):
    parameters = inspect.signature(getattr(packplan, name)).parameters
    assert [key for key, each in parameters.items() if each.kind is each.POSITIONAL_OR_KEYWORD] == positional
    assert [key for key, each in parameters.items() if each.default is each.empty] == positional[:1]
    assert {key: parameters[key].default for key in defaults} == defaults


def test_the_values():
    figures = packplan.Figures(1, 2, 3, 4, 5, 6)
    assert [getattr(figures, name) for name in FIGURES] == [1, 2, 3, 4, 5, 6]
    assert packplan.Operation._fields == OPERATION
    progress = dataclasses.asdict(packplan.Progress(0.5, 2.0, 3, 4, 5))
    assert progress.items() >= {"fraction": 0.5, "seconds": 2, "setup_s": 3, "lateness_s": 4, "overload_s": 5}.items()


def test_a_program_written_for_the_first_release(plant, tmp_path):
    read, seen = packplan.read_plant(str(plant), orders=None, date_order="dmy"), []
    assert isinstance(read, packplan.Plant) and isinstance(read.start, datetime) and read.notes == []
    result = packplan.solve(read, "mspi", stop=lambda: False, progress=seen.append)
    report = result.to_dict()
    check_plan(read_sheets(plant), report)
    assert report.keys() >= JSON_KEYS
    assert [dict(zip(OPERATION, each, strict=True)) for each in result.operations] == report["operations"]
    assert (result.optimal, result.setup_bound_s, seen[-1].fraction) == (report["optimal"], report["setup_bound_s"], 1)
    result.export_shifts(str(tmp_path / "s.xlsx"))
    assert "Schedule" in openpyxl.load_workbook(tmp_path / "s.xlsx").sheetnames
    result.save(str(tmp_path / "p.packplan"))
    again = packplan.solve(packplan.read_plant(tmp_path / "p.packplan"), iterations=1)
    assert again.figures.overload_s <= result.figures.overload_s
    assert {each.lot for each in again.operations} == {f"L{number}" for number in range(5)}


def test_the_errors(plant, tmp_path):
    with pytest.raises(packplan.InputError) as refusal:
        packplan.read_plant(tmp_path / "absent.xlsx")
    assert refusal.value.problems == [str(refusal.value)]
    with pytest.raises(packplan.Stopped):
        packplan.solve(packplan.read_plant(plant), "msss", stop=lambda: True)
    with pytest.raises(ValueError, match="method"):
        packplan.solve(packplan.read_plant(plant), "guess")


def test_a_script_written_for_the_first_release(plant, capsys, monkeypatch):
    monkeypatch.chdir(plant.parent)
    plant.with_name("o.csv").write_text("Lot,Family,Quantity,Due\nX,F0,10,03/04/2027\n")
    orders = "--orders o.csv --date-order dmy"
    solve = f"solve plant.xlsx {orders} --method optimise --time-limit 5 --iterations 2 --seed 3 --out p.packplan"
    for command in (f"{solve} --excel s.xlsx --json", "show p.packplan --excel t.xlsx --json"):
        assert main(command.split()) == 0
        report = json.loads(capsys.readouterr().out)
        assert report.keys() >= JSON_KEYS
        assert {each["lot"] for each in report["operations"]} == {"X"}
    for command in (f"ip-model plant.xlsx {orders} --out m.lp", "ip-model p.packplan --out m.mps", "compile"):
        assert main(command.split()) == 0
    assert all(plant.with_name(name).stat().st_size for name in ("s.xlsx", "t.xlsx", "m.lp", "m.mps"))
    assert main(["solve", "absent.xlsx"]) == 2
