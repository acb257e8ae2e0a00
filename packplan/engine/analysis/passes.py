"""Which time it is that a lot comes to a stage. The whole route counts, also the steps that are behind the lot."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from packplan.engine.model.arrays import Ints
from packplan.engine.model.plant import Plant


class Passes(NamedTuple):
    """By operation."""

    number: Ints
    """From 1."""
    total: Ints


@lru_cache(maxsize=1)
def passes_of(plant: Plant) -> Passes:
    repeated: dict[tuple[int, str], tuple[int, int]] = {}
    for family, route in enumerate(plant.routes):
        total, so_far = Counter(step.stage for step in route), Counter[int]()
        for step in (step for step in route if total[step.stage] > 1):
            so_far[step.stage] += 1
            repeated[family, step.name] = so_far[step.stage], total[step.stage]
    ops = plant.ops
    if not repeated:
        return Passes(*np.ones((2, len(ops)), np.int64))
    family_of = np.array([lot.family for lot in plant.lots], np.int64)[ops.lot]
    _, examples, kind = np.unique(family_of * len(ops.visits) + ops.visit_number, True, True)
    found = [repeated.get((family_of[op], ops.step(op).name), (1, 1)) for op in examples]
    return Passes(*np.array(found, np.int64).reshape(-1, 2)[kind].T)
