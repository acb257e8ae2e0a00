"""The workbook for the floor."""

import gc
from collections import Counter
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given, settings

from packplan.engine.analysis.changes import release_for, release_of
from packplan.engine.model.plan import Pin
from packplan.engine.solve import solve
from packplan.io.read.sheets import read_sheets
from packplan.io.tables import limits
from packplan.io.tables.faults import InputError
from packplan.io.write.changes_handout import changes_handout
from packplan.io.write.paperwork import Paperwork, Selection, first_days
from packplan.io.write.shift_sheets import export_shifts
from packplan.io.write.xlsx import writing
from tests.io.read.test_workbook import AWKWARD
from tests.plants import HOUR, TWO_STAGE_QUEUES, at, plant_of, plants, schedule_of, two_stage_plant

WHOLE_PLAN = ["Summary", "Overview", "Schedule", "Lots", "Load", "Gantt"]
ISSUED = datetime(2027, 1, 4, 7, 45)
NOTES = "Setup and notes"


def exported(schedule, folder, selection=None, **options):
    export_shifts(schedule, folder / "s.xlsx", selection, "mspi", **options)
    return openpyxl.load_workbook(folder / "s.xlsx")


def shift_sheets(book):
    return book.worksheets[book.sheetnames.index("Gantt") + 1 :]


def cells_of(sheet, header_row=3):
    """Without the rows that only name a stage or a shift."""
    header, *rows = sheet.iter_rows(min_row=header_row)
    rows = [row for row in rows if any(cell.value is not None for cell in row[1:-1])]
    return [{heading.value: cell for heading, cell in zip(header, row, strict=True)} for row in rows]


def rows_of(sheet, header_row=3):
    return [{heading: cell.value for heading, cell in row.items()} for row in cells_of(sheet, header_row)]


def columns(rows, *headings):
    return [tuple(row[heading] for heading in headings) for row in rows]


def with_shifts():
    sheets = two_stage_plant()
    sheets["Shifts"] = [
        {"Shift": "Early", "Start": "08:00", "End": "12:00"},
        {"Shift": "A/B:?", "Start": "12:00", "End": "20:00"},
    ]
    sheets["Orders"][1]["Due"] = at(5)
    return sheets


def over_three_days():
    sheets = with_shifts()
    sheets["Orders"][2]["Ready"] = at(48)
    return sheets


def in_shifts():
    return schedule_of(with_shifts())


def test_a_run_that_crosses_shifts_is_in_each_with_that_shifts_dies(tmp_path):
    book = exported(in_shifts(), tmp_path)
    assert book.sheetnames == [*WHOLE_PLAN, "01-04 Early", "01-04 A B"]
    bonds = [row for sheet in shift_sheets(book) for row in rows_of(sheet) if row["Stage"] == "Bond"]
    assert columns(bonds, "Lot", "Dies this shift", "Start", "End", NOTES) == [
        ("A", 3600, at(1.5), at(3.5), "Setup 09:00, 30 min\nfrom Idle"),
        ("B", 900, at(3.5), "13:30 ▶\n01-04", "! LATE"),
        ("C", 0, "12:00 ▶\n01-04", "14:00 ▶\n01-04", "Setup 11:30, 30 min\nfrom Idle"),
        ("B", 2700, "◀ 11:30\n01-04", at(5.5), "! LATE"),
        ("C", 3600, at(4), at(6), None),
    ]
    assert (bonds[0]["Due"], bonds[0]["Actual end"]) == ("01-05\n08:00", None)


@pytest.mark.parametrize("name", ["A", "W" * 250, "長" * 250])
def test_a_shift_sheet_prints_at_its_full_size_with_boxes_for_a_pen(name, tmp_path):
    sheets = with_shifts()
    sheets["Orders"][0] |= {"Lot": name, "Customer": name}
    sheet = exported(solve(plant_of(sheets), "mspi").schedule, tmp_path)["01-04 Early"]
    *printed, stage = sheet[3]
    assert (stage.value, f"${printed[-1].column_letter}$" in sheet.print_area) == ("Stage", True)
    # A digit of Calibri 11 is Excel's unit of width, and is 1.97 mm wide.
    millimetres = {cell.value: sheet.column_dimensions[cell.column_letter].width * 1.97 for cell in printed}
    assert sum(millimetres.values()) <= 297 - 25.4 * (sheet.page_margins.left + sheet.page_margins.right)
    assert min(width for heading, width in millimetres.items() if heading.startswith("Actual")) >= 16
    assert min(sheet.row_dimensions[row["Lot"].row].height for row in cells_of(sheet)) * 25.4 / 72 >= 10
    assert min(cell.font.sz for row in sheet.iter_rows() for cell in row if cell.value) >= 10


