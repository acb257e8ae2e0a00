"""The small repair after a bar is dropped: it takes back the harm that the ripple did, and moves little."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from packplan.engine.core.arrays import NEVER, Shop
from packplan.engine.core.control import Control
from packplan.engine.core.earliest import earliest_finish, excused
from packplan.engine.core.queues import Queues
from packplan.engine.methods.search import styles
from packplan.engine.methods.search.hasten import without_hot
from packplan.engine.methods.search.rounds import MOST_LANES, Goal, Rounds
from packplan.engine.model.objective import Score
from packplan.engine.replan.freeze import Problem, make_problem
from packplan.engine.replan.repair import repair, without_needless_moves
from packplan.engine.replan.steady import with_home
from packplan.engine.schedule import Schedule

SETTLE_S = 0.4
_MOVE_IN_SETUPS = 0.3
_STEPS_A_ROUND = 8


def settle(
    before: Schedule, dropped: Schedule, *, freeze_s: int = 0, seconds: float = SETTLE_S,
    stop: Callable[[], bool] | None = None,
) -> Schedule:  # fmt: skip
    """`dropped` is `before` after an edit. Its pins hold, and the result is never worse than it."""
    control = Control(seconds, stop)
    with control.watching():
        problem = make_problem(dropped.plant, dropped, freeze_s)
        assert problem.board is not None
        shop = no_worse_than(before, problem)
        queues = mend(excused(shop, earliest_finish(shop))[0], problem.board, problem.board, control)
    settled = problem.schedule(queues)
    return settled if (settled.score.harm, settled.score.hot) < (dropped.score.harm, dropped.score.hot) else dropped


def no_worse_than(before: Schedule, problem: Problem) -> Shop:
    """A shop in which a plan is clean if no lot is late or later, no hot lot is delayed, and no overload grows."""
    shop = problem.for_rule_9().shop
    due = np.where(shop.hot, before.order_finish[shop.order], np.maximum(shop.due, before.finish))
    excess = np.maximum(0, before.times.load - before.shop.capacity)
    return without_hot(shop)._replace(due=due, capacity=np.minimum(NEVER, shop.capacity + excess))


def mend(shop: Shop, home: Queues, start: Queues, control: Control) -> Queues:
    """Until the plan is clean or time is up: first single moves of most gain, then cool annealing."""
    with control.part(control.left / 4) as first:
        goal = Goal(with_home(shop, home, _MOVE_IN_SETUPS), repair(shop, start, Score(), first))
    if goal.best.clean or not shop.visits.any():
        return goal.queues
    with control.part(control.left * 0.85) as second, ThreadPoolExecutor(MOST_LANES) as pool:
        rounds = Rounds(shop, second, 0, None, pool)
        while not goal.best.clean and rounds.has_time(1):
            jobs = [goal.job(styles.MEND), goal.kicked(styles.MEND, 10)]
            rounds.cool(goal, jobs, _STEPS_A_ROUND, 1, until_clean=True)
    return without_needless_moves(shop, home, goal.queues, goal.best.harm, lambda: control.halted)
