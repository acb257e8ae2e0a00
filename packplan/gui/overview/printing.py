"""The overview on one sheet of paper, in the light theme."""

from collections.abc import Collection
from dataclasses import dataclass

from PySide6.QtCore import QCoreApplication, QEvent, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPagedPaintDevice, QPainter

from packplan.engine.analysis import overview_words as words
from packplan.engine.analysis.overview import Overview
from packplan.gui.common.theme import LIGHT
from packplan.gui.gantt.drawing import Texts
from packplan.gui.gantt.printing import Paper, painting
from packplan.gui.gantt.tooltips import span_line
from packplan.gui.overview.view import OverviewView
from packplan.io.write.summary import mostly_held
from packplan.text import sentences, tr

_WIDTH, _HEIGHT, _HEADING = 1300, 890, 70
_SHARPNESS = 2.5


@dataclass
class OverviewPrintout(Paper):
    """Drawn as a picture, since pyqtgraph's axes would follow the printer's resolution."""

    picture: QImage

    @classmethod
    def of(
        cls, title: str, overview: Overview, by_shift: bool, at_risk: Collection[str], font: QFont
    ) -> "OverviewPrintout":
        font = QFont(font)
        font.setPixelSize(13)
        view = OverviewView(font, LIGHT)
        view.draw(overview, by_shift, at_risk)
        height = max(_HEIGHT, view.minimumHeight() + _HEADING)
        width, scale = _WIDTH * height // _HEIGHT, _SHARPNESS * _HEIGHT / height
        view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        view.resize(width, height - _HEADING)
        view.show()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        picture = QImage(round(width * scale), round(height * scale), QImage.Format.Format_RGB32)
        picture.fill(QColor(LIGHT.base))
        bold = QFont(font)
        bold.setBold(True)
        lines = (
            f"{title}    {tr('Overview')}    {span_line(overview.schedule, 0, overview.to_s)}",
            sentences(
                mostly_held(overview.schedule.plant), words.bottleneck(overview), words.about_cycle_time(overview)
            ),
            words.about_load(overview),
        )
        with QPainter(picture) as painter:
            painter.scale(scale, scale)
            painter.setFont(bold)
            painter.setPen(QColor(LIGHT.text))
            for number, line in enumerate(lines):
                Texts(bold).draw(painter, line, 13, 12 + 22 * number, width - 26)
            view.render(painter, QRectF(0, _HEADING, width, height - _HEADING), view.viewport().rect())
        view.close()
        view.deleteLater()
        return cls(title, picture)

    def print_on(self, device: QPagedPaintDevice) -> None:
        size = self.picture.size().scaled(device.width(), device.height(), Qt.AspectRatioMode.KeepAspectRatio)
        with painting(device) as painter:
            painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
            painter.drawImage(QRectF(0, 0, size.width(), size.height()), self.picture)
