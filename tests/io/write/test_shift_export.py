"""The workbook for the floor."""

from collections import Counter
from datetime import date

import openpyxl
import pytest
from hypothesis import given, settings

from packplan.engine.solve import solve
from packplan.io.read.sheets import read_sheets
from packplan.io.tables import limits
from packplan.io.tables.faults import InputError
from packplan.io.write.shift_sheets import Selection, export_shifts
from tests.io.read.test_workbook import AWKWARD
from tests.plants import at, plant_of, plants, schedule_of, two_stage_plant

OVERVIEW = ["Summary", "Schedule", "Lots", "Load", "Gantt"]


def exported(schedule, folder, selection=None):
    export_shifts(schedule, folder / "s.xlsx", selection, "mspi")
    return openpyxl.load_workbook(folder / "s.xlsx")


def rows_of(sheet, header_row=3):
    header, *rows = sheet.iter_rows(min_row=header_row, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def in_shifts():
    sheets = two_stage_plant()
    sheets["Shifts"] = [
        {"Shift": "Early", "Start": "08:00", "End": "12:00"},
        {"Shift": "A/B:?", "Start": "12:00", "End": "20:00"},
    ]
    sheets["Orders"][1]["Due"] = at(5)
    return schedule_of(sheets)


def test_a_run_that_crosses_shifts_is_in_each_with_that_shifts_dies(tmp_path):
    book = exported(in_shifts(), tmp_path)
    assert book.sheetnames == [*OVERVIEW, "01-04 Early", "01-04 A B"]
    early, late = ([row for row in rows_of(sheet) if row["Stage"] == "Bond"] for sheet in book.worksheets[5:])
    assert [(row["Lot"], row["Dies this shift"], row["Continued"], row["Late"]) for row in early + late] == [
        ("A", 3600, None, None), ("B", 900, "continues ▶", "LATE"), ("C", 0, "continues ▶", None),
        ("B", 2700, "◀ continued", "LATE"), ("C", 3600, "◀ continued", None),
    ]  # fmt: skip
    first = early[0]
    assert [first[key] for key in ("Setup from", "Setup start", "Start", "End", "Due", "Actual end")] == [
        "Idle", at(1), at(1.5), at(3.5), at(24), None,
    ]  # fmt: skip


@settings(max_examples=15)
@given(sheets=plants(0, 8))
def test_the_dies_of_all_shifts_add_up(sheets, tmp_path):
    schedule = solve(plant := plant_of(sheets), "mspi").schedule
    dies = Counter()
    for sheet in exported(schedule, tmp_path).worksheets[5:]:
        for row in rows_of(sheet):
            dies[row["Lot"], row["Stage"]] += row["Dies this shift"]
    assert dict(dies) == {
        (lot.name, plant.stages[stage].name): lot.quantity - lot.done * (stage == lot.stages[0])
        for lot in plant.lots
        for stage in lot.stages
    }


def test_sheets_are_ready_to_filter_and_print(tmp_path):
    book = exported(in_shifts(), tmp_path)
    for sheet in (sheet for sheet in book if sheet.title != "Summary"):
        assert (sheet.page_setup.paperSize, sheet.sheet_properties.pageSetUpPr.fitToPage) == (9, True)
        assert sheet.freeze_panes and sheet.print_title_rows
        assert sheet.auto_filter.ref or sheet.title == "Gantt"
    assert len(book["Load"]._charts) == 1
    assert [(row["Lot"], row["Late by (h)"]) for row in rows_of(book["Lots"], 1)] == [
        ("A", None),
        ("B", 0.5),
        ("C", None),
    ]
    assert sum(row["Run (min)"] for row in rows_of(book["Schedule"], 1)) == 9 * 60
    assert "B is 30 min late." in [cell.value for cell in book["Summary"]["A"]]
    assert {"A", "!B", "C"} <= {cell.value for row in book["Gantt"].iter_rows() for cell in row if cell.fill.fill_type}


def test_the_planner_chooses_days_and_stages(tmp_path):
    sheets = two_stage_plant()
    sheets["Orders"][2]["Ready"] = at(24)
    book = exported(schedule_of(sheets), tmp_path, Selection(date(2027, 1, 5), date(2027, 1, 5), [1]))
    assert book.sheetnames == [*OVERVIEW, "Tue 01-05"]
    for rows in (rows_of(book["Tue 01-05"]), rows_of(book["Schedule"], 1)):
        assert [(row["Stage"], row["Lot"]) for row in rows] == [("Bond", "C")]


def test_users_text_stays_text(tmp_path):
    sheets = two_stage_plant()
    sheets["Orders"] = [{"Lot": name, "Family": "SOP", "Quantity": 10, "Customer": name} for name in AWKWARD]
    book = exported(schedule_of(sheets), tmp_path)
    assert "f" not in {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row}
    lots = next(sheet for sheet in read_sheets(tmp_path / "s.xlsx") if sheet.name == "Lots")
    assert [(row[0], type(row[0]), row[2]) for row in lots.rows[1:]] == [(name, str, name) for name in AWKWARD]


def test_too_many_sheets_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "EXPORT_SHIFTS", 1)
    with pytest.raises(InputError, match="Choose fewer days"):
        exported(in_shifts(), tmp_path)


def test_an_export_that_is_given_up_leaves_the_old_file(tmp_path):
    def give_up(share):
        if share > 0.4:
            raise KeyboardInterrupt

    (tmp_path / "s.xlsx").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        export_shifts(in_shifts(), tmp_path / "s.xlsx", progress=give_up)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]
