"""Reads dates, times and weekdays as people and ERP systems write them."""

import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

from packplan.engine.model.working_time import DAY
from packplan.io.tables.cells import CellError, plain, refuse_excel_error
from packplan.text import WEEKDAYS, tr

DateOrder = Literal["dmy", "mdy"]
EPOCH_1900, EPOCH_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
_MINGUO = 1911
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name[:size]: n for n, name in enumerate(_MONTHS.split(), 1) for size in (3, 4, 9)}
_DAY_NAMES = "monday tuesday wednesday thursday friday saturday sunday"
_DAY_NUMBERS = {name[:size]: n for n, name in enumerate(_DAY_NAMES.split()) for size in range(2, 10)}
_DAY_NUMBERS |= {name: n for names in ("一二三四五六日", "1234567") for n, name in enumerate(names)} | {"天": 6}
_DAY_GROUPS = {"daily": range(7), "all": range(7), "everyday": range(7), "每天": range(7), "每日": range(7)}
_DAY_GROUPS |= dict.fromkeys(("weekday", "weekdays", "平日", "工作日"), range(5))
_DAY_GROUPS |= dict.fromkeys(("weekend", "weekends", "週末", "周末"), range(5, 7))
_WEEK_WORD = r"(?:星期|禮拜|礼拜|週|周)"
_HALF = r"(am|pm|a\.m\.|p\.m\.|上午|下午|早上|凌晨|中午|晚上)"
_TIME = re.compile(
    rf"{_HALF}?\s*(\d{{1,2}})(?:\s*[:時时點点h]\s*(?:(\d{{1,2}}|半)分?(?::?(\d\d(?:\.\d+)?)秒?)?)?)?\s*{_HALF}?",
    re.ASCII,
)
_DATES = [
    (re.compile(pattern + r"(?:(?:\s*,\s*|\s+|t|(?<=日)|(?=[上下早凌中晚]))(.+))?", re.ASCII), order)
    for pattern, order in (
        (r"(?:民[國国])?\s*(\d{3,4})\s*[-/.年]\s*(\d\d?)\s*[-/.月]\s*(\d\d?)\s*?日?", "ymd"),
        (r"(\d{4}|1\d\d)(\d\d)(\d\d)", "ymd"),
        (r"(\d\d?)\.\s?(\d\d?)\.\s?(\d{4})", "dmy"),  # no country writes the month first with dots
        (r"(\d\d?)[-/](\d\d?)[-/](\d{4})", "??y"),
        (r"(\d\d?)[-/. ]*([a-z]{3,9})[-/., ]*(\d{4}|\d\d)", "dmy"),
        (r"([a-z]{3,9})[-/. ]*(\d\d?)[-/, ]+(\d{4})", "mdy"),
    )
]
_WEEKDAY_NOTE = re.compile(
    rf"\({_WEEK_WORD}?[一二三四五六日天]\)|{_WEEK_WORD}[一二三四五六日天]|\(?\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b[.,)]?"
)


class When(NamedTuple):
    at: datetime
    has_time: bool

    @property
    def deadline(self) -> datetime:
        """As a limit, a date without a time is the end of that day."""
        return self.at if self.has_time else self.at + timedelta(days=1)

    @property
    def text(self) -> str:
        return when_text(self.at) if self.has_time else f"{self.at:%Y-%m-%d}"


class UnclearDate(CellError):
    """Day and month could be either way round."""


def when_text(at: datetime) -> str:
    return at.isoformat(" ", "seconds" if at.second else "minutes")


def time_text(seconds: int) -> str:
    text = f"{seconds // 3600:02}:{seconds // 60 % 60:02}"
    return f"{text}:{seconds % 60:02}" if seconds % 60 else text


def from_serial(serial: float, epoch: datetime, has_time: bool) -> When:
    return When(epoch + timedelta(seconds=round(serial * DAY)), has_time)


def is_serial(text: str) -> bool:
    """Five digits are Excel's dates from 1982 to 2118."""
    return bool(re.fullmatch(r"[3-7]\d{4}(\.\d+)?", text, re.ASCII))


def _clock(text: str) -> int | None:
    if compact := re.fullmatch(r"(\d\d?)(\d\d)(\d\d)?", text, re.ASCII):
        text = ":".join(part for part in compact.groups() if part)
    match = _TIME.fullmatch(text)
    if not match:
        return None
    half, hour, second = match[1] or match[5], int(match[2]), float(match[4] or 0)
    minute = 30 if match[3] == "半" else int(match[3] or 0)
    if half in ("am", "a.m.", "上午", "早上", "凌晨"):
        if hour > 12:
            return None
        hour %= 12
    elif half == "晚上" and (hour == 12 or hour < 5):
        hour = 24 if hour == 12 else 99  # a small hour of "the evening" leaves the day in doubt
    elif half and hour < 12 and (half, hour) != ("中午", 11):
        hour += 12
    seconds = hour * 3600 + minute * 60 + round(second)
    return seconds if minute < 60 and second < 60 and seconds <= DAY else None


