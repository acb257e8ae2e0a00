"""The note beside the pointer during a drag: where the bars would land, and what that does to the plan."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from packplan.gui.common.theme import Theme
from packplan.gui.gantt.drag import Preview
from packplan.gui.gantt.edit_words import effects_of
from packplan.gui.gantt.knock_on import KnockOn
from packplan.gui.gantt.margins import Margins
from packplan.text import sentences, tr


class BubbleLine(NamedTuple):
    text: str
    colour: str
    bold: bool = False


def bubble_lines(preview: Preview, repair: KnockOn | None, searching: bool, theme: Theme) -> list[BubbleLine]:
    """Without a repair, and without a search for one, the drop is a plain one."""
    if preview.schedule is None:
        return [BubbleLine(preview.heading, theme.bad, True)]
    lines = [
        BubbleLine(preview.heading, theme.text, True),
        *[BubbleLine(preview.reason, theme.text)] * bool(preview.reason),
    ]
    if repair is None:
        remark = tr("Looking for a repair…") if searching else tr("It drops without repair.")
        return [*lines, *_effect_lines(preview.effects, theme), BubbleLine(remark, theme.faint)]
    if repair.after.score == preview.schedule.score:
        lines += [*_effect_lines(preview.effects, theme), BubbleLine(str(repair), theme.faint)]
    else:
        worst = next((text for text, harm in preview.effects if harm > 0), preview.effects[0][0])
        lines += [
            *_effect_lines(effects_of(repair.before, repair.after), theme),
            BubbleLine(sentences(tr("With repair."), str(repair)), theme.text),
            BubbleLine(tr("Hold Shift to drop without repair: {effects}").format(effects=worst), theme.faint),
        ]
    return lines + [BubbleLine(tr("Looking for a better repair…"), theme.faint)] * searching


def _effect_lines(effects: Sequence[tuple[str, int]], theme: Theme) -> list[BubbleLine]:
    return [BubbleLine(text, theme.bad if harm > 0 else theme.good if harm else theme.faint) for text, harm in effects]


def draw_bubble(
    painter: QPainter, lines: Sequence[BubbleLine], pointer: QPointF, room: QRectF, margins: Margins
) -> None:
    looks = [margins.bold if line.bold else margins.plain for line in lines]
    width = min(room.width() - 8, max(texts.width(line.text) for line, texts in zip(lines, looks, strict=True)) + 18)
    height = len(lines) * margins.tier + 10
    below = pointer.y() + 26
    top = below if below + height < room.height() else pointer.y() - 22 - height
    box = QRectF(max(4, min(pointer.x() + 16, room.width() - width - 4)), max(4, top), width, height)
    painter.setPen(QColor(margins.theme.setup))
    painter.setBrush(QColor(margins.theme.base))
    painter.drawRoundedRect(box, 4, 4)
    for number, (line, texts) in enumerate(zip(lines, looks, strict=True)):
        painter.setFont(texts.font)
        painter.setPen(QColor(line.colour))
        texts.draw(painter, line.text, box.left() + 8, box.top() + 5 + (number + 0.5) * margins.tier, width - 14)
