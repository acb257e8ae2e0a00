"""Which pages there are, and the message bar over them."""

from packplan.engine.analysis.changes import release_of
from tests.plants import two_stage_plant

USUAL = ["Stages", "Machines", "Families", "Setups", "Orders", "Shifts", "Downtime"]


def tabs(desk):
    pages = desk.window.pages
    return [
        pages.tabText(index)
        for index in range(pages.indexOf(pages.tables["stages"]), pages.count())
        if pages.isTabVisible(index)
    ]


def test_the_tables_of_the_packaging_floor_appear_when_used_or_asked_for(cold_desk):
    desk = cold_desk
    desk.open(two_stage_plant() | {"Tools": [{"Stage": "Bond", "Tool": "HB", "Count": 1, "Families": "SOP"}]}, None)
    assert tabs(desk) == [*USUAL, "Tools"]
    desk.open(queues=None)
    assert tabs(desk) == USUAL
    desk.window.pages.more_tables.actions()[0].trigger()
    assert (tabs(desk), desk.window.pages.table) == ([*USUAL, "Speeds"], desk.window.tables["speeds"])


def test_a_message_leaves_the_board_where_it_is(desk):
    desk.open()
    place = lambda: (desk.gantt.mapTo(desk.window, desk.bar("A", "Bond")), desk.gantt.size())  # noqa: E731
    before = place()
    desk.window.banner.say("One\nTwo")
    desk.qtbot.wait(20)
    assert (desk.window.banner.isVisible(), place()) == (True, before)


def test_a_long_message_offers_all_its_lines(desk):
    desk.open()
    desk.window.banner.say("\n".join(f"Note {number}" for number in range(9)))
    desk.answers = ["Close"]
    desk.window.banner.action.click()
    assert "Note 8" in desk.dialogs[0]


def test_changes_appears_with_a_release_and_leads_to_the_bar(desk):
    desk.open()
    pages = desk.window.pages
    assert not pages.isTabVisible(pages.indexOf(pages.changes))
    desk.document.release(release_of(desk.document.schedule))
    desk.press("Ctrl+PgDown", "Ctrl+PgDown")
    assert pages.currentWidget() is pages.changes
    pages.changes.chosen.emit(desk.op("B", "Bond"))
    assert (pages.currentWidget(), desk.gantt.selected) == (pages.board, [desk.op("B", "Bond")])


def test_print_takes_the_overview_while_that_is_in_view(desk, monkeypatch):
    printed, pages = [], desk.window.pages
    monkeypatch.setattr(desk.window.exports, "print_paper", lambda paper: printed.append(type(paper).__name__))
    desk.open()
    for page in (pages.board, pages.overview):
        pages.turn_to(page)
        desk.press("Ctrl+P")
    assert printed == ["Printout", "OverviewPrintout"]
