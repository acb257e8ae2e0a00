"""Replaying reports over a released plan."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from packplan.engine.analysis.changes import release_of
from packplan.engine.replan.actuals import Replay
from packplan.engine.replan.advance import floor_at
from packplan.engine.replan.reported import RunReport, planned_runs
from packplan.engine.solve import solve
from packplan.io.tables.build_plant import check
from packplan.io.tables.progress import with_floor
from tests.plants import any_schedule, plant_of, plants, random_plant, tables_of


@given(sheets=plants(1, 10, floor=True), share=st.floats(0, 1.1))
def test_without_reports_it_is_a_plain_advance(sheets, share):
    schedule = solve(plant_of(sheets), "mspi").schedule
    at_s = 1 + int(schedule.figures.makespan_s * share)
    assert Replay(schedule, planned_runs(schedule, release_of(schedule)), {}, at_s).floor() == floor_at(schedule, at_s)


@given(sheets=plants(2, 10, floor=True), seed=st.integers(0, 10**6))
def test_whatever_one_run_reports_the_others_give_way(sheets, seed):
    chance, imported = random.Random(seed), tables_of(sheets)
    schedule = solve(plant := imported.plant(), "mspi").schedule
    if not (planned := planned_runs(schedule, release_of(schedule))):
        return
    op = chance.choice([op for op in planned if not schedule.is_running(op)] or list(planned))
    at_s = chance.randint(1, schedule.figures.makespan_s + 1)
    start, dies = chance.randrange(at_s), chance.randrange(plant.lot_of(op).quantity)
    report = chance.choice(
        [RunReport(None, start, chance.randint(start, at_s)), RunReport(None, start, None, dies, at_s)]
    )
    floor = Replay(schedule, planned, {op: report}, at_s).floor()
    state = floor.lots[plant.ops.lot[op]]
    if report.end_s is None:
        assert (state.op, state.machine, state.done) == (op, planned[op].machine, dies)
    else:
        assert state is None or plant.ops.place[state.op] > plant.ops.place[op]
    faults = check(with_floor(imported.tables, plant, floor)).faults
    assert all("tool" in fault.message.lower() for fault in faults)


@pytest.mark.parametrize("seed", range(40))
def test_the_others_give_way_also_where_routes_come_back_and_lots_share_ovens(seed):
    chance = random.Random(seed)
    sheets = random_plant(
        chance, 8, 3, floor={"sub-lots", "models"}, process={"routes", "ovens", "longest waits", "crews"}
    )
    schedule = any_schedule(sheets, chance)
    plant, planned = schedule.plant, planned_runs(schedule, release_of(schedule))
    op, at_s = chance.choice(list(planned)), chance.randint(1, schedule.figures.makespan_s)
    start = chance.randrange(at_s)
    floor = Replay(schedule, planned, {op: RunReport(None, start, chance.randint(start, at_s))}, at_s).floor()
    for each in schedule.batch_of(op):
        state = floor.lots[plant.ops.lot[each]]
        assert state is None or plant.ops.place[state.op] > plant.ops.place[each]
    assert not check(with_floor(tables_of(sheets).tables, plant, floor)).faults
