"""Actuals coming back. In the plan, Saw runs A 08:30–09:30, B –10:30 and C 11:00–12:00 on S1.

Bond runs A 09:30–11:30 and B –13:30 on B1, and C 12:00–14:00 on B2. The shifts change at 12:00.
"""

import re
from datetime import time
from xml.etree import ElementTree

import openpyxl
import pytest
from openpyxl.styles import Font

from packplan import text
from packplan.engine.analysis.changes import release_of
from packplan.engine.model.plan import Plan
from packplan.engine.replan.carry_over import carry_over
from packplan.gui.common.settings import RESOURCES
from packplan.io.actuals.filled_rows import has_shift_sheets
from packplan.io.actuals.importing import import_actuals
from packplan.io.read.sheets import read_sheets
from packplan.io.tables.faults import InputError
from packplan.io.write.shift_sheets import export_shifts
from tests.io.actuals.filling import Round, progress, rows_in
from tests.io.write.test_shift_export import with_shifts
from tests.plants import TWO_STAGE_QUEUES, at, save_workbook, tables_of

LOT, STAGE = 1, 15
"""Columns, from 0."""


def round_of(sheets, folder, queues=TWO_STAGE_QUEUES):
    imported = tables_of(sheets)
    return Round(imported.tables, carry_over(imported.plant(), Plan(queues)).schedule, folder)


@pytest.fixture
def day(tmp_path):
    return round_of(with_shifts(), tmp_path)


def problems(day, *paths, to=None):
    with pytest.raises(InputError) as refusal:
        day.imported(to, *paths)
    return refusal.value.problems


def test_blank_rows_are_taken_as_planned_and_counted(day):
    imported = day.imported(at(5), day.copy(A_Saw={"start": "8:30", "end": "9:30"}))
    assert progress(imported) == {"B": "Bond B1 2700", "C": "Bond B2 1800"}
    assert imported.summary[1] == "Runs filled in: 1. Left blank, and taken as planned: 5."
    assert imported.sections[0].rows == []


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        # B follows A on B1, half an hour late.
        ({"A_Bond": {"end": "12:00"}}, {"B": "Bond B1 1800", "C": "Bond B2 1800"}),
        ({"C_Saw": {"end": "12:30"}}, {"B": "Bond B1 2700", "C": "Bond B2 900"}),
        ({"C_Bond": {"machine": "b3"}}, {"B": "Bond B1 2700", "C": "Bond B3 1800"}),
        ({"C_Bond": [{}, {"dies": 1000}]}, {"B": "Bond B1 2700", "C": "Bond B2 1000"}),
        ({"C_Bond": [{}, {"dies": 0}]}, {"B": "Bond B1 2700", "C": "Bond"}),
        ({"C_Bond": [{}, {"dies": 3600}]}, {"B": "Bond B1 2700"}),
        ({"C_Bond": [{}, {"start": "12:30"}]}, {"B": "Bond B1 2700", "C": "Bond B2 900"}),
        # Counted at the change of shift, and then an hour as planned.
        ({"B_Bond": {"dies": 500}}, {"B": "Bond B1 2300", "C": "Bond B2 1800"}),
        ({"B_Bond": {"end": "12:00", "dies": 500}}, {"B": "Bond B1 2300", "C": "Bond B2 1800"}),
        # Nobody has reported its end, so the lot and the machine stay as they were.
        ({"B_Saw": {"start": "9:30", "dies": 100}}, {"B": "Saw S1 100", "C": ""}),
        ({"B_Saw": {"end": "10:00", "dies": 100}}, {"B": "Saw S1 100", "C": ""}),
        ({"B_Saw": {"start": "9:30"}}, {"B": "Saw S1 3599", "C": ""}),
        ({"B_Saw": {"start": "9:30"}, "C_Saw": {"start": "11:00", "end": "12:00"}}, None),
        ({"B_Saw": {"end": "10:30", "dies": 3590}}, None),
        # A later stage implies the earlier ones, whatever their rows say.
        ({"C_Saw": {"dies": 5}, "C_Bond": {"end": "11:50"}}, {"B": "Bond B1 2700"}),
        # Each shift has counted its own dies.
        ({"B_Bond": [{"dies": 2000}, {"end": "12:50", "dies": 1600}]}, {"C": "Bond B2 1800"}),
        ({"B_Bond": [{}, {"start": "12:00", "end": "12:50", "dies": 2700}]}, {"C": "Bond B2 1800"}),
        # The shift's planned dies, copied across, are no total: B goes on from the 500 of the shift before.
        ({"B_Bond": [{"dies": 500}, {"dies": 2700}]}, {"B": "Bond B1 2300", "C": "Bond B2 1800"}),
        # An end after the time advanced to: a quarter of the run lies before it.
        ({"C_Bond": {"start": "12:00", "end": "16:00"}}, {"B": "Bond B1 2700", "C": "Bond B2 900"}),
    ],
)
def test_the_floor_at_one_oclock(day, runs, expected):
    assert progress(day.imported(at(5), day.copy(**runs))) == (expected or {"B": "Bond B1 2700", "C": "Bond B2 1800"})


