"""The board, by mouse and keyboard."""

import random

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QTextDocument, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from packplan.engine.model.plan import Pin
from packplan.gui.common.widgets import tip
from packplan.gui.gantt.drawing import LATE_INK
from tests.gui.conftest import LEFT, PLAIN, field
from tests.plants import HOUR, at, random_plant, two_stage_plant

CTRL = Qt.KeyboardModifier.ControlModifier


def test_a_drag_shows_its_effect_first_then_pins_and_is_one_undo_step(desk):
    desk.open()
    before = desk.times()
    desk.hold("B", "Bond", "B2", 8)
    assert [text for text, _ in desk.gantt.preview.effects] == ["Late lots ±0", "Setup +30 min", "Overload ±0 min"]
    assert desk.times() == before
    desk.window.grab()
    desk.release()
    assert desk.times()["B", "Bond"] == ("B2", 8 * HOUR, 10 * HOUR)
    assert desk.document.state.plan.pins == {("B", "Bond"): Pin("B2", 8 * HOUR)}
    assert (desk.document.undo_stack.count(), desk.document.undo_stack.undoText()) == (1, "Move B to B2")
    desk.press("Ctrl+Z")
    assert (desk.times(), desk.document.modified) == (before, False)
    desk.press("Ctrl+Y")
    assert desk.queues() == {"S1": "ABC", "B1": "A", "B2": "CB"}


def test_a_bar_moved_to_another_machine_and_back_gets_its_old_times(desk):
    desk.open()
    before = desk.times()
    desk.drag("B", "Bond", "B2", 9)
    desk.drag("B", "Bond", "B1", 3.53)
    assert desk.times() == before


def test_later_work_and_later_stages_ripple(desk):
    desk.open()
    desk.drag("A", "Saw", "S1", 1)
    assert desk.document.undo_stack.undoText() == "Move A to Mon 01-04 09:00"
    assert [desk.times()[lot, "Bond"][1] / HOUR for lot in "ABC"] == [2, 4, 4.5]


def test_a_drop_on_another_bar_lands_beside_it(desk):
    desk.open()
    desk.drag("B", "Bond", "B2", 5.5)
    assert desk.times()["B", "Bond"] == ("B2", 6.5 * HOUR, 8.5 * HOUR)


def test_a_drop_that_is_too_early_lands_as_early_as_it_can_and_says_why(desk):
    desk.open()
    desk.drag("C", "Bond", "B3", 1)
    assert desk.times()["C", "Bond"] == ("B3", 4 * HOUR, 6 * HOUR)
    assert "C does not arrive from Saw until Mon 01-04 12:00." in desk.window.statusBar().currentMessage()


@pytest.mark.parametrize(
    ("machine", "reason"), [("B3", "B3 is not qualified for SOP."), ("S1", "S1 is not a machine of Bond.")]
)
def test_a_forbidden_row_says_why_and_changes_nothing(desk, machine, reason):
    desk.open()
    desk.hold("A", "Bond", machine, 8)
    assert desk.gantt.preview.heading == reason
    desk.release()
    assert desk.document.undo_stack.count() == 0


def test_escape_cancels_and_a_click_is_no_drag(desk):
    desk.open()
    desk.hold("A", "Bond", "B2", 9)
    desk.press("Esc")
    desk.release()
    QTest.mousePress(desk.gantt.viewport(), LEFT, PLAIN, grip := desk.bar("B", "Bond"))
    QTest.mouseMove(desk.gantt.viewport(), grip + QPoint(2, 1))
    QTest.mouseRelease(desk.gantt.viewport(), LEFT, PLAIN, grip + QPoint(2, 1))
    assert (desk.document.undo_stack.count(), desk.gantt.selected) == (0, [desk.op("B", "Bond")])


def test_running_work_cannot_be_moved(desk):
    sheets = two_stage_plant()
    sheets["Orders"][0] |= {"At stage": "Bond", "On machine": "B1"}
    desk.open(sheets)
    desk.drag("A", "Bond", "B2", 9)
    desk.press("Ctrl+Right", "P")
    assert desk.document.undo_stack.count() == 0
    assert "already running" in desk.window.statusBar().currentMessage()


def test_the_view_scrolls_at_its_edge(desk):
    desk.open()
    desk.hold("A", "Bond", "B1", 15.5)
    desk.wait(lambda: desk.gantt.frame.from_s > 0)
    desk.release()
    assert desk.times()["A", "Bond"][1] > 16 * HOUR


def test_several_bars_move_together(desk):
    desk.open()
    desk.click(desk.bar("A", "Bond"))
    desk.click(desk.bar("B", "Bond"), CTRL)
    desk.drag("A", "Bond", "B2", 9)
    assert [desk.times()[lot, "Bond"][:2] for lot in "AB"] == [("B2", 9 * HOUR), ("B2", 11 * HOUR)]
    assert desk.document.undo_stack.undoText() == "Move 2 operations of A, B"


def test_the_keyboard_does_what_dragging_does(desk):
    desk.open()
    desk.press("Right", "Down", "Right")
    assert desk.gantt.selected == [desk.op("B", "Bond")]
    desk.press("Ctrl+Shift+Left")
    assert desk.queues()["B1"] == "BA"
    desk.press("Ctrl+Down")
    assert desk.times()["B", "Bond"][:2] == ("B2", 2.5 * HOUR)
    desk.press("Ctrl+Right")
    assert desk.times()["B", "Bond"][1] > 2.5 * HOUR
    desk.press("P")
    assert (desk.times()["B", "Bond"][1], desk.document.state.plan.pins) == (2.5 * HOUR, {})

    def at_noon(dialog):
        field(dialog, "Start").when = at(4 + 24)
        return "Move"

    desk.answers = [at_noon]
    desk.press("Return")
    assert desk.times()["B", "Bond"][1] == 28 * HOUR


