"""The sheet of one shift, as a line leader uses it. Its marks need no colour."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from packplan.engine.analysis.changes import runs_of
from packplan.engine.analysis.shift_periods import Cutter, Period
from packplan.engine.model.plant import Downtime, Plant
from packplan.engine.schedule import Op
from packplan.io.write.handout import Column, Handout, Line
from packplan.io.write.paperwork import Paperwork
from packplan.io.write.run_facts import RunFacts, due_cell, setup_changes, setup_from
from packplan.io.write.sheet_code import TRIAL, SheetCode, plan_mark
from packplan.io.write.xlsx import BOX, COUNT, Look, Styled, fitted
from packplan.text import day, duration, mark, moment, tr

HEADINGS = {
    "stage": mark("Stage"), "machine": mark("Machine"), "marks": mark("Note"), "lot": mark("Lot"),
    "family": mark("Family"), "customer": mark("Customer"), "quantity": mark("Quantity"),
    "dies": mark("Dies this shift"), "tool": mark("Tool"), "setup": mark("Setup"), "setup_start": mark("Setup start"),
    "start": mark("Start"), "end": mark("End"), "due": mark("Due"), "from": mark("Comes from"),
    "next": mark("Goes to"), "actual_start": mark("Actual start"), "actual_end": mark("Actual end"),
    "actual_dies": mark("Actual dies so far"), "actual_machine": mark("Actual machine"),
}  # fmt: skip

_TEXT = replace(BOX, wrap=True)
_BOLD = replace(_TEXT, bold=True)
_HOT = replace(_BOLD, colour="FFFFFF", fill="000000")
_SETUP = replace(_BOLD, fill="D9D9D9")
_SETUP_START = replace(_SETUP, number_format="hh:mm", align="center", wrap=False)
_DOWN = replace(_BOLD, italic=True, fill="F2F2F2")
_DAY_AND_TIME = replace(BOX, number_format="mm-dd hh:mm", align="center")
_BY_HAND = replace(BOX, number_format="@", align="center")
"""As text, since Excel would make 210 a day in 1900, and 1/5 a date in the year on the computer's clock."""
_BLANKS = dict.fromkeys(("actual_start", "actual_end", "actual_machine"), Styled(None, _BY_HAND))
_BLANKS["actual_dies"] = Styled(None, COUNT)
_WIDEST_NAME = 22


@cache
def _as_time(look: Look, number_format: str) -> Look:
    return replace(look, number_format=number_format, align="center", wrap=False)


def _widths(plant: Plant) -> dict[str, float]:
    """By the key of each column that the plant needs."""

    def of(names: Iterator[str] | tuple[str, ...], least: float) -> float:
        return min(_WIDEST_NAME, fitted(names, least + 1) - 1)

    stage, machine = of((each.name for each in plant.stages), 7), of((each.name for each in plant.machines), 9)
    family, quantity = of(plant.families, 7), of((f"{lot.quantity:,}" for lot in plant.lots), 9)
    station = max(stage, machine, 11)
    widths = {
        "stage": stage, "machine": machine, "marks": 12, "lot": of((lot.name for lot in plant.lots), 7) + 1,
        "family": family, "customer": min(13, of((lot.customer for lot in plant.lots), 10)), "quantity": quantity,
        "dies": quantity, "tool": of((tool.name for tool in plant.tools), 7),
        "setup": max(family + 6, 27 if any(each.rules for each in plant.stages) else 15), "setup_start": 6.5,
        "start": 13, "end": 13, "due": 11, "from": station, "next": station,
        "actual_start": 8.5, "actual_end": 8.5, "actual_dies": 9, "actual_machine": 9,
    }  # fmt: skip
    unused = {"customer": not any(lot.customer for lot in plant.lots), "tool": not plant.tools}
    return {key: width for key, width in widths.items() if not unused.get(key)}


