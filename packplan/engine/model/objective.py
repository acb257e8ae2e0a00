"""Which of two plans is better: the one definition, for the methods, Repair, insertion and the window."""

from typing import NamedTuple


class Score(NamedTuple):
    """The lesser score is the better plan: pins first, then the order of rules 9 and 15. All in seconds."""

    slip: int = 0
    overload: int = 0
    lateness: int = 0
    hot: int = 0
    """The sum of the hot orders' finishes."""
    cost: int = 0
    """The workload that a plan can avoid, plus the price of margin that is not kept and of changes to a release."""
    setup: int = 0

    @property
    def harm(self) -> tuple[int, int, int]:
        """What a plan gets warnings for, in the order in which it counts."""
        return self.slip, self.overload, self.lateness

    @property
    def clean(self) -> bool:
        return not any(self.harm)


class Prices(NamedTuple):
    """What a second of each term of a Score costs, where a step must weigh one against another."""

    slip: float
    overload: float
    lateness: float
    hot: float
    cost: float


LEAST_HARM = Prices(slip=1e14, overload=1e9, lateness=1e4, hot=1e2, cost=1.0)
"""So far apart that they rank as scores do."""
