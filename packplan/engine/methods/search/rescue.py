"""The search for a plan without overload or lateness, or else for the least of both."""

import itertools
import math
from dataclasses import replace

from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop
from packplan.engine.methods.search import styles
from packplan.engine.methods.search.race import race
from packplan.engine.methods.search.rounds import Goal, Rounds
from packplan.engine.methods.search.sweep import sweeps_a_step
from packplan.engine.replan.steady import is_real_gain, twins_as_in_baseline

_LONG_LINE = 5
_ONE_COOLING = 0.55
_SLOW_GAIN = 0.8


def is_long_line(shop: Shop) -> bool:
    """Ruin and recreate retimes every stage, and so pays less on one."""
    return shop.stages_with_work >= _LONG_LINE


def rescue(rounds: Rounds, goal: Goal, afresh: Queues, share: float = 1.0) -> None:
    """`afresh` is a second start. It leaves the end of the run's `share` for tidying, the more the fewer are late."""
    if not goal.terms.has_baseline:
        _rescue_freely(rounds, goal, afresh, share)
        return
    _make_room(rounds, goal, 0.5 * share)
    if not (goal.best.clean or rounds.control.halted):
        free = Goal(goal.shop, goal.terms._replace(has_baseline=False), goal.queues)
        _rescue_freely(rounds, free, afresh, 0.85 * share)
        queues = twins_as_in_baseline(goal.shop, goal.terms, free.queues)
        if is_real_gain(goal.score(queues), goal.best):
            goal.offer(queues)


def place_last_few(rounds: Rounds, goal: Goal) -> None:
    """Moves only what holds a late lot up, for as long as that helps."""
    stalls, steps = 0, min(30, steps_a_round(goal.shop, 30) * 2)
    while not goal.best.clean and stalls < 2 and rounds.has_time(1):
        before, second = goal.best, styles.GIVE_WAY if stalls else styles.LAST_FEW
        rounds.cool(goal, [goal.job(styles.LAST_FEW), goal.job(second)], steps, 1, until_clean=True)
        stalls = 0 if goal.best.harm < before.harm else stalls + 1


def steps_a_round(shop: Shop, sweeps: int) -> float:
    operations = len(shop.ops)
    return max(min(25, operations / 5), min(sweeps, sweeps / sweeps_a_step(operations)), 3)


def _make_room(rounds: Rounds, goal: Goal, until: float) -> None:
    """A released plan is first tried with small changes, and then with ever hotter rounds."""
    steps, first, force = steps_a_round(goal.shop, 60), styles.GIVE_WAY, 1.0
    while not goal.best.clean and rounds.has_time(until):
        before, (hot, cold) = goal.best, styles.MAKE_ROOM.heat
        second = replace(styles.MAKE_ROOM, heat=(hot * force, cold), lateness=(3 * force, 30 * force))
        rounds.cool(goal, [goal.job(first), goal.job(second)], steps, until, until_clean=True)
        if rounds.control.halted or (goal.best.lateness > _SLOW_GAIN * before.lateness and not goal.few_are_late):
            return  # the plant is overbooked, and the search without regard to the release needs the time
        first = styles.MEND if first is styles.MAKE_ROOM else styles.MAKE_ROOM
        if goal.best.harm == before.harm:
            steps, force = steps * 1.3, min(4.0, force * 1.4)


def _rescue_freely(rounds: Rounds, goal: Goal, afresh: Queues, share: float) -> None:
    if not (goal.best.clean or rounds.control.halted):
        if goal.shop.stages_with_work == 1:
            _rescue_one_stage(rounds, goal, share)
        else:
            _rescue_line(rounds, goal, afresh, share)


def _rescue_one_stage(rounds: Rounds, goal: Goal, share: float) -> None:
    steps = max(4, len(goal.shop.ops) * 0.6)
    mild = replace(styles.OVERBOOKED_ONE_STAGE, heat=(0.4, 0.02), reinsertion=0.3)
    for turn in itertools.count():
        few = goal.few_are_late
        if goal.best.clean or not rounds.has_time(share * (0.7 if few else 0.93)):
            return
        first = mild if turn % 4 == 3 or few else styles.OVERBOOKED_ONE_STAGE
        second = styles.TIDY_ONE_STAGE if few else styles.OVERBOOKED_ONE_STAGE
        second = styles.UNLOAD if goal.best.overload and turn % 2 else second
        rounds.cool(goal, [goal.job(first), goal.job(second)], steps, share * 0.93, until_clean=True)


def _cooled_once(rounds: Rounds, goal: Goal, share: float) -> bool:
    """Where time is short and few lots are late, a restart loses more than it can win back."""
    if goal.best.overload or goal.best.clean or not (rounds.is_short_of_time and goal.few_are_late):
        return False
    rounds.cool(goal, [goal.job(styles.RESCUE)], math.inf, share * _ONE_COOLING, until_clean=True, in_pairs=True)
    return True


def _rescue_line(rounds: Rounds, goal: Goal, afresh: Queues, share: float) -> None:
    shop, steps, few_late = goal.shop, steps_a_round(goal.shop, 80), styles.RESCUE
    overbooked = replace(styles.OVERBOOKED, reinsertion=0.15 if is_long_line(shop) else 0.5)
    if _cooled_once(rounds, goal, share):
        return
    results = rounds.cool(goal, [(few_late, lambda: afresh), goal.job(few_late)], steps, share * 0.8, until_clean=True)
    if rounds.control.halted or _cooled_once(rounds, goal, share):
        return
    by_stage = few_late if goal.few_are_late else overbooked
    race(rounds, goal, by_stage, styles.OVERBOOKED_WHOLE_LOTS, share * 0.95, lambda: goal.best.clean)
    for turn in itertools.takewhile(lambda _: not rounds.control.halted, itertools.count()):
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
