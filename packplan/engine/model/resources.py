"""What a plant has to work with: stages, machines, tools and crews."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from packplan.engine.model.setup_rules import AttributeRules


@dataclass(frozen=True, eq=False)
class Stage:
    name: str
    families: tuple[int, ...]
    """Ascending: at least the recipes that lots run here, and those that its machines are set up for."""
    setups: NDArray[np.int32]
    """Seconds from one of `families` (row) to another (column). The last row and column are Idle."""
    rules: tuple[AttributeRules, ...] = ()
    """They say what changes in a setup. Its time is in `setups` already."""

    @cached_property
    def place(self) -> dict[int | None, int]:
        """Each family's row and column in `setups`. None is Idle."""
        return {family: place for place, family in enumerate((*self.families, None))}

    def setup_s(self, source: int | None, to: int | None) -> int:
        return int(self.setups[self.place[source], self.place[to]])


@dataclass(frozen=True)
class Machine:
    name: str
    stage: int
    capacity_s: int | None = None
    current_family: int | None = None
    families: frozenset[int] | None = None
    """What it is qualified for; None is all."""
    setup_for: int | None = None
    """A setup to this family has begun by the plan start, with `setup_done_s` behind it."""
    setup_done_s: int = 0
    model: str = ""
    asked_s: int | None = None
    """At most 0. It holds no tool at the plan start, and keeps its turn for a tool or a crew from this time."""
    batch_size: int | None = None
    """An oven runs up to so many lots at once, and never pauses. None is an ordinary machine."""

    def runs(self, family: int) -> bool:
        return self.families is None or family in self.families


@dataclass(frozen=True)
class Tool:
    name: str
    stage: int
    count: int
    families: frozenset[int]


@dataclass(frozen=True)
class Crew:
    """The technicians who do the setups of some stages."""

    name: str
    stages: frozenset[int]
    count: int
    """Outside the shifts that have a count of their own."""
    count_in_shift: Mapping[int, int] = field(default_factory=dict, hash=False)
    """By place in `Plant.shifts`. Where two of these shifts overlap, the larger count holds."""
