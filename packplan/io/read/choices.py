"""What the user says about a file's layout, and how a project remembers it."""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter

from packplan.io.read import units
from packplan.io.read.containers.grid import Sheet
from packplan.io.read.layout import TIME, UNIT, Layout, targets, with_second_column
from packplan.io.read.matching import Matcher, unit_in
from packplan.io.read.order_checks import READINGS
from packplan.io.tables.cells import name_key
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import InputError
from packplan.io.tables.headings import key_of
from packplan.io.tables.schema import KEEP, OWN, Column, heading_key, kept_column
from packplan.text import listing, tr

HEADER_ROWS = 100
_MOST_LAYOUTS = 50


def column_pair(text: str) -> tuple[str, str]:
    """From HEADING=COLUMN. A heading may hold an equals sign itself, as in "Priority (1=highest)"."""
    heading, sign, column = text.rpartition("=")
    if not sign or not heading.strip():
        message = tr("--column {text}: Give the file's heading and then PackPlan's column, like “WO no=Lot”.")
        raise InputError(message.format(text=text))
    return heading.strip(), column.strip()


def assigned(layout: Layout, index: int, key: str | None, known: Iterable[Column]) -> Layout:
    """With the column at `index` read as `key`, or left alone."""
    before = {each for each, at in layout.columns.items() if at == index}
    columns = {each: at for each, at in layout.columns.items() if at != index} | ({key: index} if key else {})
    touched = {key} if key else before
    changed = replace(
        layout,
        columns=columns,
        units={each: word for each, word in layout.units.items() if columns.get(each) == layout.columns.get(each)},
        rivals={each: at for each, at in layout.rivals.items() if each not in touched | before},
        unsettled=layout.unsettled - touched - before,
        chosen=layout.chosen | ({key} if key else set()),
        skipped=layout.skipped - {index} if key else layout.skipped | {index},
    )
    moved = (each for each in known if each.key == key and layout.columns.get(key) != index)
    return next((with_second_column(changed, each) for each in moved), changed)


def with_kept(columns: Sequence[Column], layout: Layout) -> list[Column]:
    """With an own column for each of the layout's headings, which may be chosen for it."""
    known = {column.key for column in columns}
    keys = dict.fromkeys([*(OWN + heading for heading in layout.headings if heading), *layout.columns])
    return [*columns, *(kept_column(key.removeprefix(OWN)) for key in keys if key.startswith(OWN) and key not in known)]


def header_naming(sheet: Sheet, headings: Sequence[str]) -> int | None:
    """The first row that has most of these headings."""
    wanted = set(map(key_of, headings))
    counts = [len(wanted.intersection(map(key_of, row))) for row in sheet.rows[:HEADER_ROWS]]
    return counts.index(max(counts)) if any(counts) else None


def mapped(layout: Layout, columns: Sequence[Column], mapping: Mapping[str, str]) -> Layout:
    """With the user's HEADING=COLUMN pairs. COLUMN may carry a unit in brackets, and a blank one skips the heading."""
    for heading, target in mapping.items():
        if name_key(target) == KEEP:
            index = _index(layout, heading)
            layout = assigned(layout, index, OWN + (layout.heading(index) or heading), columns)
            continue
        key, word = _target(heading, target, columns)
        layout = assigned(layout, _index(layout, heading), key, columns)
        if key and word:
            layout = replace(layout, units={**layout.units, key: word})
    return layout


def _index(layout: Layout, heading: str) -> int:
    """By its heading, or else by its letter."""
    own = layout.sheet.rows[layout.header] if layout.header >= 0 else []
    letters = [get_column_letter(index + 1) for index in range(min(layout.width, 702))]
    for texts, spell in ((own, name_key), (layout.headings, name_key), (own, key_of), (letters, str)):
        found = [index for index, text in enumerate(texts) if text and spell(text) == spell(heading)]
        if len(found) > 1:
            message = tr("{place}: There are two columns “{heading}”. Name the one that is meant by its letter.")
            raise InputError(message.format(place=layout.place(found[1]), heading=heading))
        if found:
            return found[0]
    message = tr("{place}: There is no column headed {column}. The headings are: {headings}")
    headings = listing(list(filter(None, layout.headings)), 40)
    raise InputError(message.format(place=layout.sheet.place(), column=f"“{heading}”", headings=headings))


def _target(heading: str, target: str, columns: Sequence[Column]) -> tuple[str | None, str]:
    if target in ("", "-"):
        return None, ""
    named = targets(columns)
    if key := next((key for key, names in named.items() if key_of(target) in map(key_of, names)), None):
        return key, unit_in(target) if not key.startswith(("min:", "from:")) else ""
    found = Matcher(columns).identify(target)
    if found is None:
        message = tr("--column {text}: Orders has no such column. Its columns are: {names}")
        titles = listing([title for title, _ in named.values()], 40)
        raise InputError(message.format(text=f"{heading}={target}", names=titles))
    column, word = found.column, re.sub(r"\s*,\s*", ", ", found.unit)
    if word and word.lower() not in READINGS.get(column.key, ()) and not units.converts(column, word):
        message = tr("--column {text}: {column} cannot be read as “{unit}”.")
        raise InputError(message.format(text=f"{heading}={target}", column=column.label, unit=word))
    return column.key, word.lower() if column.key in READINGS else word


