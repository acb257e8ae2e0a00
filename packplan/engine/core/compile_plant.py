"""Turns a Plant into the arrays that the kernels read."""

from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.arrays import NEVER, NONE, Home, Shop, Tools
from packplan.engine.core.calendar import Ints, build_calendars
from packplan.engine.core.tools import KEPT, RUNNING, SETTING_UP
from packplan.engine.model.plant import Plant

MARGIN_IN_SETUPS = 5.0
"""A lot's whole margin is worth this many typical setups."""

_shops: WeakKeyDictionary[Plant, Shop] = WeakKeyDictionary()


def shop_of(plant: Plant) -> Shop:
    """The plant's arrays, without pins. They are shared, so nobody may write to them."""
    if plant not in _shops:
        _shops[plant] = _build(plant)
    return _shops[plant]


def typical_setup(setup: NDArray[np.int32]) -> float:
    return max(60.0, float(setup.sum(dtype=np.int64)) / max(1, int(np.count_nonzero(setup))))


def _build(plant: Plant) -> Shop:
    lots, machines, idle = plant.lots, plant.machines, len(plant.families)
    setup = np.array([stage.setups for stage in plant.stages], np.int32).reshape(-1, idle + 1, idle + 1)
    family = np.array([lot.family for lot in lots], np.int64)
    qualified = np.ones((len(machines), idle + 1), np.bool_)
    for index, machine in enumerate(machines):
        if machine.families is not None:
            qualified[index] = False
            qualified[index, list(machine.families)] = True
    by_lot = np.array([[NONE if run is None else run for run in lot.run_s] for lot in lots], np.int64)
    run = np.ascontiguousarray(by_lot.reshape(len(lots), len(plant.stages)).T)
    visits, wait = run != NONE, np.array([stage.wait_s for stage in plant.stages], np.int64)
    runs, speed = _speeds(plant, run)
    least_run = _least_runs(plant, runs, speed, qualified, family) * visits
    forks = np.array(
        [(lots[lot.parent].stages[-1], lot.parent, index) for index, lot in enumerate(lots) if lot.parent is not None],
        np.int64,
    ).reshape(-1, 3)
    wait_before = _waits_before(visits, wait, forks)
    due = np.array([NEVER if lot.due_s is None else lot.due_s for lot in lots], np.int64)
    priority = np.array([lot.priority for lot in lots], np.int64)
    _, parents, children = forks.T
    lead = (least_run + wait_before * visits).sum(axis=0)
    due[parents] = priority[parents] = NEVER
    np.minimum.at(due, parents, np.where(due < NEVER, due - lead, NEVER)[children])
    np.minimum.at(priority, parents, priority[children])  # so that a parent never makes its order count as later
    calendars, calendar = build_calendars(plant)
    nowhere = np.zeros((0, len(lots)), np.int64)
    return Shop(
        family=family,
        ready=np.array([max(0, lot.ready_s) for lot in lots], np.int64),
        due=due,
        priority=priority,
        hot=np.array([lot.hot for lot in lots], np.bool_),
        order=plant.order_of,
        forks=forks,
        visits=visits,
        runs=runs,
        speed=speed,
        least_run=least_run,
        wait=wait,
        wait_before=wait_before,
        setup=setup,
        stage_from=np.searchsorted([m.stage for m in machines], np.arange(len(plant.stages) + 1)).astype(np.int64),
        first_setup=_first_setups(plant, setup),
        free=np.zeros(len(machines), np.int64),
        capacity=np.array([NEVER if m.capacity_s is None else m.capacity_s for m in machines], np.int64),
        qualified=qualified,
        calendar=calendar,
        calendars=calendars,
        not_before=np.zeros_like(run),
        keep_by=np.full_like(run, NEVER),
        only_on=np.full_like(run, NONE),
        tools=_scarce_tools(plant, qualified),
        margin=int(plant.margin_s),
        margin_price=MARGIN_IN_SETUPS * typical_setup(setup) / plant.margin_s if plant.margin_s else 0.0,
        home=Home(nowhere, nowhere, nowhere),
        shaken_setup=nowhere,
    )


