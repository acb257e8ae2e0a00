"""From filled-in shift sheets to the tables of a later plan start. Any problem raises InputError."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from packplan.engine.analysis.changes import release_of
from packplan.engine.model.release import Release
from packplan.engine.replan.actuals import Replay, Run
from packplan.engine.replan.reported import planned_runs
from packplan.engine.schedule import Schedule
from packplan.io.actuals import preview
from packplan.io.actuals.entries import END, MACHINE, START, entries_of
from packplan.io.actuals.filled_rows import FilledRow, Returned, read_returned
from packplan.io.actuals.first_layout import NO_MARK
from packplan.io.actuals.preview import Section
from packplan.io.actuals.reports import report_of
from packplan.io.actuals.scrap import scrap_of, without_scrap
from packplan.io.tables import dates, limits
from packplan.io.tables.build_plant import check
from packplan.io.tables.cells import CellError
from packplan.io.tables.faults import InputError
from packplan.io.tables.progress import with_floor
from packplan.io.tables.tables import Tables
from packplan.io.write.sheet_code import TRIAL, plan_mark
from packplan.text import moment, tr

_LEAST_AGREEING = 0.8


@dataclass(frozen=True)
class ImportedActuals:
    tables: Tables
    to: datetime
    summary: list[str]
    notes: list[str]
    sections: list[Section]

    @property
    def lines(self) -> list[str]:
        """The whole preview as plain text."""
        lines = [*self.summary, *self.notes]
        for title, headings, rows, if_empty in self.sections:
            lines += [f"{title}:", *(f"  {' | '.join(row)}" for row in [headings, *rows])] if rows else [if_empty]
        return lines


def _shows(rows: Sequence[FilledRow], release: Release) -> bool:
    """Whether the rows have the release's start times. Most will do, since people add rows and type over times."""
    starts = {(run.lot, run.step): release.plan_start + timedelta(seconds=run.start_s) for run in release.runs}

    def agrees(row: FilledRow) -> bool:
        try:
            printed, planned = dates.when(row.text("start"))[0], starts.get((row.text("lot"), row.text("stage")))
        except CellError:
            return False
        return planned is not None and abs(printed - planned) < timedelta(minutes=1)

    timed = [row for row in rows if row.text("start")]
    return sum(map(agrees, timed)) >= _LEAST_AGREEING * len(timed)


def _release_of(returned: Returned, schedule: Schedule, released: Release | None) -> Release:
    """The plan that the sheets show. A trial export will do while its plan is still the project's."""
    release = released or release_of(schedule)
    mark, problems = plan_mark(release.plan_start, release.runs), []
    without_code_fit = _shows([row for row in returned.rows if row.code.mark == NO_MARK], release)
    for code, place in returned.sheets:
        if code.mark == NO_MARK and without_code_fit:
            continue
        if code.mark == mark and (released is None or code.release in (TRIAL, released.number)):
            continue
        if code.release == TRIAL and code.mark != NO_MARK:
            text = tr("{place}: This sheet is of a trial export, and not of this project's released plan.")
        elif released is not None and code.release not in (TRIAL, released.number):
            text = tr("{place}: This sheet is of release {number}, but the project's latest is release {latest}.")
        else:
            text = tr("{place}: This sheet is of another plant, or of a plan that this project does not hold.")
        problems.append(text.format(place=place, number=code.release, latest=release.number))
    if problems:
        raise InputError(problems)
    return release


