"""The search on a computer with many cores."""

import threading
import tracemalloc
from dataclasses import replace

import pytest

from benchmarks.synthetic import synthetic_plant
from packplan.engine.control import NO_HALT, Control
from packplan.engine.core.rng import seeded
from packplan.engine.methods.search import driver
from packplan.engine.methods.search.neighbourhoods import TIDY, Moves
from packplan.engine.methods.search.starts import dispatched
from packplan.engine.methods.search.string_moves import find_neighbours
from packplan.engine.methods.search.worker import Worker
from packplan.engine.model.resources import Machine
from packplan.engine.replan.freeze import make_problem
from packplan.engine.solve import solve
from tests.plants import assert_valid, plant_of, random_plant


@pytest.mark.parametrize("process", [False, {"routes", "ovens", "longest waits", "crews"}], ids=["line", "job shop"])
def test_eight_workers_search_at_once_and_give_a_valid_plan(process, monkeypatch):
    """None goes on until all eight have begun, and the run is stopped after their third round."""
    rounds = []
    together = threading.Barrier(8, lambda: rounds.append(None), timeout=60)

    class Waiting(Worker):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            if len(rounds) < 3:
                together.wait()

        def step(self, *arguments):
            super().step(*arguments)
            if len(rounds) == 3:
                is_enough.set()

    monkeypatch.setattr(driver, "core_count", lambda: 8)
    monkeypatch.setattr(driver, "Worker", Waiting)
    sheets, is_enough = random_plant(3, 12, 3, floor={"tools", "sub-lots"}, process=process), threading.Event()
    sheets["Orders"] = [row | {"Due": sheets["Settings"][0]["Value"]} for row in sheets["Orders"]]
    board = solve(plant := plant_of(sheets), "mspi").schedule
    found = solve(plant, time_limit=600, start_from=board, stop=is_enough.is_set).schedule
    assert_valid(sheets, found)
    assert (len(rounds), found.score < board.score) == (3, True)


def worker_bytes(lots, machines_a_stage):
    """At its peak, while it makes moves of every kind."""
    plant = synthetic_plant(lots, 2, 20, seed=1)
    machines = tuple(Machine(f"M{stage}-{n}", stage) for stage in range(2) for n in range(machines_a_stage))
    problem = make_problem(replace(plant, machines=machines))
    start, near = dispatched(problem, Control()), find_neighbours(problem.shop)
    tracemalloc.start()
    try:
        worker = Worker(problem.shop, problem.terms, near, start, seeded(0))
        for moves in Moves:
            worker.step(replace(TIDY, moves=moves), 0.5, NO_HALT)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_workers_arrays_grow_with_the_operations_and_not_with_machines_times_lots():
    (few, many), (more_lots, both) = ([worker_bytes(lots, each) for each in (5, 205)] for lots in (500, 2_500))
    assert 100 < (more_lots - few) / (2 * 2_000) < 2_000  # bytes an operation
    assert (both - more_lots) - (many - few) < 400 * 2_000 / 8  # less than a bit for each new machine and new lot
