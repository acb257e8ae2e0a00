"""Sheets that earlier versions exported still come back. They wrote the files here, for the plan of test_importing."""

from pathlib import Path

import openpyxl
import pytest

from packplan.io.actuals.filled_rows import has_shift_sheets
from packplan.io.actuals.first_layout import code_of_head
from packplan.io.read.sheets import read_sheets
from tests.io.actuals.filling import progress
from tests.io.actuals.test_importing import problems, round_of
from tests.io.write.test_shift_export import cells_of, shift_sheets, with_shifts
from tests.plants import TWO_STAGE_QUEUES, at

FOLDER = Path(__file__).parent / "earlier_layouts"
LAYOUTS = {"one_line_a_run.xlsx": "Actual dies so far", "without_a_code.xlsx": "Actual dies"}


def filled(layout, folder, **runs):
    """A keyword like A_Bond fills in that run's last row."""
    book = openpyxl.load_workbook(FOLDER / layout)
    rows = {f"{row['Lot'].value}_{row['Stage'].value}": row for sheet in shift_sheets(book) for row in cells_of(sheet)}
    for run, values in runs.items():
        for key, value in values.items():
            rows[run][LAYOUTS[layout] if key == "dies" else f"Actual {key}"].value = value
    book.save(folder / layout)
    return folder / layout


@pytest.mark.parametrize("is_released", [True, False])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_they_are_read_as_todays_are(layout, is_released, tmp_path):
    day = round_of(with_shifts(), tmp_path)
    day.release = day.release if is_released else None
    path = filled(layout, tmp_path, A_Bond={"end": "12:00"}, C_Bond={"dies": "1K"})
    assert has_shift_sheets(read_sheets(FOLDER / layout))
    assert progress(day.imported(at(5), path)) == {"B": "Bond B1 1800", "C": "Bond B2 1000"}
    assert day.imported(None, path).to == at(12)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_those_of_another_plan_are_refused(layout, tmp_path):
    day = round_of(with_shifts(), tmp_path, TWO_STAGE_QUEUES | {"S1": ("C", "B", "A")})
    assert "of another plant, or of a plan that" in problems(day, FOLDER / layout)[0]


def test_a_count_that_could_be_the_shifts_or_the_total_is_refused(tmp_path):
    day = round_of(with_shifts(), tmp_path)
    (problem,) = problems(day, filled("without_a_code.xlsx", tmp_path, B_Bond={"dies": 2000}))
    assert "cell Q4: B began before this shift" in problem
    assert "B" not in progress(day.imported(at(5), filled("without_a_code.xlsx", tmp_path, B_Bond={"dies": 3600})))


def test_a_chinese_head_over_the_new_year_gives_its_shift():
    code = code_of_head([["2026-12-31 週四  夜班"], ["12-31 週四 20:00 至 01-01 週五 08:00"], ["批號", "實際顆數"]], 2)
    assert (f"{code.begins}", f"{code.ends}") == ("2026-12-31 20:00:00", "2027-01-01 08:00:00")
