"""What an export is made from: the plan, the part of it that is wanted, and the release that it goes out under."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

from packplan.engine.analysis.changes import Changes, is_released, release_name
from packplan.engine.analysis.shift_periods import Period, machines_by_period, periods_of
from packplan.engine.model.release import Release
from packplan.engine.model.working_time import DAY
from packplan.engine.schedule import Schedule
from packplan.io.tables import limits
from packplan.io.tables.faults import InputError
from packplan.io.write.run_facts import RunFacts
from packplan.text import tr


@dataclass(frozen=True)
class Selection:
    """None is no limit."""

    from_s: int | None = None
    to_s: int | None = None
    shifts: Collection[str] | None = None
    stages: Collection[int] | None = None
    lists_every_run: bool = False
    """The Schedule sheet then covers the whole plan, whichever shifts are chosen."""

    def takes(self, period: Period) -> bool:
        return (
            (self.from_s is None or period.to_s > self.from_s)
            and (self.to_s is None or period.from_s < self.to_s)
            and (self.shifts is None or not period.shift or period.shift in self.shifts)
        )


def first_days(schedule: Schedule, days: int | None) -> Selection:
    """For the command line and the API. Programs read the Schedule sheet, so it keeps every run. None is all days.

    The days count from the first shift, so that a plan that starts on a closed day has the next working day.
    """
    shifts = periods_of(schedule)
    return Selection(to_s=shifts[0].from_s + days * DAY if days and shifts else None, lists_every_run=True)


@dataclass(frozen=True)
class Paperwork:
    schedule: Schedule
    selection: Selection = field(default_factory=Selection)
    released: Release | None = None
    """The plan that the floor has until now. Changes are told against it."""
    release: Release | None = None
    """The release that this export issues. None is a trial, unless the plan is the released one."""

    @cached_property
    def issued_as(self) -> Release | None:
        return self.release or (self.released if is_released(self.schedule, self.released) else None)

    @property
    def stamp(self) -> str:
        return release_name(self.issued_as) if self.issued_as else tr("Trial, not released")

    @cached_property
    def changes(self) -> Changes | None:
        return None if self.released is None else Changes(self.schedule, self.released)

    @cached_property
    def facts(self) -> RunFacts:
        return RunFacts(self.schedule, self.changes)

    @cached_property
    def stages(self) -> frozenset[int]:
        chosen = self.selection.stages
        return frozenset(range(len(self.schedule.plant.stages)) if chosen is None else chosen)

    @cached_property
    def periods(self) -> dict[Period, list[int]]:
        """In order of time, each with the machines that it is for."""
        stage_of, chosen = [machine.stage for machine in self.schedule.plant.machines], {}
        for period, machines in machines_by_period(self.schedule).items():
            if self.selection.takes(period) and (own := [each for each in machines if stage_of[each] in self.stages]):
                chosen[period] = own
        if len(chosen) > limits.EXPORT_SHIFTS:
            message = tr("The export would have {count:,} shift sheets; the limit is {most:,}. Choose fewer days.")
            raise InputError(message.format(count=len(chosen), most=limits.EXPORT_SHIFTS))
        return chosen

    @property
    def span(self) -> tuple[int, int]:
        periods = self.periods
        return (min(each.from_s for each in periods), max(each.to_s for each in periods)) if periods else (0, 0)
