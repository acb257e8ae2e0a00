"""Headings, the questions that they raise, and mapping a layout once."""

import json

import pytest

from packplan.io.read.workbook import read_workbook
from packplan.io.tables import headings
from packplan.io.tables.schema import SETTING_ROWS, SHEETS
from tests.io.read import files
from tests.io.read.files import column, orders_from, refusal
from tests.plants import save_workbook, two_stage_plant


@pytest.mark.parametrize(
    "header",
    [
        "工单号,产品,数量,交货日期",
        "生产批号,产品系列,颗数,到期日",
        "製令單號,品號,預計產量,預交日",
        "LOT_ID,PKG_TYPE,CURRENT_QTY,COMMIT_DATE",
        "AUFNR,MATNR,GAMNG,GLTRP",
        "批号 Lot,产品族\u3000Family,数量 Qty,交期 Due",
    ],
)
def test_usual_headings(header, tmp_path):
    imported = orders_from(tmp_path, f"{header}\nA,SOP,5,2027-01-05\n")
    assert [column(imported, key) for key in ("name", "family", "quantity", "due")] == [
        ["A"],
        ["SOP"],
        ["5"],
        ["2027-01-05"],
    ]


def test_every_chinese_heading_has_its_simplified_form():
    columns = [*SETTING_ROWS, *(each for table in SHEETS for each in table.columns)]
    names = [*(headings.column_names(each) for each in columns), *map(headings.sheet_names, SHEETS)]
    letters = {letter for each in names for name in each for letter in name if "一" <= letter <= "鿿"}
    assert {letter for letter in letters if not letter.encode("gb2312", "ignore")} == set()


@pytest.mark.parametrize(
    "pair", ["Qty,Die Qty", "Qty (wafer),Qty (die)", "Wafer qty,Qty", "數量,顆數", "Order qty,Quantity"]
)
def test_the_column_of_dies_wins_and_the_other_is_named(pair, tmp_path):
    imported = orders_from(tmp_path, f"Lot,Family,{pair}\nA,SOP,3,900\n")
    assert column(imported, "quantity") == ["900"]
    assert imported.report.notes[-1].endswith("Columns not read: " + pair.split(",")[0])


@pytest.mark.parametrize(
    ("text", "question", "answer", "key", "meant"),
    [
        (
            "Order qty,Open qty\nA,SOP,900,500",
            "Quantity: “Order qty” or “Open qty”",
            {"Open qty": "Quantity"},
            "quantity",
            "500",
        ),
        ("Qty,Qty\nA,SOP,900,500", "Quantity: “Qty” or “Qty”", {"D": "Quantity"}, "quantity", "500"),
        (
            "Qty,需求日,出貨日\nA,SOP,1,2027-01-05,2027-01-07",
            "Due: “需求日” or “出貨日”",
            {"需求日": "Due"},
            "due",
            "2027-01-05",
        ),
    ],
)
def test_two_columns_that_could_be_it_are_asked_about(text, question, answer, key, meant, tmp_path):
    text = f"Lot,Family,{text}\n"
    assert f"Which column is {question}?" in refusal(lambda: orders_from(tmp_path, text))
    assert column(orders_from(tmp_path, text, columns=answer), key) == [meant]


def test_a_column_that_says_just_due_is_taken_with_a_warning(tmp_path):
    imported = orders_from(tmp_path, "Lot,Family,Qty,Ship date,Due date\nA,SOP,5,2027-01-09,2027-01-05\n")
    assert column(imported, "due") == ["2027-01-05"]
    assert imported.report.warnings[0].endswith("“Due date” is read as Due, and not “Ship date”.")


def test_rivals_that_agree_or_are_empty_raise_no_question(tmp_path):
    imported = orders_from(tmp_path, "Lot,Family,Qty,Lot qty,Due date,Ship date\nA,SOP,5,5,,2027-01-05\n")
    assert (column(imported, "due"), imported.report.warnings) == (["2027-01-05"], [])


@pytest.mark.parametrize("text", ["Lot,Family,Qty,Wanted\nA,SOP,5,2027-01-05\n", "Lot,Family,Qty,Due\nA,SOP,5,\n"])
def test_no_due_date_is_said_loudly(text, tmp_path):
    report = orders_from(tmp_path, text).report
    assert report.notes[0].startswith("Warning: o.dat: No due date was found")


def priorities(folder, heading, values, **options):
    rows = "".join(f"L{n},SOP,5,2027-01-05,{value}\n" for n, value in enumerate(values))
    imported = orders_from(folder, f"Lot,Family,Qty,Due,{heading}\n{rows}", **options)
    return "".join(column(imported, "priority")), ["higher is more urgent" in each for each in imported.report.warnings]


