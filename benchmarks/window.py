"""The real window at 1920×1080: start-up, repaints, drags, and the longest stalls. It needs a screen."""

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
from packplan.engine.analysis.batches import batches_of
from packplan.engine.analysis.changes import release_of
from packplan.engine.model.lots import Op
from packplan.engine.replan.edits import move
from packplan.engine.schedule import Schedule
from packplan.gui.controllers.board_expedite import expedite_order
from packplan.gui.controllers.files import write_patiently
from packplan.gui.gantt.layout import bar_rect
from packplan.gui.shell.app import Workbench, application
from packplan.gui.shell.window import Window
from packplan.gui.tables.order_commands import OrderCommands
from packplan.io.project import save_project
from packplan.io.write.shift_sheets import export_shifts

Seconds = dict[str, float]
_DROPS = 20
_STALLS = "Longest stall in "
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


def longest_stall(window: Window, work: Callable[[], object]) -> float:
    """The longest gap between the ticks of a 5 ms timer, until the result is on the screen."""
    ticks, timer = [time.perf_counter()], QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    work()
    wait_until(lambda: not window.planning.runner.busy)
    _rest(0.5)
    return max(later - earlier for earlier, later in pairwise(ticks))


def median_frame(step: Callable[[int], object], surface: QWidget) -> float:
    def frame(number: int) -> float:
        return timed(lambda: (step(number), surface.repaint()))[0]

    return statistics.median(map(frame, range(40)))


def repaints(window: Window) -> Seconds:
    gantt, figures = window.board.gantt, {}
    if not window.board.showing_resources.isChecked():
        window.board.showing_resources.click()
    gantt.fit()
    gantt.squeeze_rows(True)
    figures["Repaint of the whole plan, with all machines"] = median_frame(lambda _: None, gantt.viewport())
    gantt.squeeze_rows(False)
    gantt.scroll_to(gantt.rows.total / 3)
    gantt.show_time(86_400, 3 * 86_400)
    figures["Repaint while panning two days, with labels"] = median_frame(lambda _: gantt.pan(3, 0), window.board)
    schedule = gantt.schedule
    assert schedule is not None
    # The most to draw: the largest family tree, at its stage of most machines, and the fullest batch.
    plant = schedule.plant
    way = plant.ops.of_lot(max(plant.orders.values(), key=len)[-1])
    ops = [max(way, key=lambda op: len(plant.machines_of(plant.ops.stage[op])))]
    batches = batches_of(schedule)
    ops += [int(batches.leaders[batches.size.argmax()])] * bool(batches.room.any())
    previews, first_previews = zip(*(drag_preview(window, schedule, op) for op in ops), strict=True)
    return figures | {"Drag preview and its repaint": max(previews), "The first preview of a drag": max(first_previews)}


def drag_preview(window: Window, schedule: Schedule, op: Op) -> tuple[float, float]:
    """The usual time, and the first."""
    gantt = window.board.gantt
    window.board.go_to(op)
    gantt.select(schedule.batch_of(op))
    gantt.show_time(schedule.start[op] - 86_400, schedule.start[op] + 86_400)
    grip = bar_rect(schedule, op, gantt.rows, gantt.frame).center().toPoint()
    QTest.mousePress(gantt.viewport(), Qt.MouseButton.LeftButton, pos=grip)
    free = Qt.KeyboardModifier.AltModifier  # without snapping, every step is a new preview
    first, _ = timed(lambda: (_move(gantt.viewport(), grip + QPoint(15, 0), free), gantt.viewport().repaint()))
    seconds = median_frame(lambda n: _move(gantt.viewport(), grip + QPoint(20 + 5 * n, 0), free), gantt.viewport())
    assert gantt.preview is not None
    QTest.keyClick(gantt, Qt.Key.Key_Escape)
    QTest.mouseRelease(gantt.viewport(), Qt.MouseButton.LeftButton, pos=grip)
    return seconds, first


