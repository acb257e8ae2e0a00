"""The state of the floor at a later time, from what was reported of some runs and what was planned for the rest.

A run without a report goes as planned, unless reported work kept its lot or its machine; it then follows as soon
as it can. Routes may come back, so those runs are replayed in order of time, around the ones that are known.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import groupby, pairwise
from operator import attrgetter

from packplan.engine.model.arrays import NEVER, NONE
from packplan.engine.model.lots import Op
from packplan.engine.model.spans import Span, merged
from packplan.engine.model.working_time import FURTHER_NOTICE_S
from packplan.engine.replan.advance import Floor, LotState, MachineState, machine_states, waiting_lot
from packplan.engine.replan.reported import Planned, RunReport, planned_batches, shared_in_batches
from packplan.engine.schedule import Schedule

_AS_PLANNED = RunReport()


@dataclass
class Run:
    op: Op
    machine: int
    start_s: int
    end_s: int
    done: int | None = None
    """The dies counted, if it is still running."""
    left_s: int | None = None
    """Its run time still ahead, where that is not the time until its end."""


@dataclass
class _MachineReplay:
    """How far one machine has been replayed."""

    family: int | None
    known: list[Run] = field(default_factory=list)
    """The known runs that are still ahead, the last first."""
    free_s: int = 0
    is_fresh: bool = True
    """A setup that was under way at the plan start still counts."""
    next_run: Run | None = None
    """The first that has not begun. The rest wait behind it."""
    setup_done_s: int | None = None
    """Of that run's setup, if it has begun."""


