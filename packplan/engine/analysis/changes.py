"""Releases a plan, and tells how a later plan differs from the one that the floor has."""

from bisect import bisect_right
from collections.abc import Iterator
from datetime import datetime
from enum import Enum
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from packplan.engine.analysis.shift_periods import Period, areas
from packplan.engine.analysis.turns import rearranged
from packplan.engine.model.arrays import NONE, Ints
from packplan.engine.model.lots import Lot, Op
from packplan.engine.model.plant import Plant
from packplan.engine.model.release import Release, ReleasedRun
from packplan.engine.model.working_time import WEEK
from packplan.engine.schedule import Schedule
from packplan.text import duration, mark, moment_of, tr

RETIMED_S = 1800
"""A run that keeps its machine and its turn is shifted in time once its start is this far off."""


def runs_of(schedule: Schedule) -> tuple[ReleasedRun, ...]:
    plant, ops = schedule.plant, schedule.queued
    keys, columns = plant.ops.keys, (ops, schedule.machines[ops], schedule.start[ops], schedule.end[ops])
    return tuple(
        ReleasedRun(keys[op][0], keys[op][1], plant.machines[machine].name, start, end)
        for op, machine, start, end in zip(*(column.tolist() for column in columns), strict=True)
    )


def release_of(schedule: Schedule, previous: Release | None = None, issued: datetime | None = None) -> Release:
    """The release that follows `previous`."""
    return Release(
        previous.number + 1 if previous else 1,
        issued or datetime.now().replace(microsecond=0),
        schedule.plant.start,
        runs_of(schedule),
        frozenset(_late_orders(schedule)),
    )


def is_released(schedule: Schedule, release: Release | None) -> bool:
    """Whether this very plan is the released one, to the second."""
    return (
        release is not None
        and release.plan_start == schedule.plant.start
        and release.late_orders == set(_late_orders(schedule))
        and release.runs == runs_of(schedule)
    )


def release_for(schedule: Schedule, released: Release | None) -> Release:
    """A plan that is the released one already keeps its number, so that the floor's sheets stay good."""
    return released if released and is_released(schedule, released) else release_of(schedule, released)


def release_name(release: Release) -> str:
    return tr("Release {number} of {when}").format(number=release.number, when=f"{release.issued:%Y-%m-%d %H:%M}")


def _late_orders(schedule: Schedule) -> Iterator[str]:
    return (name for name, late in zip(schedule.plant.orders, schedule.order_late_by.tolist(), strict=True) if late)


class ChangeKind(Enum):
    MOVED = mark("Moved")
    NEW = mark("New work")
    GONE = mark("Gone")
    LATE = mark("Now late")
    SHIFTED = mark("Shifted in time")

    @property
    def label(self) -> str:
        return tr(self.value)


class Change(NamedTuple):
    kind: ChangeKind
    period: Period
    stage: str
    machine: str
    lot: str
    step: str
    start_s: int
    """From the present plan start. For work that is gone, this and the machine are the released ones."""
    op: Op | None
    """None for work that is gone."""
    was_machine: str = ""
    was_start_s: int | None = None

    @property
    def place(self) -> str:
        """The stage, with the step if that has another name."""
        return self.stage if self.step == self.stage else f"{self.stage} · {self.step}"


def change_headings() -> list[str]:
    return [tr("Shift"), tr("Stage"), tr("Machine"), tr("Lot"), tr("Change"), tr("Start"), tr("Details")]


class _Placed(NamedTuple):
    """A release in a plant's own indices and times. The arrays are by operation."""

    rank: Ints
    """The place in the release's runs, or NONE."""
    machine: Ints
    start: Ints
    batch: Ints
    """The rank of its batch's first run."""
    gone: list[ReleasedRun]


_last_placed: tuple[Plant, Release, _Placed] | None = None


def _placed(plant: Plant, release: Release) -> _Placed:
    """The last answer is kept, since a drag changes neither the plant nor the release."""
    global _last_placed
    if (last := _last_placed) is None or last[0] is not plant or last[1] is not release:
        last = _last_placed = plant, release, _place(plant, release)
    return last[2]


def _place(plant: Plant, release: Release) -> _Placed:
    offset, found, gone = plant.seconds(release.plan_start), [], []
    ops, machines = plant.ops.index, plant.machine_index
    ovens = {machine.name for machine in plant.machines if machine.batch_size}
    batches: dict[tuple[str, int], int] = {}
    for rank, run in enumerate(release.runs):
        if (op := ops.get((run.lot, run.step))) is not None:
            batch = batches.setdefault((run.machine, run.start_s), rank) if run.machine in ovens else rank
            found.append((op, rank, machines.get(run.machine, NONE), run.start_s + offset, batch))
        elif run.end_s + offset > 0 and run.lot not in release.finished and not _is_past(plant, run.lot, run.step):
            gone.append(run._replace(start_s=run.start_s + offset, end_s=run.end_s + offset))
    columns = np.array(found, np.int64).reshape(-1, 5).T
    arrays = np.full((4, len(plant.ops)), NONE, np.int64)
    arrays[:, columns[0]] = columns[1:]
    return _Placed(arrays[0], arrays[1], arrays[2], arrays[3], gone)


def _is_past(plant: Plant, name: str, step: str) -> bool:
    """Whether the lot, or all that it was split into, has gone on to later steps."""

    def has_left(lot: Lot) -> bool:
        route = plant.routes and plant.routes[lot.family]
        names = [each.name for each in route] if route else list(plant.stage_index)
        return step in takewhile(lot.visits[0].step.name.__ne__, names)

    lots = [plant.lot_index[name]] if name in plant.lot_index else plant.orders.get(name, [])
    return bool(lots) and all(has_left(plant.lots[lot]) for lot in lots)


