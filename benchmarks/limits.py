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
from packplan.engine.model.lots import Lot
from packplan.engine.model.plant import Plant
from packplan.engine.model.release import Release, ReleasedRun
from packplan.engine.model.resources import Machine, Stage
from packplan.engine.model.working_time import DAY, Downtime
from packplan.engine.solve import Stopped, solve

LOTS, FAMILIES, MACHINES, STAGES = 20_000, 1_000, 2_000, 30
METHODS = ("optimise", "msss", "mspi")


def largest(stages: int = STAGES, machines: int = MACHINES) -> Plant:
    """With shifts, a downtime on every machine, and one hot lot in a hundred."""
    random, pattern = np.random.default_rng(1), synthetic_plant(1, 1, 1, seed=1, rich=True)
    setups = random.integers(10, 120, (stages, FAMILIES + 1, FAMILIES + 1), np.int32) * 60
    setups[:, range(FAMILIES + 1), range(FAMILIES + 1)] = setups[:, :, -1] = 0
    runs, days = random.integers(600, 2 * HOUR, (LOTS, stages)).tolist(), random.integers(20, size=LOTS).tolist()
    lots = (
        Lot(f"L{n}", n % FAMILIES, 1_000, tuple(runs[n]), days[n] * DAY, (days[n] + 9) * DAY, hot=n % 100 == 0)
        for n in range(LOTS)
    )
    return replace(
        pattern,
        stages=tuple(Stage(f"Stage {n}", each) for n, each in enumerate(setups)),
        families=tuple(f"F{n}" for n in range(FAMILIES)),
        machines=tuple(Machine(f"M{n}", n * stages // machines) for n in range(machines)),
        lots=tuple(lots),
        downtime=tuple(Downtime(n, n * 600, n * 600 + 4 * HOUR, "Maintenance") for n in range(machines)),
    )


PLANTS: dict[str, Callable[[], Plant]] = {
    "largest": largest,
    "one-stage": partial(largest, stages=1),
    "few-machines": partial(largest, stages=3, machines=7),
    "eleven-stages": partial(synthetic_plant, LOTS, 11, 300, seed=1, days=11),
}


def second_day(plant: Plant) -> dict[str, Any]:
    """A plan on the board, and a release that lacks one lot in twenty."""
    board = solve(plant, time_limit=3).schedule
    new = {lot.name for lot in plant.lots[::20]}
    runs = tuple(ReleasedRun(*each) for each in board.operations if each.lot not in new)
    return {"start_from": board, "freeze_s": 8 * HOUR, "released": Release(1, plant.start, plant.start, runs)}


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
