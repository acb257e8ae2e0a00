"""Lists whose cells can each be read, but which as a whole mean something else."""

from datetime import datetime

import pytest

from packplan.io.read.imported import Imported
from packplan.io.read.orders import ranked_layouts, with_orders
from packplan.io.read.sheets import sheets_in
from tests.io.read import files
from tests.io.read.files import Cell, column, orders_from, refusal


def listed(heading, *texts):
    return f"Lot,Family,Qty,{heading}\n" + "".join(f"L{n},SOP,5,{text}\n" for n, text in enumerate(texts))


def with_dues(*dues):
    return [["Lot", "Family", "Qty", "Due"], *([f"L{n}", "SOP", 5, due] for n, due in enumerate(dues))]


def dated(*parts, code="m/d/yy"):
    return Cell(files.serial(datetime(2027, *parts)), code)


def warned(imported, words):
    return any(words in warning for warning in imported.report.warnings)


@pytest.mark.parametrize("write", [files.xlsx, files.xls, files.xml2003])
def test_an_unseen_time_counts_from_an_hour_and_is_warned_of(write, tmp_path):
    stray = orders_from(tmp_path, write(with_dues(dated(1, 5, 0, 0, 43), dated(1, 5, 0, 43, code="m/d/yy h:mm"))))
    assert (column(stray, "due"), stray.report.warnings) == (["2027-01-05", "2027-01-05 00:43"], [])
    unseen = orders_from(tmp_path, write(with_dues(dated(1, 5), dated(1, 5, 8))))
    assert column(unseen, "due") == ["2027-01-05", "2027-01-05 08:00"]
    assert warned(unseen, "cell D3: This cell shows only a day, but holds 2027-01-05 08:00")


def test_due_before_ready(tmp_path):
    imported = orders_from(tmp_path, listed("Due,Ready", "2027-01-05,2027-01-05 08:00", "2027-01-04,2027-01-06"))
    assert warned(imported, "cell D3: Due is before Ready, so these lots will be late whatever the plan: L1.")


def test_a_due_that_stands_once_for_a_group_can_be_filled_down(tmp_path):
    text = listed("Due", "2027-01-05 00:00", "", "", "2027-01-06 00:00", "")
    assert warned(orders_from(tmp_path, text), "never late: L1, L2, L4.")
    filled = orders_from(tmp_path, text, columns={"Due": "Due (day, fill down)"})
    assert (column(filled, "due"), filled.report.warnings) == (["2027-01-05"] * 3 + ["2027-01-06"] * 2, [])
    assert column(orders_from(tmp_path, text, layouts=filled.layouts), "due") == column(filled, "due")


def test_families_and_times_of_day_are_filled_down_too(tmp_path):
    text = "Family,Due,Due time,Lot,Qty\nQFN,2027-01-05,08:00,A,5\n,,,B,6\n,2027-01-06,,C,7\n"
    filled = orders_from(tmp_path, text, columns={"Family": "Family (fill down)", "Due": "Due (fill down)"})
    assert column(filled, "family") == ["QFN"] * 3
    assert column(filled, "due") == ["2027-01-05 08:00", "2027-01-05 08:00", "2027-01-06"]


@pytest.mark.parametrize(
    ("dues", "is_swapped"),
    [
        ([dated(5, 1), "13/01/2027"], True),
        ([dated(5, 1), "01/13/2027"], True),
        ([dated(5, 1), dated(6, 1), dated(7, 1)], True),
        ([dated(1, 5), dated(1, 14), "13/01/2027"], False),
        (["05/01/2027", "13/01/2027"], False),
        ([dated(1, 5), dated(2, 1), dated(3, 2)], False),
    ],
)
def test_days_and_months_that_excel_swapped(dues, is_swapped, tmp_path):
    assert warned(orders_from(tmp_path, with_dues(*dues)), "Day and month look swapped") == is_swapped


@pytest.mark.parametrize(
    "texts",
    [
        ("06.01.27", "20.01.27 8:00"),
        ("27/01/06", "27/1/20 8:00"),
        ("1/6/27", "1/20/27 8:00"),
        ("27.01.06", "27.01.20 08:00"),
    ],
)
def test_a_year_in_two_digits_is_the_one_near_the_plan_start(texts, tmp_path):
    assert column(orders_from(tmp_path, listed("Due", *texts)), "due") == ["2027-01-06", "2027-01-20 08:00"]


