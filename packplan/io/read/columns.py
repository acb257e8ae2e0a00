"""Settles what a single cell cannot: the order of day and month, the decimal sign, and Excel's serial dates.

Import and paste both pass their columns through here. A text that cannot be read is kept as it is.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from packplan.io.read.containers.grid import DateText, Dressed, Number, Uncalculated
from packplan.io.read.date_columns import YearPlace, with_full_year, year_place
from packplan.io.read.timestamps import usual_spelling
from packplan.io.tables import cells, dates
from packplan.io.tables.cells import CellError
from packplan.io.tables.dates import DateOrder, UnclearDate
from packplan.io.tables.schema import SPEED_UNITS, Kind
from packplan.text import tr

_NUMBERS = (Kind.NUMBER, Kind.WHOLE)


@dataclass(frozen=True)
class Habits:
    """How one file, or one paste, writes its numbers and dates."""

    decimal_sign: str | None = "."
    """None if it cannot be told."""
    date_order: DateOrder | None = None
    epoch: datetime = dates.EPOCH_1900
    day_fractions: bool = False
    """Times of day are Excel's fractions of a day, so that 1 is 24:00."""
    year_place: YearPlace | None = None
    """That of a year in two digits."""
    plan_start: datetime | None = None


def learn_habits(
    columns: Iterable[tuple[Kind, Sequence[str]]],
    usual_sign: str | None = ".",
    date_order: DateOrder | None = None,
    epoch: datetime = dates.EPOCH_1900,
    plan_start: datetime | None = None,
) -> Habits:
    signs: set[str | None] = set()
    typed_dates: set[str] = set()
    day_fractions = False
    for kind, texts in columns:
        typed = {text for text in texts if type(text) is str}
        if kind in _NUMBERS:
            signs.update(map(cells.decimal_sign, typed))
        elif kind is Kind.WHEN:
            typed_dates |= typed
        elif kind is Kind.TIME:
            day_fractions |= any(text.startswith("0.") for text in texts)
    signs.discard(None)
    years = year_place(typed_dates, plan_start)
    orders = {dates.order_shown(usual_spelling(with_full_year(text, years))[0]) for text in typed_dates} - {None}
    sign = usual_sign if not signs else signs.pop() if len(signs) == 1 else None
    order = date_order or (orders.pop() if len(orders) == 1 else None)
    return Habits(sign, order, epoch, day_fractions, years, plan_start)


def unclear_date(texts: Iterable[str]) -> str | None:
    """An example of a date for which the user must say whether day or month comes first."""
    for text in texts:
        try:
            dates.when(text)
        except UnclearDate:
            return text
        except CellError:
            pass
    return None


def identity(text: str) -> object:
    """Equal for cells that are read alike."""
    return text if type(text) is str else (type(text), text, *vars(text).values())


def as_name(text: str) -> str:
    return text.shown if isinstance(text, Dressed) else text


def settle(kind: Kind, texts: Sequence[str], habits: Habits) -> tuple[list[str], dict[int, str]]:
    """The column in the tables' own spelling, and what is wrong with cells whose text alone would not show it."""
    serials_have_times = kind is Kind.WHEN and any(_has_time(text) for text in set(texts))
    known: dict[object, tuple[str, str | None]] = {}
    settled, errors = [], {}
    for index, text in enumerate(texts):
        key = identity(text)
        if key not in known:
            try:
                known[key] = (_settled(kind, text, habits, serials_have_times) if text else "", None)
            except CellError as error:
                known[key] = (str(text), str(error))
        spelling, message = known[key]
        settled.append(spelling)
        if message:
            errors[index] = message
    return settled, errors


def _has_time(text: str) -> bool:
    return dates.is_serial(serial := _serial_text(text)) and float(serial) % 1 != 0


def _serial_text(text: str) -> str:
    return cells.plain(text).replace(",", ".")


def _settled(kind: Kind, text: str, habits: Habits, serials_have_times: bool) -> str:
    if isinstance(text, Uncalculated):
        message = tr("The formula {text} has no saved result. Open the file in Excel and save it again.")
        raise CellError(message.format(text=text))
    if kind in _NUMBERS:
        return _number(kind, text, habits)
    if kind is Kind.NAME and isinstance(text, DateText):
        raise CellError(
            tr("Excel turned this name into the date {text}. Format the column as Text and enter it again.").format(
                text=text
            )
        )
    if kind is Kind.NAME and isinstance(text, Number) and len(text.lstrip("0")) > 15:
        raise CellError(cells.lost_digits(text))
    with suppress(CellError):
        if kind is Kind.WHEN:
            if dates.is_serial(serial := _serial_text(text)):
                return dates.from_serial(float(serial), habits.epoch, serials_have_times).text
            spelling = usual_spelling(with_full_year(text, habits.year_place))[0]
            with suppress(UnclearDate):
                return dates.when(spelling, None if dates.order_shown(spelling) else habits.date_order).text
            return spelling
        if kind is Kind.TIME and habits.day_fractions and text == "1":
            return dates.time_text(0)
        if kind is Kind.TIME:
            return dates.time_text(dates.time_of_day(text))
        if kind is Kind.DAYS:
            return dates.weekdays_text(dates.weekdays(text))
    if kind is Kind.UNIT:
        return {cells.name_key(unit): unit for unit in SPEED_UNITS}.get(cells.name_key(text), str(text))
    return str(as_name(text))


def _number(kind: Kind, text: str, habits: Habits) -> str:
    if type(text) is str and cells.could_be_either(text):
        if habits.decimal_sign is None:
            raise CellError(cells.unclear_number(text))
        if habits.decimal_sign == ",":
            text = cells.with_decimal_point(text)
        elif kind is Kind.WHOLE and "." in cells.plain(text):
            return cells.plain(text)  # 13.000 dies may be thirteen thousand; the check refuses it
    if not cells.is_number(text):
        return str(text)
    value = cells.number(text)
    if value.denominator == 1:
        return str(value.numerator)
    digits = cells.plain(text)
    return str(digits) if isinstance(text, Number) else cells.number_text(float(value))
