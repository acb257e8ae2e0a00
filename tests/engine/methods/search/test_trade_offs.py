"""What Optimise gives up for the margin, for hot lots and for a released plan, and what it never gives up."""

import random
from dataclasses import replace

import pytest
from hypothesis import given

from packplan.engine.analysis.changes import release_of
from packplan.engine.analysis.compare import count_moved
from packplan.engine.analysis.risk import risk_of
from packplan.engine.model.objective import Score
from packplan.engine.replan.steady import is_real_gain
from packplan.engine.solve import solve
from tests.engine.strategies import any_plants
from tests.plants import HOUR, assert_valid, at, plant_of, schedule_of, two_stage_plant


def with_margin(sheets, minutes):
    return sheets | {"Settings": [*sheets["Settings"], {"Setting": "Safety margin (min)", "Value": minutes}]}


def on_other_machines(before, after):
    was = {(each.lot, each.stage): each.machine for each in before.operations}
    return sum(was.get((each.lot, each.stage), each.machine) != each.machine for each in after.operations) / len(was)


def test_a_margin_makes_far_fewer_lots_late_when_shaken(plant, board):
    safe = solve(replace(plant, margin_s=3 * HOUR), iterations=60).schedule
    assert safe.score.clean
    assert risk_of(safe).expected_late < risk_of(board).expected_late / 4


def test_a_margin_is_kept_for_the_others_while_one_lot_must_be_late(plant, board):
    lots = (replace(plant.lots[0], due_s=0), *plant.lots[1:])
    safe = solve(replace(plant, lots=lots, margin_s=3 * HOUR), iterations=60).schedule
    assert safe.figures.late_lots == 1
    assert risk_of(safe).expected_late - 1 < risk_of(board).expected_late / 3


def test_a_margin_is_worth_a_setup_on_an_idle_machine():
    sheets = two_stage_plant()
    sheets["Orders"] = [row | {"Due": at(6)} for row in sheets["Orders"][:2]]
    assert solve(plant_of(sheets), iterations=10).figures.makespan_s == 5.5 * HOUR
    assert solve(plant_of(with_margin(sheets, 90)), iterations=10).figures.makespan_s == 4.5 * HOUR


def test_a_margin_keeps_a_run_away_from_its_machines_closing():
    sheets = two_stage_plant()
    sheets["Orders"], sheets["Machines"][1]["Current family"] = sheets["Orders"][:1], "SOP"
    sheets["Downtime"] = [{"Machine": "B1", "From": at(3.5), "To": at(30)}]
    assert solve(plant_of(sheets), iterations=10).schedule.plan.queues["B1"] == ("A",)
    assert solve(plant_of(with_margin(sheets, 60)), iterations=10).schedule.plan.queues["B2"] == ("A",)


@pytest.mark.usefixtures("short_steps")
@given(any_plants(1))
def test_neither_margin_nor_heat_nor_a_release_makes_a_plan_later_than_the_board(sheets):
    plant = replace(plant_of(sheets), margin_s=10 * HOUR)
    start = solve(plant, "mspi").schedule
    found = solve(plant, iterations=6, start_from=start, released=release_of(start)).schedule
    assert_valid(sheets, found)
    assert found.score.harm <= start.score.harm


@pytest.mark.parametrize(("due_of_a", "finish_of_c"), [(24, 3.5), (3.5, 5)])
def test_a_hot_lot_goes_first_unless_that_makes_another_late(due_of_a, finish_of_c):
    sheets = two_stage_plant()
    sheets["Orders"][0]["Due"], sheets["Orders"][2]["Hot"] = at(due_of_a), "yes"
    schedule = solve(plant_of(sheets), iterations=20).schedule
    assert (schedule.figures.late_lots, schedule.order_finish[2] / HOUR) == (0, finish_of_c)


def test_another_seed_leaves_a_released_plan_alone(plant, board):
    steady = solve(plant, iterations=30, seed=5, released=release_of(board)).schedule
    afresh = solve(plant, iterations=20, seed=5).schedule
    assert on_other_machines(board, steady) < 0.04
    assert on_other_machines(board, afresh) > 0.25


def test_new_lots_are_made_on_time_with_few_changes(plant, board):
    copies = tuple(replace(lot, name=f"{lot.name} again") for lot in random.Random(1).sample(plant.lots, 4))
    grown = solve(replace(plant, lots=plant.lots + copies), iterations=60, released=release_of(board)).schedule
    assert grown.score.clean
    assert on_other_machines(board, grown) < 0.1


def test_a_released_plan_changes_for_a_real_gain():
    sheets = two_stage_plant()
    sheets["Orders"][2]["Due"] = at(4)
    released = schedule_of(sheets)
    assert released.figures.late_lots == 1
    assert solve(released.plant, iterations=20, released=release_of(released)).figures.late_lots == 0


@pytest.mark.parametrize(
    ("new", "is_gain"),
    [
        (Score(lateness=590, cost=5_000), False),
        (Score(lateness=60, cost=5_000), True),
        (Score(lateness=0, cost=10**6), True),
        (Score(lateness=601), False),
    ],
)
def test_a_little_less_lateness_is_not_worth_many_changes(new, is_gain):
    assert is_real_gain(new, Score(lateness=600, cost=100)) == is_gain


@pytest.mark.parametrize("method", ["optimise", "msss"])
@pytest.mark.parametrize("twin", ["B1", "B2"])
def test_identical_machines_keep_their_queues(method, twin):
    sheets = two_stage_plant()
    sheets["Orders"] = sheets["Orders"][:2]
    before = schedule_of(sheets, {"S1": ("A", "B"), twin: ("A", "B")})
    after = solve(before.plant, method, iterations=5, released=release_of(before)).schedule
    assert set(after.plan.queues[twin]) == {"A", "B"}
    assert method != "optimise" or count_moved(before.queues, after.queues) == 0
