"""Names the columns that are not read, and objects to those that look as if they should be."""

import re
from collections.abc import Callable, Sequence

from openpyxl.utils import get_column_letter

from packplan.io.read import units
from packplan.io.read.layout import TIME, Layout, targets
from packplan.io.read.matching import Matcher, cell_at, means_ready, unit_in
from packplan.io.read.report import Report
from packplan.io.read.review import column_flag
from packplan.io.read.timestamps import is_time_of_day, shows_time
from packplan.io.tables import cells
from packplan.io.tables.headings import key_of, simplified
from packplan.io.tables.schema import Column, Kind
from packplan.text import listing, tr

_RATE = re.compile(r"/|\bper\b|每", re.IGNORECASE)
_PRIORITY = re.compile(r"prio|^rank|优先|顺位|urgency|紧急")
_TIME_WORD = re.compile(r"\b(h|hrs?|hours?|mins?|minutes|time|capacity)\b|[小工]时|分钟|时间|产能")
_LIMIT = re.compile(r"max|long|limit|most|within|上限|最[长大多久]|时限|限[制时]")
_SENSES = {
    "setup": re.compile(r"set ?-?up|change|conver|改机|换[线型模]"),
    "wait": re.compile(r"wait|queue|rest|cure|dwell|delay|等[待候]|静置|停留|烘烤|固化"),
    "longest wait": re.compile(r"\bq[ -]?time|floor life"),
    "done": re.compile(r"done|已"),
}
_HOUR = re.compile(r"h(ou)?r|时")
_TIME_OF_DAY = re.compile(r"(cutoff|截止)?(time|时间|时刻)|cutoff")
_SAMPLE_ROWS = 2_000


def review_headings(
    layout: Layout, table: str, columns: Sequence[Column], numbers: Sequence[int], report: Report
) -> None:
    """Report the columns that hold something in these rows, but are not read."""
    unread, passed_over = _Unread(layout, table, columns, numbers), []
    for index in unread.indices():
        if unread.repeats_another(index):
            continue
        if problem := unread.problem(index):
            report.problems.append(problem)
        elif doubt := unread.order_doubt(index) if table == "orders" else unread.plant_doubt(index):
            report.warn(doubt)
        else:
            passed_over.append(layout.heading(index) or layout.place(index))
    if passed_over:
        note = tr("{place}: Columns not read: {names}")
        report.notes.append(note.format(place=layout.sheet.place(), names=listing(passed_over, 12)))


