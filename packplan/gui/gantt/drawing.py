"""Batched rectangles, cached texts and the small signs on bars."""

from itertools import starmap

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF, QStaticText, QTextLayout

from packplan.text import visible

INK = QColor("#14171a")
"""On bars, which are light in both themes."""
LATE_INK = QColor("#b00012")
NEW_INK = QColor("#00892f")
CHANGED_INK = QColor("#1c2fb8")
KNOCK_ON_INK = QColor("#e01fd0")
OVERTIME_TINT = QColor("#3800b050")
FREE_PLACE = QColor("#eef0f3")
"""In a batch."""
KEPT_HEAD = QColor("white")
"""Of a pin that holds the machine and not the time."""
_HOT_INK = QColor("#ff5a00")
_BOLT = ((6, -6), (0.5, 1), (4, 1), (2.5, 6.5), (9, -1.5), (5.2, -1.5))
SIGN_WIDTH = 9
_MOST_TEXTS = 40_000


def fill(painter: QPainter, brush: QBrush | QColor, boxes: np.ndarray) -> None:
    """Rows of left, top, width and height."""
    if len(boxes):
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(brush)
        painter.drawRects(list(starmap(QRectF, boxes.tolist())))


def rects(
    left: np.ndarray | float, top: np.ndarray | float, width: np.ndarray | float, height: np.ndarray | float
) -> np.ndarray:
    boxes = np.empty((np.broadcast(left, top, width, height).size, 4))
    boxes[:, 0], boxes[:, 1], boxes[:, 2], boxes[:, 3] = left, top, width, height
    return boxes


class Texts:
    """Laying a text out costs far more than drawing it, so each is laid out once."""

    def __init__(self, font: QFont) -> None:
        self.font = font
        self.metrics = QFontMetricsF(font)
        self.height = self.metrics.height()
        self._known: dict[str, tuple[QStaticText, float, float]] = {}

    def get(self, text: str) -> tuple[QStaticText, float, float]:
        """With its width, and how far it must be lifted to keep the font's baseline."""
        if text not in self._known:
            if len(self._known) > _MOST_TEXTS:
                self._known.clear()
            shown = visible(text)
            static = QStaticText(shown)
            static.setTextFormat(Qt.TextFormat.PlainText)
            self._known[text] = static, self.metrics.horizontalAdvance(shown), self._lift(shown)
        return self._known[text]

    def _lift(self, text: str) -> float:
        """Chinese may come from another, taller font, which pushes the whole line down."""
        if text.isascii():
            return 0.0
        layout = QTextLayout(text, self.font)
        layout.beginLayout()
        line = layout.createLine()
        layout.endLayout()
        return line.ascent() - self.metrics.ascent()

    def width(self, text: str) -> float:
        return self.get(text)[1]

    def draw(self, painter: QPainter, text: str, left: float, middle: float, room: float = np.inf) -> None:
        """The painter must have this font. A text that is too long is cut with an ellipsis."""
        static, width, lift = self.get(text)
        if width > room:
            static, _, lift = self.get(self.metrics.elidedText(text, Qt.TextElideMode.ElideRight, room))
        painter.drawStaticText(QPointF(left, middle - self.height / 2 - lift), static)


def small_texts(font: QFont) -> Texts:
    """Of the size that fits on a bar."""
    small = QFont(font)
    small.setPixelSize(round(QFontMetricsF(font).ascent() * 0.85))
    return Texts(small)


def draw_pin(painter: QPainter, left: float, top: float, head: QColor = INK) -> None:
    painter.setPen(QPen(INK, 1.5))
    painter.drawLine(QPointF(left + 4, top + 3), QPointF(left + 4, top + 11))
    painter.setPen(QPen(INK if head == KEPT_HEAD else KEPT_HEAD, 1))
    painter.setBrush(head)
    painter.drawEllipse(QPointF(left + 4, top + 2), 3.6, 3.6)


def draw_hot(painter: QPainter, left: float, middle: float) -> None:
    painter.setPen(QPen(INK, 0.8))
    painter.setBrush(_HOT_INK)
    painter.drawPolygon(QPolygonF([QPointF(left + x, middle + y) for x, y in _BOLT]))


def draw_clock(painter: QPainter, left: float, middle: float) -> None:
    centre = QPointF(left + 5, middle)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(LATE_INK)
    painter.drawEllipse(centre, 5, 5)
    painter.setPen(QPen(KEPT_HEAD, 1.2))
    painter.drawPolyline([centre + QPointF(0, -3.2), centre, centre + QPointF(2.4, 1.2)])


def draw_rings(painter: QPainter, pen: QPen, boxes: np.ndarray) -> None:
    painter.setPen(pen)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRects(list(starmap(QRectF, boxes.tolist())))


def draw_running(painter: QPainter, left: float, middle: float) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(INK)
    painter.drawPolygon(
        QPolygonF([QPointF(left + 2, middle - 4), QPointF(left + 9, middle), QPointF(left + 2, middle + 4)])
    )


def new_pen() -> QPen:
    return QPen(NEW_INK, 2, Qt.PenStyle.DotLine)


def moved_pen() -> QPen:
    return QPen(KNOCK_ON_INK, 2.5, j=Qt.PenJoinStyle.MiterJoin)
