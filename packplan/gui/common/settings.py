"""The window's preferences."""

from pathlib import Path

from PySide6.QtCore import QSettings

from packplan.held_files import patiently
from packplan.io.home import home

RESOURCES = Path(__file__).parents[2] / "resources"
_MOST_RECENT = 8
_barred: set[Path] = set()
"""Files that stayed shut for a whole wait, and are not waited for again."""


def preferences() -> QSettings:
    """Qt takes a file that another program holds for an empty one, so wait for it first."""
    path = home() / "preferences.ini"
    if path not in _barred:
        try:
            patiently(lambda: path.open("rb+").close())
        except FileNotFoundError:
            pass
        except OSError:
            _barred.add(path)
    return QSettings(str(path), QSettings.Format.IniFormat)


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
