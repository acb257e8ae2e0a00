"""Where PackPlan keeps its own files: preferences, autosaves, rescued plans and the error log."""

import os
from pathlib import Path

import platformdirs


def home() -> Path:
    return Path(os.environ.get("PACKPLAN_HOME") or platformdirs.user_data_dir("PackPlan", appauthor=False)).absolute()
