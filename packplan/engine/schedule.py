"""A plan with its times and figures. It answers what the views and exports ask, in arrays by operation."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from packplan.engine.core.calendar import clocks, start_times
from packplan.engine.core.compile_plant import compiled
from packplan.engine.core.queues import Queues
from packplan.engine.core.score import delay_by_margin, scored
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import timed
from packplan.engine.core.tools import KEEPING
from packplan.engine.model.arrays import NEVER, NONE, Ints, Mask
from packplan.engine.model.lots import Op
from packplan.engine.model.plan import Entry, Pin, Plan
from packplan.engine.model.plant import Plant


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


def _with_pins(terms: Terms, pins: PinsByOp) -> Terms:
    terms = terms.with_ops() if pins else terms
    for op, (machine, start) in pins.items():
        terms.ops["only_on"][op] = machine
        if start is not None:
            terms.ops["pinned_from"][op] = terms.ops["keep_by"][op] = start
    return terms


class Schedule:
    """A plan, timed on a plant. Never changed once made. `shop`, `terms`, `queues` and `times` are the engine's own."""

    def __init__(self, plant: Plant, queues: Queues, pins: PinsByOp | None = None) -> None:
        self.plant, self.pins, self.queues = plant, pins or {}, queues.copy()
        self.shop, terms = compiled(plant)
        self.terms = _with_pins(terms, self.pins)
        self.times = timed(self.shop, self.terms, self.queues)
        self.score = scored(self.shop, self.terms, self.times)
        own = self.times.ops
        self.machines: Ints = own["machine"]
        """NONE for an operation that is in no queue, as in a plan that is being edited."""
        self.arrival: Ints = own["arrival"]
        """When it could start, as far as its lot's earlier steps and its ready time go."""
        self.setup: Ints = own["setup"]
        self.run: Ints = own["run"]
        self.start: Ints = own["start"]
        self.end: Ints = own["end"]
        self.before: Ints = own["before"]
        """The operation before it on its machine, or NONE."""
        self.queued = self.queues.queued
        """The operations machine by machine, and in order of time."""
        self.load: Ints = self.times.machines["load"]
        """By machine: its workload."""
        self.capacity: Ints = self.terms.machines["capacity"]
        """By machine; NEVER if it has no limit."""
        self.due = self.terms.due
        """By lot; NEVER if it has none. For a lot that is split later, it leaves the sub-lots their run time."""
        self.finish = self.times.finish(self.shop)
        """By lot."""

    @cached_property
    def is_split(self) -> Mask:
        """By lot: whether sub-lots carry on from it."""
        return self.shop.lots["is_split"] != 0

    @cached_property
    def running(self) -> Mask:
        """The operations that are under way at the plan start."""
        return self.shop.ops["is_running"] != 0

    @cached_property
    def late_by(self) -> Ints:
        """By lot. A lot that is split is never late itself; its sub-lots are."""
        return np.where(self.is_split | (self.finish == NONE), 0, np.maximum(0, self.finish - self.due))

    @cached_property
    def order_finish(self) -> Ints:
        """By order, as in `plant.orders`."""
        return self.shop.largest_by_order(self.finish)

    @cached_property
    def order_late_by(self) -> Ints:
        return self.shop.largest_by_order(self.late_by)

    @cached_property
    def order_safe_finish(self) -> Ints:
        """By order: its finish with the safety margin kept, which reaches over any closed time in its way."""
        times = self.times._replace(spare=np.zeros_like(self.times.spare))
        delay_by_margin(self.shop, times, self.terms.margin)
        return self.shop.largest_by_order(times.spare[self.plant.ops.last])

    @cached_property
    def figures(self) -> Figures:
        return Figures(
            setup_s=self.score.setup,
            workload_s=int(self.load.sum()),
            overload_s=self.score.overload,
            lateness_s=self.score.lateness,
            late_lots=int(np.count_nonzero(self.order_late_by)),
            makespan_s=int(self.finish.max(initial=0)),
        )

    @cached_property
    def plan(self) -> Plan:
        plant, keys, queues = self.plant, self.plant.ops.keys, self.queues

        def entries(machine: int) -> tuple[Entry, ...]:
            stage, queue = plant.stages[plant.machines[machine].stage].name, self.queue(machine).tolist()
            return tuple(key[0] if key[1] == stage else key for key in map(keys.__getitem__, queue))

        return Plan(
            {machine.name: entries(number) for number, machine in enumerate(plant.machines)},
            {keys[op]: Pin(plant.machines[machine].name, start) for op, (machine, start) in self.pins.items()},
            frozenset(keys[op] for op in np.flatnonzero(queues.joins).tolist()),
            {keys[op]: int(queues.not_before[op]) for op in np.flatnonzero(queues.not_before).tolist()},
        )

    @property
    def operations(self) -> list[Operation]:
        """Every run, machine by machine and in order of time."""
        plant, columns = self.plant, (self.plant.ops.lot, self.plant.ops.stage, self.machines, self.start, self.end)
        return [
            Operation(plant.lots[lot].name, plant.stages[stage].name, plant.machines[machine].name, start, end)
            for lot, stage, machine, start, end in zip(*(each[self.queued].tolist() for each in columns), strict=True)
        ]

    @cached_property
    def setup_start(self) -> Ints:
        """It is just before its run, so that a machine is not tied up early. Only a crew may do a setup sooner."""
        begin = np.where(self.setup > 0, self.open_after(self.machines, self.times.ops["setup_clock"]), self.start)
        return np.where(self.machines == NONE, 0, begin)

    @cached_property
    def setup_end(self) -> Ints:
        """Where closed time lies between a setup and its run, this is before that."""
        return self.open_after(self.machines, np.maximum(0, self.times.ops["setup_clock"] + self.setup - 1)) + 1

    @property
    def setups(self) -> int:
        """How many there are, of more than no time."""
        return int(self.times.stages["setups"].sum())

    @cached_property
    def batch(self) -> Ints:
        """The first operation of its batch, which has the batch's setup. Outside a batch, that is itself."""
        first, leads = np.arange(len(self.run)), ~self.queues.joins[self.queued]
        first[self.queued] = self.queued[leads][np.cumsum(leads) - 1]
        return first

    def batch_of(self, op: Op) -> list[Op]:
        queue = self.queue(self.machine(op))
        return queue[self.batch[queue] == self.batch[op]].tolist()

    @property
    def not_before(self) -> Ints:
        """The time until which it is held back, or 0."""
        return self.queues.not_before

    @property
    def start_by(self) -> Ints:
        """When its longest wait is over; NEVER without one."""
        return self.times.ops["expires"]

    @cached_property
    def overstay(self) -> Ints:
        return np.maximum(0, self.start - self.start_by) * (self.machines != NONE)

    @cached_property
    def crew(self) -> Ints:
        """The crew of its stage, as its place in `plant.crews`, or NONE."""
        return self.shop.stages["crew"][self.plant.ops.stage]

    @cached_property
    def crew_wait(self) -> Ints:
        """The working time by which its run starts later, because no technician was free."""
        return self.times.ops["crew_wait"] * (self.machines != NONE)

    @cached_property
    def called(self) -> Ints:
        """From when its setup needs a technician, which is its turn and may be before the plan start; or NEVER."""
        called = self.times.ops["called"]
        return np.where(self.machines == NONE, NEVER, np.where(called <= KEEPING, 0, called))

    @cached_property
    def run_load(self) -> Ints:
        """Each machine's workload without its setups."""
        runs = (self.run * ~self.queues.joins)[self.queued]
        return np.bincount(self.queues.machines, runs, len(self.load)).astype(np.int64)

    @cached_property
    def tool(self) -> Ints:
        """The tool that each operation needs, as its place in `plant.tools`, or NONE."""
        ops, needed = self.plant.ops, np.full_like(self.machines, NONE)
        for number, tool in enumerate(self.plant.tools):
            here = ops.of_stage(tool.stage)
            needed[here][np.isin(ops.recipe[here], list(tool.families))] = number
        return needed

    @cached_property
    def asked(self) -> Ints:
        """When a run that takes a scarce tool asks for it, which may be before the plan start; for others NEVER."""
        asked = self.times.ops["asked"]
        return np.where((self.machines == NONE) | (asked == KEEPING), NEVER, np.where(asked < KEEPING, 0, asked))

    @cached_property
    def tool_wait(self) -> Ints:
        """The working time for which its machine stood ready, but had no tool."""
        ops, wait = np.flatnonzero(self.asked < NEVER), np.zeros_like(self.run)
        moments = np.array([self.times.ops["taken"][ops], self.asked[ops].clip(0)])
        wait[ops] = np.subtract(*self.worked_by(self.machines[ops], moments))
        return wait

    def tool_holder_before(self, op: Op) -> list[Op]:
        """The run that freed the tool which this one waited for, if it did."""
        return np.flatnonzero(
            (self.times.ops["heir"] == op) & (self.machines != NONE) & (self.tool_wait[op] > 0)
        ).tolist()

    def tool_spans(self) -> list[ToolSpan]:
        """Each stretch for which a machine holds a tool, machine by machine and in order of time."""
        ops, machines, plant = self.queued, self.queues.machines, self.plant
        tools, is_first, takes = self.tool[ops], self.before[ops] == NONE, self.asked[ops] < NEVER
        opens, begin = is_first | takes | (np.diff(tools, prepend=NONE) != 0), self.setup_start[ops]
        for place in np.flatnonzero(is_first & ~takes & (tools != NONE)).tolist():
            if plant.machines[machines[place]].current_family in plant.tools[tools[place]].families:
                begin[place] = 0
        columns = tools[opens], machines[opens], begin[opens], self.end[ops][np.roll(opens, -1)]
        return [ToolSpan(*row) for row in np.transpose(columns).tolist() if row[0] != NONE]

    def queue(self, machine: int) -> Ints:
        return self.queues.of(machine)

    def machine(self, op: Op) -> int:
        return int(self.machines[op])

    def position(self, op: Op) -> int:
        return int(np.flatnonzero(self.queue(self.machine(op)) == op)[0])

    def is_running(self, op: Op) -> bool:
        return bool(self.shop.ops["is_running"][op])

    def worked_by(self, machines: Ints | int, times: Ints | int) -> Ints:
        """The seconds for which machines have been open, from the plan start until these times."""
        return clocks(self.shop.calendars, self.shop.machines["calendar"][machines], times)

    def open_after(self, machines: Ints | int, worked: Ints | int) -> Ints:
        """The reverse of `worked_by`: the first open moment once they have been open for so long."""
        return start_times(self.shop.calendars, self.shop.machines["calendar"][machines], worked)

    def worked(self, machine: int, from_s: int, to_s: int) -> int:
        """The seconds for which the machine is open between two times."""
        begin, end = self.worked_by(machine, np.array([from_s, to_s]))
        return int(end - begin)

    def ran(self, machine: int, from_s: int, to_s: int) -> int:
        """The seconds for which a run goes on between two times. An oven does not pause."""
        return to_s - from_s if self.plant.machines[machine].batch_size else self.worked(machine, from_s, to_s)

    def frozen(self, freeze_s: int) -> Mask:
        """The operations that are running, or start within the freeze. They lead their queues."""
        return ((self.start < freeze_s) | (self.shop.ops["is_running"] != 0)) & (self.machines != NONE)

    def fixed_counts(self, freeze_s: int) -> Ints:
        """How many of those each machine has."""
        return np.bincount(self.machines[self.frozen(freeze_s)], minlength=len(self.load))
