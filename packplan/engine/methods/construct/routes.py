"""Lets a method that plans stage by stage see each lot's whole way, through later passes and past its split."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms
from packplan.engine.model.arrays import NONE, Ints


class Routes:
    """For estimates only: a lot that is split goes on as its most urgent sub-lot does, to that one's due time."""

    def __init__(self, shop: Shop, terms: Terms) -> None:
        self._shop, ops, first = shop, shop.ops, shop.lots["first"]
        children = np.flatnonzero(ops["previous"][first] != NONE)
        work = np.bincount(ops["lot"], ops["least_run"], len(first))
        children = children[np.argsort((work - terms.due)[children], kind="stable")]
        self.onward = ops["next"].copy()
        self.onward[ops["previous"][first[children]]] = first[children]
        heirs = np.arange(len(first))
        heirs[ops["lot"][ops["previous"][first[children]]]] = children
        self.due = terms.due[heirs][ops["lot"]]
        """By operation: when its way must end."""
        self.counted = np.bincount(heirs, minlength=len(first)).clip(1)[ops["lot"]]
        """On how many of these ways each operation lies."""

    @cached_property
    def layers(self) -> list[Ints]:
        """The operations, stage by stage. Each time that a route comes back, it begins another pass."""
        stage, previous = self._shop.ops["stage"], self._shop.ops["previous"]
        passes = comes_back = ((previous != NONE) & (stage <= stage[previous])).astype(np.int64)
        while passes.any() and ((more := comes_back + passes[previous] * (previous != NONE)) != passes).any():
            passes = more
        layer = passes * len(self._shop.stages) + stage
        order = np.argsort(layer, kind="stable")
        return np.split(order, np.flatnonzero(np.diff(layer[order])) + 1) if len(order) else []

    def summed_onward(self, values: NDArray[np.float64] | Ints) -> np.ndarray:
        """Over each operation and all that follow it."""
        sums = np.append(values, 0)
        for ops in reversed(self.layers):
            sums[ops] += sums[self.onward[ops]]
        return sums[:-1]

    @cached_property
    def time_ahead(self) -> Ints:
        """The runs and waits from each operation's start to the end of its way."""
        return self.summed_onward(self._shop.ops["least_run"] + self._shop.ops["wait"] * (self.onward != NONE))
