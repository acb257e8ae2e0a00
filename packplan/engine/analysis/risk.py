"""How likely each order is to be late when runs and setups do not take quite the time that was planned."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import is_split, largest_by_order, stage_of_machines
from packplan.engine.core.timing import blank_times, time_stages
from packplan.engine.schedule import Schedule

SHAKES = 100
SPREAD = 0.1
AT_RISK = 0.2
_SEED = 0


class Risk(NamedTuple):
    chance: dict[str, float]
    """The share of the shakes in which an order is late, for those that ever are."""
    expected_late: float
    """The mean number of late orders."""
    at_risk: list[str]
    """On time as planned, but late in at least one shake in five; the likeliest first."""


def risk_of(schedule: Schedule, stop: Callable[[], bool] | None = None) -> Risk:
    """Follows the plan's queues while each run and setup takes 90 to 110% of its time. A stop leaves fewer shakes."""
    planned, chance = schedule.times, np.random.default_rng(_SEED)
    runs, setups = planned.run.copy(), planned.setup.copy()
    shop = schedule.shop._replace(runs=runs, speed=stage_of_machines(schedule.shop), shaken_setup=setups)
    times, counts, shakes = blank_times(shop), np.zeros(len(schedule.plant.orders)), 0
    can_be_late = ~is_split(shop) & (schedule.finish >= 0)
    while shakes < SHAKES and not (shakes and stop and stop()):
        for shaken, seconds in ((runs, planned.run), (setups, planned.setup)):
            shaken[:] = np.rint(seconds * chance.uniform(1 - SPREAD, 1 + SPREAD, seconds.shape))
        time_stages(shop, schedule.queues, times, 0, len(shop.wait))
        counts += largest_by_order(shop, ((times.finish[-1] > shop.due) & can_be_late).astype(np.int64))
        shakes += 1
    names, shares = list(schedule.plant.orders), counts / shakes
    likeliest = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)].tolist()
    return Risk(
        {names[order]: float(shares[order]) for order in likeliest},
        float(shares.sum()),
        [names[order] for order in likeliest if shares[order] >= AT_RISK and not schedule.order_late_by[order]],
    )
