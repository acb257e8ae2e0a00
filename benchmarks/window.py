"""The real window at 1920×1080: start-up, repaints, drag previews, and the longest stall. It needs a screen."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, QPoint, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from benchmarks.common import parser, path_of, print_header, print_row, timed, warm_up
from packplan.gui.controllers.files import write_patiently
from packplan.gui.gantt.layout import bar_rect
from packplan.gui.shell.app import Workbench, application
from packplan.gui.shell.window import Window
from packplan.io.project import save_project
from packplan.io.write.shift_sheets import export_shifts

_START_UP = """
import os
from packplan.cli import main
from packplan.gui.shell.app import Workbench
Workbench.begin = lambda self, file: (self.window.repaint(), os._exit(0))
main([])
"""


def wait_until(condition: Callable[[], bool]) -> None:
    loop, timer = QEventLoop(), QTimer(interval=5)
    timer.timeout.connect(lambda: loop.quit() if condition() else None)
    timer.start()
    loop.exec()


def longest_stall(window: Window, work: Callable[[], object]) -> str:
    """The longest gap between the ticks of a 5 ms timer, until the result is on the screen."""
    ticks, timer = [time.perf_counter()], QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    work()
    wait_until(lambda: not window.planning.runner.busy)
    ended = time.perf_counter()
    wait_until(lambda: time.perf_counter() > ended + 0.5)
    return f"{1000 * max(later - earlier for earlier, later in pairwise(ticks)):.0f}"


def median_ms(step: Callable[[int], object], surface: QWidget) -> str:
    def frame(number: int) -> float:
        return timed(lambda: (step(number), surface.repaint()))[0]

    return f"{1000 * statistics.median(map(frame, range(40))):.1f}"


def repaints(window: Window) -> dict[str, str]:
    gantt, figures = window.board.gantt, {}
    window.board.showing_tools.click()
    gantt.fit()
    figures["Repaint, whole plan"] = median_ms(lambda _: None, gantt.viewport())
    gantt.squeeze_rows(True)
    figures["Repaint, whole plan and all machines"] = median_ms(lambda _: None, gantt.viewport())
    gantt.squeeze_rows(False)
    gantt.scroll_to(gantt.rows.total / 3)
    gantt.show_time(86_400, 3 * 86_400)
    figures["Repaint while panning two days, with labels"] = median_ms(lambda _: gantt.pan(3, 0), window.board)
    schedule = gantt.schedule
    assert schedule is not None
    op = next(
        op for x in range(600, 1200, 9) for y in range(300, 600, 9) if (op := gantt.op_at(QPoint(x, y).toPointF()))
    )
    grip = bar_rect(schedule, op, gantt.rows, gantt.frame).center().toPoint()
    QTest.mousePress(gantt.viewport(), Qt.MouseButton.LeftButton, pos=grip)
    free = Qt.KeyboardModifier.AltModifier  # without snapping, every step is a new preview
    figures["Drag preview and its repaint"] = median_ms(
        lambda n: _move(gantt.viewport(), grip + QPoint(20 + 5 * n, 0), free), gantt.viewport()
    )
    assert gantt.preview is not None and gantt.preview.schedule is not None
    QTest.keyClick(gantt, Qt.Key.Key_Escape)
    QTest.mouseRelease(gantt.viewport(), Qt.MouseButton.LeftButton, pos=grip)
    figures |= drop_and_overview(window, grip)
    window.pages.setCurrentWidget(page := window.tables["setups"])
    QApplication.processEvents()
    bar = page.grid.verticalScrollBar()
    figures["Setup matrix, scrolled by a row"] = median_ms(
        lambda n: (bar.setValue(n % 15), QApplication.processEvents()), bar
    )
    figures["Setup matrix, full repaint"] = median_ms(lambda _: None, page.grid.viewport())
    figures["Setup matrix, one edit"] = median_ms(lambda n: page.grid.cells.write("", {(1, 2): str(n)}), bar)
    return figures


def drop_and_overview(window: Window, grip: QPoint) -> dict[str, str]:
    gantt, pages, figures = window.board.gantt, window.pages, {}
    to, plain = grip + QPoint(150, 0), Qt.KeyboardModifier.NoModifier

    def hold() -> None:
        QTest.mousePress(gantt.viewport(), Qt.MouseButton.LeftButton, pos=grip)
        _move(gantt.viewport(), to, plain)

    def drop() -> None:
        QTest.mouseRelease(gantt.viewport(), Qt.MouseButton.LeftButton, pos=to)
        gantt.viewport().repaint()

    def open_overview() -> None:
        pages.turn_to(pages.overview)
        wait_until(lambda: pages.overview.overview is not None)
        pages.overview.repaint()

    def timed_and_stall(name: str, work: Callable[[], object]) -> None:
        stall = longest_stall(window, lambda: figures.update({name: f"{1000 * timed(work)[0]:.0f}"}))
        figures[f"{name}: stall"] = stall

    timed_and_stall("Drag held, until its repair shows", lambda: (hold(), wait_until(lambda: gantt.repair is not None)))
    QTest.keyClick(gantt, Qt.Key.Key_Escape)
    drop()
    hold()
    timed_and_stall("Drop at once, until the repaired plan shows", drop)
    timed_and_stall("Overview, until it shows", open_overview)
    return figures


def _move(widget: QWidget, to: QPoint, modifiers: Qt.KeyboardModifier) -> None:
    buttons = Qt.MouseButton.NoButton, Qt.MouseButton.LeftButton
    QApplication.sendEvent(widget, QMouseEvent(QEvent.Type.MouseMove, to, widget.mapToGlobal(to), *buttons, modifiers))


def measure(window: Window, path: Path, folder: Path) -> dict[str, str]:
    document = window.document
    document.open(None)
    figures = {"Stall while opening": longest_stall(window, lambda: window.files.open_path(path))}
    figures["Stall in Optimise"] = longest_stall(window, lambda: window.planning.run("optimise", 10))
    schedule, project = document.schedule, document.project
    assert schedule is not None
    for name, file, write in (
        ("Stall while exporting", "s.xlsx", lambda to, job: export_shifts(schedule, to, progress=job.report_or_cancel)),
        ("Stall while saving", "p.packplan", lambda to, job: save_project(project, to)),
    ):
        figures[name] = longest_stall(window, partial(write_patiently, window, folder / file, lambda: None, write))
    document.open(None)
    figures["Stall while opening a project"] = longest_stall(
        window, lambda: window.files.open_path(folder / "p.packplan")
    )
    figures |= repaints(window)
    window.pages.setCurrentIndex(0)
    figures["Stall in MSSS"] = longest_stall(window, lambda: window.planning.run("msss", 10))
    window.planning.run("optimise", 60)
    began = time.perf_counter()
    wait_until(lambda: time.perf_counter() > began + 3)
    window.planning.runner.stop()
    figures["Stop, until the plan is on the board"] = (
        f"{1000 * timed(lambda: wait_until(lambda: not window.planning.runner.busy))[0]:.0f}"
    )
    return figures


def main() -> None:
    options = parser(__doc__).parse_args()
    cases = options.cases or ["line", "giant", "works"]
    with tempfile.TemporaryDirectory() as folder:
        os.environ["PACKPLAN_HOME"] = folder
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # warm means compiled
        warm_up()
        starts = [
            timed(lambda: subprocess.run([sys.executable, "-c", _START_UP], check=True, timeout=60))[0]
            for _ in range(5)
        ]
        print(f"Start-up to the start page: {statistics.median(starts):.2f} s\n")
        application()
        bench = Workbench()
        bench.window.setGeometry(0, 0, 1920, 1080)
        bench.begin(None)
        wait_until(lambda: bench.kernels.is_ready("optimise"))
        columns = [measure(bench.window, path_of(options.data, case), Path(folder)) for case in cases]
        print_header("Milliseconds", *cases)
        for name in sorted(columns[0]):
            print_row(name, *(column[name] for column in columns))
        bench.autosave.clear()


if __name__ == "__main__":
    main()
