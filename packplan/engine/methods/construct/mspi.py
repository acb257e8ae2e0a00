"""One stage of MSPI, the multi-stage parallel insertion method (Pearn and Chung, 2002)."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, change, may_run, run_time
from packplan.engine.core.calendar import Ints
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, lot_at
from packplan.engine.core.steps import gap_at
from packplan.engine.methods.construct.stage import INFEASIBLE, StageWork, cost_at, least_harm, put, window


class _Costs(NamedTuple):
    """Each unplanned lot's best insertion, [machine of the stage, rank], with its sum and least over machines."""

    cost: Ints
    position: Ints
    total: Ints
    least: Ints


def plan_by_insertion(shop: Shop, queues: Queues, work: StageWork, spread_seeds: bool = False) -> None:
    """With `spread_seeds`, no family seeds a second machine while another has seeded none."""
    families = shop.family[work.todo]
    order = np.argsort(-shop.setup[work.stage, -1, families], kind="stable")
    if spread_seeds:
        is_first = np.zeros(len(order), np.bool_)
        is_first[np.unique(families[order], return_index=True)[1]] = True
        order = np.concatenate([order[is_first], order[~is_first]])
    _seed(shop, queues, work, work.todo[order])
    shape = (shop.stage_from[work.stage + 1] - shop.stage_from[work.stage], len(work.todo))
    costs = _Costs(np.zeros(shape, np.int64), np.zeros(shape, np.int64), *np.zeros((2, shape[1]), np.int64))
    _insert_by_regret(shop, queues, work, costs)


@kernel
def _seed(shop: Shop, queues: Queues, work: StageWork, candidates: Ints) -> None:
    for machine in range(shop.stage_from[work.stage], shop.stage_from[work.stage + 1]):
        for lot in candidates:
            if queues.size[machine] or work.halt[0]:
                break
            if not work.planned[lot] and may_run(shop, work.stage, machine, lot):
                opens, closes = window(shop, work, machine, lot)
                if cost_at(shop, queues, work, machine, 0, lot, opens, closes) < INFEASIBLE:
                    put(shop, queues, work, machine, 0, lot)


@inline
def _cheapest(shop: Shop, queues: Queues, work: StageWork, machine: int, lot: int) -> tuple[int, int]:
    """The lot's least cost on a machine, and the first position that has it."""
    best, best_position = INFEASIBLE, 0
    if may_run(shop, work.stage, machine, lot):
        opens, closes = window(shop, work, machine, lot)
        run = run_time(shop, machine, lot)
        low, high = 0, queues.size[machine]
        while low < high:
            middle = (low + high) >> 1
            if work.latest[lot_at(queues, machine, middle)] < opens + run:
                low = middle + 1
            else:
                high = middle
        for position in range(low, queues.size[machine] + 1):
            if position and work.end[lot_at(queues, machine, position - 1)] + run > closes:
                break
            cost = cost_at(shop, queues, work, machine, position, lot, opens, closes)
            if cost < best:
                best, best_position = cost, position
    return best, best_position


@inline
def _gentlest(shop: Shop, queues: Queues, work: StageWork, lot: int, cost: int) -> tuple[int, int]:
    """Of the lot's cheapest positions, the one that wastes least machine time and then keeps due dates in order."""
    stage = work.stage
    best, best_machine, best_position = (INFEASIBLE, INFEASIBLE), NONE, 0
    for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
        if may_run(shop, stage, machine, lot):
            opens, closes = window(shop, work, machine, lot)
            for position in range(queues.size[machine] + 1):
                if cost_at(shop, queues, work, machine, position, lot, opens, closes) == cost:
                    gap = gap_at(shop, queues, work.end, stage, machine, position, lot)
                    before, after, idle = gap.before, gap.after, max(0, opens - gap.free - gap.into)
                    disorder = 0 if before == NONE else max(0, work.due[before] - work.due[lot])
                    disorder += 0 if after == NONE else max(0, work.due[lot] - work.due[after])
                    if (idle, disorder) < best:
                        best, best_machine, best_position = (idle, disorder), machine, position
    return best_machine, best_position


