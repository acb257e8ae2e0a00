"""Tells which column a heading names, and in which unit."""

import re
from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple

from packplan.io.read import units
from packplan.io.read.containers.grid import Sheet
from packplan.io.read.report import Report
from packplan.io.tables import cells
from packplan.io.tables.headings import column_names, composed_name, key_of
from packplan.io.tables.schema import Column, Kind

__all__ = ["Found", "Matcher", "Report", "cell_at", "unit_in"]

COMPOSED = 500
"""The rank of a heading that is put together from the usual words. It counts only if its cells bear it out."""
QUALIFIED = 1_000
"""Added to the rank of a heading with a bracket, which may say something else altogether, as in "Due (old)"."""
UNUSABLE = 10_000
"""Added to the rank of a heading whose unit cannot be converted."""
_HEADER_ROWS, _HEADER_COLUMNS, _LONGEST_HEADING = 100, 200, 300
_BRACKET = re.compile(r"[(\[【{〔]([^()\[\]【】{}〔〕]*)[)\]】}〕]")
_NO_UNIT = re.compile(
    r"|\*|good|net|total|plan(ned)?|required|optional|number|integer|必填|[選选]填|良品|整[數数]|rows?|columns?"
)
_READY = re.compile(r"(material)?ready(date|time)?|(可开工|到料)(时间|日期?)?")


class Found(NamedTuple):
    rank: int
    """How sure the match is: 0 is the column's own name."""
    column: Column
    unit: str = ""
    """As the heading writes it."""

    @property
    def is_composed(self) -> bool:
        return self.rank % QUALIFIED == COMPOSED