class Changes:
    """The masks are by operation, and quick to make. The list is made only when it is asked for.

    One move shifts hundreds of runs that keep their machine and turn. Those are listed, but neither marked nor
    counted in the length, since they would drown what the floor has to do differently.
    """

    def __init__(self, schedule: Schedule, release: Release) -> None:
        self.schedule, self.release = schedule, release
        self._was = was = _placed(schedule.plant, release)
        planned = schedule.machines != NONE
        self.new = planned & (was.rank == NONE)
        self.other_machine = planned & ~self.new & (was.machine != schedule.machines)
        stays = planned & ~self.new & ~self.other_machine
        self.other_batch, self.other_turn = rearranged(schedule, stays, was.batch)
        # What was to begin before the present plan start can begin no sooner than that.
        retimed = stays & ~schedule.running & (np.abs(schedule.start - np.maximum(0, was.start)) >= RETIMED_S)
        self.moved = self.other_machine | self.other_batch | self.other_turn
        self.shifted = retimed & ~self.moved
        self.marked = self.moved | self.new
        self.now_late = [name for name in _late_orders(schedule) if name not in release.late_orders]

    @cached_property
    def counts(self) -> dict[ChangeKind, int]:
        return {
            ChangeKind.MOVED: int(self.moved.sum()),
            ChangeKind.NEW: int(self.new.sum()),
            ChangeKind.GONE: len(self._was.gone),
            ChangeKind.LATE: len(self.now_late),
            ChangeKind.SHIFTED: int(self.shifted.sum()),
        }

    def __len__(self) -> int:
        return sum(self.counts.values()) - self.counts[ChangeKind.SHIFTED]

    @property
    def headline(self) -> str:
        if not any(self.counts.values()):
            return tr("Nothing differs from release {number}.").format(number=self.release.number)
        text = tr("Since release {number}: {moved:,} moved, {new:,} new, {gone:,} gone, {late:,} now late.")
        if self.counts[ChangeKind.SHIFTED]:
            text += " " + tr("Only shifted in time: {shifted:,}.")
        return text.format(number=self.release.number, **{kind.name.lower(): n for kind, n in self.counts.items()})

    def released_as(self, op: Op) -> tuple[str, int]:
        """The machine and start that a run had in the release."""
        return self.release.runs[self._was.rank[op]].machine, int(self._was.start[op])

    @cached_property
    def rows(self) -> list[Change]:
        """By shift, machine and time. A late order stands with the run that ends it."""
        schedule, plant = self.schedule, self.schedule.plant
        latest = max([int(schedule.start.max(initial=0)), *(run.start_s for run in self._was.gone)])
        own = {plant.machines[each].name: area for area in areas(plant, latest + WEEK) for each in area.machines}

        def period(machine: str, start_s: int) -> Period:
            shifts = (own.get(machine) or own[plant.machines[0].name]).periods
            return shifts[bisect_right(shifts, start_s, key=lambda shift: shift.to_s)]

        def row(kind: ChangeKind, op: Op) -> Change:
            start, machine = int(schedule.start[op]), plant.machines[schedule.machine(op)].name
            names = plant.stages[plant.ops.stage[op]].name, machine, *plant.ops.key(op)
            was = self.released_as(op) if kind in (ChangeKind.MOVED, ChangeKind.SHIFTED) else ("", None)
            return Change(kind, period(machine, start), *names, start, op, *was)

        stage_of = {machine.name: plant.stages[machine.stage].name for machine in plant.machines}
        last_lots = (max(plant.orders[name], key=schedule.finish.__getitem__) for name in self.now_late)
        rows = [
            *(row(ChangeKind.MOVED, op) for op in np.flatnonzero(self.moved).tolist()),
            *(row(ChangeKind.SHIFTED, op) for op in np.flatnonzero(self.shifted).tolist()),
            *(row(ChangeKind.NEW, op) for op in np.flatnonzero(self.new).tolist()),
            *(row(ChangeKind.LATE, int(plant.ops.last[lot])) for lot in last_lots),
            *(
                Change(
                    ChangeKind.GONE,
                    period(machine, start),
                    stage_of.get(machine, step),
                    machine,
                    lot,
                    step,
                    start,
                    None,
                )
                for lot, step, machine, start, _ in self._was.gone
            ),
        ]
        place = plant.machine_index
        return sorted(rows, key=lambda each: (each.period.from_s, place.get(each.machine, len(place)), each.start_s))

    def describe(self, change: Change) -> str:
        """What the kind alone does not say."""
        plant = self.schedule.plant
        if change.op is None:
            held = any(change.lot == lot.name or change.lot.startswith(f"{lot.name}.") for lot in plant.held)
            return tr("On hold") if held else ""
        if change.kind is ChangeKind.LATE:
            order = plant.order_of[plant.ops.lot[change.op]]
            return tr("{lot} is {time} late.").format(
                lot=plant.lot_of(change.op).order, time=duration(int(self.schedule.order_late_by[order]))
            )
        if change.was_start_s is None:
            return ""
        when = moment_of(plant, change.was_start_s)
        if self.other_machine[change.op]:
            return tr("Was on {machine}, {when}").format(machine=change.was_machine, when=when)
        if self.other_batch[change.op]:
            return tr("In another batch; was {when}").format(when=when)
        return (tr("In another turn; was {when}") if self.other_turn[change.op] else tr("Was {when}")).format(when=when)
