"""Blocks from Excel's clipboard."""

from datetime import datetime

import pytest

from packplan.io.read import clipboard, delimited, pasting
from tests.io.read import files
from tests.io.read.files import Cell
from tests.plants import tables_of, two_stage_plant


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ('A\t"one\ttwo"\t5\r\nB\tthree\t6\r\n', [["A", "one\ttwo", "5"], ["B", "three", "6"]]),
        ('A\t"8"" wafer\tthin"\r\n', [["A", '8" wafer\tthin']]),
        ('"8\t12"\t5\r\na\tb\t6\r\n', [['"8', '12"', "5"], ["a", "b", "6"]]),
        ('"8\t1\r\n12"\t2\r\n', [['"8', "1"], ['12"', "2"]]),
    ],
)
def test_a_quoted_tab_shifts_no_column(text, rows):
    assert delimited.from_clipboard(text) == rows
    assert delimited.from_clipboard(delimited.to_clipboard(rows)) == rows


def copied(text, formats):
    return clipboard.copied_cells(text, ["text/plain", *formats], formats.__getitem__)


def as_text(text):
    return copied(text, {})


def pasted_names(text):
    columns = tables_of(two_stage_plant()).tables.all_columns("families")
    contents, _ = pasting.pasted_rows(as_text(text), "families", columns, columns, ".", None)
    return [content["name"] for content in contents]


@pytest.mark.parametrize(
    "text",
    [
        "Family\tSaw (s/die)\nBGA\t1",
        "Family\tNotes\nBGA\tnew",
        "Family\nBGA",
        "產品族\t備註\nBGA\t新",
        "No\tFamily\n1\tBGA",
    ],
)
def test_a_heading_row_makes_no_family(text):
    assert pasted_names(text) == ["BGA"]


def test_a_family_may_be_called_like_a_heading():
    assert pasted_names("Product\t5\nBGA\t6") == ["Product", "BGA"]
    assert pasted_names("Family") == ["Family"]


def test_a_dash_on_a_pasted_diagonal_is_blank():
    cells, _ = pasting.pasted_matrix(as_text("-\t5\n-\t-"), ["Idle", "SOP", "QFN"], (1, 1), ".")
    assert cells == {(1, 1): "", (1, 2): "5", (2, 1): "-", (2, 2): ""}


def order(name, dies, day, struck=False):
    due = Cell(files.serial(datetime(2027, 1, day, 8)), "yyyy/m/d", f"2027/1/{day}")
    cells = Cell(name, shown=name), Cell("SOP", shown="SOP"), Cell(dies, "#,##0,", str(round(dies / 1000))), due
    return [cell._replace(struck=struck) for cell in cells]


HEADER = ["Lot", "Family", "Quantity", "Due"]
ORDERS = [order("N1", 13600, 6), order("N2", 5200, 7, struck=True), order("N3", 900, 8)]
HELD = [["N1", "SOP", "13600", "2027-01-06 08:00"], ["N3", "SOP", "900", "2027-01-08 08:00"]]
EXCEL = 'application/x-qt-windows-mime;value="XML Spreadsheet"'
LIBRE_OFFICE = 'application/x-openoffice-embed-source-xml;windows_formatname="Star Embed Source (XML)"'


def shown(rows):
    return "".join("\t".join(getattr(cell, "shown", cell) for cell in row) + "\r\n" for row in rows)


def pasted_orders(sheet, keys=("name", "family", "quantity", "due")):
    columns = tables_of(two_stage_plant()).tables.all_columns("orders")
    under_cursor = [next(each for each in columns if each.key == key) for key in keys]
    contents, report = pasting.pasted_rows(sheet, "orders", columns, under_cursor, ".", None)
    return [[content[key] for key in keys] for content in contents], report


