"""What is wrong with an input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from packplan.text import tr, visible


class InputError(Exception):
    """An input was refused. Each entry of `problems` names a place and a cause."""

    def __init__(self, problems: str | Iterable[str]) -> None:
        self.problems = list(map(visible, [problems] if isinstance(problems, str) else problems))
        super().__init__("\n".join(self.problems))


class Fault(NamedTuple):
    """A wrong cell of the tables. Rows are given by id, and columns by key."""

    message: str
    table: str
    row: int | None = None
    column: str | None = None
    stage: int | None = None
    """The id of the stage whose setup matrix is meant."""
    lacks_row_in: str = ""
    """The cell itself is right, and this other table lacks a row for it."""

    @property
    def for_editors(self) -> "Fault":
        """At the place where it is mended."""
        return Fault(self.message, self.lacks_row_in) if self.lacks_row_in else self


def place(file: str, sheet: str = "", row: int | None = None, column: int | None = None) -> str:
    """Rows and columns count from 0 here, and are shown as Excel shows them."""
    parts = [file]
    if sheet:
        parts.append(tr("sheet {sheet}").format(sheet=sheet))
    if row is not None and column is not None:
        parts.append(tr("cell {cell}").format(cell=f"{get_column_letter(column + 1)}{row + 1}"))
    elif row is not None:
        parts.append(tr("row {row}").format(row=row + 1))
    return ", ".join(parts)


@dataclass
class Origin:
    """Where a table's rows and columns stood in their file."""

    file: str
    sheet: str
    header: int | None = None
    rows: dict[tuple[int | None, int], int] = field(default_factory=dict)
    """By stage id (for setups, else None) and row id."""
    columns: dict[str, int] = field(default_factory=dict)

    def place_of(self, fault: Fault) -> str:
        row = None if fault.row is None else self.rows.get((fault.stage, fault.row))
        column = self.columns.get(fault.column or "")
        return place(
            self.file, self.sheet, self.header if row is None and fault.row is None and column else row, column
        )
