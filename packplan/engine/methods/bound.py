"""A proved lower bound on the setup of any plan without overload or lateness.

Each stage is relaxed to a flow of machines through families. A set of families must be entered at least as often
as its work needs machines. HiGHS solves that linear program, with arcs and sets added as they are found to matter.
The bound is then worked out from the dual values over all arcs, so it holds whatever the solver's tolerances.
"""

import math
import time
from collections.abc import Callable

import highspy
import numpy as np

from packplan.engine.methods.windows import Windows, has_hopeless_lot, machine_shares, machines_needed, time_windows
from packplan.engine.plant import Plant
from packplan.engine.problem import make_problem
from packplan.engine.shop import NEVER, NONE, Shop

_FIRST_ARCS = 6
_GROWTH_WORK = 2_000_000


def setup_bound(plant: Plant, seconds: float = 1.0, stop: Callable[[], bool] = lambda: False) -> int | None:
    """None if it finds that no such plan exists. Pins are ignored. More time gives a bound at least as tight."""
    deadline = time.perf_counter() + seconds
    shop = make_problem(plant).shop
    windows = time_windows(shop)
    if has_hopeless_lot(shop, windows):
        return None
    relaxations, idle = [], 0
    for stage in range(len(shop.wait)):
        if (shop.run[stage] != NONE).any():
            relaxations.append(_Relaxation(shop, windows, stage))
        else:
            idle += int(shop.first_setup[shop.stage_from[stage] : shop.stage_from[stage + 1], -1].sum())
    unfinished = list(relaxations)
    while unfinished and (left := deadline - time.perf_counter()) > 0 and not stop():
        relaxation = unfinished.pop(0)
        if relaxation.tighten(left):
            unfinished.append(relaxation)
    if any(relaxation.impossible for relaxation in relaxations):
        return None
    return idle + sum(relaxation.bound for relaxation in relaxations)


