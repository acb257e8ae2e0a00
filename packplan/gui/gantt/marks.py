"""What is drawn over the bars: the selection, the selected lot's way with its wait limits, and flags in time."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from packplan.engine.analysis.wait_limits import WaitLimit, wait_limit
from packplan.engine.model.lots import Op
from packplan.engine.schedule import Schedule
from packplan.gui.common.theme import Theme
from packplan.gui.gantt.drawing import Texts
from packplan.gui.gantt.layout import Frame, Rows, bar_rect, run_rect
from packplan.text import due_of, moment_of, tr


class Flag(NamedTuple):
    """A line down the chart. Its label stands in the axis, where it covers no bar."""

    seconds: int
    text: str
    colour: str
    before: bool
    """Whether the label is to the left of the line."""


@dataclass(frozen=True)
class Marks:
    selected: Sequence[Op] = ()
    lit: Collection[Op] = ()
    """If there are any, all other bars are dimmed."""
    freeze_s: int = 0
    wanted: NDArray[np.bool_] | None = None
    """By operation: what the filter asks for. The rest is dimmed."""

    def family_tree(self, schedule: Schedule) -> list[int]:
        """The selected lot, with its mother and sisters. Empty unless all selected bars are of one order."""
        plant = schedule.plant
        orders = {plant.lot_of(op).order for op in self.selected}
        return plant.orders[orders.pop()] if len(orders) == 1 else []

    def bright(self, schedule: Schedule) -> tuple[NDArray[np.bool_], int] | None:
        """The bars that stand out, and the alpha of the veil over the others."""
        bright = np.zeros(schedule.run.shape, np.bool_)
        if self.lit:
            bright[list(self.lit)] = True
            return bright, 185
        tree = self.family_tree(schedule)
        if is_tangled := len(tree) > 1 or bool(tree and schedule.plant.routes):
            bright = np.isin(schedule.plant.ops.lot, tree)
        if self.wanted is not None:
            return bright | self.wanted, 185
        return (bright, 110) if is_tangled else None  # thin enough to see where a sub-lot could go

    def wait_limits(self, schedule: Schedule) -> list[WaitLimit]:
        """On the selected lot's way."""
        ops = schedule.plant.ops
        way = ops.route_of(ops.lot[self.selected[-1]]) if self.family_tree(schedule) else []
        return [limit for op in way if (limit := wait_limit(schedule, op))]

    def flags(self, schedule: Schedule, theme: Theme) -> list[Flag]:
        plant = schedule.plant
        flags = [Flag(self.freeze_s, tr("Frozen"), theme.accent, True)] if self.freeze_s else []
        if self.family_tree(schedule):
            lot = plant.lot_of(self.selected[-1])
            ready_s = (lot if lot.parent is None else plant.lots[lot.parent]).ready_s
            flags.append(Flag(ready_s, tr("Ready {when}").format(when=moment_of(plant, ready_s)), theme.good, False))
            if lot.due_s is not None:
                flags.append(
                    Flag(
                        lot.due_s,
                        tr("Due {when}").format(when=due_of(plant, lot.due_s, lot.due_by_day)),
                        theme.bad,
                        True,
                    )
                )
        for op, _, start_by_s in self.wait_limits(schedule):
            if self.selected[-1] in (op, plant.ops.previous[op]):
                facts = {"step": plant.ops.step(op).name, "when": moment_of(plant, start_by_s)}
                colour = theme.bad if schedule.overstay[op] else theme.accent
                flags.append(Flag(start_by_s, tr("Start {step} by {when}").format(**facts), colour, True))
        return flags


