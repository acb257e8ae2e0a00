"""Carries a plan over to a plant that has changed."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NONE, run_times
from packplan.engine.core.compile_plant import shop_of
from packplan.engine.core.insertion import slot_in
from packplan.engine.core.queues import from_lists
from packplan.engine.model.plan import Plan
from packplan.engine.model.plant import Plant
from packplan.engine.replan.freeze import joined, split_heads
from packplan.engine.schedule import Op, Schedule


class Carried(NamedTuple):
    schedule: Schedule
    new_lots: frozenset[str]
    """Those that the plan did not know."""


def carry_over(plant: Plant, plan: Plan, freeze_s: int = 0) -> Carried:
    """Keep all of the plan that still holds, and slot the other operations in where they do least harm."""
    kept = surviving(plant, plan)
    missing = kept.shop.visits & (kept.times.machine == NONE)
    lots = np.flatnonzero(missing.any(axis=0))
    if not len(lots):
        return Carried(kept, frozenset())
    heads, shop, rest = split_heads(kept, kept.fixed_counts(freeze_s))
    queues = slot_in(shop, rest, lots[np.argsort(shop.due[lots], kind="stable")])
    known = {name for queue in plan.queues.values() for name in queue}
    new_lots = frozenset(plant.lots[lot].name for lot in lots.tolist()) - known
    return Carried(Schedule(plant, joined(heads, queues), kept.pins), new_lots)


def surviving(plant: Plant, plan: Plan) -> Schedule:
    """The operations and pins that are still possible, with running work first. Some operations may be missing."""
    shop, index = shop_of(plant), plant.lot_index
    waiting = shop.visits.copy()
    running = {lot.running_on: number for number, lot in enumerate(plant.lots) if lot.running_on is not None}
    for number, lot in running.items():
        waiting[plant.machines[number].stage, lot] = False
    lists = []
    for number, machine in enumerate(plant.machines):
        lots = np.array(
            [index[name] for name in dict.fromkeys(plan.queues.get(machine.name, ())) if name in index], np.int64
        )
        able = shop.qualified[number, shop.family[lots]] & (run_times(shop, number, lots) != NONE)
        lots = lots[waiting[machine.stage, lots] & able]
        waiting[machine.stage, lots] = False
        lists.append(np.append(running[number], lots) if number in running else lots)
    pins = {}
    for (name, stage), pin in plan.pins.items():
        lot, on = index.get(name, NONE), plant.machine_index.get(pin.machine)
        on_its_stage = on is not None and plant.stages[plant.machines[on].stage].name == stage
        if on is not None and on_its_stage and lot in lists[on] and running.get(on) != lot:
            pins[Op(plant.machines[on].stage, lot)] = (on, pin.start_s)
    return Schedule(plant, from_lists(lists), pins)
