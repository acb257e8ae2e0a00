"""What is drawn during a drag: where the bar may go, its ghost, and what the repair would move."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QRegion

from packplan.engine.model.lots import Op
from packplan.engine.schedule import Schedule
from packplan.gui.common.theme import Theme
from packplan.gui.gantt.drag import Drag
from packplan.gui.gantt.drawing import Texts, moved_pen
from packplan.gui.gantt.knock_on import KnockOn
from packplan.gui.gantt.layout import Frame, Rows, bar_rect, run_rect


def draw_drop_zones(painter: QPainter, drag: Drag, rows: Rows, frame: Frame, theme: Theme) -> None:
    """Veils all but where the dragged bar may go, and rings the batches that have room for it."""
    veiled, batches = QRegion(frame.rect.toAlignedRect()), []
    for top, _, machine in rows.between(frame.top, frame.top + frame.rect.height()):
        if machine is not None and (zone := drag.zone(machine)):
            left, right = frame.xs(np.array([zone.from_s, zone.to_s])).tolist()
            veiled -= QRegion(QRectF(left, frame.y(top), right - left, rows.row_height).toAlignedRect())
            batches += [run_rect(drag.schedule, op, rows, frame) for op in zone.batches]
    painter.save()
    painter.setClipRegion(veiled)
    painter.fillRect(frame.rect, QColor(theme.out_of_bounds))
    painter.setClipRect(frame.rect)
    painter.setPen(QPen(QColor(theme.good), 2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRects(batches)
    painter.restore()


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
    painter.setFont(texts.font)
    for op in dragged:
        box = bar_rect(preview, op, rows, frame)
        set_up, ready = frame.xs(np.array([preview.setup_start[op], preview.setup_end[op]])).tolist()
        if preview.setup[op]:
            painter.fillRect(QRectF(set_up, box.center().y() - 3, ready - set_up, 6), accent)
        painter.setPen(QPen(QColor(theme.text), 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(run_rect(preview, op, rows, frame))
        painter.setBrush(accent)
        painter.drawRect(box)
        if texts.width(name := plant.lot_of(op).name) + 3 < box.width():
            painter.setPen(QColor(theme.base))
            texts.draw(painter, name, box.left() + 2, box.center().y())
    painter.restore()
