"""Autosave. Each running window locks its own file, so an unlocked one was left by a crash."""

import json
import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from packplan.gui.document.document import Document
from packplan.gui.document.jobs import Job, Runner
from packplan.held_files import discard, patiently
from packplan.io.home import home
from packplan.io.project import SUFFIX, Project, save_project
from packplan.io.project_file import ProjectFile
from packplan.io.write.safe_write import replacing

DELAY_MS = 3_000


def _folder() -> Path:
    return home() / "recovery"


def _lock(file: Path) -> QLockFile | None:
    lock = QLockFile(str(file.with_suffix(".lock")))
    # Qt cannot ask after the owner of an empty lock, or of one from another PC, so any lock is worth an attempt to
    # remove it. The system refuses that while its window is running.
    lock.setStaleLockTime(1)
    return lock if lock.tryLock(0) else None


def _remove(file: Path) -> None:
    discard(file)
    discard(file.with_suffix(".json"))


@dataclass
class Orphan:
    file: Path
    lock: QLockFile
    saved_at: datetime
    title: str = ""
    path: str | None = None
    digest: str | None = None

    @property
    def origin(self) -> ProjectFile | None:
        """The project's own file, as it was when this work began."""
        return ProjectFile(Path(self.path), self.digest) if self.path else None

    def discard(self) -> None:
        _remove(self.file)
        self.lock.unlock()


def orphans() -> list[Orphan]:
    """The newest first."""
    found = filter(None, map(_orphan, _folder().glob(f"[!~]*{SUFFIX}")))
    return sorted(found, key=lambda orphan: orphan.saved_at, reverse=True)


def _orphan(file: Path) -> Orphan | None:
    if (lock := _lock(file)) is None:
        return None
    try:
        orphan = Orphan(file, lock, datetime.fromtimestamp(patiently(file.stat).st_mtime))
    except OSError:  # its window has just closed
        return None
    with suppress(OSError, ValueError, TypeError):
        orphan.title, orphan.path, orphan.digest = json.loads(patiently(file.with_suffix(".json").read_bytes))
    return orphan


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.file = _folder() / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock: QLockFile | None = None
        self._runner = Runner(self)
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._save_in_background)
        document.changed.connect(self._note_change)

    def _note_change(self) -> None:
        if not self._document.modified:
            self.clear()
        elif not self._timer.isActive():
            self._timer.start()

    def clear(self) -> None:
        self._timer.stop()
        self._runner.abandon()
        if self._lock is not None:
            _remove(self.file)
            self._lock.unlock()
            self._lock = None

    def _facts(self) -> tuple[Project, str]:
        document = self._document
        with suppress(OSError):  # writing will fail too, and say why
            _folder().mkdir(parents=True, exist_ok=True)
        self._lock = self._lock or _lock(self.file)
        file = document.file
        return document.project, json.dumps([document.title, file and str(file.path), file and file.digest])

    def _write(self, project: Project, about: str) -> None:
        with replacing(self.file.with_suffix(".json")) as temporary:
            temporary.write_text(about, "ascii")
        save_project(project, self.file)

    def _save_in_background(self) -> None:
        if self._runner.busy:
            self._timer.start()
        else:
            facts = self._facts()
            self._runner.start(lambda job: self._write(*facts), self._check)

    def _check(self, job: Job[None]) -> None:
        try:
            job.result()
        except OSError as error:
            self.failed.emit(str(error))

    def save_now(self) -> bool:
        self._runner.abandon()
        try:
            if self._document.modified:
                self._write(*self._facts())
        except OSError:
            return False
        return True
