"""One stage of MSPI, the multi-stage parallel insertion method (Pearn and Chung, 2002)."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.calendar import to_clock
from packplan.engine.core.gaps import gap_at
from packplan.engine.core.jit import inline, kernel, subroutine
from packplan.engine.core.queues import Queues, op_at, size_of
from packplan.engine.core.records import Row, Table, columns, table
from packplan.engine.core.shop import Shop, run_time, setup_time
from packplan.engine.core.terms import Terms, may_run
from packplan.engine.methods.construct.stage import INFEASIBLE, StageWork, cost_at, least_harm, put, refresh_all, window
from packplan.engine.model.arrays import NEVER, NONE, Ints

_CANDIDATE = columns("op recipe setup_row calendar opens closes total least")
"""Its window is on the clock of `calendar`. `total` and `least` are of its best costs on the machines."""
_GAP = columns("free setup_row recipe latest direct")
"""Of one machine's queue: when it is free and what from, and the next operation's recipe, latest start and setup."""
_BARRED = -1
"""In place of a position, where the machine may not run the operation."""


class _Costs(NamedTuple):
    candidates: Table
    """As in `StageWork.todo`."""
    unplanned: Ints
    cost: Ints
    """[machine of the stage, candidate]: the best insertion."""
    position: Ints
    gaps: Table


def plan_by_insertion(shop: Shop, terms: Terms, queues: Queues, work: StageWork, spread_seeds: bool = False) -> None:
    """With `spread_seeds`, no family seeds a second machine while another has seeded none."""
    recipes, stage = shop.ops["recipe"][work.todo], shop.machines["stage"][work.first_machine]
    order = np.argsort(-shop.setup_matrix(stage)[-1, recipes], kind="stable")
    if spread_seeds:
        is_first = np.zeros(len(order), np.bool_)
        is_first[np.unique(recipes[order], return_index=True)[1]] = True
        order = np.concatenate([order[is_first], order[~is_first]])
    candidates = table(
        _CANDIDATE,
        len(recipes),
        op=work.todo,
        recipe=recipes,
        setup_row=shop.ops["setup_row"][work.todo],
        calendar=NEVER,
    )
    cost, position = np.zeros((2, work.stop_machine - work.first_machine, len(recipes)), np.int64)
    gaps = table(_GAP, len(shop.ops[shop.ops_at(stage)]) + 1)
    _insert_by_regret(shop, terms, queues, work, _Costs(candidates, order * 0, cost, position, gaps), work.todo[order])


@inline
def _seed(shop: Shop, terms: Terms, queues: Queues, work: StageWork, seeds: Ints) -> None:
    for machine in range(work.first_machine, work.stop_machine):
        front = terms.machines[machine].frozen
        for op in seeds:
            if size_of(queues, machine) > front or work.halt[0]:
                break
            if not work.ops[op].planned and may_run(shop, terms, machine, op):
                opens, closes = window(shop, work, machine, op)
                if cost_at(shop, terms, queues, work, machine, front, op, opens, closes) < INFEASIBLE:
                    put(shop, terms, queues, work, machine, front, op)


@subroutine
def _list_gaps(shop: Shop, queues: Queues, work: StageWork, machine: int, gaps: Table) -> None:
    """Every candidate tries them, so they are gathered once."""
    for position in range(size_of(queues, machine) + 1):
        gap, before, after = gaps[position], op_at(queues, machine, position - 1), op_at(queues, machine, position)
        gap.free, gap.setup_row = 0, shop.machines[machine].setup_row
        gap.recipe, gap.latest, gap.direct = (
            shop.machines[machine].idle,
            2 * NEVER,
            setup_time(shop, machine, before, after),
        )
        if before != NONE:
            gap.free, gap.setup_row = work.ops[before].end_clock, shop.ops[before].setup_row
        if after != NONE:
            gap.recipe, gap.latest = shop.ops[after].recipe, work.ops[after].latest


@inline
def _cost_in(shop: Shop, gap: Row, candidate: Row, run: int, room: int) -> int:
    """As `cost_at`. `room` is what the machine has left of its capacity."""
    into, out_of = shop.setups[gap.setup_row + candidate.recipe], shop.setups[candidate.setup_row + gap.recipe]
    end, cost = max(gap.free + into, candidate.opens) + run, into + out_of - gap.direct
    return INFEASIBLE if (end > candidate.closes) | (end + out_of > gap.latest) | (cost + run > room) else cost


@inline
def _cheapest(shop: Shop, gaps: Table, front: int, candidate: Row, run: int, room: int) -> tuple[int, int]:
    """The least cost on a machine, and the first position that has it."""
    best, best_position, low, high = INFEASIBLE, 0, front, len(gaps) - 1
    while low < high:
        middle = (low + high) >> 1
        if gaps[middle].latest < candidate.opens + run:
            low = middle + 1
        else:
            high = middle
    for position in range(low, len(gaps)):
        if gaps[position].free + run > candidate.closes:
            break
        cost = _cost_in(shop, gaps[position], candidate, run, room)
        if cost < best:
            best, best_position = cost, position
    return best, best_position


@subroutine
def _update_costs(
    shop: Shop, terms: Terms, queues: Queues, work: StageWork, costs: _Costs, count: int, machine: int, at: int
) -> None:
    """Of the first `count` unplanned candidates on a machine that has a new operation `at` a position, or else anew."""
    row, calendar, front = machine - work.first_machine, shop.machines[machine].calendar, terms.machines[machine].frozen
    gaps, room = (
        costs.gaps[: size_of(queues, machine) + 1],
        terms.machines[machine].capacity - work.load[machine],
    )
    _list_gaps(shop, queues, work, machine, gaps)
    for rank in costs.unplanned[:count]:
        candidate, old, position = costs.candidates[rank], costs.cost[row, rank], costs.position[row, rank]
        if position == _BARRED:
            continue
        if candidate.calendar != calendar:
            candidate.calendar, own = calendar, work.ops[candidate.op]
            candidate.opens = to_clock(shop.calendars, calendar, own.release)
            candidate.closes = to_clock(shop.calendars, calendar, own.due)
        cost, run, is_split = old, run_time(shop, machine, candidate.op), position == at
        position += position > at
        if at == NONE and not may_run(shop, terms, machine, candidate.op):
            cost, position = INFEASIBLE, _BARRED
        elif at == NONE or (
            old < INFEASIBLE and (is_split or _cost_in(shop, gaps[position], candidate, run, room) != old)
        ):
            cost, position = _cheapest(shop, gaps, front, candidate, run, room)
        elif gaps[at].free <= candidate.closes and candidate.opens <= gaps[at + 1].latest:
            for new in range(at, at + 2):
                new_cost = _cost_in(shop, gaps[new], candidate, run, room)
                if new_cost < cost:
                    cost, position = new_cost, new
        costs.cost[row, rank], costs.position[row, rank] = cost, position
        candidate.total += cost - old
        if cost < candidate.least:
            candidate.least = cost
        elif cost > old == candidate.least:
            candidate.least = INFEASIBLE
            for any_row in range(len(costs.cost)):
                candidate.least = min(candidate.least, costs.cost[any_row, rank])
                if candidate.least == old:
                    break


@inline
def _gentlest(shop: Shop, terms: Terms, queues: Queues, work: StageWork, costs: _Costs, rank: int) -> tuple[int, int]:
    """Of the lot's cheapest positions, the one that wastes least machine time and then keeps due dates in order."""
    best, best_machine, best_position = (INFEASIBLE, INFEASIBLE), NONE, 0
    op, cost = costs.candidates[rank].op, costs.candidates[rank].least
    for machine in range(work.first_machine, work.stop_machine):
        if costs.cost[machine - work.first_machine, rank] == cost:
            opens, closes = window(shop, work, machine, op)
            for position in range(terms.machines[machine].frozen, size_of(queues, machine) + 1):
                if cost_at(shop, terms, queues, work, machine, position, op, opens, closes) == cost:
                    gap, due = gap_at(shop, queues, work.ops, machine, position, op), work.ops[op].due
                    disorder = 0 if gap.before == NONE else max(0, work.ops[gap.before].due - due)
                    disorder += 0 if gap.after == NONE else max(0, due - work.ops[gap.after].due)
                    waste = max(0, opens - gap.free - gap.into), disorder
                    if waste < best:
                        best, best_machine, best_position = waste, machine, position
    return best_machine, best_position


@inline
def _take_most_regretted(costs: _Costs, count: int) -> int:
    """Out of the first `count` unplanned candidates. One that fits nowhere comes last."""
    chosen, largest = 0, -2
    for place in range(count):
        candidate = costs.candidates[costs.unplanned[place]]
        regret = candidate.total - len(costs.cost) * candidate.least if candidate.least < INFEASIBLE else -1
        if regret > largest:
            chosen, largest = place, regret
    rank = costs.unplanned[chosen]
    for place in range(chosen + 1, count):
        costs.unplanned[np.uint64(place - 1)] = costs.unplanned[np.uint64(place)]
    return rank


@kernel
def _insert_by_regret(shop: Shop, terms: Terms, queues: Queues, work: StageWork, costs: _Costs, seeds: Ints) -> None:
    refresh_all(shop, terms, queues, work)
    _seed(shop, terms, queues, work, seeds)
    count, first, stop, at = 0, work.first_machine, work.stop_machine, NONE
    for rank in range(len(work.todo)):
        costs.unplanned[count] = rank
        count += not work.ops[work.todo[rank]].planned
    while count:
        for machine in range(first, stop):
            if work.halt[0]:
                return
            _update_costs(shop, terms, queues, work, costs, count, machine, at)
        rank, count = _take_most_regretted(costs, count), count - 1
        op = work.todo[rank]
        if costs.candidates[rank].least == INFEASIBLE:
            machine, at = least_harm(shop, terms, queues, work, op)
        else:
            machine, at = _gentlest(shop, terms, queues, work, costs, rank)
        gap, first, stop = gap_at(shop, queues, work.ops, machine, at, op), machine, machine + 1
        if put(shop, terms, queues, work, machine, at, op):
            _forget_barred(shop, terms, work, costs, count)
        # Only this machine's costs change. Unless the lot shortened the queue, which takes setups that break the
        # triangle inequality, no old position became feasible; so a best one that still holds stays the best old one.
        if gap.added_setup + gap.run < 0:
            at = NONE


@inline
def _forget_barred(shop: Shop, terms: Terms, work: StageWork, costs: _Costs, count: int) -> None:
    for rank in costs.unplanned[:count]:
        candidate = costs.candidates[rank]
        candidate.total, candidate.least = 0, INFEASIBLE
        for row in range(len(costs.cost)):
            if not may_run(shop, terms, work.first_machine + row, candidate.op):
                costs.cost[row, rank], costs.position[row, rank] = INFEASIBLE, _BARRED
            candidate.total += costs.cost[row, rank]
            candidate.least = min(candidate.least, costs.cost[row, rank])
