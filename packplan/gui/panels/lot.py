"""The selected lot: where its time goes, stage by stage, and a move that would help if it is late."""

from PySide6.QtCore import QTimer, QUrl, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QTextBrowser, QWidget

from packplan.engine.analysis.warnings import finish_alone
from packplan.engine.replan.explain import Stay, Suggestion, chain, explain, suggest
from packplan.engine.schedule import Schedule
from packplan.gui.common.widgets import button, column, label
from packplan.gui.document.document import Document
from packplan.gui.document.document_runner import DocumentRunner
from packplan.gui.document.jobs import Job
from packplan.gui.gantt.edit_words import effects_text, move_label
from packplan.gui.gantt.gestures import Gantt
from packplan.gui.panels.lot_story import Story, lot_to_explain
from packplan.text import duration, moment_of, tr


def _why_no_move(schedule: Schedule, lot: int, freeze_s: int) -> str:
    if schedule.finish[lot] <= finish_alone(schedule.plant)[lot]:
        return tr("It would finish no sooner with the plant to itself, so no run can help it.")
    last = schedule.plant.ops.of_lot(lot)[-1]
    if schedule.start[last] < freeze_s:
        return tr("All its work is frozen, so no run can finish it sooner. Shorten the freeze first.")
    if any(op in schedule.pins for op in schedule.plant.ops.route_of(lot)):
        return tr("No single move was found that helps. Runs keep its pins, so unpin it before you try Optimise.")
    return tr("No single move of this lot was found that improves the plan. Try Optimise, or expedite it.")


class LotPanel(QWidget):
    op_chosen = Signal(object)

    def __init__(self, document: Document, gantt: Gantt) -> None:
        super().__init__()
        self._document, self._gantt = document, gantt
        self.story = QTextBrowser(openLinks=False)
        self.story.setFrameShape(QFrame.Shape.NoFrame)
        self.story.setAccessibleName(tr("Lot"))
        self.light = QCheckBox(tr("Light what held it up"))
        self.advice = label(wrap=True)
        self.apply = button(tr("Make this move"), self._apply)
        self.setLayout(column(self.story, column(self.light, self.advice, self.apply, margin=6), spacing=0))
        self.setFocusProxy(self.story)
        self._suggestion: Suggestion | None = None
        self._shown: tuple[Schedule | None, int | None, int] | None = None
        self._stays: list[Stay] = []
        self._story: Story | None = None
        self._runner = DocumentRunner(self, document)
        self._pause = QTimer(self, singleShot=True, interval=150)
        self._pause.timeout.connect(self._look_for_a_move)
        self.story.anchorClicked.connect(self._follow_link)
        self.light.toggled.connect(self.refresh)
        gantt.selection_changed.connect(self.refresh)
        document.changed.connect(self.refresh)
        document.risk_changed.connect(self._tell)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def stop(self) -> None:
        self._pause.stop()
        self._runner.abandon()

    def refresh(self) -> None:
        if not self.isVisible():
            self._shown = None
            return
        schedule, selected = self._document.schedule, self._gantt.selected
        lot = lot_to_explain(schedule, selected[-1]) if selected and schedule is not None else None
        if self._shown != (wanted := (schedule, lot, self._document.state.edition)):
            self._shown, self._suggestion, self._stays, self._story = wanted, None, [], None
            self._pause.stop()
            self._runner.drop()
            self.apply.hide()
            late = schedule is not None and lot is not None and bool(schedule.late_by[lot])
            self.advice.setText(tr("Looking for a move that helps…"))
            self.advice.setVisible(late)
            self.light.setVisible(lot is not None)
            if schedule is None or lot is None:
                self.story.setPlainText(tr("Select a bar to see its lot's way through the plant, and what held it up."))
            else:
                self._stays = explain(schedule, lot)
                self._story = Story(schedule, lot, self._stays)
                self.story.setHtml(self._story.as_html(self._document.risk))
            if late:
                self._pause.start()
        self._gantt.light(chain(self._stays) if self.light.isChecked() else ())

    def _tell(self) -> None:
        if self._story is not None and self.isVisible():
            bar = self.story.verticalScrollBar()
            place = bar.value()
            self.story.setHtml(self._story.as_html(self._document.risk))
            bar.setValue(place)

    def _follow_link(self, link: QUrl) -> None:
        self.op_chosen.emit(int(link.fragment()))

    def _look_for_a_move(self) -> None:
        asked, freeze_s = self._shown, self._document.project.freeze_s
        if asked is None or asked[0] is None or asked[1] is None or asked[2] != self._document.state.edition:
            return
        schedule, lot = asked[0], asked[1]

        def offer(job: Job[Suggestion | None]) -> None:
            self._suggestion = found = job.result()
            self.apply.setVisible(found is not None)
            if found is None:
                self.advice.setText(_why_no_move(schedule, lot, freeze_s))
                return
            plant, better = schedule.plant, found.schedule
            text = tr("Start it on {machine} at {when}: it finishes {time} sooner.").format(
                machine=plant.machines[better.machine(found.op)].name,
                when=moment_of(plant, int(better.start[found.op])),
                time=duration(int(schedule.finish[lot] - better.finish[lot])),
            )
            self.advice.setText(f"{text}\n{effects_text(schedule, better)}")

        self._runner.start(lambda job: suggest(schedule, lot, freeze_s), offer)

    def _apply(self) -> None:
        if (found := self._suggestion) is not None and (before := self._gantt.schedule) is not None:
            self._gantt.edited.emit(move_label(before, found.schedule, [found.op]), found.schedule, "")
