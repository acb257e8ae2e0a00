"""Words that several views share."""

from packplan.engine.analysis.risk import Risk
from packplan.engine.model.plant import Plant
from packplan.text import tr


def lateness_label(plant: Plant | None) -> str:
    weighted = plant is not None and any(lot.priority > 1 for lot in plant.lots)
    return tr("Lateness × priority") if weighted else tr("Lateness")


def one_more_question(plant: Plant) -> str:
    """Empty for a plant with neither tools nor crews."""
    if not plant.crews:
        return tr("What if we buy one more tool?") if plant.tools else ""
    return (
        tr("What if we had one more tool or technician?") if plant.tools else tr("What if we had one more technician?")
    )


def likely_late(risk: Risk) -> int:
    return round(risk.expected_late)


def likely_late_text(risk: Risk) -> str:
    return expected_count(risk.expected_late)


def expected_count(mean: float) -> str:
    return tr("about {count:,}").format(count=round(mean)) if round(mean) else "< 1" if mean else "0"


def likely_overstays(risk: Risk | None) -> str:
    """Empty where hardly a lot would."""
    if risk is None or not round(risk.expected_overstays):
        return ""
    return tr("Lots likely to overstay as times vary: {count}.").format(count=expected_count(risk.expected_overstays))


def chance_text(chance: float) -> str:
    return tr("{chance:.0%} chance of being late").format(chance=chance)


def about_shaking() -> str:
    return tr(
        "From a simulation: the plan is followed many times, while every run and setup takes 90 to 110% of its time."
    )
