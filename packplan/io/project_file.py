"""The one guard against saving over someone else's changes, for the window, the command line and the API."""

import os
import shutil
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

from packplan.held_files import discard, patiently
from packplan.io.home import home
from packplan.io.project import SUFFIX, Project, save_project
from packplan.io.write.safe_write import UNREADABLE, SaveError, digest
from packplan.text import sentences, tr


class SaveConflict(SaveError):
    """The file is no longer as it was read. It is left alone, and the message says where the plan is instead."""


@dataclass
class ProjectFile:
    """A project's file, and what it held when this program last read or wrote it."""

    path: Path
    digest: str | None

    @classmethod
    def as_it_is(cls, path: Path) -> "ProjectFile":
        """Call this before reading the file, so that a change in between counts as a change."""
        return cls(path.absolute(), digest(path))

    def is_at(self, path: Path) -> bool:
        with suppress(OSError):
            return self.path.samefile(path)
        return os.path.normcase(os.path.realpath(self.path)) == os.path.normcase(os.path.realpath(path))

    def save(self, project: Project) -> None:
        """Raises SaveConflict, having rescued the project, if someone else has changed the file."""
        try:
            self._save(project, self._refuse)
        except SaveConflict as conflict:
            raise SaveConflict(sentences(str(conflict), rescue(project))) from None

    def _refuse(self, found: str) -> None:
        if UNREADABLE in (found, self.digest):
            why = tr("Another program held {file}, so PackPlan cannot tell whether someone else has changed it.")
        else:
            why = tr("Someone else has changed {file} since it was read, so it was not overwritten.")
        raise SaveConflict(why.format(file=self.path.name))

    def overwrite(self, project: Project) -> Path | None:
        """Save whatever has happened to the file. Gives the place of a copy of it, if someone else had changed it."""
        copies: list[Path] = []
        self._save(project, lambda found: copies.append(shutil.copyfile(self.path, _rescue_path())))
        return next(iter(copies), None)

    def _save(self, project: Project, if_changed: Callable[[str], None]) -> None:
        save_project(project, self.path, partial(self._checked_swap, if_changed))

    @contextmanager
    def _checked_swap(self, if_changed: Callable[[str], None], new: Path, old: Path) -> Iterator[None]:
        """The check comes at the last moment, since writing, or a question to the user, can take long."""
        written = digest(new)
        with _one_at_a_time(old):
            found = digest(old)
            if found is not None and (found != self.digest or found == UNREADABLE):
                if_changed(found)
            yield
        self.digest = written


@contextmanager
def _one_at_a_time(file: Path) -> Iterator[None]:
    """Keeps two saves from both passing the check. A lock that outlasts the wait was left by a save that was killed."""
    lock = file.with_name(f"~{file.stem}.lock")
    with suppress(OSError):
        patiently(lambda: lock.touch(exist_ok=False), (FileExistsError, PermissionError))
    try:
        yield
    finally:
        discard(lock)


def rescue(project: Project) -> str:
    """Keep a project that could not be saved where it belongs. Gives the sentence that says where it is."""
    try:
        save_project(project, path := _rescue_path())
    except OSError as error:
        return tr("The plan could not be kept elsewhere either: {cause}").format(cause=error)
    return tr("The plan is saved in {file}, so that it is not lost.").format(file=path)


def _rescue_path() -> Path:
    (folder := home() / "rescued").mkdir(parents=True, exist_ok=True)
    return folder / f"{datetime.now():%Y-%m-%d-%H%M%S}-{uuid.uuid4().hex[:4]}{SUFFIX}"
