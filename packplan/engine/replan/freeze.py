"""What is left for a method to decide, once running work, frozen work and pins are taken into account."""

from dataclasses import dataclass, replace

import numpy as np

from packplan.engine.core.queues import Queues, from_lists
from packplan.engine.core.score import score_of
from packplan.engine.core.shop import Shop
from packplan.engine.core.slot_in import slot_in
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import timed
from packplan.engine.model.arrays import NEVER, Ints
from packplan.engine.model.plant import Plant
from packplan.engine.model.working_time import FURTHER_NOTICE_S, WEEK
from packplan.engine.schedule import PinsByOp, Schedule


@dataclass(frozen=True)
class Problem:
    plant: Plant
    pins: PinsByOp
    shop: Shop
    terms: Terms
    frozen: Queues
    """The running and frozen operations, which lead each queue."""
    skeleton: Queues
    """Those, the pinned operations and all that feeds them, queued so that every `keep_by` is met."""
    board: Queues | None
    """The plan to start from."""

    def schedule(self, queues: Queues) -> Schedule:
        return Schedule(self.plant, queues, self.pins)

    def plain(self) -> "Problem":
        """Without the margin and the released plan, which only Optimise trades against workload."""
        return replace(self, terms=self.terms._replace(margin=0, margin_price=0.0, has_baseline=False))


def running_queues(plant: Plant) -> Queues:
    queues = from_lists([plant.running.get(machine, []) for machine in range(len(plant.machines))], len(plant.ops))
    queues.joins[[op for ops in plant.running.values() for op in ops[1:]]] = True
    return queues


def down_from(plant: Plant) -> Ints:
    """By machine: when it goes down until further notice, or NEVER."""
    times = np.full(len(plant.machines), NEVER)
    for stop in (stop for stop in plant.downtime if stop.to_s is None):
        own = [stop.scope.covers(number, each.stage) for number, each in enumerate(plant.machines)]
        times[own] = np.minimum(times[own], max(0, stop.from_s))
    return times


def _off_dead_machines(schedule: Schedule) -> Terms:
    """Work that is left on a machine which is down until further notice counts as overload, and makes any lot late."""
    terms, down = schedule.terms, down_from(schedule.plant)
    if (down == NEVER).all():
        return terms
    left = np.where(down < NEVER, schedule.worked_by(np.arange(len(down)), down), NEVER)
    due = np.minimum(terms.due, down.min() + FURTHER_NOTICE_S - WEEK)
    return terms.with_lots(due=due).with_machines(capacity=np.minimum(schedule.capacity, left))


def frozen_terms(schedule: Schedule, freeze_s: int) -> Terms:
    """The plan's terms, with its running and frozen work held to its machines and times."""
    frozen, terms, shop = schedule.frozen(freeze_s), _off_dead_machines(schedule), schedule.shop
    if not frozen.any():
        return terms
    counts, machines = schedule.fixed_counts(freeze_s), schedule.machines[frozen]
    last = schedule.queues.ops[np.maximum(0, schedule.queues.first[:-1] + counts - 1)]
    loads = np.bincount(machines, (schedule.setup + schedule.run * ~schedule.queues.joins)[frozen], len(counts))
    return terms.with_ops(
        is_frozen=frozen,
        keep_by=np.where(frozen, schedule.start, terms.ops["keep_by"]),
        only_on=np.where(frozen, schedule.machines, terms.ops["only_on"]),
    ).with_machines(
        frozen=counts,
        free=np.where(counts, schedule.times.ops["end_clock"][last], 0),
        setup_row=np.where(counts, shop.ops["setup_row"][last], shop.machines["setup_row"]),
        frozen_load=loads,
    )


def make_problem(plant: Plant, board: Schedule | None = None, freeze_s: int = 0) -> Problem:
    base = board or Schedule(plant, running_queues(plant))
    terms = frozen_terms(base, freeze_s)
    skeleton = frozen = base.queues.without(terms.movable)
    if terms.pinned.any():
        terms, skeleton = _as_pins_allow(base.shop, terms, frozen, base.queues)
    return Problem(plant, base.pins, base.shop, terms, frozen, skeleton, base.queues if board else None)


def _as_pins_allow(shop: Shop, terms: Terms, frozen: Queues, board: Queues) -> tuple[Terms, Queues]:
    """Find out how closely the pins can be kept, and ask no more than that of the methods."""
    pinned, keep_by = terms.pinned, terms.ops["keep_by"]
    needed = shop.leading_to(pinned) | ~terms.movable
    skeleton, witness, slip = board.without(~needed), board, score_of(shop, terms, board).slip
    if slip:
        first_pin = np.full(len(shop.lots), NEVER)
        np.minimum.at(first_pin, shop.ops["lot"][pinned], keep_by[pinned])
        afresh = slot_in(shop, terms.with_lots(due=NEVER).with_machines(capacity=NEVER), frozen, needed, first_pin)
        closest = min(skeleton, afresh, key=lambda queues: score_of(shop, terms, queues).slip)
        if score_of(shop, terms, closest).slip < slip:
            witness = skeleton = closest
    start = timed(shop, terms, witness).ops["start"]
    terms = terms.with_ops(keep_by=np.where(pinned, start, keep_by))
    if witness is board and score_of(shop, terms, skeleton).slip:  # a detour can be quicker than the direct setup
        skeleton = board.without((start > start[pinned].max()) & terms.movable)
    return terms, skeleton
