"""Finds sets of families that a flow of machines enters less often than their work needs."""

import math

import numpy as np

from packplan.engine.core.calendar import Ints
from packplan.engine.core.jit import kernel

_LEAST_SHORTFALL = 0.02


def short_sets(
    seeds: Ints, inflow: np.ndarray, between: np.ndarray, ties: np.ndarray, shares: np.ndarray
) -> np.ndarray:
    """[set, family]. A set grows from each seed along the flow `between` families, and is kept at its worst."""
    width = len(inflow)
    order, sizes = np.zeros((len(seeds), width), np.int64), np.zeros(len(seeds), np.int64)
    _grow(seeds, inflow, between, ties, shares, order, sizes, np.zeros((2, width)), np.zeros(shares.shape[1]))
    sets = np.zeros(order.shape, np.bool_)
    np.put_along_axis(sets, order, np.arange(width) < sizes[:, None], 1)
    return np.array(list({each.tobytes(): each for each in sets[sizes > 0]}.values()))


@kernel
def _grow(
    seeds: Ints, inflow: np.ndarray, between: np.ndarray, ties: np.ndarray, shares: np.ndarray, order: Ints,
    sizes: Ints, scratch: np.ndarray, work: np.ndarray,
) -> None:  # fmt: skip
    linked, pull = scratch[0], scratch[1]
    for row in range(len(seeds)):
        added, entries, worst = seeds[row], 0.0, _LEAST_SHORTFALL
        for family in range(len(inflow)):
            linked[family], pull[family] = 0.0, -inflow[family]
        for period in range(len(work)):
            work[period] = 0.0
        for step in range(len(inflow)):
            order[row, step], pull[added] = added, -np.inf
            entries += inflow[added] - linked[added]
            machines = 1.0
            for period in range(len(work)):
                work[period] += shares[added, period]
                machines = max(machines, work[period])
            shortfall = math.ceil(machines - 1e-6) - entries
            if shortfall > worst + 1e-6:
                worst, sizes[row] = shortfall, step + 1
            best = 0
            for family in range(len(inflow)):
                linked[family] += between[added, family]
                pull[family] += between[added, family] + ties[added, family]
                if pull[family] > pull[best]:
                    best = family
            added = best
