"""The one timing routine. Methods, previews, warnings and exports all get their times here.

Each machine runs its queue for as long as it can. It stops where an operation's previous step is not timed yet, and
goes on when that is. It also stops to take or return a scarce tool and to call a technician, which machines do in order
of time, from a heap. If all have stopped for each other, the queues are deadlocked, and timing untangles them in place.
"""

from packplan.engine.core.calendar import ends_at, start_time, to_clock
from packplan.engine.core.crews import book, clear_bookings
from packplan.engine.core.heap import pop, push
from packplan.engine.core.jit import inline, kernel, subroutine
from packplan.engine.core.ovens import batch_start, batch_stop
from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop, run_time, setup_time, tool_of
from packplan.engine.core.terms import Terms
from packplan.engine.core.times import UNKNOWN, Times, blank_times, release
from packplan.engine.core.tools import (
    KEEPING,
    RUNNING,
    SETTING_UP,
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


@subroutine
def _keeps_tool(shop: Shop, queues: Queues, times: Times, machine: int, place: int, tool: int, now: int) -> bool:
    """For the run at this place. Where routes come back, to keep it for a lot whose previous step has not begun might
    stop the work.
    """
    if place == queues.first[machine + 1] or tool == NONE or shop.ops[queues.ops[place]].tool != tool:
        return False
    if shop.stages[shop.machines[machine].stage].comes_back:
        for op in queues.ops[place : batch_stop(shop, queues, machine, place)]:
            if times.ops[op].followed >= now and not shop.ops[shop.ops[op].previous].is_running:
                return False
    return True


@inline
def _begin_block(shop: Shop, queues: Queues, times: Times, first: int, stop: int) -> int:
    """Forget the block's times. The operations in no queue that wait for nothing are timed at once; gives how many."""
    first_op, stop_op = shop.stages[first].first_op, shop.stages[stop - 1].stop_op
    first_machine, stop_machine = shop.stages[first].first_machine, shop.stages[stop - 1].stop_machine
    for stage in range(first, stop):
        totals, crew = times.stages[stage], shop.stages[stage].crew
        totals.slip = totals.overload = totals.overstay = totals.setup = totals.setups = totals.slower = 0
        if crew != NONE:
            clear_bookings(times.bookings[shop.crews[crew].first_booking :])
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
    state.state, has_crew, comes_back = (
        _DONE,
        shop.stages[facts.stage].crew != NONE,
        shop.stages[facts.stage].comes_back,
    )
    while place < stop:
        op, beyond = queues.ops[place], batch_stop(shop, queues, machine, place) if facts.batch else place + 1
        own, setup, run, arrives, followed = times.ops[op], setup_time(shop, machine, before, op), 0, 0, -NEVER
        for member in queues.ops[place:beyond]:
            run, followed = max(run, run_time(shop, machine, member)), max(followed, times.ops[member].followed)
            arrives = max(arrives, release(terms, queues, times, member))
        if followed == UNKNOWN:
            state.state = _BLOCKED
            break
        if len(times.shaken):
            run, setup = times.shaken[op, 0], times.shaken[op, 1]
        starts = max(clock + setup, to_clock(calendars, calendar, arrives))
        if facts.batch:
            start = batch_start(calendars, calendar, facts.uptime, starts, run) * (not shop.ops[op].is_running)
            end = ends_at(calendars, facts.uptime, to_clock(calendars, facts.uptime, start) + run, run)
            starts, ends = to_clock(calendars, calendar, start), to_clock(calendars, calendar, end)
        else:
            start, ends = start_time(calendars, calendar, starts), starts + run
            end = ends_at(calendars, calendar, ends, run)
        if shop.ops[op].tool != state.tool or (has_crew and setup > 0 and state.booked_for != op):
            event = start_time(calendars, calendar, max(starts - setup, to_clock(calendars, calendar, followed)))
            is_under_way = has_crew and facts.asked == SETTING_UP
            if before == NONE and facts.asked < 0 and (starts == setup or is_under_way):
                event = facts.asked
            state.state, own.setup, own.start_clock = _ASKING, setup, starts
            break
        own.crew_wait, own.setup_clock = starts - own.start_clock, clock
        if state.booked_for != op:
            own.called, own.crew_wait, own.setup_clock = NEVER, 0, starts - setup
        totals.setup, totals.setups, totals.slower = (
            totals.setup + setup,
            totals.setups + (setup > 0),
            totals.slower + run,
        )
        clock, load = ends, load + setup + run
        while place < beyond:
            member = queues.ops[place]
            own, pin, place = times.ops[member], terms.ops[member], place + 1
            own.machine, own.before, own.after = machine, before, queues.ops[place] if place < stop else NONE
            own.setup, own.run, own.start, own.end, own.start_clock, own.end_clock = (
                setup,
                run,
                start,
                end,
                starts,
                ends,
            )
            own.heir, queues.joins[member] = NONE, member != op
            if state.lent_for != member:
                own.asked = NEVER
            if member != op:
                own.called, own.crew_wait, own.setup_clock = NEVER, 0, starts
            if pin.keep_by < NEVER:
                totals.slip += abs(start - pin.keep_by) if pin.is_frozen else max(0, start - pin.keep_by)
            totals.overstay += max(0, start - own.expires)
            totals.slower -= shop.ops[member].least_run
            times.order[timed], timed, before, setup = member, timed + 1, member, 0
        if state.tool != NONE and (comes_back or tool_of(shop, own.after) != state.tool):
            state.state, event = _ENDING, end
            break
    if state.state == _DONE:
        last_setup = setup_time(shop, machine, before, NONE)
        load += last_setup
        totals.setup, totals.setups = totals.setup + last_setup, totals.setups + (last_setup > 0)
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
        leaves, began, own.finish = own.end + facts.wait, own.start * (not facts.is_running), own.end
    else:
        leaves, began = own.arrival, own.followed
        own.finish = NONE if op == shop.lots[facts.lot].first else times.ops[facts.previous].finish
    later = facts.next
    while later != NONE:
        times.ops[later].arrival = max(leaves, shop.ops[later].ready)
        if facts.longest_after < NEVER:
            times.ops[later].expires = (
                NEVER if own.machine == NONE else min(NEVER, own.end + shop.ops[later].longest_wait)
            )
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
    """A machine returns a tool, or asks for one or for a technician. Gives the top of the stack of those that go on."""
    state, op = times.machines[machine], _next_op(queues, times, machine)
    if state.state == _ENDING:
        tool, going = state.tool, _go_on(times, machine, going)
        if _keeps_tool(shop, queues, times, machine, state.place, tool, now):
            return going
        state.tool, machine = NONE, return_unit(shop, times, tool, state.last, now)
        if machine == NONE:
            return going
        state, op = times.machines[machine], _next_op(queues, times, machine)
    elif shop.ops[op].tool == state.tool:
        crew, calendar = shop.crews[shop.stages[shop.ops[op].stage].crew], shop.machines[machine].calendar
        roster, bookings = shop.rosters[crew.first_duty : crew.stop_duty], times.bookings[crew.first_booking :]
        state.clock = book(roster, bookings, shop.calendars, calendar, state.clock, times.ops[op].setup)
        state.booked_for, times.ops[op].called = op, now
        return _go_on(times, machine, going)
    else:
        tool, times.ops[op].asked = shop.ops[op].tool, now
        if not has_free_unit(shop, times, tool):
            if state.state == _CLAIMING:  # it asks again when it needs the tool
                return _go_on(times, machine, going)
            join_line(times, tool, machine)
            return going
    take_unit(shop, times, tool, op, max(0, now))
    state.clock = max(state.clock, to_clock(shop.calendars, shop.machines[machine].calendar, now))
    state.tool, state.lent_for = tool, op
    return _go_on(times, machine, going)


@kernel
def time_stages(shop: Shop, terms: Terms, queues: Queues, times: Times, from_stage: int, to_stage: int) -> None:
    """Give the earliest times to a range of stages, and to the rest of their blocks."""
    while from_stage < to_stage:
        first, stop = shop.stages[from_stage].block_first, shop.stages[from_stage].block_stop
        first_machine, stop_machine = shop.stages[first].first_machine, shop.stages[stop - 1].stop_machine
        handed_on, stop_op = shop.stages[first].first_op, shop.stages[stop - 1].stop_op
        timed, going, events = handed_on + _begin_block(shop, queues, times, first, stop), NONE, 0
        heap, was_tangled = times.machines[first_machine:stop_machine], False
        for machine in range(stop_machine - 1, first_machine - 1, -1):
            state, facts = times.machines[machine], shop.machines[machine]
            state.place, state.clock, state.last, state.load, state.tool = queues.first[machine], 0, NONE, 0, NONE
            op, state.lent_for, state.booked_for = _next_op(queues, times, machine), NONE, NONE
            tool = tool_of(shop, op) if facts.running else facts.kept_tool
            if _keeps_tool(shop, queues, times, machine, state.place, tool, 0):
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
                going, was_tangled = _go_on(times, untangle(shop, queues, times, first_machine), going), True
            else:
                break
        from_stage = first if was_tangled else stop  # the turns for tools and crews must be those of the new queues


def timed(shop: Shop, terms: Terms, queues: Queues) -> Times:
    times = blank_times(shop)
    time_stages(shop, terms, queues, times, 0, len(shop.stages))
    return times
