"""Keeps compiled kernels in the user's cache folder.

numba's own cache sits beside the source, raises where nothing is writable, moves with a bundle's launch folder,
misses a change in a kernel that is called from another file, and trusts a file that a power cut has damaged.
Here each kernel is filed under its fingerprint, and every file ends in a checksum. A file that fails
the check counts as absent, so its kernel is compiled again.
"""

import io
import os
import threading
import uuid
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import platformdirs
from numba.core import caching

from packplan.engine.core.fingerprint import fingerprint
from packplan.held_files import patiently

_CHECKSUM_BYTES = 4
_used: set[Path] = set()
"""The files that this process has loaded or tried to save."""
damage_found = threading.Event()


@cache
def cache_folder() -> Path | None:
    """None if it cannot be written to, so that the kernels must be compiled at each start."""
    usual = os.environ.get("PACKPLAN_CACHE") or platformdirs.user_cache_dir("PackPlan", appauthor=False)
    folder = Path(usual).absolute() / "kernels"
    # Not `tempfile`, which on Windows tries an unwritable folder for hours (CPython issue 66305).
    probe = folder / f"{uuid.uuid4().hex}.tmp"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
    except OSError:
        return None
    with suppress(OSError):
        probe.unlink()
    return folder


def mark_compiled(name: str) -> None:
    """Note that the files used so far hold every kernel of some work. Its name must change whenever those do."""
    marker, files = _marker(name), _used.copy()
    with suppress(OSError):
        if marker is not None and not marker.exists() and all(file.exists() for file in files):
            _write(marker, "\n".join(sorted(f"{file.parent.name}/{file.name}" for file in files)).encode())


def is_marked_compiled(name: str) -> bool:
    """Whether that work was compiled, and all its files are still whole."""
    marker = _marker(name)
    if marker is None or not os.path.exists(marker):
        return False
    listing = _read(marker)
    if listing is not None:
        files = [marker.parent / name for name in listing.decode().splitlines()]
        if all(_read(file) is not None for file in files):
            return True
    damage_found.set()
    with suppress(OSError):
        marker.unlink()
    return False


def _marker(name: str) -> Path | None:
    folder = cache_folder()
    return folder and folder / name


def _checksum(content: bytes) -> bytes:
    # Begun at 1, since the usual checksum of nothing is 0, and a file of zeros must fail.
    return zlib.crc32(content, 1).to_bytes(_CHECKSUM_BYTES)


def _read(path: Path) -> bytes | None:
    try:
        stored = patiently(path.read_bytes)
    except OSError:
        return None
    content = stored[:-_CHECKSUM_BYTES]
    if stored[-_CHECKSUM_BYTES:] != _checksum(content):
        damage_found.set()
        return None
    return content


def _write(path: Path, content: bytes) -> None:
    """A full disk, or a file that stays held, only costs compiling again."""
    temporary = path.with_name(f"{uuid.uuid4().hex[:16]}.tmp")
    with suppress(OSError):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            temporary.write_bytes(content + _checksum(content))
            patiently(lambda: os.replace(temporary, path))
        finally:
            temporary.unlink(missing_ok=True)


class _CheckedFiles(caching.IndexDataCacheFile):
    """A kernel's index and data files. They are pickles, so numba reads them as if they had no checksum."""

    def save(self, key: object, data: object) -> None:
        super().save(key, (key, data))

    def load(self, key: object) -> object:
        # After an index was lost, or two processes wrote at once, it can point at another signature's code.
        saved_key, data = super().load(key) or (None, None)
        return data if saved_key == key else None

    def _load_index(self) -> dict[object, str]:
        return super()._load_index() if self._is_whole(self._index_path) else {}

    def _load_data(self, name: str) -> object:
        return super()._load_data(name) if self._is_whole(self._data_path(name)) else None

    @staticmethod
    def _is_whole(path: str) -> bool:
        _used.add(Path(path))
        return _read(Path(path)) is not None

    @contextmanager
    def _open_for_write(self, path: str) -> Iterator[io.BytesIO]:
        _used.add(Path(path))
        yield (content := io.BytesIO())
        _write(Path(path), content.getvalue())


class _NoLocator:
    """numba wants something to ask where a function's files go. `KernelCache` is told instead."""

    def __init__(self, source_file: str) -> None:
        self._py_file = source_file

    @classmethod
    def from_function(cls, function: Callable[..., Any], source_file: str) -> "_NoLocator":
        return cls(source_file)

    def _nothing(self) -> str:
        return ""

    get_cache_path = ensure_cache_path = get_source_stamp = get_disambiguator = _nothing


class KernelCache(caching.FunctionCache):
    class _impl_class(caching.CompileResultCacheImpl):
        _locator_classes = (_NoLocator,)

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        super().__init__(function)
        self._folder = folder

    def load_overload(self, signature: object, context: object) -> object:
        """numba asks this before it compiles. Only by then is all that the kernel uses sure to be defined."""
        name = fingerprint([self._py_func])
        self._cache_file = _CheckedFiles(str(self._folder / name), self._py_func.__name__, name)
        return super().load_overload(signature, context)

    def _index_key(self, signature: object, codegen: object) -> object:
        return signature  # the folder's name stands for the rest
