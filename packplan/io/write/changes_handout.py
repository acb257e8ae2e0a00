"""The Changes sheet: what differs, in the chosen shifts, from the plan that the floor has had until now."""

from dataclasses import replace

from packplan.engine.analysis.changes import Change, ChangeKind, Changes, change_headings, release_name
from packplan.io.write.handout import Handout, HandoutColumn, Line
from packplan.io.write.paperwork import Paperwork
from packplan.io.write.xlsx import BOX, DATE_TIME, Styled
from packplan.text import sentences, tr

_TEXT = replace(BOX, wrap=True)
_BOLD = replace(_TEXT, bold=True)
_WHEN = replace(BOX, number_format=DATE_TIME, align="center")
_LOOKS = (_TEXT, _TEXT, _TEXT, _TEXT, _WHEN, _TEXT)


def changes_handout(paperwork: Paperwork, brief: bool = False) -> Handout | None:
    """None where there is no release to speak of. `brief` leaves out the runs that only shifted in time."""
    plant, changes = paperwork.schedule.plant, paperwork.changes
    if changes is None and paperwork.release is None:
        return None
    left_out = {stage.name for number, stage in enumerate(plant.stages) if number not in paperwork.stages}
    lines, elsewhere = [], 0
    if changes is not None:
        for row in changes.rows:
            if row.stage in left_out or not paperwork.selection.takes(row.period):
                elsewhere += row.kind is not ChangeKind.SHIFTED
            elif not brief or row.kind is not ChangeKind.SHIFTED:
                lines.append(_line(changes, row))
    unlisted = tr("In other shifts or stages: {count:,}.").format(count=elsewhere) if elsewhere else ""
    part_heading, *headings = change_headings()
    return Handout(
        name=tr("Changes"),
        title=tr("Changes")
        if changes is None
        else tr("Changes from {release}").format(release=release_name(changes.release)),
        stamp=paperwork.stamp,
        note=tr("This is the first release.") if changes is None else sentences(changes.headline, unlisted),
        code="",
        part_heading=part_heading,
        columns=list(map(HandoutColumn, headings, _LOOKS)),
        lines=lines,
    )


def _line(changes: Changes, row: Change) -> Line:
    plant = changes.schedule.plant
    kind = row.kind.label if row.kind is ChangeKind.SHIFTED else Styled(row.kind.label, _BOLD)
    cells = (row.place, row.machine, row.lot, kind, plant.when(row.start_s), changes.describe(row))
    return Line(row.period.title(plant), row.machine, cells)
