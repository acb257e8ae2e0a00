"""Sub-lots, models, setup rules, tools and holds through every edit and proof, judged by the independent checker."""

import random
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from packplan.engine.analysis.changes import Changes, release_of
from packplan.engine.analysis.risk import risk_of
from packplan.engine.methods.bound.setup_bound import setup_bound
from packplan.engine.methods.exact.ip_model import Refused
from packplan.engine.methods.search.expedite import expedite
from packplan.engine.methods.search.settle import settle
from packplan.engine.replan import edits
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.explain import suggest
from packplan.engine.replan.promise import promise
from packplan.engine.result import Result
from packplan.engine.solve import solve
from packplan.io.project import Project, Scenario, open_project, save_project
from packplan.io.tables.build_plant import check
from packplan.io.tables.progress import advanced
from packplan.io.write.summary import as_json
from tests.checker import Rules, shaken_late_lots
from tests.plants import (
    HOUR,
    assert_valid,
    at,
    bay_plant,
    best_by_brute_force,
    plant_of,
    plants,
    random_plant,
    schedule_of,
    tables_of,
    times_of,
)

FLOORS = plants(2, 8, floor=True)
CHANCE = st.integers(0, 10**6).map(random.Random)
BRIEF_S = 0.02
"""For the timed repairs, whose plans must be valid however early they stop."""


def board_of(sheets):
    return solve(plant_of(sheets), "mspi").schedule


def any_op(board, chance, stage=None):
    ops = board.plant.ops
    return chance.choice([op for op in ops.by_lot.tolist() if stage in (None, ops.stage[op])])


def route_of(board, op):
    return board.plant.ops.route_of(board.plant.ops.lot[op])


def dragged(board, op, chance):
    machine = chance.choice(board.plant.machines_of(board.plant.ops.stage[op]))
    return edits.move(board, [edits.Move(op, machine, chance.randint(-HOUR, 30 * HOUR))]).schedule


def dragged_together(board, op, chance):
    ops = dict.fromkeys([op, any_op(board, chance), any_op(board, chance)])
    step = chance.randint(-3 * HOUR, 3 * HOUR)
    moves = [edits.Move(each, board.machine(each), int(board.start[each]) + step) for each in ops]
    return edits.move(board, moves).schedule


def dropped(board, op, chance):
    return settle(board, dragged(board, op, chance), freeze_s=chance.choice([0, 2 * HOUR]), seconds=BRIEF_S)


def expedited(board, op, chance):
    gentle, forced = expedite(board, board.plant.lot_of(op).order, seconds=BRIEF_S)
    return chance.choice([gentle, forced or gentle])


def with_offered_move(board, op, _):
    offer = suggest(board, int(board.plant.ops.lot[op]))
    return offer.schedule if offer else board


EDITS = {
    "drag": dragged,
    "drag many": dragged_together,
    "drop": dropped,
    "step": lambda board, op, chance: edits.shifted_in_queue(board, op, chance.choice([-1, 1])) or board,
    "swap": lambda board, op, chance: edits.swapped(board, op, any_op(board, chance, board.plant.ops.stage[op])),
    "pin": lambda board, op, _: edits.pinned(board, route_of(board, op)),
    "keep on machine": lambda board, op, _: edits.kept_on_machine(board, route_of(board, op)),
    "unpin": lambda board, op, _: edits.unpinned(board, route_of(board, op)),
    "expedite": expedited,
    "offered move": with_offered_move,
}


def edited(sheets, chance):
    """The plan after each edit, all of them in a random order."""
    board = board_of(sheets)
    for name in chance.sample(list(EDITS), len(EDITS)):
        with suppress(edits.Forbidden):
            board = EDITS[name](board, any_op(board, chance), chance)
        yield board


@given(sheets=FLOORS, chance=CHANCE)
def test_every_edit_keeps_the_rules_and_is_saved_as_it_stands(sheets, chance, tmp_path):
    for board in edited(sheets, chance):
        assert_valid(sheets, board)
    save_project(Project(Scenario(tables_of(sheets).tables, board.plan)), tmp_path / "p.packplan")
    saved = open_project(tmp_path / "p.packplan").current
    assert times_of(carry_over(check(saved.tables).plant, saved.plan).schedule) == times_of(board)


@given(sheets=FLOORS, chance=CHANCE)
def test_a_bar_may_go_just_where_the_checker_allows(sheets, chance):
    board, rules = board_of(sheets), Rules(sheets)
    op = any_op(board, chance)
    lot, stage = board.plant.lot_of(op).name, board.plant.stages[board.plant.ops.stage[op]].name
    for number, machine in enumerate(board.plant.machines):
        can_run = rules.machines[machine.name]["Stage"] == stage and rules.run(lot, machine.name) is not None
        assert (edits.why_not(board, op, number) is None) == (can_run and not board.is_running(op))


