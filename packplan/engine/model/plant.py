"""The plant: stages, machines, lots and working time. Times are whole seconds from the plan start."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from packplan.engine.model.setup_rules import AttributeRules

DAY = 86_400
WEEK = 7 * DAY


@dataclass(frozen=True, eq=False)
class Stage:
    name: str
    setups: NDArray[np.int32]
    """Seconds from family (row) to family (column). The last row and column are Idle."""
    wait_s: int = 0
    rules: tuple[AttributeRules, ...] = ()
    """They say what changes in a setup. Its time is in `setups` already."""


@dataclass(frozen=True)
class Machine:
    name: str
    stage: int
    capacity_s: int | None = None
    current_family: int | None = None
    families: frozenset[int] | None = None
    """What it is qualified for; None is all."""
    setup_for: int | None = None
    """A setup to this family is under way at the plan start, with `setup_done_s` behind it."""
    setup_done_s: int = 0
    model: str = ""
    tool_asked_s: int = 0
    """Below 0, it has been waiting for a tool since then, and keeps its turn."""

    def runs(self, family: int) -> bool:
        return self.families is None or family in self.families


@dataclass(frozen=True)
class Lot:
    name: str
    family: int
    quantity: int
    run_s: tuple[int | None, ...]
    """The run time still ahead at each stage; None where the lot skips the stage or has finished it."""
    ready_s: int = 0
    due_s: int | None = None
    priority: int = 1
    customer: str = ""
    running_on: int | None = None
    """The machine on which its first remaining stage is under way, with `done` dies behind it."""
    done: int = 0
    hot: bool = False
    due_by_day: bool = False
    """Its due date has no time of day, so `due_s` is the end of that day."""
    run_s_by_model: Mapping[tuple[int, str], int | None] = field(default_factory=dict, hash=False)
    """By stage and model, where that replaces `run_s`. None: the model cannot run it."""
    mother: str = ""
    """For a sub-lot, the name of the order that it is part of."""
    parent: int | None = None
    """The lot that it is split from, once that has run all its own stages. None if there is nothing to wait for."""

    @property
    def order(self) -> str:
        return self.mother or self.name

    @property
    def stages(self) -> list[int]:
        return [stage for stage, run in enumerate(self.run_s) if run is not None]


@dataclass(frozen=True)
class HeldLot:
    """An order on hold. It is not planned, and is in no figure."""

    name: str
    reason: str
    family: int
    quantity: int
    due_s: int | None = None
    customer: str = ""
    due_by_day: bool = False


@dataclass(frozen=True)
class Tool:
    name: str
    stage: int
    count: int
    families: frozenset[int]


@dataclass(frozen=True)
class Shift:
    name: str
    start_s: int
    """Seconds after midnight."""
    end_s: int
    days: frozenset[int] = frozenset(range(7))
    """The days on which it starts; Monday is 0."""

    @property
    def length_s(self) -> int:
        return (self.end_s - self.start_s) % DAY or DAY


@dataclass(frozen=True)
class Downtime:
    machine: int | None
    """None is the whole plant."""
    from_s: int
    to_s: int
    reason: str = ""


@dataclass(frozen=True, eq=False)
class Plant:
    """Everything that a plan must respect. Machines are listed stage by stage."""

    start: datetime
    stages: tuple[Stage, ...]
    families: tuple[str, ...]
    machines: tuple[Machine, ...]
    lots: tuple[Lot, ...]
    shifts: tuple[Shift, ...] = field(default=())
    downtime: tuple[Downtime, ...] = field(default=())
    tools: tuple[Tool, ...] = field(default=())
    held: tuple[HeldLot, ...] = field(default=())
    margin_s: int = 0

    def __post_init__(self) -> None:
        # The kernels do not check bounds, so a plant that they would misread, or never finish, must not exist.
        self._check_shape()
        self._check_times()
        self._check_routes()
        self._check_running_lots()
        self._check_tools()

    def _check_shape(self) -> None:
        stage_of = [machine.stage for machine in self.machines]
        if stage_of != sorted(stage_of) or set(stage_of) != set(range(len(self.stages))):
            raise ValueError("every stage needs machines, listed in stage order")
        size = len(self.families) + 1
        if any(stage.setups.shape != (size, size) for stage in self.stages):
            raise ValueError("a setup matrix needs a row and a column for each family, and for Idle")
        if len(self.lot_index) < len(self.lots) or len(self.machine_index) < len(self.machines):
            raise ValueError("lots and machines need names of their own")
        if any(len(lot.run_s) != len(self.stages) or not 0 <= lot.family < size - 1 for lot in self.lots):
            raise ValueError("a lot needs a known family and an entry for each stage")
        for machine in self.machines:
            named = {machine.current_family, machine.setup_for, *(machine.families or ())}
            if any(family is not None and not 0 <= family < size - 1 for family in named):
                raise ValueError(f"machine {machine.name} names a family that the plant does not have")
        if any(each.machine is not None and not 0 <= each.machine < len(self.machines) for each in self.downtime):
            raise ValueError("downtime names a machine that the plant does not have")

    def _check_times(self) -> None:
        for stage in self.stages:
            if stage.wait_s < 0 or stage.setups.min() < 0:
                raise ValueError(f"stage {stage.name} has a setup or a wait below 0")
        if self.shifts and not any(day in shift.days for shift in self.shifts for day in range(7)):
            raise ValueError("no shift starts on any day from 0 to 6, so the plant never opens")

    def _check_routes(self) -> None:
        kinds = {(machine.stage, machine.model, machine.families): machine for machine in self.machines}
        models: dict[int, list[set[str]]] = {}
        for family in {lot.family for lot in self.lots}:
            models[family] = [set() for _ in self.stages]
            for machine in kinds.values():
                if machine.runs(family):
                    models[family][machine.stage].add(machine.model)
        # Sub-lots of one size share their run times, so one of them stands for all.
        alike = {
            (id(lot.run_s), id(lot.run_s_by_model), lot.family, lot.parent, lot.running_on): lot for lot in self.lots
        }
        for lot in alike.values():
            route, by_model = lot.stages, lot.run_s_by_model
            if not route or min(filter(None, (*lot.run_s, *by_model.values())), default=0) < 0:
                raise ValueError(f"lot {lot.name} needs a run time at some stage, and none below 0")
            barred = {key for key, run in by_model.items() if run is None} if None in by_model.values() else None
            for stage in route:
                able = models[lot.family][stage]
                if not able or (barred and all((stage, model) in barred for model in able)):
                    raise ValueError(f"no machine of {self.stages[stage].name} may run lot {lot.name}")
            if lot.parent is not None:
                parent = self.lots[lot.parent] if 0 <= lot.parent < len(self.lots) else lot
                if any(run is not None for run in parent.run_s[route[0] :]) or lot.running_on is not None:
                    raise ValueError(f"sub-lot {lot.name} must begin after the last stage of the lot it is split from")

    def _check_running_lots(self) -> None:
        busy: dict[int, str] = {}
        for number, lot in enumerate(self.lots):
            if (machine := lot.running_on) is None:
                continue
            at_its_stage = 0 <= machine < len(self.machines) and self.machines[machine].stage == lot.stages[0]
            if not at_its_stage or self.run_on(number, machine) is None:
                raise ValueError(f"lot {lot.name} is running on a machine that cannot run its next stage")
            if busy.setdefault(machine, lot.name) != lot.name:
                raise ValueError(f"lots {busy[machine]} and {lot.name} are running on the same machine")

    def _check_tools(self) -> None:
        running = Counter((lot.stages[0], lot.family) for lot in self.lots if lot.running_on is not None)
        needs = Counter((tool.stage, family) for tool in self.tools for family in tool.families)
        for tool in self.tools:
            if not 0 <= tool.stage < len(self.stages) or not all(0 <= f < len(self.families) for f in tool.families):
                raise ValueError(f"tool {tool.name} names a stage or a family that the plant does not have")
            if any(needs[tool.stage, family] > 1 for family in tool.families):
                raise ValueError(f"a family needs {tool.name} and another tool at the same stage")
            if tool.count < max(1, sum(running[tool.stage, family] for family in tool.families)):
                raise ValueError(f"tool {tool.name} needs a count of at least 1, and one for each running lot")

    @cached_property
    def lot_index(self) -> dict[str, int]:
        return {lot.name: index for index, lot in enumerate(self.lots)}

    @cached_property
    def machine_index(self) -> dict[str, int]:
        return {machine.name: index for index, machine in enumerate(self.machines)}

    @cached_property
    def stage_index(self) -> dict[str, int]:
        return {stage.name: index for index, stage in enumerate(self.stages)}

    @cached_property
    def orders(self) -> dict[str, list[int]]:
        """The lots of each order: the lot itself, or its sub-lots with the whole lot that they are split from."""
        orders: dict[str, list[int]] = {}
        for index, lot in enumerate(self.lots):
            orders.setdefault(lot.order, []).append(index)
        return orders

    @cached_property
    def order_of(self) -> NDArray[np.int64]:
        """[lot]: its order's place in `orders`."""
        number = {name: index for index, name in enumerate(self.orders)}
        return np.array([number[lot.order] for lot in self.lots], np.int64)

    def run_on(self, lot: int, machine: int) -> int | None:
        """The lot's run time there; None if the machine cannot run it, or the lot does not visit its stage."""
        what, where = self.lots[lot], self.machines[machine]
        if what.run_s[where.stage] is None or not where.runs(what.family):
            return None
        return what.run_s_by_model.get((where.stage, where.model), what.run_s[where.stage])

    def machines_of(self, stage: int) -> list[int]:
        return [index for index, machine in enumerate(self.machines) if machine.stage == stage]

    def when(self, seconds: int) -> datetime:
        return self.start + timedelta(seconds=int(seconds))

    def seconds(self, when: datetime) -> int:
        return round((when - self.start).total_seconds())

    @property
    def midnight_s(self) -> int:
        """The midnight that begins the plan's first day; never above 0."""
        return -(self.start.hour * 3600 + self.start.minute * 60 + self.start.second)
