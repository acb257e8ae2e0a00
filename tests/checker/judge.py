"""Holds a JSON report against the rules, and shakes it."""

import random
from collections import defaultdict
from itertools import accumulate, pairwise

from tests.checker.crews import Bookings
from tests.checker.following import follow
from tests.checker.rules import Rules


def _op(each):
    return each["lot"], each.get("step", each["stage"])


def queues_of(report):
    queues = {}
    for each in sorted(report["operations"], key=lambda each: (each["start_s"], each["end_s"])):
        queues.setdefault(each["machine"], []).append(_op(each) if "step" in each else each["lot"])
    return queues


def _pinned_starts(pins):
    return {key: start for key, (_, start) in (pins or {}).items()}


class _Reported:
    """A report's operations, which are known to be the plant's."""

    def __init__(self, rules, report):
        self.rules, operations = rules, report["operations"]
        self.times = {_op(each): (each["start_s"], each["end_s"]) for each in operations}
        self.setup_starts = {
            _op(each): each["setup_start_s"] for each in operations if each.get("setup_start_s") is not None
        }
        self.queues = {m: [rules.op_of(entry, m) for entry in queue] for m, queue in queues_of(report).items()}
        ovens = [queue for machine, queue in self.queues.items() if rules.is_oven(machine)]
        self.joins = {op for queue in ovens for before, op in pairwise(queue) if self.times[op] == self.times[before]}
        self.runs = {machine: rules.runs(machine, queue, self.joins) for machine, queue in self.queues.items()}

    def crew_for(self, machine, run):
        return self.rules.crew.get(self.rules.machines[machine]["Stage"]) if run.setup else None

    def setup_start(self, machine, run):
        """Without a crew, a setup is done just before its run."""
        if self.crew_for(machine, run):
            return self.setup_starts[run.ops[0]]
        return self.rules.working_time(machine).before_work(self.times[run.ops[0]][0], run.setup)

    def earliest_starts(self, machine, not_before):
        """Each run with the earliest start that the runs and the setup before it allow."""
        clock, free = self.rules.working_time(machine), 0
        for run in self.runs[machine]:
            begin = self.setup_start(machine, run) if self.crew_for(machine, run) else free
            assert begin >= free, f"the setup for {run.ops[0]} on {machine} begins before {free}, when that is free"
            set_up = clock.after_work(begin, run.setup)
            yield run, self.rules.earliest_start(machine, run, set_up, self.times, not_before)
            free = self.times[run.ops[0]][1]

    def may_have_waited(self, run):
        return run.tool is not None and not self.rules.is_running(run.ops[0])


def check_plan(sheets, report, pins=None, prompt=None):
    """Assert that a report is a valid plan, with the right figures.

    `pins` holds a machine and a start or None, by operation. If `prompt`, each run must also be as early as its queue
    and its pin allow, unless it must fetch a tool. That is the default where the plant has no longest wait.
    """
    rules = Rules(sheets)
    _check_operations(rules, report["operations"], bool(sheets.get("Routes")))
    plan = _Reported(rules, report)
    _check_places(plan, pins or {})
    if prompt is None:
        prompt = all(step.longest_wait is None for step in rules.step.values())
    not_before = _pinned_starts(pins)
    for machine in plan.runs:
        _check_batches(plan, machine)
        _check_times(plan, machine, not_before, prompt)
    _check_tools(plan)
    _check_crews(plan)
    figures = rules.figures(plan.queues, plan.times, plan.joins)
    assert {name: report[name] for name in figures} == figures, f"the figures are {figures}"


def _check_operations(rules, operations, has_routes):
    assert not has_routes or all("step" in each for each in operations), "with routes, every operation has its step"
    assert sorted(map(_op, operations)) == sorted(rules.step), "each operation exactly once"
    for each in operations:
        lot, stage = rules.lots[each["lot"]], rules.step[_op(each)].stage
        assert rules.machines[each["machine"]]["Stage"] == each["stage"] == stage, f"a machine of another stage: {each}"
        assert rules.run(_op(each), each["machine"]) is not None, f"a machine that cannot run it: {each}"
        assert stage not in rules.crew or "setup_start_s" in each, f"with a crew, the setup's start is given: {each}"
        if lot["Order"] != each["lot"]:
            assert (each.get("mother"), each.get("quantity")) == (lot["Order"], lot["Dies"]), f"a wrong sub-lot: {each}"


def _check_places(plan, pins):
    running = defaultdict(set)
    for op in filter(plan.rules.is_running, plan.rules.step):
        running[plan.rules.lots[op[0]]["On machine"]].add(op)
    for machine, ops in running.items():
        first = plan.runs[machine][0].ops if machine in plan.runs else ()
        assert set(first) == ops, f"{sorted(ops)} stays first on its machine, with no other"
    for op, (machine, _) in pins.items():
        assert op in plan.queues.get(machine, []), f"{op[0]} stays on the machine of its pin"


def _check_batches(plan, machine):
    """Rule 18."""
    size = plan.rules.machines[machine].get("Batch size", 1)
    for run in plan.runs[machine]:
        where = f"the batch of {run.ops} on {machine}"
        assert len(run.ops) <= size, f"{where} is larger than {size}"
        assert all(plan.rules.step[op].recipe == run.recipe for op in run.ops), f"{where} mixes recipes"
        assert len({plan.times[op] for op in run.ops}) == 1, f"{where} does not start and end together"
        if plan.crew_for(machine, run):
            assert len({plan.setup_starts.get(op) for op in run.ops}) == 1, f"{where} has more than one setup"


