"""The earliest finish that can be promised for a new lot without harming any other.

The other lots keep their machines and their order, and may be pushed only as far as their margins, or not at all
if they are late or hot. A depth-first search tries the positions of each step. Pushes can only delay the lot
further on, so its earliest way through the queues as they stand bounds each branch.
"""

import itertools

import numpy as np

from packplan.engine.core.calendar import to_clock
from packplan.engine.core.gaps import gap_at, joining, push_from, run_in, ways_into
from packplan.engine.core.hold_back import held_back
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues, size_of
from packplan.engine.core.records import Table, columns, table
from packplan.engine.core.score import score_of, scored
from packplan.engine.core.shop import Shop
from packplan.engine.core.slack import Slack, blank_slack, harmless_slack, pass_back
from packplan.engine.core.slot_in import slot_in
from packplan.engine.core.terms import Terms, may_run
from packplan.engine.core.times import Times
from packplan.engine.core.timing import timed
from packplan.engine.model.arrays import NEVER, NONE, Ints
from packplan.engine.model.plan import Plan
from packplan.engine.model.plant import Plant
from packplan.engine.replan.carry_over import surviving
from packplan.engine.replan.freeze import frozen_terms
from packplan.engine.replan.guards import off_dead_machines
from packplan.engine.schedule import Schedule

_SEARCH_WORK = 6_000_000
_MOST_NODES = 1_200
_OPTION = columns("end pushes added_setup machine position joins")


@kernel
def _find_options(
    shop: Shop,
    terms: Terms,
    queues: Queues,
    times: Times,
    slack: Table,
    room: Ints,
    op: int,
    arrival: int,
    found: Table,
) -> int:
    """Fill in the operation's harmless places; gives how many."""
    count, stage = 0, shop.stages[shop.ops[op].stage]
    for machine in range(stage.first_machine, stage.stop_machine):
        if not may_run(shop, terms, machine, op):
            continue
        calendar = shop.machines[machine].calendar
        arrives = to_clock(shop.calendars, calendar, max(arrival, shop.ops[op].ready))
        front = terms.machines[machine].frozen
        for position in range(front, size_of(queues, machine) + 1):
            gap = gap_at(shop, queues, times.ops, machine, position, op)
            for joins in range(ways_into(shop, queues, gap, machine, position, front, op)):
                gap, option = joining(gap, times.ops) if joins else gap, found[count]
                starts, ends, option.end = run_in(shop, gap, machine, arrives)
                delay = starts + gap.added_run - gap.free if joins else 0
                if gap.added_setup + gap.added_run > room[machine] or push_from(gap, ends, slack):
                    continue
                if delay and gap.free + delay > slack[gap.before].latest:
                    continue
                option.pushes = delay > 0 or (
                    gap.after != NONE and ends + gap.out_of > times.ops[gap.after].start_clock
                )
                option.added_setup, option.machine, option.position, option.joins = (
                    gap.added_setup,
                    machine,
                    position,
                    joins,
                )
                count += 1
    return count


def _slack_with_margin(shop: Shop, terms: Terms, times: Times) -> Slack:
    """A push may not take a lot into its margin, nor a lot that is there already any further."""
    limit, kept = blank_slack(shop, terms), blank_slack(shop, terms)
    harmless_slack(shop, terms, times, limit, 0)
    if terms.margin:
        kept.lots["target"] -= terms.margin
        pass_back(shop, terms, times, kept, 0, len(shop.ops), limit.ops)
        starts = times.ops["start_clock"]
        limit.ops["latest"] = np.minimum(limit.ops["latest"], np.maximum(kept.ops["latest"], starts))
    return limit


