"""Follows queues as the floor would: each run as early as it can be, with tools and crews going to who asks first."""

import heapq
import math
from collections import defaultdict
from itertools import permutations
from typing import NamedTuple

from tests.checker.crews import Bookings


class Followed(NamedTuple):
    times: dict
    setup_starts: dict
    """By operation, at the stages with a crew."""


def follow(rules, runs, not_before, planned_setups=None):
    """`runs` are by machine. A crew is asked just in time, or as early as in `planned_setups`."""
    followed = Followed({}, {})
    for stages in _blocks(rules):
        here = {machine: each for machine, each in runs.items() if each and rules.machines[machine]["Stage"] in stages}
        _Block(rules, here, not_before, planned_setups or {}, followed).follow()
    return followed


def _blocks(rules):
    """Stages that wait for each other, through routes or a crew, go together. No block waits for a later one."""
    after = rules.stages_after([arc for crew in rules.crew.values() for arc in permutations(crew.stages, 2)])
    blocks = defaultdict(set)
    for stage, reached in after.items():
        blocks[frozenset({stage, *reached})].add(stage)
    return [blocks[reached] for reached in sorted(blocks, key=len, reverse=True)]


class _Block:
    def __init__(self, rules, runs, not_before, planned_setups, followed):
        self._rules, self._not_before, self._planned_setups = rules, not_before, planned_setups
        self._times, self._setup_starts = followed
        self._left = {machine: each[::-1] for machine, each in runs.items()}
        self._free = dict.fromkeys(runs, 0)
        self._back_at = {key: [0] * min(count, len(runs)) for key, count in rules.tool_count.items()}
        self._holds, self._wanting, self._expecting = {}, defaultdict(list), defaultdict(list)
        self._bookings = {crew: Bookings(crew) for crew in rules.crew.values()}
        wishes = {machine: self._wish(machine) for machine in runs if self._can_be_timed(machine)}
        firsts = {m: each[0] for m, each in runs.items() if m in wishes or not self._may_give_up(m)}
        for machine in rules.keepers(firsts, dict.fromkeys(firsts, math.inf) | wishes):
            self._take_tool(machine)
        self._asking = sorted((-1 if machine in self._holds else at, machine) for machine, at in wishes.items())

    def follow(self):
        while self._asking or any(self._left.values()):
            if self._asking:
                self._serve(*heapq.heappop(self._asking))
                continue
            # Rule 16: keeping the tools has stopped the work.
            holders = list(filter(self._may_give_up, self._holds))
            assert holders, "the queues wait for each other"
            self._return_tool(min(holders, key=self._free.get))

    def _may_give_up(self, machine):
        return self._stage(machine) in self._rules.coming_back

    def _stage(self, machine):
        return self._rules.machines[machine]["Stage"]

    def _crew_for(self, machine, run):
        return self._rules.crew.get(self._stage(machine)) if run.setup else None

    def _can_be_timed(self, machine):
        """If not, the machine is woken when the operation that it waits for has been."""
        for op in self._left[machine][-1].ops:
            if (before := self._rules.previous.get(op)) and before not in self._times:
                self._expecting[before].append(machine)
                return False
        return True

    def _wish(self, machine):
        """When its next setup would begin."""
        run, clock, free = self._left[machine][-1], self._rules.working_time(machine), self._free[machine]
        start = self._rules.earliest_start(
            machine, run, clock.after_work(free, run.setup), self._times, self._not_before
        )
        just_in_time = clock.before_work(start, run.setup)
        return max(free, min(just_in_time, self._planned_setups.get(run.ops[0], just_in_time)))

    def _ask(self, machine):
        if self._can_be_timed(machine):
            heapq.heappush(self._asking, (self._wish(machine), machine))

    def _take_tool(self, machine):
        key = self._holds[machine] = self._stage(machine), self._left[machine][-1].tool
        self._free[machine] = max(self._free[machine], heapq.heappop(self._back_at[key]))

    def _return_tool(self, machine):
        key = self._holds.pop(machine)
        heapq.heappush(self._back_at[key], self._free[machine])
        for request in self._wanting.pop(key, ()):
            heapq.heappush(self._asking, request)

    def _serve(self, asked, machine):
        left = self._left[machine]
        if left[-1].tool and machine not in self._holds:
            if not self._back_at[key := (self._stage(machine), left[-1].tool)]:
                self._wanting[key].append((asked, machine))
                return
            self._take_tool(machine)
        while True:
            run = self._time_next(machine)
            keeps = run.tool and left and left[-1].tool == run.tool
            if run.tool and not keeps:
                self._return_tool(machine)
            if not left or not self._can_be_timed(machine):
                return
            if not keeps or self._crew_for(machine, left[-1]):
                self._ask(machine)
                return

    def _time_next(self, machine):
        rules, clock, run = self._rules, self._rules.working_time(machine), self._left[machine][-1]
        begin = self._free[machine]
        if crew := self._crew_for(machine, run):
            begin = clock.next_open(self._wish(machine))
            while shortage := self._bookings[crew].shortage(clock.work_spans(begin, run.setup)):
                begin = clock.next_open(shortage[1])
            self._bookings[crew].book(clock.work_spans(begin, run.setup))
        start = rules.earliest_start(machine, run, clock.after_work(begin, run.setup), self._times, self._not_before)
        self._free[machine] = rules.end_of(machine, run, start)
        self._times |= dict.fromkeys(run.ops, (start, self._free[machine]))
        if self._stage(machine) in rules.crew:
            self._setup_starts |= dict.fromkeys(run.ops, begin if crew else start)
        for op in run.ops:
            for other in self._expecting.pop(op, ()):
                self._ask(other)
        return self._left[machine].pop()
