"""Where a table stands on a sheet: its header, and what each column holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from packplan.io.read import units
from packplan.io.read.containers.grid import Sheet
from packplan.io.read.header_rows import DATE_OR_TIME, joined_headings
from packplan.io.read.matching import QUALIFIED, UNUSABLE, Found, Matcher, cell_at, unit_in
from packplan.io.read.timestamps import is_date, is_no_date, is_no_value, is_time_of_day
from packplan.io.tables.cells import is_number, name_key
from packplan.io.tables.headings import key_of
from packplan.io.tables.mes_words import LOT_STATUSES, word_key
from packplan.io.tables.schema import KEEP, OWN, Column, Kind
from packplan.text import mark, tr

TIME, UNIT = "/time", "/unit"
"""After a column's key: a second column that holds its time of day, or its unit."""
FILL_DOWN = "fill down"
"""The user's word for a column in which a blank cell repeats the one above."""
ASKED_ABOUT = ("quantity", "due")
_PARTS = {TIME: mark("{column}: time of day"), UNIT: mark("{column}: unit")}
_SAYS_DIES = re.compile(r"\b(dies?|dice|chips?)\b|^die|[顆颗粒]|芯片")
_DIRECT_NAMES = ("quantity", "qty", "数量", "due", "duedate", "交期")
_SAYS_TIME = re.compile(r"time|hour|(hr|tm|uzp)$|时间|时刻|时分")
_UNIT_HEADING = re.compile(
    r"(qty|quantity|base|order|time|数量|计量|基本|库存|时间)?(units?|uom|单位)(ofmeasure)?|um|bun|oun|meins|gmein"
    r"|(mengen)?einheit|単位|단위"
)
_ONLY_UNIT = re.compile(
    r"(qty|quantity|base|数量|计量|基本|库存)+(units?|uom|单位)(ofmeasure)?|uom|unitofmeasure|bun|meins|gmein"
)
"""Unlike Unit, these are never a department."""
_SAYS_UNIT = re.compile(r"unit|uom|单位")
_KEPT = re.compile(rf"(.*\S) ?[(（](?:{KEEP}|保留)[)）]", re.IGNORECASE)
_SAYS_PART = re.compile(r"part(no|num|number|id)?|pn|(产品)?料号|品号")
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

    def says(self, key: str, reading: str) -> bool:
        """Whether the user's word on a column has this among its readings, as "day, fill down" has two."""
        return reading in map(str.strip, self.units.get(key, "").split(","))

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


def lay_out(sheet: Sheet, columns: Sequence[Column], header: int, of_mes: bool = False) -> Layout:
    matcher = Matcher(columns)
    if not 0 <= header < len(sheet.rows):
        return Layout(sheet, -1, {})
    headings, first_row = joined_headings(sheet, header, matcher)
    body = _Body(sheet, first_row, headings)
    candidates: dict[str, list[tuple[Found, int]]] = {}
    is_orders, kept = any(column.key == "status" and column.rare for column in columns), {}
    for index, heading in enumerate(headings):
        if is_orders and (marked := _KEPT.fullmatch(heading)):
            kept[OWN + marked[1]] = index
        elif (found := matcher.identify(heading)) and (not found.is_composed or body.bears_out(found, index)):
            candidates.setdefault(found.column.key, []).append((found, index))
    matched, rivals, unsettled = kept, {}, set()
    for key, each in candidates.items():
        each.sort(key=lambda pair: (pair[0].rank, pair[1]))
        if each[0][0].column.kind is Kind.WHEN:
            times = [index for _, index in each if body.holds_times(index)]
            if times and len(times) < len(each):
                each, matched[key + TIME] = [pair for pair in each if pair[1] not in times], times[0]
            elif times and each[0][0].is_composed:
                continue
        matched[key] = each[0][1]
        if key in ASKED_ABOUT and (differing := _rivals(each, body)):
            matched[key], settled = differing[0][1], _is_clear(differing, headings)
            if len(differing) > 1:
                rivals[key] = tuple(index for _, index in differing)
                unsettled |= set() if settled else {key}
    if is_orders:
        _settle_mes_columns(matched, [index for _, index in candidates.get("family", ())], body, of_mes)
    _add_second_columns(columns, matched, body)
    return Layout(sheet, header, matched, headings, first_row, rivals=rivals, unsettled=frozenset(unsettled))


def _settle_mes_columns(matched: dict[str, int], families: Sequence[int], body: "_Body", of_mes: bool) -> None:
    """Family takes parts too. An ERP's Status and Started speak of a whole order, and not of its present step."""
    if "family" not in matched and "part" in matched:
        matched["family"] = matched.pop("part")
    parts = [index for index in families[1:] if _SAYS_PART.fullmatch(key_of(body.headings[index]))]
    if parts and "part" not in matched:
        matched["part"] = parts[0]
    if of_mes:
        return
    if "on_machine" not in matched:
        for key in ("started", "ends", *([] if "at_stage" in matched else ["status"])):
            matched.pop(key, None)
    words = body.values(matched["status"])[:_SAMPLE_ROWS] if "status" in matched else []
    if sum(word_key(word) in LOT_STATUSES for word in words) * 2 < sum(map(bool, words)):
        del matched["status"]


