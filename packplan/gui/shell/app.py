"""Starts the window, and builds it anew when the language or the theme changes."""

import gc
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from packplan.gui.common import theme
from packplan.gui.common.language import apply_language
from packplan.gui.common.settings import RESOURCES
from packplan.gui.document.document import Document
from packplan.gui.document.jobs import user_is_occupied
from packplan.gui.document.kernels import Kernels
from packplan.gui.document.recovery import Autosave
from packplan.gui.shell.crash import ErrorReporter
from packplan.gui.shell.window import Window


class Workbench(QObject):
    """What outlives a window."""

    def __init__(self) -> None:
        super().__init__()
        self.kernels = Kernels()
        self.document = Document(self.kernels)
        self.autosave = Autosave(self.document)
        self.window = self._new_window()
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def _new_window(self) -> Window:
        apply_language()
        theme.apply_theme()
        self._theme = theme.current()
        self.document.reword()
        window = Window(self.document, self.autosave)
        window.restyle_requested.connect(self.rebuild)
        window.show()
        return window

    def _follow_system_theme(self) -> None:
        if theme.current() is not self._theme:
            self.rebuild()

    def rebuild(self) -> None:
        old = self.window
        if old.planning.runner.busy or user_is_occupied():
            QTimer.singleShot(500, self, self.rebuild)
            return
        old.remember_layout()
        self.window = self._new_window()
        self.window.pages.setCurrentIndex(old.pages.currentIndex())
        old.retire()

    def begin(self, file: Path | None) -> None:
        self.kernels.start()
        if not self.window.files.offer_recovery() and file is not None:
            self.window.files.open_path(file)


def application() -> QApplication:
    app = QApplication.instance() or QApplication(sys.argv[:1])
    assert isinstance(app, QApplication)
    app.setApplicationName("PackPlan")
    app.setStyle("Fusion")
    app.setWindowIcon(QIcon(str(RESOURCES / "icon.png")))
    sys.setswitchinterval(switch_interval_s(sys.platform))
    return app


def switch_interval_s(platform: str) -> float:
    """The window's thread needs the GIL many times a frame, and waits this long for it behind a worker.

    Windows waits in whole milliseconds. Less than one becomes none, and the waiting threads then spin.
    """
    return 0.001 if platform == "win32" else 0.00005


def run_window(file: Path | None) -> int:
    app = application()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    workbench = Workbench()
    ErrorReporter(workbench.autosave).install()
    gc.freeze()
    QTimer.singleShot(0, lambda: workbench.begin(file))
    status = app.exec()
    workbench.kernels.stop()
    return status
