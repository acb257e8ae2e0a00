"""The rows of Compare. A row for a rule appears only if one of the plants has that rule."""

from collections.abc import Iterator
from typing import NamedTuple

from packplan.engine.analysis.cycle_time import cycle_time
from packplan.engine.analysis.risk import Risk
from packplan.engine.analysis.wait_limits import has_wait_limits
from packplan.engine.schedule import Schedule
from packplan.gui.common.wording import expected_count, likely_late_text
from packplan.io.write.summary import figure_lines
from packplan.text import duration, in_hours, tr


class ComparedFigure(NamedTuple):
    name: str
    text: str
    matters: bool = True


def compared_figures(schedule: Schedule, risk: Risk | None) -> Iterator[ComparedFigure]:
    plant, cycle, usual = schedule.plant, cycle_time(schedule), dict(figure_lines(schedule))
    limited = has_wait_limits(plant)

    def as_usual(*names: str) -> Iterator[ComparedFigure]:
        return (ComparedFigure(name, usual[name]) for name in names)

    yield from as_usual(tr("On time"), tr("Late lots"))
    yield ComparedFigure(tr("Likely late"), likely_late_text(risk) if risk else "…")
    yield from as_usual(tr("Lateness"))
    yield ComparedFigure(tr("Overstay"), in_hours(schedule.score.overstay), limited)
    yield ComparedFigure(tr("Likely to overstay"), expected_count(risk.expected_overstays) if risk else "…", limited)
    yield from as_usual(tr("Overload"), tr("Setup"))
    yield ComparedFigure(tr("Number of setups"), f"{schedule.setups:,}")
    yield ComparedFigure(tr("Cost of a setup"), duration(plant.setup_cost_s), bool(plant.setup_cost_s))
    yield from as_usual(tr("Workload"))
    yield ComparedFigure(tr("Finish"), "\n".join(usual[tr("Finish")].rsplit(" ", 1)))  # so that more plans fit
    yield ComparedFigure(tr("Mean cycle time"), in_hours(cycle.cycle_s))
    yield ComparedFigure(tr("Against pure run time"), f"{cycle.ratio:.1f} ×")
    yield ComparedFigure(tr("Machines"), f"{len(plant.machines):,}")
    yield ComparedFigure(tr("Tools"), f"{sum(tool.count for tool in plant.tools):,}", bool(plant.tools))
    yield ComparedFigure(tr("Waiting for tools"), in_hours(int(schedule.tool_wait.sum())), bool(plant.tools))
    yield ComparedFigure(tr("Waiting for crews"), in_hours(int(schedule.crew_wait.sum())), bool(plant.crews))
