"""A plan as one line-up of all orders: every machine takes its lots in that order.

Times are on the whole plant's working clock. Tools, single machines' downtime, margin, steadiness and the setups
between one order's lots of different families are left to the exact score of the plans that come of it.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.calendar import start_times
from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms
from packplan.engine.core.times import Times
from packplan.engine.model.arrays import NONE, Ints, Mask


def _record(places: str, times: str) -> np.dtype[Any]:
    """Unsigned places spare the test for a negative index, and single precision doubles a vector's width."""
    return np.dtype([(name, "u4") for name in places.split()] + [(name, "f4") for name in times.split()])


_LOT = _record("first_operation stop_operation is_split has_parent", "ready due priority")
_OPERATION = _record("op order recipe setups machine first_machine stop_machine", "run not_before keep_by wait")
_MACHINE = _record("first_setups runs able idle", "free capacity")


class Lineup(NamedTuple):
    orders: Ints
    lots: NDArray[Any]
    """Order by order, each parent before its sub-lots."""
    lots_from: NDArray[np.uint64]
    operations: NDArray[Any]
    """Lot by lot. Like a machine's, their `setups`, `runs` and `able` say where a row of those begins."""
    machines: NDArray[Any]
    setups: NDArray[np.float32]
    runs: NDArray[np.float32]
    able: Mask


def lineup_of(shop: Shop, terms: Terms, times: Times) -> Lineup:
    """On the machines that the timed plan gives its lots, and in the order of the means of their starts."""
    ops = np.flatnonzero(terms.movable)
    counts = np.bincount(shop.ops["lot"][ops], minlength=len(shop.lots))
    mean_start = np.bincount(shop.ops["lot"][ops], times.ops["start"][ops], len(counts)) // np.maximum(1, counts)
    orders = np.argsort(shop.largest_by_order(mean_start.astype(np.int64)), kind="stable")
    lots = np.lexsort((-shop.lots["is_split"], shop.lots["order"]))
    ops = ops[np.argsort(np.argsort(lots)[shop.ops["lot"][ops]], kind="stable")]
    return Lineup(
        orders=orders,
        lots=_lots(shop, terms, times, lots, counts[lots], ops),
        lots_from=np.searchsorted(shop.lots["order"][lots], np.arange(len(orders) + 1)).astype(np.uint64),
        operations=_operations(shop, terms, times, ops),
        machines=_machines(shop, terms),
        setups=shop.setups.astype(np.float32),
        runs=shop.runs.astype(np.float32),
        able=shop.able,
    )


def _lots(shop: Shop, terms: Terms, times: Times, lots: Ints, counts: Ints, ops: Ints) -> NDArray[Any]:
    each, first = np.zeros(len(lots), _LOT), ops[np.minimum(np.cumsum(counts) - counts, len(ops) - 1)]
    previous = shop.ops["previous"][first]
    each["first_operation"], each["stop_operation"] = np.cumsum(counts) - counts, np.cumsum(counts)
    each["is_split"], each["has_parent"] = shop.lots["is_split"][lots], (previous != NONE) & terms.movable[previous]
    ready = np.where(each["has_parent"], shop.ops["ready"][first], times.ops["arrival"][first])
    each["ready"], each["due"] = shop.on_plant_clock(ready), shop.on_plant_clock(terms.due[lots])
    each["priority"] = terms.priority[lots] * (counts > 0)
    return each


def _operations(shop: Shop, terms: Terms, times: Times, ops: Ints) -> NDArray[Any]:
    each, facts, pins, stages = np.zeros(len(ops), _OPERATION), shop.ops[ops], terms.ops[ops], shop.ops["stage"][ops]
    each["op"], each["order"], each["recipe"] = ops, shop.lots["order"][facts["lot"]], facts["recipe"]
    each["setups"], each["wait"] = facts["setup_row"], facts["wait"]
    each["machine"], each["run"] = times.ops["machine"][ops], times.ops["run"][ops]
    each["first_machine"] = np.where(pins["only_on"] == NONE, shop.stages["first_machine"][stages], pins["only_on"])
    each["stop_machine"] = np.where(pins["only_on"] == NONE, shop.stages["stop_machine"][stages], pins["only_on"] + 1)
    each["not_before"], each["keep_by"] = shop.on_plant_clock(pins["pinned_from"]), shop.on_plant_clock(pins["keep_by"])
    return each


def _machines(shop: Shop, terms: Terms) -> NDArray[Any]:
    each, facts = np.zeros(len(shop.machines), _MACHINE), shop.machines
    each["first_setups"], each["runs"], each["able"] = terms.machines["setup_row"], facts["runs_row"], facts["able_row"]
    each["free"] = shop.on_plant_clock(start_times(shop.calendars, facts["calendar"], terms.machines["free"]))
    each["idle"], each["capacity"] = facts["idle"], terms.capacity_left
    return each


def queues_of(lineup: Lineup, frozen: Queues, orders: Ints, machines: Ints) -> Queues:
    """For these orders in line, with these machines for the line-up's operations."""
    in_turn = np.argsort(np.argsort(orders)[lineup.operations["order"]], kind="stable")
    return frozen.extended(lineup.operations["op"][in_turn].astype(np.int64), machines[in_turn])
