"""Running in the background, and the side panel."""

import pytest

from packplan.engine.analysis.changes import release_of
from packplan.engine.control import Progress
from packplan.gui.controllers import planning
from packplan.gui.gantt.knock_on import operations_moved
from packplan.gui.shell.start_page import SAMPLES, sample_path
from packplan.io.project import open_project
from tests.checker import read_sheets
from tests.gui.conftest import click_button, field
from tests.plants import (
    HOUR,
    STACK_QUEUES,
    assert_valid,
    at,
    random_plant,
    stack_plant,
    stack_schedule,
    two_stage_plant,
)


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_sample_opens_from_the_start_page_and_runs(desk, sample):
    desk.window.start_page.buttons[sample].click()
    desk.run("mspi")
    assert_valid(read_sheets(sample_path(sample)), desk.document.schedule)
    assert desk.window.figures.values["Late lots"].text().startswith(f"{desk.document.schedule.figures.late_lots} of ")
    assert (desk.document.undo_stack.undoText(), desk.document.path) == ("MSPI", None)


def test_the_integer_program_says_what_it_proved(desk):
    desk.open()
    desk.run("ip", 60)
    assert desk.window.banner.message.text() == "This plan is proved optimal."
    assert desk.window.figures.gap.text() == "Workload: proved the best possible"
    desk.open(two_stage_plant() | {"Downtime": [{"From": at(1), "To": at(2)}]})
    desk.answers = ["OK"]
    desk.run("ip")
    assert "does not model closed time" in desk.dialogs[0]


def test_a_result_is_fitted_only_if_the_view_was(desk):
    desk.open()
    desk.drag("C", "Bond", "B2", 13)
    desk.window.board.unpin_all()
    desk.run("mspi")
    assert desk.gantt.frame.to_s == 16 * HOUR
    desk.press("Ctrl+Z", "Ctrl+Z", "Ctrl+0", "Ctrl+Y")
    desk.run("mspi")
    assert desk.gantt.frame.to_s == pytest.approx(1.02 * desk.document.schedule.figures.makespan_s)


def test_a_run_keeps_to_the_release_unless_it_is_made_afresh(desk, monkeypatch):
    heeded, solve = [], planning.solve

    def watched(*arguments, released, **options):
        heeded.append(released)
        return solve(*arguments, released=released, **options)

    monkeypatch.setattr(planning, "solve", watched)
    desk.open()
    assert not desk.window.commands["afresh"].isEnabled()
    desk.document.release(release := release_of(desk.document.schedule))
    desk.run("optimise")
    assert desk.queues() == {"S1": "ABC", "B1": "AB", "B2": "C"}
    desk.press("Ctrl+F5")
    desk.finish_run()
    assert (heeded, desk.document.undo_stack.undoText()) == ([release, None], "Plan afresh")
    assert desk.document.state.released is release


def test_the_progress_plot_goes_once_its_plan_does(desk):
    start_long_run(desk)
    desk.wait(lambda: len(desk.window.side.progress.points) > 3)
    desk.press("Shift+F5")
    desk.finish_run()
    assert desk.window.side.progress.isVisible()
    desk.table("orders", (0, 2))
    desk.type("5\n")
    assert not desk.window.side.progress.isVisible()


def start_long_run(desk):
    desk.open(random_plant(1, 40, 3), None)
    desk.window.run_bar.seconds.setValue(3600)
    desk.press("F5")
    desk.wait(lambda: desk.window.side.progress.points)


def test_stop_keeps_the_best_so_far(desk):
    start_long_run(desk)
    desk.press("Shift+F5")
    desk.finish_run()
    desk.assert_valid()


def test_a_result_never_overwrites_a_change_made_meanwhile(desk):
    start_long_run(desk)
    desk.table("orders", (0, 5))
    desk.type("77\n")
    desk.press("Shift+F5")
    desk.finish_run()
    assert (desk.column("orders", "priority")[0], desk.document.state.plan) == ("77", None)
    assert desk.document.project.kept["Optimise"].plan is not None
    assert "was not applied" in desk.window.banner.message.text()


def test_a_result_leaves_a_half_typed_cell_alone(desk):
    start_long_run(desk)
    desk.table("orders", (0, 2))
    desk.type("12")
    desk.window.planning.runner.stop()
    desk.finish_run()
    desk.type("34\n")
    assert (desk.column("orders", "quantity")[0], desk.document.undo_stack.count()) == ("1234", 2)


def test_a_result_never_lands_in_another_project(desk):
    start_long_run(desk)
    desk.open()
    desk.finish_run()
    assert not desk.document.modified


def test_a_plant_can_be_edited_while_the_kernels_compile(cold_desk):
    desk = cold_desk
    desk.window.start_page.buttons["small"].click()
    desk.table("orders", (0, 2))
    desk.type("1234\n")
    desk.window.run_bar.method.setCurrentIndex(1)
    desk.press("F5")
    assert (desk.window.planning.runner.busy, desk.document.schedule) == (True, None)
    desk.start_kernels()
    desk.finish_run()
    assert desk.document.schedule.plant.lots[0].quantity == 1234


