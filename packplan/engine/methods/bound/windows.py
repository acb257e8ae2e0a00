"""The time windows that every plan without lateness must keep. The bound and the integer program share them."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, has_choice_of_speed, run_times
from packplan.engine.core.calendar import ALWAYS_OPEN, Ints, clocks
from packplan.engine.core.earliest import earliest_arrivals_and_ends

_GRID = 8


class Windows(NamedTuple):
    """[stage, lot], where the lot has an operation."""

    earliest_start: Ints
    earliest_end: Ints
    latest_end: Ints


def time_windows(shop: Shop) -> Windows:
    visits, (arrivals, ends) = shop.visits, earliest_arrivals_and_ends(shop)
    # A run that pauses, or one on a slow machine, may begin long before its end.
    is_unsure = (shop.calendar != ALWAYS_OPEN).any() or has_choice_of_speed(shop)
    starts = np.maximum(arrivals, shop.not_before) if is_unsure else ends - shop.least_run
    pinned_run = np.where(shop.only_on == NONE, 0, run_times(shop, shop.only_on, np.arange(len(shop.due))))
    latest, leave_by = np.zeros_like(ends), shop.due.copy()
    for stage in reversed(range(len(shop.wait))):
        _, parents, children = shop.forks[shop.forks[:, 0] == stage].T
        np.minimum.at(leave_by, parents, leave_by[children])
        latest[stage] = np.minimum(leave_by, shop.keep_by[stage] + pinned_run[stage])
        leave_by = np.where(visits[stage], latest[stage] - shop.least_run[stage] - shop.wait_before[stage], leave_by)
    return Windows(starts, ends, latest)


def has_hopeless_lot(shop: Shop, windows: Windows) -> bool:
    return bool(((windows.earliest_end > windows.latest_end) & shop.visits).any())


def lot_shares(shop: Shop, windows: Windows, stage: int) -> np.ndarray:
    """[lot of the stage, period]: the work that the lot must do within a period, in machines.

    A set of lots needs at least the sum of its rows, in any period, rounded up.
    """
    lots = np.flatnonzero(shop.visits[stage])
    opens, closes, run = (
        windows.earliest_start[stage, lots],
        windows.latest_end[stage, lots],
        shop.least_run[stage, lots],
    )
    levels = np.linspace(0, 1, _GRID)
    edges = (np.unique(np.quantile(times, levels, method="nearest")) for times in (opens, closes))
    begin, end = (each.ravel() for each in np.meshgrid(*edges))
    begin, end = begin[begin < end], end[begin < end]
    machines = slice(shop.stage_from[stage], shop.stage_from[stage + 1])
    calendar = shop.calendar[machines, None]
    open_s = clocks(shop.calendars, calendar, np.minimum(end, NEVER)) - clocks(shop.calendars, calendar, begin)
    most = np.minimum(open_s, shop.capacity[machines, None]).max(axis=0)
    inside = run[:, None] - np.maximum(0, begin - opens[:, None]) - np.maximum(0, closes[:, None] - end)
    return np.maximum(0, inside) / np.maximum(1, most)


def machine_shares(shop: Shop, windows: Windows, stage: int) -> np.ndarray:
    """`lot_shares`, summed by family."""
    by_lot = lot_shares(shop, windows, stage)
    shares = np.zeros((shop.setup.shape[1] - 1, by_lot.shape[1]))
    np.add.at(shares, shop.family[shop.visits[stage]], by_lot)
    return shares


def machines_needed(shares: np.ndarray) -> np.ndarray:
    """From rows of summed shares. The tolerance keeps a rounding error from asking for one machine too many."""
    return np.maximum(1, np.ceil(shares.max(axis=-1, initial=0) - 1e-7))
