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
from packplan.io.read.layout import Layout
from packplan.io.read.orders import in_known_encoding
from packplan.io.read.report import Report
from packplan.io.read.sheets import read_sheets
from packplan.io.tables.faults import InputError
from packplan.text import moment, tr

_LATELY = timedelta(days=14)


class DaySources(NamedTuple):
    lists: Lists
    sheets: ReturnedSheets | None = None
    names: Sequence[str] = ()
    saved: datetime | None = None
    """When the newest list was written."""

    def usual_time(self, plant: Plant, now: datetime) -> datetime:
        if self.sheets is not None:
            return self.sheets.usual_time(now)
        if self.saved is not None and plant.start - _LATELY < self.saved <= plant.start:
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
    files = {path: in_known_encoding(read_sheets(path), memory) for path in paths}
    if any(map(has_shift_sheets, files.values())):
        if snapshot.schedule is None:
            raise InputError(tr("To import actuals, first open the project whose shift sheets they are."))
        sheets = ReturnedSheets(state.tables, snapshot.schedule, state.released, paths)
        return DaySources(Lists(), sheets, [path.name for path in paths])
    lots: list[Layout] = []
    machines: list[Layout] = []
    names, times = [], []
    for path, own in files.items():
        as_lots, as_machines = lot_layout(own, state.tables, memory), machine_layout(own, state.tables, memory)
        kinds = []
        has_machines = lists_machines(as_machines.sheet, state.tables)
        if not has_machines or (as_lots.sheet is not as_machines.sheet and "quantity" in as_lots.columns):
            lots, kinds = [*lots, as_lots], [tr("Lots")]
        if has_machines:
            machines, kinds = [*machines, as_machines], [*kinds, tr("Machines")]
        times.append(datetime.fromtimestamp(path.stat().st_mtime).replace(second=0, microsecond=0))
        text = tr("{kind}: {file}, saved {when}")
        names += [text.format(kind=kind, file=path.name, when=moment(times[-1])) for kind in kinds]
    for first, second, *_ in (found for found in (lots, machines) if len(found) > 1):
        message = tr("{first} and {second} are lists of the same kind. Give one of lots, and one of machines.")
        raise InputError(message.format(first=first.sheet.file, second=second.sheet.file))
    layouts = next(iter(lots), None), next(iter(machines), None)
    lists = Lists(*layouts, recalled(state.choices.get(WORDS)), known_date_order(memory, *layouts))
    return DaySources(lists, None, names, max(times, default=None))
