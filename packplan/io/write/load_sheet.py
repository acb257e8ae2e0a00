"""The Load sheet: each page has some machines' hours, and their chart beside them."""

from collections.abc import Collection, Sequence
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference, Series
from openpyxl.chart.data_source import AxDataSource, NumData, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.legend import Legend
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor

from packplan.engine.schedule import Schedule
from packplan.io.write.overview_sheets import SHARE, TENTHS, Field, begin_table, machine_fields
from packplan.io.write.xlsx import SheetWriter, escaped
from packplan.text import tr

_MACHINES_A_PAGE = 24
_LEAST_CHART_ROWS = 16
_ROW_PT = 19
_CHART_WIDTH = 90
_RUN, _SETUP, _CAPACITY = -5, -4, -3
"""Columns, from the end of a row."""


def write_load(sheet: SheetWriter, schedule: Schedule, stages: Collection[int]) -> None:
    plant = schedule.plant
    loads, runs = schedule.load.tolist(), schedule.run_load.tolist()

    def of_capacity(heading: str, value: Any, look: Any = TENTHS) -> Field[int]:
        limits = [machine.capacity_s for machine in plant.machines]
        return Field(heading, 9, look, lambda at: None if limits[at] is None else value(loads[at], limits[at]))

    fields: list[Field[int]] = [
        *machine_fields(plant, lambda machine: machine),
        Field(tr("Run (h)"), 0, TENTHS, lambda machine: runs[machine] / 3600),
        Field(tr("Setup (h)"), 0, TENTHS, lambda machine: (loads[machine] - runs[machine]) / 3600),
        of_capacity(tr("Capacity (h)"), lambda load, capacity: capacity / 3600),
        of_capacity(tr("Overload (h)"), lambda load, capacity: max(0, load - capacity) / 3600),
        of_capacity(tr("Load"), lambda load, capacity: load / capacity if capacity else None, SHARE),
    ]
    begin_table(sheet, fields, beside=[2, _CHART_WIDTH, 1])
    machines = [number for number, machine in enumerate(plant.machines) if machine.stage in stages]
    for first in range(0, len(machines), _MACHINES_A_PAGE):
        if first:
            sheet.break_page()
        top = sheet.rows
        rows = [[field.value(machine) for field in fields] for machine in machines[first : first + _MACHINES_A_PAGE]]
        for row in rows:
            sheet.add(row, [field.look for field in fields], _ROW_PT)
        chart = _chart(sheet, top + 1, rows, [field.heading for field in fields])
        # It ends a little above its page's last row, since a chart that touches a break is printed on both pages.
        bottom = AnchorMarker(col=len(fields) + 2, row=top + max(len(rows), _LEAST_CHART_ROWS) - 1)
        corner = AnchorMarker(col=len(fields) + 1, row=top, rowOff=50_000)
        chart.anchor = TwoCellAnchor(_from=corner, to=bottom)  # type: ignore[assignment]  # its stub knows only "A1"
        sheet.sheet.add_chart(chart)
    sheet.filter_from(1, len(fields))


def _chart(sheet: SheetWriter, first: int, rows: Sequence[Sequence[Any]], headings: Sequence[str]) -> BarChart:
    """It holds a copy of its values, since Excel's Protected View does not read them from the cells."""

    def cells(column: int) -> Reference:
        return Reference(sheet.sheet, column + 1, first, column + 1, first + len(rows) - 1)

    names = StrData(len(rows), [StrVal(place, escaped(row[1])) for place, row in enumerate(rows)])
    bars, capacity = BarChart(), LineChart()
    bars.grouping, bars.overlap, bars.gapWidth = "stacked", 100, 40
    for chart, column, colour in ((bars, _RUN, "5B8DC9"), (bars, _SETUP, "C9CED4"), (capacity, _CAPACITY, "C00000")):
        series = Series(cells(len(headings) + column), title=headings[column])
        points = [NumVal(place, v=row[column]) for place, row in enumerate(rows) if row[column] is not None]
        series.val.numRef.numCache = NumData("General", len(rows), points)
        series.cat = AxDataSource(strRef=StrRef(str(cells(1)), names))
        if chart is bars:
            series.graphicalProperties.solidFill = colour
        else:
            series.graphicalProperties.line.noFill = True
            series.marker.symbol, series.marker.size = "dash", 9
            series.marker.graphicalProperties.solidFill = series.marker.graphicalProperties.line.solidFill = colour
        chart.series.append(series)
    bars.x_axis.delete = bars.y_axis.delete = False
    bars.x_axis.tickLblSkip, bars.y_axis.number_format = 1, "0"
    bars.legend = Legend(legendPos="t", overlay=False)
    bars += capacity
    return bars
