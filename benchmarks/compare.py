"""Every method and two peers, side by side with equal time. PackPlan's timing routine scores all the plans."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.common import GENERATED, outcome, parser, plant_of, print_header, print_row, warm_up
from benchmarks.rules_of_thumb import earliest_due_date
from benchmarks.targets import TARGETS
from packplan.engine.core.queues import from_lists
from packplan.engine.model.arrays import NONE, Ints
from packplan.engine.model.plant import Plant
from packplan.engine.schedule import Schedule
from packplan.engine.solve import solve

CASES = [*(case for case, target in TARGETS.items() if "+" not in case and target.seconds <= 30), *GENERATED]
_BUILDING_S = 45
"""A peer may take this long on top of the time limit, to build its model."""


def by_stage_and_lot(plant: Plant, by_op: Ints) -> Ints:
    grid = np.full((len(plant.stages), len(plant.lots)), NONE)
    grid[plant.ops.stage, plant.ops.lot] = by_op
    return grid


def for_peers(start: Schedule) -> dict[str, Ints]:
    """A line without routes, and its plan, as peers.py reads them. The last family is Idle."""
    plant, ops = start.plant, start.shop.ops
    families, stage_of = range(len(plant.families)), np.array([machine.stage for machine in plant.machines])
    setup = np.zeros((len(plant.stages), len(families) + 1, len(families) + 1), np.int64)
    for number, stage in enumerate(plant.stages):
        setup[number][np.ix_([*stage.families, -1], [*stage.families, -1])] = stage.setups
    current = [-1 if machine.current_family is None else machine.current_family for machine in plant.machines]
    return {
        "family": np.array([lot.family for lot in plant.lots]),
        "ready": ops["ready"][plant.ops.first],
        "due": start.due,
        "priority": start.terms.priority,
        "run": by_stage_and_lot(plant, ops["least_run"]),
        "wait": by_stage_and_lot(plant, ops["wait"]).max(axis=1, initial=0),
        "stage_from": np.searchsorted(stage_of, range(len(plant.stages) + 1)),
        "setup": setup,
        "first_setup": setup[stage_of, current],
        "capacity": start.capacity,
        "qualified": np.array([[machine.runs(family) for family in families] for machine in plant.machines]),
        "on": by_stage_and_lot(plant, start.machines),
        "start": by_stage_and_lot(plant, start.start),
    }


def run_peer(python: str, peer: str, start: Schedule, seconds: float) -> Schedule | str:
    """`start` is its warm start."""
    plant = start.plant
    if len(start.shop.calendars):
        return "closed time not modelled"
    if plant.routes or plant.crews or any(machine.batch_size for machine in plant.machines):
        return "routes, ovens and crews not modelled"
    with tempfile.TemporaryDirectory() as folder:
        np.savez(file := Path(folder) / "plant.npz", allow_pickle=False, **for_peers(start))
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
    if queues is None:
        return "no plan"
    op_at = by_stage_and_lot(plant, np.arange(len(plant.ops)))
    lists = [op_at[machine.stage, lots] for machine, lots in zip(plant.machines, queues, strict=True)]
    return Schedule(plant, from_lists(lists, len(plant.ops)))


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--seconds", type=float, default=10)
    arguments.add_argument("--peers", default=sys.executable, help="a Python that has pyjobshop and pyvrp")
    options = arguments.parse_args()
    warm_up()
    print_header("Case", "Earliest due date", "MSSS", "MSPI", "Optimise", "PyJobShop", "PyVRP")
    for case in options.cases or CASES:
        plant = plant_of(options.data, case)
        by_due = earliest_due_date(plant)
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
