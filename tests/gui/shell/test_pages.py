"""Which pages there are, and the message bar over them."""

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