@pytest.mark.parametrize("header", [[HEADER], []])
@pytest.mark.parametrize(
    ("name", "write"),
    [
        (EXCEL, lambda rows: files.xml2003(rows) + b"\0left over"),
        ("XML Spreadsheet", files.xml2003),
        (LIBRE_OFFICE, files.ods),
        ('application/x-qt-windows-mime;value="Star Embed Source (XML)"', files.ods),
        ('application/x-qt-windows-mime;value="Biff8"', files.xls),
        ("text/html", files.html),
    ],
)
def test_a_paste_reads_what_the_cells_hold(name, write, header):
    rows = [*header, *ORDERS]
    lots, report = pasted_orders(copied(shown(rows), {name: write(rows)}))
    assert lots == HELD
    assert f"struck through: row {len(header) + 2} (N2)" in report.warnings[0]
    assert not any("as shown" in note for note in report.notes)


def test_cells_from_the_middle_of_a_filtered_sheet():
    on_sheet = [[""], [""], *(["", "", *row] for row in (ORDERS[0], order("N9", 1, 9), ORDERS[2]))]
    assert pasted_orders(copied(shown(ORDERS[::2]), {LIBRE_OFFICE: files.ods(on_sheet, {3})}))[0] == HELD


@pytest.mark.parametrize(
    "formats",
    [
        {},
        {EXCEL: b"<Workbook><Worksheet"},
        {EXCEL: files.xml2003([order("X1", 13600, 6)])},
        {EXCEL: files.xml2003(ORDERS)},
        {"text/html": b"<tr><td>N1</td><td>SOP</td><td>14</td><td>2027/1/6</td></tr>"},
    ],
)
def test_without_the_values_of_these_cells_it_says_that_it_took_what_was_shown(formats):
    lots, report = pasted_orders(copied(shown(ORDERS[:1]), formats))
    assert lots == [["N1", "SOP", "14", "2027-01-06"]]
    assert report.notes[0].startswith("Pasted as shown")


def test_a_struck_figure_keeps_the_others_beside_their_lots():
    rows = [row[2:3] for row in ORDERS]
    quantities, report = pasted_orders(copied(shown(rows), {EXCEL: files.xml2003(rows)}), ["quantity"])
    assert quantities == [["13600"], ["5200"], ["900"]]
    assert report.warnings[0].endswith("were read all the same: row 2 (5200)")


def test_a_unit_in_a_format_is_converted_without_a_heading():
    rows = [[Cell(13.6, '0.0"K"', "13.6K")]]
    assert pasted_orders(copied(shown(rows), {EXCEL: files.xml2003(rows)}), ["quantity"])[0] == [["13600"]]
    rows = [[Cell(68 / 1440, "h:mm", "1:08")]]
    sheet = copied(shown(rows), {EXCEL: files.xml2003(rows)})
    assert pasting.pasted_matrix(sheet, ["Idle", "SOP"], (0, 1), ".")[0] == {(0, 1): "68"}


@pytest.mark.parametrize("heading", ["Max wait (h)", "Wait limit (min)", "Q-time (h)", "等待時間上限"])
def test_a_limit_on_waiting_is_never_taken_for_the_wait_after(heading):
    columns = tables_of(two_stage_plant()).tables.all_columns("stages")
    columns = [each for each in columns if not each.heading.startswith("Longest")]
    sheet = as_text(f"Stage\t{heading}\nSaw\t8\n")
    contents, report = pasting.pasted_rows(sheet, "stages", columns, columns, ".", None)
    assert contents == [{"name": "Saw"}]
    assert report.warnings[0].endswith(f"“{heading}” is not read, so the plan takes no account of these times.")


def test_the_column_that_is_proposed_has_the_headings_sense():
    columns = tables_of(two_stage_plant()).tables.all_columns("stages")
    _, report = pasting.pasted_rows(as_text("Stage\tCure time (h)\nSaw\t8\n"), "stages", columns, columns, ".", None)
    assert "may be Wait after (min)" in report.warnings[0]
