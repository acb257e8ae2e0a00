"""Reading and writing the plant workbook."""

import zipfile
from datetime import datetime, time

import openpyxl
import pytest
from hypothesis import given, settings

from packplan.engine.solve import solve
from packplan.io.read.workbook import read_workbook
from packplan.io.tables import limits
from packplan.io.tables.faults import InputError
from packplan.io.write.workbook import write_template, write_workbook
from tests.plants import at, plant_of, plants, random_plant, save_workbook, tables_of, two_stage_plant


def facts(plant):
    stages = [(stage.name, stage.families, stage.setups.tolist()) for stage in plant.stages]
    return plant.start, stages, plant.families, plant.machines, plant.lots, plant.shifts, plant.downtime


def problems(path):
    with pytest.raises(InputError) as refusal:
        read_workbook(path).plant()
    return refusal.value.problems


def test_all_problems_come_at_once_with_sheet_cell_and_cause(tmp_path):
    sheets = two_stage_plant()
    sheets["Stages"] += [{"Stage": "Mold"}]
    del sheets["Stages"][0]["Default setup (min)"]
    sheets["Setups"] = [
        {"Stage": "Saw", "From": "Idle", "SOP": 5, "QFN": 5},
        {"Stage": "Saw", "From": "SOP"},
        {"Stage": "Saw", "From": "QFN", "SOP": "ten"},
    ]
    for machine in sheets["Machines"][1:]:
        machine["Families"] = "QFN"
    sheets["Orders"][1] |= {"Lot": "a", "Family": "QFM"}
    assert sorted(problems(save_workbook(sheets, tmp_path / "p.xlsx"))) == [
        "p.xlsx, sheet Orders, cell A3: The name a is used twice.",
        "p.xlsx, sheet Orders, cell B2: No machine of Bond may run SOP, so lot A cannot be planned.",
        "p.xlsx, sheet Orders, cell B3: There is no family “QFM” in Families.",
        "p.xlsx, sheet Setups, cell C4: “ten” is not a number.",
        "p.xlsx, sheet Setups, cell D3: The setup from SOP to QFN at Saw is missing. "
        "Enter it, or give the stage a default setup.",
        "p.xlsx, sheet Stages, cell A4: Stage Mold has no machines.",
    ]


@pytest.mark.parametrize(
    ("sheet", "change", "cause"),
    [
        ("Orders", {"Quantity": -5}, "cell C2: -5 is negative"),
        ("Orders", {"Quantity": "=1+1"}, "cell C2: The formula =1+1 has no saved result"),
        ("Orders", {"Due": "03/04/2027"}, "cell D2: 03/04/2027 could be day/month or month/day"),
        ("Orders", {"Due": datetime(2060, 1, 1)}, "more than 10 years"),
        ("Orders", {"Quantity": 900_000_000}, "more than 10 years"),
        ("Orders", {"Priority": 0}, "not a whole number from 1"),
        ("Orders", {"Lot": 12345678901234567890}, "lost digits"),
        ("Orders", {"Lot": datetime(2027, 3, 4)}, "turned this name into the date"),
        ("Orders", {"Done": 5_000_000}, "Done is more than the lot's quantity"),
        ("Orders", {"At stage": "Bond", "On machine": "S1"}, "S1 is not a machine of Bond"),
        ("Orders", {"At stage": "Bond", "On machine": "B3"}, "B3 is not qualified for SOP"),
        ("Orders", {"At stage": "Saw", "On machine": "S1", "Done": 9999}, "more than the lot's quantity"),
        ("Orders", {"Mould (min)": 5}, "names no stage"),
        ("Machines", {"Capacity (shifts)": 8}, "The unit “shifts” cannot be converted"),
        ("Machines", {"Current family": "BGA"}, "no family “BGA”"),
        ("Families", {"Saw (UPH)": 100}, "only one of"),
        ("Settings", {"Value": "soon"}, "cell B2: “soon” is not a date"),
    ],
)
def test_wrong_cells_are_refused(sheet, change, cause, tmp_path):
    sheets = two_stage_plant()
    sheets[sheet][0] |= change
    (problem,) = problems(save_workbook(sheets, tmp_path / "p.xlsx"))
    assert f"p.xlsx, sheet {sheet}, cell" in problem
    assert cause in problem


def untidy(book):
    for sheet in list(book):
        sheet.insert_rows(1, 2)
        sheet.insert_cols(1)
        sheet["B1"] = "Week 1 report"
        sheet.title = {"Orders": "工單", "Machines": "機台"}.get(sheet.title, f"{sheet.title.upper()} ")
    orders, machines = book["工單"], book["機台"]
    for cell, heading in zip(orders[3][1:], ("批號", "產品族", "QTY", "交期"), strict=True):
        cell.value = heading
    orders["D4"], orders["D5"], orders["E4"], orders["F3"], orders["F4"] = (
        "3,600",
        "３６００",
        "116/01/05 上午 08:00",
        "Remarks",
        "rush",
    )
    orders.insert_rows(6)
    orders.append([None, "合計", None, 10800])
    machines.merge_cells("B5:B7")
    book.create_sheet("Scratch")["A1"] = "anything"


