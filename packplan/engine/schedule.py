"""A plan with its times and figures."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, is_split, largest_by_order, stage_of_machines
from packplan.engine.core.calendar import Ints, clocks, start_times
from packplan.engine.core.compile_plant import shop_of
from packplan.engine.core.queues import Queues, machine_of_slots, packed, queue_of
from packplan.engine.core.score import delay_by_margin, scored
from packplan.engine.core.timing import timed
from packplan.engine.core.tools import ASKED, BEGIN, KEPT, MACHINE, SETTING_UP, STOP, TAKEN, TOOL
from packplan.engine.model.plan import Pin, Plan
from packplan.engine.model.plant import Plant


class Op(NamedTuple):
    """An operation by its indices. It can index the arrays of Times and Shop directly."""

    stage: int
    lot: int


class Operation(NamedTuple):
    lot: str
    stage: str
    machine: str
    start_s: int
    end_s: int


class ToolSpan(NamedTuple):
    tool: int
    machine: int
    from_s: int
    to_s: int


@dataclass(frozen=True)
class Figures:
    setup_s: int
    workload_s: int
    overload_s: int
    lateness_s: int
    late_lots: int
    makespan_s: int


PinsByOp = dict[Op, tuple[int, int | None]]
"""The machine and start of each pinned operation. Without a start, only its machine is kept."""


def pinned_shop(plant: Plant, pins: PinsByOp) -> Shop:
    shop = shop_of(plant)
    if not pins:
        return shop
    shop = shop._replace(not_before=shop.not_before.copy(), keep_by=shop.keep_by.copy(), only_on=shop.only_on.copy())
    for op, (machine, start) in pins.items():
        shop.only_on[op] = machine
        if start is not None:
            shop.not_before[op] = shop.keep_by[op] = start
    return shop


class Schedule:
    """A plan, timed on a plant. Never changed once made."""

    def __init__(self, plant: Plant, queues: Queues, pins: PinsByOp | None = None) -> None:
        self.plant = plant
        self.pins = pins or {}
        self.queues = packed(queues)
        self.shop = pinned_shop(plant, self.pins)
        self.times = timed(self.shop, self.queues)
        self.score = scored(self.shop, self.queues, self.times)

    @property
    def finish(self) -> Ints:
        return self.times.finish[-1]

    @property
    def run(self) -> Ints:
        """[stage, lot]: each operation's run time on the machine that it has."""
        return self.times.run

    @cached_property
    def late_by(self) -> Ints:
        """[lot]. A lot that is split is never late itself; its sub-lots are."""
        return np.where(is_split(self.shop) | (self.finish == NONE), 0, np.maximum(0, self.finish - self.shop.due))

    @cached_property
    def order_finish(self) -> Ints:
        """[order], as in `plant.orders`."""
        return largest_by_order(self.shop, self.finish)

    @cached_property
    def order_late_by(self) -> Ints:
        return largest_by_order(self.shop, self.late_by)

    @cached_property
    def order_safe_finish(self) -> Ints:
        """[order]: its finish with the safety margin kept, which reaches over any closed time in its way."""
        arrival, finish = np.zeros_like(self.finish), np.zeros_like(self.finish)
        delay_by_margin(self.shop, self.queues, self.times, arrival, finish)
        return largest_by_order(self.shop, finish)

    @cached_property
    def last_stage(self) -> Ints:
        return len(self.shop.wait) - 1 - self.shop.visits[::-1].argmax(axis=0)

    @cached_property
    def figures(self) -> Figures:
        return Figures(
            setup_s=self.score.setup,
            workload_s=int(self.times.load.sum()),
            overload_s=self.score.overload,
            lateness_s=self.score.lateness,
            late_lots=int(np.count_nonzero(self.order_late_by)),
            makespan_s=int(self.finish.max(initial=0)),
        )

    @cached_property
    def plan(self) -> Plan:
        plant = self.plant
        names = [lot.name for lot in plant.lots]
        queues = {
            machine.name: tuple(map(names.__getitem__, self.queue(index).tolist()))
            for index, machine in enumerate(plant.machines)
        }
        pins = {
            (names[op.lot], plant.stages[op.stage].name): Pin(plant.machines[machine].name, start)
            for op, (machine, start) in self.pins.items()
        }
        return Plan(queues, pins)

    @property
    def operations(self) -> list[Operation]:
        """Every run, machine by machine and in order of time."""
        plant, times = self.plant, self.times
        return [
            Operation(
                plant.lots[op.lot].name,
                plant.stages[op.stage].name,
                machine.name,
                int(times.start[op]),
                int(times.end[op]),
            )
            for index, machine in enumerate(plant.machines)
            for op in self.ops_on(index)
        ]

    @cached_property
    def queued(self) -> tuple[Ints, Ints]:
        """The stage and lot of every operation in queue order, to index the arrays of Times."""
        return stage_of_machines(self.shop)[machine_of_slots(self.queues)], self.queues.lots

    @cached_property
    def setup_start(self) -> Ints:
        """When each setup begins. It is placed just before its run, so that a machine is not tied up early."""
        times, shop = self.times, self.shop
        calendar = shop.calendar[times.machine]
        begin = start_times(shop.calendars, calendar, np.maximum(0, times.end_clock - times.run - times.setup))
        return np.where(times.machine == NONE, 0, begin)

    @cached_property
    def previous_lot(self) -> Ints:
        """[stage, lot]: the lot before it on its machine, or NONE."""
        before = np.roll(self.queues.lots, 1)
        before[self.queues.first[self.queues.size > 0]] = NONE
        previous = np.full_like(self.run, NONE)
        previous[self.queued] = before
        return previous

    @cached_property
    def run_load(self) -> Ints:
        """Each machine's workload without its setups."""
        runs = np.bincount(machine_of_slots(self.queues), self.run[self.queued], len(self.plant.machines))
        return runs.astype(np.int64)

    @cached_property
    def tool_wait(self) -> Ints:
        """[stage, lot]: the working time for which its machine stood ready, but had no tool."""
        shop, wait = self.shop, np.zeros_like(self.run)
        for stage, turns in self._turns():
            turns = turns[(turns[:, TAKEN] > np.maximum(0, turns[:, ASKED])) & (turns[:, BEGIN] < turns[:, STOP])]
            moments = turns[:, [TAKEN, ASKED]].clip(0).T
            taken, asked = clocks(shop.calendars, shop.calendar[turns[:, MACHINE]], moments)
            wait[stage, self.queues.lots[self.queues.first[turns[:, MACHINE]] + turns[:, BEGIN]]] = taken - asked
        return wait

    @cached_property
    def tool_asked(self) -> dict[Op, int]:
        """When each run that takes a scarce tool asks for it, which may be before the plan start."""
        return {
            Op(stage, int(self.queue(turn[MACHINE])[turn[BEGIN]])): turn[ASKED] if turn[ASKED] > SETTING_UP else 0
            for stage, turns in self._turns()
            for turn in turns[(turns[:, TOOL] != NONE) & (turns[:, ASKED] > KEPT)].tolist()
        }

    def _turns(self) -> Iterator[tuple[int, Ints]]:
        turns = self.times.turns
        return ((stage, turns.rows[stage, : turns.taken[stage]]) for stage in np.flatnonzero(turns.taken).tolist())

    @cached_property
    def tool_needed(self) -> Ints:
        """[stage, family]: its place in `plant.tools`, or NONE. The last family is Idle."""
        needed = np.full_like(self.shop.tools.needed, NONE)
        for number, tool in enumerate(self.plant.tools):
            needed[tool.stage, list(tool.families)] = number
        return needed

    def tool_spans(self) -> list[ToolSpan]:
        """Each stretch for which a machine holds a tool, machine by machine and in order of time."""
        (stages, lots), machines = self.queued, machine_of_slots(self.queues)
        tools = self.tool_needed[stages, self.shop.family[lots]]
        is_first = np.diff(machines, prepend=NONE) != 0
        opens = is_first | (np.diff(tools, prepend=NONE) != 0)
        begin, end = self.setup_start[stages, lots], self.times.end[stages, lots]
        current = [NONE if each.current_family is None else each.current_family for each in self.plant.machines]
        kept = is_first & (self.tool_needed[stages, np.array(current)[machines]] == tools)
        for _, turns in self._turns():  # a machine that was refused its tool asked for it later
            kept &= ~np.isin(machines, turns[(turns[:, BEGIN] == 0) & (turns[:, ASKED] > KEPT), MACHINE])
        begin[kept] = 0
        columns = tools[opens], machines[opens], begin[opens], end[np.roll(opens, -1)]
        return [ToolSpan(*row) for row in np.transpose(columns).tolist() if row[0] != NONE]

    def queue(self, machine: int) -> Ints:
        return queue_of(self.queues, machine)

    def ops_on(self, machine: int) -> Iterator[Op]:
        stage = self.plant.machines[machine].stage
        return (Op(stage, lot) for lot in self.queue(machine).tolist())

    def ops_of(self, lot: int) -> list[Op]:
        return [Op(stage, lot) for stage in self.plant.lots[lot].stages]

    def route_of(self, lot: int) -> list[Op]:
        """Its operations, after those of the lot that it is split from."""
        parent = self.plant.lots[lot].parent
        return [*([] if parent is None else self.ops_of(parent)), *self.ops_of(lot)]

    def machine(self, op: Op) -> int:
        return int(self.times.machine[op])

    def position(self, op: Op) -> int:
        return int(np.flatnonzero(self.queue(self.machine(op)) == op.lot)[0])

    def is_running(self, op: Op) -> bool:
        return self.plant.lots[op.lot].running_on == self.machine(op)

    def has_due(self, lot: int) -> bool:
        return bool(self.shop.due[lot] < NEVER)

    def worked(self, machine: int, from_s: int, to_s: int) -> int:
        """The seconds for which the machine is open between two times."""
        begin, end = clocks(self.shop.calendars, self.shop.calendar[machine], np.array([from_s, to_s]))
        return int(end - begin)

    def fixed_counts(self, freeze_s: int) -> Ints:
        """For each machine, how many operations at the head of its queue are running or frozen."""
        machines = machine_of_slots(self.queues)
        frozen = np.bincount(machines[self.times.start[self.queued] < freeze_s], minlength=len(self.plant.machines))
        for lot in self.plant.lots:
            if lot.running_on is not None:
                frozen[lot.running_on] = max(1, frozen[lot.running_on])
        return frozen.astype(np.int64)
