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
    """Proved that every plan has overload or lateness, given the pins and the frozen work."""
    is_tied: bool = False
    """There were pins or frozen work, so a proof says nothing about the plant's other plans."""
    workload_bound_s: int | None = None
    """No plan without overload or lateness has less workload."""
    cut_short: bool = False
    """MSSS or MSPI ran out of the time that it was given, so this may not be its usual plan."""

    @property
    def figures(self) -> Figures:
        return self.schedule.figures

    @property
    def operations(self) -> list[Operation]:
        return self.schedule.operations
