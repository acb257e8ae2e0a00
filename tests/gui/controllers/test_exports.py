"""Exporting the shift sheets from the window, which releases the plan."""

import errno
import re
from pathlib import Path

import openpyxl
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtPrintSupport import QPrinterInfo
from PySide6.QtWidgets import QCheckBox

from packplan.gui.gantt import printing
from tests.gui.conftest import field
from tests.io.write.test_shift_export import over_three_days, rows_of, shift_sheets, with_shifts
from tests.plants import at


def export(desk, path, answer="Export"):
    desk.answers, desk.file_names = [answer], [path]
    desk.window.commands["export"].trigger()
    return openpyxl.load_workbook(path) if path.suffix == ".xlsx" else None


def pdf_pages(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


def as_trial(dialog):
    dialog.findChild(QCheckBox).setChecked(False)
    return "Export"


def test_an_export_releases_the_plan_once_and_a_trial_does_not(desk, tmp_path):
    desk.open()
    export(desk, tmp_path / "trial.xlsx", as_trial)
    assert desk.document.state.released is None
    for name in ("first.xlsx", "again.xlsx"):
        export(desk, tmp_path / name)
        assert desk.document.state.released.number == 1
    desk.drag("C", "Bond", "B3", 4)
    for name in ("second.xlsx", "second again.xlsx"):
        changes = export(desk, tmp_path / name)["Changes"]
        assert changes[1][-2].value.startswith("Release 2 of")
        assert [(row["Lot"], row["Machine"]) for row in rows_of(changes)] == [("C", "B3")]


def test_the_choice_of_shifts_and_stages_still_fits_the_next_day(desk, tmp_path):
    def bonding_in_the_next_shift(dialog):
        field(dialog, "Last shift").setCurrentIndex(2)
        field(dialog, "Stages").item(0).setCheckState(Qt.CheckState.Unchecked)
        return "Export"

    desk.open(with_shifts())
    assert export(desk, tmp_path / "1.xlsx", bonding_in_the_next_shift).sheetnames[-2:] == ["Gantt", "01-04 Early"]
    desk.open(with_shifts() | {"Settings": [{"Setting": "Plan start", "Value": at(24)}]})
    desk.document.remember("shift sheets", {"first": "damaged", "last": 0, "not_stages": ["Saw", "Gone"]})
    (sheet,) = shift_sheets(export(desk, tmp_path / "2.xlsx"))
    assert (sheet.title, {row["Stage"] for row in rows_of(sheet)}) == ("01-05 Early", {"Bond"})


def test_one_days_shifts_are_exported_unless_more_were_chosen(desk, tmp_path):
    def from_the_second_shift(dialog):
        field(dialog, "First shift").setCurrentIndex(1)
        return "Export"

    def to_the_end(dialog):
        field(dialog, "Last shift").setCurrentText("The end of the plan")
        return "Export"

    def names(*arguments):
        return [sheet.title for sheet in shift_sheets(export(desk, tmp_path / "s.xlsx", *arguments))]

    desk.open(over_three_days())
    assert names() == ["01-04 Early", "01-04 A B"]
    assert names(from_the_second_shift) == ["01-04 A B", "01-05 Early"]
    desk.document.remember("shift sheets", {"first": 0, "last": -1})  # as earlier versions stored their default
    assert names() == ["01-04 Early", "01-04 A B"]
    assert names(to_the_end)[-1] == "01-06 Early"
    assert names()[-1] == "01-06 Early"


def test_a_failed_share_of_the_source_does_not_stop_an_export_elsewhere(desk, tmp_path, monkeypatch):
    def stat(path, **options):
        if path == source:
            raise OSError(errno.EHOSTDOWN, "Host is down")
        return real_stat(path, **options)

    desk.open()
    real_stat, source = Path.stat, tmp_path / "share" / "plant.xlsx"
    monkeypatch.setattr(desk.document, "source", source)
    monkeypatch.setattr(Path, "stat", stat)
    (tmp_path / "s.xlsx").write_text("yesterday's")
    assert "Gantt" in export(desk, tmp_path / "s.xlsx")


def test_no_text_in_the_pdf_is_smaller_than_nine_points(desk, tmp_path, monkeypatch):
    def draw_text(painter, box, flags, text):
        points_a_unit = painter.transform().m11() * 72 / painter.device().logicalDpiX()
        sizes[text] = painter.font().pixelSize() * points_a_unit

    def as_pdf(dialog):
        field(dialog, "Save as").setCurrentIndex(1)
        return "Export"

    sizes, sheets = {}, with_shifts()
    sheets["Orders"][0] |= {"Lot": "W" * 90, "Customer": "日月光" * 40}
    desk.open(sheets)
    monkeypatch.setattr(printing, "QPainter", type("Noting", (QPainter,), {"drawText": draw_text}))
    export(desk, tmp_path / "s.pdf", as_pdf)
    assert {"W" * 90, "Actual end", "08:30"} <= sizes.keys() and min(sizes.values()) >= 9


def test_the_same_sheets_are_saved_as_a_pdf_and_that_is_remembered(desk, tmp_path):
    def both(dialog):
        field(dialog, "Save as").setCurrentIndex(2)
        return "Export"

    desk.open(with_shifts())
    assert len(shift_sheets(export(desk, tmp_path / "1.xlsx", both))) == pdf_pages(tmp_path / "1.pdf") == 2
    export(desk, tmp_path / "2.xlsx")
    assert pdf_pages(tmp_path / "2.pdf") == 2


def test_an_export_that_cannot_be_written_releases_nothing(desk, tmp_path):
    desk.open()
    desk.answers, desk.file_names = ["Export", "Cancel"], [tmp_path / "no folder" / "s.xlsx"]
    desk.window.commands["export"].trigger()
    assert "cannot be written" in desk.dialogs[-1] and desk.document.state.released is None


def test_print_without_a_printer_says_so_and_offers_a_pdf(desk, tmp_path, monkeypatch):
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    desk.open()
    desk.answers, desk.file_names = ["Save as PDF…"], [tmp_path / "gantt.pdf"]
    desk.window.commands["print"].trigger()
    assert "no printer" in desk.dialogs[-1] and pdf_pages(tmp_path / "gantt.pdf") == 1