@given(sheets=FLOORS, chance=CHANCE)
def test_a_promise_plans_the_whole_order_and_keeps_the_others_in_their_queues(sheets, chance):
    before = board_of(sheets)
    sheets["Orders"].append({"Lot": "New", "Family": sheets["Orders"][0]["Family"], "Quantity": 3001, "Sub-lots": 3})
    plant = plant_of(sheets)
    promised = promise(plant, before.plan, plant.orders["New"][0], chance.choice([0, 2 * HOUR]))
    assert_valid(sheets, promised)
    others = {m: tuple(lot for lot in lots if not lot.startswith("New")) for m, lots in promised.plan.queues.items()}
    assert others == before.plan.queues


@given(sheets=FLOORS, chance=CHANCE)
def test_a_plan_is_carried_over_to_other_speeds_tools_and_sub_lots(sheets, chance):
    *_, board = edited(sheets, chance)
    for row in sheets.get("Speeds", []):
        row["UPH"] *= chance.choice([1, 2])
    for row in sheets.get("Tools", []):
        row["Count"] += chance.randint(0, 1)
    for row in sheets["Orders"]:
        row |= chance.choice([{}, {"Hold": "no"}, {"Sub-lots": min(row["Quantity"], chance.randint(1, 3))}])
    assert_valid(sheets, carry_over(plant_of(sheets), board.plan, HOUR).schedule)


@settings(max_examples=20)
@given(sheets=plants(1, 8, floor={"models", "rules", "sub-lots", "holds"}))
def test_following_the_plan_is_no_change_from_its_release(sheets):
    board = board_of(sheets)
    plant = check(advanced(tables_of(sheets).tables, board, board.figures.makespan_s // 2 + 1)).plant
    assert not Changes(carry_over(plant, board.plan).schedule, release_of(board)).rows


def test_advance_keeps_every_machines_turn_for_a_tool():
    """B3 asks first and B1 last. Each step ends in a setup or a run, with others waiting."""
    sheets = bay_plant()
    sheets["Orders"] = [{"Lot": lot, "Family": "SOP", "Quantity": 1800, "At stage": "Bond"} for lot in "ABC"]
    for minutes, row in enumerate(sheets["Orders"]):
        row["Ready"] = at(1 + minutes / 60)
    sheets["Machines"][1:] = [{"Stage": "Bond", "Machine": name} for name in ("B1", "B2", "B3")]
    sheets["Speeds"] = []
    tables, board = tables_of(sheets).tables, schedule_of(sheets, {"B3": ("A",), "B2": ("B",), "B1": ("C",)})
    ends = {run.lot: run.end_s for run in board.operations}
    assert ends["A"] < ends["B"] < ends["C"]
    for now in range(600, ends["C"], 600):
        tables = advanced(tables, board, 600)
        board = carry_over(check(tables).plant, board.plan).schedule
        assert {run.lot: now + run.end_s for run in board.operations} == {k: v for k, v in ends.items() if v > now}


@pytest.mark.parametrize("seed", range(10))
def test_risk_agrees_with_the_checkers_shaking(seed):
    board = board_of(sheets := random_plant(seed, 10, 3, floor=True))
    shaken = shaken_late_lots(sheets, as_json(Result("", board)), 100)
    assert risk_of(board).expected_late == pytest.approx(shaken, abs=0.3)


def tiny_floors(features, count):
    """Those that are small enough for brute force."""
    for seed in range(count):
        sheets = random_plant(seed, 3, 1 + seed % 2, 2, calendars=False, floor=features)
        rules = Rules(sheets)
        if sum(len(rules.route(lot)) for lot in rules.lots) <= 2 + 2 * len(rules.stages):
            yield sheets


@pytest.mark.slow
def test_the_integer_program_and_the_bound_agree_with_brute_force():
    proved = 0
    for sheets in tiny_floors({"models", "rules", "sub-lots", "holds"}, 60):
        overload, lateness, workload = best_by_brute_force(sheets, "workload_s")
        result = solve(plant := plant_of(sheets), "ip")
        assert_valid(sheets, result.schedule)
        assert (result.optimal, result.infeasible) == (not (overload or lateness), bool(overload or lateness))
        if result.optimal:
            least_setup, proved = best_by_brute_force(sheets)[2], proved + 1
            assert result.figures.workload_s == workload
            assert max(setup_bound(plant, 30), result.setup_bound_s or 0) <= least_setup
    assert proved >= 10


def test_with_tools_the_integer_program_refuses_by_name_or_keeps_their_counts():
    refusals, solved = [], 0
    for sheets in tiny_floors({"tools", "sub-lots"}, 20):
        try:
            assert_valid(sheets, solve(plant_of(sheets), "ip").schedule)
            solved += 1
        except Refused as refusal:
            refusals.append(str(refusal))
    assert solved and refusals
    assert all("tool" in each for each in refusals)
