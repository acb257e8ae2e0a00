"""The plan as it was handed to the floor. It uses names and its own start, so it outlives edits and Advance."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from packplan.engine.model.plan import StepRenames
from packplan.engine.model.plant import Plant


class ReleasedRun(NamedTuple):
    lot: str
    step: str
    machine: str
    start_s: int
    """From the release's `plan_start`."""
    end_s: int


@dataclass(frozen=True)
class Release:
    number: int
    """From 1."""
    issued: datetime
    plan_start: datetime
    runs: tuple[ReleasedRun, ...]
    """Machine by machine, in order of time."""
    late_orders: frozenset[str] = frozenset()
    finished: frozenset[str] = frozenset()
    """The lots that have left through Advance since. Any other lot that leaves the orders is gone from the plan."""

    def advanced(self, before: Plant, after: Plant) -> "Release":
        """Takes note of the lots that an Advance finished."""
        return replace(self, finished=self.finished | (before.lot_index.keys() - after.lot_index.keys()))

    def renamed(self, lots: Mapping[str, str], machines: Mapping[str, str], steps: StepRenames) -> "Release":
        if not (lots or machines or steps):
            return self
        runs = tuple(
            ReleasedRun(
                lots.get(lot, lot),
                steps.get((lot, step)) or steps.get(step, step),
                machines.get(machine, machine),
                start,
                end,
            )
            for lot, step, machine, start, end in self.runs
        )
        return replace(self, runs=runs, late_orders=frozenset(lots.get(name, name) for name in self.late_orders))