def test_a_stage_heads_its_rows_and_an_empty_column_is_dropped(tmp_path):
    sheets = with_shifts()
    early = exported(schedule_of(sheets), tmp_path)["01-04 Early"]
    assert [early[cell].value.split() for cell in ("A1", "A4", "A8")] == [
        ["Mon", "2027-01-04", "Early", "08:00–12:00"], ["Saw", "On", "to", "Bond."], ["Bond", "From", "Saw."],
    ]  # fmt: skip
    for order in sheets["Orders"]:
        order["Due"] = None
    late = exported(schedule_of(sheets), tmp_path)["01-04 A B"]
    assert {cell.value for cell in early[3]} - {cell.value for cell in late[3]} == {"Due", NOTES}


def test_a_setup_is_on_the_sheet_of_each_shift_that_works_on_it(tmp_path):
    def notes_after_the_break(break_begins):
        sheets = two_stage_plant()
        sheets["Shifts"] = [
            {"Shift": "Early", "Start": "08:00", "End": break_begins},
            {"Shift": "Late", "Start": "09:00", "End": "22:00"},
        ]
        return rows_of(exported(schedule_of(sheets), tmp_path)["01-04 Late"])[0][NOTES]

    assert notes_after_the_break("08:29") == "Setup ◀ 08:00, 30 min\nfrom Idle"
    assert notes_after_the_break("08:30") is None


def test_a_tool_is_named_where_it_has_to_be_fetched(tmp_path):
    sheets = two_stage_plant()
    sheets["Tools"] = [{"Stage": "Bond", "Tool": "Clamp", "Count": 5, "Families": "SOP"}]
    rows = rows_of(exported(schedule_of(sheets), tmp_path)["Mon 01-04"])
    assert [(row["Machine"], row["Lot"]) for row in rows if "Clamp" in (row[NOTES] or "")] == [("B1", "A")]


def test_the_first_days_have_their_sheets_and_changes_and_the_schedule_has_every_run(tmp_path):
    first = release_of(schedule_of(over_three_days()))
    schedule = schedule_of(over_three_days(), TWO_STAGE_QUEUES | {"B1": ("A",), "B2": ("B",), "B3": ("C",)})
    for days, sheets, changed in ((1, 2, ["B"]), (2, 4, ["B"]), (None, 5, ["B", "C"])):
        book = exported(schedule, tmp_path, first_days(schedule, days), released=first)
        assert (len(shift_sheets(book)), len(rows_of(book["Schedule"], 1))) == (sheets, 6)
        assert [row["Lot"] for row in rows_of(book["Changes"]) if row["Change"] == "Moved"] == changed
        assert ("In other shifts or stages: 1." in book["Changes"]["A2"].value) == (days is not None)
        assert ("Shift sheets until" in [cell.value for cell in book["Summary"]["A"]]) == (days is not None)


def test_a_plan_that_starts_on_a_closed_day_exports_the_next_working_day(tmp_path):
    sheets = with_shifts()
    for shift in sheets["Shifts"]:
        shift["Days"] = "Wed,Thu"
    schedule = schedule_of(sheets)
    assert exported(schedule, tmp_path, first_days(schedule, 1)).sheetnames[-2:] == ["01-06 Early", "01-06 A B"]


@settings(max_examples=15)
@given(sheets=plants(0, 8))
def test_the_dies_of_all_shifts_add_up(sheets, tmp_path):
    schedule = solve(plant := plant_of(sheets), "mspi").schedule
    dies = Counter()
    for sheet in shift_sheets(exported(schedule, tmp_path)):
        for row in (row for row in rows_of(sheet) if row["Lot"]):
            dies[row["Lot"], row["Stage"]] += row["Dies this shift"]
    assert dict(dies) == {
        (lot.name, visit.step.name): lot.quantity - lot.done * (place == 0)
        for lot in plant.lots
        for place, visit in enumerate(lot.visits)
    }


