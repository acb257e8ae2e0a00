"""The key to the board's signs and colours."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from packplan.gui.common import theme
from packplan.gui.common.theme import Theme
from packplan.gui.gantt import drawing
from packplan.gui.gantt.bars import Bars
from packplan.gui.gantt.drawing import Texts
from packplan.gui.gantt.signs import pass_sign
from packplan.text import tr

_SWATCH, _GAP = 18, 12
Entry = tuple[str, str]
"""A name, and a colour or the key of a sign."""


def entries_of(bars: Bars) -> list[Entry]:
    plant, colours = bars.schedule.plant, list(bars.legend.values())
    signs = [
        (tr("Setup"), "setup", True),
        (tr("Late"), "late", tr("Late") not in dict(colours)),
        (tr("Overstay"), "overstay", bars.overstays.any()),
        (tr("Batch, with its free places"), "batch", bars.in_oven.any()),
        (tr("Second pass"), "pass", (bars.pass_number > 1).any()),
        (tr("Pinned"), "pin", bars.pinned.any()),
        (tr("Kept on its machine"), "kept", bars.kept.any()),
        (tr("Hot"), "hot", bars.hot.any()),
        (tr("Changed since the release"), "changed", bars.changed.any()),
        (tr("Also moved"), "moved", bars.moved.any()),
        (tr("Shifted in time"), "shifted", bars.shifted.any()),
        (tr("Running"), "running", bars.running.any()),
        (tr("New"), "new", bars.new.any()),
        (tr("Closed"), "closed", bars.closed_time.off_shift),
        (tr("Overtime"), "overtime", plant.overtime),
        (tr("Downtime"), "down", plant.downtime),
    ]
    return [(name, sign) for name, sign, shown in signs if shown] + colours


def flow(entries: Sequence[Entry], texts: Texts, width: float) -> list[list[Entry]]:
    """The entries, line by line."""
    lines: list[list[Entry]] = [[]]
    left = 0.0
    for entry in entries:
        room = _SWATCH + 4 + texts.width(entry[0]) + _GAP
        if left + room > width and lines[-1]:
            lines.append([])
            left = 0.0
        lines[-1].append(entry)
        left += room
    return lines


def draw_legend(
    painter: QPainter, lines: Sequence[Sequence[Entry]], texts: Texts, colours: Theme, left: float, top: float
) -> None:
    painter.save()
    painter.setFont(texts.font)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for number, line in enumerate(lines):
        x, middle = left, top + (number + 0.5) * (texts.height + 3)
        for name, look in line:
            _draw_swatch(painter, QRectF(round(x), round(middle - 6), _SWATCH, 12), look, colours)
            painter.setPen(QColor(colours.text))
            texts.draw(painter, name, x + _SWATCH + 4, middle)
            x += _SWATCH + 4 + texts.width(name) + _GAP
    painter.restore()


def _draw_swatch(painter: QPainter, box: QRectF, look: str, colours: Theme) -> None:
    if look == "setup":
        painter.fillRect(box.adjusted(0, 3, 0, -3), QColor(colours.setup))
    elif look == "overtime":
        painter.fillRect(box, drawing.OVERTIME_TINT)
    elif look in ("closed", "down"):
        painter.fillRect(box, QColor(colours.base))
        painter.fillRect(box, QColor(colours.closed))
        if look == "down":
            painter.fillRect(box, QBrush(QColor(colours.faint), Qt.BrushStyle.BDiagPattern))
    else:
        painter.fillRect(box, QColor(look if look.startswith("#") else "#c9ced6"))
    if look == "late":
        painter.fillRect(box.adjusted(0, 9, 0, 0), drawing.LATE_INK)
    elif look == "changed":
        painter.fillRect(box.adjusted(0, 0, 0, -9), drawing.CHANGED_INK)
    elif look == "shifted":
        painter.fillRect(box.adjusted(0, 0, 2 - box.width(), 0), drawing.KNOCK_ON_INK)
    elif look in ("pin", "kept"):
        drawing.draw_pin(painter, box.left() + 2, box.top() + 1, drawing.INK if look == "pin" else drawing.KEPT_HEAD)
    elif look == "overstay":
        drawing.draw_clock(painter, box.left() + 4, box.center().y())
    elif look == "pass":
        painter.setPen(drawing.INK)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, pass_sign(2))
    elif look == "batch":
        painter.fillRect(box.adjusted(box.width() / 2, 0, 0, 0), drawing.FREE_PLACE)
        painter.setPen(QColor(colours.faint))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box)
    elif look == "hot":
        drawing.draw_hot(painter, box.left() + 4, box.center().y())
    elif look == "running":
        drawing.draw_running(painter, box.left(), box.center().y())
    elif look in ("new", "moved"):
        painter.setPen(drawing.new_pen() if look == "new" else drawing.moved_pen())
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box)


class Legend(QWidget):
    """As many lines as its width needs; the board shows two and scrolls the rest."""

    def __init__(self, texts: Texts) -> None:
        super().__init__()
        self._texts, self._theme = texts, theme.current()
        self.entries: list[Entry] = []
        self.line_height = texts.height + 3
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.setAccessibleName(tr("Legend"))

    def show_entries(self, entries: list[Entry]) -> None:
        if entries != self.entries:
            self.entries = entries
            self.updateGeometry()
            self.update()

    def heightForWidth(self, width: int) -> int:
        return int(len(flow(self.entries, self._texts, width - 8)) * self.line_height)

    def paintEvent(self, event: QPaintEvent) -> None:
        first, last = (int(y // self.line_height) for y in (event.rect().top(), event.rect().bottom()))
        lines = flow(self.entries, self._texts, self.width() - 8)[first : last + 1]
        with QPainter(self) as painter:
            draw_legend(painter, lines, self._texts, self._theme, 8, first * self.line_height)
