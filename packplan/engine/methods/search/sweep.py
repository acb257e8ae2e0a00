"""A sweep anneals each stage in turn. Where time is short, two threads sweep the front and the back of one plan."""

import time
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop
from packplan.engine.core.calendar import Ints
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import Chance
from packplan.engine.core.slack import Slack, slack_stages
from packplan.engine.core.timing import Times, blank_times, time_stages
from packplan.engine.methods.search.anneal import Heat, anneal_stage
from packplan.engine.methods.search.reinsert import Journal, keep_if_best
from packplan.engine.methods.search.stage_facts import Scratch, blank_scratch
from packplan.engine.methods.search.string_moves import Neighbours
from packplan.engine.methods.search.tool_pressure import Pressure, adapt_prices, blank_pressure
from packplan.engine.model.plant import DAY

VISIT = 12
"""Moves for each operation before the next stage has its turn."""
MOVES_A_STEP = 60_000


def sweeps_a_step(operations: int) -> float:
    return MOVES_A_STEP / (VISIT * max(1, operations))


class Windows(NamedTuple):
    give: int
    cushion: int
    reach: int
    urgency: int
    """How many times more a late lot's time is worth than a margin's; 0 if no margin is kept."""


class Bench(NamedTuple):
    """What one thread anneals with."""

    times: Times
    scratch: Scratch
    pressure: Pressure
    chance: Chance


@kernel
def _aim(shop: Shop, queues: Queues, times: Times, wanted: Slack, limit: Slack, windows: Windows) -> None:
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
    _pass_back(shop, queues, times, wanted, limit, windows)


@kernel
def _pass_back(shop: Shop, queues: Queues, times: Times, wanted: Slack, limit: Slack, windows: Windows) -> None:
    slack_stages(shop, queues, times, limit, 0, limit.leave_by[:0])
    closes = windows.urgency > 0 and len(shop.calendars.heads) > 0  # otherwise the targets are margin enough
    slack_stages(shop, queues, times, wanted, 0, limit.leave_by[: len(shop.wait) * closes])


@kernel
def _anneal_stages(
    shop: Shop, queues: Queues, bench: Bench, wanted: Slack, limit: Slack, near: Neighbours, first: int, stop: int,
    heat: Heat, halt: Ints,
) -> None:  # fmt: skip
    times, scratch, pressure, chance = bench
    for stage in range(first, stop):
        moves = VISIT * near.family_from[stage, -1]
        anneal_stage(
            shop, queues, times, wanted, limit.leave_by, near, scratch, pressure, stage, moves, heat, chance, halt
        )
        time_stages(shop, queues, times, stage, stage + 1)
        if shop.tools.at_stage[stage]:
            adapt_prices(shop, queues, times, scratch.facts, pressure, stage)


@kernel
def sweep_alone(
    shop: Shop, queues: Queues, bench: Bench, wanted: Slack, limit: Slack, near: Neighbours, journal: Journal,
    sweeps: int, heat: Heat, windows: Windows, halt: Ints,
) -> None:  # fmt: skip
    first = shop.stage_from[0]  # a literal 0 would have the stages' kernel compiled twice
    for _ in range(sweeps):
        _aim(shop, queues, bench.times, wanted, limit, windows)
        _anneal_stages(shop, queues, bench, wanted, limit, near, first, len(shop.wait), heat, halt)
        keep_if_best(shop, queues, bench.times, journal)
        if halt[0]:
            return


class Pair:
    """The line is cut between two stages, and each side gets half of every lot's slack there.

    Neither can then harm the other. The cut moves towards the side that took longer.
    """

    def __init__(self, shop: Shop, queues: Queues, front: Bench, chance: Chance, pool: Executor) -> None:
        pressure = blank_pressure(shop, queues)._replace(price=front.pressure.price)
        self._back = Bench(blank_times(shop), blank_scratch(shop), pressure, chance)
        self._pool, self._cut = pool, len(shop.wait) // 2

    def sweep(
        self, shop: Shop, queues: Queues, bench: Bench, wanted: Slack, limit: Slack, near: Neighbours, journal: Journal,
        sweeps: int, heat: Heat, windows: Windows, halt: Ints,
    ) -> None:  # fmt: skip
        """As `sweep_alone`."""
        front, stages = bench, len(shop.wait)

        def anneal(bench: Bench, first: int, stop: int) -> float:
            _anneal_stages(shop, queues, bench, wanted, limit, near, first, stop, heat, halt)
            return time.perf_counter()

        for _ in range(sweeps):
            _aim(shop, queues, front.times, wanted, limit, windows)
            self._halve_slack(shop, queues, front.times, wanted, limit, windows)
            back = self._pool.submit(anneal, self._back, self._cut, stages)
            is_front_slower = anneal(front, 0, self._cut) > back.result()
            time_stages(shop, queues, front.times, self._cut, stages)
            keep_if_best(shop, queues, front.times, journal)
            self._cut = min(stages - 1, max(1, self._cut + (-1 if is_front_slower else 1)))
            if halt[0]:
                return

    def _halve_slack(
        self, shop: Shop, queues: Queues, times: Times, wanted: Slack, limit: Slack, windows: Windows
    ) -> None:
        cut, last = self._cut, self._cut - 1
        has_run, arrival = times.finish[cut] != NONE, times.arrival[cut]
        end = np.where(has_run, times.finish[cut], arrival)
        room = (np.minimum(wanted.leave_by[last], limit.leave_by[last]) - end).clip(0)
        room *= has_run | (arrival > shop.ready)  # the second is a sub-lot whose mother has run
        for_front = np.minimum(room // 2, DAY)  # a lot without a due time has no end of slack
        self._back.times.arrival[cut] = arrival + for_front
        wanted, limit = (
            slack._replace(target=slack.leave_by[last] - room + for_front, stake=slack.leave_stake[last].copy())
            for slack in (wanted, limit)
        )
        _pass_back(shop._replace(wait=shop.wait[:cut]), queues, times, wanted, limit, windows)
