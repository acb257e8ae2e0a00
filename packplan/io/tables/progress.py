"""Writes the state of the floor into the tables, and moves the plan start forward to its time."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from packplan.engine.model.lots import Lot, Op
from packplan.engine.model.plant import Plant
from packplan.engine.replan.advance import Floor, LotState, MachineState, floor_at
from packplan.engine.schedule import Schedule
from packplan.io.tables import cells, dates
from packplan.io.tables.build_lots import Source, lots_by_row
from packplan.io.tables.build_plant import check
from packplan.io.tables.cells import name_key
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
        self._plant, self._floor = plant, floor
        self._stage_ids = [row.id for row in tables.named("stages")]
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
        """`moved_on`: the row's own stages before this lot's are finished."""
        plant = self._plant
        if state == LotState(self._first(lot)) and lot.running_on is None and not moved_on:
            return old
        if self._stood_still(lot, state):  # seconds cannot tell counts apart where a die takes less than one
            return old
        step = plant.ops.step(state.op)
        new = {**old, **dict.fromkeys(PROGRESS, ""), "at_stage": step.name}
        if lot.ready_s > self._floor.at_s:  # the floor began it early
            new["ready"] = ""
        if state.rests_until is not None:
            new["rests_until"] = dates.when_text(plant.when(state.rests_until))
        if state.machine is not None:
            own = old.get(f"min:{self._stage_ids[step.stage]}")
            a_die = (
                own_seconds(own) / lot.quantity if own else source.pace.at(step.stage).on(plant.machines[state.machine])
            )
            assert a_die is not None  # the lot is running there
            new |= {"on_machine": plant.machines[state.machine].name, **_dies_done(lot.quantity, a_die, state)}
        return new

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
        """A lot that was held in mid-run gives way to others. What is left of the run becomes its own minutes."""
        row, pace = held
        machine = self._machines.get(name_key(row.get("on_machine")))
        if machine is None or (a_die := pace.at(machine.stage).on(machine)) is None:
            return row.cells
        dies_left = int(cells.number(row.get("quantity")) - cells.number(row.get("done") or "0"))
        left_s = max(1, run_seconds(a_die, dies_left) - int(cells.number(row.get("die_done") or "0")))
        return {
            **row.cells,
            **dict.fromkeys(PROGRESS, ""),
            "at_stage": self._plant.stages[machine.stage].name,
            f"min:{self._stage_ids[machine.stage]}": minutes_text(left_s),
        }

    def machine_cells(self, state: MachineState) -> Cells:
        families = self._plant.families
        return {
            "current": "" if state.current_family is None else families[state.current_family],
            "setup_for": "" if state.setup_for is None else families[state.setup_for],
            "setup_done": "" if state.setup_for is None else minutes_text(state.setup_done_s),
            "tool_asked": "" if state.asked_s is None else dates.when_text(self._plant.when(state.asked_s)),
        }


def _dies_done(quantity: int, a_die: Fraction, state: LotState) -> Cells:
    if state.done is not None:
        return {"done": str(state.done)}
    left_s = min(state.left_s, run_seconds(a_die, quantity))
    dies_left = (left_s - 1) // a_die + 1 if left_s else 0
    return {"done": str(quantity - dies_left), "die_done": str(run_seconds(a_die, dies_left) - left_s or "")}
