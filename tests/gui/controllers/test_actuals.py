"""Importing actuals in the window. The plan is that of tests/io/actuals/test_importing.py."""

from PySide6.QtWidgets import QApplication

from tests.gui.conftest import click_button
from tests.gui.controllers.test_exports import export
from tests.io.actuals.filling import rows_in, write_on
from tests.io.write.test_shift_export import with_shifts
from tests.plants import at


def filled_in(desk, path, **actuals):
    """The exported sheets, with these actuals for A at Bond."""
    desk.open(with_shifts())
    book = export(desk, path)
    write_on(rows_in(book, "A", "Bond")[0], **actuals)
    book.save(path)
    return path


def import_actuals(desk, path, answer):
    def with_the_file(dialog):
        click_button(dialog, "Choose files…")
        return answer(dialog)

    desk.answers, desk.file_names = [with_the_file], [[path]]
    desk.press("Ctrl+Shift+I")
    desk.finish_run()


def once_previewed(desk, button):
    def answer(dialog):
        while dialog.summary.text() == "Reading…":
            QApplication.processEvents()
        desk.dialogs.append("\n".join([dialog.summary.text(), *dialog.morning.report.problems]))
        return button

    return answer


def test_an_import_is_previewed_and_is_one_undo_step(desk, tmp_path):
    path = filled_in(desk, tmp_path / "sheets.xlsx", end="12:00")
    before, steps = desk.document.tables, desk.document.undo_stack
    import_actuals(desk, path, once_previewed(desk, "Cancel"))
    assert "Runs filled in: 1. Left blank, and taken as planned: 4." in desk.dialogs[-1]
    assert desk.document.tables == before
    count = steps.count()
    for _ in range(2):
        import_actuals(desk, path, once_previewed(desk, "Start the day"))
        assert (desk.document.schedule.plant.start, steps.count()) == (at(4), count + 1)
    assert desk.times()["B", "Bond"] == ("B1", 0, 7200)
    steps.undo()
    assert desk.document.tables == before


def test_a_wrong_entry_is_named_and_changes_nothing(desk, tmp_path):
    path = filled_in(desk, tmp_path / "sheets.xlsx", start="11:00", end="10:00")
    before = desk.document.tables
    import_actuals(desk, path, once_previewed(desk, "Cancel"))
    assert "is before the start" in desk.dialogs[-1] and "01-04 Early" in desk.dialogs[-1]
    assert desk.document.tables == before
