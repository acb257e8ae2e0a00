"""Brings a column of figures into its own unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from packplan.io.read import units
from packplan.io.read.columns import Habits, identity, settle
from packplan.io.read.containers.grid import Clock, Dressed, Number
from packplan.io.read.containers.number_formats import number_cell
from packplan.io.tables import cells
from packplan.io.tables.cells import CellError
from packplan.io.tables.schema import Column, Kind
from packplan.text import tr

_WITH_UNIT = re.compile(r"(\d[\d,.]{0,30}) ?([^\d\s,.:+-][^\d]{0,20})")
_HOURS_THEN_MINUTES = re.compile(r"(\d{1,6}) ?(?:h|hrs?|hours?|小?[時时]) ?(\d\d?) ?(?:m|mins?|minutes?|分[鐘钟]?)?")
_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?")


@dataclass
class Converted:
    texts: list[str] = field(default_factory=list)
    errors: dict[int, str] = field(default_factory=dict)
    units: dict[str, int] = field(default_factory=dict)
    """Those that were converted, each with the first cell that had it."""


def converted(column: Column, texts: Sequence[str], stated: Sequence[str], habits: Habits) -> Converted:
    """`stated` is each cell's unit as its heading or a column of units gives it, or blank."""
    result = Converted()
    known: dict[object, tuple[str, str, str]] = {}
    for index, (text, word) in enumerate(zip(texts, stated, strict=True)):
        if text and (word or type(text) is not Number):
            key = (identity(text), word)
            if key not in known:
                try:
                    known[key] = (*_in_own_unit(column, text, word, habits), "")
                except CellError as error:
                    known[key] = (Number("1"), "", str(error))  # a stand-in that no later check reports again
            text, unit, message = known[key]
            if message:
                result.errors[index] = message
            if unit:
                result.units.setdefault(unit, index)
        result.texts.append(text)
    return result


def _in_own_unit(column: Column, text: str, word: str, habits: Habits) -> tuple[str, str]:
    """The figure, and the unit that it was converted from, if any."""
    own = units.own_unit(column)
    if own is None:
        if isinstance(text, Dressed) and text.unit == "%":
            units.factor(column, "%")
        return text, ""
    if own.measure == "time" and (seconds := _length(column, text, word)) is not None:
        return _figure(seconds / own.size), "h:mm"
    if isinstance(text, Dressed) and text.unit:
        heading = units.factor(column, word) if word else None
        if units.factor(column, text.unit) != heading and heading is not None:
            message = tr("The number format says “{unit}”, and the heading “{other}”. Make them agree.")
            raise CellError(message.format(unit=text.unit, other=word))
        word = text.unit
    elif type(text) is str and (match := _WITH_UNIT.fullmatch(cells.plain(text))) and cells.is_number(match[1]):
        text, word = match[1], match[2]
    if not word or (factor := units.factor(column, word)) == 1:
        return text, ""
    (digits,), errors = settle(Kind.NUMBER, [text], habits)
    if errors:
        raise CellError(errors[0])
    return (_figure(cells.number(digits) * factor), word) if cells.is_number(digits) else (text, "")


def _length(column: Column, text: str, word: str) -> int | None:
    """The seconds in a text like 1:30."""
    as_clock = units.word_key(word) in units.HOURS_AND_MINUTES
    if isinstance(text, Clock) and text.seconds is not None:
        return text.seconds
    if match := _HOURS_THEN_MINUTES.fullmatch(cells.name_key(text)):
        return int(match[1]) * 3600 + int(match[2]) * 60
    match = _CLOCK.fullmatch(cells.plain(text))
    if match and type(text) is str and (match[3] or as_clock or units.unit_named(word) == units.HOUR):
        return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)
    if match or (as_clock and cells.is_number(text) and cells.number(text)):
        message = tr("{text} is not clearly a length of time in h:mm. Give {column} as a number of {own}.")
        raise CellError(message.format(text=text, column=column.label, own=units.own_unit_name(column)))
    return None


def _figure(value: Fraction) -> Number:
    """To thirteen digits, so that 1.133333333333333 hours are 68 minutes."""
    return number_cell(float(f"{float(value):.13g}"))
