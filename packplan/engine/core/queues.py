"""Machine queues in one flat array, as the kernels read and change them."""

import mmap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NONE
from packplan.engine.core.calendar import Ints
from packplan.engine.core.jit import inline

_VAST = 8_000_000


class Queues(NamedTuple):
    lots: Ints
    first: Ints
    """Where each machine's queue begins in `lots`."""
    size: Ints


def from_lists(lists: Sequence[Sequence[int] | Ints]) -> Queues:
    size = np.array([len(queue) for queue in lists], np.int64)
    lots = np.concatenate([np.asarray(queue, np.int64) for queue in lists]) if lists else np.zeros(0, np.int64)
    return Queues(lots, np.cumsum(size) - size, size)


def queue_of(queues: Queues, machine: int) -> Ints:
    return queues.lots[queues.first[machine] : queues.first[machine] + queues.size[machine]]


def slots(queues: Queues) -> Ints:
    """The used places of `lots`, machine by machine."""
    return np.repeat(queues.first - np.cumsum(queues.size) + queues.size, queues.size) + np.arange(queues.size.sum())


def machine_of_slots(queues: Queues) -> Ints:
    return np.repeat(np.arange(len(queues.size)), queues.size)


def packed(queues: Queues) -> Queues:
    """A copy without spare room."""
    return Queues(queues.lots[slots(queues)], np.cumsum(queues.size) - queues.size, queues.size.copy())


def spare_room(places: int) -> Ints:
    """Most of it is never written. numpy would ask Linux for huge pages, and clearing those all would delay a Stop."""
    return np.empty(places, np.int64) if places < _VAST else np.frombuffer(mmap.mmap(-1, 8 * places), np.int64)


def roomy(queues: Queues, room: int) -> Queues:
    """A copy in which each queue can grow to `room` lots."""
    machines = len(queues.size)
    copy = Queues(spare_room(machines * room), np.arange(machines, dtype=np.int64) * room, queues.size.copy())
    copy.lots[slots(copy)] = queues.lots[slots(queues)]
    return copy


def filtered(queues: Queues, keep: np.ndarray) -> Queues:
    """A packed copy with the used places for which `keep` is true."""
    size = np.bincount(machine_of_slots(queues)[keep], minlength=len(queues.size)).astype(np.int64)
    return Queues(queues.lots[slots(queues)][keep], np.cumsum(size) - size, size)


def empty(machines: int) -> Queues:
    return from_lists([[]] * machines)


@inline
def lot_at(queues: Queues, machine: int, position: int) -> int:
    """The lot at a position, or NONE before the first and after the last."""
    if position < 0 or position >= queues.size[machine]:
        return NONE
    return queues.lots[queues.first[machine] + position]


@inline
def insert(queues: Queues, machine: int, position: int, lot: int) -> None:
    first = queues.first[machine]
    for place in range(first + queues.size[machine], first + position, -1):
        queues.lots[place] = queues.lots[place - 1]
    queues.lots[first + position] = lot
    queues.size[machine] += 1


@inline
def remove(queues: Queues, machine: int, lot: int) -> int:
    """Take the lot out of the queue, and give the position that it had."""
    first = queues.first[machine]
    position = 0
    while queues.lots[first + position] != lot:
        position += 1
    queues.size[machine] -= 1
    for place in range(first + position, first + queues.size[machine]):
        queues.lots[place] = queues.lots[place + 1]
    return position
