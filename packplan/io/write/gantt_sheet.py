"""The Gantt as coloured cells: a row for each machine, and a column for each slice of time."""

from dataclasses import replace
from itertools import groupby

import numpy as np
from openpyxl.worksheet.cell_range import CellRange

from packplan.colours import category_colour
from packplan.engine.model.working_time import DAY
from packplan.io.write.paperwork import Paperwork
from packplan.io.write.run_facts import CLOSED, FREE, SETTING_UP
from packplan.io.write.xlsx import BOX, HEADER, PLAIN, Look, SheetWriter, Styled, fitted, text_width
from packplan.text import day, duration, tr

_SLICES_S = (300, 600, 900, 1800, 3600, 7200, 14_400, 21_600, 43_200, DAY)
_MOST_COLUMNS = 360
_COLUMNS_A_PAGE = 120
_WIDTH = 1.6
_LOOKS = {FREE: PLAIN, CLOSED: Look(fill="E8E8E8"), SETTING_UP: Look(fill="6E7681")}
_AXIS = replace(HEADER, align="left", wrap=False, size=8)


def write_gantt(sheet: SheetWriter, paperwork: Paperwork) -> None:
    schedule, plant, (from_s, to_s) = paperwork.schedule, paperwork.schedule.plant, paperwork.span
    span = max(1, min(to_s, schedule.figures.makespan_s) - from_s)
    step = next((each for each in _SLICES_S if span <= each * _MOST_COLUMNS), -(-span // (_MOST_COLUMNS * DAY)) * DAY)
    begins = np.arange(from_s - (from_s - plant.midnight_s) % step, from_s + span, step)
    names = [fitted(stage.name for stage in plant.stages), fitted((machine.name for machine in plant.machines), 9)]
    sheet.lay_out([*names, *[_WIDTH] * len(begins)], "C4")
    sheet.for_printing(title_rows=3, pages_wide=-(-len(begins) // _COLUMNS_A_PAGE))
    sheet.sheet.print_title_cols = "A:B"
    sheet.sheet.sheet_view.showGridLines = False
    key = tr(
        "A column is {time}. Colours are families; dark grey is setup and light grey is closed. ! marks a late lot."
    )
    sheet.add([None, None, key.format(time=duration(step))])
    since_midnight = (begins - plant.midnight_s).tolist()
    for labels, unit, label in (
        ([tr("Stage"), tr("Machine")], max(DAY, 6 * step // DAY * DAY), day),
        (["", ""], next((each for each in _SLICES_S if each >= 4 * step), DAY), lambda when: f"{when:%H:%M}"),
    ):
        runs = [(number, len(list(run))) for number, run in groupby(each // unit for each in since_midnight)]
        texts = [label(plant.when(max(int(begins[0]), plant.midnight_s + number * unit))) for number, _ in runs]
        _add_runs(
            sheet,
            [Styled(text, HEADER) for text in labels],
            [(text, _AXIS, size) for text, (_, size) in zip(texts, runs, strict=True)],
        )
    looks: dict[tuple[int, bool], Look] = {}
    for number, machine in enumerate(plant.machines):
        if machine.stage not in paperwork.stages:
            continue
        bars = []
        for content, columns in groupby(paperwork.facts.occupants(number, begins + step // 2).tolist()):
            size = len(list(columns))
            if content < 0:
                bars.append(("", _LOOKS[content], size))
                continue
            run = paperwork.facts.runs[content]
            lot, late = plant.lots[run.lot], bool(schedule.late_by[run.lot])
            if (lot.family, late) not in looks:
                colour = "A00000" if late else "000000"
                looks[lot.family, late] = Look(
                    bold=late, colour=colour, fill=category_colour(lot.family), size=7, align="left"
                )
            name = "!" * late + lot.name + (f" +{run.batch.size - 1}" if run.batch and run.batch.size > 1 else "")
            bars.append(
                (name if 0.55 * text_width(name) <= size * _WIDTH else "!" * late, looks[lot.family, late], size)
            )
        _add_runs(sheet, [Styled(plant.stages[machine.stage].name, BOX), Styled(machine.name, BOX)], bars)


def _add_runs(sheet: SheetWriter, labels: list[Styled], runs: list[tuple[str, Look, int]]) -> None:
    row: list[Styled] = list(labels)
    for text, look, size in runs:
        if text and size > 1:
            merged = CellRange(
                min_col=len(row) + 1, max_col=len(row) + size, min_row=sheet.rows + 1, max_row=sheet.rows + 1
            )
            sheet.sheet.merged_cells.ranges.add(merged)
        row += [Styled(text or None, look), *[Styled(None, look)] * (size - 1)]
    sheet.add(row)
