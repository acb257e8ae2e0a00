"""What the sheets say about one run: its setup, its tool, its due date, and where its lot comes from and goes."""

from dataclasses import replace
from datetime import timedelta
from functools import cache

from packplan.engine.core.arrays import NONE
from packplan.engine.model.plant import HeldLot, Lot, Plant
from packplan.engine.model.setup_rules import what_changes
from packplan.engine.schedule import Op, Schedule
from packplan.io.tables.schema import IDLE
from packplan.io.write.xlsx import Look, Styled
from packplan.text import tr


@cache
def _without_time(look: Look) -> Look:
    return replace(look, number_format=look.number_format.removesuffix(" hh:mm"))


def due_cell(plant: Plant, lot: Lot | HeldLot, look: Look) -> Styled:
    """A due date without a time of day shows as that day, and not as midnight of the next."""
    if lot.due_s is None:
        return Styled(None, look)
    due = plant.when(lot.due_s)
    return Styled(due - timedelta(days=1), _without_time(look)) if lot.due_by_day else Styled(due, look)


def _family_before(schedule: Schedule, op: Op) -> int | None:
    plant, before = schedule.plant, schedule.previous_lot[op]
    return plant.machines[schedule.machine(op)].current_family if before == NONE else plant.lots[before].family


def setup_from(schedule: Schedule, op: Op) -> str:
    family = _family_before(schedule, op)
    return tr(IDLE) if family is None else schedule.plant.families[family]


def setup_changes(schedule: Schedule, op: Op) -> str:
    """Empty at a stage without setup rules."""
    plant = schedule.plant
    return what_changes(plant.stages[op.stage].rules, _family_before(schedule, op), plant.lots[op.lot].family)


class RunFacts:
    def __init__(self, schedule: Schedule) -> None:
        self._schedule, self._plant = schedule, schedule.plant
        self._routes = [lot.stages for lot in self._plant.lots]
        self._tools = {(tool.stage, family): tool.name for tool in self._plant.tools for family in tool.families}
        self._sub_lots: dict[int, list[int]] = {}
        for number, lot in enumerate(self._plant.lots):
            if lot.parent is not None:
                self._sub_lots.setdefault(lot.parent, []).append(number)

    def tool(self, op: Op) -> str:
        return self._tools.get((op.stage, self._plant.lots[op.lot].family), "")

    def is_late(self, op: Op) -> bool:
        """A lot that is yet to be split is late if one of its sub-lots is."""
        return any(self._schedule.late_by[lot] for lot in self._sub_lots.get(op.lot, [op.lot]))

    def comes_from(self, op: Op) -> str:
        route, parent = self._routes[op.lot], self._plant.lots[op.lot].parent
        if place := route.index(op.stage):
            return self._station(Op(route[place - 1], op.lot))
        if parent is not None:
            return self._station(Op(self._routes[parent][-1], parent))
        return tr("Already here") if op.stage or self._schedule.is_running(op) else tr("Lot start")

    def goes_to(self, op: Op) -> str:
        route = self._routes[op.lot]
        if op.stage != route[-1]:
            return self._station(Op(route[route.index(op.stage) + 1], op.lot))
        if sub_lots := self._sub_lots.get(op.lot):
            stage = self._plant.stages[self._routes[sub_lots[0]][0]].name
            return stage + "\n" + tr("split in {count:,}").format(count=len(sub_lots))
        return tr("Finished")

    def _station(self, op: Op) -> str:
        return f"{self._plant.stages[op.stage].name}\n{self._plant.machines[self._schedule.machine(op)].name}"
