"""The state of the floor at a later time, from what was reported of some runs and what was planned for the rest.

A run without a report goes as planned, unless reported work kept its lot or its machine; it then follows as soon
as it can. Lots only move forward, so the stages are replayed one after the other.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from packplan.engine.model.arrays import NEVER, NONE
from packplan.engine.model.lots import Op
from packplan.engine.model.release import Release
from packplan.engine.replan.advance import Floor, LotState, MachineState, machine_state
from packplan.engine.schedule import Schedule


class Planned(NamedTuple):
    machine: int
    start_s: int
    end_s: int


class Report(NamedTuple):
    """None is as planned."""

    machine: int | None = None
    start_s: int | None = None
    end_s: int | None = None
    dies: int | None = None
    seen_s: int | None = None
    """Without an end: the run was unfinished at this time, with `dies` done."""
    goes_on: bool = False
    """From `seen_s` it went on as planned. Otherwise nobody has reported its end, so it is unfinished still."""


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


def planned_runs(schedule: Schedule, release: Release) -> dict[Op, Planned]:
    """What the floor was told, in the plant's own indices and times. A lot that was split since follows the board."""
    plant, offset = schedule.plant, schedule.plant.seconds(release.plan_start)
    planned, named = {}, {run.lot for run in release.runs}
    for name, step, machine_name, start, end in release.runs:
        if (op := plant.ops.index.get((name, step))) is not None:
            machine = plant.machine_index.get(machine_name)
            if machine is None or plant.run_on(op, machine) is None:
                machine = schedule.machine(op)
            planned[op] = Planned(machine, start + offset, end + offset)
    for number, each in enumerate(plant.lots):
        for op in plant.ops.of_lot(number) if each.mother in named and each.name not in named else ():
            planned[op] = Planned(schedule.machine(op), int(schedule.start[op]), int(schedule.end[op]))
    return planned


