"""A drop with its repair, Swap, Keep on this machine, and Expedite."""

from functools import partial

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from packplan.engine.methods.search.settle import settle
from packplan.engine.model.plan import Pin
from packplan.gui.controllers import board_expedite
from packplan.gui.gantt import commands, drop_repair
from packplan.gui.gantt.bubble import bubble_lines
from tests.gui.conftest import LEFT, field
from tests.plants import HOUR, at, two_stage_plant

SHIFT, CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """A busy computer must not cut a search short."""
    monkeypatch.setattr(drop_repair, "SETTLE_S", 5)
    monkeypatch.setattr(commands, "_REPAIR_S", 5)
    monkeypatch.setattr(board_expedite, "expedite", partial(board_expedite.expedite, seconds=4))


def open_tight(desk):
    """C dropped on B1 at 4 h pushes B past its due time, unless B goes to B2."""
    sheets = two_stage_plant()
    sheets["Orders"][1]["Due"] = at(6)
    desk.open(sheets)


def marked(desk, sign):
    bars = desk.gantt.bars
    plant = bars.schedule.plant
    return [plant.ops.key(op) for op in bars.ops[getattr(bars, sign)]]


def test_the_ripple_shows_at_once_and_the_repair_when_it_is_known(desk):
    open_tight(desk)
    gantt = desk.gantt
    desk.hold("C", "Bond", "B1", 4)
    assert (gantt.preview.effects[0][0], gantt.repair) == ("Late lots +1", None)
    desk.wait(lambda: gantt.repair)
    lines = [line.text for line in bubble_lines(gantt.preview, gantt.repair, False, gantt.colours)]
    assert lines[1] == "Late lots ±0"
    assert lines[-1].startswith("Hold Shift to drop without repair: Late lots +1")
    desk.window.grab()
    shown = gantt.repair.after
    desk.release()
    assert desk.document.schedule is shown


def test_the_preview_says_when_lateness_is_weighted(desk):
    sheets = two_stage_plant()
    sheets["Orders"][0] |= {"Due": at(4), "Priority": 3}
    desk.open(sheets)
    desk.hold("A", "Bond", "B1", 10)
    assert desk.gantt.preview.effects[1][0].startswith("Lateness × priority +")


def test_the_preview_tells_of_a_hot_lot_that_is_delayed_though_not_late(desk):
    sheets = two_stage_plant()
    sheets["Orders"][2]["Hot"] = "yes"
    desk.open(sheets)
    desk.hold("C", "Bond", "B2", 10)
    assert ("Finish of hot lots +6 h", 6 * HOUR) in desk.gantt.preview.effects


def test_a_drop_is_repaired_in_one_undo_step_and_marks_what_else_moved(desk):
    open_tight(desk)
    before = desk.times()
    desk.drag("C", "Bond", "B1", 4)
    assert (desk.times()["C", "Bond"][:2], desk.times()["B", "Bond"][0]) == (("B1", 4 * HOUR), "B2")
    assert (desk.document.schedule.figures.late_lots, desk.document.undo_stack.count()) == (0, 1)
    assert marked(desk, "moved") == [("B", "Bond")]
    assert "Before the last edit: B1, Mon 01-04 11:30" in desk.gantt.lines_at(QPointF(desk.bar("B", "Bond")))
    desk.assert_valid()
    desk.press("Esc")
    assert marked(desk, "moved") == []
    desk.press("Ctrl+Z")
    assert desk.times() == before


def test_shift_drops_without_repair(desk):
    open_tight(desk)
    desk.hold("C", "Bond", "B1", 4)
    QTest.mouseRelease(desk.gantt.viewport(), LEFT, SHIFT, desk.held)
    assert (desk.queues()["B1"], desk.document.schedule.figures.late_lots) == ("ACB", 1)
    assert (marked(desk, "moved"), marked(desk, "shifted")) == ([], [("B", "Bond")])


def test_a_repair_that_falls_short_is_bettered_while_the_bar_is_held(desk, monkeypatch):
    def too_slow_at_first(before, dropped, seconds, **options):
        return dropped if seconds == drop_repair.SETTLE_S else settle(before, dropped, seconds=seconds, **options)

    monkeypatch.setattr(drop_repair, "settle", too_slow_at_first)
    open_tight(desk)
    late = []
    desk.gantt.drop_repair.found.connect(lambda: late.append(desk.gantt.repair.after.figures.late_lots))
    desk.hold("C", "Bond", "B1", 4)
    desk.wait(lambda: not desk.gantt.drop_repair.searching)
    desk.release()
    assert (late, desk.document.schedule.figures.late_lots) == ([1, 0], 0)


def test_a_drop_tells_of_other_lots_that_it_makes_late_but_not_of_its_own(desk):
    open_tight(desk)
    told = []
    desk.window.board.harmed.connect(told.append)
    desk.drag("B", "Bond", "B1", 10)
    assert (desk.document.schedule.figures.late_lots, told) == (1, [])
    desk.press("Ctrl+Z")
    desk.hold("C", "Bond", "B1", 4)
    QTest.mouseRelease(desk.gantt.viewport(), LEFT, SHIFT, desk.held)
    assert told == ["This move makes other lots late: B."]


