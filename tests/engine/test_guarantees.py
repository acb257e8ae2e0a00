"""What every method and every change to a plan guarantees, on plants that combine the rules. The checker judges."""

import random
from contextlib import suppress
from copy import deepcopy

import numpy as np
import pytest

from packplan.engine.analysis import risk
from packplan.engine.analysis.changes import release_of
from packplan.engine.analysis.warnings import describe, warnings_of
from packplan.engine.methods.exact.ip_model import Refused
from packplan.engine.methods.search.expedite import expedite
from packplan.engine.methods.search.settle import settle
from packplan.engine.model.objective import Score
from packplan.engine.model.plan import Plan
from packplan.engine.replan import edits
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.edits import Forbidden
from packplan.engine.replan.explain import describe_part, explain, suggest
from packplan.engine.replan.promise import promise
from packplan.engine.solve import recover, solve
from tests.checker import Rules, followed_report
from tests.engine.boards import (
    SEEDS,
    board_of,
    dragged,
    frozen_runs,
    is_stuck,
    mixed_plant,
    movable,
    random_move,
    runs_of,
    some_freeze,
)
from tests.plants import HOUR, assert_valid, at, plant_of
from tests.process_plants import random_queues

pytestmark = [pytest.mark.parametrize("seed", SEEDS), pytest.mark.usefixtures("short_steps")]
QUICK = {"msss": {}, "mspi": {}, "optimise": {"iterations": 2}}
BRIEF_S = 0.05
"""The guarantees hold wherever the time runs out."""


def assert_keeps(sheets, before, after, freeze_s):
    """A valid plan, with the frozen runs at their times and the pins no further from theirs."""
    assert_valid(sheets, after)
    assert frozen_runs(before, freeze_s).items() <= runs_of(after).items()
    assert after.plan.pins == before.plan.pins
    assert after.score.slip <= before.score.slip


def accepted(sheets, board, edited):
    """The board to go on from."""
    if is_stuck(edited):
        return board
    assert_valid(sheets, edited)
    return edited


def late_by(schedule):
    return dict(zip(schedule.plant.orders, schedule.order_late_by.tolist(), strict=True))


def assert_harms_nobody(before, after, but):
    assert all(late_by(after)[order] <= late for order, late in late_by(before).items() if order != but)


def test_queues_get_the_times_that_the_checker_gives_them(seed):
    sheets = mixed_plant(seed)
    queues, joins = random_queues(sheets, random.Random(seed))
    plan = Plan({machine: tuple(queue) for machine, queue in queues.items()}, joins=frozenset(joins))
    assert_valid(sheets, carry_over(plant_of(sheets), plan).schedule)
    sheets |= {"Tools": [], "Crews": []}  # the rules leave open who gets these first
    expected = followed_report(sheets, queues, None, joins)["operations"]
    assert runs_of(carry_over(plant_of(sheets), plan).schedule) == {
        (each["lot"], each.get("step", each["stage"])): (each["machine"], each["start_s"], each["end_s"])
        for each in expected
    }


def test_no_stored_queues_can_deadlock(seed):
    """They are in any order and on any machine, with operations lost and doubled, and any of them joined."""
    (sheets, board), chance = board_of(seed), random.Random(seed)
    plant = board.plant
    for _ in range(4):
        queues = {machine.name: () for machine in plant.machines}
        for op in chance.sample(range(len(plant.ops)), len(plant.ops)):
            for _ in range(chance.choice([0, 2, *[1] * 18])):
                machine = chance.choice(plant.machines_of(plant.ops.stage[op]))
                queues[plant.machines[machine].name] += (plant.ops.key(op),)
        joins = frozenset(key for key in plant.ops.keys if chance.random() < 0.6)
        opened = carry_over(plant, Plan(queues, board.plan.pins, joins)).schedule
        assert_valid(sheets, opened)
        assert runs_of(carry_over(plant, opened.plan).schedule) == runs_of(opened)


@pytest.mark.parametrize("method", QUICK)
def test_every_method_makes_a_valid_plan_that_opens_again_as_it_was(method, seed):
    sheets = mixed_plant(seed)
    found = solve(plant_of(sheets), method, **QUICK[method]).schedule
    assert_valid(sheets, found)
    assert runs_of(carry_over(found.plant, found.plan).schedule) == runs_of(found)


@pytest.mark.parametrize("method", QUICK)
def test_every_method_keeps_frozen_runs_and_pins(method, seed):
    (sheets, board), chance = board_of(seed), random.Random(seed)
    freeze_s = some_freeze(board, chance) or HOUR
    found = solve(board.plant, method, start_from=board, freeze_s=freeze_s, **QUICK[method]).schedule
    assert_keeps(sheets, board, found, freeze_s)


