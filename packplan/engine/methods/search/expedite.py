"""Finishes one order as early as it can be: without harm to the others, and at their expense."""

import operator
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from packplan.engine.control import Control
from packplan.engine.core.queues import Queues
from packplan.engine.core.score import score_of
from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms
from packplan.engine.methods.search.driver import searching
from packplan.engine.methods.search.goal import Goal
from packplan.engine.methods.search.hot_lots import FAR_MORE, hasten, order_finish, put_first
from packplan.engine.methods.search.mend import MOVE_IN_SETUPS, mend
from packplan.engine.methods.search.settle import no_worse_than
from packplan.engine.model.arrays import NEVER, Mask
from packplan.engine.replan.freeze import Problem, make_problem
from packplan.engine.replan.promise import soonest
from packplan.engine.replan.repair import without_needless_moves
from packplan.engine.replan.steady import with_baseline
from packplan.engine.schedule import Schedule

EXPEDITE_S = 3.0


class Expedited(NamedTuple):
    gentle: Schedule
    """No other order is late or later for it. It is the plan itself if nothing can be gained."""
    forced: Schedule | None
    """Earlier still, at others' expense."""


def expedite(
    schedule: Schedule, order: str, *, freeze_s: int = 0, seconds: float = EXPEDITE_S,
    stop: Callable[[], bool] | None = None,
) -> Expedited:  # fmt: skip
    problem = make_problem(schedule.plant, schedule, freeze_s)
    board, shop, terms = problem.board, problem.shop, no_worse_than(schedule, problem)
    assert board is not None
    own = np.isin(np.arange(len(shop.lots)), schedule.plant.orders[order]) & shop.any_by_lot(terms.movable)
    if not own.any():
        return Expedited(schedule, None)
    terms = terms.with_lots(due=np.where(own, NEVER, terms.due))
    problem = replace(problem, terms=terms)
    allowed, number = score_of(shop, terms, board).harm, list(schedule.plant.orders).index(order)
    control = Control(seconds, stop)

    def is_harmless(queues: Queues) -> bool:
        return all(map(operator.le, score_of(shop, terms, queues).harm, allowed))

    with control.watching():
        with control.part(seconds / 2) as part:
            first = put_first(shop, terms, board, own)
            forced = mend(replace(problem, terms=_kept_early(shop, terms, first, own)), first, part, part.left)
        plans = [forced] if is_harmless(forced) else [forced, _gently(problem, board, own, control)]
    harmless = [schedule, *(problem.schedule(each) for each in plans if is_harmless(each))]
    gentle, earliest = min(harmless, key=lambda each: each.order_finish[number]), problem.schedule(forced)
    return Expedited(gentle, earliest if earliest.order_finish[number] < gentle.order_finish[number] else None)


def _kept_early(shop: Shop, terms: Terms, queues: Queues, own: Mask) -> Terms:
    due = np.where(own & (shop.lots["is_split"] == 0), order_finish(shop, terms, queues), terms.due)
    return terms.with_lots(due=due, priority=np.where(own, FAR_MORE * terms.priority.max(), terms.priority))


def _gently(problem: Problem, board: Queues, own: Mask, control: Control) -> Queues:
    """Into the gaps that the plan has, and then on by a search that lets no other lot be late."""
    shop, terms = problem.shop, problem.terms
    free, hot = own & ~shop.any_by_lot(terms.pinned), with_baseline(problem, board, MOVE_IN_SETUPS).with_lots(hot=own)
    others = board.without(free[shop.ops["lot"]] & terms.movable)
    goal = Goal(shop, hot, board)
    goal.offer(soonest(shop, terms, others, np.flatnonzero(free).tolist()))
    with control.part(control.left * 0.85) as part, searching(shop, part) as search:
        best = hasten(search, goal, 1.0)
    kept = _kept_early(shop, terms, best, own)
    return without_needless_moves(shop, kept, board, best, score_of(shop, kept, best).harm, lambda: control.halted)
