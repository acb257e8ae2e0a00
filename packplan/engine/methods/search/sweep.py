"""A sweep anneals each stage in turn. Where time is short, two threads sweep the front and the back of one plan."""

import itertools
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np

from packplan.engine.core.hold_back import hold_back
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import Rng
from packplan.engine.core.score import scored
from packplan.engine.core.shop import Shop
from packplan.engine.core.slack import Slack, blank_slack, pass_back
from packplan.engine.core.terms import Terms
from packplan.engine.core.times import Times, blank_times
from packplan.engine.core.timing import time_stages
from packplan.engine.methods.search.anneal import Heat, anneal_stage
from packplan.engine.methods.search.batch_moves import anneal_ovens
from packplan.engine.methods.search.incumbent import Incumbent, keep_if_best
from packplan.engine.methods.search.stage_state import StageState, blank_state, load_stage, store_stage
from packplan.engine.methods.search.string_moves import Neighbours, neighbours_at
from packplan.engine.methods.search.tool_pressure import Pressure, adapt_prices, blank_pressure
from packplan.engine.model.arrays import NEVER, NONE, Ints
from packplan.engine.model.working_time import DAY

_SWAPS_A_BATCH_MOVE = 4
"""About so many take as long as one move among ovens."""
_SWEEPS_A_CUT = 3
"""Fewer would leave two threads waiting for each other too often."""
_SHARE_OF_SLACK = 0.5
"""Where routes come back, a delay here can return as a late arrival here, so a visit may use only this much."""
_SPARE_WAIT = 0.25
"""This share of a longest wait is left for the next step to move in."""


def moves_a_visit(shop: Shop) -> int:
    """For each operation, before the next stage has its turn. Where stages are timed together, a turn costs more."""
    return 30 if _are_entwined(shop) else 12


def _are_entwined(shop: Shop) -> bool:
    return shop.has_longest_waits or bool((shop.stages["block_stop"] - shop.stages["block_first"] > 1).any())


def can_pair(shop: Shop) -> bool:
    """A shorter sweep would spend its time in Python."""
    is_plain = not (_are_entwined(shop) or shop.stages["comes_back"].any())
    return is_plain and len(shop.ops) >= 2_000 and shop.stages_with_work >= 4


class Targets(NamedTuple):
    """`give`, `cushion` and `reach` are those of a Neighbourhood, in seconds. `visit` is `moves_a_visit`."""

    give: int
    cushion: int
    reach: int
    urgency: int
    """How many times more a late lot's time is worth than a margin's; 0 if no margin is kept."""
    visit: int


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
def _aim(
    shop: Shop, terms: Terms, times: Times, wanted: Slack, limit: Slack, targets: Targets, first: int, stop: int
) -> None:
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
    from_op, to_op = shop.stages[first].first_op, shop.stages[stop - 1].stop_op
    pass_back(shop, terms, times, limit, from_op, to_op, limit.ops[:0])
    pass_back(shop, terms, times, wanted, from_op, to_op, limit.ops[: len(shop.ops) * closes])


