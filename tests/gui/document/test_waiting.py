"""A dialog, a menu or a job never acts on a state that changed while it waited."""

import threading
import time

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction, QContextMenuEvent, QKeySequence, QShortcutEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from packplan.gui.controllers import planning
from packplan.gui.document import document as document_module
from packplan.io.project import Project, open_project
from tests.gui.conftest import starts_the_day
from tests.plants import HOUR, TWO_STAGE_QUEUES, at, two_stage_plant

SEVERAL_POLLS_MS = 200


class SlowRun:
    """A run of MSPI that ends when the test says so, on a board that it will change."""

    def __init__(self, desk, monkeypatch):
        self.may_end, self.ended = threading.Event(), threading.Event()
        solve = planning.solve

        def slow_solve(*args, **options):
            result = solve(*args, **options)
            self.may_end.wait(120)
            self.ended.set()
            return result

        monkeypatch.setattr(planning, "solve", slow_solve)
        desk.open(queues={machine: queue[::-1] for machine, queue in TWO_STAGE_QUEUES.items()})
        self.seen = desk.document.state.plan
        desk.window.planning.run("mspi", 1)

    def end(self):
        self.may_end.set()
        assert self.ended.wait(120)

    def ends_before(self, answer):
        def wait_and_answer(dialog):
            self.end()
            QTest.qWait(SEVERAL_POLLS_MS)
            return answer if isinstance(answer, str) else answer(dialog)

        return wait_and_answer


@pytest.fixture
def run(desk, monkeypatch):
    run = SlowRun(desk, monkeypatch)
    yield run
    run.may_end.set()


def test_advance_follows_the_plan_that_the_planner_saw(desk, run):
    ends = {key: end for key, (_, _, end) in desk.times().items() if end > 4 * HOUR}

    desk.answers = [run.ends_before(starts_the_day(at(4)))]
    desk.press("Ctrl+T")
    desk.finish_run()
    assert {key: end + 4 * HOUR for key, (_, _, end) in desk.times().items()} == ends
    assert list(desk.document.project.kept) == ["MSPI"]


@pytest.mark.parametrize("keys", ["Ctrl+Z", "P"])
def test_a_key_that_was_still_queued_does_nothing_behind_a_dialog(desk, keys):
    desk.open()
    desk.drag("B", "Bond", "B2", 9)
    seen, keys = desk.document.state, QKeySequence(keys)
    (action,) = (each for each in desk.window.findChildren(QAction) if keys in each.shortcuts())

    def press_late(dialog=None):
        QApplication.sendEvent(action, QShortcutEvent(keys, 0))
        return "Cancel"

    desk.answers = [press_late]
    desk.press("Ctrl+T")
    assert desk.document.state is seen
    press_late()
    assert desk.document.state.plan != seen.plan


def test_a_result_arrives_once_the_dialog_is_cancelled(desk, run):
    desk.answers = [run.ends_before("Cancel")]
    desk.press("Ctrl+T")
    desk.finish_run()
    assert desk.document.state.plan != run.seen
    assert desk.document.undo_stack.undoText() == "MSPI"


def test_keeping_a_plan_keeps_the_one_on_the_board_and_the_run_still_counts(desk, run):
    desk.answers = [run.ends_before("Keep")]
    desk.press("Ctrl+K")
    desk.finish_run()
    assert desk.document.project.kept["MSPI"].plan == run.seen != desk.document.state.plan


def test_freeze_holds_the_plan_that_the_planner_saw(desk, run):
    desk.answers = [run.ends_before("Freeze")]
    desk.window.commands["freeze"].trigger()
    desk.finish_run()
    assert (desk.document.state.plan, desk.document.project.freeze_s) == (run.seen, 8 * HOUR)


def test_saving_on_close_saves_the_plan_that_the_planner_saw(desk, run, tmp_path):
    desk.document.edit_project("Keep", Project(desk.document.project.current, {"old": desk.document.project.current}))
    desk.answers, desk.file_names = [run.ends_before("Save")], [tmp_path / "p.packplan"]
    desk.press("Ctrl+W")
    assert open_project(tmp_path / "p.packplan").current.plan == run.seen


def test_the_plan_stays_under_an_open_menu(desk, run):
    viewport, point = desk.gantt.viewport(), desk.bar("A", "Bond")
    QApplication.sendEvent(
        viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, viewport.mapToGlobal(point))
    )
    run.end()
    QTest.qWait(SEVERAL_POLLS_MS)
    plan = desk.document.state.plan
    QApplication.activePopupWidget().close()
    assert plan == run.seen
    desk.finish_run()
    assert desk.document.state.plan != run.seen


