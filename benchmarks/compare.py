"""Every method and two peers, side by side with equal time. PackPlan's timing routine scores all the plans."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from packplan.engine.methods.construct.dispatch import earliest_due_date

from benchmarks.common import GENERATED, outcome, parser, plant_of, print_header, print_row, warm_up
from benchmarks.targets import TARGETS
from packplan.engine.core.compile_plant import shop_of
from packplan.engine.core.queues import from_lists
from packplan.engine.schedule import Schedule
from packplan.engine.solve import solve

_BUILDING_S = 45
"""A peer may take this long on top of the time limit, to build its model."""


def run_peer(python: str, peer: str, start: Schedule, seconds: float) -> Schedule | str:
    """`start` is its warm start."""
    shop = start.shop
    if (shop.calendar >= 0).any():
        return "closed time not modelled"
    with tempfile.TemporaryDirectory() as folder:
        facts = {name: value for name, value in shop._asdict().items() if isinstance(value, np.ndarray)}
        facts["run"] = np.where(shop.visits, shop.least_run, -1)
        np.savez(file := Path(folder) / "plant.npz", **facts, on=start.times.machine, start=start.times.start)
        command = [python, str(Path(__file__).with_name("peers.py")), peer, str(file), str(seconds)]
        try:
            answer = subprocess.run(command, capture_output=True, text=True, timeout=seconds + _BUILDING_S)
        except subprocess.TimeoutExpired:
            return f"no plan in {seconds + _BUILDING_S:g} s"
    if answer.returncode:
        return (
            "out of memory"
            if "MemoryError" in answer.stderr or "bad_alloc" in answer.stderr
            else f"failed: {answer.stderr[-200:]!r}"
        )
    queues = json.loads(answer.stdout)
    return "no plan" if queues is None else Schedule(start.plant, from_lists(queues))


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--seconds", type=float, default=10)
    arguments.add_argument("--peers", default=sys.executable, help="a Python that has pyjobshop and pyvrp")
    options = arguments.parse_args()
    warm_up()
    print_header("Case", "Earliest due date", "MSSS", "MSPI", "Optimise", "PyJobShop", "PyVRP")
    for case in options.cases or [*(case for case in TARGETS if case != "giant"), *GENERATED]:
        plant = plant_of(options.data, case)
        by_due = Schedule(plant, earliest_due_date(shop_of(plant)))
        plans: list[Schedule | str] = [by_due]
        plans += [
            solve(plant, method, time_limit=options.seconds, seed=1).schedule for method in ("msss", "mspi", "optimise")
        ]
        plans.append(run_peer(options.peers, "pyjobshop", by_due, options.seconds))
        plans.append(run_peer(options.peers, "pyvrp", by_due, options.seconds) if len(plant.stages) == 1 else "–")
        best = min(plan.score for plan in plans if isinstance(plan, Schedule))
        print_row(
            case, *(p if isinstance(p, str) else f"**{outcome(p)}**" if p.score == best else outcome(p) for p in plans)
        )


if __name__ == "__main__":
    main()
