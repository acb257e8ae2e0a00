"""Puts an import of actuals into words, for the planner to read before taking it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from packplan.engine.analysis.adherence import Outcome, Timed, adherence, steady_differences
from packplan.engine.model.lots import Op
from packplan.engine.replan.actuals import Replay, Run
from packplan.text import duration, listing, moment_of, signed_duration, tr

_NOTICEABLE_S = 60
"""The sheets show whole minutes."""


class Section(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    if_empty: str


def _due_runs(replay: Replay) -> list[Run]:
    """Those that have begun, or were to."""
    planned = replay.planned
    return [
        run
        for op, run in replay.runs.items()
        if replay.has_begun(run) or (op in planned and planned[op].start_s < replay.at_s)
    ]


def _behind_s(replay: Replay, run: Run) -> int:
    planned, at_s = replay.planned.get(run.op), replay.at_s
    if planned is None:
        return 0
    if not replay.has_begun(run):
        return at_s - planned.start_s
    if run.end_s <= at_s or planned.end_s <= at_s or run.done is not None:
        return run.end_s - planned.end_s
    return 0 if replay.schedule.is_running(run.op) else run.start_s - planned.start_s


def counts(replay: Replay) -> Iterator[str]:
    plant, runs = replay.schedule.plant, _due_runs(replay)
    blank = [run for run in runs if run.op not in replay.reports and run.op in replay.planned]
    text = tr("Runs filled in: {filled:,}. Left blank, and taken as planned: {blank:,}.")
    yield text.format(filled=sum(run.op in replay.reports for run in runs), blank=len(blank))
    if held_up := sum(_behind_s(replay, run) >= _NOTICEABLE_S for run in blank):
        yield tr("Of the blank ones, {count:,} had to wait for delayed work, and follow it.").format(count=held_up)
    if ahead := sum(op not in replay.reports and _was_to_end_later(replay, op) for op in replay.implied):
        yield tr("Finished ahead of the plan, since their lots were at a later stage: {count:,}.").format(count=ahead)
    times = [(report.start_s, report.end_s) for report in replay.reports.values()]
    if later := sum(any(time is not None and time > replay.at_s for time in pair) for pair in times):
        text = tr("Runs with a time after {when}, which are taken as they stood then: {count:,}.")
        yield text.format(when=moment_of(plant, replay.at_s), count=later)
    unreleased = (op for op, run in replay.runs.items() if op not in replay.planned and not replay.has_begun(run))
    if lots := {plant.ops.lot[op] for op in unreleased if replay.schedule.start[op] < replay.at_s}:
        yield tr("Lots that were on no sheet, and are taken as not begun: {count:,}.").format(count=len(lots))
    if names := dict.fromkeys(plant.lot_of(run.op).name for run in runs if replay.overstay_s(run) >= _NOTICEABLE_S):
        yield tr("Lots that have waited longer than is allowed: {lots}.").format(lots=listing(list(names)))


def _was_to_end_later(replay: Replay, op: Op) -> bool:
    return op not in replay.planned or replay.planned[op].end_s > replay.at_s


def _shift_of(seconds: int, later: str, earlier: str) -> Iterator[str]:
    if abs(seconds) >= _NOTICEABLE_S:
        yield (later if seconds > 0 else earlier).format(time=duration(abs(seconds)))


def _differences(replay: Replay, run: Run) -> Iterator[str]:
    plant, report, planned = replay.schedule.plant, replay.reports[run.op], replay.planned.get(run.op)
    counted = {"dies": report.dies, "quantity": plant.lot_of(run.op).quantity}
    if planned is None:
        yield tr("It was on no sheet.")
        return
    if run.machine != planned.machine:
        yield tr("It was planned on {machine}.").format(machine=plant.machines[planned.machine].name)
    if report.start_s is not None:
        yield from _shift_of(report.start_s - planned.start_s, tr("Started {time} late."), tr("Started {time} early."))
    if (overstay_s := replay.overstay_s(run)) >= _NOTICEABLE_S:
        yield tr("It waited {time} longer than is allowed.").format(time=duration(overstay_s))
    if report.end_s is not None:
        yield from _shift_of(report.end_s - planned.end_s, tr("Ended {time} late."), tr("Ended {time} early."))
        if report.dies not in (None, counted["quantity"]):
            yield tr("Finished with {dies:,} of {quantity:,} dies; the lot keeps its quantity.").format(**counted)
    elif not replay.has_begun(run):
        if planned.start_s < replay.at_s:
            yield tr("It has not begun.")
    elif replay.is_running(run) and abs(_behind_s(replay, run)) >= _NOTICEABLE_S:
        if run.done is not None:
            yield tr("Unfinished, with {dies:,} of {quantity:,} dies done.").format(**counted)
        elif planned.end_s <= replay.at_s:
            yield tr("It has no end, and is taken as still running.")


def _differences_section(replay: Replay) -> Section:
    plant = replay.schedule.plant
    runs = sorted((replay.runs[op] for op in replay.reports), key=lambda run: (run.machine, run.start_s))
    rows = [
        (plant.ops.step(run.op).name, plant.machines[run.machine].name, plant.lot_of(run.op).name, text)
        for run in runs
        if (text := " ".join(_differences(replay, run)))
    ]
    headings = tr("Step") if plant.routes else tr("Stage"), tr("Machine"), tr("Lot"), tr("What differed")
    return Section(tr("Differences"), headings, rows, tr("Nothing differed from the plan."))


def _adherence_section(replay: Replay) -> Section:
    planned, stage_of = replay.planned, replay.schedule.plant.ops.stage.tolist()
    outcomes = (
        Outcome(
            stage_of[run.op], run.op in replay.reports, run.machine != planned[run.op].machine, _behind_s(replay, run)
        )
        for run in _due_runs(replay)
        if run.op in planned
    )
    rows = [
        (
            replay.schedule.plant.stages[each.stage].name, f"{each.runs:,}", f"{each.reported:,}",
            f"{each.kept * 100 // each.runs}%", f"{each.other_machine:,}", signed_duration(each.mean_behind_s),
        )
        for each in adherence(outcomes)
    ]  # fmt: skip
    headings = tr("Stage"), tr("Runs"), tr("Filled in"), tr("Kept to plan"), tr("On another machine"), tr("Mean delay")
    return Section(tr("Kept to plan"), headings, rows, tr("No work was planned in this time."))


def _timed(replay: Replay) -> Iterator[Timed]:
    """A batch counts once."""
    schedule, seen = replay.schedule, set()
    for op, (_, start, end, *_) in replay.reports.items():
        machine = replay.runs[op].machine
        if start is not None and end is not None and not schedule.is_running(op) and (machine, start, end) not in seen:
            seen.add((machine, start, end))
            yield Timed(op, machine, schedule.ran(machine, start, end), replay.run_time(op, machine))


def _speeds_section(replay: Replay) -> Section:
    plant, longer, shorter = replay.schedule.plant, tr("{share:.0%} longer"), tr("{share:.0%} shorter")
    rows = [
        (
            plant.stages[each.stage].name, each.subject or tr("The whole stage"), f"{each.runs:,}",
            (longer if each.ratio > 1 else shorter).format(share=abs(each.ratio - 1)),
        )
        for each in steady_differences(plant, _timed(replay))
    ]  # fmt: skip
    headings = tr("Stage"), tr("Model, family or machine"), tr("Runs"), tr("Real run time")
    return Section(tr("Real run times"), headings, rows, tr("No run times differ steadily from the tables."))


def sections(replay: Replay) -> list[Section]:
    return [_differences_section(replay), _adherence_section(replay), _speeds_section(replay)]
