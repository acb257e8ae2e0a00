"""The Changes sheet: what differs from the plan that the floor has had until now."""

from collections.abc import Sequence
from dataclasses import replace

from packplan.engine.analysis.changes import Change, Changes, Kind, change_headings, release_name
from packplan.io.write.handout import Column, Handout, Line
from packplan.io.write.paperwork import Paperwork
from packplan.io.write.xlsx import BOX, DATE_TIME, Styled, fitted
from packplan.text import tr

_TEXT = replace(BOX, wrap=True)
_BOLD = replace(BOX, bold=True)
_WHEN = replace(BOX, number_format=DATE_TIME, align="center")


def changes_handout(paperwork: Paperwork, brief: bool = False) -> Handout | None:
    """None where there is no release to speak of. Runs that only shifted are listed for the chosen shifts alone.

    `brief` leaves them out, and the other shifts' changes too.
    """
    plant, changes = paperwork.schedule.plant, paperwork.changes
    if changes is None and paperwork.release is None:
        return None
    left_out = {stage.name for number, stage in enumerate(plant.stages) if number not in paperwork.stages}
    lines = []
    if changes is not None:
        for row in changes.rows:
            marked, chosen = row.kind is not Kind.SHIFTED, paperwork.selection.takes(row.period)
            if row.stage not in left_out and ((marked and chosen) if brief else (marked or chosen)):
                lines.append(_line(changes, row))
    widths = [*(_width(lines, column) for column in range(5)), 18, 52]
    return Handout(
        name=tr("Changes"),
        title=tr("Changes"),
        stamp=paperwork.stamp,
        note=tr("This is the first release.") if changes is None else changes.headline,
        code="" if changes is None else tr("Compared with: {release}").format(release=release_name(changes.release)),
        columns=list(map(Column, change_headings(), widths)),
        lines=lines,
    )


def _width(lines: Sequence[Line], column: int) -> float:
    return fitted({line.cells[column].value for line in lines}, 12)


def _line(changes: Changes, row: Change) -> Line:
    plant = changes.schedule.plant
    shift = row.period.title(plant)
    values = (shift, row.stage, row.machine, row.lot, row.kind.label, plant.when(row.start_s), changes.describe(row))
    looks = (BOX, BOX, BOX, BOX, BOX if row.kind is Kind.SHIFTED else _BOLD, _WHEN, _TEXT)
    return Line(shift, row.machine, list(map(Styled, values, looks)))
