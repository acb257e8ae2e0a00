"""Looks over a layout: columns that are missing or in doubt."""

from collections.abc import Sequence

from openpyxl.utils import get_column_letter

from packplan.io.read.layout import Layout
from packplan.io.read.matching import Matcher
from packplan.io.read.report import Report
from packplan.io.tables.schema import Column
from packplan.text import listing, tr


def require_columns(layout: Layout, columns: Sequence[Column], report: Report) -> bool:
    given = {*layout.columns, *(["family"] if "part" in layout.columns and "name" in layout.columns else [])}
    missing = [column for column in columns if column.required and column.key not in given]
    found = listing([heading[:40] for heading in layout.headings if heading], 40) or "–"
    where = layout.sheet.place(layout.header if layout.header >= 0 else None)
    for column in missing:
        message = tr("{place}: There is no column headed {column}. The headings are: {headings}")
        report.problems.append(message.format(place=where, column=column.label, headings=found))
    return not missing


def review_rivals(layout: Layout, columns: Sequence[Column], report: Report, can_ask: bool) -> None:
    matcher = Matcher(columns)
    for column in (
        each for each in columns if each.key in layout.columns.keys() - layout.chosen - layout.rivals.keys()
    ):
        index = layout.columns[column.key]
        if (found := matcher.identify(layout.heading(index))) and found.is_composed:
            note = tr("{place}: “{heading}” is read as {column}.")
            report.notes.append(
                note.format(place=layout.place(index), heading=layout.heading(index), column=column.label)
            )
    for column in (column for column in columns if column.key in layout.rivals):
        first, *others = layout.rivals[column.key]
        words = {
            "place": layout.place(first), "column": column.label, "first": layout.heading(first),
            "others": ", ".join(f"“{layout.heading(index)}”" for index in others),
        }  # fmt: skip
        if can_ask and column.key in layout.unsettled:
            message = tr(
                "{place}: Which column is {column}: “{first}” or {others}? Choose it in the preview, or with {flag}."
            )
            report.problems.append(message.format(**words, flag=column_flag(layout, first, column.title)))
        else:
            report.warn(tr("{place}: “{first}” is read as {column}, and not {others}.").format(**words))


def column_flag(layout: Layout, index: int, target: str) -> str:
    heading = layout.heading(index)
    name = heading if heading and layout.headings.count(heading) == 1 else get_column_letter(index + 1)
    return f'--column "{name}={target}"'
