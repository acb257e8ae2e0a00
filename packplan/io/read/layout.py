"""Where a table stands on a sheet: its header, and what each column holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from packplan.io.read import units
from packplan.io.read.columns import as_name
from packplan.io.read.containers.grid import Sheet
from packplan.io.read.matching import QUALIFIED, UNUSABLE, Found, Matcher, cell_at, unit_in
from packplan.io.read.timestamps import is_no_value, is_time_of_day
from packplan.io.tables.cells import name_key
from packplan.io.tables.headings import key_of
from packplan.io.tables.schema import Column, Kind
from packplan.text import mark, tr

TIME, UNIT = "/time", "/unit"
"""After a column's key: a second column that holds its time of day, or its unit."""
ASKED_ABOUT = ("quantity", "due")
_PARTS = {TIME: mark("{column}: time of day"), UNIT: mark("{column}: unit")}
_SAYS_DIES = re.compile(r"\b(dies?|dice|chips?)\b|^die|[顆颗粒]|芯片")
_DIRECT_NAMES = ("quantity", "qty", "数量", "due", "duedate", "交期")
_SAYS_TIME = re.compile(r"time|hour|时间|时刻|时分")
_DATE_OR_TIME = re.compile(r"date|day|time|hour|日期|时间|时刻|时分|[日期()]")
_UNIT_HEADING = re.compile(
    r"(qty|quantity|base|order|time|数量|计量|基本|库存|时间)?(units?|uom|单位)(ofmeasure)?|um|bun|meins"
)
_SAMPLE_ROWS = 2_000


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    header: int
    """The header's row; -1 if there is none."""
    columns: Mapping[str, int]
    headings: Sequence[str] = ()
    """With what a second row of headings adds."""
    first_row: int = 0
    units: Mapping[str, str] = field(default_factory=dict)
    """The user's word on how to read a column, by key. It overrules the heading."""
    rivals: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """Columns that could each be the one with this key, the likeliest first."""
    unsettled: frozenset[str] = frozenset()
    """The keys of rivals between which the user should choose."""
    use_hidden: bool = True
    chosen: frozenset[str] = frozenset()
    """The keys whose columns the user has named."""
    skipped: frozenset[int] = frozenset()
    """The columns that the user wants left alone."""

    @cached_property
    def width(self) -> int:
        return max(map(len, self.sheet.rows[max(self.header, 0) :]), default=0)

    def heading(self, index: int) -> str:
        return cell_at(self.headings, index)

    def place(self, index: int) -> str:
        return self.sheet.place(max(self.header, 0), index)


def targets(columns: Sequence[Column]) -> dict[str, tuple[str, str]]:
    """All that a file's column can be read as, by key: its name in English, and in the user's language."""
    found = {}
    for column in columns:
        found[column.key] = column.title, column.label
        if part := TIME if column.kind is Kind.WHEN else UNIT if column.key == "quantity" else "":
            found[column.key + part] = (
                _PARTS[part].format(column=column.title),
                tr(_PARTS[part]).format(column=column.label),
            )
    return found


def lay_out(sheet: Sheet, columns: Sequence[Column], header: int) -> Layout:
    matcher = Matcher(columns)
    if not 0 <= header < len(sheet.rows):
        return Layout(sheet, -1, {})
    headings, first_row = _headings(sheet, header, matcher)
    body = _Body(sheet, first_row, headings)
    candidates: dict[str, list[tuple[Found, int]]] = {}
    for index, heading in enumerate(headings):
        if found := matcher.identify(heading):
            candidates.setdefault(found.column.key, []).append((found, index))
    matched, rivals, unsettled = {}, {}, set()
    for key, each in candidates.items():
        each.sort(key=lambda pair: (pair[0].rank, pair[1]))
        if each[0][0].column.kind is Kind.WHEN:
            times = [index for _, index in each if body.holds_times(index)]
            if times and len(times) < len(each):
                each, matched[key + TIME] = [pair for pair in each if pair[1] not in times], times[0]
        matched[key] = each[0][1]
        if key in ASKED_ABOUT and (differing := _rivals(each, body)):
            matched[key], settled = differing[0][1], _is_clear(differing, headings)
            if len(differing) > 1:
                rivals[key] = tuple(index for _, index in differing)
                unsettled |= set() if settled else {key}
    _add_second_columns(columns, matched, body)
    return Layout(sheet, header, matched, headings, first_row, rivals=rivals, unsettled=frozenset(unsettled))


class _Body:
    def __init__(self, sheet: Sheet, first_row: int, headings: Sequence[str]) -> None:
        self.rows, self.headings = sheet.rows[first_row:], headings

    def values(self, index: int) -> list[str]:
        heading = cell_at(self.headings, index)
        return ["" if (text := cell_at(row, index)) == heading else text for row in self.rows]

    def holds_times(self, index: int) -> bool:
        compact = bool(_SAYS_TIME.search(key_of(cell_at(self.headings, index))))
        texts = {text for text in self.values(index)[:_SAMPLE_ROWS] if re.search(r"\d", text) and not is_no_value(text)}
        if texts and all(re.fullmatch(r"[45]\d{4}(\.\d+)?", text) for text in texts):
            return False  # Excel's dates
        return sum(is_time_of_day(text, compact) for text in texts) * 2 > len(texts)


