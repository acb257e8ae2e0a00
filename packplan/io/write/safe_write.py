"""Writes a file so that it is either wholly old or wholly new, whatever goes wrong."""

import hashlib
import os
import re
import uuid
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path

from packplan.held_files import discard, patiently
from packplan.io.file_access import copy_access
from packplan.text import tr

UNREADABLE = "unreadable"
"""The digest of a file that is there but cannot be read, so that nobody can tell whether it changed."""
_TEMPORARY_NAME = re.compile(r"~[0-9a-f]{8}\.tmp\.\w+")
_ABANDONED_S = 600
"""No write pauses for this long."""
_ACCESS_DENIED = 5  # Windows's code; a file that is open gives another

SwapGuard = Callable[[Path, Path], AbstractContextManager[None]]
"""Given the new file and the old one, it surrounds their swap, and may refuse it."""


class SaveError(OSError):
    """A file could not be written; any old one is whole."""


@contextmanager
def replacing(path: Path, guard: SwapGuard | None = None) -> Iterator[Path]:
    """Gives a new file beside `path` to write. It takes that place only once it is complete and on disk."""
    with _beside(path) as (temporary, target):
        _remove_abandoned(temporary)
        yield temporary
        with patiently(lambda: temporary.open("rb+")) as file:
            os.fsync(file.fileno())
        copy_access(target, temporary)
        with guard(temporary, target) if guard else nullcontext():
            patiently(lambda: os.replace(temporary, target))


def _remove_abandoned(temporary: Path) -> None:
    """What killed writes left in this folder. The new file tells the time, since a server's clock may differ."""
    with suppress(OSError):
        long_ago = temporary.stat().st_mtime - _ABANDONED_S
        for name in filter(_TEMPORARY_NAME.fullmatch, os.listdir(temporary.parent)):
            with suppress(OSError):
                if (other := temporary.with_name(name)).stat().st_mtime < long_ago:
                    other.unlink()


def require_writable(path: Path) -> None:
    """Raises the SaveError that writing would, so that it is met before the work and not after. Changes nothing."""
    with _beside(path):
        pass


@contextmanager
def _beside(path: Path) -> Iterator[tuple[Path, Path]]:
    """An empty temporary file, and the real file that it may replace."""
    try:
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise OSError(tr("This is a folder, not a file."))
        # The suffix stays, since some writers choose their format by it.
        temporary = target.parent / f"~{uuid.uuid4().hex[:8]}.tmp{path.suffix.lower()}"
        try:
            temporary.touch(exist_ok=False)
        except PermissionError:
            raise OSError(tr("Its folder is read-only for you. Choose another folder.")) from None
        try:
            _require_replaceable(target)
            yield temporary, target
        finally:
            discard(temporary)
    except SaveError:
        raise
    except PermissionError as error:
        message = tr(
            "{file} cannot be written. If it is open in Excel, close it there; or choose another name or folder."
        )
        raise SaveError(message.format(file=path)) from error
    except OSError as error:
        raise SaveError(
            tr("{file} cannot be written: {cause}").format(file=path, cause=error.strerror or error)
        ) from error


def _require_replaceable(path: Path) -> None:
    read_only = OSError(tr("It is read-only. Choose another name."))
    if path.exists() and not os.access(path, os.W_OK):
        raise read_only
    try:
        patiently(lambda: _require_free(path))
    except PermissionError as error:
        if getattr(error, "winerror", None) == _ACCESS_DENIED:  # on Windows, `os.access` does not read access lists
            raise read_only from error
        raise


def _require_free(path: Path) -> None:
    """Raises PermissionError if another program has the file open in a way that bars replacing it, as Excel does."""
    with suppress(FileNotFoundError):
        if os.name == "nt":  # a program may let others write to its file and yet not replace it
            os.rename(path, path)
        path.open("rb+").close()


def digest(path: Path) -> str | None:
    """Tells whether someone else changed a file; None if there is none. Times cannot, on a network drive."""

    def read() -> str:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()

    try:
        return patiently(read)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError:
        return UNREADABLE
