"""Rounds of annealing on all cores, and the clock that they share."""

import random
import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial

import numpy as np

from packplan.engine.control import Control, core_count
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import seeded
from packplan.engine.core.score import score_of
from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import timed
from packplan.engine.methods.search.lane import Lane
from packplan.engine.methods.search.starts import uprooted
from packplan.engine.methods.search.string_moves import find_neighbours
from packplan.engine.methods.search.styles import Style
from packplan.engine.methods.search.sweep import sweeps_a_step
from packplan.engine.model.objective import Score

MOST_LANES = 16
_ENOUGH_STEPS, _LEAST_STAGES = 700, 4
_REMEMBERED = 6

Job = tuple[Style, Callable[[], Queues]]


class Goal:
    """A shop to plan for, and the best plan for it so far."""

    def __init__(
        self, shop: Shop, terms: Terms, start: Queues, report: Callable[[Score], None] = lambda score: None
    ) -> None:
        self.shop, self.terms, self.report = shop, terms, report
        self.best, self.queues = score_of(shop, terms, start), start
        self._scored = deque([(start, self.best)], _REMEMBERED)
        report(self.best)

    def score(self, queues: Queues) -> Score:
        """The last few are remembered, since timing the largest plants again and again would hold up a Stop."""
        for known, score in self._scored:
            if known is queues:
                return score
        self._scored.append((queues, score_of(self.shop, self.terms, queues)))
        return self._scored[-1][1]

    def offer(self, queues: Queues, score: Score | None = None) -> Score:
        score = score or self.score(queues)
        if score < self.best:
            self.best, self.queues = score, queues
            self.report(score)
        return score

    def job(self, style: Style) -> Job:
        """A cooling from the plan that is best now."""
        return style, partial(lambda queues: queues, self.queues)

    def kicked(self, style: Style, force: int, queues: Queues | None = None) -> Job:
        """A cooling from that plan, or from another, with its latest lots uprooted."""
        return style, partial(uprooted, self.shop, self.terms, queues or self.queues, force)

    @property
    def few_are_late(self) -> bool:
        late_by = self.shop.largest_by_order(
            timed(self.shop, self.terms, self.queues).finish(self.shop) - self.terms.due
        )
        return int(np.count_nonzero(late_by > 0)) <= max(3, len(late_by) // 10)


class Rounds:
    def __init__(self, shop: Shop, control: Control, seed: int, iterations: int | None, pool: Executor) -> None:
        self.control, self._iterations, self._pool = control, iterations, pool
        # A fixed number of lanes makes a run with an iteration limit the same on every machine.
        self.lanes = 2 if iterations is not None else min(MOST_LANES, max(2, core_count()))
        self._rngs = [seeded(seed, lane) for lane in range(self.lanes)]
        self._near = find_neighbours(shop, halt=control.halt)
        self._steps, self._seeds = 0, random.Random(seed)
        self._began, self._seconds = control.seconds, control.left
        self._share_a_step = 0.0
        is_large = sweeps_a_step(len(shop.ops)) < 1.5 and shop.stages_with_work >= _LEAST_STAGES
        self._can_pair = is_large and iterations is None

    def used(self, more_steps: int = 0) -> float:
        """The share of the run that is over."""
        if self._iterations is not None:
            return (self._steps + more_steps) / self._iterations
        return (self.control.seconds - self._began) / max(1e-9, self._seconds)

    def new_seed(self) -> int:
        return self._seeds.getrandbits(32)

    def has_time(self, until: float) -> bool:
        return self.used() < until and not self.control.halted

    @property
    def is_short_of_time(self) -> bool:
        """At the pace of the last round, one long cooling in pairs does better than several apart."""
        return self._can_pair and 1 - self.used() < _ENOUGH_STEPS * self._share_a_step

    def cool(
        self, goal: Goal, jobs: Sequence[Job], steps: float, until: float, until_clean: bool = False,
        in_pairs: bool = False,
    ) -> list[Queues]:  # fmt: skip
        """One round on all lanes. It ends after `steps`, or when the share `until` of the run is used.

        `in_pairs`, half as many lanes have two threads each.
        """
        began, enough, control = self.used(), threading.Event(), self.control
        lanes = self.lanes // 2 if in_pairs else self.lanes
        if control.halted:  # on the largest plants, even setting the lanes up takes a second
            return [goal.queues] * lanes

        def run_lane(number: int) -> tuple[int, Queues, Score]:
            style, start = jobs[number % len(jobs)]
            queues = start()
            if control.halted:
                return 0, goal.queues, goal.best
            lane, done = Lane(goal.shop, goal.terms, self._near, queues, self._rngs[number]), 0
            if in_pairs:
                lane.take_helper(self._rngs[lanes + number], self._pool)
            while not (control.halted or enough.is_set()):
                cooled = max(done / steps, (self.used(done) - began) / max(1e-9, until - began))
                if cooled >= 1:
                    break
                lane.step(style, cooled, control.halt)
                done += 1
                goal.report(lane.best)
                if self._iterations is not None:
                    control.fraction = self.used(done)
                if until_clean and lane.best.clean:
                    if self._iterations is None:
                        enough.set()
                    break
            return done, lane.best_queues, lane.best

        results = list(self._pool.map(run_lane, range(lanes)))
        done = max(1, *(done for done, _, _ in results))
        self._steps += done
        if not (in_pairs or any(style.whole_lots for style, _ in jobs)):
            self._share_a_step = (self.used() - began) / done
        for _, queues, score in results:
            goal.offer(queues, score)
        return [queues for _, queues, _ in results]
