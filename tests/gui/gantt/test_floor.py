"""Models, sub-lots, holds and tools on the board."""

import numpy as np
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest

from packplan.gui.gantt.marks import Marks
from tests.gui.conftest import LEFT, PLAIN, click_button, field
from tests.gui.gantt.test_finding import machines_shown
from tests.plants import HOUR, bay_plant

BAY_QUEUES = {"S1": ("A", "B", "C"), "B1": ("A.1", "B"), "B2": ("A.2",), "B3": ("C",)}


def test_a_bar_changes_its_length_while_it_is_held_over_another_model(desk):
    desk.open(bay_plant(), BAY_QUEUES)
    desk.hold("B", "Bond", "B2", 10)
    preview = desk.gantt.preview
    assert preview.schedule.run[desk.op("B", "Bond")] == HOUR
    assert preview.heading.endswith("runs 1 h (−1 h)")
    assert ("Run time −1 h", -HOUR) in preview.effects
    desk.release()
    desk.assert_valid()


def test_the_filter_offers_models(desk):
    desk.open(bay_plant(), BAY_QUEUES)
    click_button(desk.window.board, "Filter")
    desk.window.board.filter_bar.model.setCurrentText("Fast")
    assert machines_shown(desk) == ["B2"]


def test_a_sub_lot_lights_its_family_tree(desk):
    desk.open(bay_plant(), BAY_QUEUES)
    desk.click(desk.bar("A.2", "Bond"))
    schedule = desk.gantt.schedule
    bright, _ = Marks(desk.gantt.selected).bright(schedule)
    assert [schedule.plant.lots[lot].name for lot in np.unique(schedule.plant.ops.lot[bright])] == ["A", "A.1", "A.2"]
    assert Marks([desk.op("B", "Bond")]).bright(schedule) is None


def test_a_lot_is_split_joined_and_held_from_its_menu(desk):
    desk.open(bay_plant(), BAY_QUEUES)

    def in_three(dialog):
        field(dialog, "Sub-lots").setValue(3)
        return "Split"

    desk.answers = [in_three, "Hold"]
    desk.context_menu(desk.bar("C", "Saw"), "Split…")
    assert [lot for lot, _ in sorted(desk.times()) if lot[0] == "C"] == ["C", "C.1", "C.2", "C.3"]
    desk.context_menu(desk.bar("A.2", "Bond"), "Undo the split")
    assert ("A", "Bond") in desk.times()
    desk.context_menu(desk.bar("B", "Saw"), "Hold…")
    assert ("B", "Saw") not in desk.times()
    desk.context_menu(desk.point("B3", 15), "Free from hold", "B")
    assert ("B", "Saw") in desk.times()
    desk.assert_valid()


def test_a_sub_lot_with_a_row_of_its_own_can_be_held_alone(desk):
    sheets = bay_plant()
    sheets["Orders"] += [sheets["Orders"][2] | {"Lot": name, "Mother lot": "M"} for name in ("M-1", "M-2")]
    desk.open(sheets, BAY_QUEUES)
    desk.answers = ["Hold"]
    desk.context_menu(desk.bar("M-2", "Saw"), "Hold only M-2…")
    assert {lot for lot, _ in desk.times() if lot[0] == "M"} == {"M-1"}


def test_tools_are_offered_only_where_there_are_some(desk):
    desk.open()
    assert not desk.window.board.showing_resources.isVisible()


def test_the_resource_chart_tells_use_against_count_and_leads_to_the_tools_runs(desk):
    desk.open(bay_plant(), BAY_QUEUES)
    chart = desk.window.board.resource_chart
    click_button(desk.window.board, "Tools")
    desk.window.grab()
    point = QPoint(desk.point("B1", 2).x(), 10)
    assert chart.lines_at(QPointF(point))[1].endswith("1 of 1 in use. Machines waiting for it: 1")
    QTest.mouseClick(chart.viewport(), LEFT, PLAIN, point)
    assert machines_shown(desk) == ["B1", "B2"]


def test_many_machines_are_offered_in_groups_with_their_run_times(desk):
    sheets = bay_plant()
    sheets["Machines"] += [{"Stage": "Bond", "Machine": f"W{number:02}", "Model": "Fast"} for number in range(40)]
    desk.open(sheets, BAY_QUEUES)
    desk.context_menu(desk.bar("B", "Bond"), "Move to machine", "W28 – W39", "W35 · Fast · 1 h")
    assert desk.queues()["W35"] == "B"
