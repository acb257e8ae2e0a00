"""Which lots are likely to be late, in the headline and in each panel."""

import threading

import pytest

from packplan.gui.document import risk_watch
from tests.plants import at, two_stage_plant


@pytest.fixture
def tight(desk):
    """B and C are due the moment they end, so each is late in about half of the shakes."""
    sheets = two_stage_plant()
    sheets["Orders"][1]["Due"], sheets["Orders"][2]["Due"] = at(5.5), at(6)
    desk.open(sheets)
    desk.wait(lambda: desk.document.risk)
    return desk


def warnings(desk):
    model = desk.window.side.warnings.model
    return [model.index(row).data() for row in range(model.rowCount())]


def relax(desk):
    tables = desk.document.tables
    desk.document.edit_tables("Relax", tables.edited("orders", {row.id: {"due": ""} for row in tables.rows["orders"]}))


def test_the_headline_says_what_a_plan_that_is_on_time_on_paper_hides(tight):
    values = tight.window.figures.values
    assert (values["On time"].text(), values["Likely late"].text()) == ("100%", "about 1")
    relax(tight)
    assert values["Likely late"].text() == "…"
    tight.wait(lambda: tight.document.risk)
    assert (values["Likely late"].text(), warnings(tight)) == ("0", [])
    tight.press("Ctrl+Z")
    assert values["Likely late"].text() == "about 1"


def test_a_warning_of_risk_leads_to_its_bar_and_the_lot_tab_gives_the_chance(tight):
    texts, side = warnings(tight), tight.window.side
    assert sorted(text.split(":")[0] for text in texts) == ["B is at risk", "C is at risk"]
    assert "set a safety margin" in side.warnings.heading.text()
    side.warnings.list.clicked.emit(side.warnings.model.index(0))
    lot = texts[0][0]
    assert tight.gantt.selected == [tight.op(lot, "Bond")]
    side.turn_to(side.lot)
    assert f"{tight.document.risk.chance[lot]:.0%} chance of being late" in side.lot.story.toPlainText()


def test_compare_names_the_lots_at_risk(tight):
    tight.answers = ["Keep"]
    tight.press("Ctrl+K")
    relax(tight)
    panel = tight.window.side.compare
    tight.wait(lambda: "come to be at risk (2): B, C" in panel.differences.toPlainText())
    assert [panel.table.item(2, column).text() for column in (0, 1)] == ["0", "about 1"]


def test_a_risk_is_never_shown_with_a_later_plan(tight, monkeypatch):
    began, may_end, slow = threading.Event(), threading.Event(), tight.document.risk

    def slowly(schedule, stop):
        began.set()
        may_end.wait(120)
        return slow

    with monkeypatch.context() as patch:
        patch.setattr(risk_watch, "risk_of", slowly)
        tight.drag("A", "Bond", "B2", 9)
        tight.wait(began.is_set)
    relax(tight)
    may_end.set()
    tight.wait(lambda: tight.document.risk)
    assert not tight.document.risk.at_risk


def test_the_headline_says_when_lateness_is_weighted(desk):
    sheets, figures = two_stage_plant(), desk.window.figures
    sheets["Orders"][1]["Due"] = at(4.5)
    shown = []
    for priority in (1, 99):
        sheets["Orders"][1]["Priority"] = priority
        desk.open(sheets)
        shown.append((figures.captions["Lateness"].text(), figures.values["Lateness"].text()))
    assert shown == [("Lateness", "1.0 h"), ("Lateness × priority", "99.0 h")]
