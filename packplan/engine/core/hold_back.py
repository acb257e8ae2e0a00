"""Holds a run back, so that its lot does not wait too long for its next step.

To hold one back delays what is queued behind it, which may call for more. So it is done in turns with the timing.
"""

import numpy as np

from packplan.engine.control import NO_HALT
from packplan.engine.core.calendar import start_time, to_clock
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.records import Table
from packplan.engine.core.score import scored
from packplan.engine.core.shop import Shop
from packplan.engine.core.slack import blank_slack, harmless_slack
from packplan.engine.core.terms import Terms
from packplan.engine.core.times import Times
from packplan.engine.core.timing import time_stages, timed
from packplan.engine.model.arrays import NEVER, NONE, Ints

_MOST_TURNS, _MOST_STALLS = 60, 4


@kernel
def hold_back(shop: Shop, terms: Terms, queues: Queues, times: Times, slack: Table, spare: float) -> None:
    """One turn: each run is held for as long as its next steps' present starts need, and no longer.

    None is held past its `start_by` in `slack`, unless that has no rows. A share `spare` of each longest wait is left
    unused, for the starts that will still shift.
    """
    starts, calendars = times.spare, shop.calendars
    for turn in range(len(times.order) - 1, -1, -1):
        op = times.order[turn]
        own, later, end = times.ops[op], shop.ops[op].next, 0
        starts[op] = 0 if own.machine == NONE else own.start
        while later != NONE:
            longest = shop.ops[later].longest_wait
            if longest < NEVER:
                end = max(end, starts[later] - longest + int(spare * (longest - shop.ops[op].wait)))
            later = shop.ops[later].sibling
        if own.machine == NONE or terms.ops[op].keep_by < NEVER or shop.ops[op].longest_after == NEVER:
            continue
        calendar, start = shop.machines[own.machine].calendar, end - own.run
        if not shop.machines[own.machine].batch:
            start = start_time(calendars, calendar, to_clock(calendars, calendar, end - 1) + 1 - own.run)
        if len(slack):
            start = min(start, slack[op].start_by)
        queues.not_before[op], starts[op] = start if start > own.arrival else 0, max(own.start, start)


def held_back(shop: Shop, terms: Terms, queues: Queues, halt: Ints = NO_HALT) -> Queues:
    """The same queues, with the holds that give the best plan. Those that make no lot late are tried first."""
    if not shop.has_longest_waits:
        return queues
    best, slack = queues.copy(), blank_slack(shop, terms)._replace(keeps_waits=False)
    times = timed(shop, terms, best)
    least = scored(shop, terms, times)
    for may_be_late in (False, True):
        trial, stalls = best.copy(), 0
        for _ in range(_MOST_TURNS):
            time_stages(shop, terms, trial, times, 0, len(shop.stages))
            score, stalls = scored(shop, terms, times), stalls + 1
            if score < least:
                best, least, stalls = trial.copy(), score, 0 if score.harm < least.harm else stalls
            if stalls > _MOST_STALLS or halt[0] or (may_be_late and not least.overstay):
                break
            harmless_slack(shop, terms, times, slack, 0)
            hold_back(shop, terms, trial, times, slack.ops[: 0 if may_be_late else None], 0.0)
    return best


def without_idle_holds(shop: Shop, terms: Terms, queues: Queues) -> Queues:
    """Without those that keep nothing waiting, since the run's machine is not ready before then anyway."""
    if not queues.not_before.any():
        return queues
    own = timed(shop, terms, queues).ops
    free = np.where((own["before"] == NONE) | queues.joins, 0, own["end"][own["before"]]) + own["setup"]
    return queues._replace(
        not_before=np.where(queues.not_before > np.maximum(free, own["arrival"]), queues.not_before, 0)
    )
