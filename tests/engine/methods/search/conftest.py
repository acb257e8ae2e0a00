import pytest

from benchmarks.synthetic import synthetic_plant
from packplan.engine.solve import solve


@pytest.fixture(scope="session")
def plant():
    return synthetic_plant(80, 3, 16, seed=1, squeeze=1.3)


@pytest.fixture(scope="session")
def board(plant):
    return solve(plant, iterations=60).schedule
