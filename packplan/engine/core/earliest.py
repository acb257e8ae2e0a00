"""The earliest times that a lot could have with the plant to itself. No plan can beat them."""

import numpy as np

from packplan.engine.core.arrays import (
    NEVER,
    NO_HALT,
    NONE,
    Shop,
    largest_by_order,
    may_run,
    run_time,
    stage_of_machines,
)
from packplan.engine.core.calendar import Ints, ends_at, to_clock
from packplan.engine.core.jit import kernel
from packplan.engine.core.steps import end_of_run
from packplan.engine.core.timing import split_lots


def earliest_arrivals_and_ends(shop: Shop, halt: Ints = NO_HALT) -> tuple[Ints, Ints]:
    """After a halt they ignore setups and busy machines, and so may be earlier still."""
    families = shop.setup.shape[1] - 1
    first = shop.first_setup[:, :families].astype(np.int64)
    # A detour through another family can be quicker than the direct first setup.
    others, longest = ~np.eye(families, dtype=bool), np.iinfo(np.int32).max
    from_another = shop.setup[:, :-1, :-1].min(axis=1, where=others, initial=longest)
    detour = first.min(axis=1, initial=NEVER)[:, None] + from_another[stage_of_machines(shop)]
    ends = np.full_like(shop.least_run, NONE)
    arrivals = np.vstack([shop.ready, ends])
    _earliest_ends(shop, np.minimum(first, detour), arrivals, ends, halt)
    return arrivals[:-1], ends


def earliest_ends(shop: Shop) -> Ints:
    """[stage, lot]; NONE where the lot has no operation."""
    return earliest_arrivals_and_ends(shop)[1]


def earliest_finish(shop: Shop, halt: Ints = NO_HALT) -> Ints:
    return earliest_arrivals_and_ends(shop, halt)[1].max(axis=0, initial=NONE)


@kernel
def _earliest_ends(shop: Shop, least_setup: Ints, arrivals: Ints, ends: Ints, halt: Ints) -> None:
    plant = shop.calendar[-1]
    for stage in range(len(shop.wait)):
        for lot in range(len(shop.family)):
            arrivals[stage + 1, lot] = arrivals[stage, lot]
            if not shop.visits[stage, lot]:
                continue
            best, arrival = NEVER, max(arrivals[stage, lot], shop.not_before[stage, lot])
            least_run = shop.least_run[stage, lot]
            at_once = ends_at(shop.calendars, plant, to_clock(shop.calendars, plant, arrival) + least_run, least_run)
            for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
                if best == at_once or halt[0]:
                    best = at_once
                    break
                if may_run(shop, stage, machine, lot):
                    calendar, run = shop.calendar[machine], run_time(shop, machine, lot)
                    arrives = to_clock(shop.calendars, calendar, arrival)
                    end = end_of_run(shop.free[machine], least_setup[machine, shop.family[lot]], arrives, run)
                    best = min(best, ends_at(shop.calendars, calendar, end, run))
            ends[stage, lot], arrivals[stage + 1, lot] = best, best + shop.wait[stage]
        split_lots(shop, stage, arrivals[stage + 1])


def excused(shop: Shop, finish: Ints) -> tuple[Shop, int]:
    """With due times put off by the lateness that these finishes make certain; and that lateness."""
    certain = np.maximum(0, largest_by_order(shop, np.where(finish == NONE, 0, shop.priority * (finish - shop.due))))
    due = np.where(shop.due < NEVER, shop.due + -(-certain[shop.order] // shop.priority), NEVER)
    return shop._replace(due=due), int(certain.sum())
