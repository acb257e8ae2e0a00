"""Checks the filled-in rows against the plant and the release, and joins the copies of each."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from packplan.engine.model.lots import Op
from packplan.engine.model.plant import Plant
from packplan.engine.model.release import Release, ReleasedRun
from packplan.io.actuals.filled_rows import ACTUALS, FilledRow
from packplan.io.actuals.first_layout import NO_MARK
from packplan.io.actuals.written_time import written_time
from packplan.io.read.sheets import Uncalculated
from packplan.io.read.units import unit_named
from packplan.io.tables import cells, limits
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.faults import InputError
from packplan.text import listing, moment_of, tr

START, END, DIES, MACHINE, SCRAP = ACTUALS
_WITH_UNIT = re.compile(r"([\d.,]+) ?([^\d.,]+)", re.ASCII)


class Written(NamedTuple):
    value: int
    """A time from the plan start, a count of dies, or a machine's number."""
    row: FilledRow


@dataclass
class Entry:
    """What all copies say of one run in one shift."""

    from_s: int
    to_s: int
    planned_dies: str
    written: dict[str, Written] = field(default_factory=dict)

    def get(self, key: str) -> int | None:
        return self.written[key].value if key in self.written else None

    @property
    def has_planned_dies(self) -> bool:
        """Whether the count repeats the row's dies for this shift."""
        return str(self.get(DIES)) == self.planned_dies

    def place(self, key: str) -> str:
        return self.written.get(key, next(iter(self.written.values()))).row.place(key)


@dataclass
class Entries:
    by_op: dict[Op, list[Entry]]
    """In order of their shifts."""
    notes: list[str]


def _by_key(names: Iterable[str]) -> dict[str, str]:
    return {name_key(name): name for name in names}


def _count(text: str) -> int:
    """It may name its unit, like 3K, 2.5 kpcs or 1.2萬."""
    match = _WITH_UNIT.fullmatch(cells.plain(text))
    unit = unit_named(match[2]) if match else None
    if match is None or unit is None or unit.measure != "dies":
        return cells.whole(text, 0, limits.QUANTITY)
    if unit.size == 1:
        return cells.whole(match[1], 0, limits.QUANTITY)
    dies = cells.number(match[1]) * unit.size
    if dies.denominator != 1:
        raise CellError(tr("{text} is not a whole number from {least}.").format(text=text, least=0))
    return int(dies)


