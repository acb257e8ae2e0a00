"""The earliest times that a lot could have with the plant to itself. No plan can beat them."""

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, may_run, run_time, stage_of_machines
from packplan.engine.core.calendar import Ints, ends_at, to_clock
from packplan.engine.core.jit import kernel
from packplan.engine.core.steps import end_of_run


def earliest_ends(shop: Shop) -> Ints:
    """[stage, lot]; NONE where the lot has no operation."""
    families = shop.setup.shape[1] - 1
    first = shop.first_setup[:, :families].astype(np.int64)
    # A detour through another family can be quicker than the direct first setup.
    from_another = np.where(np.eye(families, dtype=bool), NEVER, shop.setup[:, :-1, :-1].astype(np.int64))
    detour = (
        first.min(axis=1, initial=NEVER)[:, None] + from_another.min(axis=1, initial=NEVER)[stage_of_machines(shop)]
    )
    ends = np.full_like(shop.least_run, NONE)
    _earliest_ends(shop, np.minimum(first, detour), ends)
    return ends


def earliest_finish(shop: Shop) -> Ints:
    return earliest_ends(shop).max(axis=0, initial=NONE)


@kernel
def _earliest_ends(shop: Shop, least_setup: Ints, ends: Ints) -> None:
    for lot in range(len(shop.family)):
        arrival = shop.ready[lot]
        for stage in range(len(shop.wait)):
            if not shop.visits[stage, lot]:
                continue
            best, arrival = NEVER, max(arrival, shop.not_before[stage, lot])
            for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
                if may_run(shop, stage, machine, lot):
                    calendar, run = shop.calendar[machine], run_time(shop, machine, lot)
                    arrives = to_clock(shop.calendars, calendar, arrival)
                    end = end_of_run(shop.free[machine], least_setup[machine, shop.family[lot]], arrives, run)
                    best = min(best, ends_at(shop.calendars, calendar, end, run))
            ends[stage, lot] = best
            arrival = best + shop.wait[stage]
