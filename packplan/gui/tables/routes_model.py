"""The steps of one family's route, or of all."""

from collections.abc import Mapping, Sequence

from PySide6.QtGui import QColor

from packplan.gui.tables.model import Cell
from packplan.gui.tables.rows_model import RowsModel
from packplan.io.read import pasted_routes, pasting
from packplan.io.read.known import known_to
from packplan.io.read.matching import Matcher
from packplan.io.read.report import Report
from packplan.io.read.sheets import Sheet
from packplan.io.tables import route_edits
from packplan.io.tables.cells import name_key
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.schema import Column
from packplan.io.tables.tables import Row, Tables
from packplan.text import listing, tr


class RoutesModel(RowsModel):
    family = ""
    """Blank shows the steps of all."""

    def _shown(self, columns: list[Column]) -> list[Column]:
        return [column for column in columns if not (self.family and column.key == "family")]

    def all_rows(self) -> Sequence[Row]:
        tables = self.document.tables
        return (
            route_edits.routes_by_family(tables).get(name_key(self.family), [])
            if self.family
            else tables.rows["routes"]
        )

    def look(self, row: int, column: int) -> tuple[str, QColor | None, bool]:
        """A blank cell shows faintly what it stands for."""
        step, key = self.row(row), self._key(column)
        if step.get("stage") and not step.get(key):
            if key == "recipe":
                return step.get("family"), None, True
            stages = (each for each in self.document.tables.rows["stages"] if each.name == step.get("stage"))
            if key in ("wait", "longest_wait") and (stage := next(stages, None)):
                return stage.get(key), None, True
        return super().look(row, column)

    def _with_added(self, tables: Tables, contents: Sequence[Mapping[str, str]], at: int | None) -> Tables:
        if self.family and at is None and (own := self.all_rows()):
            at = 1 + next(place for place, row in enumerate(tables.rows["routes"]) if row.id == own[-1].id)
        return tables.inserted("routes", [{"family": self.family, **content} for content in contents], at)

    def _commit(self, step: str, tables: Tables) -> None:
        before = {row.id: row for row in self.document.tables.rows["routes"]}
        touched = {row.get("family") for row in tables.rows["routes"] if before.get(row.id) is not row}
        super()._commit(step, route_edits.with_steps_named(tables, touched - {""}))

    def paste(self, copied: Sheet, at: Cell, decimal_sign: str, date_order: DateOrder | None) -> Report:
        """Steps under headings are whole routes, and replace those of their families."""
        copied, tables = pasted_routes.as_column(copied), self.document.tables
        matcher = Matcher(pasted_routes.COLUMNS)
        header = matcher.header_row(copied)
        named = {} if header is None else matcher.match(copied.rows[header])
        if len(named) < 2 or not named.keys() & {"name", "stage"}:
            return super().paste(copied, at, decimal_sign, date_order)
        contents, report = pasting.pasted_rows(
            copied, "routes", pasted_routes.COLUMNS, self.columns, decimal_sign, date_order, known_to(tables, "routes")
        )
        routes = pasted_routes.by_family(contents, self.family)
        self._commit(tr("Paste"), route_edits.with_routes(tables, routes))
        report.notes.append(tr("Pasted as the whole route of {families}.").format(families=listing(list(routes))))
        return report
