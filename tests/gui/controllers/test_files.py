"""Opening, importing, exporting and saving from the window, and the ways in which work is kept."""

import os
import re
import time
from pathlib import Path

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from packplan.engine.model.plan import Plan
from packplan.gui.common.settings import recent_files
from packplan.gui.document.recovery import orphans
from packplan.io.project import Project, Scenario, open_project, save_project
from packplan.io.tables.tables import Tables
from tests.gui.conftest import click_button, field
from tests.plants import TWO_STAGE_QUEUES, random_plant, save_workbook, tables_of, two_stage_plant


def edit(desk, quantity="77"):
    desk.table("orders", (0, 2))
    desk.type(f"{quantity}\n")


def saved_quantity(path):
    return open_project(path).current.tables.rows["orders"][0].get("quantity")


def named_in(message):
    return Path(re.search(r" in (.*\.packplan)", message)[1])


def test_save_never_overwrites_the_imported_workbook(desk, tmp_path):
    workbook = save_workbook(two_stage_plant(), tmp_path / "plant.xlsx")
    before = workbook.read_bytes()
    desk.file_names = [workbook, workbook]
    desk.press("Ctrl+O")
    edit(desk)
    desk.press("Ctrl+S")
    assert (workbook.read_bytes(), saved_quantity(tmp_path / "plant.xlsx.packplan")) == (before, "77")
    assert (desk.document.modified, recent_files()) == (False, [tmp_path / "plant.xlsx.packplan", workbook])


def test_a_workbook_with_faults_lists_them_and_opens_for_mending(desk, tmp_path):
    sheets = two_stage_plant()
    sheets["Orders"][1]["Family"] = "BGA"
    desk.answers = ["Mend them here"]
    desk.window.files.open_path(save_workbook(sheets, tmp_path / "p.xlsx"))
    assert "p.xlsx, sheet Orders, cell B3: There is no family “BGA”" in desk.dialogs[0]
    assert desk.table("orders").model.fault(1, 1)


def test_a_workbook_that_may_be_misread_says_so_before_it_opens(cold_desk, tmp_path):
    desk, sheets = cold_desk, two_stage_plant()
    for order in sheets["Orders"]:
        order["Due"] = "2027-01-06 00:00"
    path = save_workbook(sheets, tmp_path / "p.xlsx")
    for answer, opens in (("Close", False), ("Open anyway", True)):
        desk.answers = [answer]
        desk.window.files.open_path(path)
        assert "Every Due is at 00:00" in desk.dialogs[-1]
        assert desk.document.is_open == opens


def test_a_file_that_cannot_be_opened_leaves_the_open_one_alone(desk, tmp_path):
    desk.open()
    (tmp_path / "p.packplan").write_text('{"format":"packplan","version":99}')
    desk.answers = ["Close"]
    desk.window.files.open_path(tmp_path / "p.packplan")
    assert "newer PackPlan" in desk.dialogs[0]
    assert desk.queues()["S1"] == "ABC"


def test_a_locked_file_offers_retry_and_save_as(desk, tmp_path, monkeypatch, no_pauses):
    replace = os.replace

    def locked(source, target):
        if "locked" in os.path.basename(target):
            raise PermissionError
        replace(source, target)

    desk.open()
    edit(desk)
    monkeypatch.setattr(os, "replace", locked)
    desk.file_names, desk.answers = [tmp_path / "locked.packplan", tmp_path / "free.packplan"], ["Retry", "Save As…"]
    desk.press("Ctrl+S")
    assert (saved_quantity(tmp_path / "free.packplan"), desk.document.title) == ("77", "free")


def test_someone_elses_change_is_not_overwritten_without_asking(desk, tmp_path):
    desk.open()
    desk.file_names = [path := tmp_path / "p.packplan"]
    desk.press("Ctrl+S")
    save_project(theirs := Project(Scenario(Tables("2027-01-01 08:00"))), path)
    edit(desk)
    desk.answers = ["Cancel"]
    desk.press("Ctrl+S")
    assert (open_project(path), desk.document.modified) == (theirs, True)
    desk.answers = ["Overwrite their changes"]
    desk.press("Ctrl+S")
    assert saved_quantity(path) == "77"
    assert open_project(named_in(desk.window.banner.message.text())) == theirs
    assert saved_quantity(named_in(desk.dialogs[0])) == "77"


