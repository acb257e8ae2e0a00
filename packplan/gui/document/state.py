"""What undo swaps, and what follows from it. No Qt here, so a worker can prepare either."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from packplan.engine.analysis.warnings import finish_alone
from packplan.engine.model.objective import Score
from packplan.engine.model.plan import Plan
from packplan.engine.model.plant import Plant
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.schedule import Schedule
from packplan.io.project import Project, Scenario
from packplan.io.tables import dates
from packplan.io.tables.build_plant import Checked, check
from packplan.io.tables.cells import CellError
from packplan.io.tables.tables import Tables


@dataclass(frozen=True)
class State:
    project: Project
    new_lots: frozenset[str] = frozenset()
    """Slotted in since the last run."""
    goal: Score | None = None
    """The score before drags and data edits made the plan worse. Repair tries to get back to it."""
    bound_s: int | None = None
    edition: int = field(default=0, compare=False)
    """The document numbers its states: a new number for other tables, another plan, freeze or release. 0 is none."""

    @property
    def tables(self) -> Tables:
        return self.project.current.tables

    @property
    def plan(self) -> Plan | None:
        return self.project.current.plan

    def with_current(self, scenario: Scenario) -> "State":
        return replace(self, project=replace(self.project, current=scenario))

    def with_plan(self, plan: Plan) -> "State":
        return self.with_current(replace(self.project.current, plan=plan))


class Snapshot(NamedTuple):
    state: State
    checked: Checked
    schedule: Schedule | None
    """None if there is no plan, the tables have faults, or the kernels are not ready."""


def prepared(schedule: Schedule) -> Schedule:
    """With all worked out that the views will ask for, so that a worker can do it instead of the window."""
    _ = schedule.plan, schedule.figures, schedule.setup_start, schedule.run_load
    if schedule.score.lateness:
        finish_alone(schedule.plant)
    return schedule


def derive(state: State, timed: bool, checked: Checked | None = None) -> Snapshot:
    checked = checked or check(state.tables)
    if not timed or state.plan is None or checked.plant is None:
        return Snapshot(state, checked, None)
    schedule, new_lots = carry_over(checked.plant, state.plan, state.project.freeze_s)
    if prepared(schedule).plan != state.plan:
        state = state.with_plan(schedule.plan)
    new_lots = (state.new_lots | new_lots) & checked.plant.lot_index.keys()
    return Snapshot(replace(state, new_lots=frozenset(new_lots), goal=state.goal or schedule.score), checked, schedule)


def with_tables(before: Snapshot, tables: Tables, timed: bool) -> Snapshot:
    """After an edit of the tables: the plan follows renames and the plan start, and is carried over."""
    state, checked = before.state, check(tables, before.checked)
    plan, new_lots = state.plan, state.new_lots
    if plan is not None:
        lots, machines, stages = (
            tables.renames_since(state.tables, table) for table in ("orders", "machines", "stages")
        )
        plan = plan.renamed(lots, machines, stages).restarted(_later_by(state.tables, tables))
        new_lots = frozenset(lots.get(name, name) for name in new_lots)
        if checked.plant is not None and before.checked.plant is not None and tables.start == state.tables.start:
            plan = _without_changed(plan, new_lots, before.checked.plant, checked.plant)
    state = state.with_current(Scenario(tables, plan, state.project.current.method))
    return derive(replace(state, new_lots=new_lots, bound_s=None), timed, checked)


def _later_by(old: Tables, new: Tables) -> int:
    try:
        return round((dates.when(new.start).at - dates.when(old.start).at).total_seconds())
    except CellError:
        return 0


def _without_changed(plan: Plan, new_lots: frozenset[str], old: Plant, new: Plant) -> Plan:
    """A new order is typed cell by cell, so it is slotted in afresh as its due date and priority arrive."""

    def facts(plant: Plant, name: str) -> tuple[object, ...]:
        lot = plant.lots[plant.lot_index[name]]
        return plant.families[lot.family], lot.quantity, lot.ready_s, lot.due_s, lot.priority

    known = new_lots & old.lot_index.keys() & new.lot_index.keys()
    changed = {name for name in known if facts(old, name) != facts(new, name)} - {lot for lot, _ in plan.pins}
    if not changed:
        return plan
    return Plan(
        {machine: tuple(lot for lot in queue if lot not in changed) for machine, queue in plan.queues.items()},
        plan.pins,
    )
