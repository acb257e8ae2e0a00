"""Finds the small repair after a drop, in the background, while the bar is still held."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from packplan.engine.methods.search.settle import SETTLE_S, settle
from packplan.engine.schedule import Schedule
from packplan.gui.document.jobs import Cancelled, Job, Runner, wait_for
from packplan.gui.document.kernels import Kernels
from packplan.gui.document.state import prepared
from packplan.text import tr

_REST_MS = 90
"""How long the pointer must rest before a repair is looked for."""
_QUIET_MS = 1200
_FURTHER_S = 4.0
"""How long the search goes on while the bar is held, if the quick repair has left harm."""


class DropRepair(QObject):
    """A repair is filed under the drop that it was made for, so it can never be taken for another's."""

    found = Signal()

    def __init__(self, parent: QWidget, kernels: Kernels) -> None:
        super().__init__(parent)
        self._widget, self._kernels, self._runner = parent, kernels, Runner(self)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._begin)
        self._dropped: Schedule | None = None
        self._before: Schedule
        self._freeze_s = 0
        self._begun: list[Job[Schedule]] = []
        self.repaired: Schedule | None = None
        """Of the drop last aimed at, once it is known."""

    @property
    def available(self) -> bool:
        """Not while the search is being compiled, which takes too long to wait for."""
        return self._kernels.is_ready("optimise") or not self._kernels.compiling

    @property
    def searching(self) -> bool:
        return self.repaired is None or self._runner.busy

    def aim(self, before: Schedule, dropped: Schedule, freeze_s: int) -> None:
        if dropped is self._dropped:
            return
        self.forget()
        self._before, self._dropped, self._freeze_s = before, dropped, freeze_s
        self._rest.start()

    def _search(self, start: Schedule, seconds: float) -> Callable[[Job[Schedule]], Schedule]:
        before, freeze_s, begun = self._before, self._freeze_s, self._begun

        def work(job: Job[Schedule]) -> Schedule:
            begun.append(job)
            self._kernels.wait(("optimise",), job.stop)
            return prepared(settle(before, start, freeze_s=freeze_s, seconds=seconds, stop=job.stop.is_set))

        return work

    def forget(self) -> None:
        self._rest.stop()
        self._runner.drop()
        self._dropped, self.repaired, self._begun = None, None, []

    def stop(self) -> None:
        self.forget()
        self._runner.abandon()

    def _begin(self) -> None:
        assert self._dropped is not None
        self._runner.start(self._search(self._dropped, SETTLE_S), self._take)

    def _take(self, job: Job[Schedule]) -> None:
        was_quick, self.repaired = self.repaired is None, job.result()
        if was_quick and self.repaired.score.harm > self._before.score.harm:
            self._runner.start(self._search(self.repaired, _FURTHER_S), self._take)
        self.found.emit()

    def wait_for_repair(self, before: Schedule, dropped: Schedule, freeze_s: int, seconds: float | None) -> Schedule:
        """Waits for the repair, unless it is known. A planner who will not wait gets the plain drop."""
        self.aim(before, dropped, freeze_s)
        self._rest.stop()
        work = partial(_outcome, self._begun[0]) if self._begun else self._search(dropped, seconds or SETTLE_S)
        try:
            return self.repaired or wait_for(self._widget, tr("Repairing around it…"), work, quiet_ms=_QUIET_MS)
        except Cancelled:
            return dropped
        finally:
            self.forget()


def _outcome(begun: Job[Schedule], _: Job[Schedule]) -> Schedule:
    begun.thread.join()
    return begun.result()