def test_a_repair_found_for_one_place_is_not_used_for_another(desk):
    open_tight(desk)
    desk.hold("C", "Bond", "B1", 4)
    desk.wait(lambda: desk.gantt.repair)
    desk.held = desk.point("B3", 10)
    QTest.mouseMove(desk.gantt.viewport(), desk.held)
    assert desk.gantt.repair is None
    desk.release()
    assert desk.queues() == {"S1": "ABC", "B1": "AB", "B3": "C"}


def test_swap_exchanges_two_selected_bars_or_asks_for_the_other(desk):
    desk.open()
    desk.click(desk.bar("B", "Bond"))
    desk.click(desk.bar("C", "Bond"), CTRL)
    desk.press("S")
    assert (desk.queues()["B1"], desk.queues()["B2"], desk.document.undo_stack.undoText()) == (
        "AC",
        "B",
        "Swap B and C",
    )
    desk.press("Ctrl+Z")

    def with_a(dialog):
        choices = field(dialog, "Lot")
        choices.setCurrentIndex(choices.findText("A", Qt.MatchFlag.MatchStartsWith))
        return "Swap"

    desk.gantt.select([])
    desk.answers = [with_a]
    desk.context_menu(desk.bar("C", "Bond"), "Swap with")
    assert (desk.times()["A", "Bond"][0], desk.times()["C", "Bond"][0]) == ("B2", "B1")


def test_a_swap_is_repaired_around_both_bars(desk):
    open_tight(desk)
    desk.gantt.select([desk.op("A", "Bond"), desk.op("C", "Bond")])
    desk.press("S")
    times = desk.times()
    assert (times["A", "Bond"][0], times["C", "Bond"][0]) == ("B2", "B1")
    assert (marked(desk, "moved"), desk.document.schedule.figures.late_lots) == ([("B", "Bond")], 0)


def test_bars_of_two_stages_cannot_be_swapped(desk):
    desk.open()
    desk.gantt.select([desk.op("A", "Saw"), desk.op("C", "Bond")])
    desk.press("S")
    assert desk.document.undo_stack.count() == 0
    assert "not a machine of" in desk.window.statusBar().currentMessage()


def test_keep_on_this_machine_leaves_the_time_free(desk):
    desk.open()
    desk.context_menu(desk.bar("C", "Bond"), "Keep on this machine")
    assert (desk.document.state.plan.pins, marked(desk, "kept")) == ({("C", "Bond"): Pin("B2", None)}, [("C", "Bond")])
    desk.drag("C", "Saw", "S1", 6)
    assert desk.times()["C", "Bond"][:2] == ("B2", 7 * HOUR)
    desk.gantt.select([desk.op("C", "Bond")])
    desk.press("K")
    assert list(desk.document.state.plan.pins) == [("C", "Saw")]


def test_expedite_tells_the_gain_first_and_marks_the_lot_hot_in_the_same_step(desk):
    desk.open()
    before = desk.times()
    desk.answers = ["Cancel", "Expedite"]
    desk.context_menu(desk.bar("C", "Bond"), "Expedite C")
    assert desk.document.undo_stack.count() == 0
    assert "It finishes on Mon 01-04 11:30, 2 h 30 min sooner." in desk.dialogs[-1]
    assert "Finish of hot lots" not in desk.dialogs[-1]
    assert "Likely late" not in desk.dialogs[-1]
    desk.context_menu(desk.bar("C", "Bond"), "Expedite C")
    assert (desk.times()["C", "Bond"][2], marked(desk, "hot")) == (3.5 * HOUR, [("C", "Saw"), ("C", "Bond")])
    desk.assert_valid()
    desk.press("Ctrl+Z")
    assert (desk.times(), marked(desk, "hot")) == (before, [])


def test_expedite_says_when_its_gain_puts_another_lot_at_risk(desk):
    sheets = two_stage_plant()
    sheets["Orders"][0]["Due"] = at(5)
    desk.open(sheets)
    desk.answers = ["Cancel"]
    desk.context_menu(desk.bar("C", "Bond"), "Expedite C")
    assert "Late lots ±0" in desk.dialogs[-1]
    assert "Likely late: 0 → " in desk.dialogs[-1]


def test_expedite_offers_to_go_further_at_others_expense_and_names_them(desk):
    sheets = two_stage_plant()
    sheets["Orders"][0]["Due"] = at(3.5)
    desk.open(sheets)
    desk.answers = ["Expedite at others' expense"]
    desk.context_menu(desk.bar("C", "Bond"), "Expedite C")
    assert "Then late: A" in desk.dialogs[-1]
    assert (desk.times()["C", "Bond"][2], desk.document.schedule.figures.late_lots) == (3.5 * HOUR, 1)