def with_second_column(layout: Layout, column: Column) -> Layout:
    """With the time of day or the unit that goes with a column which the user has just named."""
    parts = {column.key + TIME, column.key + UNIT} - layout.chosen
    kept = {key: index for key, index in layout.columns.items() if key not in parts}
    found = dict(kept)
    if layout.header >= 0:
        _add_second_columns([column], found, _Body(layout.sheet, layout.first_row, layout.headings))
    added = {key: index for key, index in found.items() if key in parts and index not in layout.skipped}
    return replace(layout, columns=kept | added)


class _Body:
    def __init__(self, sheet: Sheet, first_row: int, headings: Sequence[str]) -> None:
        self.rows, self.headings = sheet.rows[first_row:], headings

    def values(self, index: int) -> list[str]:
        heading = cell_at(self.headings, index)
        return ["" if (text := cell_at(row, index)) == heading else text for row in self.rows]

    def bears_out(self, found: Found, index: int) -> bool:
        """Whether the cells are what the heading was taken to say. A "Delivery time" of 14 is not a time of day."""
        texts = {text for text in self.values(index)[:_SAMPLE_ROWS] if not is_no_date(text)} - {""}
        if found.column.kind is Kind.WHEN:
            says_hour = key_of(self.headings[index]).endswith(("hr", "hour"))
            times = self.holds_times(index) and (says_hour or any(len(text) > 2 for text in texts))
            return times or sum(map(is_date, texts)) * 2 > len(texts)
        return found.column.kind is not Kind.WHOLE or sum(map(is_number, texts)) * 2 > len(texts)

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
    if len(usable) < 2:
        return []
    kept: list[tuple[Found, int]] = []
    seen = set()
    usable.sort(key=lambda pair: key_of(body.headings[pair[1]]) not in _DIRECT_NAMES)
    # "Total dies" or "Die" beside a quantity may be the dies of one wafer, so it is asked about.
    usable.sort(key=lambda pair: pair[0].is_composed or not _says_dies(body.headings[pair[1]]))
    for found, index in usable:
        values = tuple(body.values(index))
        if any(values) and values not in seen and not (kept and _is_faint(found) and not body.bears_out(found, index)):
            kept.append((found, index))
            seen.add(values)
    return kept


def _is_faint(found: Found) -> bool:
    return found.is_composed or (found.column.kind is Kind.WHEN and found.rank >= QUALIFIED)


def _is_clear(rivals: list[tuple[Found, int]], headings: Sequence[str]) -> bool:
    """One alone says dies, or says just quantity or due, or has a well-known heading."""
    if any(found.is_composed and _says_dies(headings[index]) for found, index in rivals[1:]):
        return _says_dies(headings[rivals[0][1]])
    if [index for found, index in rivals if not _is_faint(found)] == [rivals[0][1]]:
        return True
    dies = [index for _, index in rivals if _says_dies(headings[index])]
    direct = [index for _, index in rivals if key_of(headings[index]) in _DIRECT_NAMES]
    return (dies or direct) == [rivals[0][1]]


def _add_second_columns(columns: Sequence[Column], matched: dict[str, int], body: _Body) -> None:
    headings = body.headings
    free = [index for index in range(len(headings) + 1) if index not in matched.values()]
    for column in (each for each in columns if each.kind is Kind.WHEN and each.key in matched):
        own = matched[column.key]
        stem = DATE_OR_TIME.sub("", key_of(cell_at(headings, own)))
        for index in free if column.key + TIME not in matched else ():
            rest = DATE_OR_TIME.sub("", key_of(cell_at(headings, index)))
            if (rest == stem if rest else index == own + 1) and body.holds_times(index):
                matched[column.key + TIME] = index
                break
    measured = {matched[each.key]: each for each in columns if each.key in matched and units.own_unit(each)}
    for index in free if measured else ():
        nearest = min(measured, key=lambda other: (abs(other - index), other))
        if index not in matched.values() and _holds_units(body, index, nearest, measured[nearest], free):
            matched.setdefault(measured[nearest].key + UNIT, index)


def _holds_units(body: _Body, index: int, figures: int, column: Column, unread: Sequence[int]) -> bool:
    """單位 is also a department, and a unit may be that of a neighbour which is not read."""
    heading, beside = key_of(cell_at(body.headings, index)), abs(figures - index) == 1
    words = set(body.values(index)[:_SAMPLE_ROWS]) - {""}
    known = [unit for word in words if units.is_unit_word(word) and (unit := units.unit_named(word))]
    if _UNIT_HEADING.fullmatch(heading) and beside:
        return bool(words)
    if not beside and unit_in(cell_at(body.headings, figures)):
        return False
    if _SAYS_UNIT.search(heading) or _UNIT_HEADING.fullmatch(heading):
        has_neighbour = index - 1 in unread and any(map(is_number, body.values(index - 1)[:_SAMPLE_ROWS]))
        return bool(known) or bool(_ONLY_UNIT.fullmatch(heading) and words and not has_neighbour)
    own = units.own_unit(column)
    fitting = [unit for unit in known if own and unit.measure == own.measure]
    is_code = bool(heading) and all(len(word) < 2 for word in words)  # such as a grade K
    return index == figures + 1 and not is_code and len(fitting) * 2 > len(words)
