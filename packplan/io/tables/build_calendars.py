"""Reads Shifts, Overtime, Downtime and Crews: when machines are open, and who is there to set them up."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from packplan.engine.model.resources import Crew
from packplan.engine.model.working_time import DAY, WHOLE_PLANT, Downtime, Overtime, Scope, Shift
from packplan.io.tables import cells, dates, limits
from packplan.io.tables.cells import name_key
from packplan.io.tables.row_reader import RowReader
from packplan.io.tables.tables import Row
from packplan.text import tr

_MACHINE_OR_STAGE = ("machines", "stages")


class DowntimeRow(NamedTuple):
    """A row of Downtime."""

    row: Row
    first: Downtime
    every_s: int | None
    until_s: int | None
    """It begins for the last time before this."""

    @property
    def is_endless(self) -> bool:
        return self.first.to_s is None or (self.every_s is not None and self.until_s is None)

    def begins(self, from_s: int, to_s: int) -> range:
        """Of each time that it overlaps the range."""
        first = self.first
        assert self.every_s is not None and first.to_s is not None
        past = max(0, (from_s - first.to_s) // self.every_s + 1)
        return range(
            first.from_s + past * self.every_s, to_s if self.until_s is None else min(to_s, self.until_s), self.every_s
        )

    def repeats(self, from_s: int, to_s: int) -> Iterator[Downtime]:
        scope, first_s, end_s, reason = self.first.scope, self.first.from_s, self.first.to_s or 0, self.first.reason
        return (Downtime(scope, begin, begin + end_s - first_s, reason) for begin in self.begins(from_s, to_s))


def _scope(found: Sequence[tuple[str, int]]) -> Scope:
    return Scope(*(frozenset(index for table, index in found if table == each) for each in ("stages", "machines")))


def _read_for(reader: RowReader, row: Row) -> Scope:
    return _scope(reader.read(row, "for", lambda text: reader.find_all(_MACHINE_OR_STAGE, text)) or ())


def read_shifts(reader: RowReader) -> tuple[Shift, ...]:
    shifts = []
    for row in reader.begin("shifts"):
        start, end = reader.read(row, "start", dates.time_of_day), reader.read(row, "end", dates.time_of_day)
        days, scope = reader.read(row, "days", dates.weekdays) or frozenset(range(7)), _read_for(reader, row)
        if start is not None and end is not None:
            shifts.append(Shift(row.name, start, end, days, scope))
    return tuple(shifts)


def read_overtime(reader: RowReader) -> tuple[Overtime, ...]:
    overtime = []
    for row in reader.begin("overtime"):
        scope = _read_for(reader, row)
        begin, end = reader.read(row, "from", reader.seconds), reader.read(row, "to", reader.deadline)
        if begin is not None and end is not None and reader.start is not None:
            if end <= begin:
                reader.fault(row, "to", tr("Overtime must end after it begins."))
            overtime.append(Overtime(scope, begin, end))
    return tuple(overtime)


def read_stops(reader: RowReader) -> list[DowntimeRow]:
    stops = []
    for row in reader.begin("downtime"):
        before = len(reader.faults)
        named = reader.read(row, "machine", lambda name: reader.find_in(_MACHINE_OR_STAGE, name))
        begin, end = reader.read(row, "from", reader.seconds), reader.read(row, "to", reader.deadline)
        every = reader.read(row, "every", lambda text: cells.whole(text, 1, limits.PLAN_S // DAY) * DAY)
        until, reason = reader.read(row, "repeat_until", reader.deadline), reader.read(row, "reason", cells.name) or ""
        if begin is None or reader.start is None or len(reader.faults) > before:
            continue
        if end is not None and end <= begin:
            reader.fault(row, "to", tr("Downtime must end after it begins."))
        elif end is None and named is None:
            reader.fault(row, "to", tr("To is blank. Only a machine or a stage can be down until further notice."))
        elif every and (end is None or end - begin >= every):
            reader.fault(row, "every", tr("Downtime that repeats must end before it begins again."))
        elif until is not None and not every:
            reader.fault(row, "every", tr("Say how often it repeats, or clear Repeat until."))
        elif until is not None and until <= begin:
            reader.fault(row, "repeat_until", tr("This is before the downtime first begins."))
        else:
            first = Downtime(_scope([named]) if named else WHOLE_PLANT, begin, end, reason)
            stops.append(DowntimeRow(row, first, every, until))
    return stops


def all_downtime(reader: RowReader, stops: Sequence[DowntimeRow], plan_s: int) -> tuple[Downtime, ...]:
    """With each time that a stop repeats, from the day before the plan start for as long as the plan can last."""
    reader.begin("downtime")
    downtime, room = [], limits.REPEATS
    for stop in stops:
        if stop.every_s is None:
            downtime.append(stop.first)
        elif (room := room - len(stop.begins(-DAY, plan_s))) >= 0:
            downtime += stop.repeats(-DAY, plan_s)
        else:
            message = tr(
                "With this row, downtime repeats more than {most:,} times. Name a stage, or fill in Repeat until."
            )
            reader.fault(stop.row, "every", message.format(most=limits.REPEATS))
            break
    return tuple(downtime)


def read_crews(reader: RowReader) -> dict[Crew, Row]:
    """Each with its first row."""
    by_name: dict[str, list[Row]] = {}
    for row in reader.begin("crews"):
        by_name.setdefault(name_key(row.name), []).append(row)
    served: dict[int, str] = {}
    return {_crew(reader, rows, served): rows[0] for rows in by_name.values()}


def _crew(reader: RowReader, rows: Sequence[Row], served: dict[int, str]) -> Crew:
    """`served` has the name of each stage's crew so far."""
    crew, before = Crew(rows[0].name, frozenset(), 0), len(reader.faults)
    counts: dict[str, int] = {}
    for row in rows:
        stages = frozenset(i for _, i in reader.read(row, "stages", partial(reader.find_all, ("stages",))) or ())
        count = reader.read(row, "count", lambda text: cells.whole(text, 0, limits.TOOL_COUNT))
        reader.refer(row, "shift", "shifts")
        if stages and crew.stages and stages != crew.stages:
            reader.fault(row, "stages", tr("An earlier row gives {crew} other stages.").format(crew=crew.name))
        elif taken := [stage for stage in sorted(stages) if served.setdefault(stage, crew.name) != crew.name]:
            message = tr("{stage} is already set up by {crew}. A stage can have only one crew.")
            reader.fault(
                row, "stages", message.format(stage=reader.rows["stages"][taken[0]].name, crew=served[taken[0]])
            )
        if count is not None and counts.setdefault(name_key(row.get("shift")), count) != count:
            reader.fault(
                row, "count", tr("An earlier row gives {crew} another count for the same shift.").format(crew=crew.name)
            )
        crew = replace(crew, stages=crew.stages or stages)
    if len(reader.faults) == before and not crew.stages:
        reader.fault(rows[0], "stages", tr("Say which stages this crew sets up."))
    elif len(reader.faults) == before and counts and not any(counts.values()):
        reader.fault(
            rows[0], "count", tr("{crew} has nobody in any shift, so no setup could be done.").format(crew=crew.name)
        )
    shifts = [name_key(row.name) for row in reader.rows["shifts"]]
    in_shift = {place: counts[name] for place, name in enumerate(shifts) if name and name in counts}
    return replace(crew, count=counts.get("", 0), count_in_shift=in_shift)
