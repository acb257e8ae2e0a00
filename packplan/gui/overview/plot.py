"""What the overview's charts share: a heading, axes of names, and a grid of coloured cells."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from datetime import datetime
from typing import Any, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from packplan.engine.analysis.shift_periods import Period
from packplan.engine.model.plant import Plant
from packplan.gui.common.theme import Theme
from packplan.gui.gantt.drawing import INK, Texts, small_texts
from packplan.gui.gantt.filters import Pick
from packplan.text import day, visible

_WIDEST_NAME = 150
Ticks = list[tuple[float, str]]


class Spot(NamedTuple):
    """What is under the pointer."""

    lines: list[str]
    pick: Callable[[], Pick] | None
    """What a click shows on the board."""


class Cell(NamedTuple):
    colour: str | None
    """As RRGGBB. None leaves it empty."""
    texts: tuple[str, ...] = ()
    """The first that fits is shown."""


class _Heading(pg.GraphicsWidget):
    """A title, and beneath it what the chart finds. The key to its colours stands at the right of the title."""

    def __init__(self, font: QFont, theme: Theme) -> None:
        super().__init__()
        bold = QFont(font)
        bold.setBold(True)
        self._looks = (Texts(bold), theme.text), (Texts(font), theme.faint)
        self._line = QFontMetricsF(font).height() + 2
        self._small = small_texts(font)
        self.lines = ("", "")
        self.key: Sequence[tuple[str, str]] = ()
        """Names and their colours."""
        self.setFixedHeight(2 * self._line + 2)

    def paint(self, painter: QPainter, *_: Any) -> None:
        rooms = self._draw_key(painter), self.width()
        for number, (text, (texts, colour), room) in enumerate(zip(self.lines, self._looks, rooms, strict=True)):
            painter.setFont(texts.font)
            painter.setPen(QColor(colour))
            texts.draw(painter, text, 0, (number + 0.5) * self._line, room)

    def _draw_key(self, painter: QPainter) -> float:
        """Gives its left edge."""
        left, middle = float(self.width()), self._line / 2
        painter.setFont(self._small.font)
        painter.setPen(QColor(self._looks[1][1]))
        for name, colour in reversed(self.key):
            left -= self._small.width(name) + 20
            painter.fillRect(QRectF(left, middle - 4, 8, 8), QColor(colour))
            self._small.draw(painter, name, left + 12, middle)
        return left


class _Names(pg.AxisItem):
    """Shows the first of several sets of labels that fits, or else as many of the last as do."""

    def __init__(self, side: str, texts: Texts, theme: Theme) -> None:
        super().__init__(side, pen=pg.mkPen(None), textPen=theme.faint)
        self.setStyle(tickFont=texts.font, tickLength=0, hideOverlappingLabels=False, textFillLimits=[(0, math.inf)])
        self._texts, self._level = texts, side in ("top", "bottom")
        self._choices: Sequence[Ticks] = [[]]
        self._shown: dict[float, str] = {}

    def name(self, *choices: Ticks) -> None:
        self._choices = choices
        if self._level:
            self.setHeight(self._texts.height + 6 if choices[0] else 0)
        else:
            self.setWidth(max((self._texts.width(text) for _, text in choices[0]), default=0) + 10)
        self.setTicks(None)  # forgets the labels that were drawn

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        scale = size / abs(high - low)
        for ticks in self._choices:
            if len(kept := self._apart(ticks, scale)) == len(ticks):
                break
        self._shown = dict(kept)
        return [(1, list(self._shown))]

    def _apart(self, ticks: Ticks, scale: float) -> Ticks:
        kept, reached = [], -math.inf
        for at, text in ticks:
            room = self._texts.width(text) + 8 if self._level else self._texts.height - 3
            if at * scale - room / 2 >= reached:
                kept.append((at, text))
                reached = at * scale + room / 2
        return kept

    def tickStrings(self, values: list[float], *_: Any) -> list[str]:
        return [self._shown.get(value, "") for value in values]


class Plot(pg.GraphicsLayout):
    """Column n lies between x = n and n + 1, and so for rows."""

    def __init__(self, font: QFont, theme: Theme, in_rows: bool = True) -> None:
        super().__init__()
        self.theme, self.texts, self._in_rows = theme, small_texts(font), in_rows
        self.heading = _Heading(font, theme)
        self.axes = {side: _Names(side, self.texts, theme) for side in ("left", "right", "top", "bottom")}
        self.item = pg.PlotItem(axisItems=self.axes, enableMenu=False)
        self.item.hideButtons()
        self.item.setMouseEnabled(False, False)
        self.item.disableAutoRange()
        self.item.invertY(in_rows)
        for axis in self.axes.values():
            axis.name([])
        self.setContentsMargins(4, 2, 4, 2)
        self.setSpacing(2)
        self.addItem(self.heading, 0, 0)
        self.addItem(self.item, 1, 0)
        self._size = (0.0, 0.0)

    def begin(self, title: str, finding: str, width: float, height: float) -> None:
        self.item.clear()
        self.heading.lines, self._size = (title, finding), (width, height)
        self.heading.update()
        self.item.setRange(xRange=(0, width), yRange=(0, height), padding=0)

    @property
    def least_height(self) -> float:
        rows = max(5, self._size[1]) if self._in_rows else 8
        above = self.heading.minimumHeight() + self.axes["top"].maximumHeight()
        return float(above + (rows + 2) * (self.texts.height + 1))

    def name_rows(self, names: Sequence[str], side: str = "left") -> None:
        cut = (
            self.texts.metrics.elidedText(visible(name), Qt.TextElideMode.ElideRight, _WIDEST_NAME) for name in names
        )
        self.axes[side].name([(row + 0.5, name) for row, name in enumerate(cut)])

    def name_periods(self, plant: Plant, periods: Sequence[Period]) -> None:
        """Shifts are named above the chart, and each day beneath the middle of its shifts."""
        middles = [(sum(columns) / len(columns) + 0.5, when) for when, columns in _by_day(plant, periods).items()]
        self.axes["bottom"].name(
            [(at, day(when)) for at, when in middles], [(at, f"{when:%m-%d}") for at, when in middles]
        )
        shifts = [(column + 0.5, visible(period.shift)) for column, period in enumerate(periods) if period.shift]
        self.axes["top"].name(shifts, [(at, name[:1]) for at, name in shifts], [])

    def add_cells(self, rows: Sequence[Sequence[Cell]], plant: Plant, periods: Sequence[Period]) -> None:
        """A heat map with a column for each period."""
        self.name_periods(plant, periods)
        days = _by_day(plant, periods).values()
        self.item.addItem(Cells(rows, self.texts, {columns[-1] for columns in days if len(days) < len(periods)}))

    def scene_point(self, x: float, y: float) -> QPointF:
        return QPointF(self.item.getViewBox().mapViewToScene(QPointF(x, y)))

    def spot_under(self, scene_point: QPointF) -> Spot | None:
        point = self.item.getViewBox().mapSceneToView(scene_point)
        inside = 0 <= point.x() < self._size[0] and 0 <= point.y() < self._size[1]
        return self.spot_at(point.x(), point.y()) if inside else None

    def spot_at(self, x: float, y: float) -> Spot | None:
        raise NotImplementedError


def _by_day(plant: Plant, periods: Sequence[Period]) -> dict[datetime, list[int]]:
    columns = defaultdict(list)
    for column, period in enumerate(periods):
        columns[plant.when(period.begins_s).replace(hour=0, minute=0, second=0)].append(column)
    return columns


class Cells(pg.GraphicsObject):
    """A heat map, drawn by one item."""

    def __init__(self, rows: Sequence[Sequence[Cell]], texts: Texts, day_ends: Collection[int]) -> None:
        """A wider gap follows the columns in `day_ends`."""
        super().__init__()
        self.rows, self._texts, self._day_ends = rows, texts, day_ends

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, len(self.rows[0]), len(self.rows))

    def paint(self, painter: QPainter, *_: Any) -> None:
        to_scene, texts = self.sceneTransform(), self._texts
        area, size = to_scene.mapRect(self.boundingRect()), to_scene.mapRect(QRectF(0, 0, 1, 1)).size()
        painter.setTransform(to_scene.inverted()[0], True)  # so that texts are not stretched
        painter.setFont(texts.font)
        painter.setPen(INK)
        lefts = [round(area.left() + column * size.width()) for column in range(len(self.rows[0]) + 1)]
        gap, day_gap = int(size.width() > 4), min(4, int(size.width() / 4))
        gaps = [day_gap if column in self._day_ends else gap for column in range(len(self.rows[0]))]
        for number, row in enumerate(self.rows):
            top, bottom = (round(area.top() + each * size.height()) for each in (number, number + 1))
            for cell, left, right, gap in zip(row, lefts, lefts[1:], gaps, strict=False):
                if cell.colour is not None:
                    box = QRectF(left, top, right - left - gap, bottom - top - 1)
                    painter.fillRect(box, QColor(f"#{cell.colour}"))
                    if text := next((text for text in cell.texts if texts.width(text) + 1 < box.width()), ""):
                        texts.draw(painter, text, box.center().x() - texts.width(text) / 2, box.center().y())
