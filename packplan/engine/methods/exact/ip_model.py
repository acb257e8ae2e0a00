"""The integer program of Pearn and Chung's report, repaired and tightened. docs/methods.md gives the formulation."""

import itertools
from collections.abc import Iterable, Iterator

import highspy
import numpy as np

from packplan.engine.core.arrays import NEVER, NONE, allowed, run_times
from packplan.engine.core.calendar import ALWAYS_OPEN
from packplan.engine.core.queues import Queues, from_lists, queue_of
from packplan.engine.core.timing import timed
from packplan.engine.methods.bound.windows import machine_shares, machines_needed, time_windows
from packplan.engine.replan.freeze import Problem
from packplan.text import tr

MOST_ARCS_TO_SOLVE = 60_000
MOST_ARCS_TO_WRITE = 1_000_000
_MOST_FAMILY_SETS = 70

Terms = Iterable[tuple[int, float]]


class Refused(Exception):
    """The integer program cannot take this plant. The message names the cause."""


def refuse_if_unfit(problem: Problem, most_arcs: int) -> None:
    shop = problem.shop
    if (shop.calendar != ALWAYS_OPEN).any():
        cause = tr("downtime") if any(each.to_s > 0 for each in problem.plant.downtime) else tr("time between shifts")
        raise Refused(
            tr("The integer program does not model closed time, and this plant has {cause}. Use Optimise.").format(
                cause=cause
            )
        )
    if shop.tools.at_stage.any():
        tool = problem.plant.tools[shop.tools.needed.max()].name
        message = tr(
            "The integer program does not model tools, and machines may have to wait for {tool}. Use Optimise."
        )
        raise Refused(message.format(tool=tool))
    if shop.hot.any():
        message = tr("The integer program does not model hot lots, and {lot} is one. Use Optimise.")
        raise Refused(message.format(lot=problem.plant.lots[int(shop.hot.argmax())].order))
    arcs = sum(int((allowed(shop, stage).sum(axis=1) ** 2).sum()) for stage in range(len(shop.wait)))
    if arcs > most_arcs:
        message = tr(
            "This plant is too large for the integer program: it needs {count:,} precedence variables, and the limit "
            "is {most:,}. Use Optimise."
        )
        raise Refused(message.format(count=arcs, most=most_arcs))


