"""The workbook for the floor: a sheet for each shift, behind the overview sheets."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from datetime import date, datetime
from pathlib import Path

from packplan.engine.analysis.shift_periods import Cutter, Period, Work, periods
from packplan.engine.schedule import Op, Schedule
from packplan.io.tables import limits
from packplan.io.tables.faults import InputError
from packplan.io.write import overview_sheets
from packplan.io.write.gantt_sheet import write_gantt
from packplan.io.write.overview_sheets import BOX, COUNT, LATE, setup_source
from packplan.io.write.xlsx import HEADER, PLAIN, TITLE, Look, SheetWriter, Styled, fitted, text_width, writing
from packplan.text import day, moment, tr

_SHORT_TIME = Look("mm-dd hh:mm", boxed=True, align="center")
_FIRST_ON_MACHINE = replace(BOX, bold=True, fill="E9EEF4")
_HEADER_ROW = 3
_WRITING_HEIGHT = 22
"""In points: room to write the actuals by hand."""


@dataclass(frozen=True)
class Selection:
    """What to export. A shift belongs to the day on which it starts. None is no limit."""

    first_day: date | None = None
    last_day: date | None = None
    stages: Collection[int] | None = None


def export_shifts(
    schedule: Schedule, path: Path, selection: Selection | None = None, method: str = "",
    progress: Callable[[float], None] = lambda share: None,
) -> None:  # fmt: skip
    """`progress` may raise, to give up; the old file then stays."""
    plant, selection = schedule.plant, selection or Selection()
    stages = set(range(len(plant.stages)) if selection.stages is None else selection.stages)
    chosen = [
        period
        for period in periods(plant, max(schedule.figures.makespan_s, int(schedule.times.start.max(initial=0)) + 1))
        if (selection.first_day or date.min) <= plant.when(period.begins_s).date() <= (selection.last_day or date.max)
    ]
    if len(chosen) > limits.EXPORT_SHIFTS:
        message = tr("The export would have {count:,} shift sheets; the limit is {most:,}. Choose fewer days.")
        raise InputError(message.format(count=len(chosen), most=limits.EXPORT_SHIFTS))
    from_s, to_s = (chosen[0].from_s, chosen[-1].to_s) if chosen else (0, 0)
    with writing(path) as book:
        overview_sheets.write_summary(book.sheet(tr("Summary")), schedule, method)
        sheet = book.sheet(tr("Schedule"))
        overview_sheets.write_schedule(sheet, schedule, stages, from_s, to_s, lambda share: progress(0.35 * share))
        overview_sheets.write_lots(book.sheet(tr("Lots")), schedule)
        overview_sheets.write_load(book.sheet(tr("Load")), schedule, stages)
        write_gantt(book.sheet(tr("Gantt")), schedule, stages, from_s, min(to_s, schedule.figures.makespan_s))
        cutter, widths = Cutter(schedule), _widths(schedule)
        for number, period in enumerate(chosen):
            progress(0.45 + 0.5 * number / len(chosen))
            begins = plant.when(period.begins_s)
            sheet = book.sheet(f"{begins:%m-%d} {period.shift}" if period.shift else day(begins))
            sheet.lay_out(widths, f"A{_HEADER_ROW + 1}")
            _write_shift(sheet, schedule, period, cutter.work_in(period), stages)


def _headings() -> list[str]:
    return [
        tr("Stage"), tr("Machine"), tr("Setup from"), tr("Setup start"), tr("Lot"), tr("Family"), tr("Customer"),
        tr("Quantity"), tr("Dies this shift"), tr("Start"), tr("End"), tr("Due"), tr("Late"), tr("Continued"),
        tr("Actual start"), tr("Actual end"), tr("Actual dies"),
    ]  # fmt: skip


def _continued(before: bool, after: bool) -> str:
    if before and after:
        return tr("◀ continued ▶")
    return tr("◀ continued") if before else tr("continues ▶") if after else ""


def _widths(schedule: Schedule) -> list[float]:
    plant = schedule.plant
    family, time = fitted(plant.families, 10) - 1.5, 10.8
    quantity = fitted((f"{lot.quantity:,}" for lot in plant.lots), 8.5)
    return [
        fitted((stage.name for stage in plant.stages), 10) - 2, fitted((machine.name for machine in plant.machines), 9),
        family, time, fitted((lot.name for lot in plant.lots), 8), family,
        min(24, fitted((lot.customer for lot in plant.lots), 11) - 1.5), quantity, quantity, time, time, time,
        6, max(9, text_width(_continued(True, True)) - 1), 8, 8, 8,
    ]  # fmt: skip


def _write_shift(sheet: SheetWriter, schedule: Schedule, period: Period, work: Work, stages: Collection[int]) -> None:
    plant, times = schedule.plant, schedule.times
    sheet.for_printing(title_rows=_HEADER_ROW)
    begins = plant.when(period.begins_s)
    sheet.add([f"{day(begins, with_year=True)}  {period.shift}"], TITLE)
    span = tr("{begin} to {end}").format(begin=moment(plant.when(period.from_s)), end=moment(plant.when(period.to_s)))
    sheet.add([span], PLAIN)
    headings = _headings()
    sheet.add(headings, HEADER, height=42)
    looks = [BOX, BOX, BOX, _SHORT_TIME, BOX, BOX, BOX, COUNT, COUNT, *[_SHORT_TIME] * 3, LATE, BOX, BOX, BOX, BOX]
    previous = None
    for stage, number, machine, dies in zip(*(each.tolist() for each in work), strict=True):
        if stage not in stages:
            continue
        op, lot = Op(stage, number), plant.lots[number]
        start, end = int(times.start[op]), int(times.end[op])
        setup_begins: datetime | None = None
        if times.setup[op] and schedule.worked(machine, period.from_s, start) > 0:
            setup_begins = plant.when(schedule.setup_start[op])
        name = plant.machines[machine].name
        sheet.add(
            [
                plant.stages[stage].name, name if machine == previous else Styled(name, _FIRST_ON_MACHINE),
                setup_begins and setup_source(schedule, op), setup_begins, lot.name, plant.families[lot.family],
                lot.customer, lot.quantity, dies, plant.when(start), plant.when(end),
                None if lot.due_s is None else plant.when(lot.due_s), tr("LATE") if schedule.late_by[number] else None,
                _continued(schedule.setup_start[op] < period.from_s or schedule.is_running(op), end > period.to_s),
                None, None, None,
            ],
            looks,
            _WRITING_HEIGHT,
        )  # fmt: skip
        previous = machine
    sheet.filter_from(_HEADER_ROW, len(headings))
