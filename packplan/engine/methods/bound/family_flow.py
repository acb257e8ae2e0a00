"""One stage, relaxed to a flow of machines through families and periods.

A node is a machine being set up for a family during a period. An arc changes the family within a period, at its
setup, or keeps it into the next period, for nothing. A set of nodes must be entered at least as often as the lots
that can start only there need machines. HiGHS solves that linear program, with arcs and sets added as they are found
to matter. The bound is then worked out from the dual values over all arcs, so it holds whatever the solver's
tolerances.
"""

import itertools
import math
from typing import NamedTuple

import highspy
import numpy as np

from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms
from packplan.engine.methods.bound.short_sets import short_sets
from packplan.engine.methods.bound.windows import Windows, lot_shares, machines_needed, open_ops
from packplan.engine.model.arrays import NEVER, Ints

_FIRST_ARCS = 6
_GROWTH_WORK = 2_000_000

Span = tuple[int, int]
"""The first and last of some periods in a row."""


class _Work(NamedTuple):
    """Each family's lots that must start within a span."""

    shares: np.ndarray
    needs: np.ndarray
    """Machines, for each family alone; 0 where it has no such lot."""


def _work_by_span(family_of: Ints, first: Ints, last: Ints, shares: np.ndarray, periods: int) -> dict[Span, _Work]:
    width, works = int(family_of.max()) + 1, {}
    for begin, end in itertools.combinations_with_replacement(range(periods), 2):
        inside = (first >= begin) & (last <= end)
        if inside.any():
            summed = np.zeros((width, shares.shape[1]))
            np.add.at(summed, family_of[inside], shares[inside])
            summed = np.ascontiguousarray(summed[:, summed.sum(axis=0) > 1])  # the others never ask for two machines
            has_lots = np.bincount(family_of[inside], minlength=width) > 0
            works[begin, end] = _Work(summed, machines_needed(summed) * has_lots)
    return works


