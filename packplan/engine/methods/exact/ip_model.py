"""The integer program of Pearn and Chung's report, repaired and tightened. docs/methods.md gives the formulation."""

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator

import highspy
import numpy as np

from packplan.engine.core.calendar import ALWAYS_OPEN
from packplan.engine.core.queues import Queues
from packplan.engine.core.timing import timed
from packplan.engine.methods.bound.windows import machine_shares, machines_needed, open_ops, time_windows
from packplan.engine.model.arrays import NEVER, NONE, Mask
from packplan.engine.replan.freeze import Problem
from packplan.text import tr

MOST_ARCS_TO_SOLVE = 60_000
MOST_ARCS_TO_WRITE = 1_000_000
_MOST_FAMILY_SETS = 70

Coefficients = Iterable[tuple[int, float]]


class Refused(Exception):
    """The integer program cannot take this plant. The message names the cause."""


def refuse_if_unfit(problem: Problem, most_arcs: int) -> None:
    shop = problem.shop
    if (shop.machines["calendar"] != ALWAYS_OPEN).any():
        cause = (
            tr("downtime")
            if any(each.to_s is None or each.to_s > 0 for each in problem.plant.downtime)
            else tr("time between shifts")
        )
        raise Refused(
            tr("The integer program does not model closed time, and this plant has {cause}. Use Optimise.").format(
                cause=cause
            )
        )
    if shop.stages["has_tools"].any():
        tool = problem.plant.tools[np.flatnonzero(shop.tools["count"])[-1]].name
        message = tr(
            "The integer program does not model tools, and machines may have to wait for {tool}. Use Optimise."
        )
        raise Refused(message.format(tool=tool))
    unmodelled = {
        tr("ovens"): shop.stages["has_ovens"].any(),
        tr("longest waits"): shop.has_longest_waits,
        tr("setup crews"): len(shop.crews),
        tr("a cost for each changeover"): problem.terms.setup_cost,
    }
    if rules := [rule for rule, is_used in unmodelled.items() if is_used]:
        raise Refused(tr("The integer program does not model {rule}. Use Optimise.").format(rule=rules[0]))
    if problem.terms.hot.any():
        message = tr("The integer program does not model hot lots, and {lot} is one. Use Optimise.")
        raise Refused(message.format(lot=problem.plant.lots[int(problem.terms.hot.argmax())].order))
    arcs = sum(int((_allowed(problem, stage).sum(axis=1) ** 2).sum()) for stage in range(len(shop.stages)))
    if arcs > most_arcs:
        message = tr(
            "This plant is too large for the integer program: it needs {count:,} precedence variables, and the limit "
            "is {most:,}. Use Optimise."
        )
        raise Refused(message.format(count=arcs, most=most_arcs))


def _allowed(problem: Problem, stage: int) -> Mask:
    """[machine of the stage, open operation]"""
    shop, terms = problem.shop, problem.terms
    return terms.allow(shop, np.r_[shop.machines_at(stage)][:, None], open_ops(shop, terms, stage))


