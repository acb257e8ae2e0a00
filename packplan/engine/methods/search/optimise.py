"""Optimise: rounds of annealing on all cores, aimed first at overload, then at lateness, then at setup."""

import itertools
import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from packplan.engine.core.arrays import Shop
from packplan.engine.core.control import Control, core_count
from packplan.engine.core.earliest import earliest_finish
from packplan.engine.core.queues import Queues, empty
from packplan.engine.core.rng import seeded
from packplan.engine.core.timing import score_of, timed
from packplan.engine.methods.construct.stagewise import MSPI, MSSS, affordable, best_variation, seconds_a_variation
from packplan.engine.methods.search.lane import MOVES_A_STEP, VISIT, Lane, Style
from packplan.engine.methods.search.starts import dispatched, uprooted
from packplan.engine.methods.search.string_moves import find_neighbours
from packplan.engine.model.objective import Score
from packplan.engine.replan.freeze import Problem

# Once a plan is on time: the least setup.
TIDY = Style(heat=(0.8, 0.03), lateness=(0.3, 10), reinsertion=0.0, give=0)
TIDY_ONE_STAGE = Style(heat=(0.9, 0.02), lateness=(0.3, 10), reinsertion=0.55)
# A few lots are late. Less setup frees the time that they need.
RESCUE = Style(heat=(0.4, 0.05), lateness=(1, 10), reinsertion=0.0, give=0, margin=0.5, reach=1)
# Many lots are late, so some must give way to others.
OVERBOOKED = Style(heat=(2, 0.1), lateness=(0.3, 2), reinsertion=0.5, give=0.7, reach=3, overload=300)
OVERBOOKED_ONE_STAGE = Style(heat=(1.3, 0.05), lateness=(30, 30), reinsertion=0.0, overload=300, lateness_first=True)
UNLOAD = Style(heat=(1, 0.03), lateness=(0.003, 0.003), reinsertion=0.0, overload=3000)
POLISH = Style(heat=(0.4, 0.02), lateness=(1, 10), reinsertion=0.0, give=0, reach=1, overload=300)

_MOST_LANES = 16
_LONG_LINE = 5
_SLOW_VARIATION_S = 2

Job = tuple[Style, Callable[[], Queues]]


def optimise(
    problem: Problem, control: Control, seed: int, iterations: int | None, is_proved: Callable[[Score], bool]
) -> Queues:
    """Never worse than the board or, without one, than what MSSS and MSPI had time to find."""
    shop = problem.shop
    if not shop.visits.any():
        return empty(len(shop.free))
    quick = dispatched(shop, control)
    given = problem.board or _best_heuristic(problem, control, iterations is not None) or quick
    with ThreadPoolExecutor(_MOST_LANES) as pool:
        search = _Search(shop, control, seed, iterations, is_proved, pool, given)
        search.offer(quick)
        search.run(quick)
    return search.best_queues


def _best_heuristic(problem: Problem, control: Control, repeatable: bool) -> Queues | None:
    ranked = itertools.zip_longest(affordable(problem.shop, MSPI), affordable(problem.shop, MSSS))
    variations = [variation for pair in ranked for variation in pair if variation]
    if seconds_a_variation(problem.shop) > _SLOW_VARIATION_S:
        del variations[2:]  # the search makes far better use of that time
    seconds = math.inf if repeatable else 0.4 * control.left
    if seconds_a_variation(problem.shop) > seconds:
        return None
    with control.part(seconds) as part:
        return best_variation(problem, variations, part)


