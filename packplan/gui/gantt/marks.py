"""What is drawn over the bars: the selection, the selected lot's path, flags in time, and a drag's ghosts."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from packplan.engine.model.lots import Op
from packplan.engine.schedule import Schedule
from packplan.gui.common.theme import Theme
from packplan.gui.gantt.drawing import Texts, moved_pen
from packplan.gui.gantt.knock_on import KnockOn
from packplan.gui.gantt.layout import Frame, Rows, bar_rect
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
        if len(tree := self.family_tree(schedule)) > 1:
            bright = np.isin(schedule.plant.ops.lot, tree)
        if self.wanted is not None:
            return bright | self.wanted, 185
        return (bright, 110) if len(tree) > 1 else None  # thin enough to see where a sub-lot could go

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
        return flags


def draw_marks(painter: QPainter, schedule: Schedule, rows: Rows, frame: Frame, marks: Marks, theme: Theme) -> None:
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
        painter.setPen(QPen(QColor(theme.accent), 1.8 if own else 1))
        _draw_path(painter, schedule, rows, frame, lot)
    boxes = [bar_rect(schedule, op, rows, frame) for op in marks.selected if rows.height[schedule.machine(op)]]
    boxes = [box for box in boxes if box.intersects(area)]
    # A gap in the background's colour parts the ring from the bar, which may be as pale as the ring.
    for colour, width, outside in ((theme.base, 2, 0), (theme.text, 2, 2)):
        painter.setPen(QPen(QColor(colour), width, j=Qt.PenJoinStyle.MiterJoin))
        painter.drawRects([_grown(box, outside) for box in boxes])


def _grown(box: QRectF, pixels: int) -> QRectF:
    return QRectF(box.toAlignedRect()).adjusted(-pixels, -pixels, pixels, pixels)


def _draw_path(painter: QPainter, schedule: Schedule, rows: Rows, frame: Frame, lot: int) -> None:
    parent = schedule.plant.lots[lot].parent
    ops = ([] if parent is None else schedule.plant.ops.of_lot(parent)[-1:]) + schedule.plant.ops.of_lot(lot)
    boxes = [bar_rect(schedule, op, rows, frame) for op in ops if rows.height[schedule.machine(op)]]
    painter.drawRects(boxes)
    for box, following in pairwise(boxes):
        painter.drawLine(QLineF(box.right(), box.center().y(), following.left(), following.center().y()))


def draw_repair(painter: QPainter, repair: KnockOn, rows: Rows, frame: Frame) -> None:
    """In outline, where the repair would put the other bars that it moves."""
    ops = np.flatnonzero(repair.moved).tolist()
    painter.save()
    painter.setClipRect(frame.rect)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(moved_pen())
    painter.drawRects([bar_rect(repair.after, op, rows, frame) for op in ops if rows.height[repair.after.machine(op)]])
    painter.restore()


def draw_ghosts(
    painter: QPainter, preview: Schedule, dragged: Sequence[Op], rows: Rows, frame: Frame, theme: Theme, texts: Texts
) -> None:
    """Where the dragged bars would land, and in outline where the rest of their lots would."""
    plant, accent = preview.plant, QColor(theme.accent)
    painter.save()
    painter.setClipRect(frame.rect)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(QPen(accent, 1.5, Qt.PenStyle.DashLine))
    for lot, first in {int(plant.ops.lot[op]): op for op in dragged}.items():
        sub_lots = (each for each in plant.orders[plant.lots[lot].order] if plant.lots[each].parent == lot)
        later = plant.ops.of_lot(lot)[plant.ops.place[first] + 1 :]
        for op in chain(later, *map(plant.ops.of_lot, sub_lots)):
            if rows.height[preview.machine(op)]:
                painter.drawRect(bar_rect(preview, op, rows, frame))
    painter.setBrush(accent)
    painter.setFont(texts.font)
    for op in dragged:
        box = bar_rect(preview, op, rows, frame)
        set_up = max(frame.rect.left(), frame.x(preview.setup_start[op]))
        painter.fillRect(QRectF(set_up, box.center().y() - 3, box.left() - set_up, 6), accent)
        painter.setPen(QPen(QColor(theme.text), 1.5))
        painter.drawRect(box)
        if texts.width(name := plant.lot_of(op).name) + 3 < box.width():
            painter.setPen(QColor(theme.base))
            texts.draw(painter, name, box.left() + 2, box.center().y())
    painter.restore()
