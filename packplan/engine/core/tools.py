"""Shares a stage's scarce tools out: first come, first served.

A turn is some runs in a row on one machine that need the same tool, or none. Turns are timed in the order in which
they ask for their tool, and each takes the unit that is free first. Lots come from earlier stages, so a turn's end is
known as soon as it has its unit, and nothing can deadlock.
"""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, run_time, setup_taken
from packplan.engine.core.calendar import Ints, ends_at, start_time, to_clock
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, lot_at
from packplan.engine.core.steps import end_of_run

RUNNING, KEPT, SETTING_UP = -NEVER, 1 - NEVER, 2 - NEVER
"""When a machine asks for the tool that it has at the plan start: before all others, and in this order."""

# The first four are also those of `Tools.earlier`. There, UNTIL is NONE for a tool that is held only if the machine's
# first lot needs it. BEGIN and STOP are positions in the queue. All units are held from TAKEN until FULL_UNTIL.
TOOL, ASKED, TAKEN, UNTIL, MACHINE, BEGIN, STOP, UNIT, FULL_UNTIL = range(9)
GOES_ON = 4
_ROW, _POSITION, _CLOCK = range(3)
_MACHINE_BITS = 20


class Turns(NamedTuple):
    rows: Ints
    """[stage, turn], in the order in which they were timed."""
    taken: Ints
    """[stage]: how many rows are in use."""
    given_at: Ints
    """[stage, lot]: when a run that had to wait got its tool; otherwise 0."""
    unit_free: Ints
    machines: Ints
    heap: Ints


def blank_turns(shop: Shop) -> Turns:
    stages, lots = shop.visits.shape if shop.tools.at_stage.any() else (0, 0)
    return Turns(
        np.zeros((stages, lots + len(shop.tools.earlier), 9), np.int64),
        np.zeros(len(shop.wait), np.int64),
        np.zeros((stages, lots), np.int64),
        np.zeros(shop.tools.unit_from[-1], np.int64),
        np.zeros((len(shop.free), 3), np.int64),
        np.zeros_like(shop.free),
    )


def holder_before(shop: Shop, turns: Turns, ends: Ints, stage: int, lot: int) -> Ints:
    """The lots whose runs freed the tool that this one waited for; one, but for ties and frozen work."""
    tools = shop.tools.needed[stage, shop.family]
    return np.flatnonzero(shop.visits[stage] & (tools == tools[lot]) & (ends[stage] == turns.given_at[stage, lot]))


@inline
def tool_of(shop: Shop, stage: int, lot: int) -> int:
    return NONE if lot == NONE else shop.tools.needed[stage, shop.family[lot]]


@inline
def last_held(shop: Shop, machine: int) -> tuple[int, int]:
    """The tool that the machine keeps if its first lot needs it, and from when; or NONE."""
    row = shop.tools.earlier_from[machine + 1] - 1
    if row < shop.tools.earlier_from[machine] or not shop.tools.earlier[row, GOES_ON]:
        return NONE, 0
    return shop.tools.earlier[row, TOOL], max(0, shop.tools.earlier[row, UNTIL])


@inline
def _sift(heap: Ints, size: int, place: int) -> None:
    key = heap[place]
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and heap[child + 1] < heap[child]:
            child += 1
        if key <= heap[child]:
            break
        heap[place], place = heap[child], child
    heap[place] = key


@inline
def _first_free(shop: Shop, turns: Turns, tool: int) -> int:
    best = shop.tools.unit_from[tool]
    for unit in range(best + 1, shop.tools.unit_from[tool + 1]):
        if turns.unit_free[unit] < turns.unit_free[best]:
            best = unit
    return best


@inline
def _arrives(shop: Shop, arrival: Ints, stage: int, machine: int, lot: int) -> int:
    return to_clock(shop.calendars, shop.calendar[machine], max(arrival[lot], shop.not_before[stage, lot]))


@inline
def _next_ask(shop: Shop, queues: Queues, arrival: Ints, turns: Turns, stage: int, machine: int) -> int:
    """The machine's key in the heap: when its next turn would begin, and then its number."""
    row, position = turns.machines[machine, _ROW], turns.machines[machine, _POSITION]
    asks, lot = NEVER, lot_at(queues, machine, position)
    if row < shop.tools.earlier_from[machine + 1]:
        asks = shop.tools.earlier[row, ASKED]
    elif lot != NONE:
        setup = setup_taken(shop, stage, machine, lot_at(queues, machine, position - 1), lot)
        begins = max(turns.machines[machine, _CLOCK], _arrives(shop, arrival, stage, machine, lot) - setup)
        asks = start_time(shop.calendars, shop.calendar[machine], begins)
        if position == 0 and begins == 0 and shop.tools.first_ask[machine] < 0:
            asks = shop.tools.first_ask[machine]
    return (asks << _MACHINE_BITS) + machine


