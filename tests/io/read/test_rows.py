"""What a report prints between its orders is left out and named; an order never is."""

from datetime import datetime

import pytest
from openpyxl.styles import Font

from tests.io.read import files
from tests.io.read.files import Cell, column, orders_from, plant_from, refusal

TOP = "ACME Semiconductor  page 1\n\nLot,Family,Qty,Due,Remark\nA,SOP,100,2027-01-05\nB,SOP,200,2027-01-05\n"


@pytest.mark.parametrize(
    "line",
    [
        "Lot,Family,Qty,Due,Remark",
        "LOT NO,Product,Quantity,Due date",
        "批號,產品族,數量,交期,備註",
        "ACME Semiconductor  page 2",
        "-----,-----,-----,-----",
        "==========",
        "Total,,300",
        ",SOP 汇总,300",
        ",SOP Total,300",
        "小計：,,300",
        "合 計,,300",
        "Subtotal,SOP,300",
        "SOP Total,SOP,300",
        "SOP小計,SOP,300",
        "SOP小計,,300",
        "合計2筆,,300",
        "TTL,,300",
        "Σ,,300",
        "計,,300",
        "*,SOP,300",
        ",SOP,300",
        ",,300",
        "2,Total,300",
        ",,300,,Grand total",
        "製表人：王小明,,主管：",
        "Printed by,Amy,2027-01-04",
        "Page 1 of 3",
        "第 1 頁，共 3 頁",
        "共 2 筆",
        "*** End of report ***",
        "Records:,,2",
        "Customer: Alpha",
        "※ 數量以實際為準",
        "Confidential and internal",
        "Average,,150",
        "總筆數,2",
        "承前頁,,300",
        "EOF",
        "核准,,審核,,製表",
        "2027/01/04 08:00,,,Page 1",
    ],
)
def test_left_out_with_a_note(line, tmp_path):
    imported = orders_from(tmp_path, f"{TOP}{line}\nC,QFN,50,2027-01-05\n")
    assert column(imported, "name") == ["A", "B", "C"]
    assert [note for note in imported.report.notes if "Left out as" in note and "row 6" in note]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("L9", "cell B6: Family is blank"),
        (",QFN,70", "cell A6: Lot is blank"),
        (",,70", "cell A6: Lot is blank"),
        ("L9,,300,,Total Electronics", "cell B6: Family is blank"),
        ("L9,QFN,,,note: ask", "cell C6: Quantity is blank"),
        ("Page 9,QFN,many", "cell C6: “many” is not a number"),
        ("Family,Lot,Qty", "There is no family “Lot”"),
    ],
)
def test_an_order_with_a_gap_is_not_taken_for_a_footer(line, cause, tmp_path):
    assert cause in refusal(lambda: orders_from(tmp_path, f"{TOP}{line}\n"))


@pytest.mark.parametrize("name", ["Total-1", "SUM01", "A-SUM", "TTL01", "Page 1", "Note: 5", "*7"])
def test_a_lot_with_an_odd_name_is_kept(name, tmp_path):
    assert column(orders_from(tmp_path, f"{TOP}{name},QFN,300\n"), "name") == ["A", "B", name]


@pytest.mark.parametrize("name", ["Subtotal", "SOP Total"])
def test_a_total_that_does_not_add_up_is_warned_of(name, tmp_path):
    assert f"row 6 ({name})" in orders_from(tmp_path, f"{TOP}{name},SOP,301\n").report.warnings[0]


def test_the_mark_that_ends_a_dos_file_is_no_lot(tmp_path):
    assert column(orders_from(tmp_path, f"{TOP}\x1a"), "name") == ["A", "B"]


@pytest.mark.parametrize(
    ("style", "around"),
    [
        ("", '<tbody style="display:none"><tr>{}</tr></tbody>'),
        ("", "<tr height=0>{}</tr>"),
        ("tr.gone td {text-decoration: line-through}", "<tr class=gone>{}</tr>"),
        (".gone {display: none} .gone {color: grey}", "<tr class=gone>{}</tr>"),
    ],
)
def test_a_row_that_a_web_page_hides_or_strikes_is_left_out(style, around, tmp_path):
    rows = "<tr><td>Lot<td>Family<td>Qty</tr>" + around.format("<td>A<td>SOP<td>1") + "<tr><td>B<td>SOP<td>2</tr>"
    imported = orders_from(tmp_path, f"<html><style>{style}</style><table>{rows}</table></html>")
    assert column(imported, "name") == ["B"]
    assert any(warning.endswith("row 2 (A)") for warning in imported.report.warnings)


ROWS = [["Lot", "Family", "Qty", "Due"], ["A", "SOP", 1, "2027-01-05"], ["B", "QFN", 2, "2027-01-05"]]


