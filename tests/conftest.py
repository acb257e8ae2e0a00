import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parents[1]
os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["PYTHONPATH"] = str(ROOT)

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _kernels():
    from packplan.engine import warmup

    for part in warmup.PARTS:
        warmup.warm_up(part)


@pytest.fixture(autouse=True)
def _own_home(tmp_path, monkeypatch):
    from packplan import text

    monkeypatch.setenv("PACKPLAN_HOME", str(tmp_path / "home"))
    yield
    text.set_translator(str)


@pytest.fixture
def run_python():
    def run(code, *arguments):
        return subprocess.run(
            [sys.executable, "-c", code, *map(str, arguments)], capture_output=True, text=True, timeout=300
        )

    return run
