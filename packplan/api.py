"""The public Python API. `packplan` exports these names; every other module is internal."""

import logging
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Literal

from packplan import runs
from packplan.engine import solve as methods
from packplan.engine import warmup
from packplan.engine.control import Progress
from packplan.engine.methods.exact.ip_model import Refused
from packplan.engine.result import Result as _Result
from packplan.engine.schedule import Figures, Operation
from packplan.engine.solve import Stopped
from packplan.io import inputs
from packplan.io.project import is_project, save_project
from packplan.io.project_file import ProjectFile
from packplan.io.tables.faults import InputError
from packplan.io.write import shift_sheets
from packplan.io.write.paperwork import first_days
from packplan.io.write.summary import as_json

__all__ = ["Figures", "InputError", "Operation", "Plant", "Progress", "Result", "Stopped", "read_plant", "solve"]

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class Plant:
    """A checked plant. One from a project brings its plan, pins and freeze along."""

    _loaded: inputs.Loaded = field(repr=False)
    _file: ProjectFile | None = field(default=None, repr=False, compare=False)

    @property
    def start(self) -> datetime:
        return self._loaded.plant.start

    @property
    def notes(self) -> list[str]:
        """What reading assumed or passed over."""
        return list(self._loaded.notes)


@dataclass(frozen=True)
class Result:
    _plant: Plant = field(repr=False)
    _result: _Result = field(repr=False)

    @property
    def figures(self) -> Figures:
        return self._result.figures

    @property
    def operations(self) -> list[Operation]:
        return self._result.operations

    @property
    def optimal(self) -> bool:
        return self._result.optimal

    @property
    def setup_bound_s(self) -> int | None:
        return self._result.setup_bound_s

    def to_dict(self) -> dict[str, object]:
        """The object that `packplan solve --json` prints."""
        return as_json(self._result)

    def export_shifts(self, path: FilePath, *, days: int | None = 1) -> None:
        """With the shift sheets of so many days, or of all for None. The Schedule sheet always has every run.

        This releases nothing. If the project has a released plan, the export lists the changes from it.
        """
        if days is not None and not days >= 1:
            raise ValueError("days must be 1 or more, or None for all")
        result, released = self._result, self._plant._loaded.project.released
        selection = first_days(result.schedule, days)
        shift_sheets.export_shifts(result.schedule, Path(path), selection, result.method, released=released)

    def save(self, path: FilePath) -> None:
        """As a project, whose name must end in .packplan.

        If this is the project that was read, and someone else has changed it since, OSError says where the plan is.
        """
        inputs.require_project_name(Path(path))
        project, file = self._plant._loaded.with_plan(self._result), self._plant._file
        if file is not None and file.is_at(Path(path)):
            file.save(project)
        else:
            save_project(project, Path(path))


def read_plant(
    path: FilePath,
    *,
    orders: FilePath | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    columns: Mapping[str, str] | Iterable[str] | None = None,
    encoding: str | None = None,
    merge: bool = False,
    as_of: datetime | None = None,
    machines: FilePath | None = None,
    values: Mapping[str, str] | Iterable[str] | None = None,
) -> Plant:
    """From a workbook or a project. Raises InputError with every problem found.

    `columns` says what the orders' headings stand for, as {"WO no": "Lot"} or ["WO no=Lot"].
    With `as_of`, `orders` and `machines` are the MES's lists of that time, and `values` say what their words mean.
    """
    if date_order not in (None, "dmy", "mdy"):
        raise ValueError("date_order must be 'dmy' or 'mdy'")
    orders_file = None if orders is None else Path(orders)
    file = ProjectFile.as_it_is(Path(path)) if is_project(Path(path)) else None
    if as_of is not None and (not isinstance(as_of, datetime) or as_of.tzinfo is not None):
        raise ValueError("as_of must be a datetime on the plant's clock, without a time zone")
    loaded = inputs.load(
        Path(path), orders_file, date_order, columns=columns, encoding=encoding, merge=merge, values=values,
        as_of=as_of and as_of.replace(microsecond=0), machines=None if machines is None else Path(machines),
    )  # fmt: skip
    return Plant(loaded, file)


def solve(
    plant: Plant,
    method: str = "optimise",
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    fresh: bool = False,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """`fresh` pays no heed to a project's released plan. A plant that `ip` cannot take raises InputError.

    `stop` and `progress` are called from another thread. An error in either ends the run, and is raised here.
    """
    if method not in methods.METHODS:
        raise ValueError(f"method must be one of {', '.join(methods.METHODS)}")
    runs.prepare(warmup.parts_for(method), logging.getLogger("packplan").warning)
    try:
        result = runs.run(
            plant._loaded, method, time_limit=time_limit, iterations=iterations, seed=seed, fresh=fresh,
            stop=stop, progress=progress,
        )  # fmt: skip
    except Refused as refusal:
        raise InputError(str(refusal)) from None
    return Result(plant, result)