class _Search:
    def __init__(
        self, shop: Shop, control: Control, seed: int, iterations: int | None, is_proved: Callable[[Score], bool],
        pool: ThreadPoolExecutor, start: Queues,
    ) -> None:  # fmt: skip
        # Lateness that no plan can avoid is left out, so that the search knows when it has nothing more to win.
        due = np.maximum(shop.due, earliest_finish(shop))
        self.unavoidable = int(shop.priority @ (due - shop.due))
        self.shop = shop._replace(due=due)
        self.control, self.iterations, self.is_proved, self.pool = control, iterations, is_proved, pool
        # A fixed number of lanes makes a run with an iteration limit the same on every machine.
        lanes = 2 if iterations is not None else min(_MOST_LANES, max(2, core_count()))
        self.chances = [seeded(seed, lane) for lane in range(lanes)]
        self.near = find_neighbours(shop)
        self.operations = int(np.count_nonzero(shop.visits))
        self.stages = int(shop.visits.any(axis=1).sum())
        self.steps = 0
        self.began, self.seconds = control.seconds, control.left
        self.best, self.best_queues = score_of(self.shop, start), start
        self.report(self.best)

    def report(self, score: Score) -> None:
        self.control.found(score._replace(lateness=score.lateness + self.unavoidable))

    def offer(self, queues: Queues) -> None:
        score = score_of(self.shop, queues)
        if score < self.best:
            self.best, self.best_queues = score, queues
            self.report(score)

    def used(self, more_steps: int = 0) -> float:
        if self.iterations is not None:
            return (self.steps + more_steps) / self.iterations
        return (self.control.seconds - self.began) / max(1e-9, self.seconds)

    def has_time(self, until: float) -> bool:
        proved = self.iterations is None and not self.unavoidable and self.is_proved(self.best)
        return self.used() < until and not self.control.halted and not proved

    def few_are_late(self) -> bool:
        late = int(np.count_nonzero(timed(self.shop, self.best_queues).finish[-1] > self.shop.due))
        return late <= max(3, len(self.shop.due) // 10)

    def from_best(self, style: Style) -> Job:
        return style, partial(lambda queues: queues, self.best_queues)

    def run(self, quick: Queues) -> None:
        if not self.best.clean:
            if self.stages == 1:
                self.rescue_one_stage()
            else:
                self.rescue(quick)
        if self.best.clean:
            tidy = TIDY_ONE_STAGE if self.stages == 1 else replace(TIDY, reinsertion=0.25 * (self.stages < _LONG_LINE))
            steps = max(4, self.operations * (0.5 if self.stages == 1 else 3))
        else:
            tidy, steps = POLISH, max(4, self.operations * 3)
        while self.has_time(1):
            cooler = replace(tidy, heat=(tidy.heat[0] * 0.6, tidy.heat[1]))
            self.cool([self.from_best(tidy), self.from_best(cooler)], steps, 1)

    def rescue_one_stage(self) -> None:
        steps = max(4, self.operations * 0.6)
        for turn in itertools.count():
            if self.best.clean or not self.has_time(0.7 if self.few_are_late() else 0.93):
                return
            mild = replace(OVERBOOKED_ONE_STAGE, heat=(0.4, 0.02), reinsertion=0.3)
            second = (
                UNLOAD
                if self.best.overload and turn % 2
                else TIDY_ONE_STAGE
                if self.few_are_late()
                else OVERBOOKED_ONE_STAGE
            )
            first = mild if turn % 4 == 3 or self.few_are_late() else OVERBOOKED_ONE_STAGE
            self.cool([self.from_best(first), self.from_best(second)], steps, 0.93, until_clean=True)

    def rescue(self, quick: Queues) -> None:
        shop = self.shop
        steps = max(min(25, self.operations / 5), 80 * VISIT * self.operations / MOVES_A_STEP, 3)
        overbooked = replace(OVERBOOKED, reinsertion=0.5 if self.stages < _LONG_LINE else 0.15)
        results = self.cool([(RESCUE, lambda: quick), self.from_best(RESCUE)], steps, 0.8, until_clean=True)
        for turn in itertools.count():
            few = self.few_are_late()
            until = 0.7 if few and not self.best.overload else 0.9
            if self.best.clean or not self.has_time(until):
                return
            kicked = (RESCUE, partial(uprooted, shop, self.best_queues, 30))
            if self.best.overload:
                jobs = [self.from_best(UNLOAD), self.from_best(overbooked if turn % 2 else RESCUE)]
            elif few and turn % 4 < 3:
                jobs = [kicked, (RESCUE, partial(uprooted, shop, results[1], 5))]
            else:
                jobs = [kicked if turn % 2 == 0 else self.from_best(POLISH), self.from_best(overbooked)]
            results = self.cool(jobs, steps, until, until_clean=True)
            steps *= 1.1 if few else 1.6

    def cool(self, jobs: Sequence[Job], steps: float, until: float, until_clean: bool = False) -> list[Queues]:
        """One round on all lanes. It ends after `steps`, or when the share `until` of the run is used."""
        began, enough = self.used(), threading.Event()

        def run_lane(number: int) -> tuple[int, Queues]:
            style, start = jobs[number % len(jobs)]
            lane, done = Lane(self.shop, self.near, start(), self.chances[number]), 0
            while not (self.control.halted or enough.is_set()):
                cooled = max(done / steps, (self.used(done) - began) / max(1e-9, until - began))
                if cooled >= 1:
                    break
                lane.step(style, cooled, self.control.halt)
                done += 1
                self.report(lane.best)
                if self.iterations is not None:
                    self.control.fraction = self.used(done)
                if until_clean and lane.best.clean:
                    if self.iterations is None:
                        enough.set()
                    break
            return done, lane.best_queues

        results = list(self.pool.map(run_lane, range(len(self.chances))))
        self.steps += max(1, *(done for done, _ in results))
        for _, queues in results:
            self.offer(queues)
        return [queues for _, queues in results]
