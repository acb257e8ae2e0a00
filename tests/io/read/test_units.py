"""A unit is converted with a note, or refused by its name."""

from datetime import time, timedelta

import pytest

from tests.io.read.files import Cell, column, orders_from, plant_from, refusal
from tests.plants import run_times


@pytest.mark.parametrize(
    ("heading", "cell", "named"),
    [
        *((f"Qty ({unit})", 13.6, unit) for unit in ("K", "KEA", "kpcs", "K pcs", "x1000", "'000", "in thousands")),
        ("數量（千顆）", 13.6, "千顆"),
        ("数量(万)", 1.36, "万"),
        ("數量【萬顆】", 1.36, "萬顆"),
        ("數量(K) Qty(K)", 13.6, "K"),
        ("Qty [KK]", 0.0136, "KK"),
        ("Qty KEA", 13.6, "KEA"),
        ("QTY_K", "13.600", "K"),
        ("數量/千", 13.6, "千"),
        ("K Qty", 13.6, "K"),
        ("Qty", Cell(13.6, '0.0" KEA"'), "KEA"),
        ("Qty (K)", Cell(13.6, r"0.0\K"), "K"),
        ("Qty", "13.6K", "K"),
        ("Qty", "1.36萬", "萬"),
        ("Qty", "13,600 pcs", None),
        ("Qty (EA)", Cell(13600, '#,##0" pcs"'), None),
        ("數量 (Qty)", Cell(13600, '_-* #,##0_-;-* #,##0_-;_-* "-"_-;_-@_-'), None),
        ("Qty", Cell(13600, '0.0,"K"'), None),
    ],
)
def test_quantities(heading, cell, named, tmp_path):
    imported = orders_from(tmp_path, [["Lot", "Family", heading, "Due"], ["A", "SOP", cell, "2027-01-05"]])
    assert column(imported, "quantity") == ["13600"]
    assert [f"from “{named}” to dies" in note for note in imported.report.notes] == [True] * bool(named)


@pytest.mark.parametrize(
    "text",
    [
        "Lot,Family,Qty,UoM\nA,SOP,13.6,KEA\nB,SOP,500,EA\n",
        "Lot,Family,數量(K),單位\nA,SOP,13.6,PCS\nB,SOP,0.5,PCS\n",
        "單位：千顆\nLot,Family,Qty\nA,SOP,13.6\nB,SOP,0.5\n",
        "Lot,Family,Qty\nA,SOP,13.6\nB,SOP,0.5\nUnit: K,,\n",
        "Lot,Family,Qty\n,,(K)\nA,SOP,13.6\nB,SOP,0.5\n",
        "批號,產品,數量(千顆)\nLot,Family,Quantity\nA,SOP,13.6\nB,SOP,0.5\n",
        "批號,產品,數量\nLot,Family,Quantity (K)\nA,SOP,13.6\nB,SOP,0.5\n",
        "Lot;Family;Qty (K)\nA;SOP;13,6\nB;SOP;0,5\n",
        "Lot,Family,Qty,Qty\n,,Wafer,Die\nA,SOP,3,13600\nB,SOP,1,500\n",
    ],
)
def test_a_unit_that_stands_elsewhere(text, tmp_path):
    assert column(orders_from(tmp_path, text), "quantity") == ["13600", "500"]


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("Qty (wafers)", 3, "cell C1: The unit “wafers”"),
        ("Wafer Qty", 3, "cell C1: The unit “Wafer”"),
        ("數量(條)", 3, "cell C1: The unit “條”"),
        ("片數", 3, "cell C1: The unit “片”"),
        ("Qty (M)", 3, "cell C1: The unit “M”"),
        ("Qty (gross)", 3, "cell C1: The unit “gross”"),
        ("Qty (h)", 3, "cell C1: The unit “h”"),
        ("Qty", Cell(3, '0" strips"'), "cell C2: The unit “strips”"),
        ("Qty", "3 片", "cell C2: The unit “片”"),
        ("Qty", Cell(1, "0%"), "cell C2: This is in percent"),
        ("Qty (K)", Cell(3, '0"萬"'), "cell C2: The number format says “萬”, and the heading “K”"),
        ("Qty (K)", 0.0005, "cell C2: 0.5 is not a whole number"),
    ],
)
def test_what_is_not_certain_is_refused(heading, cell, cause, tmp_path):
    assert cause in refusal(lambda: orders_from(tmp_path, [["Lot", "Family", heading], ["A", "SOP", cell]]))


