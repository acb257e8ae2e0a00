"""Reads a time as it is written on a shift sheet, where the day mostly goes without saying."""

import re
from contextlib import suppress
from datetime import datetime, timedelta

from packplan.io.read.sheets import Number
from packplan.io.tables import cells, dates
from packplan.io.tables.cells import CellError
from packplan.text import tr

_DAY = timedelta(days=1)
_FURTHEST = timedelta(days=7)
_NEXT_DAY = re.compile(r"^(?:隔日|隔天|次日|翌日|next day)\s*|\s*\(?\+1\)?$", re.IGNORECASE)
_PAST_MIDNIGHT = re.compile(r"(2[4-9]|[34]\d):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_WITH_POINT = re.compile(r"(\d\d?)[.;](\d\d)", re.ASCII)
_WITHOUT_YEAR = re.compile(r"(\d\d?)\s*[-/月]\s*(\d\d?)(?:日\s*|\s+)(\S.*)", re.ASCII)


def written_time(text: str, shift: tuple[datetime, datetime], planned: datetime, epoch: datetime) -> datetime:
    """Of the moments that the text could mean, the one nearest to the row's shift and to its planned time."""
    begins, ends = shift
    expected = min(max(planned, begins - _DAY / 2), ends + _DAY / 2)

    def outside(when: datetime) -> timedelta:
        return max(begins - when, when - ends, timedelta())

    when = min(_meanings(text, begins, epoch), key=lambda each: outside(each) + abs(each - expected))
    if min(outside(when), abs(when - planned)) > _FURTHEST:
        raise CellError(tr("{text} is more than a week away from this shift.").format(text=text))
    return when


def _meanings(text: str, begins: datetime, epoch: datetime) -> list[datetime]:
    cells.refuse_excel_error(text)
    cleaned, midnight = cells.plain(text), begins.replace(hour=0, minute=0, second=0)
    with suppress(CellError):
        if match := _PAST_MIDNIGHT.fullmatch(cleaned):
            return [midnight + timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=int(match[3] or 0))]
        if dates.is_serial(cleaned) and "." in cleaned:
            return [dates.from_serial(float(cleaned), epoch, True).at]
        if match := _WITHOUT_YEAR.fullmatch(cleaned):
            days = _days_named(int(match[1]), int(match[2]), begins.year)
            if days:
                return [day + timedelta(seconds=dates.time_of_day(match[3])) for day in days]
        if len(cleaned) > 8 and (dated := _dated(cleaned)):
            return dated
        clock, next_day = _NEXT_DAY.subn("", cleaned)
        # 0.25 as a number is Excel's 06:00, and a number like 2.1 has lost the digit that would tell its minutes.
        if not isinstance(text, Number) and (match := _WITH_POINT.fullmatch(clock)):
            clock = f"{match[1]}:{match[2]}"
        if not dates.is_serial(clock):
            time = timedelta(seconds=dates.time_of_day(clock))
            return [midnight + days * _DAY + time for days in ((1,) if next_day else (0, 1, -1, 2))]
    raise CellError(tr("“{text}” is not a time. Write it like 14:30, or 01-05 14:30.").format(text=text))


def _days_named(first: int, second: int, year: int) -> list[datetime]:
    days = []
    for month, day in ((first, second), (second, first)):
        for each in (year, year - 1, year + 1):
            with suppress(ValueError):
                days.append(datetime(each, month, day))
    return days


def _dated(text: str) -> list[datetime]:
    orders: tuple[dates.DateOrder, ...] = ("mdy", "dmy")
    found = []
    for order in orders:
        with suppress(CellError):
            if (when := dates.when(text, order)).has_time:
                found.append(when.at)
    return found
