"""Rules 6 and 22: shifts and overtime minus downtime, walked through day by day."""

import math
from datetime import datetime, time, timedelta
from functools import cache
from itertools import count, pairwise

from tests.checker.sheets import seconds_from

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
DAY = 86_400


def _time_of_day(value):
    value = time.fromisoformat(value) if isinstance(value, str) else value
    return timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)


def shift_spans(start, shift, day):
    """Those of one row of Shifts that may touch the 24 hours which begin so many days after the plan start."""
    for near in (day - 1, day, day + 1):
        midnight = datetime.combine(start.date(), time()) + timedelta(days=near)
        if DAYS[midnight.weekday()] in shift.get("Days", DAYS):
            begin, end = midnight + _time_of_day(shift["Start"]), midnight + _time_of_day(shift["End"])
            yield seconds_from(start, begin), seconds_from(start, end + timedelta(days=end <= begin))


def pieces_of_day(day, spans):
    """The day, cut wherever one of the spans begins or ends."""
    first, last = day * DAY, (day + 1) * DAY
    return pairwise(sorted({first, last, *(edge for span in spans for edge in span if first < edge < last)}))


def _within(moment, spans):
    return any(begin <= moment < end for begin, end in spans)


class WorkingTime:
    def __init__(self, start, shifts, downtime, overtime=()):
        self._start, self._shifts = start, shifts
        self._overtime = [self._span(row) for row in overtime]
        self._once = [self._span(row) for row in downtime if "Repeat every (days)" not in row]
        self._repeating = [row for row in downtime if "Repeat every (days)" in row]
        self._gone_from = min((begin for begin, end in self._once if end == math.inf), default=math.inf)
        self._open_on = cache(self._open_spans)

    def _span(self, row):
        end = seconds_from(self._start, row["To"], True) if "To" in row else math.inf
        return seconds_from(self._start, row["From"]), end

    def downtime_in(self, first, last):
        spans = list(self._once)
        for row in self._repeating:
            (begin, end), every = self._span(row), row["Repeat every (days)"] * DAY
            until = seconds_from(self._start, row["Repeat until"], True) if "Repeat until" in row else last
            spans += [(at, at + end - begin) for at in range(begin, min(until, last), every)]
        return [(begin, end) for begin, end in spans if begin < last and first < end and first < last]

    def _open_spans(self, day):
        """Those within the 24 hours that begin so many days after the plan start."""
        shifts = [span for shift in self._shifts for span in shift_spans(self._start, shift, day)]
        on = shifts + self._overtime if self._shifts else [(day * DAY, (day + 1) * DAY)]
        down = self.downtime_in(day * DAY, (day + 1) * DAY)
        return [(a, b) for a, b in pieces_of_day(day, on + down) if _within(a, on) and not _within(a, down)]

    def next_open(self, moment):
        return self.after_work(moment, 1) - 1

    def work_spans(self, moment, work):
        """When so much work is done, if it may begin at this moment."""
        for day in count(moment // DAY) if work else ():
            assert day * DAY < self._gone_from, "work on a machine that is down until further notice"
            for begin, end in self._open_on(day):
                if end > moment:
                    begin = max(begin, moment)
                    yield begin, min(end, begin + work)
                    if (work := work - (end - begin)) <= 0:
                        return

    def after_work(self, moment, work):
        return max((end for _, end in self.work_spans(moment, work)), default=moment)

    def before_work(self, moment, work):
        """The latest that so much work can begin, to be done by this moment."""
        if not work:
            return moment
        for day in count(moment // DAY, -1):
            for begin, end in reversed(self._open_on(day)):
                if begin < moment:
                    end = min(end, moment)
                    if end - work >= begin:
                        return end - work
                    work -= end - begin

    def next_batch_start(self, moment, run):
        """Rule 18: in working time, and clear of downtime to its end."""
        while down := self.downtime_in(moment := self.next_open(moment), moment + run):
            moment = min(down)[1]
            assert moment < math.inf, "work on a machine that is down until further notice"
        return moment
