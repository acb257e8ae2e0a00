"""A plan's runs as plain records. The rest of the export reads these, and never the engine's arrays of operations."""

from collections.abc import Iterator
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from packplan.engine.analysis.changes import Changes, Kind
from packplan.engine.analysis.shift_periods import Cutter, Period
from packplan.engine.model.arrays import NONE, Ints
from packplan.engine.model.lots import Op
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
    """Before the run's start, if the machine closes between them."""
    from_family: str
    what_changes: str


class ChangeRecord(NamedTuple):
    """How a run differs from the last release."""

    kind: Kind
    was_machine: str = ""
    """Empty if it has kept its machine."""
    was_start_s: int | None = None


class RouteEnd(Enum):
    """Stands where a run has no run before it, or none after it."""

    LOT_START = auto()
    ALREADY_HERE = auto()
    SPLIT = auto()
    FINISHED = auto()


class RunRecord(NamedTuple):
    """Stages, machines and lots are places in the plant's lists."""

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
        arrays = [ops.stage, ops.lot, schedule.machines, schedule.setup_start, schedule.start, schedule.end]
        arrays += [schedule.run, schedule.setup, schedule.setup_end, schedule.tool]
        columns = (column.tolist() for column in (schedule.queued, *(array[schedule.queued] for array in arrays)))
        runs = []
        for op, stage, lot, machine, setup_start, start, end, run, setup, setup_end, tool in zip(*columns, strict=True):
            record = RunRecord(
                stage, machine, lot, setup_start, start, end, run,
                SetupRecord(setup, setup_end, setup_from(schedule, op), setup_changes(schedule, op)) if setup else None,
                tools[tool], schedule.is_running(op), late[lot], *ways[op], changed.get(op),
            )  # fmt: skip
            runs.append(record)
        return runs

    def work_in(self, period: Period) -> Iterator[tuple[RunRecord, int]]:
        """The runs with a setup or work in the period, in order, each with the dies that it finishes there."""
        work = self._cutter.work_in(period)
        places = self._places[work.ops].tolist()
        return zip(map(self.runs.__getitem__, places), work.dies.tolist(), strict=True)

    def occupants(self, machine: int, moments: Ints) -> Ints:
        """The lot that the machine runs at each moment, or what it does instead."""
        schedule, queue = self._schedule, self._schedule.queue(machine)
        now, next_second = schedule.worked_by(machine, np.array([moments, moments + 1]))
        found = np.full(len(moments), FREE)
        if len(queue):
            ends = schedule.worked_by(machine, schedule.start[queue]) + schedule.run[queue]
            place = np.minimum(len(queue) - 1, np.searchsorted(ends, now, "right"))
            op, end = queue[place], ends[place]
            start, lot = end - schedule.run[op], self._plant.ops.lot[op]
            found = np.select(
                [now >= end, now >= start, now >= start - schedule.setup[op]], [FREE, lot, SETTING_UP], FREE
            )
        return np.where(now == next_second, CLOSED, found)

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
            elif self._plant.ops.stage[ops[0]] or lot.running_on is not None:
                first = RouteEnd.ALREADY_HERE
            last = RouteEnd.SPLIT if number in self.sub_lots else RouteEnd.FINISHED
            stations = [first, *map(schedule.machine, ops), last]
            ways.update(zip(ops, zip(stations, stations[2:], strict=False), strict=True))
        return ways

    def _changed(self) -> dict[Op, ChangeRecord]:
        changed = {}
        for row in self._changes.rows if self._changes is not None else ():
            if row.op is not None and row.kind is not Kind.LATE:
                was_machine = "" if row.was_machine == row.machine else row.was_machine
                changed[row.op] = ChangeRecord(row.kind, was_machine, row.was_start_s)
        return changed
