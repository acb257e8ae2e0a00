"""Turns a stage's setup matrix from text into seconds, and finds the setups that are needed but missing."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.model.plant import Lot, Machine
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
_NO_CELLS: Mapping[int, str] = {}

# An edit replaces only the rows that it touches, so the others are known by their identity.
# Each entry holds on to its row, which keeps that identity from being reused.
_parsed: dict[int, tuple[Mapping[int, str], tuple[int, ...], NDArray[np.int32]]] = {}


class BlankCells(NamedTuple):
    """What the blank cells of a stage's matrix stand for: its rules if it has any, or else its default."""

    rules: tuple[AttributeRules, ...] = ()
    default_s: int | None = None

    def seconds(self, families: int) -> NDArray[np.int32]:
        """With Idle last, and BLANK where nothing gives a time."""
        if self.rules:
            return rule_matrix(self.rules, families)
        seconds = np.full((families + 1, families + 1), BLANK if self.default_s is None else self.default_s, np.int32)
        seconds[:, -1] = 0
        np.fill_diagonal(seconds, 0)
        return seconds


def setup_seconds(text: str) -> int:
    return cells.minutes(text, limits.SETUP_MINUTES)


class _Seconds(dict[str | None, int]):
    def __missing__(self, text: str | None) -> int:
        try:
            self[text] = BLANK if text is None else setup_seconds(text)
        except CellError:
            self[text] = WRONG
        return self[text]


def matrix_seconds(matrix: Matrix, ids: tuple[int, ...]) -> NDArray[np.int32]:
    """The matrix for these families, with BLANK and WRONG for cells that give no time."""
    if len(_parsed) > _MOST_CACHED_ROWS:
        _parsed.clear()
    seconds, rows = _Seconds(), []
    for source in ids:
        texts = matrix.get(source, _NO_CELLS)
        known = _parsed.get(id(texts))
        if known is None or known[1] != ids:
            known = _parsed[id(texts)] = (texts, ids, np.array([seconds[texts.get(to)] for to in ids], np.int32))
        rows.append(known[2])
    return np.array(rows)


def read_matrix(
    tables: Tables, stage: Row, index: int, blank_cells: BlankCells, families: Sequence[Row],
    machines: Mapping[int, Machine], lots: Sequence[Lot], faults: list[Fault],
) -> NDArray[np.int32]:  # fmt: skip
    ids = (*(row.id for row in families), IDLE_ID)
    names = [*(row.name for row in families), tr(IDLE)]
    matrix = tables.setups.get(stage.id, {})
    seconds = matrix_seconds(matrix, ids)
    seconds = np.where(seconds == BLANK, blank_cells.seconds(len(families)), seconds)
    blank, wrong = seconds == BLANK, seconds == WRONG
    if blank.any():
        wrong |= blank & _could_occur(len(ids), index, machines, lots)
    found = np.argwhere(wrong) if wrong.any() else np.zeros((0, 2), np.int64)
    for source, to in found[:_MOST_FAULTS].tolist():
        message = tr(
            "The setup from {source} to {to} at {stage} is missing. Enter it, or give the stage a default setup."
        )
        message = message.format(source=names[source], to=names[to], stage=stage.name)
        try:
            setup_seconds(matrix.get(ids[source], _NO_CELLS).get(ids[to], "0"))
        except CellError as error:
            message = str(error)
        faults.append(Fault(message, "setups", ids[source], str(ids[to]), stage.id))
    if len(found) > _MOST_FAULTS:
        message = tr("{count:,} more setups at {stage} are missing or wrong.")
        faults.append(
            Fault(message.format(count=len(found) - _MOST_FAULTS, stage=stage.name), "setups", stage=stage.id)
        )
    return np.maximum(seconds, 0)


def _could_occur(size: int, stage: int, machines: Mapping[int, Machine], lots: Sequence[Lot]) -> NDArray[np.bool_]:
    waiting = [lot for lot in lots if lot.run_s[stage] is not None and lot.running_on not in machines]
    by_model = {
        model: {lot.family for lot in waiting if lot.run_s_by_model.get((stage, model), 0) is not None}
        for model in {machine.model for machine in machines.values()}
    }
    running = {lot.running_on: lot.family for lot in lots if lot.running_on is not None}
    possible = np.zeros((size, size), np.bool_)
    starts_by_kind: dict[tuple[str, frozenset[int] | None], set[int | None]] = {}
    for number, machine in machines.items():
        start = running.get(number, machine.current_family)
        starts_by_kind.setdefault((machine.model, machine.families), set()).add(start)
    for (model, families), starts in starts_by_kind.items():
        here = sorted(by_model[model] if families is None else by_model[model] & families)
        possible[np.ix_([*here, *(size - 1 if start is None else start for start in starts)], here)] = True
    return possible
