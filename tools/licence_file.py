"""Writes the portable folder's licence notices, for the files that PyInstaller really put into it."""

import os
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from packplan import licences


def write_notices(folder: Path, modules: Iterable[str], libraries: Iterable[str]) -> None:
    """The arguments are the paths that the bundled files came from."""
    owners = {_key(file.locate()): package for package in metadata.distributions() for file in package.files or ()}
    libraries = list(libraries)
    packages = {owners[key] for key in map(_key, [*modules, *libraries]) if key in owners}
    others = {Path(library).name for library in libraries if _key(library) not in owners}
    (folder / licences.FILE_NAME).write_text(licences.notices_of(packages, others), "utf-8")


def _key(path: str | os.PathLike[str]) -> str:
    return os.path.normcase(os.path.realpath(path))
