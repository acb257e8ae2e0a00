"""Hot lots. The search knows only due times, so a hot lot is given the earliest one that it can keep."""

from dataclasses import replace

import numpy as np

from packplan.engine.control import NO_HALT
from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop
from packplan.engine.core.slot_in import slot_in
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import timed
from packplan.engine.methods.search.driver import Length, Search, StopRule
from packplan.engine.methods.search.goal import Goal
from packplan.engine.methods.search.neighbourhoods import CATCH_UP, MEND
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


def hasten(search: Search, goal: Goal, until: float) -> Queues:
    """The goal's best plan, once its hot lots have been pulled forward as far as lets no other lot be late or later."""
    shop, terms, start, halt = goal.shop, goal.terms, goal.queues, search.control.halt
    unpinned = terms.with_ops(keep_by=np.where(terms.pinned, NEVER, terms.ops["keep_by"]))
    alone = put_first(shop, unpinned, start.without(terms.movable), terms.hot, halt)
    forced, hot = put_first(shop, terms, start, terms.hot, halt), terms.hot & (shop.lots["is_split"] == 0)
    if halt[0]:
        return start
    soonest = np.minimum(order_finish(shop, terms, alone), order_finish(shop, terms, forced))
    due = np.where(hot, soonest, np.maximum(terms.due, timed(shop, terms, start).finish(shop)))
    gently = terms.with_lots(hot=0, due=due, priority=np.where(hot, 1, FAR_MORE * terms.priority))
    goal.offer(forced)
    for share, queues in (
        (0.5, forced),
        (1.0, start),
    ):  # the one mends the other lots, and the other pulls the hot ones
        pulled, end = Goal(shop, gently, queues), search.used() + share * (until - search.used())
        ways = [MEND] if terms.has_baseline else [MEND, replace(CATCH_UP, suits=lambda _: True, cushion=0.0)]
        search.improve(pulled, ways, Length(500, 2_000), StopRule(end, lambda score: score.clean, 2))
        goal.offer(pulled.queues)
    return goal.queues
