"""A plan as the kernels read and change it: the machines' queues, end to end in one array."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from packplan.engine.core.jit import inline, subroutine
from packplan.engine.model.arrays import NONE, Ints, Mask


class Queues(NamedTuple):
    ops: Ints
    """It has room for every operation. Those that are in no queue leave room at its end."""
    first: Ints
    """Machine m has the places from first[m] up to first[m + 1]."""
    joins: Mask
    """By operation: it is in one batch with the one before it."""
    not_before: Ints
    """By operation: the time until which it is held back, or 0."""

    def of(self, machine: int) -> Ints:
        return self.ops[self.first[machine] : self.first[machine + 1]]

    @property
    def queued(self) -> Ints:
        return self.ops[: self.first[-1]]

    @property
    def sizes(self) -> Ints:
        return np.diff(self.first)

    @property
    def machines(self) -> Ints:
        """That of each of `queued`."""
        return np.repeat(np.arange(len(self.first) - 1), self.sizes)

    @property
    def missing(self) -> Mask:
        missing = np.ones(len(self.ops), np.bool_)
        missing[self.queued] = False
        return missing

    def copy(self) -> "Queues":
        return Queues(self.ops.copy(), self.first.copy(), self.joins.copy(), self.not_before.copy())

    def arranged(self, ops: Ints, machines: Ints) -> "Queues":
        """With these operations instead, each on its machine, and in this order there."""
        places, sizes = np.zeros_like(self.ops), np.bincount(machines, minlength=len(self.first) - 1)
        places[: len(ops)] = ops[np.argsort(machines, kind="stable")]
        return Queues(places, np.append(0, np.cumsum(sizes)), self.joins.copy(), self.not_before.copy())

    def extended(self, ops: Ints, machines: Ints) -> "Queues":
        """With these operations last on their machines, in this order."""
        copy, order = self.copy(), np.argsort(machines, kind="stable")
        copy.ops[: self.first[-1] + len(ops)] = np.insert(self.queued, self.first[machines[order] + 1], ops[order])
        copy.first[1:] += np.cumsum(np.bincount(machines, minlength=len(self.first) - 1))
        return copy

    def without(self, gone: Mask) -> "Queues":
        """`gone` is by operation. The rest of a batch stays together."""
        stays = ~gone[self.queued]
        ops, batch = self.queued[stays], np.cumsum(~self.joins[self.queued])[stays]
        rest = self.arranged(ops, self.machines[stays])
        rest.joins[:], rest.not_before[gone] = False, 0
        rest.joins[ops] = np.diff(batch, prepend=NONE) == 0
        return rest

    def inserted(self, machine: int, position: int, op: int, joins: bool = False) -> "Queues":
        """A copy with one more operation, which `joins` the batch before it or else runs alone."""
        copy, place = self.copy(), self.first[machine] + position
        copy.ops[place], copy.ops[place + 1 :] = op, self.ops[place:-1]
        copy.first[machine + 1 :] += 1
        copy.joins[op] = joins
        if place < self.first[machine + 1] and not joins:
            copy.joins[self.ops[place]] = False
        return copy


def empty(machines: int, ops: int) -> Queues:
    return Queues(
        np.zeros(ops, np.int64), np.zeros(machines + 1, np.int64), np.zeros(ops, np.bool_), np.zeros(ops, np.int64)
    )


def from_lists(lists: Sequence[Sequence[int] | Ints], ops: int) -> Queues:
    """A list for each machine, in a plant of so many operations."""
    machines = np.repeat(np.arange(len(lists)), [len(queue) for queue in lists])
    return empty(len(lists), ops).arranged(np.concatenate([np.asarray(each, np.int64) for each in lists]), machines)


@inline
def size_of(queues: Queues, machine: int) -> int:
    return queues.first[machine + 1] - queues.first[machine]


@inline
def op_at(queues: Queues, machine: int, position: int) -> int:
    """The operation at a position, or NONE before the first and after the last."""
    place = queues.first[machine] + position
    return NONE if position < 0 or place >= queues.first[machine + 1] else queues.ops[place]


@subroutine
def insert(queues: Queues, machine: int, position: int, op: int) -> None:
    ops, first = queues.ops, queues.first
    for place in range(first[-1], first[machine] + position, -1):
        ops[np.uint64(place)] = ops[np.uint64(place - 1)]  # unsigned places let the loop move many at once
    ops[first[machine] + position] = op
    for later in range(machine + 1, len(first)):
        first[np.uint64(later)] += 1


@subroutine
def remove(queues: Queues, machine: int, op: int) -> None:
    ops, first, place = queues.ops, queues.first, queues.first[machine]
    while ops[place] != op:
        place += 1
    if place + 1 < first[machine + 1]:
        queues.joins[ops[place + 1]] &= queues.joins[op]
    queues.joins[op], queues.not_before[op] = False, 0
    for behind in range(place + 1, first[-1]):
        ops[np.uint64(behind - 1)] = ops[np.uint64(behind)]
    for later in range(machine + 1, len(first)):
        first[np.uint64(later)] -= 1


@subroutine
def copy_into(target: Queues, source: Queues) -> None:
    for op in range(len(source.ops)):
        target.ops[op], target.not_before[op], target.joins[op] = (
            source.ops[op],
            source.not_before[op],
            source.joins[op],
        )
    for machine in range(len(source.first)):
        target.first[machine] = source.first[machine]
