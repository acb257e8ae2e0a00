"""Adds many machines at once, such as WB-001 to WB-240."""

import re

from packplan.io.tables import limits
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import InputError
from packplan.io.tables.tables import Tables
from packplan.text import listing, tr

_NUMBERED = re.compile(r"(.*?)([0-9]{1,9})([^0-9]*)", re.DOTALL)


def numbered_names(first: str, last: str, most: int) -> list[str]:
    """With as many digits as the first has. The last may be a bare number."""
    begin, end = _NUMBERED.fullmatch(first), _NUMBERED.fullmatch(last)
    alike = begin and end and (last == end[2] or name_key(begin[1] + "#" + begin[3]) == name_key(end[1] + "#" + end[3]))
    if not (begin and end and alike) or int(end[2]) < int(begin[2]):
        raise InputError(tr("Give two names that differ only in a rising number, like WB-001 and WB-240."))
    numbers = range(int(begin[2]), int(end[2]) + 1)
    if len(numbers) > most:
        message = tr("With these {count:,}, there would be more than the limit of {most:,} machines.")
        raise InputError(message.format(count=len(numbers), most=limits.ROWS["machines"]))
    return [f"{begin[1]}{number:0{len(begin[2])}}{begin[3]}" for number in numbers]


def with_machine_range(tables: Tables, stage: str, first: str, last: str, model: str = "") -> Tables:
    """At the end of the stage's group. Raises InputError, and says why."""
    known = tables.ids_by_name("machines")
    names = numbered_names(first, last, limits.ROWS["machines"] - len(known))
    if taken := [name for name in names if name_key(name) in known]:
        raise InputError(tr("These names are taken: {names}").format(names=listing(taken)))
    return tables.with_machines_added(stage, [{"name": name, "model": model} for name in names])
