"""The Overview page, by mouse."""

import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.conftest import LEFT, PLAIN
from tests.gui.gantt.test_finding import machines_shown
from tests.plants import HOUR, at, random_plant, two_stage_plant


def turn_to_overview(desk):
    page = desk.window.pages.overview
    desk.window.pages.turn_to(page)
    desk.wait(lambda: page.overview is not None and desk.document.risk is not None)
    QApplication.processEvents()
    return page


def click(page, chart, x, y):
    point = page.view.mapFromScene(getattr(page.view, chart).scene_point(x, y))
    QTest.mouseClick(page.view.viewport(), LEFT, PLAIN, point)


def bars_shown(desk):
    plant = desk.gantt.schedule.plant
    return " ".join(":".join(plant.ops.key(op)) for op in np.flatnonzero(desk.gantt.filtered.ops))


def test_a_click_on_the_heat_map_shows_that_stages_machines_on_that_day(desk):
    desk.open()
    page = turn_to_overview(desk)
    assert page.headline.text().startswith("The bottleneck is Saw")
    click(page, "load", 0.5, 1.5)
    assert (desk.window.pages.currentWidget(), machines_shown(desk)) == (desk.window.board, ["B1", "B2", "B3"])
    assert (desk.gantt.frame.from_s, desk.gantt.frame.to_s) == (0, 16 * HOUR)


@pytest.mark.parametrize(
    ("chart", "x", "y", "bars"),
    [
        ("waiting", 11 / 24, 1.5, "B:Bond"),
        ("output", 0.7, 100, "B:Saw B:Bond"),
        ("output", 1.7, 100, "A:Saw C:Saw A:Bond C:Bond"),
        ("customers", 0.5, 0.5, "B:Saw B:Bond"),
        ("setups", 0.5, 1.5, "A:Bond C:Bond"),
        ("setups", 0.5, 3.5, "A:Saw"),
    ],
)
def test_a_click_on_a_chart_shows_its_lots_on_the_board(desk, chart, x, y, bars):
    sheets = two_stage_plant()
    sheets["Orders"][1] |= {"Due": at(5), "Customer": "Acme"}
    desk.open(sheets)
    click(turn_to_overview(desk), chart, x, y)
    assert (desk.window.pages.currentWidget(), bars_shown(desk)) == (desk.window.board, bars)


def test_it_rests_during_drags_and_follows_edits_while_in_view(desk):
    desk.open()
    page = turn_to_overview(desk)
    desk.window.pages.turn_to(desk.window.board)
    desk.drag("C", "Bond", "B2", 10)
    QTest.qWait(60)
    assert page.overview is None
    assert "until Mon 01-04 20:00" in turn_to_overview(desk).headline.text()
    desk.press("Ctrl+Z")
    desk.wait(lambda: "until Mon 01-04 14:00" in page.headline.text())


@pytest.mark.parametrize(("seed", "lots"), [(0, 0), (2, 9), (3, 9), (5, 9)])
def test_any_plan_can_be_shown_pointed_at_and_printed_on_one_page(desk, tmp_path, seed, lots):
    desk.open(random_plant(seed, lots, 3, floor=True), {"M0-0": ()})
    page = turn_to_overview(desk)
    page.period.setCurrentIndex(1)
    desk.window.grab()
    view = page.view
    spots = [view.spot_under(view.mapFromScene(x, y)) for x in range(0, 900, 37) for y in range(0, 500, 23)]
    picks = [spot.pick() for spot in spots if spot and spot.pick]
    assert picks and all(pick.filter.stage or pick.filter.runs for pick in picks)
    page.printout().save_pdf(tmp_path / "overview.pdf")
    assert b"/Count 1\n" in (tmp_path / "overview.pdf").read_bytes()
