"""The files that a command writes. They are checked before the work, and a failure afterwards never costs the plan."""

import os
import uuid
from datetime import datetime
from pathlib import Path

from packplan.io.home import home
from packplan.io.project import SUFFIX, Project, is_project, save_project
from packplan.io.tables.faults import InputError
from packplan.io.write.safe_write import require_writable


def check_output(path: Path | None, *inputs: Path | None) -> None:
    if path is None:
        return
    if os.path.exists(path) and any(each and os.path.exists(each) and path.samefile(each) for each in inputs):
        raise InputError(f"{path}: This is an input, and would be overwritten. Choose another name.")
    require_writable(path)


def check_export(path: Path | None, *inputs: Path | None) -> None:
    if path is not None and is_project(path):
        raise InputError(f"{path}: --excel writes a workbook. For a project, use solve with --out.")
    check_output(path, *inputs)


def rescue(project: Project) -> str:
    """Save a plan that has nowhere else to go, and say where it is."""
    path = home() / "rescued" / f"{datetime.now():%Y-%m-%d-%H%M%S}-{uuid.uuid4().hex[:4]}{SUFFIX}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        save_project(project, path)
    except OSError as error:
        return f"The plan could not be kept elsewhere either: {error}"
    return kept_in(path)


def kept_in(path: Path) -> str:
    return f"The plan is saved in {path}."
