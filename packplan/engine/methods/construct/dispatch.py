"""Dispatching: each lot in turn goes last on the machine that suits it best. A plan in milliseconds."""

from collections.abc import Callable

import numpy as np

from packplan.engine.core.append import append_lots
from packplan.engine.core.arrays import NO_HALT, Shop
from packplan.engine.core.calendar import Ints
from packplan.engine.core.queues import Queues, empty, packed, roomy
from packplan.engine.core.timing import blank_times, time_stages

Urgency = Callable[[Ints], np.ndarray]
"""From the lots' arrivals at a stage, a key by which they take their turns there."""


def earliest_due_date(shop: Shop) -> Queues:
    """What a planner does in a spreadsheet: by due date, each lot to the machine where it ends first."""
    return dispatch(shop, lambda arrival: shop.due)


def dispatch(shop: Shop, urgency: Urgency, setup_price: float = 0.0, halt: Ints = NO_HALT) -> Queues:
    """A second of avoidable workload counts as `setup_price` more seconds when a machine is chosen. Pins may slip."""
    queues, times = roomy(empty(len(shop.free)), len(shop.family)), blank_times(shop)
    for stage in range(len(shop.wait)):
        arrival = np.maximum(times.arrival[stage], shop.not_before[stage])
        append_lots(shop, queues, times, stage, np.lexsort((arrival, urgency(arrival))), setup_price, halt)
        time_stages(shop, queues, times, stage, stage + 1)
    return packed(queues)
