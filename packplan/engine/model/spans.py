"""Stretches of time, as from and to, and those that a plant's shifts make."""

from collections.abc import Iterable, Iterator

from packplan.engine.model.plant import Plant
from packplan.engine.model.working_time import DAY, Shift

Span = tuple[int, int]


def merged(spans: Iterable[Span]) -> list[Span]:
    joined: list[Span] = []
    for begin, end in sorted(spans):
        if joined and begin <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((begin, end))
    return joined


def gaps(spans: Iterable[Span], from_s: int, to_s: int) -> list[Span]:
    """What the spans leave of a range."""
    left, reached = [], from_s
    for begin, end in merged(spans):
        if min(begin, to_s) > reached:
            left.append((reached, min(begin, to_s)))
        reached = max(reached, end)
    return [*left, (reached, to_s)] if reached < to_s else left


def shift_spans(
    plant: Plant, from_s: int, to_s: int, shifts: Iterable[Shift] | None = None
) -> Iterator[tuple[Shift, int, int]]:
    """Each of these shifts, or of all the plant's, that overlaps the range, in order of its start."""
    in_order = sorted(plant.shifts if shifts is None else shifts, key=lambda shift: shift.start_s)
    for day in range((from_s - plant.midnight_s) // DAY - 1, (to_s - plant.midnight_s) // DAY + 1):
        for shift in in_order:
            begin = plant.midnight_s + day * DAY + shift.start_s
            if (plant.start.weekday() + day) % 7 in shift.days and begin < to_s and begin + shift.length_s > from_s:
                yield shift, begin, begin + shift.length_s


def off_shift(plant: Plant, from_s: int, to_s: int, shifts: tuple[Shift, ...] | None = None) -> list[Span]:
    """When none of these shifts, or of the plant's, is on. Without any shifts, that is never."""
    if not (plant.shifts if shifts is None else shifts):
        return []
    return gaps(((begin, end) for _, begin, end in shift_spans(plant, from_s, to_s, shifts)), from_s, to_s)
