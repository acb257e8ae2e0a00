"""A plan's runs as plain records. The rest of the export reads these, and never the engine's arrays of operations."""

from collections import Counter
from collections.abc import Iterator
from enum import Enum, auto
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from packplan.engine.analysis.changes import ChangeKind, Changes
from packplan.engine.analysis.shift_periods import Cutter, Period
from packplan.engine.model.arrays import NEVER, NONE, Ints
from packplan.engine.model.lots import Lot, Op
from packplan.engine.model.setup_rules import what_changes
from packplan.engine.schedule import Schedule
from packplan.io.tables.schema import IDLE
from packplan.text import tr

FREE, CLOSED, SETTING_UP = -1, -2, -3
"""What a machine does while it runs no lot."""


def _family_before(schedule: Schedule, op: Op) -> int | None:
    plant, before = schedule.plant, schedule.before[op]
    return plant.machines[schedule.machine(op)].current_family if before == NONE else int(plant.ops.recipe[before])


def setup_from(schedule: Schedule, op: Op) -> str:
    family = _family_before(schedule, op)
    return tr(IDLE) if family is None else schedule.plant.families[family]


def setup_changes(schedule: Schedule, op: Op) -> str:
    """Empty at a stage without setup rules."""
    plant = schedule.plant
    rules = plant.stages[plant.ops.stage[op]].rules
    return what_changes(rules, _family_before(schedule, op), int(plant.ops.recipe[op])) if rules else ""


class SetupRecord(NamedTuple):
    length_s: int
    end_s: int
    """Before the run's start, if the machine closes between them or a crew comes early."""
    from_family: str
    what_changes: str


class ChangeRecord(NamedTuple):
    """How a run differs from the last release."""

    kind: ChangeKind
    was_machine: str = ""
    """Empty if it has kept its machine."""
    was_start_s: int | None = None


class RouteEnd(Enum):
    """Stands where a run has no run before it, or none after it."""

    LOT_START = auto()
    ALREADY_HERE = auto()
    SPLIT = auto()
    FINISHED = auto()


class BatchRecord(NamedTuple):
    number: int
    """From 1 on each oven."""
    place: int
    """Of this run in the batch, from 0."""
    size: int


class WindowRecord(NamedTuple):
    """When a run may start. The lots of a batch share the narrowest window."""

    not_before_s: int | None = None
    """It is held back until then."""
    material_s: int | None = None
    start_by_s: int | None = None
    """Its longest wait is over then, if its previous step ends as planned."""
    overstay_s: int = 0
    """The run's own."""


ANY_TIME = WindowRecord()


class RunRecord(NamedTuple):
    """Stages, machines, lots and recipes are places in the plant's lists."""

    step: str
    recipe: int
    stage: int
    machine: int
    lot: int
    setup_start_s: int
    """The run's own start, if it has no setup."""
    start_s: int
    end_s: int
    run_s: int
    setup: SetupRecord | None
    tool: str
    is_running: bool
    """It began before the plan start, at a time that the plan does not know."""
    is_late: bool
    comes_from: int | RouteEnd
    """The machine of its lot's previous run."""
    goes_to: int | RouteEnd
    change: ChangeRecord | None
    batch: BatchRecord | None
    window: WindowRecord