def test_an_unknown_unit_in_a_column_or_a_title_is_not_passed_over(tmp_path):
    assert "cell C2: The unit “LB”" in refusal(lambda: orders_from(tmp_path, "Lot,Family,Qty,Unit\nA,SOP,3,LB\n"))
    assert "“Unit: gross”" in orders_from(tmp_path, "Unit: gross\nLot,Family,Qty\nA,SOP,3\n").report.warnings[0]


def test_dies_done_without_a_unit_beside_thousands_are_warned_of(tmp_path):
    imported = orders_from(tmp_path, "Lot,Family,Qty (K),On machine,Done\nA,SOP,3,S1,2\n")
    assert "“Done” names no unit" in imported.report.warnings[0]


def capacity(folder, heading, value, code=None):
    def change(book):
        book["Machines"]["C2"].number_format = code or book["Machines"]["C2"].number_format

    machines = [{"Stage": "Saw", "Machine": "S1", heading: value}, {"Stage": "Bond", "Machine": "B1"}]
    return plant_from(folder, {"Machines": machines}, change)


@pytest.mark.parametrize(
    ("heading", "value", "code"),
    [
        ("Capacity (h)", 25.5, None),
        ("产能（小时）", 25.5, None),
        ("Capacity hours", 25.5, None),
        ("Capacity (sec)", 91_800, None),
        ("Capacity", 25.5, '0.0"hr"'),
        ("Capacity (min)", timedelta(hours=25.5), None),
        ("Capacity (h)", timedelta(hours=25.5), None),
        ("Capacity (h:mm)", "25:30", None),
        ("Capacity (min)", "25:30:00", None),
        ("Capacity (min)", "25h30m", None),
        ("Capacity (min)", "25.5 h", None),
    ],
)
def test_lengths_of_time(heading, value, code, tmp_path):
    imported = capacity(tmp_path, heading, value, code)
    assert column(imported, "capacity", "machines")[0] == "1530"
    assert "to minutes" in imported.report.notes[0]


@pytest.mark.parametrize(
    ("heading", "value", "code", "cause"),
    [
        ("Capacity (min)", 0.85, "0%", "percent"),
        ("Capacity (%)", 85, None, "percent"),
        ("Capacity (min)", "85%", None, "percent"),
        ("Capacity (days)", 2, None, "“days”"),
        ("Capacity (h/day)", 20, None, "“h/day”"),
        ("Capacity (min)", "1:30", None, "number of minutes"),
        ("Capacity (min)", 600, "h:mm", "number of minutes"),
        ("Capacity (min)", 10, '0"h"', "Make them agree"),
    ],
)
def test_lengths_that_are_not_certain(heading, value, code, cause, tmp_path):
    assert cause in refusal(lambda: capacity(tmp_path, heading, value, code))


@pytest.mark.parametrize(
    ("heading", "value"),
    [("Saw (KUPH)", 3.6), ("Saw (K/h)", 3.6), ("Saw (pcs/min)", 60), ("Saw (ms/die)", 1000), ("Saw UPH", 3600)],
)
def test_speeds(heading, value, tmp_path):
    families = [{"Family": name, heading: value, "Bond (秒/顆)": 2} for name in ("SOP", "QFN")]
    assert run_times(plant_from(tmp_path, {"Families": families}).plant().lots[0]) == (3600, 7200)


@pytest.mark.parametrize("heading", ["Saw (s/wafer)", "Saw (strips/h)", "Saw"])
def test_speeds_in_other_units(heading, tmp_path):
    families = [{"Family": name, heading: 9, "Bond (s/die)": 2} for name in ("SOP", "QFN")]
    assert f"“{heading}” needs a known unit" in refusal(lambda: plant_from(tmp_path, {"Families": families}))