def test_priorities_that_are_or_look_like_a_rank(tmp_path):
    assert priorities(tmp_path, "Priority (1=highest)", "1355") == ("5311", [True])
    assert priorities(tmp_path, "優先級(1最急)", "13") == ("31", [True])
    assert priorities(tmp_path, "Priority (1=low 5=high)", "1355") == ("1355", [])
    assert priorities(tmp_path, "優先順序", "12") == ("12", [True])
    assert priorities(tmp_path, "Priority", "31524") == ("31524", [True])
    assert priorities(tmp_path, "Priority", "331332") == ("331332", [True])
    assert priorities(tmp_path, "Priority", "113112") == ("113112", [])
    assert priorities(tmp_path, "Priority", "331332", columns={"Priority": "Priority (rank)"}) == ("113112", [])
    assert priorities(tmp_path, "Priority", "331332", columns={"Priority": "Priority (weight)"}) == ("331332", [])


ODD = "Daily list\nRef,Kind,Menge2,Day,At,Priority\nA,SOP,1.5,03/04/2027,08:00,x\n"
MAPPING = {
    "ref": "Lot",
    "Kind": "產品族",
    "Menge2": "Quantity (K)",
    "Day": "Due",
    "At": "Due: time of day",
    "Priority": "",
}


def test_a_missing_column_lists_the_headings(tmp_path):
    assert "no column headed Lot. The headings are: Ref, Kind, Menge2, Day, At, Priority" in refusal(
        lambda: orders_from(tmp_path, ODD)
    )


def test_any_layout_is_mapped_once(tmp_path):
    first = orders_from(tmp_path, ODD, columns=MAPPING, date_order="dmy")
    saved = json.loads(json.dumps(first.layouts))
    again = orders_from(tmp_path, f"Another title\n{ODD}", layouts=saved)
    for imported in (first, again):
        assert (column(imported, "quantity"), column(imported, "due")) == (["1500"], ["2027-04-03 08:00"])
        assert not imported.report.warnings
    contrary = orders_from(tmp_path, ODD + "B,SOP,1,03/25/2027,08:00,x\n", layouts=saved)
    assert column(contrary, "due")[0] == "2027-03-04 08:00"


def test_a_damaged_memory_is_passed_over(tmp_path):
    text = "Lot,Family,Qty\nA,SOP,5\n"
    (key,) = orders_from(tmp_path, text, columns={"Lot": "Lot"}).layouts
    for saved in (7, {key: 7}, {key: {"columns": [1], "encoding": 5}}, {key: {"columns": {"Lot": -1}, "units": 3}}):
        assert column(orders_from(tmp_path, text, layouts=saved), "quantity") == ["5"]


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        ({"Nope": "Lot"}, "There is no column headed “Nope”. The headings are: Ref,"),
        ({"Ref": "Colour"}, "--column Ref=Colour: Orders has no such column"),
        ({"Menge2": "Quantity (wafers)"}, "Quantity cannot be read as “wafers”"),
    ],
)
def test_a_wrong_mapping(mapping, cause, tmp_path):
    assert cause in refusal(lambda: orders_from(tmp_path, ODD, columns=mapping))


def test_mapping_does_not_hide_a_unit_unless_it_gives_one(tmp_path):
    text = "Lot,Family,Amount (boxes)\nA,SOP,5\n"
    assert "“boxes”" in refusal(lambda: orders_from(tmp_path, text, columns={"Amount (boxes)": "Quantity"}))
    assert column(orders_from(tmp_path, text, columns={"Amount (boxes)": "Quantity (dies)"}), "quantity") == ["5"]


def test_a_plant_workbooks_own_orders_can_be_mapped(tmp_path):
    sheets = two_stage_plant() | {"Orders": [{"Ref": "A", "Family": "SOP", "Qty": 5}]}
    assert column(read_workbook(save_workbook(sheets, tmp_path / "p.xlsx"), columns={"Ref": "Lot"}), "name") == ["A"]


@pytest.mark.parametrize(
    "header",
    ["LOT_NBR,PROD_ID,Q'ty,DUE_DT", "批次编码,物料号,剩余数量,预计交货日期", "Lot Num,P/N,Balance Qty,Cust. Req Date"],
)
def test_headings_that_are_put_together_from_the_usual_words(header, tmp_path):
    imported = orders_from(tmp_path, f"{header}\nA,SOP,900,2027-01-05\n")
    assert (column(imported, "quantity"), column(imported, "due")) == (["900"], ["2027-01-05"])
    assert imported.report.notes[-1].endswith("is read as Due.")