@pytest.mark.parametrize(
    ("written", "dies"),
    [
        ("3K", 3000),
        ("2.5 k", 2500),
        ("３Ｋ", 3000),
        ("1.25Kpcs", 1250),
        ("2千", 2000),
        ("0.3萬", 3000),
        ("1,200 顆", 1200),
    ],
)
def test_dies_may_be_written_with_their_unit(day, written, dies):
    assert progress(day.imported(at(5), day.copy(C_Bond=[{}, {"dies": written}])))["C"] == f"Bond B2 {dies}"


def test_the_preview_lists_what_differed_and_how_well_each_stage_kept_to_the_plan(day):
    path = day.copy(C_Saw={"start": "11:10", "end": "12:40"}, C_Bond=[{}, {"machine": "B3", "dies": 100}])
    differences, kept, _ = day.imported(at(5), path).sections
    assert differences.rows == [
        ("Saw", "S1", "C", "Started 10 min late. Ended 40 min late."),
        ("Bond", "B3", "C", "It was planned on B2. Unfinished, with 100 of 3,600 dies done."),
    ]
    assert [row[:5] for row in kept.rows] == [("Saw", "3", "1", "66%", "0"), ("Bond", "3", "1", "66%", "1")]


def test_a_steady_difference_in_speed_is_shown(day):
    times = {"A": ("8:30", "9:42"), "B": ("9:42", "10:54"), "C": ("11:24", "12:36")}
    path = day.copy(**{f"{lot}_Saw": {"start": start, "end": end} for lot, (start, end) in times.items()})
    assert day.imported(at(5), path).sections[2].rows == [("Saw", "The whole stage", "3", "20% longer")]


def test_without_a_time_it_advances_to_the_end_of_the_last_shift_filled_in(day):
    assert day.imported(None, day.copy(A_Saw={"end": time(9, 40)})).to == at(4)
    assert day.imported(None, day.copy(C_Bond=[{}, {"dies": 5}])).to == at(12)


def test_rows_may_be_sorted_hidden_deleted_and_added(day):
    def untidy(book):
        sheet = book["01-04 Early"]
        rows = [[cell.value for cell in row] for row in sheet.iter_rows(min_row=4) if row[LOT].value != "B"]
        sheet.delete_rows(4, 100)
        for row in reversed(rows):
            sheet.append(row)
            sheet.row_dimensions[sheet.max_row].hidden = True
        sheet.append(["b2", "b", *[None] * (sheet.max_column - 8), "10:30", "11:55"])
        sheet.insert_cols(1)
        for name in set(book.sheetnames) - {sheet.title}:
            del book[name]

    assert progress(day.imported(at(4), day.copy(change=untidy, C_Saw={"dies": 7}))) == {"C": "Saw S1 7"}


def test_a_machine_typed_over_counts_and_a_struck_row_does_not(day):
    def corrected(book):
        rows_in(book, "C", "Bond")[0]["Machine"].value = "B3"
        rows_in(book, "B", "Saw")[0]["Lot"].font = Font(strike=True)

    imported = day.imported(at(5), day.copy(change=corrected, B_Saw={"dies": 1}))
    assert progress(imported) == {"B": "Bond B1 2700", "C": "Bond B3 1800"}
    assert imported.notes == ["filled.xlsx, sheet 01-04 Early, cell B6: It is struck through, and is left out."]


def test_copies_of_several_areas_are_taken_together_unless_they_disagree(day):
    saw = day.copy("saw.xlsx", C_Saw={"end": "12:30"})
    bond = day.copy("bond.xlsx", C_Saw={"end": at(4.5)}, B_Bond=[{}, {"dies": 10}])
    assert progress(day.imported(at(5), saw, bond, saw)) == {"B": "Bond B1 10", "C": "Bond B2 900"}
    assert problems(day, saw, day.copy("other.xlsx", C_Saw={"end": "12:31"})) == [
        "other.xlsx, sheet 01-04 Early, cell L7: 12:31 disagrees with 12:30 in saw.xlsx, sheet 01-04 Early, cell L7."
    ]


