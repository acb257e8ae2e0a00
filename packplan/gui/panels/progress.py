"""A plot of the best plan's setup and lateness during a run."""

import pyqtgraph as pg
from PySide6.QtWidgets import QWidget

from packplan.engine.control import Progress
from packplan.engine.model.plant import Plant
from packplan.engine.schedule import Schedule
from packplan.gui.common import theme
from packplan.gui.common.widgets import STRETCH, column, flat_button, label, row, set_colour
from packplan.gui.common.wording import lateness_label
from packplan.text import in_hours, tr

_SAMPLE_S = 0.2


class ProgressPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        colours = theme.current()
        self.plot = pg.PlotWidget(background=colours.base, enableMenu=False)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.hideAxis("left")
        self.plot.getAxis("bottom").setTextPen(colours.faint)
        self.plot.setYRange(0, 1.05, padding=0.03)
        self.plot.setFixedHeight(96)
        self.plot.setAccessibleName(tr("Progress"))
        self.curves = [self.plot.plot(pen=pg.mkPen(colour, width=2)) for colour in (colours.accent, colours.bad)]
        self.captions = [label(), label()]
        for caption, colour in zip(self.captions, (colours.accent, colours.bad), strict=True):
            set_colour(caption, colour)
            caption.setMinimumWidth(1)  # or a long figure would widen the side panel
        close = flat_button("×", self.hide)
        close.setAccessibleName(tr("Close"))
        self.setLayout(column(row(*self.captions, STRETCH, close, spacing=12), self.plot, margin=4, spacing=0))
        self.setFixedHeight(self.minimumSizeHint().height())  # the plot asks for more than it may take
        self.points: list[tuple[float, int, int]] = []
        self._names = "", ""
        self.result: Schedule | None = None
        """Where the curves ended. Once the board shows another plan, they are out of date."""
        self.hide()

    def begin(self, seconds: float, plant: Plant | None) -> None:
        self.points, self.result, self._names = [], None, (tr("Setup"), lateness_label(plant))
        self.plot.setXRange(0, seconds, padding=0.02)
        for curve, caption in zip(self.curves, self.captions, strict=True):
            curve.setData([], [])
            caption.clear()
        self.captions[0].setText(tr("Getting ready…"))
        self.show()

    def end(self, result: Schedule | None) -> None:
        self.result = result
        if not self.points or self.points[-1][0] < 2 * _SAMPLE_S:  # too short to show as a curve
            self.hide()

    @property
    def ended_too_soon(self) -> bool:
        """Lots are still late, and lateness was still falling in the second half of the run."""
        if not (self.points and self.result and self.result.score.lateness):
            return False
        seconds, _, lateness_s = self.points[-1]
        return any(late > lateness_s for at, _, late in self.points if at >= seconds / 2)

    def add(self, progress: Progress) -> None:
        """Each curve is drawn against its own highest value; the captions give the figures."""
        too_soon = self.points and progress.seconds < self.points[-1][0] + _SAMPLE_S and progress.fraction < 1
        if progress.setup_s is None or too_soon or self.isHidden():
            return
        self.points.append((progress.seconds, progress.setup_s, progress.lateness_s or 0))
        seconds, *series = zip(*self.points[:: 1 + len(self.points) // 500], self.points[-1], strict=True)
        for curve, caption, name, values in zip(self.curves, self.captions, self._names, series, strict=True):
            highest = max(1, *values)
            curve.setData(seconds, [value / highest for value in values])
            caption.setText(f"{name} {in_hours(int(values[-1]))}")
