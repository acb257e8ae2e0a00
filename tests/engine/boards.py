"""Seeded plants that combine the rules, with the plans that a planner might have on the board."""

import random
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np

from packplan.engine.model.working_time import FURTHER_NOTICE_S
from packplan.engine.replan import edits
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.edits import Forbidden, Move
from packplan.engine.schedule import Schedule
from packplan.engine.solve import solve
from packplan.io.tables.progress import advanced
from tests.plants import HOUR, plant_of, random_plant, sheets_of, tables_of

MIXES = {
    "tools": ({"tools", "sub-lots"}, False),
    "floor": (True, False),
    "routes": ({"sub-lots", "tools"}, {"routes"}),
    "ovens": ({"sub-lots", "models"}, {"ovens"}),
    "waits": ({"sub-lots"}, {"longest waits", "material"}),
    "crews": ({"tools"}, {"crews", "crew shifts", "setup cost"}),
    "calendars": (False, {"own shifts", "overtime", "stage downtime", "maintenance", "breakdowns"}),
    "stacks": (False, {"routes", "ovens"}),
    "all": (True, True),
}
"""The rules of the floor and of the process that each has."""
SEEDS = [*range(3 * len(MIXES)), 80, 109, 120]
"""Each seed has the next mix. The last ones are rare cases, in Expedite, in Repair and for a pin on an oven."""


class Board(NamedTuple):
    sheets: dict
    schedule: Schedule


def mixed_plant(seed, most_lots=8):
    chance, (floor, process) = random.Random(seed), list(MIXES.values())[seed % len(MIXES)]
    lots, stages, machines = chance.randint(2, most_lots), chance.randint(1, 4), chance.randint(1, 4)
    return random_plant(chance, lots, stages, machines, floor=floor, process=process)


@cache
def board_of(seed):
    """Planned by MSSS or MSPI. Every second one has been advanced, and every second one has had bars dragged."""
    sheets, chance = mixed_plant(seed), random.Random(seed)
    imported = tables_of(sheets)
    schedule = solve(imported.plant(), chance.choice(["msss", "mspi"])).schedule
    if chance.random() < 0.5:
        later = 1 + int(schedule.figures.makespan_s * chance.uniform(0, 0.3))
        sheets = sheets_of(advanced(imported.tables, schedule, later))
        schedule = carry_over(plant_of(sheets), schedule.plan.restarted(later)).schedule
    for _ in range(chance.choice([0, 0, 1, 3])):
        schedule = dragged(schedule, chance)
    return Board(sheets, schedule)


def movable(schedule):
    return np.flatnonzero(~schedule.running).tolist()


def random_move(schedule, op, chance):
    """To a machine that may take it, or None. Onto an oven, it often joins a batch."""
    plant = schedule.plant
    able = [machine for machine in plant.machines_of(plant.ops.stage[op]) if not edits.why_not(schedule, op, machine)]
    if not able:
        return None
    machine = chance.choice(able)
    if plant.machines[machine].batch_size and len(schedule.queue(machine)) and chance.random() < 0.5:
        return Move(op, machine, int(schedule.start[chance.choice(schedule.queue(machine))]), joins=True)
    return Move(op, machine, int(schedule.start[op]) + chance.randint(-6 * HOUR, 6 * HOUR))


def is_stuck(schedule):
    """A drag can push work past the time at which its machine goes down until further notice."""
    return schedule.figures.makespan_s > FURTHER_NOTICE_S


def dragged(schedule, chance):
    """After one drag, or as it was if that is forbidden or leaves work stuck."""
    with suppress(Forbidden):
        if movable(schedule) and (move := random_move(schedule, chance.choice(movable(schedule)), chance)):
            after = edits.move(schedule, [move]).schedule
            return schedule if is_stuck(after) else after
    return schedule


def runs_of(schedule):
    """Each operation's machine, start and end, by its lot and step."""
    machines = [schedule.plant.machines[machine].name for machine in schedule.machines]
    runs = zip(machines, schedule.start.tolist(), schedule.end.tolist(), strict=True)
    return dict(zip(schedule.plant.ops.keys, runs, strict=True))


def some_freeze(schedule, chance):
    """None, or one that ends just after some run starts."""
    return chance.choice([0, 1 + int(chance.choice([0, *schedule.start.tolist()]))])


def frozen_runs(schedule, freeze_s):
    return {key: run for key, run in runs_of(schedule).items() if run[1] < freeze_s}
