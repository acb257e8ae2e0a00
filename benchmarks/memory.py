"""Peak memory on the synthetic plants of `limits`, as on a PC with many cores. Each run has a process of its own."""

import argparse
import os
import threading
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from unittest.mock import patch

from benchmarks.common import peak_gib, print_header, print_row, warm_up
from benchmarks.limits import PLANTS
from packplan.engine.solve import solve

TARGET_GIB = 3


def measure(case: str, method: str, cores: int, seconds: float) -> str:
    warm_up()
    plant, threads = PLANTS[case](), []
    with patch.object(os, "sched_getaffinity", lambda _: range(cores)):
        solve(plant, method, time_limit=seconds, progress=lambda _: threads.append(threading.active_count()))
    return f"{peak_gib():.2f} ({max(threads)} threads)"


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("cases", nargs="*", help=f"some of {', '.join(PLANTS)}")
    arguments.add_argument("--cores", type=int, default=16)
    arguments.add_argument("--seconds", type=float, default=60)
    arguments.add_argument("--methods", nargs="+", default=["optimise", "mspi"])
    options = arguments.parse_args()
    print_header(f"Peak GiB; the target is {TARGET_GIB}", *options.methods)
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for case in options.cases or ("largest", "one-stage", "eleven-stages"):
            runs = [pool.submit(measure, case, method, options.cores, options.seconds) for method in options.methods]
            print_row(case, *(run.result() for run in runs))


if __name__ == "__main__":
    main()
