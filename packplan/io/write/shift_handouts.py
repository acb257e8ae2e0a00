"""The sheet of one shift, as an operator reads it: what to run next, how many, when, and what to change.

A run is one row, of two lines where that helps. The marks need no colour.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

from packplan.engine.analysis.changes import ChangeKind, runs_of
from packplan.engine.analysis.shift_periods import Period
from packplan.engine.model.lots import Lot
from packplan.engine.model.plant import Plant
from packplan.engine.model.working_time import WHOLE_PLANT, Downtime
from packplan.io.write.handout import Handout, HandoutColumn, Line
from packplan.io.write.paperwork import Paperwork
from packplan.io.write.run_facts import ANY_TIME, ChangeRecord, RouteEnd, RunRecord
from packplan.io.write.sheet_code import TRIAL, SheetCode, plan_mark
from packplan.io.write.xlsx import BOX, COUNT, Look, Styled
from packplan.text import day, duration, listing, mark, sentences, tr

HEADINGS = {
    "stage": mark("Stage"), "machine": mark("Machine"), "lot": mark("Lot"), "step": mark("Step"),
    "product": mark("Family"), "quantity": mark("Quantity"), "dies": mark("Dies this shift"), "start": mark("Start"),
    "end": mark("End"), "notes": mark("Setup and notes"), "due": mark("Due"), "way": mark("Comes from\nGoes to"),
    "actual_start": mark("Actual start"), "actual_end": mark("Actual end"),
    "actual_dies": mark("Actual dies so far"), "actual_machine": mark("Actual machine"), "scrap": mark("Scrap"),
}  # fmt: skip

_TEXT = replace(BOX, wrap=True)
_CENTRED = replace(_TEXT, align="center")
_NAME = replace(_CENTRED, bold=True, size=11)
_HOT = replace(_NAME, colour="FFFFFF", fill="000000")
_DIES = replace(COUNT, bold=True)
_TIME = replace(_CENTRED, number_format="hh:mm", bold=True, size=11)
_MARKED = replace(_TEXT, bold=True)
_MARKED_CENTRED = replace(_CENTRED, bold=True)
_SAME_TIME = replace(_CENTRED, number_format="hh:mm")
_SETUP = replace(_MARKED, fill="E2E2E2")
_BY_HAND = replace(BOX, number_format="@", align="center")
"""As text, since Excel would make 210 a day in 1900, and 1/5 a date in the year on the computer's clock."""
_BOX_PT = 46
"""16 mm, which takes five digits by pen."""
_NOTES_PT = 125
"""A setup's time and length then fit on one line."""
_STEP_PT = 40
"""Three Chinese characters, which could otherwise break anywhere."""
_HOW_TO_FILL_IN, _HOW_TO_FILL_IN_STEPS = (
    mark("Write only what differed. Count all the dies that the lot has done at the stage; 0 means not begun."),
    mark("Write only what differed. Count all the dies that the lot has done at the step; 0 means not begun."),
)
_MATERIAL, _NOT_BEFORE, _START_BY = mark("Material comes {when}"), mark("Not before {when}"), mark("Start by {when}")
_ROUTE_ENDS = {
    RouteEnd.LOT_START: mark("Lot start"), RouteEnd.ALREADY_HERE: mark("Already here"),
    RouteEnd.FINISHED: mark("Finished"),
}  # fmt: skip


class _Turn(NamedTuple):
    """A run, as one shift has it."""

    run: RunRecord
    lot: Lot
    dies: int
    period: Period
    above: RunRecord | None
    """The run above it, on this sheet and machine."""


class _SheetColumn(NamedTuple):
    look: Look
    cell: Callable[[_Turn], Any] = lambda turn: None
    least_pt: float = 0
    is_kept: bool = False
    breaks_at_words: bool = False


def _box(look: Look, wider_pt: float = 0) -> _SheetColumn:
    return _SheetColumn(look, least_pt=_BOX_PT + wider_pt, is_kept=True)


def _lot_name(turn: _Turn) -> Styled | str:
    return Styled(turn.lot.name, _HOT) if turn.lot.hot else turn.lot.name


@cache
def _as_stop(look: Look) -> Look:
    return replace(look, italic=True, fill="F2F2F2")


