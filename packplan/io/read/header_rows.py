"""Joins a header that takes more than one row."""

import re
from collections.abc import Sequence

from packplan.io.read import units
from packplan.io.read.columns import as_name
from packplan.io.read.containers.grid import Sheet
from packplan.io.read.matching import Matcher, cell_at, unit_in
from packplan.io.tables.cells import name_key
from packplan.io.tables.headings import key_of
from packplan.io.tables.schema import Kind

DATE_OR_TIME = re.compile(r"date|day|time|hour|日期|时间|时刻|时分|[日期()]")


def joined_headings(sheet: Sheet, header: int, matcher: Matcher) -> tuple[list[str], int]:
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
    if _is_grouped(*((headings, row) if below else (row, headings)), matcher):
        return True
    under_figures = [
        text for (_, text), (own, _) in zip(pairs, found, strict=True) if own and units.own_unit(own.column)
    ]
    only_units = all(re.fullmatch(r"[(\[].*[)\]]|[ymdhs/:. -]+", name_key(text)) or _is_unit(text) for _, text in pairs)
    return below and only_units and bool(under_figures)


def _is_grouped(upper: Sequence[str], lower: Sequence[str], matcher: Matcher) -> bool:
    """Only some headings have parts below them, as Wafer and Die below Qty."""
    alone = [matcher.identify(text) for index, text in enumerate(upper) if cell_at(lower, index) in ("", text)]
    parts = [text for text in lower if text and text not in upper and (matcher.identify(text) or _is_unit(text))]
    has_figures = any(text[:1].isdigit() for text in lower)
    return len(parts) > 1 and not has_figures and any(found and found.column.required for found in alone)


def _is_unit(text: str) -> bool:
    return not text.isdigit() and (units.unit_named(text) is not None or not DATE_OR_TIME.sub("", key_of(text)))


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
