"""Hot lots. The search knows only due times, so a hot lot is given the earliest one that it can keep."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.arrays import NEVER, NO_HALT, Shop, is_split, largest_by_order
from packplan.engine.core.calendar import Ints
from packplan.engine.core.insertion import slot_in
from packplan.engine.core.queues import Queues, empty, filtered
from packplan.engine.core.timing import timed
from packplan.engine.methods.search import styles
from packplan.engine.methods.search.rounds import Goal, Rounds

FAR_MORE = 50
"""How much more one side's lateness counts, where it must not be traded for the other's."""


def without_hot(shop: Shop) -> Shop:
    return shop._replace(hot=np.zeros_like(shop.hot))


def order_finish(shop: Shop, queues: Queues) -> Ints:
    """[lot]: when the last lot of its order finishes."""
    return largest_by_order(shop, timed(shop, queues).finish[-1])[shop.order]


def due_as_planned(shop: Shop, queues: Queues) -> Shop:
    """Each hot lot is due when this plan finishes it, and is otherwise like any other."""
    return without_hot(shop)._replace(
        due=np.where(shop.hot, np.minimum(shop.due, order_finish(shop, queues)), shop.due)
    )


def put_first(shop: Shop, queues: Queues, lots: NDArray[np.bool_], halt: Ints = NO_HALT) -> Queues:
    """These lots are placed anew as early as they can be, whomever that delays. Pinned lots stay."""
    lots = lots & (shop.keep_by == NEVER).all(axis=0)
    urgent = without_hot(shop)._replace(
        due=np.where(lots, 0, shop.due), priority=np.where(lots, FAR_MORE * shop.priority.max(), shop.priority)
    )
    by_due = np.argsort(shop.due, kind="stable")
    return slot_in(urgent, filtered(queues, ~lots[queues.lots]), by_due[lots[by_due]], halt=halt)


def hasten(
    rounds: Rounds, start: Queues, shop: Shop, steps: float, until: float, offer: Callable[[Queues], object]
) -> None:
    """Offers plans whose hot lots are earlier. Some make other lots later, and are for the caller to turn down.

    One lane pulls the hot lots forward and lets no other lot be late. The other puts them first and mends the rest.
    """
    halt, unpinned = rounds.control.halt, shop._replace(keep_by=np.full_like(shop.keep_by, NEVER))
    alone = put_first(unpinned, empty(len(shop.free)), shop.hot, halt)
    if halt[0]:
        return
    forced, hot = put_first(shop, start, shop.hot, halt), shop.hot & ~is_split(shop)
    if halt[0]:
        return
    soonest = np.minimum(order_finish(shop, alone), order_finish(shop, forced))
    due = np.where(hot, soonest, np.maximum(shop.due, timed(shop, start).finish[-1]))
    gently = without_hot(shop)._replace(due=due, priority=np.where(hot, 1, FAR_MORE * shop.priority))
    goal, style = Goal(gently, start), styles.MEND if len(shop.home.price) else styles.HASTEN
    offer(forced)
    goal.offer(forced)
    while not goal.best.clean and rounds.has_time(until):
        before, jobs = goal.best, [goal.job(style), (style, lambda: put_first(shop, goal.queues, shop.hot, halt))]
        for queues in rounds.cool(goal, jobs, steps, until, until_clean=True):
            offer(queues)
        if goal.best.harm == before.harm:
            return
