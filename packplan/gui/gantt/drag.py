"""Turns a pointer's position into an engine edit: snapping, the preview, and its effect in words."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from packplan.engine.model.lots import Op
from packplan.engine.replan import edits
from packplan.engine.replan.edits import Forbidden, Move
from packplan.engine.schedule import Schedule
from packplan.gui.common.wording import lateness_label
from packplan.text import clauses, duration, listing, moment_of, signed_duration, tr


class Preview(NamedTuple):
    schedule: Schedule | None
    """None where the bars may not be dropped."""
    heading: str
    effects: Sequence[tuple[str, int]] = ()
    """Each with the sign of its harm."""
    reason: str = ""


def effects_of(before: Schedule, after: Schedule, expedited: str | None = None) -> list[tuple[str, int]]:
    """An expedited order's own gain is left out, or it would hide what the other hot lots lose."""
    old, new = before.figures, after.figures
    late, setup_s = new.late_lots - old.late_lots, new.setup_s - old.setup_s
    effects = [(tr("Late lots {change}").format(change=f"{late:+}".replace("-", "−") if late else "±0"), late)]
    for text, change, always in (
        (lateness_label(after.plant) + " {change}", new.lateness_s - old.lateness_s, False),
        (tr("Finish of hot lots {change}"), _hot_delay_s(before, after, expedited), False),
        (tr("Setup {change}"), setup_s, True),
        (tr("Run time {change}"), new.workload_s - old.workload_s - setup_s, False),
        (tr("Overload {change}"), new.overload_s - old.overload_s, True),
        (tr("Pins slide {change}"), after.score.slip - before.score.slip, False),
    ):
        if change or always:
            effects.append((text.format(change=signed_duration(change)), change))
    return effects


def _hot_delay_s(before: Schedule, after: Schedule, but: str | None) -> int:
    """Of the orders that are hot in both plans: an import may bring new ones."""
    was, now = _hot_finishes(before), _hot_finishes(after)
    return sum(now[order] - was[order] for order in was.keys() & now.keys() if order != but)


def _hot_finishes(schedule: Schedule) -> dict[str, int]:
    plant = schedule.plant
    return {lot.order: int(schedule.order_finish[plant.order_of[i]]) for i, lot in enumerate(plant.lots) if lot.hot}


def effects_text(before: Schedule, after: Schedule, expedited: str | None = None) -> str:
    return clauses(effect for effect, _ in effects_of(before, after, expedited))


def lots_named(schedule: Schedule, ops: Sequence[Op]) -> str:
    return listing(list(dict.fromkeys(schedule.plant.lot_of(op).name for op in ops)), 3)


def operations_named(schedule: Schedule, ops: Sequence[Op]) -> str:
    lots = lots_named(schedule, ops)
    return tr("{count:,} operations of {lots}").format(count=len(ops), lots=lots) if len(ops) > 1 else lots


def move_label(before: Schedule, after: Schedule, ops: Sequence[Op]) -> str:
    if len(ops) > 1:
        return tr("Move {operations}").format(operations=operations_named(after, ops))
    plant, op, lot = after.plant, ops[0], lots_named(after, ops)
    if after.machine(op) == before.machine(op):
        return tr("Move {lot} to {when}").format(lot=lot, when=moment_of(plant, int(after.start[op])))
    return tr("Move {lot} to {machine}").format(lot=lot, machine=plant.machines[after.machine(op)].name)


class Drag:
    """The lead is the bar under the pointer. The others keep their distance: in time, and in its stage in rows."""

    def __init__(self, schedule: Schedule, ops: Sequence[Op], lead: Op) -> None:
        self.schedule, self.ops, self.lead = schedule, list(ops), lead
        self.start_s = int(schedule.start[lead])
        self._without = edits.lifted(schedule, ops)
        self._last: tuple[tuple[int, int], Preview] | None = None

    def snapped(self, machine: int, wanted_s: float, reach_s: float, grid_s: int) -> int:
        """To a neighbour or the old start within reach; else beside the bar that is in the way; else to the grid."""
        schedule, lead = self.schedule, self.lead
        if edits.why_not(schedule, lead, machine):
            return round(wanted_s)
        starts = edits.earliest_starts(self._without, lead, machine)
        queue = self._without.queue(machine)
        begins, ends = schedule.setup_start[queue], schedule.end[queue]
        magnets = np.concatenate([[self.start_s], starts, ends])
        targets = np.concatenate([[self.start_s], starts, starts[1:]])
        nearest = int(np.abs(magnets - wanted_s).argmin())
        if abs(magnets[nearest] - wanted_s) <= reach_s:
            return int(targets[nearest])
        if wanted_s >= starts.min():
            for position in np.flatnonzero((begins < wanted_s) & (wanted_s < ends)).tolist():
                return int(starts[position + (2 * wanted_s > begins[position] + ends[position])])
        midnight = schedule.plant.midnight_s
        return midnight + round((wanted_s - midnight) / grid_s) * grid_s

    def preview(self, machine: int, start_s: int) -> Preview:
        if self._last is None or self._last[0] != (machine, start_s):
            self._last = (machine, start_s), self._try(machine, start_s)
        return self._last[1]

    def _try(self, machine: int, start_s: int) -> Preview:
        schedule, lead, plant = self.schedule, self.lead, self.schedule.plant
        rows, later = machine - schedule.machine(lead), start_s - self.start_s
        moves = []
        for op in sorted(self.ops, key=lambda op: op != lead):
            target = min(
                max(0, schedule.machine(op) + rows * int(plant.ops.stage[op] == plant.ops.stage[lead])),
                len(plant.machines) - 1,
            )
            moves.append(Move(op, target, int(schedule.start[op]) + later))
        try:
            moved, reasons = edits.move(schedule, moves, self._without)
        except Forbidden as refusal:
            return Preview(None, str(refusal))
        when = moment_of(plant, moved.start[lead])
        heading = f"{operations_named(schedule, [each.op for each in moves])} → {plant.machines[machine].name}, {when}"
        if longer := int(moved.run[lead] - schedule.run[lead]):
            heading += " · " + tr("runs {time} ({change})").format(
                time=duration(int(moved.run[lead])), change=signed_duration(longer)
            )
        reason = reasons.get(lead) or next(iter(reasons.values()), "")
        return Preview(moved, heading, effects_of(schedule, moved), reason)
