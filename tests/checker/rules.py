"""What a plant's sheets say about lots, run times, setups and tools, and the times and figures that follow."""

import heapq
import math
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from tests.checker.sheets import exact, is_marked, minutes, names, seconds_from
from tests.checker.working_time import WorkingTime


class Step(NamedTuple):
    """A lot in a machine's queue."""

    lot: str
    setup: int
    run: int
    tool: str | None


class Rules:
    def __init__(self, sheets):
        self.settings = {row["Setting"]: row["Value"] for row in sheets["Settings"] if "Value" in row}
        self.start = self.settings["Plan start"]
        self.stages = {row["Stage"]: row for row in sheets["Stages"]}
        self.machines = {row["Machine"]: row for row in sheets["Machines"]}
        self.families = {row["Family"]: row for row in sheets["Families"]}
        self.setups = {(row["Stage"], row["From"]): row for row in sheets.get("Setups", [])}
        self.setup_rules = sheets.get("Setup rules", [])
        self.speeds = {(row["Stage"], row["Family"], row["Model"]): row["UPH"] for row in sheets.get("Speeds", [])}
        self._with_speeds = {key[:2] for key, uph in self.speeds.items() if uph}
        tools = sheets.get("Tools", [])
        self.tool_count = {(row["Stage"], row["Tool"]): row["Count"] for row in tools}
        self.tool = {(row["Stage"], family): row["Tool"] for row in tools for family in names(row["Families"])}
        self._shifts, self._downtime = sheets.get("Shifts", []), sheets.get("Downtime", [])
        self.setup, self.run, self._working_time = cache(self._setup), cache(self._run), cache(self._working_time_of)
        self._ever_down = {row.get("Machine") for row in self._downtime}
        self.lots = {}
        """What is planned, by name: its row of Orders with its Order, its Route, its Dies and perhaps its Parent."""
        for row in sheets["Orders"]:
            if not is_marked(row, "Hold"):
                self.lots |= self._lots_of(row)

    def seconds(self, when, end_of_day=False):
        return seconds_from(self.start, when, end_of_day)

    def _working_time_of(self, machine):
        downtime = [row for row in self._downtime if row.get("Machine", machine) == machine]
        return WorkingTime(self.start, self._shifts, downtime)

    def working_time(self, machine):
        return self._working_time(machine if machine in self._ever_down else None)

    def _family_speed(self, family, stage):
        row = self.families[family]
        return 3600 / exact(row[f"{stage} (UPH)"]) if f"{stage} (UPH)" in row else exact(row.get(f"{stage} (s/die)", 0))

    def _visits(self, row, stage):
        if f"{stage} (min)" in row:
            return row[f"{stage} (min)"] > 0
        return self._family_speed(row["Family"], stage) > 0 or (stage, row["Family"]) in self._with_speeds

    def _lots_of(self, row):
        """Rule 12."""
        stages, name, quantity = list(self.stages), row["Lot"], row["Quantity"]
        at = row.get("At stage", self.machines[row["On machine"]]["Stage"] if "On machine" in row else stages[0])
        route = [stage for stage in stages[stages.index(at) :] if self._visits(row, stage)]
        size = quantity if "Mother lot" in row else self.families[row["Family"]].get("Sub-lot size", quantity)
        count = row.get("Sub-lots", -(-quantity // size))
        split = stages.index(row.get("Split before", self.settings.get("Split before", stages[0])))
        whole = [s for s in route if count == 1 or stages.index(s) < split or ("On machine" in row and s == at)]
        row = row | {"Order": row.get("Mother lot", name)}
        lots = {name: row | {"Route": whole, "Dies": quantity}} if whole else {}
        if rest := route[len(whole) :]:
            part = {key: value for key, value in row.items() if key != "On machine"} | {"Route": rest}
            for number in range(count):
                dies = quantity // count + (number < quantity % count)
                lots[f"{name}.{number + 1}"] = part | {"Dies": dies} | ({"Parent": name} if whole else {})
        return lots

    def route(self, name):
        """The stages still ahead of a lot."""
        return self.lots[name]["Route"]

    def qualified(self, machine, family):
        listed = self.machines[machine].get("Families")
        return listed is None or family in names(listed)

    def _run(self, name, machine):
        """Rules 2 and 10. None if the machine cannot run the lot."""
        lot, stage = self.lots[name], self.machines[machine]["Stage"]
        uph = self.speeds.get((stage, lot["Family"], self.machines[machine].get("Model")))
        if uph == 0 or stage not in lot["Route"] or not self.qualified(machine, lot["Family"]):
            return None
        if f"{stage} (min)" in lot:
            a_die = exact(round(lot[f"{stage} (min)"] * 60, 4)) / lot["Quantity"]
        else:
            a_die = 3600 / exact(uph) if uph else self._family_speed(lot["Family"], stage)
        if a_die and lot.get("On machine") == machine:
            return math.ceil(a_die * (lot["Dies"] - lot.get("Done", 0))) - lot.get("Next die done (s)", 0)
        return math.ceil(a_die * lot["Dies"]) or None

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
        lot = self.lots[name]
        return max([0, *(self.seconds(lot[key]) for key in ("Ready", "Waiting until") if key in lot)])

    def arrival(self, name, stage, times):
        """Rule 5. A sub-lot comes from the lot that it is split from."""
        lot = self.lots[name]
        place = lot["Route"].index(stage)
        if not place and "Parent" not in lot:
            return self.ready(name)
        before = (name, lot["Route"][place - 1]) if place else (lot["Parent"], self.route(lot["Parent"])[-1])
        return times[before][1] + self._wait(before[1])

    def _wait(self, stage):
        wait = self.stages[stage].get("Wait after (min)")
        return minutes(wait) if wait else 0

    def is_running(self, name, machine):
        return self.lots[name].get("On machine") == machine

    def setups_of(self, machine, lots):
        """The setup before each lot, and then the one to Idle."""
        if not lots:
            return [0]
        row = self.machines[machine]
        families = [row.get("Current family", "Idle"), *(self.lots[lot]["Family"] for lot in lots), "Idle"]
        running = self.is_running(lots[0], machine)
        setups = [self.setup(row["Stage"], *pair) for pair in pairwise(families[running:])]
        if not running and row.get("Setting up for") == families[1]:
            setups[0] = max(0, setups[0] - minutes(row.get("Setup done (min)", 0)))
        return [0] * running + setups

    def steps(self, machine, lots):
        stage = self.machines[machine]["Stage"]
        return [
            Step(lot, setup, self.run(lot, machine), self.tool.get((stage, self.lots[lot]["Family"])))
            for lot, setup in zip(lots, self.setups_of(machine, lots), strict=False)
        ]

    def keepers(self, first_steps, needed_at):
        """The machines that hold their first lot's tool from the plan start.

        Of more than there are tools, the running ones keep it, and then those that need it first.
        """
        spare, keepers = dict(self.tool_count), set()
        running = {machine for machine, first in first_steps.items() if self.is_running(first.lot, machine)}
        for machine in sorted(first_steps, key=lambda machine: (machine not in running, needed_at[machine])):
            row, tool = self.machines[machine], first_steps[machine].tool
            mounted = machine in running or self.tool.get((row["Stage"], row.get("Current family"))) == tool
            if tool and mounted and spare[row["Stage"], tool]:
                spare[row["Stage"], tool] -= 1
                keepers.add(machine)
        return keepers

    def earliest_start(self, machine, step, free, times, not_before):
        stage, clock = self.machines[machine]["Stage"], self.working_time(machine)
        bounds = self.arrival(step.lot, stage, times), not_before.get((step.lot, stage)) or 0
        return clock.next_open(max(clock.after_work(free, step.setup), *bounds))

    def earliest_times(self, queues, not_before=None):
        """Start and end by lot and stage, for queues by machine. A tool goes to the machine that asks first."""
        return self.follow({machine: self.steps(machine, lots) for machine, lots in queues.items()}, not_before)

    def follow(self, steps, not_before=None):
        times = {}
        for stage in self.stages:
            here = {machine: each for machine, each in steps.items() if self.machines[machine]["Stage"] == stage}
            self._follow_stage(stage, here, times, not_before or {})
        return times

    def _follow_stage(self, stage, steps, times, not_before):
        """Rule 13. A machine takes a tool once for a whole string of steps that need it."""
        strings = {
            m: [list(string) for _, string in groupby(each, lambda s: s.tool)][::-1] for m, each in steps.items()
        }
        back_at = {tool: [0] * min(n, len(steps)) for (where, tool), n in self.tool_count.items() if where == stage}

        def wish(machine, free):
            step = strings[machine][-1][0]
            start = self.earliest_start(machine, step, free, times, not_before)
            return self.working_time(machine).before_work(start, step.setup), machine, free

        wishes = {machine: wish(machine, 0)[0] for machine in steps if steps[machine]}
        keepers = self.keepers({machine: steps[machine][0] for machine in wishes}, wishes)
        asking = sorted((-1 if machine in keepers else at, machine, 0) for machine, at in wishes.items())
        while asking:
            _, machine, free = heapq.heappop(asking)
            string = strings[machine].pop()
            if tool := string[0].tool:
                free = max(free, heapq.heappop(back_at[tool]))
            for step in string:
                start = self.earliest_start(machine, step, free, times, not_before)
                free = self.working_time(machine).after_work(start, step.run)
                times[step.lot, stage] = start, free
            if tool:
                heapq.heappush(back_at[tool], free)
            if strings[machine]:
                heapq.heappush(asking, wish(machine, free))

    def lateness_by_order(self, times):
        """Priority × time late; of an order's lots, the largest."""
        lateness = {}
        for name, lot in self.lots.items():
            late = times[name, lot["Route"][-1]][1] - self.seconds(lot["Due"], True) if "Due" in lot else 0
            lateness[lot["Order"]] = max(lateness.get(lot["Order"], 0), lot.get("Priority", 1) * late)
        return lateness

    def figures(self, queues, times):
        setup = workload = overload = 0
        for machine, lots in queues.items():
            row, setups = self.machines[machine], sum(self.setups_of(machine, lots))
            load = setups + sum(self.run(lot, machine) for lot in lots)
            setup, workload = setup + setups, workload + load
            if "Capacity (min)" in row:
                overload += max(0, load - minutes(row["Capacity (min)"]))
        lateness = self.lateness_by_order(times).values()
        return {
            "setup_s": setup,
            "workload_s": workload,
            "overload_s": overload,
            "lateness_s": sum(lateness),
            "late_lots": sum(map(bool, lateness)),
            "makespan_s": max((end for _, end in times.values()), default=0),
        }
