"""What a run gives."""

from dataclasses import dataclass

from packplan.engine.schedule import Figures, Operation, Schedule


@dataclass(frozen=True)
class Result:
    method: str
    schedule: Schedule
    seconds: float = 0.0
    """Solving time, without reading and without compiling."""
    optimal: bool = False
    """Proved the best by rule 9, given the pins and the frozen work."""
    setup_bound_s: int | None = None
    """No plan without overload or lateness has less setup."""
    infeasible: bool = False
    """Proved that every plan has overload or lateness."""

    @property
    def figures(self) -> Figures:
        return self.schedule.figures

    @property
    def operations(self) -> list[Operation]:
        return self.schedule.operations
