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
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from benchmarks.common import parser, path_of, print_header, print_row, timed, warm_up
from benchmarks.drags import drags
from packplan.engine.analysis.changes import release_of
from packplan.engine.replan.edits import move
from packplan.gui.controllers.board_expedite import expedite_order
from packplan.gui.controllers.files import write_patiently
from packplan.gui.gantt.filters import Filter
from packplan.gui.gantt.layout import bar_rect
from packplan.gui.shell.app import Workbench, application
from packplan.gui.shell.window import Window
from packplan.gui.tables.order_commands import OrderCommands
from packplan.io.project import save_project
from packplan.io.write.shift_sheets import export_shifts

_DROPS = 20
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


def _rest(seconds: float) -> None:
    until = time.perf_counter() + seconds
    wait_until(lambda: time.perf_counter() > until)


def longest_stall(window: Window, work: Callable[[], object]) -> str:
    """The longest gap between the ticks of a 5 ms timer, until the result is on the screen."""
    ticks, timer = [time.perf_counter()], QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    work()
    wait_until(lambda: not window.planning.runner.busy)
    _rest(0.5)
    return f"{1000 * max(later - earlier for earlier, later in pairwise(ticks)):.0f}"


def median_ms(step: Callable[[int], object], surface: QWidget) -> str:
    def frame(number: int) -> float:
        return timed(lambda: (step(number), surface.repaint()))[0]

    return f"{1000 * statistics.median(map(frame, range(40))):.1f}"


def repaints(window: Window) -> dict[str, str]:
    gantt, figures = window.board.gantt, {}
    if not window.board.showing_tools.isChecked():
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
    # The most to draw: the largest family tree, at its stage of most machines.
    lot = max(schedule.plant.orders.values(), key=len)[-1]
    op = max(
        schedule.plant.ops.of_lot(lot), key=lambda op: len(schedule.plant.machines_of(schedule.plant.ops.stage[op]))
    )
    window.board.go_to(op)
    gantt.show_time(schedule.start[op] - 86_400, schedule.start[op] + 86_400)
    grip = bar_rect(schedule, op, gantt.rows, gantt.frame).center().toPoint()
    QTest.mousePress(gantt.viewport(), Qt.MouseButton.LeftButton, pos=grip)
    free = Qt.KeyboardModifier.AltModifier  # without snapping, every step is a new preview
    figures["Drag preview and its repaint"] = median_ms(
        lambda n: _move(gantt.viewport(), grip + QPoint(20 + 5 * n, 0), free), gantt.viewport()
    )
    assert gantt.preview is not None and gantt.preview.schedule is not None
    QTest.keyClick(gantt, Qt.Key.Key_Escape)
    QTest.mouseRelease(gantt.viewport(), Qt.MouseButton.LeftButton, pos=grip)
    return figures | held_drag(window, grip)


def setup_matrix(window: Window) -> dict[str, str]:
    window.pages.setCurrentWidget(page := window.tables["setups"])
    QApplication.processEvents()
    bar = page.grid.verticalScrollBar()
    return {
        "Setup matrix, scrolled by a row": median_ms(
            lambda n: (bar.setValue(n % 15), QApplication.processEvents()), bar
        ),
        "Setup matrix, full repaint": median_ms(lambda _: None, page.grid.viewport()),
        "Setup matrix, one edit": median_ms(lambda n: page.grid.cells.write("", {(1, 2): str(n)}), bar),
        "Setup matrix, one edit: stall": longest_stall(window, lambda: page.grid.cells.write("", {(1, 2): "99"})),
    }


