"""What the annealer knows of tools.

It times each machine as if tools were plenty, counts how many machines then hold each tool in each slice of time, and
pays for those beyond the tool's units. A tool's price rises while waiting for it does harm, and sinks while not.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.arrays import NONE, Shop
from packplan.engine.core.calendar import Ints, end_time, start_time
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, lot_at
from packplan.engine.core.timing import SLIP, Times
from packplan.engine.core.tools import ASKED, BEGIN, KEPT, MACHINE, STOP, TAKEN, TOOL, UNTIL, last_held
from packplan.engine.methods.search.stage_facts import END, FAMILY, LATEST, RUN, link

_SLICES = 1024
_FIRST_PRICE, _LEAST_PRICE, _MOST_PRICE = 1.0, 0.05, 1000.0
_RISE, _SINK = 1.3, 0.99


class Pressure(NamedTuple):
    holders: NDArray[np.int32]
    """[tool, slice]"""
    holds: NDArray[np.int32]
    """Rows of tool, first slice and stop slice. A machine's rows begin where its queue does."""
    hold_count: Ints
    slice_s: Ints
    """One number."""
    price: NDArray[np.float64]
    """[tool]: of a second held beyond its units."""
    owed: NDArray[np.float64]
    """[machine]: the price of the overuse that it takes part in, when that was last worked out."""


def blank_pressure(shop: Shop, queues: Queues) -> Pressure:
    tools = len(shop.tools.unit_from) - 1
    holds = np.zeros((len(queues.lots) if shop.tools.at_stage.any() else 0, 3), np.int32)
    return Pressure(
        np.zeros((tools, _SLICES), np.int32), holds, np.zeros_like(shop.free), np.ones(1, np.int64),
        np.full(tools, _FIRST_PRICE), np.zeros(len(shop.free)),
    )  # fmt: skip


