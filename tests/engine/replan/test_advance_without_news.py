"""Advance without news changes no remaining run, whatever rules the plant combines."""

import random
from contextlib import suppress

import pytest

from packplan.engine.analysis.changes import release_of
from packplan.engine.replan import edits
from packplan.engine.replan.actuals import Replay
from packplan.engine.replan.advance import floor_at
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.reported import planned_runs
from packplan.io.tables.build_plant import check
from packplan.io.tables.progress import advanced
from tests.plants import HOUR, START, any_schedule, at, random_plant, schedule_of, tables_of
from tests.process_plants import FEATURES

PROCESS = sorted(FEATURES.keys() - {"breakdowns"})
"""Work on a machine that is down until further notice has no time to keep."""


def remaining(schedule, after_s=-1):
    """The machine, start and end of each run that ends after this time. A run under way has no start to keep."""
    now, keys = max(0, after_s), schedule.plant.ops.keys
    return {
        keys[op]: (schedule.machine(op), None if has_begun else start - now, end - now)
        for op, (start, end) in enumerate(zip(schedule.start.tolist(), schedule.end.tolist(), strict=True))
        for has_begun in [start < after_s or schedule.is_running(op)]
        if end > after_s
    }


def with_some_drags(board, chance):
    for _ in range(chance.choice([0, 0, 1, 4])):
        op = chance.randrange(len(board.plant.ops))
        machine = chance.choice(board.plant.machines_of(board.plant.ops.stage[op]))
        with suppress(edits.Forbidden):
            board = edits.move(board, [edits.Move(op, machine, chance.randint(0, 30 * HOUR))]).schedule
    return board


def telling_moment(schedule, chance):
    """In the first half of the plan, and often at or next to the moment when something begins or ends."""
    events = sorted({*schedule.start.tolist(), *schedule.end.tolist(), *schedule.setup_start.tolist()})
    event = chance.choice(events[: len(events) // 2 + 1])
    return max(1, event + chance.choice([0, 0, 1, -1, chance.randint(-HOUR, HOUR)]))


def assert_advances_change_nothing(seed, process=()):
    chance = random.Random(seed)
    features = {"floor": True, "process": {name for name in process if chance.random() < 0.67}}
    sheets = random_plant(chance, chance.randint(2, 10), chance.randint(1, 4), 4, **features)
    tables, before = tables_of(sheets).tables, with_some_drags(any_schedule(sheets, chance), chance)
    for _ in range(4):
        if not len(before.plant.ops):
            break
        later = telling_moment(before, chance)
        replay = Replay(before, planned_runs(before, release_of(before)), {}, later)
        assert replay.floor() == floor_at(before, later)
        tables = advanced(tables, before, later)
        plant, faults, _ = check(tables)
        assert not faults
        after = carry_over(plant, before.plan.restarted(later)).schedule
        assert remaining(after) == remaining(before, later)
        before = after


@pytest.mark.parametrize("seed", range(40))
def test_on_a_packaging_floor(seed):
    assert_advances_change_nothing(seed)


@pytest.mark.parametrize("seed", range(45))
def test_with_routes_ovens_longest_waits_crews_and_calendars_too(seed):
    assert_advances_change_nothing(seed, PROCESS)


def test_a_setup_under_way_keeps_its_tool_from_a_machine_that_was_last_set_up_with_it():
    sheets = {
        "Settings": [{"Setting": "Plan start", "Value": START}],
        "Stages": [{"Stage": "Mold", "Default setup (min)": 60}],
        "Machines": [{"Stage": "Mold", "Machine": "M1", "Current family": "Z"}, {"Stage": "Mold", "Machine": "M2"}],
        "Families": [{"Family": family, "Mold (s/die)": 1} for family in "XYZ"],
        "Orders": [
            {"Lot": "R", "Family": "X", "Quantity": 600, "On machine": "M2"},
            {"Lot": "A", "Family": "Y", "Quantity": 3600, "Due": at(2.5)},
            {"Lot": "B", "Family": "Z", "Quantity": 36_000},
        ],
        "Tools": [{"Stage": "Mold", "Tool": "Chase", "Count": 1, "Families": "X, Y, Z"}],
    }
    before = schedule_of(sheets, {"M1": ("B",), "M2": ("R", "A")})
    plant = check(advanced(tables_of(sheets).tables, before, 1800)).plant
    after = carry_over(plant, before.plan.restarted(1800)).schedule
    assert {run.lot: run.start_s for run in after.operations} == {"A": 2400, "B": 6000}


def test_a_machine_that_has_the_tool_and_waits_for_a_technician_keeps_both_turns():
    """M2 keeps the chase after R, and waits for the technician, who is at M3. M1 has wanted the chase for longer."""
    sheets = {
        "Settings": [{"Setting": "Plan start", "Value": START}],
        "Stages": [{"Stage": "Mold", "Default setup (min)": 60}],
        "Machines": [{"Stage": "Mold", "Machine": name} for name in ("M1", "M2", "M3")],
        "Families": [{"Family": family, "Mold (s/die)": 1} for family in "XYZ"],
        "Orders": [
            {"Lot": "R", "Family": "X", "Quantity": 600, "On machine": "M2"},
            *({"Lot": lot, "Family": family, "Quantity": 3600} for lot, family in ("AY", "BY", "CZ")),
        ],
        "Tools": [{"Stage": "Mold", "Tool": "Chase", "Count": 1, "Families": "X, Y"}],
        "Crews": [{"Crew": "Technicians", "Count": 1, "Stages": "Mold"}],
    }
    before = schedule_of(sheets, {"M1": ("B",), "M2": ("R", "A"), "M3": ("C",)})
    plant = check(advanced(tables_of(sheets).tables, before, 1800)).plant
    after = carry_over(plant, before.plan.restarted(1800)).schedule
    assert {run.lot: run.start_s for run in after.operations} == {"C": 1800, "A": 5400, "B": 12_600}
