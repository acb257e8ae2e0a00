"""Reads the rows of a table that has been laid out."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from packplan.io.read import figures, timestamps, units
from packplan.io.read.columns import Habits, learn_habits, settle
from packplan.io.read.containers.grid import DateText, DoubtfulZero, Sheet, UnseenTime
from packplan.io.read.date_columns import first_swapped, swapped, with_full_year
from packplan.io.read.known import NOTHING_KNOWN, Known
from packplan.io.read.layout import FILL_DOWN, TIME, UNIT, Layout
from packplan.io.read.matching import Matcher, cell_at, unit_in
from packplan.io.read.report import Report
from packplan.io.read.rows import RowFilter
from packplan.io.read.stated_units import unit_around
from packplan.io.tables import cells, marks
from packplan.io.tables.cells import CellError, plain
from packplan.io.tables.dates import DateOrder, weekdays
from packplan.io.tables.schema import Column, Kind
from packplan.text import WEEKDAYS, day, listing, mark, tr

FIGURES = (Kind.NUMBER, Kind.WHOLE)
_SELDOM_SHORT = ("capacity", "default_setup", "wait", "longest_wait", "minutes", "margin")
_MARKS = ("hold", "hot")
_FLAGS = (*_MARKS, "mother")
_DEADLINES = ("due", "to", "repeat_until")
_ZONE = mark("{place}: The time zone {zone} was passed over. Times are read as the plant's own clock.")
_MOST_LISTED = 20


@dataclass
class Read:
    contents: list[dict[str, str]]
    """Each row's cells, by column key."""
    numbers: list[int]
    """Each row's number on the sheet."""


def read_table(
    layout: Layout, columns: Sequence[Column], report: Report, date_order: DateOrder | None = None,
    decimal_sign: str = ".", known: Known = NOTHING_KNOWN,
) -> Read:  # fmt: skip
    sheet, matched, matcher = layout.sheet, layout.columns, Matcher(columns)
    read = [column for column in columns if column.key in matched]
    needed = sorted((c for c in read if c.must_be_filled), key=lambda column: column.kind is not Kind.NAME)
    names, numeric = ([matched[c.key] for c in needed if (c.kind in FIGURES) == wanted] for wanted in (False, True))
    in_use = {matched[key]: each for key, each in known.names.items() if key in matched}
    sieve = RowFilter(layout, names, numeric, in_use, matcher, [matched[c.key] for c in read if c.kind is Kind.WHEN])
    numbers = sieve.rows(report)

    def texts_of(key: str) -> list[str]:
        return _texts(layout, numbers, key) if key in matched else []

    texts = {column.key: texts_of(column.key) for column in read}
    sign = None if sheet.separator == ";" else decimal_sign
    habits = learn_habits(((c.kind, texts[c.key]) for c in read), sign, date_order, sheet.epoch, known.plan_start)
    contents: list[dict[str, str]] = [{} for _ in numbers]
    for column in read:
        reader = ColumnReader(sheet, column, [(number, matched[column.key]) for number in numbers], habits, report)
        unit = layout.units.get(column.key, "")
        if column.kind in FIGURES and units.own_unit(column) and not unit:
            heading = layout.heading(matched[column.key])
            found = matcher.identify(heading)
            unit = found.unit if found else unit_in(heading)
            unit = unit or unit_around(column, sieve.remarks, sheet, report)
        row_units = [] if column.key in layout.units else texts_of(column.key + UNIT)
        if column.key + TIME in matched:  # the time is seen in that column
            texts[column.key] = [_without_stray_time(text) for text in texts[column.key]]
        values = reader.read(texts[column.key], unit, layout.place(matched[column.key]), row_units)
        if column.kind is Kind.WHEN and (zone := timestamps.zone_in(layout.heading(matched[column.key]))):
            report.warn(tr(_ZONE).format(place=layout.place(matched[column.key]), zone=zone))
        if column.key + TIME in matched:
            values = reader.with_times(values, texts_of(column.key + TIME), matched[column.key + TIME])
        for content, text in zip(contents, values, strict=True):
            content[column.key] = text
    return Read(contents, numbers)


def _texts(layout: Layout, numbers: Sequence[int], key: str) -> list[str]:
    """A time of day is filled down with its date, and never into a row that has its own."""
    rows, index, own = layout.sheet.rows, layout.columns[key], key.removesuffix(TIME)
    texts = [cell_at(rows[number], index) for number in numbers]
    if layout.says(own, FILL_DOWN) and own in layout.columns:
        for at in range(1, len(numbers)):
            if not texts[at] and not cell_at(rows[numbers[at]], layout.columns[own]):
                texts[at] = texts[at - 1]
    return texts


