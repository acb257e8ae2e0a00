"""One stage's setup matrix, from (rows) and to (columns), with Idle first."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor

from packplan.gui.common.widgets import tip
from packplan.gui.document.document import Document
from packplan.gui.tables.model import Cell, GridModel, Role
from packplan.io.read import pasting
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.schema import IDLE, Kind
from packplan.io.tables.setup_matrix import matrix_seconds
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
        self._heat = np.zeros((0, 0), np.int64)
        self._faults: dict[tuple[int | None, str | None], str] = {}
        self._shades = [QColor(240, 130, 20, 165 * shade // _SHADES) for shade in range(_SHADES + 1)]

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
            self._heat = np.maximum(0, seconds) * _SHADES // max(1, seconds.max())
            self._faults = {(f.row, f.column): f.message for f in self.document.faults if f.stage == stage.id}
        self.reshape(len(self.ids), len(self.ids))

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
        return "0" if column in (0, row) or self.stage is None else self.stage.get("default_setup"), None, True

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

    def paste(
        self, rows: Sequence[Sequence[str]], at: Cell, decimal_sign: str, date_order: DateOrder | None
    ) -> list[str]:
        self.write(tr("Paste"), pasting.pasted_matrix(rows, self.names, at, decimal_sign))
        return []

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
