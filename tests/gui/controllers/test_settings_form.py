"""The plan start, and the settings beside it."""

from PySide6.QtWidgets import QComboBox

from packplan.gui.controllers.settings_form import ChangeoverChoice
from tests.gui.conftest import field
from tests.plants import HOUR


def margin_of(text):
    def answer(dialog):
        assert dialog.findChildren(QComboBox) == [dialog.findChild(ChangeoverChoice).choice]  # none for splitting
        field(dialog, "Safety margin (min)").setText(text)
        return "OK"

    return answer


def test_the_margin_is_set_beside_the_plan_start_and_a_bad_one_is_refused(desk):
    desk.open()
    desk.answers = [margin_of("soon"), margin_of("120")]
    desk.window.figures.start.click()
    assert "“soon” is not a number." in desk.dialogs[1]
    assert (desk.document.plant.margin_s, desk.document.undo_stack.undoText()) == (2 * HOUR, "Change the settings")
    desk.answers = [margin_of("")]
    desk.window.figures.start.click()
    assert desk.document.plant.margin_s == 0


def test_a_form_that_is_confirmed_as_it_stands_changes_nothing(desk):
    desk.open()
    desk.advance_to(desk.document.plant.when(HOUR + 7))
    desk.answers = ["OK"]
    desk.window.figures.start.click()
    assert desk.document.undo_stack.count() == 1


def test_a_new_plant_has_a_margin(desk):
    desk.press("Ctrl+N")
    assert desk.document.tables.setting("margin") == "180"
