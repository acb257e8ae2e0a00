"""Draws many thousands of bars at once. Each rectangle for Qt costs over a microsecond; numpy fills whole rows."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from packplan.gui.gantt.layout import Frame

Layer = list[tuple[np.ndarray, np.ndarray | int]]
"""For each bar, the x at which each of its parts begins, and that part's ARGB colour; 0 is clear."""


def draw_dense(
    painter: QPainter, frame: Frame, machine: np.ndarray, layers: list[tuple[Layer, np.ndarray, np.ndarray]]
) -> None:
    """The bars are in queue order. Each layer has a top and bottom for every machine, and covers those before."""
    area, ratio = frame.rect, frame.pixel_ratio
    left, top = round(area.left() * ratio), round(area.top() * ratio)
    width, height = round(area.width() * ratio), round(area.height() * ratio)
    changes = np.diff(machine, prepend=-1) != 0
    machines, line_start = machine[changes], (np.cumsum(changes) - 1) * width
    y = np.arange(top, top + height)
    image = np.zeros((height, width), np.uint32)
    for parts, tops, bottoms in layers:
        edges = np.zeros(len(machine) * len(parts) + 2, np.int64)
        colours = np.zeros(len(edges) - 1, np.uint32)
        for number, (x, colour) in enumerate(parts, 1):
            edges[number : -1 : len(parts)] = line_start + np.clip(np.rint(x * ratio) - left, 0, width)
            colours[number :: len(parts)] = colour
        edges[-1] = len(machines) * width
        lines = np.repeat(colours, np.diff(np.maximum.accumulate(edges))).reshape(-1, width)
        line = np.searchsorted(np.rint(tops[machines] * ratio), y, "right") - 1
        covered = np.flatnonzero((line >= 0) & (y < np.rint(bottoms[machines] * ratio)[line]))
        image[covered] = lines[line[covered]]
    picture = QImage(image.data, width, height, QImage.Format.Format_ARGB32_Premultiplied)
    painter.drawImage(QRectF(left / ratio, top / ratio, width / ratio, height / ratio), picture)
