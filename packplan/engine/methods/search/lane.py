"""One thread of the search: a plan that cools from hot to cold under one style of prices."""

from typing import NamedTuple

from packplan.engine.core.arrays import NEVER, Shop
from packplan.engine.core.calendar import Ints
from packplan.engine.core.insertion import blank_labels
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, packed, roomy
from packplan.engine.core.rng import Chance
from packplan.engine.core.score import scored
from packplan.engine.core.slack import PIN_STAKE, Slack, blank_slack, slack_stages
from packplan.engine.core.timing import Times, time_stages, timed
from packplan.engine.methods.search.anneal import Heat, anneal_stage
from packplan.engine.methods.search.reinsert import Journal, blank_journal, keep_if_best, reinsert_lots
from packplan.engine.methods.search.stage_facts import Scratch, blank_scratch
from packplan.engine.methods.search.string_moves import Neighbours
from packplan.engine.methods.search.styles import Style
from packplan.engine.methods.search.tool_pressure import Pressure, adapt_prices, blank_pressure
from packplan.engine.methods.search.whole_lots import Walk, best_queues, shift_orders, walk_from
from packplan.engine.model.objective import Prices, Score

MOVES_A_STEP = 60_000
VISIT = 12
"""Moves for each operation before the next stage has its turn."""
_PLACINGS_A_MOVE = 12
"""A swap takes about as long as trying this many operations on a machine."""
_MOST_URGENCY = 100


class Windows(NamedTuple):
    give: int
    cushion: int
    reach: int
    urgency: int
    """How many times more a late lot's time is worth than a margin's; 0 if no margin is kept."""


@inline
def _aim(shop: Shop, times: Times, wanted: Slack, limit: Slack, windows: Windows) -> None:
    """Each lot has a finish that is wanted, and a later one that is its limit.

    Without the limit, every stage would spend the same slack, and a long line would drift later and later.
    """
    for lot in range(len(shop.family)):
        finish, due = times.finish[len(shop.wait), lot], shop.due[lot]
        limit.target[lot] = min(NEVER, max(due + windows.give, finish))
        if windows.urgency and finish <= due:
            wanted.target[lot], wanted.stake[lot] = due - shop.margin, 1
        else:
            wanted.target[lot] = max(due - windows.cushion, finish - windows.reach)
            wanted.stake[lot] = shop.priority[lot] * max(1, windows.urgency)


@kernel
def _sweep(
    shop: Shop, queues: Queues, times: Times, wanted: Slack, limit: Slack, near: Neighbours, scratch: Scratch,
    pressure: Pressure, journal: Journal, sweeps: int, heat: Heat, windows: Windows, chance: Chance, halt: Ints,
) -> None:  # fmt: skip
    """Anneal each stage in turn."""
    stages = len(shop.wait)
    for _ in range(sweeps):
        _aim(shop, times, wanted, limit, windows)
        slack_stages(shop, queues, times, limit, 0, limit.leave_by[:0])
        closes = windows.urgency > 0 and len(shop.calendars.heads) > 0  # otherwise the targets are margin enough
        slack_stages(shop, queues, times, wanted, 0, limit.leave_by[: stages * closes])
        for stage in range(stages):
            moves = VISIT * near.family_from[stage, -1]
            anneal_stage(
                shop, queues, times, wanted, limit.leave_by, near, scratch, pressure, stage, moves, heat, chance, halt
            )
            time_stages(shop, queues, times, stage, stage + 1)
            if shop.tools.at_stage[stage]:
                adapt_prices(shop, queues, times, scratch.facts, pressure, stage)
        keep_if_best(shop, queues, times, journal)
        if halt[0]:
            return


class Lane:
    def __init__(self, shop: Shop, near: Neighbours, start: Queues, chance: Chance) -> None:
        self._shop, self._near, self._chance = shop, near, chance
        self._queues = roomy(start, len(shop.family))
        self._times = timed(shop, self._queues)
        self._wanted, self._limit, self._harmless = blank_slack(shop), blank_slack(shop), blank_slack(shop)
        self._scratch, self._labels = blank_scratch(shop), blank_labels(shop)
        self._pressure, self._journal = blank_pressure(shop, self._queues), blank_journal(shop, self._queues)
        self._walk: Walk | None = None
        keep_if_best(shop, self._queues, self._times, self._journal)
        setups = self._times.setup[shop.visits]
        self._operations = len(setups)
        self._pace = max(1.0, float((setups + shop.least_run[shop.visits]).mean()))
        self._typical_setup = float(setups[setups > 0].mean()) if setups.any() else self._pace / 10
        self._lateness_factor = self._overload_factor = 1.0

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
            self._move_whole_lots(heat, halt)
            return
        sweeps = max(1, round(MOVES_A_STEP * (1 - style.reinsertion) / (VISIT * self._operations)))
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
        _sweep(
            shop, self._queues, self._times, self._wanted, self._limit, self._near, self._scratch, self._pressure,
            self._journal, sweeps, heat, Windows(give, cushion, reach, urgency), self._chance, halt,
        )  # fmt: skip

    def _move_whole_lots(self, heat: Heat, halt: Ints) -> None:
        shop, work = self._shop, MOVES_A_STEP * _PLACINGS_A_MOVE
        walk = self._walk = self._walk or walk_from(shop, self._times)
        if shift_orders(walk, work, heat.temperature, heat.prices, self._chance, halt):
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
