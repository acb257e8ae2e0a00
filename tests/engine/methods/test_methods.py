"""Every method gives valid plans, and MSSS and MSPI are the methods that docs/methods.md describes."""

import itertools
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from packplan.engine.replan import edits
from packplan.engine.schedule import Schedule
from packplan.engine.solve import Stopped, solve
from tests.engine.strategies import any_plants
from tests.plants import START, assert_valid, best_by_brute_force, plant_of, random_plant, times_of

pytestmark = pytest.mark.usefixtures("short_steps")
QUICK = {"msss": {}, "mspi": {}, "optimise": {"iterations": 3}}


@pytest.mark.parametrize("method", QUICK)
@given(sheets=any_plants())
def test_plans_are_valid(method, sheets):
    assert_valid(sheets, solve(plant_of(sheets), method, **QUICK[method]).schedule)


@pytest.mark.parametrize("method", [*QUICK, "ip"])
@pytest.mark.parametrize(("lots", "most_machines"), [(0, 2), (1, 1), (2, 9)])
def test_no_lots_one_lot_and_more_machines_than_lots(method, lots, most_machines):
    sheets = random_plant(5, lots, 2, most_machines, calendars=method != "ip")
    assert_valid(sheets, solve(plant_of(sheets), method, **QUICK.get(method, {})).schedule)


@pytest.mark.parametrize("method", QUICK)
def test_the_same_input_gives_the_same_plan(method):
    sheets = random_plant(3, 40, 3)
    first, second = (solve(plant_of(sheets), method, seed=7, **QUICK[method]) for _ in range(2))
    assert first.operations == second.operations


def routing_plant(seed, lots=9, machines=3):
    """One stage, a family for each lot and no equal setups. Capacity is the only limit, and leaves room for all."""
    chance, names = random.Random(seed), [f"L{number}" for number in range(lots)]
    seconds = iter(chance.sample(range(60, 100_000), (lots + 1) * lots))
    setup = {(a, b): next(seconds) for a in (*names, "Idle") for b in names if a != b}
    run, capacity = 1_000_000, 4_500_000
    sheets = {
        "Settings": [{"Setting": "Plan start", "Value": START}],
        "Stages": [{"Stage": "Bond"}],
        "Machines": [{"Stage": "Bond", "Machine": f"M{n}", "Capacity (min)": capacity / 60} for n in range(machines)],
        "Families": [{"Family": name, "Bond (s/die)": 1} for name in names],
        "Setups": [
            {"Stage": "Bond", "From": a} | {b: setup[a, b] / 60 for b in names if b != a} for a in (*names, "Idle")
        ],
        "Orders": [{"Lot": name, "Family": name, "Quantity": run} for name in names],
    }
    return sheets, names, setup | {(name, "Idle"): 0 for name in names}


def queues_of(sheets, method):
    return sorted(list(queue) for queue in solve(plant_of(sheets), method).schedule.plan.queues.values())


@pytest.mark.parametrize("seed", range(8))
def test_msss_equals_a_plain_reading_of_the_savings_method(seed):
    sheets, names, setup = routing_plant(seed)
    left, queues = set(names), []

    def saving(pair):
        return setup["Idle", pair[0]] + setup["Idle", pair[1]] - setup[pair]

    while left:
        queue = list(max(itertools.permutations(left, 2), key=saving)) if len(left) > 1 else list(left)
        while len(queue) < 4 and (rest := left - set(queue)):
            a, b = max([pair for lot in rest for pair in ((queue[-1], lot), (lot, queue[0]))], key=saving)
            queue = [*queue, b] if b in rest else [a, *queue]
        queues.append(queue)
        left -= set(queue)
    assert queues_of(sheets, "msss") == sorted(queues)


