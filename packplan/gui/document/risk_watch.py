"""Works out, in the background, which lots of the plan on the board are likely to be late."""

from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, QTimer, Signal

from packplan.engine.analysis.risk import Risk, risk_of
from packplan.engine.schedule import Schedule
from packplan.gui.document.jobs import Job, Runner

_PAUSE_MS = 150


class RiskWatch(QObject):
    """A risk is filed under its schedule, so it can never be shown with another."""

    found = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._known: WeakKeyDictionary[Schedule, Risk] = WeakKeyDictionary()
        self._wanted: Schedule | None = None
        self._runner = Runner(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._work_out)

    def risk_of(self, schedule: Schedule | None) -> Risk | None:
        return None if schedule is None else self._known.get(schedule)

    def follow(self, schedule: Schedule | None) -> None:
        if schedule is not self._wanted:
            self._wanted = schedule
            self._runner.drop()
            self._pause.start()

    def stop(self) -> None:
        self._wanted = None
        self._runner.abandon()

    def _work_out(self) -> None:
        if (schedule := self._wanted) is None or schedule in self._known:
            return

        def file_it(job: Job[Risk]) -> None:
            self._known[schedule] = job.result()
            self.found.emit()

        self._runner.start(lambda job: risk_of(schedule, job.stop.is_set), file_it)
