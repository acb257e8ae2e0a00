"""What is left for a method to decide, once running work, frozen work and pins are taken into account."""

from dataclasses import dataclass, replace

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, Tools, is_split, leading_to, only, stage_of_machines
from packplan.engine.core.calendar import Ints
from packplan.engine.core.compile_plant import shop_of
from packplan.engine.core.earliest import excused
from packplan.engine.core.insertion import slot_in
from packplan.engine.core.queues import Queues, empty, filtered, from_lists, machine_of_slots, queue_of
from packplan.engine.core.score import score_of
from packplan.engine.core.timing import timed
from packplan.engine.core.tools import ASKED, BEGIN, MACHINE, STOP, TAKEN, TOOL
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
        """What the heads add to the lateness and setup of any queues for `shop`."""
        nothing = empty(len(self.plant.machines))
        whole = self.schedule(nothing)
        lateness = excused(
            whole.shop, np.where(self.shop.visits.any(axis=0) | is_split(self.shop), NONE, whole.finish)
        )[1]
        return Score(lateness=lateness, setup=whole.score.setup - int(timed(self.shop, nothing).load.sum()))

    def schedule(self, queues: Queues) -> Schedule:
        return Schedule(self.plant, joined(self.heads, queues), self.pins)

    def for_rule_9(self) -> "Problem":
        """Without the margin and the released plan, which only Optimise trades against workload."""
        return replace(self, shop=self.shop._replace(margin=0, margin_price=0.0, home=shop_of(self.plant).home))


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
    queues, shop, times = schedule.queues, schedule.shop, schedule.times
    machines = machine_of_slots(queues)
    in_head = np.arange(len(machines)) - queues.first[machines] < counts[machines]
    heads, rest = filtered(queues, in_head), filtered(queues, ~in_head)
    if not in_head.any():
        return heads, shop, rest
    ops = stages, lots = tuple(each[in_head] for each in schedule.queued)
    loads = np.bincount(machines[in_head], times.setup[ops] + times.run[ops], len(counts)).astype(np.int64)
    first_setup, free, ready, visits = shop.first_setup.copy(), shop.free.copy(), shop.ready.copy(), shop.visits.copy()
    busy = np.flatnonzero(counts)
    last = stage_of_machines(shop)[busy], heads.lots[heads.first[busy] + counts[busy] - 1]
    first_setup[busy], free[busy] = shop.setup[last[0], shop.family[last[1]]], times.end_clock[last]
    np.maximum.at(ready, lots, times.end[ops] + shop.wait[stages])
    visits[ops] = False
    reduced = only(shop, visits)._replace(
        ready=ready, first_setup=first_setup, free=free, tools=_tools_after(schedule, counts),
        capacity=np.where(shop.capacity < NEVER, shop.capacity - loads, NEVER),
    )  # fmt: skip
    # An order is already as late as its sub-lots that are frozen to their end.
    reduced = excused(reduced, np.where(visits.any(axis=0) | is_split(shop), NONE, schedule.finish))[0]
    return heads, reduced, rest


def _tools_after(schedule: Schedule, counts: Ints) -> Tools:
    """The heads' turns with tools become what the machines hold before their queues begin."""
    tools, turns = schedule.shop.tools, schedule.times.turns
    if not tools.at_stage.any():
        return tools
    rows: list[list[list[int]]] = [
        [] if count else tools.earlier[tools.earlier_from[machine] : tools.earlier_from[machine + 1]].tolist()
        for machine, count in enumerate(counts.tolist())
    ]
    for stage, count in enumerate(turns.taken.tolist()):
        for turn in turns.rows[stage, :count].tolist():
            machine = turn[MACHINE]
            if turn[TOOL] != NONE and turn[BEGIN] < counts[machine]:
                until = schedule.times.end[stage, schedule.queue(machine)[min(turn[STOP], counts[machine]) - 1]]
                rows[machine].append([turn[TOOL], turn[ASKED], turn[TAKEN], until, turn[STOP] >= counts[machine]])
    earlier = np.array([row for each in rows for row in each], np.int64).reshape(-1, 5)
    return tools._replace(earlier=earlier, earlier_from=np.cumsum([0, *map(len, rows)], dtype=np.int64))


def make_problem(plant: Plant, board: Schedule | None = None, freeze_s: int = 0) -> Problem:
    base = board or Schedule(plant, running_queues(plant))
    heads, shop, rest = split_heads(base, base.fixed_counts(freeze_s))
    shop, skeleton = shop._replace(tools=shop.tools._replace(refusal=1)), empty(len(plant.machines))
    if ((shop.keep_by < NEVER) & shop.visits).any():
        shop, skeleton = _settle_pins(shop, rest)
    return Problem(plant, base.pins, heads, shop, skeleton, rest if board else None)


def _settle_pins(shop: Shop, board: Queues) -> tuple[Shop, Queues]:
    """Find out how closely the pins can be kept, and ask no more than that of the methods."""
    pinned = (shop.keep_by < NEVER) & shop.visits
    leads_to_pin = leading_to(shop, pinned)
    ops = stage_of_machines(shop)[machine_of_slots(board)], board.lots
    skeleton = filtered(board, leads_to_pin[ops])
    witness, slip = board, score_of(shop, board).slip
    if slip:
        first_pin = np.where(pinned, shop.keep_by, NEVER).min(axis=0)
        lots = np.argsort(first_pin, kind="stable")
        unlimited = shop._replace(due=np.full_like(shop.due, NEVER), capacity=np.full_like(shop.capacity, NEVER))
        afresh = slot_in(unlimited, empty(len(shop.free)), lots[leads_to_pin[:, lots].any(axis=0)], leads_to_pin)
        closest = min(skeleton, afresh, key=lambda queues: score_of(shop, queues).slip)
        if score_of(shop, closest).slip < slip:
            witness = skeleton = closest
    start = timed(shop, witness).start
    shop = shop._replace(keep_by=np.where(pinned, start, NEVER))
    if score_of(shop, skeleton).slip:  # a detour through another family can be quicker than the direct setup
        skeleton = filtered(witness, start[ops] <= start[pinned].max()) if witness is board else skeleton
    return shop, skeleton
