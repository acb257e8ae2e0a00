"""The Lot tab's advice."""

from tests.plants import at, two_stage_plant


def test_a_lot_that_its_own_pin_makes_late_is_not_sent_to_optimise(desk):
    sheets = two_stage_plant()
    sheets["Orders"][1]["Due"] = at(8)
    desk.open(sheets)
    desk.drag("B", "Bond", "B2", 12)
    desk.context_menu(desk.bar("B", "Bond"), "Why is this lot late?")
    panel = desk.window.side.lot
    desk.wait(lambda: "Looking" not in panel.advice.text())
    assert "unpin it" in panel.advice.text()


def test_a_lot_that_waits_for_nothing_is_not_sent_to_optimise(desk):
    sheets = two_stage_plant()
    sheets["Orders"][0] |= {"Ready": at(-5), "Due": at(2)}
    sheets["Machines"][0]["Current family"] = "SOP"
    desk.open(sheets)
    desk.context_menu(desk.bar("A", "Bond"), "Why is this lot late?")
    panel = desk.window.side.lot
    desk.wait(lambda: "Looking" not in panel.advice.text())
    assert "no run can help it" in panel.advice.text()
    assert "It finishes Mon 01-04 11:00, 3 h after the plan start." in panel.story.toPlainText()
