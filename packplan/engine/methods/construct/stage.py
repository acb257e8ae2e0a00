"""One stage as a routing problem with time windows: what MSSS and MSPI share."""

from typing import NamedTuple

from packplan.engine.core.calendar import end_time, to_clock
from packplan.engine.core.gaps import added_overload, end_in, gap_at, push_from
from packplan.engine.core.jit import inline, subroutine
from packplan.engine.core.queues import Queues, insert, op_at, size_of
from packplan.engine.core.records import Table, columns
from packplan.engine.core.shop import Shop, run_time, setup_time
from packplan.engine.core.slack import end_by_clock
from packplan.engine.core.terms import Terms, may_run
from packplan.engine.methods.construct.tool_limits import ToolLimits, bar_other_machines, gives_last_unit
from packplan.engine.model.arrays import NEVER, NONE, Ints

INFEASIBLE = 1 << 44
"""More than any sum of real setup costs."""
OPERATION_WORK = columns("end_clock latest release due planned must_end latest_for_pins late_weight")
"""`due` is the stage due date, and `must_end` the end that a later pin needs. `latest` is the latest start at which
neither it nor a lot behind it gets past its stage due date. `late_weight` sums the priorities of the late lots that a
push on it would move at once, itself among them.
"""


class StageWork(NamedTuple):
    first_machine: int
    stop_machine: int
    todo: Ints
    """The operations to plan, earliest due date first; that order breaks ties."""
    ops: Table
    load: Ints
    tools: ToolLimits
    halt: Ints


@subroutine
def refresh(shop: Shop, terms: Terms, queues: Queues, work: StageWork, machine: int) -> None:
    """Bring a machine's ends, latest starts and load up to date."""
    calendars, calendar = shop.calendars, shop.machines[machine].calendar
    clock, before, load = 0, NONE, 0
    for place in range(queues.first[machine], queues.first[machine + 1]):
        op = queues.ops[place]
        setup, run = setup_time(shop, machine, before, op), run_time(shop, machine, op)
        clock = max(clock + setup, to_clock(calendars, calendar, work.ops[op].release)) + run
        work.ops[op].end_clock, load, before = clock, load + setup + run, op
    work.load[machine] = load + setup_time(shop, machine, before, NONE)
    after, latest, latest_for_pins, weight, next_start = NONE, 2 * NEVER, 2 * NEVER, 0, 0
    for place in range(queues.first[machine + 1] - 1, queues.first[machine] - 1, -1):
        op = queues.ops[place]
        own, setup, run = work.ops[op], setup_time(shop, machine, op, after), run_time(shop, machine, op)
        for_pins = max(own.end_clock, end_by_clock(calendars, calendar, terms.ops[op], run, own.must_end))
        for_due = max(own.end_clock, to_clock(calendars, calendar, own.due))
        own.latest = latest = min(latest - setup, for_pins, for_due) - run
        own.latest_for_pins = latest_for_pins = min(latest_for_pins - setup, for_pins) - run
        weight *= next_start - setup == own.end_clock
        weight += terms.lots[shop.ops[op].lot].priority * (for_due == own.end_clock)
        own.late_weight, after, next_start = weight, op, own.end_clock - run


@inline
def window(shop: Shop, work: StageWork, machine: int, op: int) -> tuple[int, int]:
    """The operation's release and stage due date on this machine's clock."""
    calendar, own = shop.machines[machine].calendar, work.ops[op]
    return to_clock(shop.calendars, calendar, own.release), to_clock(shop.calendars, calendar, own.due)


@inline
def cost_at(
    shop: Shop, terms: Terms, queues: Queues, work: StageWork, machine: int, position: int, op: int, opens: int,
    closes: int,
) -> int:  # fmt: skip
    """The setup that the operation adds at a position, or INFEASIBLE. `opens` and `closes` are its window."""
    gap = gap_at(shop, queues, work.ops, machine, position, op)
    end, load = end_in(gap, opens), work.load[machine] + gap.added_setup + gap.run
    if end > closes or push_from(gap, end, work.ops) or load > terms.machines[machine].capacity:
        return INFEASIBLE
    return gap.added_setup


