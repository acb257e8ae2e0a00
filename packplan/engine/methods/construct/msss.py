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

_CANDIDATE = columns("op recipe opens closes end load")
"""An operation that the open machine could run. `end` and `load` are the machine's if it ran that next."""


class _Savings(NamedTuple):
    seconds: Ints
    """From recipe to recipe."""
    pairs: Ints
    """Of recipes, the largest saving first."""
    candidates: Table
    """In the order of `StageWork.todo`."""
    by_recipe: Ints
    """Places among the candidates."""
    recipe_from: Ints


def plan_by_savings(shop: Shop, terms: Terms, queues: Queues, work: StageWork) -> None:
    setup = shop.setup_matrix(shop.machines["stage"][work.first_machine]).astype(np.int64)
    seconds, recipes = setup[-1, :-1, None] + setup[-1, None, :-1] - setup[:-1, :-1], shop.ops["recipe"][work.todo]
    used = np.unique(recipes)
    pairs = np.stack(np.meshgrid(used, used, indexing="ij"), axis=-1).reshape(-1, 2)
    pairs = pairs[np.argsort(-seconds[pairs[:, 0], pairs[:, 1]], kind="stable")]
    room = table(_CANDIDATE, len(recipes)), np.zeros(len(recipes), np.int64), np.zeros(len(setup) + 1, np.int64)
    _fill_machines(shop, terms, queues, work, _Savings(seconds, pairs, *room))


@inline
def _list_candidates(shop: Shop, terms: Terms, queues: Queues, work: StageWork, machine: int, savings: _Savings) -> int:
    """Gives how many there are."""
    count, recipe_from = 0, savings.recipe_from
    for recipe in range(len(recipe_from)):
        recipe_from[recipe] = 0
    for op in work.todo:
        if not work.ops[op].planned and may_run(shop, terms, machine, op):
            own, gap = savings.candidates[count], gap_at(shop, queues, work.ops, machine, size_of(queues, machine), op)
            (own.opens, own.closes), own.op, own.recipe = window(shop, work, machine, op), op, shop.ops[op].recipe
            own.end, own.load = end_in(gap, own.opens), work.load[machine] + gap.added_setup + gap.run - gap.out_of
            if own.opens + gap.run <= own.closes:
                count, recipe_from[own.recipe + 2] = count + 1, recipe_from[own.recipe + 2] + 1
    for recipe in range(2, len(recipe_from)):
        recipe_from[recipe] += recipe_from[recipe - 1]
    for place in range(count):  # this moves each recipe's beginning down into its own entry
        entry = savings.candidates[place].recipe + 1
        savings.by_recipe[recipe_from[entry]], recipe_from[entry] = place, recipe_from[entry] + 1
    return count


@inline
def _best_pair(
    shop: Shop, terms: Terms, work: StageWork, machine: int, savings: _Savings, count: int
) -> tuple[int, int]:
    """The feasible pair of largest saving for a machine without planned work, as two places among the candidates."""
    seconds, pairs, candidates, by_recipe, recipe_from = savings
    best_a, best_b, best_saving = count, count, 0
    for pair in range(len(pairs)):
        recipe_a, recipe_b = pairs[pair, 0], pairs[pair, 1]
        if work.halt[0] or (best_a < count and seconds[recipe_a, recipe_b] < best_saving):
            break
        for place_a in by_recipe[recipe_from[recipe_a] : recipe_from[recipe_a + 1]]:
            a = candidates[place_a]
            if place_a > best_a or work.halt[0]:
                break
            for place_b in by_recipe[recipe_from[recipe_b] : recipe_from[recipe_b + 1] * (a.end <= a.closes)]:
                b = candidates[place_b]
                between, run = setup_time(shop, machine, a.op, b.op), run_time(shop, machine, b.op)
                load, end = (
                    a.load + between + run + setup_time(shop, machine, b.op, NONE),
                    max(a.end + between, b.opens) + run,
                )
                if place_b != place_a and end <= b.closes and load <= terms.machines[machine].capacity:
                    if place_a < best_a or place_b < best_b:
                        best_a, best_b, best_saving = place_a, place_b, seconds[recipe_a, recipe_b]
                    break
    return best_a, best_b


@inline
def _best_extension(
    shop: Shop, terms: Terms, queues: Queues, work: StageWork, machine: int, savings: _Savings, count: int
) -> tuple[int, int, int]:
    """The lot that joins an end with the largest saving, or on an empty machine the first; and its position.

    The ends only move apart, so a candidate that is too late for one and too early for the other is dropped for good.
    Gives how many are left, too.
    """
    front, back, left = terms.machines[machine].frozen, size_of(queues, machine), 0
    best, best_position, best_saving = NONE, 0, -INFEASIBLE
    head, tail = op_at(queues, machine, front), op_at(queues, machine, back - 1)
    free, head_by = work.ops[tail].end_clock * (back > front), work.ops[head].latest
    head, tail = shop.ops[head].recipe, shop.ops[tail].recipe
    for place in range(count):
        own = savings.candidates[place]
        if work.ops[own.op].planned or (own.closes < free and own.opens > head_by):
            continue
        savings.candidates[left], left = own, left + 1
        for position in (back, front):
            saving = 0
            if back > front:
                saving = savings.seconds[tail, own.recipe] if position == back else savings.seconds[own.recipe, head]
            if saving <= best_saving or (own.closes < free if position == back else own.opens > head_by):
                continue
            if cost_at(shop, terms, queues, work, machine, position, own.op, own.opens, own.closes) < INFEASIBLE:
                best, best_position, best_saving = own.op, position, saving
    return best, best_position, left


@kernel
def _fill_machines(shop: Shop, terms: Terms, queues: Queues, work: StageWork, savings: _Savings) -> None:
    refresh_all(shop, terms, queues, work)
    for machine in range(work.first_machine, work.stop_machine):
        count = _list_candidates(shop, terms, queues, work, machine, savings)
        if size_of(queues, machine) == terms.machines[machine].frozen and count > 1:
            for place in _best_pair(shop, terms, work, machine, savings, count):
                if place < count:
                    put(shop, terms, queues, work, machine, size_of(queues, machine), savings.candidates[place].op)
        while not work.halt[0]:
            op, position, count = _best_extension(shop, terms, queues, work, machine, savings, count)
            if op == NONE:
                break
            put(shop, terms, queues, work, machine, position, op)
        if work.halt[0]:
            return
    for op in work.todo:
        if not (work.ops[op].planned or work.halt[0]):
            machine, position = least_harm(shop, terms, queues, work, op)
            put(shop, terms, queues, work, machine, position, op)
