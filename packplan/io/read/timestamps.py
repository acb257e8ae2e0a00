"""Dates as databases write them, and what they write for no date."""

import re
from contextlib import suppress
from functools import lru_cache

from packplan.io.read.containers.grid import Clock
from packplan.io.tables import dates
from packplan.io.tables.cells import CellError, name_key, plain
from packplan.text import tr

_NO_VALUE = re.compile(r"[-‐-―−_－ー─━]+|[(<\[]?(null|nan|blank|空白?)[)>\]]?|<na>|n/a|n\.a\.?|\\n|\?")
_FAR_YEAR = "999[89]|3000|2999|4712|2099|2100|2199|0001|1753|1899|190[014]|191[12]|1970"
_NO_DATE = re.compile(
    r"[0\s./:#-]+|na|nat|nan|\(?none\)?|nil|tb[dac]|not set|no date|[無无](交期|日期)?|不限|未定|待定|待確認|待确认"
    r"|1|2958465(\.\d+)?|9{4}|9{6,14}|999[-/.]?12[-/.]?31"
    rf"|({_FAR_YEAR})[-/.]?(0?1[-/.]?0?[012]|12[-/.]?3[01]|99[-/.]?99)([ t].*|\d{{6}})?"
    r"|(\d\d?|[a-z]{3})[-/. ](\d\d?|[a-z]{3})[-/., ]+(9999|2999|4712|0001|1753|1899|1900)( .*)?"
    rf"|(31.(12|dec)|12.31|0?1.(0?1|jan)).({_FAR_YEAR})( .*)?"
    r"|(31.(12|dec).99|12.31.99|0?1.jan.[07]0|1/0/00)( .*)?"
)
_ZONE = re.compile(
    r"(.*\d[:.]\d\d(?:\.\d+)?(?: ?[ap]m)?|.*t\d{4,6}) ?"
    r"(z|utc|gmt|cst|[jk]st|hkt|sgt|asia/\w+|(?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?)(?:\[[\w/]+\])?"
)
_REWRITES = [
    (re.compile(pattern, re.ASCII), replacement)
    for pattern, replacement in (
        (r"^'", ""),  # keeps Excel from changing a text
        (r"(?<=\d)_(?=\d\d:)", " "),
        (r"^(\d\d)[.,](\d{3})[.,](\d{3})[.,](\d{3})[.,](\d{3})$", r"\1\2\3\4\5"),  # SAP groups its timestamps
        (r"^(20\d{6}|1\d{6})[_-]?(\d{6})(?:[.,]\d+|\d{3})?$", r"\1 \2"),
        (r"^(20\d{6}|1\d{6})[_-]?(\d{4})$", r"\1 \2"),
        (r"[- ](\d\d?)\.(\d\d)\.(\d\d)(?:[.,]\d+)?(?= ?\D*$)", r" \1:\2:\3"),  # Oracle and Db2
        (r"^(\d\d?[a-z]{3}\d{4}):", r"\1 "),
        (r"(\d:\d\d:\d\d)[:,](\d+)", r"\1.\2"),
        (r"^(\d\d?)-(\d\d?)月 ?-(?:20)?(\d\d)\b", r"20\3-\2-\1"),
        (r"^(?:[a-z]{3} )?([a-z]{3} \d\d?) (\d\d:\d\d:\d\d) (?:[a-z]{3,4} )?(\d{4})$", r"\1 \3 \2"),
        (r"^(\d{4})[.년] ?(\d\d?)[.월] ?(\d\d?)[.일]", r"\1-\2-\3"),
        (r"午前|오전", "上午"),
        (r"午後|오후", "下午"),
    )
]


def is_no_value(text: str) -> bool:
    """A dash, NULL and the like."""
    return len(text) < 12 and bool(_NO_VALUE.fullmatch(name_key(text)))


def is_no_date(text: str) -> bool:
    if isinstance(text, Clock):
        return text.seconds in (0, dates.DAY)  # Excel's days 0 and 1
    return is_no_value(text) or (len(text) < 50 and bool(_NO_DATE.fullmatch(name_key(text))))


@lru_cache(maxsize=1 << 16)
def usual_spelling(text: str) -> tuple[str, str]:
    """The text as `dates.when` takes it, and the time zone that was cut off."""
    spelling, zone = name_key(text), ""
    if len(spelling) > 80:
        return text, ""
    if match := _ZONE.fullmatch(spelling):
        spelling, zone = match[1], match[2].upper()
    with suppress(CellError):
        dates.when(spelling, dates.order_shown(spelling) or "dmy")
        return spelling, zone
    for pattern, replacement in _REWRITES:
        spelling = pattern.sub(replacement, spelling)
    return spelling, zone


def zone_in(heading: str) -> str:
    found = re.search(r"(?:utc|gmt)(?: ?[+-]\d[\d:]*)?", name_key(heading))
    return found[0].upper() if found else ""


def shows_time(text: str) -> bool:
    """A time of day other than 00:00."""
    return bool(re.search(r"[1-9]\d?:\d\d|:0?[1-9]", text))


def is_date(text: str) -> bool:
    with suppress(CellError):
        spelling = usual_spelling(text)[0]
        return bool(dates.when(spelling, dates.order_shown(spelling) or "dmy"))
    return False


def is_time_of_day(text: str, compact: bool) -> bool:
    """`compact` lets 0800 and a day's fraction count, as they do under a heading that says time."""
    if not compact and not isinstance(text, Clock) and not re.search(r"\d([:時时點点]| ?[ap]m)", name_key(text)):
        return False
    return _seconds(text) is not None


def _seconds(text: str) -> int | None:
    digits = plain(text)
    with suppress(CellError):
        seconds = dates.time_of_day(digits.zfill(4) if digits == "0" else digits)
        return dates.DAY if not seconds and digits.startswith("24") else seconds
    return None


def joined(date: str, time: str) -> str:
    """A settled date and a time of day from the next cell."""
    if not time or is_no_value(time):
        return date
    if (seconds := _seconds(time)) is None:
        dates.time_of_day(time)
    if not date:
        if seconds:
            raise CellError(tr("The time {text} has no date.").format(text=time))
        return ""
    try:
        when = dates.when(date)
    except CellError:
        return date  # reported by itself
    own = when.at.hour * 3600 + when.at.minute * 60 + when.at.second
    if own not in (0, seconds):
        raise CellError(tr("The date {date} has another time than {text}.").format(date=date, text=time))
    return dates.when(f"{when.at:%Y-%m-%d} {dates.time_text(seconds or 0)}").text
