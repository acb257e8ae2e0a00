"""Takes the harm out of a plan that is under the planner's hand, and moves little."""

from packplan.engine.control import Control
from packplan.engine.core.earliest import earliest_finish, excused
from packplan.engine.core.hold_back import held_back, without_idle_holds
from packplan.engine.core.queues import Queues
from packplan.engine.methods.search.driver import Length, StopRule, searching
from packplan.engine.methods.search.goal import Goal
from packplan.engine.methods.search.neighbourhoods import GO_BACK, WITH_FEW_MOVES
from packplan.engine.model.objective import Score
from packplan.engine.replan.freeze import Problem
from packplan.engine.replan.repair import without_needless_moves
from packplan.engine.replan.steady import with_baseline

MOVE_IN_SETUPS = 3.0
"""So dear that no bar moves only to save a setup."""


def mend(problem: Problem, start: Queues, control: Control, patience_s: float, enough: Score = Score()) -> Queues:  # noqa: B008
    """Until the plan has no more harm than `enough`, or stops getting better. Moves count from the problem's board.

    After `patience_s` it goes on only while each round halves the harm, so that a slow computer still gets a repair.
    """
    assert problem.board is not None
    shop, terms, began = problem.shop, with_baseline(problem, problem.board, MOVE_IN_SETUPS), control.seconds
    terms, unavoidable = excused(shop, terms, earliest_finish(shop, terms))
    goal, allowed = Goal(shop, terms, start), enough._replace(lateness=max(0, enough.lateness - unavoidable)).harm
    if goal.best.harm <= allowed or not terms.movable.any():
        return start
    goal.offer(held_back(shop, terms, start, control.halt))

    def is_worth_going_on(before: Score, after: Score) -> bool:
        return control.seconds - began < patience_s or tuple(2 * each for each in after.harm) < before.harm

    with searching(shop, control) as search:
        stop = StopRule(0.85, lambda score: score.harm <= allowed, 3, is_worth_going_on)
        search.improve(goal, WITH_FEW_MOVES, Length(200, 2_000), stop)
        search.improve(goal, [GO_BACK], Length(40, 40), StopRule(stalls=1))
    reached, queues = max(goal.best.harm, allowed), without_idle_holds(shop, terms, goal.queues)
    return without_needless_moves(shop, terms, problem.board, queues, reached, lambda: control.halted)
