"""Judges a plan by the rules in docs/methods.md. It shares no code with PackPlan, and is slow and plain on purpose.

A plant is a dict of sheets, each a list of rows, each a dict by heading: what openpyxl reads from a tidy workbook.
"""

import math
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from functools import cache
from itertools import pairwise

import openpyxl

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def read_sheets(path):
    sheets = {}
    book = openpyxl.load_workbook(path, read_only=True)
    for sheet in book:
        header, *rows = ([_value(cell) for cell in row] for row in sheet.iter_rows())
        sheets[sheet.title] = [
            {heading: value for heading, value in zip(header, row, strict=False) if value is not None} for row in rows
        ]
    book.close()
    return sheets


def _value(cell):
    if isinstance(cell.value, datetime) and "h" not in cell.number_format and cell.value.time() == time():
        return cell.value.date()
    return cell.value


def _exact(number):
    return Fraction(str(number))


def _minutes(number):
    return math.floor(_exact(number) * 60 + Fraction(1, 2))


def _time_of_day(value):
    value = time.fromisoformat(value) if isinstance(value, str) else value
    return timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)


class Rules:
    def __init__(self, sheets):
        self.start = sheets["Settings"][0]["Value"]
        self.stages = {row["Stage"]: row for row in sheets["Stages"]}
        self.machines = {row["Machine"]: row for row in sheets["Machines"]}
        self.families = {row["Family"]: row for row in sheets["Families"]}
        self.setups = {(row["Stage"], row["From"]): row for row in sheets["Setups"]}
        self.lots = {row["Lot"]: row for row in sheets["Orders"]}
        self.shifts, self.downtime = sheets.get("Shifts", []), sheets.get("Downtime", [])
        self.route, self._shifts_on = cache(self._route), cache(self._shifts_starting_on)
        self._down, self.setup = cache(self._down_spans), cache(self._setup)

    def seconds(self, when, end_of_day=False):
        if type(when) is date:
            when = datetime.combine(when, time()) + timedelta(days=end_of_day)
        return round((when - self.start).total_seconds())

    def _route(self, name):
        """The stages still ahead of a lot, with their run times."""
        lot, route = self.lots[name], {}
        names, family = list(self.stages), self.families[lot["Family"]]
        for stage in names[names.index(lot.get("At stage", names[0])) :]:
            if f"{stage} (min)" in lot:
                a_die = _exact(round(lot[f"{stage} (min)"] * 60, 4)) / lot["Quantity"]
            elif f"{stage} (UPH)" in family:
                a_die = 3600 / _exact(family[f"{stage} (UPH)"])
            else:
                a_die = _exact(family.get(f"{stage} (s/die)", 0))
            if a_die and "On machine" in lot and stage == lot["At stage"]:
                left = lot["Quantity"] - lot.get("Done", 0)
                route[stage] = math.ceil(a_die * left) - lot.get("Next die done (s)", 0)
            elif a_die:
                route[stage] = math.ceil(a_die * lot["Quantity"])
        return route

    def _setup(self, stage, source, target):
        given = self.setups.get((stage, source), {}).get(target)
        if given is None:
            given = 0 if target in (source, "Idle") else self.stages[stage]["Default setup (min)"]
        return _minutes(given)

    def qualified(self, machine, family):
        listed = self.machines[machine].get("Families")
        return listed is None or family in [name.strip() for name in listed.split(",")]

    def _shifts_starting_on(self, day):
        midnight, spans = datetime.combine(self.start.date(), time()) + timedelta(days=day), []
        for shift in self.shifts:
            if DAYS[midnight.weekday()] in shift.get("Days", DAYS):
                begin, end = midnight + _time_of_day(shift["Start"]), midnight + _time_of_day(shift["End"])
                spans.append((self.seconds(begin), self.seconds(end + timedelta(days=end <= begin))))
        return spans

    def _shifts_around(self, moment, days_ahead):
        days = range(moment // 86_400 - 1, moment // 86_400 + 2 + days_ahead)
        return [span for day in days for span in self._shifts_on(day)]

    def _down_spans(self, machine):
        rows = [row for row in self.downtime if row.get("Machine", machine) == machine]
        return [(self.seconds(row["From"]), self.seconds(row["To"], True)) for row in rows]

    def open_span(self, machine, moment):
        """The first open moment from this one on, and a later moment until which the machine surely stays open."""
        while True:
            on = [end for begin, end in self._shifts_around(moment, 0) if begin <= moment < end]
            if self.shifts and not on:
                moment = min(begin for begin, _ in self._shifts_around(moment, 8) if begin > moment)
            elif ends := [end for begin, end in self._down(machine) if begin <= moment < end]:
                moment = max(ends)
            else:
                stops = [begin for begin, _ in self._down(machine) if begin > moment]
                return moment, min([max(on, default=math.inf), *stops])

    def after_work(self, machine, moment, work):
        while work:
            moment, until = self.open_span(machine, moment)
            step = min(work, until - moment)
            moment, work = moment + step, work - step
        return moment

    def ready(self, name):
        lot = self.lots[name]
        return max([0, *(self.seconds(lot[key]) for key in ("Ready", "Waiting until") if key in lot)])

    def setups_of(self, machine, lots):
        """The setup before each lot, and then the one to Idle."""
        if not lots:
            return [0]
        row = self.machines[machine]
        families = [row.get("Current family", "Idle"), *(self.lots[lot]["Family"] for lot in lots), "Idle"]
        running = self.lots[lots[0]].get("On machine") == machine
        setups = [self.setup(row["Stage"], *pair) for pair in pairwise(families[running:])]
        if not running and row.get("Setting up for") == families[1]:
            setups[0] = max(0, setups[0] - _minutes(row.get("Setup done (min)", 0)))
        return [0] * running + setups

    def earliest_times(self, queues, not_before=None):
        """Start and end by lot and stage, for queues by machine."""
        arrival, times = {lot: self.ready(lot) for lot in self.lots}, {}
        for stage, row in self.stages.items():
            for machine in (name for name in queues if self.machines[name]["Stage"] == stage):
                free = 0
                for lot, setup in zip(queues[machine], self.setups_of(machine, queues[machine]), strict=False):
                    pin = (not_before or {}).get((lot, stage), 0)
                    start = self.open_span(machine, max(self.after_work(machine, free, setup), arrival[lot], pin))[0]
                    free = self.after_work(machine, start, self.route(lot)[stage])
                    times[lot, stage] = start, free
                    arrival[lot] = free + _minutes(row.get("Wait after (min)", 0))
        return times

    def figures(self, queues, times):
        setup = workload = overload = 0
        for machine, lots in queues.items():
            row, setups = self.machines[machine], sum(self.setups_of(machine, lots))
            load = setups + sum(self.route(lot)[row["Stage"]] for lot in lots)
            setup, workload = setup + setups, workload + load
            if "Capacity (min)" in row:
                overload += max(0, load - _minutes(row["Capacity (min)"]))
        finish = {lot: times[lot, list(self.route(lot))[-1]][1] for lot in self.lots}
        late = {lot: finish[lot] - self.seconds(row["Due"], True) for lot, row in self.lots.items() if "Due" in row}
        return {
            "setup_s": setup,
            "workload_s": workload,
            "overload_s": overload,
            "lateness_s": sum(self.lots[lot].get("Priority", 1) * max(0, by) for lot, by in late.items()),
            "late_lots": sum(by > 0 for by in late.values()),
            "makespan_s": max(finish.values(), default=0),
        }


def check_plan(sheets, report, pins=None):
    """Assert that a JSON report is a valid plan, as early as its queues and pins allow, with the right figures."""
    rules, operations = Rules(sheets), report["operations"]
    wanted = sorted((lot, stage) for lot in rules.lots for stage in rules.route(lot))
    assert sorted((each["lot"], each["stage"]) for each in operations) == wanted, "each operation exactly once"
    queues = {}
    for each in sorted(operations, key=lambda each: (each["start_s"], each["end_s"])):
        assert rules.machines[each["machine"]]["Stage"] == each["stage"], each
        assert rules.qualified(each["machine"], rules.lots[each["lot"]]["Family"]), each
        queues.setdefault(each["machine"], []).append(each["lot"])
    for lot, row in rules.lots.items():
        assert "On machine" not in row or queues[row["On machine"]][0] == lot, f"{lot} stays first on its machine"
    for (lot, _), (machine, _) in (pins or {}).items():
        assert lot in queues[machine], f"{lot} stays on the machine of its pin"
    times = rules.earliest_times(queues, {key: start for key, (_, start) in (pins or {}).items()})
    assert {(each["lot"], each["stage"]): (each["start_s"], each["end_s"]) for each in operations} == times
    figures = rules.figures(queues, times)
    assert {name: report[name] for name in figures} == figures
