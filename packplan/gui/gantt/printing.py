"""The Gantt on paper, as PDF and as PNG: the dates in view, the rows that pass the filter, in the light theme."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF
from PySide6.QtGui import QColor, QFont, QImage, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

from packplan.gui.common.theme import LIGHT
from packplan.gui.gantt.bars import Bars
from packplan.gui.gantt.canvas import Canvas
from packplan.gui.gantt.chart import Chart
from packplan.gui.gantt.filters import Filtered
from packplan.gui.gantt.layout import Frame, Rows
from packplan.gui.gantt.legend import draw_legend, entries_of, flow
from packplan.gui.gantt.margins import Margins
from packplan.gui.gantt.marks import Marks
from packplan.gui.gantt.tooltips import span_line
from packplan.io.write.safe_write import replacing

_WIDTH = 1400
_MOST_LEGEND_LINES = 4
_MOST_IMAGE_HEIGHT = 16_000
A4_LANDSCAPE = QPageLayout(
    QPageSize(QPageSize.PageSizeId.A4),
    QPageLayout.Orientation.Landscape,
    QMarginsF(10, 10, 10, 10),
    QPageLayout.Unit.Millimeter,
)


@contextmanager
def painting(device: QPagedPaintDevice) -> Iterator[QPainter]:
    painter = QPainter()
    if not painter.begin(device):
        raise OSError
    try:
        yield painter
    finally:
        painter.end()


@dataclass
class Paper(ABC):
    """Something to print. It holds no widget, so a worker can draw it."""

    title: str

    @abstractmethod
    def print_on(self, device: QPagedPaintDevice) -> None: ...

    def save_pdf(self, path: Path) -> None:
        buffer = _buffer()
        writer = QPdfWriter(buffer)
        writer.setTitle(self.title)
        writer.setResolution(120)
        writer.setPageLayout(A4_LANDSCAPE)
        self.print_on(writer)
        _write(buffer, path)


@dataclass
class Printout(Paper):
    bars: Bars
    from_s: float
    to_s: float
    collapsed: frozenset[int]
    filtered: Filtered
    freeze_s: int
    font: QFont

    @classmethod
    def of(cls, canvas: Canvas, title: str) -> "Printout":
        assert canvas.bars is not None
        frame, font = canvas.frame, QFont(canvas.font())
        font.setPixelSize(12)  # points would follow the printer's resolution
        return cls(
            title,
            canvas.bars,
            frame.from_s,
            frame.to_s,
            frozenset(canvas.rows.collapsed),
            canvas.filtered,
            canvas.freeze_s,
            font,
        )

    def __post_init__(self) -> None:
        plant = self.bars.schedule.plant
        self._chart, self._margins = Chart(self.font, LIGHT, on_screen=False), Margins(self.font, LIGHT)
        self._rows = Rows(plant, 20, 20, self.collapsed, self.filtered.machines)
        self._legend = flow(entries_of(self.bars), self._chart.texts, _WIDTH)[:_MOST_LEGEND_LINES]
        self._above = 26 + self._margins.axis_height(plant)
        self._below = 8 + len(self._legend) * (self._chart.texts.height + 3)

    def _draw(self, painter: QPainter, top: float, height: float, page: str, sharpness: float) -> None:
        schedule, margins = self.bars.schedule, self._margins
        left = margins.labels_width(schedule.plant)
        frame = Frame(QRectF(left, self._above, _WIDTH - left, height), self.from_s, self.to_s, top, sharpness)
        painter.setFont(margins.bold.font)
        painter.setPen(QColor(LIGHT.text))
        margins.bold.draw(
            painter, f"{self.title}    {span_line(schedule, max(0, int(self.from_s)), int(self.to_s))}", 4, 12
        )
        margins.bold.draw(painter, page, _WIDTH - margins.bold.width(page) - 4, 12)
        marks = Marks(freeze_s=self.freeze_s, wanted=self.filtered.ops)
        self._chart.draw(painter, self.bars, self._rows, frame, marks)
        margins.draw_axis(painter, schedule.plant, frame, marks.flags(schedule, LIGHT))
        margins.draw_labels(painter, schedule, self._rows, frame, left)
        draw_legend(painter, self._legend, self._chart.texts, LIGHT, 4, frame.rect.bottom() + 6)

    def print_on(self, device: QPagedPaintDevice) -> None:
        scale = device.width() / _WIDTH
        room = max(1, (device.height() / scale - self._above - self._below) // 20) * 20
        tops = range(0, max(1, int(self._rows.total)), int(room))
        with painting(device) as painter:
            for number, top in enumerate(tops):
                if number:
                    device.newPage()
                painter.resetTransform()
                painter.scale(scale, scale)
                self._draw(painter, top, min(room, self._rows.total - top), f"{number + 1} / {len(tops)}", 8)

    def save_png(self, path: Path) -> None:
        height = self._above + self._rows.total + self._below
        scale = min(2.0, _MOST_IMAGE_HEIGHT / height)
        image = QImage(round(_WIDTH * scale), round(height * scale), QImage.Format.Format_RGB32)
        image.fill(QColor("white"))
        with QPainter(image) as painter:
            painter.scale(scale, scale)
            self._draw(painter, 0, self._rows.total, "", scale)
        buffer = _buffer()
        image.save(buffer, "PNG")  # type: ignore[call-overload]
        _write(buffer, path)


def _buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer


def _write(buffer: QBuffer, path: Path) -> None:
    """Qt's own writers would not report a full disk."""
    with replacing(path) as temporary:
        temporary.write_bytes(buffer.data().data())
