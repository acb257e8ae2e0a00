"""Turns a pointer's position into an engine edit: where a bar may go, snapping, and the preview."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from packplan.engine.model.arrays import NEVER, Ints
from packplan.engine.model.lots import Op
from packplan.engine.replan import edits
from packplan.engine.replan.edits import Forbidden, Move, Moved
from packplan.engine.replan.freeze import down_from
from packplan.engine.schedule import Schedule
from packplan.gui.gantt.edit_words import effects_of, lots_named, operations_named
from packplan.text import duration, moment_of, sentences, signed_duration, tr


class Preview(NamedTuple):
    schedule: Schedule | None
    """None where the bars may not be dropped."""
    heading: str
    effects: Sequence[tuple[str, int]] = ()
    """Each with the sign of its harm."""
    reason: str = ""


class Zone(NamedTuple):
    """Where a dragged bar may lie on a machine."""

    from_s: int
    to_s: int
    batches: list[Op]
    """An operation of each that has room for it."""


class Drag:
    """The lead is the bar under the pointer. The others keep their distance: in time, and in its stage in rows.

    Lots of one batch stay together. The one that arrives last speaks for them, since they all wait for it.
    """

    def __init__(self, schedule: Schedule, ops: Sequence[Op], lead: Op) -> None:
        self.schedule, self.ops, self.lead = schedule, list(ops), lead
        self.start_s = int(schedule.start[lead])
        self.has_zones = bool(schedule.plant.routes) or any(each.batch_size for each in schedule.plant.machines)
        """In other plants a bar may go anywhere in its stage, which needs no showing."""
        self._without = edits.lifted(schedule, ops)
        groups: dict[int, list[Op]] = {int(schedule.batch[lead]): []}
        for op in sorted(ops, key=lambda op: -schedule.arrival[op]):
            groups.setdefault(int(schedule.batch[op]), []).append(op)
        self._groups = list(groups.values())
        """By batch, the lead's first."""
        self._zones: dict[int, Zone | None] = {}
        self._last: tuple[tuple[int, int | None, Op | None], Preview] | None = None

    def zone(self, machine: int) -> Zone | None:
        if machine not in self._zones:
            self._zones[machine] = None if self._why_not(machine) else self._zone(machine)
        return self._zones[machine]

    def _why_not(self, machine: int) -> str | None:
        return edits.why_not(self.schedule, self.lead, machine, [op for op in self._groups[0] if op != self.lead])

    def _earliest_starts(self, machine: int) -> Ints:
        op, *together = self._groups[0]
        return edits.earliest_starts(self._without, op, machine, together)

    def _zone(self, machine: int) -> Zone:
        without, plant, group = self._without, self.schedule.plant, self._groups[0]
        from_s, last_start_s = edits.legal_starts(without, group[0], machine, group[1:])
        batches = []
        if room := plant.machines[machine].batch_size:
            queue, legal = without.queue(machine), self._earliest_starts(machine) < NEVER
            leaders, first, size = np.unique(without.batch[queue], return_index=True, return_counts=True)
            fits = (size + len(group) <= room) & (plant.ops.recipe[leaders] == plant.ops.recipe[self.lead])
            fits &= legal[first] & legal[first + size] & (without.end[leaders] > without.arrival[group[0]])
            batches = leaders[fits].tolist()
        to_s = min(last_start_s + (plant.run_on(self.lead, machine) or 0), int(down_from(plant)[machine]))
        return Zone(from_s, max(from_s, to_s), batches)

    def batch_at(self, machine: int, seconds: float) -> Op | None:
        """An operation that stays in the batch at this place."""
        schedule, queue = self.schedule, self._without.queue(machine)
        there = queue[(schedule.start[queue] <= seconds) & (seconds < schedule.end[queue])]
        return int(there[0]) if len(there) and schedule.plant.machines[machine].batch_size else None

    def snapped(self, machine: int, wanted_s: float, reach_s: float, grid_s: int) -> int:
        """To a neighbour or the old start within reach; else beside the bar that is in the way; else to the grid."""
        schedule = self.schedule
        if self._why_not(machine):
            return round(wanted_s)
        starts, queue = self._earliest_starts(machine), self._without.queue(machine)
        first = np.flatnonzero(self._without.batch[queue] == queue)
        starts, begins, ends = starts[[*first, -1]], schedule.setup_start[queue[first]], schedule.end[queue[first]]
        magnets = np.concatenate([[self.start_s], starts, np.where(starts[1:] < NEVER, ends, NEVER)])
        targets = np.concatenate([[self.start_s], starts, starts[1:]])
        nearest = int(np.abs(magnets - wanted_s).argmin())
        if abs(magnets[nearest] - wanted_s) <= reach_s:
            return int(targets[nearest])
        if wanted_s >= starts.min():
            for position in np.flatnonzero((begins < wanted_s) & (wanted_s < ends)).tolist():
                if (beside := starts[position + (2 * wanted_s > begins[position] + ends[position])]) < NEVER:
                    return int(beside)
        midnight = schedule.plant.midnight_s
        return midnight + round((wanted_s - midnight) / grid_s) * grid_s

    def in_next_turn(self, step: int) -> int | None:
        """Its earliest start one place earlier or later on its machine, if there is such a place."""
        machine = self.schedule.machine(self.lead)
        starts = self._earliest_starts(machine)
        position = np.count_nonzero(self.schedule.start[self._without.queue(machine)] < self.start_s)
        onward = starts[((np.arange(len(starts)) - position) * step > 0) & (starts < NEVER)][::step]
        return int(onward[0]) if len(onward) else None

    def preview(self, machine: int, start_s: int, batch: Op | None = None) -> Preview:
        """It joins that operation's batch if it can, and otherwise starts at this time."""
        if self._last is None or self._last[0] not in ((machine, start_s, batch), (machine, None, batch)):
            joined = Preview(None, "") if batch is None else self._try(machine, int(self.schedule.start[batch]), batch)
            if joined.schedule is not None:
                self._last = (machine, None, batch), joined
            else:
                beside = self._try(machine, start_s, None)
                reason = sentences(joined.heading, beside.reason)
                self._last = (machine, start_s, batch), beside._replace(reason=reason)
        return self._last[1]

    def _try(self, machine: int, start_s: int, batch: Op | None) -> Preview:
        schedule, lead, plant = self.schedule, self.lead, self.schedule.plant
        try:
            moved, reasons = self._moved(machine, start_s, batch)
        except Forbidden as forbidden:
            return Preview(None, str(forbidden))
        name = operations_named if len(self._groups) > 1 else lots_named
        named, target = name(schedule, sorted(self.ops, key=lambda op: op != lead)), plant.machines[machine]
        heading = f"{named} → {target.name}, {moment_of(plant, moved.start[lead])}"
        if target.batch_size:
            heading += " · " + tr("batch {count}/{room}").format(
                count=len(moved.batch_of(lead)), room=target.batch_size
            )
        if longer := int(moved.run[lead] - schedule.run[lead]):
            heading += " · " + tr("runs {time} ({change})").format(
                time=duration(int(moved.run[lead])), change=signed_duration(longer)
            )
        reason = reasons.get(lead) or next(iter(reasons.values()), "")
        if batch is not None and (held_s := int(moved.start[batch] - schedule.start[batch])) > 0:
            reason = tr("The batch waits {time} for it.").format(time=duration(held_s))
        return Preview(moved, heading, effects_of(schedule, moved), reason)

    def _moved(self, machine: int, start_s: int, batch: Op | None) -> Moved:
        schedule, plant = self.schedule, self.schedule.plant
        rows, later, stage_of = machine - schedule.machine(self.lead), start_s - self.start_s, plant.ops.stage
        moves = []
        for op, *together in self._groups:
            target = schedule.machine(op) + rows * int(stage_of[op] == stage_of[self.lead])
            target = min(max(0, target), len(plant.machines) - 1)
            moves.append(Move(op, target, int(schedule.start[op]) + later, together=tuple(together)))
        if batch is not None:
            moves[0] = moves[0]._replace(start_s=int(self._without.start[batch]), joins=True)
        return edits.move(schedule, moves, self._without)
