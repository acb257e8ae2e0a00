"""Takes the harm out of a plan that is under the planner's hand, and moves little."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from packplan.engine.control import Control
from packplan.engine.core.earliest import earliest_finish, excused
from packplan.engine.core.queues import Queues
from packplan.engine.core.terms import Terms
from packplan.engine.methods.search import styles
from packplan.engine.methods.search.rounds import MOST_LANES, Goal, Rounds
from packplan.engine.model.objective import Score
from packplan.engine.replan.freeze import Problem
from packplan.engine.replan.repair import without_needless_moves
from packplan.engine.replan.steady import with_baseline

MOVE_IN_SETUPS = 3.0
"""So dear that no bar moves only to save a setup."""
_STEPS_A_ROUND, _GROWTH = 14, 1.3
_STEPS_HOME = 3
_MOST_STALLS = 3


def mend(
    problem: Problem,
    terms: Terms,
    home: Queues,
    start: Queues,
    control: Control,
    patience_s: float,
    enough: Score | None = None,
) -> Queues:
    """Until the plan is clean, has no more harm than `enough`, or stops getting better.

    After `patience_s` it goes on only while each round halves the harm, so that a slow computer still gets a repair.
    """
    enough, began = enough or Score(), control.seconds
    shop, terms = problem.shop, with_baseline(replace(problem, terms=terms), home, MOVE_IN_SETUPS)
    terms, unavoidable = excused(shop, terms, earliest_finish(shop, terms))
    goal, allowed = Goal(shop, terms, start), enough._replace(lateness=max(0, enough.lateness - unavoidable)).harm
    if goal.best.harm <= allowed or not terms.movable.any():
        return start
    with ThreadPoolExecutor(MOST_LANES) as pool:
        rounds, stalls = Rounds(shop, control, 0, None, pool), 0
        steps = min(_STEPS_A_ROUND, 2 + len(shop.ops) / 10)  # one step sweeps a tiny plant many times
        while goal.best.harm > allowed and stalls < _MOST_STALLS and rounds.has_time(0.85):
            before, second = goal.best, styles.MAKE_ROOM if stalls else styles.GIVE_WAY
            rounds.cool(goal, [goal.job(styles.MEND), goal.job(second)], steps, 0.85, until_clean=True)
            is_halved = tuple(2 * each for each in goal.best.harm) < before.harm
            if control.seconds - began > patience_s and not is_halved:
                break
            steps, stalls = steps * _GROWTH, 0 if goal.best.harm < before.harm else stalls + 1
        rounds.cool(goal, [goal.job(styles.HOMEWARD)], _STEPS_HOME, 1)
    return without_needless_moves(shop, terms, home, goal.queues, max(goal.best.harm, allowed), lambda: control.halted)
