"""Reads the rows of a table that has been laid out."""

import re
from collections.abc import Container, Sequence
from contextlib import suppress
from dataclasses import dataclass

from packplan.io.read import figures, timestamps, units
from packplan.io.read.columns import Habits, learn_habits, settle
from packplan.io.read.containers.grid import DoubtfulZero, Sheet
from packplan.io.read.layout import TIME, UNIT, Layout
from packplan.io.read.matching import Matcher, cell_at, unit_in
from packplan.io.read.report import Report
from packplan.io.read.rows import Sieve
from packplan.io.tables.cells import CellError, plain
from packplan.io.tables.dates import DateOrder, weekdays
from packplan.io.tables.schema import Column, Kind
from packplan.text import WEEKDAYS, listing, tr

FIGURES = (Kind.NUMBER, Kind.WHOLE)
_FLAGS = ("hold", "hot", "mother")
_STATED_UNIT = re.compile(r"(?:\bunits?|[單单]位)\s*[:=]\s*([^\s,;()]+)|\bin (\w+)", re.IGNORECASE)
_MOST_LISTED = 20


@dataclass
class Read:
    contents: list[dict[str, str]]
    """Each row's cells, by column key."""
    numbers: list[int]
    """Each row's number on the sheet."""


def read_table(
    layout: Layout, columns: Sequence[Column], report: Report, date_order: DateOrder | None = None,
    decimal_sign: str = ".", known: Container[str] = (),
) -> Read:  # fmt: skip
    """`known` has the keys of the names that the rows may refer to."""
    sheet, matched, matcher = layout.sheet, layout.columns, Matcher(columns)
    read = [column for column in columns if column.key in matched]
    needed = sorted((c for c in read if c.required), key=lambda column: column.kind is not Kind.NAME)
    names, numeric = ([matched[c.key] for c in needed if (c.kind in FIGURES) == wanted] for wanted in (False, True))
    sieve = Sieve(layout, names, numeric, known, matcher)
    numbers = sieve.rows(report)

    def texts_of(key: str) -> list[str]:
        return [cell_at(sheet.rows[number], matched[key]) for number in numbers] if key in matched else []

    texts = {column.key: texts_of(column.key) for column in read}
    sign = None if sheet.separator == ";" else decimal_sign
    habits = learn_habits(((c.kind, texts[c.key]) for c in read), sign, date_order, sheet.epoch)
    contents: list[dict[str, str]] = [{} for _ in numbers]
    for column in read:
        reader = ColumnReader(sheet, column, [(number, matched[column.key]) for number in numbers], habits, report)
        unit = layout.units.get(column.key, "")
        if column.kind in FIGURES and units.own_unit(column) and not unit:
            heading = layout.heading(matched[column.key])
            found = matcher.identify(heading)
            unit = found.unit if found else unit_in(heading)
            unit = unit or unit_around(column, [sheet.name, *sieve.remarks], sheet, report)
        row_units = [] if column.key in layout.units else texts_of(column.key + UNIT)
        values = reader.read(texts[column.key], unit, layout.place(matched[column.key]), row_units)
        if column.key + TIME in matched:
            values = reader.with_times(values, texts_of(column.key + TIME), matched[column.key + TIME])
        for content, text in zip(contents, values, strict=True):
            content[column.key] = text
    return Read(contents, numbers)


def unit_around(column: Column, remarks: Sequence[str], sheet: Sheet, report: Report) -> str:
    """A unit that a title or a footer gives for the whole table: "Unit: K", "Setup times in hours"."""
    own = units.own_unit(column)
    for remark in remarks[:500]:
        stated = _STATED_UNIT.findall(plain(remark[:300]))
        for word in filter(None, (*(named or loose for named, loose in stated), unit_in(remark))):
            unit = units.unit_named(word)
            if own and unit and not word.isdigit() and unit.measure in (own.measure, own == units.DIES and "carriers"):
                if len(word) > 1 or not word.isascii() or word.lower() in "kh":
                    return word
            elif unit is None and any(word == named for named, _ in stated):
                message = tr("{place}: “{text}” names no unit that is known, and was passed over.")
                report.warn(message.format(place=sheet.place(), text=remark[:60]))
    return ""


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
        texts = self._without_stand_ins(texts)
        if self.column.kind in FIGURES:
            texts = self._in_own_unit(texts, unit if units.own_unit(self.column) else "", unit_place, row_units)
        settled, errors = settle(self.column.kind, texts, self.habits)
        self._refuse(errors)
        self._review(texts)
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

    def _without_stand_ins(self, texts: Sequence[str]) -> Sequence[str]:
        column = self.column
        if column.required or (column.kind in (Kind.NAME, Kind.TEXT) and column.key not in _FLAGS):
            return texts
        is_stand_in = timestamps.is_no_date if column.kind is Kind.WHEN else timestamps.is_no_value
        found = [text for text in dict.fromkeys(texts) if text and is_stand_in(text)]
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

    def _review(self, texts: Sequence[str]) -> None:
        """Tell of what was read in one of two possible ways."""
        if zeros := [index for index, text in enumerate(texts) if isinstance(text, DoubtfulZero)]:
            message = tr(
                "{place}: A formula's saved result is 0, which may be only a placeholder. "
                "If so, recalculate the file in Excel and save it again."
            )
            self.report.warn(message.format(place=self._place(zeros[0])))
        firsts = {text: index for index, text in reversed(list(enumerate(texts))) if text}
        if self.column.kind is Kind.WHEN:
            zones = {timestamps.usual_spelling(text)[1]: index for text, index in firsts.items()}
            zones.pop("", None)
            for zone, index in list(zones.items())[:_MOST_LISTED]:
                message = tr("{place}: The time zone {zone} was passed over. Times are read as the plant's own clock.")
                in_doubt = len(zones) > 1 or not re.search("[1-9]", zone)
                (self.report.warn if in_doubt else self.report.notes.append)(
                    message.format(place=self._place(index), zone=zone)
                )
        for text, index in firsts.items() if self.column.kind is Kind.DAYS else ():
            with suppress(CellError):
                if plain(text).isdigit() and len(days := weekdays(text)) == 1:
                    message = tr(
                        "{place}: {text} is read as {day} only, not as a number of days. For more, write Mon-Fri."
                    )
                    day = tr("Sunday") if 6 in days else tr(WEEKDAYS[min(days)])
                    self.report.warn(message.format(place=self._place(index), text=text, day=day))