class Replay:
    def __init__(
        self, schedule: Schedule, planned: Mapping[Op, Planned], reports: Mapping[Op, RunReport], at_s: int
    ) -> None:
        self.schedule, self.planned, self.at_s = schedule, planned, at_s
        self._plant = plant = schedule.plant
        self._previous = plant.ops.previous.tolist()
        self.batches = planned_batches(plant, planned)
        self.reports = shared_in_batches(plant, self.batches, reports)
        self._batch_of = self._batches_as_reported()
        self.implied = self._implied()
        """The time by which each run was over, where its lot was reported at a later step."""
        self.runs: dict[Op, Run] = {}
        self._machines = [_MachineReplay(machine.current_family) for machine in plant.machines]
        self._stops: dict[int, list[Span]] = {}
        self._take_known_runs()
        self._replay_the_rest()
        self._wait_for_tools()

    def is_running(self, run: Run) -> bool:
        return run.end_s > self.at_s and self.has_begun(run)

    def has_begun(self, run: Run) -> bool:
        return run.start_s < self.at_s or run.end_s <= self.at_s or self.schedule.is_running(run.op)

    def overstay_s(self, run: Run) -> int:
        """How long its lot has waited beyond the longest wait, so far."""
        limit, before = self._plant.ops.step(run.op).longest_wait_s, self.runs.get(self._previous[run.op])
        left = self._plant.lot_of(run.op).arrived_s if before is None else before.end_s
        if limit is None or left is None or self.schedule.is_running(run.op):
            return 0
        return max(0, min(run.start_s, self.at_s) - left - limit)

    def floor(self) -> Floor:
        latest: dict[int, Run] = {}
        for run in sorted(filter(self.has_begun, self.runs.values()), key=lambda run: (run.end_s, run.start_s)):
            latest[run.machine] = run
        on_board = machine_states(self.schedule, self.at_s)
        machines = [self._machine_state(number, latest.get(number), state) for number, state in enumerate(on_board)]
        return Floor(self.at_s, list(map(self._lot_state, range(len(self._plant.lots)))), machines)

    def _lot_state(self, lot: int) -> LotState | None:
        run = next((self.runs[op] for op in self._plant.ops.of_lot(lot) if self.runs[op].end_s > self.at_s), None)
        if run is None:
            return None
        if self.has_begun(run):
            left = self.schedule.ran(run.machine, self.at_s, run.end_s) if run.left_s is None else run.left_s
            return LotState(run.op, run.machine, left, done=run.done)
        before = self.runs.get(self._previous[run.op])
        return waiting_lot(self._plant, run.op, None if before is None else before.end_s, self.at_s)

    def _machine_state(self, number: int, latest: Run | None, on_board: MachineState) -> MachineState:
        machine, replayed = self._plant.machines[number], self._machines[number]
        state = MachineState(machine.current_family, machine.setup_for, machine.setup_done_s)
        if latest is not None:
            state = MachineState(self._recipe(latest.op), None, 0)
            if self.is_running(latest):
                return state
        if replayed.next_run is not None and self._is_set_up_as_planned(replayed.next_run, latest):
            return on_board
        if replayed.next_run is None or replayed.setup_done_s is None:
            return state._replace(asked_s=on_board.asked_s)
        family = self._recipe(replayed.next_run.op)
        done_s = replayed.setup_done_s + state.setup_done_s * (state.setup_for == family)
        return MachineState(state.current_family, family, done_s)

    def _is_set_up_as_planned(self, run: Run, latest: Run | None) -> bool:
        """Only the plan knows when a crew was to come, which may be long before the run."""
        schedule, before = self.schedule, int(self.schedule.before[run.op])
        if schedule.machine(run.op) != run.machine or schedule.start[run.op] < self.at_s:
            return False
        if latest is None:
            follows = before == NONE
        else:
            follows = before in self._batch(latest.op) and latest.end_s <= schedule.setup_start[run.op]
        return bool(follows and (schedule.crew[run.op] != NONE or run.start_s == schedule.start[run.op]))

    def _recipe(self, op: Op) -> int:
        return int(self._plant.ops.recipe[op])

    def _report(self, op: Op) -> RunReport:
        return self.reports.get(op, _AS_PLANNED)

    def _batches_as_reported(self) -> dict[Op, list[Op]]:
        batch_of: dict[Op, list[Op]] = {}
        for batch in self.batches:
            parts: dict[object, list[Op]] = {}
            for op in (op for op in batch if self._is_oven(self._machine_of(op))):
                report = self._report(op)
                batch_of[op] = parts.setdefault((*report[:3], report.dies == 0), [])
                batch_of[op].append(op)
        return batch_of

    def _batch(self, op: Op) -> list[Op]:
        return self._batch_of.get(op) or [op]

    def _is_oven(self, machine: int) -> bool:
        return self._plant.machines[machine].batch_size is not None

    def _arrival(self, op: Op) -> int:
        """A previous step that is not replayed yet counts as planned."""
        ops, before = self._plant.ops, self._previous[op]
        ready = max(0, self._plant.lot_of(op).ready_s, ops.visit(op).ready_s)
        if before == NONE:
            return ready
        run = self.runs.get(before) or self.planned.get(before)
        left = min(run.end_s if run else NEVER, self.implied.get(before, NEVER))
        return max(ready, left + ops.step(before).wait_s)

    def _begun_by(self, report: RunReport) -> int | None:
        """A time by which the report shows that its run had begun, if that is not after `at_s`."""
        if report.start_s is not None and report.start_s < self.at_s:
            return report.start_s
        if report.end_s is not None and report.end_s <= self.at_s:
            return report.end_s
        return min(report.seen_s or 0, self.at_s) if report.dies and (report.start_s or 0) <= self.at_s else None

    def _implied(self) -> dict[Op, int]:
        over_by: dict[Op, int] = {}
        for op, report in self.reports.items():
            begun, before = self._begun_by(report), self._previous[op]
            while begun is not None and before != NONE and begun < over_by.get(before, NEVER):
                over_by[before], before = begun, self._previous[before]
        return over_by

    def _machine_of(self, op: Op) -> int:
        if op in self.reports and (reported := self.reports[op].machine) is not None:
            return reported
        keeps_its_own = op not in self.planned or self.schedule.is_running(op)
        return self.schedule.machine(op) if keeps_its_own else self.planned[op].machine

    def run_time(self, op: Op, machine: int) -> int:
        """For a batch, the longest of its lots'."""
        runs = ((each, self._plant.run_on(each, machine)) for each in self._batch(op))
        return max(int(self.schedule.run[each]) if run is None else run for each, run in runs)

    def _opens(self, machine: int, time_s: int, work_s: int = 0) -> int:
        """The first open moment once this much work is done, from the given time."""
        return int(self.schedule.open_after(machine, self.schedule.worked_by(machine, time_s) + work_s))

    def _ends(self, machine: int, start_s: int, run_s: int) -> int:
        if self._is_oven(machine):
            return start_s + run_s
        return self._opens(machine, start_s, run_s - 1) + 1 if run_s else self._opens(machine, start_s)

    def _earliest(self, op: Op) -> int:
        """For a run that is not known to have begun."""
        report, planned, batch = self._report(op), self.planned.get(op), self._batch(op)
        start = report.start_s if report.start_s is not None else planned.start_s if planned else NEVER
        if report.dies == 0 and report.seen_s is not None:
            start = max(start, report.seen_s if report.goes_on else max(report.seen_s, self.at_s))
        return min(max(start, *map(self._arrival, batch)), self._over_by(op))

    def _over_by(self, op: Op) -> int:
        return min(self.implied.get(each, NEVER) for each in self._batch(op))

    def _known(self, op: Op, machine: int) -> Run | None:
        """The run, if a report or the plan start shows that it has begun."""
        report, run_s, at_s = self._report(op), self.run_time(op, machine), self.at_s
        begun = self._begun_by(report)
        if self.schedule.is_running(op):
            start = min(0, report.end_s or 0)
        elif report.start_s is not None and begun is not None:
            start = report.start_s
        elif begun is not None or (report.start_s is None and report.end_s is not None):
            end = report.end_s if report.end_s is not None else begun or 0
            share = 1 if report.end_s is not None else (report.dies or 0) / self._plant.lot_of(op).quantity
            run_so_far = round(run_s * share)
            latest = end - run_so_far if self._is_oven(machine) else self._opens(machine, end, -run_so_far)
            start = min(max(min(self._earliest(op), latest), *map(self._arrival, self._batch(op))), end - 1)
            if start >= at_s:
                return None
        else:
            return None
        if report.end_s is None:
            return self._without_end(Run(op, machine, start, self._ends(machine, start, run_s)), report, run_s)
        ahead, whole = (self.schedule.ran(machine, since, report.end_s) for since in (at_s, start))
        return Run(op, machine, start, report.end_s, left_s=max(1, run_s * ahead // max(1, whole)))

    def _without_end(self, run: Run, report: RunReport, run_s: int) -> Run:
        if report.seen_s is None or (report.dies is None and self._is_oven(run.machine)):  # a cure ends by itself
            return run
        lot, seen = self._plant.lot_of(run.op), min(report.seen_s, self.at_s)
        unfinished_at = seen if report.goes_on else self.at_s
        if report.dies == lot.quantity:
            run.end_s = min(run.end_s, seen)
        elif report.dies is None:
            run.end_s = max(run.end_s, self._ends(run.machine, unfinished_at, min(1, run_s)), unfinished_at + 1)
        else:
            to_do = lot.quantity - lot.done * int(self._plant.ops.place[run.op] == 0)
            left_s = max(1, run_s * (lot.quantity - report.dies) // max(1, to_do))
            run.end_s = self._ends(run.machine, unfinished_at, left_s)
            run.done = None if self.schedule.ran(run.machine, unfinished_at, self.at_s) else report.dies
        return run

    def _keep(self, run: Run) -> Run:
        if run.end_s > (over_by := self._over_by(run.op)) and over_by < NEVER:
            run.start_s, run.end_s = min(run.start_s, over_by), over_by
        self.runs[run.op] = run
        return run

    def _take_known_runs(self) -> None:
        for op in self._plant.ops.by_lot.tolist():
            if (op in self.reports or self.schedule.is_running(op)) and (run := self._known(op, self._machine_of(op))):
                self._machines[run.machine].known.append(self._keep(run))
        for machine, replayed in enumerate(self._machines):
            replayed.known.sort(key=lambda run: (run.start_s, not self.schedule.is_running(run.op), run.end_s))
            batches = groupby(replayed.known, attrgetter("start_s" if self._is_oven(machine) else "op"))
            for runs, (following, *_) in pairwise(list(runs) for _, runs in batches):
                for run in runs if self._begun_by(self._report(following.op)) is not None else ():
                    if self._report(run.op).end_s is None and self._report(run.op).dies is None:
                        run.end_s = min(run.end_s, max(run.start_s, following.start_s))
            replayed.known.reverse()

    def _replay_the_rest(self) -> None:
        """A run, or a batch, takes its turn once the previous steps of its lots have their times."""
        turn = {op: place for place, op in enumerate({**self.planned, **dict.fromkeys(range(len(self._previous)))})}
        following: dict[Op, list[Op]] = {}
        heap: list[tuple[int, int, Op]] = []

        def offer(op: Op) -> None:
            batch = self._batch(op)
            if all(self._previous[each] == NONE or self._previous[each] in self.runs for each in batch):
                for first in self._without_latecomers(batch):
                    heappush(heap, (self._earliest(first), turn[first], first))

        for op in (op for op in turn if op not in self.runs):
            following.setdefault(self._previous[op], []).append(op)
            offer(op)
        while len(self.runs) < len(turn):
            if not heap:  # batches wait for each other, as they may after a route was changed
                stuck = next(op for op in self._plant.ops.by_lot.tolist() if op not in self.runs)
                self._take_out([stuck])
                offer(stuck)
            earliest, _, first = heappop(heap)
            if first not in self.runs:
                run = self._fitted(first, earliest)
                batch = [self._keep(Run(op, run.machine, run.start_s, run.end_s)).op for op in self._batch(first)]
                for later in (later for op in batch for later in following.get(op, ())):
                    offer(later)

    def _without_latecomers(self, batch: list[Op]) -> list[Op]:
        """A batch that is known to be over went without the lots that came later. Gives the first lot of each part."""
        late = [op for op in batch if self._arrival(op) >= self._over_by(op)] if len(batch) > 1 else []
        late = [op for op in late if op not in self.implied]
        if len(late) in (0, len(batch)):
            return batch[:1]
        self._take_out(late)
        return [batch[0], late[0]]

    def _take_out(self, ops: list[Op]) -> None:
        """They become a batch of their own."""
        rest = self._batch(ops[0])
        rest[:] = (op for op in rest if op not in ops)
        self._batch_of |= dict.fromkeys(ops, ops)

    def _fitted(self, op: Op, earliest: int) -> Run:
        """In its turn, around its machine's known runs."""
        machine = self._machine_of(op)
        own, replayed, run_s = self._plant.machines[machine], self._machines[machine], self.run_time(op, machine)
        if replayed.next_run is not None or earliest >= NEVER:
            return Run(op, machine, start := max(earliest, self.at_s), start + max(1, run_s))
        wanted, known = self._recipe(op), replayed.known
        while True:
            head_start = own.setup_done_s if replayed.is_fresh and own.setup_for == wanted else 0
            setup = max(0, self._plant.stages[own.stage].setup_s(replayed.family, wanted) - head_start)
            start = max(self._opens(machine, earliest), self._opens(machine, replayed.free_s, setup))
            start = self._clear_of_downtime(machine, start, run_s) if self._is_oven(machine) else start
            run, replayed.is_fresh = Run(op, machine, start, self._ends(machine, start, run_s)), False
            if not known or run.end_s <= known[-1].start_s:
                break
            if 2 * self.schedule.ran(machine, start, known[-1].start_s) > run_s:
                run.end_s = known[-1].start_s  # it was mostly done, so the next run's start shows its end
                break
            passed = known.pop()
            replayed.free_s, replayed.family = max(replayed.free_s, passed.end_s), self._recipe(passed.op)
        if self.has_begun(run) or self._over_by(op) < NEVER:
            replayed.free_s, replayed.family = max(replayed.free_s, min(run.end_s, self._over_by(op))), wanted
        else:
            replayed.next_run = run
            if setup and self._opens(machine, start, -setup) < self.at_s:
                replayed.setup_done_s = setup - self.schedule.worked(machine, self.at_s, start)
        return run

    def _clear_of_downtime(self, oven: int, start_s: int, run_s: int) -> int:
        """The first start from this one on at which a batch would not meet its oven's downtime."""
        if oven not in self._stops:
            own = (stop for stop in self._plant.downtime if stop.scope.covers(oven, self._plant.machines[oven].stage))
            self._stops[oven] = merged(
                (stop.from_s, FURTHER_NOTICE_S if stop.to_s is None else stop.to_s) for stop in own
            )
        for begins, ends in self._stops[oven]:
            if begins < start_s + run_s and ends > start_s:
                start_s = self._opens(oven, ends)
        return start_s

    def _wait_for_tools(self) -> None:
        """A reported run may keep a tool longer than planned. The latest of the unreported ones then still waits."""
        holders: dict[int, dict[int, list[Run]]] = {}
        for run in filter(self.is_running, self.runs.values()):
            if (tool := int(self.schedule.tool[run.op])) != NONE:
                holders.setdefault(tool, {}).setdefault(run.machine, []).append(run)
        for tool, by_machine in holders.items():
            assumed = [runs for runs in by_machine.values() if not any(map(self._is_known, runs))]
            assumed.sort(key=lambda runs: -runs[0].start_s)
            for runs in assumed[: max(0, len(by_machine) - self._plant.tools[tool].count)]:
                for run in runs:
                    run.start_s, run.end_s = self.at_s, self.at_s + run.end_s - run.start_s

    def _is_known(self, run: Run) -> bool:
        return self._begun_by(self._report(run.op)) is not None or self.schedule.is_running(run.op)
