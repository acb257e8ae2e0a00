"""A sweep anneals each stage in turn. Where time is short, two threads sweep the front and the back of one plan."""

import time
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import Rng
from packplan.engine.core.score import scored
from packplan.engine.core.shop import Shop
from packplan.engine.core.slack import Slack, pass_back
from packplan.engine.core.terms import Terms
from packplan.engine.core.times import Times, blank_times
from packplan.engine.core.timing import time_stages
from packplan.engine.methods.search.anneal import Heat, anneal_stage
from packplan.engine.methods.search.incumbent import Incumbent, keep_if_best
from packplan.engine.methods.search.stage_state import StageState, blank_state, load_stage, store_stage
from packplan.engine.methods.search.string_moves import Neighbours, neighbours_at
from packplan.engine.methods.search.tool_pressure import Pressure, adapt_prices, blank_pressure
from packplan.engine.model.arrays import NEVER, NONE, Ints
from packplan.engine.model.working_time import DAY

VISIT = 12
"""Moves for each operation before the next stage has its turn."""
MOVES_A_STEP = 60_000


def sweeps_a_step(operations: int) -> float:
    return MOVES_A_STEP / (VISIT * max(1, operations))


class Targets(NamedTuple):
    give: int
    cushion: int
    reach: int
    urgency: int
    """How many times more a late lot's time is worth than a margin's; 0 if no margin is kept."""


class Scratch(NamedTuple):
    """What one thread anneals with."""

    times: Times
    state: StageState
    pressure: Pressure
    rng: Rng


def blank_scratch(shop: Shop, times: Times, rng: Rng) -> Scratch:
    state = blank_state(shop)
    return Scratch(times, state, blank_pressure(shop, state), rng)


@kernel
def _aim(shop: Shop, terms: Terms, times: Times, wanted: Slack, limit: Slack, targets: Targets, to_op: int) -> None:
    """Each lot has a finish that is wanted, and a later one that is its limit.

    Without the limit, every stage would spend the same slack, and a long line would drift later and later.
    """
    for lot in range(len(shop.lots)):
        finish, asked, own = times.ops[shop.lots[lot].last].finish, terms.lots[lot], wanted.lots[lot]
        limit.lots[lot].target = min(NEVER, max(asked.due + targets.give, finish))
        if targets.urgency and finish <= asked.due:
            own.target, own.weight = asked.due - terms.margin, 1
        else:
            own.target = max(asked.due - targets.cushion, finish - targets.reach)
            own.weight = asked.priority * max(1, targets.urgency)
    closes = targets.urgency > 0 and len(shop.calendars) > 0  # otherwise the targets are margin enough
    pass_back(shop, terms, times, limit, 0, to_op, limit.ops[:0])
    pass_back(shop, terms, times, wanted, 0, to_op, limit.ops[: len(shop.ops) * closes])


@kernel
def sweep(
    shop: Shop, terms: Terms, queues: Queues, scratch: Scratch, wanted: Slack, limit: Slack, near: Neighbours,
    best: Incumbent, sweeps: int, first: int, stop: int, heat: Heat, targets: Targets, halt: Ints,
) -> None:  # fmt: skip
    """Over a range of stages. For a part of the line, the caller sets the slack and keeps the best plan."""
    (times, blank, pressure, rng), is_whole = scratch, stop - first == len(shop.stages)
    for _ in range(sweeps):
        if is_whole:
            _aim(shop, terms, times, wanted, limit, targets, len(shop.ops))
        for number in range(first, stop):
            stage = shop.stages[number]
            state = load_stage(shop, terms, queues, times, wanted.ops, limit.ops, blank, stage)
            moves, has_tools = VISIT * len(state.ranked), stage.has_tools != 0
            anneal_stage(
                state, neighbours_at(near, number), pressure, has_tools, terms.has_baseline, moves, heat, rng, halt
            )
            store_stage(queues, state, stage)
            time_stages(shop, terms, queues, times, number, number + 1)
            if has_tools:
                adapt_prices(state, times, pressure, stage.first_op)
        if is_whole:
            keep_if_best(best, queues, scored(shop, terms, times))
        if halt[0]:
            return


class Pair:
    """The line is cut between two stages, and each side gets half of every lot's slack there.

    Neither can then harm the other. The cut moves towards the side that took longer.
    """

    def __init__(self, shop: Shop, front: Scratch, rng: Rng, pool: Executor) -> None:
        back = blank_scratch(shop, blank_times(shop), rng)
        self._back = back._replace(state=back.state._replace(ranked=front.state.ranked))
        self._pool, self._cut = pool, len(shop.stages) // 2

    def sweep(
        self, shop: Shop, terms: Terms, queues: Queues, front: Scratch, wanted: Slack, limit: Slack, near: Neighbours,
        best: Incumbent, sweeps: int, first: int, stop: int, heat: Heat, targets: Targets, halt: Ints,
    ) -> None:  # fmt: skip
        """As `sweep`."""

        def anneal(scratch: Scratch, first: int, stop: int) -> float:
            sweep(shop, terms, queues, scratch, wanted, limit, near, best, 1, first, stop, heat, targets, halt)
            return time.perf_counter()

        for _ in range(sweeps):
            _aim(shop, terms, front.times, wanted, limit, targets, len(shop.ops))
            self._halve_slack(shop, terms, front.times, wanted, limit, targets)
            back = self._pool.submit(anneal, self._back, self._cut, stop)
            is_front_slower = anneal(front, first, self._cut) > back.result()
            time_stages(shop, terms, queues, front.times, self._cut, stop)
            keep_if_best(best, queues, scored(shop, terms, front.times))
            self._cut = min(stop - 1, max(1, self._cut + (-1 if is_front_slower else 1)))
            if halt[0]:
                return

    def _halve_slack(
        self, shop: Shop, terms: Terms, times: Times, wanted: Slack, limit: Slack, targets: Targets
    ) -> None:
        cut = int(shop.stages["first_op"][self._cut])
        previous = shop.ops["previous"][cut:]
        ops = cut + np.flatnonzero((previous != NONE) & (previous < cut))
        arrival = times.ops["arrival"][ops]
        room = (np.minimum(wanted.ops["start_by"][ops], limit.ops["start_by"][ops]) - arrival).clip(0)
        for_front = np.minimum(room // 2, DAY)  # a lot without a due time has no end of slack
        self._back.times.ops["arrival"][ops] = arrival + for_front
        for slack in (wanted, limit):
            slack.ops["start_by"][ops] -= room - for_front
        _aim(shop, terms, times, wanted, limit, targets, cut)
