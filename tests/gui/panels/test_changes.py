"""The Changes tab."""

from packplan.engine.analysis.changes import release_of
from packplan.gui.panels.changes import ChangesPanel


def test_it_follows_the_plan_and_leads_to_the_bar(desk, qtbot):
    desk.open()
    panel, chosen = ChangesPanel(desk.document), []
    qtbot.addWidget(panel)
    panel.chosen.connect(chosen.append)
    desk.document.release(release_of(desk.document.schedule))
    desk.drag("C", "Bond", "B3", 4)
    panel.show()
    desk.wait(panel.table.model().rowCount)
    assert panel.heading.text() == "Since release 1: 1 moved, 0 new, 0 gone, 0 now late."
    assert [panel.table.model().index(0, column).data() for column in range(1, 5)] == ["Bond", "B3", "C", "Moved"]
    panel.table.activated.emit(panel.table.model().index(0, 0))
    assert chosen == [desk.op("C", "Bond")]
    for text, rows in (("saw", 0), ("b3", 1)):
        panel.filter.setText(text)
        assert panel.table.model().rowCount() == rows
    desk.document.undo_stack.undo()
    desk.wait(lambda: panel.heading.text() == "Nothing differs from release 1.")
    assert panel.table.model().rowCount() == 0
