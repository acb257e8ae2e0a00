"""How far runs pass their time limit, and how long Stop takes, on synthetic plants at the documented limits."""

import argparse
import contextlib
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from benchmarks.common import print_header, print_row, timed, warm_up
from benchmarks.synthetic import HOUR, synthetic_plant
from packplan.engine.analysis.changes import release_of
from packplan.engine.model.lots import Lot, Step, Visit
from packplan.engine.model.plant import Plant
from packplan.engine.model.resources import Machine, Stage
from packplan.engine.model.working_time import DAY, Downtime, Scope
from packplan.engine.solve import Stopped, solve

LOTS, FAMILIES, MACHINES, STAGES = 20_000, 3_000, 2_000, 100
STEPS, LONGEST_ROUTE = 30, 100
METHODS = ("optimise", "msss", "mspi")


def largest(stages: int = STAGES, steps: int = STEPS, machines: int = MACHINES, lots: int = LOTS) -> Plant:
    """With shifts, a downtime on every machine, and one hot lot in a hundred.

    Each family visits up to STEPS of the stages. With more steps than that, it goes through them again and again.
    """
    random, pattern = np.random.default_rng(1), synthetic_plant(1, 1, 1, seed=1, rich=True)
    ways = [np.resize(np.sort(random.permutation(stages)[:STEPS]), steps).tolist() for _ in range(FAMILIES)]
    routes = tuple(tuple(Step(f"Step {place}", stage) for place, stage in enumerate(way)) for way in ways)
    runs, days = random.integers(600, 2 * HOUR, (lots, steps)).tolist(), random.integers(20, size=lots).tolist()

    def stage(number: int) -> Stage:
        families = tuple(family for family, way in enumerate(ways) if number in way)
        setups = random.integers(10, 120, (len(families) + 1,) * 2, np.int32) * 60
        np.fill_diagonal(setups, 0)
        setups[:, -1] = 0
        return Stage(f"Stage {number}", families, setups)

    def lot(n: int) -> Lot:
        visits = tuple(map(Visit, routes[n % FAMILIES], runs[n]))
        return Lot(f"L{n}", n % FAMILIES, 1_000, visits, days[n] * DAY, (days[n] + 9) * DAY, hot=n % 100 == 0)

    def downtime(machine: int) -> Downtime:
        return Downtime(Scope(machines=frozenset([machine])), machine * 600, machine * 600 + 4 * HOUR, "Maintenance")

    return replace(
        pattern,
        stages=tuple(map(stage, range(stages))),
        families=tuple(f"F{n}" for n in range(FAMILIES)),
        machines=tuple(Machine(f"M{n}", n * stages // machines) for n in range(machines)),
        lots=tuple(map(lot, range(lots))),
        downtime=tuple(map(downtime, range(machines))),
        routes=routes,
    )


PLANTS: dict[str, Callable[[], Plant]] = {
    "largest": largest,
    "longest-routes": partial(largest, steps=LONGEST_ROUTE, lots=LOTS * STEPS // LONGEST_ROUTE),
    "coming-back": partial(largest, stages=10),
    "one-stage": partial(largest, stages=1, steps=1),
    "few-machines": partial(largest, stages=3, steps=3, machines=7),
    "eleven-stages": partial(synthetic_plant, LOTS, 11, 300, seed=1, days=11),
}


def second_day(plant: Plant) -> dict[str, Any]:
    """A plan on the board, and a release that lacks one lot in twenty."""
    board = solve(plant, time_limit=3).schedule
    new = {lot.name for lot in plant.lots[::20]}
    release = release_of(board)
    runs = tuple(run for run in release.runs if run.lot not in new)
    return {"start_from": board, "freeze_s": 8 * HOUR, "released": replace(release, runs=runs)}


def overrun(plant: Plant, method: str, seconds: float, by_stop: bool, arguments: dict[str, Any]) -> float:
    plant = plant if arguments else replace(plant)  # a first run also has to turn the plant into arrays
    end = time.perf_counter() + seconds
    ending = {"time_limit": 600, "stop": lambda: time.perf_counter() > end} if by_stop else {"time_limit": seconds}

    def run() -> None:
        with contextlib.suppress(Stopped):
            solve(plant, method, **ending, **arguments)

    return timed(run)[0] - seconds


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("cases", nargs="*", help=f"some of {', '.join(PLANTS)}")
    options.add_argument("--seconds", type=float, nargs="+", default=[0.2, 1, 4], help="when each run is ended")
    chosen = options.parse_args()
    warm_up()
    print_header("Case", *(f"{method}: limit / Stop" for method in (*METHODS, "optimise, second day")))
    for name in chosen.cases or PLANTS:
        plant, cells = PLANTS[name](), []
        for method, arguments in (*((each, {}) for each in METHODS), ("optimise", second_day(plant))):
            worst = (
                max(overrun(plant, method, at, by_stop, arguments) for at in chosen.seconds)
                for by_stop in (False, True)
            )
            cells.append(" / ".join(f"{each:.2f}" for each in worst))
        print_row(name, *cells)


if __name__ == "__main__":
    main()
