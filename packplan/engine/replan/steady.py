"""Keeps a new plan close to the one that the floor already has."""

from collections import defaultdict

import numpy as np

from packplan.engine.core.arrays import NO_HALT, NONE, Home, Shop, may_run_each, stage_of_machines
from packplan.engine.core.calendar import Ints
from packplan.engine.core.compile_plant import typical_setup
from packplan.engine.core.insertion import slot_in
from packplan.engine.core.queues import Queues, filtered, from_lists, machine_of_slots, queue_of
from packplan.engine.core.score import score_of
from packplan.engine.model.objective import Score
from packplan.engine.model.plant import DAY, Plant
from packplan.engine.model.release import Release

PRICE_BY_START = {0: 1.2, DAY // 3: 0.6, DAY: 0.3, 2 * DAY: 0.1, 4 * DAY: 0.03}
"""What moving a released run to another machine costs, in typical setups, by how soon it was to start."""
_LATENESS_PRICE = 10


def with_release(shop: Shop, plant: Plant, release: Release) -> Shop:
    runs, lot_of, machine_of, stage_of = release.runs, plant.lot_index, plant.machine_index, plant.stage_index
    lots = np.array([lot_of.get(run.lot, NONE) for run in runs], np.int64)
    machines = np.array([machine_of.get(run.machine, NONE) for run in runs], np.int64)
    stages = np.array([stage_of.get(run.stage, NONE) for run in runs], np.int64)
    starts = np.array([run.start_s for run in runs], np.int64) + plant.seconds(release.plan_start)
    known = np.flatnonzero((lots != NONE) & (machines != NONE))
    known = known[stage_of_machines(shop)[machines[known]] == stages[known]]
    known = known[np.argsort(machines[known], kind="stable")]
    start, size = np.zeros(shop.visits.shape), np.bincount(machines[known], minlength=len(shop.free))
    start[stages[known], lots[known]] = starts[known]
    queues = Queues(lots[known], np.cumsum(size) - size, size)
    return with_home(shop, queues, np.interp(start, list(PRICE_BY_START), list(PRICE_BY_START.values())))


def with_home(shop: Shop, queues: Queues, setups: np.ndarray | float) -> Shop:
    """Moving an operation from its place in these queues costs that many typical setups, if it can still be there."""
    queues = filtered(queues, may_run_each(shop, machine_of_slots(queues), queues.lots))
    machines = machine_of_slots(queues)
    ops = stage_of_machines(shop)[machines], queues.lots
    machine, before = np.full((2, *shop.visits.shape), NONE, np.int64)
    machine[ops], before[ops] = machines, np.where(np.diff(machines, prepend=NONE), NONE, np.roll(queues.lots, 1))
    price = (machine != NONE) * setups * typical_setup(shop.setup)
    return shop._replace(home=Home(machine, before, price.astype(np.int64)))


def without_home(shop: Shop) -> Shop:
    return shop._replace(home=Home(*(each[:0] for each in shop.home)))


def is_real_gain(new: Score, old: Score) -> bool:
    """A better plan is one, unless it only trims lateness that remains, and by less than its changes cost."""
    only_trims = (new.slip, new.overload) == (old.slip, old.overload) and 0 < new.lateness < old.lateness
    return new < old and not (only_trims and _LATENESS_PRICE * (old.lateness - new.lateness) < new.cost - old.cost)


def as_released(shop: Shop, halt: Ints = NO_HALT) -> Queues:
    """The shop's home queues, with the other operations slotted in."""
    home, lists = shop.home, []
    for machine, stage in enumerate(stage_of_machines(shop).tolist()):
        lots = np.flatnonzero(home.machine[stage] == machine)
        after, queue = dict(zip(home.before[stage, lots].tolist(), lots.tolist(), strict=True)), [NONE]
        while queue[-1] in after:
            queue.append(after[queue[-1]])
        lists.append(queue[1:])
    lots = np.flatnonzero((shop.visits & (home.machine == NONE)).any(axis=0))
    return slot_in(shop, from_lists(lists), lots[np.argsort(shop.due[lots], kind="stable")], halt=halt)


def twins_at_home(shop: Shop, queues: Queues) -> Queues:
    """Identical machines trade whole queues, so that as much work as can be stays on its home machine."""
    lists = [queue_of(queues, machine) for machine in range(len(queues.size))]
    traded = list(lists)
    for stage, twins in _twins(shop):
        at_home = np.array([_price_by_home(shop, stage, lists[machine])[twins] for machine in twins])
        for queue, machine in enumerate(_best_pairs(at_home)):
            traded[twins[machine]] = lists[twins[queue]]
    if not shop.tools.at_stage.any():
        return from_lists(traded)
    return min(queues, from_lists(traded), key=lambda each: score_of(shop, each))  # ties over a tool can fall otherwise


def _price_by_home(shop: Shop, stage: int, lots: Ints) -> np.ndarray:
    return np.bincount(shop.home.machine[stage, lots] + 1, shop.home.price[stage, lots], len(shop.free) + 1)[1:]


def _twins(shop: Shop) -> list[tuple[int, list[int]]]:
    groups: dict[tuple[int, bytes], list[int]] = defaultdict(list)
    is_tied = np.isin(np.arange(len(shop.free)), shop.only_on[shop.visits])
    facts = (
        shop.speed,
        shop.first_setup,
        shop.free,
        shop.capacity,
        shop.qualified,
        shop.calendar,
        shop.tools.first_ask,
    )
    for machine, stage in enumerate(stage_of_machines(shop).tolist()):
        held = shop.tools.earlier[shop.tools.earlier_from[machine] : shop.tools.earlier_from[machine + 1]]
        if not is_tied[machine]:
            groups[stage, b"".join(each[machine].tobytes() for each in facts) + held.tobytes()].append(machine)
    return [(stage, machines) for (stage, _), machines in groups.items() if len(machines) > 1]


def _best_pairs(gain: np.ndarray) -> list[int]:
    """A column for each row, such that no two rows gain by trading theirs."""
    rows, columns = np.arange(len(gain)), np.arange(len(gain))
    keenest_first, has_traded = np.argsort(-gain.max(axis=1), kind="stable").tolist(), True
    while has_traded:
        has_traded = False
        for row in keenest_first:
            held = gain[rows, columns]
            by_trading = gain[row, columns] + gain[:, columns[row]] - held - held[row]
            if by_trading[other := by_trading.argmax()] > 0:
                columns[[row, other]], has_traded = columns[[other, row]], True
    return columns.tolist()
