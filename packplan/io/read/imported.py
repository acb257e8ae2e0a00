"""Tables, with where they came from and what there is to say about it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from packplan.engine.model.plant import Plant
from packplan.io.read.columns import unclear_date
from packplan.io.read.layout import Layout
from packplan.io.read.report import Report
from packplan.io.tables.build_plant import check
from packplan.io.tables.faults import Fault, InputError, Origin, place
from packplan.io.tables.schema import ROW_TABLES, SHEETS, Kind
from packplan.io.tables.tables import Tables
from packplan.text import tr


@dataclass
class Imported:
    tables: Tables
    file: str
    origins: dict[str, Origin] = field(default_factory=dict)
    report: Report = field(default_factory=Report)
    unread: set[str] = field(default_factory=set)
    """Tables whose sheet or columns are missing."""
    layouts: dict[str, object] = field(default_factory=dict)
    """The order files' layouts for the project to remember."""

    def describe(self, faults: Sequence[Fault]) -> list[str]:
        """All problems, each with its place. What merely follows from one already listed is left out."""
        problems = list(self.report.problems)
        reported = {problem[:cut] for problem in problems for cut in _colons(problem)}
        for fault in faults:
            if fault.table in self.unread or self.unread & {"stages", "machines", "families"}:
                continue
            if fault.table == "setups" and "rules" in self.unread:
                continue
            origin = self.origins.get(fault.table)
            where = origin.place_of(fault) if origin else place(self.file, tr(_sheet_of(fault.table)))
            if where not in reported or fault.row is None:
                problems.append(f"{where}: {fault.message}")
        return problems

    def plant(self) -> Plant:
        """A refusal ends with the warnings, since a row that was left out may be its cause."""
        checked = check(self.tables)
        if checked.plant is None or self.report.problems:
            raise InputError([*self.describe(checked.faults), *self.report.warnings])
        return checked.plant

    def unclear_date(self) -> str | None:
        """An example, if the user must say whether day or month comes first."""
        keys = [(table, c.key) for table in ROW_TABLES for c in self.tables.columns(table) if c.kind is Kind.WHEN]
        return unclear_date(
            [self.tables.start, *(row.get(key) for table, key in keys for row in self.tables.rows[table])]
        )


def _colons(text: str) -> list[int]:
    return [at for at, sign in enumerate(text[:400]) if sign in ":："]


def _sheet_of(table: str) -> str:
    return next(sheet.sheet for sheet in SHEETS if sheet.key == table)


def origin_of(layout: Layout, rows: Mapping[int, int]) -> Origin:
    """`rows` are the numbers on the sheet, by id."""
    places: dict[tuple[int | None, int], int] = {(None, row): number for row, number in rows.items()}
    return Origin(layout.sheet.file, layout.sheet.name, layout.header, places, dict(layout.columns))
