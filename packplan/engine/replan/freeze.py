"""What is left for a method to decide, once running work, frozen work and pins are taken into account."""

from dataclasses import dataclass

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, only, stage_of_machines
from packplan.engine.core.calendar import Ints
from packplan.engine.core.insertion import slot_in
from packplan.engine.core.queues import Queues, empty, filtered, from_lists, machine_of_slots, queue_of
from packplan.engine.core.timing import score_of, timed
from packplan.engine.model.objective import Score
from packplan.engine.model.plant import Plant
from packplan.engine.schedule import PinsByOp, Schedule


@dataclass(frozen=True)
class Problem:
    plant: Plant
    pins: PinsByOp
    heads: Queues
    """The running and frozen operations, which lead each queue."""
    shop: Shop
    """Without the heads: machines and lots begin where the heads leave them."""
    skeleton: Queues
    """The pinned operations and those that feed them, queued so that every `keep_by` is met."""
    board: Queues | None
    """The plan to start from, without the heads."""

    @property
    def fixed_score(self) -> Score:
        """What the heads add to the score of any queues for `shop`."""
        nothing = empty(len(self.plant.machines))
        times = timed(self.shop, nothing)
        whole = self.schedule(nothing)
        finished = ~self.shop.visits.any(axis=0)
        lateness = int((self.shop.priority * whole.late_by)[finished].sum())
        return Score(lateness=lateness, setup=whole.score.setup - int(times.load.sum()))

    def schedule(self, queues: Queues) -> Schedule:
        return Schedule(self.plant, joined(self.heads, queues), self.pins)


def joined(heads: Queues, rest: Queues) -> Queues:
    return from_lists(
        [np.append(queue_of(heads, machine), queue_of(rest, machine)) for machine in range(len(rest.size))]
    )


def running_queues(plant: Plant) -> Queues:
    lists: list[list[int]] = [[] for _ in plant.machines]
    for index, lot in enumerate(plant.lots):
        if lot.running_on is not None:
            lists[lot.running_on].append(index)
    return from_lists(lists)


def split_heads(schedule: Schedule, counts: Ints) -> tuple[Queues, Shop, Queues]:
    """The first `counts` operations of each queue, the shop that they leave, and the rest of the queues."""
    queues, shop = schedule.queues, schedule.shop
    machines = machine_of_slots(queues)
    in_head = np.arange(len(machines)) - queues.first[machines] < counts[machines]
    heads, rest = filtered(queues, in_head), filtered(queues, ~in_head)
    if not in_head.any():
        return heads, shop, rest
    times = timed(shop, heads)
    first_setup, free, capacity = shop.first_setup.copy(), shop.free.copy(), shop.capacity.copy()
    stages = stage_of_machines(shop)
    for machine in np.flatnonzero(counts).tolist():
        stage, last = stages[machine], queue_of(heads, machine)[-1]
        first_setup[machine] = shop.setup[stage, shop.family[last]]
        free[machine] = times.end_clock[stage, last]
        if capacity[machine] < NEVER:
            capacity[machine] -= times.load[machine] - first_setup[machine, -1]
    reduced = only(shop, shop.visits & (times.machine == NONE))._replace(
        ready=times.arrival[-1].copy(), first_setup=first_setup, free=free, capacity=capacity
    )
    return heads, reduced, rest


def make_problem(plant: Plant, board: Schedule | None = None, freeze_s: int = 0) -> Problem:
    base = board or Schedule(plant, running_queues(plant))
    heads, shop, rest = split_heads(base, base.fixed_counts(freeze_s))
    skeleton = empty(len(plant.machines))
    if ((shop.only_on != NONE) & shop.visits).any():
        shop, skeleton = _settle_pins(shop, rest)
    return Problem(plant, base.pins, heads, shop, skeleton, rest if board else None)


def _settle_pins(shop: Shop, board: Queues) -> tuple[Shop, Queues]:
    """Find out how closely the pins can be kept, and ask no more than that of the methods."""
    pinned = (shop.only_on != NONE) & shop.visits
    leads_to_pin = np.logical_or.accumulate(pinned[::-1])[::-1]
    stages = stage_of_machines(shop)[machine_of_slots(board)]
    skeleton = filtered(board, leads_to_pin[stages, board.lots])
    witness, slip = board, score_of(shop, board).slip
    if slip:
        first_pin = np.where(pinned, shop.keep_by, NEVER).min(axis=0)
        lots = np.argsort(first_pin, kind="stable")[: np.count_nonzero(first_pin < NEVER)]
        unlimited = shop._replace(due=np.full_like(shop.due, NEVER), capacity=np.full_like(shop.capacity, NEVER))
        afresh = slot_in(unlimited, empty(len(shop.free)), lots, leads_to_pin)
        closest = min(skeleton, afresh, key=lambda queues: score_of(shop, queues).slip)
        if score_of(shop, closest).slip < slip:
            witness = skeleton = closest
    keep_by = np.where(pinned, timed(shop, witness).start, NEVER)
    return shop._replace(keep_by=keep_by), skeleton