def test_retry_does_not_overwrite_what_a_colleague_saved_while_the_share_was_away(desk, tmp_path):
    def colleague_saves(dialog):
        away.rename(share)
        save_project(theirs, path)
        return "Retry"

    share, away, theirs = tmp_path / "share", tmp_path / "away", Project(Scenario(Tables("2027-01-01 08:00")))
    share.mkdir()
    desk.open()
    desk.file_names = [path := share / "p.packplan"]
    desk.press("Ctrl+S")
    edit(desk)
    share.rename(away)
    desk.answers = [colleague_saves, "Save As…", "Cancel"]
    desk.file_names = [path]  # naming the same file again is no way round the question
    desk.press("Ctrl+S")
    assert all("Someone else has changed p.packplan" in text for text in desk.dialogs[1:])
    assert (open_project(path), desk.document.modified) == (theirs, True)


def test_a_held_project_is_not_said_to_be_changed_by_someone_else(desk, tmp_path, hold):
    desk.open()
    desk.file_names = [path := tmp_path / "p.packplan"]
    desk.press("Ctrl+S")
    edit(desk)
    hold(type(path), "open", only=path)
    desk.answers = ["Cancel"]
    desk.press("Ctrl+S")
    assert "open in Excel" in desk.dialogs[0] and "Someone else" not in desk.dialogs[0]
    assert desk.document.modified


def test_closing_with_changes_asks(desk, tmp_path):
    desk.open()
    edit(desk)
    desk.answers = ["Cancel"]
    assert not desk.window.close()
    desk.answers, desk.file_names = ["Save"], [tmp_path / "p.packplan"]
    assert desk.window.close()
    assert (saved_quantity(tmp_path / "p.packplan"), orphans()) == ("77", [])


KILLED_AFTER_AN_EDIT = """
import os
from PySide6.QtCore import QTimer
from packplan.gui.shell import app
from packplan.gui.document import recovery
from packplan.gui.shell import start_page
recovery.DELAY_MS = 10
qt, bench = app.application(), app.Workbench()
bench.window.files.open_path(start_page.sample_path("small"))
tables = bench.document.tables
bench.document.edit_tables("", tables.edited("orders", {tables.rows["orders"][0].id: {"quantity": "4321"}}))
timer = QTimer(interval=10, timeout=lambda: bench.autosave.file.exists() and os._exit(9))
timer.start()
qt.exec()
"""


def test_work_is_recovered_after_a_kill(desk, run_python):
    assert run_python(KILLED_AFTER_AN_EDIT).returncode == 9
    desk.answers = ["Later", "Recover"]
    assert not desk.window.files.offer_recovery()
    assert desk.window.files.offer_recovery()
    assert (desk.column("orders", "quantity")[0], desk.document.title, desk.document.modified) == (
        "4321",
        "small",
        True,
    )
    assert (orphans(), desk.bench.autosave.file.exists()) == ([], True)  # a running window's autosave is no orphan


@pytest.mark.parametrize("lock", ["", "\0" * 40, "4242\npackplan\nanother-pc\n"], ids=["empty", "zeros", "another PC"])
def test_a_lock_that_nobody_holds_hides_no_autosave(lock, cold_desk):
    cold_desk.open(timed=False)
    edit(cold_desk)
    assert cold_desk.bench.autosave.save_now()
    running = cold_desk.bench.autosave.file
    (left := running.with_stem("left")).write_bytes(running.read_bytes())
    left.with_suffix(".lock").write_text(lock)
    os.utime(left.with_suffix(".lock"), (time.time() - 1,) * 2)
    assert [orphan.file for orphan in orphans()] == [left]


