"""Picks a table's rows from what else a report prints below its header. Whatever is left out is named."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from fractions import Fraction

from packplan.io.read import units
from packplan.io.read.layout import Layout
from packplan.io.read.matching import Matcher, cell_at
from packplan.io.read.report import Report
from packplan.io.read.timestamps import is_date
from packplan.io.tables import cells
from packplan.io.tables.cells import name_key
from packplan.io.tables.headings import key_of, simplified
from packplan.text import listing, mark, tr

_TOTAL_WORD = (
    r"(?<![a-z\d])((grand ?|sub-? ?|overall )?totals?|sum|ttl|σ)(?![a-z\d])"
    r"|[合总小共累集]计|汇总|加总|总[数和量]|합계|소계|총계"
)
_NAMES_TOTAL = re.compile(rf"(\W*|.*[^-_])({_TOTAL_WORD})\W*|\*+")
"""Such as "Subtotal" and "QFN total", but not a lot called Total-1 or A-SUM."""
_TOTAL = re.compile(rf"\W*({_TOTAL_WORD}).*|.*({_TOTAL_WORD}| result| count| 计数)\W*|\*+")
_CLOSING_WORD = re.compile(
    r"\W*(average|avg|mean|count|max(imum)?|min(imum)?|(carried|brought) (forward|over)|(gesamt)?(summe|ergebnis)"
    r"|平均值?|最[大小]值?|计数?|总?[笔批]数|承前页|过次页|end|eof|trailer|total \w+|\d+ ?/ ?\d+"
    r"|approved|checked|prepared|核准|审核|批准|主管|经办)\W*"
)
_RULE = re.compile(r"[-=_*+|~#`.\s─━═┼┬┴├┤│—–]+")
_FOOTER = re.compile(
    r"\W*((prepared|printed|approved|checked|reviewed|created|generated|issued|exported) (by|on|at)\b"
    r"|page\W*\d|第 ?\d+ ?页|页[次码数]|end of (the )?(report|list|data|file)|以下空白|报表结束|续下页|接下页"
    r"|continued\b|共 ?\d+ ?[笔条批页行项]|\d+ (rows?|records?|lots?|items?)\b|(制表|列印|打印|印表)"
    r"|(notes?|remarks?|date|printed|user|units?|signature"
    r"|备注|[注註]|说明|单位|主管|审核|核准|批准|经办|日期) ?:)"
)
_LABEL = re.compile(r"[^\d:]:|^[※*#]|^page$|^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}( |$)")
_PROSE = re.compile(r"\s|[^\x00-\x7f]")
_COUNTED = re.compile(r"(.*?) ?[(\[](?:count:? ?|共 ?)?(\d{1,6}) ?(?:lots?|items?|rows?|records?|[笔条批项个件])?[)\]]")
"""A group's name with the number of its rows, such as "QFN48 (3)"."""
_LONGEST_LABEL, _DEEPEST_GROUP = 200, 5

_RULED = mark("{place}: Left out as ruled lines or repeated headings: {rows}")
_SUMMED = mark("{place}: Left out as totals: {rows}")
_GROUP_HEADS = mark("{place}: Left out as the heads of groups: {rows}")
_REMARKS = mark("{place}: Left out as titles, footers or remarks: {rows}")
_STRUCK = mark("{place}: Left out because they are struck through: {rows}")
_HIDDEN = mark("{place}: Left out because they are hidden: {rows}")
_HIDDEN_USED = mark("{place}: These rows are hidden, and were read all the same: {rows}")
_PARTLY_STRUCK = mark("{place}: These rows have a struck-through cell, and were read all the same: {rows}")
_NAMED_TOTAL = mark("{place}: These rows are named like totals, and were read all the same: {rows}")
_LOUD = (_STRUCK, _HIDDEN, _HIDDEN_USED, _PARTLY_STRUCK, _NAMED_TOTAL)
_READ_ANYWAY = {_STRUCK: _PARTLY_STRUCK, _HIDDEN: _HIDDEN_USED}
_KEPT = (None, _HIDDEN_USED, _PARTLY_STRUCK, _NAMED_TOTAL)


def _key(text: str) -> str:
    key = name_key(text[:_LONGEST_LABEL])
    return key if key.isascii() else simplified(re.sub(r"(?<=[一-鿿]) (?=[一-鿿])", "", key))


def _outline(row: Sequence[str]) -> str:
    """The same for a page's title on every page."""
    return re.sub(r"[\d\s]+", "", "".join(row))


def _line(row: Sequence[str]) -> str:
    return "\t".join(dict.fromkeys(filter(None, row)))


