"""A table of rows, such as Orders. Below its last row is a blank one to type in."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor, QFont

from packplan.gui.common.widgets import wrapped_tip
from packplan.gui.document.document import Document
from packplan.gui.tables.attributes import with_pasted_attributes
from packplan.gui.tables.model import Cell, GridModel, NeedsDateOrder, Role
from packplan.gui.tables.suggestions import has_suggestions, suggestions
from packplan.io.read import pasting
from packplan.io.read.columns import unclear_date
from packplan.io.read.known import known_to
from packplan.io.read.report import Report
from packplan.io.read.sheets import Sheet
from packplan.io.tables import cells, dates
from packplan.io.tables.build_rules import rule_doubts
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.schema import ROW_TABLES, Column, Kind, step_in
from packplan.io.tables.sub_lots import sub_lot_counts
from packplan.io.tables.tables import Row, Tables
from packplan.text import listing, tr, visible

_BLANK = Row(-1, {})


class RowsModel(GridModel):
    def __init__(self, document: Document, table: str, parent: QObject) -> None:
        super().__init__(document, parent)
        self.table = table
        self.columns: list[Column] = []
        self.rows: list[Row] = []
        self.asked_for: set[str] = set()
        """The keys of columns that are shown even while they are empty."""
        self._held: set[int] = set()
        self._sub_lots: Mapping[int, int] = {}
        self._doubts: Mapping[tuple[int, str], str] = {}
        self._units: Mapping[int, str] = {}
        self._hidden: set[int] = set()
        self._faults: dict[tuple[int | None, str | None], str] = {}
        self.refresh()

    def refresh(self) -> None:
        tables = self.document.tables
        faulty = {fault.column for fault in self.document.faults if fault.table == self.table}
        needed = self.asked_for | faulty | ({"model"} if tables.rows["speeds"] else set())
        # Of the rare columns, those that only Advance fills in would puzzle a planner who has not used it.
        self.columns = self._shown(tables.columns(self.table, lambda c: c.key in needed or _is_usual(c)))
        # None goes with its last value.
        self.asked_for |= {c.key for c in self.columns if c.floor or (c.stage and not _is_usual(c))}
        parts = self.document.snapshot.checked.parts if self.table == "orders" else None
        self._held = {source.row.id for source in parts.held_sources} if parts else set()
        self._sub_lots = sub_lot_counts(parts) if parts and "sub_lots" in self.asked_for else {}
        self._units = tables.speed_units() if self.table == "stages" else {}
        self._doubts = rule_doubts(tables) if self.table == "rules" else {}
        self.rows = [row for row in self.all_rows() if row.id not in self._hidden]
        self._faults = {(f.row, f.column): f.message for f in reversed(self.document.faults) if f.table == self.table}
        self.reshape(len(self.rows) + 1, len(self.columns))

    def _shown(self, columns: list[Column]) -> list[Column]:
        return columns

    def all_rows(self) -> Sequence[Row]:
        """Before the filter."""
        return self.document.tables.rows[self.table]

    def row(self, number: int) -> Row:
        return self.rows[number] if number < len(self.rows) else _BLANK

    def _key(self, column: int) -> str:
        return self.columns[column].key if column < len(self.columns) else ""

    def text(self, row: int, column: int) -> str:
        return self.row(row).get(self._key(column))

    def fault(self, row: int, column: int) -> str:
        return self._faults.get((self.row(row).id, self._key(column)), "")

    def remark(self, row: int, column: int) -> str:
        return self._doubts.get((self.row(row).id, self._key(column)), "")

    def kind(self, column: int) -> Kind:
        return self.columns[column].kind if column < len(self.columns) else Kind.TEXT

    def look(self, row: int, column: int) -> tuple[str, QColor | None, bool]:
        text = self.text(row, column)
        is_new = self.table == "orders" and column == 0 and text in self.document.state.new_lots
        if self.table == "stages" and self._key(column) == "unit" and not text and self.row(row).name:
            return self._units[self.row(row).id], None, True
        if self._key(column) == "sub_lots" and not text and (count := self._sub_lots.get(self.row(row).id)):
            return str(count), None, True
        stands_out = is_new or self.remark(row, column)
        return text, QColor(self.theme.notice) if stands_out else None, self.row(row).id in self._held

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return (str(section + 1) if section < len(self.rows) else "+") if role == Role.DisplayRole else None
        if section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.FontRole and column.required:
            font = QFont()
            font.setBold(True)
            return font
        return {int(Role.DisplayRole): visible(column.label), int(Role.ToolTipRole): wrapped_tip(tr(column.note))}.get(
            role
        )

    def has_picker(self, column: int) -> bool:
        return super().has_picker(column) or any(
            has_suggestions(self.table, c) for c in self.columns[column : column + 1]
        )

    def choices(self, row: int, column: int) -> list[str]:
        return suggestions(self.document.tables, self.table, self.columns[column], self.row(row))

    def cell_of(self, row_id: int | None, key: str | None) -> Cell:
        row = next((number for number, each in enumerate(self.rows) if each.id == row_id), len(self.rows))
        return row, next((number for number, column in enumerate(self.columns) if column.key == key), 0)

    def _commit(self, step: str, tables: Tables) -> None:
        self.document.edit_tables(f"{step} ({tr(ROW_TABLES[self.table].sheet)})", tables)

    def write(self, step: str, texts: Mapping[Cell, str]) -> None:
        changes: dict[int, dict[str, str]] = {}
        for (row, column), text in texts.items():
            changes.setdefault(row, {})[self._key(column)] = text
        self._write_rows(step, self.document.tables, changes)

    def _write_rows(self, step: str, tables: Tables, changes: Mapping[int, Mapping[str, str]]) -> None:
        count = len(self.rows)
        spellings = {
            column.key: {
                name_key(row.name): row.name
                for each in (column.or_to, column.refers_to)
                if each
                for row in tables.named(each)
            }
            for column in self.columns
            if column.kind is Kind.REFERENCE
        }
        changes = {
            row: {
                key: spellings[key].get(name_key(text), text) if key in spellings else text for key, text in new.items()
            }
            for row, new in changes.items()
        }
        tables = tables.edited(self.table, {self.rows[row].id: new for row, new in changes.items() if row < count})
        added = [changes[row] for row in sorted(changes) if row >= count and any(changes[row].values())]
        self._commit(step, self._with_added(tables, added, None) if added else tables)

    def _with_added(self, tables: Tables, contents: Sequence[Mapping[str, str]], at: int | None) -> Tables:
        return tables.inserted(self.table, contents, at)

    def column_at(self, column: int) -> Column:
        return self.columns[column]

    def paste(self, copied: Sheet, at: Cell, decimal_sign: str, date_order: DateOrder | None) -> Report:
        before = self.document.tables
        tables = with_pasted_attributes(before, copied.rows) if self.table == "families" else before
        headed = tables.all_columns(self.table)
        contents, report = pasting.pasted_rows(
            copied, self.table, headed, self.columns[at[1] :], decimal_sign, date_order, known_to(tables, self.table)
        )
        when_keys = [column.key for column in headed if column.kind is Kind.WHEN]
        if date_order is None and (
            example := unclear_date(each.get(key, "") for each in contents for key in when_keys)
        ):
            raise NeedsDateOrder(example)
        self._write_rows(tr("Paste"), tables, dict(enumerate(contents, at[0])))
        if added := tables.attributes[len(before.attributes) :]:
            report.notes.append(tr("New attributes, which Setup rules can name: {names}").format(names=listing(added)))
        return report

    def insert_rows(self, before: int, count: int) -> None:
        tables = self.document.tables
        at = tables.rows[self.table].index(self.rows[before]) if before < len(self.rows) else None
        self._commit(tr("Insert rows"), self._with_added(tables, [{}] * count, at))

    def delete_rows(self, numbers: Collection[int]) -> None:
        if ids := [self.rows[number].id for number in numbers if number < len(self.rows)]:
            self._commit(tr("Delete rows"), self.document.tables.without(self.table, ids))

    def move_row(self, number: int, step: int) -> bool:
        if not (0 <= number + step < len(self.rows) and number < len(self.rows)):
            return False
        rows = list(self.document.tables.rows[self.table])
        first, second = rows.index(self.rows[number]), rows.index(self.rows[number + step])
        rows[first], rows[second] = rows[second], rows[first]
        self._commit(tr("Move row"), self.document.tables.with_rows(self.table, rows))
        return True

    def sort_by(self, column: int, descending: bool) -> None:
        """As in Excel, blanks go last either way."""
        key, kind, tables = self._key(column), self.kind(column), self.document.tables
        filled = [row for row in tables.rows[self.table] if row.get(key)]
        filled.sort(key=lambda row: _sort_key(kind, row.get(key)), reverse=descending)
        rows = [*filled, *(row for row in tables.rows[self.table] if not row.get(key))]
        self._commit(tr("Sort"), tables.with_rows(self.table, rows))

    def keep_only(self, wanted: Callable[[Row], bool]) -> None:
        """Rows that are edited or added later stay in view, until the filter is set again."""
        self._hidden = {row.id for row in self.document.tables.rows[self.table] if not wanted(row)}
        self.refresh()


def _is_usual(column: Column) -> bool:
    """Of the columns that are not always there. A step's own minutes and the ready times wait to be asked for."""
    return column.kind is Kind.UNIT or (bool(column.stage) and column.kind is Kind.NUMBER and not step_in(column.key))


def _sort_key(kind: Kind, text: str) -> tuple[int, Any]:
    with suppress(CellError):
        if kind in (Kind.NUMBER, Kind.WHOLE):
            return 0, cells.number(text)
        if kind is Kind.WHEN:
            return 0, dates.when(text).deadline
    return 1, re.sub(r"\d+", lambda digits: digits[0].zfill(30), name_key(text))  # WB-2 before WB-10
