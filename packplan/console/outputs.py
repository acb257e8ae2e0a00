"""The files that a command writes. They are checked before the work, and a failure afterwards never costs the plan."""

import os
import traceback
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from packplan.engine.analysis.changes import release_for
from packplan.engine.model.release import Release
from packplan.engine.result import Result
from packplan.io.project import Project, is_project
from packplan.io.project_file import ProjectFile, SaveConflict, rescue
from packplan.io.tables.faults import InputError
from packplan.io.write.paperwork import first_days
from packplan.io.write.safe_write import SaveError, require_writable
from packplan.io.write.shift_sheets import export_shifts, require_workbook_name


def check_output(path: Path | None, *inputs: Path | None) -> None:
    if path is None:
        return
    if os.path.exists(path) and any(each and os.path.exists(each) and path.samefile(each) for each in inputs):
        raise InputError(f"{path}: This is an input, and would be overwritten. Choose another name.")
    require_writable(path)


def check_export(path: Path | None, *inputs: Path | None) -> None:
    if path is not None and is_project(path):
        raise InputError(f"{path}: --excel writes a workbook. For a project, use solve with --out.")
    if path is not None:
        require_workbook_name(path)
    check_output(path, *inputs)


class Delivery(NamedTuple):
    release: Release | None
    failures: list[str]
    """What went wrong, and where the plan is then."""


def deliver(
    project: Project, result: Result, out: ProjectFile | None, excel: Path | None, days: int | None
) -> Delivery:
    """The plan is saved before it is exported, and with both it is released once its sheets exist."""
    failures: list[str] = []
    release = release_for(result.schedule, project.released) if out and excel else None
    is_exported = False
    try:
        is_saved = out is not None and _try(partial(out.save, project), failures)
        if excel is not None:
            export = partial(
                export_shifts, result.schedule, excel, first_days(result.schedule, days), result.method,
                released=project.released, release=release,
            )  # fmt: skip
            is_exported = _try(export, failures)
        if is_exported and out is not None:
            project = replace(project, released=release)
            is_saved = is_saved and _try(partial(out.save, project), failures)
    except SaveConflict as conflict:
        # The other plan may have been released under the same number.
        sheets = f"Do not hand out {excel}." if is_exported else f"{excel} was not written."
        return Delivery(None, [str(conflict), *[f"Nothing is released. {sheets}"] * (excel is not None)])
    if failures:
        failures.append(
            f"The plan is saved in {out.path}, and is not released." if out and is_saved else rescue(project)
        )
    return Delivery(release, failures)


def _try(write: Callable[[], None], failures: list[str]) -> bool:
    try:
        write()
    except SaveConflict:
        raise
    except (SaveError, InputError) as error:
        failures.append(str(error))
    except Exception:  # not even a fault of our own, or a lack of memory, may cost the plan
        failures.append(traceback.format_exc().rstrip())
    else:
        return True
    return False
