"""Turns a stage's setup matrix from text into seconds, and finds the setups that are needed but missing."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.model.lots import Lot
from packplan.engine.model.resources import Machine, Stage
from packplan.engine.model.setup_rules import AttributeRules, rule_matrix
from packplan.io.tables import cells, limits
from packplan.io.tables.cells import CellError
from packplan.io.tables.faults import Fault
from packplan.io.tables.schema import IDLE
from packplan.io.tables.tables import IDLE_ID, Matrix, Row, Tables
from packplan.text import tr

BLANK, WRONG = -1, -2
_MOST_FAULTS = 1_000
_MOST_CACHED_ROWS = 40_000
_NO_MODELS: frozenset[str] = frozenset()

# An edit replaces only the rows that it touches, so the others are known by their identity.
# Each entry holds on to its row, which keeps that identity from being reused.
_parsed: dict[int, tuple[Mapping[int, str], NDArray[np.int64], NDArray[np.int32]]] = {}


class BlankCells(NamedTuple):
    """What the blank cells of a stage's matrix stand for: its rules if it has any, or else its default."""

    rules: tuple[AttributeRules, ...] = ()
    default_s: int | None = None

    def seconds(self, families: Sequence[int]) -> NDArray[np.int32]:
        """With Idle last, and BLANK where nothing gives a time."""
        if self.rules:
            rules = [replace(each, values=tuple(each.values[family] for family in families)) for each in self.rules]
            return rule_matrix(rules, len(families))
        size = len(families) + 1
        seconds = np.full((size, size), BLANK if self.default_s is None else self.default_s, np.int32)
        seconds[:, -1] = 0
        np.fill_diagonal(seconds, 0)
        return seconds


def setup_seconds(text: str) -> int:
    return cells.minutes(text, limits.SETUP_MINUTES)


class _Seconds(dict[str, int]):
    def __missing__(self, text: str) -> int:
        try:
            self[text] = setup_seconds(text)
        except CellError:
            self[text] = WRONG
        return self[text]


def _row_seconds(texts: Mapping[int, str], seconds: _Seconds) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    """The ids of a row's filled cells, and their seconds."""
    if id(texts) not in _parsed:
        values = np.array([seconds[text] for text in texts.values()], np.int32)
        _parsed[id(texts)] = (texts, np.array(list(texts), np.int64), values)
    return _parsed[id(texts)][1:]


def matrix_seconds(matrix: Matrix, ids: Sequence[int]) -> NDArray[np.int32]:
    """The matrix for these families, with BLANK and WRONG for cells that give no time."""
    if len(_parsed) > _MOST_CACHED_ROWS:
        _parsed.clear()
    seconds, found = _Seconds(), np.full((len(ids), len(ids) + 1), BLANK, np.int32)
    order = np.argsort(ids)
    ascending = np.array(ids, np.int64)[order]
    known_ids, columns = None, order
    for row, source in enumerate(ids):
        if texts := matrix.get(source):
            to, values = _row_seconds(texts, seconds)
            if known_ids is None or not np.array_equal(to, known_ids):
                near = np.searchsorted(ascending, to) % len(ids)
                known_ids, columns = to, np.where(ascending[near] == to, order[near], len(ids))
            found[row, columns] = values
    return found[:, :-1]  # the spare column took the cells of other families


class StageDemand(NamedTuple):
    """What decides which setups can occur at a stage."""

    waiting: set[tuple[int, frozenset[str]]]
    """Recipes, each with the models that cannot run it."""
    running: dict[int, int]
    """Recipes, by machine."""


def work_by_stage(lots: Sequence[Lot], stages: int) -> list[StageDemand]:
    work = [StageDemand(set(), {}) for _ in range(stages)]
    for lot in {(id(lot.visits), lot.family, lot.running_on): lot for lot in lots}.values():
        for place, (step, _, by_model, _) in enumerate(lot.visits):
            if place == 0 and lot.running_on is not None:
                work[step.stage].running[lot.running_on] = lot.recipe_at(step)
            else:
                barred = frozenset(model for model, run in by_model.items() if run is None) if by_model else _NO_MODELS
                work[step.stage].waiting.add((lot.recipe_at(step), barred))
    return work


