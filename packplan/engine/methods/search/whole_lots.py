"""The move that shifts an order through all its stages at once, for lines whose stages have few machines.

One order leaves the line-up. A single pass over the others then prices TRIALS places for it, side by side, so that
the processor does many with each instruction. One place is drawn, a cheap one the more likely the colder it is.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import Rng, below, uniform
from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms
from packplan.engine.core.times import Times
from packplan.engine.methods.search.lineup import Lineup, lineup_of, queues_of
from packplan.engine.model.arrays import NEVER, Ints
from packplan.engine.model.objective import Prices

TRIALS = 32
_NEAR = 16
"""So many of the places lie around the order's present one, and the rest anywhere."""

_ARRIVES, _PARENT_LEAVES, _LATENESS = range(3)
_ZERO = np.float32(0)
_FAR = np.float32(NEVER >> 1)
_STATE = np.dtype(
    [("setups", "u8"), ("shifted_setups", "u8"), ("trials_behind", "u8"), ("load", "f4"), ("last_load", "f4")]
)
"""Of a machine, without the shifted order. `trials_behind` has a bit for each trial in which that ran there last."""


class Trials(NamedTuple):
    places: Ints
    """Ascending. Until its place has come, a trial is the line-up without the order."""
    state: NDArray[Any]
    clocks: NDArray[np.float32]
    """[machine, trial]"""
    added_load: NDArray[np.float32]
    times: NDArray[np.float32]
    costs: NDArray[np.float64]
    machines: NDArray[np.uint32]
    """[trial, operation of the shifted order]"""


class Walk(NamedTuple):
    lineup: Lineup
    trials: Trials
    best_orders: Ints
    best_machines: Ints
    costs: NDArray[np.float64]
    """The best and the present one."""


def walk_from(shop: Shop, terms: Terms, times: Times) -> Walk:
    lineup, shape = lineup_of(shop, terms, times), (len(shop.machines), TRIALS)
    state = np.zeros(len(shop.machines), _STATE)
    state["load"] = times.machines["load"] - terms.machines["frozen_load"]
    trials = Trials(
        np.zeros(TRIALS + 1, np.int64), state, np.zeros(shape, np.float32), np.zeros(shape, np.float32),
        np.zeros((3, TRIALS), np.float32), np.zeros(TRIALS),
        np.zeros((TRIALS, np.bincount(lineup.operations["order"]).max()), np.uint32),
    )  # fmt: skip
    return Walk(lineup, trials, lineup.orders.copy(), lineup.operations["machine"].astype(np.int64), np.full(2, np.inf))


def best_queues(walk: Walk, frozen: Queues) -> Queues:
    return queues_of(walk.lineup, frozen, walk.best_orders, walk.best_machines)


@inline
def _choose_places(places: Ints, count: int, present: int, rng: Rng) -> int:
    """Out of `count`, with the present one among them; gives how many."""
    near = min(count, _NEAR)
    first_near, wanted = min(max(0, present - below(rng, near)), count - near), min(count, TRIALS) - near
    left, chosen = count - near, 0
    for place in range(count):
        is_near = first_near <= place < first_near + near
        if is_near or below(rng, left) < wanted:
            places[chosen], chosen, wanted = place, chosen + 1, wanted - (not is_near)
        left -= not is_near
    places[chosen] = count
    return chosen


@inline
def _begin(lineup: Lineup, trials: Trials) -> None:
    for number in range(len(lineup.machines)):
        machine, state = lineup.machines[number], trials.state[number]
        state.setups, state.trials_behind, state.last_load, state.load = machine.first_setups, 0, state.load, 0
        clocks, added_load = trials.clocks[number], trials.added_load[number]
        for trial in range(TRIALS):
            clocks[trial], added_load[trial] = machine.free, 0
    for trial in range(TRIALS):
        trials.costs[trial] = 0


