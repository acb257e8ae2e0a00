"""The earliest finish that can be promised for a new lot without harming any other.

The other lots keep their machines and their order, and may be pushed only as far as their margins, or not at all
if they are late or hot. A depth-first search tries the positions of each stage. Pushes can only delay the lot
further on, so its earliest way through the stages as they stand bounds each branch.
"""

import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, Shop, may_run
from packplan.engine.core.calendar import Ints, end_time, to_clock
from packplan.engine.core.insertion import slot_in
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.slack import Slack, blank_slack, harmless_slack, slack_stages
from packplan.engine.core.steps import gap_at, try_gap
from packplan.engine.core.timing import SLIP, Times, timed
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


def _slack_with_margin(shop: Shop, queues: Queues, times: Times) -> Slack:
    """A push may not take a lot into its margin, nor a lot that is there already any further."""
    limit, kept = blank_slack(shop), blank_slack(shop)
    harmless_slack(shop, queues, times, limit, 0)
    if shop.margin:
        kept.target[:] = shop.due - shop.margin
        slack_stages(shop, queues, times, kept, 0, limit.leave_by)
        limit.latest_clock[:] = np.minimum(
            limit.latest_clock, np.maximum(kept.latest_clock, times.end_clock - times.run)
        )
    return limit


class _Search:
    def __init__(self, shop: Shop, queues: Queues, lot: int, nodes: int) -> None:
        times = timed(shop, queues)
        self.shop = shop._replace(keep_by=np.maximum(shop.keep_by, times.start))
        self.lot, self.slack = lot, _slack_with_margin(self.shop, queues, times)
        self.slip = times.totals[:, SLIP].sum()
        self.finish_by = np.where(times.finish[-1] == NONE, NEVER, self.slack.target)
        self.room = shop.capacity - times.load
        self.found = np.zeros((len(shop.family) + len(shop.free), 5), np.int64)
        self.finish = NEVER
        self.best: Queues | None = None
        self.nodes_left = nodes
        for stage in np.flatnonzero(shop.visits[:, lot]).tolist():
            if not _options(self.shop, queues, times, self.slack, self.room, lot, stage, NEVER >> 8, self.found):
                self.room[shop.stage_from[stage] : shop.stage_from[stage + 1]] = NEVER

    def descend(self, queues: Queues, stages: list[int], end: int = NONE) -> bool:
        """Says whether the lot's last step ended as expected, at `end`. Only a tool can prevent that."""
        self.nodes_left -= 1
        times = timed(self.shop, queues)
        if (times.finish[-1] > self.finish_by).any() or times.totals[:, SLIP].sum() > self.slip:
            return False
        reached = int(times.finish[-1, self.lot])
        if stages:
            self._branch(queues, times, stages[0], stages[1:])
        elif reached < self.finish:
            self.finish, self.best = reached, queues
        return reached == end

    def _branch(self, queues: Queues, times: Times, stage: int, later: list[int]) -> None:
        state = (self.shop, queues, times, self.slack, self.room, self.lot)
        count = _options(*state, stage, int(times.arrival[stage, self.lot]), self.found)
        for end, pushes, _, machine, position in sorted(self.found[:count].tolist()):
            if _earliest_finish(*state, stage, end, self.found) >= self.finish:
                return
            is_as_expected = self.descend(inserted(queues, machine, position, self.lot), later, end)
            if self.best is not None and ((is_as_expected and not pushes) or self.nodes_left <= 0):
                return
            if self.nodes_left < -_MOST_NODES:
                return


def soonest(shop: Shop, queues: Queues, lots: list[int]) -> Queues:
    """With these lots in the queues, which lack them; a parent must come before its sub-lots."""
    nodes = min(_MOST_NODES, _SEARCH_WORK // shop.visits.size) // max(1, len(lots))
    shop = shop._replace(hot=shop.hot | np.isin(np.arange(len(shop.hot)), lots))  # none may then push the others
    for lot in lots:
        search = _Search(shop, queues, lot, nodes)
        search.descend(queues, np.flatnonzero(shop.visits[:, lot]).tolist())
        # The end of some queue is open at every stage, but taking a tool there can delay others.
        queues = search.best or slot_in(shop, queues, np.array([lot]))
    return queues


def promise(plant: Plant, plan: Plan, lot: int, freeze_s: int = 0) -> Schedule:
    """The plan, which lacks only this lot's order, with the order in it. `order_safe_finish` is the time to promise.

    Capacity is exceeded only if there is no other way.
    """
    before = surviving(plant, plan)
    heads, shop, rest = split_heads(before, before.fixed_counts(freeze_s))
    lots = sorted(plant.orders[plant.lots[lot].order], key=lambda each: plant.lots[each].parent is not None)
    return Schedule(plant, joined(heads, soonest(shop, rest, lots)), before.pins)
