"""One stage as the annealer sees it: its own copy of the queues, and a row of facts for each operation.

With the other stages' queues fixed, each operation has a window here: from its arrival to the latest end that its
later steps allow. Its penalty is its weight times the time by which it ends past that window. Operations and machines
are numbered from the stage's first.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.calendar import end_time, to_clock
from packplan.engine.core.jit import inline, subroutine
from packplan.engine.core.queues import Queues
from packplan.engine.core.records import Row, Table, columns, table
from packplan.engine.core.shop import Shop
from packplan.engine.core.slack import FAR, PIN_WEIGHT, WAIT_WEIGHT, end_by_clock
from packplan.engine.core.terms import Terms, price_of_machine, price_of_turn
from packplan.engine.core.times import Times, release
from packplan.engine.model.arrays import NEVER, NONE, Ints, Mask

_FACTS = columns(
    "recipe setup_row run opens closes end latest penalty load machine place began weight release leave_by limit "
    "tool only_on pinned_from keep_by base_machine base_before move_price troubled batch"
)
"""`opens`, `closes`, `end`, `latest` and `began` are on its machine's clock. `load` is the machine's up to here, and
`penalty` that of this operation and all behind it. To end after `limit` costs as much as to break a pin.
"""
_QUEUE = columns(
    "first movable stop room load capacity calendar setup_row idle runs_row able_row kept_tool holds batch uptime",
    "tool_cost cost",
)
"""It has the places from `first` up to `stop`, and may grow up to `room`. Those before `movable` are frozen."""
_SPARE_PLACES = 16


class StageState(NamedTuple):
    facts: Table
    queues: Table
    places: Ints
    spare: Ints
    ranked: Ints
    """The operations by recipe, and within a recipe by time."""
    setups: NDArray[np.int32]
    runs: Ints
    able: Mask
    calendars: Table


def blank_state(shop: Shop) -> StageState:
    """With room for any of the stages. `ranked` has them all, since it changes little between visits."""
    stages = shop.stages
    ops, machines = (int((stages[f"stop_{each}"] - stages[f"first_{each}"]).max()) for each in ("op", "machine"))
    ranked = np.lexsort((shop.ops["recipe"], shop.ops["stage"])) - stages["first_op"][shop.ops["stage"]]
    places, spare = np.zeros(4 * ops + _SPARE_PLACES * machines, np.int64), np.zeros(ops, np.int64)
    return StageState(
        table(_FACTS, ops), table(_QUEUE, machines), places, spare, ranked, shop.setups, shop.runs, shop.able,
        shop.calendars,
    )  # fmt: skip


@inline
def load_stage(
    shop: Shop, terms: Terms, queues: Queues, times: Times, wanted: Table, limits: Table, blank: StageState, stage: Row,
    share: float,
) -> StageState:  # fmt: skip
    """`wanted` and `limits` are the operations of two backward passes. A `share` of their slack may be used."""
    base, count, machines = stage.first_op, stage.stop_op - stage.first_op, stage.stop_machine - stage.first_machine
    state = StageState(
        blank.facts[:count], blank.queues[:machines], blank.places, blank.spare, blank.ranked[base : base + count],
        blank.setups, blank.runs, blank.able, blank.calendars,
    )  # fmt: skip
    for op in range(count):
        own, facts, pin = state.facts[op], shop.ops[base + op], terms.ops[base + op]
        own.recipe, own.setup_row, own.tool, own.machine = facts.recipe, facts.setup_row, facts.tool, NONE
        own.release = pin.keep_by if pin.is_frozen else release(terms, queues, times, base + op)
        own.began = times.ops[base + op].start_clock
        own.leave_by, own.limit = wanted[base + op].leave_by, limits[base + op].leave_by
        own.weight = PIN_WEIGHT if pin.keep_by < NEVER else wanted[base + op].leave_weight
        own.pinned_from, own.keep_by, own.move_price = pin.pinned_from, pin.keep_by, pin.move_price * terms.has_baseline
        own.only_on = max(NONE, pin.only_on - stage.first_machine)
        _narrow(shop, own, times.ops[base + op], share)
        own.base_machine, own.base_before = pin.base_machine - stage.first_machine, max(NONE, pin.base_before - base)
    place = batch = 0
    for machine in range(machines):
        queue, facts = state.queues[machine], shop.machines[stage.first_machine + machine]
        asked, first = terms.machines[stage.first_machine + machine], queues.first[stage.first_machine + machine]
        size = queues.first[stage.first_machine + machine + 1] - first
        for position in range(size):
            op = state.places[place + position] = queues.ops[first + position] - base
            state.facts[op].batch = batch = batch if queues.joins[base + op] else op
        queue.first, queue.movable, queue.stop = place, place + asked.frozen, place + size
        queue.room = place = place + min(count, 2 * (size + count // machines) + _SPARE_PLACES)
        queue.calendar, queue.setup_row, queue.idle = facts.calendar, facts.setup_row, facts.idle
        queue.runs_row, queue.able_row, queue.kept_tool = facts.runs_row + base, facts.able_row, facts.kept_tool
        queue.batch, queue.uptime, queue.capacity = facts.batch, facts.uptime, asked.capacity
        rebuild(state, machine, queue.first)
        if stage.crew != NONE and not stage.has_ovens:
            _allow_for_crew(state, machine, times.ops[base:])
    _rank(state.facts, state.ranked)
    return state


@inline
def _narrow(shop: Shop, own: Row, timed: Row, share: float) -> None:
    """To a share of the slack, and to the end of the longest wait before it."""
    if share < 1 and timed.end < own.limit < FAR:
        own.limit = timed.end + int(share * (own.limit - timed.end))
    if timed.expires < NEVER:
        calendar = shop.machines[timed.machine].calendar
        in_time = timed.expires + timed.run
        if not shop.machines[timed.machine].batch:
            last_open = to_clock(shop.calendars, calendar, timed.expires + 1) - 1
            in_time = end_time(shop.calendars, calendar, last_open + timed.run)
        own.limit = min(own.limit, max(in_time, timed.end))
        if in_time < min(own.leave_by, timed.end):
            own.leave_by, own.weight = in_time, max(own.weight, WAIT_WEIGHT)


@inline
def _allow_for_crew(state: StageState, machine: int, timed: Table) -> None:
    """The annealer knows no crews. So each window closes sooner by the delay that the exact timing has there."""
    queue = state.queues[machine]
    for op in state.places[queue.first : queue.stop]:
        own = state.facts[op]
        delay = max(0, timed[op].end_clock - own.end)
        own.leave_by, own.limit, own.machine = own.leave_by - delay, max(own.limit - delay, timed[op].end - delay), NONE
    rebuild(state, machine, queue.first)


@inline
def store_stage(queues: Queues, state: StageState, stage: Row) -> None:
    target, batch = queues.first[stage.first_machine], NONE
    for machine in range(len(state.queues)):
        if machine:  # a second thread may be reading where the stage begins
            queues.first[stage.first_machine + machine] = target
        for place in range(state.queues[machine].first, state.queues[machine].stop):
            op, own = state.places[place] + stage.first_op, state.facts[state.places[place]]
            queues.ops[target], queues.joins[op], target = op, stage.has_ovens and own.batch == batch, target + 1
            batch = own.batch


@subroutine
def _rank(facts: Table, ranked: Ints) -> None:
    for rank in range(len(ranked)):  # an insertion sort, since the order changes little between visits
        op, place = ranked[rank], rank
        while place and facts[ranked[place - 1]].recipe == facts[op].recipe:
            if facts[ranked[place - 1]].began <= facts[op].began:
                break
            ranked[place], place = ranked[place - 1], place - 1
        ranked[place] = op


@inline
def _penalty(state: StageState, own: Row, calendar: int, end: int, closes: int) -> int:
    if end <= closes:
        return 0
    time = end_time(state.calendars, calendar, end)
    return own.weight * max(end - closes, time - own.leave_by) + PIN_WEIGHT * max(0, time - own.limit)


@subroutine
def rebuild(state: StageState, machine: int, changed: int) -> None:
    """Bring a machine's facts up to date after its queue changed from a place on."""
    queue, facts, places, setups = state.queues[machine], state.facts, state.places, state.setups
    (clock, row, _), load = state_before(state, machine, changed, 0), 0
    if changed > queue.first:
        load = facts[places[changed - 1]].load
    for place in range(changed, queue.stop):
        own = facts[places[place]]
        if own.machine != machine:
            own.machine, own.run = machine, state.runs[queue.runs_row + places[place]]
            own.opens = to_clock(state.calendars, queue.calendar, own.release)
            own.closes = end_by_clock(state.calendars, queue.calendar, own, own.run, min(own.leave_by, own.limit))
        setup = setups[row + own.recipe]
        clock, load, row = max(clock + setup, own.opens) + own.run, load + setup + own.run, own.setup_row
        own.end, own.load, own.place = clock, load, place
    queue.load = load + setups[row + queue.idle]
    latest, penalty, recipe = 2 * NEVER, 0, queue.idle
    for place in range(queue.stop - 1, queue.first - 1, -1):
        own = facts[places[place]]
        latest = min(latest - setups[own.setup_row + recipe], own.closes) - own.run
        penalty += _penalty(state, own, queue.calendar, own.end, own.closes)
        if place < changed and latest == own.latest and penalty == own.penalty:
            break
        own.latest, own.penalty, recipe = latest, penalty, own.recipe


