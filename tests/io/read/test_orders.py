"""Order lists as planners and ERP systems save them."""

from datetime import datetime

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from packplan.io.read.orders import ranked_layouts, replace_orders, with_orders
from packplan.io.read.sheets import read_sheets
from packplan.io.tables.faults import InputError
from tests.plants import sheets_of, tables_of, two_stage_plant

MEANT = [("007", 13600, 30 * 3600, "台積"), ("X-2", 900, 9 * 86_400 + 12 * 3600, "")]


def lots(path, **options):
    plant = replace_orders(tables_of(two_stage_plant()), path, **options).plant()
    return [(lot.name, lot.quantity, lot.due_s, lot.customer) for lot in plant.lots]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        (
            "utf-8",
            "Lot,Family,Quantity,Due,Customer\n007,SOP,13600,2027-01-05 14:00,台積\nX-2,QFN,900,2027-01-13 20:00,\n",
        ),
        (
            "utf-8-sig",
            '批號,產品族,數量,交期,客戶\r\n="007",SOP,"13,600",2027/1/5 下午 02:00,台積\r\n'
            "X-2,QFN,900,2027/1/13 下午 08:00,\r\n",
        ),
        (
            "cp950",
            "訂單明細\n\n批號,產品族,數量,交期,客戶\n007,SOP,13600,116/01/05 14:00,台積\n"
            "X-2,QFN,900,116/01/13 20:00,\n合計,,14500,,\n",
        ),
        (
            "utf-16",
            "CUSTOMER\tdue date\tqty\tFamily\tLot No.\n台積\t2027-01-05 14:00\t１３，６００\tｓｏｐ\t007\n\t2027-01-13 "
            "20:00\t900\tQFN \tX-2\n",
        ),
        (
            "utf-16-le",
            "Lot|Family|Quantity|Due|Customer\n007|SOP|13600|1/5/2027 2:00 PM|台積\nX-2|QFN|900|1/13/2027 8:00 PM|\n",
        ),
        (
            "utf-8",
            "Lot;Family;Quantity;Due;Customer\n007;SOP;13.600,00;05/01/2027 14:00;台積\nX-2;QFN;900,00;13/01/2027 "
            "20:00;\n",
        ),
    ],
)
def test_text_files(encoding, text, tmp_path):
    (tmp_path / "o.csv").write_bytes(text.encode(encoding))
    assert lots(tmp_path / "o.csv") == MEANT


@pytest.mark.parametrize("kind", ["dates", "serials", "1904 dates", "1904 serials"])
def test_excel_files(kind, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    if "1904" in kind:
        book.epoch = CALENDAR_MAC_1904
    dues = [datetime(2027, 1, 5, 14), datetime(2027, 1, 13, 20)]
    dues = [(due - book.epoch).total_seconds() / 86_400 for due in dues] if "serials" in kind else dues
    sheet = book.create_sheet("Export")
    for row in (
        ["Lot", "Family", "Quantity", "Due", "Customer"],
        ["007", "SOP", 13600, dues[0], "台積"],
        ["X-2", "QFN", 900, dues[1]],
    ):
        sheet.append(row)
    book.save(tmp_path / "o.xlsx")
    assert lots(tmp_path / "o.xlsx") == MEANT


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        ("A,SOP,-1,", "o.csv, cell C2: -1 is negative."),
        ("A,SOP,1,2027-02-30", "o.csv, cell D2: There is no such date as 2027-02-30."),
        ("A,SOP,1,\nA,SOP,2,", "o.csv, cell A3: The name A is used twice."),
        ("A,BGA,1,", "o.csv, cell B2: There is no family “BGA” in Families."),
        ("A,SOP,1,03/04/2027", "o.csv, cell D2: 03/04/2027 could be day/month or month/day."),
        ("A,SOP,13,600,2027-01-05", "o.csv, row 2: This row has more cells than the header."),
        ('"A,SOP,1,\nB,SOP,1,\nC,SOP,1,', "o.csv, cell A2: A quotation mark opens here"),
        ("1.23457E+11,SOP,1,", "o.csv, cell A2: Excel turned this name into the number"),
    ],
)
def test_refusals_name_file_cell_and_cause(rows, problem, tmp_path):
    (tmp_path / "o.csv").write_text(f"Lot,Family,Quantity,Due\n{rows}\n")
    with pytest.raises(InputError) as refusal:
        lots(tmp_path / "o.csv")
    assert refusal.value.problems[0].startswith(problem)


def test_the_user_settles_a_date_that_its_column_cannot(tmp_path):
    (tmp_path / "o.csv").write_text("Lot,Family,Quantity,Due\nA,SOP,1,01/05/2027\n")
    assert lots(tmp_path / "o.csv", date_order="mdy")[0][2] == 40 * 3600


def test_a_merge_keeps_other_lots_and_columns_and_drops_stale_progress(tmp_path):
    sheets = two_stage_plant()
    sheets["Orders"][0] |= {"At stage": "Saw", "On machine": "S1", "Done": 100}
    sheets["Orders"][1] |= {"At stage": "Bond", "On machine": "B1", "Done": 200}
    (tmp_path / "o.csv").write_text("Lot,Family,Quantity,At stage\nA,SOP,50,Bond\nB,SOP,3600,Bond\nD,QFN,70,\n")
    base = tables_of(sheets)
    merged = sheets_of(
        with_orders(base, ranked_layouts(base.tables, read_sheets(tmp_path / "o.csv"))[0], merge=True).tables
    )
    assert merged["Orders"] == [
        {"Lot": "A", "Family": "SOP", "Quantity": 50, "Due": sheets["Orders"][0]["Due"], "At stage": "Bond"},
        *sheets["Orders"][1:],
        {"Lot": "D", "Family": "QFN", "Quantity": 70},
    ]