def test_a_breakdown_shows_its_effect_and_repair_says_what_it_moved(desk):
    def for_two_days(dialog):
        field(dialog, "To").when = at(48)
        return "OK"

    desk.open()
    desk.answers = [for_two_days]
    desk.context_menu(desk.point("B1", 4.5), "Mark downtime on B1")
    assert desk.document.tables.rows["downtime"][0].cells["from"] == "2027-01-04 12:30"
    assert "Late lots +1" in desk.window.banner.message.text()
    click_button(desk.window.banner, "Repair")
    desk.finish_run()
    assert desk.window.banner.message.text().startswith("Operations moved by Repair: 1. Late lots: 1 → 0.")


def test_repair_tells_of_overstay_and_of_the_runs_that_it_holds_back(desk):
    sheets = stack_plant()
    sheets["Stages"][1]["Longest wait (min)"] = 60
    desk.open(sheets, STACK_QUEUES, joins={("B", "Cure2")})  # B waits two hours for A's first cure, and A for B's
    desk.window.planning.repair()
    desk.finish_run()
    held_back = len(desk.document.schedule.plan.not_before)
    assert desk.window.banner.message.text().endswith(
        f"Overstay: 2.0 h → 0.0 h. Runs held back to avoid overstay: {held_back}."
    )


def test_a_lot_in_another_batch_counts_as_moved():
    together, apart = stack_schedule(), stack_schedule(joins={("B", "Cure2")})
    assert (operations_moved(together, apart), operations_moved(apart, apart)) == (1, 0)


def test_why_late_lights_the_chain_and_offers_a_move(desk):
    sheets = two_stage_plant()
    sheets["Orders"][1]["Due"] = at(4.5)
    desk.open(sheets)
    desk.context_menu(desk.bar("B", "Bond"), "Why is this lot late?")
    panel = desk.window.side.lot
    assert "1 h queued behind A" in panel.story.toPlainText()
    assert set(desk.gantt.lit) == {desk.op(lot, stage) for lot in "AB" for stage in ("Saw", "Bond")}
    desk.wait(panel.apply.isVisible)
    assert "Late lots −1" in panel.advice.text()
    click_button(panel, "Make this move")
    assert desk.document.schedule.figures.late_lots == 0


def test_a_promise_is_accepted_with_one_click(desk):
    desk.open()
    desk.window.commands["promise"].trigger()
    panel = desk.window.side.promise
    desk.type("3600")
    desk.wait(panel.accept.isEnabled)
    assert (panel.headline.text(), desk.document.modified) == ("Mon 2027-01-04 11:30", False)
    click_button(panel, "Accept the order")
    assert (desk.column("orders", "due")[-1], desk.times()["NEW-1", "Bond"][2]) == ("2027-01-04 11:30", 3.5 * HOUR)
    assert (desk.document.schedule.figures.late_lots, desk.document.undo_stack.count()) == (0, 1)


def test_a_promise_keeps_the_safety_margin(desk):
    sheets = two_stage_plant()
    sheets["Settings"].append({"Setting": "Safety margin (min)", "Value": 120})
    desk.open(sheets)
    desk.window.commands["promise"].trigger()
    panel = desk.window.side.promise
    desk.type("3600")
    desk.wait(panel.accept.isEnabled)
    assert panel.headline.text() == "Mon 2027-01-04 13:30"
    assert "planned to finish Mon 01-04 11:30" in panel.details.text()


def test_kept_plans_are_compared_switched_and_saved(desk, tmp_path):
    desk.open()
    desk.answers = ["Keep"]
    desk.press("Ctrl+K")
    desk.table("machines").groups.counts["Saw"].setValue(2)
    desk.window.pages.setCurrentIndex(0)
    desk.gantt.show_time(0, 29 * HOUR)
    desk.drag("C", "Bond", "B2", 23)
    panel = desk.window.side.compare
    desk.wait(lambda: "become on time (1): C" in panel.differences.toPlainText())
    assert [[panel.table.item(row, column).text() for column in (0, 1)] for row in (1, 11)] == [
        ["1 of 3", "0 of 3"],
        ["5", "4"],
    ]
    click_button(panel, "Switch to it")
    assert (len(desk.document.plant.machines), list(desk.document.project.kept)) == (4, ["MSPI", "Edited by hand"])
    desk.file_names = [tmp_path / "p"]
    desk.press("Ctrl+S")
    assert open_project(tmp_path / "p.packplan") == desk.document.project


@pytest.mark.parametrize(("last_gain_s", "offered"), [(2, False), (8, True)])
def test_another_run_is_offered_while_lateness_was_still_falling(desk, last_gain_s, offered):
    sheets = two_stage_plant()
    sheets["Orders"][1]["Due"] = at(4.5)
    desk.open(sheets)
    runs = desk.window.planning
    runs.began.emit(10)
    for second in range(1, 11):
        runs.runner.progressed.emit(Progress(second / 10, second, HOUR, HOUR * (1 + (second < last_gain_s))))
    runs.finished.emit()
    assert desk.window.banner.isVisible() == offered
