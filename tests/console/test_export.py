"""What the command line and the API export."""

import openpyxl
import pytest

import packplan
from packplan.cli import main
from tests.io.write.test_shift_export import over_three_days, rows_of, shift_sheets
from tests.plants import save_workbook


def sheets_and_runs(path):
    book = openpyxl.load_workbook(path)
    return len(shift_sheets(book)), len(rows_of(book["Schedule"], 1))


@pytest.fixture
def plant(tmp_path):
    return str(save_workbook(over_three_days(), tmp_path / "plant.xlsx"))


@pytest.mark.parametrize(("days", "sheets"), [([], 2), (["--days", "2"], 4), (["--days", "all"], 5)])
def test_the_commands_export_one_days_sheets_unless_told_otherwise(plant, tmp_path, days, sheets):
    project, solved, shown = (str(tmp_path / name) for name in ("p.packplan", "solved.xlsx", "shown.xlsx"))
    assert main(["solve", plant, "--method", "mspi", "--out", project, "--excel", solved, *days]) == 0
    assert main(["show", project, "--excel", shown, *days]) == 0
    assert sheets_and_runs(solved) == sheets_and_runs(shown) == (sheets, 6)


def test_so_does_the_api(plant, tmp_path):
    result = packplan.solve(packplan.read_plant(plant), "mspi")
    for options, sheets in (({}, 2), ({"days": 2}, 4), ({"days": None}, 5)):
        result.export_shifts(tmp_path / "s.xlsx", **options)
        assert sheets_and_runs(tmp_path / "s.xlsx") == (sheets, 6)
    with pytest.raises(ValueError, match="days"):
        result.export_shifts(tmp_path / "s.xlsx", days=0)
    with pytest.raises(packplan.InputError, match=r"must end in \.xlsx"):
        result.export_shifts(tmp_path / "s.csv")


@pytest.mark.parametrize("name", ["s.pdf", "s.CSV", "s.xls", "s.xlsm"])
def test_the_name_of_another_format_is_refused_before_the_work(plant, tmp_path, capsys, name):
    assert main(["solve", plant, "--out", str(tmp_path / "p.packplan"), "--excel", str(tmp_path / name)]) == 2
    assert "must end in .xlsx" in capsys.readouterr().err
    assert not (tmp_path / name).exists() and not (tmp_path / "p.packplan").exists()
