"""Words and figures for people. The window plugs Qt's translator in here, so no other layer needs Qt."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta
from typing import Protocol

_CONTROL = re.compile("[\x00-\x1f\x7f]")
_translate: Callable[[str], str] = str


def set_translator(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate


def tr(source: str) -> str:
    """The text in the user's language."""
    return _translate(source)


def mark(source: str) -> str:
    """Put a text in the catalogue now, for `tr` to translate when it is shown."""
    return source


WEEKDAYS = (mark("Mon"), mark("Tue"), mark("Wed"), mark("Thu"), mark("Fri"), mark("Sat"), mark("Sun"))


def visible(text: str) -> str:
    """On one line, with a sign for each control character."""
    return _CONTROL.sub(lambda match: chr(0x2400 + min(ord(match[0]), 0x21)), text)


def duration(seconds: int) -> str:
    """A length of time in hours and minutes, or in seconds below a minute."""
    if 0 < seconds < 60:
        return tr("{seconds} s").format(seconds=seconds)
    hours, minutes = divmod((seconds + 30) // 60, 60)
    if not hours:
        return tr("{minutes} min").format(minutes=minutes)
    if not minutes:
        return tr("{hours:,} h").format(hours=hours)
    return tr("{hours:,} h {minutes} min").format(hours=hours, minutes=minutes)


def signed_duration(seconds: int) -> str:
    return ("+" if seconds > 0 else "−" if seconds < 0 else "±") + duration(abs(seconds))


def in_hours(seconds: int) -> str:
    """Hours to one decimal; a short time is spelt out so that it never reads as zero."""
    return duration(seconds) if 0 < seconds < 3600 else tr("{hours:,.1f} h").format(hours=seconds / 3600)


def day(when: datetime, with_year: bool = False) -> str:
    date = f"{when:%Y-%m-%d}" if with_year else f"{when:%m-%d}"
    return tr("{weekday} {date}").format(weekday=tr(WEEKDAYS[when.weekday()]), date=date)


def moment(when: datetime, with_year: bool = False) -> str:
    return f"{day(when, with_year)} {when:%H:%M}"


class PlantClock(Protocol):
    """A plant: its times are seconds from its start."""

    @property
    def start(self) -> datetime: ...

    def when(self, seconds: int) -> datetime: ...


def moment_of(plant: PlantClock, seconds: int, with_year: bool = False) -> str:
    """It has its year whenever that is not the plan start's."""
    when = plant.when(seconds)
    return moment(when, with_year or when.year != plant.start.year)


def due_of(plant: PlantClock, due_s: int, by_day: bool, with_year: bool = False) -> str:
    """A due date without a time of day reads as it was given, and not as midnight of the day after."""
    if not by_day:
        return moment_of(plant, due_s, with_year)
    when = plant.when(due_s) - timedelta(seconds=1)
    return day(when, with_year or when.year != plant.start.year)


def sentences(*parts: str) -> str:
    """Blank ones are left out. Chinese has no space after its full stop."""
    return " ".join(filter(None, parts)).replace("。 ", "。")


def clauses(parts: Iterable[str]) -> str:
    return tr(", ").join(parts)


def listing(names: Sequence[str], most: int = 5) -> str:
    shown = ", ".join(names[:most])
    if len(names) <= most:
        return shown
    return tr("{names} and {count:,} more").format(names=shown, count=len(names) - most)
