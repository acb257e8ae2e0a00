"""Times as people write them on a shift sheet."""

from datetime import datetime

import pytest

from packplan.io.actuals.written_time import written_time
from packplan.io.read.sheets import DateText, Number
from packplan.io.tables.cells import CellError
from packplan.io.tables.dates import EPOCH_1900

NIGHT = datetime(2026, 12, 31, 22), datetime(2027, 1, 1, 6)
WHOLE_DAY = datetime(2027, 1, 4), datetime(2027, 1, 5)


def at_night(text):
    return written_time(text, NIGHT, datetime(2026, 12, 31, 23), EPOCH_1900)


@pytest.mark.parametrize(
    "text",
    [
        "2:10", "02:10:00", "0210", Number("210"), "2.10", "２：１０", "2:10 AM", "上午 02:10", "凌晨2點10分", "26:10",
        DateText("26:10"), "2:10+1", "隔天 2:10", "1/1 2:10", "01-01 02:10", "1月1日 2:10", "2027/1/1 2:10",
        "116/1/1 02:10", DateText("2027-01-01 02:10"), Number("0.0902777777777778"), Number("46388.0902777778"),
    ],
)  # fmt: skip
def test_ten_past_two_on_a_night_shift_is_on_the_next_day(text):
    assert at_night(text) == datetime(2027, 1, 1, 2, 10)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("21:30", "12-31 21:30"), ("24:00", "01-01 00:00"), ("7:15", "01-01 07:15"), ("31/12 22:05", "12-31 22:05")],
)
def test_a_time_may_lie_outside_its_shift(text, expected):
    assert f"{at_night(text):%m-%d %H:%M}" == expected


@pytest.mark.parametrize(
    ("planned", "text", "day"),
    [
        (datetime(2027, 1, 4, 23, 50), "0:10", 5),
        (datetime(2027, 1, 4, 8), "21:00", 4),
        (datetime(2027, 1, 5, 1), "23:00", 4),
    ],
)
def test_on_a_whole_days_sheet_the_planned_time_tells_the_day(planned, text, day):
    assert written_time(text, WHOLE_DAY, planned, EPOCH_1900).day == day


@pytest.mark.parametrize(
    "text",
    ["ok", "2:70", Number("2.1"), DateText("2027-01-01"), Number("46388"), "2026-01-01 02:10", "#REF!", "13/13 2:10"],
)
def test_what_is_in_doubt_is_refused(text):
    with pytest.raises(CellError):
        at_night(text)
