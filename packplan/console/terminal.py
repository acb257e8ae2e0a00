"""Talking to whoever runs a command: a person at a console, or a program at the end of a pipe."""

import errno
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

from packplan.engine.control import Progress
from packplan.text import in_hours

_WIDTH = 79
_READER_GONE = (errno.EPIPE, errno.EINVAL)  # Windows gives the second


class OutputLost(Exception):
    """Standard output cannot be written to, as on a full disk."""


def answer(text: str) -> None:
    """On standard output. A reader may leave early, as `head` does."""
    error = _write(sys.stdout, text + "\n")
    if error is not None and error.errno not in _READER_GONE:
        raise OutputLost(f"Standard output cannot be written: {error.strerror}")


def remark(text: str, end: str = "\n") -> None:
    """On standard error. The work goes on whether or not anyone reads it."""
    _write(sys.stderr, text + end)


def _write(stream: TextIO, text: str) -> OSError | None:
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        with open(os.devnull, "wb") as nowhere:  # or Python would fail again on the rest, as it exits
            os.dup2(nowhere.fileno(), stream.fileno())
        return error
    return None


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    try:
        yield _show_progress
    finally:
        remark(f"\r{'':{_WIDTH}}\r", end="")


def _show_progress(progress: Progress) -> None:
    line = f"[{'#' * round(20 * progress.fraction):20}] {progress.seconds:5.1f} s"
    if progress.setup_s is not None:
        line += f"  setup {in_hours(progress.setup_s)}  lateness {in_hours(progress.lateness_s or 0)}"
    remark(f"\r{line:{_WIDTH}.{_WIDTH}}", end="")


@contextmanager
def ctrl_c_as_stop() -> Iterator[Callable[[], bool]]:
    """Gives a stop rule. Meanwhile Ctrl+C interrupts nothing, so the best plan so far can be kept."""
    presses: list[int] = []  # not an Event, whose lock a second press could meet inside the first one's handler
    if threading.current_thread() is not threading.main_thread():
        yield lambda: False
        return
    before = signal.signal(signal.SIGINT, lambda number, _: presses.append(number))
    try:
        yield lambda: bool(presses)
    finally:
        signal.signal(signal.SIGINT, before)
