"""Blocks from Excel's clipboard."""

import pytest

from packplan.io.read import delimited, pasting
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


def pasted_names(text):
    columns = tables_of(two_stage_plant()).tables.all_columns("families")
    contents, _ = pasting.pasted_rows(delimited.from_clipboard(text), "families", columns, columns, ".", None)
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
    cells = pasting.pasted_matrix([["-", "5"], ["-", "-"]], ["Idle", "SOP", "QFN"], (1, 1), ".")
    assert cells == {(1, 1): "", (1, 2): "5", (2, 1): "-", (2, 2): ""}
