"""Synthetic plants for the tests, in the checker's form, and the ways between that form and PackPlan's."""

import itertools
import math
import random
from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import cache

import openpyxl
from hypothesis import strategies as st

from packplan.engine.model.plan import Plan
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.result import Result
from packplan.io.read.sheets import Sheet
from packplan.io.read.workbook import from_sheets
from packplan.io.tables.schema import SETTING_ROWS, SHEETS, Kind
from packplan.io.write.summary import as_json
from tests.checker import DAYS, Rules, check_plan
from tests.floor_plants import add_floor
from tests.process_plants import add_process, random_queues

START = datetime(2027, 1, 4, 8)  # a Monday
HOUR = 3600


def at(hours):
    return START + timedelta(hours=hours)


def two_stage_plant():
    """Small enough to work out by hand. Every run takes an hour at Saw and two at Bond; a setup takes half an hour."""
    return {
        "Settings": [{"Setting": "Plan start", "Value": START}],
        "Stages": [{"Stage": "Saw", "Default setup (min)": 30}, {"Stage": "Bond", "Default setup (min)": 30}],
        "Machines": [
            {"Stage": "Saw", "Machine": "S1"},
            {"Stage": "Bond", "Machine": "B1"},
            {"Stage": "Bond", "Machine": "B2"},
            {"Stage": "Bond", "Machine": "B3", "Families": "QFN"},
        ],
        "Families": [{"Family": name, "Saw (s/die)": 1, "Bond (s/die)": 2} for name in ("SOP", "QFN")],
        "Setups": [],
        "Orders": [
            {"Lot": name, "Family": family, "Quantity": 3600, "Due": at(24)}
            for name, family in (("A", "SOP"), ("B", "SOP"), ("C", "QFN"))
        ],
    }


# Saw: A 0.5–1.5 h, B 1.5–2.5 h, C 3–4 h. Bond: A 1.5–3.5 h, B 3.5–5.5 h, C 4–6 h.
TWO_STAGE_QUEUES = {"S1": ("A", "B", "C"), "B1": ("A", "B"), "B2": ("C",)}


def bay_plant():
    """The two-stage plant as a bay: A is split after Saw, B2 is twice as fast for SOP, and SOP has one heat block."""
    sheets = two_stage_plant()
    sheets["Settings"].append({"Setting": "Split before", "Value": "Bond"})
    sheets["Machines"][2]["Model"] = "Fast"
    sheets["Families"][0] |= {"Package": "SOP8", "Wire": "Au"}
    sheets["Families"][1] |= {"Package": "QFN32", "Wire": "Cu"}
    sheets["Orders"][0]["Sub-lots"] = 2
    return sheets | {
        "Speeds": [{"Stage": "Bond", "Family": "SOP", "Model": "Fast", "UPH": 3600}],
        "Setup rules": [
            {"Stage": "Bond", "Attribute": "Package", "Minutes": 20},
            {"Stage": "Bond", "Attribute": "Wire", "Minutes": 10},
        ],
        "Tools": [{"Stage": "Bond", "Tool": "Block", "Count": 1, "Families": "SOP"}],
    }


def stack_plant():
    """Two dies: bond, cure, bond with another recipe, cure. Bonding takes an hour, a setup half of one, a cure two."""
    route = [("DB1", "Bond", None), ("Cure1", "Cure", "150C"), ("DB2", "Bond", "Top die"), ("Cure2", "Cure", "150C")]
    return {
        "Settings": [{"Setting": "Plan start", "Value": START}],
        "Stages": [{"Stage": "Bond", "Default setup (min)": 30}, {"Stage": "Cure", "Default setup (min)": 0}],
        "Machines": [
            {"Stage": "Bond", "Machine": "B1"},
            {"Stage": "Bond", "Machine": "B2"},
            {"Stage": "Cure", "Machine": "Oven", "Batch size": 2},
        ],
        "Families": [
            {"Family": "Stack", "Bond (s/die)": 1},
            {"Family": "Top die", "Bond (s/die)": 1},
            {"Family": "150C", "Cure (min)": 120},
        ],
        "Routes": [
            {"Family": "Stack", "Step": step, "Stage": stage} | ({"Recipe": recipe} if recipe else {})
            for step, stage, recipe in route
        ],
        "Orders": [{"Lot": name, "Family": "Stack", "Quantity": 3600, "Due": at(24)} for name in "AB"],
    }


# DB1: both 0.5–1.5 h. Cure1: 1.5–3.5 h. DB2: both 3.5–4.5 h. Cure2: 4.5–6.5 h.
STACK_QUEUES = {
    "B1": (("A", "DB1"), ("A", "DB2")),
    "B2": (("B", "DB1"), ("B", "DB2")),
    "Oven": (("A", "Cure1"), ("B", "Cure1"), ("A", "Cure2"), ("B", "Cure2")),
}
STACK_JOINS = frozenset({("B", "Cure1"), ("B", "Cure2")})


