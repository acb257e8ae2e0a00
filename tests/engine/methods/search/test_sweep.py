"""Two threads that sweep one plan must not spend the same slack."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from hypothesis import given, settings
from packplan.engine.methods.search.lane import Lane
from packplan.engine.methods.search.styles import POLISH, Style

from benchmarks.synthetic import synthetic_plant
from packplan.engine.core.rng import seeded
from packplan.engine.core.score import score_of
from packplan.engine.methods.search.string_moves import find_neighbours
from packplan.engine.replan.freeze import make_problem
from packplan.engine.solve import solve
from tests.plants import assert_valid, plant_of, plants


def steps_in_a_pair(problem, style, steps):
    lane = Lane(problem.shop, problem.terms, find_neighbours(problem.shop), problem.board, seeded(0))
    with ThreadPoolExecutor(1) as pool:
        lane.take_helper(seeded(1), pool)
        for step in range(steps):
            lane.step(style, step / steps, np.zeros(1, np.int64))
            yield lane


def test_a_pair_saves_setup_and_never_makes_a_lot_late():
    plant = synthetic_plant(120, 6, 16, seed=1, squeeze=1.5)
    board = solve(plant, iterations=1).schedule
    assert board.score.clean
    problem, never_late = make_problem(plant, board), Style(heat=(0.5, 0.05), lateness=(1e6, 1e6), give=0)
    for lane in steps_in_a_pair(problem, never_late, 12):
        assert score_of(problem.shop, problem.terms, lane._queues).clean
    assert lane.best.setup < 0.9 * board.score.setup


@settings(max_examples=8)
@given(sheets=plants(20, 30, floor=True).filter(lambda sheets: len(sheets["Stages"]) > 1))
def test_a_pair_keeps_every_rule(sheets):
    plant = plant_of(sheets)
    problem = make_problem(plant, solve(plant, "msss").schedule)
    if problem.terms.movable.any():
        (lane,) = steps_in_a_pair(problem, POLISH, 1)
        assert lane.best == score_of(problem.shop, problem.terms, lane.best_queues)
        assert_valid(sheets, problem.schedule(lane.best_queues))
