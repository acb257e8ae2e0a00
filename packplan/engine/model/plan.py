"""A plan is each machine's queue, plus pins. It uses names, so it outlives edits to the plant."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from packplan.engine.model.lots import OpKey

Entry = str | OpKey
"""A place in a queue. A lot's name alone stands for the step that has the stage's name."""
StepRenames = Mapping[str | OpKey, str]
"""New names, by a step's old one for every lot, or by a single operation."""


class Pin(NamedTuple):
    """Holds an operation on its machine, to start at this time. None leaves the time free."""

    machine: str
    start_s: int | None


def lot_in(entry: Entry) -> str:
    return entry if isinstance(entry, str) else entry[0]


@dataclass(frozen=True)
class Plan:
    queues: Mapping[str, tuple[Entry, ...]] = field(default_factory=dict)
    """The operations of each machine, in order."""
    pins: Mapping[OpKey, Pin] = field(default_factory=dict)
    joins: frozenset[OpKey] = frozenset()
    """The operations that are in one batch with the one before them."""
    not_before: Mapping[OpKey, int] = field(default_factory=dict)
    """Runs that are held back, as when their lot would otherwise wait too long afterwards."""

    def renamed(self, lots: Mapping[str, str], machines: Mapping[str, str], steps: StepRenames) -> "Plan":
        if not (lots or machines or steps):
            return self

        def key(old: OpKey) -> OpKey:
            return lots.get(old[0], old[0]), steps.get(old) or steps.get(old[1], old[1])

        queues = {
            machines.get(machine, machine): tuple(lots.get(e, e) if isinstance(e, str) else key(e) for e in queue)
            for machine, queue in self.queues.items()
        }
        pins = {key(old): Pin(machines.get(pin.machine, pin.machine), pin.start_s) for old, pin in self.pins.items()}
        return Plan(queues, pins, frozenset(map(key, self.joins)), {key(k): at for k, at in self.not_before.items()})

    def restarted(self, later_s: int) -> "Plan":
        """The same plan for a plan start that is `later_s` later: its times keep their date and time of day."""
        if not later_s:
            return self
        moved = {
            key: Pin(pin.machine, pin.start_s - later_s) for key, pin in self.pins.items() if pin.start_s is not None
        }
        not_before = {key: at - later_s for key, at in self.not_before.items() if at > later_s}
        return replace(self, pins={**self.pins, **moved}, not_before=not_before)
