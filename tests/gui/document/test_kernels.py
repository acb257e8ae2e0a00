"""Whenever the engine must be compiled, the window says why. Nothing is really compiled here."""

import threading

import pytest

from packplan.engine import warmup
from packplan.engine.core import kernel_cache
from packplan.gui.document import kernels


class Engine:
    """Notes what the user had been told when each part was compiled, and where."""

    def __init__(self, monkeypatch, qtbot):
        self.compiled, self.events, self.other_process_works = set(), [], True
        self._qtbot = qtbot
        monkeypatch.setattr(kernel_cache, "damage_found", threading.Event())
        monkeypatch.setattr(warmup, "PARTS", ("board",))
        monkeypatch.setattr(warmup, "is_compiled", self.compiled.__contains__)
        monkeypatch.setattr(warmup, "warm_up", self._warm_up)
        monkeypatch.setattr(kernels, "_compile_elsewhere", self._compile_elsewhere)

    def _compile_elsewhere(self, part, stop):
        self.events.append(("elsewhere", self.kernels.notice))
        if self.other_process_works:
            self.compiled.add(part)

    def _warm_up(self, part):
        if part not in self.compiled:
            self.events.append(("here", self.kernels.notice))

    def start(self):
        self.kernels = kernels.Kernels()
        self.kernels.start()
        self._qtbot.waitUntil(lambda: self.kernels.board_is_ready and not self.kernels.compiling, timeout=60_000)
        self.kernels.stop()
        assert self.kernels.notice == ""
        return self.events


@pytest.fixture
def engine(monkeypatch, qtbot):
    return Engine(monkeypatch, qtbot)


def test_a_whole_cache_needs_no_word(engine):
    engine.compiled.add("board")
    assert engine.start() == []


def test_the_first_start_compiles_in_another_process(engine):
    ((where, notice),) = engine.start()
    assert where == "elsewhere" and "once" in notice


def test_a_damaged_cache_is_rebuilt_with_a_word(engine):
    kernel_cache.damage_found.set()
    ((where, notice),) = engine.start()
    assert where == "elsewhere" and "damaged" in notice


def test_the_window_warns_before_it_compiles_itself(engine):
    engine.other_process_works = False
    where, notice = engine.start()[-1]
    assert where == "here" and "may pause" in notice


def test_an_unwritable_cache_folder_is_named_as_the_cause(engine, monkeypatch):
    monkeypatch.setattr(kernel_cache, "cache_folder", lambda: None)
    ((where, notice),) = engine.start()
    assert where == "here" and "cannot be written" in notice