def random_plant(chance, lots, stages, most_machines=3, calendars=True, progress=True, floor=False, process=False):
    """Setups may be zero and may break the triangle inequality; due dates may be impossible.

    `floor` is True, or names some of floor_plants.FEATURES. So is `process`, of process_plants.FEATURES.
    """
    if isinstance(chance, int):
        chance = random.Random(chance)
    maybe = lambda share: chance.random() < share  # noqa: E731
    names, families = [f"Stage {n}" for n in range(stages)], [f"F{n}" for n in range(chance.randint(1, 4))]
    longest_setup, span = chance.choice([0, 20, 120]), max(1, lots) * chance.choice([1, 3, 8]) + 2 * stages
    sheets = {name: [] for name in ("Stages", "Machines", "Setups", "Orders", "Shifts", "Downtime")}
    sheets["Settings"] = [{"Setting": "Plan start", "Value": START}]
    sheets["Families"] = [{"Family": family} for family in families]
    for number, stage in enumerate(names):
        sheets["Stages"].append({"Stage": stage} | ({"Wait after (min)": chance.randint(1, 90)} if maybe(0.3) else {}))
        unit, speeds = chance.choice([("s/die", [0.07, 0.5, 1.1, 2.3]), ("UPH", [1700, 3600, 11_000])])
        for row in sheets["Families"]:
            if number == stages - 1 or maybe(0.85):
                row[f"{stage} ({unit})"] = chance.choice(speeds)
        for machine in range(chance.randint(1, most_machines)):
            row = {"Stage": stage, "Machine": f"M{number}-{machine}"}
            row |= {"Capacity (min)": chance.randint(1, span * 30)} if maybe(0.3) else {}
            row |= {"Current family": chance.choice(families)} if maybe(0.3) else {}
            row |= (
                {"Families": ",".join(chance.sample(families, (len(families) + 1) // 2))}
                if machine and maybe(0.3)
                else {}
            )
            sheets["Machines"].append(row)
        for source in (*families, "Idle"):
            targets = [to for to in (*families, "Idle") if to not in (source, "Idle") or maybe(0.15)]
            minutes = {to: chance.randint(0, longest_setup * 4) / 4 for to in targets}
            sheets["Setups"].append({"Stage": stage, "From": source, **minutes})
    for number in range(lots):
        row = {"Lot": f"L{number}", "Family": chance.choice(families), "Quantity": chance.randint(1, 5000)}
        row |= {"Ready": at(chance.randint(-2, span // 2))} if maybe(0.4) else {}
        row |= {"Due": chance.choice([at(chance.randint(-1, span)), at(span), at(span).date()])} if maybe(0.85) else {}
        row |= {"Priority": chance.randint(1, 5)} if maybe(0.3) else {}
        row |= {f"{chance.choice(names)} (min)": chance.randint(1, 400) / 4} if maybe(0.15) else {}
        sheets["Orders"].append(row)
    if progress:
        _add_progress(sheets, chance)
    if calendars:
        _add_closed_time(sheets, chance, span)
    if floor:
        add_floor(sheets, chance, floor)
    return add_process(sheets, chance, span, process) if process else sheets


def _add_progress(sheets, chance):
    rules, free = Rules(sheets), list(sheets["Machines"])
    for row in (row for row in sheets["Orders"] if chance.random() < 0.15):
        row["At stage"] = stage = chance.choice(list(rules.route(row["Lot"])))
        able = [each for each in free if each["Stage"] == stage and rules.qualified(each["Machine"], row["Family"])]
        if able and chance.random() < 0.6:
            free.remove(able[0])
            row.pop("Ready", None)
            row |= {"On machine": able[0]["Machine"], "Done": chance.randint(0, row["Quantity"])}


def _add_closed_time(sheets, chance, span):
    for number in range(chance.choice([0, 0, 1, 2, 3])):
        start, end = (f"{chance.randint(0, 23):02}:{chance.choice([0, 30]):02}" for _ in range(2))
        days = {"Days": ",".join(chance.sample(DAYS, chance.randint(1, 6)))} if chance.random() < 0.5 else {}
        sheets["Shifts"].append({"Shift": f"Shift {number}", "Start": start, "End": end, **days})
    for _ in range(chance.choice([0, 0, 1, 4])):
        begin = chance.randint(-3, span)
        machine = {"Machine": chance.choice(sheets["Machines"])["Machine"]} if chance.random() < 0.8 else {}
        sheets["Downtime"].append({**machine, "From": at(begin), "To": at(begin + chance.randint(1, 12))})


def plants(least_lots=0, most_lots=12, floor=False, process=False):
    sizes = {
        "lots": st.integers(least_lots, most_lots),
        "stages": st.integers(1, 4),
        "most_machines": st.integers(1, 5),
    }
    return st.builds(random_plant, st.integers(0, 10**6), floor=st.just(floor), process=st.just(process), **sizes)


def grid_of(name, rows):
    own = next(table for table in SHEETS if table.sheet == name).columns
    headings = list(
        dict.fromkeys([*(each.heading for each in own if each.required), *(key for row in rows for key in row)])
    )
    return [headings, *([row.get(heading) for heading in headings] for row in rows)]


def tables_of(sheets):
    def text(value):
        return "" if value is None else str(value)

    grids = [
        Sheet("plant.xlsx", name, [[text(v) for v in row] for row in grid_of(name, rows)])
        for name, rows in sheets.items()
    ]
    imported = from_sheets(grids, "plant.xlsx")
    assert not imported.report.problems
    return imported


_plants = {}


def plant_of(sheets):
    """Reading takes longer than most tests do, so equal sheets are read once."""
    if (text := repr(sheets)) not in _plants:
        _plants[text] = tables_of(sheets).plant()
    return replace(_plants[text])


def schedule_of(sheets, queues=TWO_STAGE_QUEUES, pins=None):
    return carry_over(plant_of(sheets), Plan(queues, pins or {})).schedule


def stack_schedule(sheets=None, queues=STACK_QUEUES, joins=STACK_JOINS):
    return carry_over(plant_of(sheets or stack_plant()), Plan(queues, joins=frozenset(joins))).schedule


def any_schedule(sheets, chance):
    """Random queues and batches, with some runs held back."""
    plant, (queues, joins) = plant_of(sheets), random_queues(sheets, chance)
    held_back = {key: chance.randint(1, 12 * HOUR) for key in plant.ops.keys if chance.random() < 0.1}
    return carry_over(plant, Plan(queues, {}, frozenset(joins), held_back)).schedule


def save_workbook(sheets, path, change=None):
    """`change` may alter the openpyxl workbook before it is saved."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in grid_of(name, rows):
            sheet.append(row)
    if change:
        change(book)
    book.save(path)
    return path


def sheets_of(tables):
    """The checker's form of tables that have no faults."""

    def value(kind, text):
        if kind is Kind.WHEN:
            return datetime.fromisoformat(text) if " " in text else date.fromisoformat(text)
        return (float(text) if "." in text else int(text)) if kind in (Kind.WHOLE, Kind.NUMBER) else text

    given = [each for each in SETTING_ROWS if tables.setting(each.key)]
    settings = [{"Setting": each.heading, "Value": value(each.kind, tables.setting(each.key))} for each in given]
    sheets = {"Settings": settings, "Setups": []}
    for table in (table for table in SHEETS if table.key in tables.rows):
        columns = tables.all_columns(table.key)
        rows = [row for row in tables.rows[table.key] if row.cells]
        sheets[table.sheet] = [
            {c.title: value(c.kind, row.get(c.key)) for c in columns if row.get(c.key)} for row in rows
        ]
    names = {0: "Idle"} | {row.id: row.name for row in tables.rows["families"]}
    for stage in tables.rows["stages"]:
        for source, texts in tables.setups.get(stage.id, {}).items():
            minutes = {names[to]: float(text) for to, text in texts.items() if to in names}
            sheets["Setups"].append({"Stage": stage.name, "From": names.get(source), **minutes})
    return sheets


def assert_valid(sheets, schedule):
    check_plan(sheets, as_json(Result("", schedule)), schedule.plan.pins)


def times_of(schedule):
    keys = map(schedule.plant.ops.key, schedule.queued)
    return {key: (each.machine, each.start_s, each.end_s) for key, each in zip(keys, schedule.operations, strict=True)}


def run_times(lot, stages=2):
    """By stage; None where it has no visit."""
    runs = {visit.step.stage: visit.run_s for visit in lot.visits}
    return tuple(map(runs.get, range(stages)))


def best_by_brute_force(sheets, last="setup_s"):
    """The least overload, lateness and `last` figure over every plan, by the checker's own timing."""
    rules = Rules(sheets)

    def arrangements(stage):
        machines = [name for name, row in rules.machines.items() if row["Stage"] == stage]
        lots = [lot for lot in rules.lots if stage in rules.route(lot)]
        for order in itertools.permutations(lots):
            for cuts in itertools.combinations_with_replacement(range(len(lots) + 1), len(machines) - 1):
                edges = itertools.pairwise([0, *cuts, len(lots)])
                queues = {machine: order[begin:end] for machine, (begin, end) in zip(machines, edges, strict=True)}
                if all(
                    may_run(machine, place, lot, stage)
                    for machine in machines
                    for place, lot in enumerate(queues[machine])
                ):
                    yield queues

    def may_run(machine, place, lot, stage):
        row = rules.lots[lot]
        running = "On machine" in row and row["At stage"] == stage
        return rules.run(lot, machine) is not None and (not running or (row["On machine"], place) == (machine, 0))

    @cache
    def of_queue(machine, lots):
        figures = rules.figures({machine: lots}, defaultdict(lambda: (0, 0)))
        return figures["overload_s"], figures[last]

    def untimed(parts):
        queues = {machine: lots for part in parts for machine, lots in part.items()}
        return *map(sum, zip(*itertools.starmap(of_queue, queues.items()), strict=True)), queues

    # Only lateness needs the timing, which is slow. So the first plan without any ends the search.
    plans = sorted(map(untimed, itertools.product(*map(arrangements, rules.stages))), key=lambda plan: plan[:2])
    best = plans[0][0], math.inf, 0
    for overload, figure, queues in plans:
        if overload > best[0] or not best[1]:
            break
        best = min(best, (overload, sum(rules.lateness_by_order(rules.earliest_times(queues)).values()), figure))
    return best
