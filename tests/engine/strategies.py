"""Plants for property tests of the engine."""

import random

from hypothesis import strategies as st

from tests.plants import random_plant

_PLANTS = 60
"""The tests share so many, since to read a plant takes as long as to plan it."""


def any_plants(least_lots=0):
    """Plain ones, and ones with sub-lots, models, tools and the other rules of a packaging floor."""

    def plant(seed):
        chance, floor = random.Random(seed), seed % 2 == 1
        lots, stages, machines = chance.randint(0, 8 if floor else 12), chance.randint(1, 4), chance.randint(1, 5)
        return random_plant(chance, max(least_lots, lots), stages, machines, floor=floor)

    return st.integers(0, _PLANTS - 1).map(plant)
