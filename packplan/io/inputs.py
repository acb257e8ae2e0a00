"""Opens what the command line and the Python API are given: a workbook or a project, perhaps with other orders."""

from dataclasses import dataclass, replace
from pathlib import Path

from packplan.engine.model.plant import Plant
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.freeze import Problem, make_problem
from packplan.engine.result import Result
from packplan.engine.schedule import Schedule
from packplan.io.project import SUFFIX, Project, Scenario, is_project, open_project
from packplan.io.read.orders import replace_orders
from packplan.io.read.workbook import Imported, read_workbook
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import InputError
from packplan.text import tr


@dataclass(frozen=True)
class Loaded:
    project: Project
    plant: Plant
    notes: list[str]

    def board(self) -> Schedule | None:
        plan = self.project.current.plan
        return None if plan is None else carry_over(self.plant, plan, self.project.freeze_s).schedule

    def problem(self) -> Problem:
        return make_problem(self.plant, self.board(), self.project.freeze_s)

    def with_plan(self, result: Result) -> Project:
        """All else that the project holds stays."""
        current = replace(self.project.current, plan=result.schedule.plan, method=result.method)
        return replace(self.project, current=current)


def require_project_name(path: Path) -> None:
    if not is_project(path):
        raise InputError(tr("{file}: The name must end in {suffix}.").format(file=path, suffix=SUFFIX))


def load(path: Path, orders: Path | None = None, date_order: DateOrder | None = None) -> Loaded:
    if is_project(path):
        project = open_project(path)
        imported = Imported(project.current.tables, path.name)
    else:
        imported = read_workbook(path, date_order, orders is None)
        project = Project(Scenario(imported.tables))
    if orders is not None:
        imported = replace_orders(imported, orders, date_order)
    project = replace(project, current=replace(project.current, tables=imported.tables))
    return Loaded(project, imported.plant(), imported.report.notes)