def test_the_context_menu_moves_and_unpins(desk):
    desk.open()
    desk.context_menu(desk.bar("C", "Bond"), "Move to machine", "B3")
    assert desk.document.state.plan.pins == {("C", "Bond"): Pin("B3", 4 * HOUR)}
    desk.context_menu(desk.bar("C", "Bond"), "Unpin")
    assert (desk.queues()["B3"], desk.document.state.plan.pins) == ("C", {})


def test_zoom_keeps_the_time_under_the_cursor_and_pan_and_fit_work(desk):
    desk.open()
    gantt, point = desk.gantt, QPointF(desk.point("B3", 10))
    turn = QWheelEvent(
        point, point, QPoint(), QPoint(0, 360), Qt.MouseButton.NoButton, CTRL, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(gantt.viewport(), turn)
    assert gantt.frame.to_s - gantt.frame.from_s == pytest.approx(17 * HOUR / 1.25**3)
    assert gantt.frame.x(10 * HOUR) == pytest.approx(point.x(), abs=2)
    QTest.mousePress(gantt.viewport(), LEFT, PLAIN, point.toPoint())
    QTest.mouseMove(gantt.viewport(), point.toPoint() - QPoint(100, 0))
    QTest.mouseRelease(gantt.viewport(), LEFT, PLAIN, point.toPoint() - QPoint(100, 0))
    assert gantt.frame.x(10 * HOUR) == pytest.approx(point.x() - 100, abs=2)
    desk.press("Ctrl+0")
    assert gantt.frame.from_s <= 0 < 6 * HOUR <= gantt.frame.to_s < 7 * HOUR


def test_a_stage_collapses_and_a_warning_or_a_search_opens_it_again(desk):
    sheets = two_stage_plant()
    sheets["Orders"][1]["Due"] = at(5)
    desk.open(sheets)
    heading = desk.point("B1", 0) - QPoint(100, desk.gantt.usual_row_height)
    desk.click(heading)
    assert desk.gantt.collapsed == {"Bond"}
    warnings = desk.window.side.warnings.list
    QTest.mouseClick(warnings.viewport(), LEFT, PLAIN, QPoint(20, 8))
    assert (desk.gantt.selected, desk.gantt.collapsed) == ([desk.op("B", "Bond")], set())
    desk.press("Ctrl+F")
    desk.type("c\n")
    assert desk.gantt.selected == [desk.op("C", "Saw")]


def test_late_bars_carry_a_mark_in_every_colouring(desk):
    sheets = two_stage_plant()
    sheets["Orders"][1]["Due"] = at(5)
    desk.open(sheets)
    for colouring in range(3):
        desk.window.board.colouring.setCurrentIndex(colouring)
        image = desk.gantt.viewport().grab().toImage()
        marked = [
            any(image.pixelColor(desk.bar(lot, "Bond") + QPoint(20, y)) == LATE_INK for y in range(12)) for lot in "AB"
        ]
        fill = desk.gantt.bars.legend[desk.gantt.bars.colour_of_lot[0]][1]
        assert (marked, image.pixelColor(desk.bar("A", "Bond") + QPoint(20, 0))) == ([False, True], QColor(fill))


def test_tooltips_show_names_as_text(desk):
    sheets = two_stage_plant()
    sheets["Orders"][0]["Customer"] = "<b>R&D</b>\x07"
    desk.open(sheets)
    shown = QTextDocument()
    shown.setHtml(tip(*desk.gantt.lines_at(QPointF(desk.bar("A", "Saw")))))
    assert "<b>R&D</b>␇" in shown.toPlainText()
    assert "Setup from Idle: 30 min" in shown.toPlainText()


@pytest.mark.parametrize("seed", range(4))
def test_a_random_walk_always_leaves_a_valid_plan_and_undoes_to_its_start(desk, seed):
    chance = random.Random(seed)
    desk.open(random_plant(seed, 8, 3), None)
    desk.run("mspi")
    start, times = desk.document.project, desk.times()
    desk.document.undo_stack.clear()
    for step in range(60):
        action, (lot, stage) = chance.random(), chance.choice(list(desk.times()))
        if action < 0.45:
            desk.window.pages.setCurrentIndex(0)
            desk.gantt.fit()
            hours = chance.uniform(0, desk.gantt.frame.to_s / HOUR * 0.7)
            desk.drag(lot, stage, chance.choice(list(desk.document.plant.machine_index)), hours)
        elif action < 0.7:
            desk.table("orders", (desk.column("orders", "name").index(lot), column := chance.choice([0, 5])))
            desk.type(f"R{step}\n" if column == 0 else f"{chance.randint(1, 9)}\n")
        elif action < 0.78:
            desk.table("orders", (len(desk.column("orders", "name")), 0))
            QApplication.clipboard().setText(f"N{step}\tF0\t{chance.randint(1, 3000)}")
            desk.press("Ctrl+V")
        else:
            desk.press(chance.choice(["Ctrl+Z", "Ctrl+Z", "Ctrl+Y"]))
        desk.assert_valid()
    assert desk.document.undo_stack.index() > 10
    while desk.document.undo_stack.canUndo():
        desk.press("Ctrl+Z")
    assert (desk.document.project, desk.times()) == (start, times)


def test_pinning_several_bars_names_their_lots(desk):
    desk.open()
    for lot in "ABC":
        desk.click(desk.bar(lot, "Bond"), CTRL)
    desk.press("P")
    assert desk.document.undo_stack.undoText() == "Pin 3 operations of A, B, C"