def layout_key(sheet: Sheet, header: int) -> str:
    """The same for files with the same headings. Those without any are known by their width."""
    headings = (
        [heading_key(text) for text in sheet.rows[header]] if header >= 0 else max(map(len, sheet.rows), default=0)
    )
    return hashlib.sha256(json.dumps(headings).encode()).hexdigest()[:16]


def _titles(columns: Sequence[Column], layout: Layout) -> dict[str, str]:
    """By key, the names under which choices are saved. An own column may be headed like one of PackPlan's."""
    return {
        key: key if key.startswith(OWN) else title for key, (title, _) in targets(with_kept(columns, layout)).items()
    }


class Recalled(NamedTuple):
    layout: Layout
    date_order: DateOrder | None = None
    merge: bool | None = None


class Memory:
    """The layouts that a project has met, as it saves them. What a damaged entry holds is passed over."""

    def __init__(self, saved: object) -> None:
        entries = saved.items() if isinstance(saved, Mapping) else ()
        self.saved: dict[str, Any] = {key: entry for key, entry in entries if isinstance(entry, Mapping)}

    def encodings(self) -> list[str]:
        named = (entry.get("encoding") for entry in reversed(self.saved.values()))
        return list(dict.fromkeys(each for each in named if isinstance(each, str)))

    def header(self, sheet: Sheet) -> int | None:
        """The row of headings that is known, if any."""
        rows = [number for number, row in enumerate(sheet.rows[:HEADER_ROWS]) if any(row)] if self.saved else []
        return next((number for number in rows if layout_key(sheet, number) in self.saved), None)

    def entry(self, sheet: Sheet, header: int) -> Mapping[str, Any]:
        entry: Mapping[str, Any] = self.saved.get(layout_key(sheet, header), {})
        return entry

    def recall(self, layout: Layout, columns: Sequence[Column]) -> Recalled:
        entry = self.entry(layout.sheet, layout.header)
        keys = {title: key for key, title in _titles(columns, layout).items()}
        places, words = (each if isinstance(each := entry.get(name), Mapping) else {} for name in ("columns", "units"))
        matched = {
            keys[title]: at for title, at in places.items() if title in keys and type(at) is int and 0 <= at < 16_384
        }
        if not matched:
            return Recalled(layout)
        skipped = self._skipped(entry, layout) - set(matched.values())
        # A column of times or of units that was empty then may hold something today.
        new = {
            key: at for key, at in layout.columns.items()
            if key not in matched and at not in {*skipped, *matched.values()}
            and matched.get(own := key.removesuffix(TIME).removesuffix(UNIT)) in (None, layout.columns.get(own))
        }  # fmt: skip
        layout = replace(
            layout, columns=new | matched, rivals={}, unsettled=frozenset(), chosen=frozenset(matched),
            units={keys[title]: word for title, word in words.items() if title in keys and isinstance(word, str)},
            skipped=frozenset(skipped),
        )  # fmt: skip
        if isinstance(hidden := entry.get("hidden"), bool):
            layout = replace(layout, use_hidden=hidden)
        order, merge = entry.get("date_order"), entry.get("merge")
        return Recalled(layout, order if order in ("dmy", "mdy") else None, merge if isinstance(merge, bool) else None)

    @staticmethod
    def _skipped(entry: Mapping[str, Any], guess: Layout) -> set[int]:
        """The preferences hold only the columns that are read."""
        if isinstance(saved := entry.get("skipped"), list):
            return {at for at in saved if type(at) is int}
        return {at for key, at in guess.columns.items() if not key.endswith((TIME, UNIT))}

    def with_choices(self, choices: Recalled, columns: Sequence[Column]) -> dict[str, Any]:
        """All that is to be saved, these choices last."""
        layout, titles = choices.layout, _titles(columns, choices.layout)
        sheet, key = layout.sheet, layout_key(layout.sheet, layout.header)
        entry = {
            "columns": {titles[each]: at for each, at in layout.columns.items() if each in titles},
            "units": {titles[each]: word for each, word in layout.units.items()},
            "skipped": sorted(layout.skipped),
            "sheet": sheet.name,
            "encoding": sheet.encodings[0] if sheet.encodings else self.saved.get(key, {}).get("encoding"),
            "hidden": layout.use_hidden if sheet.hidden_rows and layout.use_hidden != sheet.folded else None,
            "date_order": choices.date_order,
            "merge": choices.merge,
        }
        others = [(each, old) for each, old in self.saved.items() if each != key]
        return dict([*others[1 - _MOST_LAYOUTS :], (key, entry)])
