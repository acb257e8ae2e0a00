"""The search for a plan without overload or lateness, or else for the least of both."""

import itertools
from dataclasses import replace

import numpy as np

from packplan.engine.core.arrays import Shop
from packplan.engine.core.queues import Queues
from packplan.engine.methods.search import styles
from packplan.engine.methods.search.lane import MOVES_A_STEP, VISIT
from packplan.engine.methods.search.race import race
from packplan.engine.methods.search.rounds import Goal, Rounds

_LONG_LINE = 5


def stages_with_work(shop: Shop) -> int:
    return int(shop.visits.any(axis=1).sum())


def is_long_line(shop: Shop) -> bool:
    """Ruin and recreate retimes every stage, and so pays less on one."""
    return stages_with_work(shop) >= _LONG_LINE


def rescue(rounds: Rounds, goal: Goal, afresh: Queues, share: float = 1.0) -> None:
    """`afresh` is a second start. It leaves the end of the run's `share` for tidying, the more the fewer are late."""
    if goal.best.clean:
        return
    if len(goal.shop.home.price):
        _mend(rounds, goal, share)
    if stages_with_work(goal.shop) == 1:
        _rescue_one_stage(rounds, goal, share)
    elif not goal.best.clean:
        _rescue_line(rounds, goal, afresh, share)


def steps_a_round(shop: Shop, sweeps: int) -> float:
    operations = int(np.count_nonzero(shop.visits))
    return max(min(25, operations / 5), min(sweeps, sweeps * VISIT * operations / MOVES_A_STEP), 3)


def _mend(rounds: Rounds, goal: Goal, share: float) -> None:
    """A released plan is first tried with small changes."""
    for force in (3, 30, 10, 100):
        if not goal.best.clean and rounds.has_time(0.2 * share):
            jobs = [goal.job(styles.MEND), goal.kicked(styles.MEND, force)]
            rounds.cool(goal, jobs, steps_a_round(goal.shop, 40), 0.2 * share, until_clean=True)


def _rescue_one_stage(rounds: Rounds, goal: Goal, share: float) -> None:
    steps = max(4, np.count_nonzero(goal.shop.visits) * 0.6)
    mild = replace(styles.OVERBOOKED_ONE_STAGE, heat=(0.4, 0.02), reinsertion=0.3)
    for turn in itertools.count():
        few = goal.few_are_late
        if goal.best.clean or not rounds.has_time(share * (0.7 if few else 0.93)):
            return
        first = mild if turn % 4 == 3 or few else styles.OVERBOOKED_ONE_STAGE
        second = styles.TIDY_ONE_STAGE if few else styles.OVERBOOKED_ONE_STAGE
        second = styles.UNLOAD if goal.best.overload and turn % 2 else second
        rounds.cool(goal, [goal.job(first), goal.job(second)], steps, share * 0.93, until_clean=True)


def _rescue_line(rounds: Rounds, goal: Goal, afresh: Queues, share: float) -> None:
    shop, steps, few_late = goal.shop, steps_a_round(goal.shop, 80), styles.RESCUE
    overbooked = replace(styles.OVERBOOKED, reinsertion=0.15 if is_long_line(shop) else 0.5)
    second = goal.job(few_late) if len(shop.home.price) else (few_late, lambda: afresh)
    results = rounds.cool(goal, [second, goal.job(few_late)], steps, share * 0.8, until_clean=True)
    by_stage = few_late if goal.few_are_late else overbooked
    race(rounds, goal, by_stage, styles.OVERBOOKED_WHOLE_LOTS, share * 0.95, lambda: goal.best.clean)
    for turn in itertools.count():
        few = goal.few_are_late
        until = share * (0.7 if few and not goal.best.overload else 0.9)
        if goal.best.clean or not rounds.has_time(until):
            return
        kicked = goal.kicked(few_late, 30)
        if goal.best.overload:
            jobs = [goal.job(styles.UNLOAD), goal.job(overbooked if turn % 2 else few_late)]
        elif few and turn % 4 < 3:
            jobs = [kicked, goal.kicked(few_late, 5, results[1])]
        else:
            jobs = [kicked if turn % 2 == 0 else goal.job(styles.POLISH), goal.job(overbooked)]
        results = rounds.cool(goal, jobs, steps, until, until_clean=True)
        steps *= 1.1 if few else 1.6
