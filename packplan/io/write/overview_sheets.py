"""The sheets of the export that cover the plan as a whole: Summary, Schedule, Lots and Load."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from openpyxl.chart import BarChart, LineChart, Reference, Series
from openpyxl.chart.legend import Legend

from packplan.engine.analysis.warnings import describe, warnings_of
from packplan.engine.core.arrays import NONE
from packplan.engine.schedule import Op, Schedule
from packplan.io.tables.schema import IDLE
from packplan.io.write.summary import method_name, on_time_thousandths
from packplan.io.write.xlsx import DATE_TIME, HEADER, PLAIN, TITLE, Look, SheetWriter, Styled, fitted, text_width
from packplan.text import tr

BOX = Look(boxed=True)
COUNT = replace(BOX, number_format="#,##0")
LATE = replace(BOX, bold=True, colour="C00000", align="center")
_TENTHS = replace(BOX, number_format="#,##0.0")
_SHARE = replace(BOX, number_format="0.0%")
_WHEN = replace(BOX, number_format=DATE_TIME)
_BOLD = Look(bold=True, size=12)
_WHEN_WIDTH = 17
_MACHINES_A_CHART = 24


def setup_source(schedule: Schedule, op: Op) -> str:
    """The family that the machine changes from."""
    plant, before = schedule.plant, schedule.previous_lot[op]
    family = plant.machines[schedule.machine(op)].current_family if before == NONE else plant.lots[before].family
    return tr(IDLE) if family is None else plant.families[family]


def _begin_table(sheet: SheetWriter, columns: Sequence[tuple[str, float, Look]], landscape: bool = True) -> list[Look]:
    sheet.lay_out([max(width, text_width(heading) + 4) for heading, width, _ in columns], "A2")
    sheet.for_printing(title_rows=1, landscape=landscape)
    sheet.add([heading for heading, _, _ in columns], HEADER, height=20)
    return [look for _, _, look in columns]


def _lot_columns(schedule: Schedule) -> list[tuple[str, float, Look]]:
    plant = schedule.plant
    return [
        (tr("Lot"), fitted(lot.name for lot in plant.lots), BOX),
        (tr("Family"), fitted(plant.families), BOX),
        (tr("Customer"), fitted(lot.customer for lot in plant.lots), BOX),
        (tr("Quantity"), fitted(f"{lot.quantity:,}" for lot in plant.lots), COUNT),
    ]


def _machine_columns(schedule: Schedule) -> list[tuple[str, float, Look]]:
    return [
        (tr("Stage"), fitted(stage.name for stage in schedule.plant.stages), BOX),
        (tr("Machine"), fitted(machine.name for machine in schedule.plant.machines), BOX),
    ]


def write_summary(sheet: SheetWriter, schedule: Schedule, method: str) -> None:
    plant, figures, lots = schedule.plant, schedule.figures, len(schedule.plant.lots)
    sheet.lay_out([30, 20, 50])
    sheet.for_printing(landscape=False)
    sheet.add([tr("Plan summary")], TITLE)
    for label, value, look in (
        (tr("Method"), method_name(method), replace(BOX, align="right")),
        (tr("Plan start"), plant.start, _WHEN),
        (tr("Finish"), plant.when(figures.makespan_s), _WHEN),
        (tr("Lots"), lots, COUNT),
        (tr("Late lots"), figures.late_lots, COUNT),
        (tr("On time"), on_time_thousandths(schedule) / 1000, _SHARE),
        (tr("Lateness × priority (h)"), figures.lateness_s / 3600, _TENTHS),
        (tr("Overload (h)"), figures.overload_s / 3600, _TENTHS),
        (tr("Setup (h)"), figures.setup_s / 3600, _TENTHS),
        (tr("Workload (h)"), figures.workload_s / 3600, _TENTHS),
    ):
        sheet.add([label, Styled(value, look)], BOX)
    sheet.add([])
    sheet.add([tr("Warnings")], _BOLD)
    for line in [describe(schedule, warning) for warning in warnings_of(schedule)] or [
        tr("No lot is late and no machine is overloaded.")
    ]:
        sheet.add([line], PLAIN)


def write_schedule(
    sheet: SheetWriter,
    schedule: Schedule,
    stages: Collection[int],
    from_s: int,
    to_s: int,
    progress: Callable[[float], None],
) -> None:
    plant, times = schedule.plant, schedule.times
    looks = _begin_table(
        sheet,
        [
            *_machine_columns(schedule), *_lot_columns(schedule), (tr("Setup from"), fitted(plant.families), BOX),
            (tr("Setup start"), _WHEN_WIDTH, _WHEN), (tr("Setup (min)"), 0, _TENTHS), (tr("Start"), _WHEN_WIDTH, _WHEN),
            (tr("End"), _WHEN_WIDTH, _WHEN), (tr("Run (min)"), 0, _TENTHS), (tr("Due"), _WHEN_WIDTH, _WHEN),
            (tr("Late"), 0, LATE),
        ],
    )  # fmt: skip
    for number, machine in enumerate(plant.machines):
        progress(number / len(plant.machines))
        for op in schedule.ops_on(number) if machine.stage in stages else ():
            lot, setup = plant.lots[op.lot], int(times.setup[op])
            if schedule.setup_start[op] < to_s and max(times.end[op], times.start[op] + 1) > from_s:
                sheet.add(
                    [
                        plant.stages[op.stage].name,
                        machine.name,
                        lot.name,
                        plant.families[lot.family],
                        lot.customer,
                        lot.quantity,
                        setup_source(schedule, op) if setup else None,
                        plant.when(schedule.setup_start[op]) if setup else None,
                        setup / 60,
                        plant.when(times.start[op]),
                        plant.when(times.end[op]),
                        int(schedule.run[op]) / 60,
                        None if lot.due_s is None else plant.when(lot.due_s),
                        tr("LATE") if schedule.late_by[op.lot] else None,
                    ],
                    looks,
                )
    sheet.filter_from(1, len(looks))


def write_lots(sheet: SheetWriter, schedule: Schedule) -> None:
    plant = schedule.plant
    looks = _begin_table(
        sheet,
        [
            *_lot_columns(schedule), (tr("Priority"), 0, COUNT), (tr("Start"), _WHEN_WIDTH, _WHEN),
            (tr("Finish"), _WHEN_WIDTH, _WHEN), (tr("Due"), _WHEN_WIDTH, _WHEN), (tr("Spare (h)"), 0, _TENTHS),
            (tr("Late by (h)"), 0, _TENTHS), (tr("Late"), 0, LATE),
        ],
    )  # fmt: skip
    for number, lot in enumerate(plant.lots):
        finish, late_by = int(schedule.finish[number]), int(schedule.late_by[number])
        sheet.add(
            [
                lot.name, plant.families[lot.family], lot.customer, lot.quantity, lot.priority,
                plant.when(schedule.times.start[lot.stages[0], number]), plant.when(finish),
                None if lot.due_s is None else plant.when(lot.due_s),
                None if lot.due_s is None or late_by else (lot.due_s - finish) / 3600,
                late_by / 3600 or None, tr("LATE") if late_by else None,
            ],
            looks,
        )  # fmt: skip
    sheet.filter_from(1, len(looks))


def write_load(sheet: SheetWriter, schedule: Schedule, stages: Collection[int]) -> None:
    plant = schedule.plant
    hours = [tr("Run (h)"), tr("Setup (h)"), tr("Capacity (h)"), tr("Overload (h)")]
    columns = [*_machine_columns(schedule), *((heading, 0, _TENTHS) for heading in hours), (tr("Load"), 9, _SHARE)]
    looks = _begin_table(sheet, columns)
    for number, machine in enumerate(plant.machines):
        if machine.stage in stages:
            load, run, capacity = int(schedule.times.load[number]), int(schedule.run_load[number]), machine.capacity_s
            limited = (
                [None] * 3
                if capacity is None
                else [capacity / 3600, max(0, load - capacity) / 3600, load / capacity if capacity else None]
            )
            sheet.add(
                [plant.stages[machine.stage].name, machine.name, run / 3600, (load - run) / 3600, *limited], looks
            )
    sheet.filter_from(1, len(looks))
    for number, first in enumerate(range(2, sheet.rows + 1, _MACHINES_A_CHART)):
        chart = _load_chart(sheet, first, min(sheet.rows, first + _MACHINES_A_CHART - 1))
        sheet.sheet.add_chart(chart, f"I{2 + number * 20}")


def _load_chart(sheet: SheetWriter, first: int, last: int) -> BarChart:
    bars, capacity = BarChart(), LineChart()
    bars.grouping, bars.overlap, bars.gapWidth, bars.width, bars.height = "stacked", 100, 40, 22, 8.5
    for chart, column, title, colour in (
        (bars, 3, tr("Run (h)"), "5B8DC9"),
        (bars, 4, tr("Setup (h)"), "9AA1AA"),
        (capacity, 5, tr("Capacity (h)"), "C00000"),
    ):
        series = Series(Reference(sheet.sheet, column, first, column, last), title=title)
        if chart is bars:
            series.graphicalProperties.solidFill = colour
        else:
            series.graphicalProperties.line.noFill = True
            series.marker.symbol, series.marker.size = "dash", 9
            series.marker.graphicalProperties.solidFill = series.marker.graphicalProperties.line.solidFill = colour
        chart.series.append(series)
    bars.set_categories(Reference(sheet.sheet, 2, first, 2, last))
    bars.x_axis.delete = bars.y_axis.delete = False
    bars.x_axis.tickLblSkip, bars.y_axis.number_format = 1, "0"
    bars.legend = Legend(legendPos="t", overlay=False)
    bars += capacity
    return bars
