"""Opens what the command line and the Python API are given: a workbook or a project, perhaps with other orders."""

from dataclasses import dataclass
from pathlib import Path

from packplan.engine.model.plant import Plant
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.schedule import Schedule
from packplan.io.project import Project, Scenario, is_project, open_project
from packplan.io.read.orders import replace_orders
from packplan.io.read.workbook import Imported, read_workbook
from packplan.io.tables.dates import DateOrder


@dataclass(frozen=True)
class Loaded:
    project: Project
    plant: Plant
    notes: list[str]

    def board(self) -> Schedule | None:
        plan = self.project.current.plan
        return None if plan is None else carry_over(self.plant, plan, self.project.freeze_s).schedule


def load(path: Path, orders: Path | None = None, date_order: DateOrder | None = None) -> Loaded:
    if is_project(path):
        project = open_project(path)
        imported = Imported(project.current.tables, path.name)
    else:
        imported = read_workbook(path, date_order, orders is None)
        project = Project(Scenario(imported.tables))
    if orders is not None:
        imported = replace_orders(imported, orders, date_order)
    current = Scenario(imported.tables, project.current.plan, project.current.method)
    return Loaded(Project(current, project.kept, project.freeze_s), imported.plant(), imported.report.notes)