def test_a_short_date_that_stays_in_doubt_is_asked_about_or_refused(tmp_path):
    assert orders_from(tmp_path, listed("Due", "06/01/27")).unclear_date() == "06/01/2027"
    assert "the year is not clear" in refusal(lambda: orders_from(tmp_path, listed("Due", "03/04/05")))


@pytest.mark.parametrize(
    ("no", "yes"),
    [
        ("nan", "QA"),
        ("NULL", "Y"),
        ("F", "T"),
        ("No hold", "Hold"),
        ("正常", "扣留"),
        ("RUN", "HOLD"),
        ("WAIT", "HOLD"),
    ],
)
def test_words_for_no_hold_no_lot(no, yes, tmp_path):
    plant = orders_from(tmp_path, listed("Hold", no, no, yes)).plant()
    assert [lot.name for lot in plant.held] == ["L2"]


def test_f_among_other_codes_is_a_reason(tmp_path):
    assert len(orders_from(tmp_path, listed("Hold", "F", "Q", "", "", "")).plant().held) == 2


@pytest.mark.parametrize(("heading", "said"), [("Hold", "puts 2 of 3 lots on hold"), ("Hot", "makes 2 of 3 lots hot")])
def test_a_word_that_marks_most_lots_is_warned_of(heading, said, tmp_path):
    assert warned(orders_from(tmp_path, listed(heading, "GO", "GO", "")), said)
    assert not warned(orders_from(tmp_path, listed(heading, "GO", "", "")), "of 3 lots")


def test_the_apostrophe_that_marks_text_is_no_part_of_a_cell(tmp_path):
    imported = orders_from(tmp_path, "Lot,Family,Qty\n'L1,'SOP,'5\n'007',SOP,6\n")
    assert (column(imported, "name"), column(imported, "quantity")) == (["L1", "007"], ["5", "6"])
    rows = [["Lot", "Family", "Qty", "Customer"], ["'L1", "SOP", 5, "'t Hooft"], ["'L2", "SOP", "'6", "Ace"]]
    imported = orders_from(tmp_path, rows)
    assert (column(imported, "name"), column(imported, "customer")) == (["L1", "L2"], ["'t Hooft", "Ace"])


@pytest.mark.parametrize(
    ("before", "row", "done", "is_warned"),
    [
        ("Bond,B1", "Bond,B1", "900", False),
        ("Bond,B1", "Bond,B2", "900", False),
        (",B1", "Bond,B1", "900", False),
        ("Bond,B1", ",B1", "900", False),
        ("Saw,S1", "Bond,B1", "", True),
        ("Bond,B1", "Bond,", "", True),
        ("Saw,S1", "Bond,", "", False),
    ],
)
def test_a_merge_without_done_keeps_progress_or_says_that_it_is_lost(before, row, done, is_warned, tmp_path):
    tables = orders_from(
        tmp_path, f"Lot,Family,Qty,Due,At stage,On machine,Done\nA,SOP,3600,2027-01-09,{before},900"
    ).tables
    (layout,) = ranked_layouts(tables, sheets_in(f"Lot,At stage,On machine\nA,{row}\n".encode(), "wip.csv"))
    merged = with_orders(Imported(tables, ""), layout, merge=True)
    assert (column(merged, "done"), warned(merged, "from the first die: A")) == ([done], is_warned)


RICH = '<r><rPr>{}<color rgb="FFFF0000"/><family val="2"/><vertAlign val="baseline"/></rPr><t>{}</t></r>'


def test_coloured_text_in_a_cell_is_only_text(tmp_path):
    def inline(at, *runs):
        return f'<c r="{at}" t="inlineStr"><is>{"".join(RICH.format(*run) for run in runs)}</is></c>'

    plain = [inline(f"{letter}1", ("", text)) for letter, text in zip("ABC", ("Lot", "Family", "Qty"), strict=True)]
    lot = inline("A2", ("<strike/>", "L"), ("", "7")) + inline("B2", ("", "SOP")) + '<c r="C2"><v>5</v></c>'
    parts = files.parts_of(files.xlsx([["x"]]))
    rows = f'<row r="1">{"".join(plain)}</row><row r="2">{lot}</row>'
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    imported = orders_from(tmp_path, files.zipped(parts))
    assert [column(imported, key) for key in ("name", "family", "quantity")] == [["L7"], ["SOP"], ["5"]]
