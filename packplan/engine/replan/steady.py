"""Keeps a new plan close to a baseline, such as the plan that the floor already has."""

from collections import defaultdict

import numpy as np

from packplan.engine.control import NO_HALT
from packplan.engine.core.compile_plant import typical_setup
from packplan.engine.core.queues import Queues
from packplan.engine.core.score import score_of
from packplan.engine.core.shop import Shop
from packplan.engine.core.slot_in import slot_in
from packplan.engine.core.terms import Terms
from packplan.engine.model.arrays import NONE, Ints
from packplan.engine.model.objective import Score
from packplan.engine.model.release import Release
from packplan.engine.model.working_time import DAY
from packplan.engine.replan.freeze import Problem

PRICE_BY_START = {0: 1.2, DAY // 3: 0.6, DAY: 0.3, 2 * DAY: 0.1, 4 * DAY: 0.03}
"""What moving a released run to another machine costs, in typical setups, by how soon it was to start."""
_LATENESS_PRICE = 10


def with_release(problem: Problem, release: Release) -> Terms:
    plant, shop = problem.plant, problem.shop
    index, machine_index, offset = plant.ops.index, plant.machine_index, plant.seconds(release.plan_start)
    runs = {
        index[run[:2]]: (machine_index[run.machine], run.start_s + offset)
        for run in release.runs
        if run[:2] in index and run.machine in machine_index
    }
    ops, (machines, starts) = np.array(list(runs), np.int64), np.array(list(runs.values()), np.int64).reshape(-1, 2).T
    setups, fits = np.zeros(len(shop.ops)), shop.ops["stage"][ops] == shop.machines["stage"][machines]
    setups[ops] = np.interp(starts, list(PRICE_BY_START), list(PRICE_BY_START.values()))
    return with_baseline(problem, problem.frozen.arranged(ops[fits], machines[fits]), setups)


def with_baseline(problem: Problem, queues: Queues, setups: np.ndarray | float) -> Terms:
    """Moving an operation from its place in these queues costs that many typical setups, if it can still be there."""
    shop, terms = problem.shop, problem.terms
    stays = terms.allow(shop, queues.machines, queues.queued) & terms.movable[queues.queued]
    queues = problem.frozen.extended(queues.queued[stays], queues.machines[stays])
    machine, before = np.full((2, len(shop.ops)), NONE, np.int64)
    machine[queues.queued] = queues.machines
    before[queues.queued] = np.where(np.diff(queues.machines, prepend=NONE), NONE, np.roll(queues.queued, 1))
    price = (machine != NONE) * setups * typical_setup(shop)
    return terms.with_ops(base_machine=machine, base_before=before, move_price=price)._replace(has_baseline=True)


def is_real_gain(new: Score, old: Score) -> bool:
    """A better plan is one, unless it only trims lateness that remains, and by less than its changes cost."""
    only_trims = new.harm[:-1] == old.harm[:-1] and 0 < new.lateness < old.lateness
    return new < old and not (only_trims and _LATENESS_PRICE * (old.lateness - new.lateness) < new.cost - old.cost)


def as_in_baseline(problem: Problem, halt: Ints = NO_HALT) -> Queues:
    """The baseline's queues, with the other operations slotted in."""
    machine, before = problem.terms.ops["base_machine"], problem.terms.ops["base_before"]
    after, ops = dict(zip(before.tolist(), range(len(before)), strict=True)), []
    for op in np.flatnonzero((machine != NONE) & (before == NONE)).tolist():
        while op != NONE:
            ops.append(op)
            op = after.get(op, NONE)
    queues = problem.frozen.arranged(np.array(ops, np.int64), machine[ops])
    return slot_in(problem.shop, problem.terms, queues, halt=halt)


def twins_as_in_baseline(shop: Shop, terms: Terms, queues: Queues) -> Queues:
    """Identical machines trade whole queues, so that as much work as can be stays on its machine in the baseline."""
    new_owner, base, price = np.arange(len(shop.machines)), terms.ops["base_machine"], terms.ops["move_price"]
    for twins in _twins(shop, terms):
        free = [queues.of(machine)[terms.machines["frozen"][machine] :] for machine in twins]
        gain = np.array([np.bincount(base[ops] + 1, price[ops], len(new_owner) + 1)[1:][twins] for ops in free])
        new_owner[twins] = np.array(twins)[_best_pairs(gain)]
    moves = terms.movable[queues.queued]
    traded = queues.arranged(queues.queued[~moves], queues.machines[~moves])
    traded = traded.extended(queues.queued[moves], new_owner[queues.machines[moves]])
    if not shop.shares_resources:
        return traded
    return min(
        queues, traded, key=lambda each: score_of(shop, terms, each)
    )  # ties for a tool or a crew can fall otherwise


def _twins(shop: Shop, terms: Terms) -> list[list[int]]:
    groups: dict[tuple[object, ...], list[int]] = defaultdict(list)
    is_tied = np.isin(np.arange(len(shop.machines)), terms.ops["only_on"][terms.movable])
    own = shop.machines[["stage", "runs_row", "calendar", "kept_tool", "asked", "batch", "uptime"]].tolist()
    left = zip(terms.machines["free"].tolist(), terms.capacity_left.tolist(), strict=True)
    for machine, facts in enumerate(zip(own, left, strict=True)):
        row, (able_row, width) = (
            terms.machines["setup_row"][machine],
            shop.machines[["able_row", "idle"]][machine].item(),
        )
        rows = shop.setups[row : row + width + 1].tobytes(), shop.able[able_row : able_row + width].tobytes()
        if not is_tied[machine]:
            groups[facts, rows].append(machine)
    return [machines for machines in groups.values() if len(machines) > 1]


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
