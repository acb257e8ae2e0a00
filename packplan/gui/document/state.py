"""What undo swaps, and what follows from it. No Qt here, so a worker can prepare either."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from packplan.engine.analysis.warnings import finish_alone
from packplan.engine.model.lots import OpKey
from packplan.engine.model.objective import Score
from packplan.engine.model.plan import Plan, StepRenames, lot_in
from packplan.engine.model.plant import Plant
from packplan.engine.model.release import Release
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.schedule import Schedule
from packplan.io.project import Project, Scenario
from packplan.io.tables import dates
from packplan.io.tables.build_plant import Checked, check
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.tables import Tables


@dataclass(frozen=True)
class State:
    project: Project
    new_lots: frozenset[str] = frozenset()
    """Slotted in since the last run."""
    goal: Score | None = None
    """The score before drags and data edits made the plan worse. Repair tries to get back to it."""
    bound_s: int | None = None
    """No plan for these tables without overload or lateness has less workload."""
    edition: int = field(default=0, compare=False)
    """The document numbers its states: a new number for other tables, another plan, freeze or release. 0 is none."""

    @property
    def tables(self) -> Tables:
        return self.project.current.tables

    @property
    def plan(self) -> Plan | None:
        return self.project.current.plan

    @property
    def released(self) -> Release | None:
        return self.project.released

    @property
    def choices(self) -> Mapping[str, Any]:
        return self.project.choices

    def with_release(self, released: Release | None) -> "State":
        return self if released is self.released else replace(self, project=replace(self.project, released=released))

    def with_current(self, scenario: Scenario) -> "State":
        return replace(self, project=replace(self.project, current=scenario))

    def with_plan(self, plan: Plan) -> "State":
        return self.with_current(replace(self.project.current, plan=plan))


class Snapshot(NamedTuple):
    state: State
    checked: Checked
    schedule: Schedule | None
    """None if there is no plan, the tables have faults, or the kernels are not ready."""
    slotted_in: frozenset[str] = frozenset()
    """The lots that the state's plan lacked, and that were put where they did least harm."""


def prepared(schedule: Schedule) -> Schedule:
    """With all worked out that the views will ask for, so that a worker can do it instead of the window."""
    _ = schedule.plan, schedule.figures, schedule.setup_start, schedule.run_load, schedule.order_finish
    if schedule.score.lateness:
        finish_alone(schedule.plant)
    return schedule


def derive(state: State, timed: bool, checked: Checked | None = None) -> Snapshot:
    checked = checked or check(state.tables)
    if not timed or state.plan is None or checked.plant is None:
        return Snapshot(state, checked, None)
    schedule, slotted_in = carry_over(checked.plant, state.plan, state.project.freeze_s)
    if prepared(schedule).plan != state.plan:
        state = state.with_plan(schedule.plan)
    new_lots = (state.new_lots | slotted_in).intersection(checked.plant.lot_index)
    return Snapshot(replace(state, new_lots=new_lots, goal=state.goal or schedule.score), checked, schedule, slotted_in)


def with_tables(before: Snapshot, tables: Tables, timed: bool) -> Snapshot:
    """After an edit of the tables: the plan follows renames and the plan start, and is carried over."""
    state, checked = before.state, check(tables, before.checked)
    plan, new_lots = state.plan, state.new_lots
    state = state.with_release(_release_for(state, tables))
    if plan is not None:
        planned = (lot_in(entry) for queue in plan.queues.values() for entry in queue)
        lots, machines, steps = _renames(state.tables, tables, planned)
        plan = plan.renamed(lots, machines, steps).restarted(_later_by(state.tables, tables))
        new_lots = frozenset(lots.get(name, name) for name in new_lots)
        if checked.plant is not None and before.checked.plant is not None and tables.start == state.tables.start:
            plan = _without_changed(plan, new_lots, before.checked.plant, checked.plant)
    state = state.with_current(Scenario(tables, plan, state.project.current.method))
    return derive(replace(state, new_lots=new_lots, bound_s=None), timed, checked)


def with_what_lasts(state: State, now: State) -> State:
    """Undo cannot call back sheets that were handed out, and leaves remembered choices alone."""
    numbers = [each.released and each.released.number for each in (state, now)]
    if numbers[0] != numbers[1]:
        state = state.with_release(_release_for(now, state.tables))
    if state.choices is not now.choices:
        state = replace(state, project=replace(state.project, choices=now.choices))
    return state


def _release_for(state: State, tables: Tables) -> Release | None:
    """The state's release, in the names of other tables."""
    if (released := state.released) is None:
        return None
    return released.renamed(*_renames(state.tables, tables, (run.lot for run in released.runs)))


def _renames(old: Tables, new: Tables, lot_names: Iterable[str]) -> tuple[dict[str, str], dict[str, str], StepRenames]:
    """Of lots, machines and steps. Sub-lots that have no row of their own follow their mother lot."""
    lots, machines, stages = (new.renames_since(old, table) for table in ("orders", "machines", "stages"))
    steps, by_family = dict[str | OpKey, str](stages.items()), new.step_renames_since(old)
    if lots or by_family:
        families = {row.known_as: name_key(row.get("family")) for row in old.rows["orders"]}
        for name in set(lot_names):
            mother, _, number = name.rpartition(".")
            if name not in families and mother in lots:
                lots[name] = f"{lots[mother]}.{number}"
            own = by_family.get(families.get(name, families.get(mother, "")), {})
            steps.update({(name, step): renamed for step, renamed in own.items()})
    return lots, machines, steps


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
    return without_lots(plan, changed, new) if changed else plan


def without_lots(plan: Plan, names: Container[str], plant: Plant) -> Plan:
    """The rest of a batch stays a batch of its own, also if its first lot goes."""
    queues = {machine: tuple(e for e in queue if lot_in(e) not in names) for machine, queue in plan.queues.items()}
    joins = set(plan.joins)
    for oven in (machine for machine in plant.machines if machine.batch_size):
        is_empty = True
        for entry in plan.queues.get(oven.name, ()):
            key = (entry, plant.stages[oven.stage].name) if isinstance(entry, str) else entry
            is_empty |= key not in plan.joins
            if is_empty and key[0] not in names:
                joins.discard(key)
                is_empty = False
    return replace(plan, queues=queues, joins=frozenset(joins))
