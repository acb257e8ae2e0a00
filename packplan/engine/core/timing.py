"""The one timing routine. Methods, previews, warnings and exports all get their times here.

Each machine runs its queue for as long as it can. It stops where an operation's previous step is not timed yet, and
goes on when that is. It also stops to take or return a scarce tool, which machines do in order of time, from a heap.
If all have stopped for each other, the queues are deadlocked, and timing untangles them in place.
"""

from packplan.engine.core.calendar import ends_at, start_time, to_clock
from packplan.engine.core.heap import pop, push
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop, run_time, setup_time, tool_of
from packplan.engine.core.terms import Terms
from packplan.engine.core.times import UNKNOWN, Times, blank_times, release
from packplan.engine.core.tools import (
    KEEPING,
    RUNNING,
    free_all_units,
    has_free_unit,
    join_line,
    return_unit,
    take_unit,
)
from packplan.engine.core.untangle import untangle
from packplan.engine.model.arrays import NEVER, NONE

# What a machine is doing. The last three have an event in the heap.
_GOING, _BLOCKED, _DONE, _CLAIMING, _ASKING, _ENDING = range(6)
_MACHINE_BITS = 20


@inline
def _next_op(queues: Queues, times: Times, machine: int) -> int:
    place = times.machines[machine].place
    return queues.ops[place] if place < queues.first[machine + 1] else NONE


@inline
def _keeps_tool(shop: Shop, times: Times, tool: int, op: int, now: int) -> bool:
    """Where routes come back, to keep it for a lot whose previous step has not begun might stop the work."""
    if tool_of(shop, op) != tool:
        return False
    return not shop.stages[shop.ops[op].stage].comes_back or times.ops[op].followed < now


@inline
def _begin_block(shop: Shop, queues: Queues, times: Times, first: int, stop: int) -> int:
    """Forget the block's times. The operations in no queue that wait for nothing are timed at once; gives how many."""
    first_op, stop_op = shop.stages[first].first_op, shop.stages[stop - 1].stop_op
    first_machine, stop_machine = shop.stages[first].first_machine, shop.stages[stop - 1].stop_machine
    for stage in range(first, stop):
        times.stages[stage].slip = times.stages[stage].overload = 0
        times.stages[stage].setup = times.stages[stage].slower = 0
    free_all_units(shop, times, first, stop)
    is_whole = queues.first[stop_machine] - queues.first[first_machine] == stop_op - first_op
    if is_whole and stop == first + 1 and not shop.stages[first].comes_back:
        return 0
    for op in range(first_op, stop_op):
        times.ops[op].machine = NONE
        times.ops[op].followed = UNKNOWN if shop.ops[op].previous >= first_op else -NEVER
    for machine in range(first_machine, stop_machine):
        for place in range(queues.first[machine], queues.first[machine + 1]):
            times.ops[queues.ops[place]].machine = machine
    count = 0
    for op in range(first_op, first_op if is_whole else stop_op):
        if times.ops[op].machine == NONE and times.ops[op].followed != UNKNOWN:
            times.order[first_op + count], count = op, count + 1
    return count


@inline
def _run_queue(shop: Shop, terms: Terms, queues: Queues, times: Times, machine: int, timed: int) -> tuple[int, int]:
    """Time the machine's operations until it must stop. Gives the new count of those timed, and when its event is."""
    state, facts, calendars = times.machines[machine], shop.machines[machine], shop.calendars
    calendar, totals, stop = facts.calendar, times.stages[facts.stage], queues.first[machine + 1]
    place, clock, before, load, event = state.place, state.clock, state.last, state.load, 0
    state.state = _DONE
    while place < stop:
        op = queues.ops[place]
        own, asked = times.ops[op], terms.ops[op]
        if own.followed == UNKNOWN:
            state.state = _BLOCKED
            break
        setup, run = setup_time(shop, machine, before, op), run_time(shop, machine, op)
        if len(times.shaken):
            run, setup = times.shaken[op, 0], times.shaken[op, 1]
        arrives = to_clock(calendars, calendar, release(terms, queues, times, op))
        if shop.ops[op].tool != state.tool:
            begins = max(clock, arrives - setup)
            event = max(own.followed, start_time(calendars, calendar, begins))
            if before == NONE and begins == 0 and facts.asked < 0:
                event = facts.asked
            state.state = _ASKING
            break
        if own.heir != op:  # otherwise it has just taken its tool
            own.asked = NEVER
        clock = max(clock + setup, arrives) + run
        start, end = start_time(calendars, calendar, clock - run), ends_at(calendars, calendar, clock, run)
        own.machine, own.before, own.after = machine, before, queues.ops[place + 1] if place + 1 < stop else NONE
        own.setup, own.run, own.start, own.end, own.end_clock, own.heir = setup, run, start, end, clock, NONE
        if asked.keep_by < NEVER:
            totals.slip += abs(start - asked.keep_by) if asked.is_frozen else max(0, start - asked.keep_by)
        totals.setup += setup
        totals.slower += run - shop.ops[op].least_run
        times.order[timed] = op
        timed, place, before, load = timed + 1, place + 1, op, load + setup + run
        if state.tool != NONE and not _keeps_tool(shop, times, state.tool, own.after, end):
            state.state, event = _ENDING, end
            break
    if state.state == _DONE:
        last_setup = setup_time(shop, machine, before, NONE)
        load += last_setup
        totals.setup += last_setup
        totals.overload += max(0, load - terms.machines[machine].capacity)
    state.place, state.clock, state.last, state.load = place, clock, before, load
    return timed, event