def cell_at(row: Sequence[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def unit_in(heading: str) -> str:
    """What its brackets say; of several, a known unit first."""
    said = [word.strip() for word in _BRACKET.findall(cells.plain(heading[:_LONGEST_HEADING]))]
    said = [word for word in said if not _NO_UNIT.fullmatch(word.lower())]
    return next(filter(units.unit_named, said), said[-1] if said else "")


def means_ready(word: str) -> bool:
    """As in "Die bond (ready)"."""
    return bool(_READY.fullmatch(key_of(word)))


class Matcher:
    def __init__(self, columns: Sequence[Column]) -> None:
        self._by_name: dict[str, Found] = {}
        self._by_stage: dict[str, list[Column]] = {}
        self._attributes = {cells.name_key(column.heading): column for column in columns if column.is_attribute}
        for column in columns:
            if column.stage:
                self._by_stage.setdefault(cells.name_key(column.stage), []).append(column)
            else:
                for rank, name in enumerate(column_names(column)):
                    if name not in self._by_name or not rank or column.key == "part":  # Family goes by its names too
                        self._by_name[name] = Found(rank, column)
        self._composed = [(pattern, column) for column in columns if (pattern := composed_name(column))]
        self._quantity = next((column for column in columns if column.key == "quantity"), None)
        self.identify = cache(self._identify)

    @cached_property
    def _measured(self) -> tuple[str, ...]:
        return *(name for name, found in self._by_name.items() if units.own_unit(found.column)), "数", "count"

    def _identify(self, heading: str) -> Found | None:
        if not heading or len(heading) > _LONGEST_HEADING:
            return None
        if attribute := self._attributes.get(cells.name_key(heading)):
            return Found(0, attribute)
        text = cells.plain(heading)
        if found := self._of_stage(text):
            return found
        base = _BRACKET.sub(" ", text)
        found, unit = self._named(base), unit_in(text)
        if found is None:
            found = None if unit else self._with_loose_unit(base) or self._bare_unit(base)
            return found or self._put_together(base, unit)
        if (same := self._named(unit)) and same.column is found.column and not units.unit_named(unit):
            return found
        return _with_unit(found, unit)

    def _named(self, text: str) -> Found | None:
        key = key_of(text)
        if found := self._by_name.get(key):
            return found
        # Two languages in one heading, such as "批號 Lot".
        chinese, english = (self._by_name.get(re.sub(pattern, "", key)) for pattern in ("[a-z0-9]", "[^a-z0-9]"))
        return chinese if chinese and english and chinese.column is english.column else None

    def _put_together(self, text: str, unit: str) -> Found | None:
        key = key_of(text)
        named = (column for pattern, column in self._composed if len(key) < 40 and pattern.fullmatch(key))
        return next((_with_unit(Found(COMPOSED, column), unit) for column in named), None)

    def _bare_unit(self, heading: str) -> Found | None:
        """Such as KPCS or 千顆."""
        unit = units.unit_named(heading) if units.is_unit_word(heading) and len(heading.strip()) > 1 else None
        if self._quantity is None or unit is None or unit.measure != "dies" or unit == units.DIES:
            return None
        return _with_unit(Found(COMPOSED, self._quantity), heading.strip())

    def stage_in(self, heading: str) -> tuple[list[Column], str]:
        """The columns of the stage that a heading starts with, and the rest of the heading."""
        text = cells.plain(heading).rstrip("*: ")
        for cut in range(len(text), 0, -1) if self._by_stage else ():
            if columns := self._by_stage.get(cells.name_key(text[:cut])):
                return columns, text[cut:].strip(" _-,:()[]【】")
        return [], ""

    def measure_in(self, heading: str) -> tuple[list[Column], str]:
        """The same for a column of minutes, as in "Capacity per day"."""
        text = cells.plain(heading[:_LONGEST_HEADING])
        for cut in range(min(len(text), 40), 0, -1):
            found = self._by_name.get(key_of(text[:cut]))
            if found and units.own_unit(found.column) == units.MINUTE:
                return [found.column], text[cut:].strip(" _-,:()[]【】")
        return [], ""

    def _of_stage(self, heading: str) -> Found | None:
        columns, word = self.stage_in(heading)
        if means_ready(word):
            return next((Found(0, column) for column in columns if column.kind is Kind.WHEN), None)
        if (unit := units.unit_named(word)) is not None:
            for column in columns:
                may_be_a_die = column.key.startswith("run:") and unit.size < units.MINUTE.size
                if (own := units.own_unit(column)) and own.measure == unit.measure and not may_be_a_die:
                    return _with_unit(Found(0, column), word)
        return None

    def _with_loose_unit(self, heading: str) -> Found | None:
        """A unit without brackets, before or after the name: Qty KEA, Wafer qty, 數量K, 片數."""
        if not (key := key_of(heading)).startswith(self._measured) and not key.endswith(self._measured):
            return None
        for cut in range(1, min(len(heading), 40)):
            if heading[cut - 1].isascii() and heading[cut - 1 : cut + 1].isalpha() and heading[cut].islower():
                continue  # inside a word
            halves = heading[:cut].strip(" _-/,:"), heading[cut:].strip(" _-/,:")
            for name, word in (halves, halves[::-1]):
                found = self._named("數量" if key_of(name) in ("数", "count") else name)
                if found and units.own_unit(found.column) and units.unit_named(word) and word.lower() != "unit":
                    return _with_unit(found._replace(rank=found.rank + 1), word)
        return None

    def match(self, header: Sequence[str]) -> dict[str, int]:
        ranked = [
            (found.rank, index, found.column.key) for index, text in enumerate(header) if (found := self.identify(text))
        ]
        return {key: index for _, index, key in sorted(ranked, reverse=True)}

    def header_row(self, sheet: Sheet) -> int | None:
        """The row that names most columns. Of equals the fullest wins, since a title is a single cell."""
        counts = [
            (len(self.match(row[:_HEADER_COLUMNS])), len(set(row) - {""}), -number)
            for number, row in enumerate(sheet.rows[:_HEADER_ROWS])
        ]
        best = max(counts, default=(0, 0, 0))
        if not best[0]:
            return None
        # A row of data may equal the header in this count, as a family called "Product" would.
        return next(-index for found, filled, index in counts if found == best[0] and filled >= min(2, best[1]))


def _with_unit(found: Found, word: str) -> Found:
    own = units.own_unit(found.column)
    if not word or (own is not None and own != units.DIES and units.unit_named(word) == own):
        return found._replace(unit=word)
    doubt = UNUSABLE if own is not None and not units.converts(found.column, word) else QUALIFIED
    return Found(found.rank + doubt, found.column, word)
