"""Draws what stays fixed beside the chart: the time axis, and the row labels with their load bars."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QFont, QPainter

from packplan.engine.model.arrays import NEVER
from packplan.engine.model.plant import Plant
from packplan.engine.model.spans import shift_spans
from packplan.engine.model.working_time import DAY, WEEK, WHOLE_PLANT, Shift
from packplan.engine.schedule import Schedule
from packplan.gui.common.theme import Theme
from packplan.gui.gantt.drawing import Texts, fill, rects, small_texts
from packplan.gui.gantt.layout import Frame, Rows
from packplan.gui.gantt.marks import Flag
from packplan.text import day, tr

_STEPS_S = (60, 300, 900, 1800, 3600, 7200, 14_400, 21_600, 43_200, DAY, 2 * DAY, WEEK, 4 * WEEK, 13 * WEEK, 52 * WEEK)
LOAD_WIDTH = 64
_RUN = QColor("#5b8dc9")


def time_step(frame: Frame, pixels: float) -> int:
    """The finest round step that is at least this wide."""
    return next((step for step in _STEPS_S if step >= pixels * frame.seconds_a_pixel), _STEPS_S[-1])


def ticks(plant: Plant, frame: Frame, step: int) -> range:
    """From the last one at or before the left edge."""
    origin = plant.midnight_s - (plant.start.weekday() * DAY if step >= WEEK else 0)
    return range(origin + int((frame.from_s - origin) // step) * step, int(frame.to_s) + 1, step)


def _plant_shifts(plant: Plant) -> list[Shift]:
    """The axis names only these, since those of single stages and machines would lie on top of each other."""
    return [shift for shift in plant.shifts if shift.scope == WHOLE_PLANT]


class Margins:
    def __init__(self, font: QFont, theme: Theme) -> None:
        bold = QFont(font)
        bold.setBold(True)
        self.theme, self.plain, self.bold = theme, Texts(font), Texts(bold)
        self.tier = round(self.plain.height) + 3
        self.small = small_texts(font)
        self._strip = round(self.small.height) + 1

    def axis_height(self, plant: Plant) -> int:
        return self.tier * (3 if _plant_shifts(plant) else 2) + self._strip

    def labels_width(self, plant: Plant) -> int:
        machines = max(self.plain.width(each.name) + self.small.width(each.model) for each in plant.machines)
        machines += LOAD_WIDTH + 44
        stages = max(self.bold.width(stage.name) for stage in plant.stages) + 76
        return round(min(300, max(150, machines, stages)))

    def draw_axis(self, painter: QPainter, plant: Plant, frame: Frame, flags: Sequence[Flag]) -> None:
        height = self.axis_height(plant)
        area = QRectF(frame.rect.left(), frame.rect.top() - height, frame.rect.width(), height)
        painter.save()
        painter.setClipRect(area)
        painter.fillRect(area, QColor(self.theme.band))
        days = max(DAY, time_step(frame, self.bold.width("00-00") + 10))
        long_names = days / frame.seconds_a_pixel > self.bold.width(day(plant.start)) + 14
        dates = (
            (at, at + days, day(plant.when(at)) if long_names else f"{plant.when(at):%m-%d}")
            for at in ticks(plant, frame, days)
        )
        self._draw_tier(painter, frame, area.top(), self.bold, dates, True)
        if _plant_shifts(plant) and frame.seconds_a_pixel < DAY / 24:
            self._draw_tier(painter, frame, area.top() + self.tier, self.plain, self._shifts(plant, frame), True)
        if (step := time_step(frame, self.plain.width("00:00") + 12)) < DAY:
            hours = ((at, at + step, f"{plant.when(at):%H:%M}") for at in ticks(plant, frame, step))
            self._draw_tier(painter, frame, area.bottom() - self._strip - self.tier, self.plain, hours, False)
        self._draw_flags(painter, frame, flags)
        painter.setPen(QColor(self.theme.setup))
        painter.drawLine(QLineF(area.left(), area.bottom() - 1, area.right(), area.bottom() - 1))
        painter.restore()

    def _shifts(self, plant: Plant, frame: Frame) -> Iterator[tuple[int, int, str]]:
        """All by name, or all by initial: a shift called Late would otherwise stand out like a warning."""
        spans = list(shift_spans(plant, int(frame.from_s), int(frame.to_s), _plant_shifts(plant)))
        fit = all(self.plain.width(s.name) + 5 <= (end - begin) / frame.seconds_a_pixel for s, begin, end in spans)
        return ((begin, end, shift.name if fit else shift.name[:1]) for shift, begin, end in spans)

    def _draw_flags(self, painter: QPainter, frame: Frame, flags: Sequence[Flag]) -> None:
        """Side by side in a strip of their own. A flag that is out of view stays at the edge, with an arrow."""
        area, texts = frame.rect, self.small
        labels, reached = [], area.left()
        for flag in sorted(flags):
            x = frame.x(flag.seconds)
            text = f"◀ {flag.text}" if x < area.left() else f"{flag.text} ▶" if x > area.right() else flag.text
            width = texts.width(text) + 8
            left = max(reached, x - width * flag.before)
            labels.append((QRectF(left, area.top() - self._strip - 1, width, self._strip), text, flag.colour))
            reached = left + width + 2
        painter.setFont(texts.font)
        painter.setPen(QColor(self.theme.base))
        reached = area.right()
        for box, text, colour in reversed(labels):
            box.moveRight(min(box.right(), reached))
            reached = box.left() - 2
            painter.fillRect(box, QColor(colour))
            texts.draw(painter, text, box.left() + 4, box.center().y())

    def _draw_tier(
        self,
        painter: QPainter,
        frame: Frame,
        top: float,
        texts: Texts,
        spans: Iterator[tuple[int, int, str]],
        sticky: bool,
    ) -> None:
        """A sticky label stays in view while part of its span does."""
        painter.setFont(texts.font)
        painter.setPen(QColor(self.theme.text if texts is self.bold else self.theme.faint))
        edges = []
        for begin, end, text in spans:
            left, right = frame.x(begin), frame.x(end)
            edges += [round(left), round(right)]
            left = max(left, frame.rect.left()) if sticky else left
            shorter = text.rpartition(" ")[2] if texts is self.bold else text[:1]  # the date alone, or an initial
            fitting = (each for each in (text, shorter) if texts.width(each) + 5 <= right - left)
            if left >= frame.rect.left():
                texts.draw(painter, next(fitting, ""), left + 4, top + self.tier / 2)
        fill(painter, QColor(self.theme.setup), rects(np.array(edges), top + 2, 1, self.tier - 3))

    def draw_labels(self, painter: QPainter, schedule: Schedule, rows: Rows, frame: Frame, width: float) -> None:
        plant, theme = schedule.plant, self.theme
        area = QRectF(frame.rect.left() - width, frame.rect.top(), width, frame.rect.height())
        left, load_left = area.left(), area.right() - LOAD_WIDTH - 8
        corner = QRectF(left, area.top() - self.axis_height(plant), width, self.axis_height(plant))
        painter.save()
        painter.fillRect(corner, QColor(theme.band))
        painter.setFont(self.plain.font)
        painter.setPen(QColor(theme.faint))
        self.plain.draw(painter, tr("Machine"), left + 18, corner.bottom() - self.tier / 2)
        self.plain.draw(painter, tr("Load"), load_left, corner.bottom() - self.tier / 2)
        painter.setClipRect(area)
        painter.fillRect(area, QColor(theme.base))
        overloaded = schedule.load > schedule.capacity
        entries = rows.between(frame.top, frame.top + area.height())
        machines = [machine for _, _, machine in entries if machine is not None]
        named = machines if rows.row_height >= self.plain.height - 3 else []
        for machine in named:
            middle = frame.y(rows.top[machine]) + rows.row_height / 2
            painter.setPen(QColor(theme.bad if overloaded[machine] else theme.text))
            self.plain.draw(painter, plant.machines[machine].name, left + 18, middle, load_left - left - 22)
            if overloaded[machine]:
                self.plain.draw(painter, "!", left + 8, middle)
        self._draw_models(painter, plant, rows, frame, named, (left + 18, load_left - 6))
        painter.setFont(self.bold.font)
        for top, stage, _ in (entry for entry in entries if entry[2] is None):
            y, group = frame.y(top), plant.machines_of(stage)
            painter.fillRect(QRectF(left, y, width, rows.head_height), QColor(theme.band))
            trouble = bool(overloaded[group].any())
            painter.setPen(QColor(theme.bad if trouble else theme.text))
            self.bold.draw(painter, "▸" if stage in rows.collapsed else "▾", left + 5, y + rows.head_height / 2)
            shown, count = np.count_nonzero(rows.height[group]), len(group)
            tally = f"{shown}/{count}" if shown < count else count
            name = f"{plant.stages[stage].name} ({tally})" + " !" * trouble
            self.bold.draw(painter, name, left + 18, y + rows.head_height / 2, width - 22)
        self._draw_loads(painter, schedule, rows, frame, np.array(machines, np.int64), load_left)
        painter.setPen(QColor(theme.setup))
        painter.drawLine(QLineF(area.right() - 1, area.top(), area.right() - 1, area.bottom()))
        painter.restore()

    def _draw_models(
        self, painter: QPainter, plant: Plant, rows: Rows, frame: Frame, machines: list[int], room: tuple[float, float]
    ) -> None:
        """To the right of the names, where there is room."""
        painter.setFont(self.small.font)
        painter.setPen(QColor(self.theme.faint))
        for number in machines:
            machine = plant.machines[number]
            left = max(room[1] - self.small.width(machine.model), room[0] + self.plain.width(machine.name) + 5)
            if machine.model and left < room[1]:
                middle = frame.y(rows.top[number]) + rows.row_height / 2
                self.small.draw(painter, machine.model, left, middle, room[1] - left + 1)

    def _draw_loads(
        self, painter: QPainter, schedule: Schedule, rows: Rows, frame: Frame, machines: np.ndarray, left: float
    ) -> None:
        """The capacity line stands at one place in every row, so that loads can be compared at a glance."""
        load, capacity = schedule.load[machines], schedule.capacity[machines]
        limited = capacity < NEVER
        full = 0.82 * LOAD_WIDTH
        scale = full / np.maximum(1, np.where(limited, capacity, schedule.load.max()))
        run, total = (np.rint(np.minimum(LOAD_WIDTH, each * scale)) for each in (schedule.run_load[machines], load))
        height = max(1, round(rows.row_height * 0.4))
        top = frame.ys(rows.top[machines] + (rows.row_height - height) / 2)
        over = load > capacity
        fill(painter, QColor(self.theme.band), rects(left, top, round(full), height))
        fill(painter, QColor(self.theme.setup), rects(left, top, total, height))
        fill(painter, _RUN, rects(left, top, run, height))
        fill(
            painter,
            QColor(self.theme.bad),
            rects(left + round(full), top[over], np.maximum(3, total[over] - full), height),
        )
        fill(
            painter,
            QColor(self.theme.text),
            rects(left + round(full), top[limited] - height // 3, 1, height + height // 3 * 2),
        )
