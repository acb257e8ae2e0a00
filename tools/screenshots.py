"""Remakes the pictures in docs/images from the real window, in both languages: python -m tools.screenshots

Without a screen, run it under xvfb-run. Chinese needs a CJK font.
"""

import math
import os
import tempfile
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path

from PySide6.QtCore import QEventLoop, QPoint, QRectF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from packplan.engine.schedule import Op
from packplan.gui.common.settings import set_preference
from packplan.gui.gantt.gestures import Gantt
from packplan.gui.gantt.layout import bar_rect
from packplan.gui.panels.compare import keep
from packplan.gui.shell.app import Workbench, application
from packplan.gui.shell.start_page import sample_path
from packplan.gui.shell.window import Window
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


def photograph(window: Window, language: str, folder: Path) -> None:
    def save(name: str, widget: QWidget = window) -> None:
        pause(150)
        widget.grab().save(str(IMAGES / f"{name}-{language}.png"))

    def run(method: str) -> None:
        window.run_bar.method.setCurrentIndex(window.run_bar.method.findData(method))
        window.run()
        wait_until(lambda: not window.planning.runner.busy)

    document, gantt, side = window.document, window.board.gantt, window.side
    window.files.open_path(sample_path("floor"))
    window.pages.setCurrentWidget(window.tables["setups"])
    window.tables["setups"].stages.setCurrentIndex(3)
    save("setups")

    run("mspi")
    keep(document, method_name("mspi"), document.project.current)
    late = side.warnings.model.entries[8]
    lot = document.plant.lots[late.lot]
    window.board.show_only(lot.name)
    gantt.show_time(lot.ready_s - 6 * HOUR, int(document.schedule.finish[late.lot]) + 3 * HOUR)
    gantt.select([Op(late.stage, late.lot)])
    window.explain_lot()
    pause(1500)
    save("why-late")

    window.board.show_only(None)
    side.lot.light.setChecked(False)
    gantt.select([])
    side.turn_to(side.compare)
    run("optimise")
    gantt.show_time(20 * HOUR, 68 * HOUR)
    hold_a_bar(gantt)
    save("board")
    let_go(gantt)

    gantt.select([])
    side.progress.hide()
    window.daily.freeze_until(8 * HOUR)
    window.daily.advance_to(document.plant.start + timedelta(days=1))
    gantt.show_time(-HOUR, 40 * HOUR)
    side.turn_to(side.promise)
    side.promise.quantity.setText("12,000")
    wait_until(side.promise.accept.isEnabled)
    save("second-day")

    (orders := folder / "ERP.csv").write_text(_ORDERS, "cp950")

    def save_dialog() -> None:
        wait_until(QApplication.activeModalWidget)
        dialog = QApplication.activeModalWidget()
        dialog.merge.setChecked(True)
        dialog.resize(860, 460)
        save("import", dialog)
        dialog.reject()

    QTimer.singleShot(500, save_dialog)
    window.files.import_orders(orders)
    document.open(None)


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
