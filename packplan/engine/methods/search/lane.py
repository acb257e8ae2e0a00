"""One thread of the search: a plan that cools from hot to cold under one style of prices."""

from concurrent.futures import Executor

from packplan.engine.core.arrays import NEVER, Shop
from packplan.engine.core.calendar import Ints
from packplan.engine.core.insertion import blank_labels
from packplan.engine.core.queues import Queues, packed, roomy
from packplan.engine.core.rng import Chance
from packplan.engine.core.score import scored
from packplan.engine.core.slack import PIN_STAKE, blank_slack
from packplan.engine.core.timing import time_stages, timed
from packplan.engine.methods.search.anneal import Heat
from packplan.engine.methods.search.hops import Hops
from packplan.engine.methods.search.reinsert import blank_journal, keep_if_best, reinsert_lots
from packplan.engine.methods.search.stage_facts import blank_scratch
from packplan.engine.methods.search.string_moves import Neighbours
from packplan.engine.methods.search.styles import Style
from packplan.engine.methods.search.sweep import MOVES_A_STEP, VISIT, Bench, Pair, Windows, sweep_alone, sweeps_a_step
from packplan.engine.methods.search.tool_pressure import blank_pressure
from packplan.engine.methods.search.whole_lots import Walk, best_queues, shift_orders, walk_from
from packplan.engine.model.objective import Prices, Score

_PLACINGS_A_MOVE = 12
"""A swap takes about as long as trying this many operations on a machine."""
_MOST_URGENCY = 100


class Lane:
    def __init__(self, shop: Shop, near: Neighbours, start: Queues, chance: Chance) -> None:
        self._shop, self._near, self._chance = shop, near, chance
        self._queues = roomy(start, len(shop.family))
        self._times = timed(shop, self._queues)
        self._wanted, self._limit, self._harmless = blank_slack(shop), blank_slack(shop), blank_slack(shop)
        self._bench = Bench(self._times, blank_scratch(shop), blank_pressure(shop, self._queues), chance)
        self._labels, self._journal = blank_labels(shop), blank_journal(shop, self._queues)
        self._sweep = sweep_alone
        self._walk: Walk | None = None
        self._hops: Hops | None = None
        keep_if_best(shop, self._queues, self._times, self._journal)
        setups = self._times.setup[shop.visits]
        self._operations = len(setups)
        self._pace = max(1.0, float((setups + shop.least_run[shop.visits]).mean()))
        self._typical_setup = float(setups[setups > 0].mean()) if setups.any() else self._pace / 10
        self._lateness_factor = self._overload_factor = 1.0

    def take_helper(self, chance: Chance, pool: Executor) -> None:
        """A second thread shares the sweeps from now on. The result then depends on the clock."""
        self._sweep = Pair(self._shop, self._queues, self._bench, chance, pool).sweep

    @property
    def best(self) -> Score:
        return Score(*self._journal.best.tolist())

    @property
    def best_queues(self) -> Queues:
        return packed(self._journal.best_queues)

    def step(self, style: Style, cooled: float, halt: Ints) -> None:
        """A fixed amount of work, so that a run with an iteration limit repeats exactly."""
        shop, lateness = self._shop, style.lateness_at(cooled)
        unit = lateness * self._pace * float(shop.priority.mean()) if style.lateness_first else self._typical_setup
        lateness *= self._lateness_factor
        prices = Prices(PIN_STAKE * lateness, style.overload * lateness * self._overload_factor, lateness, 0.0, 1.0)
        heat = Heat(unit * style.heat_at(cooled), prices, style.focus)
        if style.whole_lots:
            self._move_whole_lots(style, heat, halt)
            return
        sweeps = max(1, round((1 - style.reinsertion) * sweeps_a_step(self._operations)))
        self._swap_strings(style, sweeps, heat, halt)
        # A round of ruin and recreate retimes the plant, which costs about a move for every three operations.
        moves = sweeps * VISIT * self._operations * style.reinsertion / (1 - style.reinsertion)
        if rounds := round(moves / (30 + self._operations / 3)):
            reinsert_lots(
                shop, self._queues, self._times, self._harmless, self._labels, self._journal,
                rounds, heat.temperature, prices, self._chance, halt,
            )  # fmt: skip
        self._adapt(scored(shop, self._queues, self._times))

    def _swap_strings(self, style: Style, sweeps: int, heat: Heat, halt: Ints) -> None:
        shop, urgency = self._shop, 0
        if style.keeps_margin and shop.margin:
            urgency = min(_MOST_URGENCY, max(1, round(heat.prices.lateness / shop.margin_price)))
            heat = heat._replace(prices=heat.prices._replace(lateness=shop.margin_price))
        give, cushion, reach = (int(min(NEVER, self._pace * each)) for each in (style.give, style.cushion, style.reach))
        self._sweep(
            shop, self._queues, self._bench, self._wanted, self._limit, self._near, self._journal, sweeps, heat,
            Windows(give, cushion, reach, urgency), halt,
        )  # fmt: skip

    def _move_whole_lots(self, style: Style, heat: Heat, halt: Ints) -> None:
        shop, work = self._shop, MOVES_A_STEP * _PLACINGS_A_MOVE
        walk = self._walk = self._walk or walk_from(shop, self._times)
        if style.hops:
            self._hops = self._hops or Hops(walk, self._chance)
            is_better = self._hops.go_on(work, heat.temperature, heat.prices, halt)
        else:
            is_better = shift_orders(walk, work, heat.temperature, heat.prices, self._chance, halt)
        if is_better:
            self._queues = roomy(best_queues(walk), len(shop.family))
            time_stages(shop, self._queues, self._times, 0, len(shop.wait))
            keep_if_best(shop, self._queues, self._times, self._journal)

    def _adapt(self, now: Score) -> None:
        """Rule 9 allows no trade between harms, so a price rises while the plan is worse than the best in that harm."""
        best = self.best
        self._overload_factor = min(
            1e5, max(1.0, self._overload_factor * (1.3 if now.overload > best.overload else 0.9))
        )
        if best.clean:
            self._lateness_factor = min(1e3, max(1.0, self._lateness_factor * (1.05 if now.lateness else 0.85)))
