"""The plant's data as the kernels read it. It is shared, and nobody writes to it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.calendar import clocks
from packplan.engine.core.jit import inline
from packplan.engine.core.records import Table, columns
from packplan.engine.model.arrays import NEVER, NONE, Ints, Mask

OPERATION = columns(
    "recipe setup_row tool least_run ready wait next sibling previous lot stage is_running "
    "longest_wait longest_after arrived"
)
"""`recipe` is a column of its stage's setups, and `setup_row` where the setups from it begin. `tool` is NONE unless
that is scarce. `least_run` is on the fastest machine. `next` follows it in its route, after its `wait`; where a lot is
split, that is the first sub-lot's first operation, and `sibling` leads on to the others'. `longest_after` is the
least `longest_wait` among those. Without a `previous`, a longest wait counts from when it `arrived`.
"""
LOT = columns("first last order is_split")
MACHINE = columns("calendar setup_row idle runs_row able_row stage kept_tool asked running batch uptime")
"""`setup_row` has its first setups, and `idle` is the column for Idle. `runs_row` and `able_row` are offsets in those
arrays; machines that are equally fast share the first. It has `kept_tool` at the plan start if its first run needs it.
An oven has a `batch` above 0, and a calendar of its `uptime`.
"""
STAGE = columns(
    "first_machine stop_machine first_op stop_op block_first block_stop comes_back has_tools has_ovens crew"
)
"""A block is the range of stages that must be timed together, since routes come back or a crew works within it."""
TOOL = columns("first_unit count stage")
CREW = columns("first_duty stop_duty first_booking stop_booking")
DUTY = columns("until count")
"""So many of a crew are on duty until this second of each week from the plan start."""


class Shop(NamedTuple):
    ops: Table
    lots: Table
    machines: Table
    stages: Table
    tools: Table
    """As in the plant. A tool that no machine could have to wait for has a count of 0, and is otherwise left out."""
    crews: Table
    rosters: Table
    setups: NDArray[np.int32]
    runs: Ints
    """NONE where machines of that speed cannot run the operation."""
    able: Mask
    """Whether a machine is qualified for a recipe."""
    calendars: Table
    plant_calendar: int
    """For estimates: it is open whenever some machine may be."""

    def ops_at(self, stage: int) -> slice:
        return slice(int(self.stages["first_op"][stage]), int(self.stages["stop_op"][stage]))

    def machines_at(self, stage: int) -> slice:
        return slice(int(self.stages["first_machine"][stage]), int(self.stages["stop_machine"][stage]))

    def ops_of(self, lot: int) -> list[int]:
        """In process order."""
        route, last, following = [int(self.lots["first"][lot])], self.lots["last"][lot], self.ops["next"]
        while route[-1] != last:
            route.append(int(following[route[-1]]))
        return route

    def setup_matrix(self, stage: int) -> NDArray[np.int32]:
        """From recipe to recipe, with Idle last. The stages' matrices come first in `setups`."""
        widths = self.machines["idle"][self.stages["first_machine"][: stage + 1]] + 1
        begin, width = int((widths[:-1] ** 2).sum()), int(widths[-1])
        return self.setups[begin : begin + width * width].reshape(width, width)

    def run_times(self, machines: Ints | int, ops: Ints | int) -> Ints:
        """`run_time` for arrays."""
        return self.runs[self.machines["runs_row"][machines] + ops]

    def can_run(self, machines: Ints | int, ops: Ints | int) -> Mask:
        """For machines and operations of the same stage."""
        is_able = self.able[self.machines["able_row"][machines] + self.ops["recipe"][ops]]
        return is_able & (self.run_times(machines, ops) != NONE)

    def on_plant_clock(self, times: Ints) -> Ints:
        return np.where(times < NEVER, clocks(self.calendars, self.plant_calendar, times), NEVER)

    def largest_by_order(self, by_lot: Ints) -> Ints:
        largest = np.full(self.lots["order"].max(initial=NONE) + 1, NONE, np.int64)
        np.maximum.at(largest, self.lots["order"], by_lot)
        return largest

    def leading_to(self, ops: Mask) -> Mask:
        """These operations, and those that come before them in their routes."""
        reached, newest = ops.copy(), np.flatnonzero(ops)
        while len(newest):
            newest = self.ops["previous"][newest]
            newest = newest[(newest != NONE) & ~reached[newest]]
            reached[newest] = True
        return reached

    def following(self, ops: Mask) -> Mask:
        """These operations, and those that come after them in their routes."""
        reached, previous = ops.copy(), self.ops["previous"]
        while (newest := ~reached & reached[previous] & (previous != NONE)).any():
            reached |= newest
        return reached

    def any_by_lot(self, ops: Mask) -> Mask:
        return np.bincount(self.ops["lot"][ops], minlength=len(self.lots)) > 0

    @property
    def stages_with_work(self) -> int:
        return int(np.count_nonzero(self.stages["stop_op"] > self.stages["first_op"]))

    @property
    def least_work(self) -> Ints:
        """By stage: its runs on the fastest machines, and in the fullest batches."""
        work = np.bincount(self.ops["stage"], self.ops["least_run"], len(self.stages)).astype(np.int64)
        return work // np.maximum.reduceat(self.machines["batch"], self.stages["first_machine"]).clip(1)

    @property
    def has_longest_waits(self) -> bool:
        return bool((self.ops["longest_wait"] < NEVER).any())

    @property
    def shares_resources(self) -> bool:
        """Whether one machine can have to wait for another, over a tool or a crew."""
        return bool(len(self.crews) or self.stages["has_tools"].any())

    @property
    def has_choice_of_speed(self) -> bool:
        """Whether a run's time depends on its machine, so that least workload is not least setup."""
        for machine in np.unique(self.machines[["stage", "runs_row"]], return_index=True)[1]:
            ops = np.r_[self.ops_at(self.machines["stage"][machine])]
            if (self.run_times(machine, ops) > self.ops["least_run"][ops]).any():
                return True
        return False


@inline
def run_time(shop: Shop, machine: int, op: int) -> int:
    """How long the operation takes on a machine that may run it."""
    return shop.runs[shop.machines[machine].runs_row + op]


@inline
def setup_time(shop: Shop, machine: int, before: int, after: int) -> int:
    """Between two operations. NONE is the machine's start if before, and Idle if after."""
    row = shop.machines[machine].setup_row if before == NONE else shop.ops[before].setup_row
    return shop.setups[row + (shop.machines[machine].idle if after == NONE else shop.ops[after].recipe)] + 0


@inline
def tool_of(shop: Shop, op: int) -> int:
    return NONE if op == NONE else shop.ops[op].tool
