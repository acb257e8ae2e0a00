"""Builds a Plant from the tables, or lists everything that stands in the way."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from packplan.engine.model.lots import HeldLot, Lot, Step
from packplan.engine.model.plant import Plant
from packplan.engine.model.resources import Crew, Machine, Tool
from packplan.engine.model.setup_rules import AttributeRules
from packplan.engine.model.working_time import DAY, WEEK, WHOLE_PLANT, Downtime, Overtime, Shift
from packplan.io.tables import cells, limits
from packplan.io.tables.build_calendars import (
    DowntimeRow,
    all_downtime,
    read_crews,
    read_overtime,
    read_shifts,
    read_stops,
)
from packplan.io.tables.build_lots import LotBuilder, Source
from packplan.io.tables.build_rules import read_rules, read_tools
from packplan.io.tables.calendar_checks import crew_faults, downtime_faults, stranding_machines
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import Fault
from packplan.io.tables.mes_words import in_own_words
from packplan.io.tables.routes import Pace, read_paces
from packplan.io.tables.row_reader import RowReader
from packplan.io.tables.running_lots import interrupted, with_times_as_progress
from packplan.io.tables.schema import IDLE_NAMES, MARGIN, ROW_TABLES, SETUP_COST, SPEED_UNITS
from packplan.io.tables.setup_matrix import BlankCells, read_stage, setup_seconds, work_by_stage
from packplan.io.tables.tables import Row, Tables
from packplan.text import tr

# For a guess at how long a plan can last. What is spare covers downtime, and machines that cannot run everything.
_USUAL_SETUP_S, _SPARE_FACTOR, _SPARE_S = 1800, 3, 90 * DAY


class Parts(NamedTuple):
    """All that is read from the tables but the setup matrices. It is there even if they have faults."""

    source: Tables
    """As they were understood: in the plant's own words, and with every run's progress as Done."""
    start: datetime | None
    margin_s: int
    setup_cost_s: int
    rows: dict[str, list[Row]]
    blank_setups: list[BlankCells]
    """By stage."""
    machines: tuple[Machine, ...]
    paces: Sequence[Pace]
    lots: tuple[Lot, ...]
    lot_sources: Sequence[Source]
    held: tuple[HeldLot, ...]
    held_sources: Sequence[Source]
    tools: tuple[Tool, ...]
    shifts: tuple[Shift, ...]
    overtime: tuple[Overtime, ...]
    stops: Sequence[DowntimeRow]
    downtime: tuple[Downtime, ...]
    crews: Mapping[Crew, Row]
    faults: tuple[Fault, ...]


class Checked(NamedTuple):
    plant: Plant | None
    faults: tuple[Fault, ...]
    parts: Parts | None = None


def check(tables: Tables, earlier: Checked | None = None) -> Checked:
    """An `earlier` check spares reading again what has not changed. A run that downtime strands is taken off."""
    tables, faults = in_own_words(tables)
    checked = _built(tables, earlier)
    if faults:
        return Checked(None, (*faults, *checked.faults), checked.parts)
    if checked.plant is not None and checked.parts is not None:
        timed = with_times_as_progress(tables, checked.plant, checked.parts.lot_sources)
        tables, checked = timed, checked if timed is tables else _built(timed, checked)
    if checked.plant and checked.parts and (machines := stranding_machines(checked.plant, checked.parts.stops)):
        checked = _built(interrupted(tables, checked.plant, machines), checked)
    plant, _, parts = checked
    if plant is None or parts is None:
        return checked
    faults = downtime_faults(plant, parts.stops)
    if parts.crews:
        faults += crew_faults(plant, parts.crews, work_by_stage(parts.lots, len(plant.stages)))
    return Checked(None if faults else plant, tuple(faults), parts)


def _built(tables: Tables, earlier: Checked | None) -> Checked:
    parts = earlier.parts if earlier else None
    if parts is None or not tables.shares(parts.source, ROW_TABLES):
        reader = RowReader(tables)
        if not reader.within_limits:
            return Checked(None, tuple(reader.faults))
        same_pace = (
            parts
            and not parts.faults
            and tables.shares(parts.source, ("stages", "machines", "families", "speeds", "routes"))
        )
        parts = _read_parts(reader, parts if same_pace else None)
    faults, stages, families = list(parts.faults), [], parts.rows["families"]
    work = work_by_stage(parts.lots, len(parts.rows["stages"]))
    for index, row in enumerate(parts.rows["stages"]):
        group = {number: machine for number, machine in enumerate(parts.machines) if machine.stage == index}
        stages.append(read_stage(tables, row, parts.blank_setups[index], families, group, work[index], faults))
    if faults or parts.start is None:
        return Checked(None, tuple(faults), parts)
    routes = tuple(pace.route.steps if pace.route.rows else () for pace in parts.paces)
    plant = Plant(
        parts.start, tuple(stages), tuple(row.name for row in families), parts.machines, parts.lots, parts.shifts,
        parts.downtime, parts.tools, parts.held, parts.margin_s, routes if any(routes) else (), parts.overtime,
        tuple(parts.crews), parts.setup_cost_s,
    )  # fmt: skip
    return Checked(plant, (), parts)


def _read_parts(reader: RowReader, earlier: Parts | None) -> Parts:
    margin = reader.setting(MARGIN, lambda text: cells.minutes(text, limits.MARGIN_MINUTES)) or 0
    setup_cost = reader.setting(SETUP_COST, setup_seconds) or 0
    blank_setups, steps = _stages(reader, read_rules(reader))
    machines = _machines(reader)
    paces = earlier.paces if earlier else read_paces(reader, machines, steps)
    orders = LotBuilder(reader, machines, paces, *((earlier.lots, earlier.lot_sources) if earlier else ((), ())))
    tools, shifts, stops = read_tools(reader, machines, orders.lots), read_shifts(reader), read_stops(reader)
    downtime = all_downtime(reader, stops, _plan_length(reader, machines, orders.lots, shifts))
    overtime, crews = read_overtime(reader), read_crews(reader)
    return Parts(
        reader.tables, reader.start, margin, setup_cost, reader.rows, blank_setups, machines, paces,
        tuple(orders.lots), orders.sources, tuple(orders.held), orders.held_sources, tools, shifts, overtime, stops,
        downtime, crews, tuple(reader.faults),
    )  # fmt: skip


def _stages(reader: RowReader, rules: Sequence[tuple[AttributeRules, ...]]) -> tuple[list[BlankCells], list[Step]]:
    """With the step that each stage is, for a family without a route."""
    rows, blank_setups, steps = reader.begin("stages"), [], list[Step]()
    if not rows:
        reader.faults.append(Fault(tr("Enter the stages, in process order."), "stages"))
    for row, own_rules in zip(rows, rules, strict=True):
        if row.get("unit") not in ("", *SPEED_UNITS):
            reader.fault(row, "unit", tr("The unit is s/die, UPH or min."))
        default = (reader.read(row, "default_setup", setup_seconds) or 0) if row.get("default_setup") else None
        blank_setups.append(BlankCells(own_rules, default))
        wait, longest = reader.read(row, "wait", setup_seconds) or 0, reader.read(row, "longest_wait", cells.minutes)
        steps.append(Step(row.name, len(steps), None, wait, longest))
    return blank_setups, steps


def _machines(reader: RowReader) -> tuple[Machine, ...]:
    machines = []
    models: dict[str, str] = {}
    for row in reader.begin("machines"):
        stage, model = reader.refer(row, "stage", "stages"), reader.read(row, "model", cells.name) or ""
        current = None if name_key(row.get("current")) in IDLE_NAMES else reader.refer(row, "current", "families")
        if row.get("setup_done") and not row.get("setup_for"):
            reader.fault(row, "setup_for", tr("Say which family the setup under way is for."))
        machines.append(
            Machine(
                row.name, -1 if stage is None else stage, reader.read(row, "capacity", cells.minutes), current,
                reader.read(row, "families", reader.families), reader.refer(row, "setup_for", "families"),
                reader.read(row, "setup_done", cells.minutes) or 0, models.setdefault(name_key(model), model),
                reader.read(row, "tool_asked", lambda text: min(0, reader.seconds(text))),
                reader.read(row, "batch_size", lambda text: cells.whole(text, 1, limits.ROWS["orders"])),
            )
        )  # fmt: skip
    manned = {machine.stage for machine in machines}
    for index, row in enumerate(reader.rows["stages"]):
        if index not in manned and reader.index["stages"].get(name_key(row.name)) == index:
            message = tr("Stage {stage} has no machines.").format(stage=row.name)
            reader.faults.append(Fault(message, "stages", row.id, "name", lacks_row_in="machines"))
    return tuple(machines)


def _plan_length(reader: RowReader, machines: Sequence[Machine], lots: Sequence[Lot], shifts: Sequence[Shift]) -> int:
    """Longer than any sensible plan lasts. A stage whose work is beyond the limit gets a fault."""
    places, work_s, runs = Counter[int](), Counter[int](), Counter[int]()
    for machine in machines:
        places[machine.stage] += machine.batch_size or 1
    alike, waits_s = Counter(id(lot.visits) for lot in lots), 0
    for visits in {id(lot.visits): lot.visits for lot in lots}.values():
        for visit in visits:
            work_s[visit.step.stage] += visit.run_s * alike[id(visits)]
            runs[visit.step.stage] += alike[id(visits)]
        waits_s = max(waits_s, max((v.ready_s for v in visits), default=0) + sum(v.step.wait_s for v in visits))
    total_s = max((lot.ready_s for lot in lots), default=0) + waits_s + _SPARE_S
    for index, row in enumerate(reader.begin("stages")):
        own = [shift for shift in shifts if index in shift.scope.stages]
        own = own or [shift for shift in shifts if shift.scope == WHOLE_PLANT]
        room_s = max(1, places[index]) * (min(WEEK, sum(shift.length_s * len(shift.days) for shift in own)) or WEEK)
        total_s += _SPARE_FACTOR * (work_s[index] + runs[index] * _USUAL_SETUP_S) * WEEK // room_s
        if work_s[index] * WEEK // room_s > limits.PLAN_S:
            message = tr("The work at {stage} would take more than {years} years. Check quantities, speeds and shifts.")
            reader.fault(row, "name", message.format(stage=row.name, years=limits.PLAN_YEARS))
    return min(limits.PLAN_S, total_s)