def drops(window: Window) -> dict[str, str]:
    """Each is let go at once, so none of its repair is known yet."""
    gantt, document, seconds = window.board.gantt, window.document, []
    schedule = document.schedule
    assert schedule is not None

    def drop_all() -> None:
        for drag in drags(schedule, _DROPS, seed=1):
            assert document.schedule is not None
            dropped, began = move(document.schedule, [drag]).schedule, time.perf_counter()
            gantt.drop("", dropped)
            gantt.viewport().repaint()
            seconds.append(time.perf_counter() - began)
            _rest(0.02)
            document.undo_stack.undo()
            _rest(0.02)

    stall = longest_stall(window, drop_all)
    return {
        "Drop, until the repaired plan shows, nine in ten": f"{1000 * statistics.quantiles(seconds, n=10)[-1]:.0f}",
        "Stall in drops and their undoing": stall,
    }


def commands(window: Window) -> dict[str, str]:
    document, board, plant = window.document, window.board, window.document.plant
    assert plant is not None
    order = next(name for name, lots in reversed(plant.orders.items()) if len(lots) == 1)

    orders = OrderCommands(window, document)
    steps: dict[str, Callable[[], object]] = {
        "Stall in Expedite": lambda: expedite_order(window, document, board, order),
        "Stall in Split": lambda: orders.split([order]),
        "Stall in Hold": lambda: orders.hold([order]),
        "Stall in filtering by family": lambda: board.gantt.set_filter(Filter(family=plant.families[0])),
        "Stall in opening Changes": lambda: window.pages.turn_to(window.pages.changes),
    }
    steps_before = document.undo_stack.index()
    confirming = QTimer(interval=100)
    confirming.timeout.connect(_confirm)
    confirming.start()
    figures = {name: longest_stall(window, step) for name, step in steps.items()}
    confirming.stop()
    assert document.undo_stack.index() == steps_before + 3
    return figures


def _confirm() -> None:
    dialog = QApplication.activeModalWidget()
    if dialog is not None and not isinstance(dialog, QProgressDialog):
        QTest.keyClick(dialog, Qt.Key.Key_Return)


def held_drag(window: Window, grip: QPoint) -> dict[str, str]:
    gantt = window.board.gantt

    def hold_still() -> None:
        QTest.mousePress(gantt.viewport(), Qt.MouseButton.LeftButton, pos=grip)
        _move(gantt.viewport(), grip + QPoint(150, 0), Qt.KeyboardModifier.NoModifier)
        wait_until(lambda: gantt.repair is not None)

    figures = timed_with_stall(window, "Drag held, until its repair shows", hold_still)
    QTest.keyClick(gantt, Qt.Key.Key_Escape)
    QTest.mouseRelease(gantt.viewport(), Qt.MouseButton.LeftButton, pos=grip)
    return figures


def overview(window: Window) -> dict[str, str]:
    pages = window.pages

    def show() -> None:
        pages.turn_to(pages.overview)
        wait_until(lambda: pages.overview.overview is not None)
        pages.overview.repaint()

    return timed_with_stall(window, "Overview, until it shows", show)


def timed_with_stall(window: Window, name: str, work: Callable[[], object]) -> dict[str, str]:
    seconds: list[float] = []
    stall = longest_stall(window, lambda: seconds.append(timed(work)[0]))
    return {name: f"{1000 * seconds[0]:.0f}", f"{name}: stall": stall}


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
    assert document.schedule is not None
    document.release(release_of(document.schedule, None))  # so that each edit is also compared with a release
    for part in (repaints, drops, overview, commands, setup_matrix):
        figures |= part(window)
        window.board.show_all()
        window.pages.turn_to(window.board)
    figures["Stall in MSSS"] = longest_stall(window, lambda: window.planning.run("msss", 10))
    window.planning.run("optimise", 60)
    _rest(3)
    window.planning.runner.stop()
    figures["Stop, until the plan is on the board"] = (
        f"{1000 * timed(lambda: wait_until(lambda: not window.planning.runner.busy))[0]:.0f}"
    )
    return figures


def main() -> None:
    options = parser(__doc__).parse_args()
    cases = options.cases or ["floor", "line", "giant", "works"]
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
