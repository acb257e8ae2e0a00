"""An unexpected error is logged and shown, and the work is kept."""

import faulthandler
import platform
import sys
import traceback
from contextlib import suppress
from datetime import datetime
from types import TracebackType

from PySide6.QtWidgets import QApplication, QWidget

from packplan import __version__
from packplan.gui.common.dialogs import show_problems
from packplan.gui.common.settings import home
from packplan.gui.document.recovery import Autosave
from packplan.text import tr


class ErrorReporter:
    def __init__(self, autosave: Autosave) -> None:
        self._autosave = autosave
        self._showing = False
        self.log = home() / "errors.log"

    def install(self) -> None:
        sys.excepthook = self.report
        with suppress(OSError):
            self.log.parent.mkdir(parents=True, exist_ok=True)
            faulthandler.enable(self.log.open("a", encoding="utf-8"))

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        with suppress(OSError):
            self.log.parent.mkdir(parents=True, exist_ok=True)
            with self.log.open("a", encoding="utf-8", errors="backslashreplace") as log:
                log.write(
                    f"{datetime.now():%Y-%m-%d %H:%M:%S} PackPlan {__version__} on {platform.platform()}\n{details}\n"
                )
        if self._showing:  # an error in painting would otherwise stack up dialogs
            return
        self._showing = True
        try:
            self._autosave.save_now()
            heading = tr(
                "Something went wrong in PackPlan. Your work is still open; please save it. The details are in {file}."
            )
            show_problems(QApplication.activeWindow() or QWidget(), heading.format(file=self.log), details.splitlines())
        finally:
            self._showing = False