class FamilyFlow:
    """Nodes are numbered period by period. Arcs run from the nodes and each kind of machine, to the nodes and Idle."""

    def __init__(self, shop: Shop, terms: Terms, windows: Windows, stage: int, cuts: Ints) -> None:
        """`cuts` are the times at which the second and later periods begin."""
        ops = open_ops(shop, terms, stage)
        families, family_of, self.lots_of = np.unique(shop.ops["recipe"][ops], return_inverse=True, return_counts=True)
        self.width, self.periods = width, periods = len(families), len(cuts) + 1
        self.size = size = width * periods
        earliest, latest = (
            windows.earliest_start[ops],
            windows.latest_end[ops] - shop.ops["least_run"][ops],
        )
        first, last = np.searchsorted(cuts, [earliest, latest], "right")
        self.work = _work_by_span(family_of, first, last, lot_shares(shop, terms, windows, stage), periods)

        starts, targets = terms.first_setups(shop, stage), np.append(families, -1)
        is_able = shop.able[shop.machines["able_row"][shop.machines_at(stage), None] + families]
        starts[:, families] = np.where(is_able, starts[:, families], NEVER)
        kinds, self.machines_of = np.unique(starts[:, targets], axis=0, return_counts=True)
        setups = np.vstack([shop.setup_matrix(stage)[np.ix_(families, targets)].astype(np.int64), kinds])
        soonest_end, latest_start = np.full(width, 2 * NEVER), np.full(width, -NEVER)
        np.minimum.at(soonest_end, family_of, windows.earliest_end[ops])
        np.maximum.at(latest_start, family_of, latest)
        possible, changed_at = setups < NEVER, soonest_end[:, None] + setups[:width, :width]
        possible[:width, :width] = changed_at <= latest_start
        np.fill_diagonal(possible[:width], False)
        # Every lot is charged its family's own setup, and an arc into the family what it costs beyond that.
        own = np.append(setups.diagonal()[:width], 0)
        self.constant = int(own[:width] @ self.lots_of)
        self.step = max(1, int(np.gcd.reduce(np.append(setups[possible], own))))
        changes = np.where(possible, setups - own, np.inf)
        self.changes = changes[:width, :width]

        # A change belongs to the period in which the run after it starts.
        self.cost = np.full((size + len(kinds), size + 1), np.inf)
        for period, end in enumerate([*cuts, 4 * NEVER]):
            nodes = slice(period * width, (period + 1) * width)
            may_start = np.bincount(family_of[(first <= period) & (period <= last)], minlength=width) > 0
            self.cost[nodes, nodes] = np.where(may_start & (changed_at < end), self.changes, np.inf)
        self.keeping = np.arange(size - width), np.arange(width, size)
        self.cost[self.keeping] = 0
        self.cost[size:, :width], self.cost[size - width :, -1] = changes[width:, :width], changes[:, -1]

        self.most_out = np.append(np.tile(self.lots_of, periods), self.machines_of)
        self.most_in = np.append(np.tile(self.lots_of, periods), self.machines_of.sum())
        self.sets = np.zeros((0, size), np.bool_)
        self.needs, self.mosts = np.zeros(0), np.zeros(0)
        self.arcs = np.zeros((0, 2), np.int64)
        self.highs: highspy.Highs | None = None
        cheapest = changes[:, :width].min(axis=0)
        self.impossible = bool(np.isinf(cheapest).any())
        self.bound = 0
        if not self.impossible:
            entries = np.where(cheapest > 0, self.work[0, periods - 1].needs, self.lots_of)
            self._raise_to(self.constant + cheapest @ entries)

    def _raise_to(self, value: float) -> None:
        self.bound = max(self.bound, math.ceil((value - 1e-3) / self.step) * self.step)

    def _begin(self) -> highspy.Highs:
        """Rows: each source's balance, then the sets. The first columns are costly stand-ins that keep it solvable."""
        self.highs = highs = highspy.Highs()
        highs.silent()
        size, possible = self.size, np.isfinite(self.cost)
        supply = np.append(np.zeros(size), self.machines_of).astype(np.float64)
        highs.addRows(
            len(supply), supply, supply, 0, np.zeros(len(supply), np.int32), np.zeros(0, np.int32), np.zeros(0)
        )
        dear = np.full(size, 20.0 * (np.abs(self.cost[possible]).max() + 1))
        starts, nothing = np.zeros(size, np.int32), np.zeros(0, np.int32)
        highs.addCols(size, dear, np.zeros(size), np.full(size, np.inf), 0, starts, nothing, np.zeros(0))
        self._add_sets({span: np.eye(self.width, dtype=np.bool_)[self._needs_a_row(span)] for span in self.work})
        wanted = _least_of_lines(self.cost + np.random.default_rng(0).random(self.cost.shape) / 2, _FIRST_ARCS)
        wanted[:, -1] = wanted[self.keeping] = True
        self._add_arcs(np.argwhere(wanted & possible))
        return highs

    def _needs_a_row(self, span: Span) -> np.ndarray:
        """The families whose need no shorter span implies. The whole span also keeps the program bounded."""
        begin, end = span
        shorter = [] if span == (0, self.periods - 1) else [(begin + 1, end), (begin, end - 1)]
        implied = [self.work[each].needs for each in shorter if each in self.work]
        return self.work[span].needs > np.max([np.zeros(self.width), *implied], axis=0)

    def _enters(self, sets: np.ndarray, arcs: np.ndarray) -> np.ndarray:
        """[set, arc]"""
        padded = np.pad(sets, ((0, 0), (0, len(self.machines_of))))
        return padded[:, arcs[:, 1]] & ~padded[:, arcs[:, 0]]

    def _add_sets(self, found: dict[Span, np.ndarray]) -> None:
        """Each set is some families over a span."""
        assert self.highs is not None
        period = np.arange(self.size) // self.width
        sets = np.vstack(
            [np.tile(each, self.periods) & (a <= period) & (period <= b) for (a, b), each in found.items()]
        )
        needs = np.concatenate([machines_needed(each @ self.work[span].shares) for span, each in found.items()])
        mosts = np.maximum(needs, np.vstack([*found.values()]) @ self.lots_of)
        rows, columns = np.nonzero(np.hstack([sets, self._enters(sets, self.arcs)]))
        starts = np.searchsorted(rows, np.arange(len(sets))).astype(np.int32)
        self.highs.addRows(len(sets), needs, mosts, len(rows), starts, columns.astype(np.int32), np.ones(len(rows)))
        self.sets = np.vstack([self.sets, sets])
        self.needs, self.mosts = np.append(self.needs, needs), np.append(self.mosts, mosts)

    def _add_arcs(self, arcs: np.ndarray) -> None:
        assert self.highs is not None
        count = len(arcs)
        balance = np.zeros((count, len(self.cost)), np.int8)
        balance[np.arange(count), arcs[:, 0]] = 1
        into_node = np.flatnonzero(arcs[:, 1] < self.size)
        balance[into_node, arcs[into_node, 1]] = -1
        entries = np.hstack([balance, self._enters(self.sets, arcs).T])
        columns, rows = np.nonzero(entries)
        starts = np.searchsorted(columns, np.arange(count)).astype(np.int32)
        self.highs.addCols(
            count, self.cost[arcs[:, 0], arcs[:, 1]], np.zeros(count), np.full(count, np.inf),
            len(rows), starts, rows.astype(np.int32), entries[columns, rows].astype(np.float64),
        )  # fmt: skip
        self.arcs = np.vstack([self.arcs, arcs])

    def tighten(self, seconds: float) -> bool:
        """One round of solving and adding, or as much of it as the time allows; False when nothing is left to add."""
        if self.impossible:
            return False
        highs = self.highs or self._begin()
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return bool(highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit)
        solution = highs.getSolution()
        reduced = self._prove(np.array(solution.row_dual))
        flows = np.array(solution.col_value)
        sets = self._sets_entered_too_seldom(flows[: self.size], flows[self.size :])
        reduced[self.arcs[:, 0], self.arcs[:, 1]] = 0
        arcs = np.argwhere(_least_of_lines(reduced, 3) & (reduced < -1e-6))
        if sets:
            self._add_sets(sets)
        if len(arcs):
            self._add_arcs(arcs)
        self.impossible = self.needs.max() > self.machines_of.sum()
        return bool(sets or len(arcs))

    def _prove(self, duals: np.ndarray) -> np.ndarray:
        """Raise the bound to the Lagrangian value of these duals, and give the reduced costs."""
        size, sources = self.size, len(self.cost)
        balance, entry = duals[:sources], duals[sources:]
        value = self.constant + balance[size:] @ self.machines_of + entry @ np.where(entry > 0, self.needs, self.mosts)
        sets, entry = self.sets[entry != 0].astype(np.float64), entry[entry != 0]
        reduced = self.cost - balance[:, None]
        reduced[:, :size] += balance[:size] - entry @ sets
        reduced[:size, :size] += (sets.T * entry) @ sets
        gains = np.minimum(0, reduced)
        self._raise_to(value + max(gains.min(axis=0) @ self.most_in, gains.min(axis=1) @ self.most_out))
        return reduced

    def _sets_entered_too_seldom(self, stand_ins: np.ndarray, flows: np.ndarray) -> dict[Span, np.ndarray]:
        width, size = self.width, self.size
        flow = np.zeros(self.cost.shape)
        flow[self.arcs[:, 0], self.arcs[:, 1]] = flows
        into = (flow[:, :size].sum(axis=0) + stand_ins).reshape(-1, width)
        kept = flow[self.keeping].reshape(-1, width)
        changed = np.array([flow[at : at + width, at : at + width] for at in range(0, size, width)])
        ties = 1e-6 / (1 + np.abs(np.minimum(self.changes, self.changes.T)))
        chance, found = np.random.default_rng(len(self.sets)), {}
        for (begin, end), work in self.work.items():
            inflow = into[begin : end + 1].sum(axis=0) - kept[begin:end].sum(axis=0)
            between = changed[begin : end + 1].sum(axis=0)
            seeds = chance.permutation(np.flatnonzero(work.needs))[: max(8, _GROWTH_WORK // width**2)]
            if len(sets := short_sets(seeds, inflow, between + between.T, ties, work.shares)):
                found[begin, end] = sets
        return found


def _least_of_lines(values: np.ndarray, count: int) -> np.ndarray:
    """Marks the smallest few of each row and of each column."""
    marks = np.zeros(values.shape, np.bool_)
    for axis in (0, 1):
        few = min(count, values.shape[axis])
        np.put_along_axis(marks, np.argpartition(values, few - 1, axis=axis).take(range(few), axis=axis), True, axis)
    return marks
