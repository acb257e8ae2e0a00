"""Holds a JSON report against the rules, and shakes it."""

import random
from itertools import accumulate, groupby

from tests.checker.rules import Rules


def queues_of(report):
    queues = {}
    for each in sorted(report["operations"], key=lambda each: (each["start_s"], each["end_s"])):
        queues.setdefault(each["machine"], []).append(each["lot"])
    return queues


def _pinned_starts(pins):
    return {key: start for key, (_, start) in (pins or {}).items()}


def check_plan(sheets, report, pins=None):
    """Assert that a report is a valid plan, with the right figures.

    Each run is as early as its queue and its pin allow, unless it must fetch a tool. `pins` holds a machine and a start
    or None, by lot and stage.
    """
    rules, operations, queues = Rules(sheets), report["operations"], queues_of(report)
    wanted = sorted((lot, stage) for lot in rules.lots for stage in rules.route(lot))
    assert sorted((each["lot"], each["stage"]) for each in operations) == wanted, "each operation exactly once"
    for each in operations:
        lot = rules.lots[each["lot"]]
        assert rules.machines[each["machine"]]["Stage"] == each["stage"], f"a machine of another stage: {each}"
        assert rules.run(each["lot"], each["machine"]) is not None, f"a machine that cannot run it: {each}"
        if lot["Order"] != each["lot"]:
            assert (each.get("mother"), each.get("quantity")) == (lot["Order"], lot["Dies"]), f"a wrong sub-lot: {each}"
    for name, lot in rules.lots.items():
        if "On machine" in lot:
            assert queues.get(lot["On machine"], [])[:1] == [name], f"{name} stays first on its machine"
    for (lot, _), (machine, _) in (pins or {}).items():
        assert lot in queues.get(machine, []), f"{lot} stays on the machine of its pin"
    times = {(each["lot"], each["stage"]): (each["start_s"], each["end_s"]) for each in operations}
    steps = {machine: rules.steps(machine, lots) for machine, lots in queues.items()}
    not_before = _pinned_starts(pins)
    for machine in steps:
        _check_times(rules, machine, steps[machine], times, not_before)
    _check_tools(rules, steps, times)
    figures = rules.figures(queues, times)
    assert {name: report[name] for name in figures} == figures, f"the figures are {figures}"


def _check_times(rules, machine, steps, times, not_before):
    stage, clock, free = rules.machines[machine]["Stage"], rules.working_time(machine), 0
    for step in steps:
        start, end = times[step.lot, stage]
        earliest = rules.earliest_start(machine, step, free, times, not_before)
        where = f"{step.lot} on {machine}, from {start} to {end},"
        assert start >= earliest, f"{where} cannot start before {earliest}"
        may_wait = step.tool is not None and not rules.is_running(step.lot, machine)
        assert start == earliest or may_wait, f"{where} could start at {earliest}"
        assert start == clock.next_open(start), f"{where} starts in closed time"
        assert end == clock.after_work(start, step.run), f"{where} does not take its {step.run} s"
        free = end


def _check_tools(rules, steps, times):
    def setup_start(machine, step):
        start = times[step.lot, rules.machines[machine]["Stage"]][0]
        return rules.working_time(machine).before_work(start, step.setup)

    firsts = {machine: each[0] for machine, each in steps.items()}
    keepers = rules.keepers(firsts, {machine: setup_start(machine, first) for machine, first in firsts.items()})
    events = {key: [] for key in rules.tool_count}
    for machine, each in steps.items():
        stage = rules.machines[machine]["Stage"]
        for place, (tool, (first, *others)) in enumerate(groupby(each, lambda step: step.tool)):
            if tool is not None:
                taken = 0 if place == 0 and machine in keepers else setup_start(machine, first)
                events[stage, tool] += [(taken, 1), (times[[first, *others][-1].lot, stage][1], -1)]
    for (stage, tool), changes in events.items():
        changes.sort()
        for (moment, _), held in zip(changes, accumulate(change for _, change in changes), strict=True):
            assert held <= rules.tool_count[stage, tool], f"{held} of {tool} are held at {moment}"


def shaken_late_lots(sheets, report, shakes=30, seed=0, pins=None):
    """The mean number of late lots when the queues are followed, and every run and setup takes 90 to 110%."""
    rules, chance, late = Rules(sheets), random.Random(seed), 0
    planned = {machine: rules.steps(machine, lots) for machine, lots in queues_of(report).items()}

    def shaken(seconds):
        return round(seconds * chance.uniform(0.9, 1.1))

    for _ in range(shakes):
        steps = {
            machine: [step._replace(setup=shaken(step.setup), run=shaken(step.run)) for step in each]
            for machine, each in planned.items()
        }
        late += sum(map(bool, rules.lateness_by_order(rules.follow(steps, _pinned_starts(pins))).values()))
    return late / shakes
