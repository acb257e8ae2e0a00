"""One stage's setup matrix, from (rows) and to (columns), with Idle first."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor

from packplan.engine.model.setup_rules import setup_source, what_changes
from packplan.gui.common.widgets import tip
from packplan.gui.document.document import Document
from packplan.gui.tables.model import Cell, GridModel, Role
from packplan.io.read import pasting
from packplan.io.read.report import Report
from packplan.io.read.setups import MINUTES
from packplan.io.read.sheets import Sheet
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.schema import IDLE, Column, Kind
from packplan.io.tables.setup_matrix import BLANK, BlankCells, matrix_seconds
from packplan.io.tables.speeds import minutes_text
from packplan.io.tables.tables import IDLE_ID, Matrix, Row
from packplan.text import tr, visible

_SHADES = 32


class SetupsModel(GridModel):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self.stage: Row | None = None
        self.ids: list[int] = []
        self.names: list[str] = []
        self._matrix: Matrix = {}
        self._blank_cells = BlankCells()
        self._places: list[int] = []
        """Where each family is in the rules; Idle is -1."""
        self._derived = np.zeros((0, 0), np.int32)
        self._heat = np.zeros((0, 0), np.int64)
        self._faults: dict[tuple[int | None, str | None], str] = {}
        self._shades = [QColor(240, 130, 20, 165 * shade // _SHADES) for shade in range(_SHADES + 1)]
        self._rule_shades = [QColor(70, 140, 220, 55 * shade // _SHADES) for shade in range(_SHADES + 1)]

    def show_stage(self, stage: Row | None) -> None:
        tables = self.document.tables
        families = tables.named("families")
        self.stage = stage
        self.ids = [IDLE_ID, *(row.id for row in families)] if stage else []
        self.names = [tr(IDLE), *(row.name for row in families)]
        if stage is not None:
            self._matrix = tables.setups.get(stage.id, {})
            # In the checker's order, Idle last, whose parsed rows are then shared.
            seconds = np.roll(matrix_seconds(self._matrix, (*self.ids[1:], IDLE_ID)), 1, axis=(0, 1)).astype(np.int64)
            self._derive(stage)
            if self.has_rules:
                seconds = np.where(seconds == BLANK, self._derived, seconds)
            self._heat = np.maximum(0, seconds) * _SHADES // max(1, seconds.max())
            self._faults = {(f.row, f.column): f.message for f in self.document.faults if f.stage == stage.id}
        self.reshape(len(self.ids), len(self.ids))

    def _derive(self, stage: Row) -> None:
        """What the blank cells stand for. The rules count every row of Families, even one that has no name yet."""
        parts = self.document.snapshot.checked.parts
        families = parts.rows["families"] if parts else self.document.tables.rows["families"]
        self._blank_cells = parts.blank_setups[parts.rows["stages"].index(stage)] if parts else BlankCells()
        self._places = [-1, *(place for place, row in enumerate(families) if row.name)]
        self._derived = self._blank_cells.seconds(range(len(families)))[np.ix_(self._places, self._places)]

    @property
    def has_rules(self) -> bool:
        return self.stage is not None and bool(self._blank_cells.rules)

    def remark(self, row: int, column: int) -> str:
        """At a stage with rules, where the cell's minutes come from."""
        if not self.has_rules or column in (0, row) or max(row, column) >= len(self.ids):
            return ""
        pair = self._blank_cells.rules, self._places[row] if row else None, self._places[column]
        source, changed = setup_source(*pair) or tr("no rule adds anything"), what_changes(*pair)
        text = (
            tr("Typed in. The rules would give {minutes} min: {source}.")
            if self.text(row, column)
            else tr("{minutes} min by the rules: {source}.")
        )
        return text.format(
            minutes=minutes_text(int(self._derived[row, column])), source=source
        ) + f" ({changed})" * bool(changed)

    def text(self, row: int, column: int) -> str:
        return self._matrix.get(self.ids[row], {}).get(self.ids[column], "") if max(row, column) < len(self.ids) else ""

    def fault(self, row: int, column: int) -> str:
        return self._faults.get((self.ids[row], str(self.ids[column])), "") if max(row, column) < len(self.ids) else ""

    def kind(self, column: int) -> Kind:
        return Kind.NUMBER

    def look(self, row: int, column: int) -> tuple[str, QColor | None, bool]:
        """A blank cell shows, faintly, what it stands for."""
        if text := self.text(row, column):
            return text, self._shades[self._heat[row, column]], False
        seconds = int(self._derived[row, column]) if max(row, column) < len(self.ids) else BLANK
        fill = self._rule_shades[self._heat[row, column]] if self.has_rules and seconds != BLANK else None
        return "" if seconds == BLANK else minutes_text(seconds), fill, True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if section >= len(self.ids):
            return None
        name = self.names[section]
        return visible(name) if role == Role.DisplayRole else tip(name) if role == Role.ToolTipRole else None

    def add_row_headings(self, block: list[list[str]], rows: Sequence[int]) -> None:
        for line, name in zip(block, [tr("From"), *(self.names[row] for row in rows)], strict=True):
            line.insert(0, name)

    def write(self, step: str, texts: Mapping[Cell, str]) -> None:
        if self.stage is None:
            return
        changes: dict[int, dict[int, str]] = {}
        for (row, column), text in texts.items():
            if text != self.text(row, column):
                changes.setdefault(self.ids[row], {})[self.ids[column]] = text
        if changes:
            self.document.edit_tables(
                f"{step} ({tr('Setups')})", self.document.tables.with_setups(self.stage.id, changes)
            )

    def column_at(self, column: int) -> Column:
        return MINUTES

    def paste(self, copied: Sheet, at: Cell, decimal_sign: str, date_order: DateOrder | None) -> Report:
        texts, report = pasting.pasted_matrix(copied, self.names, at, decimal_sign)
        self.write(tr("Paste"), texts)
        return report

    def mirror(self, cells: Collection[Cell]) -> None:
        """Copy each cell to its opposite. Of a pair, the filled one wins, or else the one above the diagonal."""
        ranked = sorted(
            (cell for cell in cells if 0 not in cell), key=lambda cell: (bool(self.text(*cell)), cell[0] < cell[1])
        )
        sources = {frozenset(cell): cell for cell in ranked}.values()
        self.write(tr("Mirror"), {(column, row): self.text(row, column) for row, column in sources})

    def copy_from(self, stage: Row) -> None:
        other = self.document.tables.setups.get(stage.id, {})
        texts = {
            (r, c): other.get(source, {}).get(to, "")
            for r, source in enumerate(self.ids)
            for c, to in enumerate(self.ids)
        }
        self.write(tr("Copy from {stage}").format(stage=stage.name), texts)
