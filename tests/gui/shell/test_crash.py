"""An error of ours never ends the process, and never costs the planner's work."""

import faulthandler
import json
import sys
import threading

import pytest

from packplan.gui.document.jobs import occupied
from packplan.gui.shell.app import switch_interval_s
from packplan.gui.shell.crash import ErrorReporter
from packplan.io.project import open_project

# In a process of its own, since pytest-qt takes the errors of overrides for itself, and a failure here is a crash.
FAIL_IN_EVERY_OVERRIDE = """
import json, os
from PySide6.QtCore import QAbstractTableModel, QTimer
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication, QMainWindow, QPlainTextEdit, QStyledItemDelegate, QTableView, QWidget
from packplan.gui.common.settings import set_preference
from packplan.gui.shell.app import Workbench, application
from packplan.gui.shell.crash import ErrorReporter

class Model(QAbstractTableModel):
    def rowCount(self, *_): return 3
    def columnCount(self, *_): return 3
    def data(self, *_): return "cell"

class BadData(Model):
    def data(self, *_): raise KeyError("data")

class BadCell(QStyledItemDelegate):
    def paint(self, painter, *_):
        painter.save()
        raise KeyError("paint")

class BadPainting(QWidget):
    def paintEvent(self, event):
        painter = QPainter(self)
        raise KeyError("paintEvent")

class BadResizing(QWidget):
    def resizeEvent(self, event): raise KeyError("resizeEvent")

def table(model, delegate):
    view = QTableView()
    view.setModel(model(view))
    view.setItemDelegate(delegate(view))
    return view

app, window, dialogs = application(), QMainWindow(), []
set_preference("language", "en")
bench = Workbench()
ErrorReporter(bench.autosave).install()
window.show()

def steps():
    for make in (lambda: table(Model, BadCell), lambda: table(BadData, QStyledItemDelegate), BadPainting, BadResizing):
        window.setCentralWidget(make())
        for _ in range(8):
            yield window.centralWidget().update()
    yield app.exit()

def close_dialog():
    if dialog := QApplication.activeModalWidget():
        dialogs.append(dialog.findChild(QPlainTextEdit).toPlainText().splitlines()[-1])
        dialog.reject()

stepper, closer, script = QTimer(interval=20), QTimer(interval=5), steps()
stepper.timeout.connect(lambda: next(script, None))
closer.timeout.connect(close_dialog)
stepper.start(), closer.start()
app.exec()
print(json.dumps([dialogs, window.statusBar().currentMessage()]), flush=True)
os._exit(0)
"""


def test_an_error_inside_an_override_is_shown_once_and_the_window_lives_on(run_python):
    done = run_python(FAIL_IN_EVERY_OVERRIDE)
    assert done.returncode == 0, done.stderr
    dialogs, status = json.loads(done.stdout)
    assert len(dialogs) == 4
    assert all(call in text for call, text in zip(("paint", "data", "paintEvent", "resizeEvent"), dialogs, strict=True))
    assert "please save" in status
    assert "active painter" not in done.stderr


@pytest.fixture
def reporter(desk, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    return ErrorReporter(desk.bench.autosave)


def test_an_error_is_logged_and_shown_later_and_the_work_is_kept(desk, reporter):
    desk.open()
    desk.document.edit_tables("Add", desk.document.tables.inserted("orders", [{"name": "NEW"}]))
    desk.answers = ["Close"]
    reporter.report(ZeroDivisionError, ZeroDivisionError("for the test"), None)
    assert "ZeroDivisionError: for the test" in reporter.log.read_text("utf-8")
    assert not desk.dialogs
    desk.wait(lambda: desk.dialogs)
    assert str(reporter.log) in desk.dialogs[0]
    assert open_project(desk.bench.autosave.file).current.tables.rows["orders"][-1].name == "NEW"


def test_an_error_in_a_thread_is_shown_too(desk, reporter, monkeypatch):
    monkeypatch.setattr(faulthandler, "enable", lambda log: log.close())
    reporter.install()
    desk.answers = ["Close"]
    threading.Thread(target=lambda: 1 / 0).start()
    desk.wait(lambda: desk.dialogs)
    assert "ZeroDivisionError" in desk.dialogs[0]


@pytest.mark.parametrize(("platform", "enabled"), [("win32", False), ("linux", True)])
def test_handled_com_exceptions_are_not_logged_as_fatal(platform, enabled, reporter, monkeypatch):
    logs = []
    with monkeypatch.context() as patch:
        patch.setattr(faulthandler, "enable", lambda log: logs.append(log.close()))
        patch.setattr(sys, "platform", platform)
        reporter.install()
    assert bool(logs) == enabled


def test_a_change_of_theme_does_not_take_the_window_from_under_a_command(desk):
    window = desk.window
    with occupied():
        desk.bench.rebuild()
        assert desk.window is window
    desk.wait(lambda: desk.window is not window)


def test_the_switch_interval_is_never_rounded_to_nothing_on_windows():
    assert int(switch_interval_s("win32") * 1_000_000) // 1000 >= 1
