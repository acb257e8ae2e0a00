"""The time windows that every plan without lateness must keep. The bound and the integer program share them."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.calendar import ALWAYS_OPEN, clocks
from packplan.engine.core.earliest import earliest_arrivals_and_ends
from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms
from packplan.engine.model.arrays import NEVER, NONE, Ints

_GRID = 8


class Windows(NamedTuple):
    """By operation."""

    earliest_start: Ints
    earliest_end: Ints
    latest_end: Ints


def time_windows(shop: Shop, terms: Terms) -> Windows:
    (arrivals, ends), ops, pins = earliest_arrivals_and_ends(shop, terms), shop.ops, terms.ops
    # A run that pauses, or one on a slow machine, may begin long before its end.
    is_unsure = (shop.machines["calendar"] != ALWAYS_OPEN).any() or shop.has_choice_of_speed
    starts = np.maximum(arrivals, pins["pinned_from"]) if is_unsure else ends - ops["least_run"]
    latest, pinned = np.full(len(ops), 2 * NEVER), np.flatnonzero(terms.pinned)
    latest[pinned] = pins["keep_by"][pinned] + shop.run_times(pins["only_on"][pinned], pinned)
    latest[shop.lots["last"]] = np.minimum(latest[shop.lots["last"]], terms.due)
    newest = shop.lots["last"]
    while len(newest := newest[ops["previous"][newest] != NONE]):
        previous = ops["previous"][newest]
        np.minimum.at(latest, previous, latest[newest] - ops["least_run"][newest] - ops["wait"][previous])
        newest = np.unique(previous)
    return Windows(starts, ends, latest)


def has_hopeless_lot(windows: Windows) -> bool:
    return bool((windows.earliest_end > windows.latest_end).any())


def open_ops(shop: Shop, terms: Terms, stage: int) -> Ints:
    """Those of the stage that are neither running nor frozen."""
    return np.r_[shop.ops_at(stage)][terms.movable[shop.ops_at(stage)]]


def lot_shares(shop: Shop, terms: Terms, windows: Windows, stage: int) -> np.ndarray:
    """[open operation, period]: the work that it must do within a period, in machines.

    A set of lots needs at least the sum of its rows, in any period, rounded up.
    """
    ops = open_ops(shop, terms, stage)
    opens, closes, run = windows.earliest_start[ops], windows.latest_end[ops], shop.ops["least_run"][ops]
    levels = np.linspace(0, 1, _GRID)
    edges = (np.unique(np.quantile(times, levels, method="nearest")) for times in (opens, closes))
    begin, end = (each.ravel() for each in np.meshgrid(*edges))
    begin, end = begin[begin < end], end[begin < end]
    machines = shop.machines_at(stage)
    calendar = shop.machines["calendar"][machines, None]
    open_s = np.diff(clocks(shop.calendars, calendar, np.array([begin, end.clip(max=NEVER)])[:, None]), axis=0)[0]
    most = np.minimum(open_s, terms.capacity_left[machines, None]).max(axis=0)
    inside = run[:, None] - np.maximum(0, begin - opens[:, None]) - np.maximum(0, closes[:, None] - end)
    return np.maximum(0, inside) / np.maximum(1, most)


def machine_shares(shop: Shop, terms: Terms, windows: Windows, stage: int) -> np.ndarray:
    """`lot_shares`, summed by recipe."""
    by_lot = lot_shares(shop, terms, windows, stage)
    shares = np.zeros((len(shop.setup_matrix(stage)) - 1, by_lot.shape[1]))
    np.add.at(shares, shop.ops["recipe"][open_ops(shop, terms, stage)], by_lot)
    return shares


def machines_needed(shares: np.ndarray) -> np.ndarray:
    """From rows of summed shares. The tolerance keeps a rounding error from asking for one machine too many."""
    return np.maximum(1, np.ceil(shares.max(axis=-1, initial=0) - 1e-7))
