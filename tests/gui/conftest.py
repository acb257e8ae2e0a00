"""A real window, driven by real mouse and key events."""

import time

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QContextMenuEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QFileDialog,
    QLabel,
    QMenu,
    QPlainTextEdit,
    QProgressDialog,
    QWidget,
)

from packplan.engine import warmup
from packplan.engine.model.plan import Plan
from packplan.gui.common.settings import set_preference
from packplan.gui.document.state import State, derive
from packplan.gui.gantt.layout import bar_rect
from packplan.gui.shell.app import Workbench, application
from packplan.io.project import Project, Scenario
from packplan.io.tables.progress import advanced
from tests.plants import HOUR, TWO_STAGE_QUEUES, assert_valid, sheets_of, tables_of, times_of, two_stage_plant

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
PATIENCE_MS = 120_000


def click_button(parent, text):
    (found,) = (each for each in parent.findChildren(QAbstractButton) if each.text() == text and each.isVisible())
    QTest.mouseClick(found, LEFT)


def starts_the_day(when=None, button="Start the day"):
    """An answer to that dialog, once its preview is there."""

    def answer(dialog):
        if when is not None:
            dialog.to.when = when
        while dialog.summary.text() == "Reading…":
            time.sleep(0.005)  # unlike qWait, it lets the worker run
            QApplication.processEvents()
        return button

    return answer


def field(parent, name):
    return next(each for each in parent.findChildren(QWidget) if each.accessibleName() == name)


