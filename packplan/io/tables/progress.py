"""Writes the state of the floor into the tables, and moves the plan start forward to its time."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from packplan.engine.model.lots import Lot, Op
from packplan.engine.model.plant import Plant
from packplan.engine.replan.advance import Floor, LotState, MachineState, floor_at
from packplan.engine.schedule import Schedule
from packplan.io.tables import dates
from packplan.io.tables.build_lots import Source, lots_by_row
from packplan.io.tables.build_plant import check
from packplan.io.tables.cells import name_key
from packplan.io.tables.mes_words import taken_off
from packplan.io.tables.running_lots import progress_cells
from packplan.io.tables.schema import PROGRESS
from packplan.io.tables.speeds import minutes_text, own_seconds, run_seconds
from packplan.io.tables.sub_lots import sub_lot_cells
from packplan.io.tables.tables import Tables

Cells = Mapping[str, str]


def advanced(tables: Tables, schedule: Schedule, at_s: int) -> Tables:
    """As if the plan, which is one for these tables, had been followed until then."""
    return with_floor(tables, schedule.plant, floor_at(schedule, at_s))


def with_floor(tables: Tables, plant: Plant, floor: Floor) -> Tables:
    """Finished lots leave the orders. Once one of a lot's sub-lots has begun, each gets a row of its own."""
    parts = check(tables).parts
    assert parts is not None  # they are the tables of this plant
    writer = _Writer(tables, plant, floor)
    contents = {source.row.id: writer.rows_of(source, lots) for source, lots in lots_by_row(parts.lot_sources)}
    contents |= {held.row.id: [writer.off_its_machine(held)] for held in parts.held_sources}
    machines = {
        row.id: writer.machine_cells(state) for row, state in zip(parts.rows["machines"], floor.machines, strict=True)
    }
    tables = tables.replaced("orders", contents).edited("machines", machines)
    return tables.with_setting("start", dates.when_text(plant.when(floor.at_s)))


class _Writer:
    def __init__(self, tables: Tables, plant: Plant, floor: Floor) -> None:
        self._tables, self._plant, self._floor = tables, plant, floor
        self._machines = {name_key(machine.name): machine for machine in plant.machines}

    def rows_of(self, source: Source, numbers: Sequence[int]) -> list[Cells]:
        """What becomes of one row of Orders, which was planned as these lots."""
        row = source.row
        found = [(self._plant.lots[number], self._floor.lots[number]) for number in numbers]
        sub_lots = [(lot, state) for lot, state in found if lot.name != row.name]
        if all(self._is_waiting(lot, state) for lot, state in sub_lots):
            ahead = [(lot, state) for lot, state in found if state is not None]
            if not ahead:
                return []
            lot, state = ahead[0]
            return [self._progressed(row.cells, source, lot, state, moved_on=lot is not found[0][0])]
        return [
            self._progressed(sub_lot_cells(source, lot), source, lot, state, moved_on=len(found) > len(sub_lots))
            for lot, state in sub_lots
            if state is not None
        ]

    def _progressed(self, old: Cells, source: Source, lot: Lot, state: LotState, moved_on: bool) -> Cells:
        """`moved_on`: the row's own steps before this lot's are finished."""
        plant, pace, step = self._plant, source.pace, self._plant.ops.step(state.op)
        (place,) = pace.route.places(step.name)
        if self._is_waiting(lot, state) and state.rests_until is None and lot.running_on is None and not moved_on:
            if state.arrived_s is None or "arrived" in old:
                return old
            return {**self._arrival(state.arrived_s, pace.wait_before(place), None), **old}
        if self._stood_still(lot, state):  # seconds cannot tell counts apart where a die takes less than one
            return old
        new = {**old, **dict.fromkeys(PROGRESS, ""), "at_stage": step.name}
        if lot.ready_s > self._floor.at_s:  # the floor began it early
            new["ready"] = ""
        if state.machine is None:
            if state.arrived_s is None:
                return new | {"rests_until": self._time(state.rests_until)}
            return new | self._arrival(state.arrived_s, pace.wait_before(place), state.rests_until)
        if plant.ops.visit(state.op).ready_s > self._floor.at_s:  # its material has come
            new |= {self._tables.own_column("from", name): "" for name in (step.name, plant.stages[step.stage].name)}
        a_die = pace.a_die(place, plant.machines[state.machine], lot.quantity)
        assert a_die is not None  # the lot is running there
        if place in pace.own and lot.name != source.row.name:  # its row has its share, in short minutes
            a_die = own_seconds(minutes_text(run_seconds(a_die, lot.quantity))) / lot.quantity
        machine = plant.machines[state.machine].name
        if "left" not in old:  # a lot may stay in a batch for longer than its own run
            state = state._replace(left_s=min(state.left_s, run_seconds(a_die, lot.quantity)))
        return new | {"on_machine": machine, **_dies_done(lot.quantity, a_die, state)}

    def _time(self, seconds: int | None) -> str:
        return "" if seconds is None else dates.when_text(self._plant.when(seconds))

    def _arrival(self, arrived_s: int, wait_s: int | None, rests_until: int | None) -> dict[str, str]:
        """The wait counts from Arrived, so Waiting until is needed only where the lot is free sooner than that."""
        free_s = self._floor.at_s if rests_until is None else rests_until
        is_sooner = free_s < arrived_s + (wait_s or 0)
        return {"arrived": self._time(arrived_s), "rests_until": self._time(free_s if is_sooner else None)}

    def _stood_still(self, lot: Lot, state: LotState) -> bool:
        if lot.running_on is None:
            return False
        run_s = self._plant.run_on(self._first(lot), lot.running_on)
        return state == LotState(self._first(lot), lot.running_on, run_s or 0)

    def _first(self, lot: Lot) -> Op:
        return int(self._plant.ops.first[self._plant.lot_index[lot.name]])

    def _is_waiting(self, lot: Lot, state: LotState | None) -> bool:
        """Whether it has yet to begin its first step."""
        return state is not None and state.op == self._first(lot) and state.machine is None

    def off_its_machine(self, held: Source) -> Cells:
        """A lot that was held in mid-run gives way to others, and keeps its dies done."""
        row, pace = held
        machine = self._machines.get(name_key(row.get("on_machine")))
        if machine is None:
            return row.cells
        places = pace.route.places(row.get("at_stage") or self._plant.stages[machine.stage].name)
        steps = [pace.route.steps[place] for place in places]
        if [each.stage for each in steps] != [machine.stage]:
            return row.cells
        return {**row.cells, **taken_off(), "at_stage": steps[0].name}

    def machine_cells(self, state: MachineState) -> Cells:
        families = self._plant.families
        return {
            "current": "" if state.current_family is None else families[state.current_family],
            "setup_for": "" if state.setup_for is None else families[state.setup_for],
            "setup_done": "" if state.setup_for is None else minutes_text(state.setup_done_s),
            "tool_asked": self._time(state.asked_s),
        }


def _dies_done(quantity: int, a_die: Fraction, state: LotState) -> Cells:
    if state.done is not None:
        return {"done": str(state.done)}
    return progress_cells(quantity, a_die, state.left_s)