class RunFacts:
    def __init__(self, schedule: Schedule, changes: Changes | None = None) -> None:
        self._schedule, self._plant, self._changes = schedule, schedule.plant, changes
        self.sub_lots: dict[int, list[int]] = {}
        """By the lot that they are split from."""
        for number, lot in enumerate(self._plant.lots):
            if lot.parent is not None:
                self.sub_lots.setdefault(lot.parent, []).append(number)

    @cached_property
    def runs(self) -> list[RunRecord]:
        """Machine by machine, in order of time."""
        schedule, ops = self._schedule, self._plant.ops
        tools = [*(tool.name for tool in self._plant.tools), ""]
        late, ways, changed = self._late(), self._ways(), self._changed()
        batches, windows, steps = self._batch_records(), self._windows(), [visit.step.name for visit in ops.visits]
        arrays = [ops.visit_number, schedule.setup, schedule.setup_end, schedule.tool, schedule.running, ops.recipe]
        arrays += [
            ops.stage,
            schedule.machines,
            ops.lot,
            schedule.setup_start,
            schedule.start,
            schedule.end,
            schedule.run,
        ]
        columns = (column.tolist() for column in (schedule.queued, *(array[schedule.queued] for array in arrays)))
        runs = []
        for op, visit, setup, setup_end, tool, is_running, *plain in zip(*columns, strict=True):
            recipe, stage, machine, lot, setup_start, start, end, run = plain
            record = RunRecord(
                steps[visit], recipe, stage, machine, lot, setup_start, start, end, run,
                SetupRecord(setup, setup_end, setup_from(schedule, op), setup_changes(schedule, op)) if setup else None,
                tools[tool], is_running, late[lot], *ways[op], changed.get(op), batches.get(op),
                windows.get(op, ANY_TIME),
            )  # fmt: skip
            runs.append(record)
        return runs

    def work_in(self, period: Period, machines: list[int]) -> Iterator[tuple[RunRecord, int]]:
        """The runs with a setup or work in the period, in order, each with the dies that it finishes there."""
        work = self._cutter.work_in(period, machines)
        places = self._places[work.ops].tolist()
        return zip(map(self.runs.__getitem__, places), work.dies.tolist(), strict=True)

    def occupants(self, machine: int, moments: Ints) -> Ints:
        """The place in `runs` of what the machine runs at each moment, or what it does instead."""
        schedule, queue = self._schedule, self._schedule.queue(machine)
        is_closed = np.equal(*schedule.worked_by(machine, np.array([moments, moments + 1])))
        if not len(queue):
            return np.where(is_closed, CLOSED, FREE)
        op = queue[np.minimum(len(queue) - 1, np.searchsorted(schedule.end[queue], moments, "right"))]
        runs = (schedule.start[op] <= moments) & (moments < schedule.end[op])
        sets_up = (schedule.setup[op] > 0) & (schedule.setup_start[op] <= moments) & (moments < schedule.setup_end[op])
        is_paused = is_closed & ~(runs & (self._plant.machines[machine].batch_size is not None))
        return np.select([is_paused, runs, sets_up], [CLOSED, self._places[op], SETTING_UP], FREE)

    @cached_property
    def _cutter(self) -> Cutter:
        return Cutter(self._schedule)

    @cached_property
    def _places(self) -> Ints:
        """Each operation's place in `runs`."""
        places = np.zeros_like(self._schedule.run)
        places[self._schedule.queued] = np.arange(len(self.runs))
        return places

    def _late(self) -> list[bool]:
        """By lot. One that is yet to be split is late if one of its sub-lots is."""
        late_by = self._schedule.late_by.tolist()
        return [any(late_by[each] for each in self.sub_lots.get(lot, [lot])) for lot in range(len(self._plant.lots))]

    def _ways(self) -> dict[Op, tuple[int | RouteEnd, int | RouteEnd]]:
        """Where each operation's lot comes from, and where it goes."""
        schedule = self._schedule
        ways: dict[Op, tuple[int | RouteEnd, int | RouteEnd]] = {}
        for number, lot in enumerate(self._plant.lots):
            ops = self._plant.ops.of_lot(number)
            first: int | RouteEnd = RouteEnd.LOT_START
            if lot.parent is not None:
                first = schedule.machine(self._plant.ops.last[lot.parent])
            elif self._is_under_way(lot):
                first = RouteEnd.ALREADY_HERE
            last = RouteEnd.SPLIT if number in self.sub_lots else RouteEnd.FINISHED
            stations = [first, *map(schedule.machine, ops), last]
            ways.update(zip(ops, zip(stations, stations[2:], strict=False), strict=True))
        return ways

    def _is_under_way(self, lot: Lot) -> bool:
        route, step = self._plant.routes and self._plant.routes[lot.family], lot.visits[0].step
        return lot.running_on is not None or (step.name != route[0].name if route else step.stage > 0)

    def _batches(self) -> Iterator[list[Op]]:
        """Those of the ovens."""
        schedule = self._schedule
        for number, machine in enumerate(self._plant.machines):
            queue = schedule.queue(number).tolist() if machine.batch_size else []
            yield from (list(batch) for _, batch in groupby(queue, schedule.batch.__getitem__))

    def _batch_records(self) -> dict[Op, BatchRecord]:
        records, count = dict[Op, BatchRecord](), Counter[int]()
        for batch in self._batches():
            count[oven := self._schedule.machine(batch[0])] += 1
            records |= {op: BatchRecord(count[oven], place, len(batch)) for place, op in enumerate(batch)}
        return records

    def _windows(self) -> dict[Op, WindowRecord]:
        schedule, ops = self._schedule, self._plant.ops
        start_by = schedule.start_by.copy()
        not_before, material = schedule.not_before.copy(), ops.of_visits([visit.ready_s for visit in ops.visits])
        for batch in self._batches():
            not_before[batch], start_by[batch] = not_before[batch].max(), start_by[batch].min()
        bounded = np.flatnonzero(((not_before > 0) | (material > 0) | (start_by < NEVER)) & ~schedule.running)
        columns = bounded, *(each[bounded] for each in (not_before, material, start_by, schedule.overstay))
        return {
            op: WindowRecord(held or None, ready if ready > 0 else None, by if by < NEVER else None, overstay)
            for op, held, ready, by, overstay in np.transpose(columns).tolist()
        }

    def _changed(self) -> dict[Op, ChangeRecord]:
        changed = {}
        for row in self._changes.rows if self._changes is not None else ():
            if row.op is not None and row.kind is not ChangeKind.LATE:
                was_machine = "" if row.was_machine == row.machine else row.was_machine
                changed[row.op] = ChangeRecord(row.kind, was_machine, row.was_start_s)
        return changed
