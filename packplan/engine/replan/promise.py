"""The earliest finish that can be promised for a new lot without harming any other.

The other lots keep their machines and their order, and may be pushed only as far as their due times, or not at all
if they are late. A depth-first search tries the positions of each stage. Pushes can only delay the lot further on,
so its earliest way through the stages as they stand bounds each branch.
"""

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, may_run
from packplan.engine.core.calendar import Ints, end_time, to_clock
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.slack import Slack, blank_slack, excuse_lateness, slack_stages
from packplan.engine.core.steps import gap_at, try_gap
from packplan.engine.core.timing import Times, timed
from packplan.engine.model.plan import Plan
from packplan.engine.model.plant import Plant
from packplan.engine.replan.carry_over import surviving
from packplan.engine.replan.edits import inserted
from packplan.engine.replan.freeze import joined, split_heads
from packplan.engine.schedule import Schedule

_SEARCH_WORK = 6_000_000
_MOST_NODES = 1_200


@kernel
def _options(
    shop: Shop, queues: Queues, times: Times, slack: Slack, room: Ints, lot: int, stage: int, arrival: int, found: Ints
) -> int:
    """Rows of end, whether it pushes, added setup, machine and position, for each harmless place; gives how many."""
    count = 0
    for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
        if not may_run(shop, stage, machine, lot):
            continue
        arrives = to_clock(shop.calendars, shop.calendar[machine], arrival)
        for position in range(queues.size[machine] + 1):
            gap = gap_at(shop, queues, times.end_clock[stage], stage, machine, position, lot)
            end, too_far = try_gap(gap, arrives, slack.latest_clock[stage])
            if gap.added_setup + gap.run <= room[machine] and not too_far:
                found[count, 0] = end_time(shop.calendars, shop.calendar[machine], end)
                found[count, 1] = (
                    gap.after != NONE
                    and end + gap.out_of > times.end_clock[stage, gap.after] - times.run[stage, gap.after]
                )
                found[count, 2], found[count, 3], found[count, 4] = gap.added_setup, machine, position
                count += 1
    return count


@kernel
def _earliest_finish(
    shop: Shop,
    queues: Queues,
    times: Times,
    slack: Slack,
    room: Ints,
    lot: int,
    after_stage: int,
    end: int,
    found: Ints,
) -> int:
    for stage in range(after_stage + 1, len(shop.wait)):
        if shop.visits[stage, lot]:
            count = _options(shop, queues, times, slack, room, lot, stage, end + shop.wait[after_stage], found)
            after_stage, end = stage, NEVER
            for row in range(count):
                end = min(end, found[row, 0])
            if end == NEVER:
                break
    return end


class _Search:
    def __init__(self, shop: Shop, queues: Queues, lot: int) -> None:
        times = timed(shop, queues)
        self.shop = shop._replace(keep_by=np.maximum(shop.keep_by, times.start))
        self.lot, self.slack = lot, blank_slack(shop)
        excuse_lateness(self.shop, times, self.slack)
        slack_stages(self.shop, queues, self.slack, 0, len(shop.wait))
        self.room = shop.capacity - times.load
        self.found = np.zeros((len(shop.family) + len(shop.free), 5), np.int64)
        self.finish = NEVER
        self.best: Queues | None = None
        self.nodes_left = min(_MOST_NODES, _SEARCH_WORK // shop.visits.size)

    def descend(self, queues: Queues, stages: list[int]) -> None:
        stage, later = stages[0], stages[1:]
        self.nodes_left -= 1
        times = timed(self.shop, queues)
        state = (self.shop, queues, times, self.slack, self.room, self.lot)
        count = _options(*state, stage, int(times.arrival[stage, self.lot]), self.found)
        for end, pushes, _, machine, position in sorted(self.found[:count].tolist()):
            if _earliest_finish(*state, stage, end, self.found) >= self.finish:
                return
            longer = inserted(queues, machine, position, self.lot)
            if later:
                self.descend(longer, later)
            else:
                self.finish, self.best = end, longer
            if not pushes or self.nodes_left <= 0:
                return


def promise(plant: Plant, plan: Plan, lot: int, freeze_s: int = 0) -> Schedule:
    """The plan, which lacks only this lot, with the lot in it. Capacity is exceeded only if there is no other way."""
    before = surviving(plant, plan)
    heads, shop, rest = split_heads(before, before.fixed_counts(freeze_s))
    stages = plant.lots[lot].stages
    search = _Search(shop, rest, lot)
    for stage in stages:
        last_places = _options(
            search.shop, rest, timed(shop, rest), search.slack, search.room, lot, stage, NEVER >> 8, search.found
        )
        if not last_places:
            search.room[shop.stage_from[stage] : shop.stage_from[stage + 1]] = NEVER
    search.descend(rest, stages)
    assert search.best is not None  # at every stage, the end of some queue is open to it
    return Schedule(plant, joined(heads, search.best), before.pins)