class _Relaxation:
    """Arcs are [source, target]: from the families and each kind of machine, to the families and Idle."""

    def __init__(self, shop: Shop, windows: Windows, stage: int) -> None:
        lots = np.flatnonzero(shop.run[stage] != NONE)
        families, family_of, self.lots_of = np.unique(shop.family[lots], return_inverse=True, return_counts=True)
        self.size = size = len(families)
        self.shares = machine_shares(shop, windows, stage)[families]
        machines = slice(shop.stage_from[stage], shop.stage_from[stage + 1])
        targets = np.append(families, -1)
        first = np.where(shop.qualified[machines], shop.first_setup[machines].astype(np.int64), NEVER)
        first[:, -1] = shop.first_setup[machines, -1]
        kinds, self.machines_of = np.unique(first[:, targets], axis=0, return_counts=True)
        setups = np.vstack([shop.setup[stage][np.ix_(families, targets)].astype(np.int64), kinds])
        soonest_end, latest_start = np.full(size, 2 * NEVER), np.full(size, -NEVER)
        np.minimum.at(soonest_end, family_of, windows.earliest_end[stage, lots])
        np.maximum.at(latest_start, family_of, windows.latest_end[stage, lots] - shop.run[stage, lots])
        self.possible = setups < NEVER
        self.possible[:size, :size] = soonest_end[:, None] + setups[:size, :size] <= latest_start
        np.fill_diagonal(self.possible[:size], False)
        # Every lot is charged its family's own setup, and an arc into the family what it costs beyond that.
        own = np.append(setups.diagonal()[:size], 0)
        self.constant = int(own[:size] @ self.lots_of)
        self.cost = np.where(self.possible, setups - own, np.inf)
        self.step = max(1, int(np.gcd.reduce(np.append(setups[self.possible], own))))
        self.most_out = np.append(self.lots_of, self.machines_of)
        self.most_in = np.append(self.lots_of, self.machines_of.sum())
        self.sets = np.zeros((0, size), np.bool_)
        self.needs = np.zeros(0)
        self.arcs = np.zeros((0, 2), np.int64)
        self.highs: highspy.Highs | None = None
        cheapest = self.cost[:, :size].min(axis=0)
        self.impossible = bool(np.isinf(cheapest).any())
        self.bound = 0
        if not self.impossible:
            self._raise_to(
                self.constant + cheapest @ np.where(cheapest > 0, machines_needed(self.shares), self.lots_of)
            )

    def _raise_to(self, value: float) -> None:
        self.bound = max(self.bound, math.ceil((value - 1e-3) / self.step) * self.step)

    def _begin(self) -> highspy.Highs:
        """Rows: each source's balance, then the sets. The first columns are costly stand-ins that keep it solvable."""
        self.highs = highs = highspy.Highs()
        highs.silent()
        size = self.size
        supply = np.append(np.zeros(size), self.machines_of).astype(np.float64)
        highs.addRows(
            len(supply), supply, supply, 0, np.zeros(len(supply), np.int32), np.zeros(0, np.int32), np.zeros(0)
        )
        dear = np.full(size, 20.0 * (np.abs(self.cost[self.possible]).max() + 1))
        starts, nothing = np.zeros(size, np.int32), np.zeros(0, np.int32)
        highs.addCols(size, dear, np.zeros(size), np.full(size, np.inf), 0, starts, nothing, np.zeros(0))
        self._add_sets(np.eye(size, dtype=np.bool_))
        wanted = _least_of_lines(self.cost + np.random.default_rng(0).random(self.cost.shape) / 2, _FIRST_ARCS)
        wanted[:, -1] = True
        self._add_arcs(np.argwhere(wanted & self.possible))
        return highs

    def _enters(self, sets: np.ndarray, arcs: np.ndarray) -> np.ndarray:
        """[set, arc]"""
        padded = np.pad(sets, ((0, 0), (0, len(self.machines_of))))
        return padded[:, arcs[:, 1]] & ~padded[:, arcs[:, 0]]

    def _add_sets(self, sets: np.ndarray) -> None:
        assert self.highs is not None
        needs = machines_needed(sets @ self.shares)
        rows, columns = np.nonzero(np.hstack([sets, self._enters(sets, self.arcs)]))
        starts = np.searchsorted(rows, np.arange(len(sets))).astype(np.int32)
        most = np.maximum(needs, sets @ self.lots_of)
        self.highs.addRows(len(sets), needs, most, len(rows), starts, columns.astype(np.int32), np.ones(len(rows)))
        self.sets, self.needs = np.vstack([self.sets, sets]), np.append(self.needs, needs)

    def _add_arcs(self, arcs: np.ndarray) -> None:
        assert self.highs is not None
        count = len(arcs)
        balance = np.zeros((count, len(self.cost)), np.int8)
        balance[np.arange(count), arcs[:, 0]] = 1
        into_family = np.flatnonzero(arcs[:, 1] < self.size)
        balance[into_family, arcs[into_family, 1]] = -1
        entries = np.hstack([balance, self._enters(self.sets, arcs).T])
        columns, rows = np.nonzero(entries)
        starts = np.searchsorted(columns, np.arange(count)).astype(np.int32)
        self.highs.addCols(
            count, self.cost[arcs[:, 0], arcs[:, 1]], np.zeros(count), np.full(count, np.inf),
            len(rows), starts, rows.astype(np.int32), entries[columns, rows].astype(np.float64),
        )  # fmt: skip
        self.arcs = np.vstack([self.arcs, arcs])

    def tighten(self, seconds: float) -> bool:
        """One round of solving and adding; False when nothing is left to add."""
        if self.impossible:
            return False
        highs = self.highs or self._begin()
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return False
        solution = highs.getSolution()
        reduced = self._prove(np.array(solution.row_dual))
        flows = np.array(solution.col_value)
        sets = self._sets_entered_too_seldom(flows[: self.size], flows[self.size :])
        reduced[self.arcs[:, 0], self.arcs[:, 1]] = 0
        arcs = np.argwhere(_least_of_lines(reduced, 3) & (reduced < -1e-6))
        if len(sets):
            self._add_sets(sets)
        if len(arcs):
            self._add_arcs(arcs)
        self.impossible = self.needs.max() > self.machines_of.sum()
        return bool(len(sets) or len(arcs))

    def _prove(self, duals: np.ndarray) -> np.ndarray:
        """Raise the bound to the Lagrangian value of these duals, and give the reduced costs."""
        size, sources = self.size, len(self.cost)
        balance, entry = duals[:sources], duals[sources:]
        sets, entry = self.sets[entry != 0].astype(np.float64), entry[entry != 0]
        reduced = self.cost - balance[:, None]
        reduced[:, :size] += balance[:size] - entry @ sets
        reduced[:size, :size] += (sets.T * entry) @ sets
        limits = np.where(entry > 0, machines_needed(sets @ self.shares), sets @ self.lots_of)
        gains = np.minimum(0, reduced)
        shortfall = max(gains.min(axis=0) @ self.most_in, gains.min(axis=1) @ self.most_out)
        self._raise_to(self.constant + balance[size:] @ self.machines_of + entry @ limits + shortfall)
        return reduced

    def _sets_entered_too_seldom(self, stand_ins: np.ndarray, flows: np.ndarray) -> np.ndarray:
        """Grow a set from each of many families along the flow, and keep each at its worst shortfall."""
        size = self.size
        flow = np.zeros(self.cost.shape)
        flow[self.arcs[:, 0], self.arcs[:, 1]] = flows
        inflow, between = flow[:, :size].sum(axis=0) + stand_ins, flow[:size, :size] + flow[:size, :size].T
        count = min(size, max(8, _GROWTH_WORK // (size * size)))
        added = np.random.default_rng(len(self.sets)).permutation(size)[:count]
        rows = np.arange(count)
        ties = 1e-6 / (1 + np.abs(np.minimum(self.cost[:size, :size], self.cost[:size, :size].T)))
        members, worst = np.zeros((2, count, size), np.bool_)
        linked, liked = np.zeros((2, count, size))
        entries, largest, shares = np.zeros(count), np.full(count, 0.02), np.zeros((count, self.shares.shape[1]))
        for _ in range(size):
            members[rows, added] = True
            entries += inflow[added] - linked[rows, added]
            linked += between[added]
            liked += ties[added]
            shares += self.shares[added]
            shortfall = machines_needed(shares) - entries
            worse = shortfall > largest + 1e-6
            largest[worse], worst[worse] = shortfall[worse], members[worse]
            added = np.where(members, -np.inf, linked - inflow + liked).argmax(axis=1)
        return np.unique(worst[worst.any(axis=1)], axis=0)


def _least_of_lines(values: np.ndarray, count: int) -> np.ndarray:
    """Marks the smallest few of each row and of each column."""
    marks = np.zeros(values.shape, np.bool_)
    for axis in (0, 1):
        few = min(count, values.shape[axis])
        np.put_along_axis(marks, np.argpartition(values, few - 1, axis=axis).take(range(few), axis=axis), True, axis)
    return marks
