"""A newcomer's first start, with nothing compiled: the window's own preparation, and its first plan of a sample."""

import os
import tempfile
import threading
import time
from importlib.resources import files
from pathlib import Path

TO_MSPI_S, THEN_TO_OPTIMISE_S = 25, 90


def measure() -> tuple[float, float]:
    """The seconds until MSPI's plan, with the imports, and from then until Optimise is ready."""
    began = time.perf_counter()
    from PySide6.QtCore import QCoreApplication

    from packplan.engine import warmup
    from packplan.engine.solve import solve
    from packplan.gui.document.kernels import Kernels
    from packplan.io.read.workbook import read_workbook

    application, kernels, never = QCoreApplication([]), Kernels(), threading.Event()
    kernels.start()
    plant = read_workbook(Path(str(files("packplan") / "resources/samples/week.xlsx"))).plant()
    kernels.wait(warmup.parts_for("mspi"), never)
    solve(plant, "mspi")
    planned = time.perf_counter()
    kernels.wait(warmup.parts_for("optimise"), never)
    ready = time.perf_counter()
    kernels.stop()
    application.shutdown()
    return planned - began, ready - planned


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["PACKPLAN_CACHE"] = folder  # before the engine is imported
        to_mspi, then = measure()
    from benchmarks.common import print_header, print_row

    print_header("From a cold start", "Seconds", "Target")
    print_row("MSPI's plan of week", f"{to_mspi:.0f}", TO_MSPI_S)
    print_row("From then until Optimise is ready", f"{then:.0f}", THEN_TO_OPTIMISE_S)


if __name__ == "__main__":
    main()
