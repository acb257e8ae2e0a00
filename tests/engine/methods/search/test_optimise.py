"""Optimise must earn its result by searching. Runs are limited by steps, never by seconds."""

import random

import pytest

from benchmarks.synthetic import synthetic_plant
from packplan.engine.core.control import Control
from packplan.engine.methods.search.starts import dispatched
from packplan.engine.replan.freeze import make_problem
from packplan.engine.solve import solve
from tests.plants import START, assert_valid, at, best_by_brute_force, plant_of, random_plant


def best_start(plant):
    problem = make_problem(plant)
    plans = [solve(plant, method).schedule for method in ("msss", "mspi")]
    return min([*plans, problem.schedule(dispatched(problem.shop, Control()))], key=lambda plan: plan.score)


def by_rule_9(schedule):
    return schedule.figures.overload_s, schedule.figures.lateness_s, schedule.figures.workload_s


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


def test_it_beats_its_start_by_a_wide_margin():
    plant = synthetic_plant(80, 3, 16, seed=1)
    found = solve(plant, iterations=40).schedule
    assert found.score.clean
    assert found.figures.setup_s < 0.75 * best_start(plant).figures.setup_s


def test_it_wins_back_much_lateness_on_an_overbooked_plant():
    plant = synthetic_plant(60, 3, 12, seed=2, squeeze=0.5)
    found, start = solve(plant, iterations=40).schedule, best_start(plant)
    assert found.score.overload == 0
    assert found.figures.lateness_s < 0.75 * start.figures.lateness_s


def flow_shop(seed, lots, stages):
    """One machine a stage. Each lot is due when some order of the lots finishes it, or at times much later."""
    chance, ends, orders = random.Random(seed), [0] * (stages + 1), []
    names = [f"Stage {stage}" for stage in range(stages)]
    runs = [[chance.randint(1, 99) for _ in names] for _ in range(lots)]
    for number, minutes in enumerate(sorted(runs, key=lambda each: sum(each[: stages // 2]) - sum(each[stages // 2 :]))):
        for stage in range(stages):
            ends[stage] = max(ends[stage], ends[stage - 1]) + minutes[stage]
        due = ends[stages - 1] + chance.choice([0, 600])
        orders.append({"Lot": f"L{number}", "Family": "F", "Quantity": 1, "Due": due})
        orders[-1] |= {f"{name} (min)": each for name, each in zip(names, minutes, strict=True)}
    return {
        "Settings": [{"Setting": "Plan start", "Value": START}],
        "Stages": [{"Stage": name, "Default setup (min)": 0} for name in names],
        "Machines": [{"Stage": name, "Machine": f"M {name}"} for name in names],
        "Families": [{"Family": "F"} | {f"{name} (s/die)": 1 for name in names}],
        "Setups": [],
        "Orders": [row | {"Due": at(min(row["Due"], ends[stages - 1]) / 60)} for row in orders],
    }


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_the_planted_plan_of_a_long_narrow_line(seed):
    sheets = flow_shop(seed, lots=25, stages=12)
    plant = plant_of(sheets)
    assert best_start(plant).figures.lateness_s > 0
    found = solve(plant, iterations=60).schedule
    assert_valid(sheets, found)
    assert found.figures.lateness_s == 0