class Model:
    """Variables are named by number, counted from 1 in the order of the tables; lot 0 is Idle.

    It leaves out the running and frozen work, after which each machine and lot begins.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, self.shop, self.terms = problem, problem.shop, problem.terms
        shop, terms = self.shop, self.terms
        self.assigned: dict[tuple[int, int], int] = {}
        """x: by machine and operation."""
        self.follows: dict[tuple[int, int, int], int] = {}
        """z: by machine, operation before and operation after; NONE is Idle."""
        self.starts: dict[int, int] = {}
        """t: by operation."""
        self._columns: list[tuple[str, float, float, float, bool]] = []
        self._rows: list[tuple[str, float, float]] = []
        self._entries: list[list[tuple[int, float]]] = []
        self._twins: list[list[int]] = []
        self._windows, self._least_run = time_windows(shop, terms), shop.ops["least_run"]
        self._earliest = self._windows.earliest_start
        self._latest = np.maximum(
            self._earliest, np.minimum(self._windows.latest_end - self._least_run, self._horizon())
        )
        self._offset, self._names = int(terms.machines["frozen_load"].sum()), _names(problem)
        for stage in range(len(shop.stages)):
            self._add_stage(stage)
        self._order_steps()

    def _horizon(self) -> int:
        """No run need start later than this: everything in a row, after the last release."""
        shop = self.shop
        work = shop.runs.clip(0).sum() + int(shop.setups.max()) * len(shop.ops) + shop.ops["wait"].sum()
        return int(max(self._earliest.max(initial=0), self.terms.machines["free"].max()) + work)

    def _variable(self, name: str, cost: float = 0, low: float = 0, high: float = 1, binary: bool = True) -> int:
        self._columns.append((name, cost, low, high, binary))
        return len(self._columns) - 1

    def _row(self, name: str, entries: Coefficients, low: float = -np.inf, high: float = np.inf) -> None:
        self._rows.append((name, low, high))
        self._entries.append([(column, value) for column, value in entries if value])

    def _slowness(self, op: int) -> list[tuple[int, float]]:
        """How much longer the run is than on the fastest machine."""
        shop = self.shop
        machines = (m for m in np.r_[shop.machines_at(shop.ops["stage"][op])].tolist() if (m, op) in self.assigned)
        extra = ((self.assigned[m, op], int(shop.run_times(m, op) - self._least_run[op])) for m in machines)
        return [(column, seconds) for column, seconds in extra if seconds]

    def _add_stage(self, stage: int) -> None:
        shop, terms, names = self.shop, self.terms, self._names
        ops, machines = open_ops(shop, terms, stage), np.r_[shop.machines_at(stage)].tolist()
        first_setups, free = dict(zip(machines, terms.first_setups(shop, stage), strict=True)), terms.machines["free"]
        for op in ops.tolist():
            bounds = self._earliest[op], self._latest[op]
            self.starts[op] = self._variable(f"t_{names[op]}_{stage + 1}", 0, *bounds, binary=False)
        kinds: dict[bytes, list[int]] = {}
        arcs: dict[tuple[int, int], list[int]] = {}
        for machine, may_run in zip(machines, _allowed(self._problem, stage), strict=True):
            self._add_machine(stage, machine, first_setups[machine].tolist(), ops[may_run].tolist(), arcs)
            own = [free[machine], terms.capacity_left[machine], shop.machines["runs_row"][machine]]
            kinds.setdefault(np.concatenate([may_run, first_setups[machine], own]).tobytes(), []).append(machine)
        for op, recipe in zip(ops.tolist(), shop.ops["recipe"][ops].tolist(), strict=True):
            choices = [machine for machine in machines if (machine, op) in self.assigned]
            self._row(f"once_{names[op]}_{stage + 1}", ((self.assigned[machine, op], 1) for machine in choices), 1, 1)
            first = [(self.follows[m, NONE, op], -(free[m] + first_setups[m][recipe])) for m in choices]
            self._row(f"first_{names[op]}_{stage + 1}", [(self.starts[op], 1), *first], 0)
        self._sequence(stage, ops.tolist(), arcs)
        for twins in kinds.values():
            self._break_symmetry(twins, ops.tolist())
        if len(ops):
            self._enter_families(stage, ops.tolist(), arcs)

    def _add_machine(
        self, stage: int, machine: int, first_setups: list[int], ops: list[int], arcs: dict[tuple[int, int], list[int]]
    ) -> None:
        shop, first_column, names, nodes = self.shop, len(self._columns), self._names, [NONE, *ops]
        for op in ops:
            self.assigned[machine, op] = self._variable(
                f"x_{names[op]}_{machine + 1}", int(shop.run_times(machine, op))
            )
        recipe, matrix = (
            dict(zip(nodes, [-1, *shop.ops["recipe"][ops].tolist()], strict=True)),
            shop.setup_matrix(stage),
        )
        soonest_end, latest = (self._earliest + self._least_run).tolist(), self._latest.tolist()
        into: dict[int, list[int]] = {op: [] for op in nodes}
        out_of: dict[int, list[int]] = {op: [] for op in nodes}
        for before in nodes:
            setups = first_setups if before == NONE else matrix[recipe[before]].tolist()
            for after in nodes:
                setup = setups[recipe[after]]
                if NONE in (before, after) or (before != after and soonest_end[before] + setup <= latest[after]):
                    column = self._variable(f"z_{names[before]}_{names[after]}_{machine + 1}", setup)
                    self.follows[machine, before, after] = column
                    arcs.setdefault((before, after), []).append(column)
                    out_of[before].append(column)
                    into[after].append(column)
        self._row(f"begin_{machine + 1}", ((column, 1) for column in out_of[NONE]), 1, 1)
        for op, (name, columns) in itertools.product(ops, (("in", into), ("out", out_of))):
            entries = [*((column, 1) for column in columns[op]), (self.assigned[machine, op], -1)]
            self._row(f"{name}_{names[op]}_{machine + 1}", entries, 0, 0)
        if (capacity := self.terms.capacity_left[machine]) < NEVER:
            workload = ((column, self._columns[column][1]) for column in range(first_column, len(self._columns)))
            self._row(f"capacity_{machine + 1}", workload, high=capacity)

    def _sequence(self, stage: int, ops: list[int], arcs: dict[tuple[int, int], list[int]]) -> None:
        """A lot starts after the one before it, with the smallest big M that the windows allow."""
        slowness, recipe = {op: self._slowness(op) for op in ops}, self.shop.ops["recipe"]
        matrix = self.shop.setup_matrix(stage)
        for (before, after), columns in arcs.items():
            if NONE in (before, after):
                continue
            name = f"{self._names[before]}_{self._names[after]}_{stage + 1}"
            gap = self._least_run[before] + matrix[recipe[before], recipe[after]]
            big = self._latest[before] + gap - self._earliest[after]
            big += max((seconds for _, seconds in slowness[before]), default=0)
            if big > 0:
                times = [(self.starts[after], 1), (self.starts[before], -1), *_less(slowness[before])]
                self._row(f"follow_{name}", [*times, *((column, -big) for column in columns)], gap - big)
            if before < after and (after, before) in arcs:
                self._row(f"oneway_{name}", ((column, 1) for column in columns + arcs[after, before]), high=1)

    def _break_symmetry(self, twins: list[int], ops: list[int]) -> None:
        """Identical machines are ordered by their lowest lot."""
        self._twins.append(twins)
        ops = [op for op in ops if (twins[0], op) in self.assigned]
        for (earlier, later), (rank, op) in itertools.product(itertools.pairwise(twins), enumerate(ops)):
            lower = ((self.assigned[earlier, other], -1) for other in ops[:rank])
            self._row(f"twin_{self._names[op]}_{later + 1}", [(self.assigned[later, op], 1), *lower], high=0)

    def _enter_families(self, stage: int, ops: list[int], arcs: dict[tuple[int, int], list[int]]) -> None:
        """Machines must enter a set of families as often as its work needs them."""
        recipe = self.shop.ops["recipe"].tolist()
        shares = machine_shares(self.shop, self.terms, self._windows, stage)
        for number, members in enumerate(_small_sets(sorted({recipe[op] for op in ops})), 1):
            inside = {op for op in ops if recipe[op] in members}
            entries = [
                (column, 1) for after in inside for before in (NONE, *ops) if before not in inside
                for column in arcs.get((before, after), ())
            ]  # fmt: skip
            self._row(f"enter_{number}_{stage + 1}", entries, float(machines_needed(shares[list(members)].sum(axis=0))))

    def _order_steps(self) -> None:
        ops, windows = self.shop.ops, self._windows
        for op in self._problem.plant.ops.by_lot.tolist():
            name, before = f"{self._names[op]}_{ops['stage'][op] + 1}", int(ops["previous"][op])
            if op not in self.starts:
                continue
            if before in self.starts:
                times = [(self.starts[op], 1), (self.starts[before], -1), *_less(self._slowness(before))]
                self._row(f"stage_{name}", times, self._least_run[before] + ops["wait"][before])
            # A window that has closed is a row, since a file cannot hold a variable with crossed bounds.
            last_start, slowness = windows.latest_end[op] - self._least_run[op], self._slowness(op)
            if last_start < self._earliest[op] or (slowness and last_start < NEVER >> 1):
                self._row(f"due_{name}", [(self.starts[op], 1), *slowness], high=last_start)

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
        lists = [queues.of(machine)[frozen:].tolist() for machine, frozen in enumerate(self.terms.machines["frozen"])]
        for twins in self._twins:
            ordered = sorted((lists[machine] for machine in twins), key=lambda ops: min(ops, default=NEVER))
            for machine, ops in zip(twins, ordered, strict=True):
                lists[machine] = ops
        values = np.zeros(len(self._columns))
        for machine, ops in enumerate(lists):
            values[[self.assigned[machine, op] for op in ops]] = 1
            values[[self.follows[machine, a, b] for a, b in itertools.pairwise([NONE, *ops, NONE])]] = 1
        values[list(self.starts.values())] = timed(self.shop, self.terms, queues).ops["start"][list(self.starts)]
        return values

    def queues_of(self, values: np.ndarray) -> Queues:
        """By start time, which gives a whole plan even if the solver's tolerance let a loop of arcs through."""
        machine_of = {op: machine for machine, op in sorted(self.assigned, key=lambda key: values[self.assigned[key]])}
        ops = sorted(self.starts, key=lambda op: values[self.starts[op]])
        return self._problem.frozen.extended(
            np.array(ops, np.int64), np.array([machine_of[op] for op in ops], np.int64)
        )


def _names(problem: Problem) -> dict[int, str]:
    """An operation goes by its lot's number. A second visit to a stage has "v2" after that, and so on."""
    names, visits = {NONE: "0"}, Counter[tuple[int, int]]()
    for op, (lot, stage) in enumerate(problem.shop.ops[["lot", "stage"]].tolist()):
        visits[lot, stage] += 1
        names[op] = f"{lot + 1}" if visits[lot, stage] == 1 else f"{lot + 1}v{visits[lot, stage]}"
    return names


def _less(entries: Coefficients) -> Coefficients:
    return ((column, -value) for column, value in entries)


def _small_sets(families: list[int]) -> Iterator[tuple[int, ...]]:
    """Every set if there are few families; otherwise each family alone, and all together."""
    sizes = range(1, len(families) + 1) if 2 ** len(families) <= _MOST_FAMILY_SETS else (1, len(families))
    return itertools.chain.from_iterable(itertools.combinations(families, size) for size in sizes)
