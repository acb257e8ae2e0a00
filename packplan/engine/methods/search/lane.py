"""One thread of the search: a plan that cools from hot to cold under one style of prices."""

from concurrent.futures import Executor

from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import Rng
from packplan.engine.core.score import scored
from packplan.engine.core.shop import Shop
from packplan.engine.core.slack import PIN_WEIGHT, blank_slack
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import time_stages, timed
from packplan.engine.methods.search.anneal import Heat
from packplan.engine.methods.search.hops import Hops
from packplan.engine.methods.search.incumbent import incumbent_of, keep_if_best
from packplan.engine.methods.search.reinsert import blank_ruins, reinsert_lots
from packplan.engine.methods.search.string_moves import Neighbours
from packplan.engine.methods.search.styles import Style
from packplan.engine.methods.search.sweep import MOVES_A_STEP, VISIT, Pair, Targets, blank_scratch, sweep, sweeps_a_step
from packplan.engine.methods.search.whole_lots import Walk, best_queues, shift_orders, walk_from
from packplan.engine.model.arrays import NEVER, Ints
from packplan.engine.model.objective import Prices, Score

_PLACINGS_A_MOVE = 12
"""A swap takes about as long as trying this many operations on a machine."""
_MOST_URGENCY = 100


class Lane:
    def __init__(self, shop: Shop, terms: Terms, near: Neighbours, start: Queues, rng: Rng) -> None:
        self._shop, self._terms, self._near, self._rng, self._queues = shop, terms, near, rng, start.copy()
        self._times = timed(shop, terms, self._queues)
        self._wanted, self._limit, self._harmless = (blank_slack(shop, terms) for _ in range(3))
        self._scratch, self._ruins = blank_scratch(shop, self._times, rng), blank_ruins(shop, start)
        self._best = incumbent_of(self._queues, scored(shop, terms, self._times))
        self._sweep = sweep
        self._walk: Walk | None = None
        self._hops: Hops | None = None
        setups = self._times.ops["setup"][terms.movable]
        self._operations = len(setups)
        self._pace = max(1.0, float((setups + shop.ops["least_run"][terms.movable]).mean()))
        self._typical_setup = float(setups[setups > 0].mean()) if setups.any() else self._pace / 10
        self._lateness_factor = self._overload_factor = 1.0

    def take_helper(self, rng: Rng, pool: Executor) -> None:
        """A second thread shares the sweeps from now on. The result then depends on the clock."""
        self._sweep = Pair(self._shop, self._scratch, rng, pool).sweep

    @property
    def best(self) -> Score:
        return self._best.score

    @property
    def best_queues(self) -> Queues:
        return self._best.queues

    def step(self, style: Style, cooled: float, halt: Ints) -> None:
        """A fixed amount of work, so that a run with an iteration limit repeats exactly."""
        shop, lateness = self._shop, style.lateness_at(cooled)
        unit = (
            lateness * self._pace * float(self._terms.priority.mean()) if style.lateness_first else self._typical_setup
        )
        lateness *= self._lateness_factor
        prices = Prices(
            PIN_WEIGHT * lateness, style.overload * lateness * self._overload_factor, 30 * lateness, lateness, 0.0, 1.0
        )
        heat = Heat(unit * style.heat_at(cooled), prices, float(style.focus))
        if style.whole_lots:
            self._move_whole_lots(style, heat, halt)
            return
        sweeps = max(1, round((1 - style.reinsertion) * sweeps_a_step(self._operations)))
        self._swap_strings(style, sweeps, heat, halt)
        # A round of ruin and recreate retimes the plant, which costs about a move for every three operations.
        moves = sweeps * VISIT * self._operations * style.reinsertion / (1 - style.reinsertion)
        if rounds := round(moves / (30 + self._operations / 3)):
            reinsert_lots(
                shop, self._terms, self._queues, self._times, self._harmless, self._ruins, self._best,
                rounds, heat.temperature, prices, self._rng, halt,
            )  # fmt: skip
        self._adapt(scored(shop, self._terms, self._times))

    def _swap_strings(self, style: Style, sweeps: int, heat: Heat, halt: Ints) -> None:
        shop, urgency = self._shop, 0
        if style.keeps_margin and self._terms.margin:
            urgency = min(_MOST_URGENCY, max(1, round(heat.prices.lateness / self._terms.margin_price)))
            heat = heat._replace(prices=heat.prices._replace(lateness=self._terms.margin_price))
        give, cushion, reach = (int(min(NEVER, self._pace * each)) for each in (style.give, style.cushion, style.reach))
        self._sweep(
            shop, self._terms, self._queues, self._scratch, self._wanted, self._limit, self._near, self._best, sweeps,
            0, len(shop.stages), heat, Targets(give, cushion, reach, urgency), halt,
        )  # fmt: skip

    def _move_whole_lots(self, style: Style, heat: Heat, halt: Ints) -> None:
        shop, work = self._shop, MOVES_A_STEP * _PLACINGS_A_MOVE
        walk = self._walk = self._walk or walk_from(shop, self._terms, self._times)
        if style.hops:
            self._hops = self._hops or Hops(walk, self._rng)
            is_better = self._hops.go_on(work, heat.temperature, heat.prices, halt)
        else:
            is_better = shift_orders(walk, work, heat.temperature, heat.prices, self._rng, halt)
        if is_better:
            self._queues = best_queues(walk, self._queues.without(self._terms.movable))
            time_stages(shop, self._terms, self._queues, self._times, 0, len(shop.stages))
            keep_if_best(self._best, self._queues, scored(shop, self._terms, self._times))

    def _adapt(self, now: Score) -> None:
        """Rule 9 allows no trade between harms, so a price rises while the plan is worse than the best in that harm."""
        best = self.best
        self._overload_factor = min(
            1e5, max(1.0, self._overload_factor * (1.3 if now.overload > best.overload else 0.9))
        )
        if best.clean:
            self._lateness_factor = min(1e3, max(1.0, self._lateness_factor * (1.05 if now.lateness else 0.85)))
