"""Rule 20: how many members a crew has at each moment, and how many of them are taken."""

import math
from bisect import bisect_right
from functools import cache

from tests.checker.sheets import names
from tests.checker.working_time import DAY, pieces_of_day, shift_spans


class Roster:
    def __init__(self, start, rows, shifts):
        self.name = rows[0]["Crew"]
        self.stages = {stage for row in rows if "Stages" in row for stage in names(row["Stages"])}
        self._start, self._usual = start, next((row["Count"] for row in rows if "Shift" not in row), 0)
        self._by_shift = [(each, row["Count"]) for row in rows for each in shifts if each["Shift"] == row.get("Shift")]
        self._counts_on = cache(self._counts)

    def _counts(self, day):
        """Where two shifts with a count overlap, the larger holds."""
        counts = [(span, count) for shift, count in self._by_shift for span in shift_spans(self._start, shift, day)]
        return [
            (end, max((count for (a, b), count in counts if a <= begin < b), default=self._usual))
            for begin, end in pieces_of_day(day, [span for span, _ in counts])
        ]

    def count_at(self, moment):
        """The count, and until when it holds at least."""
        return next((count, end) for end, count in self._counts_on(moment // DAY) if moment < end)


class Bookings:
    """The members of one crew that are taken, as a staircase over time."""

    def __init__(self, roster):
        self._roster, self._edges, self._taken = roster, [-math.inf, math.inf], [0, 0]

    def shortage(self, spans):
        """The first stretch of the spans in which nobody is free; None if somebody always is."""
        for moment, end in spans:
            while moment < end:
                stair, (count, until) = bisect_right(self._edges, moment) - 1, self._roster.count_at(moment)
                until = min(until, self._edges[stair + 1])
                if self._taken[stair] >= count:
                    return moment, until
                moment = until
        return None

    def book(self, spans):
        for begin, end in spans:
            for stair in range(self._cut(begin), self._cut(end)):
                self._taken[stair] += 1

    def _cut(self, moment):
        stair = bisect_right(self._edges, moment)
        if self._edges[stair - 1] == moment:
            return stair - 1
        self._edges.insert(stair, moment)
        self._taken.insert(stair, self._taken[stair - 1])
        return stair
