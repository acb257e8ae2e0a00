"""Work off the window's thread. A worker touches no Qt object: the window polls it."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from packplan.text import tr

Value = TypeVar("Value")
_POLL_MS = 30
_QUIET_MS = 300
_commands_under_way = 0


class Cancelled(Exception):
    pass


@contextmanager
def occupied() -> Iterator[None]:
    """For a command that may run an event loop of its own, as a system's file dialog does."""
    global _commands_under_way
    _commands_under_way += 1
    try:
        yield
    finally:
        _commands_under_way -= 1


def user_is_occupied() -> bool:
    return bool(_commands_under_way or QApplication.activeModalWidget() or QApplication.activePopupWidget())


class Job(Generic[Value]):
    def __init__(self, work: Callable[["Job[Value]"], Value]) -> None:
        self.stop = threading.Event()
        self.progress: Any = None
        self._value: Value
        self._error: BaseException | None = None
        self.thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        self.thread.start()

    def _run(self, work: Callable[["Job[Value]"], Value]) -> None:
        try:
            self._value = work(self)
        except BaseException as error:  # raised again by `result`
            self._error = error

    def report(self, progress: Any) -> None:
        self.progress = progress

    def report_or_cancel(self, share: float) -> None:
        if self.stop.is_set():
            raise Cancelled
        self.progress = share

    def result(self) -> Value:
        if self._error is not None:
            raise self._error
        return self._value


class Runner(QObject):
    """Runs one job at a time, while the user goes on working."""

    busy_changed = Signal()
    progressed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: Job[Any] | None = None
        self._stopping: list[threading.Thread] = []
        self._done: Callable[[Job[Any]], None] = lambda job: None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(self, work: Callable[[Job[Value]], Value], done: Callable[[Job[Value]], None]) -> None:
        """A job that is still running is stopped, and its result is dropped."""
        self._let_go()
        self._job, self._done = Job(work), done
        self._timer.start()
        self.busy_changed.emit()

    def stop(self) -> None:
        if self._job is not None:
            self._job.stop.set()

    def drop(self) -> None:
        """Stop the job and drop its result, without waiting for it."""
        if self._job is not None:
            self._let_go()
            self._end()

    def abandon(self) -> None:
        """Stop the job, drop its result, and wait until no work of this runner is left."""
        self.drop()
        while self._stopping:
            self._stopping.pop().join()

    def _let_go(self) -> None:
        if self._job is not None:
            self._job.stop.set()
            self._stopping = [thread for thread in (*self._stopping, self._job.thread) if thread.is_alive()]

    def _may_deliver(self) -> bool:
        return True

    def _end(self) -> None:
        self._job = None
        self._timer.stop()
        self.busy_changed.emit()

    def _poll(self) -> None:
        job = self._job
        if job is None:
            return
        ended = not job.thread.is_alive()
        if job.progress is not None:
            self.progressed.emit(job.progress)
        if ended and self._job is job and self._may_deliver():
            self._end()
            self._done(job)


class _Unstoppable(QProgressDialog):
    """Closing it would hand the window back while the work goes on."""

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.accept()


@occupied()
def wait_for(
    parent: QWidget | None,
    text: str,
    work: Callable[[Job[Value]], Value],
    cancellable: bool = True,
    quiet_ms: int = _QUIET_MS,
) -> Value:
    """Do work that the user must wait for, with the window still alive. Raises Cancelled, or what the work raised."""
    job, loop, timer = Job(work), QEventLoop(), QTimer(interval=5)
    timer.timeout.connect(lambda: None if job.thread.is_alive() else loop.quit())
    timer.start()
    patience = QTimer(interval=quiet_ms, singleShot=True)
    patience.timeout.connect(loop.quit)
    patience.start()
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    patience.stop()
    if job.thread.is_alive():
        dialog = (QProgressDialog if cancellable else _Unstoppable)(text, tr("Cancel"), 0, 0, parent)
        dialog.setWindowTitle("PackPlan")
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        if cancellable:
            dialog.canceled.connect(job.stop.set)
            dialog.canceled.connect(loop.quit)
        else:
            dialog.setCancelButton(None)

        def show_progress() -> None:
            if job.progress is not None and not dialog.wasCanceled():
                dialog.setMaximum(100)
                dialog.setValue(min(99, round(100 * job.progress)))

        timer.timeout.connect(show_progress)
        timer.setInterval(_POLL_MS)
        dialog.show()
        loop.exec()
        dialog.hide()
        dialog.deleteLater()
    timer.stop()
    if job.thread.is_alive():
        raise Cancelled
    return job.result()