@subroutine
def put(shop: Shop, terms: Terms, queues: Queues, work: StageWork, machine: int, position: int, op: int) -> bool:
    """Says whether other machines may thereby have been closed to the lots that need its tool."""
    insert(queues, machine, position, op)
    work.ops[op].planned = 1
    refresh(shop, terms, queues, work, machine)
    is_last = gives_last_unit(shop, work.tools, machine, op)
    if is_last:
        bar_other_machines(shop, terms, work.tools, shop.ops[op].tool, work.todo)
    return is_last


@inline
def _lateness(shop: Shop, terms: Terms, work: StageWork, machine: int, op: int, clock: int) -> int:
    late_by = end_time(shop.calendars, shop.machines[machine].calendar, clock) - work.ops[op].due
    return terms.lots[shop.ops[op].lot].priority * max(0, late_by)


@inline
def _last_position(
    shop: Shop, terms: Terms, queues: Queues, work: StageWork, machine: int, op: int, lateness: int
) -> int:
    """Behind this one, the lot's own lateness would be more than that."""
    low, high, run = 0, size_of(queues, machine), run_time(shop, machine, op)
    while low < high:
        middle = (low + high) >> 1
        if (
            _lateness(shop, terms, work, machine, op, work.ops[op_at(queues, machine, middle)].end_clock + run)
            > lateness
        ):
            high = middle
        else:
            low = middle + 1
    return low


@subroutine
def least_harm(shop: Shop, terms: Terms, queues: Queues, work: StageWork, op: int) -> tuple[int, int]:
    """The machine and position for a lot that fits nowhere: least overload, then lateness, then workload."""
    best, best_machine, best_position = (1 << 62, 0, 0, 0), NONE, 0
    machines = work.stop_machine - work.first_machine
    for turn in range(2 * machines):  # those with room come first, since a place without overload rules out so many
        machine = work.first_machine + turn % machines
        is_full = work.load[machine] + run_time(shop, machine, op) > terms.machines[machine].capacity
        if is_full == (turn < machines) or not may_run(shop, terms, machine, op):
            continue
        size, opens = size_of(queues, machine), window(shop, work, machine, op)[0]
        run, front, certain = run_time(shop, machine, op), terms.machines[machine].frozen, 0
        last = size if best[0] else _last_position(shop, terms, queues, work, machine, op, best[1])
        for position in range(last, front - 1, -1):
            after = op_at(queues, machine, position)
            if after != NONE and work.ops[after].end_clock < opens + run:  # every earlier position delays it as much
                certain += _lateness(shop, terms, work, machine, after, opens + run)
                certain -= _lateness(shop, terms, work, machine, after, work.ops[after].end_clock)
                if not best[0] and certain > best[1]:
                    break
            gap = gap_at(shop, queues, work.ops, machine, position, op)
            overload = added_overload(work.load[machine], terms.machines[machine].capacity, gap.added_setup + gap.run)
            clock = end_in(gap, opens)
            if overload > best[0] or (gap.after != NONE and clock + gap.out_of > work.ops[gap.after].latest_for_pins):
                continue
            lateness, before = _lateness(shop, terms, work, machine, op, clock), op
            if overload == best[0] and gap.after != NONE:
                push = clock + gap.out_of + run_time(shop, machine, gap.after) - work.ops[gap.after].end_clock
                if lateness + max(0, push) * work.ops[gap.after].late_weight > best[1]:
                    continue
            for behind in range(position, size):
                after = op_at(queues, machine, behind)
                clock += setup_time(shop, machine, before, after)
                if clock <= work.ops[after].latest or (overload == best[0] and lateness > best[1]):
                    break
                clock, before = clock + run_time(shop, machine, after), after
                lateness += _lateness(shop, terms, work, machine, after, clock)
                lateness -= _lateness(shop, terms, work, machine, after, work.ops[after].end_clock)
            harm = (overload, lateness, gap.added_setup + gap.run, gap.added_setup)
            if harm < best:
                best, best_machine, best_position = harm, machine, position
    return best_machine, best_position


@inline
def refresh_all(shop: Shop, terms: Terms, queues: Queues, work: StageWork) -> None:
    for machine in range(work.first_machine, work.stop_machine):
        refresh(shop, terms, queues, work, machine)
