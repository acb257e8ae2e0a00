import openpyxl
import pytest

from packplan.io.write.meeting_sheet import write_overview
from packplan.io.write.xlsx import writing
from tests.plants import at, random_plant, schedule_of, two_stage_plant


def rows_written(schedule, at_risk, path):
    with writing(path) as book:
        write_overview(book.sheet("Overview"), schedule, at_risk)
    rows = openpyxl.load_workbook(path)["Overview"].iter_rows(values_only=True)
    return [[value for value in row if value is not None] for row in rows]


def test_the_sheet_holds_each_part_of_the_overview(tmp_path):
    sheets = two_stage_plant()
    sheets["Orders"][1] |= {"Due": at(1), "Customer": "=Acme"}
    rows = rows_written(schedule_of(sheets), ["C"], tmp_path / "overview.xlsx")
    assert rows[1][0].startswith("The bottleneck is Saw")
    assert [row[1:] for row in rows if row[:1] == ["Mon 01-04"]] == [
        [4 / 16, pytest.approx(7 / 48)],
        [10_800, 3600, 3600, 7200],
        [3, 1],
        ["2 (1)", "2 (1)", "4 (1)"],
    ]
    assert ["=Acme", 1, 1, 0, "B"] in rows
    assert ["No customer", 2, 0, 1, "C"] in rows


@pytest.mark.parametrize(("seed", "lots"), [(0, 0), (1, 1), (2, 9), (3, 9), (4, 9)])
def test_any_plan_can_be_written(tmp_path, seed, lots):
    rows = rows_written(schedule_of(random_plant(seed, lots, 3), {}), [], tmp_path / "overview.xlsx")
    assert ["Setups, with the most at once in brackets"] in rows


def test_the_sheet_says_first_that_most_lots_are_left_out(tmp_path):
    sheets = two_stage_plant()
    for order in sheets["Orders"][:2]:
        order["Hold"] = "QA"
    rows = rows_written(schedule_of(sheets, {"S1": ("C",), "B2": ("C",)}), [], tmp_path / "overview.xlsx")
    assert rows[1][0].startswith("Most lots are not planned: 2 of 3")
