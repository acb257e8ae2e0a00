"""One stage of MSSS, the multi-stage sequential savings method (Pearn and Chung, 2002)."""

import numpy as np

from packplan.engine.core.arrays import NONE, Shop, change, may_run, run_time
from packplan.engine.core.calendar import Ints
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, lot_at
from packplan.engine.core.steps import end_of_run
from packplan.engine.methods.construct.stage import INFEASIBLE, StageWork, cost_at, plan_the_rest, put, window


def plan_by_savings(shop: Shop, queues: Queues, work: StageWork) -> None:
    setup = shop.setup[work.stage].astype(np.int64)
    savings = setup[-1, :-1, None] + setup[-1, None, :-1] - setup[:-1, :-1]
    families = shop.family[work.todo]
    used = np.unique(families)
    pairs = np.stack(np.meshgrid(used, used, indexing="ij"), axis=-1).reshape(-1, 2)
    pairs = pairs[np.argsort(-savings[pairs[:, 0], pairs[:, 1]], kind="stable")]
    ranks = np.argsort(families, kind="stable")
    family_from = np.searchsorted(families[ranks], np.arange(len(savings) + 1))
    _fill_machines(shop, queues, work, savings, pairs, ranks, family_from, np.zeros((len(work.todo), 3), np.int64))
    plan_the_rest(shop, queues, work)


_OPENS, _CLOSES, _USABLE = range(3)


@inline
def _best_pair(
    shop: Shop, work: StageWork, machine: int, savings: Ints, pairs: Ints, ranks: Ints, family_from: Ints, here: Ints
) -> tuple[int, int]:
    """The feasible pair of largest saving for an empty machine, as two ranks in `work.todo`."""
    stage, lots = work.stage, len(work.todo)
    best_a, best_b, best_saving = lots, lots, 0
    for pair in range(len(pairs)):
        family_a, family_b = pairs[pair, 0], pairs[pair, 1]
        if work.halt[0] or (best_a < lots and savings[family_a, family_b] < best_saving):
            break
        for place_a in range(family_from[family_a], family_from[family_a + 1]):
            rank_a = ranks[place_a]
            if rank_a > best_a or work.halt[0]:
                break
            if not here[rank_a, _USABLE]:
                continue
            a = work.todo[rank_a]
            into, run_a = change(shop, stage, machine, NONE, a), run_time(shop, machine, a)
            end_a = end_of_run(shop.free[machine], into, here[rank_a, _OPENS], run_a)
            if end_a > here[rank_a, _CLOSES]:
                continue
            for place_b in range(family_from[family_b], family_from[family_b + 1]):
                rank_b = ranks[place_b]
                if rank_b == rank_a or not here[rank_b, _USABLE]:
                    continue
                b = work.todo[rank_b]
                between, run_b = change(shop, stage, machine, a, b), run_time(shop, machine, b)
                load = into + run_a + between + run_b + change(shop, stage, machine, b, NONE)
                end_b = end_of_run(end_a, between, here[rank_b, _OPENS], run_b)
                if end_b <= here[rank_b, _CLOSES] and load <= shop.capacity[machine]:
                    if rank_a < best_a or rank_b < best_b:
                        best_a, best_b, best_saving = rank_a, rank_b, savings[family_a, family_b]
                    break
    return best_a, best_b


@inline
def _best_extension(
    shop: Shop, queues: Queues, work: StageWork, machine: int, savings: Ints, here: Ints
) -> tuple[int, int]:
    """The rank and position of the lot that joins an end with the largest saving; on an empty machine, the first."""
    size = queues.size[machine]
    best_rank, best_position, best_saving = NONE, 0, -INFEASIBLE
    head, tail = shop.family[lot_at(queues, machine, 0)], shop.family[lot_at(queues, machine, size - 1)]
    for rank in range(len(work.todo)):
        if not here[rank, _USABLE]:
            continue
        lot = work.todo[rank]
        for position in (size, 0):
            if size == 0:
                saving = 0
            elif position:
                saving = savings[tail, shop.family[lot]]
            else:
                saving = savings[shop.family[lot], head]
            opens, closes = here[rank, _OPENS], here[rank, _CLOSES]
            if saving > best_saving and cost_at(shop, queues, work, machine, position, lot, opens, closes) < INFEASIBLE:
                best_rank, best_position, best_saving = rank, position, saving
    return best_rank, best_position


@kernel
def _fill_machines(
    shop: Shop, queues: Queues, work: StageWork, savings: Ints, pairs: Ints, ranks: Ints, family_from: Ints, here: Ints
) -> None:
    for machine in range(shop.stage_from[work.stage], shop.stage_from[work.stage + 1]):
        usable = 0
        for rank in range(len(work.todo)):
            lot = work.todo[rank]
            opens, closes = window(shop, work, machine, lot)
            fits = opens + run_time(shop, machine, lot) <= closes and may_run(shop, work.stage, machine, lot)
            here[rank, _OPENS], here[rank, _CLOSES], here[rank, _USABLE] = opens, closes, fits and not work.planned[lot]
            usable += here[rank, _USABLE]
        if queues.size[machine] == 0 and usable > 1:
            rank_a, rank_b = _best_pair(shop, work, machine, savings, pairs, ranks, family_from, here)
            if rank_a < len(work.todo):
                for rank in (rank_a, rank_b):
                    put(shop, queues, work, machine, queues.size[machine], work.todo[rank])
                    here[rank, _USABLE] = 0
        while True:
            if work.halt[0]:
                return
            rank, position = _best_extension(shop, queues, work, machine, savings, here)
            if rank == NONE:
                break
            put(shop, queues, work, machine, position, work.todo[rank])
            here[rank, _USABLE] = 0
