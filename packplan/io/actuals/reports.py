"""Makes one report of a run from its rows, of which there is one in each shift that it was planned in."""

from dataclasses import replace
from functools import partial

from packplan.engine.model.lots import Op
from packplan.engine.model.plant import Plant
from packplan.engine.replan.reported import Planned, RunReport
from packplan.io.actuals.entries import DIES, END, MACHINE, SCRAP, START, Entry, counted_by_shift, done_before, scrap_in

_LEAST_YIELD = 0.95
"""A run that ends with at least this share of its dies is finished; with fewer, it has only stopped."""


def _start(entries: list[Entry], planned: Planned | None) -> int | None:
    """A run that was planned to begin earlier, and starts with the shift, was only carried on."""
    had_not_begun = any(entry.get(DIES) == 0 for entry in entries)
    starts = (
        start
        for entry in entries
        if (start := entry.get(START)) is not None
        and (start != entry.from_s or planned is None or planned.start_s >= start or had_not_begun)
    )
    return min(starts, default=None)


def _end(last: Entry, entries: list[Entry], planned: Planned | None, quantity: int) -> int | None:
    """A run that was planned to go on, and ends with the shift, was only handed over."""
    end = max((end for entry in entries if (end := entry.get(END)) is not None), default=None)
    start, dies = last.get(START), last.get(DIES)
    if end is None or dies == quantity:
        return end
    if END not in last.written and (dies is not None or (start is not None and start >= end)):
        return None
    return None if end == last.to_s and planned is not None and planned.end_s > end else end


def _only_confirms(entry: Entry, planned: Planned | None, done: int) -> bool:
    """The row of a run that was carried on repeats the shift's planned dies. That is no total, but "as planned"."""
    carried_on = planned is not None and (planned.start_s < entry.from_s or done > 0)
    return carried_on and entry.written.keys() - {MACHINE} == {DIES} and entry.has_planned_dies and entry.get(DIES) != 0


def _with_scrap_as_done(scrap: int, entry: Entry) -> Entry:
    """Scrapped dies are behind the run too."""
    written = {key: each for key, each in entry.written.items() if key != SCRAP}
    if SCRAP in entry.written and (dies := written.get(DIES)) is not None:
        written[DIES] = dies._replace(value=dies.value + scrap)
    return replace(entry, written=written)


def report_of(plant: Plant, op: Op, entries: list[Entry], planned: Planned | None, at_s: int) -> RunReport:
    """As things stood at `at_s`, where a later shift's count does not apply yet."""
    machine = next((number for entry in reversed(entries) if (number := entry.get(MACHINE)) is not None), None)
    done = done_before(plant, op)
    entries = [each for each in map(partial(_with_scrap_as_done, scrap_in(entries)), entries) if each.written]
    entries = [
        entry for entry in entries if entry.written.keys() != {MACHINE} and not _only_confirms(entry, planned, done)
    ]
    if not entries:
        return RunReport(machine)
    quantity, last = plant.lot_of(op).quantity, entries[-1]
    start, end = _start(entries, planned), _end(last, entries, planned, quantity)
    dies = last.get(DIES)
    if end is not None and end <= at_s:
        as_planned = planned is not None and planned.end_s <= last.to_s and last.has_planned_dies
        if dies is None or as_planned or counted_by_shift(plant, op, entries):
            return RunReport(machine, start, end)
        if dies >= _LEAST_YIELD * quantity:
            return RunReport(machine, start, end, dies)
        return RunReport(machine, start, None, dies, seen_s=last.to_s)
    begun = [entry for entry in entries if entry.from_s < at_s]
    if end is not None or not begun:
        return RunReport(machine, start, end)
    last = next((entry for entry in reversed(begun) if DIES in entry.written), begun[-1])
    if last.to_s < min(1, at_s):  # an earlier import has taken this shift in
        return RunReport(machine)
    goes_on = planned is not None and planned.end_s > begun[-1].to_s
    return RunReport(machine, start, None, last.get(DIES), last.to_s, goes_on)
