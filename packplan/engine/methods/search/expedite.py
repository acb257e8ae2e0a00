"""Finishes one order as early as it can be: without harm to the others, and at their expense."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.arrays import NEVER, Shop, is_split
from packplan.engine.core.control import Control
from packplan.engine.core.queues import Queues, filtered
from packplan.engine.core.score import score_of
from packplan.engine.methods.search.hasten import FAR_MORE, hasten, order_finish, put_first
from packplan.engine.methods.search.mend import MOVE_IN_SETUPS, mend
from packplan.engine.methods.search.rounds import MOST_LANES, Rounds
from packplan.engine.methods.search.settle import no_worse_than
from packplan.engine.replan.freeze import make_problem
from packplan.engine.replan.promise import soonest
from packplan.engine.replan.repair import without_needless_moves
from packplan.engine.replan.steady import with_home
from packplan.engine.schedule import Schedule

EXPEDITE_S = 3.0
_STEPS_A_ROUND = 15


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
    board, shop = problem.board, no_worse_than(schedule, problem)
    assert board is not None
    own = np.isin(np.arange(len(shop.due)), schedule.plant.orders[order]) & shop.visits.any(axis=0)
    if not own.any():
        return Expedited(schedule, None)
    shop = shop._replace(due=np.where(own, NEVER, shop.due))
    allowed, number = score_of(shop, board).harm, list(schedule.plant.orders).index(order)
    control = Control(seconds, stop)
    with control.watching():
        with control.part(seconds / 2) as first:
            forced = _at_any_cost(shop, board, own, first)
        plans = [forced] if score_of(shop, forced).harm <= allowed else [forced, *_gently(shop, board, own, control)]
    harmless = [schedule, *(problem.schedule(each) for each in plans if score_of(shop, each).harm <= allowed)]
    gentle, earliest = min(harmless, key=lambda each: each.order_finish[number]), problem.schedule(forced)
    return Expedited(gentle, earliest if earliest.order_finish[number] < gentle.order_finish[number] else None)


def _kept_early(shop: Shop, queues: Queues, own: NDArray[np.bool_]) -> Shop:
    due = np.where(own & ~is_split(shop), order_finish(shop, queues), shop.due)
    return shop._replace(due=due, priority=np.where(own, FAR_MORE * shop.priority.max(), shop.priority))


def _at_any_cost(shop: Shop, board: Queues, own: NDArray[np.bool_], control: Control) -> Queues:
    first = put_first(shop, board, own)
    return mend(_kept_early(shop, first, own), board, first, control, control.left)


def _gently(shop: Shop, board: Queues, own: NDArray[np.bool_], control: Control) -> list[Queues]:
    """Into the gaps that the plan has, and then on by a search that lets no other lot be late."""
    free = own & (shop.keep_by == NEVER).all(axis=0)
    lots = sorted(np.flatnonzero(free).tolist(), key=lambda lot: lot in shop.forks[:, 2])
    hot = with_home(shop, board, MOVE_IN_SETUPS)._replace(hot=own)
    plans = [board, soonest(shop, filtered(board, ~free[board.lots]), lots)]
    with control.part(control.left * 0.85) as part, ThreadPoolExecutor(MOST_LANES) as pool:
        start = min(plans, key=lambda queues: score_of(hot, queues))
        hasten(Rounds(shop, part, 0, None, pool), start, hot, _STEPS_A_ROUND, 1, plans.append)
    best = min(plans, key=lambda queues: score_of(hot, queues))
    kept = _kept_early(shop, best, own)
    return [without_needless_moves(kept, board, best, score_of(kept, best).harm, lambda: control.halted)]
