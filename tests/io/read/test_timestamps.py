"""Dates as databases write them, and their stand-ins for none."""

from datetime import datetime, time

import pytest

from tests.io.read.files import Cell, column, orders_from, refusal


def dues(folder, *cells, headings=("Due",), **options):
    rows = [
        [f"L{n}", "SOP", 1, *(cell if isinstance(cell, tuple) and not isinstance(cell, Cell) else [cell])]
        for n, cell in enumerate(cells)
    ]
    return orders_from(folder, [["Lot", "Family", "Qty", *headings], *rows], **options)


@pytest.mark.parametrize(
    "cell",
    [
        "20270105143000",
        20270105143000,
        "202701051430",
        "20270105143000000",
        "20270105T143000",
        "20270105 143000",
        "1160105143000",
        "20.270.105.143.000",
        "2027-01-05T14:30:00+08:00",
        "2027-01-05 14:30:00.0000000 +0800",
        "2027-01-05 14:29:59.997",
        "2027-01-05-14.30.00.000000",
        "05-JAN-27 02.30.00.000000000 PM",
        "05-1月 -27 02.30.00 下午",
        "Jan  5 2027  2:30:00:000PM",
        "05JAN2027:14:30:00",
        "Tue Jan 05 14:30:00 CST 2027",
        "05.01.2027 14:30:00",
        "2027年1月5日 14时30分",
        "2027. 1. 5. 오후 2:30",
    ],
)
def test_timestamps(cell, tmp_path):
    imported = dues(tmp_path, cell)
    assert column(imported, "due") == ["2027-01-05 14:30"]
    assert not imported.report.warnings


@pytest.mark.parametrize("cells", [["2027-01-05T14:30:00Z"], ["2027-01-05 14:30+08:00", "2027-01-05 14:30+09:00"]])
def test_a_zone_that_is_hardly_the_plants_is_warned_of(cells, tmp_path):
    imported = dues(tmp_path, *cells)
    assert set(column(imported, "due")) == {"2027-01-05 14:30"}
    assert "The time zone" in imported.report.warnings[0]


@pytest.mark.parametrize(
    "cell",
    [
        *("00.00.0000", "0000-00-00 00:00:00", "00000000", 0, "  /  /  ", "NULL", "N/A", "-", "TBD", "未定"),
        *("9999-12-31", "31.12.9999", 99991231, "12/31/9999 11:59:59 PM", "4712-12-31", "2099/12/31"),
        *("1900-01-01 00:00:00.000", "1899-12-30", "1753-01-01", "0001-01-01T00:00:00", "1970-01-01 08:00:00"),
        *("01.01.1970", "31-DEC-99", "1904-01-01", "N.A.", "(none)", "無交期"),
        *(datetime(9999, 12, 31), Cell(0, "yyyy/m/d"), Cell(1, "yyyy/m/d")),
    ],
)
def test_stand_ins_for_no_date(cell, tmp_path):
    imported = dues(tmp_path, cell, "2027-01-05")
    assert column(imported, "due") == ["", "2027-01-05"]
    assert "cell D2: In Due, read as blank" in imported.report.notes[0]


def test_null_holds_no_lot(tmp_path):
    imported = orders_from(tmp_path, "Lot,Family,Qty,Priority,Hold,At stage\nA,SOP,1,NULL,-,(null)\n")
    assert [lot.name for lot in imported.plant().lots] == ["A"]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        (("Due date", "Due time"), ("2027-01-05", "08:30")),
        (("Due time", "Due date"), (time(8, 30), datetime(2027, 1, 5))),
        (("交貨日期", "交貨時間"), ("116/01/05", "上午 08:30")),
        (("Delivery date", "Delivery time"), (20270105, 83000)),
        (("交期", "時間"), ("2027-01-05", "0830")),
        (("Due", ""), ("2027-01-05", "8:30")),
    ],
)
def test_a_date_and_a_time_in_two_columns(headings, cells, tmp_path):
    imported = dues(tmp_path, cells, headings=headings)
    assert (column(imported, "due"), imported.report.notes) == (["2027-01-05 08:30"], [])


def test_a_blank_time_leaves_the_day_and_2400_ends_it(tmp_path):
    cells = ("2027-01-05", ""), ("2027-01-05", "24:00"), ("00.00.0000", "00:00:00")
    assert column(dues(tmp_path, *cells, headings=("Due date", "Due time")), "due") == [
        "2027-01-05",
        "2027-01-06 00:00",
        "",
    ]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (("", "08:00"), "has no date"),
        (("2027-01-05 09:00", "08:00"), "another time"),
        (("2027-01-05", "soon"), "not a time"),
    ],
)
def test_a_time_that_does_not_fit_its_date(cells, cause, tmp_path):
    problems = refusal(lambda: dues(tmp_path, cells, ("2027-01-05", "08:00"), headings=("Due date", "Due time")))
    assert "cell E2" in problems and cause in problems


def test_every_due_at_midnight_is_said_and_can_mean_the_day(tmp_path):
    cells = "2027-01-05 00:00:00", Cell(datetime(2027, 1, 6), "yyyy/m/d h:mm")
    assert "Every Due is at 00:00, the start of its day" in dues(tmp_path, *cells).report.warnings[0]
    assert not dues(tmp_path, *cells, "2027-01-05 08:00").report.notes
    told = dues(tmp_path, *cells, columns={"Due": "Due (day)"})
    assert (column(told, "due"), told.report.notes) == (["2027-01-05", "2027-01-06"], [])
