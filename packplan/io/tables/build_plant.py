"""Builds a Plant from the tables, or lists everything that stands in the way."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from packplan.engine.model.lots import HeldLot, Lot, Step
from packplan.engine.model.plant import Plant
from packplan.engine.model.resources import Machine, Tool
from packplan.engine.model.setup_rules import AttributeRules
from packplan.engine.model.working_time import WEEK, WHOLE_PLANT, Downtime, Scope, Shift
from packplan.io.tables import cells, dates, limits
from packplan.io.tables.build_lots import LotBuilder, Source
from packplan.io.tables.build_rules import read_rules, read_tools
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import Fault
from packplan.io.tables.row_reader import RowReader
from packplan.io.tables.schema import IDLE_NAMES, MARGIN, PER_DIE, ROW_TABLES, UPH
from packplan.io.tables.setup_matrix import BlankCells, read_stage, setup_seconds, work_by_stage
from packplan.io.tables.speeds import Pace, read_paces
from packplan.io.tables.tables import Row, Tables
from packplan.text import tr


class Parts(NamedTuple):
    """All that is read from the tables but the setup matrices. It is there even if they have faults."""

    source: Tables
    start: datetime | None
    margin_s: int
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
    downtime: tuple[Downtime, ...]
    faults: tuple[Fault, ...]


class Checked(NamedTuple):
    plant: Plant | None
    faults: tuple[Fault, ...]
    parts: Parts | None = None


def check(tables: Tables, earlier: Checked | None = None) -> Checked:
    """An `earlier` check spares reading again what has not changed."""
    parts = earlier.parts if earlier else None
    if parts is None or not tables.shares(parts.source, ROW_TABLES):
        reader = RowReader(tables)
        if not reader.within_limits:
            return Checked(None, tuple(reader.faults))
        same_pace = (
            parts and not parts.faults and tables.shares(parts.source, ("stages", "machines", "families", "speeds"))
        )
        parts = _read_parts(reader, parts if same_pace else None)
    faults, stages, families = list(parts.faults), [], parts.rows["families"]
    work = work_by_stage(parts.lots, len(parts.rows["stages"]))
    for index, row in enumerate(parts.rows["stages"]):
        group = {number: machine for number, machine in enumerate(parts.machines) if machine.stage == index}
        stages.append(read_stage(tables, row, parts.blank_setups[index], families, group, work[index], faults))
    if faults or parts.start is None:
        return Checked(None, tuple(faults), parts)
    plant = Plant(
        parts.start, tuple(stages), tuple(row.name for row in families), parts.machines, parts.lots, parts.shifts,
        parts.downtime, parts.tools, parts.held, parts.margin_s,
    )  # fmt: skip
    return Checked(plant, (), parts)


def _read_parts(reader: RowReader, earlier: Parts | None) -> Parts:
    margin = reader.setting(MARGIN, lambda text: cells.minutes(text, limits.MARGIN_MINUTES)) or 0
    blank_setups, steps = _stages(reader, read_rules(reader))
    machines = _machines(reader)
    paces = earlier.paces if earlier else read_paces(reader, machines, steps)
    orders = LotBuilder(reader, machines, paces, *((earlier.lots, earlier.lot_sources) if earlier else ((), ())))
    tools, shifts, downtime = read_tools(reader, machines, orders.lots), _shifts(reader), _downtime(reader)
    _check_length(reader, machines, orders.lots, shifts)
    return Parts(
        reader.tables, reader.start, margin, reader.rows, blank_setups, machines, paces,
        tuple(orders.lots), orders.sources, tuple(orders.held), orders.held_sources, tools, shifts, downtime,
        tuple(reader.faults),
    )  # fmt: skip


def _stages(reader: RowReader, rules: Sequence[tuple[AttributeRules, ...]]) -> tuple[list[BlankCells], list[Step]]:
    rows, blank_setups, steps = reader.begin("stages"), [], list[Step]()
    if not rows:
        reader.faults.append(Fault(tr("Enter the stages, in process order."), "stages"))
    for row, own_rules in zip(rows, rules, strict=True):
        if row.get("unit") not in ("", PER_DIE, UPH):
            reader.fault(row, "unit", tr("The unit is s/die or UPH."))
        default = (reader.read(row, "default_setup", setup_seconds) or 0) if row.get("default_setup") else None
        blank_setups.append(BlankCells(own_rules, default))
        steps.append(Step(row.name, len(steps), None, reader.read(row, "wait", setup_seconds) or 0))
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
            )
        )  # fmt: skip
    manned = {machine.stage for machine in machines}
    for index, row in enumerate(reader.rows["stages"]):
        if index not in manned and reader.index["stages"].get(name_key(row.name)) == index:
            message = tr("Stage {stage} has no machines.").format(stage=row.name)
            reader.faults.append(Fault(message, "stages", row.id, "name", lacks_row_in="machines"))
    return tuple(machines)


def _shifts(reader: RowReader) -> tuple[Shift, ...]:
    shifts = []
    for row in reader.begin("shifts"):
        start, end = reader.read(row, "start", dates.time_of_day), reader.read(row, "end", dates.time_of_day)
        days = reader.read(row, "days", dates.weekdays) or frozenset(range(7))
        if start is not None and end is not None:
            shifts.append(Shift(row.name, start, end, days))
    return tuple(shifts)


def _downtime(reader: RowReader) -> tuple[Downtime, ...]:
    downtime = []
    for row in reader.begin("downtime"):
        machine, reason = reader.refer(row, "machine", "machines"), reader.read(row, "reason", cells.name) or ""
        begin, end = reader.read(row, "from", reader.seconds), reader.read(row, "to", reader.deadline)
        if begin is not None and end is not None and reader.start is not None:
            if end <= begin:
                reader.fault(row, "to", tr("Downtime must end after it begins."))
            downtime.append(
                Downtime(WHOLE_PLANT if machine is None else Scope(machines=frozenset({machine})), begin, end, reason)
            )
    return tuple(downtime)


def _check_length(reader: RowReader, machines: Sequence[Machine], lots: Sequence[Lot], shifts: Sequence[Shift]) -> None:
    open_s = min(WEEK, sum(shift.length_s * len(shift.days) for shift in shifts)) or WEEK
    group_sizes = Counter(machine.stage for machine in machines)
    total_s = [0] * len(reader.rows["stages"])
    for lot in lots:
        for visit in lot.visits:
            total_s[visit.step.stage] += visit.run_s
    for index, row in enumerate(reader.begin("stages")):
        work_s = total_s[index] // max(1, group_sizes[index])
        if work_s * WEEK // open_s > limits.PLAN_S:
            message = tr("The work at {stage} would take more than {years} years. Check quantities, speeds and shifts.")
            reader.fault(row, "name", message.format(stage=row.name, years=limits.PLAN_YEARS))