class Model:
    """Variables are named by number, counted from 1 in the order of the tables; lot 0 is Idle."""

    def __init__(self, problem: Problem) -> None:
        self.shop = shop = problem.shop
        self.assigned: dict[tuple[int, int], int] = {}
        """x: by machine and lot."""
        self.follows: dict[tuple[int, int, int], int] = {}
        """z: by machine, lot before and lot after; NONE is Idle."""
        self.starts: dict[tuple[int, int], int] = {}
        """t: by stage and lot."""
        self._columns: list[tuple[str, float, float, float, bool]] = []
        self._rows: list[tuple[str, float, float]] = []
        self._entries: list[list[tuple[int, float]]] = []
        self._twins: list[list[int]] = []
        self._windows = time_windows(shop)
        self._earliest = self._windows.earliest_start
        self._latest = np.maximum(
            self._earliest, np.minimum(self._windows.latest_end - shop.least_run, self._horizon())
        )
        heads = problem.schedule(from_lists([[]] * len(shop.free)))
        self._offset = heads.figures.workload_s - int(shop.first_setup[:, -1].sum())
        for stage in range(len(shop.wait)):
            self._add_stage(stage)
        self._order_stages()

    def _horizon(self) -> int:
        """No run need start later than this: everything in a row, after the last release."""
        shop = self.shop
        longest = np.maximum(shop.setup.max(axis=(1, 2)), shop.first_setup.max())
        work = shop.runs.clip(0).sum() + (longest[:, None] * shop.visits).sum() + shop.wait.sum()
        return int(max(shop.ready.max(initial=0), shop.free.max(), shop.not_before.max(initial=0)) + work)

    def _variable(self, name: str, cost: float = 0, low: float = 0, high: float = 1, binary: bool = True) -> int:
        self._columns.append((name, cost, low, high, binary))
        return len(self._columns) - 1

    def _row(self, name: str, terms: Terms, low: float = -np.inf, high: float = np.inf) -> None:
        self._rows.append((name, low, high))
        self._entries.append([(column, value) for column, value in terms if value])

    def _slowness(self, stage: int, lot: int) -> list[tuple[int, float]]:
        """How much longer the run is than on the fastest machine."""
        shop = self.shop
        machines = (m for m in range(shop.stage_from[stage], shop.stage_from[stage + 1]) if (m, lot) in self.assigned)
        extra = ((self.assigned[m, lot], int(run_times(shop, m, lot) - shop.least_run[stage, lot])) for m in machines)
        return [(column, seconds) for column, seconds in extra if seconds]

    def _add_stage(self, stage: int) -> None:
        shop = self.shop
        lots = np.flatnonzero(shop.visits[stage]).tolist()
        machines = range(shop.stage_from[stage], shop.stage_from[stage + 1])
        for lot in lots:
            bounds = self._earliest[stage, lot], self._latest[stage, lot]
            self.starts[stage, lot] = self._variable(f"t_{lot + 1}_{stage + 1}", 0, *bounds, binary=False)
        kinds: dict[bytes, list[int]] = {}
        arcs: dict[tuple[int, int], list[int]] = {}
        for machine, may_run in zip(machines, allowed(shop, stage), strict=True):
            self._add_machine(stage, machine, np.flatnonzero(may_run).tolist(), arcs)
            own = [shop.free[machine], shop.capacity[machine], shop.speed[machine]]
            facts = np.concatenate([may_run, shop.first_setup[machine], own])
            kinds.setdefault(facts.tobytes(), []).append(machine)
        for lot in lots:
            choices = [machine for machine in machines if (machine, lot) in self.assigned]
            self._row(f"once_{lot + 1}_{stage + 1}", ((self.assigned[machine, lot], 1) for machine in choices), 1, 1)
            first = [
                (self.follows[machine, NONE, lot], -(shop.free[machine] + shop.first_setup[machine, shop.family[lot]]))
                for machine in choices
            ]
            self._row(f"first_{lot + 1}_{stage + 1}", [(self.starts[stage, lot], 1), *first], 0)
        self._sequence(stage, arcs)
        for twins in kinds.values():
            self._break_symmetry(twins, lots)
        if lots:
            self._enter_families(stage, lots, arcs)

    def _add_machine(self, stage: int, machine: int, lots: list[int], arcs: dict[tuple[int, int], list[int]]) -> None:
        shop, first_column = self.shop, len(self._columns)
        for lot in lots:
            self.assigned[machine, lot] = self._variable(
                f"x_{lot + 1}_{machine + 1}", int(run_times(shop, machine, lot))
            )
        nodes = [NONE, *lots]
        family = {lot: -1 if lot == NONE else int(shop.family[lot]) for lot in nodes}
        soonest_end, latest = (self._earliest[stage] + shop.least_run[stage]).tolist(), self._latest[stage].tolist()
        into: dict[int, list[int]] = {lot: [] for lot in nodes}
        out_of: dict[int, list[int]] = {lot: [] for lot in nodes}
        for before in nodes:
            setups = (shop.first_setup[machine] if before == NONE else shop.setup[stage, family[before]]).tolist()
            for after in nodes:
                setup = setups[family[after]]
                if NONE in (before, after) or (before != after and soonest_end[before] + setup <= latest[after]):
                    column = self._variable(f"z_{before + 1}_{after + 1}_{machine + 1}", setup)
                    self.follows[machine, before, after] = column
                    arcs.setdefault((before, after), []).append(column)
                    out_of[before].append(column)
                    into[after].append(column)
        self._row(f"begin_{machine + 1}", ((column, 1) for column in out_of[NONE]), 1, 1)
        for lot, (name, columns) in itertools.product(lots, (("in", into), ("out", out_of))):
            terms = [*((column, 1) for column in columns[lot]), (self.assigned[machine, lot], -1)]
            self._row(f"{name}_{lot + 1}_{machine + 1}", terms, 0, 0)
        if shop.capacity[machine] < NEVER:
            workload = ((column, self._columns[column][1]) for column in range(first_column, len(self._columns)))
            self._row(f"capacity_{machine + 1}", workload, high=shop.capacity[machine])

    def _sequence(self, stage: int, arcs: dict[tuple[int, int], list[int]]) -> None:
        """A lot starts after the one before it, with the smallest big M that the windows allow."""
        shop = self.shop
        slowness = {lot: self._slowness(stage, lot) for lot in np.flatnonzero(shop.visits[stage]).tolist()}
        for (before, after), columns in arcs.items():
            if NONE in (before, after):
                continue
            name = f"{before + 1}_{after + 1}_{stage + 1}"
            gap = shop.least_run[stage, before] + shop.setup[stage, shop.family[before], shop.family[after]]
            big = self._latest[stage, before] + gap - self._earliest[stage, after]
            big += max((seconds for _, seconds in slowness[before]), default=0)
            if big > 0:
                times = [(self.starts[stage, after], 1), (self.starts[stage, before], -1), *_less(slowness[before])]
                self._row(f"follow_{name}", [*times, *((column, -big) for column in columns)], gap - big)
            if before < after and (after, before) in arcs:
                self._row(f"oneway_{name}", ((column, 1) for column in columns + arcs[after, before]), high=1)

    def _break_symmetry(self, twins: list[int], lots: list[int]) -> None:
        """Identical machines are ordered by their lowest lot."""
        self._twins.append(twins)
        lots = [lot for lot in lots if (twins[0], lot) in self.assigned]
        for (earlier, later), (rank, lot) in itertools.product(itertools.pairwise(twins), enumerate(lots)):
            lower = ((self.assigned[earlier, other], -1) for other in lots[:rank])
            self._row(f"twin_{lot + 1}_{later + 1}", [(self.assigned[later, lot], 1), *lower], high=0)

    def _enter_families(self, stage: int, lots: list[int], arcs: dict[tuple[int, int], list[int]]) -> None:
        """Machines must enter a set of families as often as its work needs them."""
        family = self.shop.family.tolist()
        shares = machine_shares(self.shop, self._windows, stage)
        for number, members in enumerate(_small_sets(sorted({family[lot] for lot in lots})), 1):
            inside = {lot for lot in lots if family[lot] in members}
            entries = [
                (column, 1) for after in inside for before in (NONE, *lots) if before not in inside
                for column in arcs.get((before, after), ())
            ]  # fmt: skip
            self._row(f"enter_{number}_{stage + 1}", entries, float(machines_needed(shares[list(members)].sum(axis=0))))

    def _order_stages(self) -> None:
        shop = self.shop
        forked = {child: (stage, parent) for stage, parent, child in shop.forks.tolist() if shop.visits[stage, parent]}
        for lot in range(len(shop.family)):
            stages = np.flatnonzero(shop.visits[:, lot]).tolist()
            route = [*([forked[lot]] if lot in forked else []), *((stage, lot) for stage in stages)]
            for op, later in itertools.pairwise(route):
                times = [(self.starts[later], 1), (self.starts[op], -1), *_less(self._slowness(*op))]
                self._row(f"stage_{lot + 1}_{later[0] + 1}", times, shop.least_run[op] + shop.wait[op[0]])
            # A window that has closed is a row, since a file cannot hold a variable with crossed bounds.
            for stage in stages:
                last_start = self._windows.latest_end[stage, lot] - shop.least_run[stage, lot]
                slowness = self._slowness(stage, lot)
                if last_start < self._earliest[stage, lot] or (slowness and last_start < NEVER >> 1):
                    self._row(f"due_{lot + 1}_{stage + 1}", [(self.starts[stage, lot], 1), *slowness], high=last_start)

    def highs(self) -> highspy.Highs:
        program = highspy.HighsLp()
        program.model_name_, program.offset_ = "PackPlan", float(self._offset)
        program.num_col_, program.num_row_ = len(self._columns), len(self._rows)
        names, costs, lows, highs, binary = zip(*self._columns, strict=True)
        program.col_names_ = list(names)
        program.col_cost_, program.col_lower_, program.col_upper_ = np.array([costs, lows, highs], np.float64)
        kinds = highspy.HighsVarType
        program.integrality_ = [kinds.kInteger if each else kinds.kContinuous for each in binary]
        row_names, row_lows, row_highs = zip(*self._rows, strict=True)
        program.row_names_ = list(row_names)
        program.row_lower_, program.row_upper_ = np.array([row_lows, row_highs], np.float64)
        matrix = program.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_ = np.cumsum([0, *map(len, self._entries)])
        matrix.index_ = [column for row in self._entries for column, _ in row]
        matrix.value_ = [float(value) for row in self._entries for _, value in row]
        solver = highspy.Highs()
        solver.silent()
        solver.passModel(program)
        return solver

    def values_of(self, queues: Queues) -> np.ndarray:
        """The variables of a plan that has no overload and no lateness."""
        lists = [queue_of(queues, machine).tolist() for machine in range(len(queues.size))]
        for twins in self._twins:
            ordered = sorted((lists[machine] for machine in twins), key=lambda lots: min(lots, default=NEVER))
            for machine, lots in zip(twins, ordered, strict=True):
                lists[machine] = lots
        values, times = np.zeros(len(self._columns)), timed(self.shop, queues)
        for machine, lots in enumerate(lists):
            values[[self.assigned[machine, lot] for lot in lots]] = 1
            values[[self.follows[machine, a, b] for a, b in itertools.pairwise([NONE, *lots, NONE])]] = 1
        for op, column in self.starts.items():
            values[column] = times.start[op]
        return values

    def queues_of(self, values: np.ndarray) -> Queues:
        """By start time, which gives a whole plan even if the solver's tolerance let a loop of arcs through."""
        lists: list[list[int]] = [[] for _ in self.shop.free]
        for (stage, lot), _ in sorted(self.starts.items(), key=lambda item: values[item[1]]):
            machines = range(self.shop.stage_from[stage], self.shop.stage_from[stage + 1])
            choices = [(values[self.assigned[m, lot]], m) for m in machines if (m, lot) in self.assigned]
            lists[max(choices)[1]].append(lot)
        return from_lists(lists)


def _less(terms: Terms) -> Terms:
    return ((column, -value) for column, value in terms)


def _small_sets(families: list[int]) -> Iterator[tuple[int, ...]]:
    """Every set if there are few families; otherwise each family alone, and all together."""
    sizes = range(1, len(families) + 1) if 2 ** len(families) <= _MOST_FAMILY_SETS else (1, len(families))
    return itertools.chain.from_iterable(itertools.combinations(families, size) for size in sizes)
