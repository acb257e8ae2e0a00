"""Work that is halted does little more, and still leaves a whole and valid plan."""

import threading

import numpy as np
import pytest

from benchmarks.synthetic import synthetic_plant
from packplan.engine import solve as solving
from packplan.engine.control import NO_HALT, Control
from packplan.engine.core import append, slot_in
from packplan.engine.core.compile_plant import compiled
from packplan.engine.core.earliest import earliest_finish
from packplan.engine.core.queues import empty
from packplan.engine.methods.bound import setup_bound as bound
from packplan.engine.methods.search import optimise
from packplan.engine.replan.freeze import make_problem
from packplan.engine.solve import solve
from tests.plants import assert_valid, plant_of, random_plant

HALTED = np.ones(1, np.int64)


@pytest.fixture(autouse=True)
def _as_hasty_as_on_the_largest_plant(monkeypatch):
    monkeypatch.setattr(append, "_HASTY_TRIALS", 0)


def not_after_a_halt(*_, **__):
    pytest.fail("this is too slow to begin after a halt")


def dispatched(shop, terms, queues, halt=NO_HALT):
    return append.appended(shop, terms, queues, queues.missing, np.zeros(len(shop.ops)), 1.0, 1.0, halt)


def floor(seed):
    sheets = random_plant(seed, 12, 3, 4, floor=True)
    return sheets, make_problem(plant_of(sheets))


@pytest.mark.parametrize("seed", range(20))
def test_a_halted_dispatch_gives_a_valid_plan(seed):
    sheets, problem = floor(seed)
    assert_valid(sheets, problem.schedule(dispatched(problem.shop, problem.terms, problem.frozen, HALTED)))


def test_a_halted_dispatch_gives_the_machines_turns_without_comparing_them():
    shop, terms = compiled(synthetic_plant(120, 3, 10, seed=1))
    sizes = dispatched(shop, terms, empty(len(shop.machines), len(shop.ops)), HALTED).sizes[shop.machines_at(2)]
    assert len(sizes) > 5 and np.ptp(sizes) <= 1


@pytest.mark.parametrize("seed", range(20))
def test_lots_that_a_halt_leaves_to_be_slotted_in_go_last(seed, monkeypatch):
    sheets, problem = floor(seed)
    monkeypatch.setattr(slot_in, "place_steps", not_after_a_halt)
    shop, terms = problem.shop, problem.terms
    part = dispatched(shop, terms, problem.frozen).without((shop.ops["lot"] % 2 == 0) & problem.frozen.missing)
    queues = slot_in.slot_in(shop, terms, part, halt=HALTED)
    assert_valid(sheets, problem.schedule(queues))


def test_earliest_times_are_rougher_after_a_halt_but_never_later():
    shops = [compiled(floor(seed)[1].plant) for seed in range(20)]
    gaps = [earliest_finish(*each) - earliest_finish(*each, HALTED) for each in shops]
    assert np.concatenate(gaps).min() == 0 < np.concatenate(gaps).max()


def test_a_stop_at_once_begins_neither_the_search_nor_the_bound(monkeypatch):
    sheets, problem = floor(1)
    monkeypatch.setattr(optimise, "Goal", not_after_a_halt)
    monkeypatch.setattr(bound, "_StageBound", not_after_a_halt)
    first = solve(problem.plant, stop=lambda: True).schedule
    assert_valid(sheets, first)
    assert solve(problem.plant, start_from=first, stop=lambda: True).schedule.operations == first.operations


def test_a_stopped_run_does_not_wait_for_its_bound(monkeypatch):
    may_end = threading.Event()
    monkeypatch.setattr(solving, "setup_bound", lambda *_: may_end.wait(60) and 7)
    result = solve(floor(1)[1].plant, stop=lambda: True)
    may_end.set()
    assert result.setup_bound_s == 0


def test_time_is_up_early_by_the_reserve():
    control = Control(time_limit=3_600)
    control.reserve = 3_600
    with control.watching():
        assert control.halted and not control.stopped
