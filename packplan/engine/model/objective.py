"""Which of two plans is better: the one definition, for the methods, Repair, insertion and the window."""

from typing import NamedTuple


class Score(NamedTuple):
    """The lesser score is the better plan: its terms count in this order. All are in seconds."""

    slip: int = 0
    """How far pinned and frozen runs are from their times."""
    overload: int = 0
    overstay: int = 0
    lateness: int = 0
    hot: int = 0
    """The sum of the hot orders' finishes."""
    cost: int = 0
    """The workload that a plan can avoid, plus the prices of its setups, of margin not kept and of changes."""
    finish: int = 0
    """The sum of the lots' finishes, so that among equal plans no lot waits for nothing."""
    setup: int = 0

    @property
    def harm(self) -> tuple[int, int, int, int]:
        """What a plan gets warnings for, in the order in which it counts."""
        return self.slip, self.overload, self.overstay, self.lateness

    @property
    def clean(self) -> bool:
        return not any(self.harm)


class Prices(NamedTuple):
    """What a second of each term of a Score costs, where a step must weigh one against another."""

    slip: float
    overload: float
    overstay: float
    lateness: float
    hot: float
    cost: float


LEAST_HARM = Prices(slip=1e45, overload=1e35, overstay=1e25, lateness=1e13, hot=1e5, cost=1.0)
"""So far apart that they rank as scores do. A sum would round the lesser terms away, so weigh differences."""
