"""Shift sheets that come back are taken as actuals, however they are handed to the window."""

import pytest
from PySide6.QtWidgets import QDialogButtonBox

from tests.gui.conftest import starts_the_day
from tests.io.actuals.filling import Round
from tests.plants import at


@pytest.fixture
def sheets(desk, tmp_path):
    desk.open()
    handed_out = Round(desk.document.tables, desk.document.schedule, tmp_path)
    desk.document.release(handed_out.release)
    return handed_out


@pytest.mark.parametrize("copies", [1, 2])
def test_dropped_sheets_advance_the_plan_in_one_step(desk, sheets, copies):
    def to_half_past_one(dialog):
        dialog.to.when = at(1.5)
        desk.wait(dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok).isEnabled)
        return "Start the day"

    desk.answers = [to_half_past_one]
    desk.drop_files(*(sheets.copy(f"{number}.xlsx", A_Saw={"dies": 0}) for number in range(copies)))
    desk.wait(desk.document.undo_stack.count)
    assert (desk.document.plant.start, desk.document.undo_stack.count()) == (at(1.5), 1)
    assert desk.column("orders", "at_stage")[0] != "Bond"


def test_without_a_plan_the_window_says_what_they_need(desk, sheets):
    desk.open(queues=None)
    seen = []
    desk.answers = [
        lambda dialog: (starts_the_day(None, "Cancel")(dialog), seen.extend(dialog.morning.report.problems))[0]
    ]
    desk.window.files.import_orders(sheets.blank)
    assert "first open the project" in seen[0]