class Replay:
    def __init__(
        self, schedule: Schedule, planned: Mapping[Op, Planned], reports: Mapping[Op, Report], at_s: int
    ) -> None:
        self.schedule, self.planned, self.reports, self.at_s = schedule, planned, reports, at_s
        self._plant = plant = schedule.plant
        self._routes = [plant.ops.of_lot(lot) for lot in range(len(plant.lots))]
        self.implied = self._implied()
        """The time by which each run was over, where its lot was reported at a later stage."""
        self.runs: dict[Op, Run] = {}
        self._setups: dict[int, tuple[int, int]] = {}
        """By machine: the family of its next run, and the working time that its setup has had."""
        by_stage: list[dict[int, list[Op]]] = [{} for _ in plant.stages]
        for op in [*planned, *(op for route in self._routes for op in route if op not in planned)]:
            by_stage[plant.ops.stage[op]].setdefault(self._machine_of(op), []).append(op)
        for stage, queues in enumerate(by_stage):
            for machine, ops in queues.items():
                self._replay_machine(machine, ops)
            self._wait_for_tools(stage)

    def is_running(self, run: Run) -> bool:
        return run.end_s > self.at_s and self.has_begun(run)

    def has_begun(self, run: Run) -> bool:
        return run.start_s < self.at_s or run.end_s <= self.at_s or self.schedule.is_running(run.op)

    def floor(self) -> Floor:
        latest: dict[int, Run] = {}
        for run in sorted(filter(self.has_begun, self.runs.values()), key=lambda run: (run.end_s, run.start_s)):
            latest[run.machine] = run
        machines = [self._machine_state(number, latest.get(number)) for number in range(len(self._plant.machines))]
        return Floor(self.at_s, [self._lot_state(route) for route in self._routes], machines)

    def _lot_state(self, route: list[Op]) -> LotState | None:
        run = next((self.runs[op] for op in route if self.runs[op].end_s > self.at_s), None)
        if run is None:
            return None
        if self.has_begun(run):
            left = self.schedule.worked(run.machine, self.at_s, run.end_s) if run.left_s is None else run.left_s
            return LotState(run.op, run.machine, left, done=run.done)
        before, arrival = self._before(run.op), self._arrival(run.op)
        resting = before is not None and self.runs[before].end_s <= self.at_s < arrival
        return LotState(run.op, rests_until=arrival if resting else None)

    def _machine_state(self, number: int, latest: Run | None) -> MachineState:
        machine = self._plant.machines[number]
        state = MachineState(machine.current_family, machine.setup_for, machine.setup_done_s)
        if latest is not None:
            state = MachineState(self._recipe(latest.op), None, 0)
        family, done_s = self._setups.get(number, (None, None))
        if latest is not None and self.is_running(latest):
            return state
        if done_s is None:
            return state._replace(asked_s=machine_state(self.schedule, number, self.at_s).asked_s)
        return MachineState(state.current_family, family, done_s + state.setup_done_s * (state.setup_for == family))

    def _recipe(self, op: Op) -> int:
        return int(self._plant.ops.recipe[op])

    def _before(self, op: Op) -> Op | None:
        previous = int(self._plant.ops.previous[op])
        return None if previous == NONE else previous

    def _arrival(self, op: Op) -> int:
        ops, before = self._plant.ops, self._before(op)
        ready = max(0, self._plant.lot_of(op).ready_s, ops.visit(op).ready_s)
        return ready if before is None else max(ready, self.runs[before].end_s + ops.step(before).wait_s)

    def _begun_by(self, report: Report) -> int | None:
        """A time by which the report shows that its run had begun, if that is not after `at_s`."""
        if report.start_s is not None and report.start_s < self.at_s:
            return report.start_s
        if report.end_s is not None and report.end_s <= self.at_s:
            return report.end_s
        return min(report.seen_s or 0, self.at_s) if report.dies and (report.start_s or 0) <= self.at_s else None

    def _implied(self) -> dict[Op, int]:
        over_by: dict[Op, int] = {}
        for op, report in self.reports.items():
            begun, before = self._begun_by(report), self._before(op)
            while begun is not None and before is not None:
                over_by[before] = min(begun, over_by.get(before, NEVER))
                before = self._before(before)
        return over_by

    def _machine_of(self, op: Op) -> int:
        if op in self.reports and (reported := self.reports[op].machine) is not None:
            return reported
        keeps_its_own = op not in self.planned or self.schedule.is_running(op)
        return self.schedule.machine(op) if keeps_its_own else self.planned[op].machine

    def run_time(self, op: Op, machine: int) -> int:
        run = self._plant.run_on(op, machine)
        return int(self.schedule.run[op]) if run is None else run

    def _opens(self, machine: int, time_s: int, work_s: int = 0) -> int:
        """The first open moment once this much work is done, from the given time."""
        return int(self.schedule.open_after(machine, self.schedule.worked_by(machine, time_s) + work_s))

    def _ends(self, machine: int, start_s: int, run_s: int) -> int:
        return self._opens(machine, start_s, run_s - 1) + 1 if run_s else self._opens(machine, start_s)

    def _earliest(self, op: Op) -> int:
        """For a run that is not known to have begun."""
        report, planned = self.reports.get(op, Report()), self.planned.get(op)
        start = report.start_s if report.start_s is not None else planned.start_s if planned else NEVER
        if report.dies == 0 and report.seen_s is not None:
            start = max(start, report.seen_s if report.goes_on else max(report.seen_s, self.at_s))
        return min(max(start, self._arrival(op)), self.implied.get(op, NEVER))

    def _known(self, op: Op, machine: int) -> Run | None:
        """The run, if a report or the plan start shows that it has begun."""
        report, run_s, at_s = self.reports.get(op, Report()), self.run_time(op, machine), self.at_s
        begun = self._begun_by(report)
        if self.schedule.is_running(op):
            start = min(0, report.end_s or 0)
        elif report.start_s is not None and begun is not None:
            start = report.start_s
        elif begun is not None or (report.start_s is None and report.end_s is not None):
            end = report.end_s if report.end_s is not None else begun or 0
            share = 1 if report.end_s is not None else (report.dies or 0) / self._plant.lot_of(op).quantity
            latest = self._opens(machine, end, -round(run_s * share))
            start = min(max(min(self._earliest(op), latest), self._arrival(op)), end - 1)
            if start >= at_s:
                return None
        else:
            return None
        if report.end_s is None:
            return self._without_end(Run(op, machine, start, self._ends(machine, start, run_s)), report, run_s)
        ahead, whole = (self.schedule.worked(machine, since, report.end_s) for since in (at_s, start))
        return Run(op, machine, start, report.end_s, left_s=max(1, run_s * ahead // max(1, whole)))

    def _without_end(self, run: Run, report: Report, run_s: int) -> Run:
        if report.seen_s is None:
            return run
        lot, seen = self._plant.lot_of(run.op), min(report.seen_s, self.at_s)
        unfinished_at = seen if report.goes_on else self.at_s
        if report.dies == lot.quantity:
            run.end_s = min(run.end_s, seen)
        elif report.dies is None:
            run.end_s = max(run.end_s, self._ends(run.machine, unfinished_at, min(1, run_s)), unfinished_at + 1)
        else:
            to_do = lot.quantity - lot.done * self.schedule.is_running(run.op)
            left_s = max(1, run_s * (lot.quantity - report.dies) // max(1, to_do))
            run.end_s = self._ends(run.machine, unfinished_at, left_s)
            run.done = None if self.schedule.worked(run.machine, unfinished_at, self.at_s) else report.dies
        return run

    def _keep(self, run: Run) -> Run:
        if run.op in self.implied and run.end_s > self.implied[run.op]:
            run.end_s = self.implied[run.op]
            run.start_s = min(run.start_s, run.end_s)
        self.runs[run.op] = run
        return run

    def _replay_machine(self, machine: int, ops: list[Op]) -> None:
        known = [self._keep(run) for op in ops if (run := self._known(op, machine))]
        known.sort(key=lambda run: (run.start_s, not self.schedule.is_running(run.op), run.end_s))
        for run, following in pairwise(known):
            report, next_report = (self.reports.get(each.op, Report()) for each in (run, following))
            if report.end_s is None and report.dies is None and self._begun_by(next_report) is not None:
                run.end_s = min(run.end_s, max(run.start_s, following.start_s))
        others = sorted(((self._earliest(op), op) for op in ops if op not in self.runs), key=lambda each: each[0])
        placed = self._fitted(machine, others, known)
        for earliest, op in others:
            start = max(earliest, self.at_s)
            self._keep(next(placed, None) or Run(op, machine, start, start + max(1, self.run_time(op, machine))))

    def _fitted(self, machine: int, others: list[tuple[int, Op]], known: list[Run]) -> Iterator[Run]:
        """The other runs in their turn around the known ones, up to the first that has not begun."""
        own = self._plant.machines[machine]
        stage, waiting = self._plant.stages[own.stage], known[::-1]
        free, family = 0, own.current_family
        head_start = {own.setup_for: own.setup_done_s}
        for earliest, op in others:
            if earliest >= NEVER:
                return
            run_s, wanted = self.run_time(op, machine), self._recipe(op)
            while True:
                setup = max(0, stage.setup_s(family, wanted) - head_start.get(wanted, 0))
                start = max(self._opens(machine, earliest), self._opens(machine, free, setup))
                run, head_start = Run(op, machine, start, self._ends(machine, start, run_s)), {}
                if not waiting or run.end_s <= waiting[-1].start_s:
                    break
                if 2 * self.schedule.worked(machine, start, waiting[-1].start_s) > run_s:
                    run.end_s = waiting[-1].start_s  # it was mostly done, so the next run's start shows its end
                    break
                passed = waiting.pop()
                free, family = max(free, passed.end_s), self._recipe(passed.op)
            if not self.has_begun(run) and op not in self.implied:
                if setup and self._opens(machine, start, -setup) < self.at_s:
                    self._setups[machine] = wanted, setup - self.schedule.worked(machine, self.at_s, start)
                yield run
                return
            yield run
            free, family = max(free, run.end_s), wanted

    def _wait_for_tools(self, stage: int) -> None:
        """A reported run may keep a tool longer than planned. The latest of the unreported ones then still waits."""
        tools = [tool for tool in self._plant.tools if tool.stage == stage]
        here = (run for run in self.runs.values() if self._plant.ops.stage[run.op] == stage)
        running = list(filter(self.is_running, here)) if tools else []
        for tool in tools:
            holders = [run for run in running if self._recipe(run.op) in tool.families]
            assumed = [
                run
                for run in holders
                if self._begun_by(self.reports.get(run.op, Report())) is None and not self.schedule.is_running(run.op)
            ]
            for run in sorted(assumed, key=lambda run: -run.start_s)[: max(0, len(holders) - tool.count)]:
                run.start_s, run.end_s = self.at_s, self.at_s + run.end_s - run.start_s
