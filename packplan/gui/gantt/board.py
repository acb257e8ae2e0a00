"""The Board page: the Gantt with its scroll bars, search box and legend, bound to the document."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFrame,
    QGridLayout,
    QScrollArea,
    QScrollBar,
    QStackedWidget,
    QWidget,
)

from packplan.engine.analysis.compare import turned
from packplan.engine.analysis.resource_use import resources_heading
from packplan.engine.model.lots import Op, remark_headings
from packplan.engine.replan.edits import unpinned
from packplan.engine.schedule import Schedule
from packplan.gui.common.settings import preference, set_preference
from packplan.gui.common.widgets import STRETCH, Banner, column, flat_button, label, row
from packplan.gui.document.document import Document
from packplan.gui.gantt.bars import Background, Bars
from packplan.gui.gantt.colourings import COLOURINGS
from packplan.gui.gantt.commands import BarCommands
from packplan.gui.gantt.edit_words import effects_text, lots_named
from packplan.gui.gantt.filter_bar import FilterBar
from packplan.gui.gantt.filters import Filter, Pick, lots_called
from packplan.gui.gantt.find_box import FindBox
from packplan.gui.gantt.gestures import Gantt
from packplan.gui.gantt.knock_on import KnockOn, knock_on
from packplan.gui.gantt.layout import horizon
from packplan.gui.gantt.legend import Legend, entries_of
from packplan.gui.gantt.resource_chart import ResourceChart
from packplan.io.tables.cells import name_key
from packplan.io.tables.schema import OWN
from packplan.text import listing, sentences, tr, visible


class Board(QWidget):
    remarked = Signal(str)
    harmed = Signal(str)
    """An edit has made other lots late, or lots overstay, which Repair may undo."""
    lot_found = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._knock_on: KnockOn | None = None
        self.gantt = Gantt(document.kernels)
        self.commands = BarCommands(self.gantt)
        self.search, self.filter_bar = FindBox(), FilterBar()
        self.filtering = flat_button(tr("Filter"), self._toggle_filter_bar)
        self.filtering.setCheckable(True)
        self.resource_chart = ResourceChart(self.gantt)
        self.showing_resources = flat_button(tr("Tools"), self._show_resources)
        self.showing_resources.setCheckable(True)
        self.showing_resources.setToolTip(
            tr("How many of each are in use. Amber: all of them. Red: a machine waits for one.")
        )
        self.colouring = QComboBox()
        self.colouring.setAccessibleName(tr("Colour by"))
        for key, name in COLOURINGS.items():
            self.colouring.addItem(tr(name), key)
        self.colouring.setCurrentIndex(max(0, self.colouring.findData(preference("colouring"))))
        self.all_rows = QCheckBox(tr("All machines at once"))
        self._across, self._down = QScrollBar(Qt.Orientation.Horizontal), QScrollBar(Qt.Orientation.Vertical)
        self.legend = Legend(self.gantt.chart.texts)
        self.notice = Banner(closable=False)
        self._empty = label(wrap=True, faint=True, scale=1.25)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedWidget()
        self._stack.addWidget(self._empty)
        self._stack.addWidget(self._chart_page())
        self.setLayout(column(self._stack))
        self.setFocusProxy(self.gantt)

        self.filter_bar.hide()
        self.search.asked.connect(self.find_lot)
        self.search.left.connect(self.gantt.setFocus)
        self.resource_chart.picked.connect(self.show_pick)
        self.filter_bar.changed.connect(self.gantt.set_filter)
        self.gantt.filter_changed.connect(self._follow_filter)
        self.colouring.currentIndexChanged.connect(self._recolour)
        self.all_rows.toggled.connect(self.gantt.squeeze_rows)
        self._across.valueChanged.connect(self._scroll_across)
        self._down.valueChanged.connect(self.gantt.scroll_to)
        self.gantt.view_changed.connect(self._follow_view)
        self.gantt.edited.connect(self._commit)
        self.gantt.remarked.connect(self.remarked)
        self.gantt.cleared.connect(lambda: self.mark_knock_on(None))
        document.risk_changed.connect(self._show_bars)
        document.opened.connect(self._start_afresh)
        document.changed.connect(self.refresh)
        self.refresh()

    def _chart_page(self) -> QWidget:
        gantt = self.gantt
        tools = row(
            self.search, label(tr("Colour by")), self.colouring, self.filtering, self.showing_resources,
            STRETCH, self.all_rows,
            flat_button(tr("Zoom out"), lambda: gantt.zoom(1 / 1.5), "zoom_out"),
            flat_button(tr("Zoom in"), lambda: gantt.zoom(1.5), "zoom_in"), flat_button(tr("Fit"), gantt.fit), margin=4,
        )  # fmt: skip
        grid = QGridLayout()
        grid.setSpacing(0)
        grid.addWidget(gantt, 0, 0)
        grid.addWidget(self._down, 0, 1)
        grid.addWidget(self._across, 1, 0)
        grid.addWidget(self.resource_chart, 2, 0, 1, 2)
        key = QScrollArea(widgetResizable=True)
        key.setFrameShape(QFrame.Shape.NoFrame)
        key.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        key.setWidget(self.legend)
        key.setFixedHeight(int(2 * self.legend.line_height) + 1)
        page = QWidget()
        page.setLayout(column(tools, self.filter_bar, grid, self.notice, key, spacing=0))
        return page

    def _start_afresh(self) -> None:
        self.gantt.collapsed.clear()
        self.gantt.show_bars(None)
        self.show_all()
        self.all_rows.setChecked(False)
        self.search.clear()

    def _recolour(self) -> None:
        set_preference("colouring", self.colouring.currentData())
        self.refresh()

    def refresh(self) -> None:
        document, gantt = self._document, self.gantt
        schedule, old = document.shown, gantt.schedule
        gantt.editable, gantt.freeze_s = document.schedule is not None, document.project.freeze_s
        self._stack.setCurrentIndex(schedule is not None)
        if schedule is not None and (old is None or old.plant is not schedule.plant):
            self._offer_colourings(remark_headings(schedule.plant.lots))
        self._show_bars()
        if schedule is not None:
            if old is None or old.plant is not schedule.plant:
                self.search.offer(schedule.plant)
                self.filter_bar.offer(schedule.plant)
        elif document.faults:
            self._empty.setText(
                tr("Fill in the tables below, from Stages to Orders. The list on the right says what is missing.")
            )
        elif document.state.plan is not None:
            self._empty.setText(tr("The plan will appear as soon as the engine is ready."))
        else:
            self._empty.setText(tr("There is no plan yet. Choose a method above and press Run (F5)."))
        self._follow_view()
        self._follow_filter()
        self._show_resources()

    def _offer_colourings(self, headings: list[str]) -> None:
        """The planner's own columns follow the usual ones."""
        box, wanted = self.colouring, self.colouring.currentData()
        with QSignalBlocker(box):
            while box.count() > len(COLOURINGS):
                box.removeItem(box.count() - 1)
            for heading in headings:
                box.addItem(visible(heading), OWN + heading)
            box.setCurrentIndex(max(0, box.findData(preference("colouring") or wanted)))

    def _show_resources(self) -> None:
        schedule = self.gantt.schedule
        heading = resources_heading(schedule.plant) if schedule else ""
        self.showing_resources.setText(heading)
        self.showing_resources.setAccessibleName(heading or tr("Tools"))
        self.showing_resources.setVisible(bool(heading))
        self.resource_chart.setVisible(bool(heading) and self.showing_resources.isChecked())

    def _show_bars(self) -> None:
        document, schedule = self._document, self._document.shown
        if self._knock_on is not None and self._knock_on.after is not schedule:
            self._knock_on = None
        if schedule is None:
            self.gantt.show_bars(None)
            return
        background = Background(document.state.new_lots, document.changes, document.risk, self._knock_on)
        bars = Bars(schedule, self.colouring.currentData(), background)
        self.gantt.show_bars(bars)
        self.legend.show_entries(entries_of(bars))

    def mark_knock_on(self, marks: KnockOn | None) -> None:
        """They stay until the plan changes again, or Esc is pressed."""
        self._knock_on = marks
        self._show_bars()

    def stop(self) -> None:
        self.gantt.drop_repair.stop()

    def _follow_view(self) -> None:
        gantt, schedule = self.gantt, self.gantt.schedule
        if schedule is None:
            return
        frame, (first, last) = gantt.frame, horizon(schedule)
        for bar, low, high, page, value in (
            (self._across, first, last, frame.to_s - frame.from_s, frame.from_s),
            (self._down, 0, gantt.bottom, frame.rect.height(), frame.top),
        ):
            with QSignalBlocker(bar):
                bar.setRange(low, round(high - page))
                bar.setPageStep(round(page))
                bar.setSingleStep(max(1, round(page / 20)))
                bar.setValue(round(value))
            bar.update()

    def _follow_filter(self) -> None:
        gantt, wanted = self.gantt, self.gantt.filter
        self.filter_bar.show_filter(wanted)
        if gantt.schedule is None:
            return
        if not gantt.editable:
            self.notice.say(tr("The tables have problems, so this is the plan as it was before them."))
        elif wanted == Filter():
            self.notice.say("")
        else:
            what = " · ".join(filter(None, (wanted.caption, wanted.stage, wanted.model, wanted.family, wanted.lot)))
            text = tr("{what}: {shown:,} of {count:,} machines are shown.").format(
                what=visible(what), shown=gantt.filtered.machines.sum(), count=len(gantt.filtered.machines)
            )
            self.notice.say(text, tr("Show all machines"), self.show_all)

    def _toggle_filter_bar(self) -> None:
        if self.filtering.isChecked():
            self.filter_bar.show()
            self.filter_bar.stage.setFocus()
        else:
            self.show_all()

    def _scroll_across(self, from_s: int) -> None:
        frame = self.gantt.frame
        self.gantt.show_time(from_s, from_s + frame.to_s - frame.from_s)

    def show_all(self) -> None:
        self.filtering.setChecked(False)
        self.filter_bar.hide()
        self.gantt.set_filter(Filter())

    def show_pick(self, pick: Pick) -> None:
        gantt, schedule = self.gantt, self.gantt.schedule
        if schedule is None:
            return
        gantt.select([])
        gantt.collapsed.clear()
        gantt.set_filter(pick.filter)
        gantt.lay_out()
        span, ops = pick.span, gantt.filtered.ops
        if span is None and ops is not None and (ops := ops & (schedule.machines >= 0)).any():
            span = int(schedule.setup_start[ops].min()), int(schedule.end[ops].max())
            beyond = max(600, (span[1] - span[0]) // 20)
            span = span[0] - beyond, span[1] + beyond
        if span is not None:
            gantt.show_time(*span)

    def collapse_all(self, collapse: bool) -> None:
        schedule = self.gantt.schedule
        self.gantt.collapsed = set(schedule.plant.stage_index) if schedule and collapse else set()
        self.gantt.lay_out()

    def unpin_all(self) -> None:
        if (schedule := self._document.schedule) is not None:
            self._commit(tr("Unpin all"), unpinned(schedule, schedule.pins), "")

    def _commit(self, text: str, schedule: Schedule, remark: str) -> None:
        before = self._document.schedule
        if before is None or before.plant is not schedule.plant:
            return
        meant = [op for op in {*before.pins, *schedule.pins} if before.pins.get(op) != schedule.pins.get(op)]
        self._knock_on = marks = knock_on(before, schedule, meant)
        self._document.edit_plan(text, schedule)
        outcome = tr("{what}: {effects}.").format(what=text, effects=effects_text(before, schedule))
        self.remarked.emit(sentences(remark, outcome, str(marks)))
        own = {schedule.plant.lot_of(op).order for op in meant}
        if late := [order for order in turned(before, schedule).late if order not in own]:
            self.harmed.emit(tr("This move makes other lots late: {lots}.").format(lots=listing(late)))
        elif schedule.score.overstay > before.score.overstay:
            longer = np.flatnonzero(schedule.overstay > before.overstay)
            self.harmed.emit(
                tr("This move makes lots wait too long: {lots}.").format(lots=lots_named(schedule, longer.tolist()))
            )

    def go_to(self, op: Op) -> None:
        self.gantt.select([op])
        self.gantt.reveal(op)

    def find_lot(self, text: str) -> None:
        schedule = self.gantt.schedule
        if schedule is None or not name_key(text):
            return
        plant = schedule.plant
        held = next((lot for lot in plant.held if name_key(lot.name) == name_key(text)), None)
        if held is not None:
            self.remarked.emit(tr("{lot} is on hold, so it is not planned.").format(lot=held.name))
        elif lots := lots_called(plant, text):
            ops, shown = [op for lot in lots for op in plant.ops.of_lot(lot)], self.gantt.filtered.machines
            own = (op for op in ops if plant.lot_of(op).order == plant.lots[lots[0]].order)
            self.go_to(next((op for op in own if shown[schedule.machine(op)]), ops[0]))
            self.lot_found.emit()
        else:
            self.remarked.emit(tr("There is no lot “{name}”.").format(name=text))