class _Unread:
    def __init__(self, layout: Layout, table: str, columns: Sequence[Column], numbers: Sequence[int]) -> None:
        self._layout, self._table, self._columns, self._matcher = layout, table, columns, Matcher(columns)
        self._rows = [layout.sheet.rows[number] for number in numbers]

    def indices(self) -> list[int]:
        filled = {index for row in self._rows for index, text in enumerate(row) if text}
        return sorted(filled - {*self._layout.columns.values(), *self._layout.skipped})

    def _texts(self, index: int) -> list[str]:
        return [cell_at(row, index) for row in self._rows]

    def _mostly(self, index: int, test: Callable[[str], bool]) -> bool:
        texts = set(self._texts(index)[:_SAMPLE_ROWS]) - {""}
        return sum(map(test, texts)) * 2 > len(texts)

    def _twin(self, index: int) -> str | None:
        """The key of a column that is read and has the same heading."""
        found, layout = self._matcher.identify(self._layout.heading(index)), self._layout
        if found is None or (twin := layout.columns.get(found.column.key)) is None:
            return None
        if found.is_composed:
            return found.column.key if key_of(layout.heading(twin)) == key_of(layout.heading(index)) else None
        return found.column.key if found[:2] == (self._matcher.identify(layout.heading(twin)) or ())[:2] else None

    def repeats_another(self, index: int) -> bool:
        key = self._twin(index)
        return key is not None and self._texts(index) == self._texts(self._layout.columns[key])

    def problem(self, index: int) -> str | None:
        heading = self._layout.heading(index)
        if key := self._twin(index):
            is_settled = key in self._layout.chosen | self._layout.unsettled
            message = tr("{place}: There are two columns “{heading}”. Remove or rename one.")
            return None if is_settled else self._about(index, message)
        if self._matcher.identify(heading):
            return None
        if (unit := units.unit_named(unit_in(heading))) and _is_stage_unit(self._table, unit):
            return self._about(index, tr("{place}: The heading “{heading}” names no stage of Stages."))
        own, rest = self._matcher.stage_in(heading)
        if not own or (rest not in ("", unit_in(heading)) and not self._is_absent(own[0])):
            own, rest = self._matcher.measure_in(heading)
            sense = _sense(simplified(cells.name_key(heading)))
            own = [c for c in own if self._is_absent(c) and sense in (set(), _sense(c.heading.lower()))]
        looks_like_unit = rest in ("", unit_in(heading)) or units.unit_named(rest) or _RATE.search(rest)
        if own and looks_like_unit and any(map(cells.is_number, self._texts(index))):
            message = tr("{place}: The heading “{heading}” needs a known unit, like {example}.")
            return self._about(index, message, example=own[0].title)
        return None

    def _is_absent(self, column: Column) -> bool:
        same = [each for each in self._columns if each is column or (column.stage and each.stage == column.stage)]
        return not any(each.key in self._layout.columns for each in same)

    def _about(self, index: int, message: str, **more: str) -> str:
        heading = self._layout.heading(index) or get_column_letter(index + 1)
        return message.format(place=self._layout.place(index), heading=heading, **more)

    def plant_doubt(self, index: int) -> str | None:
        """Figures that may be those of a column which the sheet lacks."""
        absent = [column for column in self._columns if self._is_absent(column)]
        heading = simplified(cells.name_key(self._layout.heading(index)))
        if not self._mostly(index, cells.is_number):
            return None
        if self._table == "families":
            likely = absent = [column for column in absent if column.stage]
        elif _TIME_WORD.search(heading):
            timed = [column for column in absent if units.own_unit(column) == units.MINUTE]
            absent = [column for column in timed if not column.rare]
            likely = [c for c in timed if _sense(heading) == _sense(c.heading.lower())]
        else:
            return None
        if likely:
            message = tr("{place}: “{heading}” is not read, but may be {column}. If so, head it “{column}”.")
            return self._about(index, message, column=likely[0].title)
        message = tr("{place}: “{heading}” is not read, so the plan takes no account of these times.")
        return self._about(index, message) if absent or "longest wait" in _sense(heading) else None

    def order_doubt(self, index: int) -> str | None:
        layout = self._layout
        if means_ready(unit_in(layout.heading(index))) and not self._matcher.identify(layout.heading(index)):
            return self._about(index, tr("{place}: “{heading}” is not read, since it names no stage or step."))
        if "priority" not in layout.columns and _PRIORITY.search(key_of(layout.heading(index))):
            message = tr(
                "{place}: “{heading}” is not read, but may be a priority. In PackPlan higher is more urgent. "
                "If in this column 1 is most urgent, say so in the preview or with {flag}."
            )
            return self._about(index, message, flag=column_flag(layout, index, "Priority (rank)"))
        if column := self._date_that_lacks(index):
            message = tr(
                "{place}: “{heading}” is not read, but may be the time of day of {column}. "
                "If so, say so in the preview or with {flag}."
            )
            flag = column_flag(layout, index, targets([column])[column.key + TIME][0])
            return self._about(index, message, column=column.label, flag=flag)
        return None

    def _date_that_lacks(self, index: int) -> Column | None:
        """The column of days whose times this one may hold."""
        layout, heading = self._layout, key_of(self._layout.heading(index))
        in_hours = bool(_HOUR.fullmatch(heading))
        for column in (each for each in self._columns if each.kind is Kind.WHEN):
            own = layout.columns.get(column.key)
            if own is None or column.key + TIME in layout.columns:
                continue
            if (
                (index == own + 1 or in_hours or _TIME_OF_DAY.fullmatch(heading))
                and self._mostly(
                    index, lambda text: is_time_of_day(text, in_hours or (len(text) == 6 and text.isdigit()))
                )
                and not any(map(shows_time, self._texts(own)))
            ):
                return column
        return None


def _sense(heading: str) -> set[str]:
    """What kind of time a heading speaks of. A longest wait is the opposite of a wait that must be kept."""
    senses = {sense for sense, words in _SENSES.items() if words.search(heading)}
    if "longest wait" in senses or ("wait" in senses and _LIMIT.search(heading)):
        return {"longest wait"}
    return senses


def _is_stage_unit(table: str, unit: units.Unit) -> bool:
    """An order list has other columns in hours and days, such as a lot's age."""
    return unit.measure in ("pace", "speed") if table == "families" else table == "orders" and unit == units.MINUTE