@inline
def _setup(lineup: Lineup, trials: Trials, number: int, recipe: np.uint32) -> np.float32:
    """The machine's next setup. The trials in which it follows the shifted order get the difference."""
    state = trials.state[number]
    setup = lineup.setups[state.setups + recipe]
    if state.trials_behind:
        longer = lineup.setups[state.shifted_setups + recipe] - setup
        for trial in range(TRIALS if longer else 0):
            if (state.trials_behind >> np.uint64(trial)) & np.uint64(1):
                trials.clocks[number, trial] += longer
                trials.added_load[number, trial] += longer
        state.trials_behind = 0
    return setup


@inline
def _run_in_all(lineup: Lineup, trials: Trials, order: int, prices: Prices) -> None:
    arrives, parent_leaves, lateness = trials.times[_ARRIVES], trials.times[_PARENT_LEAVES], trials.times[_LATENESS]
    for trial in range(TRIALS):
        lateness[trial] = 0
    for member in range(lineup.lots_from[order], lineup.lots_from[order + 1]):
        lot, wait = lineup.lots[member], _ZERO
        ready, due, priority = lot.ready, lot.due, lot.priority
        for trial in range(TRIALS):
            arrives[trial] = ready
        for trial in range(TRIALS if lot.has_parent else 0):
            arrives[trial] = max(ready, parent_leaves[trial])
        for index in range(lot.first_operation, lot.stop_operation):
            operation = lineup.operations[index]
            number, run, wait = operation.machine, operation.run, operation.wait
            setup = _setup(lineup, trials, number, operation.recipe)
            state, clocks = trials.state[number], trials.clocks[number]
            state.setups, state.load = operation.setups, state.load + setup + run
            if operation.keep_by < _FAR:
                for trial in range(TRIALS):
                    arrives[trial] = max(arrives[trial], operation.not_before)
                    start = max(clocks[trial] + setup, arrives[trial])
                    trials.costs[trial] += prices.slip * max(_ZERO, start - operation.keep_by)
            for trial in range(TRIALS):
                clocks[trial] = end = max(clocks[trial] + setup, arrives[trial]) + run
                arrives[trial] = end + wait
        for trial in range(TRIALS):
            lateness[trial] = max(lateness[trial], priority * (arrives[trial] - wait - due))
        for trial in range(TRIALS if lot.is_split else 0):
            parent_leaves[trial] = arrives[trial]
    for trial in range(TRIALS):
        trials.costs[trial] += prices.lateness * lateness[trial]


@inline
def _best_machine(
    lineup: Lineup, trials: Trials, operation: Any, trial: int, arrives: np.float32, prices: Prices
) -> tuple[np.uint32, np.float32, np.float32, np.float32]:
    """With the setup and run there, and their end."""
    least, best = np.inf, (np.uint32(0), _ZERO, _ZERO, _ZERO)
    for number in range(operation.first_machine, operation.stop_machine):
        machine, state = lineup.machines[number], trials.state[number]
        run = lineup.runs[machine.runs + operation.op]
        if run >= 0 and lineup.able[machine.able + operation.recipe]:
            is_behind_own = (state.trials_behind >> np.uint64(trial)) & np.uint64(1)
            setup = lineup.setups[(operation.setups if is_behind_own else state.setups) + operation.recipe]
            end = max(trials.clocks[number, trial] + setup, arrives) + run
            load = state.last_load + trials.added_load[number, trial] + setup + run * (number != operation.machine)
            cost = end + prices.cost * (setup + run) + prices.overload * max(_ZERO, load - machine.capacity)
            if cost < least:
                least, best = cost, (np.uint32(number), setup, run, end)
    return best


@inline
def _run_in_one(lineup: Lineup, trials: Trials, order: int, trial: int, prices: Prices) -> None:
    """The shifted order, on the machines that suit it best."""
    first = lineup.lots[lineup.lots_from[order]].first_operation
    parent_leaves = lateness = _ZERO
    for member in range(lineup.lots_from[order], lineup.lots_from[order + 1]):
        lot = lineup.lots[member]
        arrives, end = max(lot.ready, parent_leaves) if lot.has_parent else lot.ready, _ZERO
        for index in range(lot.first_operation, lot.stop_operation):
            operation = lineup.operations[index]
            arrives = max(arrives, operation.not_before)
            number, setup, run, end = _best_machine(lineup, trials, operation, trial, arrives, prices)
            trials.machines[trial, index - first], trials.clocks[number, trial] = number, end
            trials.added_load[number, trial] += setup + run
            trials.state[number].trials_behind |= np.uint64(1) << np.uint64(trial)
            if end - run > operation.keep_by:
                trials.costs[trial] += prices.slip * (end - run - operation.keep_by)
            arrives = end + operation.wait
        parent_leaves = arrives if lot.is_split else parent_leaves
        lateness = max(lateness, lot.priority * (end - lot.due))
    trials.costs[trial] += prices.lateness * lateness


