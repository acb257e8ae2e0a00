"""How a caller follows a run and ends it."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from packplan.engine.model.objective import Score

NO_HALT = np.zeros(1, np.int64)
"""In place of `Control.halt`, for work that nothing cuts short."""
_WATCH_S = 0.02


@dataclass(frozen=True)
class Progress:
    fraction: float
    seconds: float
    setup_s: int | None = None
    """This and the next two describe the best plan so far, once there is one."""
    lateness_s: int | None = None
    overload_s: int | None = None


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Control:
    """The clock, the stop rule and the progress callback of one run."""

    def __init__(
        self,
        time_limit: float | None = None,
        stop: Callable[[], bool] | None = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self.time_limit = time_limit
        self.halt = np.zeros(1, np.int64)
        """Kernels poll this; it turns to 1 on Stop or when time is up."""
        self.stopped = False
        self.reserve = 0.0
        """Time is up so many seconds early, which leaves them for making the plan whole."""
        self.best: Score | None = None
        self.fraction = 0.0
        """How far a run without a time limit has come."""
        self._began = time.perf_counter()
        self._stop = stop
        self._progress = progress
        self._whole: Control | None = None

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def left(self) -> float:
        return float("inf") if self.time_limit is None else self.time_limit - self.seconds

    @property
    def halted(self) -> bool:
        return bool(self.halt[0])

    def found(self, score: Score) -> None:
        if self.best is None or score < self.best:
            self.best = score
        if self._whole is not None:
            self._whole.found(score)

    @contextmanager
    def part(self, seconds: float) -> Iterator["Control"]:
        """A control for a step of the run that has less time."""
        part = Control(None if seconds == float("inf") else max(1e-3, seconds), lambda: self.halted)
        part._whole = self
        with part.watching():
            yield part

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Poll the stop rule and report progress from a thread, since the run's own threads sit in kernels.

        An error in either callback ends the run as Stop does, and is raised in place of whatever the run gave.
        """
        done = threading.Event()
        failures: list[BaseException] = []

        def watch() -> None:
            try:
                while not done.wait(_WATCH_S):
                    self._poll()
            except BaseException as error:
                failures.append(error)
                self.stopped = True
                self.halt[0] = 1

        self._poll()
        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            yield
        finally:
            self.halt[0] = 1
            done.set()
            watcher.join()
            if failures:
                raise failures[0]
        self._report(1.0)

    def _poll(self) -> None:
        if self._stop is not None and self._stop():
            self.stopped = True
        if self.stopped or self.left <= self.reserve:
            self.halt[0] = 1
        self._report(max(self.fraction, self.seconds / self.time_limit) if self.time_limit else self.fraction)

    def _report(self, fraction: float) -> None:
        if self._progress is not None:
            best = self.best
            figures = () if best is None else (best.setup, best.lateness, best.overload)
            self._progress(Progress(min(1.0, fraction), self.seconds, *figures))