class _EntryReader:
    def __init__(self, plant: Plant, release: Release) -> None:
        self._plant, self._release = plant, release
        self._offset = plant.seconds(release.plan_start)
        self._runs = {(run.lot, run.step): run for run in release.runs}
        self._released_steps: dict[str, list[str]] = {}
        for run in release.runs:
            self._released_steps.setdefault(run.lot, []).append(run.step)
        self._lots = _by_key([*(run.lot for run in release.runs), *plant.lot_index])
        self._stages, self._machines = _by_key(plant.stage_index), _by_key(plant.machine_index)
        self._held = {lot.name for lot in plant.held}
        self.entries: dict[Op, dict[int, Entry]] = {}
        self.problems: list[str] = []
        self.notes: list[str] = []

    def _refuse(self, row: FilledRow, key: str, cause: str) -> None:
        self.problems.append(f"{row.place(key)}: {cause}")

    def take(self, row: FilledRow) -> None:
        lot, stage = self._lots.get(name_key(row.text("lot"))), self._stage(row)
        steps = self._steps(row, lot or "", stage or "")
        run = self._runs.get((lot or "", steps[0]))
        typed_over = self._machine_typed_over(row, stage, run)
        if not row.is_written_on and not typed_over:
            return
        if row.is_struck:
            self.notes.append(tr("{place}: It is struck through, and is left out.").format(place=row.place("lot")))
        elif not row.text("lot"):
            text = tr("{place}: This row has no lot, and is left out. Enter real downtime in Downtime.")
            if row.text("machine") and not row.text(DIES):
                self.notes.append(text.format(place=row.place("lot")))
            else:
                self._refuse(row, "lot", tr("This row has actuals but no lot."))
        elif lot is None:
            self._refuse(row, "lot", tr("{lot} is no lot of this plan.").format(lot=row.text("lot")))
        elif stage is None and not row.text("stage"):
            self._refuse(row, "machine", tr("This row needs a machine of this plant, or a stage."))
        elif stage is None:
            self._refuse(row, "stage", tr("“{stage}” is no stage of this plant.").format(stage=row.text("stage")))
        elif len(steps) > 1:
            text = tr("{lot} comes to {stage} more than once. Write its step: {steps}.")
            self._refuse(row, "step", text.format(lot=lot, stage=stage, steps=listing(steps)))
        elif (op := self._op(lot, steps[0], stage)) is not None:
            self._join(op, row, values := self._values(row, op, run) | typed_over)
            if row.code.mark == NO_MARK and self._could_be_one_shifts(row, op, run, values):
                text = tr(
                    "{lot} began before this shift, and this older sheet does not say whether these are all its dies "
                    "so far. Write its Actual end instead, or clear the cell and enter Done in Orders afterwards."
                )
                self._refuse(row, DIES, text.format(lot=lot))
        elif run is None or (lot, steps[0]) in self._plant.ops.index:
            key, place = ("step", f"{stage} · {steps[0]}") if row.text("step") else ("stage", stage)
            self._refuse(row, key, tr("{lot} has no run at {stage} in this plan.").format(lot=lot, stage=place))
        else:
            self._pass_over(row, run)

    def _could_be_one_shifts(self, row: FilledRow, op: Op, run: ReleasedRun | None, values: dict[str, int]) -> bool:
        """Whether a count could mean the shift's own dies or the total, and nothing else in the row settles it."""
        dies, began_s = values.get(DIES), self._plant.seconds(row.code.begins)
        is_carried_on = done_before(self._plant, op) > 0 or (run is not None and run.start_s + self._offset < began_s)
        return is_carried_on and dies not in (None, self._plant.lot_of(op).quantity) and str(dies) != row.text("dies")

    def _stage(self, row: FilledRow) -> str | None:
        """A row that was added needs none, since its machine tells."""
        if row.text("stage"):
            return self._stages.get(name_key(row.text("stage")))
        machine = self._machines.get(name_key(row.text(MACHINE) or row.text("machine")))
        return machine and self._stage_of(self._plant.machine_index[machine])

    def _stage_of(self, machine: int) -> str:
        return self._plant.stages[self._plant.machines[machine].stage].name

    def _steps(self, row: FilledRow, lot: str, stage: str) -> list[str]:
        """Those that the row could mean. Without a step of its own, they are the lot's visits to the stage."""
        plant, number = self._plant, self._plant.lot_index.get(lot)
        route = plant.routes[plant.lots[number].family] if plant.routes and number is not None else ()
        if written := row.text("step"):
            known = _by_key([stage, *self._released_steps.get(lot, ()), *(step.name for step in route)])
            return [known.get(name_key(written), written)]
        return [step.name for step in route if plant.stages[step.stage].name == stage] or [stage]

    def _op(self, lot: str, step: str, stage: str) -> Op | None:
        op = self._plant.ops.index.get((lot, step))
        return op if op is not None and self._plant.ops.stage[op] == self._plant.stage_index[stage] else None

    def _machine_typed_over(self, row: FilledRow, stage: str | None, run: ReleasedRun | None) -> dict[str, int]:
        """People correct the planned machine in its own cell, too."""
        name = self._machines.get(name_key(row.text("machine")))
        if name is None or row.text(MACHINE) or (name == run.machine if run else not row.is_written_on):
            return {}
        number = self._plant.machine_index[name]
        return {MACHINE: number} if self._stage_of(number) == stage else {}

    def _pass_over(self, row: FilledRow, run: ReleasedRun) -> None:
        """The run has left the plan. That needs no word if the row says that it was over by the plan start."""
        end = self._values(row, None, run).get(END)
        if {run.lot, run.lot.rpartition(".")[0]} & self._held:
            text = tr("{place}: {lot} is on hold, so this row is left out. Free it first, to keep its progress.")
        elif (run.end_s + self._offset if end is None else end) > 0:
            text = tr("{place}: {lot} has left {stage} in the plan already, so this row is left out.")
        else:
            return
        self.notes.append(text.format(place=row.place("lot"), lot=run.lot, stage=run.step))

    def _values(self, row: FilledRow, op: Op | None, run: ReleasedRun | None) -> dict[str, int]:
        def time(text: str, planned_s: int | None) -> int:
            planned = row.code.begins if planned_s is None else self._plant.when(planned_s + self._offset)
            return self._plant.seconds(written_time(text, (row.code.begins, row.code.ends), planned, row.sheet.epoch))

        readers: dict[str, Callable[[str], int]] = {
            START: lambda text: time(text, run.start_s if run else None),
            END: lambda text: time(text, run.end_s if run else None),
        }
        if op is not None:
            readers |= {DIES: lambda text: self._dies(text, op), MACHINE: lambda text: self._machine(text, op)}
            readers[SCRAP] = lambda text: self._dies(text, op)
        values = {}
        for key, read in readers.items():
            try:
                if isinstance(text := row.text(key), Uncalculated):
                    raise CellError(tr("This formula has no saved result. Open the file in Excel and save it."))
                if text:
                    values[key] = read(text)
            except CellError as error:
                self._refuse(row, key, str(error))
        return values

    def _dies(self, text: str, op: Op) -> int:
        dies, lot = _count(text), self._plant.lot_of(op)
        if dies > lot.quantity:
            message = tr("{dies:,} dies are more than the {quantity:,} that {lot} has.")
            raise CellError(message.format(dies=dies, quantity=lot.quantity, lot=lot.name))
        return dies

    def _machine(self, text: str, op: Op) -> int:
        number = self._plant.machine_index.get(self._machines.get(name_key(text), ""))
        stage = self._plant.ops.stage[op]
        if number is None or self._plant.machines[number].stage != stage:
            message = tr("{machine} is no machine of {stage}.")
            raise CellError(message.format(machine=text, stage=self._plant.stages[stage].name))
        return number

    def _join(self, op: Op, row: FilledRow, values: dict[str, int]) -> None:
        if not values:
            return
        from_s, to_s = self._plant.seconds(row.code.begins), self._plant.seconds(row.code.ends)
        entry = self.entries.setdefault(op, {}).setdefault(from_s, Entry(from_s, to_s, row.text("dies")))
        for key, value in values.items():
            first = entry.written.setdefault(key, Written(value, row))
            if first.value != value and (key not in (START, END) or first.value // 60 != value // 60):
                one, other = (each.text(key) or each.text("machine") for each in (row, first.row))
                message = tr("{text} disagrees with {other} in {place}.")
                self._refuse(row, key, message.format(text=one, other=other, place=first.row.place(key)))


def _contradictions(plant: Plant, op: Op, entries: list[Entry]) -> Iterable[str]:
    first_start = min((start for entry in entries if (start := entry.get(START)) is not None), default=None)
    for entry in entries:
        start, end = entry.get(START) if START in entry.written else first_start, entry.get(END)
        if start is not None and end is not None and end < start:
            message = tr("{place}: The end, {end}, is before the start, {start}.")
            yield message.format(place=entry.place(END), end=moment_of(plant, end), start=moment_of(plant, start))
    if scrap := scrap_in(entries):
        lot, good = plant.lot_of(op), max(entry.get(DIES) or 0 for entry in entries)
        if good + scrap > lot.quantity:
            message = tr("{place}: {good:,} dies done and {scrap:,} scrapped are more than the {dies:,} of {lot}.")
            place = next(entry for entry in reversed(entries) if SCRAP in entry.written).place(SCRAP)
            yield message.format(place=place, good=good, scrap=scrap, dies=lot.quantity, lot=lot.name)
    if not counted_by_shift(plant, op, entries):
        yield from _falling_counts(plant, op, [entry for entry in entries if DIES in entry.written])


def _falling_counts(plant: Plant, op: Op, counted: list[Entry]) -> Iterable[str]:
    """One shift's own count, taken for the total, would have finished dies made again."""
    for earlier, later in pairwise(counted):
        if later.written[DIES].value < earlier.written[DIES].value:
            message = tr("{place}: These are fewer dies than in {other}. Count all that the lot has done so far.")
            yield message.format(place=later.place(DIES), other=earlier.place(DIES))
    done = done_before(plant, op)
    for entry in counted:
        if entry.to_s > 0 and entry.written[DIES].value < done and not entry.has_planned_dies:
            message = tr(
                "{place}: {lot} had {done:,} dies done at the plan start. "
                "Count all that it has done so far, or correct its Done in Orders."
            )
            yield message.format(place=entry.place(DIES), lot=plant.lot_of(op).name, done=done)


def scrap_in(entries: Iterable[Entry]) -> int:
    """Like the dies, it is counted for the whole run so far."""
    return max((entry.get(SCRAP) or 0 for entry in entries), default=0)


def done_before(plant: Plant, op: Op) -> int:
    """The run's dies that were done at the plan start."""
    return plant.lot_of(op).done if plant.ops.place[op] == 0 else 0


def counted_by_shift(plant: Plant, op: Op, entries: list[Entry]) -> bool:
    """Whether the counts are each shift's own, and make up the whole lot."""
    total = sum(entry.get(DIES) or 0 for entry in entries)
    return END in entries[-1].written and plant.lot_of(op).quantity in (total, total + done_before(plant, op))


def entries_of(rows: Iterable[FilledRow], plant: Plant, release: Release) -> Entries:
    """Raises InputError with every problem found."""
    reader = _EntryReader(plant, release)
    for row in rows:
        reader.take(row)
    by_op = {op: [shifts[key] for key in sorted(shifts)] for op, shifts in reader.entries.items()}
    problems = reader.problems + [each for op, own in by_op.items() for each in _contradictions(plant, op, own)]
    if problems:
        raise InputError(dict.fromkeys(problems))
    return Entries(by_op, list(dict.fromkeys(reader.notes)))
