"""Plans to start a search from. The search mends many small delays easily, and one long delay hardly at all."""

import itertools

import numpy as np

from packplan.engine.core.arrays import NEVER, Shop, leading_to, stage_of_machines
from packplan.engine.core.calendar import Ints
from packplan.engine.core.control import Control
from packplan.engine.core.insertion import slot_in
from packplan.engine.core.queues import Queues, filtered, machine_of_slots
from packplan.engine.core.score import score_of
from packplan.engine.core.timing import timed
from packplan.engine.methods.construct.dispatch import dispatch
from packplan.engine.methods.construct.routes import with_whole_routes
from packplan.engine.model.objective import Score

_DISPATCH_WORK = 400_000
_SLOT_WORK = 2_000_000


def _unlimited(shop: Shop) -> Shop:
    """Overload is left to the search: avoiding it lot by lot makes a few lots very late."""
    return shop._replace(capacity=np.full_like(shop.capacity, NEVER))


def dispatched(shop: Shop, control: Control) -> Queues:
    """The least late of a grid of dispatching rules, which mix ready time, due time and arrival."""
    shop = _unlimited(shop)
    due = with_whole_routes(shop).due
    due = np.minimum(due, 2 * due[due < NEVER].max(initial=0) + shop.ready)

    def plan(by_ready: float, by_arrival: float, setup_price: float) -> Queues:
        key = by_ready * shop.ready + (1 - by_ready) * due
        return dispatch(shop, lambda arrival: by_arrival * arrival + (1 - by_arrival) * key, setup_price, control.halt)

    rules = list(itertools.product((2.0, 4.0, 1.0), (0.5, 0.0, 0.8), (0.3, 0.0, 0.6, 1.0)))
    plans, scores = list[Queues](), list[Score]()
    for setup_price, by_arrival, by_ready in rules[: max(4, _DISPATCH_WORK // shop.visits.size)]:
        plans.append(plan(by_ready, by_arrival, setup_price))
        if control.halted:
            break
        scores.append(score_of(shop, plans[-1])._replace(slip=0))
    return _with_pins_kept(shop, plans[scores.index(min(scores))] if scores else plans[0])


def scrambled(shop: Shop, seed: int, halt: Ints) -> Queues:
    """Every stage takes the lots in the same random order."""
    turn = np.random.default_rng(seed).random(len(shop.family))[shop.order]
    return dispatch(_unlimited(shop), lambda arrival: turn, 1.0, halt)


def _with_pins_kept(shop: Shop, queues: Queues) -> Queues:
    leads_to_pin = leading_to(shop, (shop.keep_by < NEVER) & shop.visits)
    pinned = leads_to_pin.any(axis=0)
    if not 0 < pinned.sum() * shop.visits.size <= _SLOT_WORK or not score_of(shop, queues).slip:
        return queues
    others = filtered(queues, ~leads_to_pin[stage_of_machines(shop)[machine_of_slots(queues)], queues.lots])
    return slot_in(shop, others, np.flatnonzero(pinned))


def uprooted(shop: Shop, queues: Queues, force: int) -> Queues:
    """The latest lots are placed anew as if `force` times as urgent, which spreads their lateness over others."""
    late_by = np.maximum(0, timed(shop, queues).finish[-1] - shop.due)
    np.maximum.at(late_by, shop.forks[:, 1], late_by[shop.forks[:, 2]])
    late_by[(shop.keep_by < NEVER).any(axis=0) | ~shop.visits.any(axis=0)] = 0
    count = min(int(np.count_nonzero(late_by)), max(1, _SLOT_WORK // shop.visits.size))
    lots = np.argsort(-late_by, kind="stable")[:count]
    priority = shop.priority.copy()
    priority[lots] *= force
    others = filtered(queues, ~np.isin(queues.lots, lots))
    return slot_in(
        _unlimited(shop)._replace(priority=priority), others, lots[np.argsort(shop.due[lots], kind="stable")]
    )