def _stacked(parts: Iterable[str]) -> str:
    return "\n".join(filter(None, parts))


def _plain_if_repeated(time: datetime | Styled, run: RunRecord) -> datetime | Styled:
    """Only a batch's first row has its times in bold."""
    return Styled(time, _SAME_TIME) if run.batch and run.batch.place and isinstance(time, datetime) else time


def clock(plant: Plant, seconds: int, period: Period) -> str:
    """With its date, unless it lies in the period."""
    return plant.when(seconds).isoformat(" ", "minutes")[11 if period.from_s <= seconds <= period.to_s else 5 :]


def sheet_name(plant: Plant, period: Period) -> str:
    begins = plant.when(period.begins_s)
    return f"{begins:%m-%d} {period.name}" if period.name else day(begins)


def sheet_title(plant: Plant, period: Period) -> str:
    hours = f"{plant.when(period.from_s):%H:%M}–{plant.when(period.to_s):%H:%M}".replace("–00:00", "–24:00")
    return f"{period.title(plant, with_year=True)}   {hours}"


class ShiftHandouts:
    def __init__(self, paperwork: Paperwork) -> None:
        self._paperwork, self._facts = paperwork, paperwork.facts
        plant = self._plant = paperwork.schedule.plant
        release = paperwork.issued_as
        self._number = release.number if release else TRIAL
        self._mark = plan_mark(plant.start, release.runs if release else runs_of(paperwork.schedule))
        products = [_stacked([plant.families[lot.family], lot.customer]) for lot in plant.lots]
        dues = [self._due(lot) for lot in plant.lots]
        self._headings = {key: tr(heading) for key, heading in HEADINGS.items()}
        if any(lot.customer for lot in plant.lots):
            self._headings["product"] += "\n" + tr("Customer")
        if plant.routes and any(dues):  # the step takes the room of the due date, which goes below the family
            products = [_stacked([each, due.replace("\n", " ")]) for each, due in zip(products, dues, strict=True)]
            self._headings["product"] += "\n" + self._headings["due"]
            dues = [""] * len(dues)
        self._columns = {
            "machine": _SheetColumn(_NAME, lambda turn: plant.machines[turn.run.machine].name),
            "lot": _SheetColumn(_NAME, _lot_name, is_kept=True),
            "step": _SheetColumn(_MARKED_CENTRED, lambda turn: turn.run.step, _STEP_PT, breaks_at_words=True),
            "product": _SheetColumn(_CENTRED, lambda turn: products[turn.run.lot]),
            "quantity": _SheetColumn(COUNT, lambda turn: turn.lot.quantity),
            "dies": _SheetColumn(_DIES, lambda turn: turn.dies, _BOX_PT + 2),
            "start": _SheetColumn(_TIME, self._start),
            "end": _SheetColumn(_TIME, self._end),
            "notes": _SheetColumn(_TEXT, self._notes, _NOTES_PT),
            "due": _SheetColumn(_CENTRED, lambda turn: dues[turn.run.lot]),
            "way": _SheetColumn(_CENTRED, self._way),
            "actual_start": _box(_BY_HAND),
            "actual_end": _box(_BY_HAND),
            "actual_dies": _box(COUNT, wider_pt=7),
            "actual_machine": _box(_BY_HAND, wider_pt=4),
            "scrap": _box(COUNT, wider_pt=-14),
        }
        """In the order of the page, by their keys in HEADINGS."""
        if not plant.routes:
            del self._columns["step"]

    def of(self, period: Period) -> Handout:
        plant, opens, closes = self._plant, self._plant.when(period.from_s), self._plant.when(period.to_s)
        turns = list(self._turns(period))
        by_stage = groupby((turn.run for turn in turns), lambda run: run.stage)
        return Handout(
            name=sheet_name(plant, period),
            title=sheet_title(plant, period),
            stamp=self._paperwork.stamp,
            note=tr(_HOW_TO_FILL_IN_STEPS if plant.routes else _HOW_TO_FILL_IN),
            code=SheetCode(self._number, self._mark, opens, closes).text,
            part_heading=self._headings["stage"],
            columns=[
                HandoutColumn(self._headings[key], column.look, column.least_pt, column.is_kept, column.breaks_at_words)
                for key, column in self._columns.items()
            ],
            lines=self._lines(turns, period),
            remarks={plant.stages[stage].name: self._remark(list(runs)) for stage, runs in by_stage},
            least_lines=2,
        )

    def _turns(self, period: Period) -> Iterator[_Turn]:
        lots, above = self._plant.lots, None
        for run, dies in self._facts.work_in(period, self._paperwork.periods[period]):
            yield _Turn(run, lots[run.lot], dies, period, above if above and above.machine == run.machine else None)
            above = run

    def _lines(self, turns: Sequence[_Turn], period: Period) -> list[Line]:
        """Each batch is a group of its own, so that it has a rule above it and stays on one page."""
        plant, cells = self._plant, [column.cell for column in self._columns.values()]
        timed = [
            (
                turn.run.machine,
                turn.run.setup_start_s,
                turn.run.batch and turn.run.batch.number,
                [cell(turn) for cell in cells],
            )
            for turn in turns
        ]
        at_work, machines = {turn.run.machine for turn in turns}, set(self._paperwork.periods[period])
        for stop in plant.downtime:
            if stop.from_s < period.to_s and (stop.to_s is None or stop.to_s > period.from_s):
                in_scope = (each for each in at_work if stop.scope.covers(each, plant.machines[each].stage))
                for machine in {*in_scope, *(stop.scope.machines & machines)}:
                    timed.append((machine, stop.from_s, None, self._stop_cells(stop, machine, period)))
        timed.sort(key=lambda each: each[:2])
        return [
            Line(plant.stages[plant.machines[machine].stage].name, (machine, batch), own)
            for machine, _, batch, own in timed
        ]

    def _stop_cells(self, stop: Downtime, machine: int, period: Period) -> list[Styled]:
        what = tr("Plant closed") if stop.scope == WHOLE_PLANT else tr("Downtime")
        values = {
            "machine": self._plant.machines[machine].name,
            "start": self._time(stop.from_s, period),
            "end": "▶" if stop.to_s is None else self._time(stop.to_s, period, is_end=True),
            "notes": _stacked(["■ " + what, stop.reason]),
        }
        cells = ((values.get(key), column.look) for key, column in self._columns.items())
        styled = (cell if isinstance(cell, Styled) else Styled(cell, look) for cell, look in cells)
        return [Styled(value, _as_stop(look)) for value, look in styled]

    def _remark(self, runs: Sequence[RunRecord]) -> str:
        """The stages of the machines that the rows name under Comes from and Goes to, and how to report a batch."""
        plant = self._plant

        def said(text: str, stations: set[int | RouteEnd]) -> str:
            stages = sorted({plant.machines[each].stage for each in stations if isinstance(each, int)})
            return text.format(stages=listing([plant.stages[stage].name for stage in stages], 3)) if stages else ""

        return sentences(
            said(tr("From {stages}."), {run.comes_from for run in runs}),
            said(tr("On to {stages}."), {run.goes_to for run in runs}),
            tr("Actuals on one row hold for its whole batch.") if any(run.batch for run in runs) else "",
        )

    def _time(self, seconds: int, period: Period, is_end: bool = False) -> datetime | Styled:
        """Only what happens in the shift is bold. Another time has its date, and an arrow towards where it lies."""
        when = self._plant.when(seconds)
        if period.from_s <= seconds < period.to_s + is_end:
            return when
        date, time = when.isoformat(" ", "minutes")[5:].split()
        return Styled(f"◀ {time}\n{date}" if seconds < period.from_s else f"{time} ▶\n{date}", _CENTRED)

    def _start(self, turn: _Turn) -> datetime | Styled:
        if turn.run.is_running:
            return Styled("◀\n" + tr("Running"), _CENTRED)
        return _plain_if_repeated(self._time(turn.run.start_s, turn.period), turn.run)

    def _end(self, turn: _Turn) -> datetime | Styled:
        return _plain_if_repeated(self._time(turn.run.end_s, turn.period, is_end=True), turn.run)

    def _due(self, lot: Lot) -> str:
        if lot.due_s is None:
            return ""
        due = self._plant.when(lot.due_s)
        return f"{due - timedelta(days=1):%m-%d}" if lot.due_by_day else f"{due:%m-%d}\n{due:%H:%M}"

    def _way(self, turn: _Turn) -> str:
        return f"{self._station(turn.run.comes_from, turn.run)}\n→ {self._station(turn.run.goes_to, turn.run)}"

    def _station(self, station: int | RouteEnd, run: RunRecord) -> str:
        if isinstance(station, int):
            return self._plant.machines[station].name
        if station is RouteEnd.SPLIT:
            return tr("split in {count:,}").format(count=len(self._facts.sub_lots[run.lot]))
        return tr(_ROUTE_ENDS[station])

    def _notes(self, turn: _Turn) -> Styled | str:
        """The batch, the setup, when it may start, and the marks. A recipe or a tool is named where it is new."""
        run, above, setup, marks = turn.run, turn.above, self._setup(turn), self._marks(turn)
        is_first = run.batch is not None and not run.batch.place
        names_recipe = run.recipe != turn.lot.family and (is_first or above is None or above.recipe != run.recipe)
        window, was = self._window(turn), self._was(run.change, run.start_s)
        lines = [
            self._batch(run),
            tr("Recipe {recipe}").format(recipe=self._plant.families[run.recipe]) if names_recipe else "",
            setup,
            run.tool if above is None or above.tool != run.tool else "",
            # Beside a limit, "was" would read as its old value.
            *([*window, "  ".join([*marks, was])] if was else [*window[:-1], "  ".join([*window[-1:], *marks])]),
        ]
        is_marked = marks or is_first or (window and not run.batch)
        return Styled(_stacked(lines), _SETUP if setup else _MARKED) if setup or is_marked else _stacked(lines)

    def _batch(self, run: RunRecord) -> str:
        if run.batch is None:
            return ""
        if run.batch.place:
            return tr("same batch")
        room = self._plant.machines[run.machine].batch_size
        return "▼ " + tr("Load lots: {count:,} of {room:,}").format(count=run.batch.size, room=room)

    def _window(self, turn: _Turn) -> list[str]:
        """Nothing once the run has begun."""
        window, period = turn.run.window, turn.period
        if window is ANY_TIME or turn.run.start_s < period.from_s:
            return []
        earliest = (_MATERIAL, window.material_s), (_NOT_BEFORE, window.not_before_s)
        bounds = [*(each for each in earliest if (each[1] or 0) > period.from_s), (_START_BY, window.start_by_s)]
        return [tr(text).format(when=clock(self._plant, at, period)) for text, at in bounds if at is not None]

    def _setup(self, turn: _Turn) -> str:
        """Empty if it is over when the shift begins."""
        run, from_s = turn.run, turn.period.from_s
        if run.setup is None or run.setup.end_s <= from_s:
            return ""
        start = "◀ " * (run.setup_start_s < from_s) + self._plant.when(run.setup_start_s).time().isoformat("minutes")
        when = tr("Setup {start}, {time}").format(start=start, time=duration(run.setup.length_s))
        what = run.setup.what_changes.replace(", ", "\n") or tr("from {family}").format(family=run.setup.from_family)
        return f"{when}\n{what}"

    def _marks(self, turn: _Turn) -> list[str]:
        marks, change = [], turn.run.change
        if turn.lot.hot:
            marks.append("★ " + tr("HOT"))
        if turn.run.is_late:
            marks.append("! " + tr("LATE"))
        if overstay_s := turn.run.window.overstay_s:
            marks.append("! " + tr("OVERSTAYS {time}").format(time=duration(overstay_s)))
        if change is not None and change.kind is not ChangeKind.SHIFTED:
            marks.append("◆ " + tr("NEW") if change.kind is ChangeKind.NEW else "▲ " + tr("MOVED"))
        return marks

    def _was(self, change: ChangeRecord | None, start_s: int) -> str:
        if change is None or change.was_start_s is None:
            return ""
        was = self._plant.when(change.was_start_s)
        when = f"{was:%H:%M}" if was.date() == self._plant.when(start_s).date() else f"{was:%m-%d %H:%M}"
        return tr("was {place}").format(place=change.was_machine or when)