@kernel
def sweep(
    shop: Shop, terms: Terms, queues: Queues, scratch: Scratch, wanted: Slack, limit: Slack, near: Neighbours,
    best: Incumbent, sweeps: int, first: int, stop: int, heat: Heat, targets: Targets, halt: Ints,
) -> None:  # fmt: skip
    """Over a range of stages. For a part of the line, the caller sets its edges and keeps the best plan."""
    (times, blank, pressure, rng), is_whole = scratch, stop - first == len(shop.stages)
    has_waits = False
    for op in shop.ops:
        has_waits |= op.longest_wait < NEVER
    for _ in range(sweeps):
        is_stale = True
        for number in range(first, stop):
            stage = shop.stages[number]
            if stage.first_op == stage.stop_op or (halt[0] and not is_whole and first):
                continue
            if is_stale:
                _aim(shop, terms, times, wanted, limit, targets, first, stop)
            if has_waits:
                hold_back(shop, terms, queues, times, limit.ops, _SPARE_WAIT)
                time_stages(shop, terms, queues, times, 0, stop)
                _aim(shop, terms, times, wanted, limit, targets, first, stop)
            share = _SHARE_OF_SLACK if stage.comes_back else 1.0
            state = load_stage(shop, terms, queues, times, wanted.ops, limit.ops, blank, stage, share)
            moves, own = targets.visit * len(state.ranked), neighbours_at(near, number)
            if stage.has_ovens:
                anneal_ovens(state, own, terms.has_baseline, moves // _SWAPS_A_BATCH_MOVE, heat, rng, halt)
            else:
                anneal_stage(state, own, pressure, stage.has_tools != 0, terms.has_baseline, moves, heat, rng, halt)
            store_stage(queues, state, stage)
            is_stale = has_waits or stage.block_stop > stage.block_first + 1
            time_stages(shop, terms, queues, times, number, stop if is_stale else number + 1)
            if stage.has_tools and not stage.has_ovens:
                adapt_prices(state, times, pressure, stage.first_op)
        if is_whole:
            keep_if_best(best, queues, scored(shop, terms, times))
        if halt[0]:
            return


class Pair:
    """The line is cut between two stages, and each side gets half of every lot's slack there.

    Neither can then harm the other. The back goes on for as long as the front takes, and the cut moves to and fro.
    """

    def __init__(self, shop: Shop, terms: Terms, front: Scratch, rng: Rng, pool: Executor) -> None:
        back = blank_scratch(shop, blank_times(shop), rng)
        self._back, self._pool = back._replace(state=back.state._replace(ranked=front.state.ranked)), pool
        self._slack = blank_slack(shop, terms), blank_slack(shop, terms)
        middle = int(np.abs(shop.stages["first_op"] - len(shop.ops) / 2).argmin())
        cuts = np.clip([middle, middle + 1, middle, middle - 1], 1, len(shop.stages) - 1)
        self._cuts = itertools.cycle(cuts.tolist())

    def sweep(
        self, shop: Shop, terms: Terms, queues: Queues, front: Scratch, wanted: Slack, limit: Slack, near: Neighbours,
        best: Incumbent, sweeps: int, first: int, stop: int, heat: Heat, targets: Targets, halt: Ints,
    ) -> None:  # fmt: skip
        """As `sweep`."""
        cut, front_is_done = next(self._cuts), np.zeros(1, np.int64)
        _aim(shop, terms, front.times, wanted, limit, targets, cut, stop)
        self._halve_slack(shop, front.times, wanted, limit, int(shop.stages["first_op"][cut]))

        plan, back = partial(sweep, shop, terms, queues), self._back

        def sweep_back() -> None:
            time_stages(shop, terms, queues, back.times, cut, stop)
            plan(back, *self._slack, near, best, NEVER, cut, stop, heat, targets, front_is_done)

        helper = self._pool.submit(sweep_back)
        try:
            plan(front, wanted, limit, near, best, _SWEEPS_A_CUT * sweeps, first, cut, heat, targets, halt)
        finally:
            front_is_done[0] = 1
        helper.result()
        time_stages(shop, terms, queues, front.times, cut, stop)
        keep_if_best(best, queues, scored(shop, terms, front.times))

    def _halve_slack(self, shop: Shop, times: Times, wanted: Slack, limit: Slack, cut: int) -> None:
        previous = shop.ops["previous"][cut:]
        ops = cut + np.flatnonzero((previous != NONE) & (previous < cut))
        arrival = times.ops["arrival"][ops]
        room = (np.minimum(wanted.ops["start_by"][ops], limit.ops["start_by"][ops]) - arrival).clip(0)
        for_front = np.minimum(room // 2, DAY)  # a lot without a due time has no end of slack
        self._back.times.ops["arrival"][ops] = arrival + for_front
        for slack in (wanted, limit):
            slack.ops["start_by"][ops] -= room - for_front
