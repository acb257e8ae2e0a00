"""Optimise against its targets: the median of some seeds. The tests' checker judges every plan that counts."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.common import minutes, outcome, parser, path_of, peak_gib, print_header, print_row, warm_up
from packplan.engine.solve import solve
from packplan.io.write.summary import as_json
from tests.checker import check_plan, read_sheets, shaken_late_lots
from tests.plants import plant_of

Sheets = dict[str, list[dict[str, Any]]]


def with_setting(name: str, value: int) -> Callable[[Sheets], Sheets]:
    def changed(sheets: Sheets) -> Sheets:
        others = [row for row in sheets["Settings"] if row.get("Setting") != name]
        return sheets | {"Settings": [*others, {"Setting": name, "Value": value}]}

    return changed


def without_crews_and_waits(sheets: Sheets) -> Sheets:
    return {
        name: [{heading: value for heading, value in row.items() if heading != "Longest wait (min)"} for row in rows]
        for name, rows in sheets.items()
        if name != "Crews"
    }


VARIANTS: dict[str, Callable[[Sheets], Sheets]] = {
    "": lambda sheets: sheets,
    "brief": lambda sheets: sheets,
    "margin": with_setting("Safety margin (min)", 180),
    "cost": with_setting("Cost of a setup (min)", 1_000),
    "free": without_crews_and_waits,
}
"""What follows the + in a case's name."""


class Target(NamedTuple):
    seconds: float
    most: dict[str, float]
    """Minutes of setup, workload or lateness; a number of setups; the lots that are late when shaken; or GiB."""
    text: str

    def is_met(self, figures: dict[str, float]) -> bool:
        """Only a target for lateness allows any."""
        limits = {"overload": 0, "overstay": 0, "lateness": 0} | self.most
        return all(figures[name] <= most for name, most in limits.items())


def on_time(seconds: float, **most: float) -> Target:
    return Target(seconds, most, ", ".join(f"{name} ≤ {int(value):,}" for name, value in most.items()))


def published(figure: str, value: float, within: float = 0.005, seconds: float = 10) -> Target:
    return Target(seconds, {figure: value * (1 + within)}, f"{figure} within {100 * within:g}% of {value:,}")


JOB_SHOPS = {
    "jobshop-random01": 10_011, "jobshop-random07": 15_165, "jobshop-random13": 27_030,
    "jobshop-industry01": 92_532, "jobshop-industry08": 447_305, "jobshop-industry15": 698_666,
}  # fmt: skip
"""The published lateness, which four of them should reach."""

# A share is that of the plant's planted plan. For a brief run, it is of what the full time gave in version 0.1.
TARGETS = {
    "small": on_time(1, setup=1_572),
    "week": on_time(10, setup=10_616),
    "line": on_time(30, setup=63_475),
    "floor": on_time(30, setup=48_286),
    "week+brief": on_time(3, setup=1.02 * 10_488),
    "line+brief": on_time(15, setup=1.02 * 63_306),
    "floor+brief": on_time(15, setup=1.02 * 46_935),
    "week+margin": on_time(10, setup=12_500, shaken=1),
    "line+margin": on_time(30, setup=75_000, shaken=5),
    "floor+margin": on_time(30, setup=58_000, shaken=15),
    "bay": on_time(10, workload=262_000),
    "stack+free": on_time(20, setup=0.6 * 35_750),
    "stack": on_time(20, setup=0.7 * 35_750),
    "pcb-1": on_time(10, setup=9_495),
    "pcb-2": on_time(10, setup=10_080),
    "atsp-ftv47": published("setup", 1_776),
    "atsp-kro124p": published("setup", 36_230),
    "tsptw-rbg035a.2": published("workload", 2_056),
    "tsptw-rbg086a": published("workload", 8_400),
    "solomon-R201": published("setup", 1_143.2, 0.002),
    "solomon-RC205": published("setup", 1_154.0, 0.002),
    "wtsds-41": published("lateness", 69_102),
    "wtsds-101": published("lateness", 352_990),
    "flowshop-1": published("lateness", 1_871, 0.03),
    "flowshop-6": published("lateness", 19_386, 0.03),
    "flowshop-16": published("lateness", 11_768, 0.03),
    "flowshop-196": published("lateness", 72_538, 0.03),
    **{name: published("lateness", value, 0.03, seconds=60) for name, value in JOB_SHOPS.items()},
    "hall": on_time(15, workload=0.97 * 1_083_755),
    "hall+cost": on_time(60, setups=0.7 * 153, workload=0.99 * 1_083_755),
    "works": on_time(120, workload=4_750_000),
    "giant": on_time(120, setup=440_000),
    "fleet+free": on_time(180, GiB=2),
    "fleet": on_time(180, setup=0.8 * 581_050, GiB=2),
}


def measure(data: Path, name: str, seeds: list[int], seconds: float | None) -> dict[str, float]:
    """Prints the case's row, and gives the median's figures."""
    target, (case, _, variant) = TARGETS[name], name.partition("+")
    sheets = VARIANTS[variant](read_sheets(path_of(data, case)))
    plant = plant_of(sheets)
    results = [solve(plant, time_limit=seconds or target.seconds, seed=seed) for seed in seeds]
    results.sort(key=lambda result: result.schedule.score)
    memory, judged = peak_gib(), []
    for report in map(as_json, results):
        check_plan(sheets, report)
        figures = {each: report[f"{each}_s"] / 60 for each in ("overload", "overstay", "lateness", "setup", "workload")}
        shaken = shaken_late_lots(sheets, report) if "shaken" in target.most else 0
        judged.append(figures | {"setups": report["setups"], "shaken": shaken, "GiB": memory})
    median, figures = results[len(seeds) // 2], judged[len(seeds) // 2]
    bound, workload = median.workload_bound_s, median.figures.workload_s
    print_row(
        name, f"{max(result.seconds for result in results):.1f}", target.text,
        outcome(median.schedule) + (f" (shaken {figures['shaken']:.1f})" if "shaken" in target.most else ""),
        f"{figures['setups']:,}", minutes(workload),
        f"{workload / bound - 1:.1%}" if bound and median.schedule.score.clean else "–",
        "yes" if target.is_met(figures) else "**no**", sum(map(target.is_met, judged)), f"{memory:.2f}",
    )  # fmt: skip
    return figures


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3], help="of two, the worse is the median")
    arguments.add_argument("--seconds", type=float, help="in place of each case's own time")
    options = arguments.parse_args()
    if unknown := set(options.cases) - set(TARGETS):
        arguments.error(f"{unknown.pop()} is none of {', '.join(TARGETS)}")
    warm_up()
    print_header(
        "Case", "Longest run, s", "Target", "Setup", "Setups", "Workload", "Above the bound", "Median meets it",
        "Seeds that do", "Peak GiB",
    )  # fmt: skip
    medians = {name: measure(options.data, name, options.seeds, options.seconds) for name in options.cases or TARGETS}
    if reached := [medians[name]["lateness"] <= value for name, value in JOB_SHOPS.items() if name in medians]:
        print(f"\nJob shops at or below the published lateness: {sum(reached)} of {len(reached)}.")


if __name__ == "__main__":
    main()