@inline
def _end(lineup: Lineup, trials: Trials, prices: Prices) -> None:
    for number in range(len(lineup.machines)):
        state, added_load = trials.state[number], trials.added_load[number]
        state.load += _setup(lineup, trials, number, lineup.machines[number].idle)
        load, room = np.float64(state.load), lineup.machines[number].capacity - state.load
        for trial in range(TRIALS):
            overload = max(_ZERO, added_load[trial] - room)
            trials.costs[trial] += prices.cost * (load + added_load[trial]) + prices.overload * overload


@inline
def _draw(costs: NDArray[np.float64], count: int, temperature: float, rng: Rng) -> int:
    least, total, drawn = np.inf, 0.0, 0
    for trial in range(count):
        least = min(least, costs[trial])
    for trial in range(count):
        if costs[trial] - least <= 12 * temperature:
            weight = math.exp((least - costs[trial]) / temperature)
            total += weight
            drawn = trial if uniform(rng) * total <= weight else drawn
    return drawn


@inline
def _shift(walk: Walk, temperature: float, prices: Prices, rng: Rng) -> int:
    """Make one move; gives roughly the work done."""
    lineup, trials, orders = walk.lineup, walk.trials, walk.lineup.orders
    count, present = len(orders), below(rng, len(orders))
    order, trial, work = orders[present], 0, len(lineup.operations)
    first = lineup.lots[lineup.lots_from[order]].first_operation
    stop = lineup.lots[lineup.lots_from[order + 1] - np.uint64(1)].stop_operation
    for index in range(first, stop):
        for number in range(lineup.operations[index].first_machine, lineup.operations[index].stop_machine):
            trials.state[number].shifted_setups, work = lineup.operations[index].setups, work + TRIALS
    for place in range(present, count - 1):
        orders[place] = orders[place + 1]
    tried = _choose_places(trials.places, count, present, rng)
    _begin(lineup, trials)
    for place in range(count):
        if place == trials.places[trial]:
            _run_in_one(lineup, trials, order, trial, prices)
            trial += 1
        if place < count - 1:
            _run_in_all(lineup, trials, orders[place], prices)
    _end(lineup, trials, prices)
    drawn = _draw(trials.costs, tried, temperature, rng)
    for place in range(count - 1, trials.places[drawn], -1):
        orders[place] = orders[place - 1]
    orders[trials.places[drawn]], walk.costs[1] = order, trials.costs[drawn]
    for number in range(len(lineup.machines)):
        trials.state[number].load += trials.added_load[number, drawn]
    for index in range(first, stop):
        operation = lineup.operations[index]
        operation.machine = trials.machines[drawn, index - first]
        operation.run = lineup.runs[lineup.machines[operation.machine].runs + operation.op]
    return work + len(lineup.machines)


@kernel
def shift_orders(walk: Walk, work: int, temperature: float, prices: Prices, rng: Rng, halt: Ints) -> bool:
    """Make moves until about `work` operations have been timed; says whether it found a new best."""
    is_better = False
    while work > 0 and not halt[0]:
        work -= _shift(walk, temperature, prices, rng)
        if walk.costs[1] < walk.costs[0]:
            walk.costs[0], is_better = walk.costs[1], True
            for place in range(len(walk.best_orders)):
                walk.best_orders[place] = walk.lineup.orders[place]
            for index in range(len(walk.best_machines)):
                walk.best_machines[index] = walk.lineup.operations[index].machine
    return is_better