@pytest.mark.parametrize(
    ("runs", "cell", "cause"),
    [
        ({"A_Saw": {"start": "9:00", "end": "8:50"}}, "L5", "The end, Mon 01-04 08:50, is before the start"),
        ({"B_Bond": [{"start": "11:50"}, {"end": "11:40"}]}, "L5", "before the start"),
        ({"A_Saw": {"dies": 3601}}, "M5", "3,601 dies are more than the 3,600 that A has."),
        ({"A_Saw": {"dies": "4K"}}, "M5", "4,000 dies are more than"),
        ({"A_Saw": {"dies": "1.2345K"}}, "M5", "not a whole number"),
        ({"A_Saw": {"dies": "3 wafers"}}, "M5", "not a number"),
        ({"A_Saw": {"dies": "3M"}}, "M5", "not a number"),
        ({"A_Saw": {"dies": -1}}, "M5", "negative"),
        ({"B_Bond": [{"dies": 900}, {"dies": 800}]}, "M5", "fewer dies than in .*M10"),
        ({"A_Saw": {"end": "soon"}}, "L5", "“soon” is not a time"),
        ({"A_Saw": {"end": "=M4"}}, "L5", "no saved result"),
        ({"A_Saw": {"machine": "B1"}}, "N5", "B1 is no machine of Saw."),
        ({"B_Bond": {"machine": "B3"}}, "N10", "B3 cannot run B"),
        ({"B_Bond": [{}, {"dies": 5, "machine": "B2"}], "C_Bond": [{}, {"dies": 5}]}, "L.", "both be running on B2"),
    ],
)
def test_a_wrong_entry_is_named_by_its_cell(day, runs, cell, cause):
    (problem,) = problems(day, day.copy(**runs), to=at(5))
    assert re.match(rf"filled.xlsx, sheet 01-04 .*, cell {cell}: .*{cause}", problem)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda sheet: sheet.cell(5, LOT + 1, "Z"), "cell B5: Z is no lot of this plan."),
        (lambda sheet: sheet.cell(5, STAGE + 1, "Mold"), "cell P5: “Mold” is no stage of this plant."),
        (lambda sheet: sheet.append({"B": "A", "L": "9:30"}), "cell A12: This row needs a machine of this plant"),
        (lambda sheet: sheet.delete_rows(1, 2), "row 1: The rows above these headings are gone"),
        (lambda sheet: sheet.delete_rows(3), "cell O2: The row of headings below this is missing."),
        (lambda sheet: sheet.delete_cols(LOT + 1), "row 3: The column Lot is missing."),
    ],
)
def test_a_spoilt_sheet_is_refused(day, change, expected):
    (problem,) = problems(day, day.copy(change=lambda book: change(book["01-04 Early"]), A_Saw={"end": "9:30"}))
    assert expected in problem


def test_sheets_of_another_release_plant_or_kind_are_refused(day, tmp_path):
    first, other = day.copy(), with_shifts()
    assert "no shift sheet" in problems(day, save_workbook(other, tmp_path / "plant.xlsx"))[0]
    assert "after the plan start" in problems(day, first, to=at(-1))[0]
    other["Orders"][0]["Quantity"] = 3000
    (folder := tmp_path / "other").mkdir()
    elsewhere = round_of(other, folder)
    assert "cell O2: This sheet is of another plant" in problems(day, elsewhere.blank)[0]
    export_shifts(elsewhere.schedule, tmp_path / "trial.xlsx")
    assert "trial export" in problems(day, tmp_path / "trial.xlsx")[0]
    day.release = release_of(day.schedule, day.release)
    assert "cell O2: This sheet is of release 1, but the project's latest is release 2." in problems(day, first)[0]


def test_shift_sheets_are_told_from_other_workbooks(day, tmp_path):
    assert has_shift_sheets(read_sheets(day.blank))
    assert not has_shift_sheets(read_sheets(save_workbook(with_shifts(), tmp_path / "plant.xlsx")))


def test_a_trial_export_comes_back_while_its_plan_is_the_projects(day, tmp_path):
    export_shifts(day.schedule, tmp_path / "trial.xlsx")
    assert progress(import_actuals(day.tables, day.schedule, None, [tmp_path / "trial.xlsx"], at(5.5))) == {
        "C": "Bond B2 2700"
    }


