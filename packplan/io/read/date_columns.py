"""What only a whole column of dates shows: where a two-digit year stands, and whether Excel swapped day and month."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime
from statistics import median
from typing import Literal

from packplan.io.read.containers.grid import DateText
from packplan.io.read.timestamps import usual_spelling
from packplan.io.tables import dates
from packplan.io.tables.cells import CellError, plain
from packplan.io.tables.dates import DateOrder

YearPlace = Literal["first", "last"]
_SHORT = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d\d?)(?![\d.])(.*)", re.ASCII)
_NEAR_DAYS, _FAR_DAYS, _CLEARLY_NEARER_DAYS = 45, 730, 180


def with_full_year(text: str, place: YearPlace | None) -> str:
    match = _SHORT.fullmatch(plain(text)) if place and type(text) is str else None
    if match is None:
        return text
    first, sign, second, third, time = match.groups()
    return f"20{first}-{second}-{third}{time}" if place == "first" else f"{first}{sign}{second}{sign}20{third}{time}"


def year_place(texts: Iterable[str], plan_start: datetime | None) -> YearPlace | None:
    """27/01/04 is 2027 in Taipei and 2004 in London. The plan start tells, unless both readings are near it."""
    short = [text for text in texts if _SHORT.fullmatch(plain(text))]
    if not short or plan_start is None:
        return None

    def days_away(place: YearPlace) -> float:
        return median(_days_away(with_full_year(text, place), plan_start) for text in short)

    first, last = days_away("first"), days_away("last")
    if min(first, last) > _FAR_DAYS:
        return None
    if all(_date(with_full_year(text, "first")) == _date(with_full_year(text, "last")) for text in short):
        return "first"
    return None if abs(first - last) < _CLEARLY_NEARER_DAYS else "first" if first < last else "last"


def _date(text: str, order: DateOrder | None = None) -> datetime | None:
    with suppress(CellError):
        return dates.when(usual_spelling(text)[0], order).at
    return None


def _days_away(text: str, plan_start: datetime) -> float:
    readings = filter(None, (_date(text, "dmy"), _date(text, "mdy")))
    return min((abs((at - plan_start).days) for at in readings), default=float("inf"))


def swapped(at: datetime) -> datetime:
    return at.replace(month=at.day, day=at.month)


def first_swapped(texts: Sequence[str], plan_start: datetime | None) -> tuple[int, datetime] | None:
    """The first date of a column that looks as if an Excel with another date order had opened it.

    That Excel turns 05/01 round, and leaves 13/01 as text. With no such text, the dates lie months apart.
    """
    distinct = dict.fromkeys(filter(None, texts))
    left_as_text = [text for text in distinct if dates.order_shown(usual_spelling(text)[0])]
    read = {text: at for text in distinct if (at := _date(text)) and text not in left_as_text}
    turned = {text: at for text, at in read.items() if at.day != at.month}
    if not turned or any(at.day > 12 for at in read.values()):
        return None
    is_half_text = bool(left_as_text) and any(isinstance(text, DateText) for text in turned)
    only_near_if_turned = plan_start is not None and all(
        abs((swapped(at) - plan_start).days) < min(_NEAR_DAYS, abs((at - plan_start).days) - 20)
        for at in turned.values()
    )
    if not is_half_text and not (only_near_if_turned and len({at.month for at in turned.values()}) > 1):
        return None
    text, at = next(iter(turned.items()))
    return texts.index(text), at