@inline
def _forget_barred(shop: Shop, work: StageWork, costs: _Costs) -> None:
    for rank in range(len(work.todo)):
        costs.total[rank], costs.least[rank] = 0, INFEASIBLE
        for row in range(len(costs.cost)):
            if not may_run(shop, work.stage, shop.stage_from[work.stage] + row, work.todo[rank]):
                costs.cost[row, rank] = INFEASIBLE
            costs.total[rank] += costs.cost[row, rank]
            costs.least[rank] = min(costs.least[rank], costs.cost[row, rank])


@kernel
def _insert_by_regret(shop: Shop, queues: Queues, work: StageWork, costs: _Costs) -> None:
    first, machines = shop.stage_from[work.stage], len(costs.cost)
    for rank in range(len(work.todo)):
        if work.halt[0]:
            return
        costs.least[rank] = INFEASIBLE
        for row in range(machines):
            cost, costs.position[row, rank] = _cheapest(shop, queues, work, first + row, work.todo[rank])
            costs.cost[row, rank] = cost
            costs.total[rank] += cost
            costs.least[rank] = min(costs.least[rank], cost)
    while not work.halt[0]:
        chosen, largest = NONE, -2
        for rank in range(len(work.todo)):
            if not work.planned[work.todo[rank]]:
                fits = costs.least[rank] < INFEASIBLE
                regret = costs.total[rank] - machines * costs.least[rank] if fits else -1
                if regret > largest:
                    chosen, largest = rank, regret
        if chosen == NONE:
            return
        lot = work.todo[chosen]
        if costs.least[chosen] == INFEASIBLE:
            machine, at = least_harm(shop, queues, work, lot)
        else:
            machine, at = _gentlest(shop, queues, work, lot, costs.least[chosen])
        load = work.load[machine]
        if put(shop, queues, work, machine, at, lot):
            _forget_barred(shop, work, costs)
        # Only this machine's costs change. Unless the lot shortened the queue, which takes setups that break the
        # triangle inequality, no old position became feasible; so a best one that still holds stays the best old one.
        before, after = lot_at(queues, machine, at - 1), lot_at(queues, machine, at + 1)
        shortened = work.load[machine] < load
        was_free = shop.free[machine] if before == NONE else work.end[before]
        next_by = 2 * NEVER if after == NONE else work.latest[after]
        if after != NONE:
            was_set_up = was_free + change(shop, work.stage, machine, before, after)
            shortened |= work.end[lot] + change(shop, work.stage, machine, lot, after) < was_set_up
        row = machine - first
        for rank in range(len(work.todo)):
            other = work.todo[rank]
            if work.planned[other] or not may_run(shop, work.stage, machine, other):
                continue
            opens, closes = window(shop, work, machine, other)
            old, position = costs.cost[row, rank], costs.position[row, rank]
            cost, split = old, position == at
            position += position > at
            if shortened or (
                old < INFEASIBLE
                and (split or cost_at(shop, queues, work, machine, position, other, opens, closes) != old)
            ):
                cost, position = _cheapest(shop, queues, work, machine, other)
            elif was_free <= closes and opens <= next_by:
                for new in (at, at + 1):
                    new_cost = cost_at(shop, queues, work, machine, new, other, opens, closes)
                    if new_cost < cost:
                        cost, position = new_cost, new
            costs.cost[row, rank], costs.position[row, rank] = cost, position
            costs.total[rank] += cost - old
            if cost < costs.least[rank]:
                costs.least[rank] = cost
            elif cost > old == costs.least[rank]:
                costs.least[rank] = INFEASIBLE
                for any_row in range(machines):
                    costs.least[rank] = min(costs.least[rank], costs.cost[any_row, rank])
                    if costs.least[rank] == old:
                        break
