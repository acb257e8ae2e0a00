"""Runs the methods in the background, and brings their results to the document."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from packplan.engine import warmup
from packplan.engine.analysis.changes import Changes
from packplan.engine.methods.exact.ip_model import Refused
from packplan.engine.model.objective import Score
from packplan.engine.result import Result
from packplan.engine.solve import USUAL_SECONDS, Stopped, recover, solve, workload_bound
from packplan.gui.common import dialogs
from packplan.gui.common.wording import lateness_label
from packplan.gui.controllers.one_more import Trial, ask_addition, try_one_more, verdict_on
from packplan.gui.document.document import Document
from packplan.gui.document.document_runner import DocumentRunner
from packplan.gui.document.jobs import Cancelled, Job, Value
from packplan.gui.document.kept_plans import keep
from packplan.gui.document.state import derive, prepared
from packplan.gui.gantt.knock_on import operations_moved
from packplan.io.project import Scenario
from packplan.io.tables.faults import InputError
from packplan.io.write.summary import method_name, verdict
from packplan.text import in_hours, sentences, tr


class Planning(QObject):
    blocked = Signal()
    began = Signal(float)
    """With the time limit, or 0."""
    finished = Signal()
    remarked = Signal(str)
    noticed = Signal(str)
    set_aside = Signal(str)
    departed = Signal(str)
    """How a run's plan differs from the released one."""
    compared = Signal(str)
    """With the name of the kept plan to look at."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.runner = DocumentRunner(self, document)

    def run(self, method: str, seconds: float, fresh: bool = False) -> None:
        """A fresh run pays no heed to the released plan."""
        document = self._document
        if document.plant is None:
            self.blocked.emit()
            return
        snapshot, plant, state = document.snapshot, document.plant, document.state
        limit = seconds if method in USUAL_SECONDS else None

        def work(job: Job[Result]) -> Result:
            document.kernels.wait(warmup.parts_for(method), job.stop)
            board = snapshot.schedule or derive(state, True, snapshot.checked).schedule
            result = solve(
                plant, method, time_limit=limit, start_from=board, freeze_s=state.project.freeze_s,
                released=None if fresh else state.released, stop=job.stop.is_set, progress=job.report,
            )  # fmt: skip
            if result.workload_bound_s is None and state.bound_s is None and result.schedule.score.clean:
                result = replace(result, workload_bound_s=workload_bound(plant, stop=job.stop.is_set))
            return result

        def report(result: Result) -> None:
            took = tr("{method}, {seconds:.1f} s.").format(method=method_name(method), seconds=result.seconds)
            self.remarked.emit(sentences(took, verdict(result)))
            if method == "ip":
                self.noticed.emit(verdict(result))
            elif state.released is not None and (changes := Changes(result.schedule, state.released)):
                self.departed.emit(changes.headline)

        self._start(tr("Plan afresh") if fresh else method_name(method), work, report)
        self.began.emit(limit or 0)

    def repair(self, after: str = "") -> None:
        """`after` tells of the step just made, which the repair then becomes part of."""
        document = self._document
        board, state = document.schedule, document.state
        if board is None:
            return
        goal = state.goal or board.score
        if board.score.harm <= goal.harm:  # nothing has got worse, so it aims at a plan without any warning
            goal = Score()

        def work(job: Job[Result]) -> Result:
            document.kernels.wait(warmup.parts_for("optimise"), job.stop)
            result = recover(board, goal, freeze_s=state.project.freeze_s, stop=job.stop.is_set, progress=job.report)
            return replace(
                result, method=state.project.current.method if result.schedule.plan == board.plan else "repair"
            )

        def report(result: Result) -> None:
            old, new = board.figures, result.figures
            text = tr(
                "Operations moved by Repair: {count:,}. "
                "Late lots: {late} → {now_late}. {measure}: {lateness} → {now_lateness}."
            ).format(
                count=operations_moved(board, result.schedule), late=old.late_lots, now_late=new.late_lots,
                lateness=in_hours(old.lateness_s), now_lateness=in_hours(new.lateness_s),
                measure=lateness_label(board.plant),
            )  # fmt: skip
            if any(overstays := (board.score.overstay, result.schedule.score.overstay)):
                before, now = map(in_hours, overstays)
                text = sentences(text, tr("Overstay: {before} → {now}.").format(before=before, now=now))
            if held_back := len(result.schedule.plan.not_before.items() - board.plan.not_before.items()):
                text = sentences(text, tr("Runs held back to avoid overstay: {count:,}.").format(count=held_back))
            if result.schedule.score.harm > goal._replace(slip=result.schedule.score.slip).harm:
                text = sentences(text, tr("Optimise may recover more, but moves more."))
            self.noticed.emit("\n".join(filter(None, (after, text))))

        def improve(job: Job[Result]) -> None:
            if result := self._result_of(job):
                document.improve_last_step(result.schedule)
                self.finished.emit()
                report(result)

        if after:
            self.runner.start(lambda job: replace(done := work(job), schedule=prepared(done.schedule)), improve)
        else:
            self._start(tr("Repair"), work, report)
        self.began.emit(0)

    def compare_one_more(self, seconds: float) -> None:
        document, now = self._document, self._document.snapshot
        if (
            now.schedule is None
            or self.runner.busy
            or (extra := ask_addition(self._window, now.schedule, seconds)) is None
        ):
            return

        def work(job: Job[list[Trial]]) -> list[Trial]:
            document.kernels.wait(warmup.parts_for("optimise"), job.stop)
            trials = try_one_more(now, extra, seconds, job.stop.is_set, job.report)
            if job.stop.is_set():  # one of the two had less time, so they say nothing about it
                raise Cancelled
            return trials

        def keep_both(job: Job[list[Trial]]) -> None:
            if trials := self._result_of(job):
                names = tr("As it is"), f"{extra.name} +1"
                kept = keep(document, {name: trial.scenario for name, trial in zip(names, trials, strict=True)})
                self.compared.emit(kept[-1])
                self.noticed.emit(verdict_on(extra, *trials))

        self.runner.start(work, keep_both, keep_both)
        self.began.emit(0)

    def _start(self, name: str, work: Callable[[Job[Result]], Result], report: Callable[[Result], None]) -> None:
        document, tables = self._document, self._document.tables

        def work_and_prepare(job: Job[Result]) -> Result:
            result = work(job)
            prepared(result.schedule)
            return result

        def take(job: Job[Result]) -> None:
            if result := self._result_of(job):
                document.take_result(name, result)
                self.finished.emit()
                report(result)

        def set_aside(job: Job[Result]) -> None:
            if result := self._result_of(job):
                (kept_as,) = keep(document, {name: Scenario(tables, result.schedule.plan, result.method)})
                self.set_aside.emit(kept_as)

        self.runner.start(work_and_prepare, take, set_aside)

    def _result_of(self, job: Job[Value]) -> Value | None:
        try:
            return job.result()
        except (Stopped, Cancelled):
            self.remarked.emit(tr("Stopped before there was a new plan."))
        except (Refused, InputError) as refusal:
            dialogs.tell(self._window, str(refusal))
        return None