@pytest.mark.parametrize("seed", range(8))
def test_mspi_equals_a_plain_reading_of_the_insertion_method(seed):
    sheets, names, setup = routing_plant(seed, lots=8)
    names.sort(key=lambda name: -setup["Idle", name])
    queues, left = [[name] for name in names[:3]], names[3:]

    def cheapest(lot, queue):
        gaps = enumerate(itertools.pairwise(["Idle", *queue, "Idle"]))
        return (
            min((setup[a, lot] + setup[lot, b] - setup[a, b], at) for at, (a, b) in gaps)
            if len(queue) < 4
            else (10**12, 0)
        )

    def regret(lot):
        costs = [cheapest(lot, queue)[0] for queue in queues]
        return sum(cost - min(costs) for cost in costs)

    while left:
        left.remove(lot := max(left, key=regret))
        queue = min(queues, key=lambda queue: cheapest(lot, queue))
        queue.insert(cheapest(lot, queue)[1], lot)
    assert queues_of(sheets, "mspi") == sorted(queues)


@settings(max_examples=20)
@given(sheets=any_plants(1))
def test_optimise_is_never_worse_than_msss_mspi_or_the_board(sheets):
    plant = plant_of(sheets)
    boards = [solve(plant, method).schedule for method in ("msss", "mspi")]
    best = solve(plant, iterations=2).schedule
    assert best.score <= min(board.score for board in boards)
    assert solve(plant, iterations=1, seed=1, start_from=best).schedule.score <= best.score


@pytest.mark.parametrize("seed", range(12))
def test_optimise_finds_the_best_plan_of_a_tiny_plant(seed):
    sheets = random_plant(seed, 4 - seed % 2, 1 + seed % 2, 2)
    score = solve(plant_of(sheets), iterations=30).schedule.score
    assert (score.overload, score.lateness, score.setup) == best_by_brute_force(sheets)


@pytest.mark.parametrize("method", QUICK)
@settings(max_examples=20)
@given(sheets=any_plants(1), share=st.sampled_from([0.15, 0.5, 1.0]), chance=st.randoms(use_true_random=False))
def test_every_method_keeps_pins_even_when_all_is_pinned(method, sheets, share, chance):
    plant = plant_of(sheets)
    board = solve(plant, "msss" if method == "mspi" else "mspi").schedule
    ops = range(len(plant.ops))
    board = edits.pinned(board, chance.sample(ops, max(1, round(share * len(ops)))))
    schedule = solve(plant, method, start_from=board, **QUICK[method]).schedule
    assert_valid(sheets, schedule)
    assert schedule.pins == board.pins
    assert {op: (schedule.machine(op), schedule.start[op]) for op in board.pins} == board.pins


@pytest.mark.parametrize("method", QUICK)
@settings(max_examples=20)
@given(sheets=any_plants(1), hours=st.integers(1, 12))
def test_frozen_work_stays_put(method, sheets, hours):
    plant = plant_of(sheets)
    board = solve(plant, "msss" if method == "mspi" else "mspi").schedule
    schedule = solve(plant, method, start_from=board, freeze_s=hours * 3600, **QUICK[method]).schedule
    assert_valid(sheets, schedule)
    frozen = {key: times for key, times in times_of(board).items() if times[1] < hours * 3600}
    assert frozen.items() <= times_of(schedule).items()


@pytest.mark.parametrize("method", QUICK)
def test_a_pin_that_cannot_be_kept_slides(method):
    sheets = random_plant(2, 6, 2, progress=False)
    board = solve(plant := plant_of(sheets), "mspi").schedule
    op = plant.ops.index["L0", "Stage 1"]
    board = Schedule(plant, board.queues, {op: (board.machine(op), -600)})
    schedule = solve(plant, method, start_from=board, **QUICK[method]).schedule
    assert_valid(sheets, schedule)
    assert 0 < schedule.score.slip <= board.score.slip


def test_stop_keeps_the_best_so_far_and_progress_reports_it():
    sheets, seen = random_plant(1, 60, 3), []
    stop = lambda: any(each.setup_s is not None for each in seen)  # noqa: E731
    result = solve(plant_of(sheets), time_limit=3600, stop=stop, progress=seen.append)
    assert_valid(sheets, result.schedule)
    assert (seen[-1].setup_s, seen[-1].lateness_s) == (result.figures.setup_s, result.figures.lateness_s)


@pytest.mark.parametrize("method", ["msss", "mspi"])
def test_a_heuristic_that_is_stopped_at_once_has_no_plan(method):
    with pytest.raises(Stopped):
        solve(plant_of(random_plant(1, 60, 3)), method, stop=lambda: True)
