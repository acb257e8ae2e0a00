"""The Board page: the Gantt with its scroll bars, search box and legend, bound to the document."""

from PySide6.QtCore import QSignalBlocker, QStringListModel, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QCompleter,
    QFrame,
    QGridLayout,
    QLineEdit,
    QScrollArea,
    QScrollBar,
    QStackedWidget,
    QWidget,
)

from packplan.engine.replan.edits import unpinned
from packplan.engine.schedule import Op, Schedule
from packplan.gui.common.settings import preference, set_preference
from packplan.gui.common.widgets import STRETCH, Banner, column, flat_button, label, row
from packplan.gui.document.document import Document
from packplan.gui.gantt.commands import BarCommands
from packplan.gui.gantt.drag import effects_of
from packplan.gui.gantt.gestures import Gantt
from packplan.gui.gantt.layout import COLOURINGS, Bars, horizon
from packplan.gui.gantt.legend import Legend, entries_of
from packplan.io.tables.cells import name_key
from packplan.text import tr


class Board(QWidget):
    remarked = Signal(str)
    lot_found = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.gantt = Gantt()
        self.commands = BarCommands(self.gantt)
        self.search = QLineEdit(placeholderText=tr("Find a lot"), clearButtonEnabled=True)
        self.search.setMaximumWidth(200)
        self.search.setAccessibleName(tr("Find a lot"))
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.search.setCompleter(completer)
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

        completer.activated.connect(self.find_lot)
        self.search.returnPressed.connect(lambda: self.find_lot(self.search.text()))
        self.colouring.currentIndexChanged.connect(self._recolour)
        self.all_rows.toggled.connect(self.gantt.squeeze_rows)
        self._across.valueChanged.connect(self._scroll_across)
        self._down.valueChanged.connect(self.gantt.scroll_to)
        self.gantt.view_changed.connect(self._follow_view)
        self.gantt.edited.connect(self._commit)
        self.gantt.remarked.connect(self.remarked)
        document.opened.connect(self._start_afresh)
        document.changed.connect(self.refresh)
        self.refresh()

    def _chart_page(self) -> QWidget:
        gantt = self.gantt
        tools = row(
            self.search, label(tr("Colour by")), self.colouring, STRETCH, self.all_rows,
            flat_button(tr("Zoom out"), lambda: gantt.zoom(1 / 1.5), "zoom_out"),
            flat_button(tr("Zoom in"), lambda: gantt.zoom(1.5), "zoom_in"), flat_button(tr("Fit"), gantt.fit), margin=4,
        )  # fmt: skip
        grid = QGridLayout()
        grid.setSpacing(0)
        grid.addWidget(gantt, 0, 0)
        grid.addWidget(self._down, 0, 1)
        grid.addWidget(self._across, 1, 0)
        key = QScrollArea(widgetResizable=True)
        key.setFrameShape(QFrame.Shape.NoFrame)
        key.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        key.setWidget(self.legend)
        key.setFixedHeight(int(2 * self.legend.line_height) + 1)
        page = QWidget()
        page.setLayout(column(tools, self.notice, grid, key, spacing=0))
        return page

    def _start_afresh(self) -> None:
        self.gantt.collapsed.clear()
        self.gantt.only_lot = None
        self.gantt.show_bars(None)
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
        gantt.show_bars(Bars(schedule, self.colouring.currentData(), document.state.new_lots) if schedule else None)
        if gantt.bars is not None and schedule is not None:
            self.legend.show_entries(entries_of(gantt.bars))
            if old is None or old.plant is not schedule.plant:
                self._names.setStringList(list(schedule.plant.lot_index))
        elif document.faults:
            self._empty.setText(
                tr("Fill in the tables below, from Stages to Orders. The list on the right says what is missing.")
            )
        elif document.state.plan is not None:
            self._empty.setText(tr("The plan will appear as soon as the engine is ready."))
        else:
            self._empty.setText(tr("There is no plan yet. Choose a method above and press Run (F5)."))
        self._follow_view()

    def _follow_view(self) -> None:
        gantt, schedule = self.gantt, self.gantt.schedule
        if schedule is None:
            return
        frame, (first, last) = gantt.frame, horizon(schedule)
        bottom = gantt.box.state["limits"]["yLimits"][1]
        for bar, low, high, page, value in (
            (self._across, first, last, frame.to_s - frame.from_s, frame.from_s),
            (self._down, 0, bottom, frame.rect.height(), frame.top),
        ):
            with QSignalBlocker(bar):
                bar.setRange(low, round(high - page))
                bar.setPageStep(round(page))
                bar.setSingleStep(max(1, round(page / 20)))
                bar.setValue(round(value))
            bar.update()
        if not gantt.editable:
            self.notice.say(tr("The tables have problems, so this is the plan as it was before them."))
        elif gantt.only_lot in schedule.plant.lot_index:
            text = tr("Only the machines of {lot} are shown.").format(lot=gantt.only_lot)
            self.notice.say(text, tr("Show all machines"), lambda: self.show_only(None))
        else:
            self.notice.say("")

    def _scroll_across(self, from_s: int) -> None:
        frame = self.gantt.frame
        self.gantt.show_time(from_s, from_s + frame.to_s - frame.from_s)

    def show_only(self, lot: str | None) -> None:
        self.gantt.only_lot = lot
        self.gantt.lay_out()

    def collapse_all(self, collapse: bool) -> None:
        schedule = self.gantt.schedule
        self.gantt.collapsed = set(schedule.plant.stage_index) if schedule and collapse else set()
        self.gantt.lay_out()

    def unpin_all(self) -> None:
        if (schedule := self._document.schedule) is not None:
            self._commit(tr("Unpin all"), unpinned(schedule, schedule.pins), "")

    def _commit(self, text: str, schedule: Schedule, remark: str) -> None:
        if (before := self._document.schedule) is not None:
            self._document.edit_plan(text, schedule)
            self.remarked.emit(
                f"{remark}  {text}: {', '.join(effect for effect, _ in effects_of(before, schedule))}".strip()
            )

    def go_to(self, op: Op) -> None:
        self.gantt.select([op])
        self.gantt.reveal(op)

    def find_lot(self, text: str) -> None:
        schedule, wanted = self.gantt.schedule, name_key(text)
        if schedule is None or not wanted:
            return
        names = [name_key(lot.name) for lot in schedule.plant.lots]
        lot = (
            names.index(wanted)
            if wanted in names
            else next((i for i, name in enumerate(names) if wanted in name), None)
        )
        if lot is None:
            self.remarked.emit(tr("There is no lot “{name}”.").format(name=text))
        else:
            self.go_to(schedule.ops_of(lot)[0])
            self.gantt.setFocus()
            self.lot_found.emit()
