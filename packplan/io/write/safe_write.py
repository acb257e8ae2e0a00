"""Writes a file so that it is either wholly old or wholly new, whatever goes wrong."""

import hashlib
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from packplan.text import tr


class SaveError(OSError):
    """A file could not be written; any old one is whole."""


@contextmanager
def replacing(path: Path, keep: bool = True) -> Iterator[Path]:
    """Gives a new file beside `path` to write. It takes that place only once it is complete and on disk.

    Without `keep` it is thrown away, which tests whether the place can be written to.
    """
    target = Path(os.path.realpath(path))
    # The suffix stays, since some writers choose their format by it.
    temporary = target.parent / f"~{uuid.uuid4().hex[:8]}.tmp{target.suffix}"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError
        temporary.touch(exist_ok=False)
        yield temporary
        if not keep:
            return
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except PermissionError as error:
        message = tr(
            "{file} cannot be written. If it is open in Excel, close it there; or choose another name or folder."
        )
        raise SaveError(message.format(file=path)) from error
    except OSError as error:
        raise SaveError(
            tr("{file} cannot be written: {cause}").format(file=path, cause=error.strerror or error)
        ) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def digest(path: Path) -> str | None:
    """Tells whether someone else changed a file; None if there is none. Times cannot, on a network drive."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
