"""The overview's charts on one sheet. The screen and the printer both use it."""

from collections.abc import Collection

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QFont, QHelpEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QToolTip

from packplan.engine.analysis.overview import Overview
from packplan.gui.common.theme import Theme
from packplan.gui.common.widgets import tip
from packplan.gui.overview.charts import CustomerChart, OutputChart, WaitingChart
from packplan.gui.overview.heat_maps import LoadMap, SetupMap
from packplan.gui.overview.plot import Spot
from packplan.text import tr


class OverviewView(pg.GraphicsLayoutWidget):
    picked = Signal(object)

    def __init__(self, font: QFont, theme: Theme) -> None:
        super().__init__()
        self.setBackground(theme.base)
        self.setAccessibleName(tr("Overview"))
        self.load, self.waiting, self.setups = LoadMap(font, theme), WaitingChart(font, theme), SetupMap(font, theme)
        self.output, self.customers = OutputChart(font, theme, in_rows=False), CustomerChart(font, theme)
        self._rows = (self.load, self.waiting), (self.output, self.customers), (self.setups,)
        for number, row in enumerate(self._rows):
            for column, plot in enumerate(row):
                plot.setPreferredWidth(1)  # equal shares, whatever the labels need
                self.ci.addItem(plot, number, column, colspan=2 // len(row))
        self.ci.setSpacing(6)

    def draw(self, overview: Overview, by_shift: bool, at_risk: Collection[str] | None) -> None:
        self.load.draw(overview, by_shift)
        for plot in (self.waiting, self.output, self.setups):
            plot.draw(overview)
        self.customers.draw(overview.schedule, at_risk)
        heights = [round(max(plot.least_height for plot in row)) for row in self._rows]
        for number, (row, height) in enumerate(zip(self._rows, heights, strict=True)):
            self.ci.layout.setRowStretchFactor(number, height)
            for plot in row:
                plot.setMinimumHeight(height)
                plot.setPreferredHeight(height)
        self.setMinimumHeight(sum(heights) + 32)

    def spot_under(self, point: QPoint) -> Spot | None:
        spots = (plot.spot_under(self.mapToScene(point)) for row in self._rows for plot in row)
        return next(filter(None, spots), None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        spot = self.spot_under(event.position().toPoint())
        self.viewport().setCursor(
            Qt.CursorShape.PointingHandCursor if spot and spot.pick else Qt.CursorShape.ArrowCursor
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        spot = self.spot_under(event.position().toPoint())
        if event.button() == Qt.MouseButton.LeftButton and spot and spot.pick:
            self.picked.emit(spot.pick())

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # the page scrolls instead

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            spot = self.spot_under(event.pos())
            QToolTip.showText(event.globalPos(), tip(*spot.lines) if spot else "", self)
            return True
        return bool(super().viewportEvent(event))