def draw_marks(
    painter: QPainter, schedule: Schedule, rows: Rows, frame: Frame, marks: Marks, theme: Theme, texts: Texts
) -> None:
    area = frame.rect
    if marks.freeze_s:
        left, right = frame.xs(np.array([0, marks.freeze_s])).tolist()
        painter.fillRect(QRectF(left, area.top(), right - left, area.height()), QColor(theme.frozen))
    for flag in marks.flags(schedule, theme):
        if area.left() <= (x := frame.x(flag.seconds)) <= area.right():
            painter.setPen(QPen(QColor(flag.colour), 1.5, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(x, area.top(), x, area.bottom()))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for lot in marks.family_tree(schedule):
        chosen = schedule.plant.ops.lot[marks.selected[-1]]
        own = lot in (chosen, schedule.plant.lots[chosen].parent)
        if own or not schedule.plant.routes:  # the sisters' ways would cross each other too often
            painter.setPen(QPen(QColor(theme.accent), 1.8 if own else 1))
            _draw_path(painter, schedule, rows, frame, lot)
    for limit in marks.wait_limits(schedule):
        _draw_wait_limit(painter, schedule, limit, rows, frame, theme)
    if schedule.plant.routes and marks.family_tree(schedule):
        _draw_step_names(painter, schedule, marks.selected[-1], rows, frame, theme, texts)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    boxes = [box for box in _selected_boxes(schedule, marks.selected, rows, frame) if box.intersects(area)]
    # A gap in the background's colour parts the ring from the bar, which may be as pale as the ring.
    for colour, width, outside in ((theme.base, 2, 0), (theme.text, 2, 2)):
        painter.setPen(QPen(QColor(colour), width, j=Qt.PenJoinStyle.MiterJoin))
        painter.drawRects([_grown(box, outside) for box in boxes])


def _selected_boxes(schedule: Schedule, ops: Sequence[Op], rows: Rows, frame: Frame) -> Iterator[QRectF]:
    """One for a whole batch, and one for each lot of a part of it."""
    chosen = set(ops)
    for op in (op for op in ops if rows.height[schedule.machine(op)]):
        batch = schedule.batch_of(op) if schedule.plant.machines[schedule.machine(op)].batch_size else [op]
        if not chosen.issuperset(batch):
            yield bar_rect(schedule, op, rows, frame)
        elif op == batch[0]:
            yield run_rect(schedule, op, rows, frame)


def _draw_wait_limit(
    painter: QPainter, schedule: Schedule, limit: WaitLimit, rows: Rows, frame: Frame, theme: Theme
) -> None:
    """Along the foot of the step's row: a bracket around the time that the lot may wait, and in red any beyond it."""
    machine = schedule.machine(limit.op)
    if rows.height[machine]:
        left, right, start = frame.xs(np.array([limit.from_s, limit.start_by_s, schedule.start[limit.op]])).tolist()
        foot = frame.y(rows.top[machine] + rows.height[machine])
        for box in (QRectF(left, foot - 2, right - left, 3), *(QRectF(x - 1, foot - 9, 2, 10) for x in (left, right))):
            painter.fillRect(box, QColor(theme.good))
        if start > right:
            painter.fillRect(QRectF(right, foot - 3, start - right, 4), QColor(theme.bad))


def _draw_step_names(
    painter: QPainter, schedule: Schedule, op: Op, rows: Rows, frame: Frame, theme: Theme, texts: Texts
) -> None:
    """Above the bars of its lot, since a way that comes back cannot be read from the order of the rows."""
    ops = schedule.plant.ops
    painter.setPen(QColor(theme.base))
    for each in (each for each in ops.route_of(ops.lot[op]) if rows.height[schedule.machine(each)]):
        bar, name = run_rect(schedule, each, rows, frame), ops.step(each).name
        tag = QRectF(bar.left(), bar.top() - texts.height - 1, texts.width(name) + 6, texts.height)
        painter.fillRect(tag, QColor(theme.accent))
        texts.draw(painter, name, tag.left() + 3, tag.center().y())


def _grown(box: QRectF, pixels: int) -> QRectF:
    return QRectF(box.toAlignedRect()).adjusted(-pixels, -pixels, pixels, pixels)


def _draw_path(painter: QPainter, schedule: Schedule, rows: Rows, frame: Frame, lot: int) -> None:
    parent = schedule.plant.lots[lot].parent
    ops = ([] if parent is None else schedule.plant.ops.of_lot(parent)[-1:]) + schedule.plant.ops.of_lot(lot)
    boxes = [run_rect(schedule, op, rows, frame) for op in ops if rows.height[schedule.machine(op)]]
    painter.drawRects(boxes)
    for box, following in pairwise(boxes):
        painter.drawLine(QLineF(box.right(), box.center().y(), following.left(), following.center().y()))