@inline
def is_displaced(state: StageState, op: int) -> bool:
    """Whether the baseline has it on another machine, or behind another operation."""
    own = state.facts[op]
    if not own.move_price:
        return False
    before = op_before(state, own.machine, own.place)
    return price_of_machine(state.facts, op, own.machine) + price_of_turn(state.facts, before, op) > 0


@inline
def walk(
    state: StageState, machine: int, begin: int, stop: int, reached: tuple[int, int, int], budget: float
) -> tuple[int, int, int]:
    """Run the operations at some places on a machine. It has `reached` a clock, a row of setups and a penalty."""
    (clock, row, penalty), queue = reached, state.queues[machine]
    for place in range(begin, stop):
        if penalty > budget:
            break
        own = state.facts[state.places[place]]
        opens, closes, run, source = own.opens, own.closes, own.run, state.queues[own.machine]
        if source.runs_row != queue.runs_row:
            run = state.runs[queue.runs_row + state.places[place]]
        if source.calendar != queue.calendar:
            opens = to_clock(state.calendars, queue.calendar, own.release)
            closes = end_by_clock(state.calendars, queue.calendar, own, run, min(own.leave_by, own.limit))
        clock, row = max(clock + state.setups[row + own.recipe], opens) + run, own.setup_row
        penalty += _penalty(state, own, queue.calendar, clock, closes)
    return clock, row, penalty


