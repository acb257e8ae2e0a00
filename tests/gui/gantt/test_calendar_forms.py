"""Downtime and overtime, from a machine's row to the plan and the board."""

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QCheckBox

from packplan.gui.gantt.calendar_forms import ask_downtime
from tests.gui.conftest import click_button, field
from tests.plants import HOUR, at, two_stage_plant


def shaded(desk, *places):
    image = desk.gantt.viewport().grab().toImage()
    blank = image.pixelColor(desk.point("B3", 0.2))
    return [image.pixelColor(desk.point(*place)).lightness() < blank.lightness() - 10 for place in places]


def test_to_follows_from_and_the_duration_and_the_duration_follows_to(desk):
    desk.open()
    seen = []

    def fill(dialog):
        begin, hours, end = (field(dialog, name) for name in ("From", "Duration (h)", "To"))
        begin.when = at(30)
        seen.append(end.when)
        hours.setValue(1.5)
        seen.append(end.when)
        end.when = at(37)
        seen.append(hours.value())
        begin.when = at(2)
        return "OK"

    desk.answers = [fill]
    row = {"machine": "B2", "from": "2027-01-04 10:00", "to": "2027-01-04 17:00", "reason": "Breakdown", "every": ""}
    assert ask_downtime(desk.window, desk.document.plant, 2, HOUR) == row
    assert seen == [at(34), at(31.5), 7]


def test_a_stage_can_be_down_every_day(desk):
    desk.open()

    def fill(dialog):
        field(dialog, "Machine").setCurrentText("All of Bond")
        field(dialog, "Repeat every (days)").setValue(1)
        field(dialog, "Duration (h)").setValue(24)
        click_button(dialog, "OK")
        assert dialog.isVisible()
        field(dialog, "Duration (h)").setValue(2)
        return "OK"

    desk.answers = [fill]
    desk.context_menu(desk.point("B3", 8), "Mark downtime on B3")
    desk.gantt.show_time(-HOUR, 40 * HOUR)
    places = ("B1", 9.3), ("B3", 33.3), ("S1", 9.3), ("B1", 20.3)
    assert shaded(desk, *places) == [True, True, False, False]


def test_only_a_machine_can_be_down_until_further_notice_and_its_work_goes_elsewhere(desk):
    desk.open()

    def fill(dialog):
        dialog.findChild(QCheckBox).setChecked(True)
        field(dialog, "Machine").setCurrentText("The whole plant")
        click_button(dialog, "OK")
        assert dialog.isVisible()
        field(dialog, "Machine").setCurrentText("B2")
        return "OK"

    desk.answers = [fill]
    desk.context_menu(desk.point("B2", 1), "Mark downtime on B2")
    assert "B2" not in desk.queues()
    assert shaded(desk, ("B2", 15.3)) == [True]
    assert desk.gantt.lines_at(QPointF(desk.point("B2", 15))) == [
        "Breakdown: from Mon 01-04 09:00 until further notice"
    ]


def test_overtime_opens_one_machine_of_a_stage_that_has_its_own_shift(desk):
    desk.open(two_stage_plant() | {"Shifts": [{"Shift": "Short", "Start": 8, "End": 13, "For": "Bond"}]})
    assert shaded(desk, ("S1", 7.3), ("B1", 7.3), ("B2", 7.3)) == [False, True, True]
    desk.answers = ["OK"]
    desk.context_menu(desk.point("B1", 7), "Add overtime on B1")
    assert [desk.times()[lot, "Bond"][2] / HOUR for lot in "BC"] == [5.5, 25]
    assert desk.gantt.lines_at(QPointF(desk.point("B1", 7))) == ["Overtime: Mon 01-04 13:00 to Mon 01-04 17:00"]
    assert desk.gantt.bars.closed_time.next_off_shift(1, 7 * HOUR) == (9 * HOUR, 24 * HOUR)
    assert desk.gantt.bars.closed_time.next_off_shift(0, 0) is None
    desk.assert_valid()
