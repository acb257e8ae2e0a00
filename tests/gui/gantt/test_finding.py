"""Find and the filter."""

from PySide6.QtWidgets import QApplication

from tests.gui.conftest import click_button


def machines_shown(desk):
    plant = desk.gantt.schedule.plant
    return [plant.machines[machine].name for _, _, machine in desk.gantt.rows.entries if machine is not None]


def find(desk, text):
    desk.type(text)
    desk.press("Return")
    QApplication.processEvents()


def test_a_second_lot_can_be_typed_straight_after_the_first(desk):
    desk.open()
    desk.press("Ctrl+F")
    find(desk, "c")
    assert desk.gantt.selected == [desk.op("C", "Saw")]
    find(desk, "b")
    assert (desk.gantt.selected, desk.document.undo_stack.count()) == ([desk.op("B", "Saw")], 0)
    desk.window.board.search.completer().popup().hide()
    desk.press("Esc")
    assert QApplication.focusWidget() is desk.gantt


def test_the_windows_shortcuts_work_while_find_has_the_focus(desk):
    desk.open()
    asked = []
    export = desk.window.commands["export"]
    export.triggered.disconnect()
    export.triggered.connect(lambda: asked.append(True))
    desk.press("Ctrl+F", "Ctrl+E")
    desk.type("a")
    desk.press("Ctrl+E")
    assert asked == [True, True]


def test_the_filter_is_out_of_the_way_until_it_is_asked_for(desk):
    desk.open()
    board = desk.window.board
    assert not board.filter_bar.isVisible()
    click_button(board, "Filter")
    assert (board.filter_bar.isVisible(), board.filter_bar.model.isVisible()) == (True, False)
    board.filter_bar.stage.setCurrentText("Bond")
    assert machines_shown(desk) == ["B1", "B2", "B3"]
    board.filter_bar.family.setCurrentText("QFN")
    assert (machines_shown(desk), board.notice.message.text()) == (["B2"], "Bond · QFN: 1 of 4 machines are shown.")
    click_button(board, "Show all machines")
    assert (machines_shown(desk), board.filter_bar.isVisible()) == (["S1", "B1", "B2", "B3"], False)


def test_a_lots_filter_follows_its_bars_and_gives_way_to_a_search(desk):
    desk.open()
    desk.context_menu(desk.bar("C", "Bond"), "Show only its machines")
    assert machines_shown(desk) == ["S1", "B2"]
    desk.context_menu(desk.bar("C", "Bond"), "Move to machine", "B3")
    desk.wait(lambda: machines_shown(desk) == ["S1", "B3"])
    desk.window.board.go_to(desk.op("A", "Bond"))
    assert len(machines_shown(desk)) == 4