def test_optimise_is_never_worse_than_the_board(seed):
    (sheets, board), chance = board_of(seed), random.Random(seed)
    for iterations in (2, 1):
        freeze_s, released = some_freeze(board, chance), chance.choice([None, release_of(board)])
        options = {"iterations": iterations, "seed": iterations, "freeze_s": freeze_s, "released": released}
        found = solve(board.plant, start_from=board, **options).schedule
        assert_keeps(sheets, board, found, freeze_s)
        assert found.score.harm <= board.score.harm if released else found.score <= board.score
        board = found


def test_the_integer_program_refuses_or_is_never_worse_than_the_board(seed):
    sheets = mixed_plant(seed, most_lots=3) | {"Shifts": [], "Downtime": []}
    sheets["Crews"] = [row for row in sheets.get("Crews", []) if "Shift" not in row]
    chance = random.Random(seed)
    board = solve(plant_of(sheets), iterations=2).schedule
    board = chance.choice([board, dragged(board, chance)])
    freeze_s = some_freeze(board, chance)
    with suppress(Refused):
        result = solve(board.plant, "ip", start_from=board, freeze_s=freeze_s, time_limit=0.5)
        assert_keeps(sheets, board, result.schedule, freeze_s)
        assert result.schedule.score.harm <= board.score.harm
        if board.score.clean:
            assert result.figures.workload_s <= board.figures.workload_s
            assert not result.infeasible


def test_no_plan_that_is_on_time_beats_the_bound(seed):
    sheets = mixed_plant(seed, most_lots=4)
    for row in (*sheets["Orders"], *sheets["Machines"]):
        row.pop("Due" if "Lot" in row else "Capacity (min)", None)
    result, chance = solve(plant_of(sheets), iterations=2), random.Random(seed)
    others = [followed_report(sheets, queues, None, joins) for queues, joins in [random_queues(sheets, chance)]]
    for figures in (vars(result.figures), *others):
        assert (result.setup_bound_s or 0) <= figures["setup_s"]
        assert (result.workload_bound_s or 0) <= figures["workload_s"]


def test_a_dragged_bar_lands_on_its_pin_and_no_other_changes_its_turn(seed):
    (sheets, board), chance = board_of(seed), random.Random(seed)
    for op in chance.sample(movable(board), min(8, len(movable(board)))):
        with suppress(Forbidden):
            if move := random_move(board, op, chance):
                after = edits.move(board, [move]).schedule
                assert after.pins[op] == (move.machine, after.start[op])
                assert edits.lifted(after, [op]).plan.queues == edits.lifted(board, [op]).plan.queues
                board = accepted(sheets, board, after)


def test_the_other_edits_give_valid_plans(seed):
    (sheets, board), chance = board_of(seed), random.Random(seed)
    for op in chance.sample(movable(board), min(4, len(movable(board)))):
        stage = board.plant.ops.stage
        other = chance.choice([each for each in movable(board) if stage[each] == stage[op]])
        board = accepted(sheets, board, edits.shifted_in_queue(board, op, chance.choice([-1, 1])) or board)
        with suppress(Forbidden):
            board = accepted(sheets, board, edits.swapped(board, op, other))
        with suppress(Forbidden):
            ops = chance.sample(movable(board), min(3, len(movable(board))))
            moves = [move for each in ops if (move := random_move(board, each, chance))]
            board = accepted(sheets, board, edits.move(board, moves).schedule)
        board = accepted(sheets, board, chance.choice([edits.unpinned, edits.kept_on_machine])(board, [op, other]))


def test_pinning_bars_where_they_are_moves_nothing(seed):
    (_, board), chance = board_of(seed), random.Random(seed)
    ops = [op for op in movable(board) if op not in board.pins and chance.random() < 0.5]
    assert runs_of(edits.pinned(board, ops)) == runs_of(board)


def test_the_repair_after_a_drop_is_no_worse_than_the_drop(seed):
    (sheets, board), chance = board_of(seed), random.Random(seed)
    dropped, freeze_s = dragged(board, chance), some_freeze(board, chance)
    settled = settle(board, dropped, freeze_s=freeze_s, seconds=0)
    assert_keeps(sheets, dropped, settled, freeze_s)
    assert settled.score.harm <= dropped.score.harm


