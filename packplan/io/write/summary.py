"""A plan's figures, for people and for programs."""

from dataclasses import asdict
from typing import Any

from packplan.engine.model.plant import Plant
from packplan.engine.result import Result
from packplan.engine.schedule import Operation, Schedule
from packplan.text import in_hours, listing, mark, moment_of, tr

METHOD_NAMES = {
    "optimise": mark("Optimise"),
    "msss": mark("MSSS"),
    "mspi": mark("MSPI"),
    "ip": mark("Integer program"),
    "manual": mark("Edited by hand"),
}


def method_name(method: str) -> str:
    return tr(METHOD_NAMES.get(method, method))


def on_time_thousandths(schedule: Schedule) -> int:
    """Rounded down, so that 100% means every lot."""
    lots, late = len(schedule.plant.orders), schedule.figures.late_lots
    return (lots - late) * 1000 // lots if lots else 1000


def figure_labels() -> list[str]:
    return [tr("On time"), tr("Late lots"), tr("Lateness"), tr("Overload"), tr("Setup"), tr("Workload"), tr("Finish")]


def figure_lines(schedule: Schedule) -> list[tuple[str, str]]:
    figures = schedule.figures
    values = [
        f"{on_time_thousandths(schedule) / 10:g}%",
        tr("{count:,} of {total:,}").format(count=figures.late_lots, total=len(schedule.plant.orders)),
        *map(in_hours, (figures.lateness_s, figures.overload_s, figures.setup_s, figures.workload_s)),
        moment_of(schedule.plant, figures.makespan_s),
    ]
    return list(zip(figure_labels(), values, strict=True))


Risk = Any


def risk_line(risk: Risk) -> str:
    text = tr("If runs and setups take up to 10% more or less time, about {count:,.0f} lots are late (simulated).")
    at_risk = tr("At risk: {lots}.").format(lots=listing(list(risk.at_risk))) if risk.at_risk else ""
    return f"{text.format(count=risk.expected_late)} {at_risk}".strip()


def gap_text(schedule: Schedule, bound_s: int | None) -> str:
    """Empty unless the plan is free of overload and lateness, since the bound speaks of such plans alone."""
    setup = schedule.figures.setup_s
    if bound_s is None or schedule.score.overload or schedule.score.lateness:
        return ""
    if setup <= bound_s:
        return tr("proved the best possible")
    if not bound_s:
        return ""
    return tr("at most {gap:g}% above the best possible").format(gap=-((bound_s - setup) * 1000 // bound_s) / 10)


def verdict(result: Result) -> str:
    if result.infeasible:
        return tr("No plan without lateness and overload exists. This is the best plan found.")
    if result.optimal:
        return tr("This plan is proved optimal.")
    gap = gap_text(result.schedule, result.setup_bound_s)
    if not gap and result.method == "ip":
        return tr("The integer program ended without a proof. This is the best plan found.")
    return gap and tr("Its setup is {gap}.").format(gap=gap)


def as_json(result: Result) -> dict[str, Any]:
    plant = result.schedule.plant
    return {
        "method": result.method,
        "seconds": round(result.seconds, 3),
        "optimal": result.optimal,
        "setup_bound_s": result.setup_bound_s,
        "infeasible": result.infeasible,
        **asdict(result.figures),
        "operations": [_operation_json(plant, operation) for operation in result.operations],
        **({"held": [{"lot": lot.name, "reason": lot.reason} for lot in plant.held]} if plant.held else {}),
    }


def _operation_json(plant: Plant, operation: Operation) -> dict[str, Any]:
    lot = plant.lots[plant.lot_index[operation.lot]]
    return operation._asdict() | ({"mother": lot.mother, "quantity": lot.quantity} if lot.mother else {})
