"""How well the floor kept to the plan, and where its run times differ steadily from those of the tables."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from statistics import median
from typing import NamedTuple

from packplan.engine.analysis.changes import RETIMED_S
from packplan.engine.model.lots import Op
from packplan.engine.model.plant import Plant

_LEAST_RUNS = 3
_LEAST_DIFFERENCE = 0.1
_LEAST_AGREEMENT = 0.8
_SHORTEST_S = 600
"""Times are written to the minute, so a shorter run says little about a speed."""


class Outcome(NamedTuple):
    """Of a run that was planned to have begun, or has."""

    stage: int
    reported: bool
    other_machine: bool
    behind_s: int
    """At its end if that has come, or else at its start. Negative is ahead of the plan."""


class StageAdherence(NamedTuple):
    stage: int
    runs: int
    reported: int
    kept: int
    """On the planned machine, and within half an hour of the plan."""
    other_machine: int
    mean_behind_s: int


def adherence(outcomes: Iterable[Outcome]) -> list[StageAdherence]:
    by_stage: dict[int, list[Outcome]] = {}
    for outcome in outcomes:
        by_stage.setdefault(outcome.stage, []).append(outcome)
    return [
        StageAdherence(
            stage,
            len(own),
            sum(each.reported for each in own),
            sum(not each.other_machine and abs(each.behind_s) < RETIMED_S for each in own),
            sum(each.other_machine for each in own),
            round(sum(each.behind_s for each in own) / len(own)),
        )
        for stage, own in sorted(by_stage.items())
    ]


class Timed(NamedTuple):
    """A whole run whose start and end were both reported."""

    op: Op
    machine: int
    worked_s: int
    expected_s: int


class SpeedDifference(NamedTuple):
    stage: int
    subject: str
    """A model, a family or a machine. Empty for the whole stage."""
    runs: int
    ratio: float
    """The median of real time over the tables' time."""


def steady_differences(plant: Plant, runs: Iterable[Timed]) -> list[SpeedDifference]:
    """The widest explanation comes first, and a run counts towards one only."""
    subjects: tuple[Callable[[Timed], str], ...] = (
        lambda run: "",
        lambda run: plant.machines[run.machine].model,
        lambda run: plant.families[plant.ops.recipe[run.op]],
        lambda run: plant.machines[run.machine].name,
    )
    left, found = {run for run in runs if run.expected_s >= _SHORTEST_S}, []
    for subject in subjects:
        groups: dict[tuple[int, str], list[Timed]] = {}
        for run in left:
            groups.setdefault((plant.machines[run.machine].stage, subject(run)), []).append(run)
        for (stage, name), group in groups.items():
            for ratio in _if_steady([run.worked_s / run.expected_s for run in group]):
                found.append(SpeedDifference(stage, name, len(group), ratio))
                left -= set(group)
    return sorted(found)


def _if_steady(ratios: Sequence[float]) -> Iterator[float]:
    middle = median(ratios)
    side = 1 if middle > 1 else -1
    agreeing = sum(side * (ratio - 1) >= _LEAST_DIFFERENCE / 2 for ratio in ratios)
    large = round(abs(middle - 1), 2) >= _LEAST_DIFFERENCE
    if len(ratios) >= _LEAST_RUNS and large and agreeing >= _LEAST_AGREEMENT * len(ratios):
        yield middle
