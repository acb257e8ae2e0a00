"""PyJobShop and PyVRP on a plant, in a process of their own: OR-Tools clashes with highspy. Prints the queues."""

import itertools
import json
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from types import SimpleNamespace

import numpy as np

NEVER = 1 << 40
Queues = list[list[int]] | None
_MEMORY = 12 << 30
_LATENESS_WEIGHT = 1_000


def with_pyjobshop(plant: SimpleNamespace, seconds: float) -> Queues:
    """Tasks of no length stand for Idle at each machine's start and end. It cannot count setups against capacity."""
    from pyjobshop import Model, ScheduledTask, Solution

    times = [
        plant.ready,
        plant.due[plant.due < NEVER],
        plant.run[plant.run > 0],
        plant.wait,
        plant.setup,
        plant.first_setup,
    ]
    unit = max(1, int(np.gcd.reduce(np.concatenate([each.ravel() for each in times]))))
    setup, first_setup = (plant.setup // unit).tolist(), (plant.first_setup // unit).tolist()
    family, horizon = plant.family.tolist(), int(2 * (plant.start + plant.run).max() + plant.setup.max()) // unit
    model = Model()
    machines = [model.add_machine() for _ in plant.free]
    tasks, hint, modes = {}, [], itertools.count()
    for lot, due in enumerate(plant.due.tolist()):
        job = model.add_job(
            int(plant.priority[lot]), int(plant.ready[lot]) // unit, due_date=min(horizon, max(0, due // unit))
        )
        stages = np.flatnonzero(plant.run[:, lot] >= 0).tolist()
        for stage in stages:
            tasks[stage, lot] = task = model.add_task(job, latest_end=horizon)
            run, start = int(plant.run[stage, lot]) // unit, int(plant.start[stage, lot]) // unit
            for machine in range(*plant.stage_from[stage : stage + 2]):
                if plant.qualified[machine, family[lot]]:
                    model.add_mode(task, machines[machine], run)
                    mode = next(modes)
                    if machine == plant.on[stage, lot]:
                        hint.append(ScheduledTask(mode, [machine], start, start + run))
        for stage, later in itertools.pairwise(stages):
            model.add_end_before_start(tasks[stage, lot], tasks[later, lot], int(plant.wait[stage]) // unit)
    for stage in range(len(plant.wait)):
        for number in range(*plant.stage_from[stage : stage + 2]):
            machine, lots = (
                machines[number],
                [lot for at, lot in tasks if at == stage and plant.qualified[number, family[lot]]],
            )
            ends = []
            for at in (0, 2 * horizon):
                ends.append(model.add_task(earliest_start=at, latest_start=at))
                model.add_mode(ends[-1], machine, 0)
                hint.append(ScheduledTask(next(modes), [number], at, at))
            for lot in lots:
                model.add_setup_time(machine, ends[0], tasks[stage, lot], first_setup[number][family[lot]])
                model.add_setup_time(machine, tasks[stage, lot], ends[1], setup[stage][family[lot]][-1])
                for other in lots:
                    if other != lot and (change := setup[stage][family[lot]][family[other]]):
                        model.add_setup_time(machine, tasks[stage, lot], tasks[stage, other], change)
    model.set_objective(weight_total_tardiness=_LATENESS_WEIGHT, weight_total_setup_time=1)
    result = model.solve(
        time_limit=seconds, display=False, num_workers=2, initial_solution=Solution(model.data(), hint)
    )
    if not result.best.tasks:
        return None
    queues: list[list[int]] = [[] for _ in machines]
    for task, (_, lot) in sorted(zip(result.best.tasks, tasks, strict=False), key=lambda pair: pair[0].start):
        queues[task.resources[0]].append(lot)
    return queues


def with_pyvrp(plant: SimpleNamespace, seconds: float) -> Queues:
    """Machines are vehicles, and setups are both distance and travel time. Two seeds run at once, one on each core."""
    with ProcessPoolExecutor(2) as pool:
        return min(pool.map(_route, [plant] * 2, [seconds] * 2, (1, 2)))[1]


def _route(plant: SimpleNamespace, seconds: float, seed: int) -> tuple[tuple[int, int], Queues]:
    from pyvrp import Model
    from pyvrp.stop import MaxRuntime

    model = Model()
    places = [model.add_location(0, 0) for _ in range(1 + len(plant.family))]
    model.add_depot(places[0])
    model.add_vehicle_type(len(plant.free))
    for place, run, ready, due in zip(
        places[1:], *(each.tolist() for each in (plant.run[0], plant.ready, plant.due)), strict=True
    ):
        model.add_client(place, service_duration=run, tw_early=ready, tw_late=max(ready, due - run))
    families = [-1, *plant.family.tolist()]
    for (source, a), (target, b) in itertools.permutations(zip(places, families, strict=True), 2):
        model.add_edge(source, target, int(plant.setup[0, a, b]), int(plant.setup[0, a, b]))
    best = model.solve(MaxRuntime(seconds), seed, display=False).best
    routes = [[visit.idx for visit in route if visit.is_client()] for route in best.routes()]
    whole = sum(map(len, routes)) == len(plant.family)
    return (best.time_warp(), best.distance()), routes + [[]] * (len(plant.free) - len(routes)) if whole else None


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    peer, file, limit = sys.argv[1:]
    solver = {"pyjobshop": with_pyjobshop, "pyvrp": with_pyvrp}[peer]
    print(json.dumps(solver(SimpleNamespace(**np.load(file)), float(limit))))
