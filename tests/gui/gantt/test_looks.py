"""What the board draws, read from its pixels."""

import numpy as np
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtGui import QColor, QImage

from packplan.engine.analysis.changes import release_of
from packplan.gui.common.settings import set_preference
from packplan.gui.common.theme import DARK, LIGHT
from packplan.gui.gantt.drawing import CHANGED_INK, KNOCK_ON_INK
from packplan.gui.gantt.layout import bar_rect
from packplan.gui.gantt.legend import entries_of
from packplan.gui.gantt.printing import Printout
from tests.plants import HOUR, at, two_stage_plant


def pixels(image):
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    return np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1).copy()


def widest_run(picture, colour):
    """The longest horizontal stretch of a colour."""
    edges = np.diff(np.pad(picture == QColor(colour).rgb(), ((0, 0), (1, 1))).ravel().astype(int))
    return int((np.flatnonzero(edges < 0) - np.flatnonzero(edges > 0)).max(initial=0))


def test_ready_due_and_frozen_are_labelled_in_the_axis_and_cover_no_bar(desk):
    sheets = two_stage_plant()
    sheets["Orders"][0]["Due"] = at(5)
    desk.open(sheets)
    desk.window.daily.freeze_until(3 * HOUR)
    desk.gantt.select([desk.op("A", "Saw")])
    picture, top = pixels(desk.gantt.viewport().grab().toImage()), int(desk.gantt.frame.rect.top())
    assert all(widest_run(picture[:top], colour) > 10 for colour in (LIGHT.good, LIGHT.bad, LIGHT.accent))
    assert all(widest_run(picture[top:], colour) < 4 for colour in (LIGHT.good, LIGHT.bad))


def test_on_paper_the_frozen_label_covers_no_bar(desk, tmp_path):
    desk.open()
    desk.window.daily.freeze_until(3 * HOUR)
    Printout.of(desk.gantt, "Test").save_png(tmp_path / "board.png")
    picture = pixels(QImage(str(tmp_path / "board.png")))
    label = [y for y, line in enumerate(picture) if widest_run(line[None], LIGHT.accent) > 10]
    first_heading = next(y for y in range(label[0], len(picture)) if picture[y, 2] == QColor(LIGHT.base).rgb())
    assert label[-1] < first_heading - 2 * 20  # a heading row is 20 high, and the picture twice that


def test_a_selected_bar_in_the_dark_theme_has_a_dark_gap_within_its_light_ring(desk):
    set_preference("theme", "dark")
    desk.window.restyle_requested.emit()
    desk.wait(lambda: desk.gantt.colours is DARK)
    desk.open()
    gantt, op = desk.gantt, desk.op("C", "Bond")
    gantt.select([op])
    box, image = bar_rect(gantt.schedule, op, gantt.rows, gantt.frame), gantt.viewport().grab().toImage()
    above = QPoint(round(box.right()) - 9, round(box.top()))
    assert [image.pixelColor(above + QPoint(0, y)).name() for y in (-2, 0)] == [DARK.text, DARK.base]


def test_bars_that_differ_from_the_release_are_marked(desk):
    desk.open()
    desk.document.release(release_of(desk.document.schedule))
    desk.drag("C", "Bond", "B3", 4)
    desk.press("Esc")
    gantt, image = desk.gantt, desk.gantt.viewport().grab().toImage()
    corners = [bar_rect(gantt.schedule, desk.op(lot, "Bond"), gantt.rows, gantt.frame).topRight() for lot in "BC"]
    assert [image.pixelColor(at.toPoint() - QPoint(9, 0)) == CHANGED_INK for at in corners] == [False, True]
    assert "In release 1: B2, Mon 01-04 12:00" in gantt.lines_at(QPointF(desk.bar("C", "Bond")))


def test_the_colouring_by_risk_arrives_without_ending_a_drag(desk):
    sheets = two_stage_plant()
    sheets["Orders"][1]["Due"], sheets["Orders"][2]["Due"] = at(5.5), at(5)
    desk.open(sheets)
    desk.window.board.colouring.setCurrentText("Risk")
    desk.hold("A", "Bond", "B2", 9)
    desk.wait(lambda: desk.document.risk)
    bars = desk.gantt.bars
    assert [bars.legend[number][0] for number in bars.colour_of_lot] == ["Safe", "At risk", "Late"]
    assert [name for name, _ in entries_of(bars)].count("Late") == 1
    assert desk.gantt.preview is not None


def test_a_bar_that_only_shifted_is_ticked_where_it_is_wide_enough(desk):
    def ticked():
        return widest_run(pixels(desk.gantt.viewport().grab().toImage()), KNOCK_ON_INK) > 0

    sheets = two_stage_plant()
    sheets["Orders"][2]["Due"] = at(400)
    desk.open(sheets)
    desk.drag("A", "Saw", "S1", 1)
    desk.gantt.select([])
    assert (ticked(), desk.gantt.bars.moved.any()) == (True, False)
    desk.gantt.show_time(0, 400 * HOUR)
    assert not ticked()
