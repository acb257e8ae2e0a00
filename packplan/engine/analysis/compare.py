"""How two plans differ."""

from bisect import bisect_left
from itertools import compress
from typing import NamedTuple

import numpy as np

from packplan.engine.core.queues import Queues
from packplan.engine.schedule import Schedule


class Turned(NamedTuple):
    """Of the orders that are in both plans."""

    late: list[str]
    on_time: list[str]


def turned(before: Schedule, after: Schedule) -> Turned:
    was, now = (set(compress(each.plant.orders, each.order_late_by)) for each in (before, after))
    shared = before.plant.orders.keys() & after.plant.orders.keys()
    return Turned(sorted((now - was) & shared), sorted((was - now) & shared))


def count_moved(before: Queues, after: Queues) -> int:
    """The fewest operations that must be picked up to get from one plan to the other."""
    moved = 0
    for machine in range(len(before.first) - 1):
        old, new = before.of(machine), after.of(machine)
        if np.array_equal(old, new):
            continue
        rank = {op: position for position, op in enumerate(old.tolist())}
        in_order: list[int] = []  # its length is that of the longest run of operations that kept their order
        for position in (rank[op] for op in new.tolist() if op in rank):
            at = bisect_left(in_order, position)
            in_order[at : at + 1] = [position]
        moved += len(new) - len(in_order)
    return moved
