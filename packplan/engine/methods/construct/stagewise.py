"""MSSS and MSPI across the stages: each variation shares a lot's slack out in its own way, and the best plan wins."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from packplan.engine.core.append import append_lots
from packplan.engine.core.arrays import NEVER, Shop
from packplan.engine.core.calendar import Ints, clocks, start_times
from packplan.engine.core.control import Control, core_count
from packplan.engine.core.queues import Queues, packed, queue_of, roomy
from packplan.engine.core.score import scored
from packplan.engine.core.slack import blank_slack, slack_stages
from packplan.engine.core.timing import time_stages, timed
from packplan.engine.methods.construct.mspi import plan_by_insertion
from packplan.engine.methods.construct.msss import plan_by_savings
from packplan.engine.methods.construct.routes import with_whole_routes
from packplan.engine.methods.construct.stage import StageWork, refresh
from packplan.engine.methods.construct.tool_limits import tool_limits
from packplan.engine.model.objective import Score
from packplan.engine.replan.freeze import Problem

PlanStage = Callable[[Shop, Queues, StageWork], None]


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
    if shop.tools.at_stage.any():
        variations = [each._replace(limits_tools=limits) for each in variations for limits in (True, False)]
    return variations[: max(2, _WORK_BUDGET // max(1, shop.visits.size * len(shop.family)))]


def seconds_a_variation(shop: Shop) -> float:
    """A rough guess, for deciding whether to begin."""
    return 5e-8 * shop.visits.size * len(shop.family)


def build(problem: Problem, variations: Sequence[Variation], control: Control) -> dict[Variation, Built]:
    """The plans of the variations that ended before a halt; of the first at least, unless it was a Stop."""
    built: dict[Variation, Built] = {}
    pool = ThreadPoolExecutor(core_count())

    def plan(variation: Variation) -> Built | None:
        is_needless = control.stopped or (control.halted and variation is not variations[0])
        return None if is_needless else _vary(problem, variation, control, variation is variations[0])

    try:
        for variation, result in zip(variations, pool.map(plan, variations), strict=True):
            if result is not None and (result.is_whole or not control.stopped):
                built[variation] = result
                control.found(result.score)
                control.fraction = len(built) / len(variations)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return built


def _vary(problem: Problem, variation: Variation, control: Control, must_end: bool) -> Built | None:
    """None if it is halted before its last lot is planned, unless it `must_end` and time has merely run out."""
    shop, routes = problem.shop._replace(qualified=problem.shop.qualified.copy()), with_whole_routes(problem.shop)
    stages, lots = shop.visits.shape
    queues, for_pins, is_whole = roomy(problem.skeleton, lots), blank_slack(shop), True
    times = timed(shop, queues)
    for_pins.target[:] = NEVER
    slack_stages(shop, queues, times, for_pins, 0, for_pins.leave_by[:0])
    for stage in range(stages):
        machines = range(shop.stage_from[stage], shop.stage_from[stage + 1])
        planned = (~shop.visits[stage]).astype(np.int64)
        for machine in machines:
            planned[queue_of(queues, machine)] = 1
        release = np.maximum(times.arrival[stage], shop.not_before[stage])
        due = _stage_due(routes, stage, release, variation.share, variation.factor)
        order = np.lexsort((routes.due, due))
        end, latest, latest_for_pins, late_weight = np.zeros((4, lots), np.int64)
        work = StageWork(
            stage, order[planned[order] == 0], release, due, for_pins.leave_by[stage], end, latest, latest_for_pins,
            late_weight, np.zeros_like(shop.free), planned,
            tool_limits(shop, problem.skeleton, stage, variation.limits_tools), control.halt,
        )  # fmt: skip
        if not control.halted:
            for machine in machines:
                refresh(shop, queues, work, machine)
            variation.plan_stage(shop, queues, work)
        if not planned.all():
            if control.stopped or not must_end:
                return None
            is_whole = False
            append_lots(shop, queues, times, stage, order[planned[order] == 0], 2.0, control.halt)
        time_stages(shop, queues, times, stage, stage + 1)
    return Built(scored(shop, queues, times), packed(queues), is_whole)


def _weights(shop: Shop, share: str) -> np.ndarray:
    weights = np.ones(shop.visits.shape)
    if share == "load":
        load = shop.least_run.sum(axis=1) / np.diff(shop.stage_from)
        weights *= (load[:, None] / max(1.0, load.max(initial=0))) ** 2
    return np.where(~shop.visits, 0.0, weights + 1e-9)


def _stage_due(shop: Shop, stage: int, release: Ints, share: str, factor: float) -> Ints:
    """The lot's earliest end here plus this stage's part of the slack that it has left, in the plant's working time."""
    visits = shop.visits[stage:]
    later = np.logical_or.accumulate(visits[::-1])[::-1]
    goes_on = np.vstack([later[1:], np.zeros_like(later[:1])])
    ahead = np.where(visits, shop.least_run[stage:] + goes_on * shop.wait[stage:, None], 0).sum(axis=0)
    begin, due = (clocks(shop.calendars, shop.calendar[-1], times) for times in (release, shop.due))
    slack = due - begin - ahead
    if share == "lead":
        use = np.maximum(slack - factor * (ahead - shop.least_run[stage]), slack * _LEAST_LEAD_SHARE)
    else:
        weights = _weights(shop, share)
        use = slack * np.minimum(1, factor * weights[stage] / np.maximum(weights[stage:].sum(axis=0), 1e-12))
    end = begin + shop.least_run[stage] + np.where(slack > 0, use, slack).astype(np.int64)
    return np.where(goes_on[0] & (shop.due < NEVER), start_times(shop.calendars, shop.calendar[-1], end), shop.due)
