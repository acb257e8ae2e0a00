"""Replaying reports over a released plan."""

import random

from hypothesis import given
from hypothesis import strategies as st

from packplan.engine.analysis.changes import release_of
from packplan.engine.replan.actuals import Replay
from packplan.engine.replan.advance import floor_at
from packplan.engine.replan.reported import RunReport, planned_runs
from packplan.engine.solve import solve
from packplan.io.tables.build_plant import check
from packplan.io.tables.progress import with_floor
from tests.plants import plant_of, plants, tables_of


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
