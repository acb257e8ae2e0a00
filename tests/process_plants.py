"""Adds synthetic routes, ovens, longest waits, calendars by machine and crews to a random plant."""

from collections import Counter
from datetime import timedelta

from tests.checker import DAYS, Rules
from tests.checker.sheets import is_marked

_LONGEST_WAIT_AFTER = 90


def add_process(sheets, chance, span, features=True):
    """`features` names some of FEATURES. True takes each of them in two plants of three. `span` is in hours."""
    assert features is True or set(features) <= FEATURES.keys()
    for name, add in FEATURES.items():
        if chance.random() < 0.67 if features is True else name in features:
            add(sheets, chance, span)
    _keep_running_batches_clear(sheets)
    return sheets


def _at(sheets, hours):
    return sheets["Settings"][0]["Value"] + timedelta(hours=hours)


def _stages(sheets):
    return [row["Stage"] for row in sheets["Stages"]]


def _has_speed(sheets, family, stage):
    """Then the stage's first machine can run it."""
    own = any(key.startswith(f"{stage} (") for key in family)
    return own or any((row["Stage"], row["Family"]) == (stage, family["Family"]) for row in sheets.get("Speeds", []))


def _add_routes(sheets, chance, span):
    sheets["Routes"] = []
    for number, family in enumerate(sheets["Families"]):
        if number and chance.random() < 0.3:
            continue
        stages = [stage for stage in _stages(sheets) if _has_speed(sheets, family, stage)]
        begin, end = sorted(chance.randint(0, len(stages)) for _ in range(2))
        visits = chance.choice([stages[: end + 1] + stages[begin:], chance.choices(stages, k=chance.randint(1, 5))])
        route = []
        for place, stage in enumerate(visits, 1):
            name = stage if visits.count(stage) == 1 and chance.random() < 0.3 else f"Step {place}"
            recipes = [row["Family"] for row in sheets["Families"] if _has_speed(sheets, row, stage)]
            row = {"Family": family["Family"], "Step": name, "Stage": stage}
            row |= {"Recipe": chance.choice(recipes)} if chance.random() < 0.35 else {}
            route.append(
                row | ({"Wait after (min)": chance.randint(0, _LONGEST_WAIT_AFTER)} if chance.random() < 0.2 else {})
            )
        sheets["Routes"] += route
        for order in (row for row in sheets["Orders"] if row["Family"] == family["Family"]):
            _fit_to_route(order, route, chance)
    for row in (row for row in sheets["Settings"] if row["Setting"] == "Split before" and chance.random() < 0.3):
        row["Value"] = chance.choice(sheets["Routes"])["Step"]


def _fit_to_route(order, route, chance):
    for key in [key for key in order if key.endswith(" (min)")]:
        order[f"{chance.choice(route)[chance.choice(['Step', 'Stage'])]} (min)"] = order.pop(key)
    if "Split before" in order and chance.random() < 0.5:
        order["Split before"] = chance.choice(route)["Step"]
    if "At stage" in order:
        step = chance.choice([row for row in route if row["Stage"] == order["At stage"]] or route)
        stays = step["Stage"] == order["At stage"] and step.get("Recipe", order["Family"]) == order["Family"]
        for key in () if stays else ("On machine", "Done"):
            order.pop(key, None)
        order["At stage"] = step["Step"]


