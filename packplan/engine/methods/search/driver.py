"""The one loop of the search: rounds of annealing on all cores, in the neighbourhoods that have lately paid."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from typing import NamedTuple

from packplan.engine.control import Control, core_count
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import seeded
from packplan.engine.core.shop import Shop
from packplan.engine.methods.search.goal import Goal
from packplan.engine.methods.search.neighbourhoods import Moves, Neighbourhood
from packplan.engine.methods.search.starts import uprooted
from packplan.engine.methods.search.string_moves import find_neighbours
from packplan.engine.methods.search.sweep import can_pair
from packplan.engine.methods.search.worker import Worker
from packplan.engine.model.objective import Score

_MOST_WORKERS = 16
_MOST_OPERATIONS = 3_000_000
"""Of all workers together. Each takes about half a kilobyte."""
_GROWTH = 1.5
"""Short rounds show what pays, and long ones get more out of it."""
_MEMORY = 0.6
"""A neighbourhood's weight is what it has gained, and keeps this share from one round to the next."""
_LEAST_SHARE = 0.04
"""Of the largest weight, so that none is given up."""
_MOVES_A_SECOND = 5e6
"""A rough guess, for telling whether a round is the last that there is time for."""


class StopRule(NamedTuple):
    until: float = 1.0
    """The share of the run that may be used by the end."""
    is_done: Callable[[Score], bool] = lambda score: False
    """Asked after every step, of each worker's best plan."""
    stalls: float = math.inf
    """So many rounds in a row that lessen no harm end it."""
    goes_on: Callable[[Score, Score], bool] = lambda before, after: True
    """Asked after every round, of the best plan before and after it."""


class Length(NamedTuple):
    """Of the first round and of the longest, in moves for each operation."""

    first: float
    longest: float


class Search:
    """The workers of one run, and the time or the steps that they share."""

    def __init__(self, shop: Shop, control: Control, seed: int, iterations: int | None, pool: Executor) -> None:
        self.control, self._iterations, self._pool = control, iterations, pool
        # A fixed number of workers makes a run with an iteration limit the same on every machine.
        most = min(_MOST_WORKERS, core_count(), _MOST_OPERATIONS // len(shop.ops))
        self._rngs = [seeded(seed, thread) for thread in range(2 if iterations else max(2, most))]
        self._near, self._steps = find_neighbours(shop, halt=control.halt), 0
        self._began, self._seconds = control.seconds, control.left

    def used(self, more_steps: int = 0) -> float:
        """The share of the run that is over."""
        if self._iterations is not None:
            return (self._steps + more_steps) / self._iterations
        return (self.control.seconds - self._began) / max(1e-9, self._seconds)

    def improve(self, goal: Goal, neighbourhoods: Sequence[Neighbourhood], length: Length, stop: StopRule) -> None:
        """In each round, every worker cools a copy of the best plan in one neighbourhood."""
        turns, moves, stalls = _Turns(), length.first, 0
        while self.used() < stop.until and stalls < stop.stalls and not self.control.halted:
            suitable, before = [each for each in neighbourhoods if each.suits(goal)], goal.best
            if not suitable or stop.is_done(before):
                return
            if len(suitable) == 1 and stop.stalls == math.inf:  # short rounds would have nothing to find out
                moves = length.longest
            results = self._round(goal, [turns.next(suitable) for _ in self._rngs], moves, stop)
            for _, queues, score in results:
                if score < goal.best:
                    goal.offer(queues)
            turns.reward({each: _gain(before, score) for each, _, score in sorted(results, key=lambda r: r[2])[::-1]})
            moves, stalls = min(length.longest, moves * _GROWTH), 0 if goal.best.harm < before.harm else stalls + 1
            if not stop.goes_on(before, goal.best):
                return

    def _round(
        self, goal: Goal, chosen: Sequence[Neighbourhood], moves: float, stop: StopRule
    ) -> list[tuple[Neighbourhood, Queues, Score]]:
        """Where time is short for a long line, two threads share each plan."""
        began, control, is_done, moves = self.used(), self.control, threading.Event(), moves * len(goal.shop.ops)
        steps, left = max(2, moves / Worker.moves_a_step(goal.shop)), (stop.until - began) * self._seconds
        is_short = self._iterations is None and moves > left * _MOVES_A_SECOND / 2
        in_pairs = is_short and len(set(chosen)) == 1 and chosen[0].moves is Moves.STRINGS and can_pair(goal.shop)
        workers = len(chosen) // (1 + in_pairs)

        def cool(number: int) -> tuple[int, Queues, Score]:
            start = goal.queues
            if chosen[number].uproots:
                start = uprooted(goal.shop, goal.terms, start, control.halt)
            if control.halted:  # on the largest plants, even setting a worker up takes a second
                return 0, goal.queues, goal.best
            worker, done = Worker(goal.shop, goal.terms, self._near, start, self._rngs[number]), 0
            if in_pairs:
                worker.take_helper(self._rngs[workers + number], self._pool)
            while not (control.halted or is_done.is_set() or stop.is_done(worker.best.score)):
                cooled = max(0 if is_short else done / steps, (self.used(done) - began) / max(1e-9, stop.until - began))
                if cooled >= 1:
                    break
                worker.step(chosen[number], cooled, control.halt)
                goal.report(worker.best.score)
                done += 1
                control.fraction = self.used(done) if self._iterations else 0.0
            if self._iterations is None and stop.is_done(worker.best.score):
                is_done.set()
            return done, worker.best.queues, worker.best.score

        results = list(self._pool.map(cool, range(workers)))
        self._steps += max(1, *(done for done, _, _ in results))
        return [(each, queues, score) for each, (_, queues, score) in zip(chosen, results, strict=False)]


@contextmanager
def searching(shop: Shop, control: Control, seed: int = 0, iterations: int | None = None) -> Iterator[Search]:
    with ThreadPoolExecutor(_MOST_WORKERS) as pool:
        yield Search(shop, control, seed, iterations, pool)


class _Turns:
    """Each neighbourhood is tried once, and then gets turns in proportion to its weight, without the luck of a draw."""

    def __init__(self) -> None:
        self._weights: dict[Neighbourhood, float] = {}
        self._credits: dict[Neighbourhood, float] = {}

    def next(self, suitable: Sequence[Neighbourhood]) -> Neighbourhood:
        for each in suitable:
            if each not in self._weights:
                self._weights[each] = self._credits[each] = 0.0
                return each
        largest = max(self._weights[each] for each in suitable) or 1.0
        shares = {each: max(_LEAST_SHARE, self._weights[each] / largest) for each in suitable}
        for each, share in shares.items():
            self._credits[each] += share / sum(shares.values())
        chosen = max(suitable, key=self._credits.__getitem__)
        self._credits[chosen] -= 1
        return chosen

    def reward(self, gains: dict[Neighbourhood, float]) -> None:
        self._weights = {each: _MEMORY * weight + gains.get(each, 0.0) for each, weight in self._weights.items()}


def _gain(before: Score, after: Score) -> float:
    """The share that was won of the first term to change."""
    old, new = next(((old, new) for old, new in zip(before, after, strict=True) if old != new), (0, 0))
    return max(0, old - new) / max(1, abs(old)) * (before.clean or after.harm < before.harm)
