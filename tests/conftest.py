import gc
import math
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.quick import quick_set

ROOT = Path(__file__).parents[1]
os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["PYTHONPATH"] = str(ROOT)
if sys.platform == "win32":  # offscreen Qt does not ask Windows for its fonts
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell starts a background job deaf to Ctrl+C

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run only the sample that tests/quick.py describes")


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        chosen = quick_set(items)
        config.hook.pytest_deselected(items=list(set(items) - set(chosen)))
        items[:] = chosen


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes():
    """Compile here, before the workers start, so that each of them only has to load."""
    from packplan.cli import main
    from packplan.engine import warmup

    if not all(map(warmup.is_compiled, warmup.PARTS)):
        main(["compile"])


@pytest.fixture(scope="session", autouse=True)
def _kernels():
    from packplan.engine import warmup

    for part in warmup.PARTS:
        warmup.warm_up(part)
    gc.freeze()  # or every full collection would go through numba's many objects


@pytest.fixture(autouse=True)
def _own_home(tmp_path, monkeypatch):
    from packplan import text

    monkeypatch.setenv("PACKPLAN_HOME", str(tmp_path / "home"))
    yield
    text.set_translator(str)


@pytest.fixture
def run_python():
    def run(code, *arguments):
        command = [sys.executable, "-c", code, *map(str, arguments)]
        environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
        return subprocess.run(command, capture_output=True, encoding="utf-8", env=environment, timeout=300)

    return run


@pytest.fixture
def short_steps(monkeypatch):
    """For tests of what the search guarantees, however little it searches."""
    from packplan.engine.methods.search import worker

    monkeypatch.setattr(worker, "_MOVES_A_STEP", 3_000)


@pytest.fixture
def no_pauses(monkeypatch):
    from packplan import held_files

    monkeypatch.setattr(held_files, "PAUSES_S", (0,) * len(held_files.PAUSES_S))


@pytest.fixture
def hold(monkeypatch, no_pauses):
    """`hold(Path, "open", times=3)` has that call refused, as Windows does while another program holds the file."""

    def refuse(owner, call, times=math.inf, only=None):
        real = getattr(owner, call)

        def held(file, *arguments, **options):
            nonlocal times
            if times > 0 and only in (None, file):
                times -= 1
                raise PermissionError(13, "Permission denied")
            return real(file, *arguments, **options)

        monkeypatch.setattr(owner, call, held)

    return refuse
