"""MSSS and MSPI across the stages: each variation shares a lot's slack out in its own way, and the best plan wins."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from packplan.engine.control import Control, core_count
from packplan.engine.core.append import appended
from packplan.engine.core.calendar import clocks, start_times
from packplan.engine.core.hold_back import held_back
from packplan.engine.core.queues import Queues
from packplan.engine.core.records import table
from packplan.engine.core.score import scored
from packplan.engine.core.shop import Shop
from packplan.engine.core.slack import blank_slack, pass_back
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import time_stages, timed
from packplan.engine.methods.construct.mspi import plan_by_insertion
from packplan.engine.methods.construct.msss import plan_by_savings
from packplan.engine.methods.construct.routes import Routes
from packplan.engine.methods.construct.stage import OPERATION_WORK, StageWork
from packplan.engine.methods.construct.tool_limits import tool_limits
from packplan.engine.model.arrays import NEVER, NONE, Ints
from packplan.engine.model.objective import Score
from packplan.engine.replan.freeze import Problem

PlanStage = Callable[[Shop, Terms, Queues, StageWork], None]


class Variation(NamedTuple):
    plan_stage: PlanStage
    share: str
    """How a lot's slack is shared out: `even` among its stages, by each stage's `load`, or by `lead` time."""
    factor: float
    """A stage may use this many times its share. For `lead`, it leaves the later stages this many times their runs."""
    limits_tools: bool = False


class Built(NamedTuple):
    score: Score
    queues: Queues
    is_whole: bool
    """Otherwise time ran out, and the lots that were left were dispatched."""


_spread = partial(plan_by_insertion, spread_seeds=True)
# Best first, as measured on plants of 3 and 11 stages; a large plant has time for the first few only.
MSSS = [
    Variation(plan_by_savings, share, factor)
    for share, factor in (
        ("lead", 1.0), ("even", 1.0), ("load", 1.0), ("even", 2.0), ("load", 2.0), ("lead", 1.5),
        ("even", 0.5), ("even", 0.3), ("lead", 0.6), ("load", 1.5), ("even", 1.5), ("lead", 2.5),
    )
]  # fmt: skip
MSPI = [
    Variation(plan_stage, share, factor)
    for share, factor in (("lead", 1.5), ("lead", 1.0), ("load", 3.0), ("even", 2.0), ("lead", 0.6), ("load", 1.6))
    for plan_stage in (plan_by_insertion, _spread)
]
_LEAST_LEAD_SHARE = 0.1
_WORK_BUDGET = 150_000_000


def affordable(shop: Shop, variations: Sequence[Variation]) -> Sequence[Variation]:
    """The leading variations that a plant of this size has time for. Each costs about stages × lots²."""
    if shop.stages["has_tools"].any():
        variations = [each._replace(limits_tools=limits) for each in variations for limits in (True, False)]
    return variations[: max(2, _WORK_BUDGET // max(1, len(shop.ops) * len(shop.lots)))]


def seconds_a_variation(shop: Shop) -> float:
    """A rough guess, for deciding whether to begin."""
    return 3e-8 * len(shop.ops) * len(shop.lots)


def build(problem: Problem, variations: Sequence[Variation], control: Control) -> dict[Variation, Built]:
    """The plans of the variations that ended before a halt; of the first at least, unless it was a Stop."""
    built: dict[Variation, Built] = {}
    pool, routes = ThreadPoolExecutor(core_count()), Routes(problem.shop, problem.terms)

    def plan(variation: Variation) -> Built | None:
        is_needless = control.stopped or (control.halted and variation is not variations[0])
        return None if is_needless else _vary(problem, routes, variation, control, variation is variations[0])

    try:
        for variation, result in zip(variations, pool.map(plan, variations), strict=True):
            if result is not None and (result.is_whole or not control.stopped):
                built[variation] = result
                control.found(result.score)
                control.fraction = len(built) / len(variations)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return built


def _vary(problem: Problem, routes: Routes, variation: Variation, control: Control, must_end: bool) -> Built | None:
    """None if it is halted before its last lot is planned, unless it `must_end` and time has merely run out."""
    shop, terms, queues = problem.shop, problem.terms, problem.skeleton.copy()
    times, for_pins = timed(shop, terms, queues), blank_slack(shop, terms)
    for_pins.lots["target"] = NEVER
    pass_back(shop, terms, times, for_pins, 0, len(shop.ops), for_pins.ops[:0])
    own = table(OPERATION_WORK, len(shop.ops), planned=~queues.missing, must_end=for_pins.ops["leave_by"], due=NEVER)
    due_dates, load = _StageDueDates(shop, routes, variation), np.zeros(len(shop.machines), np.int64)
    changed = 0
    for ops in routes.layers:
        stage = int(shop.ops["stage"][ops[0]])
        here, machines = shop.ops_at(stage), shop.machines_at(stage)
        time_stages(shop, terms, queues, times, changed if changed < stage else 0, stage + 1)
        changed = stage
        pinned_from = np.where(terms.ops["is_frozen"][here], terms.ops["keep_by"][here], terms.ops["pinned_from"][here])
        own["release"][here] = np.maximum(times.ops["arrival"][here], pinned_from)
        own["due"][ops] = due_dates.of(ops, own["release"][ops])
        todo = ops[np.lexsort((routes.due[ops], own["due"][ops]))]
        limits = tool_limits(shop, queues, stage, variation.limits_tools)
        work = StageWork(
            machines.start, machines.stop, todo[own["planned"][todo] == 0], own, load, limits, control.halt
        )
        if shop.stages["has_ovens"][stage]:
            queues = _batched(shop, terms, queues, ops, control)
            own["planned"][ops] = 1
        elif not control.halted:
            variation.plan_stage(shop._replace(able=shop.able.copy()), terms, queues, work)
        if not own["planned"][ops].all():
            if control.stopped or not must_end:
                return None
            queues = appended(shop, terms, queues, queues.missing, routes.due * 1.0, 0.5, 2.0, control.halt)
            return Built(scored(shop, terms, timed(shop, terms, queues)), queues, False)
    queues = held_back(shop, terms, queues, control.halt)
    return Built(scored(shop, terms, timed(shop, terms, queues)), queues, True)


def _batched(shop: Shop, terms: Terms, queues: Queues, ops: Ints, control: Control) -> Queues:
    """Ovens take their lots as they come, those of earlier passes among them, so that the passes can share batches."""
    stage = shop.ops["stage"][ops[0]]
    wanted = ~queues.missing & (shop.ops["stage"] == stage) & ~shop.leading_to(terms.ops["keep_by"] < NEVER)
    wanted[ops] |= queues.missing[ops]
    return appended(shop, terms, queues.without(wanted), wanted, np.zeros(len(wanted)), 1.0, 1.0, control.halt)


class _StageDueDates:
    """A lot's earliest end at a stage, plus that stage's part of the slack that it has left, in working time."""

    def __init__(self, shop: Shop, routes: Routes, variation: Variation) -> None:
        self._shop, self._routes, self._variation = shop, routes, variation
        weights = np.ones(len(shop.stages))
        if variation.share == "load":
            work = np.bincount(shop.ops["stage"], shop.ops["least_run"] * routes.counted, len(weights))
            load = work / (shop.stages["stop_machine"] - shop.stages["first_machine"])
            weights = (load / max(1.0, load.max())) ** 2
        self._weights = (weights + 1e-9)[shop.ops["stage"]]
        self._weights_ahead = routes.summed_onward(self._weights)

    def of(self, ops: Ints, release: Ints) -> Ints:
        shop, routes, factor = self._shop, self._routes, self._variation.factor
        ahead, run, due = routes.time_ahead[ops], shop.ops["least_run"][ops], routes.due[ops]
        begin = clocks(shop.calendars, shop.plant_calendar, release)
        slack = clocks(shop.calendars, shop.plant_calendar, due) - begin - ahead
        if self._variation.share == "lead":
            use = np.maximum(slack - factor * (ahead - run), slack * _LEAST_LEAD_SHARE)
        else:
            use = slack * np.minimum(1, factor * self._weights[ops] / self._weights_ahead[ops])
        end = begin + run + np.where(slack > 0, use, slack).astype(np.int64)
        goes_on = (routes.onward[ops] != NONE) & (due < NEVER)
        return np.where(goes_on, start_times(shop.calendars, shop.plant_calendar, end), due)