def time_of_day(text: str) -> int:
    """Seconds after midnight, from 8, 08:00, 0800, 8 pm, 下午 8:00 or Excel's fraction of a day."""
    cleaned = plain(text).lower()
    if re.fullmatch(r"0\.\d+", cleaned, re.ASCII):
        return round(float(cleaned) * DAY) % DAY
    seconds = _clock(cleaned)
    if seconds is None:
        raise CellError(tr("“{text}” is not a time of day. Write it like 08:00.").format(text=text))
    return seconds % DAY


def _split(text: str) -> tuple[re.Match[str], str] | None:
    cleaned = " ".join(_WEEKDAY_NOTE.sub(" ", plain(text).lower()).split())
    for pattern, order in _DATES:
        if match := pattern.fullmatch(cleaned):
            return match, order
    return None


def order_shown(text: str) -> DateOrder | None:
    """The order of day and month that a text like 25/03/2027 gives away."""
    found = _split(text)
    if found is None or found[1] != "??y":
        return None
    first, second = int(found[0][1]), int(found[0][2])
    return "dmy" if first > 12 >= second else "mdy" if second > 12 >= first else None


@lru_cache(maxsize=1 << 16)
def when(text: str, order: DateOrder | None = None) -> When:
    refuse_excel_error(text)
    if is_serial(plain(text)):
        return from_serial(float(plain(text)), EPOCH_1900, "." in plain(text))
    found = _split(text)
    seconds = _clock(found[0][4]) if found and found[0][4] else 0
    if found is None and re.match(r"\d\d?([-/.])\d\d?\1\d\d(?![\d.])", plain(text)):
        raise CellError(tr("In {text} the year is not clear. Write it in full, like 2027-01-04.").format(text=text))
    if found is None or seconds is None:
        raise CellError(tr("“{text}” is not a date. Write it like 2027-01-04 or 2027-01-04 08:00.").format(text=text))
    match, fields = found
    if fields == "??y":
        either = 0 < min(int(match[1]), int(match[2])) < max(int(match[1]), int(match[2])) <= 12
        if order is None and either:
            message = tr("{text} could be day/month or month/day. Write the year first, like 2027-03-04.")
            raise UnclearDate(message.format(text=text))
        fields = order or order_shown(text) or "dmy"
    year, month, day = (match[fields.index(field) + 1] for field in "ymd")
    full_year = int(year) + (2000 if len(year) == 2 else _MINGUO if 100 <= int(year) < 200 else 0)
    try:
        date = datetime(full_year, int(month) if month.isdigit() else _MONTH_NUMBERS[month], int(day))
    except (ValueError, KeyError):
        raise CellError(tr("There is no such date as {text}.").format(text=text)) from None
    if not 1980 <= date.year <= 2200:
        raise CellError(tr("The year of {text} is out of range. Leave the cell blank for no date.").format(text=text))
    return When(date + timedelta(seconds=seconds), bool(match[4]))


def weekdays(text: str) -> frozenset[int]:
    """Monday is 0. Takes lists and ranges: Mon,Tue; Mon-Fri; 週一至週五; 一二三; 1-5."""
    cleaned = re.sub(r"\s*(?:[-–—~至到]|\bto\b)\s*", "-", plain(text).lower().replace("every day", "daily"))
    if re.fullmatch(r"24\s*[/x×*]\s*7|7\s*[/x×*]\s*24|全年無休|全年无休", cleaned):
        return frozenset(range(7))
    if re.search(r"\d\s*[天日]|(\d)\1|^[一二三四五六]天$", cleaned):  # a count of days, or a mask like 1111111
        raise _not_weekdays(text)
    days: set[int] = set()
    for part in re.split(r"[\s,;、/&+.]+|\band\b", cleaned):
        if part in _DAY_GROUPS:
            days.update(_DAY_GROUPS[part])
            continue
        previous, in_range = None, False
        for token in [*re.findall(r"[a-z]+|.", re.sub(_WEEK_WORD, "", part)), ""]:
            if token in _DAY_NUMBERS:
                day = _DAY_NUMBERS[token]
                first = previous if in_range and previous is not None else day
                days.update((first + step) % 7 for step in range((day - first) % 7 + 1))
                previous, in_range = day, False
            elif token == "-" and previous is not None and not in_range:
                in_range = True
            elif token or in_range:
                raise _not_weekdays(text)
    if not days:
        raise _not_weekdays(text)
    return frozenset(days)


def _not_weekdays(text: str) -> CellError:
    return CellError(tr("“{text}” is not a list of weekdays. Write it like Mon,Tue or Mon-Fri.").format(text=text))


def weekdays_text(days: frozenset[int]) -> str:
    return ",".join(WEEKDAYS[day] for day in sorted(days))
