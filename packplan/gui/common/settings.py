"""Where the window keeps its own files: preferences, autosaves and the error log."""

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings

RESOURCES = Path(__file__).parents[2] / "resources"
_MOST_RECENT = 8


def home() -> Path:
    return Path(os.environ.get("PACKPLAN_HOME") or platformdirs.user_data_dir("PackPlan", appauthor=False))


def preferences() -> QSettings:
    return QSettings(str(home() / "preferences.ini"), QSettings.Format.IniFormat)


def preference(key: str, default: str = "") -> str:
    return str(preferences().value(key, default))


def set_preference(key: str, value: object) -> None:
    preferences().setValue(key, value)


def recent_files() -> list[Path]:
    return [Path(line) for line in preference("recent").split("\n") if line]


def note_recent(path: Path) -> None:
    """File dialogs then begin in its folder."""
    path = path.absolute()
    paths = [path, *(other for other in recent_files() if other != path)]
    set_preference("folder", str(path.parent))
    set_preference("recent", "\n".join(map(str, paths[:_MOST_RECENT])))
