"""What the benchmarks share: the data folder, warm kernels, and tables in Markdown."""

import argparse
import resource
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

from benchmarks.synthetic import synthetic_plant
from packplan.engine import warmup
from packplan.engine.model.plant import Plant
from packplan.engine.schedule import Schedule
from packplan.io.read.workbook import read_workbook

Value = TypeVar("Value")

GENERATED: dict[str, Callable[[], Plant]] = {
    "own-3-stages": lambda: synthetic_plant(200, 3, 30, seed=11),
    "own-11-stages": lambda: synthetic_plant(400, 11, 50, seed=12),
    "own-calendars": lambda: synthetic_plant(300, 11, 40, seed=13, rich=True),
    "own-overbooked": lambda: synthetic_plant(150, 3, 24, seed=14, squeeze=0.6),
}


def parser(description: str | None) -> argparse.ArgumentParser:
    arguments = argparse.ArgumentParser(description=description)
    arguments.add_argument("data", type=Path, help="the folder that holds plants/ and public/")
    arguments.add_argument("cases", nargs="*", help="only these cases")
    return arguments


def path_of(data: Path, case: str) -> Path:
    return next(data.glob(f"*/{case}.xlsx"))


@cache
def plant_of(data: Path, case: str) -> Plant:
    return GENERATED[case]() if case in GENERATED else read_workbook(path_of(data, case)).plant()


def warm_up() -> None:
    for part in warmup.PARTS:
        warmup.warm_up(part)


def timed(work: Callable[[], Value]) -> tuple[float, Value]:
    began = time.perf_counter()
    value = work()
    return time.perf_counter() - began, value


def peak_gib() -> float:
    """Of this process so far, on Linux."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def minutes(seconds: float) -> str:
    return f"{seconds / 60:,.1f}".removesuffix(".0") if seconds < 120_000 else f"{seconds / 60:,.0f}"


def outcome(schedule: Schedule) -> str:
    figures = schedule.figures
    harms = [f"{figures.late_lots:,} late by {minutes(figures.lateness_s)}"] * bool(figures.late_lots)
    harms += [f"overload {minutes(figures.overload_s)}"] * bool(figures.overload_s)
    harms += [f"overstay {minutes(schedule.score.overstay)}"] * bool(schedule.score.overstay)
    return minutes(figures.setup_s) + (f" ({'; '.join(harms)})" if harms else "")


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print("|" + "---|" * len(cells))