def _first_setups(plant: Plant, setup: NDArray[np.int32]) -> NDArray[np.int32]:
    idle = len(plant.families)
    first_setup = np.zeros((len(plant.machines), idle + 1), np.int32)
    for row, machine in zip(first_setup, plant.machines, strict=True):
        row[:idle] = setup[machine.stage, idle if machine.current_family is None else machine.current_family, :idle]
        if machine.setup_for is not None:
            row[machine.setup_for] = max(0, int(row[machine.setup_for]) - machine.setup_done_s)
    for lot in plant.lots:
        if lot.running_on is not None:
            first_setup[lot.running_on, lot.family] = 0
    return first_setup


def _speeds(plant: Plant, usual: Ints) -> tuple[Ints, Ints]:
    """A row of run times for each stage, then one for each model with speeds of its own; and each machine's row."""
    rows: dict[tuple[int, str], Ints] = {}
    for index, lot in enumerate(plant.lots):
        for (stage, model), run in lot.run_s_by_model.items():
            if lot.run_s[stage] is not None:
                if (stage, model) not in rows:
                    rows[stage, model] = usual[stage].copy()
                rows[stage, model][index] = NONE if run is None else run
    number = {key: row for row, key in enumerate(rows, len(usual))}
    speed = [number.get((machine.stage, machine.model), machine.stage) for machine in plant.machines]
    return np.vstack([usual, *rows.values()]), np.array(speed, np.int64)


def _least_runs(plant: Plant, runs: Ints, speed: Ints, qualified: NDArray[np.bool_], family: Ints) -> Ints:
    least = np.full((len(plant.stages), len(family)), NEVER, np.int64)
    for row, machine in zip(*np.unique(speed, return_index=True), strict=True):
        able, stage = qualified[speed == row].any(axis=0)[family] & (runs[row] != NONE), plant.machines[machine].stage
        least[stage] = np.minimum(least[stage], np.where(able, runs[row], NEVER))
    return np.where(least < NEVER, least, 0)


def _waits_before(visits: NDArray[np.bool_], wait: Ints, forks: Ints) -> Ints:
    waits, last = np.zeros(visits.shape, np.int64), np.zeros(visits.shape[1], np.int64)
    last[forks[:, 2]] = wait[forks[:, 0]]
    for stage, here in enumerate(visits):
        waits[stage], last = last, np.where(here, wait[stage], last)
    return waits


def _scarce_tools(plant: Plant, qualified: NDArray[np.bool_]) -> Tools:
    needed = np.full((len(plant.stages), len(plant.families) + 1), NONE, np.int64)
    units = np.zeros(len(plant.tools) + 1, np.int64)
    for number, tool in enumerate(plant.tools):
        families = list(tool.families)
        if np.count_nonzero(qualified[plant.machines_of(tool.stage)][:, families].any(axis=1)) > tool.count:
            needed[tool.stage, families], units[number + 1] = number, tool.count
    running = {lot.running_on: lot.family for lot in plant.lots if lot.running_on is not None}
    rows, holders = [], []
    for number, machine in enumerate(plant.machines):
        family = running.get(number, machine.current_family)
        if family is not None and needed[machine.stage, family] != NONE:
            rows.append((needed[machine.stage, family], RUNNING if number in running else KEPT, 0, NONE, True))
            holders.append(number)
    earlier_from = np.searchsorted(holders, np.arange(len(plant.machines) + 1)).astype(np.int64)
    at_stage = np.asarray((needed != NONE).any(axis=1))
    earlier = np.array(rows, np.int64).reshape(-1, 5)
    first_ask = [each.tool_asked_s if each.setup_for is None else SETTING_UP for each in plant.machines]
    return Tools(needed, np.cumsum(units), at_stage, earlier, earlier_from, np.array(first_ask, np.int64), 0)