@inline
def _slice(pressure: Pressure, time: int, rounds_up: bool) -> int:
    """Holds are rounded outwards, so that no clash is missed."""
    return min(_SLICES, (time + rounds_up * (pressure.slice_s[0] - 1)) // pressure.slice_s[0])


@inline
def _hold(shop: Shop, pressure: Pressure, tool: int, begin: int, stop: int) -> float:
    """Add a holder to some slices, or take one off if they are given backwards; gives the change in price."""
    units, overuse = shop.tools.unit_from[tool + 1] - shop.tools.unit_from[tool], 0
    for index in range(begin, stop):
        pressure.holders[tool, index] += 1
        overuse += pressure.holders[tool, index] > units
    for index in range(stop, begin):
        overuse -= pressure.holders[tool, index] > units
        pressure.holders[tool, index] -= 1
    return overuse * pressure.slice_s[0] * pressure.price[tool]


@kernel
def recount_machine(shop: Shop, queues: Queues, facts: Ints, pressure: Pressure, stage: int, machine: int) -> float:
    """Bring a machine's holds up to date with its facts; gives the change in price."""
    holds, calendar, first = pressure.holds, shop.calendar[machine], queues.first[machine]
    (kept, kept_from), row, old_stop = last_held(shop, machine), first, first + pressure.hold_count[machine]
    place, stop, family, change = first, first + queues.size[machine], NONE, 0.0
    while place < stop:
        head, is_first = queues.lots[place], place == first
        tool = shop.tools.needed[stage, facts[head, FAMILY]]
        while place < stop and shop.tools.needed[stage, facts[queues.lots[place], FAMILY]] == tool:
            place += 1
        tail = queues.lots[place - 1]
        if tool != NONE:
            set_up_from = facts[head, END] - facts[head, RUN] - link(shop, stage, machine, family, facts[head, FAMILY])
            begin = _slice(pressure, start_time(shop.calendars, calendar, set_up_from), False)
            begin = _slice(pressure, kept_from, True) if is_first and tool == kept else begin
            end = max(begin, _slice(pressure, end_time(shop.calendars, calendar, facts[tail, END]), True))
            if row < old_stop and holds[row, 0] == tool:  # mostly only its ends have moved
                change += _hold(shop, pressure, tool, begin, holds[row, 1]) + _hold(
                    shop, pressure, tool, holds[row, 2], end
                )
            else:
                change += _hold(shop, pressure, holds[row, 0], holds[row, 2], holds[row, 1]) if row < old_stop else 0.0
                change += _hold(shop, pressure, tool, begin, end)
            holds[row, 0], holds[row, 1], holds[row, 2] = tool, begin, end
            row += 1
        family = facts[tail, FAMILY]
    for gone in range(row, old_stop):
        change += _hold(shop, pressure, holds[gone, 0], holds[gone, 2], holds[gone, 1])
    pressure.hold_count[machine] = row - first
    return change


@kernel
def refresh_owed(shop: Shop, queues: Queues, pressure: Pressure, machine: int) -> None:
    pressure.owed[machine] = 0.0
    for row in range(queues.first[machine], queues.first[machine] + pressure.hold_count[machine]):
        tool, overuse = pressure.holds[row, 0], 0
        holders, units = pressure.holders[tool], shop.tools.unit_from[tool + 1] - shop.tools.unit_from[tool]
        for index in range(np.uint64(pressure.holds[row, 1]), np.uint64(pressure.holds[row, 2])):
            overuse += holders[index] > units
        pressure.owed[machine] += overuse * pressure.slice_s[0] * pressure.price[tool]


@kernel
def count_holds(shop: Shop, queues: Queues, facts: Ints, pressure: Pressure, stage: int) -> None:
    """From nothing, for a stage whose facts are prepared."""
    first, stop, last_end = shop.stage_from[stage], shop.stage_from[stage + 1], 0
    for machine in range(first, stop):
        last = lot_at(queues, machine, queues.size[machine] - 1)
        if last != NONE:
            last_end = max(last_end, end_time(shop.calendars, shop.calendar[machine], facts[last, END]))
    pressure.slice_s[0] = 1 + last_end * 3 // (2 * _SLICES)
    for tool in range(len(pressure.price)):
        for index in range(_SLICES):
            pressure.holders[tool, index] = 0
    for row in range(shop.tools.earlier_from[first], shop.tools.earlier_from[stop]):
        turn = shop.tools.earlier[row]
        if turn[UNTIL] != NONE:
            _hold(shop, pressure, turn[TOOL], _slice(pressure, turn[TAKEN], False), _slice(pressure, turn[UNTIL], True))
    for machine in range(first, stop):
        pressure.hold_count[machine] = 0
        recount_machine(shop, queues, facts, pressure, stage, machine)
    for machine in range(first, stop):
        refresh_owed(shop, queues, pressure, machine)


@kernel
def adapt_prices(shop: Shop, queues: Queues, times: Times, facts: Ints, pressure: Pressure, stage: int) -> None:
    """After the stage's exact timing. A wait does harm if it makes a run start past its window."""
    turns = times.turns.rows[stage]
    for tool in range(len(pressure.price)):
        is_used = is_harmful = False
        for turn in range(times.turns.taken[stage]):
            if turns[turn, TOOL] != tool:
                continue
            is_used, machine = True, turns[turn, MACHINE]
            has_waited = turns[turn, TAKEN] > max(0, turns[turn, ASKED])
            if turns[turn, BEGIN] == turns[turn, STOP]:  # frozen work
                is_harmful |= has_waited and times.totals[stage, SLIP] > 0
                continue
            lot = lot_at(queues, machine, turns[turn, BEGIN])
            is_harmful |= has_waited and times.end_clock[stage, lot] - times.run[stage, lot] > facts[lot, LATEST]
            is_harmful |= (
                turns[turn, BEGIN] == 0 and turns[turn, ASKED] > KEPT and last_held(shop, machine) == (tool, 0)
            )
        if is_used:
            factor = _RISE if is_harmful else _SINK
            pressure.price[tool] = min(_MOST_PRICE, max(_LEAST_PRICE, pressure.price[tool] * factor))
