"""The Gantt as a pyqtgraph view: what is shown, and which part of it. It changes no plan."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QResizeEvent

from packplan.engine.model.lots import Op
from packplan.engine.schedule import Schedule
from packplan.gui.common import theme
from packplan.gui.gantt.bars import Bars
from packplan.gui.gantt.chart import Chart
from packplan.gui.gantt.filters import Filter, Filtered, Sieve
from packplan.gui.gantt.layout import Frame, Rows, bar_rect, horizon
from packplan.gui.gantt.margins import Margins
from packplan.gui.gantt.marks import Marks

_SHORTEST_SPAN_S = 300
_LEAST_GRIP = 6


class _Sheet(pg.GraphicsWidget):
    """One item draws the whole board, in pixels."""

    def __init__(self, draw: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._draw = draw

    def paint(self, painter: QPainter, *_: Any) -> None:
        self._draw(painter)


class Canvas(pg.GraphicsView):
    view_changed = Signal()
    selection_changed = Signal()
    filter_changed = Signal()
    plan_changed = Signal()

    def __init__(self) -> None:
        super().__init__(background=None)
        self.colours = theme.current()
        self.chart, self.margins = Chart(self.font(), self.colours), Margins(self.font(), self.colours)
        self.usual_row_height = self.margins.tier + 5
        self._squeezed = False
        self.bars: Bars | None = None
        self.rows: Rows
        self.collapsed: set[str] = set()
        self.filter = Filter()
        self.filtered: Filtered
        self._sieve: Sieve | None = None
        self.bottom = 0.0
        """How far down the rows can be scrolled."""
        self.selected: list[Op] = []
        self.lit: Collection[Op] = ()
        self.freeze_s = 0
        self._labels_width = 0
        self._fitted: list[float] = []
        # The view box holds the range in view, seconds by row pixels, and keeps it within its limits.
        self.box = pg.ViewBox(enableMouse=False, enableMenu=False, invertY=True, defaultPadding=0)
        self.box.disableAutoRange()
        self.box.sigRangeChanged.connect(self._range_changed)
        self._sheet = _Sheet(self.draw)
        self.setCentralItem(self._sheet)
        self.addItem(self.box)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    @property
    def schedule(self) -> Schedule | None:
        return self.bars.schedule if self.bars else None

    @property
    def frame(self) -> Frame:
        (from_s, to_s), (top, _) = self.box.viewRange()
        return Frame(self.box.geometry(), from_s, to_s, round(top), self.devicePixelRatioF())

    def show_bars(self, bars: Bars | None) -> None:
        """The selection and the dates in view outlive a change of plant."""
        old, self.bars = self.schedule, bars
        if self.schedule is not old:
            self.lit = ()
            self.plan_changed.emit()
        if bars is None:
            self.select([])
        elif old is None:
            self.lay_out()
            self.fit()
        elif old.plant is bars.schedule.plant:
            self.lay_out()
        else:
            frame, plant = self.frame, bars.schedule.plant
            self.selected = [
                plant.ops.index[key] for key in map(old.plant.ops.key, self.selected) if key in plant.ops.index
            ]
            self.lay_out()
            later = plant.seconds(old.plant.start)
            self.show_time(frame.from_s + later, frame.to_s + later)
        self.viewport().update()

    def lay_out(self) -> None:
        if (schedule := self.schedule) is None:
            return
        plant = schedule.plant
        if self._sieve is None or (self._sieve.filter, self._sieve.plant) != (self.filter, plant):
            self._sieve = Sieve(self.filter, plant)
        self.filtered = self._sieve.apply(schedule)
        collapsed = {plant.stage_index[name] for name in self.collapsed if name in plant.stage_index}
        self._labels_width, axis = self.margins.labels_width(plant), self.margins.axis_height(plant)
        top = self.frame.top
        area = QRectF(
            self._labels_width, axis, max(50, self.width() - self._labels_width), max(50, self.height() - axis)
        )
        self.box.setGeometry(area)
        self.rows = Rows(plant, self.usual_row_height, self.margins.tier + 2, collapsed, self.filtered.machines)
        if self._squeezed and (excess := self.rows.total - area.height() + 1) > 0:
            machines = sum(machine is not None for _, _, machine in self.rows.entries)
            height = max(1.0, self.usual_row_height - excess / max(1, machines))
            self.rows = Rows(plant, height, self.rows.head_height, collapsed, self.filtered.machines)
        first, last = horizon(schedule)
        self.bottom = max(
            self.rows.total + 2 * self.usual_row_height * (self.rows.total > area.height()), area.height()
        )
        self.box.setLimits(xMin=first, xMax=last, minXRange=_SHORTEST_SPAN_S, yMin=0, yMax=self.bottom)
        self.scroll_to(top)
        self._range_changed()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if getattr(self, "bars", None):  # pyqtgraph calls this from its constructor too
            self.lay_out()

    def _range_changed(self, *_: object) -> None:
        self.viewport().update()
        self.view_changed.emit()

    def draw(self, painter: QPainter) -> None:
        if self.bars is None:
            painter.fillRect(self.rect(), QColor(self.colours.base))
            return
        frame, schedule = self.frame, self.bars.schedule
        marks = Marks(self.selected, self.lit, self.freeze_s, self.filtered.ops)
        self.chart.draw(painter, self.bars, self.rows, frame, marks)
        self.margins.draw_axis(painter, schedule.plant, frame, marks.flags(schedule, self.colours))
        self.margins.draw_labels(painter, schedule, self.rows, frame, self._labels_width)

    def show_time(self, from_s: float, to_s: float) -> None:
        self.box.setXRange(from_s, to_s, padding=0)

    def scroll_to(self, top: float) -> None:
        self.box.setYRange(top, top + self.box.height(), padding=0)

    def pan(self, right: float, down: float) -> None:
        """By pixels."""
        self.box.translateBy(x=right * self.frame.seconds_a_pixel, y=down)

    def zoom(self, factor: float, x: float | None = None) -> None:
        """Above 1 is closer. The time at `x` stays where it is."""
        frame = self.frame
        fixed = frame.seconds(frame.rect.center().x() if x is None else x)
        factor = min(factor, (frame.to_s - frame.from_s) / _SHORTEST_SPAN_S)
        self.show_time(fixed - (fixed - frame.from_s) / factor, fixed + (frame.to_s - fixed) / factor)

    def fit(self) -> None:
        if self.schedule is not None:
            end = max(3600, self.schedule.figures.makespan_s)
            self.show_time(-end / 100, end * 1.02)
            self._fitted = self.box.viewRange()[0]

    def refit(self) -> None:
        """Fit a new plan, unless the user has zoomed or panned since the last fit."""
        if self.box.viewRange()[0] == self._fitted:
            self.fit()

    def squeeze_rows(self, squeeze: bool) -> None:
        """Make all machines fit on the screen, or give them their usual height."""
        self._squeezed = squeeze
        self.lay_out()

    def set_filter(self, wanted: Filter) -> None:
        if wanted != self.filter:
            self.filter = wanted
            self.scroll_to(0)
            self.lay_out()
            self.filter_changed.emit()

    def toggle_stage(self, stage: int) -> None:
        assert self.schedule is not None
        self.collapsed ^= {self.schedule.plant.stages[stage].name}
        self.lay_out()

    def select(self, ops: Sequence[Op]) -> None:
        self.selected, self.lit = list(ops), ()
        self.viewport().update()
        self.selection_changed.emit()

    def light(self, ops: Collection[Op]) -> None:
        self.lit = ops
        self.viewport().update()

    def reveal_machine(self, machine: int) -> None:
        assert self.schedule is not None
        plant = self.schedule.plant
        self.collapsed.discard(plant.stages[plant.machines[machine].stage].name)
        if not self.rows.height[machine]:
            self.set_filter(Filter())
        self.lay_out()
        top, height = self.rows.top[machine], self.box.height()
        if not self.frame.top <= top <= self.frame.top + height - self.rows.row_height:
            self.scroll_to(top - height / 2)

    def reveal(self, op: Op) -> None:
        assert self.schedule is not None
        self.reveal_machine(self.schedule.machine(op))
        frame, start, end = self.frame, self.schedule.start[op], self.schedule.end[op]
        span = frame.to_s - frame.from_s
        if start < frame.from_s or min(end, start + span / 2) > frame.to_s:
            self.show_time(start - span / 3, start + 2 * span / 3)

    def row_at(self, point: QPointF) -> tuple[int, int | None] | None:
        """The stage and machine; None on the axis and below the last row."""
        frame = self.frame
        return self.rows.at(frame.row_y(point.y())) if self.bars and point.y() >= frame.rect.top() else None

    def op_at(self, point: QPointF) -> Op | None:
        row, frame = self.row_at(point), self.frame
        if self.bars is None or row is None or row[1] is None or point.x() < frame.rect.left():
            return None
        op, schedule = self.bars.at(row[1], frame.seconds(point.x()), 2 * frame.seconds_a_pixel), self.bars.schedule
        if op is not None and self.selected and schedule.batch[self.selected[-1]] == schedule.batch[op]:
            # A lot that was chosen from a batch's list can be gripped, even if its place is too narrow to aim at.
            return self.selected[-1] if bar_rect(schedule, op, self.rows, frame).width() < _LEAST_GRIP else op
        return op

    def ops_within(self, area: QRectF) -> list[Op]:
        assert self.bars is not None
        bars, frame, rows = self.bars, self.frame, self.rows
        top, bottom = frame.row_y(area.top()), frame.row_y(area.bottom())
        touched = (rows.height == rows.row_height) & (rows.top < bottom) & (rows.top + rows.height > top)
        inside = (
            touched[bars.machine] & (bars.end > frame.seconds(area.left())) & (bars.start < frame.seconds(area.right()))
        )
        if self.filtered.ops is not None:
            inside &= self.filtered.ops[bars.ops]
        return bars.ops[inside].tolist()
