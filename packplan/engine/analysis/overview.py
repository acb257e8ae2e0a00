"""The figures of the morning meeting: the bottleneck, output, queues, customers and setups.

Each part also gives the operations behind its figures, as a mask.
"""

from collections import Counter
from collections.abc import Collection
from itertools import compress
from typing import NamedTuple

import numpy as np

from packplan.engine.analysis.cycle_time import cycle_time
from packplan.engine.analysis.load import Level, bounds_of, open_pieces, stage_load
from packplan.engine.analysis.resource_use import resource_use
from packplan.engine.analysis.shift_periods import Period, periods
from packplan.engine.model.arrays import NEVER, Ints, Mask
from packplan.engine.model.plant import Plant
from packplan.engine.model.spans import gaps
from packplan.engine.model.working_time import DAY, WEEK, WHOLE_PLANT
from packplan.engine.schedule import Schedule
from packplan.text import tr

MOST_DAYS = 182


def _days(plant: Plant, to_s: int) -> list[Period]:
    return [Period("", begin, max(0, begin), begin + DAY) for begin in range(plant.midnight_s, to_s, DAY)]


def _shifts(schedule: Schedule, to_s: int) -> list[Period]:
    """One row of periods for all stages: the plant's own shifts, and any other hours in which some machine is open."""
    plant = schedule.plant
    shifts = tuple(shift for shift in plant.shifts if shift.scope == WHOLE_PLANT)
    usual = periods(plant, to_s, shifts)
    between = gaps(((each.from_s, each.to_s) for each in usual), 0, to_s)
    others = [Period(tr("Other hours"), begin, begin, end) for begin, end in between]
    begins, ends = schedule.worked_by(np.arange(len(plant.machines))[:, None], bounds_of(others)[:, None, :])
    return sorted([*usual, *compress(others, (ends > begins).any(axis=0))], key=lambda period: period.from_s)


