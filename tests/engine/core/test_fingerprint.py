"""A kernel's fingerprint changes with everything that its code depends on, and with nothing else."""

import importlib.util
import sys

import llvmlite.binding
import pytest

from packplan.engine.core import fingerprint as original


@pytest.fixture
def fingerprint_of(tmp_path):
    """Of `work.loop`, in an engine made of the given files, as a new process would find it."""

    def find(files):
        empty = dict.fromkeys(["__init__.py", "work/__init__.py", "work/loop.py", "parts/__init__.py"], "")
        for name, text in (empty | files).items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")
        module = importlib.util.module_from_spec(original.__spec__)
        original.__spec__.loader.exec_module(module)
        module._FOLDER = tmp_path
        return module.fingerprint("packplan.engine.work.loop")

    return find


@pytest.mark.parametrize(
    ("statement", "file"),
    [
        ("from packplan.engine.parts.step import STEP", "parts/step.py"),
        ("from packplan.engine import step", "step.py"),
        ("from packplan.engine import STEP", "__init__.py"),
        ("from packplan.engine.parts import (\n    other,\n    step as renamed,\n)", "parts/step.py"),
        ("from packplan.engine.parts import *", "parts/__init__.py"),
        ("import os, packplan.engine.parts.step as step", "parts/step.py"),
        ("import packplan.engine.parts.step", "parts/__init__.py"),
        ("from . import step", "work/step.py"),
        ("from .step import STEP", "work/step.py"),
        ("from ..parts.step import STEP", "parts/step.py"),
        ("from .. import parts", "parts/__init__.py"),
        ("try:\n    pass\nexcept ImportError:\n    if True: from . import step", "work/step.py"),
    ],
)
def test_every_form_of_import_counts(statement, file, fingerprint_of):
    before = fingerprint_of({"work/loop.py": statement, file: "STEP = 1"})
    assert fingerprint_of({"work/loop.py": statement, file: "STEP = 2"}) != before


def test_imports_are_followed_through_packages_and_circles(fingerprint_of):
    files = {"work/loop.py": "from ..parts import STEP", "parts/__init__.py": "from .step import STEP"}
    before = fingerprint_of(files | {"parts/step.py": "from ..work import loop\nSTEP = 1"})
    assert fingerprint_of(files | {"parts/step.py": "from ..work import loop\nSTEP = 2"}) != before


def test_a_module_that_is_not_imported_does_not_count(fingerprint_of):
    files = {"work/loop.py": "import numpy\n# from . import step"}
    assert fingerprint_of(files | {"work/step.py": "STEP = 1"}) == fingerprint_of(files | {"work/step.py": "STEP = 2"})


@pytest.mark.parametrize(
    ("owner", "name", "other"),
    [
        (llvmlite.binding, "get_host_cpu_name", lambda: "another"),
        (llvmlite.binding, "get_host_cpu_features", llvmlite.binding.FeatureMap),
        (sys, "version_info", (3, 99, 0)),
    ],
)
def test_the_processor_and_python_count(owner, name, other, fingerprint_of, monkeypatch):
    before = fingerprint_of({})
    with monkeypatch.context() as patch:
        patch.setattr(owner, name, other)
        after = fingerprint_of({})
    assert after != before
