"""Writes a file so that it is either wholly old or wholly new, whatever goes wrong."""

import hashlib
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from packplan.held_files import discard, patiently
from packplan.io.file_access import copy_access
from packplan.text import tr

UNREADABLE = "unreadable"
"""The digest of a file that is there but cannot be read, so that nobody can tell whether it changed."""


class SaveError(OSError):
    """A file could not be written; any old one is whole."""


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a new file beside `path` to write. It takes that place only once it is complete and on disk."""
    with _beside(path) as (temporary, target):
        yield temporary
        with patiently(lambda: temporary.open("rb+")) as file:
            os.fsync(file.fileno())
        copy_access(target, temporary)
        patiently(lambda: os.replace(temporary, target))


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
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError
        patiently(lambda: require_free(target))
        # The suffix stays, since some writers choose their format by it.
        temporary = target.parent / f"~{uuid.uuid4().hex[:8]}.tmp{path.suffix.lower()}"
        temporary.touch(exist_ok=False)
        try:
            yield temporary, target
        finally:
            discard(temporary)
    except PermissionError as error:
        message = tr(
            "{file} cannot be written. If it is open in Excel, close it there; or choose another name or folder."
        )
        raise SaveError(message.format(file=path)) from error
    except OSError as error:
        raise SaveError(
            tr("{file} cannot be written: {cause}").format(file=path, cause=error.strerror or error)
        ) from error


def require_free(path: Path) -> None:
    """Raises PermissionError if another program has the file open in a way that bars replacing it, as Excel does."""
    with suppress(FileNotFoundError):
        path.open("rb+").close()
        if os.name == "nt":  # a program may let others write to its file and yet not replace it
            os.rename(path, path)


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
