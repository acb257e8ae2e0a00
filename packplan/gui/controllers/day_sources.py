"""What a day is started from: the MES's lists, filled-in shift sheets, or nothing but the plan. No Qt here."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from packplan.engine.model.plant import Plant
from packplan.gui.document.state import Snapshot
from packplan.io.actuals.filled_rows import has_shift_sheets
from packplan.io.actuals.importing import ReturnedSheets
from packplan.io.morning.files import LAYOUTS, WORDS, known_date_order
from packplan.io.morning.lists import lists_machines, lot_layout, machine_layout
from packplan.io.morning.start_day import Lists, Morning, start_day
from packplan.io.morning.words import recalled
from packplan.io.read.choices import Memory
from packplan.io.read.orders import in_known_encoding
from packplan.io.read.report import Report
from packplan.io.read.sheets import read_sheets
from packplan.io.tables.faults import InputError
from packplan.text import moment, tr

TAKEN = "lists_taken"
"""Key of a project's choices: the stamp of the last lists, and their time."""
_LATELY = timedelta(days=14)


class DaySources(NamedTuple):
    lists: Lists
    sheets: ReturnedSheets | None = None
    names: Sequence[str] = ()
    saved: datetime | None = None
    """When the newest list was written."""
    stamp: str = ""
    """It changes whenever a list does."""
    are_taken: bool = False
    """The plan start is that of these very lists."""

    def usual_time(self, plant: Plant, now: datetime) -> datetime:
        if self.sheets is not None:
            return self.sheets.usual_time(now)
        if self.are_taken:
            return plant.start
        likely = (time for time in (self.saved, now) if time and plant.start < time < plant.start + _LATELY)
        return next(likely, plant.start + timedelta(days=1))

    def morning(self, snapshot: Snapshot, to: datetime) -> Morning:
        if self.sheets is None:
            return start_day(snapshot.checked, snapshot.schedule, self.lists, to)
        actuals = self.sheets.advanced_to(to)
        return Morning(actuals.tables, Report(notes=actuals.notes), summary=actuals.summary, sections=actuals.sections)


def read_sources(snapshot: Snapshot, paths: Sequence[Path]) -> DaySources:
    """Each file is known by what it holds. One workbook may hold both lists."""
    state, memory = snapshot.state, Memory(snapshot.state.choices.get(LAYOUTS))
    paths = list(dict.fromkeys(paths))
    files = {path: in_known_encoding(read_sheets(path), memory) for path in paths}
    if any(map(has_shift_sheets, files.values())):
        if snapshot.schedule is None:
            raise InputError(tr("To import actuals, first open the project whose shift sheets they are."))
        sheets = ReturnedSheets(state.tables, snapshot.schedule, state.released, paths)
        return DaySources(Lists(), sheets, [path.name for path in paths])
    tables = state.tables
    as_lots = [lot_layout(sheets, tables, memory) for sheets in files.values()]
    as_machines = [machine_layout(sheets, tables, memory) for sheets in files.values()]
    of_machines = [at for at, layout in enumerate(as_machines) if lists_machines(layout.sheet, tables)]
    if len(paths) == 2 and not of_machines:  # the headings of one are still to be taught
        of_machines = [at for at, layout in enumerate(as_lots) if "quantity" not in layout.columns][:1]
    of_lots = [
        at
        for at, layout in enumerate(as_lots)
        if at not in of_machines or (layout.sheet is not as_machines[at].sheet and "quantity" in layout.columns)
    ]
    for first, second, *_ in (found for found in (of_lots, of_machines) if len(found) > 1):
        message = tr("{first} and {second} are lists of the same kind. Give one of lots, and one of machines.")
        raise InputError(message.format(first=paths[first].name, second=paths[second].name))
    times = [datetime.fromtimestamp(path.stat().st_mtime).replace(second=0, microsecond=0) for path in paths]
    names = [
        tr("{kind}: {file}, saved {when}").format(kind=kind, file=paths[at].name, when=moment(times[at]))
        for kind, found in ((tr("Lots"), of_lots), (tr("Machines"), of_machines))
        for at in found
    ]
    layouts = as_lots[of_lots[0]] if of_lots else None, as_machines[of_machines[0]] if of_machines else None
    lists = Lists(*layouts, recalled(state.choices.get(WORDS)), known_date_order(memory, *layouts))
    stamp = " ".join(sorted(str(path.stat().st_mtime_ns) for path in paths))
    are_taken = state.choices.get(TAKEN) == [stamp, state.tables.start]
    return DaySources(lists, None, names, max(times, default=None), stamp, are_taken)
