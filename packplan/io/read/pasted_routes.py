"""Makes routes of pasted rows, as an ERP lists them: with sequence numbers, and the family only where it changes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from packplan.io.read.sheets import Sheet
from packplan.io.tables import cells
from packplan.io.tables.cells import name_key, trimmed
from packplan.io.tables.faults import InputError
from packplan.io.tables.schema import ROUTES, Column, Kind
from packplan.text import mark, tr

_SEQUENCE = Column(
    "sequence",
    mark("Sequence"),
    Kind.TEXT,
    "",
    "Seq|Seq no|Sequence no|Op no|Op seq|Operation no|Operation number|Operation seq|Step no|No"
    "|順序|序號|工序號|加工順序",
)
COLUMNS = (*(replace(column, may_be_blank=column.key != "stage") for column in ROUTES.columns), _SEQUENCE)
"""Those of Routes, of which such a list may leave more blank."""
_ARROW = re.compile(r"-+>|=>|[>＞→⇒➔➜]")


def as_column(sheet: Sheet) -> Sheet:
    """A whole route in one cell, like "Saw > Die bond > Cure", as a step a row."""
    texts = [text for row in sheet.rows for text in row if text]
    if len(texts) != 1 or not _ARROW.search(texts[0]):
        return sheet
    return Sheet(sheet.file, sheet.name, [[name] for name in map(trimmed, _ARROW.split(texts[0])) if name])


def by_family(contents: Sequence[Mapping[str, str]], family: str) -> dict[str, list[dict[str, str]]]:
    """The steps in order. Those before the first that names a family are for this one."""
    spelt: dict[str, str] = {}
    routes: dict[str, list[dict[str, str]]] = {}
    for content in contents:
        family = content.get("family") or family
        if not family:
            raise InputError(tr("These steps name no family. Choose one on the left, and paste them again."))
        routes.setdefault(spelt.setdefault(name_key(family), family), []).append(dict(content))
    for steps in routes.values():
        if all(cells.is_number(step.get(_SEQUENCE.key, "")) for step in steps):
            steps.sort(key=lambda step: cells.number(step[_SEQUENCE.key]))
        for step in steps:
            step.pop(_SEQUENCE.key, None)
    return routes