def _without_stray_time(text: str) -> str:
    """Programs that work a day out through time zones leave seconds or minutes on it, which no format shows."""
    if not isinstance(text, UnseenTime):
        return text
    date, _, time = text.partition(" ")
    return DateText(date if time.startswith("00:") else text)


@dataclass
class ColumnReader:
    """Reads cells that hold one kind of thing, and reports on them by their places."""

    sheet: Sheet
    column: Column
    places: Sequence[tuple[int, int]]
    habits: Habits
    report: Report

    def read(
        self, texts: Sequence[str], unit: str = "", unit_place: str = "", row_units: Sequence[str] = ()
    ) -> list[str]:
        texts = self._without_stand_ins(self._without_apostrophes(texts))
        if self.column.kind is Kind.WHEN and self.column.key in _DEADLINES:
            texts = self._with_unseen_times(texts)
        if self.column.kind in FIGURES:
            texts = self._in_own_unit(texts, unit if units.own_unit(self.column) else "", unit_place, row_units)
        settled, errors = settle(self.column.kind, texts, self.habits)
        self._refuse(errors)
        self._review_zeros(texts)
        firsts = {text: index for index, text in reversed(list(enumerate(texts))) if text}
        if self.column.kind is Kind.WHEN:
            self._review_zones(firsts)
            self._review_dates(texts, settled)
        elif self.column.kind is Kind.DAYS:
            self._review_days(firsts)
        elif self.column.kind is Kind.TIME:
            self._review_hours(firsts)
        elif units.own_unit(self.column) == units.MINUTE and self.column.key in _SELDOM_SHORT:
            self._review_minutes(firsts)
        return settled

    def with_times(self, dates: Sequence[str], times: Sequence[str], time_column: int) -> list[str]:
        width = 6 if any(len(time) > 4 and time.isdigit() for time in times) else 0  # 80000 has lost its first 0
        joined = list(dates)
        for index, time in enumerate(times):
            try:
                joined[index] = timestamps.joined(dates[index], time.zfill(width) if time.isdigit() else time)
            except CellError as error:
                self.report.problems.append(f"{self.sheet.place(self.places[index][0], time_column)}: {error}")
        return joined

    def _place(self, index: int) -> str:
        return self.sheet.place(*self.places[index])

    def _refuse(self, errors: dict[int, str]) -> None:
        self.report.problems += [f"{self._place(index)}: {message}" for index, message in errors.items()]

    @staticmethod
    def _without_apostrophes(texts: Sequence[str]) -> Sequence[str]:
        """In a workbook, one is Excel's sign for text only before a digit, or in the whole column."""
        marked = [text for text in texts if text.startswith("'")]
        if not marked:
            return texts
        is_habit = 1 < len(marked) == sum(map(bool, texts))
        return [cells.without_apostrophe(text) if is_habit or text[1:2].isdigit() else text for text in texts]

    def _with_unseen_times(self, texts: Sequence[str]) -> Sequence[str]:
        read = [_without_stray_time(text) for text in texts]
        if kept := [index for index, text in enumerate(texts) if isinstance(text, UnseenTime) and text == read[index]]:
            message = tr(
                "{place}: This cell shows only a day, but holds {text}. That time is read, here and in the cells like "
                "it. If the end of the day is meant, enter the date again without a time."
            )
            self.report.warn(message.format(place=self._place(kept[0]), text=texts[kept[0]]))
        return read

    def _review_dates(self, texts: Sequence[str], settled: Sequence[str]) -> None:
        years = self.habits.year_place
        short = (index for index, text in enumerate(texts) if with_full_year(text, years) != text)
        if (index := next(short, None)) is not None:
            note = tr("{place}: The year has two digits, here and in the cells like it: {before} is read as {after}.")
            self.report.notes.append(note.format(place=self._place(index), before=texts[index], after=settled[index]))
        elif found := first_swapped(texts, self.habits.plan_start):
            message = tr(
                "{place}: Day and month look swapped in this column: {read} may mean {meant}. Excel does that when it "
                "opens a list with another date order. If so, import the original list, without saving it in Excel."
            )
            index, at = found
            self.report.warn(message.format(place=self._place(index), read=day(at, True), meant=day(swapped(at), True)))

    def _without_stand_ins(self, texts: Sequence[str]) -> Sequence[str]:
        column = self.column
        if column.must_be_filled or (column.kind in (Kind.NAME, Kind.TEXT) and column.key not in _FLAGS):
            return texts
        is_stand_in = timestamps.is_no_date if column.kind is Kind.WHEN else timestamps.is_no_value
        noes = marks.words_for_no(set(texts)) if column.key in _MARKS else ()
        found = [text for text in dict.fromkeys(texts) if text and (text in noes or is_stand_in(text))]
        if not found:
            return texts
        note = tr("{place}: In {column}, read as blank: {texts}")
        place = self._place(texts.index(found[0]))
        self.report.notes.append(note.format(place=place, column=column.label, texts=listing(found)))
        blanks = set(found)
        return ["" if text in blanks else text for text in texts]

    def _in_own_unit(self, texts: Sequence[str], unit: str, unit_place: str, row_units: Sequence[str]) -> list[str]:
        if unit and any(texts):
            try:
                units.factor(self.column, unit)
            except CellError as error:
                self.report.problems.append(f"{unit_place}: {error}")
                return [text and "1" for text in texts]  # stand-ins that no later check reports again
        # A heading in thousands over a column of pieces means thousands of pieces.
        scaled = bool(unit) and units.converts(self.column, unit) and units.factor(self.column, unit) != 1
        stated = [unit if not each or (scaled and units.unit_named(each) == units.DIES) else each for each in row_units]
        result = figures.converted(self.column, texts, stated or [unit] * len(texts), self.habits)
        self._refuse(result.errors)
        for word, index in result.units.items():
            note = tr("{place}: Converted from “{unit}” to {own}, here and in the cells like it: {before} is {after}.")
            self.report.notes.append(
                note.format(
                    place=self._place(index), unit=word,
                    own=units.own_unit_name(self.column), before=texts[index], after=result.texts[index],
                )
            )  # fmt: skip
        return result.texts

    def _review_zeros(self, texts: Sequence[str]) -> None:
        if zeros := [index for index, text in enumerate(texts) if isinstance(text, DoubtfulZero)]:
            message = tr(
                "{place}: A formula's saved result is 0, which may be only a placeholder. "
                "If so, recalculate the file in Excel and save it again."
            )
            self.report.warn(message.format(place=self._place(zeros[0])))

    def _review_zones(self, firsts: Mapping[str, int]) -> None:
        zones = {timestamps.usual_spelling(text)[1]: index for text, index in firsts.items()}
        zones.pop("", None)
        for zone, index in list(zones.items())[:_MOST_LISTED]:
            in_doubt = len(zones) > 1 or not re.search("[1-9]", zone)
            say = self.report.warn if in_doubt else self.report.notes.append
            say(tr(_ZONE).format(place=self._place(index), zone=zone))

    def _review_days(self, firsts: Mapping[str, int]) -> None:
        for text, index in firsts.items():
            with suppress(CellError):
                if re.fullmatch(r"\d( ?/ ?7)?", plain(text)):
                    message = tr(
                        "{place}: {text} is read as {day} only, not as a number of days. For more, write Mon-Fri."
                    )
                    days = [tr("Sunday") if day == 6 else tr(WEEKDAYS[day]) for day in sorted(weekdays(text))]
                    self.report.warn(message.format(place=self._place(index), text=text, day=listing(days)))

    def _review_hours(self, firsts: Mapping[str, int]) -> None:
        """A 24:00 that has lost its format is the number 1."""
        if "1" in firsts and not self.habits.day_fractions and self.column.key == "end":
            message = tr("{place}: 1 is read as 01:00. For the end of the day, write 24:00.")
            self.report.warn(message.format(place=self._place(firsts["1"])))

    def _review_minutes(self, firsts: Mapping[str, int]) -> None:
        """A time or a percentage that has lost its format is a fraction."""
        figures = {cells.number(text): text for text in firsts if cells.is_number(text) and cells.number(text) > 0}
        if figures and min(figures) < 1 and max(figures) < 2:
            message = tr(
                "{place}: {text} is read as minutes, and no figure here reaches two minutes. "
                "If they are hours, parts of a day or percentages, give them in minutes."
            )
            text = figures[min(figures)]
            self.report.warn(message.format(place=self._place(firsts[text]), text=text))
