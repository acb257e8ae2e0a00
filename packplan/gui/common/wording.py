"""Words that several views share."""

from packplan.engine.analysis.risk import Risk
from packplan.engine.model.plant import Plant
from packplan.text import tr


def lateness_label(plant: Plant | None) -> str:
    weighted = plant is not None and any(lot.priority > 1 for lot in plant.lots)
    return tr("Lateness × priority") if weighted else tr("Lateness")


def likely_late(risk: Risk) -> int:
    return round(risk.expected_late)


def likely_late_text(risk: Risk) -> str:
    count = likely_late(risk)
    return tr("about {count:,}").format(count=count) if count else "< 1" if risk.expected_late else "0"


def chance_text(chance: float) -> str:
    return tr("{chance:.0%} chance of being late").format(chance=chance)


def about_shaking() -> str:
    return tr(
        "From a simulation: the plan is followed many times, while every run and setup takes 90 to 110% of its time."
    )
