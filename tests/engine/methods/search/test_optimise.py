"""Optimise must earn its result by searching. Runs are limited by steps, never by seconds."""

import random
from datetime import timedelta

import pytest

from benchmarks.synthetic import synthetic_plant
from packplan.engine.control import Control
from packplan.engine.methods.search.starts import dispatched
from packplan.engine.replan.freeze import make_problem
from packplan.engine.solve import solve
from tests.plants import START, assert_valid, best_by_brute_force, plant_of, random_plant


def best_start(plant):
    problem = make_problem(plant)
    plans = [solve(plant, method).schedule for method in ("msss", "mspi")]
    return min([*plans, problem.schedule(dispatched(problem, Control()))], key=lambda plan: plan.score)


def by_rule_9(schedule):
    return schedule.figures.overload_s, schedule.figures.lateness_s, schedule.figures.workload_s


@pytest.mark.usefixtures("short_steps")
@pytest.mark.parametrize(
    ("lots", "stages", "machines", "floor"), [(6, 1, 1, False), (5, 1, 2, {"models"}), (4, 2, 1, False)]
)
def test_it_reaches_the_enumerated_optimum_where_its_starts_do_not(lots, stages, machines, floor):
    out_of_reach = 0
    for seed in range(100):
        sheets = random_plant(seed, lots, stages, machines, floor=floor)
        plant = plant_of(sheets)
        found = solve(plant, iterations=20).schedule
        if found.score < best_start(plant).score:
            assert by_rule_9(found) == best_by_brute_force(sheets, "workload_s"), seed
            out_of_reach += 1
        if out_of_reach == 4:
            return
    pytest.fail("the search hardly ever beat its starts")


def test_it_beats_its_start_by_a_wide_margin(plant, board):
    assert board.score.clean
    assert board.figures.setup_s < 0.75 * best_start(plant).figures.setup_s


def test_it_wins_back_much_lateness_on_an_overbooked_plant():
    plant = synthetic_plant(60, 3, 12, seed=2, squeeze=0.5)
    found, start = solve(plant, iterations=40).schedule, best_start(plant)
    assert found.score.overload == 0
    assert found.figures.lateness_s < 0.75 * start.figures.lateness_s


def flow_shop(runs, dues):
    """One machine a stage, and no setups. Runs and dues are in minutes."""
    names = [f"Stage {stage}" for stage in range(len(runs[0]))]
    return {
        "Settings": [{"Setting": "Plan start", "Value": START}],
        "Stages": [{"Stage": name, "Default setup (min)": 0} for name in names],
        "Machines": [{"Stage": name, "Machine": f"M {name}"} for name in names],
        "Families": [{"Family": "F"} | {f"{name} (s/die)": 1 for name in names}],
        "Setups": [],
        "Orders": [
            {"Lot": f"L{lot}", "Family": "F", "Quantity": 1, "Due": START + timedelta(minutes=due)}
            | {f"{name} (min)": each for name, each in zip(names, runs[lot], strict=True)}
            for lot, due in enumerate(dues)
        ],
    }


def lateness_by_insertion(runs, dues):
    """The textbook local search of a flow shop: move one lot to its best place, until none gains."""

    def lateness(lots):
        ends, total = [0] * len(runs[0]), 0
        for lot in lots:
            end = 0
            for stage, run in enumerate(runs[lot]):
                ends[stage] = end = max(ends[stage], end) + run
            total += max(0, end - dues[lot])
        return total

    lots, before = sorted(range(len(dues)), key=dues.__getitem__), None
    while before != (before := lateness(lots)):
        for lot in range(len(dues)):
            others = [other for other in lots if other != lot]
            lots = min(([*others[:place], lot, *others[place:]] for place in range(len(lots))), key=lateness)
    return lateness(lots)


@pytest.mark.parametrize("seed", range(3))
def test_it_matches_a_flow_shop_search_on_a_long_narrow_line(seed):
    chance = random.Random(seed)
    runs = [[chance.randint(1, 99) for _ in range(11)] for _ in range(30)]
    dues = [chance.randint(1_200, 1_700) for _ in runs]
    sheets, reference = flow_shop(runs, dues), 60 * lateness_by_insertion(runs, dues)
    plant = plant_of(sheets)
    found = solve(plant, iterations=60).schedule
    assert_valid(sheets, found)
    assert found.figures.lateness_s <= reference < best_start(plant).figures.lateness_s


def job_shop(seed):
    """Twenty lots that are due at once, each with a route of its own through two bonders and two ovens."""
    chance, stages = random.Random(seed), {"Bond": {}, "Wire": {}, "Cure": {"Batch size": 3}}
    recipes = [{"Family": f"R{n}"} | {f"{stage} (min)": chance.randint(10, 99) for stage in stages} for n in range(3)]
    lots = [f"L{number}" for number in range(20)]
    return {
        "Settings": [{"Setting": "Plan start", "Value": START}],
        "Stages": [{"Stage": stage, "Default setup (min)": 15} for stage in stages],
        "Machines": [{"Stage": s, "Machine": f"{s} {n}"} | more for s, more in stages.items() for n in (1, 2)],
        "Families": [*recipes, *({"Family": lot} for lot in lots)],
        "Routes": [
            {"Family": lot, "Step": f"Step {place}", "Stage": stage, "Recipe": chance.choice(recipes)["Family"]}
            for lot in lots
            for place, stage in enumerate(chance.choices(list(stages), k=5))
        ],
        "Orders": [{"Lot": lot, "Family": lot, "Quantity": 1, "Due": START} for lot in lots],
    }


@pytest.mark.parametrize("seed", range(2))
def test_it_wins_back_much_lateness_where_routes_come_back_through_ovens(seed):
    plant = plant_of(sheets := job_shop(seed))
    found = solve(plant, iterations=40).schedule
    assert_valid(sheets, found)
    assert found.figures.lateness_s < 0.8 * best_start(plant).figures.lateness_s
