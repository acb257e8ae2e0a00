"""Optimise: aimed first at harm, then at hot lots, then at workload, margin and steadiness."""

import itertools
import math
from collections.abc import Callable
from dataclasses import replace

from packplan.engine.control import Control
from packplan.engine.core.earliest import earliest_finish, excused
from packplan.engine.core.hold_back import held_back
from packplan.engine.core.queues import Queues
from packplan.engine.core.score import score_of
from packplan.engine.methods.construct.stagewise import MSPI, MSSS, affordable, build, seconds_a_variation
from packplan.engine.methods.search import neighbourhoods as ways
from packplan.engine.methods.search.driver import Length, Search, StopRule, searching
from packplan.engine.methods.search.goal import Goal
from packplan.engine.methods.search.hot_lots import due_as_planned, hasten
from packplan.engine.methods.search.starts import dispatched
from packplan.engine.methods.search.sweep import can_pair
from packplan.engine.model.objective import Score
from packplan.engine.replan.freeze import Problem
from packplan.engine.replan.steady import as_in_baseline, is_real_gain, twins_as_in_baseline

_FOR_CLASSICS = 0.04
"""The share of the time for MSSS and MSPI, which are better starts than dispatching."""
_FOR_BASELINE, _FOR_FEW_LATE, _FOR_MANY_LATE = 0.4, 0.3, 0.93
"""The shares of the time by which the search against harm gives up: with few moves, and with few or many lots late."""
_FOR_LAST_FEW, _FOR_FINISHING = 0.1, 0.015
"""The shares kept back for the lots that a tidy plan still has late, and for letting lots finish sooner."""
_FOR_HOT_LOTS = 0.25
_VAST, _FOR_VAST = 20_000, 0.55
"""With so many operations even a short round takes seconds. One cooling, of up to this share, then does better."""
_BRIEF, _ONE_STAGE, _SEVERAL_STAGES = Length(300, 1_500), Length(300, 35_000), Length(300, 200_000)
"""One stage comes to rest sooner, and gains more from beginning again."""


def optimise(
    problem: Problem, control: Control, seed: int, iterations: int | None, is_proved: Callable[[Score], bool]
) -> Queues:
    """Never worse than the board, nor than what MSSS and MSPI had time to find."""
    shop, has_baseline = problem.shop, problem.terms.has_baseline
    if not problem.terms.movable.any():
        return problem.frozen
    # Lateness that no plan can avoid is left out, so that the search knows when it has nothing more to win.
    terms, unavoidable = excused(shop, problem.terms, earliest_finish(shop, problem.terms, control.halt))
    board, quick = [problem.board] if problem.board else [], dispatched(replace(problem, terms=terms), control)
    fresh = _classic_plans(problem, control, math.inf if iterations else _FOR_CLASSICS * control.left)
    if control.halted and not fresh:
        return problem.board or quick
    # With a baseline, a plan from nothing might win at first, and then never find its way back.
    starts = [as_in_baseline(problem, control.halt), *board] if has_baseline else [*board, *fresh, quick]

    def report(score: Score) -> None:
        control.found(score._replace(lateness=score.lateness + unavoidable))

    goal = Goal(shop, terms.with_lots(hot=0), starts[0], report)
    for queues in starts[1:]:
        goal.offer(queues)
    with searching(shop, control, seed, iterations) as search:
        _lessen_harm(search, goal, 1 - _FOR_HOT_LOTS * bool(terms.hot.any()))
        if terms.hot.any() and not control.halted:
            until = min(1 - _FOR_LAST_FEW, search.used() + _FOR_HOT_LOTS)
            starts.append(hasten(search, Goal(shop, terms, goal.queues), until))
            control.best, goal = None, Goal(shop, due_as_planned(shop, terms, starts[-1]), starts[-1], report)
        can_be_proved = iterations is None and not unavoidable and not terms.hot.any()
        _lessen_workload(search, goal, lambda score: can_be_proved and is_proved(score))
    chosen = Goal(shop, problem.terms, starts[0])
    for queues in (*starts[1:], goal.queues, *fresh):
        if not has_baseline or is_real_gain(score_of(shop, problem.terms, queues), chosen.best):
            chosen.offer(queues)
    if problem.board and score_of(shop, problem.terms, problem.board).harm < chosen.best.harm:
        chosen.offer(problem.board)
    control.best = chosen.best
    return chosen.queues


def _classic_plans(problem: Problem, control: Control, seconds: float) -> list[Queues]:
    """The best of those that MSSS and MSPI finish in time, if any."""
    shop = problem.shop
    if control.halted or seconds_a_variation(shop) > seconds:
        return []
    ranked = itertools.zip_longest(affordable(shop, MSPI), affordable(shop, MSSS))
    with control.part(seconds) as part:
        built = build(problem.plain(), [variation for pair in ranked for variation in pair if variation], part).values()
    return [each.queues for each in sorted((each for each in built if each.is_whole), key=lambda each: each.score)[:1]]


def _length(goal: Goal) -> Length:
    return _ONE_STAGE if ways.has_one_stage(goal) else _SEVERAL_STAGES


def _lessen_harm(search: Search, goal: Goal, share: float) -> None:
    """A baseline is first tried with few moves. If harm is left, a plan made without regard to it may replace it."""
    free = goal
    if goal.terms.has_baseline:
        search.improve(goal, ways.WITH_FEW_MOVES, _BRIEF, StopRule(_FOR_BASELINE * share, lambda score: score.clean, 4))
        free = Goal(goal.shop, goal.terms._replace(has_baseline=False), goal.queues)

    def goes_on(*_: Score) -> bool:
        return search.used() < _FOR_FEW_LATE * share or not free.few_are_late or free.best.overload > 0

    # If a few lots stay late, less setup is the likelier cure.
    stop = StopRule(_FOR_MANY_LATE * share, lambda score: score.clean, goes_on=goes_on)
    is_vast = len(goal.shop.ops) >= _VAST and can_pair(goal.shop)
    if is_vast:
        search.improve(free, [ways.CATCH_UP], _SEVERAL_STAGES, stop._replace(until=_FOR_VAST * share))
    if not is_vast or goes_on():
        search.improve(free, ways.AGAINST_HARM, _length(goal), stop)
    if free is not goal and free.queues is not goal.queues:
        queues = twins_as_in_baseline(goal.shop, goal.terms, free.queues)
        if is_real_gain(score_of(goal.shop, goal.terms, queues), goal.best):
            goal.offer(queues)


def _lessen_workload(search: Search, goal: Goal, is_proved: Callable[[Score], bool]) -> None:
    until = 1 - (_FOR_FINISHING if goal.best.clean else _FOR_LAST_FEW)
    search.improve(goal, ways.AGAINST_WORKLOAD, _length(goal), StopRule(until, is_proved))
    if goal.best.overstay:
        goal.offer(held_back(goal.shop, goal.terms, goal.queues, search.control.halt))
    search.improve(goal, ways.WITH_FEW_MOVES, _BRIEF, StopRule(1 - _FOR_FINISHING, lambda score: score.clean, 3))
    search.improve(goal, [ways.FINISH_SOONER], Length(100, 100), StopRule(1.0, stalls=2))
