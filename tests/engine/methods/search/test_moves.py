"""Each move does what its name says, and the change that it predicts is that of a full retiming."""

from dataclasses import replace

import numba
import numpy as np
import pytest
from packplan.engine.core.arrays import NEVER, NONE
from packplan.engine.methods.search.stage_facts import blank_scratch, prepare

from benchmarks.synthetic import synthetic_plant
from packplan.engine.core.insertion import blank_labels
from packplan.engine.core.queues import packed, roomy
from packplan.engine.core.rng import seeded
from packplan.engine.core.score import priced, score_of, scored
from packplan.engine.core.slack import blank_slack, slack_stages
from packplan.engine.core.timing import timed
from packplan.engine.methods.search.anneal import Heat, anneal_stage
from packplan.engine.methods.search.lineup import queues_of
from packplan.engine.methods.search.reinsert import blank_journal, reinsert_lots
from packplan.engine.methods.search.string_moves import CHANCES, Back, Put, Take, find_neighbours, propose
from packplan.engine.methods.search.tool_pressure import blank_pressure
from packplan.engine.methods.search.whole_lots import shift_orders, walk_from
from packplan.engine.model.objective import Prices
from packplan.engine.replan.freeze import make_problem
from packplan.engine.replan.steady import with_home
from packplan.engine.solve import solve
from tests.plants import plant_of, random_plant

MOVES = [*Take, *Put, *Back]
PRICES = Prices(slip=0.0, overload=7.0, lateness=3.0, hot=0.0, cost=1.0)
GO_ON = np.zeros(1, np.int64)


def named(move):
    return f"{type(move).__name__}.{move.name}"


def always(*moves):
    """CHANCES with these choices fixed."""
    fixed = {type(move): {move: 16} for move in moves}
    return [fixed.get(type(next(iter(choice))), choice) for choice in CHANCES]


def started(plant):
    problem = make_problem(plant, solve(plant, "msss").schedule)
    return problem.shop, roomy(problem.board, len(plant.lots))


def slack_of(shop, queues, times):
    slack = blank_slack(shop)
    slack_stages(shop, queues, times, slack, 0, slack.leave_by[:0])
    return slack


@pytest.mark.parametrize("move", MOVES, ids=named)
def test_a_swap_predicts_its_change_in_workload_overload_lateness_and_steadiness(move):
    changes = 0
    for seed in range(12):
        shop, queues = started(plant_of(random_plant(seed, 14, 1 + seed % 2, 4, floor={"models", "rules"})))
        shop = with_home(shop, packed(queues), 0.5) if seed % 3 else shop
        near, scratch, pressure = find_neighbours(shop, always(move)), blank_scratch(shop), blank_pressure(shop, queues)
        last, chance, limit = len(shop.wait) - 1, seeded(seed), np.full_like(shop.least_run, 2 * NEVER)
        for _ in range(20):
            times = timed(shop, queues)
            before = priced(scored(shop, queues, times), PRICES)
            expected = anneal_stage(
                shop, queues, times, slack_of(shop, queues, times), limit, near, scratch, pressure,
                last, 5, Heat(20_000.0, PRICES, 0.0), chance, GO_ON,
            )  # fmt: skip
            assert priced(score_of(shop, queues), PRICES) - before == pytest.approx(expected, abs=1e-3), seed
            changes += expected != 0
    assert changes > 50


@numba.njit
def _proposal(shop, queues, near, scratch, rank, chance):
    return propose(shop, queues, near, scratch, 0, rank, chance)


class Proposals:
    """Many swaps proposed on one plan of one stage, with each string as the families of its lots."""

    def __init__(self, *moves):
        self.shop, self.queues = shop, queues = started(synthetic_plant(240, 1, 12, seed=3))
        self.times, scratch, chance = timed(shop, queues), blank_scratch(shop), seeded(0)
        slack, near = slack_of(shop, queues, self.times), find_neighbours(shop, always(*moves))
        prepare(shop, queues, self.times, slack, slack.leave_by, scratch, 0, 240)
        self.swaps = [_proposal(shop, queues, near, scratch, rank, chance) for rank in range(240)]
        self.taken = [self.families(begin, stop) for _, begin, stop, *_ in self.swaps]
        self.given = [self.families(begin, stop) for *_, begin, stop in self.swaps]

    def families(self, begin, stop):
        return self.shop.family[self.queues.lots[begin:stop]].tolist()

    def ends(self, machine):
        return self.queues.first[machine], self.queues.first[machine] + self.queues.size[machine]

    def beside(self, machine, gap):
        first, stop = self.ends(machine)
        return self.families(max(first, gap - 1), min(stop, gap + 1))

    def is_tail(self, machine, begin, stop):
        return begin == self.ends(machine)[0] or stop == self.ends(machine)[1]

    def share_beside_kin(self):
        pairs = zip(self.taken, self.swaps, strict=True)
        return np.mean([taken[0] in self.beside(b, gap) for taken, (_, _, _, b, gap, _) in pairs])

    def time_at(self, machine, place):
        return self.times.start[0, self.queues.lots[min(place, self.ends(machine)[1] - 1)]]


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
    instead = Proposals(Take.ONE_LOT, Put.INSTEAD_OF_KIN, Back.NOTHING)
    assert instead.given == instead.taken
    assert Proposals(Take.ONE_LOT, Put.BESIDE_KIN, Back.NOTHING).share_beside_kin() == 1
    assert Proposals(Take.ONE_LOT, Put.BESIDE_SIMILAR, Back.NOTHING).share_beside_kin() < 0.5
    timely = Proposals(Take.ONE_LOT, Put.AT_SAME_TIME, Back.NOTHING)
    apart = [abs(timely.time_at(a, x) - timely.time_at(b, y)) for a, x, _, b, y, _ in timely.swaps if a != b]
    assert len(apart) > 50
    assert np.median(apart) < 0.1 * timely.times.end.max()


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
    shop, queues = started(plant_of(sheets))
    walk, chance, costs = walk_from(shop, timed(shop, queues)), seeded(seed), set()
    for _ in range(15):
        shift_orders(walk, 1, 5_000.0, PRICES, chance, GO_ON)
        after = queues_of(walk.lineup, walk.lineup.orders, walk.lineup.operations["machine"].astype(np.int64))
        cost = priced(score_of(shop, after), PRICES) + shop.least_run.sum()
        assert walk.costs[1] == pytest.approx(cost, rel=1e-5)
        costs.add(cost)
    assert len(costs) > 1


@pytest.mark.parametrize("seed", range(4))
def test_ruin_and_recreate_improves_a_plan_and_leaves_its_times_true(seed):
    shop, queues = started(replace(synthetic_plant(40, 3, 10, seed, rich=True), margin_s=3600))
    times, journal, before = timed(shop, queues), blank_journal(shop, queues), score_of(shop, queues)
    reinsert_lots(
        shop, queues, times, blank_slack(shop), blank_labels(shop), journal, 300, 1.0, PRICES, seeded(seed), GO_ON
    )
    assert scored(shop, queues, times) == score_of(shop, queues)
    assert ((times.machine != NONE) == shop.visits).all()
    assert tuple(journal.best) == score_of(shop, journal.best_queues)
    assert priced(score_of(shop, queues), PRICES) < 0.9 * priced(before, PRICES)