class RowFilter:
    """`names` and `figures` are the columns that every real row fills. `known` has each column's names in use."""

    def __init__(
        self, layout: Layout, names: Sequence[int], figures: Sequence[int],
        known: Mapping[int, Container[str]] | None = None, matcher: Matcher | None = None, dates: Sequence[int] = (),
    ) -> None:  # fmt: skip
        self._layout, self._names, self._figures, self._known = layout, names, figures, known or {}
        self._dates = dates
        self._matcher, self._read = matcher, sorted(set(layout.columns.values()))
        above = layout.sheet.rows[: layout.first_row]
        self._titles = {_outline(row) for row in above} - {""}
        self._header = above[layout.header] if layout.header >= 0 else []
        self._group_sum = self._whole_sum = Fraction(0)
        self._group_size = 0
        self._prose_names = False
        self.remarks: list[str] = [_line(row) for row in above[: max(layout.header, 0)] if any(row)]
        """The lines around the table."""

    def rows(self, report: Report) -> list[int]:
        sheet, numbers = self._layout.sheet, []
        said: dict[str, list[str]] = {}
        for number in range(self._layout.first_row, len(sheet.rows)):
            row = sheet.rows[number]
            if not any(cell_at(row, index) for index in self._read):
                self.remarks += [_line(row)] if any(row) else []
                continue
            verdict = self._other_than_data(number, row)
            if verdict == _RULED:
                self._check_units(number, row, report)
            elif verdict in _KEPT:
                self._count(row)
                verdict = self._by_looks(number, row) or verdict
            if verdict is not None:
                said.setdefault(verdict, []).append(self._described(number, row, verdict))
            if verdict in _KEPT:
                numbers.append(number)
                self._check_width(number, row, report)
        self._tell(said, report)
        return numbers

    def rows_by_looks(self, report: Report, may_leave_out: bool) -> list[int]:
        """For cells without a header, among which even a blank row keeps its place."""
        numbers = []
        said: dict[str, list[str]] = {}
        for number, row in enumerate(self._layout.sheet.rows):
            verdict = self._by_looks(number, row) if any(row) else None
            if verdict is not None:
                verdict = verdict if may_leave_out else _READ_ANYWAY.get(verdict, verdict)
                said.setdefault(verdict, []).append(self._described(number, row, verdict))
            if verdict in _KEPT:
                numbers.append(number)
        self._tell(said, report)
        return numbers

    def _tell(self, said: Mapping[str, Sequence[str]], report: Report) -> None:
        for verdict, rows in said.items():
            text = tr(verdict).format(place=self._layout.sheet.place(), rows=listing(rows, 12))
            (report.warn if verdict in _LOUD else report.notes.append)(text)

    def _described(self, number: int, row: Sequence[str], verdict: str) -> str:
        where = tr("row {row}").format(row=number + 1)
        name = next(filter(None, (*(cell_at(row, index) for index in self._names), *row)))
        return where if verdict == _RULED else f"{where} ({name[:30]})"

    def _check_width(self, number: int, row: Sequence[str], report: Report) -> None:
        sheet, headings = self._layout.sheet, self._layout.headings
        if sheet.separator and headings and len(row) > max(len(headings), self._read[-1] + 1):
            message = tr(
                "{place}: This row has more cells than the header. "
                "Put quotation marks around a value that contains “{separator}”."
            )
            report.problems.append(message.format(place=sheet.place(number), separator=sheet.separator))

    def _check_units(self, number: int, row: Sequence[str], report: Report) -> None:
        """A header that is repeated must not bring another unit."""
        if self._matcher is None:
            return
        for index in self._read:
            texts = cell_at(row, index), self._layout.heading(index)
            again, first = map(self._matcher.identify, texts)
            if not (again and first and again.unit and (own := units.own_unit(first.column))):
                continue
            if units.unit_named(again.unit) != (units.unit_named(first.unit) or own):
                message = tr("{place}: “{heading}” names another unit than the heading above. Use one unit.")
                report.problems.append(message.format(place=self._layout.sheet.place(number, index), heading=texts[0]))

    def _by_looks(self, number: int, row: Sequence[str]) -> str | None:
        sheet, struck = self._layout.sheet, []
        if sheet.struck:
            struck = [index for index in self._read if (number, index) in sheet.struck]
            if struck and (
                set(self._names[:1]) & set(struck) or len(struck) == sum(bool(cell_at(row, i)) for i in self._read)
            ):
                return _STRUCK
        if number in sheet.hidden_rows:
            return _HIDDEN_USED if self._layout.use_hidden else _HIDDEN
        return _PARTLY_STRUCK if struck else None

    def _other_than_data(self, number: int, row: Sequence[str]) -> str | None:
        names = [cell_at(row, index) for index in self._names]
        if self._is_heading(row) or (_RULE.fullmatch(text := "".join(row)) and len(text) > 2):
            return _RULED
        if self._figures and not all(names) and self._heads_group(number, row):
            return _GROUP_HEADS
        if self._is_total(row, names):
            self._group_sum, self._group_size = Fraction(0), 0
            return _SUMMED
        if self._is_remark(row, names):
            self.remarks.append(_line(row))
            return _REMARKS
        self._prose_names |= all(names) and any(map(_PROSE.search, names[:1]))
        return _NAMED_TOTAL if self._figures and any(_NAMES_TOTAL.fullmatch(_key(name)) for name in names[:1]) else None

    def _is_heading(self, row: Sequence[str]) -> bool:
        if self._header and all(key_of(cell_at(row, i)) == key_of(cell_at(self._header, i)) for i in self._read):
            return True
        if self._matcher is None or self._figure(row) is not None:
            return False
        columns = self._layout.columns
        found = [
            (index, each.column.key) for index in self._read if (each := self._matcher.identify(cell_at(row, index)))
        ]
        return len(found) >= 2 and all(columns.get(key) == index or key in self._layout.rivals for index, key in found)

    def _figure(self, row: Sequence[str]) -> Fraction | None:
        text = cell_at(row, self._figures[0]) if self._figures else ""
        return cells.number(text) if cells.is_number(text) else None

    def _count(self, row: Sequence[str]) -> None:
        if (figure := self._figure(row)) is not None:
            self._group_sum += figure
            self._whole_sum += figure
            self._group_size += 1

    def _has_known_name(self, row: Sequence[str]) -> bool:
        return any(name_key(cell_at(row, index)) in names for index, names in self._known.items())

    def _has_date(self, row: Sequence[str]) -> bool:
        """In a column of dates. That of "Printed on", or of a title merged across the table, does not count."""
        filled = [text for text in row[:50] if text]
        if _FOOTER.match(_key(filled[0] if filled else "")) or (len(filled) > 2 and len(set(filled)) == 1):
            return False
        return any(is_date(cell_at(row, index)) for index in self._dates)

    def _members(self, head: int) -> Iterator[Sequence[str]]:
        """The full rows that follow, after the heads of any inner groups."""
        rows, begun = self._layout.sheet.rows, False
        for number in range(head + 1, len(rows)):
            if all(cell_at(rows[number], index) for index in self._names):
                begun = True
                yield rows[number]
            elif begun or number - head > _DEEPEST_GROUP:
                return

    def _heads_group(self, number: int, row: Sequence[str]) -> bool:
        """Whether the row gives what the rows below share, or their count and sum. A lot with a gap does neither."""
        label, index = next(((_key(text), index) for index, text in enumerate(row) if text), ("", 0))
        counted = _COUNTED.fullmatch(label)
        shared = (counted[1] if counted else label).rpartition(":")[2].strip(" +-▶▼")
        first = next(self._members(number), ())
        columns = [at for at, text in enumerate(first) if shared and _key(text) == shared and at not in self._figures]
        if columns and (counted or (index in self._names and columns != [index] and not cells.is_number(shared))):
            return True
        if not columns and not counted:
            return False
        figures, own = [self._figure(member) or 0 for member in self._members(number)], self._figure(row)
        if counted:
            return int(counted[2]) == len(figures) and own in (None, sum(figures))
        return len(figures) > 1 and own == sum(figures) and own != self._group_sum

    def _is_total(self, row: Sequence[str], names: Sequence[str]) -> bool:
        first = names[0] if names else ""
        if (
            len(names) > 1
            and all(names)
            and not _NAMES_TOTAL.fullmatch(_key(first))
            and not _TOTAL.fullmatch(_key(names[1]))
        ):
            return False
        labels = {text for text in row[:50] if text and _TOTAL.fullmatch(_key(text))}
        others = [name for name in names if name and name not in labels]
        if labels and not others and not self._has_known_name(row):
            return True
        # With a family beside it or a count of lots, or without a label, a total is known by adding up.
        figure = self._figure(row)
        if not figure or figure not in (self._group_sum, self._whole_sum):
            return False
        if labels:
            return not first or first in labels or cells.is_number(first)
        return not first and (not others or self._group_size > 1)

    def _is_remark(self, row: Sequence[str], names: Sequence[str]) -> bool:
        has_figure = any(re.search(r"[1-9]", cell_at(row, index)) for index in self._figures)
        if self._has_known_name(row) or self._has_date(row) or (has_figure and all(names) and self._figure(row)):
            return False
        first = next(filter(None, names), "")
        if not first:
            return bool(self._figures) and (not has_figure or any(_FOOTER.match(_key(text)) for text in row[:50]))
        if _FOOTER.match(_key(first)) or (self._figures and _CLOSING_WORD.fullmatch(_key(first))):
            return True
        filled = [text for text in row if text]
        if len(self._names) + len(self._figures) < 2 or (all(names) and not self._figures and len(set(filled)) > 1):
            return False
        if _outline(row) in self._titles or _LABEL.search(_key(first)):
            return True
        alone = len(set(filled)) == 1
        return alone and (
            len(filled) > 2 or (len(filled) == 1 and bool(_PROSE.search(first)) and not self._prose_names)
        )
