"""The commands that only some tables have, and the menu of the columns that are there when asked for."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from packplan.gui.common.widgets import flat_button, menu_text, wrapped_tip
from packplan.gui.tables import forms
from packplan.gui.tables.grid import Grid
from packplan.gui.tables.order_commands import OrderCommands
from packplan.gui.tables.rows_model import RowsModel
from packplan.io.tables import attribute_edits
from packplan.io.tables.route_edits import step_names
from packplan.io.tables.schema import ROW_TABLES
from packplan.text import tr


def menu_button(text: str, fill: Callable[[QMenu], None]) -> QToolButton:
    """Its menu is filled afresh each time that it opens."""
    button = flat_button(text + "  ", lambda: None)
    menu = QMenu(button, toolTipsVisible=True)
    menu.aboutToShow.connect(menu.clear)
    menu.aboutToShow.connect(lambda: fill(menu))
    button.setMenu(menu)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return button


class TableCommands:
    def __init__(self, page: QWidget, model: RowsModel, grid: Grid, refresh: Callable[[], None]) -> None:
        self._page, self._model, self._grid, self._refresh = page, model, grid, refresh
        self._document = model.document
        self._orders = OrderCommands(page, model.document, self._scroll_to)

    def buttons(self) -> list[QToolButton]:
        table, buttons = self._model.table, []
        if table == "machines":
            buttons.append(flat_button(tr("Add machines…"), self._add_machines))
        elif table == "rules":
            buttons.append(flat_button(tr("Add an attribute…"), self._add_attribute))
        elif table == "orders":
            buttons.append(menu_button(tr("Selected lots"), self._list_order_commands))
        if any(column.floor for column in ROW_TABLES[table].columns):
            buttons.append(menu_button(tr("More columns"), self._list_columns))
        return buttons

    def add_to(self, menu: QMenu) -> None:
        """To a cell's menu."""
        model, document = self._model, self._document
        column = model.columns[self._grid.cursor_cell[1]]
        menu.addSeparator()
        if model.table == "orders":
            self._orders.add_to(menu, self._selected_lots())
        elif column.is_attribute:
            rename = partial(forms.name_attribute, self._page, document, column.heading)
            menu.addAction(tr("Rename the attribute…"), rename)
            menu.addAction(tr("Remove the attribute"), partial(self._remove_attribute, column.heading))

    def _scroll_to(self, key: str) -> None:
        self._grid.scrollTo(self._model.index(self._grid.cursor_cell[0], self._model.cell_of(None, key)[1]))

    def _selected_lots(self) -> list[str]:
        rows = (self._model.row(number) for number in self._grid.selected_rows())
        return [row.name for row in rows if row.name]

    def _list_order_commands(self, menu: QMenu) -> None:
        self._grid.finish_typing()
        self._orders.add_to(menu, self._selected_lots())
        if menu.isEmpty():
            menu.addAction(tr("Select a lot first.")).setEnabled(False)

    def _list_columns(self, menu: QMenu) -> None:
        model = self._model
        for column in (each for each in ROW_TABLES[model.table].columns if each.floor):
            action = menu.addAction(menu_text(column.label), partial(self._toggle_column, column.key))
            action.setCheckable(True)
            action.setChecked(column in model.columns)
            action.setEnabled(not any(column.key in row.cells for row in self._document.tables.rows[model.table]))
            action.setToolTip(wrapped_tip(tr(column.note)))
        if model.table == "families":
            menu.addAction(tr("Add an attribute…"), self._add_attribute)
        elif model.table == "orders":
            self._list_steps(menu.addMenu(tr("When material is ready for")), "from")
            if self._document.tables.rows["routes"]:
                self._list_steps(menu.addMenu(tr("Own minutes at")), "min")

    def _list_steps(self, menu: QMenu, unit: str) -> None:
        """Those of the lot under the cursor."""
        tables = self._document.tables
        for name in step_names(tables, self._model.row(self._grid.cursor_cell[0]).get("family")):
            menu.addAction(menu_text(name), partial(self._show_column, tables.own_column(unit, name)))

    def _toggle_column(self, key: str) -> None:
        if key not in self._model.asked_for:
            self._show_column(key)
            return
        self._grid.finish_typing()
        self._model.asked_for.remove(key)
        self._refresh()

    def _show_column(self, key: str) -> None:
        self._grid.finish_typing()
        self._model.asked_for.add(key)
        self._refresh()
        self._grid.go_to((self._grid.cursor_cell[0], self._model.cell_of(None, key)[1]))
        self._grid.setFocus()

    def _add_machines(self) -> None:
        self._grid.finish_typing()
        forms.add_machines(self._page, self._document, self._model.row(self._grid.cursor_cell[0]).get("stage"))

    def _add_attribute(self) -> None:
        self._grid.finish_typing()
        forms.name_attribute(self._page, self._document)

    def _remove_attribute(self, name: str) -> None:
        self._document.edit_tables(tr("Remove the attribute"), attribute_edits.removed(self._document.tables, name))
