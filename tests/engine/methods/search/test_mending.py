"""The repair after a drop, Repair, and Expedite. The time limits are far off: each ends when it has nothing to win."""

import random
from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from packplan.engine.analysis.compare import count_moved, turned
from packplan.engine.core.rng import seeded
from packplan.engine.methods.search.expedite import expedite
from packplan.engine.methods.search.neighbourhoods import GO_BACK
from packplan.engine.methods.search.settle import settle
from packplan.engine.methods.search.string_moves import find_neighbours
from packplan.engine.methods.search.worker import Worker
from packplan.engine.model.objective import Score
from packplan.engine.replan import edits
from packplan.engine.replan.edits import Move
from packplan.engine.replan.freeze import make_problem
from packplan.engine.replan.steady import with_baseline
from packplan.engine.solve import recover, solve
from tests.engine.strategies import any_plants
from tests.plants import HOUR, assert_valid, at, bay_plant, plant_of, schedule_of, times_of, two_stage_plant

AMPLE_S = 600
BOND_A, BOND_B, BOND_C = 3, 4, 5


def harmful_drops(board):
    """Bars put on another machine of their stage, where the ripple makes several other lots late."""
    chance = random.Random(1)
    for op in chance.sample(range(len(board.plant.ops)), 100):
        machine = chance.choice(board.plant.machines_of(board.plant.ops.stage[op]))
        if edits.why_not(board, op, machine) is None:
            dropped = edits.move(board, [Move(op, machine, int(board.start[op]))]).schedule
            if dropped.figures.late_lots > 3 and not dropped.late_by[board.plant.ops.lot[op]]:
                yield dropped


def test_a_drop_is_repaired_with_few_moves_and_its_pin_holds(board):
    drops = list(islice(harmful_drops(board), 6))
    assert len(drops) == 6
    for dropped in drops:
        settled = settle(board, dropped, seconds=AMPLE_S)
        assert settled.score.clean
        assert settled.pins == dropped.pins
        assert count_moved(dropped.queues, settled.queues) <= 20


def test_a_harmless_drop_moves_nothing_else():
    before = schedule_of(two_stage_plant())
    dropped = edits.move(before, [Move(BOND_B, 2, 10 * HOUR)]).schedule
    assert settle(before, dropped) is dropped


@pytest.mark.usefixtures("short_steps")
@given(sheets=any_plants(2), chance=st.randoms(use_true_random=False))
def test_any_repaired_drop_is_valid_and_no_worse(sheets, chance):
    before = solve(plant_of(sheets), "mspi").schedule
    ops = np.flatnonzero(~before.running).tolist()
    if ops:
        op = chance.choice(ops)
        dropped = edits.move(before, [Move(op, before.machine(op), chance.randint(0, 20 * HOUR))]).schedule
        settled = settle(before, dropped, seconds=0)
        assert_valid(sheets, settled)
        assert settled.score.harm <= dropped.score.harm


def test_repair_goes_on_where_single_moves_do_not_reach(board):
    for dropped in islice(harmful_drops(board), 6):
        assert recover(dropped, Score(), time_limit=AMPLE_S).schedule.score.clean


def test_needless_changes_are_taken_back(board):
    far = solve(board.plant, iterations=10, seed=9).schedule
    terms = with_baseline(make_problem(board.plant), board.queues, 3)
    terms = terms.with_lots(due=100 * board.due).with_machines(capacity=100 * board.capacity)
    worker = Worker(board.shop, terms, find_neighbours(board.shop), far.queues, seeded(0))
    worker.step(GO_BACK, 1.0, np.zeros(1, np.int64))
    assert count_moved(board.queues, far.queues) > 100
    assert count_moved(board.queues, worker.best.queues) == 0


def test_expedite_harms_nobody_and_offers_more_at_their_expense():
    sheets = two_stage_plant()
    free = expedite(schedule_of(sheets), "C", seconds=AMPLE_S)
    assert (free.gentle.order_finish[2], free.forced) == (3.5 * HOUR, None)
    sheets["Orders"][0]["Due"] = at(3.5)
    gentle, forced = expedite(schedule_of(sheets), "C", seconds=AMPLE_S)
    assert (gentle.order_finish[2], gentle.figures.late_lots) == (5 * HOUR, 0)
    assert (forced.order_finish[2], turned(gentle, forced).late) == (3.5 * HOUR, ["A"])


def test_expedite_brings_all_sub_lots_forward():
    sheets = bay_plant()
    before = schedule_of(sheets, {"S1": ("B", "C", "A"), "B1": ("B", "A.1", "A.2"), "B3": ("C",)})
    gentle = expedite(before, "A", seconds=AMPLE_S).gentle
    assert_valid(sheets, gentle)
    assert gentle.order_finish[0] == 2.5 * HOUR  # both on the fast bonder, as there is one block


def test_expedite_on_a_full_board_gains_much_and_moves_little(board):
    last = int(board.order_finish.argmax())
    gentle = expedite(board, list(board.plant.orders)[last], seconds=AMPLE_S).gentle
    assert gentle.score.clean
    assert gentle.order_finish[last] < board.order_finish[last] - 8 * HOUR
    assert count_moved(board.queues, gentle.queues) <= 25


def test_swap_exchanges_two_bars():
    swapped = edits.swapped(schedule_of(two_stage_plant()), BOND_A, BOND_C)
    assert (swapped.plan.queues["B1"], swapped.plan.queues["B2"]) == (("C", "B"), ("A",))
    assert set(swapped.pins) == {BOND_A, BOND_C}


@pytest.mark.parametrize("method", ["optimise", "msss", "mspi"])
def test_a_bar_kept_on_its_machine_may_change_its_time(method):
    sheets = two_stage_plant()
    sheets["Orders"] = sheets["Orders"][:2]
    sheets["Orders"][1]["Due"] = at(3.5)
    board = schedule_of(sheets, {"S1": ("A", "B"), "B1": ("A",), "B2": ("B",)})
    kept = edits.kept_on_machine(board, [board.plant.ops.index["B", "Bond"]])
    after = solve(kept.plant, method, iterations=10, start_from=kept).schedule
    assert times_of(after)["B", "Bond"] == ("B2", 1.5 * HOUR, 3.5 * HOUR)
