"""PyJobShop and PyVRP on a plant, in a process of their own: OR-Tools clashes with highspy. Prints the queues."""

import itertools
import json
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from types import SimpleNamespace
from typing import Any

import numpy as np

NEVER = 1 << 40
Queues = list[list[int]] | None
_MEMORY = 12 << 30
_WEIGHT = 1_000
_MOST_TO_PRESOLVE = 30_000


def with_pyjobshop(plant: SimpleNamespace, seconds: float) -> Queues:
    """Tasks of no length stand for Idle at each machine's start and end. Capacity is added to its CP-SAT model."""
    from pyjobshop import Model
    from pyjobshop.solvers.ortools import CPModel

    due = plant.due[plant.due < NEVER]
    times = [plant.ready, due, plant.run[plant.run > 0], plant.wait, plant.setup, plant.first_setup]
    unit = max(1, int(np.gcd.reduce(np.concatenate([each.ravel() for each in times]))))
    setup, first_setup = (plant.setup // unit).tolist(), (plant.first_setup // unit).tolist()
    family, horizon = plant.family.tolist(), int(2 * (plant.start + plant.run).max() + plant.setup.max()) // unit
    model = Model()
    machines = [model.add_machine() for _ in plant.capacity]
    tasks, ops = [], {}
    for lot, due in enumerate(plant.due.tolist()):
        ready = int(plant.ready[lot]) // unit
        job = model.add_job(int(plant.priority[lot]), ready, due_date=min(horizon, max(0, due // unit)))
        stages = np.flatnonzero(plant.run[:, lot] >= 0).tolist()
        for stage in stages:
            ops[stage, lot] = len(tasks)
            tasks.append(model.add_task(job, latest_end=horizon))
            for machine in range(*plant.stage_from[stage : stage + 2]):
                if plant.qualified[machine, family[lot]]:
                    model.add_mode(tasks[-1], machines[machine], int(plant.run[stage, lot]) // unit)
        for stage, later in itertools.pairwise(stages):
            model.add_end_before_start(tasks[ops[stage, lot]], tasks[ops[later, lot]], int(plant.wait[stage]) // unit)
    warm, changes = [], []
    for stage in range(len(plant.wait)):
        for machine in range(*plant.stage_from[stage : stage + 2]):
            lots = {ops[at, lot]: lot for at, lot in ops if at == stage and plant.qualified[machine, family[lot]]}
            first, last = len(tasks), len(tasks) + 1
            for at in (0, 2 * horizon):
                tasks.append(model.add_task(earliest_start=at, latest_start=at))
                model.add_mode(tasks[-1], machines[machine], 0)
            changes.append(costs := {})
            for task, lot in lots.items():
                row = setup[stage][family[lot]]
                costs |= {(first, task): first_setup[machine][family[lot]], (task, last): row[-1]}
                costs |= {(task, other): row[family[lots[other]]] for other in lots if other != task}
            for (before, after), change in costs.items():
                model.add_setup_time(machines[machine], tasks[before], tasks[after], change)
            queue = [task for task, lot in lots.items() if plant.on[stage, lot] == machine]
            warm.append([first, *sorted(queue, key=lambda task: plant.start[stage, lots[task]]), last])
    model.set_objective(weight_total_tardiness=1)
    program = CPModel(model.data())
    variables, runs = program.variables, {task: int(plant.run[op]) // unit for op, task in ops.items()}
    objective = _WEIGHT * sum(int(p) * late for p, late in zip(plant.priority, variables.tardiness_vars, strict=True))
    for machine, costs in enumerate(changes):
        arcs = variables.sequence_vars[machine].arcs
        objective += (setups := sum(change * arcs[pair] for pair, change in costs.items() if change))
        if plant.capacity[machine] < NEVER:
            work = sum(
                runs.get(task, 0) * on.present for (task, at), on in variables.assign_vars.items() if at == machine
            )
            objective += _WEIGHT**2 * (overload := program.model.new_int_var(0, 2 * horizon, ""))
            program.model.add(setups + work <= int(plant.capacity[machine]) // unit + overload)
    program.model.minimize(objective)
    _hint(program, warm)
    # On a large model, presolve would use up the whole time limit.
    presolve = len(program.model.proto.variables) < _MOST_TO_PRESOLVE
    result = program.solve(
        seconds, num_workers=2, cp_model_presolve=presolve, cp_model_probing_level=0, symmetry_level=0
    )
    queues: list[list[int]] = [[] for _ in machines]
    for task, (_, lot) in sorted(zip(result.best.tasks, ops, strict=False), key=lambda pair: pair[0].start):
        queues[task.resources[0]].append(lot)
    return queues if result.best.tasks else None


def _hint(program: Any, queues: list[list[int]]) -> None:
    """PyJobShop 0.0.9's own warm start sets the arc to every later task, which no solution can match.

    So the queues are fixed in a copy of the model, and its solution gives every variable's hint.
    """
    from ortools.sat.python.cp_model import CpSolver

    fixed, solver = program.model.clone(), CpSolver()
    for machine, queue in enumerate(queues):
        sequence = program.variables.sequence_vars[machine]
        chosen = set(itertools.pairwise([sequence.DUMMY, *queue, sequence.DUMMY]))
        fixed.add_bool_and(
            [arc if pair in chosen else ~arc for pair, arc in sequence.arcs.items() if pair[0] != pair[1]]
        )
    solver.solve(fixed)
    program.model.proto.solution_hint.vars.extend(range(len(solver.response_proto.solution)))
    program.model.proto.solution_hint.values.extend(solver.response_proto.solution)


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
    model.add_vehicle_type(len(plant.capacity))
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
    return (best.time_warp(), best.distance()), routes + [[]] * (len(plant.capacity) - len(routes)) if whole else None


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    peer, file, limit = sys.argv[1:]
    solver = {"pyjobshop": with_pyjobshop, "pyvrp": with_pyvrp}[peer]
    print(json.dumps(solver(SimpleNamespace(**np.load(file)), float(limit))))
