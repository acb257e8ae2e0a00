"""Which operations have another place on their machine than in an earlier plan."""

from bisect import bisect_left

import numpy as np

from packplan.engine.model.arrays import Ints, Mask
from packplan.engine.schedule import Schedule


def rearranged(schedule: Schedule, stays: Mask, was_batch: Ints) -> tuple[Mask, Mask]:
    """Of those that stay on their machine: the ones in another batch, and the fewest that are in another turn.

    `was_batch` numbers the earlier plan's batches in their order. The order within a batch means nothing.
    """
    other_batch, other_turn = np.zeros((2, len(stays)), np.bool_)
    ops = schedule.queued[stays[schedule.queued]]
    in_ovens = ops[np.array([bool(each.batch_size) for each in schedule.plant.machines])[schedule.machines[ops]]]
    other_batch[in_ovens] = _regrouped(was_batch[in_ovens], schedule.batch[in_ovens])
    ops = ops[~other_batch[ops]]
    opens = np.diff(schedule.batch[ops], prepend=-1) != 0
    machine, rank = schedule.machines[ops[opens]], was_batch[ops[opens]]
    jumped = np.zeros(len(rank), np.bool_)
    for each in np.unique(machine[1:][(np.diff(rank) < 0) & (np.diff(machine) == 0)]):
        first, stop = np.searchsorted(machine, [each, each + 1])
        jumped[first + np.array(_out_of_turn(rank[first:stop].tolist()))] = True
    other_turn[ops] = jumped[np.cumsum(opens) - 1]
    return other_batch, other_turn


def _regrouped(was: Ints, now: Ints) -> Mask:
    """A batch lives on in the largest group of lots that are still together. The others have left it, or joined it."""
    _, example, group, size = np.unique(was * (now.max(initial=0) + 1) + now, True, True, True)
    regrouped, taken_before, taken_now = np.ones(len(size), np.bool_), set(), set()
    order = np.argsort(-size, kind="stable")
    for each, old, new in zip(order.tolist(), was[example[order]].tolist(), now[example[order]].tolist(), strict=True):
        if old not in taken_before and new not in taken_now:
            regrouped[each] = False
            taken_before.add(old)
            taken_now.add(new)
    return regrouped[group]


def _out_of_turn(ranks: list[int]) -> list[int]:
    """The places of the fewest ranks without which the rest would be in order."""
    tails: list[int] = []
    lengths = []
    for rank in ranks:
        lengths.append(length := bisect_left(tails, rank))
        tails[length : length + 1] = [rank]
    wanted, others = len(tails) - 1, []
    for place in reversed(range(len(ranks))):
        if lengths[place] == wanted:
            wanted -= 1
        else:
            others.append(place)
    return others