class _BranchAndBound:
    def __init__(self, shop: Shop, terms: Terms, queues: Queues, lot: int, nodes: int) -> None:
        times = timed(shop, terms, queues)
        self._shop, self._lot, self._nodes_left = shop, lot, nodes
        self._terms = terms.with_ops(keep_by=np.maximum(terms.ops["keep_by"], times.ops["start"]))
        self._slack, self._slip = _slack_with_margin(shop, self._terms, times), scored(shop, terms, times).slip
        self._overstay = np.where(shop.ops["lot"] == lot, NEVER, (times.ops["start"] - times.ops["expires"]).clip(0))
        self._finish_by = np.where(times.finish(shop) == NONE, NEVER, self._slack.lots["target"])
        self._room = terms.machines["capacity"] - times.machines["load"]
        self._found = table(_OPTION, 2 * len(shop.ops) + len(shop.machines) + 1)
        self.finish = NEVER
        self.best: Queues | None = None
        for op in shop.ops_of(lot):
            if not len(self._options(queues, times, op, NEVER >> 8)):
                self._room[shop.machines_at(shop.ops["stage"][op])] = NEVER

    def descend(self, queues: Queues, ops: list[int], end: int = NONE) -> bool:
        """Says whether the lot's last step ended as expected, at `end`. Only a tool can prevent that."""
        self._nodes_left -= 1
        times = timed(self._shop, self._terms, queues)
        finish = times.finish(self._shop)
        if (finish > self._finish_by).any() or times.stages["slip"].sum() > self._slip:
            return False
        if (times.ops["start"] - times.ops["expires"] > self._overstay).any():
            return False
        if ops:
            self._branch(queues, times, ops)
        elif finish[self._lot] < self.finish:
            self.finish, self.best = int(finish[self._lot]), queues
        return bool(finish[self._lot] == end)

    def _options(self, queues: Queues, times: Times, op: int, arrival: int) -> Table:
        state = self._shop, self._terms, queues, times, self._slack.ops, self._room
        return self._found[: _find_options(*state, op, arrival, self._found)]

    def _earliest_finish(self, queues: Queues, times: Times, ops: list[int], end: int) -> int:
        """If the first of these operations ends then."""
        for before, op in itertools.pairwise(ops):
            if end < NEVER:
                arrival = end + int(self._shop.ops["wait"][before])
                end = int(self._options(queues, times, op, arrival)["end"].min(initial=NEVER))
        return end

    def _branch(self, queues: Queues, times: Times, ops: list[int]) -> None:
        options = self._options(queues, times, ops[0], int(times.ops["arrival"][ops[0]])).tolist()
        for end, pushes, _, machine, position, joins in sorted(options):
            if self._earliest_finish(queues, times, ops, end) >= self.finish:
                return
            is_as_expected = self.descend(queues.inserted(machine, position, ops[0], bool(joins)), ops[1:], end)
            if self.best is not None and ((is_as_expected and not pushes) or self._nodes_left <= 0):
                return
            if self._nodes_left < -_MOST_NODES:
                return


def soonest(shop: Shop, terms: Terms, queues: Queues, lots: list[int]) -> Queues:
    """With the missing operations of these lots in the queues; a parent must come before its sub-lots."""
    nodes = min(_MOST_NODES, _SEARCH_WORK // len(shop.ops)) // max(1, len(lots))
    terms = terms.with_lots(hot=terms.hot | np.isin(np.arange(len(shop.lots)), lots))  # none may then push the others
    overstay = score_of(shop, terms, queues).overstay
    for lot in lots:
        search, missing = _BranchAndBound(shop, terms, queues, lot, nodes), queues.missing
        search.descend(queues, [op for op in shop.ops_of(lot) if missing[op]])
        # The end of some queue is open at every stage, but taking a tool there can delay others.
        queues = search.best or slot_in(shop, terms, queues, shop.ops["lot"] == lot)
    return held_back(shop, terms, queues) if score_of(shop, terms, queues).overstay > overstay else queues


def promise(plant: Plant, plan: Plan, lot: int, freeze_s: int = 0) -> Schedule:
    """The plan, which lacks only this lot's order, with the order in it. `order_safe_finish` is the time to promise.

    Capacity is exceeded only if there is no other way.
    """
    before, lots = surviving(plant, plan), plant.orders[plant.lots[lot].order]
    shop, terms = before.shop, frozen_terms(before, freeze_s)
    queues = soonest(shop, terms, before.queues, lots)
    return Schedule(plant, off_dead_machines(plant, shop, terms, queues), before.pins)