def drops(window: Window) -> Seconds:
    """Each is let go at once, so none of its repair is known yet."""
    gantt, document, seconds = window.board.gantt, window.document, []
    schedule = document.schedule
    assert schedule is not None

    def drop_all() -> None:
        for drag in chosen:
            dropped, began = move(schedule, [drag]).schedule, time.perf_counter()
            gantt.drop("", dropped)
            gantt.viewport().repaint()
            seconds.append(time.perf_counter() - began)
            _rest(0.02)
            document.undo_stack.undo()
            _rest(0.02)

    chosen = list(drags(schedule, _DROPS, seed=1))
    stall = longest_stall(window, drop_all)
    return {
        "Drop, until the repaired plan shows, nine in ten": statistics.quantiles(seconds, n=10)[-1],
        _STALLS + "drops and their undoing": stall,
    }


def pages(window: Window) -> Seconds:
    tabs, side = window.pages, window.side

    def overview() -> None:
        tabs.turn_to(tabs.overview)
        wait_until(lambda: tabs.overview.overview is not None)

    steps = overview, lambda: tabs.turn_to(tabs.changes), lambda: side.turn_to(side.compare)
    stall = max(longest_stall(window, step) for step in steps)
    side.turn_to(side.warnings)
    return {_STALLS + "turning to Overview, Changes or Compare": stall}


def edits(window: Window) -> Seconds:
    document, plant = window.document, window.document.plant
    assert plant is not None
    order = min(reversed(plant.orders), key=lambda name: len(plant.orders[name]))

    def edit_a_setup() -> None:
        window.pages.setCurrentWidget(page := window.tables["setups"])
        QApplication.processEvents()
        page.grid.cells.write("", {(1, 2): "99"})

    steps = (
        lambda: expedite_order(window, document, window.board, order),
        lambda: OrderCommands(window, document).hold([order]),
        edit_a_setup,
    )
    steps_before = document.undo_stack.index()
    confirming = QTimer(interval=100)
    confirming.timeout.connect(_confirm)
    confirming.start()
    stall = max(longest_stall(window, step) for step in steps)
    confirming.stop()
    assert document.undo_stack.index() == steps_before + len(steps)
    return {_STALLS + "Expedite, Hold or an edit of a table": stall}


def _confirm() -> None:
    dialog = QApplication.activeModalWidget()
    if dialog is not None and not isinstance(dialog, QProgressDialog):
        QTest.keyClick(dialog, Qt.Key.Key_Return)


def _move(widget: QWidget, to: QPoint, modifiers: Qt.KeyboardModifier) -> None:
    buttons = Qt.MouseButton.NoButton, Qt.MouseButton.LeftButton
    QApplication.sendEvent(widget, QMouseEvent(QEvent.Type.MouseMove, to, widget.mapToGlobal(to), *buttons, modifiers))


def measure(window: Window, path: Path, folder: Path) -> Seconds:
    document = window.document
    document.open(None)
    files = [longest_stall(window, lambda: window.files.open_path(path))]
    running = longest_stall(window, lambda: window.planning.run("optimise", 10))
    schedule, project = document.schedule, document.project
    assert schedule is not None
    for file, write in (
        ("s.xlsx", lambda to, job: export_shifts(schedule, to, progress=job.report_or_cancel)),
        ("p.packplan", lambda to, job: save_project(project, to)),
    ):
        files.append(longest_stall(window, partial(write_patiently, window, folder / file, lambda: None, write)))
    document.release(release_of(schedule, None))  # so that each edit is also compared with a release
    figures = {}
    for part in (repaints, drops, pages, edits):
        figures |= part(window)
        window.pages.turn_to(window.board)
    figures |= {_STALLS + "opening, saving or exporting": max(files), _STALLS + "Optimise": running}
    window.planning.run("optimise", 60)
    _rest(3)
    window.planning.runner.stop()
    stopping, _ = timed(lambda: wait_until(lambda: not window.planning.runner.busy))
    return figures | {"Stop, until the plan is on the board": stopping}


def main() -> None:
    options = parser(__doc__).parse_args()
    cases = options.cases or ["works", "giant", "fleet"]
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
        for name in columns[0]:
            print_row(name, *(f"{1000 * column[name]:.0f}" for column in columns))
        bench.autosave.clear()


if __name__ == "__main__":
    main()
