"""The plant as arrays for the kernels. Arrays of operations are indexed [stage, lot]."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.calendar import Calendars, Ints, build_calendars
from packplan.engine.core.jit import inline
from packplan.engine.model.plant import Plant

NEVER = 1 << 40
"""A time or capacity that is never reached."""
NONE = -1


class Shop(NamedTuple):
    family: Ints
    ready: Ints
    due: Ints
    priority: Ints
    visits: NDArray[np.bool_]
    """Whether the lot has an operation at the stage."""
    runs: Ints
    """[speed, lot]; read it through `run_time`."""
    speed: Ints
    """[machine]: its row of `runs`, which it shares with the machines that are as fast."""
    least_run: Ints
    """The run time on the fastest machine, for estimates and bounds; 0 where the lot does not visit."""
    wait: Ints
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

    @property
    def run(self) -> Ints:
        return np.where(self.visits, self.least_run, NONE)


_shops: WeakKeyDictionary[Plant, Shop] = WeakKeyDictionary()


def shop_of(plant: Plant) -> Shop:
    """The plant's arrays, without pins. They are shared, so nobody may write to them."""
    if plant not in _shops:
        _shops[plant] = _build(plant)
    return _shops[plant]


def _build(plant: Plant) -> Shop:
    lots, machines, idle = plant.lots, plant.machines, len(plant.families)
    setup = np.array([stage.setups for stage in plant.stages], np.int32).reshape(-1, idle + 1, idle + 1)
    first_setup = np.zeros((len(machines), idle + 1), np.int32)
    qualified = np.ones((len(machines), idle + 1), np.bool_)
    for index, machine in enumerate(machines):
        current = idle if machine.current_family is None else machine.current_family
        row = first_setup[index]
        row[:idle] = setup[machine.stage, current, :idle]
        if machine.setup_for is not None:
            row[machine.setup_for] = max(0, int(row[machine.setup_for]) - machine.setup_done_s)
        if machine.families is not None:
            qualified[index] = False
            qualified[index, list(machine.families)] = True
    for lot in lots:
        if lot.running_on is not None:
            first_setup[lot.running_on, lot.family] = 0
    runs = np.array([[NONE if run is None else run for run in lot.run_s] for lot in lots], np.int64)
    run = np.ascontiguousarray(runs.reshape(len(lots), len(plant.stages)).T)
    calendars, calendar = build_calendars(plant)
    return Shop(
        family=np.array([lot.family for lot in lots], np.int64),
        ready=np.array([max(0, lot.ready_s) for lot in lots], np.int64),
        due=np.array([NEVER if lot.due_s is None else lot.due_s for lot in lots], np.int64),
        priority=np.array([lot.priority for lot in lots], np.int64),
        visits=run != NONE,
        runs=run,
        speed=np.array([machine.stage for machine in machines], np.int64),
        least_run=np.maximum(run, 0),
        wait=np.array([stage.wait_s for stage in plant.stages], np.int64),
        setup=setup,
        stage_from=np.searchsorted([m.stage for m in machines], np.arange(len(plant.stages) + 1)).astype(np.int64),
        first_setup=first_setup,
        free=np.zeros(len(machines), np.int64),
        capacity=np.array([NEVER if m.capacity_s is None else m.capacity_s for m in machines], np.int64),
        qualified=qualified,
        calendar=calendar,
        calendars=calendars,
        not_before=np.zeros_like(run),
        keep_by=np.full_like(run, NEVER),
        only_on=np.full_like(run, NONE),
    )


def stage_of_machines(shop: Shop) -> Ints:
    return np.repeat(np.arange(len(shop.wait)), np.diff(shop.stage_from))


def allowed(shop: Shop, stage: int) -> NDArray[np.bool_]:
    """[machine of the stage, lot]: whether the lot may run there."""
    machines = np.arange(shop.stage_from[stage], shop.stage_from[stage + 1])
    free_or_here = (shop.only_on[stage] == NONE) | (shop.only_on[stage] == machines[:, None])
    return shop.qualified[machines][:, shop.family] & free_or_here & shop.visits[stage]


def only(shop: Shop, visits: NDArray[np.bool_]) -> Shop:
    """With no other operations than these."""
    return shop._replace(visits=visits, least_run=shop.least_run * visits)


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
    return shop.qualified[machine, shop.family[lot]] and (only_on < 0 or only_on == machine)


@inline
def change(shop: Shop, stage: int, machine: int, before: int, after: int) -> int:
    """The setup between two lots. NONE is the machine's start if before, and Idle if after."""
    to = shop.setup.shape[2] - 1 if after == NONE else shop.family[after]
    if before == NONE:
        return shop.first_setup[machine, to]
    return shop.setup[stage, shop.family[before], to]
