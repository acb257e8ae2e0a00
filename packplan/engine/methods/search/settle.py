"""The small repair after a bar is dropped: it takes back the harm that the ripple did, and moves little."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from packplan.engine.control import Control
from packplan.engine.core.terms import Terms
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
        queues = mend(replace(problem, terms=no_worse_than(before, problem)), problem.board, control, seconds)
    settled = problem.schedule(queues)
    return settled if (settled.score.harm, settled.score.hot) < (dropped.score.harm, dropped.score.hot) else dropped


def no_worse_than(before: Schedule, problem: Problem) -> Terms:
    """Terms by which a plan is clean if no lot is late or later, no hot lot is delayed, and no overload grows."""
    terms = problem.plain().terms
    due = np.where(terms.hot, before.order_finish[before.plant.order_of], np.maximum(terms.due, before.finish))
    return terms.with_lots(hot=0, due=due).with_machines(capacity=np.maximum(before.capacity, before.load))
