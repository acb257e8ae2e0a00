"""Opens what the command line and the Python API are given: a workbook or a project, perhaps with other orders."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from packplan.engine.model.plan import Plan
from packplan.engine.model.plant import Plant
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.freeze import Problem, make_problem
from packplan.engine.result import Result
from packplan.engine.schedule import Schedule
from packplan.io.morning.files import WORDS, ListFiles, read_morning
from packplan.io.morning.words import recalled, with_meanings, with_values
from packplan.io.plan_check import plan_notes
from packplan.io.project import SUFFIX, Project, Scenario, is_project, open_project
from packplan.io.read.choices import column_pair
from packplan.io.read.orders import replace_orders
from packplan.io.read.workbook import Imported, from_sheets, has_orders, plant_sheets
from packplan.io.tables.build_plant import check
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import InputError
from packplan.io.tables.tables import Tables
from packplan.text import listing, tr, visible

Columns = Mapping[str, str] | Iterable[str]
"""PackPlan's column for each of a file's headings: a mapping, or texts of the form HEADING=COLUMN."""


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

    def moved_on(self, plan: Plan | None, tables: Tables, file: str) -> "Loaded":
        """The pins and the release follow the tables to their later start."""
        project, before, after = self.project, self.plant, Imported(tables, file).plant()
        project = replace(
            project,
            current=replace(project.current, tables=tables, plan=plan and plan.restarted(before.seconds(after.start))),
            released=project.released and project.released.advanced(before, after),
        )
        return Loaded(project, after, self.notes)

    def with_plan(self, result: Result) -> Project:
        """All else that the project holds stays."""
        current = replace(self.project.current, plan=result.schedule.plan, method=result.method)
        return replace(self.project, current=current)


def require_project_name(path: Path) -> None:
    if not is_project(path):
        raise InputError(tr("{file}: The name must end in {suffix}.").format(file=path, suffix=SUFFIX))


def load(
    path: Path,
    orders: Path | None = None,
    date_order: DateOrder | None = None,
    *,
    columns: Columns | None = None,
    encoding: str | None = None,
    advance: Callable[[Loaded], Loaded] | None = None,
    as_of: datetime | None = None,
    machines: Path | None = None,
    merge: bool = False,
    values: Columns | None = None,
    may_lack_orders: bool = False,
) -> Loaded:
    """`advance` moves the project on in time, before other orders replace those that its plan was made for."""
    mapping = _mapping(columns or {})
    files = ListFiles(orders, machines, mapping, _pairs(values or {}), encoding, date_order, merge)
    if as_of is not None:
        if orders is None and machines is None:
            raise InputError(tr("{file}: A time is given for the lists, but no list.").format(file=path.name))
        loaded = load(path, None, date_order, advance=advance, may_lack_orders=orders is not None)
        return _on_the_morning(loaded, files, as_of)
    if machines is not None:
        raise InputError(tr("{file}: Say as of when the list is, with --as-of.").format(file=machines.name))
    if orders is None and merge:
        raise InputError(tr("{file}: Merging needs a file of orders, and none was given.").format(file=path.name))
    if orders is None and encoding is not None:
        raise InputError(tr("{file}: An encoding is for a file of orders, and none was given.").format(file=path.name))
    if is_project(path):
        if orders is None and mapping:
            raise InputError(tr("{file}: Columns are for a file of orders, and none was given.").format(file=path.name))
        project = open_project(path)
        imported = Imported(project.current.tables, path.name)
        if project.current.plan is not None:
            imported.report.notes.extend(plan_notes(path.name, check(imported.tables).plant, project.current.plan))
    else:
        sheets = plant_sheets(path)
        keeps_orders = (orders is None or merge) and (has_orders(sheets) or not may_lack_orders)
        imported = from_sheets(sheets, path.name, date_order, keeps_orders, mapping if orders is None else None)
        project = Project(Scenario(imported.tables))
    if advance is not None:
        later = advance(_checked(project, imported))
        project, imported = later.project, Imported(later.project.current.tables, path.name)
        imported.report.notes.extend(later.notes)
    if orders is not None:
        layouts = project.choices.get("layouts")
        imported = replace_orders(
            imported, orders, date_order, columns=mapping, encoding=encoding, layouts=layouts, merge=merge
        )
        imported.report.notes.extend(_lost_progress(project.current.tables, imported.tables, orders))
    if files.values or (orders is not None and WORDS in project.choices):
        taught = with_values(recalled(project.choices.get(WORDS)), imported.tables, files.values)
        imported.tables = with_meanings(imported.tables, taught)
        project = replace(project, choices={**project.choices, WORDS: taught})
    return _checked(project, imported)


def _on_the_morning(loaded: Loaded, files: ListFiles, as_of: datetime) -> Loaded:
    project, board = loaded.project, loaded.board()
    morning, choices = read_morning(check(project.current.tables), board, project.choices, files, as_of)
    assert morning.tables is not None
    loaded = replace(loaded, project=replace(project, choices={**project.choices, **choices}))
    later = loaded.moved_on(None if board is None else board.plan, morning.tables, "")
    return replace(later, notes=[*loaded.notes, *morning.report.notes, *morning.summary])


def _pairs(values: Columns) -> list[tuple[str, str]]:
    if isinstance(values, Mapping):
        return list(values.items())
    halves = (text.rpartition("=") for text in ([values] if isinstance(values, str) else values))
    return [(word.strip(), meaning.strip()) for word, _, meaning in halves]


def _mapping(columns: Columns) -> dict[str, str]:
    if isinstance(columns, Mapping):
        return dict(columns)
    mapping: dict[str, str] = {}
    for heading, column in map(column_pair, [columns] if isinstance(columns, str) else columns):
        if mapping.setdefault(heading, column) != column:
            raise InputError(tr("The heading “{heading}” is given two columns.").format(heading=heading))
    return mapping


def _checked(project: Project, imported: Imported) -> Loaded:
    try:
        plant = imported.plant()
    except InputError as refusal:
        for note in imported.report.notes:  # what reading assumed may be the very cause
            if visible(note) not in refusal.problems:
                refusal.add_note(note)
        raise
    choices = {**project.choices, "layouts": imported.layouts} if imported.layouts else project.choices
    project = replace(project, current=replace(project.current, tables=imported.tables), choices=choices)
    return Loaded(project, plant, imported.report.notes)


def _lost_progress(before: Tables, after: Tables, orders: Path) -> list[str]:
    begun = {row.id for row in before.rows["orders"] if row.get("at_stage")}
    names = [row.name for row in after.rows["orders"] if row.id in begun and not row.get("at_stage")]
    if not names:
        return []
    message = tr("Warning: {file} gives no At stage for lots that were under way, so they start over: {names}")
    return [message.format(file=orders.name, names=listing(names))]
