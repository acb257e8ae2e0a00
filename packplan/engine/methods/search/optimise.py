"""Optimise: aimed first at overload and lateness, then at hot lots, then at workload, margin and steadiness."""

import itertools
import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import reduce

from packplan.engine.control import Control, core_count
from packplan.engine.core.earliest import earliest_finish, excused
from packplan.engine.core.queues import Queues
from packplan.engine.methods.construct.stagewise import MSPI, MSSS, Variation, affordable, build, seconds_a_variation
from packplan.engine.methods.search import styles
from packplan.engine.methods.search.hasten import due_as_planned, hasten
from packplan.engine.methods.search.race import race
from packplan.engine.methods.search.rescue import is_long_line, place_last_few, rescue, steps_a_round
from packplan.engine.methods.search.rounds import MOST_LANES, Goal, Rounds
from packplan.engine.methods.search.starts import dispatched
from packplan.engine.model.objective import Score
from packplan.engine.replan.freeze import Problem
from packplan.engine.replan.steady import as_in_baseline, is_real_gain

_SLOW_VARIATION_S = 2
_FAR_AHEAD = 0.7
_LEFT_FOR_LAST_FEW = 0.2


def optimise(
    problem: Problem, control: Control, seed: int, iterations: int | None, is_proved: Callable[[Score], bool]
) -> Queues:
    """Never worse than the board, nor than what MSSS and MSPI had time to find."""
    shop = problem.shop
    if not problem.terms.movable.any():
        return problem.frozen
    # Lateness that no plan can avoid is left out, so that the search knows when it has nothing more to win.
    terms, unavoidable = excused(shop, problem.terms, earliest_finish(shop, problem.terms, control.halt))

    def report(score: Score) -> None:
        control.found(score._replace(lateness=score.lateness + unavoidable))

    quick = dispatched(replace(problem, terms=terms), control)
    if control.halted:
        return problem.board or quick
    classic = _Classics(problem, control, iterations is not None)
    if terms.has_baseline:  # a plan from nothing might win at first, and then never find its way back
        starts = [
            as_in_baseline(replace(problem, terms=terms), control.halt),
            *([problem.board] if problem.board else []),
        ]
    else:
        starts = [*([problem.board] if problem.board else []), *classic.plans, quick]
    if control.halted and not classic.plans:
        return problem.board or starts[0]
    goal, overall = Goal(shop, terms.with_lots(hot=0), starts[0], report), Goal(shop, problem.terms, quick)
    for queues in starts:
        if control.halted and not classic.plans:
            return problem.board or starts[0]
        goal.offer(queues)
        overall.offer(queues)
    with ThreadPoolExecutor(MOST_LANES) as pool:
        rounds = Rounds(shop, control, seed, iterations, pool)
        classic.finish_unless_outdone(rounds, goal, quick)
        rescue(rounds, goal, quick, 0.75 if terms.hot.any() else 1.0)
        if terms.hot.any() and not control.halted:
            overall.offer(goal.queues)
            until = min(0.85, rounds.used() + 0.25)
            hasten(rounds, overall.queues, shop, terms, steps_a_round(shop, 80), until, overall.offer)
            control.best = None
            goal = Goal(shop, due_as_planned(shop, terms, overall.queues), overall.queues, report)
        can_be_proved = iterations is None and not unavoidable and not terms.hot.any()
        _tidy(rounds, goal, lambda: can_be_proved and is_proved(goal.best))
    for queues in (goal.queues, *classic.plans):
        overall.offer(queues)
    plans = [*starts, goal.queues, overall.queues]
    chosen = _steadiest(overall.score, plans) if terms.has_baseline else overall.queues
    control.best = overall.score(chosen)
    return chosen


def _steadiest(score: Callable[[Queues], Score], plans: Sequence[Queues]) -> Queues:
    """Each plan must be a real gain over those before it."""
    return reduce(lambda kept, plan: plan if is_real_gain(score(plan), score(kept)) else kept, plans)


class _Classics:
    """The plans of MSSS and MSPI. They get 40% of the time at first, and the rest only if they may still win."""

    def __init__(self, problem: Problem, control: Control, repeatable: bool) -> None:
        self._problem, self._control = problem.plain(), control
        shop, self.plans = problem.shop, list[Queues]()
        ranked = itertools.zip_longest(affordable(shop, MSPI), affordable(shop, MSSS))
        self._left = [variation for pair in ranked for variation in pair if variation]
        seconds = math.inf if repeatable else 0.4 * control.left
        if seconds_a_variation(shop) <= seconds:
            is_slow = seconds_a_variation(shop) > _SLOW_VARIATION_S and not repeatable
            self._build(self._left[: max(2, core_count())] if is_slow else self._left, seconds)

    def _build(self, variations: Sequence[Variation], seconds: float) -> None:
        with self._control.part(seconds) as part:
            built = {key: each for key, each in build(self._problem, variations, part).items() if each.is_whole}
        self._left = [variation for variation in self._left if variation not in built]
        self.plans += [each.queues for each in sorted(built.values(), key=lambda each: each.score)[:1]]

    def finish_unless_outdone(self, rounds: Rounds, goal: Goal, quick: Queues) -> None:
        if not (self._left and self.plans):
            return
        theirs = (
            goal.offer(self.plans[0])
            if not goal.terms.has_baseline
            else Goal(goal.shop, goal.terms, self.plans[0]).best
        )
        jobs = [(styles.RESCUE, lambda: quick), goal.job(styles.RESCUE)]
        rounds.cool(goal, jobs[goal.terms.has_baseline :], steps_a_round(goal.shop, 80), 0.1)
        differences = ((ours, other) for ours, other in zip(goal.best, theirs, strict=True) if ours != other)
        ours, other = next(differences, (0, 0))
        if not ours < _FAR_AHEAD * other:
            self._build(self._left, self._control.left)


def _tidy(rounds: Rounds, goal: Goal, is_proved: Callable[[], bool]) -> None:
    if rounds.control.halted:
        return
    shop = goal.shop
    is_one_stage, steps = shop.stages_with_work == 1, max(4.0, len(shop.ops) * 3.0)
    if not goal.best.clean:
        style = _polish_and_mend(rounds, goal, steps) if goal.few_are_late and not is_one_stage else styles.POLISH
    elif is_one_stage:
        style, steps = styles.TIDY_ONE_STAGE, max(4, steps / 6)
    else:
        style = replace(styles.TIDY, reinsertion=0.0 if is_long_line(shop) else 0.25)
        race(rounds, goal, style, styles.TIDY_WHOLE_LOTS, 0.8, is_proved)
    while rounds.has_time(1) and not is_proved():
        _cool_at_two_heats(rounds, goal, style, steps, 1)


def _polish_and_mend(rounds: Rounds, goal: Goal, steps: float) -> styles.Style:
    """A tidy plan has room for its last late lots. Gives the style for the time that is left."""
    until = 1 - (1 - rounds.used()) * _LEFT_FOR_LAST_FEW
    while rounds.has_time(until):
        _cool_at_two_heats(rounds, goal, styles.POLISH, steps, until)
    place_last_few(rounds, goal)
    return styles.COLD_POLISH


def _cool_at_two_heats(rounds: Rounds, goal: Goal, style: styles.Style, steps: float, until: float) -> None:
    cooler = replace(style, heat=(style.heat[0] * 0.6, style.heat[1]))
    rounds.cool(goal, [goal.job(style), goal.job(cooler)], steps, until, in_pairs=rounds.is_short_of_time)
