"""What the annealer knows of tools.

It times each machine as if tools were plenty, counts how many machines then hold each tool in each slice of time, and
pays for those beyond the tool's units. A tool's price rises while waiting for it does harm, and sinks while not.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.calendar import end_time, start_time
from packplan.engine.core.jit import inline, subroutine
from packplan.engine.core.records import Row, Table, columns, table
from packplan.engine.core.shop import Shop
from packplan.engine.core.times import Times
from packplan.engine.methods.search.stage_state import StageState, state_before
from packplan.engine.model.arrays import NONE

_SLICES = 1024
_LEAST_PRICE, _MOST_PRICE = 0.05, 1000.0
"""Of a second held beyond the units, against 1 for a second of workload."""
_RISE, _SINK = 1.3, 0.99
_TOOL = columns("units slice_s", "price factor")


class Pressure(NamedTuple):
    tools: Table
    holders: NDArray[np.int32]
    """[tool, slice]"""
    holds: NDArray[np.int32]
    """Rows of tool, first slice and stop slice. A machine's rows begin where its queue does."""


def blank_pressure(shop: Shop, state: StageState) -> Pressure:
    tools = table(_TOOL, len(shop.tools), units=shop.tools["count"], price=1.0)
    holds = np.zeros((len(state.places) if tools["units"].any() else 0, 3), np.int32)
    return Pressure(tools, np.zeros((len(tools), _SLICES), np.int32), holds)


@inline
def _hold(pressure: Pressure, tool: int, begin: int, stop: int) -> float:
    """Add a holder to some slices, or take one off if they are given backwards; gives the change in price."""
    own, holders, overuse = pressure.tools[tool], pressure.holders[tool], 0
    units = np.int32(own.units)
    for index in range(np.uint64(begin), np.uint64(stop)):
        holders[index] += 1
        overuse += holders[index] > units
    for index in range(np.uint64(stop), np.uint64(begin)):
        overuse -= holders[index] > units
        holders[index] -= 1
    return overuse * own.slice_s * own.price


@subroutine
def recount_machine(state: StageState, pressure: Pressure, machine: int) -> float:
    """Bring a machine's holds up to date with its facts; gives the change in price.

    Holds are rounded outwards, so that no clash is missed.
    """
    queue, holds, facts, places = state.queues[machine], pressure.holds, state.facts, state.places
    place, row, old_stop, change = queue.first, queue.first, queue.first + queue.holds, 0.0
    while place < queue.stop:
        first, head = place, facts[places[place]]
        while place < queue.stop and facts[places[place]].tool == head.tool:
            place += 1
        if head.tool == NONE:
            continue
        slice_s = pressure.tools[head.tool].slice_s
        setup = state.setups[state_before(state, machine, first, 0)[1] + head.recipe]
        begin = min(_SLICES, start_time(state.calendars, queue.calendar, head.end - head.run - setup) // slice_s)
        begin *= first > queue.first or head.tool != queue.kept_tool
        end = end_time(state.calendars, queue.calendar, facts[places[place - 1]].end)
        end = max(begin, min(_SLICES, (end + slice_s - 1) // slice_s))
        if row < old_stop and holds[row, 0] == head.tool:  # mostly only its ends have moved
            change += _hold(pressure, head.tool, begin, holds[row, 1])
            change += _hold(pressure, head.tool, holds[row, 2], end)
        else:
            change += _hold(pressure, holds[row, 0], holds[row, 2], holds[row, 1]) if row < old_stop else 0.0
            change += _hold(pressure, head.tool, begin, end)
        holds[row, 0], holds[row, 1], holds[row, 2], row = head.tool, begin, end, row + 1
    for gone in range(row, old_stop):
        change += _hold(pressure, holds[gone, 0], holds[gone, 2], holds[gone, 1])
    queue.holds = row - queue.first
    return change


@subroutine
def refresh_tool_cost(queue: Row, pressure: Pressure) -> None:
    """The price of the overuse that a machine takes part in, which is the most that a move of it can save."""
    queue.tool_cost = 0.0
    for row in range(queue.first, queue.first + queue.holds):
        own, holders, overuse = pressure.tools[pressure.holds[row, 0]], pressure.holders[pressure.holds[row, 0]], 0
        for index in range(np.uint64(pressure.holds[row, 1]), np.uint64(pressure.holds[row, 2])):
            overuse += holders[index] > own.units
        queue.tool_cost += overuse * own.slice_s * own.price


@inline
def count_holds(state: StageState, pressure: Pressure) -> None:
    """From nothing."""
    last_end = 0
    for queue in state.queues:
        if queue.stop > queue.first:
            last = state.facts[state.places[queue.stop - 1]]
            last_end = max(last_end, end_time(state.calendars, queue.calendar, last.end))
    for tool in range(len(pressure.tools)):
        pressure.tools[tool].slice_s = 1 + last_end * 3 // (2 * _SLICES)
        for index in range(_SLICES):
            pressure.holders[tool, index] = 0
    for machine in range(len(state.queues)):
        state.queues[machine].holds = 0
        recount_machine(state, pressure, machine)
    for queue in state.queues:
        refresh_tool_cost(queue, pressure)


@inline
def adapt_prices(state: StageState, times: Times, pressure: Pressure, first_op: int) -> None:
    """After the stage's exact timing. A wait does harm if it makes a run start past its window."""
    for tool in pressure.tools:
        tool.factor = 0.0
    for op in range(len(state.facts)):
        own, timed = state.facts[op], times.ops[first_op + op]
        if own.tool != NONE:
            is_harmful = timed.taken > max(0, timed.asked) and timed.end_clock - timed.run > own.latest
            pressure.tools[own.tool].factor = max(pressure.tools[own.tool].factor, _RISE if is_harmful else _SINK)
    for tool in pressure.tools:
        if tool.factor:
            tool.price = min(_MOST_PRICE, max(_LEAST_PRICE, tool.price * tool.factor))
