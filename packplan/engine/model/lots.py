"""Lots, the steps of their routes, and the numbered list of all their operations."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Op = int
"""An operation, by its number in one plant's `Operations`."""
OpKey = tuple[str, str]
"""An operation, by the names of its lot and step. Unlike its number, this outlives edits to the plant."""
Remarks = tuple[tuple[str, str], ...]
"""The planner's own columns, as headings and texts. They have no effect on a plan."""


class Step(NamedTuple):
    """One entry of a route. Without a route, a step has its stage's name."""

    name: str
    stage: int
    recipe: int | None = None
    """The family that stands for the lot's own during this step."""
    wait_s: int = 0
    """After it."""
    longest_wait_s: int | None = None
    """Before it, from the end of the previous step."""


class Visit(NamedTuple):
    """A step that a lot has still to make."""

    step: Step
    run_s: int
    """The run time that is still ahead."""
    run_s_by_model: Mapping[str, int | None] = MappingProxyType({})
    """Where that replaces `run_s`. None: the model cannot run it."""
    ready_s: int = 0
    """It starts no earlier, as when its material comes."""


@dataclass(frozen=True)
class Lot:
    name: str
    family: int
    quantity: int
    visits: tuple[Visit, ...] = field(hash=False)
    """In process order. Lots with the same visits should share one tuple, which is then read only once."""
    ready_s: int = 0
    due_s: int | None = None
    priority: int = 1
    customer: str = ""
    running_on: int | None = None
    """The machine on which its first visit is under way, with `done` dies behind it."""
    done: int = 0
    hot: bool = False
    due_by_day: bool = False
    """Its due date has no time of day, so `due_s` is the end of that day."""
    mother: str = ""
    """For a sub-lot, the name of the order that it is part of."""
    parent: int | None = None
    """The earlier lot that it is split from, once that has made all its own visits."""
    arrived_s: int | None = None
    """When it left the step before its first visit, from which a longest wait counts. None if there was none."""
    remarks: Remarks = ()

    @property
    def order(self) -> str:
        return self.mother or self.name

    def recipe_at(self, step: Step) -> int:
        return self.family if step.recipe is None else step.recipe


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
    remarks: Remarks = ()


def remark_headings(lots: Iterable[Lot | HeldLot]) -> list[str]:
    return sorted({heading for lot in lots for heading, _ in lot.remarks})


def remark_under(lot: Lot | HeldLot, heading: str) -> str:
    return next((text for own, text in lot.remarks if own == heading), "")


class Operations:
    """Every visit of every lot, numbered stage by stage, and within a stage lot by lot. The arrays are by operation."""

    def __init__(self, lots: Sequence[Lot], stages: int) -> None:
        self._lots = lots
        first_visit: dict[int, int] = {}
        self.visits: list[Visit] = []
        """The distinct ones."""
        for lot in lots:
            if id(lot.visits) not in first_visit:
                first_visit[id(lot.visits)] = len(self.visits)
                self.visits += lot.visits
        counts = np.array([len(lot.visits) for lot in lots], np.int64)
        self._lot_from = np.append(0, np.cumsum(counts))
        lot_of = np.repeat(np.arange(len(lots)), counts)
        place = np.arange(len(lot_of)) - self._lot_from[lot_of]
        visit = np.array([first_visit[id(lot.visits)] for lot in lots], np.int64)[lot_of] + place
        steps = [(each.step.stage, -1 if each.step.recipe is None else each.step.recipe) for each in self.visits]
        stage, recipe = np.array(steps, np.int64).reshape(-1, 2)[visit].T
        order = np.argsort(stage, kind="stable")
        self.by_lot = np.empty_like(order)
        """The operations lot by lot, each lot's in process order."""
        self.by_lot[order] = np.arange(len(order))
        self.lot, self.stage, self.place, self.visit_number = lot_of[order], stage[order], place[order], visit[order]
        family = np.array([lot.family for lot in lots], np.int64)[self.lot]
        self.recipe = np.where(recipe[order] < 0, family, recipe[order])
        """The family that counts for its speed, setups, tools and qualifications."""
        self.stage_from = np.searchsorted(self.stage, np.arange(stages + 1))
        self.first, self.last = self.by_lot[self._lot_from[:-1]], self.by_lot[self._lot_from[1:] - 1]
        """By lot."""
        self.previous = np.roll(self.by_lot, 1)[order]
        """In its route, which for a sub-lot goes back into its parent's. -1 if there is none."""
        parent = np.array([-1 if lot.parent is None else lot.parent for lot in lots], np.int64)
        self.previous[self.first] = np.where(parent < 0, -1, self.last[parent])

    def __len__(self) -> int:
        return len(self.lot)

    def of_lot(self, lot: int) -> list[Op]:
        return self.by_lot[self._lot_from[lot] : self._lot_from[lot + 1]].tolist()

    def route_of(self, lot: int) -> list[Op]:
        """Its operations, after those of the lot that it is split from."""
        parent = self._lots[lot].parent
        return [*([] if parent is None else self.of_lot(parent)), *self.of_lot(lot)]

    def of_stage(self, stage: int) -> slice:
        return slice(int(self.stage_from[stage]), int(self.stage_from[stage + 1]))

    def visit(self, op: Op) -> Visit:
        return self.visits[self.visit_number[op]]

    def step(self, op: Op) -> Step:
        return self.visit(op).step

    def key(self, op: Op) -> OpKey:
        return self._lots[self.lot[op]].name, self.step(op).name

    @cached_property
    def keys(self) -> list[OpKey]:
        lots, steps = [lot.name for lot in self._lots], [visit.step.name for visit in self.visits]
        return [
            (lots[lot], steps[each]) for lot, each in zip(self.lot.tolist(), self.visit_number.tolist(), strict=True)
        ]

    @cached_property
    def index(self) -> dict[OpKey, Op]:
        return {key: op for op, key in enumerate(self.keys)}

    def of_visits(self, values: Sequence[int]) -> NDArray[np.int64]:
        """By operation, from a value for each of `visits`."""
        return np.array(values, np.int64)[self.visit_number]
