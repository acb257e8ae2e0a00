"""The packaging floor in the tables, and the tables' rough edges."""

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QInputMethodEvent, QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QSpinBox, QToolButton

from tests.gui.conftest import LEFT, PLAIN, click_button, field
from tests.plants import bay_plant, two_stage_plant


def menu_of(page, button):
    menu = next(each for each in page.findChildren(QToolButton) if each.text().strip() == button).menu()
    menu.aboutToShow.emit()
    return {action.text(): action for action in menu.actions()}


def answer(button, **texts):
    """Fields by name, with _ for a space or a dash."""

    def fill(dialog):
        for name, text in texts.items():
            widget = field(dialog, name.replace("Sub_", "Sub-").replace("_", " "))
            {QLineEdit: QLineEdit.setText, QSpinBox: QSpinBox.setValue, QComboBox: QComboBox.setCurrentText}[
                type(widget)
            ](widget, text)
        return button

    return fill


def keys(page):
    return [column.key for column in page.model.columns]


def test_the_floors_columns_are_there_only_when_used_or_asked_for(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    page = desk.table("orders", (1, 0))
    assert not {"hold", "hot", "sub_lots", "split_before", "mother"} & set(keys(page))
    menu_of(page, "More columns")["Hold"].trigger()
    desk.type("Query\n")
    assert [(lot.name, lot.reason) for lot in desk.document.plant.held] == [("B", "Query")]
    desk.document.undo_stack.undo()
    assert "hold" in keys(page), "a column does not go with its last value"
    desk.open(bay_plant(), None)
    assert {"hold", "sub_lots"} & set(keys(page)) == {"sub_lots"}


def test_many_machines_of_one_model_are_added_at_once(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    page = desk.table("machines", (0, 0))
    desk.answers = [answer("Add", First_machine="B2", Last_machine="B4"), "Cancel"]
    click_button(page, "Add machines…")
    assert "taken: B2, B3" in desk.dialogs[-1]
    desk.answers = [answer("Add", Stage="Bond", First_machine="WB-001", Last_machine="WB-240", Model="K&S")]
    click_button(page, "Add machines…")
    added = desk.document.plant.machines[4:]
    assert (len(added), added[9].name, {(each.stage, each.model) for each in added}) == (240, "WB-010", {(1, "K&S")})
    page.groups.counts["Bond"].setValue(244)
    assert (desk.document.plant.machines[-1].name, desk.document.plant.machines[-1].model) == ("WB-241", "K&S")


def test_an_attribute_is_added_filled_in_and_named_by_a_rule(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    desk.answers = [answer("OK", Attribute="Wire")]
    menu_of(desk.table("families", (0, 0)), "More columns")["Add an attribute…"].trigger()
    desk.table("families", (0, 1))
    desk.type("Au\nCu\n")
    rules = desk.table("rules", (0, 0))
    desk.type("Bond\tWire\t\t\t45\n")
    assert rules.model.choices(0, 1) == ["Family", "Wire"]
    assert rules.model.choices(0, 2) == ["Au", "Cu"]
    assert desk.document.plant.stages[1].setups[0, 1] == 45 * 60


def test_families_pasted_with_new_columns_of_words_bring_them_as_attributes(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    before, page = desk.document.tables, desk.table("families", (2, 0))
    QApplication.clipboard().setText("Family\tPackage\tWire\tBnd\tSaw (s/die)\nBGA\tBGA256\tCu\t7\t2\n")
    page.grid.paste()
    tables = desk.document.tables
    assert tables.attributes == ("Package", "Wire")
    assert "7" not in tables.rows["families"][-1].cells.values()
    assert [page.model.text(2, column) for column in range(4)] == ["BGA", "BGA256", "Cu", "2"]
    desk.document.undo_stack.undo()
    assert desk.document.tables == before


@pytest.mark.parametrize(("values", "column", "doubt"), [("Cuu\tAu", 2, "the Wire “Cuu”"), ("Au\tau", 3, "the same")])
def test_a_rule_that_fits_no_change_stands_out(cold_desk, values, column, doubt):
    desk = cold_desk
    desk.open(bay_plant(), None)
    page = desk.table("rules", (2, 0))
    desk.type(f"Bond\tWire\t{values}\t5\n")
    page.grid.go_to((2, column))
    assert doubt in page.hint.text()
    assert [(row, at) for row in range(3) for at in range(5) if page.model.look(row, at)[1]] == [(2, column)]


def test_the_matrix_tells_derived_cells_from_typed_ones_and_gives_their_source(cold_desk):
    desk = cold_desk
    desk.open(bay_plant() | {"Setups": [{"Stage": "Bond", "From": "QFN", "SOP": 12}]}, None)
    page = desk.table("setups", (1, 2))
    page.stages.setCurrentIndex(1)
    (derived, blue, faint), (typed, orange, plain) = page.model.look(1, 2), page.model.look(2, 1)
    assert (derived, faint, typed, plain) == ("30", True, "12", False)
    assert blue.hue() != orange.hue()
    assert "30 min by the rules: Package 20 + Wire 10. (Package SOP8 → QFN32, Wire Au → Cu)" in page.hint.text()
    assert "Typed in" in page.model.remark(2, 1)


def test_lots_are_split_held_and_marked_hot_in_orders(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    page, before = desk.table("orders", (1, 0)), desk.document.tables
    desk.answers = [answer("Split", Sub_lots=3, Split_before="Bond"), answer("Hold", Reason="Query")]
    menu_of(page, "Selected lots")["Split…"].trigger()
    menu_of(page, "Selected lots")["Mark as hot"].trigger()
    assert [lot.name for lot in desk.document.plant.lots if lot.hot] == ["B", "B.1", "B.2", "B.3"]
    menu_of(page, "Selected lots")["Hold…"].trigger()
    assert list(desk.document.plant.orders) == ["A", "C"]
    for command in ("Free from hold", "No longer hot", "Undo the split"):
        menu_of(page, "Selected lots")[command].trigger()
    assert (desk.document.tables, desk.document.undo_stack.count()) == (before, 6)


def test_the_column_that_a_command_changes_comes_into_sight(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    page = desk.table("orders", (1, 0))
    page.grid.setFixedWidth(500)
    menu_of(page, "Selected lots")["Mark as hot"].trigger()
    cell = page.model.index(1, keys(page).index("hot"))
    assert page.grid.viewport().rect().contains(page.grid.visualRect(cell).center())
    assert page.grid.cursor_cell == (1, 0)


def test_a_cancelled_composition_leaves_the_cell_as_it_was(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    desk.table("orders", (0, 0))
    for composing in ("ㄊ", ""):
        QApplication.sendEvent(desk.focus(), QInputMethodEvent(composing, []))
    desk.press("Return")
    assert desk.column("orders", "name") == ["A", "B", "C"]


@pytest.mark.parametrize(
    ("text", "lots"), [("Customer A", "A"), ("qfn customer", "C"), ("Customer Z", ""), ("o", "ABC")]
)
def test_the_filter_takes_a_phrase_as_one(cold_desk, text, lots):
    sheets = two_stage_plant()
    for row in sheets["Orders"]:
        row |= {"Customer": f"Customer {row['Lot']}", "At stage": "Saw"}
    cold_desk.open(sheets, None)
    page = cold_desk.table("orders")
    cold_desk.press("Ctrl+F")
    cold_desk.type(text)
    assert "".join(row.name for row in page.model.rows) == lots


def test_the_lot_column_stays_in_sight_and_never_hides_the_cursor(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    grid = desk.table("orders", (0, 0)).grid
    grid.setColumnWidth(3, 900)
    assert not grid.frozen.isVisible()
    desk.press("End")
    assert grid.frozen.isVisible()
    for _ in range(grid.cells.columnCount() - 2):
        desk.press("Left")
        assert not grid.frozen.isVisible() or grid.visualRect(grid.currentIndex()).left() >= grid.frozen.width()
    desk.press("End")
    QTest.mouseClick(grid.frozen, LEFT, PLAIN, QPoint(9, grid.horizontalHeader().height() + grid.rowHeight(0) + 5))
    assert grid.cursor_cell == (1, 0)


def test_enter_on_a_suggested_name_finishes_the_cell(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    grid = desk.table("machines", (0, 0)).grid
    desk.type("Bond")
    popup = QApplication.activePopupWidget()
    QTest.keyClick(popup, Qt.Key.Key_Return)
    QApplication.processEvents()
    assert (grid.editor, grid.cursor_cell, desk.column("machines", "stage")[0]) == (None, (1, 0), "Bond")
    QTest.keyClicks(popup, "S")  # typed ahead, while the list still had the keyboard
    assert grid.editor.text() == "S"


def test_keys_that_queued_up_behind_enter_go_to_the_next_cell(cold_desk):
    """They arrive all at once after an edit of a large plant, with no turn of the event loop between them."""
    desk = cold_desk
    desk.open(queues=None)
    grid = desk.table("orders", (0, 2)).grid
    for key, text in [(Qt.Key.Key_7, "7"), (Qt.Key.Key_Return, "\r"), (Qt.Key.Key_8, "8"), (Qt.Key.Key_Enter, "\r")]:
        QApplication.sendEvent(grid.editor or grid, QKeyEvent(QEvent.Type.KeyPress, key, PLAIN, text))
    QApplication.processEvents()
    assert desk.column("orders", "quantity")[:2] == ["7", "8"]


def test_a_held_arrow_waits_for_the_count_that_a_large_plant_is_taking_in(cold_desk, monkeypatch):
    desk = cold_desk
    desk.open(queues=None)
    box = desk.table("machines", (0, 0)).groups.counts["Bond"]
    monkeypatch.setattr("packplan.gui.document.document._MANY_OPERATIONS", 0)
    QTimer.singleShot(0, box.stepUp)
    box.stepUp()
    assert (box.value(), len(desk.document.tables.machine_group("Bond"))) == (4, 4)
