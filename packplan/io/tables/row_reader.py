"""Reads the cells of the tables' rows, and notes a fault for each that is wrong."""

import difflib
from collections.abc import Callable
from datetime import datetime
from typing import TypeVar

from packplan.io.tables import cells, dates, limits
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.faults import Fault
from packplan.io.tables.schema import PLAN_START, ROW_TABLES, SETTING_ROWS, Column
from packplan.io.tables.tables import Row, Tables
from packplan.text import sentences, tr

Value = TypeVar("Value")
_NAMES_MAY_REPEAT = ("shifts", "tools", "routes", "crews")
_MOST_GUESSES = 20


class RowReader:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.faults: list[Fault] = []
        self.rows: dict[str, list[Row]] = {}
        """Each table's rows that hold something; machines stage by stage."""
        self.index: dict[str, dict[str, int]] = {}
        """Places in `rows`, by name key."""
        self._table = ""
        self._noted: set[tuple[str, int, str]] = set()
        if not tables.start:
            self.faults.append(Fault(tr("The plan start is missing."), "settings", 0, "value"))
        self.start: datetime | None = self.setting(PLAN_START, lambda text: dates.when(text).at)
        for table in ROW_TABLES:
            self._list_rows(table)

    @property
    def within_limits(self) -> bool:
        return len(self.rows) == len(ROW_TABLES)

    def begin(self, table: str) -> list[Row]:
        """The rows of a table, to which the faults that follow belong."""
        self._table = table
        return self.rows[table]

    def fault(self, row: Row, column: str, message: str) -> None:
        self.faults.append(Fault(message, self._table, row.id, column))

    def read(self, row: Row, column: str, parse: Callable[[str], Value]) -> Value | None:
        """None if the cell is blank or wrong."""
        if text := row.cells.get(column):
            try:
                return parse(text)
            except CellError as error:
                self.fault(row, column, str(error))
        return None

    def setting(self, setting: Column, parse: Callable[[str], Value]) -> Value | None:
        self._table = "settings"
        return self.read(Row(SETTING_ROWS.index(setting), {"value": self.tables.setting(setting.key)}), "value", parse)

    def fault_in(self, table: str, row: Row, column: str, message: str) -> None:
        """In another table than the one that is being read. Many lots may run into it, and it is noted once."""
        if (table, row.id, column) not in self._noted:
            self._noted.add((table, row.id, column))
            self.faults.append(Fault(message, table, row.id, column))

    def find(self, table: str, name: str) -> int:
        return self.find_in((table,), name)[1]

    def find_in(self, tables: tuple[str, ...], name: str) -> tuple[str, int]:
        """The first of the tables that has the name, and its place there."""
        for table in tables:
            if (index := self.index[table].get(name_key(name))) is not None:
                return table, index
        tables = tuple(table for table in tables if table != "routes" or self.rows[table])
        message = {
            ("stages",): tr("There is no stage “{name}” in Stages."),
            ("machines",): tr("There is no machine “{name}” in Machines."),
            ("families",): tr("There is no family “{name}” in Families."),
            ("shifts",): tr("There is no shift “{name}” in Shifts."),
            ("stages", "routes"): tr("There is no stage “{name}” in Stages, and no such step in Routes."),
            ("machines", "stages"): tr("There is no machine “{name}” in Machines, and no such stage in Stages."),
        }[tables].format(name=name)
        raise self.unknown(
            message,
            name,
            lambda: [self.rows[table][index].name for table in tables for index in self.index[table].values()],
        )

    def unknown(self, message: str, name: str, known: Callable[[], list[str]]) -> CellError:
        """The error for a name that is not known, with the nearest one that is."""
        if len(self.faults) < _MOST_GUESSES:
            spelt = {name_key(each): each for each in known()}
            if close := difflib.get_close_matches(name_key(name), spelt, 1, 0.8):
                message += " " + tr("Did you mean {name}?").format(name=spelt[close[0]])
        return CellError(message)

    def refer(self, row: Row, column: str, table: str) -> int | None:
        return self.read(row, column, lambda name: self.find(table, name)) if column in row.cells else None

    def families(self, text: str) -> frozenset[int]:
        return frozenset(index for _, index in self.find_all(("families",), text))

    def find_all(self, tables: tuple[str, ...], text: str) -> list[tuple[str, int]]:
        """A list with commas, unless the whole of it is one name."""
        names = [text] if any(name_key(text) in self.index[table] for table in tables) else cells.names(text)
        return [self.find_in(tables, name) for name in names]

    def seconds(self, text: str, deadline: bool = False) -> int:
        when = dates.when(text)
        if self.start is None:
            return 0
        seconds = round(((when.deadline if deadline else when.at) - self.start).total_seconds())
        if abs(seconds) > limits.PLAN_S:
            message = tr("{text} is more than {years} years from the plan start.")
            raise CellError(message.format(text=text, years=limits.PLAN_YEARS))
        return seconds

    def deadline(self, text: str) -> int:
        return self.seconds(text, True)

    def _list_rows(self, table: str) -> None:
        """Note a table's rows and names, and report blanks and duplicates."""
        self._table = table
        rows = [row for row in self.tables.rows[table] if row.cells]
        if len(rows) > limits.ROWS[table]:
            message = tr("There are {count:,} rows; the limit is {most:,}. Split the plant or remove rows.")
            self.faults.append(Fault(message.format(count=len(rows), most=limits.ROWS[table]), table))
            return
        if table == "machines":
            stages = self.index.get("stages", {})
            rows.sort(key=lambda row: stages.get(name_key(row.get("stage")), 0))
        for column in ROW_TABLES[table].columns:
            for row in rows if column.must_be_filled else ():
                if column.key not in row.cells and not (
                    table == "orders" and column.key == "family" and row.get("part")
                ):
                    self.fault(row, column.key, tr("{column} is blank.").format(column=column.label))
        index: dict[str, int] = {}
        for number, row in enumerate(rows):
            repeated = self.read(row, "name", cells.name) and index.setdefault(name_key(row.name), number) != number
            if repeated and table not in _NAMES_MAY_REPEAT:
                message = tr("The name {name} is used twice.").format(name=row.name)
                if table == "stages":
                    message = sentences(
                        message, tr("If lots come back to a stage, list it once, and their steps in Routes.")
                    )
                self.fault(row, "name", message)
        self.rows[table], self.index[table] = rows, index
