"""What Excel demands of a workbook."""

import tempfile
from datetime import datetime

import openpyxl
import pytest

from packplan.io.write.xlsx import DATE_TIME, Look, writing


def test_sheets_get_names_that_excel_takes(tmp_path):
    with writing(tmp_path / "b.xlsx") as book:
        for name in ("早班：A／B", "早班:A/B", "［＊？＼］", "History", "x" * 40, "X" * 40):
            book.sheet(name)
    assert openpyxl.load_workbook(tmp_path / "b.xlsx").sheetnames == [
        "早班 A B", "早班 A B (2)", "_", "History (2)", "x" * 31, "X" * 24 + " (2)",
    ]  # fmt: skip


def test_a_sheet_has_no_more_page_breaks_than_excel_takes(tmp_path):
    with writing(tmp_path / "b.xlsx") as book:
        sheet = book.sheet("Long")
        for number in range(1100):
            sheet.add([number])
            sheet.break_page()
    assert len(openpyxl.load_workbook(tmp_path / "b.xlsx")["Long"].row_breaks) == 1023


def test_each_sheet_gets_its_own_rows(tmp_path):
    rows = {"A": [("長" * 30_000, number) for number in range(15)], "B": [], "C": [(datetime(2027, 1, 4, 8, 1), 0.5)]}
    with writing(tmp_path / "b.xlsx") as book:
        for name, own in rows.items():
            sheet = book.sheet(name)
            for row in own:
                sheet.add(row, [Look(DATE_TIME), Look()])
    assert {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "b.xlsx")} == rows


def test_a_book_that_is_given_up_leaves_no_file_behind(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(KeyboardInterrupt), writing(tmp_path / "b.xlsx") as book:
        book.sheet("A").begin_with_notes([("Lot", Look(), "Its name")])
        book.sheet("B").add([1])
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == []
