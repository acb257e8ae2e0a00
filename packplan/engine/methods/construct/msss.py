"""One stage of MSSS, the multi-stage sequential savings method (Pearn and Chung, 2002)."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.gaps import end_in, gap_at
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, op_at, size_of
from packplan.engine.core.records import Table, columns, table
from packplan.engine.core.shop import Shop, run_time, setup_time
from packplan.engine.core.terms import Terms, may_run
from packplan.engine.methods.construct.stage import (
    INFEASIBLE,
    StageWork,
    cost_at,
    least_harm,
    put,
    refresh_all,
    window,
)
from packplan.engine.model.arrays import NONE, Ints

_CANDIDATE = columns("recipe opens closes usable")


class _Savings(NamedTuple):
    seconds: Ints
    """From recipe to recipe."""
    pairs: Ints
    """Of recipes, the largest saving first."""
    ranks: Ints
    """The places in `StageWork.todo`, recipe by recipe."""
    recipe_from: Ints
    candidates: Table
    """As in `StageWork.todo`, for the machine that is open."""


def plan_by_savings(shop: Shop, terms: Terms, queues: Queues, work: StageWork) -> None:
    setup = shop.setup_matrix(shop.machines["stage"][work.first_machine]).astype(np.int64)
    seconds, recipes = setup[-1, :-1, None] + setup[-1, None, :-1] - setup[:-1, :-1], shop.ops["recipe"][work.todo]
    used, ranks = np.unique(recipes), np.argsort(recipes, kind="stable")
    pairs = np.stack(np.meshgrid(used, used, indexing="ij"), axis=-1).reshape(-1, 2)
    pairs = pairs[np.argsort(-seconds[pairs[:, 0], pairs[:, 1]], kind="stable")]
    recipe_from = np.searchsorted(recipes[ranks], np.arange(len(setup)))
    candidates = table(_CANDIDATE, len(recipes), recipe=recipes)
    _fill_machines(shop, terms, queues, work, _Savings(seconds, pairs, ranks, recipe_from, candidates))


@inline
def _best_pair(
    shop: Shop, terms: Terms, queues: Queues, work: StageWork, machine: int, savings: _Savings
) -> tuple[int, int]:
    """The feasible pair of largest saving for a machine without planned work, as two places in `work.todo`."""
    seconds, pairs, ranks, recipe_from, candidates = savings
    best_a, best_b, best_saving = len(ranks), len(ranks), 0
    for pair in range(len(pairs)):
        recipe_a, recipe_b = pairs[pair, 0], pairs[pair, 1]
        if work.halt[0] or (best_a < len(ranks) and seconds[recipe_a, recipe_b] < best_saving):
            break
        for place_a in range(recipe_from[recipe_a], recipe_from[recipe_a + 1]):
            rank_a = ranks[place_a]
            if rank_a > best_a or work.halt[0]:
                break
            if not candidates[rank_a].usable:
                continue
            a = work.todo[rank_a]
            gap = gap_at(shop, queues, work.ops, machine, size_of(queues, machine), a)
            end_a, load_a = end_in(gap, candidates[rank_a].opens), work.load[machine] + gap.added_setup + gap.run
            if end_a > candidates[rank_a].closes:
                continue
            for place_b in range(recipe_from[recipe_b], recipe_from[recipe_b + 1]):
                rank_b = ranks[place_b]
                if rank_b == rank_a or not candidates[rank_b].usable:
                    continue
                b = work.todo[rank_b]
                between, run_b = setup_time(shop, machine, a, b), run_time(shop, machine, b)
                load = load_a - gap.out_of + between + run_b + setup_time(shop, machine, b, NONE)
                end_b = max(end_a + between, candidates[rank_b].opens) + run_b
                if end_b <= candidates[rank_b].closes and load <= terms.machines[machine].capacity:
                    if rank_a < best_a or rank_b < best_b:
                        best_a, best_b, best_saving = rank_a, rank_b, seconds[recipe_a, recipe_b]
                    break
    return best_a, best_b


@inline
def _best_extension(
    shop: Shop, terms: Terms, queues: Queues, work: StageWork, machine: int, savings: _Savings
) -> tuple[int, int]:
    """The rank and position of the lot that joins an end with the largest saving; on an empty machine, the first."""
    front, back = terms.machines[machine].frozen, size_of(queues, machine)
    best_rank, best_position, best_saving = NONE, 0, -INFEASIBLE
    head, tail = shop.ops[op_at(queues, machine, front)].recipe, shop.ops[op_at(queues, machine, back - 1)].recipe
    for rank in range(len(work.todo)):
        recipe, opens, closes = (
            savings.candidates[rank].recipe,
            savings.candidates[rank].opens,
            savings.candidates[rank].closes,
        )
        if not savings.candidates[rank].usable:
            continue
        for position in (back, front):
            if back == front:
                saving = 0
            else:
                saving = savings.seconds[tail, recipe] if position == back else savings.seconds[recipe, head]
            if (
                saving > best_saving
                and cost_at(shop, terms, queues, work, machine, position, work.todo[rank], opens, closes) < INFEASIBLE
            ):
                best_rank, best_position, best_saving = rank, position, saving
    return best_rank, best_position


@kernel
def _fill_machines(shop: Shop, terms: Terms, queues: Queues, work: StageWork, savings: _Savings) -> None:
    refresh_all(shop, terms, queues, work)
    for machine in range(work.first_machine, work.stop_machine):
        usable = 0
        for rank in range(len(work.todo)):
            op, candidate = work.todo[rank], savings.candidates[rank]
            candidate.opens, candidate.closes = window(shop, work, machine, op)
            fits = candidate.opens + run_time(shop, machine, op) <= candidate.closes
            candidate.usable = fits and may_run(shop, terms, machine, op) and not work.ops[op].planned
            usable += candidate.usable
        if size_of(queues, machine) == terms.machines[machine].frozen and usable > 1:
            for rank in _best_pair(shop, terms, queues, work, machine, savings):
                if rank < len(work.todo):
                    put(shop, terms, queues, work, machine, size_of(queues, machine), work.todo[rank])
                    savings.candidates[rank].usable = 0
        while not work.halt[0]:
            rank, position = _best_extension(shop, terms, queues, work, machine, savings)
            if rank == NONE:
                break
            put(shop, terms, queues, work, machine, position, work.todo[rank])
            savings.candidates[rank].usable = 0
        if work.halt[0]:
            return
    for op in work.todo:
        if not (work.ops[op].planned or work.halt[0]):
            machine, position = least_harm(shop, terms, queues, work, op)
            put(shop, terms, queues, work, machine, position, op)
