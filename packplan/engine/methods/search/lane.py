"""One thread of the search: a plan that cools from hot to cold under one style of prices."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NEVER, Shop
from packplan.engine.core.calendar import Ints
from packplan.engine.core.insertion import blank_labels
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues, packed, roomy
from packplan.engine.core.rng import Chance
from packplan.engine.core.slack import PIN_STAKE, Slack, blank_slack, slack_stages
from packplan.engine.core.timing import Times, time_stages, timed, totals
from packplan.engine.methods.search.anneal import anneal_stage
from packplan.engine.methods.search.reinsert import Journal, blank_journal, keep_if_best, reinsert_lots
from packplan.engine.methods.search.stage_facts import Scratch, blank_scratch
from packplan.engine.methods.search.string_moves import Neighbours
from packplan.engine.model.objective import Prices, Score

MOVES_A_STEP = 60_000
VISIT = 12
"""Moves for each operation before the next stage has its turn."""


@dataclass(frozen=True)
class Style:
    """Pairs are the values at the start and at the end of a cooling."""

    heat: tuple[float, float]
    """In typical setups."""
    lateness: tuple[float, float]
    """The price of a second late, against 1 for a second of setup."""
    reinsertion: float
    """The share of the work that goes to ruin and recreate."""
    give: float = NEVER
    """How far past its due time a lot may be pushed. This and the next two are in typical operations."""
    margin: float = 0.0
    """How long before its due time a lot is meant to finish, to leave room for the late ones."""
    reach: float = NEVER
    """How much of a lot's lateness one sweep tries to win back."""
    overload: float = 30.0
    """The least price of a second of overload, against 1 for a second late."""
    lateness_first: bool = False
    """Heat is measured by what it costs to be one typical operation late."""


class Windows(NamedTuple):
    give: int
    margin: int
    reach: int


@kernel
def _sweep(
    shop: Shop, queues: Queues, times: Times, wanted: Slack, limit: Slack, near: Neighbours, scratch: Scratch,
    journal: Journal, sweeps: int, temperature: float, prices: Prices, windows: Windows, chance: Chance, halt: Ints,
) -> None:  # fmt: skip
    """Anneal each stage in turn. Each lot has a finish that is wanted, and a later one that is its limit.

    Without the limit, every stage would spend the same slack, and a long line would drift later and later.
    """
    stages = len(shop.wait)
    for _ in range(sweeps):
        for lot in range(len(shop.family)):
            finish, due = times.finish[stages, lot], shop.due[lot]
            limit.target[lot] = min(NEVER, max(due + windows.give, finish))
            wanted.target[lot] = max(due - windows.margin, finish - windows.reach)
        slack_stages(shop, queues, limit, 0, stages)
        slack_stages(shop, queues, wanted, 0, stages)
        for stage in range(stages):
            moves = 0 if halt[0] else VISIT * near.family_from[stage, -1]
            anneal_stage(
                shop, queues, times, wanted, limit.leave_by, near, scratch, stage, moves, temperature, prices, chance
            )
            time_stages(shop, queues, times, stage, stage + 1)
        keep_if_best(shop, queues, times, journal)
        if halt[0]:
            return


class Lane:
    def __init__(self, shop: Shop, near: Neighbours, start: Queues, chance: Chance) -> None:
        self._shop, self._near, self._chance = shop, near, chance
        self._queues = roomy(start, len(shop.family))
        self._times = timed(shop, self._queues)
        self._wanted, self._limit = blank_slack(shop), blank_slack(shop)
        self._scratch, self._labels = blank_scratch(shop), blank_labels(shop)
        self._journal = blank_journal(shop, self._queues)
        self._journal.best[:] = np.iinfo(np.int64).max
        keep_if_best(shop, self._queues, self._times, self._journal)
        visited = shop.visits
        setups = self._times.setup[visited]
        self._operations = len(setups)
        self._pace = max(1.0, float((setups + shop.least_run[visited]).mean()))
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
        shop, queues, times, journal = self._shop, self._queues, self._times, self._journal
        lateness = _between(style.lateness, cooled)
        unit = lateness * self._pace * float(shop.priority.mean()) if style.lateness_first else self._typical_setup
        temperature = unit * _between(style.heat, cooled)
        lateness *= self._lateness_factor
        prices = Prices(PIN_STAKE * lateness, style.overload * lateness * self._overload_factor, lateness, 1.0)
        windows = Windows(*(int(min(NEVER, self._pace * each)) for each in (style.give, style.margin, style.reach)))
        sweeps = max(1, round(MOVES_A_STEP * (1 - style.reinsertion) / (VISIT * self._operations)))
        _sweep(
            shop, queues, times, self._wanted, self._limit, self._near, self._scratch, journal,
            sweeps, temperature, prices, windows, self._chance, halt,
        )  # fmt: skip
        # A round of ruin and recreate retimes the plant, which costs about a move for every three operations.
        moves = sweeps * VISIT * self._operations * style.reinsertion / (1 - style.reinsertion)
        if rounds := round(moves / (30 + self._operations / 3)):
            reinsert_lots(
                shop,
                queues,
                times,
                self._wanted,
                self._labels,
                journal,
                rounds,
                temperature,
                prices,
                self._chance,
                halt,
            )
        self._adapt(totals(shop, times))

    def _adapt(self, now: Score) -> None:
        """Rule 9 allows no trade between harms, so a price rises while the plan is worse than the best in that harm."""
        best = self.best
        self._overload_factor = min(
            1e5, max(1.0, self._overload_factor * (1.3 if now.overload > best.overload else 0.9))
        )
        if best.clean:
            self._lateness_factor = min(1e3, max(1.0, self._lateness_factor * (1.05 if now.lateness else 0.85)))


def _between(ends: tuple[float, float], share: float) -> float:
    return ends[0] * (ends[1] / ends[0]) ** share
