"""A run as the command line and the Python API make it: the caller waits, and can be interrupted."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait

from packplan.engine import solve as methods
from packplan.engine import warmup
from packplan.engine.control import Progress
from packplan.engine.result import Result
from packplan.io.inputs import Loaded

_LISTEN_S = 0.05
_loaded: set[str] = set()


def prepare(parts: Iterable[str], warn: Callable[[str], None], note: Callable[[str], None] | None = None) -> None:
    """Load these parts of the engine, compiling what must be. `note` hears of the usual wait, and `warn` of a fault."""
    parts = [part for part in parts if part not in _loaded]
    if not all(map(warmup.is_compiled, parts)):
        if warmup.cache_is_damaged():
            warn("The engine's cache was damaged, and is being rebuilt. This takes a minute or two.")
        elif not warmup.can_cache():
            warn("Compiling the engine, since its cache folder cannot be written. Set PACKPLAN_CACHE to one that can.")
        elif note is not None:
            note("Compiling the engine. This takes a minute or two, once.")
    for part in parts:
        warmup.warm_up(part)
        _loaded.add(part)
    warmup.forget_damage()


def run(
    loaded: Loaded,
    method: str,
    *,
    time_limit: float | None,
    iterations: int | None,
    seed: int,
    fresh: bool,
    stop: Callable[[], bool] | None,
    progress: Callable[[Progress], None] | None,
) -> Result:
    """The work is in another thread, since Python hears Ctrl+C neither in a kernel nor, on Windows, in a long wait."""
    interrupted = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        try:
            work = pool.submit(
                methods.solve, loaded.plant, method, time_limit=time_limit, iterations=iterations, seed=seed,
                start_from=loaded.board(), freeze_s=loaded.project.freeze_s,
                released=None if fresh else loaded.project.released,
                stop=lambda: interrupted.is_set() or (stop is not None and stop()), progress=progress,
            )  # fmt: skip
            while not work.done():
                wait([work], _LISTEN_S)
        finally:
            interrupted.set()
    return work.result()