@inline
def _run_turn(shop: Shop, queues: Queues, arrival: Ints, turns: Turns, stage: int, machine: int, tool: int) -> int:
    """Run the machine's next lots for as long as they need this tool; gives when the last one ends."""
    position, clock, run = turns.machines[machine, _POSITION], turns.machines[machine, _CLOCK], 0
    while position < queues.size[machine] and tool_of(shop, stage, lot_at(queues, machine, position)) == tool:
        lot = lot_at(queues, machine, position)
        setup, run = (
            setup_taken(shop, stage, machine, lot_at(queues, machine, position - 1), lot),
            run_time(shop, machine, lot),
        )
        clock = end_of_run(clock, setup, _arrives(shop, arrival, stage, machine, lot), run)
        position += 1
    turns.machines[machine, _POSITION], turns.machines[machine, _CLOCK] = position, clock
    return ends_at(shop.calendars, shop.calendar[machine], clock, run)


@inline
def _take_turn(shop: Shop, queues: Queues, arrival: Ints, turns: Turns, stage: int, machine: int, asked: int) -> int:
    """Time and record the machine's next turn; gives by how much it moves work that should stay put."""
    tools, calendar = shop.tools, shop.calendar[machine]
    row, begin = turns.machines[machine, _ROW], turns.machines[machine, _POSITION]
    lot, is_earlier = lot_at(queues, machine, begin), row < tools.earlier_from[machine + 1]
    tool = tools.earlier[row, TOOL] if is_earlier else tool_of(shop, stage, lot)
    unit = NONE if tool == NONE else _first_free(shop, turns, tool)
    taken, until, slip, goes_on = max(asked, 0 if unit == NONE else turns.unit_free[unit]), 0, 0, True
    if is_earlier:
        turns.machines[machine, _ROW] += 1
        until = tools.earlier[row, UNTIL]
        goes_on = tools.earlier[row, GOES_ON] != 0 and tool_of(shop, stage, lot) == tool
        if until == NONE and (taken > 0 or not goes_on):
            return tools.refusal * goes_on
        was_taken = tools.earlier[row, TAKEN]
        slip = abs(to_clock(shop.calendars, calendar, taken) - to_clock(shop.calendars, calendar, was_taken))
    elif taken > asked:
        turns.given_at[stage, lot] = taken
        turns.machines[machine, _CLOCK] = to_clock(shop.calendars, calendar, taken)
    if goes_on:
        until = _run_turn(shop, queues, arrival, turns, stage, machine, tool)
    turn = turns.rows[stage, turns.taken[stage]]
    turns.taken[stage] += 1
    turn[TOOL], turn[ASKED], turn[TAKEN], turn[UNTIL], turn[UNIT] = tool, asked, taken, until, unit
    turn[MACHINE], turn[BEGIN], turn[STOP] = machine, begin, turns.machines[machine, _POSITION]
    if unit != NONE:
        turns.unit_free[unit] = until
        turn[FULL_UNTIL] = turns.unit_free[_first_free(shop, turns, tool)]
    return slip


@kernel
def share_tools(shop: Shop, queues: Queues, arrival: Ints, turns: Turns, stage: int) -> int:
    """Fill in the stage's turns from its lots' arrivals; gives the slip of the frozen work."""
    first, size, heap = shop.stage_from[stage], shop.stage_from[stage + 1] - shop.stage_from[stage], turns.heap
    turns.taken[stage] = slip = 0
    for lot in range(len(arrival)):
        turns.given_at[stage, lot] = 0
    for unit in range(len(turns.unit_free)):
        turns.unit_free[unit] = 0
    for place in range(size - 1, -1, -1):
        machine = first + place
        turns.machines[machine, _ROW], turns.machines[machine, _POSITION] = shop.tools.earlier_from[machine], 0
        turns.machines[machine, _CLOCK] = shop.free[machine]
        heap[place] = _next_ask(shop, queues, arrival, turns, stage, machine)
        _sift(heap, size, place)
    while heap[0] >> _MACHINE_BITS < NEVER:
        asked, machine = heap[0] >> _MACHINE_BITS, heap[0] & ((1 << _MACHINE_BITS) - 1)
        slip += _take_turn(shop, queues, arrival, turns, stage, machine, asked)
        heap[0] = _next_ask(shop, queues, arrival, turns, stage, machine)
        _sift(heap, size, 0)
    return slip


@inline
def time_without_a_unit(turns: Turns, full: Ints, count: int, stage: int, begin: int, end: int) -> int:
    """For how long, between two times, all units are held. `full` lists `count` turns of one tool, in order."""
    seconds = 0
    for index in range(count):
        turn = full[index]
        if turns.rows[stage, turn, TAKEN] >= end:
            break
        seconds += max(0, min(end, turns.rows[stage, turn, FULL_UNTIL]) - max(begin, turns.rows[stage, turn, TAKEN]))
    return seconds


@inline
def list_full_turns(turns: Turns, stage: int, tool: int, full: Ints) -> int:
    """Put the turns that took the tool's last unit into `full`; gives how many."""
    count = 0
    for turn in range(turns.taken[stage]):
        if (
            turns.rows[stage, turn, TOOL] == tool
            and turns.rows[stage, turn, FULL_UNTIL] > turns.rows[stage, turn, TAKEN]
        ):
            full[count] = turn
            count += 1
    return count