class Output:
    """Dies by day. A sub-lot's dies are out when it finishes, and what was due before the plan start is due at once."""

    def __init__(self, schedule: Schedule, to_s: int) -> None:
        self._schedule, plant = schedule, schedule.plant
        final = ~schedule.is_split
        dies, due = np.array([lot.quantity for lot in plant.lots], np.int64) * final, schedule.due
        # A few far due dates must not squeeze the days on which something happens.
        last_due = int(due[due <= min(2 * to_s + WEEK, plant.midnight_s + MOST_DAYS * DAY)].max(initial=0))
        self.days = _days(plant, max(to_s, last_due))
        self._out_on, self._due_on = (
            np.where(final, np.maximum(0, (times - 1 - plant.midnight_s) // DAY), NEVER)
            for times in (schedule.finish, due)
        )
        self.out, self.due = self._by_day(self._out_on, dies), self._by_day(self._due_on, dies)
        self.out_late = self._by_day(self._out_on, dies * (schedule.late_by > 0))
        self.ahead = np.cumsum(self.out - self.due)
        """All dies out by the end of each day, less all that were due."""

    def _by_day(self, day: Ints, dies: Ints) -> Ints:
        totals, shown = np.zeros(len(self.days), np.int64), day < len(self.days)
        np.add.at(totals, day[shown], dies[shown])
        return totals

    def finishing_on(self, day: int) -> Mask:
        return (self._out_on == day)[self._schedule.plant.ops.lot]

    def due_on(self, day: int) -> Mask:
        return (self._due_on == day)[self._schedule.plant.ops.lot]


class Waiting:
    """A lot waits from when it could start at a stage until it does. A cure is no waiting."""

    def __init__(self, schedule: Schedule, days: list[Period]) -> None:
        self._arrival, self._start = np.clip(schedule.arrival, 0, schedule.start), schedule.start
        self._stage, stages = schedule.plant.ops.stage, range(len(schedule.plant.stages))
        self.levels = [Level(self._arrival[ops], self._start[ops]) for ops in map(schedule.plant.ops.of_stage, stages)]
        self.most = np.array([level.peaks(*bounds_of(days)) for level in self.levels])
        """[stage, day]"""

    def at(self, stage: int, seconds: int) -> Mask:
        return (self._stage == stage) & (self._arrival <= seconds) & (seconds < self._start)


class Setups:
    """By [stage, shift], with a last row for the whole plant. A setup counts in the shift in which it begins.

    One that is paused needs no technician meanwhile.
    """

    def __init__(self, schedule: Schedule, shifts: list[Period]) -> None:
        self._schedule, self._shifts = schedule, shifts
        self._needed = schedule.setup > 0
        self._ops, self._from, self._to = open_pieces(schedule, self._needed, schedule.setup_start, schedule.setup_end)
        self._stage = stage_of = schedule.plant.ops.stage
        stages, (begins, ends) = range(len(schedule.plant.stages)), bounds_of(shifts)
        starts = [np.sort(schedule.setup_start[self._needed & (stage_of == stage)]) for stage in stages]
        count = np.array([np.searchsorted(each, ends) - np.searchsorted(each, begins) for each in starts])
        self.count = np.vstack([count, count.sum(axis=0)])
        self.whole_plant = Level(self._from, self._to)
        levels = [Level(self._from[own], self._to[own]) for own in (stage_of[self._ops] == stage for stage in stages)]
        self.at_once = np.array([level.peaks(begins, ends) for level in (*levels, self.whole_plant)])

    def beginning_in(self, shift: int, stage: int | None) -> Mask:
        begins, period = self._schedule.setup_start, self._shifts[shift]
        mask = self._needed & (period.from_s <= begins) & (begins < period.to_s)
        return mask if stage is None else mask & (self._stage == stage)

    def under_way(self, seconds: int) -> Mask:
        mask, now = np.zeros_like(self._needed), (self._from <= seconds) & (seconds < self._to)
        mask[self._ops[now]] = True
        return mask


class Overview:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule, plant = schedule, schedule.plant
        end_s = max(1, schedule.figures.makespan_s)
        self.to_s = min(end_s, plant.midnight_s + MOST_DAYS * DAY)
        self.is_cut = self.to_s < end_s
        self.days = _days(plant, self.to_s)
        self.shifts = _shifts(schedule, self.to_s) or self.days
        self.load_by_day, self.load_by_shift = stage_load(schedule, self.days), stage_load(schedule, self.shifts)
        self.output = Output(schedule, self.to_s)
        self.waiting, self.setups = Waiting(schedule, self.days), Setups(schedule, self.shifts)
        self.resources, self.cycle_time = resource_use(schedule), cycle_time(schedule)
        self.week_s = min(end_s, WEEK)
        share = np.nan_to_num(stage_load(schedule, [Period("", 0, 0, self.week_s)]).share[:, 0])
        self.busiest = [
            (int(stage), float(share[stage])) for stage in np.argsort(-share, kind="stable") if share[stage]
        ]
        """The stages that work within `week_s`, with their load then. The first is the bottleneck."""


class Customer(NamedTuple):
    name: str
    orders: int
    late: list[str]
    at_risk: list[str]


def customers_in_trouble(schedule: Schedule, at_risk: Collection[str]) -> list[Customer]:
    """Those with an order that is late or at risk, the worst first."""
    plant, risky = schedule.plant, set(at_risk)
    of_order = {order: plant.lots[lots[0]].customer for order, lots in plant.orders.items()}
    customers = {name: Customer(name, count, [], []) for name, count in Counter(of_order.values()).items()}
    for (order, name), late_by in zip(of_order.items(), schedule.order_late_by.tolist(), strict=True):
        if late_by:
            customers[name].late.append(order)
        elif order in risky:
            customers[name].at_risk.append(order)
    troubled = (each for each in customers.values() if each.late or each.at_risk)
    return sorted(troubled, key=lambda each: (-len(each.late), -len(each.at_risk), each.name))
