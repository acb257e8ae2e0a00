"""Numbers, dates, times and weekdays as people type them."""

from fractions import Fraction

import pytest

from packplan.io.read import delimited
from packplan.io.tables import cells, dates
from packplan.io.tables.cells import CellError
from packplan.io.tables.dates import UnclearDate


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("13600", 13600),
        ("13,600", 13600),
        ("１３，６００", 13600),
        ("13 600", 13600),
        ("1.234,5", "1234.5"),
        ("0,25", "0.25"),
        ("1E3", 1000),
        (" .5 ", "0.5"),
    ],
)
def test_numbers(text, value):
    assert cells.number(text) == Fraction(value)


@pytest.mark.parametrize("text", ["12 pcs", "1,2,3", "nan", "inf", "#N/A", "1/2", "1_000", "1e999", "--1"])
def test_what_is_not_a_number(text):
    with pytest.raises(CellError):
        cells.number(text)


@pytest.mark.parametrize("text", ["13.000", "1.5", "0", "-3"])
def test_what_is_not_a_quantity(text):
    with pytest.raises(CellError):
        cells.whole(text, 1, 10**9)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("2027-01-04", "2027-01-04"),
        ("2027/1/4 8:00", "2027-01-04 08:00"),
        ("2027/1/4 下午 02:30:00", "2027-01-04 14:30"),
        ("2027/1/4 上午 12:15", "2027-01-04 00:15"),
        ("2027/1/4 下午 12:15", "2027-01-04 12:15"),
        ("116/01/04 08:00", "2027-01-04 08:00"),
        ("民國116年1月4日", "2027-01-04"),
        ("1151221", "2026-12-21"),
        ("20270104", "2027-01-04"),
        ("２０２７／０１／０４", "2027-01-04"),
        ("04.01.2027 20:00", "2027-01-04 20:00"),
        ("25/03/2027", "2027-03-25"),
        ("3/25/2027 2:00 PM", "2027-03-25 14:00"),
        ("4-Jan-27", "2027-01-04"),
        ("2027/01/04 (一)", "2027-01-04"),
        ("2027-01-04T24:00", "2027-01-05 00:00"),
        ("46391.5", "2027-01-04 12:00"),
    ],
)
def test_dates(text, meant):
    assert dates.when(text).text == meant


@pytest.mark.parametrize(
    "text", ["2027-02-30", "tomorrow", "1/4", "2027-01-04 25:00", "0001-01-01", "2027-01-04 08:00+08:00", "12"]
)
def test_what_is_not_a_date(text):
    with pytest.raises(CellError):
        dates.when(text)


def test_a_date_that_could_be_either_way_round_is_never_guessed():
    with pytest.raises(UnclearDate):
        dates.when("03/04/2027")
    assert [dates.when("03/04/2027", order).text for order in ("dmy", "mdy")] == ["2027-04-03", "2027-03-04"]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("8", "08:00"),
        ("0830", "08:30"),
        ("8 pm", "20:00"),
        ("下午 8:00", "20:00"),
        ("8點半", "08:30"),
        ("24:00", "00:00"),
        ("0.25", "06:00"),
        ("０８：００", "08:00"),
    ],
)
def test_times(text, meant):
    assert dates.time_text(dates.time_of_day(text)) == meant


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Mon,Tue", {0, 1}),
        ("mon - FRI", {0, 1, 2, 3, 4}),
        ("週一至週三", {0, 1, 2}),
        ("一三五", {0, 2, 4}),
        ("Sat-Mon", {5, 6, 0}),
        ("weekends", {5, 6}),
        ("星期日", {6}),
    ],
)
def test_weekdays(text, days):
    assert dates.weekdays(text) == days


@pytest.mark.parametrize("text", ["Mon,Tux", "Tux,Mon", "Mon,Tux,Wed", "Mon-", "8", "except Sun"])
def test_one_wrong_weekday_spoils_the_list(text):
    with pytest.raises(CellError):
        dates.weekdays(text)


def test_an_unmatched_quote_on_the_clipboard_swallows_nothing():
    assert delimited.from_clipboard('"8 inch\t1\r\nB\t2\r\n') == [['"8 inch', "1"], ["B", "2"]]


def test_the_clipboard_round_trips():
    rows = [["two\nlines", '"quoted"', ""], ["中文", '5" wafer', "x"]]
    assert delimited.from_clipboard(delimited.to_clipboard(rows)) == rows
