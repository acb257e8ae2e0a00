"""Looks over a layout: columns that are missing, doubled or in doubt, and those that are not read."""

from collections.abc import Sequence

from packplan.io.read import units
from packplan.io.read.layout import Layout
from packplan.io.read.matching import Matcher, cell_at, unit_in
from packplan.io.read.report import Report
from packplan.io.tables import cells
from packplan.io.tables.schema import Column
from packplan.text import listing, tr


def require_columns(layout: Layout, columns: Sequence[Column], report: Report) -> bool:
    missing = [column for column in columns if column.required and column.key not in layout.columns]
    found = listing([heading[:40] for heading in layout.headings if heading], 40) or "–"
    where = layout.sheet.place(layout.header if layout.header >= 0 else None)
    for column in missing:
        message = tr("{place}: There is no column headed {column}. The headings are: {headings}")
        report.problems.append(message.format(place=where, column=column.label, headings=found))
    return not missing


def review_rivals(layout: Layout, columns: Sequence[Column], report: Report, can_ask: bool) -> None:
    for column in (column for column in columns if column.key in layout.rivals):
        first, *others = layout.rivals[column.key]
        words = {
            "place": layout.place(first), "column": column.label, "title": column.title, "first": layout.heading(first),
            "others": ", ".join(f"“{layout.heading(index)}”" for index in others),
        }  # fmt: skip
        if can_ask and column.key in layout.unsettled:
            message = tr(
                "{place}: Which column is {column}: “{first}” or {others}? "
                'Choose it in the preview, or with --column "{first}={title}".'
            )
            report.problems.append(message.format(**words))
        else:
            report.warn(tr("{place}: “{first}” is read as {column}, and not {others}.").format(**words))


def review_headings(
    layout: Layout, table: str, columns: Sequence[Column], numbers: Sequence[int], report: Report
) -> None:
    """Report the columns that hold something in these rows, but are not read."""
    matcher, rows, passed_over = Matcher(columns), [layout.sheet.rows[number] for number in numbers], []
    filled = {index for row in rows for index, text in enumerate(row) if text}
    for index in sorted(filled - {*layout.columns.values(), *layout.skipped}):
        heading, where = layout.heading(index), layout.place(index)
        found, unit = matcher.identify(heading), units.unit_named(unit_in(heading))
        twin = layout.columns.get(found.column.key) if found else None
        stage_columns, rest = matcher.stage_in(heading)
        if found and twin is not None and found[:2] == (matcher.identify(layout.heading(twin)) or ())[:2]:
            same = all(cell_at(row, index) == cell_at(row, twin) for row in rows)
            if not same and found.column.key not in layout.chosen and found.column.key not in layout.unsettled:
                message = tr("{place}: There are two columns “{heading}”. Remove or rename one.")
                report.problems.append(message.format(place=where, heading=heading))
                continue
            passed_over += [] if same else [heading]
        elif found is None and unit and _is_stage_unit(table, unit):
            message = tr("{place}: The heading “{heading}” names no stage of Stages.")
            report.problems.append(message.format(place=where, heading=heading))
        elif (
            found is None
            and stage_columns
            and rest in ("", unit_in(heading))
            and any(cells.is_number(cell_at(row, index)) for row in rows)
        ):
            message = tr("{place}: The heading “{heading}” needs a known unit, like {example}.")
            report.problems.append(message.format(place=where, heading=heading, example=stage_columns[0].title))
        else:
            passed_over.append(heading or where)
    if passed_over:
        note = tr("{place}: Columns not read: {names}")
        report.notes.append(note.format(place=layout.sheet.place(), names=listing(passed_over, 12)))


def _is_stage_unit(table: str, unit: units.Unit) -> bool:
    """An order list has other columns in hours and days, such as a lot's age."""
    return unit.measure in ("pace", "speed") if table == "families" else table == "orders" and unit == units.MINUTE