def test_import_matches_columns_remembers_them_and_merges(desk, tmp_path):
    def match(dialog):
        assert dialog.tables is None
        field(dialog, "WO#X").setCurrentIndex(field(dialog, "WO#X").findData("name"))
        dialog.merge.setChecked(True)
        return "Import"

    desk.open()
    (path := tmp_path / "erp.csv").write_text("WO#X,Family,Qty\nA,SOP,100\nD,QFN,200\n")
    desk.file_names, desk.answers = [path], [match]
    desk.press("Ctrl+I")
    assert (desk.column("orders", "quantity"), desk.document.state.new_lots) == (["100", "3600", "3600", "200"], {"D"})
    desk.assert_valid()
    path.write_text("WO#X,Family,Qty\nE,SOP,5\n")
    desk.answers = ["Import"]
    desk.drop_files(path)
    desk.wait(lambda: desk.column("orders", "name") == list("ABCDE"))


def test_import_merges_unless_told_otherwise_when_work_is_in_progress(desk, tmp_path):
    sheets = two_stage_plant()
    sheets["Orders"][0]["At stage"] = "Bond"
    desk.open(sheets)
    (path := tmp_path / "o.csv").write_text("Lot,Family,Quantity\nA,SOP,100\n")
    desk.answers = ["Import"]
    desk.window.files.import_orders(path)
    assert desk.column("orders", "at_stage") == ["Bond", "", ""]


def test_wrong_orders_cannot_be_imported_and_an_unclear_date_is_asked_about(desk, tmp_path):
    def look(dialog):
        assert dialog.date_order.isVisible()
        dialog.date_order.setCurrentIndex(1)
        assert dialog.outcome.toPlainText().endswith("o.csv, cell C3: -5 is negative.")
        assert dialog.tables is None
        return "Cancel"

    desk.open()
    (path := tmp_path / "o.csv").write_text("Lot,Family,Quantity,Due\nX,SOP,5,03/04/2027\nY,SOP,-5,\n")
    desk.answers = [look]
    desk.window.files.import_orders(path)
    assert not desk.document.modified


def test_exports(desk, tmp_path):
    def second_stage_only(dialog):
        for row in (0, *range(2, 11)):
            field(dialog, "Stages").item(row).setCheckState(Qt.CheckState.Unchecked)
        return "Export"

    desk.open(random_plant(2, 10, 11, 9), None)
    desk.run("msss")
    desk.answers, desk.file_names = (
        [second_stage_only],
        [tmp_path / name for name in ("shifts", "gantt", "gantt", "plant")],
    )
    for command in ("export", "pdf", "png", "workbook"):
        desk.window.commands[command].trigger()
    assert {cell.value for cell in openpyxl.load_workbook(tmp_path / "shifts.xlsx")["Schedule"]["A"]} == {
        "Stage",
        "Stage 1",
    }
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "gantt.pdf").read_bytes())) == 2
    assert QImage(str(tmp_path / "gantt.png")).height() > 40 * len(desk.document.plant.machines)
    assert openpyxl.load_workbook(tmp_path / "plant.xlsx")["Orders"].max_row == 11


def test_orders_that_make_a_lot_late_offer_repair(desk, tmp_path):
    desk.open()
    rows = ["Lot,Family,Quantity,Due,Hot", "A,SOP,3600,,yes", "B,SOP,3600,,", "C,QFN,3600,2027-01-04 12:00,"]
    (tmp_path / "orders.csv").write_text("\n".join(rows), "ascii")
    desk.answers = ["Import"]
    desk.window.files.import_orders(tmp_path / "orders.csv")
    assert desk.window.banner.message.text().startswith("With these orders: Late lots +1")
    assert "hot lots" not in desk.window.banner.message.text()
    click_button(desk.window.banner, "Repair")
    desk.finish_run()
    assert desk.document.schedule.figures.late_lots == 0
    assert desk.window.figures.method.text().startswith("Repaired")


def test_a_plan_that_opening_mends_is_noted_even_while_the_engine_compiles(cold_desk, tmp_path):
    scenario = Scenario(tables_of(two_stage_plant()).tables, Plan(TWO_STAGE_QUEUES | {"B1": ("A",)}))
    save_project(Project(scenario), tmp_path / "p.packplan")
    cold_desk.window.files.open_path(tmp_path / "p.packplan")
    assert cold_desk.window.banner.message.text().endswith("Missing from a queue, and slotted in: B.")
