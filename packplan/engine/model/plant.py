"""The plant: stages, machines, lots and working time. Times are whole seconds from the plan start."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

DAY = 86_400
WEEK = 7 * DAY


@dataclass(frozen=True, eq=False)
class Stage:
    name: str
    setups: NDArray[np.int32]
    """Seconds from family (row) to family (column). The last row and column are Idle."""
    wait_s: int = 0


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

    @property
    def stages(self) -> list[int]:
        return [stage for stage, run in enumerate(self.run_s) if run is not None]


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

    def __post_init__(self) -> None:
        # The kernels do not check bounds, so a plant that they would misread must never exist.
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

    @cached_property
    def lot_index(self) -> dict[str, int]:
        return {lot.name: index for index, lot in enumerate(self.lots)}

    @cached_property
    def machine_index(self) -> dict[str, int]:
        return {machine.name: index for index, machine in enumerate(self.machines)}

    @cached_property
    def stage_index(self) -> dict[str, int]:
        return {stage.name: index for index, stage in enumerate(self.stages)}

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
