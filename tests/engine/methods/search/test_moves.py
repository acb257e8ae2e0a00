"""Each move does what its name says, and the change that it predicts is that of a full retiming."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from benchmarks.synthetic import synthetic_plant
from packplan.engine.core.rng import seeded
from packplan.engine.core.score import priced, score_of, scored
from packplan.engine.core.slack import blank_slack
from packplan.engine.core.timing import timed
from packplan.engine.methods.search import sequence
from packplan.engine.methods.search.incumbent import incumbent_of
from packplan.engine.methods.search.lineup import queues_of
from packplan.engine.methods.search.reinsert import blank_ruins, reinsert_lots
from packplan.engine.methods.search.string_moves import CHANCES, Back, Put, Take, find_neighbours
from packplan.engine.methods.search.whole_lots import shift_orders, walk_from
from packplan.engine.model.arrays import NONE
from packplan.engine.replan.freeze import make_problem
from packplan.engine.replan.steady import with_baseline
from packplan.engine.solve import solve
from tests.engine.methods.search.probes import LastStage, heat_of, prices_of
from tests.plants import plant_of, random_plant

MOVES = [*Take, *Put, *Back]
PRICES = prices_of(overload=7.0, lateness=3.0, cost=1.0)
UNDER_WAY = "At stage", "On machine", "Done"
GO_ON = np.zeros(1, np.int64)


def named(move):
    return f"{type(move).__name__}.{move.name}"


def always(*moves):
    """CHANCES with these choices fixed."""
    fixed = {type(move): {move: 16} for move in moves}
    return [fixed.get(type(next(iter(choice))), choice) for choice in CHANCES]


def started(plant):
    return make_problem(plant, solve(plant, "msss").schedule)


@cache
def small_problem(seed):
    plant = plant_of(random_plant(seed, 14, 1 + seed % 2, 4, floor={"models", "rules"}))
    return started(replace(plant, setup_cost_s=900 * (seed % 4 == 3)))


@cache
def one_stage_problem():
    return started(synthetic_plant(240, 1, 12, seed=3))


@pytest.mark.parametrize("move", MOVES, ids=named)
def test_a_swap_predicts_its_change_in_workload_overload_lateness_and_steadiness(move):
    changes = 0
    for seed in range(12):
        problem = small_problem(seed)
        shop, queues, chance = problem.shop, problem.board.copy(), seeded(seed)
        terms = with_baseline(problem, queues, 0.5) if seed % 3 else problem.terms
        near = find_neighbours(shop, always(move))
        for _ in range(20):
            before = priced(score_of(shop, terms, queues), PRICES)
            expected = LastStage(shop, terms, queues, near).anneal(
                5, heat_of(20_000.0, PRICES, terms.setup_cost), chance
            )
            assert priced(score_of(shop, terms, queues), PRICES) - before == pytest.approx(expected, abs=1e-3), seed
            changes += expected != 0
    assert changes > 50


class Proposals:
    """Many swaps proposed on one plan of one stage, with each string as the families of its lots."""

    def __init__(self, *moves):
        problem, chance = one_stage_problem(), seeded(0)
        shop = problem.shop
        stage = LastStage(shop, problem.terms, problem.board.copy(), find_neighbours(shop, always(*moves)))
        swaps = (stage.propose(rank, chance) for rank in range(240))
        self.swaps = [swap for swap in swaps if swap.a != swap.b]  # on one machine, the two strings are sorted by place
        self.state, self.times = stage.state, stage.times.ops
        self.taken = [self.families(begin, stop) for _, begin, stop, *_ in self.swaps]
        self.given = [self.families(begin, stop) for *_, begin, stop in self.swaps]

    def families(self, begin, stop):
        return self.state.facts["recipe"][self.state.places[begin:stop]].tolist()

    def ends(self, machine):
        return self.state.queues["first"][machine], self.state.queues["stop"][machine]

    def beside(self, machine, gap):
        first, stop = self.ends(machine)
        return self.families(max(first, gap - 1), min(stop, gap + 1))

    def is_tail(self, machine, begin, stop):
        return begin == self.ends(machine)[0] or stop == self.ends(machine)[1]

    def share_beside_kin(self):
        pairs = zip(self.taken, self.swaps, strict=True)
        return np.mean([taken[0] in self.beside(b, gap) for taken, (_, _, _, b, gap, _) in pairs])

    def time_at(self, machine, place):
        return self.times["start"][self.state.places[min(place, self.ends(machine)[1] - 1)]]


def lengths(strings):
    return np.array([len(string) for string in strings])


def are_runs(strings):
    return all(len(set(string)) <= 1 for string in strings) and lengths(strings).mean() > 2


def test_every_choice_has_a_chance():
    assert [named(move) for choice in CHANCES for move, faces in choice.items() if faces] == list(map(named, MOVES))


def test_what_is_taken():
    assert set(lengths(Proposals(Take.ONE_LOT).taken)) == {1}
    assert are_runs(Proposals(Take.FAMILY_RUN).taken)
    assert np.isin(lengths(Proposals(Take.FEW_LOTS).taken), (2, 3, 4, 5)).mean() > 0.5
    assert len(set(lengths(Proposals(Take.ANY_LENGTH).taken))) > 25
    tails = Proposals(Take.TAIL)
    assert all(tails.is_tail(*swap[:3]) for swap in tails.swaps)


def test_where_it_is_put():
    assert Proposals(Take.ONE_LOT, Put.BESIDE_KIN, Back.NOTHING).share_beside_kin() == 1
    assert Proposals(Take.ONE_LOT, Put.BESIDE_SIMILAR, Back.NOTHING).share_beside_kin() < 0.5
    timely = Proposals(Take.ONE_LOT, Put.AT_SAME_TIME, Back.NOTHING)
    apart = [abs(timely.time_at(a, x) - timely.time_at(b, y)) for a, x, _, b, y, _ in timely.swaps]
    assert len(apart) > 50
    assert np.median(apart) < 0.1 * timely.times["end"].max()


def test_what_comes_back():
    def given(back, take=Take.FEW_LOTS):
        return Proposals(take, Put.AT_SAME_TIME, back).given

    assert set(lengths(given(Back.NOTHING, Take.TAIL))) == set(lengths(given(Back.ONLY_A_TAIL))) == {0}
    assert lengths(given(Back.ONLY_A_TAIL, Take.TAIL)).max() > 10
    assert np.mean(lengths(given(Back.ONE_LOT)) == 1) > 0.8
    assert np.isin(lengths(given(Back.FEW_LOTS)), (2, 3)).mean() > 0.8
    assert are_runs(given(Back.FAMILY_RUN))
    spans = Proposals(Take.ANY_LENGTH, Put.AT_SAME_TIME, Back.SAME_SPAN)
    assert np.corrcoef(lengths(spans.taken), lengths(spans.given))[0, 1] > 0.5


@pytest.mark.parametrize("seed", range(15))
def test_a_shift_of_a_whole_order_predicts_its_cost(seed):
    sheets = random_plant(seed, 9 + 5 * seed, 3, 2, calendars=False, floor={"models", "sub-lots", "rules"})
    for row in sheets["Orders"]:
        row.pop("Mother lot", None)  # it would mix families in an order
    problem = started(plant_of(sheets))
    shop, terms = problem.shop, problem.terms
    walk, chance, costs = walk_from(shop, terms, timed(shop, terms, problem.board)), seeded(seed), set()
    for _ in range(15):
        shift_orders(walk, 1, 5_000.0, PRICES, chance, GO_ON)
        machines = walk.lineup.operations["machine"].astype(np.int64)
        after = queues_of(walk.lineup, problem.frozen, walk.lineup.orders, machines)
        cost = priced(score_of(shop, terms, after), PRICES) + shop.ops["least_run"][terms.movable].sum()
        assert walk.costs[1] == pytest.approx(cost, rel=1e-5)
        costs.add(cost)
    assert len(costs) > 1


def job_shop(seed):
    sheets = random_plant(seed, 8 + seed, 3, calendars=False, progress=False, process={"routes", "ovens", "material"})
    sheets["Orders"] = [{key: row[key] for key in row if key not in UNDER_WAY} for row in sheets["Orders"]]
    for row in sheets["Machines"]:
        row.pop("Capacity (min)", None)
    for row in sheets["Setups"]:
        row.pop("Idle", None)  # this and the capacities are left to the exact score
    return started(plant_of(sheets))


def test_a_change_of_the_sequence_predicts_its_cost():
    costs = set()
    for seed in range(12):
        problem, chance = job_shop(seed), seeded(seed)
        shop, terms = problem.shop, problem.terms
        order = sequence.sequence_of(shop, terms, timed(shop, terms, problem.board))
        for _ in range(30):
            sequence.anneal_sequence(shop, terms, order, 10, 500.0, PRICES, chance, GO_ON)
            best = problem.schedule(sequence.best_queues(order, problem.frozen)).figures
            costs.add(cost := PRICES.lateness * best.lateness_s + best.workload_s)
            assert order.state["least"][0] == pytest.approx(cost), seed
            sequence.sort_by_time(order)
    assert len(costs) > 50


@pytest.mark.parametrize("seed", range(4))
def test_ruin_and_recreate_improves_a_plan_and_leaves_its_times_true(seed):
    problem = started(replace(synthetic_plant(40, 3, 10, seed, rich=True), margin_s=3600))
    shop, terms, queues = problem.shop, problem.terms, problem.board.copy()
    times, before = timed(shop, terms, queues), score_of(shop, terms, queues)
    slack, ruins, best = blank_slack(shop, terms), blank_ruins(shop, queues), incumbent_of(queues, before)
    reinsert_lots(shop, terms, queues, times, slack, ruins, best, 300, 1.0, PRICES, seeded(seed), GO_ON)
    assert scored(shop, terms, times) == score_of(shop, terms, queues)
    assert (times.ops["machine"] != NONE).all()
    assert best.score == score_of(shop, terms, best.queues)
    assert priced(score_of(shop, terms, queues), PRICES) < 0.9 * priced(before, PRICES)
