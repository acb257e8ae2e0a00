"""A plan is each machine's queue, plus pins. It uses names, so it outlives edits to the plant."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Pin(NamedTuple):
    """Holds an operation on its machine, to start at this time. None leaves the time free."""

    machine: str
    start_s: int | None


@dataclass(frozen=True)
class Plan:
    queues: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The lots of each machine, in order."""
    pins: Mapping[tuple[str, str], Pin] = field(default_factory=dict)
    """By lot and stage."""

    def renamed(self, lots: Mapping[str, str], machines: Mapping[str, str], stages: Mapping[str, str]) -> "Plan":
        if not (lots or machines or stages):
            return self
        queues = {
            machines.get(machine, machine): tuple(lots.get(lot, lot) for lot in queue)
            for machine, queue in self.queues.items()
        }
        pins = {
            (lots.get(lot, lot), stages.get(stage, stage)): Pin(machines.get(pin.machine, pin.machine), pin.start_s)
            for (lot, stage), pin in self.pins.items()
        }
        return Plan(queues, pins)

    def restarted(self, later_s: int) -> "Plan":
        """The same plan for a plan start that is `later_s` later: pins keep their date and time."""
        if not later_s:
            return self
        moved = {
            key: Pin(pin.machine, pin.start_s - later_s) for key, pin in self.pins.items() if pin.start_s is not None
        }
        return Plan(self.queues, {**self.pins, **moved})
