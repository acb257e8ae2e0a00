"""Which of two plans is better."""

from typing import NamedTuple


class Score(NamedTuple):
    """Plans compare as these tuples do: pins first, then the order of rule 9. All in seconds."""

    slip: int
    overload: int
    lateness: int
    setup: int

    @property
    def harm(self) -> tuple[int, int, int]:
        """What a plan gets warnings for, in the order in which it counts."""
        return self.slip, self.overload, self.lateness

    @property
    def clean(self) -> bool:
        return not (self.slip or self.overload or self.lateness)