class Desk:
    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self.answers, self.dialogs, self.file_names = qtbot, [], [], []
        for chooser in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, chooser, lambda *_: (str(self.file_names.pop(0)), ""))
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (list(map(str, self.file_names.pop(0))), ""))
        self.unexpected = []
        self._watcher = QTimer(interval=5)
        self._watcher.timeout.connect(self._answer_dialog)
        self._watcher.start()
        set_preference("language", "en")
        self.bench = Workbench()
        self.document = self.bench.document
        self.window.resize(1366, 740)

    @property
    def window(self):
        return self.bench.window

    @property
    def gantt(self):
        return self.window.board.gantt

    def start_kernels(self):
        self.bench.kernels.start()
        self.wait(lambda: self.bench.kernels.board_is_ready)

    def _answer_dialog(self):
        """An answer is the text of a button, or a function of the dialog that gives one."""
        dialog = QApplication.activeModalWidget()
        if dialog is None or isinstance(dialog, QProgressDialog):
            return
        texts = [each.text() for each in dialog.findChildren(QLabel)]
        self.dialogs.append("\n".join(texts + [each.toPlainText() for each in dialog.findChildren(QPlainTextEdit)]))
        try:
            answer = self.answers.pop(0)
            click_button(dialog, answer if isinstance(answer, str) else answer(dialog))
        except Exception as error:
            self.unexpected.append((self.dialogs[-1], error))
            dialog.reject()

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def open(self, sheets=None, queues=TWO_STAGE_QUEUES, timed=True, joins=()):
        scenario = Scenario(
            tables_of(sheets or two_stage_plant()).tables, queues and Plan(queues, joins=frozenset(joins)), "mspi"
        )
        self.document.open(derive(State(Project(scenario)), timed), "Test")
        QApplication.processEvents()
        if self.gantt.schedule:
            self.gantt.show_time(-HOUR, 16 * HOUR)

    def focus(self):
        if QApplication.activePopupWidget() is None and not self.window.isActiveWindow():
            self.window.activateWindow()
            self.wait(self.window.isActiveWindow)
        return QApplication.focusWidget() or self.window

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(self.focus(), combination.key(), combination.keyboardModifiers())
            QApplication.processEvents()

    def type(self, text):
        """Tab and line end are keys."""
        for sign in text:
            self.press({"\t": "Tab", "\n": "Return"}[sign]) if sign in "\t\n" else QTest.keyClicks(self.focus(), sign)

    def run(self, method, seconds=1):
        bar = self.window.run_bar
        bar.method.setCurrentIndex(bar.method.findData(method))
        bar.seconds.setValue(seconds)
        self.press("F5")
        self.finish_run()

    def finish_run(self):
        self.wait(lambda: not self.window.planning.runner.busy)

    def advance_to(self, when):
        self.window.workspace.day.take(
            advanced(self.document.tables, self.document.schedule, self.document.plant.seconds(when)), when
        )

    def op(self, lot, stage):
        plant = self.gantt.schedule.plant
        return plant.ops.index[lot, stage]

    def bar(self, lot, stage):
        return bar_rect(self.gantt.schedule, self.op(lot, stage), self.gantt.rows, self.gantt.frame).center().toPoint()

    def point(self, machine, hours):
        rows, frame = self.gantt.rows, self.gantt.frame
        top = rows.top[self.gantt.schedule.plant.machine_index[machine]]
        return QPoint(round(frame.x(hours * HOUR)), round(frame.y(top) + rows.row_height / 2))

    def click(self, point, modifiers=PLAIN):
        self.focus()
        QTest.mouseClick(self.gantt.viewport(), LEFT, modifiers, point)

    def hold(self, lot, stage, machine, hours):
        """Drag a bar by its middle until its start is at this time, and keep the button down."""
        grip, start = self.bar(lot, stage), self.times()[lot, stage][1] / HOUR
        self.focus()
        QTest.mousePress(self.gantt.viewport(), LEFT, PLAIN, grip)
        QTest.mouseMove(self.gantt.viewport(), grip + QPoint(15, 0))
        self.held = self.point(machine, hours) + QPoint(grip.x() - self.point(machine, start).x(), 0)
        QTest.mouseMove(self.gantt.viewport(), self.held)

    def release(self):
        QTest.mouseRelease(self.gantt.viewport(), LEFT, PLAIN, self.held)

    def drag(self, lot, stage, machine, hours):
        self.hold(lot, stage, machine, hours)
        self.release()

    def context_menu(self, point, *path):
        viewport = self.gantt.viewport()
        QApplication.sendEvent(
            viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, viewport.mapToGlobal(point))
        )
        menu = root = QApplication.activePopupWidget()
        assert isinstance(menu, QMenu)
        for text in path:
            action = next(each for each in menu.actions() if each.text().startswith(text))
            menu = action.menu()
        root.hide()
        action.trigger()
        root.close()

    def drop_files(self, *paths):
        mime = QMimeData()
        mime.setUrls([QUrl.fromLocalFile(path) for path in paths])
        for kind in (QDragEnterEvent, QDropEvent):
            QApplication.sendEvent(self.window, kind(QPointF(9, 9), Qt.DropAction.CopyAction, mime, LEFT, PLAIN))

    def table(self, key, cell=None):
        page = self.window.tables[key]
        self.window.pages.turn_to(page)
        self.focus()
        page.grid.setFocus()
        if cell is not None:
            page.grid.go_to(cell)
        return page

    def column(self, table, key):
        return [row.get(key) for row in self.document.tables.rows[table]]

    def times(self):
        return times_of(self.document.schedule)

    def queues(self):
        return {machine: "".join(lots) for machine, lots in self.document.state.plan.queues.items() if lots}

    def assert_valid(self):
        assert_valid(sheets_of(self.document.tables), self.document.schedule)

    def close(self):
        self._watcher.stop()
        self.bench.kernels.stop()
        self.bench.autosave.clear()
        self.document.risk_watch.stop()
        self.window.retire()
        self.bench.deleteLater()


@pytest.fixture(scope="session")
def _application(qapp):
    application()


@pytest.fixture
def cold_desk(_application, qtbot, monkeypatch):
    """As while the kernels compile."""
    monkeypatch.setattr(warmup, "is_compiled", lambda part: True)  # loaded already; asking would read the whole cache
    desk = Desk(qtbot, monkeypatch)
    yield desk
    desk.close()
    assert (desk.unexpected, desk.answers) == ([], [])


@pytest.fixture
def desk(cold_desk):
    cold_desk.start_kernels()
    return cold_desk
