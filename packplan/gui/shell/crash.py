"""An unexpected error is logged and shown, and the work is kept."""

import faulthandler
import platform
import sys
import threading
import traceback
from contextlib import suppress
from datetime import datetime
from types import TracebackType
from typing import TextIO

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from packplan import __version__
from packplan.gui.common.dialogs import show_problems
from packplan.gui.document.recovery import Autosave
from packplan.io.home import home
from packplan.text import tr

_REMINDER_MS = 15_000


class ErrorReporter(QObject):
    """An error may come from inside any of Qt's calls to us, such as painting, where a dialog would end the process.

    So `report` touches no widget, and the user is told once Qt is back in its event loop.
    """

    _happened = Signal(str)
    _happened_again = Signal()

    def __init__(self, autosave: Autosave) -> None:
        super().__init__(autosave)
        self._autosave = autosave
        self._known: set[object] = set()
        self._showing = False
        self.log = home() / "errors.log"
        self._happened.connect(self._show, Qt.ConnectionType.QueuedConnection)
        self._happened_again.connect(self._remind, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.report
        threading.excepthook = lambda failure: self.report(failure.exc_type, failure.exc_value, failure.exc_traceback)
        # On Windows it also takes the COM exceptions that the file dialogs raise and handle for fatal ones.
        if sys.platform != "win32":
            with suppress(OSError):
                faulthandler.enable(self._open_log())

    def report(self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        places = [(frame.f_code, line) for frame, line in traceback.walk_tb(trace)]
        _let_go_of_locals(error)
        # A fault in painting comes back with every frame, and a dialog each time would leave no chance to save.
        if (fault := (kind, *places[-1:])) in self._known:
            self._happened_again.emit()
            return
        self._known.add(fault)
        with suppress(OSError), self._open_log() as log:
            log.write(
                f"{datetime.now():%Y-%m-%d %H:%M:%S} PackPlan {__version__} on {platform.platform()}\n{details}\n"
            )
        self._happened.emit(details)

    def _open_log(self) -> TextIO:
        self.log.parent.mkdir(parents=True, exist_ok=True)
        return self.log.open("a", encoding="utf-8", errors="backslashreplace")

    def _heading(self) -> str:
        return tr(
            "Something went wrong in PackPlan. Your work is still open; please save it. The details are in {file}."
        ).format(file=self.log)

    def _show(self, details: str) -> None:
        if self._showing:
            return
        self._showing = True
        try:
            try:
                self._autosave.save_now()
            finally:
                show_problems(QApplication.activeWindow() or QWidget(), self._heading(), details.splitlines())
        finally:
            self._showing = False

    def _remind(self) -> None:
        for window in QApplication.topLevelWidgets():
            if isinstance(window, QMainWindow) and window.statusBar().currentMessage() != self._heading():
                window.statusBar().showMessage(self._heading(), _REMINDER_MS)


def _let_go_of_locals(error: BaseException | None) -> None:
    """Python keeps the last error with its frames. A QPainter among their locals would outlive what it paints on."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        traceback.clear_frames(error.__traceback__)
        error = error.__cause__ or error.__context__