def test_a_lots_own_time_a_wait_and_the_margin(tmp_path):
    plant = plant_from(
        tmp_path,
        {
            "Settings": [
                {"Setting": "Plan start", "Value": "2027-01-04"},
                {"Setting": "Safety margin (h)", "Value": 3},
            ],
            "Stages": [
                {"Stage": "Saw", "Default setup (min)": time(1, 30), "Wait after (days)": 1},
                {"Stage": "Bond", "Default setup (min)": 5},
            ],
            "Orders": [{"Lot": "A", "Family": "SOP", "Quantity": 1, "Saw (h)": 2}],
        },
    ).plant()
    saw, setup_s = plant.lots[0].visits[0], plant.stages[0].setup_s(None, 0)
    assert (plant.margin_s, saw.step.wait_s, setup_s, saw.run_s) == (10_800, 86_400, 5400, 7200)


def quantities(folder, text):
    imported = orders_from(folder, text)
    return column(imported, "quantity"), imported.report


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{title}\nLot,Family,Qty\nA,SOP,13\n"
            for title in (
                "UOM: KEA",
                "單位 千顆",
                "單位：,千顆",
                "數量以千顆計",
                "Quantities are x1000",
                '"In 1,000 pcs"',
            )
        ),
        *(f"Lot,Family,Qty,{heading}\nA,SOP,13,KEA\n" for heading in ("UoM Code", "單位名稱", "Qty Unit", "Pack")),
        "Lot,Family,Qty,,Customer\nA,SOP,13,K,Alpha\n",
        "Lot,Family,KPCS\nA,SOP,13\n",
        "Lot,Family,Qty (K),Date,\n,,Qty,Ready,Due\nA,SOP,13\n",
    ],
)
def test_other_ways_to_say_thousands(text, tmp_path):
    figures, report = quantities(tmp_path, text)
    assert figures == ["13000"]
    assert any("Converted from" in note for note in report.notes)


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{title}\nLot,Family,Qty\nA,SOP,13\n"
            for title in ("Lots in wafer bank", "Lots in K building", "Top (1000)")
        ),
        *(f"Lot,Family,Qty,{heading}\nA,SOP,13,{cell}\n" for heading, cell in (("Packing", "Reel"), ("Grade", "K"))),
    ],
)
def test_what_only_looks_like_a_unit(text, tmp_path):
    assert quantities(tmp_path, text)[0] == ["13"]


def test_a_unit_that_a_title_only_mentions_is_warned_of(tmp_path):
    figures, report = quantities(tmp_path, "KPCS report for Monday\nLot,Family,Qty,Due\nA,SOP,13,2027-01-05\n")
    assert figures == ["13"]
    assert "“KPCS report for Monday” may name a unit" in report.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *(
            (f"Lot,Family,Qty,Priority,{heading}\nA,SOP,13,1,TH\n", "The unit “TH”")
            for heading in ("UOM", "Base Unit", "Qty unit", "MEINS", "基本計量單位")
        ),
        ("Lot,Family,Qty\n,,kg\nA,SOP,13\n", "The unit “kg”"),
        ("Lot,Family,Qty\nA,SOP,13\nLot,Family,Qty (K)\nB,SOP,13\n", "cell C3: “Qty (K)” names another unit"),
    ],
)
def test_a_unit_in_an_odd_place_is_refused(text, cause, tmp_path):
    assert cause in refusal(lambda: orders_from(tmp_path, text))


@pytest.mark.parametrize(
    ("value", "code"),
    [(13_600, '0\\.0000"万"'), (13_600, "#'##0"), (13.6, "0.0[$ K-404]"), (13.6, '[>=1000]0.0,"M";0.0"K"')],
)
def test_formats_that_draw_a_point_or_have_conditions(value, code, tmp_path):
    assert quantities(tmp_path, [["Lot", "Family", "Qty"], ["A", "SOP", Cell(value, code)]])[0] == ["13600"]
