import sys
from importlib import metadata

import numba
import pyqtgraph
from PySide6 import QtCore

from packplan import licences
from tools.licence_file import write_notices


def test_the_portable_folder_carries_the_notices_of_what_it_bundles(tmp_path, monkeypatch):
    write_notices(tmp_path, [numba.__file__, pyqtgraph.__file__], [QtCore.__file__, str(tmp_path / "libffi-8.dll")])
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "PackPlan.exe"))
    notices = licences.notices()
    assert f"numba {numba.__version__}: BSD" in notices
    assert f"PySide6_Essentials {metadata.version('PySide6_Essentials')}: LGPL-3.0" in notices
    texts = ("Anaconda", "CET color map", "GNU LESSER GENERAL PUBLIC LICENSE", "Python ", "libffi-8.dll")
    assert [text for text in texts if text not in notices] == []
    assert "pytest" not in notices


def test_requirements_are_followed_but_extras_are_not():
    assert {each.name for each in licences.with_requirements("numba", "absent")} == {"numba", "llvmlite", "numpy"}
