"""Lends out the units of scarce tools while a plan is timed: first come, first served."""

from packplan.engine.core.jit import inline
from packplan.engine.core.shop import Shop
from packplan.engine.core.times import Times
from packplan.engine.model.arrays import NEVER, NONE

RUNNING, SETTING_UP, KEEPING = -NEVER, 1 - NEVER, 2 - NEVER
"""When a machine asks for the tool that it has at the plan start: before all others, and in this order."""


@inline
def free_all_units(shop: Shop, times: Times, first_stage: int, stop_stage: int) -> None:
    for tool in range(len(shop.tools)):
        if first_stage <= shop.tools[tool].stage < stop_stage:
            state = times.tools[tool]
            state.takes = state.releases = 0
            state.first_in_line = state.last_shortage = NONE
            for unit in range(shop.tools[tool].count):
                times.units[shop.tools[tool].first_unit + unit] = NONE


@inline
def has_free_unit(shop: Shop, times: Times, tool: int) -> bool:
    return times.tools[tool].takes - times.tools[tool].releases < shop.tools[tool].count


@inline
def take_unit(shop: Shop, times: Times, tool: int, op: int, now: int) -> None:
    """The one that has been free longest."""
    state, facts = times.tools[tool], shop.tools[tool]
    holder = times.units[facts.first_unit + state.takes % facts.count]
    if holder != NONE:
        times.ops[holder].heir = op
    state.takes += 1
    times.ops[op].taken = now
    if not has_free_unit(shop, times, tool):
        times.shortages[op].begins, times.shortages[op].earlier, state.last_shortage = now, state.last_shortage, op


@inline
def return_unit(shop: Shop, times: Times, tool: int, op: int, now: int) -> int:
    """Gives the machine that has waited longest for it, or NONE."""
    state, facts = times.tools[tool], shop.tools[tool]
    if not has_free_unit(shop, times, tool):
        times.shortages[state.last_shortage].ends = now
    times.units[facts.first_unit + state.releases % facts.count] = op
    state.releases += 1
    machine = state.first_in_line
    if machine != NONE:
        state.first_in_line = times.machines[machine].next_in_line
    return machine


@inline
def join_line(times: Times, tool: int, machine: int) -> None:
    state = times.tools[tool]
    if state.first_in_line == NONE:
        state.first_in_line = machine
    else:
        times.machines[state.last_in_line].next_in_line = machine
    state.last_in_line, times.machines[machine].next_in_line = machine, NONE


@inline
def time_without_a_unit(times: Times, tool: int, begin: int, end: int) -> int:
    """For how long, between two times, all units of a tool are held in a timed plan."""
    seconds, op = 0, times.tools[tool].last_shortage
    while op != NONE and times.shortages[op].ends > begin:
        seconds += max(0, min(end, times.shortages[op].ends) - max(begin, times.shortages[op].begins))
        op = times.shortages[op].earlier
    return seconds
