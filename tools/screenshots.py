"""Remakes the pictures in docs/images from the real window, in both languages: python -m tools.screenshots

Without a screen, run it under xvfb-run. Chinese needs a CJK font.
"""

import math
import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, QPoint, QRectF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from packplan.engine.analysis.changes import release_of
from packplan.engine.model.working_time import DAY
from packplan.gui.common.settings import set_preference
from packplan.gui.controllers.import_dialog import ImportDialog
from packplan.gui.document.kept_plans import keep
from packplan.gui.gantt.filters import Filter
from packplan.gui.gantt.gestures import Gantt
from packplan.gui.gantt.layout import bar_rect
from packplan.gui.shell.app import Workbench, application
from packplan.gui.shell.start_page import sample_path
from packplan.gui.shell.window import Window
from packplan.io.tables.progress import advanced
from packplan.io.write.summary import method_name

IMAGES = Path(__file__).parents[1] / "docs" / "images"
HOUR = 3600
_ORDERS = """批號,產品族,數量,交期,客戶
L0301,SOP8-008,"12,000",116/01/12,Customer A
L0302,QFN48-004,8400,116/01/11 20:00,Customer C
"""


def pause(milliseconds: int) -> None:
    """QTest.qWait would hold the GIL, and starve the workers."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_until(condition: Callable[[], object]) -> None:
    while not condition():
        pause(20)


def hold_a_bar(gantt: Gantt) -> None:
    """In mid-drag to the machine below: the most harmless of many such drags."""

    def hold(grip: QPoint) -> float:
        let_go(gantt)
        QTest.mousePress(gantt.viewport(), Qt.MouseButton.LeftButton, pos=grip)
        QTest.mouseMove(gantt.viewport(), grip + QPoint(0, gantt.usual_row_height))
        return gantt.preview.schedule.figures.lateness_s if gantt.preview and gantt.preview.schedule else math.inf

    area = QRectF(300, gantt.frame.y(gantt.rows.top[4]), 450, 11 * gantt.usual_row_height)
    boxes = [bar_rect(gantt.schedule, op, gantt.rows, gantt.frame) for op in gantt.ops_within(area)]
    hold(min((box.center().toPoint() for box in boxes if box.width() > 36), key=hold))


def let_go(gantt: Gantt) -> None:
    QTest.keyClick(gantt, Qt.Key.Key_Escape)
    QTest.mouseRelease(gantt.viewport(), Qt.MouseButton.LeftButton)


class Tour:
    """Each step goes on from where the one before it left the window."""

    def __init__(self, window: Window, language: str) -> None:
        self._window, self._language = window, language
        self._document, self._gantt, self._side = window.document, window.board.gantt, window.side

    def _save(self, name: str, widget: QWidget | None = None) -> None:
        wait_until(lambda: self._document.risk)
        pause(1500)
        (widget or self._window).grab().save(str(IMAGES / f"{name}-{self._language}.png"))

    def _run(self, method: str, seconds: int = 0) -> None:
        if seconds:
            self._window.run_bar.seconds.setValue(seconds)
        self._window.planning.run(method, seconds)
        wait_until(lambda: not self._window.planning.runner.busy)
        self._side.progress.hide()

    def why_late(self) -> None:
        window, document = self._window, self._document
        window.files.open_path(sample_path("floor"))
        self._run("mspi")
        late = self._side.warnings.model.entries[8]
        lot = document.plant.lot_of(late.op)
        self._gantt.set_filter(Filter(lot=lot.name))
        self._gantt.show_time(lot.ready_s - 6 * HOUR, int(document.schedule.end[late.op]) + 3 * HOUR)
        self._gantt.select([late.op])
        window.workspace.explain_lot()
        self._save("why-late")
        window.board.show_all()
        self._side.lot.light.setChecked(False)
        self._gantt.select([])

    def board(self) -> None:
        keep(self._document, {method_name("mspi"): self._document.project.current})
        self._side.turn_to(self._side.compare)
        self._run("optimise", 30)
        self._gantt.show_time(20 * HOUR, 68 * HOUR)
        hold_a_bar(self._gantt)
        self._save("board")
        let_go(self._gantt)
        self._gantt.select([])

    def overview(self) -> None:
        self._side.turn_to(self._side.warnings)
        self._side.hide()
        self._window.pages.turn_to(self._window.pages.overview)
        self._save("overview")
        self._side.show()

    def import_orders(self, folder: Path) -> None:
        document, window = self._document, self._window
        document.release(release_of(document.schedule, None))
        window.workspace.day.take(advanced(document.tables, document.schedule, DAY), document.plant.when(DAY))
        (orders := folder / "ERP.csv").write_text(_ORDERS, "cp950")

        def merge() -> None:
            dialog = QApplication.activeModalWidget()
            if not isinstance(dialog, ImportDialog):
                QTimer.singleShot(100, merge)
                return
            dialog.merge.setChecked(True)
            dialog.resize(900, 480)
            self._save("import", dialog)
            dialog.accept()

        QTimer.singleShot(0, merge)
        window.files.import_orders(orders)

    def second_day(self) -> None:
        self._run("optimise", 10)
        self._window.banner.hide()
        self._window.pages.turn_to(self._window.pages.changes)
        self._side.turn_to(self._side.promise)
        self._side.promise.quantity.setText("12,000")
        wait_until(self._side.promise.accept.isEnabled)
        self._save("second-day")
        self._document.open(None)

    def bay(self) -> None:
        window, document = self._window, self._document
        window.files.open_path(sample_path("bay"))
        self._run("optimise", 10)
        window.board.showing_resources.click()
        schedule, plant = document.schedule, document.plant
        early = [lots for lots in plant.orders.values() if schedule.finish[lots].max() < 72 * HOUR]
        lots = max(early or plant.orders.values(), key=len)
        self._gantt.show_time(-HOUR, int(schedule.finish[lots].max()) + 3 * HOUR)
        window.board.all_rows.setChecked(True)
        self._gantt.select([schedule.plant.ops.of_lot(lots[-1])[0]])
        self._save("bay")
        document.open(None)


def photograph(window: Window, language: str, folder: Path) -> None:
    tour = Tour(window, language)
    tour.why_late()
    tour.board()
    tour.overview()
    tour.import_orders(folder)
    tour.second_day()
    tour.bay()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["PACKPLAN_HOME"] = folder
        application()
        bench = Workbench()
        bench.begin(None)
        wait_until(lambda: bench.kernels.is_ready("optimise"))
        for language in ("en", "zh_TW"):
            set_preference("language", language)
            bench.rebuild()
            bench.window.resize(1366, 740)
            photograph(bench.window, language, Path(folder))


if __name__ == "__main__":
    main()
