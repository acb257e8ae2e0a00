"""Writes the integer program for other solvers."""

import shutil
import tempfile
from pathlib import Path

import highspy

from packplan.engine.methods.exact.ip_model import MOST_ARCS_TO_WRITE, Model, refuse_if_unfit
from packplan.engine.replan.freeze import Problem
from packplan.io.tables.faults import InputError
from packplan.io.write.safe_write import replacing
from packplan.text import tr


def write_model(problem: Problem, path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix not in (".lp", ".mps"):
        raise InputError(tr("{file}: The name must end in .lp or .mps.").format(file=path))
    refuse_if_unfit(problem, MOST_ARCS_TO_WRITE)
    highs = Model(problem).highs()
    # HiGHS opens files by a narrow name, which on Windows fails for folders outside the system's code page.
    with replacing(path) as temporary, tempfile.TemporaryDirectory() as folder:
        plain = Path(folder) / f"model{suffix}"
        if highs.writeModel(str(plain)) == highspy.HighsStatus.kError:
            raise OSError(tr("HiGHS could not write the model."))
        shutil.copyfile(plain, temporary)
