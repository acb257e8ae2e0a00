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
from packplan.engine.core.jit import cache_folder
from packplan.gui.document.jobs import Cancelled, Job, Runner


class Kernels(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.compiling = not all(map(warmup.is_compiled, warmup.PARTS))
        self._ready = {part: threading.Event() for part in warmup.PARTS}
        self._announced: object = None
        self._runner = Runner(self)
        self._runner.progressed.connect(self._announce)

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
                if not warmup.is_compiled(part) and cache_folder() is not None:
                    _compile_elsewhere(part, job.stop)
                if job.stop.is_set():
                    return
                warmup.warm_up(part)
                gc.freeze()  # numba's many objects would make each full collection a visible pause
                self._ready[part].set()
                job.report(part)
        except Exception:
            for event in self._ready.values():  # whoever waits meets the error too, instead of waiting for ever
                event.set()
            raise

    def _announce(self, part: object) -> None:
        if part != self._announced:
            self._announced = part
            self.changed.emit()

    def _finish(self, job: Job[None]) -> None:
        self.compiling = False
        self.changed.emit()
        job.result()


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
