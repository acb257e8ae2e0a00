"""Moves, pins, warnings, and carrying a plan over to changed data."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from packplan.engine.analysis.warnings import describe, warnings_of
from packplan.engine.model.plan import Pin
from packplan.engine.replan import edits
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.edits import Forbidden, Move
from packplan.engine.solve import solve
from tests.plants import HOUR, assert_valid, at, plant_of, plants, schedule_of, times_of, two_stage_plant

S1, B1, B2, B3 = range(4)
SAW_A, BOND_A, BOND_B, BOND_C = 0, 3, 4, 5


def test_a_move_pins_the_bar_and_later_work_ripples():
    moved, reasons = edits.move(schedule_of(two_stage_plant()), [Move(SAW_A, S1, HOUR)])
    assert moved.plan.pins == {("A", "Saw"): Pin("S1", HOUR)}
    assert [times_of(moved)[lot, "Bond"][1] / HOUR for lot in "ABC"] == [2, 4, 4.5]
    assert not reasons


@pytest.mark.parametrize(
    ("change", "move", "lands", "reason"),
    [
        ({}, Move(BOND_C, B2, HOUR), 4, "C does not arrive from Saw until Mon 01-04 12:00."),
        ({}, Move(SAW_A, S1, -HOUR), 0.5, "S1 must first be set up, until Mon 01-04 08:30."),
        (
            {"Downtime": [{"Machine": "B3", "From": at(4), "To": at(9)}]},
            Move(BOND_C, B3, 5 * HOUR),
            9,
            "B3 is closed until Mon 01-04 17:00.",
        ),
    ],
)
def test_a_move_that_is_too_early_lands_as_early_as_it_can_and_says_why(change, move, lands, reason):
    moved, reasons = edits.move(schedule_of(two_stage_plant() | change), [move])
    assert (moved.start[move.op], moved.score.slip, reasons) == (lands * HOUR, 0, {move.op: reason})


@pytest.mark.parametrize(
    ("move", "reason"),
    [
        (("A", B3), "not qualified for SOP"),
        (("A", S1), "not a machine of Bond"),
        (("C", B1), "already running"),
    ],
)
def test_forbidden_moves_say_why(move, reason):
    sheets = two_stage_plant()
    sheets["Orders"][2] |= {"At stage": "Bond", "On machine": "B2"}
    board, (lot, machine) = schedule_of(sheets), move
    with pytest.raises(Forbidden, match=reason):
        edits.move(board, [Move(board.plant.ops.index[lot, "Bond"], machine, 0)])


@given(sheets=plants(1), chance=st.randoms(use_true_random=False))
def test_a_bar_moved_away_and_back_gets_its_old_times(sheets, chance):
    board = solve(plant := plant_of(sheets), "mspi").schedule
    op = chance.choice(board.plant.ops.of_lot(chance.randrange(len(plant.lots))))
    for machine in (each for each in plant.machines_of(plant.ops.stage[op]) if not edits.why_not(board, op, each)):
        away = edits.move(board, [Move(op, machine, chance.randint(-HOUR, 30 * HOUR))]).schedule
        back = edits.move(away, [Move(op, board.machine(op), int(board.start[op]))]).schedule
        assert_valid(sheets, away)
        assert away.score.slip == 0
        assert (back.start[op], back.end[op]) == (board.start[op], board.end[op])


def test_bars_moved_together_keep_their_order():
    moved = edits.move(
        schedule_of(two_stage_plant()), [Move(BOND_B, B2, 7 * HOUR), Move(BOND_A, B2, 7 * HOUR - 1)]
    ).schedule
    assert (moved.plan.queues["B2"], moved.score.slip) == (("C", "A", "B"), 0)


def test_new_lots_go_where_they_do_least_harm_and_the_rest_stays():
    sheets = two_stage_plant()
    plan = schedule_of(sheets).plan
    sheets["Orders"].append({"Lot": "D", "Family": "QFN", "Quantity": 3600, "Due": at(24)})
    schedule, new_lots = carry_over(plant_of(sheets), plan)
    assert (new_lots, schedule.score.clean, schedule.score.setup) == ({"D"}, True, 2 * HOUR)
    assert {
        name: tuple(lot for lot in queue if lot != "D") for name, queue in schedule.plan.queues.items()
    } == plan.queues


@given(sheets=plants(2), chance=st.randoms(use_true_random=False))
def test_a_plan_survives_the_loss_of_a_lot_and_a_machine(sheets, chance):
    board = solve(plant_of(sheets), "mspi").schedule
    plan = edits.pinned(board, board.plant.ops.of_lot(0) + board.plant.ops.of_lot(1)).plan
    sheets["Orders"].pop(0)
    in_use = {row.get(key) for row in sheets["Orders"] + sheets["Downtime"] for key in ("On machine", "Machine")}
    spare = [row for row in sheets["Machines"] if not row["Machine"].endswith("-0") and row["Machine"] not in in_use]
    if spare:
        sheets["Machines"].remove(chance.choice(spare))
    schedule, new_lots = carry_over(plant_of(sheets), plan, HOUR)
    assert_valid(sheets, schedule)
    assert not new_lots


def test_warnings_say_what_is_wrong_and_by_how_much():
    sheets = two_stage_plant()
    sheets["Machines"][0]["Capacity (min)"] = 170
    sheets["Orders"][0]["Due"], sheets["Orders"][1]["Due"] = at(3), at(4)
    schedule = schedule_of(sheets, pins={("C", "Bond"): Pin("B2", 2 * HOUR)})
    assert [describe(schedule, warning) for warning in warnings_of(schedule)] == [
        "Saw has 10 min more work than capacity, before any setup.",
        "S1 is overloaded by 1 h 10 min.",
        "C is pinned to Mon 01-04 10:00 on B2, but starts 2 h later.",
        "B is 1 h 30 min late.",
        "A is 30 min late. Even alone it could not finish before Mon 01-04 11:30.",
    ]
