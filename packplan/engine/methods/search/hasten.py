"""Hot lots. The search knows only due times, so a hot lot is given the earliest one that it can keep."""

from collections.abc import Callable

import numpy as np

from packplan.engine.control import NO_HALT
from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop
from packplan.engine.core.slot_in import slot_in
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import timed
from packplan.engine.methods.search import styles
from packplan.engine.methods.search.rounds import Goal, Rounds
from packplan.engine.model.arrays import NEVER, Ints, Mask

FAR_MORE = 50
"""How much more one side's lateness counts, where it must not be traded for the other's."""


def order_finish(shop: Shop, terms: Terms, queues: Queues) -> Ints:
    """By lot: when the last lot of its order finishes."""
    return shop.largest_by_order(timed(shop, terms, queues).finish(shop))[shop.lots["order"]]


def due_as_planned(shop: Shop, terms: Terms, queues: Queues) -> Terms:
    """Each hot lot is due when this plan finishes it, and is otherwise like any other."""
    return terms.with_lots(
        hot=0, due=np.where(terms.hot, np.minimum(terms.due, order_finish(shop, terms, queues)), terms.due)
    )


def put_first(shop: Shop, terms: Terms, queues: Queues, lots: Mask, halt: Ints = NO_HALT) -> Queues:
    """These lots are placed anew as early as they can be, whomever that delays. Pinned lots stay."""
    lots = lots & ~shop.any_by_lot(terms.pinned)
    urgent = terms.with_lots(
        hot=0,
        due=np.where(lots, 0, terms.due),
        priority=np.where(lots, FAR_MORE * terms.priority.max(), terms.priority),
    )
    ops = lots[shop.ops["lot"]] & terms.movable
    return slot_in(shop, urgent, queues.without(ops), ops, terms.due, halt)


def hasten(
    rounds: Rounds,
    start: Queues,
    shop: Shop,
    terms: Terms,
    steps: float,
    until: float,
    offer: Callable[[Queues], object],
) -> None:
    """Offers plans whose hot lots are earlier. Some make other lots later, and are for the caller to turn down.

    One lane pulls the hot lots forward and lets no other lot be late. The other puts them first and mends the rest.
    """
    halt, unpinned = rounds.control.halt, terms.with_ops(keep_by=np.where(terms.pinned, NEVER, terms.ops["keep_by"]))
    alone = put_first(shop, unpinned, start.without(terms.movable), terms.hot, halt)
    if halt[0]:
        return
    forced, hot = put_first(shop, terms, start, terms.hot, halt), terms.hot & (shop.lots["is_split"] == 0)
    if halt[0]:
        return
    soonest = np.minimum(order_finish(shop, terms, alone), order_finish(shop, terms, forced))
    due = np.where(hot, soonest, np.maximum(terms.due, timed(shop, terms, start).finish(shop)))
    gently = terms.with_lots(hot=0, due=due, priority=np.where(hot, 1, FAR_MORE * terms.priority))
    goal, style = Goal(shop, gently, start), styles.MEND if terms.has_baseline else styles.HASTEN
    offer(forced)
    goal.offer(forced)
    while not goal.best.clean and rounds.has_time(until):
        before, jobs = (
            goal.best,
            [goal.job(style), (style, lambda: put_first(shop, terms, goal.queues, terms.hot, halt))],
        )
        for queues in rounds.cool(goal, jobs, steps, until, until_clean=True):
            offer(queues)
        if goal.best.harm == before.harm:
            return