def test_a_run_that_ends_during_an_import_is_not_lost(desk, run, monkeypatch, tmp_path):
    with_tables, polled = document_module.with_tables, threading.Event()
    timer = QTimer(singleShot=True, interval=SEVERAL_POLLS_MS)
    timer.timeout.connect(polled.set)

    def slow_with_tables(*args):
        run.end()
        polled.wait(120)
        return with_tables(*args)

    def confirm(dialog):
        timer.start()
        return "Import"

    monkeypatch.setattr(document_module, "with_tables", slow_with_tables)
    family = desk.document.plant.families[0]
    (tmp_path / "o.csv").write_text(f"Lot,Family,Quantity\nN,{family},100\n", "ascii")
    desk.answers = [confirm]
    desk.window.files.import_orders(tmp_path / "o.csv")
    desk.finish_run()
    assert "N" in desk.document.plant.lot_index
    assert list(desk.document.project.kept) == ["MSPI"]


def test_in_a_large_plant_a_worker_checks_what_is_typed_and_a_run_waits_for_it(desk, run, monkeypatch):
    with_tables, threads = document_module.with_tables, []

    def slowly(*args):
        threads.append(threading.current_thread())
        run.end()
        time.sleep(SEVERAL_POLLS_MS / 1000)
        return with_tables(*args)

    monkeypatch.setattr(document_module, "with_tables", slowly)
    monkeypatch.setattr(document_module, "_MANY_OPERATIONS", 1)
    desk.table("orders", (0, 2))
    desk.type("111\n222\n")
    desk.finish_run()
    assert desk.column("orders", "quantity")[:2] == ["111", "222"]
    assert len(threads) == 2 and threading.main_thread() not in threads
    assert (desk.document.state.plan.queues, list(desk.document.project.kept)) == (run.seen.queues, ["MSPI"])


def test_the_kernels_getting_ready_is_no_change_of_the_data(cold_desk):
    desk = cold_desk
    desk.open(timed=False)
    order = {"name": "N", "family": desk.document.plant.families[0], "quantity": "100"}
    desk.document.edit_tables("Add", desk.document.tables.inserted("orders", [order]))
    desk.window.planning.run("mspi", 1)
    desk.start_kernels()
    desk.finish_run()
    assert (desk.document.undo_stack.undoText(), desk.document.project.kept) == ("MSPI", {})


def test_an_edit_that_was_undone_does_not_set_a_run_aside(desk, run):
    desk.window.daily.freeze_until(HOUR)
    desk.document.undo_stack.undo()
    run.end()
    desk.finish_run()
    assert desk.document.undo_stack.undoText() == "MSPI"


def test_the_offered_move_follows_the_freeze(desk):
    sheets = two_stage_plant()
    sheets["Orders"][1]["Due"] = at(4.5)
    desk.open(sheets)
    desk.context_menu(desk.bar("B", "Bond"), "Why is this lot late?")
    panel = desk.window.side.lot
    desk.wait(panel.apply.isVisible)
    desk.window.daily.freeze_until(24 * HOUR)
    assert not panel.apply.isVisible()
    desk.wait(lambda: "Shorten the freeze" in panel.advice.text())


def test_the_document_refuses_a_step_that_was_prepared_from_an_older_state(desk):
    desk.open()
    document = desk.document
    prepared = document.edited(document.tables.without("orders", [document.tables.rows["orders"][0].id]))
    desk.window.daily.freeze_until(HOUR)
    with pytest.raises(RuntimeError, match="older state"):
        document.push("Late", prepared)
    assert (document.project.freeze_s, len(document.plant.lots)) == (HOUR, 3)


def test_repair_waits_for_the_search_to_be_compiled(desk, monkeypatch):
    kernels, recover, was_ready = desk.bench.kernels, planning.recover, []

    def watched(*arguments, **options):
        was_ready.append(kernels.is_ready("optimise"))
        return recover(*arguments, **options)

    desk.wait(lambda: kernels.is_ready("optimise"))
    monkeypatch.setitem(kernels._ready, "optimise", compiled := threading.Event())
    monkeypatch.setattr(planning, "recover", watched)
    desk.open()
    desk.press("Ctrl+R")
    QTest.qWait(SEVERAL_POLLS_MS)
    compiled.set()
    desk.finish_run()
    assert was_ready == [True]
