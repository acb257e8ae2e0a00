"""Makes a plan whole, by putting each lot's missing operations where they do least harm."""

import numpy as np

from packplan.engine.control import NO_HALT
from packplan.engine.core.append import appended
from packplan.engine.core.hold_back import held_back
from packplan.engine.core.insertion import Steps, blank_labels, place_steps
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import seeded
from packplan.engine.core.score import score_of
from packplan.engine.core.shop import Shop
from packplan.engine.core.slack import blank_slack, harmless_slack
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import time_stages, timed
from packplan.engine.model.arrays import NONE, Ints, Mask
from packplan.engine.model.objective import LEAST_HARM

_CAREFUL_WORK = 4_000_000


def slot_in(
    shop: Shop,
    terms: Terms,
    queues: Queues,
    wanted: Mask | None = None,
    turns: Ints | None = None,
    halt: Ints = NO_HALT,
) -> Queues:
    """All that is missing, or as much as is `wanted`. The lots go by their `turns`, or else by their due times.

    Those that are left at a halt go last in their queues.
    """
    queues, stages = queues.copy(), len(shop.stages)
    missing = queues.missing if wanted is None else queues.missing & wanted
    times, slack, labels, rng = timed(shop, terms, queues), blank_slack(shop, terms), blank_labels(shop), seeded(0)
    # Pushes at two steps can add up. Retiming after each step sees that, where there is time for it.
    is_careful = int(missing.sum()) * len(shop.ops) <= _CAREFUL_WORK
    lots = _in_turn(shop, np.flatnonzero(shop.any_by_lot(missing)), terms.due if turns is None else turns)
    for lot in lots.tolist():
        if halt[0]:
            rank = np.zeros(len(shop.lots))
            rank[lots] = np.arange(len(lots))
            return appended(shop, terms, queues, missing, rank[shop.ops["lot"]], halt=halt)
        # A parent goes early, since its sub-lots have no places yet to say how much time they need.
        haste, route = LEAST_HARM.cost * float(shop.lots[lot]["is_split"]), shop.ops_of(lot)
        before, slip, own = queues.copy(), times.stages["slip"].sum(), missing & (shop.ops["lot"] == lot)
        while (todo := missing[route]).any():
            begin = int(todo.argmax())
            length = int(np.append(todo[begin:], False).argmin())
            steps, stage = (
                Steps(route[begin], length, 1 if is_careful else length),
                int(shop.ops["stage"][route[begin]]),
            )
            harmless_slack(shop, terms, times, slack, stage)
            place_steps(shop, terms, queues, times, slack, labels, steps, LEAST_HARM, haste, 0.0, rng)
            time_stages(shop, terms, queues, times, stage, stages)
            missing[route[begin : begin + steps.queued]] = False
        if times.stages["slip"].sum() > slip:  # pushes through batches, tools and later passes are only estimated
            last = appended(shop, terms, before, own, np.zeros(len(own)))
            queues = min(queues, last, key=lambda each: score_of(shop, terms, each).slip)
            time_stages(shop, terms, queues, times, 0, stages)
    return held_back(shop, terms, queues, halt)


def _in_turn(shop: Shop, lots: Ints, turns: Ints) -> Ints:
    """A parent comes before its first sub-lot."""
    lots, rank = lots[np.argsort(turns[lots], kind="stable")], np.full(len(shop.lots), len(lots))
    rank[lots] = np.arange(len(lots))
    before = shop.ops["previous"][shop.lots["first"]]
    np.minimum.at(rank, shop.ops["lot"][before[before != NONE]], rank[before != NONE])
    return lots[np.lexsort((-shop.lots["is_split"][lots], rank[lots]))]
