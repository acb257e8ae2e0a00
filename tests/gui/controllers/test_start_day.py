"""The plant is that of tests/io/morning/test_lists.py."""

from datetime import datetime

import pytest
from PySide6.QtTest import QTest

from packplan.engine.model.plan import Plan
from packplan.gui.document.state import State, derive
from packplan.io.project import Project, Scenario
from packplan.io.read.workbook import read_workbook
from tests.gui.conftest import field, starts_the_day
from tests.io.morning.test_lists import HOUR, LOTS, MACHINES, NOW, workbook

RUNNING = [["Lot", "Family", "Quantity", "Due", "On machine", "Done"], ["A", "QFN", 600, "2027-01-04 10:00", "B1", 300]]


def open_plant(desk, folder, queues, orders=None):
    scenario = Scenario(read_workbook(workbook(folder, orders)).tables, Plan(queues), "mspi")
    desk.document.open(derive(State(Project(scenario)), True), "Test")


@pytest.fixture
def lists(desk, tmp_path):
    open_plant(desk, tmp_path, {"S1": ("A",), "S2": ("B",), "B1": ("A",), "B2": ("B",)})

    def write(lots, machines):
        (tmp_path / "lots.csv").write_text("\n".join([f"{LOTS},Due,PO", *lots.split()]), "utf-8")
        (tmp_path / "eqp.csv").write_text("\n".join([MACHINES, *machines.split()]), "utf-8")
        return tmp_path / "eqp.csv", tmp_path / "lots.csv"

    return write


def choose(dialog, chooser, row, meaning):
    starts_the_day()(dialog)
    chooser.select(row)
    chooser.meaning.setCurrentIndex(chooser.meaning.findText(meaning))
    chooser.meaning.activated.emit(chooser.meaning.currentIndex())
    starts_the_day()(dialog)


def test_the_first_morning_is_taught_and_the_second_needs_no_question(desk, lists):
    document, before = desk.document, desk.document.tables
    others = "X,ZX,5,77,,WAIT,, Y,ZX,5,77,,WAIT,,"
    paths = lists(f"A,P1-A,600,3100,,WAIT,2027-01-04T11:00,007 {others}", "B1,FIX,,,2027-01-05T08:00 B2,IDLE,,,")

    def teach(dialog):
        starts_the_day(NOW)(dialog)
        assert [(word.text, word.rows) for word in dialog.words.table.items] == [("ZX", 2), ("77", 2), ("FIX", 1)]
        choose(dialog, dialog.words, 0, "not ours")
        assert [word.text for word in dialog.morning.unknown] == ["FIX"]
        choose(dialog, dialog.words, 0, "down")
        choose(dialog, dialog.columns, 7, "Keep as my own column")
        return "Start the day"

    desk.answers = [teach]
    desk.drop_files(*paths)
    desk.wait(document.undo_stack.count)
    desk.finish_run()
    assert desk.times()["A", "Bond"] == ("B2", 0, 2 * HOUR)  # the repair has moved it off B1
    assert (document.undo_stack.count(), desk.column("orders", "own:PO")) == (1, ["007", ""])
    desk.press("Ctrl+Z")
    assert document.tables == before
    document.undo_stack.redo()
    desk.answers = [starts_the_day()]
    desk.press("Ctrl+T")  # the same lists again
    assert (document.undo_stack.count(), document.plant.start) == (1, NOW)

    lists(f"A,P1-A,558,3100,B2,RUN,,008 {others}", "B1,FIX,,, B2,RUN,A,,2027-01-04T10:45")
    desk.answers = [starts_the_day(datetime(2027, 1, 4, 10))]
    desk.press("Ctrl+T")
    desk.finish_run()
    assert desk.times()["A", "Bond"] == ("B2", 0, 2700)
    assert desk.column("orders", "own:PO") == ["008", ""]


def test_lists_that_disagree_cannot_be_accepted(desk, lists):
    def look(dialog):
        starts_the_day(NOW)(dialog)
        assert "lots.csv, cell E2: The lists disagree" in dialog.tabs.currentWidget().toPlainText()
        QTest.keyClicks(dialog.to, "\r")
        assert dialog.isVisible()
        return "Cancel"

    desk.answers = [look]
    desk.window.workspace.take_files(list(lists("A,P1-A,600,3100,B1,RUN,,", "B1,IDLE,,,")))
    assert desk.document.undo_stack.count() == 0


def test_a_list_that_finishes_most_lots_needs_a_tick(desk, lists):
    def confirm(dialog):
        starts_the_day(NOW)(dialog)
        assert dialog.morning.tables is None
        assert dialog.complete.isVisible()
        dialog.complete.click()
        return starts_the_day()(dialog)

    for numbers, answer in ((range(6), starts_the_day(NOW)), (range(1), confirm)):
        desk.answers = [answer]
        desk.window.workspace.take_files(lists(" ".join(f"N{n},P1-A,60,3100,,WAIT,," for n in numbers), "B1,IDLE,,,"))
    assert desk.column("orders", "name") == ["A", "B", "N0"]


@pytest.mark.parametrize(
    ("answer", "place"), [("Take them off", ("B2", 0, HOUR)), ("Let them wait", ("B1", 48 * HOUR, 49 * HOUR))]
)
def test_a_lot_that_downtime_traps_can_be_taken_off_with_its_progress(desk, tmp_path, answer, place):
    def for_two_days(dialog):
        field(dialog, "Duration (h)").setValue(48)
        return "OK"

    open_plant(desk, tmp_path, {"B1": ("A",)}, RUNNING)
    desk.answers = [for_two_days, answer]
    desk.window.daily.mark_downtime(2)
    desk.window.planning.repair()
    desk.finish_run()
    assert desk.times()["A", "Bond"] == place


def test_a_running_lot_can_be_interrupted_and_moved(desk, tmp_path):
    open_plant(desk, tmp_path, {"B1": ("A",)}, RUNNING)
    desk.gantt.show_time(-HOUR, 6 * HOUR)
    desk.context_menu(desk.bar("A", "Bond"), "Interrupt A")
    desk.drag("A", "Bond", "B2", 0)
    assert desk.times()["A", "Bond"] == ("B2", 0, HOUR)