def test_an_untidy_workbook_reads_the_same_and_says_what_it_passed_over(tmp_path):
    imported = read_workbook(save_workbook(two_stage_plant(), tmp_path / "p.xlsx", untidy))
    assert facts(imported.plant()) == facts(plant_of(two_stage_plant()))
    assert [note.split(": ", 1)[1] for note in imported.report.notes] == [
        "Left out as totals: row 8 (合計)", "Columns not read: Remarks", "Sheets not read: Scratch",
    ]  # fmt: skip


def test_what_excel_made_of_names_times_and_dates(tmp_path):
    sheets = two_stage_plant() | {"Shifts": [{"Shift": 1, "Start": time(8), "End": 0.75, "Days": "週一至週五"}]}
    sheets["Orders"][0] |= {"Lot": 123, "Due": 46391}
    sheets["Orders"][1]["Lot"] = 2701040001.0

    def change(book):
        book["Orders"]["A2"].number_format = "000000"
        book["Orders"]["D3"].number_format = "yyyy/m/d"

    sheets["Orders"][1]["Due"] = datetime(2027, 1, 5)
    plant = read_workbook(save_workbook(sheets, tmp_path / "p.xlsx", change)).plant()
    assert [(lot.name, lot.due_s / 3600) for lot in plant.lots] == [("000123", 16), ("2701040001", 40), ("C", 24)]
    assert (plant.shifts[0].start_s, plant.shifts[0].end_s, plant.shifts[0].days) == (
        8 * 3600,
        18 * 3600,
        {0, 1, 2, 3, 4},
    )


def test_a_wrong_sheet_size_cuts_nothing_short(tmp_path):
    source = zipfile.ZipFile(save_workbook(two_stage_plant(), tmp_path / "a.xlsx"))
    with zipfile.ZipFile(tmp_path / "p.xlsx", "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b'<dimension ref="A1:D4"', b'<dimension ref="A1:B2"'))
    assert len(read_workbook(tmp_path / "p.xlsx").plant().lots) == 3


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (b"", "empty"),
        (b"PK\x03\x04 and then nothing", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "remove the password"),
        (b"<html><table>", "web page"),
        (b"Lot,Family,Quantity\n", "not a plant workbook"),
    ],
)
def test_files_that_are_not_workbooks(content, advice, tmp_path):
    (tmp_path / "p.xlsx").write_bytes(content)
    assert advice in problems(tmp_path / "p.xlsx")[0]


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [
        ("FILE_MB", 0, "larger than 0 MB"),
        ("UNPACKED_MB", 0, "unpacks to more than"),
        ("CELLS", 10, "more than 320,000 rows or 10 cells"),
        ("ROWS", limits.ROWS | {"orders": 2}, "3 rows; the limit is 2"),
        ("ROWS", limits.ROWS | {"families": 1}, "2 rows; the limit is 1"),
    ],
)
def test_limits(limit, value, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    assert cause in problems(save_workbook(two_stage_plant(), tmp_path / "p.xlsx"))[0]


@settings(max_examples=15)
@given(sheets=plants())
def test_an_exported_plant_reads_back_the_same(sheets, tmp_path):
    write_workbook(tables_of(sheets).tables, tmp_path / "p.xlsx")
    imported = read_workbook(tmp_path / "p.xlsx")
    assert facts(imported.plant()) == facts(plant_of(sheets))
    assert [note for note in imported.report.notes if "Every Due is at 00:00" not in note] == []


AWKWARD = ["=1+1", "000123", "1E5", "批號甲", "a\x01b\uffffc", "_x0041_", "#1 <b>&", "Total", "{0}"]


def test_awkward_names_survive_the_workbook(tmp_path):
    sheets = two_stage_plant()
    sheets["Families"] += [{"Family": name, "Saw (s/die)": 0.1 + 0.2} for name in AWKWARD if name != "Total"]
    sheets["Orders"] = [{"Lot": name, "Family": "=1+1", "Quantity": 10, "Customer": name} for name in AWKWARD]
    write_workbook(tables_of(sheets).tables, tmp_path / "p.xlsx")
    plant = read_workbook(tmp_path / "p.xlsx").plant()
    assert [lot.name for lot in plant.lots] == [lot.customer for lot in plant.lots] == AWKWARD
    assert facts(plant) == facts(plant_of(sheets))


def test_the_template_has_notes_and_lists_and_can_be_filled_in(tmp_path):
    write_template(path := tmp_path / "t.xlsx", "2027-01-04 08:00")
    book = openpyxl.load_workbook(path)
    assert "end of that day" in book["Orders"]["E1"].comment.text
    assert "Families!$A$2:$A$3001" in [each.formula1 for each in book["Orders"].data_validations.dataValidation]
    for number, stage in enumerate(("Die saw", "Die bond", "Wire bond"), 2):
        book["Stages"].cell(number, 2, 10)
        book["Machines"].append([stage, f"M{number}"])
    book["Families"].append(["SOP", *(1 if "s/die" in cell.value else None for cell in book["Families"][1][1:])])
    book["Orders"].append(["A", "SOP", 600, None, at(1)])
    book.save(path)
    assert solve(read_workbook(path).plant(), "mspi").figures.makespan_s == 2400


def test_a_workbook_written_by_openpyxl_reads_as_its_rows_do(tmp_path):
    sheets = random_plant(11, 30, 3)
    assert facts(read_workbook(save_workbook(sheets, tmp_path / "p.xlsx")).plant()) == facts(plant_of(sheets))
