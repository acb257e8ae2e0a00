"""A plan's figures, for people and for programs."""

from dataclasses import asdict
from functools import partial
from typing import Any

from packplan.engine.analysis.risk import SPREAD, Risk
from packplan.engine.model.arrays import NONE
from packplan.engine.model.lots import Op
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
    "repair": mark("Repaired"),
    "expedite": mark("Expedited"),
}


def method_name(method: str) -> str:
    return tr(METHOD_NAMES.get(method, method))


def on_time_thousandths(schedule: Schedule) -> int:
    """Rounded down, so that 100% means every lot."""
    lots, late = len(schedule.plant.orders), schedule.figures.late_lots
    return (lots - late) * 1000 // lots if lots else 1000


def mostly_held(plant: Plant) -> str:
    """Empty unless most lots are left out, so that good figures would speak for only a few."""
    held, planned = len(plant.held), len(plant.orders)
    if held <= planned:
        return ""
    return tr("Most lots are not planned: {held:,} of {total:,} are on hold.").format(held=held, total=held + planned)


def on_time_text(schedule: Schedule) -> str:
    plant = schedule.plant
    if not mostly_held(plant):
        return f"{on_time_thousandths(schedule) / 10:g}%"
    on_time = len(plant.orders) - schedule.figures.late_lots
    return tr("{count:,} of {total:,}").format(count=on_time, total=len(plant.orders) + len(plant.held))


def figure_labels() -> list[str]:
    return [tr("On time"), tr("Late lots"), tr("Lateness"), tr("Overload"), tr("Setup"), tr("Workload"), tr("Finish")]


def figure_lines(schedule: Schedule) -> list[tuple[str, str]]:
    figures = schedule.figures
    values = [
        on_time_text(schedule),
        tr("{count:,} of {total:,}").format(count=figures.late_lots, total=len(schedule.plant.orders)),
        *map(in_hours, (figures.lateness_s, figures.overload_s, figures.setup_s, figures.workload_s)),
        moment_of(schedule.plant, figures.makespan_s),
    ]
    return list(zip(figure_labels(), values, strict=True))


def risk_line(risk: Risk) -> str:
    text = tr("Late lots to expect if run and setup times vary by {spread:.0%} (simulated): {count:,.0f}.")
    at_risk = tr("At risk: {lots}.").format(lots=listing(risk.at_risk)) if risk.at_risk else ""
    return f"{text.format(spread=SPREAD, count=risk.expected_late)} {at_risk}".strip()


def gap_text(schedule: Schedule, workload_bound_s: int | None) -> str:
    """Empty unless the plan is free of overload and lateness, since the bound speaks of such plans alone."""
    workload, bound = schedule.figures.workload_s, workload_bound_s
    if bound is None or schedule.score.overload or schedule.score.lateness:
        return ""
    if workload <= bound:
        return tr("proved the best possible")
    if not bound:
        return ""
    return tr("at most {gap:g}% above the best possible").format(gap=-((bound - workload) * 1000 // bound) / 10)


def verdict(result: Result) -> str:
    if left_out := mostly_held(result.schedule.plant):
        return left_out
    if result.cut_short:
        return tr("{method} ran out of time, so this may not be its usual plan.").format(
            method=method_name(result.method)
        )
    if result.infeasible and result.is_tied:
        return tr("With these pins and frozen work, every plan has lateness or overload. This is the best plan found.")
    if result.infeasible:
        return tr("No plan without lateness and overload exists. This is the best plan found.")
    if result.optimal and result.is_tied:
        return tr("This plan is proved optimal, given its pins and frozen work.")
    if result.optimal:
        return tr("This plan is proved optimal.")
    gap = gap_text(result.schedule, result.workload_bound_s)
    if not gap and result.method == "ip":
        return tr("The integer program ended without a proof. This is the best plan found.")
    return gap and tr("Its workload is {gap}.").format(gap=gap)


def as_json(result: Result) -> dict[str, Any]:
    schedule, plant = result.schedule, result.schedule.plant
    return {
        "method": result.method,
        "seconds": round(result.seconds, 3),
        "optimal": result.optimal,
        "setup_bound_s": result.setup_bound_s,
        "workload_bound_s": result.workload_bound_s,
        "infeasible": result.infeasible,
        **asdict(result.figures),
        "overstay_s": schedule.score.overstay,
        "setups": schedule.setups,
        "operations": list(map(partial(_operation_json, schedule), schedule.queued.tolist(), result.operations)),
        **({"held": [{"lot": lot.name, "reason": lot.reason} for lot in plant.held]} if plant.held else {}),
    }


def _operation_json(schedule: Schedule, op: Op, operation: Operation) -> dict[str, Any]:
    plant, lot = schedule.plant, schedule.plant.lot_of(op)
    return {
        **operation._asdict(),
        **({"mother": lot.mother, "quantity": lot.quantity} if lot.mother else {}),
        **({"step": plant.ops.step(op).name} if plant.routes else {}),
        **({"setup_start_s": int(schedule.setup_start[schedule.batch[op]])} if schedule.crew[op] != NONE else {}),
    }