class ReturnedSheets:
    """The sheets, read and checked once. The planner may then try several times to advance to."""

    def __init__(self, tables: Tables, schedule: Schedule, released: Release | None, paths: Sequence[Path]) -> None:
        returned = read_returned(paths)
        release = _release_of(returned, schedule, released)
        self._tables, self._schedule, self._plant = tables, schedule, schedule.plant
        self._entries = entries_of(returned.rows, schedule.plant, release)
        self._planned = planned_runs(schedule, release)
        self._first_shift_ends = min(sheet.code.ends for sheet in returned.sheets)

    def usual_time(self, now: datetime | None = None) -> datetime:
        """The end of the last shift that was filled in, or `now` if that shift is still on."""
        entries = [entry for own in self._entries.by_op.values() for entry in own]
        last = max(entries, key=lambda entry: entry.to_s, default=None)
        if last is None:
            return max(self._plant.start, self._first_shift_ends)
        now_s = last.to_s if now is None else self._plant.seconds(now.replace(second=0, microsecond=0))
        written = (time for entry in entries for key in (START, END) if (time := entry.get(key)) is not None)
        return self._plant.when(max(0, now_s if last.from_s < now_s < last.to_s else last.to_s, *written))

    def advanced_to(self, to: datetime) -> ImportedActuals:
        plant, at_s = self._plant, self._plant.seconds(to)
        if not 0 <= at_s <= limits.PLAN_S:
            raise InputError(tr("Choose a time after the plan start, {start}.").format(start=moment(plant.start, True)))
        reports = {
            op: report_of(plant, op, entries, self._planned.get(op), at_s)
            for op, entries in self._entries.by_op.items()
        }
        replay = Replay(self._schedule, self._planned, reports, at_s)
        if problems := list(self._impossible(replay)):
            raise InputError(problems)
        tables = with_floor(self._tables, plant, replay.floor())
        scrap = scrap_of(replay, self._entries)
        tables = without_scrap(tables, scrap.dies)
        after = check(tables)
        if after.plant is None:
            text = tr("The actuals cannot all be true: {cause}")
            raise InputError(text.format(cause=fault.message) for fault in after.faults)
        summary = [tr("The plan is at this time already, and these sheets change nothing.")]
        if tables != self._tables:
            finished = len(plant.orders.keys() - after.plant.orders.keys())
            running = sum(map(replay.is_running, replay.runs.values()))
            text = tr("Lots finished: {finished:,}. Running at {when}: {running:,}.")
            summary = [text.format(finished=finished, when=moment(to), running=running), *preview.counts(replay)]
        if left_out := len(self._entries.notes):
            summary.append(tr("Filled-in rows that are left out: {count:,}.").format(count=left_out))
        notes, sections = [*self._entries.notes, *scrap.notes], [*preview.sections(replay), *scrap.sections]
        return ImportedActuals(tables, to, summary, notes, sections)

    def _impossible(self, replay: Replay) -> Iterator[str]:
        """What the tables could not hold, named by the cell that says it."""
        plant, running = self._plant, dict[int, list[Run]]()
        reported_last = sorted(replay.runs.values(), key=lambda run: run.op in replay.reports)
        for run in filter(replay.is_running, reported_last):
            together, machine = running.setdefault(run.machine, []), plant.machines[run.machine]
            together.append(run)
            first = together[0]
            is_one_batch = abs(first.start_s - run.start_s) < 60 and len(set(plant.ops.recipe[[first.op, run.op]])) == 1
            if len(together) > 1 and not (machine.batch_size and is_one_batch):
                key, text = END, tr("{place}: {lot} and {other} would both be running on {machine}. Give one its end.")
            elif len(together) > (machine.batch_size or 1):
                key, text = START, tr("{place}: With {lot}, {machine} would hold more lots than its batch size.")
            elif plant.run_on(run.op, run.machine) is None:
                key, text = MACHINE, tr("{place}: By the tables, {machine} cannot run {lot}.")
            else:
                continue
            batch = next((batch for batch in replay.batches if run.op in batch), [])
            written = next(op for op in (run.op, *batch) if op in self._entries.by_op)
            lots = {"lot": plant.lot_of(run.op).name, "other": plant.lot_of(first.op).name}
            yield text.format(place=self._entries.by_op[written][-1].place(key), machine=machine.name, **lots)


def import_actuals(
    tables: Tables, schedule: Schedule, released: Release | None, paths: Sequence[Path], to: datetime | None = None
) -> ImportedActuals:
    """`schedule` is the plan for `tables`. Without `to`, it advances to the end of the last shift filled in."""
    sheets = ReturnedSheets(tables, schedule, released, paths)
    return sheets.advanced_to(to or sheets.usual_time())
