"""The small repair after a bar is dropped: it takes back the harm that the ripple did, and moves little."""

from collections.abc import Callable

import numpy as np

from packplan.engine.core.arrays import NEVER, Shop
from packplan.engine.core.control import Control
from packplan.engine.methods.search.hasten import without_hot
from packplan.engine.methods.search.mend import mend
from packplan.engine.replan.freeze import Problem, make_problem
from packplan.engine.schedule import Schedule

SETTLE_S = 0.2
_LONGEST_S = 2.0


def settle(
    before: Schedule, dropped: Schedule, *, freeze_s: int = 0, seconds: float = SETTLE_S,
    stop: Callable[[], bool] | None = None,
) -> Schedule:  # fmt: skip
    """`dropped` is `before` after an edit. Its pins hold, and the result is never worse than it.

    No round of the search begins after `seconds`, unless the last one gained much.
    """
    control = Control(max(seconds, _LONGEST_S), stop)
    with control.watching():
        problem = make_problem(dropped.plant, dropped, freeze_s)
        assert problem.board is not None
        queues = mend(no_worse_than(before, problem), problem.board, problem.board, control, seconds)
    settled = problem.schedule(queues)
    return settled if (settled.score.harm, settled.score.hot) < (dropped.score.harm, dropped.score.hot) else dropped


def no_worse_than(before: Schedule, problem: Problem) -> Shop:
    """A shop in which a plan is clean if no lot is late or later, no hot lot is delayed, and no overload grows."""
    shop = problem.for_rule_9().shop
    due = np.where(shop.hot, before.order_finish[shop.order], np.maximum(shop.due, before.finish))
    excess = np.maximum(0, before.times.load - before.shop.capacity)
    return without_hot(shop)._replace(due=due, capacity=np.minimum(NEVER, shop.capacity + excess))
