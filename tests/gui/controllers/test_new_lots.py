"""However a lot is added, the plan is repaired around it as after a drop."""

import threading

import pytest
from PySide6.QtWidgets import QApplication

from packplan.gui.controllers import new_lots
from tests.plants import START, at

DUE = "2027-01-04 09:00"


def open_tight_plant(desk):
    """Every run takes an hour. A is due in one, on the only machine that can run QFN; the other stands idle."""
    sheets = {
        "Settings": [{"Setting": "Plan start", "Value": START}],
        "Stages": [{"Stage": "Bond", "Default setup (min)": 0}],
        "Machines": [{"Stage": "Bond", "Machine": "B1"}, {"Stage": "Bond", "Machine": "B2", "Families": "SOP"}],
        "Families": [{"Family": name, "Bond (s/die)": 1} for name in ("SOP", "QFN")],
        "Setups": [],
        "Orders": [{"Lot": "A", "Family": "SOP", "Quantity": 3600, "Due": at(1)}],
    }
    desk.open(sheets, {"B1": ("A",)})


def paste(desk, *names, due=DUE):
    desk.table("orders", (len(desk.column("orders", "name")), 0))
    QApplication.clipboard().setText("".join(f"{name}\tQFN\t3600\t\t{due}\n" for name in names))
    desk.press("Ctrl+V")


def type_in(desk, _):
    desk.table("orders", (1, 0))
    desk.type(f"N\tQFN\t3600\t\t{DUE}\t5\n")


def import_list(desk, path, merge):
    def answer(dialog):
        dialog.merge.setChecked(merge)
        return "Import"

    path.write_text("Lot,Family,Quantity,Due\n" + f"A,SOP,3600,{DUE}\n" * (not merge) + f"N,QFN,3600,{DUE}\n")
    desk.answers = [answer]
    desk.window.files.import_orders(path)


def finish_repair(desk):
    desk.wait(lambda: not desk.window.workspace.new_lots.runner.busy)


@pytest.fixture
def may_repair(monkeypatch):
    event, settle = threading.Event(), new_lots.settle

    def held_back(*arguments, **options):
        event.wait(60)
        return settle(*arguments, **options)

    monkeypatch.setattr(new_lots, "settle", held_back)
    yield event
    event.set()


WAYS = {
    "typing": type_in,
    "paste": lambda desk, _: paste(desk, "N"),
    "import": lambda desk, path: import_list(desk, path, merge=False),
    "merge": lambda desk, path: import_list(desk, path, merge=True),
}


@pytest.mark.parametrize("way", WAYS)
def test_room_is_made_for_a_new_lot(way, desk, tmp_path):
    open_tight_plant(desk)
    WAYS[way](desk, tmp_path / "orders.csv")
    finish_repair(desk)
    assert (desk.queues(), desk.document.schedule.figures.late_lots) == ({"B1": "N", "B2": "A"}, 0)
    assert not desk.window.banner.isVisible()
    desk.assert_valid()


def test_the_lot_and_its_repair_are_one_undo_step(desk):
    open_tight_plant(desk)
    paste(desk, "N")
    finish_repair(desk)
    assert desk.window.statusBar().currentMessage().endswith("Operations moved to make room: 1.")
    desk.press("Ctrl+Z")
    assert (desk.queues(), desk.document.modified) == ({"B1": "A"}, False)
    desk.press("Ctrl+Y")
    assert (desk.queues(), desk.window.workspace.new_lots.runner.busy) == ({"B1": "N", "B2": "A"}, False)


def test_putting_a_mistyped_lot_right_takes_its_repair_back(desk):
    open_tight_plant(desk)
    paste(desk, "N")
    finish_repair(desk)
    desk.table("orders", (1, 4))
    desk.type("2027-01-14 09:00\n")
    finish_repair(desk)
    assert desk.queues() == {"B1": "AN"}


def test_a_lot_that_does_no_harm_moves_nothing(desk):
    open_tight_plant(desk)
    paste(desk, "N", due="2027-01-05 08:00")
    assert (desk.queues(), desk.window.workspace.new_lots.runner.busy) == ({"B1": "AN"}, False)


def test_lots_that_come_before_the_repair_are_repaired_together_and_the_late_one_is_named(desk, may_repair):
    open_tight_plant(desk)
    paste(desk, "N")
    paste(desk, "O", due="2027-01-04 09:30")
    may_repair.set()
    finish_repair(desk)
    assert desk.queues() == {"B1": "NO", "B2": "A"}
    message = desk.window.banner.message.text()
    assert message.startswith("With N, O: Late lots +1") and message.endswith("Now late: O.")
    assert desk.window.banner.action.text() == "Repair"


def test_the_repair_gives_way_to_undo_and_to_a_run(desk, may_repair):
    open_tight_plant(desk)
    paste(desk, "N")
    desk.press("Ctrl+Z")
    assert not desk.window.workspace.new_lots.runner.busy
    paste(desk, "N")
    desk.window.planning.run("mspi", 1)
    assert not desk.window.workspace.new_lots.runner.busy
    may_repair.set()
    desk.finish_run()
    assert (desk.document.undo_stack.undoText(), desk.document.project.kept) == ("MSPI", {})


def test_the_news_leaves_an_unread_warning_in_view(desk, may_repair):
    open_tight_plant(desk)
    paste(desk, "N", "O")
    desk.window.banner.say("A warning")
    may_repair.set()
    finish_repair(desk)
    news, warning = desk.window.banner.message.text().split("\n")
    assert "Now late" in news and warning == "A warning"
