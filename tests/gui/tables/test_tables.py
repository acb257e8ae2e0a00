"""The tables, by keyboard and clipboard."""

import pytest
from PySide6.QtCore import QDate, QItemSelection, QItemSelectionModel, QMimeData, QPoint
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCalendarWidget

from tests.gui.conftest import LEFT, PLAIN, click_button, field
from tests.io.read import files
from tests.plants import HOUR, two_stage_plant


def select(grid, first, last):
    grid.go_to(first)
    block = QItemSelection(grid.cells.index(*first), grid.cells.index(*last))
    grid.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)


def paste(desk, text):
    QApplication.clipboard().setText(text)
    desk.press("Ctrl+V")


def test_a_whole_plant_is_built_from_new(desk):
    desk.press("Ctrl+N")
    desk.type("Die saw\t10\nWire bond\t20\n")
    groups = desk.table("machines").groups
    for stage, count in (("Die saw", 1), ("Wire bond", 3)):
        groups.counts[stage].setValue(count)
    groups.counts["Wire bond"].setValue(2)
    assert desk.column("machines", "name") == ["DS-01", "WB-01", "WB-02"]
    desk.table("families", (0, 0))
    desk.type("SOP\t1\t2\n")
    desk.table("orders", (0, 0))
    desk.type("L1\tsop\t600\nL2\tSOP\t1,200\n")
    desk.run("msss")
    desk.assert_valid()
    assert desk.document.schedule.figures.workload_s == 1800 * 3 + 30 * 60
    assert desk.window.pages.currentWidget() is desk.window.board


@pytest.mark.parametrize(
    ("table", "cell"), [("orders", (0, 2)), ("orders", (3, 2)), ("setups", (0, 3)), ("families", (2, 1))]
)
def test_undo_drops_a_half_typed_cell_instead_of_writing_it_elsewhere(desk, table, cell):
    desk.open()
    before = desk.document.tables
    order = {"name": "D", "family": "BGA", "quantity": "1"}
    desk.document.edit_tables("", before.inserted("families", [{"name": "BGA"}]).inserted("orders", [order]))
    desk.table(table, cell)
    desk.type("77")
    desk.window.commands["undo"].trigger()
    desk.press("Return")
    assert (desk.document.tables, desk.document.undo_stack.canRedo()) == (before, True)


def test_an_input_method_types_into_a_cell_without_f2(desk):
    desk.open()
    desk.table("orders", (0, 6))
    for composing, committed in (("ㄊ", ""), ("ㄊㄞˊ", ""), ("", "台"), ("ㄅ", ""), ("", "北")):
        event = QInputMethodEvent(composing, [])
        event.setCommitString(committed)
        QApplication.sendEvent(desk.focus(), event)
    desk.press("Return")
    assert desk.column("orders", "customer")[0] == "台北"


def test_a_rename_carries_through_every_table_and_the_plan(desk):
    sheets = two_stage_plant() | {"Setups": [{"Stage": "Saw", "From": "SOP", "QFN": 45}]}
    sheets["Downtime"] = [{"Machine": "B2", "From": "2027-02-01", "To": "2027-02-02"}]
    desk.open(sheets)
    desk.drag("C", "Bond", "B2", 9)
    before = desk.document.schedule
    for table, cell, name in (
        ("families", (1, 0), "DFN"),
        ("machines", (2, 1), "X9"),
        ("stages", (1, 0), "Attach"),
        ("orders", (2, 0), "Z"),
    ):
        desk.table(table, cell)
        desk.press("Del")  # a name may be blank for a while
        desk.type(f"{name}\n")
    assert (desk.column("orders", "family")[2], desk.column("machines", "families")[3]) == ("DFN", "DFN")
    assert (desk.column("downtime", "machine"), desk.column("machines", "stage")[1]) == (["X9"], "Attach")
    assert desk.document.state.plan.pins == {("Z", "Attach"): ("X9", 9 * HOUR)}
    assert (desk.document.schedule.start == before.start).all()


def test_a_wrong_cell_keeps_its_text_blocks_a_run_and_a_click_goes_there(desk):
    desk.open()
    page = desk.table("orders", (1, 2))
    desk.type("lots\n")
    assert (page.model.text(1, 2), page.model.fault(1, 2)) == ("lots", "“lots” is not a number.")
    desk.window.pages.setCurrentIndex(0)
    desk.press("F5")
    problems = desk.window.side.warnings.list
    assert problems.model().index(0, 0).data() == "Orders, row 2: “lots” is not a number."
    assert not desk.window.planning.runner.busy
    QTest.mouseClick(problems.viewport(), LEFT, PLAIN, QPoint(20, 8))
    assert (desk.window.pages.currentWidget(), page.grid.cursor_cell) == (page, (1, 2))
    desk.type("7200\n")
    assert desk.queues() == {"S1": "ABC", "B1": "AB", "B2": "C"}
    assert desk.times()["B", "Saw"][2] == 3.5 * HOUR


def test_a_typed_order_is_slotted_in_marked_and_follows_its_due_date(desk):
    desk.open()
    desk.table("orders", (3, 0))
    desk.type("D\tQFN\t3600\t\t2027/1/4 11:30\n")
    assert (desk.document.state.new_lots, desk.document.schedule.figures.late_lots) == ({"D"}, 0)
    assert desk.queues()["S1"] == "DABC"
    assert desk.gantt.bars.new.sum() == 2


def test_what_is_being_typed_counts_when_run_is_pressed(desk):
    desk.open()
    desk.table("orders", (0, 2))
    desk.type("60")
    desk.run("mspi")
    assert desk.document.plant.lots[0].quantity == 60


