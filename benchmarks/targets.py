"""Optimise against its targets: the median of three seeds, by rule 9. The tests' checker judges the median plan."""

from collections.abc import Callable
from typing import NamedTuple

from benchmarks.common import minutes, outcome, parser, path_of, peak_gib, plant_of, print_header, print_row, warm_up
from packplan.engine.schedule import Figures
from packplan.engine.solve import solve
from packplan.io.write.summary import as_json
from tests.checker import check_plan, read_sheets


class Target(NamedTuple):
    seconds: float
    text: str
    is_met: Callable[[Figures], bool]


def on_time(seconds: float, setup: int) -> Target:
    return Target(
        seconds, f"none late, ≤ {setup:,}", lambda f: not (f.late_lots or f.overload_s) and f.setup_s <= 60 * setup
    )


def published(figure: str, value: float) -> Target:
    def is_met(figures: Figures) -> bool:
        return (figure == "lateness" or not figures.late_lots) and getattr(figures, f"{figure}_s") <= 60 * value * 1.005

    return Target(10, f"{figure} within 0.5% of {value:,}", is_met)


TARGETS = {
    "small": on_time(1, 1_572),
    "week": on_time(10, 11_500),
    "line": on_time(30, 82_000),
    "floor": on_time(30, 95_000),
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
    "giant": Target(120, "under 50 late, ≤ 800,000", lambda f: f.late_lots < 50 and f.setup_s <= 60 * 800_000),
}


def main() -> None:
    options = parser(__doc__).parse_args()
    warm_up()
    print_header(
        "Case", "Longest run, s", "Target", "Setup", "Workload", "Bound", "Median meets it", "Seeds that do", "Peak GiB"
    )
    for case in options.cases or TARGETS:
        target, plant = TARGETS[case], plant_of(options.data, case)
        results = [solve(plant, time_limit=target.seconds, seed=seed) for seed in (1, 2, 3)]
        median, memory = sorted(results, key=lambda result: result.schedule.score)[1], peak_gib()
        check_plan(read_sheets(path_of(options.data, case)), as_json(median))
        print_row(
            case, f"{max(result.seconds for result in results):.1f}", target.text, outcome(median.schedule),
            minutes(median.figures.workload_s), "–" if median.setup_bound_s is None else minutes(median.setup_bound_s),
            "yes" if target.is_met(median.figures) else "**no**", sum(target.is_met(each.figures) for each in results),
            f"{memory:.2f}",
        )  # fmt: skip


if __name__ == "__main__":
    main()
