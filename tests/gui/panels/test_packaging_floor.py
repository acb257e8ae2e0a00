"""Sub-lots, tools and holds in the side panel."""

import pytest

from tests.gui.conftest import click_button
from tests.plants import at, bay_plant

# Bond: A.1 1.5–2.5 h. A.2 waits for the block, and runs 3–3.5 h. B 3.5–4.5 h, C 4–6 h.
QUEUES = {"S1": ("A", "B", "C"), "B1": ("A.1",), "B2": ("A.2", "B"), "B3": ("C",)}


def bay_with_a_due_at(hours):
    sheets = bay_plant()
    sheets["Orders"][0]["Due"] = at(hours)
    return sheets


def test_a_mother_lot_is_late_once(desk):
    desk.open(bay_with_a_due_at(2), QUEUES)
    model = desk.window.side.warnings.model
    assert desk.window.figures.values["Late lots"].text() == "1 of 3"
    assert model.rowCount() == 1
    assert model.index(0).data().startswith("A is 1 h 30 min late.")


@pytest.mark.parametrize("bar", [("A", "Saw"), ("A.1", "Bond"), ("A.2", "Bond")])
def test_why_late_tells_of_the_last_sub_lot_and_names_the_tool(desk, bar):
    desk.open(bay_with_a_due_at(3), QUEUES)
    desk.context_menu(desk.bar(*bar), "Why is this lot late?")
    story = desk.window.side.lot.story.toPlainText()
    assert story.startswith("A\nDue Mon 01-04 11:00: 30 min late")
    for words in ("3,600 dies in 2 sub-lots", "The way of A.2", "Saw · S1", "Bond · B2", "Block"):
        assert words in story


def test_a_promise_is_for_the_last_sub_lot(desk):
    sheets = bay_plant()
    sheets["Families"][0]["Sub-lot size"] = 3600
    desk.open(sheets, QUEUES)
    desk.window.commands["promise"].trigger()
    desk.type("10000")
    panel = desk.window.side.promise
    desk.wait(panel.accept.isEnabled)
    click_button(panel, "Accept the order")
    plant, schedule = desk.document.plant, desk.document.schedule
    lots = plant.orders["NEW-1"]
    assert [plant.lots[lot].name for lot in lots] == ["NEW-1", "NEW-1.1", "NEW-1.2", "NEW-1.3"]
    assert 0 <= plant.lots[lots[-1]].due_s - schedule.finish[lots].max() < 60
    desk.assert_valid()


def test_renaming_a_mother_lot_keeps_its_sub_lots_in_place(desk):
    desk.open(bay_plant(), QUEUES)
    desk.table("orders", (0, 0))
    desk.type("Z\n")
    assert (desk.queues(), desk.document.state.new_lots) == ({"S1": "ZBC", "B1": "Z.1", "B2": "Z.2B", "B3": "C"}, set())


def test_held_lots_are_listed_with_their_reasons_and_freed_from_there(desk):
    sheets, held = bay_plant(), desk.window.side.warnings.held
    sheets["Orders"][1]["Hold"], sheets["Orders"][2]["Hold"] = "Customer query", "yes"
    desk.open(sheets, QUEUES)
    assert [held.list.item(row).text() for row in range(2)] == ["B · Customer query", "C · No reason given"]
    for left in (1, 0):
        held.list.setCurrentRow(0)
        click_button(held, "Free from hold")
        assert (held.list.count(), held.isVisible()) == (left, bool(left))
    assert (desk.document.undo_stack.undoText(), list(desk.document.plant.orders)) == ("Free C", ["A", "B", "C"])
    desk.assert_valid()


def test_one_more_tool_is_tried_without_touching_the_board(desk):
    sheets = bay_with_a_due_at(2.5)  # only with both sub-lots on the bonders at once
    sheets["Speeds"][0]["UPH"] = 1800
    desk.open(sheets, QUEUES)
    before, panel = desk.document.project.current, desk.window.side.compare
    desk.window.run_bar.seconds.setValue(1)
    desk.window.side.turn_to(panel)
    desk.answers = ["Run"]
    click_button(panel, "What if we buy one more tool?")
    desk.finish_run()
    assert desk.window.banner.message.text().startswith("With one more Block: Late lots −1")
    kept = desk.document.project.kept
    assert {name: each.tables.rows["tools"][0].get("count") for name, each in kept.items()} == {
        "As it is": "1",
        "Block +1": "2",
    }
    assert desk.document.project.current is before
    desk.wait(lambda: "become on time (1): A" in panel.differences.toPlainText())


def test_a_plain_plant_sees_none_of_this(desk):
    desk.open()
    side = desk.window.side
    assert not side.warnings.held.isVisible()
    side.turn_to(side.compare)
    assert not side.compare.one_more.isVisible()
    assert side.compare.table.verticalHeaderItem(side.compare.table.rowCount() - 1).text() == "Machines"
