"""Carries a plan over to a plant that has changed."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.append import appended
from packplan.engine.core.compile_plant import compiled
from packplan.engine.core.queues import Queues, empty
from packplan.engine.core.shop import Shop
from packplan.engine.core.slot_in import slot_in
from packplan.engine.model.arrays import NONE, Ints
from packplan.engine.model.lots import Op
from packplan.engine.model.plan import Entry, Plan, lot_in
from packplan.engine.model.plant import Plant
from packplan.engine.replan.edits import lifted
from packplan.engine.replan.freeze import down_from, frozen_terms
from packplan.engine.replan.guards import off_dead_machines, with_frozen_kept
from packplan.engine.schedule import Schedule


class Carried(NamedTuple):
    schedule: Schedule
    new_lots: frozenset[str]
    """Those that the plan did not know."""


def carry_over(plant: Plant, plan: Plan, freeze_s: int = 0) -> Carried:
    """Keep all of the plan that still holds, and slot the other operations in where they do least harm."""
    kept = surviving(plant, plan)
    missing = kept.queues.missing
    if not (missing.any() or (kept.end > down_from(plant)[kept.machines]).any()):
        return Carried(kept, frozenset())
    # The later steps of a lot that has gone back a step would hold up all that is queued behind them.
    ahead = kept.shop.following(missing) & ~missing
    schedules = [] if (ahead & kept.frozen(freeze_s)).any() else [_made_whole(kept, freeze_s)]
    ahead &= ~np.isin(np.arange(len(ahead)), list(kept.pins))
    if not schedules or (ahead.any() and schedules[0].score.harm > kept.score.harm):
        schedules.append(_made_whole(lifted(kept, np.flatnonzero(ahead).tolist()), freeze_s))
    known = {lot_in(entry) for queue in plan.queues.values() for entry in queue}
    new_lots = frozenset(plant.lots[lot].name for lot in np.unique(plant.ops.lot[missing]).tolist()) - known
    return Carried(min(schedules, key=lambda each: each.score.harm), new_lots)


def _made_whole(kept: Schedule, freeze_s: int) -> Schedule:
    plant, is_dead = kept.plant, (kept.end > down_from(kept.plant)[kept.machines]) & (kept.machines != NONE)
    pins = {op: pin for op, pin in kept.pins.items() if not is_dead[op]}
    kept = Schedule(plant, kept.queues, pins) if len(pins) < len(kept.pins) else kept
    terms = frozen_terms(kept, min(freeze_s, int(kept.start[is_dead & ~kept.frozen(0)].min(initial=freeze_s))))

    def slotted(shop: Shop) -> Queues:
        return off_dead_machines(plant, shop, terms, slot_in(shop, terms, kept.queues))

    def put_last(shop: Shop) -> Queues:
        last = appended(shop, terms, kept.queues, kept.queues.missing, np.zeros(len(shop.ops)))
        return off_dead_machines(plant, shop, terms, last)

    queues = with_frozen_kept(kept, terms, slotted) or with_frozen_kept(kept, terms, put_last)
    return Schedule(plant, queues or slotted(kept.shop), pins)


def surviving(plant: Plant, plan: Plan) -> Schedule:
    """The operations and pins that are still possible, with running work first. Some operations may be missing."""
    queues, index = _surviving_queues(plant, plan), plant.ops.index
    machine_of = np.full(len(plant.ops), NONE)
    machine_of[queues.queued] = queues.machines
    pins = {}
    for key, pin in plan.pins.items():
        op, machine = index.get(key), plant.machine_index.get(pin.machine)
        if (
            op is not None
            and machine is not None
            and machine == machine_of[op]
            and op not in plant.running.get(machine, ())
        ):
            pins[op] = (machine, pin.start_s)
    return Schedule(plant, queues, pins)


def _surviving_queues(plant: Plant, plan: Plan) -> Queues:
    places = [(op, machine, machine) for machine, ops in plant.running.items() for op in ops]
    index, batch = plant.ops.index, len(plant.machines)
    for number, machine in enumerate(plant.machines):
        stage = plant.stages[machine.stage].name
        for entry in plan.queues.get(machine.name, ()):
            key = (entry, stage) if isinstance(entry, str) else entry
            batch += key not in plan.joins
            if (op := index.get(key)) is not None or (op := _by_its_stage(plant, entry, machine.stage)) is not None:
                places.append((op, number, batch))
    return _arranged(plant, plan, *np.array(places, np.int64).reshape(-1, 3).T)


def _arranged(plant: Plant, plan: Plan, ops: Ints, machines: Ints, batches: Ints) -> Queues:
    """Each operation at the first of its places whose machine can run it."""
    shop, index = compiled(plant)[0], plant.ops.index
    possible = np.flatnonzero(shop.ops["stage"][ops] == shop.machines["stage"][machines])
    possible = possible[shop.can_run(machines[possible], ops[possible])]
    kept = possible[np.sort(np.unique(ops[possible], return_index=True)[1])]
    queues = empty(len(plant.machines), len(plant.ops)).arranged(ops[kept], machines[kept])
    queues.joins[ops[kept]] = np.diff(batches[kept], prepend=NONE) == 0
    for key, time in plan.not_before.items():
        if key in index and not shop.ops["is_running"][index[key]]:
            queues.not_before[index[key]] = time
    queues.not_before[queues.missing] = 0
    return queues


def _by_its_stage(plant: Plant, entry: Entry, stage: int) -> Op | None:
    """For a step that has another name now, as when its family got a route: the lot's only visit to the stage."""
    lot = plant.lot_index.get(lot_in(entry))
    if lot is None:
        return None
    route = plant.routes[plant.lots[lot].family] if plant.routes else ()
    if not isinstance(entry, str) and any(step.name == entry[1] for step in route):
        return None  # that step is finished
    visits = [op for op in plant.ops.of_lot(lot) if plant.ops.stage[op] == stage]
    return visits[0] if len(visits) == 1 else None
