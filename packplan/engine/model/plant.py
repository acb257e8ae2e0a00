"""The plant: everything that a plan must respect. Times are whole seconds from the plan start."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from packplan.engine.model.lots import HeldLot, Lot, Op, Operations, Step
from packplan.engine.model.resources import Crew, Machine, Stage, Tool
from packplan.engine.model.working_time import WHOLE_PLANT, Downtime, Overtime, Shift


@dataclass(frozen=True, eq=False)
class Plant:
    """Machines are listed stage by stage."""

    start: datetime
    stages: tuple[Stage, ...]
    families: tuple[str, ...]
    machines: tuple[Machine, ...]
    lots: tuple[Lot, ...]
    shifts: tuple[Shift, ...] = ()
    downtime: tuple[Downtime, ...] = ()
    tools: tuple[Tool, ...] = ()
    held: tuple[HeldLot, ...] = ()
    margin_s: int = 0
    routes: tuple[tuple[Step, ...], ...] = ()
    """By family, whole; empty for a family that follows the order of the stages. No entries if none has a route."""
    overtime: tuple[Overtime, ...] = ()
    crews: tuple[Crew, ...] = ()
    setup_cost_s: int = 0
    """Where plans are compared, each setup counts this much longer than it takes."""

    def __post_init__(self) -> None:
        # The kernels do not check bounds, so a plant that they would misread, or never finish, must not exist.
        self._check_shape()
        self._check_calendars()
        self._check_visits()
        self._check_running_lots()
        self._check_tools_and_crews()

    def _check_shape(self) -> None:
        stage_of = [machine.stage for machine in self.machines]
        if stage_of != sorted(stage_of) or set(stage_of) != set(range(len(self.stages))):
            raise ValueError("every stage needs machines, listed in stage order")
        for stage in self.stages:
            size = len(stage.families) + 1
            if stage.setups.shape != (size, size) or list(stage.families) != sorted(set(stage.families)):
                raise ValueError("a setup matrix needs a row and a column for each family, and for Idle")
            if stage.setups.min() < 0:
                raise ValueError(f"stage {stage.name} has a setup below 0")
        if len(self.lot_index) < len(self.lots) or len(self.machine_index) < len(self.machines):
            raise ValueError("lots and machines need names of their own")
        known = range(len(self.families))
        if any(lot.family not in known for lot in self.lots):
            raise ValueError("a lot needs a known family")
        for machine in self.machines:
            set_up_for = {machine.current_family, machine.setup_for} <= self.stages[machine.stage].place.keys()
            if not set_up_for or not all(family in known for family in machine.families or ()):
                raise ValueError(f"machine {machine.name} names a family that its stage does not have")
            if machine.batch_size is not None and machine.batch_size < 1:
                raise ValueError(f"machine {machine.name} needs a batch size of at least 1")

    def _check_calendars(self) -> None:
        machines, stages = set(range(len(self.machines))), set(range(len(self.stages)))
        for each in (self.shifts, self.overtime, self.downtime):
            if not all(entry.scope.machines <= machines and entry.scope.stages <= stages for entry in each):
                raise ValueError("a shift, overtime or downtime names a machine that the plant does not have")
        if any(not shift.days & set(range(7)) for shift in self.shifts):
            raise ValueError("a shift starts on no day from 0 to 6, so it never opens")
        if any(stop.to_s is None and stop.scope == WHOLE_PLANT for stop in self.downtime):
            raise ValueError("the whole plant cannot be down until further notice")

    def _check_visits(self) -> None:
        kinds = {(machine.stage, machine.model, machine.families): machine for machine in self.machines}
        models: dict[tuple[int, int], set[str]] = {}
        for lot in {(id(lot.visits), lot.family): lot for lot in self.lots}.values():
            if not lot.visits or len({visit.step.name for visit in lot.visits}) < len(lot.visits):
                raise ValueError(f"lot {lot.name} needs a run time at some step, and a name for each")
            for step, run_s, by_model, _ in lot.visits:
                where = stage, recipe = step.stage, lot.recipe_at(step)
                if where not in models:
                    if not 0 <= stage < len(self.stages) or recipe not in self.stages[stage].place:
                        raise ValueError(f"step {step.name} of lot {lot.name} needs a stage that has its recipe")
                    models[where] = {each.model for each in kinds.values() if each.stage == stage and each.runs(recipe)}
                if min(run_s, step.wait_s, step.longest_wait_s or 0, *filter(None, by_model.values())) < 0:
                    raise ValueError(f"lot {lot.name} has a run time or a wait below 0")
                if all(by_model.get(model, run_s) is None for model in models[where]):
                    raise ValueError(f"no machine of {self.stages[stage].name} may run lot {lot.name}")
        for number, lot in enumerate(self.lots):
            if lot.parent is not None and (not 0 <= lot.parent < number or lot.running_on is not None):
                raise ValueError(f"sub-lot {lot.name} must come after the lot that it is split from")

    def _check_running_lots(self) -> None:
        for number, ops in self.running.items():
            names = " and ".join(self.ops.key(op)[0] for op in ops)
            if not 0 <= number < len(self.machines) or any(self.run_on(op, number) is None for op in ops):
                raise ValueError(f"lot {names} is running on a machine that cannot run its next step")
            if len(ops) > (self.machines[number].batch_size or 1) or len(set(self.ops.recipe[ops])) > 1:
                raise ValueError(f"lots {names} are running on the same machine, and cannot be one batch")

    def _check_tools_and_crews(self) -> None:
        running = Counter((self.ops.stage[ops[0]], self.ops.recipe[ops[0]]) for ops in self.running.values())
        needs = Counter((tool.stage, family) for tool in self.tools for family in tool.families)
        for tool in self.tools:
            if not 0 <= tool.stage < len(self.stages) or not all(0 <= f < len(self.families) for f in tool.families):
                raise ValueError(f"tool {tool.name} names a stage or a family that the plant does not have")
            if any(needs[tool.stage, family] > 1 for family in tool.families):
                raise ValueError(f"a family needs {tool.name} and another tool at the same stage")
            if tool.count < max(1, sum(running[tool.stage, family] for family in tool.families)):
                raise ValueError(f"tool {tool.name} needs a count of at least 1, and one for each running lot")
        served = Counter(stage for crew in self.crews for stage in crew.stages)
        for crew in self.crews:
            if not crew.stages or any(served[stage] > 1 or not 0 <= stage < len(self.stages) for stage in crew.stages):
                raise ValueError(f"crew {crew.name} needs stages of the plant that have no other crew")
            counts = [crew.count, *crew.count_in_shift.values()]
            if min(counts) < 0 or max(counts) < 1 or not crew.count_in_shift.keys() <= set(range(len(self.shifts))):
                raise ValueError(f"crew {crew.name} needs somebody in some shift of the plant")

    @cached_property
    def ops(self) -> Operations:
        return Operations(self.lots, len(self.stages))

    @cached_property
    def running(self) -> dict[int, list[Op]]:
        """By machine: the operations that are under way at the plan start. Only an oven has several."""
        running = defaultdict(list)
        for number, lot in enumerate(self.lots):
            if lot.running_on is not None:
                running[lot.running_on].append(int(self.ops.first[number]))
        return dict(running)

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

    def lot_of(self, op: Op) -> Lot:
        return self.lots[self.ops.lot[op]]

    def run_on(self, op: Op, machine: int) -> int | None:
        """The operation's run time there; None if the machine cannot run it."""
        visit, where = self.ops.visit(op), self.machines[machine]
        if visit.step.stage != where.stage or not where.runs(int(self.ops.recipe[op])):
            return None
        return visit.run_s_by_model.get(where.model, visit.run_s)

    def machines_of(self, stage: int) -> list[int]:
        return [index for index, machine in enumerate(self.machines) if machine.stage == stage]

    def shifts_of(self, machine: int) -> tuple[Shift, ...]:
        """Those that name it; without any, those that name its stage; without any, the plant's. None: always open."""
        stage = self.machines[machine].stage
        return (
            tuple(shift for shift in self.shifts if machine in shift.scope.machines)
            or tuple(shift for shift in self.shifts if stage in shift.scope.stages)
            or tuple(shift for shift in self.shifts if shift.scope == WHOLE_PLANT)
        )

    def when(self, seconds: int) -> datetime:
        return self.start + timedelta(seconds=int(seconds))

    def seconds(self, when: datetime) -> int:
        return round((when - self.start).total_seconds())

    @property
    def midnight_s(self) -> int:
        """The midnight that begins the plan's first day; never above 0."""
        return -(self.start.hour * 3600 + self.start.minute * 60 + self.start.second)