@inline
def _go_on(times: Times, machine: int, going: int) -> int:
    """Put the machine on top of the stack of those that can go on; gives the new top."""
    times.machines[machine].state, times.machines[machine].next_in_line = _GOING, going
    return machine


@inline
def _hand_on(shop: Shop, times: Times, op: int, stop_op: int, timed: int, going: int) -> tuple[int, int]:
    """Tell the next steps when their lot arrives, which may let their machines go on."""
    own, facts = times.ops[op], shop.ops[op]
    if own.machine != NONE:
        leaves, began, own.finish = own.end + facts.wait, own.start, own.end
    else:
        leaves, began = own.arrival, own.followed
        own.finish = NONE if op == shop.lots[facts.lot].first else times.ops[facts.previous].finish
    later = facts.next
    while later != NONE:
        times.ops[later].arrival = max(leaves, shop.ops[later].ready)
        if later < stop_op:
            machine, times.ops[later].followed = times.ops[later].machine, began
            if machine == NONE:
                times.order[timed], timed = later, timed + 1
            elif times.machines[machine].state == _BLOCKED:
                going = _go_on(times, machine, going)
        later = shop.ops[later].sibling
    return timed, going


@inline
def _handle_event(shop: Shop, queues: Queues, times: Times, machine: int, now: int, going: int) -> int:
    """A machine takes or returns a tool. Gives the new top of the stack of those that can go on."""
    state, op = times.machines[machine], _next_op(queues, times, machine)
    if state.state == _ENDING:
        tool, going = state.tool, _go_on(times, machine, going)
        if _keeps_tool(shop, times, tool, op, now):
            return going
        state.tool, machine = NONE, return_unit(shop, times, tool, state.last, now)
        if machine == NONE:
            return going
        state, op = times.machines[machine], _next_op(queues, times, machine)
        if now > times.ops[op].asked:
            state.clock = max(state.clock, to_clock(shop.calendars, shop.machines[machine].calendar, now))
    else:
        tool, times.ops[op].asked = shop.ops[op].tool, now
        if not has_free_unit(shop, times, tool):
            if state.state == _CLAIMING:  # it asks again when it needs the tool
                return _go_on(times, machine, going)
            join_line(times, tool, machine)
            return going
        if now == times.ops[op].followed:
            state.clock = max(state.clock, to_clock(shop.calendars, shop.machines[machine].calendar, now))
    take_unit(shop, times, tool, op, max(0, now))
    state.tool, times.ops[op].heir = tool, op
    return _go_on(times, machine, going)


@kernel
def time_stages(shop: Shop, terms: Terms, queues: Queues, times: Times, from_stage: int, to_stage: int) -> None:
    """Give the earliest times to a range of stages, and to the rest of their blocks."""
    while from_stage < to_stage:
        first, stop = shop.stages[from_stage].block_first, shop.stages[from_stage].block_stop
        first_machine, stop_machine = shop.stages[first].first_machine, shop.stages[stop - 1].stop_machine
        handed_on, stop_op = shop.stages[first].first_op, shop.stages[stop - 1].stop_op
        timed, going, events = handed_on + _begin_block(shop, queues, times, first, stop), NONE, 0
        heap = times.machines[first_machine:stop_machine]
        for machine in range(stop_machine - 1, first_machine - 1, -1):
            state, facts = times.machines[machine], shop.machines[machine]
            state.place, state.clock, state.last, state.load, state.tool = queues.first[machine], 0, NONE, 0, NONE
            op = _next_op(queues, times, machine)
            if tool_of(shop, op) != NONE and (facts.running or _has_tool(shop, times, facts.kept_tool, op)):
                state.state, order = _CLAIMING, RUNNING if facts.running else min(facts.asked, KEEPING)
                events = push(heap, events, (order << _MACHINE_BITS) + machine)
            else:
                going = _go_on(times, machine, going)
        while True:
            if handed_on < timed:
                timed, going = _hand_on(shop, times, times.order[handed_on], stop_op, timed, going)
                handed_on += 1
            elif going != NONE:
                machine, going = going, times.machines[going].next_in_line
                timed, event = _run_queue(shop, terms, queues, times, machine, timed)
                if times.machines[machine].state > _DONE:
                    events = push(heap, events, (event << _MACHINE_BITS) + machine)
            elif events:
                key, events = pop(heap, events), events - 1
                machine = key & ((1 << _MACHINE_BITS) - 1)
                going = _handle_event(shop, queues, times, machine, key >> _MACHINE_BITS, going)
            elif timed < stop_op:
                going = _go_on(times, untangle(shop, queues, times, first_machine), going)
            else:
                break
        from_stage = stop


@inline
def _has_tool(shop: Shop, times: Times, tool: int, op: int) -> bool:
    """Whether a machine keeps this tool from the plan start for its first operation."""
    previous = shop.ops[op].previous
    if shop.ops[op].tool != tool:
        return False
    if not shop.stages[shop.ops[op].stage].comes_back or times.ops[op].followed != UNKNOWN:
        return True
    return shop.ops[previous].is_running != 0


def timed(shop: Shop, terms: Terms, queues: Queues) -> Times:
    times = blank_times(shop)
    time_stages(shop, terms, queues, times, 0, len(shop.stages))
    return times
