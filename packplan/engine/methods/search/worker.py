"""One thread of the search: a plan that cools from hot to cold in one neighbourhood."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import cached_property, partial

from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import Rng
from packplan.engine.core.score import scored
from packplan.engine.core.shop import Shop
from packplan.engine.core.slack import PIN_WEIGHT, WAIT_WEIGHT, blank_slack
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import time_stages, timed
from packplan.engine.methods.search import sequence, whole_lots
from packplan.engine.methods.search.anneal import Heat
from packplan.engine.methods.search.incumbent import incumbent_of, keep_if_best
from packplan.engine.methods.search.kicks import Kicks
from packplan.engine.methods.search.neighbourhoods import Moves, Neighbourhood
from packplan.engine.methods.search.reinsert import blank_ruins, reinsert_lots
from packplan.engine.methods.search.string_moves import Neighbours
from packplan.engine.methods.search.sweep import Pair, Targets, blank_scratch, moves_a_visit, sweep
from packplan.engine.model.arrays import NEVER, Ints
from packplan.engine.model.objective import Prices

_MOVES_A_STEP = 60_000
"""A few milliseconds, between which the temperature falls and the clock is read."""
_PLACINGS_A_MOVE, _MOVES_A_RESEQUENCING = 12, 15
"""So that a step of any kind takes about as long."""
_OVERLOAD = 100
"""The least price of a second of overload, against 1 for a second late."""
_MOST_URGENCY = 100
"""How many times more a late lot's time may be worth than a margin's. It keeps the weights below that of a pin."""
_SETUP_COST_IN_HEAT = 0.3
"""The share of the cost of a setup that the temperature is scaled to."""
_CUSHION_FOR_CREWS = 0.15
"""In typical operations. Waits for a technician shift with every move, so lots aim to be this early."""
_MOST_ASTRAY = 0.15
"""A plan that has more harm than the best for this share of a cooling is given up for the best."""


class Worker:
    def __init__(self, shop: Shop, terms: Terms, near: Neighbours, start: Queues, rng: Rng) -> None:
        self._shop, self._terms, self._near, self._rng, self._queues = shop, terms, near, rng, start.copy()
        self._times = timed(shop, terms, self._queues)
        self._wanted, self._limit = blank_slack(shop, terms), blank_slack(shop, terms)
        self._scratch, self._ruins = blank_scratch(shop, self._times, rng), blank_ruins(shop, start)
        self._sweep: Callable[..., None] = sweep
        self._lateness_factor, self._overload_factor, self._last_at_best = 1.0, 1.0, 0.0
        self.best = incumbent_of(self._queues, scored(shop, terms, self._times))
        setups = self._times.ops["setup"][terms.movable]
        self._typical_operation = max(1.0, float((setups + shop.ops["least_run"][terms.movable]).mean()))
        typical_setup = float(setups[setups > 0].mean()) if setups.any() else self._typical_operation / 10
        self._typical_setup = typical_setup + terms.setup_cost * _SETUP_COST_IN_HEAT

    @staticmethod
    def moves_a_step(shop: Shop) -> int:
        return max(_MOVES_A_STEP, moves_a_visit(shop) * len(shop.ops))

    def take_helper(self, rng: Rng, pool: Executor) -> None:
        """A second thread shares the sweeps from now on. The result then depends on the clock."""
        self._sweep = Pair(self._shop, self._terms, self._scratch, rng, pool).sweep

    def step(self, way: Neighbourhood, cooled: float, halt: Ints) -> None:
        """A fixed amount of work, so that a run with an iteration limit repeats exactly."""
        temperature, lateness = (start * (end / start) ** cooled for start, end in (way.heat, way.lateness))
        late_operation = lateness * self._typical_operation * float(self._terms.priority.mean())
        temperature *= late_operation if way.weighs_lateness else self._typical_setup
        lateness *= self._lateness_factor
        overload = _OVERLOAD * self._overload_factor * lateness
        prices = Prices(PIN_WEIGHT * lateness, overload, WAIT_WEIGHT * lateness, lateness, 0.0, 1.0)
        heat = Heat(temperature, prices, way.focus, self._terms.setup_cost, way.adds_no_cost)
        if way.moves in (Moves.WHOLE_LOTS, Moves.KICKS):
            shift = self._kicks.go_on if way.moves is Moves.KICKS else partial(whole_lots.shift_orders, self._walk)
            if shift(_MOVES_A_STEP * _PLACINGS_A_MOVE, temperature, prices, self._rng, halt):
                self._take(whole_lots.best_queues(self._walk, self._frozen))
        elif way.moves is Moves.SEQUENCE:
            work = self._shop, self._terms, self._sequence, _MOVES_A_STEP // _MOVES_A_RESEQUENCING
            if sequence.anneal_sequence(*work, temperature, prices, self._rng, halt):
                self._take(sequence.best_queues(self._sequence, self._frozen))
            sequence.sort_by_time(self._sequence)
        else:
            self._swap_and_reinsert(way, heat, halt)
            self._steer(way, cooled)

    @cached_property
    def _walk(self) -> whole_lots.Walk:
        return whole_lots.walk_from(self._shop, self._terms, self._times)

    @cached_property
    def _kicks(self) -> Kicks:
        return Kicks(self._walk, self._rng)

    @cached_property
    def _sequence(self) -> sequence.Sequence:
        return sequence.sequence_of(self._shop, self._terms, self._times)

    @cached_property
    def _frozen(self) -> Queues:
        return self._queues.without(self._terms.movable)

    def _take(self, queues: Queues) -> None:
        time_stages(self._shop, self._terms, queues, self._times, 0, len(self._shop.stages))
        keep_if_best(self.best, queues, scored(self._shop, self._terms, self._times))

    def _swap_and_reinsert(self, way: Neighbourhood, heat: Heat, halt: Ints) -> None:
        shop, terms, prices, urgency = self._shop, self._terms, heat.prices, 0
        share = _reinsertion_share(shop) * way.reinserts
        moves, a_sweep = self.moves_a_step(shop), moves_a_visit(shop) * len(shop.ops)
        if way.keeps_margin and terms.margin:
            urgency = min(_MOST_URGENCY, max(1, round(prices.lateness / terms.margin_price)))
            heat = heat._replace(prices=prices._replace(lateness=terms.margin_price))
        cushion = max(way.cushion, _CUSHION_FOR_CREWS * bool(len(shop.crews)))
        give, cushion, reach = (
            int(max(-NEVER, min(NEVER, self._typical_operation * each))) for each in (way.give, cushion, way.reach)
        )
        self._sweep(
            shop, terms, self._queues, self._scratch, self._wanted, self._limit, self._near, self.best,
            max(1, round((1 - share) * moves / a_sweep)), 0, len(shop.stages), heat,
            Targets(give, cushion, reach, urgency, moves_a_visit(shop)), halt,
        )  # fmt: skip
        # A round of ruin and recreate retimes the plant, which costs about a move for every three operations.
        if rounds := round(share * moves / (30 + len(shop.ops) / 3)):
            self._wanted.lots["weight"] = terms.priority
            reinsert_lots(
                shop, terms, self._queues, self._times, self._wanted, self._ruins, self.best, rounds, heat.temperature,
                prices, self._rng, halt,
            )  # fmt: skip

    def _steer(self, way: Neighbourhood, cooled: float) -> None:
        """A harm may not be traded for a lesser one, so its price rises while the best plan has less of it."""
        now, best = scored(self._shop, self._terms, self._times), self.best.score
        factor = 1.3 if now.overload > best.overload else 0.9
        self._overload_factor = min(1e5, max(1.0, self._overload_factor * factor))
        if best.clean:
            self._lateness_factor = min(1e3, max(1.0, self._lateness_factor * (1.05 if now.lateness else 0.85)))
        if now.harm <= best.harm or way.give:
            self._last_at_best = cooled
        elif cooled - self._last_at_best > _MOST_ASTRAY and not way.uproots:
            self._queues, self._last_at_best = self.best.queues.copy(), cooled
            time_stages(self._shop, self._terms, self._queues, self._times, 0, len(self._shop.stages))


def _reinsertion_share(shop: Shop) -> float:
    """Ruin and recreate retimes the whole plan, so it pays the less the larger that is."""
    return 0.0 if len(shop.ops) > 1_000 else 0.55 if shop.stages_with_work == 1 else 0.25