@pytest.mark.parametrize(
    ("heading", "cell", "warned"),
    [
        ("Revised due", "2027-02-01", "and not “Revised due”"),
        ("Due (new)", "2027-02-01", "and not “Due (new)”"),
        ("Remaining Qty", "7", "and not “Remaining Qty”"),
        ("Cut-off", "16:00", '--column "Cut-off=Due: time of day"'),
        ("Priority rank", "2", "higher is more urgent"),
        ("Remark", "cancelled", "planned all the same: A (cancelled)"),
        ("作廢", "Y", "planned all the same: A (Y)"),
        ("Remark", "Cancelled by the customer", "planned all the same: A"),
        ("備註", "客戶取消訂單", "planned all the same: A"),
        ("System status", "REL DLFL", "planned all the same: A"),
        ("LOT_STATE", "ON_HOLD", "planned all the same: A"),
        ("Hold code", "Q1", "planned all the same: A"),
        ("Remark,Hour", ",16", '--column "Hour=Due: time of day"'),
        ("Remark", "hold at 25 C", None),
        ("Status", "Released", None),
        ("Delivery time", "14", None),
        ("作廢", "N", None),
    ],
)
def test_a_column_that_is_not_read_but_may_matter(heading, cell, warned, tmp_path):
    imported = orders_from(tmp_path, f"Lot,Family,Order qty,交貨日,{heading}\nA,SOP,900,2027-01-05,{cell}\n")
    assert (column(imported, "quantity"), column(imported, "due")) == (["900"], ["2027-01-05"])
    assert [warned in each for each in imported.report.warnings] == ([True] if warned else [])


def test_the_flag_that_a_warning_offers_works(tmp_path):
    text = "Lot,Family,Qty,Due,Cut-off\nA,SOP,900,2027-01-05,16:00\n"
    assert column(orders_from(tmp_path, text, columns={"Cut-off": "Due: time of day"}), "due") == ["2027-01-05 16:00"]


def test_headings_with_parts_below_them(tmp_path):
    imported = orders_from(tmp_path, "Lot,Family,Qty,,Date,\n,,Wafer,Die,Ready,Due\nA,SOP,25,900,,2027-01-05\n")
    assert (column(imported, "quantity"), column(imported, "due")) == (["900"], ["2027-01-05"])


@pytest.mark.parametrize(("row", "loud"), [(["B", "QFN", 5], True), (["Made by", "ERP"], False)])
def test_a_list_that_goes_on_in_another_sheet(row, loud, tmp_path):
    rows = [["Lot", "Family", "Qty", "Due"], ["A", "SOP", 9, "2027-01-05"]]
    data = files.xlsx(rows, change=lambda sheet: sheet.parent.create_sheet("Page 2").append(row))
    report = orders_from(tmp_path, data).report
    assert report.notes[0].endswith("Sheets not read: Page 2")
    assert bool(report.warnings) == loud


def test_a_mapped_column_brings_its_own_unit_and_time(tmp_path):
    text = "Lot,Family,Out,UOM,Delivery date,Delivery time,Ship date\nA,SOP,2,KEA,2027-02-01,16:00,2027-01-05\n"
    imported = orders_from(tmp_path, text, columns={"Out": "Quantity", "Ship date": "Due"})
    assert (column(imported, "quantity"), column(imported, "due")) == (["2000"], ["2027-01-05"])


def test_the_memory_skips_what_it_was_told_to_and_not_what_was_empty(tmp_path):
    header = "Ticket,Family,Qty,UOM,Due,Due time,Customer\n"
    first = orders_from(tmp_path, header + "A,SOP,2,,2027-01-05,,X\n", columns={"Ticket": "Lot", "Customer": ""})
    second = orders_from(tmp_path, header + "A,SOP,2,KEA,2027-01-05,16:00,X\n", layouts=first.layouts)
    assert [column(second, key) for key in ("quantity", "due", "customer")] == [["2000"], ["2027-01-05 16:00"], [""]]


@pytest.mark.parametrize("headings", ["Hold?,Hot?", "HOLD_FLAG,HOT_FLAG", "是否扣留,是否急件"])
def test_flags_for_hold_and_hot(headings, tmp_path):
    plant = orders_from(tmp_path, f"Lot,Family,Qty,{headings}\nA,SOP,1,Y,N\nB,SOP,1,N,Y\n").plant()
    assert ([lot.name for lot in plant.held], [(lot.name, lot.hot) for lot in plant.lots]) == (["A"], [("B", True)])
