"""Optimise against its targets: the median of three seeds. The tests' checker judges the median plan, and shakes it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import minutes, outcome, parser, path_of, peak_gib, plant_of, print_header, print_row, warm_up
from packplan.engine.schedule import Figures
from packplan.engine.solve import solve
from packplan.io.write.summary import as_json
from tests.checker import check_plan, read_sheets, shaken_late_lots

MARGIN_S = 180 * 60


class Target(NamedTuple):
    seconds: float
    text: str
    is_met: Callable[[Figures], bool]
    shaken: int | None = None
    """With this, the plan keeps the margin, and at most so many lots may be late when it is shaken."""


def on_time(seconds: float, most: int, figure: str = "setup", shaken: int | None = None) -> Target:
    def is_met(figures: Figures) -> bool:
        return not (figures.late_lots or figures.overload_s) and getattr(figures, f"{figure}_s") <= 60 * most

    return Target(seconds, f"{figure} ≤ {most:,}" + ("" if shaken is None else f", shaken ≤ {shaken}"), is_met, shaken)


def published(figure: str, value: float, within: float = 0.005) -> Target:
    def is_met(figures: Figures) -> bool:
        is_on_time = figure == "lateness" or not figures.late_lots
        return is_on_time and getattr(figures, f"{figure}_s") <= 60 * value * (1 + within)

    return Target(10, f"{figure} within {100 * within:g}% of {value:,}", is_met)


TARGETS = {
    "small": on_time(1, 1_572),
    "week": on_time(10, 10_616),
    "line": on_time(30, 63_475),
    "floor": on_time(30, 48_286),
    "week+margin": on_time(10, 12_500, shaken=1),
    "line+margin": on_time(30, 75_000, shaken=5),
    "floor+margin": on_time(30, 58_000, shaken=15),
    "bay": on_time(10, 262_000, "workload"),
    "pcb-1": on_time(10, 9_495),
    "pcb-2": on_time(10, 10_080),
    "atsp-ftv47": published("setup", 1_776),
    "atsp-kro124p": published("setup", 36_230),
    "tsptw-rbg035a.2": published("workload", 2_056),
    "tsptw-rbg086a": published("workload", 8_400),
    "solomon-R201": published("setup", 1_143.2),
    "solomon-RC205": published("setup", 1_154.0),
    "wtsds-41": published("lateness", 69_102),
    "wtsds-101": published("lateness", 352_990),
    "flowshop-1": published("lateness", 1_871, 0.03),
    "flowshop-6": published("lateness", 19_386, 0.03),
    "flowshop-16": published("lateness", 11_768, 0.03),
    "flowshop-196": published("lateness", 72_538, 0.03),
    "works": on_time(120, 4_750_000, "workload"),
    "giant": on_time(120, 440_000),
}


def measure(data: Path, name: str) -> None:
    target, case = TARGETS[name], name.removesuffix("+margin")
    plant = plant_of(data, case) if target.shaken is None else replace(plant_of(data, case), margin_s=MARGIN_S)
    results = [solve(plant, time_limit=target.seconds, seed=seed) for seed in (1, 2, 3)]
    results.sort(key=lambda result: result.schedule.score)
    median, memory, sheets = results[1], peak_gib(), read_sheets(path_of(data, case))
    check_plan(sheets, as_json(median))
    are_met, setup = [target.is_met(each.figures) for each in results], outcome(median.schedule)
    if target.shaken is not None:
        shaken = [shaken_late_lots(sheets, as_json(each)) for each in results]
        are_met = [is_met and late <= target.shaken for is_met, late in zip(are_met, shaken, strict=True)]
        setup += f" (shaken {shaken[1]:.1f})"
    bound, workload = median.workload_bound_s, median.figures.workload_s
    print_row(
        name, f"{max(result.seconds for result in results):.1f}", target.text, setup, minutes(workload),
        f"{workload / bound - 1:.1%}" if bound and median.schedule.score.clean else "–",
        "yes" if are_met[1] else "**no**", sum(are_met), f"{memory:.2f}",
    )  # fmt: skip


def main() -> None:
    options = parser(__doc__).parse_args()
    warm_up()
    print_header(
        "Case", "Longest run, s", "Target", "Setup", "Workload", "Above the bound", "Median meets it", "Seeds that do",
        "Peak GiB",
    )  # fmt: skip
    for name in options.cases or TARGETS:
        measure(options.data, name)


if __name__ == "__main__":
    main()
