"""A unit that a title, a footer or a sheet's name gives for a whole table: "Unit: K", "Setup times in hours"."""

import re
from collections.abc import Iterator, Sequence

from packplan.io.read import units
from packplan.io.read.containers.grid import Sheet
from packplan.io.read.matching import Matcher, unit_in
from packplan.io.read.report import Report
from packplan.io.read.units import Unit
from packplan.io.tables.cells import plain
from packplan.io.tables.schema import Column
from packplan.text import tr

_PHRASE = r"((?:[^\t,;:()\[\]。]|(?<=\d),(?=\d)){1,30})"
_DECLARED = re.compile(rf"(?:\b(?:units?|uom)\s*[:=]|[單单]位\s*[:=為为\s])\s*{_PHRASE}", re.IGNORECASE)
_IN_A_SENTENCE = re.compile(
    r"\b(?:in|are) ([\w,'×* ]{1,25}?)(?=\s*(?:$|[\t.;)]|, ))|以(\w{1,4}?)(?:[計计]|[為为][單单]位)", re.IGNORECASE
)
_MENTIONED = re.compile(
    r"\b(?:k ?(?:pcs?|ea|dies?|units?)|thousands?|hours?|hrs?|seconds|secs?)\b|[x×*] ?1,?0{3,4}\b"
    r"|[千仟萬万][顆颗粒個个只]|小[時时]",
    re.IGNORECASE,
)
_MOST_REMARKS, _LONGEST_REMARK = 500, 300


def unit_around(column: Column, remarks: Sequence[str], sheet: Sheet, report: Report) -> str:
    """One that is stated is returned, even if it cannot be converted. One that is only mentioned is warned of."""
    own = units.own_unit(column)
    assert own is not None
    texts = [plain(remark[:_LONGEST_REMARK]) for remark in (sheet.name, *remarks[:_MOST_REMARKS])]
    if word := next((word for text in texts for word in _stated(text, own)), ""):
        return word
    as_headings = filter(None, map(Matcher([column]).identify, texts))  # "Setup hours"
    if word := next((found.unit for found in as_headings if found.unit), ""):
        return word
    for text in texts:
        unknown = any(not _leading_unit(phrase) for phrase in _DECLARED.findall(text))
        mentioned = filter(None, map(units.unit_named, _MENTIONED.findall(text)))
        if unknown or any(unit.measure == own.measure for unit in mentioned):
            message = tr(
                "{place}: “{text}” may name a unit, but {column} is read in {own}. "
                "If it has another unit, put that in brackets after its heading."
            )
            said = " ".join(text.split())[:60]
            report.warn(
                message.format(place=sheet.place(), text=said, column=column.label, own=units.own_unit_name(column))
            )
    return ""


def _stated(text: str, own: Unit) -> Iterator[str]:
    declared = [_leading_unit(phrase) for phrase in _DECLARED.findall(text)]
    implied = [english or chinese for english, chinese in _IN_A_SENTENCE.findall(text)]
    for word in filter(None, (*declared, *implied, unit_in(text), text)):
        if (unit := units.unit_named(word)) is None or (word not in declared and _means_more_than_a_unit(word)):
            continue
        if unit.measure in (own.measure, "other") or (own, unit.measure) == (units.DIES, "carriers"):
            yield word


def _means_more_than_a_unit(word: str) -> bool:
    """As in "Plant (S)", "Top (1000)", "Lots (week)" and "Lots in strip"."""
    key = units.word_key(word)
    unit = units.unit_named(word)
    singular = unit is not None and unit.measure in ("carriers", "other") and key.isascii() and key[-1] != "s"
    return key.isdigit() or key in ("s", "m", "d", "st", "day", "日", "周", "班") or singular


def _leading_unit(phrase: str) -> str:
    words = phrase.split()
    return next(filter(units.unit_named, (" ".join(words[:count]) for count in range(len(words), 0, -1))), "")
