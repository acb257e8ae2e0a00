"""Lets the sub-lots of an order run in the order of their numbers, wherever that costs nothing."""

import numpy as np

from packplan.engine.core.queues import Queues
from packplan.engine.core.score import scored
from packplan.engine.core.timing import timed
from packplan.engine.model.arrays import NONE, Ints
from packplan.engine.replan.freeze import Problem

_WORK = 3_000_000
"""The operations that may be timed in all."""


def in_number_order(problem: Problem, queues: Queues) -> Queues:
    """At each step the lowest number gets the earliest of the sisters' places.

    All orders are tried at once, and then in ever smaller groups. Where that costs something, the sisters of an order
    may still trade their whole ways, so that at least they set out in order.
    """
    shop, terms, sisters = problem.shop, problem.terms, _sisters(problem)
    if not sisters:
        return queues
    times = timed(shop, terms, queues)
    start, least, tries = times.ops["start"].copy(), scored(shop, terms, times)[:-2], _WORK // len(shop.ops)
    place = np.argsort(queues.queued)
    for by_step in (False, True):
        groups = [[ops for ops in sisters if (np.diff(start[ops] if by_step else start[ops[:1]]) < 0).any()]]
        for turn, group in enumerate(groups):
            if turn > tries / 2 or not group:
                break
            new = np.arange(len(start))
            for ops in group:
                order = np.lexsort((place[ops], start[ops])) if by_step else np.argsort(start[ops[:1]], kind="stable")
                new[np.take_along_axis(ops, order, axis=1)] = ops
            old = np.argsort(new)
            trial = Queues(new[queues.ops], queues.first, queues.joins[old], queues.not_before[old])
            times = timed(shop, terms, trial)
            if terms.allow(shop, trial.machines, trial.queued).all() and scored(shop, terms, times)[:-2] <= least:
                queues, start, place = trial, times.ops["start"].copy(), np.argsort(trial.queued)
            elif len(group) > 1:
                groups += [group[::2], group[1::2]]
    return queues


def _sisters(problem: Problem) -> list[Ints]:
    """[step, sub-lot] for each set of sub-lots that have the same steps ahead, none of them frozen or pinned."""
    plant, groups = problem.plant, dict[object, list[int]]()
    is_tied = problem.shop.any_by_lot(problem.terms.ops["only_on"] != NONE)
    for number, lot in enumerate(plant.lots):
        if lot.mother and not is_tied[number]:
            groups.setdefault((lot.mother, lot.family, lot.parent, len(lot.visits), lot.visits[0].step), []).append(
                number
            )
    by_number = (
        sorted(lots, key=lambda lot: (len(plant.lots[lot].name), plant.lots[lot].name)) for lots in groups.values()
    )
    sisters = (np.transpose([plant.ops.of_lot(lot) for lot in lots]) for lots in by_number if len(lots) > 1)
    return [ops for ops in sisters if (plant.ops.stage[ops] == plant.ops.stage[ops[:, :1]]).all()]
