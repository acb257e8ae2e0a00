"""Synthetic plants. Due dates and capacities come from a planted schedule, so an on-time plan exists."""

import math
from dataclasses import replace
from datetime import datetime

import numpy as np

from packplan.engine.core.append import appended
from packplan.engine.model.lots import Lot, Step, Visit
from packplan.engine.model.plant import Plant
from packplan.engine.model.resources import Machine, Stage
from packplan.engine.model.working_time import DAY, Downtime, Scope, Shift
from packplan.engine.replan.freeze import make_problem

HOUR = 3600
# Name, machine prefix, typical seconds a die, and minutes for a change of tooling.
PROCESS = [
    ("Taping", "TP", 0.09, 15),
    ("Lapping", "LP", 0.2, 30),
    ("Die saw", "DS", 0.5, 50),
    ("Die bond", "DB", 1.0, 110),
    ("Wire bond", "WB", 3.0, 120),
    ("Molding", "MD", 0.4, 150),
    ("Marking", "MK", 0.2, 25),
    ("Plating", "PL", 0.2, 35),
    ("Trimming", "TR", 0.25, 70),
    ("Forming", "FM", 0.25, 70),
    ("Final test", "FT", 1.2, 65),
]
PACKAGES = ["SOP8", "SOP16", "TSSOP20", "QFN32", "QFN48", "LQFP64", "LQFP100", "PLCC44"]


def synthetic_plant(
    lots: int, stages: int, families: int, seed: int, days: float = 4.0, rich: bool = False, squeeze: float = 1.0
) -> Plant:
    """`rich` adds weekends, downtime, qualifications, waits and skips. `squeeze` below 1 overbooks the plant."""
    random = np.random.default_rng(seed)
    process = PROCESS if stages == len(PROCESS) else PROCESS[2 : 2 + stages]
    package, wafer = random.integers(len(PACKAGES), size=families), random.integers(3, size=families)
    speeds = np.round([random.uniform(0.6, 1.4, families) * seconds for _, _, seconds, _ in process], 2)
    if rich and stages > 2:
        speeds[-2, random.random(families) < 0.2] = 0
    stage_list, steps, machines = [], [], []
    for index, (name, prefix, seconds, tooling) in enumerate(process):
        minutes = np.zeros((families + 1, families + 1))
        differs = (package[:, None] != package) * tooling + (wafer[:, None] != wafer) * tooling / 4
        minutes[:-1, :-1] = np.round((differs + tooling / 6 + random.integers(3, size=differs.shape) * 5) / 5) * 5
        np.fill_diagonal(minutes, 0)
        minutes[-1, :-1] = tooling
        wait = 2 * HOUR if rich and name in ("Die bond", "Molding") else 0
        stage_list.append(Stage(name, tuple(range(families)), (minutes * 60).astype(np.int32)))
        steps.append(Step(name, index, None, wait))
        for number in range(math.ceil(lots * (9_000 * seconds + 30 * tooling) / (days * DAY))):
            machine = Machine(f"{prefix}-{number + 1:02}", index)
            if rich:
                some = frozenset(np.flatnonzero(package % 3 != number % 3).tolist()) if number % 4 == 3 else None
                current = int(random.choice(sorted(some or range(families))))
                machine = replace(machine, current_family=current, families=some or None)
            machines.append(machine)
    popularity = 1 / np.arange(1, families + 1) ** 0.8
    lot_list = []
    for number in range(lots):
        family, quantity = (
            int(random.choice(families, p=popularity / popularity.sum())),
            int(random.integers(30, 150)) * 100,
        )
        runs = (round(speed * 100) * quantity // 100 for speed in speeds[:, family].tolist())
        visits = tuple(Visit(step, run) for step, run in zip(steps, runs, strict=True) if run)
        ready = max(0, int(random.integers(-1, max(1, int(days) - 1)))) * DAY
        priority, customer = (
            int(random.choice([1, 2, 5], p=[0.8, 0.1, 0.1])),
            f"Customer {'ABCDEF'[random.integers(6)]}",
        )
        lot_list.append(Lot(f"L{number + 1:04}", family, quantity, visits, ready, None, priority, customer))
    shifts = (Shift("Day", 8 * HOUR, 20 * HOUR), Shift("Night", 20 * HOUR, 8 * HOUR))
    downtime = []
    if rich:
        week = [("Early", 6, 14, 6), ("Late", 14, 22, 6), ("Night", 22, 6, 5)]
        shifts = tuple(Shift(name, begin * HOUR, end * HOUR, frozenset(range(n))) for name, begin, end, n in week)
        for machine in range(0, len(machines), 4):
            begin = int(random.integers(2, days * 24)) * HOUR
            downtime.append(
                Downtime(
                    Scope(machines=frozenset([machine])),
                    begin,
                    begin + int(random.integers(2, 8)) * HOUR,
                    "Maintenance",
                )
            )
    names = tuple(f"{PACKAGES[kind]}-{number + 1:03}" for number, kind in enumerate(package))
    start = datetime(2027, 1, 4, 8)
    plant = Plant(start, tuple(stage_list), names, tuple(machines), tuple(lot_list), shifts, tuple(downtime))
    return _with_planted_limits(plant, random, squeeze)


def _with_planted_limits(plant: Plant, random: np.random.Generator, squeeze: float) -> Plant:
    problem, ready = make_problem(plant), np.array([lot.ready_s for lot in plant.lots])
    shop, terms, is_first = problem.shop, problem.terms, plant.ops.stage == 0
    turns = (ready + random.random(len(ready)) * DAY)[plant.ops.lot]
    queues = appended(shop, terms, problem.frozen, is_first, turns, 0.0, 3.0)
    planted = problem.schedule(appended(shop, terms, queues, ~is_first, turns, 1.0, 3.0))  # as the lots arrive
    lots = []
    for lot, finish in zip(plant.lots, planted.finish.tolist(), strict=True):
        due = lot.ready_s + (finish - lot.ready_s) * squeeze
        lots.append(replace(lot, due_s=math.ceil(due / (4 * HOUR)) * 4 * HOUR))
    most = [planted.load[plant.machines_of(stage)].max() for stage in range(len(plant.stages))]
    machines = tuple(replace(each, capacity_s=math.ceil(most[each.stage] / HOUR) * HOUR) for each in plant.machines)
    return replace(plant, lots=tuple(lots), machines=machines)