def read_stage(
    tables: Tables, stage: Row, blank_cells: BlankCells, families: Sequence[Row], machines: Mapping[int, Machine],
    work: StageDemand, faults: list[Fault],
) -> Stage:  # fmt: skip
    """With the setups between the families that can occur there. A wrong cell is a fault wherever it stands."""
    set_up_for = {each for m in machines.values() for each in (m.current_family, m.setup_for) if each is not None}
    here = sorted({recipe for recipe, _ in work.waiting} | set(work.running.values()) | set_up_for)
    ids, matrix = [*(families[family].id for family in here), IDLE_ID], tables.setups.get(stage.id, {})
    seconds = blank_cells.seconds(here)
    if matrix:
        typed = matrix_seconds(matrix, ids)
        seconds = np.where(typed == BLANK, seconds, typed)
    missing = seconds == BLANK
    if missing.any():
        missing &= _could_occur(here, machines, work)
    wrong = _wrong_cells(matrix, families)
    count = len(wrong) + int(np.count_nonzero(missing))
    if count:
        wrong += [(ids[source], ids[to]) for source, to in np.argwhere(missing)[:_MOST_FAULTS].tolist()]
        faults += _faults(stage, matrix, families, wrong, count)
    return Stage(stage.name, tuple(here), np.maximum(seconds, 0), blank_cells.rules)


def longest_setup(stage: Stage, machines: Mapping[int, Machine], work: StageDemand) -> int:
    return int(stage.setups.max(initial=0, where=_could_occur(stage.families, machines, work)))


def _wrong_cells(matrix: Matrix, families: Sequence[Row]) -> list[tuple[int, int]]:
    if not matrix:
        return []
    ids, seconds, wrong = {IDLE_ID, *(row.id for row in families)}, _Seconds(), []
    for source in ids & matrix.keys():
        to, values = _row_seconds(matrix[source], seconds)
        wrong += [(source, each) for each in to[values == WRONG].tolist() if each in ids]
    return wrong


def _faults(
    stage: Row, matrix: Matrix, families: Sequence[Row], wrong: list[tuple[int, int]], count: int
) -> list[Fault]:
    names = {row.id: row.name for row in families} | {IDLE_ID: tr(IDLE)}
    order = {family: place for place, family in enumerate(names)}
    faults = []
    for source, to in sorted(wrong, key=lambda cell: (order[cell[0]], order[cell[1]]))[:_MOST_FAULTS]:
        message = tr(
            "The setup from {source} to {to} at {stage} is missing. Enter it, or give the stage a default setup."
        )
        message = message.format(source=names[source], to=names[to], stage=stage.name)
        try:
            setup_seconds(matrix.get(source, {}).get(to, "0"))
        except CellError as error:
            message = str(error)
        faults.append(Fault(message, "setups", source, str(to), stage.id))
    if count > _MOST_FAULTS:
        message = tr("{count:,} more setups at {stage} are missing or wrong.")
        faults.append(Fault(message.format(count=count - _MOST_FAULTS, stage=stage.name), "setups", stage=stage.id))
    return faults


def _could_occur(families: Sequence[int], machines: Mapping[int, Machine], work: StageDemand) -> NDArray[np.bool_]:
    place = {family: index for index, family in enumerate((*families, None))}
    by_model = {
        model: {recipe for recipe, barred in work.waiting if model not in barred}
        for model in {machine.model for machine in machines.values()}
    }
    possible = np.zeros((len(place), len(place)), np.bool_)
    starts_by_kind: dict[tuple[str, frozenset[int] | None], set[int]] = {}
    for number, machine in machines.items():
        start = work.running.get(number, machine.current_family)
        starts_by_kind.setdefault((machine.model, machine.families), set()).add(place[start])
    for (model, qualified), starts in starts_by_kind.items():
        here = [place[each] for each in (by_model[model] if qualified is None else by_model[model] & qualified)]
        possible[np.ix_([*here, *starts], here)] = True
    return possible
