"""Two promises that a plan must keep, and that a method which only looks at one stage's queues can break."""

from collections.abc import Callable

import numpy as np

from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop
from packplan.engine.core.slot_in import slot_in
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import timed
from packplan.engine.model.arrays import NEVER, NONE, Mask
from packplan.engine.model.plant import Plant
from packplan.engine.replan.freeze import down_from
from packplan.engine.schedule import Schedule

_MOST_TRIES = 8


def with_frozen_kept(board: Schedule, terms: Terms, make: Callable[[Shop], Queues]) -> Queues | None:
    """A plan made for the board's shop, in which no run takes a tool or a technician away from a frozen or
    pinned one.

    Runs that would are held back. If that is not enough, the plan is made again, and no machine gets work that would
    have it keep a tool which it is to hand on. None if that fails too.
    """
    shop = board.shop
    if not shop.shares_resources or not (terms.ops["keep_by"] == board.start).any():
        return make(shop)
    return _held_for_frozen(board, terms, make(shop)) or _held_for_frozen(
        board, terms, make(_tools_handed_on(board, terms))
    )


def _held_for_frozen(board: Schedule, terms: Terms, queues: Queues) -> Queues | None:
    frozen, queues = (terms.ops["keep_by"] == board.start) & (board.machines != NONE), queues.copy()
    last = int(board.start[frozen].max())
    for _ in range(_MOST_TRIES):
        own = timed(board.shop, terms, queues).ops
        if (own["start"] == board.start)[frozen].all():
            return queues
        is_new = (own["machine"] != board.machines) | (own["before"] != board.before) | (own["start"] < board.start)
        in_the_way = np.flatnonzero(
            ~board.shop.leading_to(frozen) & is_new & (np.minimum(own["asked"], own["called"]) <= last)
        )
        machines, is_early = own["machine"][in_the_way], frozen & (own["start"] < board.start)
        queues.not_before[in_the_way] = board.open_after(
            machines, board.worked_by(machines, last + 1) + own["setup"][in_the_way]
        )
        if not len(in_the_way):
            queues.not_before[is_early] = board.start[is_early]
    return None


def _tools_handed_on(board: Schedule, terms: Terms) -> Shop:
    shop, tools, counts = board.shop, board.shop.ops["tool"], terms.machines["frozen"]
    for machine in np.flatnonzero(shop.stages["has_tools"][shop.machines["stage"]]).tolist():
        queue, count = board.queue(machine), counts[machine]
        held = tools[queue[count - 1]] if count else shop.machines["kept_tool"][machine]
        if held != NONE and not (
            len(queue) > count and tools[queue[count]] == held and board.asked[queue[count]] == NEVER
        ):
            shop = _closed_to(shop, terms, machine, tools == held)
    return shop


def off_dead_machines(plant: Plant, shop: Shop, terms: Terms, queues: Queues) -> Queues:
    """Work that a machine would not finish before it goes down until further notice is slotted in elsewhere."""
    down, open_shop = down_from(plant), shop
    for _ in range(_MOST_TRIES if down.min() < NEVER else 0):
        own = timed(shop, terms, queues).ops
        is_stuck = (own["machine"] != NONE) & (own["end"] > down[own["machine"]]) & (shop.ops["is_running"] == 0)
        is_stuck &= terms.movable & (terms.ops["only_on"] == NONE)
        if not is_stuck.any():
            break
        for machine in np.unique(own["machine"][is_stuck]).tolist():
            open_shop = _closed_to(open_shop, terms, machine, np.ones(len(shop.ops), np.bool_))
        rest = queues.without(shop.following(is_stuck) & (terms.ops["only_on"] == NONE))
        rest.not_before[rest.not_before > down.min()] = 0  # they were held for the stuck work
        queues = slot_in(open_shop, terms, rest)
    return queues


def _closed_to(shop: Shop, terms: Terms, machine: int, wanted: Mask) -> Shop:
    """The machine loses its qualification for these operations' recipes, except those that it alone can run."""
    stage = shop.machines["stage"][machine]
    ops, machines = np.r_[shop.ops_at(stage)], np.r_[shop.machines_at(stage)]
    has_other = terms.allow(shop, machines[machines != machine, None], ops).any(axis=0) | ~terms.movable[ops]
    needs_it = ops[~has_other & terms.allow(shop, machine, ops)]
    recipes, able = np.setdiff1d(shop.ops["recipe"][ops[wanted[ops]]], shop.ops["recipe"][needs_it]), shop.able.copy()
    able[shop.machines["able_row"][machine] + recipes] = False
    return shop._replace(able=able)
