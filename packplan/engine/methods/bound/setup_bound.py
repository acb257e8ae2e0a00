"""A proved lower bound on the setup of any plan without overload or lateness: the sum of each stage's own."""

import time
from collections.abc import Callable

import numpy as np

from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms
from packplan.engine.methods.bound.family_flow import FamilyFlow
from packplan.engine.methods.bound.windows import Windows, has_hopeless_lot, open_ops, time_windows
from packplan.engine.model.plant import Plant
from packplan.engine.replan.freeze import make_problem

_MOST_PERIODS, _MOST_NODES = 8, 1_000
_FEW_FAMILIES = 120
_TURN_S = 0.15
"""The solver does not see a Stop, so it gets its time in short turns."""


def setup_bound(plant: Plant, seconds: float = 1.0, stop: Callable[[], bool] = lambda: False) -> int | None:
    """None if it finds that no such plan exists. Pins are ignored. More time makes it tighter."""
    if stop():
        return 0
    deadline = time.perf_counter() + seconds
    problem = make_problem(plant)
    shop, terms = problem.shop, problem.terms
    windows = time_windows(shop, terms)
    if has_hopeless_lot(windows):
        return None
    stages, idle = [], 0
    for stage in range(len(shop.stages)):
        if stop():  # the stages that are left out count for nothing, which is still a bound
            break
        if shop.stages["has_ovens"][stage]:  # its flow would count each lot of a batch as a run
            continue
        if len(open_ops(shop, terms, stage)):
            stages.append(_StageBound(shop, terms, windows, stage))
        else:
            idle += int(terms.first_setups(shop, stage)[:, -1].sum())
    unfinished = list(stages)
    while unfinished and (left := deadline - (began := time.perf_counter())) > 0 and not stop():
        turn = min(unfinished, key=lambda each: (each.flow.periods, each.seconds))
        if not turn.tighten(min(left, _TURN_S)):
            unfinished.remove(turn)
        turn.seconds += time.perf_counter() - began
    if any(each.flow.impossible for each in stages):
        return None
    return idle + sum(max(each.coarser, each.flow.bound) for each in stages)


class _StageBound:
    """Solves the stage's flow over twice as many periods each time, for as long as that gains something."""

    def __init__(self, shop: Shop, terms: Terms, windows: Windows, stage: int) -> None:
        self._facts = shop, terms, windows, stage
        ops = open_ops(shop, terms, stage)
        # Only between these times can a cut part one lot's window from another's.
        self._first_close = int((windows.latest_end - shop.ops["least_run"])[ops].min())
        self._last_open = int(windows.earliest_start[ops].max())
        self._can_cut = self._first_close < self._last_open
        self.flow = self._over(2 if self._can_cut and len(np.unique(shop.ops["recipe"][ops])) <= _FEW_FAMILIES else 1)
        self.coarser, self.seconds = -1, 0.0

    def _over(self, periods: int) -> FamilyFlow:
        cuts = np.linspace(self._first_close, self._last_open + 1, periods + 1)[1:-1]
        return FamilyFlow(*self._facts, np.ceil(cuts).astype(np.int64))

    def tighten(self, seconds: float) -> bool:
        flow = self.flow
        if flow.tighten(seconds):
            return True
        has_room = self._can_cut and flow.periods < _MOST_PERIODS and 2 * flow.size <= _MOST_NODES
        if flow.impossible or not has_room or flow.bound <= self.coarser:
            return False
        self.coarser, self.flow = flow.bound, self._over(2 * flow.periods)
        return True
