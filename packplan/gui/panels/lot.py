"""The selected lot: where its time goes, stage by stage, and a move that would help if it is late."""

import html

from PySide6.QtCore import QTimer, QUrl, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QTextBrowser, QWidget

from packplan.engine.replan.explain import Cause, Suggestion, Visit, chain, describe_part, explain, suggest
from packplan.engine.schedule import Op, Schedule
from packplan.gui.common import theme
from packplan.gui.common.widgets import button, column, label
from packplan.gui.document.document import Document
from packplan.gui.document.errands import Errand
from packplan.gui.document.jobs import Job
from packplan.gui.gantt.drag import effects_of, move_label
from packplan.gui.gantt.gestures import Gantt
from packplan.gui.gantt.tooltips import due_line, lot_line
from packplan.text import duration, moment, tr, visible


class LotPanel(QWidget):
    op_chosen = Signal(object)

    def __init__(self, document: Document, gantt: Gantt) -> None:
        super().__init__()
        self._document, self._gantt, self._theme = document, gantt, theme.current()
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
        self._visits: list[Visit] = []
        self._runner = Errand(self, document)
        self._pause = QTimer(self, singleShot=True, interval=150)
        self._pause.timeout.connect(self._look_for_a_move)
        self.story.anchorClicked.connect(self._follow_link)
        self.light.toggled.connect(self.refresh)
        gantt.selection_changed.connect(self.refresh)
        document.changed.connect(self.refresh)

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
        lot = selected[-1].lot if selected and schedule is not None else None
        if self._shown != (wanted := (schedule, lot, self._document.state.edition)):
            self._shown, self._suggestion, self._visits = wanted, None, []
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
                self._visits = explain(schedule, lot)
                self.story.setHtml(self._tell(schedule, lot))
            if late:
                self._pause.start()
        self._gantt.light(chain(self._visits) if self.light.isChecked() else ())

    def _tell(self, schedule: Schedule, number: int) -> str:
        plant, colours, late = schedule.plant, self._theme, bool(schedule.late_by[number])
        lot, ready = plant.lots[number], int(schedule.shop.ready[number])

        def line(text: str, style: str = "", link: int | None = None) -> str:
            text = html.escape(visible(text))
            text = text if link is None else f"<a href='#{link}' style='text-decoration:none'>{text}</a>"
            return f"<p style='margin:0;{style}'>{text}</p>"

        bad = f"color:{colours.bad};"
        stay = tr("Ready {ready}, finished {finish}: {time} in the plant.")
        lines = [
            line(lot.name, "font-size:large;font-weight:bold"),
            line(lot_line(schedule, number), f"color:{colours.faint}"),
            line(due_line(schedule, number), "font-weight:bold;" + bad * late),
            line(
                stay.format(
                    ready=moment(plant.when(ready)),
                    finish=moment(plant.when(schedule.finish[number])),
                    time=duration(int(schedule.finish[number]) - ready),
                )
            ),
        ]
        delays = [part for visit in self._visits for part in visit.parts if part.cause not in (Cause.RUN, Cause.WAIT)]
        longest = max(delays, key=lambda part: part.seconds, default=None)
        first_too_late = next((visit for visit in self._visits if visit.arrived_late_s), None)
        for visit in self._visits:
            op = visit.op
            start = moment(plant.when(schedule.times.start[op]))
            place = f"{plant.stages[op.stage].name} · {plant.machines[schedule.machine(op)].name} · {start}"
            lines.append(line(place, "margin-top:8px;font-weight:bold", op.stage))
            if visit is first_too_late:
                text = tr("It arrived {time} too late to be on time, even with no more queues.")
                lines.append(line(text.format(time=duration(visit.arrived_late_s)), "margin-left:10px;" + bad))
            lines += [
                line(
                    describe_part(schedule, part),
                    "margin-left:10px;" + f"font-weight:bold;{bad}" * (late and part is longest),
                )
                for part in visit.parts
            ]
        return "".join(lines)

    def _follow_link(self, link: QUrl) -> None:
        self.op_chosen.emit(Op(int(link.fragment()), self._visits[0].op.lot))

    def _look_for_a_move(self) -> None:
        asked, freeze_s = self._shown, self._document.project.freeze_s
        if asked is None or asked[0] is None or asked[1] is None or asked[2] != self._document.state.edition:
            return
        schedule, lot = asked[0], asked[1]

        def offer(job: Job[Suggestion | None]) -> None:
            self._suggestion = found = job.result()
            self.apply.setVisible(found is not None)
            if found is None:
                self.advice.setText(tr("No single move of this lot was found that improves the plan. Try Optimise."))
                return
            plant, better = schedule.plant, found.schedule
            text = tr("Start it on {machine} at {when}: it finishes {time} sooner.").format(
                machine=plant.machines[better.machine(found.op)].name,
                when=moment(plant.when(better.times.start[found.op])),
                time=duration(int(schedule.finish[lot] - better.finish[lot])),
            )
            self.advice.setText(f"{text}\n{', '.join(effect for effect, _ in effects_of(schedule, better))}")

        self._runner.start(lambda job: suggest(schedule, lot, freeze_s), offer)

    def _apply(self) -> None:
        if (found := self._suggestion) is not None:
            self._gantt.edited.emit(move_label(found.schedule, [found.op]), found.schedule, "")