def _check_times(plan, machine, not_before, prompt):
    rules, clock = plan.rules, plan.rules.working_time(machine)
    for run, earliest in plan.earliest_starts(machine, not_before):
        (start, end), is_running = plan.times[run.ops[0]], rules.is_running(run.ops[0])
        where = f"{run.ops[0][0]} on {machine}, from {start} to {end},"
        if rules.is_oven(machine):
            assert not clock.downtime_in(start, end), f"{where} meets downtime"
        assert start >= earliest, f"{where} cannot start before {earliest}"
        may_wait = plan.may_have_waited(run) or not (prompt or is_running)
        assert start == earliest or may_wait, f"{where} could start at {earliest}"
        assert (is_running and rules.is_oven(machine)) or start == clock.next_open(start), (
            f"{where} starts in closed time"
        )
        assert end == rules.end_of(machine, run, start), f"{where} does not take its {run.run} s"


def _must_keep_tool(plan, stage, run, since):
    """Rule 16. To keep it for lots that are through their previous steps cannot stop the work."""
    ends = [plan.times[before][1] for op in run.ops if (before := plan.rules.previous.get(op))]
    return stage not in plan.rules.coming_back or all(end <= since for end in ends)


def _check_tools(plan):
    """Rule 13."""
    rules, firsts = plan.rules, {machine: runs[0] for machine, runs in plan.runs.items()}
    keepers = rules.keepers(firsts, {machine: plan.setup_start(machine, first) for machine, first in firsts.items()})
    events = {key: [] for key in rules.tool_count}
    for machine, runs in plan.runs.items():
        stage, free = rules.machines[machine]["Stage"], 0
        held = runs[0].tool if machine in keepers else None
        for run in runs:
            end = plan.times[run.ops[0]][1]
            if run.tool is not None:
                keeps = run.tool == held and _must_keep_tool(plan, stage, run, free)
                events[stage, run.tool] += [(free if keeps else plan.setup_start(machine, run), 1), (end, -1)]
            held, free = run.tool, end
    for (stage, tool), changes in events.items():
        changes.sort()
        for (moment, _), held in zip(changes, accumulate(change for _, change in changes), strict=True):
            assert held <= rules.tool_count[stage, tool], f"{held} of {tool} are held at {moment}"


def _check_crews(plan):
    """Rule 20."""
    bookings = {crew: Bookings(crew) for crew in plan.rules.crew.values()}
    for machine, runs in plan.runs.items():
        for run in runs:
            if crew := plan.crew_for(machine, run):
                spans = list(plan.rules.working_time(machine).work_spans(plan.setup_start(machine, run), run.setup))
                shortage = bookings[crew].shortage(spans)
                assert not shortage, f"{crew.name} has nobody for the setup of {run.ops[0]} at {shortage[0]}"
                bookings[crew].book(spans)


def shaken_lots(sheets, report, shakes=30, seed=0, pins=None, not_before=None):
    """The mean numbers of late lots and of lots that overstay, when every run and setup takes 90 to 110%.

    The queues are followed, and a run that is held back keeps its time. A report shows which those are, except where
    they need a tool; `not_before` names them by operation.
    """
    rules, chance, late, overstaying = Rules(sheets), random.Random(seed), 0, 0
    plan, fixed = _Reported(rules, report), {**(not_before or {}), **_pinned_starts(pins)}
    limited = [op for op, step in rules.step.items() if step.longest_wait is not None]
    for machine in plan.runs if limited and not_before is None else ():
        for run, earliest in plan.earliest_starts(machine, fixed):
            if (start := plan.times[run.ops[0]][0]) > earliest and not plan.may_have_waited(run):
                fixed[run.ops[0]] = start

    def shaken(seconds):
        return round(seconds * chance.uniform(0.9, 1.1))

    for _ in range(shakes):
        runs = {
            machine: [run._replace(setup=shaken(run.setup), run=shaken(run.run)) for run in each]
            for machine, each in plan.runs.items()
        }
        times = follow(rules, runs, fixed, plan.setup_starts).times
        late += sum(map(bool, rules.lateness_by_order(times).values()))
        overstaying += len({rules.lots[op[0]]["Order"] for op in limited if rules.overstay(op, times)})
    return late / shakes, overstaying / shakes


def shaken_late_lots(sheets, report, shakes=30, seed=0, pins=None):
    return shaken_lots(sheets, report, shakes, seed, pins)[0]


def followed_report(sheets, queues, not_before=None, joins=(), planned_setups=None):
    """The report of following these queues, by the checker's own timing."""
    rules, operations = Rules(sheets), []
    runs = {machine: rules.runs(machine, queue, joins) for machine, queue in queues.items()}
    times, setup_starts = follow(rules, runs, not_before or {}, planned_setups)
    for machine, queue in queues.items():
        for op in (rules.op_of(entry, machine) for entry in queue):
            lot, (start, end) = rules.lots[op[0]], times[op]
            each = {"lot": op[0], "stage": rules.step[op].stage, "machine": machine, "start_s": start, "end_s": end}
            each |= {"mother": lot["Order"], "quantity": lot["Dies"]} if lot["Order"] != op[0] else {}
            each |= {"step": op[1]} if sheets.get("Routes") else {}
            operations.append(each | ({"setup_start_s": setup_starts[op]} if op in setup_starts else {}))
    return rules.figures(queues, times, joins) | {"operations": operations}
