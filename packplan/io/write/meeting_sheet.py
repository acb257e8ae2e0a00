"""The Overview sheet of the export. It is made of cells alone, so it shows in Protected View too."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from openpyxl.formatting.rule import DataBarRule

from packplan.colours import BLUE, count_colour, load_colour
from packplan.engine.analysis import overview_words as words
from packplan.engine.analysis.load import Load
from packplan.engine.analysis.overview import Overview, customers_in_trouble
from packplan.engine.analysis.resource_use import resources_heading, stages_served
from packplan.engine.analysis.shift_periods import Period
from packplan.engine.schedule import Schedule
from packplan.io.write.summary import mostly_held
from packplan.io.write.xlsx import BOX, COUNT, HEADER, PLAIN, TITLE, Look, SheetWriter, Styled, fitted
from packplan.text import listing, sentences, tr

_HOURS = replace(BOX, number_format="#,##0.0")
_CENTRED = replace(BOX, align="center")
_SECTION = Look(bold=True, size=12)
_WIDTH = 11


@cache
def _shaded(colour: str, number_format: str) -> Look:
    return replace(_CENTRED, fill=colour, number_format=number_format)


def _counted(value: Any, count: int, most: int) -> Styled:
    return Styled(value, _shaded(count_colour(count / most), "#,##0")) if count else Styled(None, BOX)


def write_overview(sheet: SheetWriter, schedule: Schedule, at_risk: Collection[str]) -> None:
    overview, plant = Overview(schedule), schedule.plant
    names = [*(shift.title(plant) for shift in overview.shifts), *(lot.customer for lot in plant.lots)]
    names += [use.resource.name for use in overview.resources]
    sheet.lay_out([fitted(names, 16), *[_WIDTH] * max(8, len(plant.stages) + 1)])
    sheet.for_printing(landscape=False)
    sheet.add([tr("Overview")], TITLE)
    sheet.add([sentences(mostly_held(plant), words.bottleneck(overview))], _SECTION)
    sheet.add([words.about_load(overview)])
    sheet.add([words.about_cycle_time(overview)])
    _write_load(sheet, overview, tr("Load against open time, by day"), overview.days, overview.load_by_day)
    _write_output(sheet, overview)
    _write_waiting(sheet, overview)
    _write_customers(sheet, schedule, at_risk)
    if overview.resources:
        _write_resources(sheet, overview)
    if plant.shifts:  # the tables by day are the meeting's page
        sheet.break_page()
    _write_setups(sheet, overview)
    if plant.shifts:
        _write_load(sheet, overview, tr("Load against open time, by shift"), overview.shifts, overview.load_by_shift)


def _begin(sheet: SheetWriter, title: str, finding: str, headings: Sequence[str]) -> None:
    sheet.add([])
    sheet.add([title], _SECTION)
    if finding:
        sheet.add([finding], PLAIN)
    if headings:
        sheet.add(headings, HEADER, height=28)


def _stage_names(overview: Overview) -> list[str]:
    return list(overview.schedule.plant.stage_index)


def _add_rows(sheet: SheetWriter, overview: Overview, periods: list[Period], rows: Iterable[Iterable[Any]]) -> None:
    for period, row in zip(periods, rows, strict=True):
        sheet.add([Styled(period.title(overview.schedule.plant), BOX), *row], COUNT)


def _write_load(sheet: SheetWriter, overview: Overview, title: str, periods: list[Period], load: Load) -> None:
    def cell(share: float) -> Styled:
        if math.isnan(share):
            return Styled(tr("Closed"), _CENTRED)
        return Styled(share, _shaded(load_colour(share), "0%"))

    _begin(sheet, title, "", ["", *_stage_names(overview)])
    _add_rows(sheet, overview, periods, (map(cell, row) for row in load.share.T.tolist()))


def _write_output(sheet: SheetWriter, overview: Overview) -> None:
    output = overview.output
    headings = ["", tr("Dies out"), tr("Dies due"), tr("Out late"), tr("Ahead in total")]
    _begin(sheet, tr("Dies out against dies due"), words.about_output(overview), headings)
    first, rows = sheet.rows + 1, np.column_stack([output.out, output.due, output.out_late, output.ahead])
    _add_rows(sheet, overview, output.days, rows.tolist())
    most = max(1, int(rows[:, :2].max()))
    for column, colour in (("B", BLUE), ("C", "B8BEC6")):
        bars = DataBarRule("num", 0, "num", most, colour, minLength=0, maxLength=100)
        sheet.sheet.conditional_formatting.add(f"{column}{first}:{column}{sheet.rows}", bars)


def _write_waiting(sheet: SheetWriter, overview: Overview) -> None:
    title, most = tr("Most lots waiting before each stage"), overview.waiting.most
    _begin(sheet, title, words.about_waiting(overview), ["", *_stage_names(overview)])
    longest = int(most.max())
    _add_rows(sheet, overview, overview.days, ([_counted(n, n, longest) for n in row] for row in most.T.tolist()))


def _write_customers(sheet: SheetWriter, schedule: Schedule, at_risk: Collection[str]) -> None:
    customers = customers_in_trouble(schedule, at_risk)
    headings = [tr("Customer"), tr("Lots"), tr("Late"), tr("At risk")] if customers else []
    _begin(sheet, tr("Late and at-risk lots by customer"), words.about_customers(customers), headings)
    for name, orders, late, risky in customers:
        named = Styled(listing(late + risky), PLAIN)
        sheet.add([name or tr("No customer"), orders, len(late), len(risky), named], [BOX, *[_CENTRED] * 4])


def _write_setups(sheet: SheetWriter, overview: Overview) -> None:
    count, at_once = overview.setups.count, overview.setups.at_once
    title = tr("Setups, with the most at once in brackets")
    _begin(sheet, title, words.about_setups(overview), ["", *_stage_names(overview), tr("All stages")])
    scale = [max(1, int(count[:-1].max()))] * (len(count) - 1) + [max(1, int(count[-1].max()))]
    rows = (
        [_counted(f"{n} ({peak})", max(n, peak > 0), most) for n, peak, most in zip(*shift, scale, strict=True)]
        for shift in zip(count.T.tolist(), at_once.T.tolist(), strict=True)
    )
    _add_rows(sheet, overview, overview.shifts, rows)


def _write_resources(sheet: SheetWriter, overview: Overview) -> None:
    plant = overview.schedule.plant
    name = tr("Name") if plant.crews else tr("Tool")
    headings = [name, tr("Stage"), tr("Count"), tr("Most at once"), tr("All in use (h)"), tr("Waited for (h)")]
    _begin(sheet, resources_heading(plant), "", headings)
    for use in overview.resources:
        hours = (Styled(seconds / 3600, _HOURS) for seconds in (use.all_in_use_s, use.waited_s))
        stages, count = stages_served(plant, use.resource), int(use.available.counts.max())
        sheet.add([use.resource.name, stages, count, use.most, *hours], COUNT)