def _says_dies(heading: str) -> bool:
    return bool(_SAYS_DIES.search(name_key(heading).replace("_", " ")))


def _rivals(candidates: list[tuple[Found, int]], body: _Body) -> list[tuple[Found, int]]:
    """Those that hold something, and not the same as a likelier one. A column that says dies is the likeliest."""
    usable = [pair for pair in candidates if pair[0].rank < UNUSABLE]
    if candidates[0][0].column.kind is Kind.WHEN and candidates[0][0].rank < QUALIFIED:
        usable = [pair for pair in usable if pair[0].rank < QUALIFIED]
    if len(usable) < 2:
        return []
    kept, seen = [], set()
    usable.sort(key=lambda pair: key_of(body.headings[pair[1]]) not in _DIRECT_NAMES)
    for found, index in sorted(usable, key=lambda pair: not _says_dies(body.headings[pair[1]])):
        values = tuple(body.values(index))
        if any(values) and values not in seen:
            kept.append((found, index))
            seen.add(values)
    return kept


def _is_clear(rivals: list[tuple[Found, int]], headings: Sequence[str]) -> bool:
    """One alone says dies, or says just quantity or due."""
    dies = [index for _, index in rivals if _says_dies(headings[index])]
    direct = [index for _, index in rivals if key_of(headings[index]) in _DIRECT_NAMES]
    return (dies or direct) == [rivals[0][1]]


def _add_second_columns(columns: Sequence[Column], matched: dict[str, int], body: _Body) -> None:
    headings = body.headings
    free = [index for index in range(len(headings) + 1) if index not in matched.values()]
    for column in (each for each in columns if each.kind is Kind.WHEN and each.key in matched):
        own = matched[column.key]
        stem = _DATE_OR_TIME.sub("", key_of(headings[own]))
        for index in free if column.key + TIME not in matched else ():
            rest = _DATE_OR_TIME.sub("", key_of(cell_at(headings, index)))
            if (rest == stem if rest else index == own + 1) and body.holds_times(index):
                matched[column.key + TIME] = index
                break
    measured = {matched[each.key]: each for each in columns if each.key in matched and units.own_unit(each)}
    for index in (each for each in free if measured and _UNIT_HEADING.fullmatch(key_of(cell_at(headings, each)))):
        nearest = min(measured, key=lambda other: (abs(other - index), other))
        words = set(body.values(index)) - {""}
        # 單位 is also a department, and a unit may be that of a neighbour which is not read.
        if abs(nearest - index) == 1 or (any(map(units.unit_named, words)) and not unit_in(headings[nearest])):
            matched[measured[nearest].key + UNIT] = index


def _headings(sheet: Sheet, header: int, matcher: Matcher) -> tuple[list[str], int]:
    """A header may go on in the row above or below: in another language, with units, or with parts of a group."""
    headings, first_row = [str(as_name(text)) for text in sheet.rows[header]], header + 1
    for number in (header - 1, header + 1, header + 2):
        if number < 0 or number >= len(sheet.rows) or number > first_row:
            continue
        row = sheet.rows[number]
        if _goes_on(headings, row, matcher, below=number > header):
            width = max(len(row), len(headings))
            headings = [_joined(cell_at(headings, i), cell_at(row, i), matcher) for i in range(width)]
            first_row = max(first_row, number + 1)
    return headings, first_row


def _goes_on(headings: Sequence[str], row: Sequence[str], matcher: Matcher, below: bool) -> bool:
    pairs = [(cell_at(headings, index), text) for index, text in enumerate(row) if text]
    found = [(matcher.identify(heading), matcher.identify(text)) for heading, text in pairs]
    agreeing = [own.column is other.column for own, other in found if own and other]
    if len(agreeing) >= 2 and all(agreeing):
        return not any(text[0].isdigit() and not units.unit_named(text) for _, text in pairs)
    under_figures = [
        text for (_, text), (own, _) in zip(pairs, found, strict=True) if own and units.own_unit(own.column)
    ]
    only_units = all(re.fullmatch(r"[(\[].*[)\]]|[ymdhs/:. -]+", name_key(text)) or _is_unit(text) for _, text in pairs)
    return below and only_units and bool(under_figures)


def _is_unit(text: str) -> bool:
    return not text.isdigit() and (units.unit_named(text) is not None or not _DATE_OR_TIME.sub("", key_of(text)))


def _joined(heading: str, other: str, matcher: Matcher) -> str:
    own, second = matcher.identify(heading), matcher.identify(other)
    if not other or key_of(other) == key_of(heading):
        return heading
    if not heading or (second and not own):
        heading, other, own, second = other, heading, second, own
    if own and own.column.kind is Kind.WHEN:
        return heading
    bare = other.strip("()[]（） ")
    unit = second.unit if second else unit_in(other) or (bare if units.unit_named(bare) else "")
    return f"{heading} ({unit})" if unit and not unit_in(heading) else heading
