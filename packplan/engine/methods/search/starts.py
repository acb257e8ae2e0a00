"""Plans to start a search from. The search mends many small delays easily, and one long delay hardly at all."""

import itertools

import numpy as np

from packplan.engine.control import Control
from packplan.engine.core.append import appended
from packplan.engine.core.hold_back import held_back
from packplan.engine.core.queues import Queues
from packplan.engine.core.score import score_of
from packplan.engine.core.shop import Shop
from packplan.engine.core.slot_in import slot_in
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import timed
from packplan.engine.methods.construct.routes import Routes
from packplan.engine.model.arrays import NEVER, NONE, Ints
from packplan.engine.model.objective import Score
from packplan.engine.replan.freeze import Problem

_DISPATCH_WORK = 400_000
_SLOT_WORK = 2_000_000
_URGENCY, _MOST_UPROOTED = 30, 60


def _unlimited(terms: Terms) -> Terms:
    """Overload is left to the search: avoiding it lot by lot makes a few lots very late."""
    return terms.with_machines(capacity=NEVER)


def dispatched(problem: Problem, control: Control) -> Queues:
    """The least late of a grid of dispatching rules, which mix ready time, due time and arrival."""
    shop, terms = problem.shop, _unlimited(problem.terms)
    routes, ready = Routes(shop, terms), shop.ops["ready"][shop.lots["first"]][shop.ops["lot"]]
    due = np.minimum(routes.due, 2 * routes.due[routes.due < NEVER].max(initial=0) + ready)
    if shop.stages["comes_back"].any():  # the passes of one lot must take their turns at different times
        ready, due = (
            ready + routes.time_ahead[shop.lots["first"]][shop.ops["lot"]] - routes.time_ahead,
            due - routes.time_ahead,
        )
    rules = list(itertools.product((2.0, 4.0, 1.0), (0.5, 0.0, 0.8), (0.3, 0.0, 0.6, 1.0)))
    plans, scores = list[Queues](), list[Score]()
    for setup_price, by_arrival, by_ready in rules[: max(4, _DISPATCH_WORK // (len(shop.ops)))]:
        urgency = by_ready * ready + (1 - by_ready) * due
        plans.append(
            appended(shop, terms, problem.frozen, terms.movable, urgency, by_arrival, setup_price, control.halt)
        )
        if control.halted:
            break
        scores.append(score_of(shop, terms, plans[-1])._replace(slip=0, overstay=0))
    best = plans[scores.index(min(scores))] if scores else plans[0]
    return held_back(shop, terms, _with_pins_kept(shop, terms, best), control.halt)


def _with_pins_kept(shop: Shop, terms: Terms, queues: Queues) -> Queues:
    leads_to_pin = shop.leading_to(terms.pinned) & terms.movable
    if (
        not 0 < shop.any_by_lot(leads_to_pin).sum() * len(shop.ops) <= _SLOT_WORK
        or not score_of(shop, terms, queues).slip
    ):
        return queues
    return slot_in(shop, terms, queues.without(leads_to_pin), turns=np.arange(len(shop.lots)))


def uprooted(shop: Shop, terms: Terms, queues: Queues, halt: Ints) -> Queues:
    """The latest lots are placed anew as if far more urgent, which spreads their lateness over others."""
    late_by = np.maximum(0, timed(shop, terms, queues).finish(shop) - terms.due)
    before = shop.ops["previous"][shop.lots["first"]]
    np.maximum.at(late_by, shop.ops["lot"][before[before != NONE]], late_by[before != NONE])
    late_by[shop.any_by_lot(terms.pinned) | ~shop.any_by_lot(terms.movable)] = 0
    count = min(int(np.count_nonzero(late_by)), _MOST_UPROOTED, max(1, _SLOT_WORK // (len(shop.ops))))
    lots = np.argsort(-late_by, kind="stable")[:count]
    priority = terms.priority.copy()
    priority[lots] *= _URGENCY
    others = queues.without(np.isin(shop.ops["lot"], lots) & terms.movable)
    return slot_in(shop, _unlimited(terms).with_lots(priority=priority), others, halt=halt)