def test_sheets_are_ready_to_filter_and_print(tmp_path):
    book = exported(in_shifts(), tmp_path)
    for sheet in book.worksheets[2:]:
        assert (sheet.page_setup.paperSize, sheet.sheet_properties.pageSetUpPr.fitToPage) == (9, True)
        assert sheet.freeze_panes and sheet.print_title_rows and "&P" in sheet.oddFooter.right.text
        assert sheet.auto_filter.ref or sheet.title == "Gantt"
    assert columns(rows_of(book["Lots"], 1), "Lot", "Late by (h)") == [("A", None), ("B", 0.5), ("C", None)]
    assert sum(row["Run (min)"] for row in rows_of(book["Schedule"], 1)) == 9 * 60
    assert "B is 30 min late." in [cell.value for cell in book["Summary"]["A"]]
    assert {"A", "!B", "C"} <= {cell.value for row in book["Gantt"].iter_rows() for cell in row if cell.fill.fill_type}


def test_a_row_says_where_its_lot_comes_from_and_goes(tmp_path):
    rows = [row for row in rows_of(exported(in_shifts(), tmp_path)["01-04 Early"]) if row["Lot"] == "C"]
    assert columns(rows, "Comes from\nGoes to") == [("Lot start\n→ B2",), ("S1\n→ Finished",)]


def test_downtime_stands_in_its_machines_sequence(tmp_path):
    sheets = two_stage_plant()
    sheets["Downtime"] = [
        {"Machine": "S1", "From": at(2.5), "To": at(3), "Reason": "Blade"},
        {"Machine": "B3", "From": at(1), "To": at(2)},
        {"From": at(10), "To": at(11), "Reason": "Fire drill"},
    ]
    rows = rows_of(exported(schedule_of(sheets), tmp_path)["Mon 01-04"])
    assert columns([row for row in rows if row["Machine"] in ("S1", "B3")], "Lot", NOTES, "Start") == [
        ("A", "Setup 08:00, 30 min\nfrom Idle", at(0.5)), ("B", None, at(1.5)), (None, "■ Downtime\nBlade", at(2.5)),
        ("C", "Setup 11:00, 30 min\nfrom SOP", at(3.5)), (None, "■ Plant closed\nFire drill", at(10)),
        (None, "■ Downtime", at(1)),
    ]  # fmt: skip


def test_hot_new_and_moved_lots_are_marked_in_words_and_listed(tmp_path):
    first = release_of(schedule_of(two_stage_plant()), issued=ISSUED)
    sheets = two_stage_plant()
    sheets["Orders"][0]["Hot"], sheets["Orders"][1]["Lot"] = "yes", "D"
    schedule = schedule_of(sheets, {"S1": ("A", "D", "C"), "B1": ("A", "D"), "B3": ("C",)})
    book = exported(schedule, tmp_path, released=first, release=release_of(schedule, first, ISSUED))
    sheet = book["Mon 01-04"]
    assert [row[NOTES].split("\n")[-1] for row in rows_of(sheet)[3:]] == ["★ HOT", "◆ NEW", "▲ MOVED  was B2"]
    assert cells_of(sheet)[0]["Lot"].fill.fgColor.rgb == "00000000" != cells_of(sheet)[0]["Lot"].font.color.rgb
    assert columns(rows_of(book["Changes"])[2:], "Machine", "Lot", "Change") == [
        ("B1", "D", "New work"), ("B1", "B", "Gone"), ("B3", "C", "Moved"),
    ]  # fmt: skip
    assert {each.oddFooter.center.text for each in book} == {"Release 2 of 2027-01-04 07:45"}
    assert (sheet.print_title_rows, sheet[1][-2].value) == ("$1:$3", "Release 2 of 2027-01-04 07:45")


def test_a_run_that_only_slid_says_when_it_was_without_a_mark(tmp_path):
    first = release_of(schedule_of(two_stage_plant()))
    later = schedule_of(two_stage_plant(), pins={("C", "Bond"): Pin("B2", 5 * 3600)})
    book = exported(later, tmp_path, released=first)
    assert rows_of(book["Mon 01-04"])[-1][NOTES].split("\n")[-1] == "was 12:00"
    assert columns(rows_of(book["Changes"]), "Lot", "Change") == [("C", "Shifted in time")]
    assert changes_handout(Paperwork(later, released=first), brief=True).lines == []
    assert changes_handout(Paperwork(later, Selection(from_s=24 * HOUR), first)).lines == []


