"""When machines are open: shifts and overtime, less downtime."""

from dataclasses import dataclass
from typing import NamedTuple

DAY = 86_400
WEEK = 7 * DAY
FURTHER_NOTICE_S = 366 * DAY
"""How long downtime without an end is taken to last, so that work which is stuck there still has a time."""


class Scope(NamedTuple):
    """The stages and machines that something is for. With neither, it is for the whole plant."""

    stages: frozenset[int] = frozenset()
    machines: frozenset[int] = frozenset()

    def covers(self, machine: int, stage: int) -> bool:
        return self == WHOLE_PLANT or machine in self.machines or stage in self.stages


WHOLE_PLANT = Scope()


@dataclass(frozen=True)
class Shift:
    name: str
    start_s: int
    """Seconds after midnight."""
    end_s: int
    days: frozenset[int] = frozenset(range(7))
    """The days on which it starts; Monday is 0."""
    scope: Scope = WHOLE_PLANT

    @property
    def length_s(self) -> int:
        return (self.end_s - self.start_s) % DAY or DAY


@dataclass(frozen=True)
class Overtime:
    scope: Scope
    from_s: int
    to_s: int


@dataclass(frozen=True)
class Downtime:
    scope: Scope
    from_s: int
    to_s: int | None
    """None is until further notice, which the whole plant cannot be."""
    reason: str = ""