def filtered(sheet):
    sheet.auto_filter.ref = "A1:D3"
    sheet.auto_filter.add_filter_column(1, ["SOP"])


def grouped(sheet):
    sheet.row_dimensions[3].outlineLevel = 1


@pytest.mark.parametrize("change", [filtered, grouped])
def test_rows_that_a_filter_or_a_group_hides_are_read_with_a_warning(change, tmp_path):
    imported = orders_from(tmp_path, files.xlsx(ROWS, {2}, change))
    assert column(imported, "name") == ["A", "B"]
    assert imported.report.warnings[0].endswith("hidden, and were read all the same: row 3 (B)")


def test_one_struck_cell_is_warned_of(tmp_path):
    imported = orders_from(tmp_path, [*ROWS, ["C", "SOP", Cell(3, struck=True)]])
    assert column(imported, "name") == ["A", "B", "C"]
    assert imported.report.warnings[0].endswith("struck-through cell, and were read all the same: row 4 (C)")


def test_a_status_that_says_cancelled_is_warned_of(tmp_path):
    imported = orders_from(tmp_path, "Lot,Family,Qty,工單狀態\nA,SOP,1,生產中\nB,SOP,1,已取消\n")
    assert imported.report.warnings[0].endswith("planned all the same: B (已取消)")


def test_hidden_and_struck_rows_of_a_plant_are_all_named(tmp_path):
    def change(book):
        for name, row in (("Settings", 2), ("Families", 2), ("Setups", 2), ("Orders", 3)):
            book[name].row_dimensions[row].hidden = True
        book["Machines"]["B4"].font = book["Setups"]["B3"].font = Font(strike=True)

    setups = [{"Stage": "Saw", "From": "SOP", "QFN": 7}, {"Stage": "Saw", "From": "QFN", "SOP": 9}]
    imported = plant_from(tmp_path, {"Setups": setups}, change)
    assert (column(imported, "name", "machines"), column(imported, "name")) == (["S1", "B1", "B3"], ["A", "C"])
    assert imported.plant().stages[0].setups[:2, :2].tolist() == [[0, 7 * 60], [30 * 60, 0]]
    assert [(each.split("sheet ")[1].split(":")[0], each.rsplit(": ", 1)[1]) for each in imported.report.warnings] == [
        ("Settings", "row 2 (Plan start)"), ("Machines", "row 4 (B2)"), ("Families", "row 2 (SOP)"),
        ("Setups", "row 2 (SOP)"), ("Setups", "row 3 (QFN)"), ("Orders", "row 3 (B)"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    "head",
    ["QFN (2),,120", "QFN (2)", ",QFN (2 lots),120", "QFN（2筆）,,120", "QFN,,120", ",QFN,120", "Week 2 (2),,120"],
)
def test_the_head_of_a_group_is_no_lot(head, tmp_path):
    imported = orders_from(tmp_path, f"{TOP}{head}\nC,QFN,50,2027-01-05\nD,QFN,70,2027-01-05\n")
    assert column(imported, "name") == ["A", "B", "C", "D"]
    assert "Left out as the heads of groups: row 6" in imported.report.notes[0]


@pytest.mark.parametrize("line", ["L9 (2),,90", "L9,,120", ",QFN,50", "急單 甲,,,2027-01-05", "A"])
def test_a_lot_with_a_gap_is_neither_a_head_nor_a_remark(line, tmp_path):
    assert "6: " in refusal(lambda: orders_from(tmp_path, f"{TOP}{line}\nC,QFN,50\nD,QFN,70\n"))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"From": datetime(2027, 1, 5)}, "To"),
        ({"From": "2027-01-05 08:00", "Reason": "Note: holiday"}, "To"),
        ({"Machine": "B1", "To": "2027-01-05"}, "From"),
        ({"Machine": "B1", "Reason": "Total overhaul"}, "From"),
        ({"Machine": "B1", "From": "※ ask"}, "From"),
    ],
)
def test_downtime_with_a_gap_is_refused_and_not_taken_for_a_remark(row, cause, tmp_path):
    rows = [dict.fromkeys(("Machine", "From", "To", "Reason")) | row]
    cell = {"From": "B2", "To": "C2"}[cause]
    assert f"sheet Downtime, cell {cell}: " in refusal(lambda: plant_from(tmp_path, {"Downtime": rows}))


def test_a_machines_downtime_without_an_end_stays_in_the_table(tmp_path):
    imported = plant_from(tmp_path, {"Downtime": [{"Machine": "B1", "From": "2027-01-05", "To": None}]})
    assert [row.get("machine") for row in imported.tables.rows["downtime"]] == ["B1"]


def test_a_footer_may_have_its_date_under_due(tmp_path):
    assert column(orders_from(tmp_path, f"{TOP}Printed on,,,2027-01-04\n"), "name") == ["A", "B"]
