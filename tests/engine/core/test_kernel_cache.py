"""Whatever has happened to the cache, the kernels give the right answer. A toy kernel stands in for the engine."""

import os
import tempfile
import threading
from pathlib import Path

import pytest

from packplan.engine.core import jit, kernel_cache


def _double(number):
    return 2 * number


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PACKPLAN_CACHE", str(tmp_path / "快取"))
    monkeypatch.setattr(kernel_cache, "damage_found", threading.Event())
    monkeypatch.setattr(kernel_cache, "_used", set())
    monkeypatch.setattr(jit, "kernels", [])
    kernel_cache.cache_folder.cache_clear()
    yield tmp_path / "快取"
    kernel_cache.cache_folder.cache_clear()


def start(number=21):
    """Use the kernel as a new process would. True if it came from the cache."""
    double = jit.kernel(_double)
    assert repr(double(number)) == repr(2 * number)
    kernel_cache.mark_compiled("work.toy")
    return bool(double.stats.cache_hits)


def is_marked():
    return kernel_cache.is_marked_compiled("work.toy")


def zero_the_middle(path):
    content = bytearray(path.read_bytes())
    middle = len(content) // 2
    content[middle - 20 : middle + 20] = bytes(40)
    path.write_bytes(content)


DAMAGE = {
    "emptied": lambda path: path.write_bytes(b""),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:-9]),
    "all zeros": lambda path: path.write_bytes(bytes(path.stat().st_size)),
    "zeros inside": zero_the_middle,
}


def test_a_kernel_is_compiled_once():
    assert [is_marked(), start(), is_marked(), start()] == [False, False, True, True]
    assert not kernel_cache.damage_found.is_set()


@pytest.mark.parametrize("kind", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_again(damage, kind, folder):
    start()
    DAMAGE[damage](next(folder.rglob(kind)))
    assert [start(), kernel_cache.damage_found.is_set(), start()] == [False, True, True]


@pytest.mark.parametrize(
    ("kind", "damage"), [("*.nbi", DAMAGE["emptied"]), ("*.nbc", Path.unlink), ("*.toy", DAMAGE["all zeros"])]
)
def test_damage_is_known_before_anything_is_loaded(kind, damage, folder):
    start()
    damage(next(folder.rglob(kind)))
    assert (is_marked(), kernel_cache.damage_found.is_set()) == (False, True)
    start()
    assert is_marked()


def test_code_for_another_signature_is_never_run(folder):
    start(21)
    start(0.25)
    for_whole_numbers, for_fractions = sorted(folder.rglob("*.nbc"))
    for_fractions.write_bytes(for_whole_numbers.read_bytes())
    assert not start(0.25)


def test_a_full_disk_only_costs_compiling_again(monkeypatch):
    write = Path.write_bytes

    def write_only_small_files(path, content):
        if len(content) > 1000:
            raise OSError("No space left on device")
        write(path, content)

    monkeypatch.setattr(Path, "write_bytes", write_only_small_files)
    assert [start(), is_marked(), start()] == [False, False, False]
    assert not kernel_cache.damage_found.is_set()


@pytest.mark.parametrize(("owner", "call"), [(os, "replace"), (Path, "read_bytes")])
def test_a_file_that_a_virus_scanner_holds_is_neither_lost_nor_called_damaged(owner, call, hold):
    hold(owner, call, times=3)
    assert [start(), is_marked(), start(), kernel_cache.damage_found.is_set()] == [False, True, True, False]


def test_an_unwritable_folder_is_tried_once(monkeypatch):
    """On Windows, `tempfile` takes a refusal for a name in use, and tries again for hours."""

    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(Path, "touch", refuse)
    monkeypatch.setattr(tempfile, "_mkstemp_inner", lambda *_: pytest.fail("tempfile was used"))
    assert kernel_cache.cache_folder() is None
    assert [start(), is_marked()] == [False, False]
