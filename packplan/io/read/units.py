"""The units that a heading, a number format or a cell may name, and what they are in a column's own unit."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.headings import simplified
from packplan.io.tables.schema import Column, split_unit
from packplan.text import tr

Measure = Literal["dies", "time", "pace", "speed", "carriers", "percent", "other"]


class Unit(NamedTuple):
    measure: Measure
    size: Fraction = Fraction(1)
    """In dies, seconds, seconds a die or dies an hour."""


DIES, SECOND, MINUTE, HOUR = Unit("dies"), *(Unit("time", Fraction(size)) for size in (1, 60, 3600))
DAY = Unit("time", Fraction(86_400))
HOURS_AND_MINUTES = ("h:mm", "hh:mm", "h:m", "时:分", "h:mm:ss", "hh:mm:ss")

_PIECES = "pcs|pc|pce|piece|pieces|ea|each|st|die|dies|dice|chip|chips|unit|units|颗|粒|个|只|枚|件|개"
_MULTIPLES = {
    1: "",
    100: "百",
    1000: "k|1k|thousand|thousands|x1000|*1000|×1000|10^3|1000|1000s|000|000s|'000|'000s|千|仟|천",
    10_000: "10k|tenthousand|tenthousands|x10000|*10000|×10000|10000|10^4|万|만",
    1_000_000: "kk|million|millions|mio|百万",
}
_WORDS: dict[Unit, str] = {
    Unit("time", Fraction(1, 1000)): "ms|msec|毫秒",
    SECOND: "s|sec|secs|second|seconds|秒|秒钟|초",
    MINUTE: "m|min|mins|minute|minutes|分|分钟|분",
    HOUR: "h|hr|hrs|hour|hours|时|小时|钟头|시간",
    DAY: "d|day|days|天|日",
    Unit("speed"): "uph|pph",
    Unit("speed", Fraction(1000)): "kuph",
    Unit("speed", Fraction(60)): "upm",
    Unit("percent"): "%|percent|pct|百分比",
    Unit("carriers"): "wafer|wafers|wfr|wf|strip|strips|frame|frames|leadframe|leadframes|reel|reels|tray|trays|tube"
    "|tubes|box|boxes|panel|panels|magazine|magazines|cassette|cassettes|片|晶圆|晶圆片|条|卷|盘|管|盒|箱",
    Unit("other"): "shift|shifts|week|weeks|month|months|kg|lb|lbs|wph|sph|upd|wpd|班|周|工时|公斤",
}
_UNITS = {word: unit for unit, words in _WORDS.items() for word in words.split("|")}
_UNITS |= {
    multiple + piece: Unit("dies", Fraction(size))
    for size, multiples in _MULTIPLES.items()
    for multiple in multiples.split("|")
    for piece in ("", *_PIECES.split("|"))
    if multiple or piece
}
_UNITS["kp"] = _UNITS["ku"] = _UNITS["k"]
_OWN_UNITS = {"rate": Unit("pace"), "uph": Unit("speed"), "run": MINUTE, "min": MINUTE, "minutes": MINUTE, "s": SECOND}
_OWN_UNITS |= dict.fromkeys(("quantity", "done", "sub_lot_size"), DIES)


def word_key(word: str) -> str:
    text = re.sub(r"^(in |(units?|单位)\s*:)", "", simplified(name_key(word)))
    return re.sub(r"[\s.,()\[\]]|\bof\b", "", text.replace(" per ", "/").replace("’", "'"))


@lru_cache(maxsize=4096)
def unit_named(word: str) -> Unit | None:
    key = word_key(word)
    if key in HOURS_AND_MINUTES:
        return MINUTE
    above, slash, below = key.partition("/")
    if not slash:
        return _UNITS.get(key)
    first, second = _UNITS.get(above), _UNITS.get(below)
    if first is None or second is None or DAY in (first, second):  # how long a working day is, nobody has said
        return None
    if first == second or (first.measure, second) == ("dies", DIES):  # in two languages, or K/EA
        return first
    if (first.measure, second.measure) == ("time", "dies"):
        return Unit("pace", first.size / second.size)
    return (
        Unit("speed", 3600 * first.size / second.size) if (first.measure, second.measure) == ("dies", "time") else None
    )


def is_unit_word(text: str) -> bool:
    """As a cell's whole text. There 1000 is a figure."""
    return any(map(str.isalpha, text)) and len(text) < 30 and unit_named(text) is not None


def own_unit(column: Column) -> Unit | None:
    return _OWN_UNITS.get(column.key.partition(":")[0]) or _OWN_UNITS.get(split_unit(column.heading)[1] or "")


def own_unit_name(column: Column) -> str:
    names = {
        DIES: tr("dies"),
        MINUTE: tr("minutes"),
        SECOND: tr("seconds"),
        Unit("pace"): "s/die",
        Unit("speed"): "UPH",
    }
    return names.get(own_unit(column) or DAY, tr("plain numbers"))


def factor(column: Column, word: str) -> Fraction:
    """What a figure in that unit is multiplied by. A unit that is not certain is refused by its name."""
    own, unit = own_unit(column), unit_named(word)
    if own is not None and unit is not None:
        same = unit.measure == own.measure or (unit.measure, own.measure) in (("dies", "speed"), ("time", "pace"))
        if same and (unit != DAY or column.key in ("wait", "longest_wait", "margin")):
            return unit.size / own.size
    if unit is not None and unit.measure == "percent":
        message = tr(
            "This is in percent (%), and {column} takes {own}. Enter the figure itself, without a percent format."
        )
    else:
        message = tr("The unit “{unit}” cannot be converted for certain. Give {column} in {own}.")
    raise CellError(message.format(unit=word, column=column.label, own=own_unit_name(column)))


def converts(column: Column, word: str) -> bool:
    try:
        factor(column, word)
    except CellError:
        return False
    return True
