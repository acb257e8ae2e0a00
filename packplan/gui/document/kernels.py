"""Gets the engine's kernels ready without holding the window up.

Compiling holds the GIL for seconds at a time, so another process does it; this one only loads the cached result.
"""

import gc
import os
import subprocess
import sys
import threading
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from packplan.engine import warmup
from packplan.gui.document.jobs import Cancelled, Job, Runner
from packplan.text import mark, tr

_FIRST_TIME = mark("Preparing the engine, once, for a minute or two. You can view and edit meanwhile.")
_DAMAGED = mark("The engine's files were damaged and are being rebuilt, in a minute or two. Your work is not affected.")
_IN_THE_WINDOW = mark("Preparing the engine, for a minute or two. The window may pause meanwhile.")
_NO_CACHE = mark(
    "Preparing the engine, as at every start, since its cache folder cannot be written. The window may pause meanwhile."
)
_TIME_TO_PAINT_S = 0.3


class Kernels(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._notice = "" if all(map(warmup.is_compiled, warmup.PARTS)) else _reason()
        self._ready = {part: threading.Event() for part in warmup.PARTS}
        self._announced: object = None
        self._runner = Runner(self)
        self._runner.progressed.connect(self._announce)

    @property
    def compiling(self) -> bool:
        return bool(self._notice)

    @property
    def notice(self) -> str:
        """Why the user has to wait, while they do."""
        return self._notice and tr(self._notice)

    @property
    def progress(self) -> str:
        """What can be used so far."""
        ready = sum(map(self.is_ready, warmup.PARTS))
        text = tr("Step {step} of {steps}. MSPI is ready.") if self.is_ready("mspi") else tr("Step {step} of {steps}.")
        return text.format(step=min(ready + 1, len(warmup.PARTS)), steps=len(warmup.PARTS))

    def start(self) -> None:
        self._runner.start(self._prepare, self._finish)

    def stop(self) -> None:
        self._runner.abandon()

    def is_ready(self, part: str) -> bool:
        return self._ready[part].is_set()

    @property
    def board_is_ready(self) -> bool:
        """Whether plans can be timed and edited."""
        return self.is_ready("board")

    def wait(self, parts: tuple[str, ...], stop: threading.Event) -> None:
        """For a worker."""
        for part in parts:
            while not self._ready[part].wait(0.05):
                if stop.is_set():
                    raise Cancelled

    def _prepare(self, job: Job[None]) -> None:
        try:
            for part in warmup.PARTS:
                self._see_to_compiling(part, job)
                if job.stop.is_set():
                    return
                warmup.warm_up(part)
                gc.freeze()  # numba's many objects would make each full collection a visible pause
                self._ready[part].set()
                self._report(job)
        except Exception:
            for event in self._ready.values():  # whoever waits meets the error too, instead of waiting for ever
                event.set()
            raise

    def _see_to_compiling(self, part: str, job: Job[None]) -> None:
        if warmup.is_compiled(part):
            return
        if warmup.can_cache():
            self._give_notice(_reason(), job)
            _compile_elsewhere(part, job.stop)
        if not warmup.is_compiled(part):
            self._give_notice(_IN_THE_WINDOW if warmup.can_cache() else _NO_CACHE, job)
            job.stop.wait(_TIME_TO_PAINT_S)

    def _give_notice(self, notice: str, job: Job[None]) -> None:
        self._notice = notice
        self._report(job)

    def _report(self, job: Job[None]) -> None:
        """The whole state, since the window sees only the latest report."""
        job.report((self._notice, [*map(self.is_ready, warmup.PARTS)]))

    def _announce(self, news: object) -> None:
        if news != self._announced:
            self._announced = news
            self.changed.emit()

    def _finish(self, job: Job[None]) -> None:
        self._notice = ""
        self.changed.emit()
        job.result()


def _reason() -> str:
    return _DAMAGED if warmup.cache_is_damaged() else _FIRST_TIME


def _compile_elsewhere(part: str, stop: threading.Event) -> None:
    """If this fails, the kernels are compiled in this process instead."""
    program = [sys.executable] if getattr(sys, "frozen", False) else [sys.executable, "-P", "-m", "packplan"]
    paths = [str(Path(__file__).parents[3]), *filter(None, [os.environ.get("PYTHONPATH")])]
    try:
        process = subprocess.Popen(
            [*program, "compile", part],
            env={**os.environ, "PYTHONPATH": os.pathsep.join(paths)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return
    while process.poll() is None:
        if stop.wait(0.05):
            process.terminate()
            process.wait()
