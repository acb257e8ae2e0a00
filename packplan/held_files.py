"""Waits for a file that a virus scanner, an indexer or OneDrive holds for a moment."""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

Value = TypeVar("Value")
PAUSES_S = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.4, 0.5)


def patiently(action: Callable[[], Value], passing: tuple[type[OSError], ...] = (PermissionError,)) -> Value:
    """Do it, trying for two seconds. Windows reports a held file as PermissionError, just like a forbidden one."""
    for pause in PAUSES_S:
        try:
            return action()
        except passing:
            time.sleep(pause)
    return action()


def discard(path: Path) -> None:
    """Remove a file of our own, if it is there and can be removed."""
    with suppress(OSError):
        patiently(path.unlink)