def test_copy_paste_and_fill_down(desk):
    desk.open()
    grid = desk.table("orders").grid
    select(grid, (0, 0), (1, 2))
    desk.press("Ctrl+C")
    assert QApplication.clipboard().text() == "A\tSOP\t3600\nB\tSOP\t3600\n"
    grid.go_to((2, 0))
    paste(desk, "C\tQFN\t1,000\t116/1/4 下午 2:00\r\nD\tQFN\t２００\t\r\n")
    assert (desk.column("orders", "quantity")[2:], desk.column("orders", "ready")[2]) == (
        ["1000", "200"],
        "2027-01-04 14:00",
    )
    assert desk.document.undo_stack.count() == 1
    select(grid, (1, 1), (3, 2))
    desk.press("Ctrl+D")
    assert desk.column("orders", "family") == ["SOP"] * 4
    select(grid, (0, 5), (2, 5))
    paste(desk, "3")
    assert desk.column("orders", "priority") == ["3", "3", "3", ""]


def test_a_paste_with_headings_goes_by_them_and_asks_about_unclear_dates(desk):
    desk.open()
    desk.table("orders", (3, 0))
    desk.answers = ["The month (month/day/year)"]
    paste(desk, "Open orders\n數量\t交期\t批號\t產品族\n50\t03/04/2027\tD\tSOP\n\n50\t\t合計\t\n")
    assert desk.document.tables.rows["orders"][3:][0].cells == {
        "name": "D",
        "family": "SOP",
        "quantity": "50",
        "due": "2027-03-04",
    }
    assert len(desk.document.tables.rows["orders"]) == 4


def test_a_paste_that_does_not_fit_is_refused_whole(desk):
    desk.open()
    desk.table("shifts", (0, 3))
    desk.answers = ["Close"]
    paste(desk, "Day\t8:00")
    assert "do not fit" in desk.dialogs[0]
    assert not desk.document.modified


def test_insert_delete_sort_and_filter(desk):
    desk.open()
    page = desk.table("orders", (1, 0))
    click_button(page, "Insert rows")
    assert (desk.column("orders", "name"), desk.document.faults) == (["A", "", "B", "C"], ())
    click_button(page, "Sort Z→A")
    assert desk.column("orders", "name") == ["C", "B", "A", ""]
    desk.press("Ctrl+F")
    desk.type("sop")
    select(desk.table("orders").grid, (0, 2), (1, 2))
    paste(desk, "5")
    assert desk.column("orders", "quantity") == ["3600", "5", "5", ""]
    desk.press("Ctrl+-")
    assert (desk.column("orders", "name"), desk.queues()) == (["C", ""], {"S1": "C", "B2": "C"})


def test_pickers_for_names_and_dates(desk):
    desk.open()
    desk.table("orders", (0, 1))
    desk.press("Alt+Down", "Down", "Return")
    assert desk.column("orders", "family")[0] == "QFN"
    desk.table("orders", (0, 4))
    desk.press("Alt+Down")
    popup = QApplication.activePopupWidget()
    popup.findChild(QCalendarWidget).setSelectedDate(QDate(2027, 1, 9))
    click_button(popup, "OK")
    assert desk.column("orders", "due")[0] == "2027-01-09 08:00"


def test_the_setup_matrix_fills_mirrors_pastes_and_copies(desk):
    desk.open()
    page = desk.table("setups", (1, 2))

    def minutes(stage):  # SOP, QFN, Idle
        return (desk.document.plant.stages[stage].setups // 60).tolist()

    def fifteen(dialog):
        field(dialog, "Minutes").setText("15")
        return "Fill"

    desk.type("45\n")
    click_button(page, "Mirror")
    select(page.grid, (0, 1), (0, 2))
    desk.answers = [fifteen]
    click_button(page, "Fill selection…")
    assert minutes(0) == [[0, 45, 0], [45, 0, 0], [15, 15, 0]]
    assert page.model.look(1, 2)[1].alpha() > page.model.look(0, 1)[1].alpha()
    page.stages.setCurrentIndex(1)
    page.sources.aboutToShow.emit()
    page.sources.actions()[0].trigger()
    assert minutes(1) == minutes(0)
    desk.table("setups", (0, 0))
    paste(desk, "From\tQFN\tSOP\nQFN\t1\t2\nIdle\t3\t4\n")
    assert minutes(1) == [[0, 45, 0], [2, 1, 0], [4, 3, 0]]


def test_a_paste_from_excel_takes_the_values_and_its_warnings_stay_in_view(desk):
    rows = [["N1", "SOP", files.Cell(13600, "#,##0,")], [files.Cell("N2", struck=True), "SOP", 5]]
    offer = QMimeData()
    offer.setText("N1\tSOP\t14\r\nN2\tSOP\t5\r\n")
    offer.setData('application/x-qt-windows-mime;value="XML Spreadsheet"', files.xml2003(rows))
    desk.open()
    grid, noticed = desk.table("orders", (3, 0)).grid, []
    grid.noticed.connect(noticed.append)
    QApplication.clipboard().setMimeData(offer)
    desk.press("Ctrl+V")
    assert desk.column("orders", "quantity")[3:] == ["13600"]
    assert "struck through: row 2 (N2)" in noticed[0]
    grid.go_to((0, 2))
    paste(desk, "14")
    assert desk.window.statusBar().currentMessage().startswith("Pasted as shown")
    desk.press("Ctrl+C", "Down", "Ctrl+V")
    assert (desk.column("orders", "quantity")[:2], desk.window.statusBar().currentMessage()) == (["14", "14"], "")
