"""How likely each order is to be late when runs and setups do not take quite the time that was planned."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from packplan.engine.core.times import blank_times
from packplan.engine.core.timing import time_stages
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
    expected_overstays: float = 0.0
    """The mean number of orders that overstay somewhere."""


def risk_of(schedule: Schedule, stop: Callable[[], bool] | None = None) -> Risk:
    """Follows the plan's queues while each run and setup takes 90 to 110% of its time. A stop leaves fewer shakes."""
    shop, planned, rng = schedule.shop, np.array([schedule.run, schedule.setup]), np.random.default_rng(_SEED)
    times = blank_times(shop)._replace(shaken=np.zeros((len(shop.ops), 2), np.int64))
    queues, counts, shakes = schedule.queues.copy(), np.zeros(len(schedule.plant.orders)), 0
    overstays, order_of = 0, schedule.plant.order_of[schedule.plant.ops.lot]
    can_be_late = ~schedule.is_split & (schedule.finish >= 0)
    while shakes < SHAKES and not (shakes and stop and stop()):
        times.shaken[:] = np.rint(planned * rng.uniform(1 - SPREAD, 1 + SPREAD, planned.shape)).T
        time_stages(shop, schedule.terms, queues, times, 0, len(shop.stages))
        counts += shop.largest_by_order(((times.finish(shop) > schedule.due) & can_be_late).astype(np.int64))
        overstays += len(np.unique(order_of[times.ops["start"] > times.ops["expires"]]))
        shakes += 1
    names, shares = list(schedule.plant.orders), counts / shakes
    likeliest = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)].tolist()
    return Risk(
        {names[order]: float(shares[order]) for order in likeliest},
        float(shares.sum()),
        [names[order] for order in likeliest if shares[order] >= AT_RISK and not schedule.order_late_by[order]],
        overstays / shakes,
    )