def test_a_lot_that_was_running_at_the_plan_start_shows_no_start_time(tmp_path):
    sheets = two_stage_plant()
    sheets["Orders"][0] |= {"At stage": "Saw", "On machine": "S1", "Done": 100}
    starts = [row["Start"] for row in rows_of(exported(schedule_of(sheets), tmp_path)["Mon 01-04"])]
    assert (starts[0], type(starts[1])) == ("◀\nRunning", datetime)


def test_only_the_released_plan_carries_the_releases_number(tmp_path):
    schedule, moved = in_shifts(), schedule_of(with_shifts(), TWO_STAGE_QUEUES | {"B2": (), "B3": ("C",)})
    first = release_of(schedule, issued=ISSUED)
    assert (release_for(schedule, first), release_for(moved, first).number) == (first, 2)
    for plan, options, stamp, has_changes in (
        (schedule, {}, "Trial, not released", False),
        (schedule, {"release": first}, "Release 1 of 2027-01-04 07:45", True),
        (schedule, {"released": first}, "Release 1 of 2027-01-04 07:45", True),
        (moved, {"released": first}, "Trial, not released", True),
    ):
        book = exported(plan, tmp_path, **options)
        assert (book["01-04 Early"][1][-2].value, "Changes" in book) == (stamp, has_changes)


def test_a_due_date_without_a_time_shows_as_that_day(tmp_path):
    sheets = two_stage_plant()
    sheets["Orders"][0]["Due"] = at(24).date()
    book = exported(schedule_of(sheets), tmp_path)
    for row in (cells_of(book["Lots"], 1)[0], cells_of(book["Schedule"], 1)[0]):
        assert row["Due"].value == datetime(2027, 1, 5) and "h" not in row["Due"].number_format
    assert rows_of(book["Mon 01-04"])[0]["Due"] == "01-05"


def test_each_load_chart_holds_its_values_and_lies_within_a_page(tmp_path):
    sheets = two_stage_plant()
    sheets["Machines"] += [{"Stage": "Bond", "Machine": f"X{number}"} for number in range(50)]
    sheet = exported(schedule_of(sheets), tmp_path)["Load"]
    breaks = [each.id for each in sheet.row_breaks.brk]
    assert len(sheet._charts) == len(breaks) + 1 == 3
    for chart, top, bottom in zip(sheet._charts, [1, *breaks], [*breaks, 1000], strict=True):
        assert top <= chart.anchor._from.row < chart.anchor.to.row < bottom
    runs = sheet._charts[0].series[0]
    assert [float(point.v) for point in runs.val.numRef.numCache.pt[:3]] == [3, 4, 2]
    assert [point.v for point in runs.cat.strRef.strCache.pt[:3]] == ["S1", "B1", "B2"]


def test_the_planner_chooses_shifts_and_stages(tmp_path):
    sheets = with_shifts()
    sheets["Orders"][2]["Ready"] = at(24)
    book = exported(schedule_of(sheets), tmp_path, Selection(from_s=HOUR * 12, shifts=["Early"], stages=[1]))
    assert book.sheetnames == [*WHOLE_PLAN, "01-05 Early"]
    for rows in (rows_of(book["01-05 Early"]), rows_of(book["Schedule"], 1)):
        assert columns(rows, "Stage", "Lot") == [("Bond", "C")]


def test_users_text_stays_text(tmp_path):
    sheets = two_stage_plant()
    sheets["Orders"] = [{"Lot": name, "Family": "SOP", "Quantity": 10, "Customer": name} for name in AWKWARD]
    book = exported(schedule_of(sheets), tmp_path)
    assert "f" not in {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row}
    lots = next(sheet for sheet in read_sheets(tmp_path / "s.xlsx") if sheet.name == "Lots")
    assert [(row[0], type(row[0]), row[2]) for row in lots.rows[1:]] == [(name, str, name) for name in AWKWARD]


def test_a_text_too_long_for_excel_is_shortened_on_a_report_and_refused_in_data(tmp_path):
    plant = plant_of(two_stage_plant())
    plant = replace(plant, lots=tuple(replace(lot, customer="😀" * 20_000) for lot in plant.lots))
    customer = rows_of(exported(solve(plant, "mspi").schedule, tmp_path)["Lots"], 1)[0]["Customer"]
    assert customer == "😀" * 16_383 + "…"
    with pytest.raises(InputError, match="sheet Data, cell B1"), writing(tmp_path / "data.xlsx") as book:
        book.sheet("Data").add(["x" * 32_767, "x" * 32_768])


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
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"] and gc.isenabled()
