"""A plan as one line-up of all orders: every machine takes its lots in that order.

Times are on the whole plant's working clock. Tools, single machines' downtime, margin, steadiness and the setups
between one order's lots of different families are left to the exact score of the plans that come of it.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.arrays import NEVER, NONE, Shop, is_split, largest_by_order
from packplan.engine.core.calendar import Ints, clocks, start_times
from packplan.engine.core.queues import Queues
from packplan.engine.core.timing import Times


def _record(places: str, times: str) -> np.dtype[Any]:
    """Unsigned places spare the test for a negative index, and single precision doubles a vector's width."""
    return np.dtype([(name, "u4") for name in places.split()] + [(name, "f4") for name in times.split()])


_LOT = _record("first_operation stop_operation family is_split has_parent", "ready due priority")
_OPERATION = _record("lot order setups machine first_machine stop_machine", "run not_before keep_by wait")
_MACHINE = _record("first_setups runs qualified", "free capacity")


class Lineup(NamedTuple):
    orders: Ints
    lots: NDArray[Any]
    """Order by order, each parent before its sub-lots."""
    lots_from: NDArray[np.uint64]
    operations: NDArray[Any]
    """Lot by lot. Like a machine's, their `setups`, `runs` and `qualified` say where a row of those begins."""
    machines: NDArray[Any]
    setups: NDArray[np.float32]
    runs: NDArray[np.float32]
    qualified: NDArray[np.bool_]
    idle: int


def lineup_of(shop: Shop, times: Times) -> Lineup:
    """On the machines that the timed plan gives its lots, and in the order of the means of their starts."""
    mean_start = (times.start * shop.visits).sum(axis=0) // np.maximum(1, shop.visits.sum(axis=0))
    orders = np.argsort(largest_by_order(shop, mean_start), kind="stable")
    lots = np.lexsort((~is_split(shop), shop.order))
    return Lineup(
        orders=orders,
        lots=_lots(shop, lots),
        lots_from=np.searchsorted(shop.order[lots], np.arange(len(orders) + 1)).astype(np.uint64),
        operations=_operations(shop, times, lots),
        machines=_machines(shop),
        setups=np.concatenate([shop.setup.ravel(), shop.first_setup.ravel()], dtype=np.float32),
        runs=shop.runs.ravel().astype(np.float32),
        qualified=shop.qualified.ravel(),
        idle=shop.setup.shape[1] - 1,
    )


def _plant_clock(shop: Shop, times: Ints) -> Ints:
    return np.where(times < NEVER, clocks(shop.calendars, shop.calendar[-1], times), NEVER)


def _lots(shop: Shop, lots: Ints) -> NDArray[Any]:
    each, operations = np.zeros(len(lots), _LOT), shop.visits.sum(axis=0)[lots]
    each["first_operation"], each["stop_operation"] = np.cumsum(operations) - operations, np.cumsum(operations)
    each["is_split"], each["has_parent"] = is_split(shop)[lots], np.isin(lots, shop.forks[:, 2])
    each["ready"], each["due"] = _plant_clock(shop, shop.ready[lots]), _plant_clock(shop, shop.due[lots])
    each["family"], each["priority"] = shop.family[lots], shop.priority[lots] * (operations > 0)
    return each


def _operations(shop: Shop, times: Times, in_order: Ints) -> NDArray[Any]:
    places, stages = np.nonzero(shop.visits.T[in_order])
    lots, each, width = in_order[places], np.zeros(len(places), _OPERATION), shop.setup.shape[1]
    ops, only_on = (stages, lots), shop.only_on[stages, lots]
    each["lot"], each["order"], each["setups"] = lots, shop.order[lots], (stages * width + shop.family[lots]) * width
    each["machine"], each["run"], each["wait"] = times.machine[ops], times.run[ops], shop.wait[stages]
    each["first_machine"] = np.where(only_on == NONE, shop.stage_from[stages], only_on)
    each["stop_machine"] = np.where(only_on == NONE, shop.stage_from[stages + 1], only_on + 1)
    each["not_before"], each["keep_by"] = (
        _plant_clock(shop, shop.not_before[ops]),
        _plant_clock(shop, shop.keep_by[ops]),
    )
    return each


def _machines(shop: Shop) -> NDArray[Any]:
    each, rows = np.zeros(len(shop.free), _MACHINE), np.arange(len(shop.free)) * shop.setup.shape[1]
    each["first_setups"], each["runs"], each["qualified"] = shop.setup.size + rows, shop.speed * len(shop.family), rows
    each["free"] = _plant_clock(shop, start_times(shop.calendars, shop.calendar[:-1], shop.free))
    each["capacity"] = shop.capacity
    return each


def queues_of(lineup: Lineup, orders: Ints, machines: Ints) -> Queues:
    """For these orders in line, with these machines for the line-up's operations."""
    in_turn = np.lexsort((np.argsort(orders)[lineup.operations["order"]], machines))
    size = np.bincount(machines, minlength=len(lineup.machines)).astype(np.int64)
    return Queues(lineup.operations["lot"][in_turn].astype(np.int64), np.cumsum(size) - size, size)
