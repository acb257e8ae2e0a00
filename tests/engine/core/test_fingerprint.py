"""A kernel's fingerprint changes with everything that its code depends on, and with nothing else."""

import importlib
import sys
import textwrap

import llvmlite.binding
import pytest

from packplan.engine.core import fingerprint, jit, kernel_cache

FILES = {
    "toy_parts": """
        from enum import IntEnum
        from typing import NamedTuple

        from packplan.engine.core.jit import inline, subroutine

        STEP = 3
        UNUSED = 100

        class Side(IntEnum):
            LEFT = 1
            RIGHT = 2

        class Ends(NamedTuple):
            low: int
            high: int

        class Work(NamedTuple):
            ends: Ends
            count: int

        @inline
        def innermost(number):
            return number + STEP

        @subroutine
        def helper(number):
            return 2 * innermost(number)  # twice

        @inline
        def not_called(number):
            return number - 50
    """,
    "toy_loop": """
        from packplan.engine.core.jit import kernel
        from toy_parts import Side, Work, helper

        @kernel
        def loop(work: Work) -> int:
            def shifted(number):
                return number + 7

            return shifted(helper(work.ends.low)) * work.count + Side.RIGHT.value
    """,
}
COUNTS = {
    "its own code": ("* work.count", "+ work.count"),
    "a function within it": ("number + 7", "number + 8"),
    "a helper in another file": ("2 * innermost", "5 * innermost"),
    "that helper's helper": ("number + STEP", "number - STEP"),
    "a constant": ("STEP = 3", "STEP = 4"),
    "a member of an enumeration": ("RIGHT = 2", "RIGHT = 9"),
    "the order of its argument's fields": ("ends: Ends\n    count: int", "count: int\n    ends: Ends"),
    "the order of a field's fields": ("low: int\n    high: int", "high: int\n    low: int"),
    "whether a helper is inlined": ("@subroutine", "@inline"),
}
DOES_NOT_COUNT = {
    "a comment": ("# twice", "# doubled\n    # and returned"),
    "a helper's docstring": ("def helper(number):", 'def helper(number):\n    """Doubles it."""'),
    "its own docstring": ("-> int:", '-> int:\n    """Of toys."""'),
    "a tuple's docstring": ("count: int", 'count: int\n    """How many."""'),
    "its place in the file": ("@kernel", "\n\n\n@kernel"),
    "a constant that it does not use": ("UNUSED = 100", "UNUSED = 101"),
    "a helper that it does not call": ("number - 50", "number - 51"),
}


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Gives the toy kernel and its argument as a new process would find them, with one text in its files replaced."""
    monkeypatch.setattr(sys, "path", [str(tmp_path), *sys.path])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(jit, "kernels", [])
    monkeypatch.setattr(jit, "cache_folder", lambda: tmp_path / "kernels")
    monkeypatch.setattr(kernel_cache, "_used", set())

    def forget():
        fingerprint._compiler.cache_clear()
        for name in FILES:
            sys.modules.pop(name, None)

    def load(old="", new=""):
        texts = {name: textwrap.dedent(text) for name, text in FILES.items()}
        assert not old or "".join(texts.values()).count(old) == 1
        for name, text in texts.items():
            (tmp_path / f"{name}.py").write_text(text.replace(old, new), "utf-8")
        forget()
        sys.path_importer_cache.pop(str(tmp_path), None)  # `invalidate_caches` raises in some builds of Python 3.11
        loop, parts = importlib.import_module("toy_loop").loop, sys.modules["toy_parts"]
        return loop, parts.Work(ends=parts.Ends(low=1, high=2), count=10)

    yield load
    forget()


def fingerprint_of(started):
    return fingerprint.fingerprint([started[0].py_func])


def result_and_compiles(started):
    loop, work = started
    return loop(work), sum(loop.stats.cache_misses.values())


@pytest.mark.parametrize("change", COUNTS)
def test_all_that_shapes_its_code_counts(change, start):
    assert fingerprint_of(start()) != fingerprint_of(start(*COUNTS[change]))


@pytest.mark.parametrize("change", DOES_NOT_COUNT)
def test_nothing_else_does(change, start):
    assert fingerprint_of(start()) == fingerprint_of(start(*DOES_NOT_COUNT[change]))


def test_a_changed_comment_causes_no_compile_and_a_changed_helper_does(start):
    assert result_and_compiles(start()) == (152, 1)  # (2 × (1 + 3) + 7) × 10 + 2
    assert result_and_compiles(start(*DOES_NOT_COUNT["a comment"])) == (152, 0)
    assert result_and_compiles(start(*DOES_NOT_COUNT["a helper's docstring"])) == (152, 0)
    assert result_and_compiles(start(*COUNTS["a helper in another file"])) == (272, 1)


@pytest.mark.parametrize(
    ("owner", "name", "other"),
    [
        (llvmlite.binding, "get_host_cpu_name", lambda: "another"),
        (llvmlite.binding, "get_host_cpu_features", llvmlite.binding.FeatureMap),
        (sys, "version_info", (3, 99, 0)),
    ],
)
def test_the_processor_and_python_count(owner, name, other, start, monkeypatch):
    before, toy = fingerprint_of(start()), start()
    with monkeypatch.context() as patch:
        patch.setattr(owner, name, other)
        after = fingerprint_of(toy)
    assert after != before
