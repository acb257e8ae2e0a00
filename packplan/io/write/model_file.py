"""Writes the integer program for other solvers."""

from contextlib import chdir
from pathlib import Path

import highspy

from packplan.engine.methods.exact.ip_model import MOST_ARCS_TO_WRITE, Model, refuse_if_unfit
from packplan.engine.replan.freeze import Problem
from packplan.io.tables.faults import InputError
from packplan.io.write.safe_write import replacing
from packplan.text import tr

_LAST_LINES = {".lp": b"end", ".mps": b"ENDATA"}


def require_model_name(path: Path) -> None:
    if path.suffix.lower() not in _LAST_LINES:
        raise InputError(tr("{file}: The name must end in .lp or .mps.").format(file=path))


def write_model(problem: Problem, path: Path) -> None:
    require_model_name(path)
    refuse_if_unfit(problem, MOST_ARCS_TO_WRITE)
    highs = Model(problem).highs()
    with replacing(path) as temporary:
        if _write(highs, temporary) == highspy.HighsStatus.kError or not _is_complete(temporary):
            raise OSError(tr("HiGHS could not write the whole model. The disk may be full."))


def _is_complete(path: Path) -> bool:
    """HiGHS reports success even when its writes fail."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 32))
        return file.read().splitlines()[-1:] == [_LAST_LINES[path.suffix]]


def _write(highs: highspy.Highs, path: Path) -> highspy.HighsStatus:
    if str(path).isascii():
        return highs.writeModel(str(path))
    # On Windows, HiGHS cannot open a path with Chinese in it. A temporary file's own name is plain.
    with chdir(path.parent):
        return highs.writeModel(path.name)
