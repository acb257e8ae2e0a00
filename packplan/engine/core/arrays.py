"""The plant as arrays for the kernels. Arrays of operations are indexed [stage, lot]."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.calendar import Calendars, Ints
from packplan.engine.core.jit import inline

NEVER = 1 << 40
"""A time or capacity that is never reached."""
NONE = -1
NO_HALT = np.zeros(1, np.int64)
"""In place of `Control.halt`, for work that nothing cuts short."""


class Tools(NamedTuple):
    """Only the scarce ones: those that more machines could want than there are units."""

    needed: Ints
    """[stage, family]: its tool, or NONE."""
    unit_from: Ints
    """Tool t has the units from unit_from[t] up to unit_from[t + 1]."""
    at_stage: NDArray[np.bool_]
    earlier: Ints
    """What machines hold before their queues begin: a row of tool, asked, taken, until, and whether it may go on."""
    earlier_from: Ints
    """[machine]: where its rows begin."""
    first_ask: Ints
    """[machine]: below 0, when it asked for a tool that it needs at once."""
    refusal: int
    """The slip counted for a machine that should keep its tool from the plan start, when all units are taken."""


class Home(NamedTuple):
    """Where the released plan has each operation. Without one, the arrays have no rows."""

    machine: Ints
    before: Ints
    """The lot before it there, or NONE."""
    price: Ints
    """What it costs to change either, in seconds of workload."""


class Shop(NamedTuple):
    family: Ints
    ready: Ints
    due: Ints
    """For a lot that is split later: the latest finish that leaves its sub-lots their run time."""
    priority: Ints
    hot: NDArray[np.bool_]
    order: Ints
    """[lot]: the order that it is part of, which is counted late once."""
    forks: Ints
    """A row for each sub-lot that waits for a parent: the parent's last stage, the parent, the sub-lot."""
    visits: NDArray[np.bool_]
    """Whether the lot has an operation at the stage."""
    runs: Ints
    """[speed, lot]; read it through `run_time`. NONE where machines of that speed cannot run it."""
    speed: Ints
    """[machine]: its row of `runs`, which it shares with the machines that are as fast."""
    least_run: Ints
    """The run time on the fastest machine, for estimates and bounds; 0 where the lot does not visit."""
    wait: Ints
    wait_before: Ints
    """The wait after the operation before this one, which may be its parent's."""
    setup: NDArray[np.int32]
    """[stage, from, to]; the last family is Idle."""
    stage_from: Ints
    """Stage s has the machines from stage_from[s] up to stage_from[s + 1]."""
    first_setup: NDArray[np.int32]
    """[machine, to]. Its Idle column is what the machine costs with an empty queue."""
    free: Ints
    """The clock reading at which each machine can begin."""
    capacity: Ints
    qualified: NDArray[np.bool_]
    calendar: Ints
    calendars: Calendars
    not_before: Ints
    """The time of an operation's pin, or 0."""
    keep_by: Ints
    """The start that a pinned operation must not pass, or NEVER."""
    only_on: Ints
    """The machine of an operation's pin, or NONE."""
    tools: Tools
    margin: int
    margin_price: float
    """What a second of one lot's margin is worth, in seconds of workload."""
    home: Home
    shaken_setup: Ints
    """What each operation's setup takes in a simulation of fixed queues. Otherwise it has no rows."""


def stage_of_machines(shop: Shop) -> Ints:
    return np.repeat(np.arange(len(shop.wait)), np.diff(shop.stage_from))


def stages_with_work(shop: Shop) -> int:
    return int(shop.visits.any(axis=1).sum())


def may_run_each(shop: Shop, machines: Ints, lots: Ints) -> NDArray[np.bool_]:
    """`may_run` for arrays; false where the lot does not visit the machine's stage."""
    ops = stage_of_machines(shop)[machines], lots
    able = shop.qualified[machines, shop.family[lots]] & (run_times(shop, machines, lots) != NONE)
    return able & ((shop.only_on[ops] == NONE) | (shop.only_on[ops] == machines)) & shop.visits[ops]


def allowed(shop: Shop, stage: int) -> NDArray[np.bool_]:
    """[machine of the stage, lot]: whether the lot may run there."""
    machines = np.arange(shop.stage_from[stage], shop.stage_from[stage + 1])
    return may_run_each(shop, machines[:, None], np.arange(len(shop.family)))


def only(shop: Shop, visits: NDArray[np.bool_]) -> Shop:
    """With no other operations than these."""
    return shop._replace(visits=visits, least_run=shop.least_run * visits)


def is_split(shop: Shop) -> NDArray[np.bool_]:
    """[lot]: whether sub-lots carry on from it."""
    return np.bincount(shop.forks[:, 1], minlength=len(shop.family)) > 0


def leading_to(shop: Shop, operations: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """These operations, and those that their lots go through before them."""
    leading = np.logical_or.accumulate(operations[::-1])[::-1].copy()
    leading[:, shop.forks[leading[0, shop.forks[:, 2]], 1]] = True
    return leading & shop.visits


def largest_by_order(shop: Shop, by_lot: Ints) -> Ints:
    largest = np.full(shop.order.max(initial=NONE) + 1, NONE, np.int64)
    np.maximum.at(largest, shop.order, by_lot)
    return largest


def has_choice_of_speed(shop: Shop) -> bool:
    """Whether a run's time depends on its machine, so that least workload is not least setup."""
    rows, machines = np.unique(shop.speed, return_index=True)
    stages = stage_of_machines(shop)[machines]
    return bool(((shop.runs[rows] > shop.least_run[stages]) & shop.visits[stages]).any())


def run_times(shop: Shop, machines: Ints | int, lots: Ints | int) -> Ints:
    """`run_time` for arrays."""
    return shop.runs[shop.speed[machines], lots]


@inline
def run_time(shop: Shop, machine: int, lot: int) -> int:
    """How long the lot takes on a machine that may run it."""
    return shop.runs[shop.speed[machine], lot]


@inline
def may_run(shop: Shop, stage: int, machine: int, lot: int) -> bool:
    only_on = shop.only_on[stage, lot]
    return (
        shop.qualified[machine, shop.family[lot]]
        and (only_on < 0 or only_on == machine)
        and run_time(shop, machine, lot) != NONE
    )


@inline
def change(shop: Shop, stage: int, machine: int, before: int, after: int) -> int:
    """The setup between two lots. NONE is the machine's start if before, and Idle if after."""
    to = shop.setup.shape[2] - 1 if after == NONE else shop.family[after]
    if before == NONE:
        return shop.first_setup[machine, to]
    return shop.setup[stage, shop.family[before], to]


@inline
def setup_taken(shop: Shop, stage: int, machine: int, before: int, lot: int) -> int:
    return shop.shaken_setup[stage, lot] if len(shop.shaken_setup) else change(shop, stage, machine, before, lot)


@inline
def off_home(shop: Shop, stage: int, machine: int, lot: int) -> int:
    """The price of running on this machine, given a released plan."""
    return 0 if shop.home.machine[stage, lot] == machine else shop.home.price[stage, lot]


@inline
def out_of_turn(shop: Shop, stage: int, before: int, lot: int) -> int:
    """The price of following this lot, given a released plan. A quarter, since one move changes three such links."""
    return 0 if lot == NONE or shop.home.before[stage, lot] == before else shop.home.price[stage, lot] >> 2