def _add_ovens(sheets, chance, span):
    for stage in chance.sample(_stages(sheets), chance.randint(1, (len(sheets["Stages"]) + 1) // 2)):
        group = [row for row in sheets["Machines"] if row["Stage"] == stage]
        for row in chance.sample(group, chance.choice([len(group), chance.randint(1, len(group))])):
            row["Batch size"] = chance.randint(1, 4)
        for row in sheets["Families"]:
            for key in [key for key in row if key.startswith(f"{stage} (") and chance.random() < 0.6]:
                del row[key]
                row[f"{stage} (min)"] = chance.randint(1, 720) / 4
        for row in (row for row in sheets.get("Speeds", []) if row["Stage"] == stage and chance.random() < 0.5):
            row["Minutes"] = chance.randint(1, 180) if row.pop("UPH") else 0
    _fill_running_batches(sheets, chance)


def _fill_running_batches(sheets, chance):
    """A batch takes one tool, so more lots in it need no more."""
    planned = [row for row in sheets["Orders"] if not is_marked(row, "Hold")]
    rules = Rules(sheets | {"Orders": [row | {"Sub-lots": 1} for row in planned]})
    running = {row["On machine"]: (row["Lot"], rules.route(row["Lot"])[0]) for row in planned if "On machine" in row}
    sizes = Counter(list(running))
    for row in (row for row in planned if "On machine" not in row):
        for machine, first in running.items():
            ops = [(row["Lot"], step) for step in rules.route(row["Lot"])]
            fit = [op for op in ops if rules.step[op].recipe == rules.step[first].recipe and rules.run(op, machine)]
            if fit and sizes[machine] < rules.machines[machine].get("Batch size", 1) and chance.random() < 0.6:
                row.pop("Ready", None)
                row |= {"At stage": fit[0][1], "On machine": machine, "Done": chance.randint(0, row["Quantity"])}
                sizes[machine] += 1
                break


def _add_longest_waits(sheets, chance, span):
    for row in (*sheets["Stages"], *sheets.get("Routes", [])):
        if chance.random() < 0.45:
            row["Longest wait (min)"] = _LONGEST_WAIT_AFTER + chance.choice([0, 30, 120, 600])
    for row in (row for row in sheets["Orders"] if "At stage" in row and chance.random() < 0.7):
        row["Arrived"] = _at(sheets, -chance.randint(0, 20) / 4)


def _add_material(sheets, chance, span):
    names = [*_stages(sheets), *(row["Step"] for row in sheets.get("Routes", []))]
    for row in (row for row in sheets["Orders"] if "On machine" not in row and chance.random() < 0.4):
        row[f"{chance.choice(names)} (ready)"] = _at(sheets, chance.randint(-2, span))


def _some_names(sheets, chance):
    names = [*_stages(sheets), *(row["Machine"] for row in sheets["Machines"])]
    return ", ".join(chance.sample(names, chance.randint(1, 2)))


def _add_own_shifts(sheets, chance, span):
    for number in range(chance.randint(1, 3)):
        start, hours = chance.randint(0, 23), chance.choice([6, 8, 12, 16])
        row = {"Shift": f"Own {number}", "Start": f"{start:02}:00", "End": f"{(start + hours) % 24:02}:00"}
        row |= {"Days": ",".join(chance.sample(DAYS, 5))} if chance.random() < 0.4 else {}
        sheets["Shifts"].append(row | {"For": _some_names(sheets, chance)})


def _stretch(sheets, chance, span, most_hours):
    begin = chance.randint(-3, span)
    return {"From": _at(sheets, begin), "To": _at(sheets, begin + chance.randint(1, most_hours))}


def _add_overtime(sheets, chance, span):
    sheets["Overtime"] = [
        ({"For": _some_names(sheets, chance)} if chance.random() < 0.7 else {}) | _stretch(sheets, chance, span, 12)
        for _ in range(chance.randint(1, 4))
    ]


def _add_stage_downtime(sheets, chance, span):
    for _ in range(chance.randint(1, 2)):
        sheets["Downtime"].append({"Machine": chance.choice(_stages(sheets))} | _stretch(sheets, chance, span, 8))


def _add_maintenance(sheets, chance, span):
    row = {"Machine": chance.choice(sheets["Machines"])[chance.choice(["Machine", "Stage"])]}
    row |= _stretch(sheets, chance, span, 2) | {"Repeat every (days)": chance.randint(1, 3)}
    may_be_endless = not sheets["Shifts"] and chance.random() < 0.5
    sheets["Downtime"].append(row if may_be_endless else row | {"Repeat until": _at(sheets, span + 200).date()})


def _add_breakdowns(sheets, chance, span):
    """Until further notice, but not of a running machine, nor of a stage's first, which can run everything."""
    needed = {row["Stage"]: row["Machine"] for row in reversed(sheets["Machines"])}.values()
    spared = {*needed, *(row.get("On machine") for row in sheets["Orders"])}
    for row in (row for row in sheets["Machines"] if row["Machine"] not in spared and chance.random() < 0.35):
        sheets["Downtime"].append({"Machine": row["Machine"], "From": _at(sheets, chance.randint(-3, span // 2))})


def _add_crews(sheets, chance, span):
    stages = chance.sample(_stages(sheets), chance.randint(1, len(sheets["Stages"])))
    cut = chance.randint(1, len(stages))
    groups = [", ".join(each) for each in (stages[:cut], stages[cut:]) if each]
    sheets["Crews"] = [
        {"Crew": f"Crew {number}", "Count": chance.choice([1, 1, 2]), "Stages": each}
        for number, each in enumerate(groups)
    ]


def _add_crew_shifts(sheets, chance, span):
    """A crew is absent at night only in a plant that works day and night, where every setup fits into the day."""
    if not sheets.get("Crews"):
        _add_crews(sheets, chance, span)
    least = 1
    if not sheets["Shifts"]:
        day, night = {"Start": "07:00", "End": "19:00"}, {"Start": "19:00", "End": "07:00"}
        sheets["Shifts"], least = [{"Shift": "Night", **night}, {"Shift": "Day", **day}], 0
    for crew in list(sheets["Crews"]):
        for number, shift in enumerate(sheets["Shifts"]):
            if chance.random() < 0.7:
                sheets["Crews"].append(
                    crew | {"Shift": shift["Shift"], "Count": chance.randint(1 if number else least, 2)}
                )


def _add_setup_cost(sheets, chance, span):
    sheets["Settings"].append({"Setting": "Cost of a setup (min)", "Value": chance.choice([5, 60, 1000])})


def _keep_running_batches_clear(sheets):
    """No run takes four hours."""
    running = {row.get("On machine") for row in sheets["Orders"]}
    ovens = [row for row in sheets["Machines"] if "Batch size" in row and row["Machine"] in running]
    names = {name for row in ovens for name in (None, row["Machine"], row["Stage"])}
    sheets["Downtime"] = [
        row for row in sheets["Downtime"] if row.get("Machine") not in names or row["From"] >= _at(sheets, 4)
    ]


def random_queues(sheets, chance):
    """Queues that can be timed, and the operations that join a batch. No machine that breaks down gets any."""
    rules, queues, joins, last_batch = Rules(sheets), {}, set(), {}
    gone = {row["Machine"] for row in sheets.get("Downtime", []) if "To" not in row}
    machines = {stage: [m for m, row in rules.machines.items() if row["Stage"] == stage] for stage in rules.stages}
    followers = {op: [] for op in rules.step}
    for op, before in rules.previous.items():
        followers[before].append(op)
    running = [op for op in rules.step if rules.is_running(op)]
    free, turn = [op for op in rules.step if op not in rules.previous and op not in running], {}
    while running or free:
        op = running.pop() if running else free.pop(chance.randrange(len(free)))
        able = [m for m in machines[rules.step[op].stage] if m not in gone and rules.run(op, m) is not None]
        machine = rules.lots[op[0]]["On machine"] if rules.is_running(op) else chance.choice(able)
        batch = last_batch.get(machine, [])
        fits = (
            0 < len(batch) < rules.machines[machine].get("Batch size", 1)
            and rules.step[batch[0]].recipe == rules.step[op].recipe
            and rules.is_running(batch[0]) == rules.is_running(op)
            and turn.get(rules.previous.get(op), -1) < turn[batch[0]]
        )
        if fits and (rules.is_running(op) or chance.random() < 0.8):
            joins.add(op)
            batch.append(op)
        else:
            last_batch[machine] = [op]
        turn[op] = turn.get(last_batch[machine][0], len(turn))
        queues.setdefault(machine, []).append(op)
        free += followers[op]
    return queues, joins


FEATURES = {
    "routes": _add_routes,
    "ovens": _add_ovens,
    "longest waits": _add_longest_waits,
    "material": _add_material,
    "own shifts": _add_own_shifts,
    "overtime": _add_overtime,
    "stage downtime": _add_stage_downtime,
    "maintenance": _add_maintenance,
    "breakdowns": _add_breakdowns,
    "crews": _add_crews,
    "crew shifts": _add_crew_shifts,
    "setup cost": _add_setup_cost,
}
