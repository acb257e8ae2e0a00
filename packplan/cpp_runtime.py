"""Lets the engine start on a Windows PC that has no Visual C++ runtime."""

import importlib.util
import os
import sys
from pathlib import Path


def provide() -> None:
    """numba needs MSVCP140.dll, and its wheel lacks it. Qt's wheel has one, which is found here without loading Qt."""
    if sys.platform == "win32" and (qt := importlib.util.find_spec("shiboken6")) and qt.origin:
        os.add_dll_directory(str(Path(qt.origin).absolute().parent))
