"""The sheets of the export that cover the plan as a whole: Summary, Schedule, Lots and On hold."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, Generic, TypeVar

from packplan.engine.analysis.cycle_time import cycle_time
from packplan.engine.analysis.risk import Risk
from packplan.engine.analysis.warnings import describe, warnings_of
from packplan.engine.model.lots import HeldLot, Lot, remark_headings, remark_under
from packplan.engine.model.plant import Plant
from packplan.engine.schedule import Schedule
from packplan.io.write.paperwork import Paperwork
from packplan.io.write.run_facts import RunRecord
from packplan.io.write.summary import method_name, mostly_held, on_time_thousandths, risk_line
from packplan.io.write.xlsx import BOX, COUNT, DATE_TIME, HEADER, TITLE, Look, SheetWriter, Styled, fitted, text_width
from packplan.text import tr

Item = TypeVar("Item")
TENTHS = replace(BOX, number_format="#,##0.0")
SHARE = replace(BOX, number_format="0.0%")
_PERCENT = replace(BOX, number_format="0%")
_MARK = replace(BOX, bold=True, align="center")
_LATE = replace(_MARK, colour="C00000")
_WHEN = replace(BOX, number_format=DATE_TIME, align="left")
_DAY = replace(_WHEN, number_format="yyyy-mm-dd")
_RIGHT, _WHEN_RIGHT = replace(BOX, align="right"), replace(_WHEN, align="right")
_BOLD = Look(bold=True, size=12)
_WHEN_WIDTH = 17


@dataclass(frozen=True)
class Field(Generic[Item]):
    """A column of a table that has a row for each item."""

    heading: str
    width: float
    look: Look
    value: Callable[[Item], Any]


def begin_table(sheet: SheetWriter, fields: Sequence[Field[Item]], beside: Sequence[float] = ()) -> None:
    """`beside` has the widths of any columns to the right of it."""
    sheet.lay_out([*(max(field.width, text_width(field.heading) + 4) for field in fields), *beside], "A2")
    sheet.for_printing(title_rows=1)
    sheet.add([field.heading for field in fields], HEADER, height=20)


def _write_table(sheet: SheetWriter, fields: Sequence[Field[Item]], items: Iterable[Item]) -> None:
    begin_table(sheet, fields)
    looks, values = [field.look for field in fields], [field.value for field in fields]
    for item in items:
        sheet.add([value(item) for value in values], looks)
    sheet.filter_from(1, len(fields))


def _if(needed: object, *fields: Field[Item]) -> tuple[Field[Item], ...]:
    """A plant sees no column for what it does not use."""
    return fields if needed else ()


def machine_fields(plant: Plant, machine_of: Callable[[Item], int]) -> list[Field[Item]]:
    stages = [plant.stages[machine.stage].name for machine in plant.machines]
    names, models = [machine.name for machine in plant.machines], [machine.model for machine in plant.machines]
    return [
        Field(tr("Stage"), fitted(stages), BOX, lambda item: stages[machine_of(item)]),
        Field(tr("Machine"), fitted(names), BOX, lambda item: names[machine_of(item)]),
        *_if(any(models), Field(tr("Model"), fitted(models), BOX, lambda item: models[machine_of(item)])),
    ]


def _due(plant: Plant, lot: Lot | HeldLot) -> Styled:
    """A due date without a time of day shows as that day, and not as midnight of the next."""
    if lot.due_s is None:
        return Styled(None, _WHEN)
    due = plant.when(lot.due_s)
    return Styled(due - timedelta(days=1), _DAY) if lot.due_by_day else Styled(due, _WHEN)


def _lot_fields(
    plant: Plant, lots: Sequence[Lot | HeldLot], lot_of: Callable[[Item], Lot | HeldLot]
) -> list[Field[Item]]:
    def own(heading: str) -> Field[Item]:
        width = fitted(remark_under(lot, heading) for lot in lots)
        return Field(heading, width, BOX, lambda item: remark_under(lot_of(item), heading))

    return [
        Field(tr("Lot"), fitted(lot.name for lot in lots), BOX, lambda item: lot_of(item).name),
        Field(tr("Family"), fitted(plant.families), BOX, lambda item: plant.families[lot_of(item).family]),
        Field(tr("Customer"), fitted(lot.customer for lot in lots), BOX, lambda item: lot_of(item).customer),
        Field(tr("Quantity"), fitted(f"{lot.quantity:,}" for lot in lots), COUNT, lambda item: lot_of(item).quantity),
        *map(own, remark_headings(lots)),
    ]


def _has_limits(plant: Plant) -> bool:
    return any(visit.step.longest_wait_s is not None for visit in plant.ops.visits)


def write_summary(sheet: SheetWriter, paperwork: Paperwork, method: str, risk: Risk) -> None:
    schedule = paperwork.schedule
    plant, figures, until_s = schedule.plant, schedule.figures, paperwork.span[1]
    cycle = cycle_time(schedule)
    sheet.lay_out([30, 20, 50])
    sheet.for_printing(landscape=False)
    sheet.add([tr("Plan summary")], TITLE)
    sheet.add([paperwork.stamp])
    for label, value, look in (
        (tr("Method"), method_name(method), _RIGHT),
        (tr("Plan start"), plant.start, _WHEN_RIGHT),
        (tr("Finish"), plant.when(figures.makespan_s), _WHEN_RIGHT),
        (tr("Shift sheets until"), plant.when(until_s) if until_s < figures.makespan_s else None, _WHEN_RIGHT),
        (tr("Lots"), len(plant.orders), COUNT),
        (tr("Lots on hold"), len(plant.held) or None, COUNT),
        (tr("Late lots"), figures.late_lots, COUNT),
        (tr("On time"), None if mostly_held(plant) else on_time_thousandths(schedule) / 1000, SHARE),
        (tr("Lots at risk"), len(risk.at_risk), COUNT),
        (tr("Safety margin (min)"), plant.margin_s / 60 or None, COUNT),
        (tr("Overstay (h)"), schedule.score.overstay / 3600 if _has_limits(plant) else None, TENTHS),
        (tr("Lateness × priority (h)"), figures.lateness_s / 3600, TENTHS),
        (tr("Overload (h)"), figures.overload_s / 3600, TENTHS),
        (tr("Number of setups"), schedule.setups, COUNT),
        (tr("Setup (h)"), figures.setup_s / 3600, TENTHS),
        (tr("Workload (h)"), figures.workload_s / 3600, TENTHS),
        (tr("Mean cycle time (h)"), cycle.cycle_s / 3600, TENTHS),
        (tr("Mean pure run time (h)"), cycle.run_s / 3600, TENTHS),
    ):
        if value is not None:
            sheet.add([label, Styled(value, look)], BOX)
    sheet.add([])
    sheet.add([risk_line(risk)])
    if paperwork.changes is not None:
        sheet.add([paperwork.changes.headline])
    sheet.add([])
    sheet.add([tr("Warnings")], _BOLD)
    warnings = [describe(schedule, warning) for warning in warnings_of(schedule)]
    for line in warnings or [tr("No lot is late and no machine is overloaded.")]:
        sheet.add([line])


def write_schedule(sheet: SheetWriter, paperwork: Paperwork, progress: Callable[[float], None]) -> None:
    plant, (from_s, to_s), runs = paperwork.schedule.plant, paperwork.span, paperwork.facts.runs
    lots, dues = plant.lots, [_due(plant, lot) for lot in plant.lots]

    def chosen() -> Iterator[RunRecord]:
        for number, run in enumerate(runs):
            if not number % 500:
                progress(number / len(runs))
            is_in_span = run.setup_start_s < to_s and max(run.end_s, run.start_s + 1) > from_s
            if run.stage in paperwork.stages and (is_in_span or paperwork.selection.lists_every_run):
                yield run

    mothers, has_rules = {lot.mother for lot in lots} - {""}, any(stage.rules for stage in plant.stages)
    fields: list[Field[RunRecord]] = [
        *machine_fields(plant, lambda run: run.machine),
        *_lot_fields(plant, lots, lambda run: lots[run.lot]),
        *_if(mothers, Field(tr("Mother lot"), fitted(mothers), BOX, lambda run: lots[run.lot].mother)),
        *_process_fields(plant),
        *_if(plant.tools, Field(tr("Tool"), fitted(tool.name for tool in plant.tools), BOX, lambda run: run.tool)),
        Field(tr("Setup from"), fitted(plant.families), BOX, lambda run: run.setup and run.setup.from_family),
        *_if(has_rules, Field(tr("What changes"), 48, BOX, lambda run: run.setup and run.setup.what_changes)),
        Field(tr("Setup start"), _WHEN_WIDTH, _WHEN, lambda run: run.setup and plant.when(run.setup_start_s)),
        Field(tr("Setup (min)"), 0, TENTHS, lambda run: run.setup.length_s / 60 if run.setup else 0),
        Field(tr("Start"), _WHEN_WIDTH, _WHEN, lambda run: plant.when(run.start_s)),
        Field(tr("End"), _WHEN_WIDTH, _WHEN, lambda run: plant.when(run.end_s)),
        Field(tr("Run (min)"), 0, TENTHS, lambda run: run.run_s / 60),
        *_if(_has_limits(plant), *_window_fields(plant)),
        Field(tr("Due"), _WHEN_WIDTH, _WHEN, lambda run: dues[run.lot]),
        *_if(any(lot.hot for lot in lots), Field(tr("Hot"), 0, _MARK, lambda run: _hot(lots[run.lot]))),
        Field(tr("Late"), 0, _LATE, lambda run: tr("LATE") if run.is_late else None),
    ]
    _write_table(sheet, fields, chosen())


def _process_fields(plant: Plant) -> list[Field[RunRecord]]:
    steps = fitted(visit.step.name for visit in plant.ops.visits)
    crews = {stage: crew.name for crew in plant.crews for stage in crew.stages}
    return [
        *_if(plant.routes, Field(tr("Step"), steps, BOX, lambda run: run.step)),
        *_if(plant.routes, Field(tr("Recipe"), fitted(plant.families), BOX, lambda run: plant.families[run.recipe])),
        *_if(
            any(machine.batch_size for machine in plant.machines),
            Field(tr("Batch"), 0, COUNT, lambda run: run.batch and run.batch.number),
            Field(tr("Lots in the batch"), 0, COUNT, lambda run: run.batch and run.batch.size),
        ),
        *_if(crews, Field(tr("Crew"), fitted(crews.values()), BOX, lambda run: run.setup and crews.get(run.stage))),
    ]


def _window_fields(plant: Plant) -> list[Field[RunRecord]]:
    def when(seconds: int | None) -> datetime | None:
        return None if seconds is None else plant.when(seconds)

    return [
        Field(tr("Not before"), _WHEN_WIDTH, _WHEN, lambda run: when(run.window.not_before_s)),
        Field(tr("Start by"), _WHEN_WIDTH, _WHEN, lambda run: when(run.window.start_by_s)),
        Field(tr("Overstay (h)"), 0, TENTHS, lambda run: run.window.overstay_s / 3600 or None),
    ]


def _hot(lot: Lot) -> str | None:
    return tr("HOT") if lot.hot else None


@dataclass(frozen=True)
class _Order:
    lot: Lot
    """As a whole, however it is split."""
    sub_lots: int
    start_s: int
    finish_s: int
    late_s: int
    spare_s: int | None


def _order(schedule: Schedule, name: str, numbers: Sequence[int], starts: Mapping[int, int]) -> _Order:
    lots, finish = schedule.plant.lots, schedule.finish
    parents = {lots[number].parent for number in numbers}
    ends = [number for number in numbers if number not in parents]
    spare = {number: due - int(finish[number]) for number in ends if (due := lots[number].due_s) is not None}
    tightest = min(spare, key=spare.__getitem__, default=ends[0])
    quantity, hot = sum(lots[number].quantity for number in ends), any(lots[number].hot for number in ends)
    spare_s = spare.get(tightest)
    return _Order(
        replace(lots[tightest], name=name, quantity=quantity, hot=hot),
        sub_lots=sum(bool(lots[number].mother) for number in ends),
        start_s=min(starts[number] for number in numbers),
        finish_s=int(finish[ends].max()),
        late_s=max(0, -(spare_s or 0)),
        spare_s=None if spare_s is None or spare_s < 0 else spare_s,
    )


def write_lots(sheet: SheetWriter, paperwork: Paperwork, risk: Risk) -> None:
    schedule, plant, at_risk = paperwork.schedule, paperwork.schedule.plant, set(risk.at_risk)
    starts: dict[int, int] = {}
    overstay = Counter[str]()
    for run in paperwork.facts.runs:
        overstay[plant.lots[run.lot].order] += run.window.overstay_s
        starts[run.lot] = min(run.start_s, starts.get(run.lot, run.start_s))
    orders = [_order(schedule, name, numbers, starts) for name, numbers in plant.orders.items()]
    split, hot = any(order.sub_lots for order in orders), any(order.lot.hot for order in orders)
    fields: list[Field[_Order]] = [
        *_lot_fields(plant, [order.lot for order in orders], lambda order: order.lot),
        *_if(split, Field(tr("Sub-lots"), 0, COUNT, lambda order: order.sub_lots or None)),
        Field(tr("Priority"), 0, COUNT, lambda order: order.lot.priority),
        *_if(hot, Field(tr("Hot"), 0, _MARK, lambda order: _hot(order.lot))),
        Field(tr("Start"), _WHEN_WIDTH, _WHEN, lambda order: plant.when(order.start_s)),
        Field(tr("Finish"), _WHEN_WIDTH, _WHEN, lambda order: plant.when(order.finish_s)),
        Field(tr("Due"), _WHEN_WIDTH, _WHEN, lambda order: _due(plant, order.lot)),
        Field(tr("Spare (h)"), 0, TENTHS, lambda order: order.spare_s and order.spare_s / 3600),
        Field(tr("Late by (h)"), 0, TENTHS, lambda order: order.late_s / 3600 or None),
        *_if(
            _has_limits(plant),
            Field(tr("Overstay (h)"), 0, TENTHS, lambda order: overstay[order.lot.name] / 3600 or None),
        ),
        Field(tr("Late"), 0, _LATE, lambda order: tr("LATE") if order.late_s else None),
        Field(tr("At risk"), 12, _MARK, lambda order: tr("AT RISK") if order.lot.name in at_risk else None),
        Field(tr("Late when shaken"), 0, _PERCENT, lambda order: risk.chance.get(order.lot.name)),
    ]
    _write_table(sheet, fields, orders)


def write_held(sheet: SheetWriter, plant: Plant) -> None:
    fields: list[Field[HeldLot]] = _lot_fields(plant, plant.held, lambda lot: lot)
    fields += [
        Field(tr("Due"), _WHEN_WIDTH, _WHEN, lambda lot: _due(plant, lot)),
        Field(tr("Reason"), fitted((lot.reason for lot in plant.held), 20), BOX, lambda lot: lot.reason),
    ]
    _write_table(sheet, fields, plant.held)
