"""Each named neighbourhood, on its own, improves a plan that it suits."""

from functools import cache

import pytest

from benchmarks.rules_of_thumb import earliest_due_date
from benchmarks.synthetic import synthetic_plant
from packplan.engine.control import Control
from packplan.engine.methods.search import neighbourhoods
from packplan.engine.methods.search.driver import Length, StopRule, searching
from packplan.engine.methods.search.goal import Goal
from packplan.engine.methods.search.neighbourhoods import Neighbourhood
from packplan.engine.model.arrays import NEVER
from tests.engine.methods.search.test_optimise import job_shop
from tests.plants import plant_of, random_plant

NAMED = [each for each in vars(neighbourhoods).values() if isinstance(each, Neighbourhood)]


@cache
def starts():
    """Plans by due date, with their due times and without: a line, one stage, a narrow line and a job shop."""
    plants = [synthetic_plant(30, stages, 8, seed=1, squeeze=0.6) for stages in (3, 1)]
    plants += [plant_of(random_plant(1, 15, 5, 1, calendars=False, progress=False)), plant_of(job_shop(0))]
    return [
        (plan.shop, plan.terms.with_lots(due=due).with_machines(capacity=NEVER), plan.queues)
        for plan in map(earliest_due_date, plants)
        for due in (plan.due, NEVER)
    ]


@pytest.mark.parametrize("neighbourhood", NAMED, ids=lambda each: each.name)
def test_it_improves_the_plans_by_due_date_that_it_suits(neighbourhood, short_steps):
    """Those that are meant to change little need not improve all of them."""
    goals = [goal for goal in (Goal(*start) for start in starts()) if neighbourhood.suits(goal)]
    gains = []
    for goal in goals:
        before = goal.best
        with searching(goal.shop, Control(), iterations=8) as search:
            search.improve(goal, [neighbourhood], Length(1_000, 1_000), StopRule())
        gains.append(goal.best < before)
    assert any(gains)
    assert all(gains) or neighbourhood.focus or neighbourhood.adds_no_cost
