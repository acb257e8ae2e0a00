"""Rule 6: shifts minus downtime, walked through day by day."""

from datetime import datetime, time, timedelta
from functools import cache
from itertools import count, pairwise

from tests.checker.sheets import seconds_from

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
DAY = 86_400


def _time_of_day(value):
    value = time.fromisoformat(value) if isinstance(value, str) else value
    return timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)


class WorkingTime:
    def __init__(self, start, shifts, downtime):
        self._start, self._shifts = start, shifts
        self._down = [(seconds_from(start, row["From"]), seconds_from(start, row["To"], True)) for row in downtime]
        self._open_on = cache(self._open_spans)

    def _shifts_starting_on(self, day):
        midnight = datetime.combine(self._start.date(), time()) + timedelta(days=day)
        for shift in self._shifts:
            if DAYS[midnight.weekday()] in shift.get("Days", DAYS):
                begin, end = midnight + _time_of_day(shift["Start"]), midnight + _time_of_day(shift["End"])
                yield seconds_from(self._start, begin), seconds_from(self._start, end + timedelta(days=end <= begin))

    def _open_spans(self, day):
        """Those within the 24 hours that begin so many days after the plan start."""
        first, last = day * DAY, (day + 1) * DAY
        shifts = [span for near in (day - 1, day, day + 1) for span in self._shifts_starting_on(near)]
        shifts = shifts if self._shifts else [(first, last)]
        edges = sorted({first, last, *(edge for span in shifts + self._down for edge in span if first < edge < last)})
        return [
            (begin, end)
            for begin, end in pairwise(edges)
            if any(a <= begin < b for a, b in shifts) and not any(a <= begin < b for a, b in self._down)
        ]

    def next_open(self, moment):
        return self.after_work(moment, 1) - 1

    def after_work(self, moment, work):
        """When so much work ends, if it may begin at this moment."""
        if not work:
            return moment
        for day in count(moment // DAY):
            for begin, end in self._open_on(day):
                if end > moment:
                    begin = max(begin, moment)
                    if begin + work <= end:
                        return begin + work
                    work -= end - begin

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