def test_repair_is_never_worse_than_the_board(seed):
    (sheets, board), chance = board_of(seed), random.Random(seed)
    freeze_s = some_freeze(board, chance)
    repaired = recover(board, Score(), freeze_s=freeze_s, time_limit=BRIEF_S).schedule
    assert_keeps(sheets, board, repaired, freeze_s)
    assert repaired.score.harm < board.score.harm or repaired.plan == board.plan


def test_expedite_harms_nobody_unless_it_says_so(seed):
    (sheets, board), chance = board_of(seed), random.Random(seed)
    for number, order in chance.sample(list(enumerate(board.plant.orders)), min(1, len(board.plant.orders))):
        freeze_s = some_freeze(board, chance)
        gentle, forced = expedite(board, order, freeze_s=freeze_s, seconds=BRIEF_S)
        assert_keeps(sheets, board, gentle, freeze_s)
        assert_harms_nobody(board, gentle, but=order)
        assert gentle.order_finish[number] <= board.order_finish[number]
        assert gentle.score.overload <= board.score.overload and gentle.score.overstay <= board.score.overstay
        if forced:
            assert_keeps(sheets, board, forced, freeze_s)
            assert forced.order_finish[number] < gentle.order_finish[number]


def with_new_lot(seed, **more):
    sheets, first = board_of(seed).sheets, mixed_plant(seed)["Orders"][0]
    return sheets | {"Orders": [*sheets["Orders"], {"Lot": "New", "Family": first["Family"], "Quantity": 2000} | more]}


def test_a_promise_leaves_frozen_runs_and_pins_alone(seed):
    sheets, board = with_new_lot(seed), board_of(seed).schedule
    plant, freeze_s = plant_of(sheets), some_freeze(board, random.Random(seed))
    promised = promise(plant, board.plan, plant.orders["New"][0], freeze_s)
    assert_keeps(sheets, board, promised, freeze_s)
    assert_harms_nobody(board, promised, but="New")


def test_a_new_lot_leaves_frozen_runs_and_pins_alone(seed):
    sheets, board = with_new_lot(seed, Due=at(2), Priority=9), board_of(seed).schedule
    freeze_s = some_freeze(board, random.Random(seed))
    assert_keeps(sheets, board, carry_over(plant_of(sheets), board.plan, freeze_s).schedule, freeze_s)


def test_a_plan_is_carried_over_to_a_plant_that_has_changed(seed):
    (sheets, board), chance = board_of(seed), random.Random(seed)
    sheets, first = deepcopy(sheets), {row["Lot"]: row for row in mixed_plant(seed)["Orders"]}
    kept = [row for row in sheets["Orders"] if chance.random() < 0.8]
    for row in (row for row in kept if row["Lot"] in first and chance.random() < 0.4):
        for key in ("At stage", "On machine", "Done", "Arrived", "Waiting until", "Next die done (s)"):
            row.pop(key, None)
    for row in (row for row in sheets["Machines"] if "Batch size" in row):
        row["Batch size"] = max(1, row["Batch size"] - 1, sum(e.get("On machine") == row["Machine"] for e in kept))
    sheets["Orders"] = kept
    assert_valid(sheets, carry_over(plant_of(sheets), board.plan, some_freeze(board, chance)).schedule)


def test_a_plan_that_is_not_shaken_has_its_own_late_and_overstaying_lots(seed, monkeypatch):
    sheets, board = board_of(seed)
    monkeypatch.setattr(risk, "SHAKES", 3)
    assert 0 <= risk.risk_of(board).expected_late <= len(board.plant.orders)
    monkeypatch.setattr(risk, "SPREAD", 0.0)
    rules, times = Rules(sheets), {key: run[1:] for key, run in runs_of(board).items()}
    limited = [op for op, step in rules.step.items() if step.longest_wait is not None]
    overstaying = {rules.lots[op[0]]["Order"] for op in limited if rules.overstay(op, times)}
    unshaken = risk.risk_of(board)
    assert (unshaken.expected_late, unshaken.expected_overstays) == (board.figures.late_lots, len(overstaying))


def test_every_lot_and_every_warning_is_explained(seed):
    sheets, board = board_of(seed)
    assert all(describe(board, warning) for warning in warnings_of(board))
    for lot in range(len(board.plant.lots)):
        stays = explain(board, lot)
        parts = [part for stay in stays for part in stay.parts]
        assert all(part.seconds > 0 and describe_part(board, part) for part in parts)
        since = board.finish[lot] - sum(part.seconds for part in parts)
        assert 0 <= since <= board.arrival[stays[0].op]
    for lot in np.flatnonzero(board.late_by)[:1].tolist():
        if found := suggest(board, lot):
            assert_valid(sheets, found.schedule)
            assert found.schedule.finish[lot] < board.finish[lot]
