"""Iterated local search over a line-up, for a late plan that shifting single orders has stopped improving.

Which orders are left to be late is decided while a cooling is still hot, when no choice has shown what it is worth.
A kick exchanges a few orders, lets the line-up settle in the cold, and only then judges it.
"""

import math
import random

from packplan.engine.core.rng import Rng
from packplan.engine.methods.search.whole_lots import TRIALS, Walk, shift_orders
from packplan.engine.model.arrays import Ints
from packplan.engine.model.objective import Prices

_EXCHANGES = 2
_SHIFTS_AN_ORDER = 4
_LEAST_WORK = 100_000
"""Shorter kicks would spend their time in Python."""
_SETTLING_HEAT = 0.1
"""As a share of the temperature at which a kick is judged."""


class Kicks:
    def __init__(self, walk: Walk, rng: Rng) -> None:
        lineup, self._random = walk.lineup, random.Random(int(rng[0]))
        work_a_shift = len(lineup.operations) + (TRIALS + 1) * len(lineup.machines)
        self._walk, self._work_a_kick = walk, max(_LEAST_WORK, _SHIFTS_AN_ORDER * len(lineup.orders) * work_a_shift)
        self._left = self._work_a_kick
        self._parts = lineup.orders, lineup.operations, walk.trials.state
        self._kept, self._kept_cost = [part.copy() for part in self._parts], math.inf

    def go_on(self, work: int, temperature: float, prices: Prices, rng: Rng, halt: Ints) -> bool:
        """As `shift_orders`. On a large plant, a kick takes several calls."""
        is_better = False
        while work > 0 and not halt[0]:
            now = min(work, self._left)
            is_better |= shift_orders(self._walk, now, _SETTLING_HEAT * temperature, prices, rng, halt)
            work, self._left = work - now, self._left - now
            if not self._left:
                self._keep_or_go_back(temperature)
                self._exchange_orders()
                self._left = self._work_a_kick
        return is_better

    def _keep_or_go_back(self, temperature: float) -> None:
        cost = float(self._walk.costs[1])
        if cost < self._kept_cost + temperature * self._random.expovariate(1):
            self._kept, self._kept_cost = [part.copy() for part in self._parts], cost
        else:
            for part, kept in zip(self._parts, self._kept, strict=True):
                part[:] = kept

    def _exchange_orders(self) -> None:
        orders = self._walk.lineup.orders
        for _ in range(_EXCHANGES):
            one, other = self._random.choices(range(len(orders)), k=2)
            orders[one], orders[other] = orders[other], orders[one]
