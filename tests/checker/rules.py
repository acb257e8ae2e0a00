"""What a plant's sheets say about lots, run times, setups and tools, and the figures that follow.

An operation is a pair of names: its lot's and its step's. A queue may give the lot alone, for the step that has its
stage's name. `times` hold a start and an end by operation.
"""

import math
from collections import defaultdict
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from tests.checker.crews import Roster
from tests.checker.following import follow
from tests.checker.sheets import exact, is_marked, minutes, names, seconds_from
from tests.checker.working_time import WorkingTime


class RouteStep(NamedTuple):
    name: str
    stage: str
    recipe: str
    wait: int
    longest_wait: int | None


class QueuedRun(NamedTuple):
    """One operation in a machine's queue, or all those of a batch."""

    ops: tuple[tuple[str, str], ...]
    recipe: str
    setup: int
    run: int
    tool: str | None


def _grouped(rows, heading):
    groups = defaultdict(list)
    for row in rows:
        groups[row.get(heading)].append(row)
    return groups


class Rules:
    def __init__(self, sheets):
        self.settings = {row["Setting"]: row["Value"] for row in sheets["Settings"] if "Value" in row}
        self.start = self.settings["Plan start"]
        self.stages = {row["Stage"]: row for row in sheets["Stages"]}
        self.machines = {row["Machine"]: row for row in sheets["Machines"]}
        self.families = {row["Family"]: row for row in sheets["Families"]}
        self.setups = {(row["Stage"], row["From"]): row for row in sheets.get("Setups", [])}
        self.setup_rules = sheets.get("Setup rules", [])
        self.speeds = {(row["Stage"], row["Family"], row["Model"]): row for row in sheets.get("Speeds", [])}
        self._with_speeds = {key[:2] for key, row in self.speeds.items() if row.get("UPH", row.get("Minutes"))}
        tools = sheets.get("Tools", [])
        self.tool_count = {(row["Stage"], row["Tool"]): row["Count"] for row in tools}
        self.tool = {(row["Stage"], family): row["Tool"] for row in tools for family in names(row["Families"])}
        self._shifts, self._overtime = sheets.get("Shifts", []), sheets.get("Overtime", [])
        self._downtime = _grouped(sheets.get("Downtime", []), "Machine")
        rosters = [
            Roster(self.start, rows, self._shifts) for rows in _grouped(sheets.get("Crews", []), "Crew").values()
        ]
        self.crew = {stage: roster for roster in rosters for stage in roster.stages}
        self._route_rows, self._clocks = sheets.get("Routes", []), {}
        self._routes = _grouped(self._route_rows, "Family")
        self.setup, self.whole_route = cache(self._setup), cache(self._whole_route)
        self.working_time, self._run = cache(self._working_time), cache(self._run_of)
        self.lots = {}
        """What is planned, by name: its row of Orders with its Order, its Route, its Dies and perhaps its Parent."""
        self.step = {}
        """By operation."""
        self.previous = {}
        """The operation before each that has one. A sub-lot comes from the lot that it is split from."""
        for row in sheets["Orders"]:
            if not is_marked(row, "Hold"):
                self._add_lots(row)

    def seconds(self, when, end_of_day=False):
        return seconds_from(self.start, when, end_of_day)

    def _working_time(self, machine):
        """Rule 22."""

        def naming(rows, name):
            return [row for row in rows if name in (names(row["For"]) if "For" in row else [None])]

        levels = machine, self.machines[machine]["Stage"], None
        shifts = next(filter(None, (naming(self._shifts, name) for name in levels)), [])
        downtime = [row for name in levels for row in self._downtime.get(name, [])]
        overtime = [row for name in levels for row in naming(self._overtime, name)]
        if (key := tuple(map(id, shifts + downtime + overtime))) not in self._clocks:
            self._clocks[key] = WorkingTime(self.start, shifts, downtime, overtime)
        return self._clocks[key]

    def _whole_route(self, family):
        """Rules 16 and 17."""
        steps = []
        for row in self._routes.get(family) or [{"Step": stage, "Stage": stage} for stage in self.stages]:
            row = self.stages[row["Stage"]] | row
            longest = minutes(row["Longest wait (min)"]) if "Longest wait (min)" in row else None
            wait = minutes(row.get("Wait after (min)", 0))
            steps.append(RouteStep(row["Step"], row["Stage"], row.get("Recipe", family), wait, longest))
        return steps

    def _named(self, family, name):
        """The step of this name, or else every visit to the stage."""
        route = self.whole_route(family)
        return [step for step in route if step.name == name] or [step for step in route if step.stage == name]

    def _own(self, row, step, unit):
        """A lot's cells for a step: the step's own, and then its stage's."""
        given = [name for name in (step.name, step.stage) if f"{name} ({unit})" in row]
        return [row[f"{name} ({unit})"] for name in given if step in self._named(row["Family"], name)]

    def _family_time(self, step, dies):
        """Of a run of so many dies, exactly; 0 if the recipe has no speed there."""
        row, stage = self.families[step.recipe], step.stage
        if f"{stage} (min)" in row:
            return _exact_seconds(row[f"{stage} (min)"])
        uph = row.get(f"{stage} (UPH)")
        return dies * (3600 / exact(uph) if uph else exact(row.get(f"{stage} (s/die)", 0)))

    def _visits(self, row, step):
        if own := self._own(row, step, "min"):
            return own[0] > 0
        return self._family_time(step, 1) > 0 or (step.stage, step.recipe) in self._with_speeds

    def _split_place(self, family, name):
        """A route that lacks the step is split at that step's stage, and one that lacks the stage at a later one."""
        route, order = self.whole_route(family), list(self.stages)
        stage = name if name in order else next(row["Stage"] for row in self._route_rows if row["Step"] == name)
        later = [step for step in route if order.index(step.stage) > order.index(stage)]
        found = self._named(family, name) or [step for step in route if step.stage == stage] or later
        return route.index(found[0]) if found else len(route)

    def _add_lots(self, row):
        """Rule 12."""
        name, family, quantity, route = row["Lot"], row["Family"], row["Quantity"], self.whole_route(row["Family"])
        at = route[0]
        if "At stage" in row or "On machine" in row:
            (at,) = self._named(family, row.get("At stage") or self.machines[row["On machine"]]["Stage"])
        places = [place for place, step in enumerate(route) if self._visits(row, step)]
        behind = [route[place] for place in places if place < route.index(at)]
        size = quantity if "Mother lot" in row else self.families[family].get("Sub-lot size", quantity)
        count = row.get("Sub-lots", -(-quantity // size))
        split_before = row.get("Split before", self.settings.get("Split before"))
        split = 0 if split_before is None else self._split_place(family, split_before)
        ahead = places[len(behind) :]
        if "On machine" not in row and (row.get("Done") or row.get("Next die done (s)")):
            row = row | {"Interrupted": at.name}
        has_begun = "On machine" in row or "Interrupted" in row
        whole = [route[p] for p in ahead if count == 1 or p < split or (has_begun and route[p] == at)]
        row = row | {"Order": row.get("Mother lot", name)} | ({"Behind": behind[-1]} if behind else {})
        if whole:
            self._add_lot(name, row | {"Dies": quantity}, whole)
        if rest := [route[place] for place in ahead[len(whole) :]]:
            part = {key: value for key, value in row.items() if key != "On machine"}
            for number in range(count):
                dies = quantity // count + (number < quantity % count)
                self._add_lot(f"{name}.{number + 1}", part | {"Dies": dies} | ({"Parent": name} if whole else {}), rest)

    def _add_lot(self, name, lot, steps):
        self.lots[name] = lot | {"Route": [step.name for step in steps]}
        self.step |= {(name, step.name): step for step in steps}
        before = [(lot["Parent"], self.route(lot["Parent"])[-1])] if "Parent" in lot else []
        self.previous |= {op: other for other, op in pairwise([*before, *((name, step.name) for step in steps)])}

    def route(self, name):
        """The names of the steps still ahead of a lot."""
        return self.lots[name]["Route"]

    @cached_property
    def coming_back(self):
        """The stages from which the routes, taken together, lead back to them."""
        return {stage for stage, reached in self.stages_after().items() if stage in reached}

    def stages_after(self, more_arcs=()):
        """By stage, all that work goes on to from there, however indirectly."""
        arcs = {(self.step[before].stage, self.step[op].stage) for op, before in self.previous.items()}
        after = {stage: {to for source, to in (*arcs, *more_arcs) if source == stage} for stage in self.stages}
        for via in after:
            for reached in after.values():
                reached |= after[via] if via in reached else set()
        return after

    def qualified(self, machine, family):
        listed = self.machines[machine].get("Families")
        return listed is None or family in names(listed)

    def op_of(self, entry, machine):
        return (entry, self.machines[machine]["Stage"]) if isinstance(entry, str) else tuple(entry)

    def run(self, entry, machine):
        """Rules 2 and 10. None if the machine cannot run the operation."""
        return self._run(self.op_of(entry, machine), machine)

    def _run_of(self, op, machine):
        lot, step, where = self.lots[op[0]], self.step.get(op), self.machines[machine]
        if step is None or step.stage != where["Stage"] or not self.qualified(machine, step.recipe):
            return None
        speed = self.speeds.get((step.stage, step.recipe, where.get("Model")), {})
        if speed.get("UPH", speed.get("Minutes")) == 0:
            return None
        if own := self._own(lot, step, "min"):
            seconds = _exact_seconds(own[0]) * lot["Dies"] / lot["Quantity"]
        elif speed:
            seconds = lot["Dies"] * 3600 / exact(speed["UPH"]) if "UPH" in speed else _exact_seconds(speed["Minutes"])
        else:
            seconds = self._family_time(step, lot["Dies"])
        if seconds and self.is_running(op) and lot["On machine"] == machine:
            left = seconds * (lot["Dies"] - lot.get("Done", 0)) / lot["Dies"]
            return math.ceil(left) - lot.get("Next die done (s)", 0)
        if seconds and lot.get("Interrupted") == step.name:
            spent = min(lot.get("Next die done (s)", 0), math.ceil(seconds / lot["Dies"]))
            return max(1, math.ceil(seconds * (lot["Dies"] - lot.get("Done", 0)) / lot["Dies"]) - spent)
        return math.ceil(seconds) or None

    def _setup(self, stage, source, target):
        """Rule 11."""
        if (given := self.setups.get((stage, source), {}).get(target)) is not None:
            return minutes(given)
        if target in (source, "Idle"):
            return 0
        rules = [row for row in self.setup_rules if row["Stage"] == stage]
        if not rules:
            return minutes(self.stages[stage]["Default setup (min)"])
        total = 0
        for attribute in {row["Attribute"] for row in rules}:
            old = object() if source == "Idle" else self.families[source].get(attribute)
            new = self.families[target].get(attribute)
            fit = [r for r in rules if (r["Attribute"], r.get("From", old), r.get("To", new)) == (attribute, old, new)]
            if fit and old != new:
                total += minutes(max(fit, key=lambda row: ("From" in row, "To" in row))["Minutes"])
        return total

    def ready(self, name):
        """Waiting until, which Advance writes, says when the wait that began at Arrived is over."""
        lot = self.lots[name]
        times = [self.seconds(lot[key]) for key in ("Ready", "Waiting until") if key in lot]
        if "Arrived" in lot and "Behind" in lot and not lot.keys() & {"Waiting until", "On machine"}:
            times.append(self.seconds(lot["Arrived"]) + lot["Behind"].wait)
        return max([0, *times])

    def arrival(self, op, times):
        """Rule 5, and the step's own ready time."""
        before = self.previous.get(op)
        came = self.ready(op[0]) if before is None else times[before][1] + self.step[before].wait
        return max([came, *map(self.seconds, self._own(self.lots[op[0]], self.step[op], "ready"))])

    def overstay(self, op, times):
        """Rule 19. A lot that is running at the plan start has stopped waiting."""
        lot, longest = self.lots[op[0]], self.step[op].longest_wait
        if longest is None or self.is_running(op) or not (op in self.previous or "Behind" in lot):
            return 0
        if lot.get("Interrupted") == op[1]:  # its wait ended when it first began
            return 0
        left = times[self.previous[op]][1] if op in self.previous else self.seconds(lot.get("Arrived", self.start))
        return max(0, times[op][0] - left - longest)

    def is_running(self, op):
        lot = self.lots[op[0]]
        return "On machine" in lot and op[1] == lot["Route"][0]

    def is_oven(self, machine):
        return "Batch size" in self.machines[machine]

    def runs(self, machine, queue, joins=()):
        """`joins` are the operations that are in one batch with the one before them."""
        row, batches = self.machines[machine], []
        for op in (self.op_of(entry, machine) for entry in queue):
            if batches and (op in joins or self.is_running(op)):
                batches[-1].append(op)
            else:
                batches.append([op])
        runs, family = [], row.get("Current family", "Idle")
        for ops in batches:
            recipe = self.step[ops[0]].recipe
            setup = 0 if self.is_running(ops[0]) else self.setup(row["Stage"], family, recipe)
            if not runs and row.get("Setting up for") == recipe:
                setup = max(0, setup - minutes(row.get("Setup done (min)", 0)))
            run = max(self.run(op, machine) for op in ops)
            runs.append(QueuedRun(tuple(ops), recipe, setup, run, self.tool.get((row["Stage"], recipe))))
            family = recipe
        return runs

    def keepers(self, first_runs, needed_at):
        """The machines that hold their first lot's tool from the plan start.

        Of more than there are tools, the running ones keep it, and then those that need it first.
        """
        spare, keepers = dict(self.tool_count), set()
        running = {machine for machine, first in first_runs.items() if self.is_running(first.ops[0])}
        for machine in sorted(first_runs, key=lambda machine: (machine not in running, needed_at[machine])):
            row, tool = self.machines[machine], first_runs[machine].tool
            mounted = machine in running or self.tool.get((row["Stage"], row.get("Current family"))) == tool
            if tool and mounted and spare[row["Stage"], tool]:
                spare[row["Stage"], tool] -= 1
                keepers.add(machine)
        return keepers

    def earliest_start(self, machine, run, set_up, times, not_before):
        """For a machine whose setup is over at `set_up`."""
        bounds = [set_up, *(self.arrival(op, times) for op in run.ops), *(not_before.get(op) or 0 for op in run.ops)]
        if not self.is_oven(machine):
            return self.working_time(machine).next_open(max(bounds))
        return 0 if self.is_running(run.ops[0]) else self.working_time(machine).next_batch_start(max(bounds), run.run)

    def end_of(self, machine, run, start):
        return start + run.run if self.is_oven(machine) else self.working_time(machine).after_work(start, run.run)

    def earliest_times(self, queues, not_before=None, joins=()):
        """For queues by machine. A tool or a technician goes to the machine that asks first."""
        runs = {machine: self.runs(machine, queue, joins) for machine, queue in queues.items()}
        return follow(self, runs, not_before or {}).times

    def lateness_by_order(self, times):
        """Priority × time late; of an order's lots, the largest."""
        lateness = {}
        for name, lot in self.lots.items():
            late = times[name, lot["Route"][-1]][1] - self.seconds(lot["Due"], True) if "Due" in lot else 0
            lateness[lot["Order"]] = max(lateness.get(lot["Order"], 0), lot.get("Priority", 1) * late)
        return lateness

    def figures(self, queues, times, joins=()):
        setups, workload, overload = [], 0, 0
        for machine, queue in queues.items():
            row, runs = self.machines[machine], self.runs(machine, queue, joins)
            own = [run.setup for run in runs] + [self.setup(row["Stage"], run.recipe, "Idle") for run in runs[-1:]]
            load = sum(own) + sum(run.run for run in runs)
            setups += own
            workload += load
            if "Capacity (min)" in row:
                overload += max(0, load - minutes(row["Capacity (min)"]))
        lateness = self.lateness_by_order(times).values()
        return {
            "setup_s": sum(setups),
            "setups": sum(map(bool, setups)),
            "workload_s": workload,
            "overload_s": overload,
            "overstay_s": sum(self.overstay(op, times) for op in self.step),
            "lateness_s": sum(lateness),
            "late_lots": sum(map(bool, lateness)),
            "makespan_s": max((end for _, end in times.values()), default=0),
        }

    def rank(self, figures):
        """Rules 9, 19 and 21: of two plans, the one with the smaller rank is better."""
        cost = figures["setups"] * minutes(self.settings.get("Cost of a setup (min)", 0))
        return figures["overload_s"], figures["overstay_s"], figures["lateness_s"], figures["workload_s"] + cost


def _exact_seconds(some_minutes):
    return exact(round(some_minutes * 60, 4))