@inline
def walk_tail(state: StageState, machine: int, begin: int, reached: tuple[int, int, int], budget: float) -> int:
    """The penalty after running the rest of a machine's own queue; it stops as soon as the outcome is known."""
    (clock, row, penalty), queue = reached, state.queues[machine]
    for place in range(begin, queue.stop):
        own = state.facts[state.places[place]]
        clock, row = max(clock + state.setups[row + own.recipe], own.opens) + own.run, own.setup_row
        if own.penalty == 0 and clock - own.run <= own.latest:
            return penalty
        if clock == own.end:
            return penalty + own.penalty
        least = penalty + max(own.penalty, clock - own.run - own.latest)
        if clock > own.end and least > budget:
            return least
        penalty += _penalty(state, own, queue.calendar, clock, own.closes)
    return penalty


@inline
def op_before(state: StageState, machine: int, place: int) -> int:
    return NONE if place == state.queues[machine].first else state.places[place - 1]


@inline
def op_from(state: StageState, machine: int, place: int) -> int:
    return NONE if place == state.queues[machine].stop else state.places[place]


@inline
def state_before(state: StageState, machine: int, place: int, penalty: int) -> tuple[int, int, int]:
    if place == state.queues[machine].first:
        return 0, state.queues[machine].setup_row, penalty
    return state.facts[state.places[place - 1]].end, state.facts[state.places[place - 1]].setup_row, penalty


@inline
def recipe_from(state: StageState, machine: int, place: int) -> int:
    queue = state.queues[machine]
    return queue.idle if place == queue.stop else state.facts[state.places[place]].recipe


@inline
def penalty_from(state: StageState, machine: int, place: int) -> int:
    return 0 if place == state.queues[machine].stop else state.facts[state.places[place]].penalty
