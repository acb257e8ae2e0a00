"""Setting a checkout up. Nothing is really installed."""

import io
import os
import shutil
import sys

import pytest

from tools import bootstrap


@pytest.fixture
def install_as_root(monkeypatch, capsys):
    """Gives each command that was run, with what the user had been told before it."""

    def install(answer=None):
        commands = []
        monkeypatch.setattr(os, "geteuid", lambda: 0, raising=False)
        monkeypatch.setattr(shutil, "which", lambda name: name)
        monkeypatch.setattr(bootstrap, "_call", lambda *words: commands.append((words, capsys.readouterr().err)))
        monkeypatch.setattr(sys, "stdin", io.StringIO(answer))
        for stream in (sys.stdin, sys.stderr):
            monkeypatch.setattr(stream, "isatty", lambda: answer is not None)
        bootstrap.install_libraries({"libabsent.so.1": "libabsent1"})
        return commands

    return install


@pytest.mark.parametrize("answer", [None, "\n", "Y\n"])
def test_root_is_told_the_whole_command_before_the_system_is_touched(answer, install_as_root):
    (_, told), (install, _) = install_as_root(answer)
    assert "libabsent1" in install
    assert " ".join(install) in told


@pytest.mark.parametrize("answer", ["n\n", ""])
def test_at_a_terminal_root_may_decline(answer, install_as_root):
    assert install_as_root(answer) == []


def test_ctrl_c_leaves_the_child_to_finish(run_python):
    code = """
import signal, sys, threading
from tools.bootstrap import wait_for
threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
sys.exit(wait_for([sys.executable, "-c", "import time; time.sleep(1); print('saved')"]))
"""
    done = run_python(code)
    assert (done.returncode, done.stdout, done.stderr) == (0, "saved\n", "")