def test_the_same_file_may_come_back_twice_and_again_after_the_next_shift(day):
    early = {"A_Bond": {"start": "9:40", "end": "11:50"}, "C_Saw": {"dies": 1800}}
    day.take(day.imported(at(4), day.copy(**early)))
    again = day.imported(at(4), day.copy(**early))
    assert again.tables == day.tables and again.summary == [
        "The plan is at this time already, and these sheets change nothing."
    ]
    later = day.imported(at(5), day.copy(**early, B_Bond=[{}, {"dies": 2000}]))
    assert progress(later) == {"B": "Bond B1 2000", "C": "Bond B2 900"}


def test_one_shifts_count_never_undoes_the_dies_done_before_the_plan_start(day, tmp_path):
    day.take(day.imported(at(5), day.blank))  # B has 2,700 dies done, and 900 to go
    day = Round(day.tables, day.schedule, tmp_path, day.release)
    for written in ({"dies": 800}, {"dies": 800, "end": "13:40"}):
        (problem,) = problems(day, day.copy(B_Bond=written), to=at(5.75))
        assert "cell M5: B had 2,700 dies done at the plan start" in problem
    for written in ({"dies": 900}, {"dies": 900, "end": "13:40"}):
        assert progress(day.imported(at(5.75), day.copy(B_Bond=written))) == {"C": "Bond B2 3150"}


def test_blank_rows_follow_the_released_plan_and_not_later_edits(day):
    plant = day.schedule.plant
    day.schedule = carry_over(plant, Plan(TWO_STAGE_QUEUES | {"S1": ("C", "B", "A")})).schedule
    assert progress(day.imported(at(5), day.blank)) == {"B": "Bond B1 2700", "C": "Bond B2 1800"}


def test_a_lot_that_is_on_no_sheet_has_not_begun_and_a_held_one_is_named(day):
    sheets = with_shifts()
    sheets["Orders"][2]["Hold"] = "yes"
    sheets["Orders"].append({"Lot": "D", "Family": "SOP", "Quantity": 10})
    now = tables_of(sheets)
    day.tables, day.schedule = now.tables, carry_over(now.plant(), day.schedule.plan).schedule
    imported = day.imported(at(5), day.copy(C_Saw={"end": "12:00"}))
    assert progress(imported) == {"B": "Bond B1 2700", "C": "", "D": ""}
    assert "Lots that were on no sheet, and are taken as not begun: 1." in imported.summary
    assert "C is on hold" in imported.notes[0]


def chinese():
    messages = ElementTree.parse(RESOURCES / "packplan_zh_TW.ts").iter("message")
    words = {message.findtext("source"): message.findtext("translation") for message in messages}
    return lambda source: words.get(source) or source


def test_a_chinese_sheet_is_read_in_english(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(text, "_translate", chinese())
        day = round_of(with_shifts(), tmp_path)
    book, path = openpyxl.load_workbook(day.blank), tmp_path / "派工單.xlsx"
    assert book["01-04 Early"]["L3"].value == "實際結束"
    book["01-04 Early"]["L7"] = "下午 12:30"
    book.save(path)
    assert progress(day.imported(at(5), path)) == {"B": "Bond B1 2700", "C": "Bond B2 900"}


def quantities(imported):
    return {row.name: int(row.get("quantity")) for row in imported.tables.named("orders")}


@pytest.mark.parametrize("written", [{"end": "9:30", "dies": 3348}, {"dies": 3348}, {}])
def test_a_run_with_scrap_is_finished_and_later_steps_take_less_time(day, written):
    path = day.copy(A_Saw={**written, "scrap": 252})
    imported = day.imported(at(1.5), path)
    assert (quantities(imported)["A"], progress(imported)["A"]) == (3348, "Bond")
    day.take(imported)
    assert day.schedule.run[day.schedule.plant.ops.index["A", "Bond"]] == 2 * 3348
    assert day.imported(at(1.5), path).tables == imported.tables


def test_scrap_counts_only_once_the_run_is_over_and_within_the_lot(day):
    imported = day.imported(at(1), day.copy(A_Saw={"scrap": 252}))
    assert quantities(imported)["A"] == 3600 and "is not over" in imported.notes[0]
    assert "more than the 3,600 of A" in problems(day, day.copy(A_Saw={"dies": 3500, "scrap": 252}))[0]
