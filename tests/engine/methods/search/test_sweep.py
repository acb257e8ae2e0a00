"""Two threads that sweep one plan must not spend the same slack."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
from hypothesis import given, settings

from benchmarks.synthetic import synthetic_plant
from packplan.engine.core.rng import seeded
from packplan.engine.core.score import score_of
from packplan.engine.methods.search.neighbourhoods import TIDY
from packplan.engine.methods.search.string_moves import find_neighbours
from packplan.engine.methods.search.worker import Worker
from packplan.engine.replan.freeze import make_problem
from packplan.engine.solve import solve
from tests.plants import assert_valid, plant_of, plants

SWEEPS = replace(TIDY, reinserts=False)


def steps_in_a_pair(problem, neighbourhood, steps):
    worker = Worker(problem.shop, problem.terms, find_neighbours(problem.shop), problem.board, seeded(0))
    with ThreadPoolExecutor(1) as pool:
        worker.take_helper(seeded(1), pool)
        for step in range(steps):
            worker.step(neighbourhood, step / steps, np.zeros(1, np.int64))
            yield worker


def test_a_pair_saves_setup_and_never_makes_a_lot_late():
    plant = synthetic_plant(120, 6, 16, seed=1, squeeze=1.5)
    board = solve(plant, iterations=1).schedule
    assert board.score.clean
    problem, never_late = make_problem(plant, board), replace(SWEEPS, heat=(0.5, 0.05), lateness=(1e6, 1e6))
    for worker in steps_in_a_pair(problem, never_late, 12):
        assert score_of(problem.shop, problem.terms, worker._queues).clean
    assert worker.best.score.setup < 0.9 * board.score.setup


@settings(max_examples=8)
@given(sheets=plants(20, 30, floor=True).filter(lambda sheets: len(sheets["Stages"]) > 1))
def test_a_pair_keeps_every_rule(sheets):
    plant = plant_of(sheets)
    problem = make_problem(plant, solve(plant, "msss").schedule)
    if problem.terms.movable.any():
        (worker,) = steps_in_a_pair(problem, SWEEPS, 1)
        assert worker.best.score == score_of(problem.shop, problem.terms, worker.best.queues)
        assert_valid(sheets, problem.schedule(worker.best.queues))