class ShiftHandouts:
    def __init__(self, paperwork: Paperwork) -> None:
        self._paperwork, self._schedule, self._plant = paperwork, paperwork.schedule, paperwork.schedule.plant
        self._cutter, self._facts, self._widths = Cutter(self._schedule), RunFacts(self._schedule), _widths(self._plant)
        release = paperwork.issued_as
        self._number = release.number if release else TRIAL
        self._mark = plan_mark(self._plant.start, release.runs if release else runs_of(self._schedule))

    def of(self, period: Period) -> Handout:
        plant, begins = self._plant, self._plant.when(period.begins_s)
        opens, closes = plant.when(period.from_s), plant.when(period.to_s)
        note = tr(
            "{begin} to {end}.   Leave the actuals blank where all went as planned. "
            "Count all the dies that the lot has done at the stage; 0 means not begun."
        )
        return Handout(
            name=f"{begins:%m-%d} {period.shift}" if period.shift else day(begins),
            title=period.title(plant, with_year=True),
            stamp=self._paperwork.stamp,
            note=note.format(begin=moment(opens), end=moment(closes)),
            code=SheetCode(self._number, self._mark, opens, closes).text,
            columns=[Column(tr(HEADINGS[key]), width) for key, width in self._widths.items()],
            lines=self._lines(period),
            least_lines=2,
        )

    def _lines(self, period: Period) -> list[Line]:
        plant, stages = self._plant, self._paperwork.stages
        timed = []
        for stage, lot, machine, dies in zip(*(each.tolist() for each in self._cutter.work_in(period)), strict=True):
            if stage in stages:
                op = Op(stage, lot)
                line = self._line(machine, self._run_cells(op, dies, period), _TEXT)
                timed.append((machine, int(self._schedule.setup_start[op]), line))
        at_work = sorted({machine for machine, _, _ in timed})
        for stop in plant.downtime:
            if stop.from_s < period.to_s and stop.to_s > period.from_s:
                for machine in at_work if stop.machine is None else [stop.machine]:
                    if plant.machines[machine].stage in stages:
                        timed.append((machine, stop.from_s, self._line(machine, self._stop_cells(stop, period), _DOWN)))
        return [line for _, _, line in sorted(timed, key=lambda each: each[:2])]

    def _line(self, number: int, cells: dict[str, Styled], look: Look) -> Line:
        machine = self._plant.machines[number]
        stage, blank = self._plant.stages[machine.stage].name, Styled(None, look)
        cells |= {"stage": Styled(stage, look), "machine": Styled(machine.name, _BOLD if look is _TEXT else look)}
        return Line(stage, number, [cells.get(key, blank) for key in self._widths])

    def _span_cells(self, from_s: int, to_s: int, period: Period, look: Look) -> dict[str, Styled]:
        """A time outside the shift has its date, and an arrow towards the shift in which it lies."""
        earlier, later = '"◀ "mm-dd hh:mm', 'mm-dd hh:mm" ▶"'
        start = earlier if from_s < period.from_s else later if from_s >= period.to_s else "hh:mm"
        return {
            "start": Styled(self._plant.when(from_s), _as_time(look, start)),
            "end": Styled(self._plant.when(to_s), _as_time(look, later if to_s > period.to_s else "hh:mm")),
        }

    def _stop_cells(self, stop: Downtime, period: Period) -> dict[str, Styled]:
        what = tr("Plant closed") if stop.machine is None else tr("Downtime")
        cells = {"marks": Styled(f"■ {what}", _DOWN), "setup": Styled(stop.reason, _DOWN)}
        return cells | self._span_cells(stop.from_s, stop.to_s, period, _DOWN)

    def _run_cells(self, op: Op, dies: int, period: Period) -> dict[str, Styled]:
        schedule, plant, facts, lot = self._schedule, self._plant, self._facts, self._plant.lots[op.lot]
        start, end = int(schedule.times.start[op]), int(schedule.times.end[op])
        marks = list(self._marks(op))
        cells = {
            "marks": Styled("\n".join([*marks, *self._was(op)]), _HOT if lot.hot else _BOLD if marks else _TEXT),
            "lot": Styled(lot.name, _HOT if lot.hot else _BOLD),
            "family": Styled(plant.families[lot.family], _TEXT),
            "customer": Styled(lot.customer, _TEXT),
            "quantity": Styled(lot.quantity, COUNT),
            "dies": Styled(dies, COUNT),
            "tool": Styled(facts.tool(op), _TEXT),
            "due": due_cell(plant, lot, _DAY_AND_TIME),
            "from": Styled(facts.comes_from(op), _TEXT),
            "next": Styled(facts.goes_to(op), _TEXT),
            **self._span_cells(start, end, period, BOX),
            **_BLANKS,
        }
        if schedule.is_running(op):  # it began before the plan start, at a time that the plan does not know
            cells["start"] = Styled(plant.when(start), _as_time(BOX, f'"◀ {tr("Running")}"'))
        if (setup := int(schedule.times.setup[op])) and schedule.worked(schedule.machine(op), period.from_s, start) > 0:
            text = tr("{time} from {family}").format(time=duration(setup), family=setup_from(schedule, op))
            cells["setup"] = Styled(f"{text}\n{setup_changes(schedule, op)}".strip(), _SETUP)
            cells["setup_start"] = Styled(plant.when(schedule.setup_start[op]), _SETUP_START)
        return cells

    def _marks(self, op: Op) -> Iterator[str]:
        if self._plant.lots[op.lot].hot:
            yield "★ " + tr("HOT")
        if self._facts.is_late(op):
            yield "! " + tr("LATE")
        changes = self._paperwork.changes
        if changes is not None and changes.marked[op]:
            yield "◆ " + tr("NEW") if changes.new[op] else "▲ " + tr("MOVED")

    def _was(self, op: Op) -> Iterator[str]:
        changes = self._paperwork.changes
        if changes is None or not (changes.moved[op] or changes.shifted[op]):
            return
        machine, start_s = changes.released_as(op)
        same_day = self._plant.when(start_s).date() == self._plant.when(self._schedule.times.start[op]).date()
        when = f"{self._plant.when(start_s):%H:%M}" if same_day else f"{self._plant.when(start_s):%m-%d}"
        yield tr("was {place}").format(place=machine if changes.other_machine[op] else when)
