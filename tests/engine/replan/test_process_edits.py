"""Drags, Promise and Repair with routes that come back, batches, longest waits and crews."""

import pytest

from packplan.engine.model.arrays import NEVER
from packplan.engine.model.objective import Score
from packplan.engine.model.plan import Plan
from packplan.engine.replan import edits
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.edits import Forbidden, Move
from packplan.engine.replan.promise import promise
from packplan.engine.solve import recover
from tests.engine.boards import runs_of
from tests.plants import HOUR, STACK_JOINS, STACK_QUEUES, assert_valid, at, plant_of, stack_plant

B1, B2, OVEN = range(3)
STACK_PLAN = Plan(STACK_QUEUES, joins=STACK_JOINS)


def board_for(sheets, plan=STACK_PLAN):
    return carry_over(plant_of(sheets), plan).schedule


def drop(board, lot, step, machine, hour, joins=False):
    return Move(board.plant.ops.index[lot, step], machine, round(hour * HOUR), joins)


def starts(schedule, step):
    return [start / HOUR for (_, name), (_, start, _) in runs_of(schedule).items() if name == step]


def test_a_lot_is_dragged_out_of_its_batch_and_back_in():
    board = board_for(sheets := stack_plant())
    apart = edits.move(board, [drop(board, "B", "Cure2", OVEN, 8)]).schedule
    assert_valid(sheets, apart)
    assert starts(apart, "Cure2") == [4.5, 8]
    assert runs_of(edits.move(apart, [drop(board, "B", "Cure2", OVEN, 5, joins=True)]).schedule) == runs_of(board)


def test_a_whole_batch_is_dragged_and_its_lots_later_steps_follow():
    board = board_for(stack_plant())
    moved = edits.move(board, [drop(board, lot, "Cure1", OVEN, 2.5, joins=lot == "B") for lot in "AB"]).schedule
    assert [starts(moved, step) for step in ("Cure1", "DB2", "Cure2")] == [[2.5, 2.5], [4.5, 4.5], [5.5, 5.5]]


def test_a_lot_cannot_join_a_full_batch_nor_the_one_that_it_waits_for():
    board = board_for(sheets := stack_plant())
    with pytest.raises(Forbidden, match="full"):
        edits.move(board, [drop(board, "A", "Cure2", OVEN, 2, joins=True)])
    sheets["Machines"][OVEN]["Batch size"] = 3
    with pytest.raises(Forbidden, match="has to wait for the other"):
        edits.move(board_for(sheets), [drop(board, "A", "Cure2", OVEN, 2, joins=True)])


def test_a_bar_cannot_be_dragged_past_a_run_that_waits_for_it():
    """B's second pass waits for the cure that it shares with A."""
    board = board_for(stack_plant())
    move = drop(board, "A", "DB1", B2, 20)
    assert edits.legal_starts(edits.lifted(board, [move.op]), move.op, B2)[1] < NEVER
    moved, reasons = edits.move(board, [move])
    assert moved.plan.queues["B2"] == (("B", "DB1"), ("A", "DB1"), ("B", "DB2"))
    assert reasons == {move.op: "A must run before B, which has to wait for it."}


def test_a_drop_on_a_machine_that_is_down_until_further_notice_is_refused():
    board = board_for(stack_plant() | {"Downtime": [{"Machine": "B2", "From": at(5)}]})
    with pytest.raises(Forbidden, match="B2"):
        edits.move(board, [drop(board, "A", "DB2", B2, 6)])


def test_a_promise_takes_the_free_place_in_a_batch():
    sheets = stack_plant()
    sheets["Orders"] = [row | {"Due": at(6.5)} for row in sheets["Orders"]]
    sheets["Orders"].append({"Lot": "New", "Family": "Stack", "Quantity": 3600, "At stage": "Cure2", "Ready": at(2)})
    assert starts(promise(plant_of(sheets), STACK_PLAN, 2), "Cure2") == [4.5, 4.5, 6.5]
    sheets["Machines"][OVEN]["Batch size"] = 3
    assert starts(promise(plant_of(sheets), STACK_PLAN, 2), "Cure2") == [4.5, 4.5, 4.5]


def test_repair_takes_the_overstay_out_of_a_plan_whose_oven_is_down():
    sheets = stack_plant() | {"Downtime": [{"Machine": "Oven", "From": at(0), "To": at(10)}]}
    sheets["Stages"][1]["Longest wait (min)"] = 60
    board = board_for(sheets)
    repaired = recover(board, Score()).schedule
    assert_valid(sheets, repaired)
    assert (board.score.overstay, repaired.score.clean) == (2 * 7.5 * HOUR, True)
