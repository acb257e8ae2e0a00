"""A plan in a few lines, for people."""

from collections.abc import Iterator

from packplan.engine.analysis.changes import Changes
from packplan.engine.analysis.risk import risk_of
from packplan.engine.analysis.warnings import describe, warnings_of
from packplan.engine.model.release import Release
from packplan.engine.result import Result
from packplan.engine.schedule import Schedule
from packplan.io.write.summary import figure_lines, method_name, risk_line, verdict
from packplan.text import in_hours, listing, visible

_MOST_WARNINGS = 5


def summary(result: Result, released: Release | None, with_seconds: bool) -> str:
    schedule, figures = result.schedule, _figures(result.schedule)
    width = max(len(label) for label, _ in figures)
    lines = [
        method_name(result.method) + (f", {result.seconds:.2f} s" if with_seconds else ""),
        *(f"  {label:{width}}  {value}" for label, value in figures),
        verdict(result),
        *_outlook(schedule, released),
        *_warnings(schedule),
    ]
    return "\n".join(visible(line) for line in lines if line)


def _figures(schedule: Schedule) -> list[tuple[str, str]]:
    is_weighted = schedule.figures.lateness_s and any(lot.priority > 1 for lot in schedule.plant.lots)
    figures = dict(figure_lines(schedule))
    figures["Setup"] += f", in {schedule.setups:,} changeover" + "s" * (schedule.setups != 1)
    if is_weighted:
        figures["Lateness"] += ", weighted by priority"
    if any(visit.step.longest_wait_s is not None for visit in schedule.plant.ops.visits):
        figures["Overstay"] = in_hours(int(schedule.overstay.sum()))
    return list(figures.items())


def _outlook(schedule: Schedule, released: Release | None) -> Iterator[str]:
    plant = schedule.plant
    if any(lot.due_s is not None for lot in plant.lots):
        yield risk_line(risk_of(schedule))
    if plant.held:
        yield f"On hold, and not planned: {listing([lot.name for lot in plant.held])}."
    if released is not None:
        yield Changes(schedule, released).headline


def _warnings(schedule: Schedule) -> Iterator[str]:
    warnings = warnings_of(schedule)
    yield from (describe(schedule, warning) for warning in warnings[:_MOST_WARNINGS])
    if len(warnings) > _MOST_WARNINGS:
        yield f"There are {len(warnings) - _MOST_WARNINGS:,} more warnings. --excel lists them all."
