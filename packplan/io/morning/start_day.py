"""From the morning's lists to the tables of that time. It changes nothing, and says what would change."""

from dataclasses import dataclass, field
from datetime import datetime
from types import MappingProxyType
from typing import NamedTuple

from packplan.engine.schedule import Schedule
from packplan.io.actuals.preview import Section
from packplan.io.morning import preview
from packplan.io.morning.lists import Listed, read_lots, read_machines
from packplan.io.morning.lots import LotUpdate
from packplan.io.morning.machines import ListedMachine, listed_machines, machines_of_lots, with_machines
from packplan.io.morning.words import PLAIN_MEANINGS, Glossary, Taught, Word
from packplan.io.read.layout import Layout
from packplan.io.read.report import Report
from packplan.io.tables import dates, limits
from packplan.io.tables.build_plant import Checked, check
from packplan.io.tables.cells import name_key
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import Fault
from packplan.io.tables.mes_words import DOWN
from packplan.io.tables.progress import advanced
from packplan.io.tables.running_lots import interrupted
from packplan.io.tables.schema import ROW_TABLES
from packplan.io.tables.tables import Tables
from packplan.text import listing, moment, tr

_FEW_LOTS = 3


class Lists(NamedTuple):
    """Either may be absent. With neither, the plan is taken to have been followed."""

    lots: Layout | None = None
    machines: Layout | None = None
    taught: Taught = MappingProxyType({})
    date_order: DateOrder | None = None
    is_partial: bool = False
    """The list of lots says nothing of those that it lacks."""
    is_complete: bool = False
    """The planner has confirmed that most lots have finished."""


@dataclass
class Morning:
    tables: Tables | None = None
    """None while there are problems or unknown words."""
    report: Report = field(default_factory=Report)
    words: list[Word] = field(default_factory=list)
    summary: list[str] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    finishes_most: bool = False
    unclear_date: str | None = None

    @property
    def unknown(self) -> list[Word]:
        return [word for word in self.words if word.meaning is None]


def start_day(checked: Checked, schedule: Schedule | None, lists: Lists, as_of: datetime) -> Morning:
    """`checked` has a plant, and `schedule` is its plan, if there is one."""
    plant, morning = checked.plant, Morning()
    assert plant is not None and checked.parts is not None
    old, report, at_s = checked.parts.source, morning.report, plant.seconds(as_of)
    if not 0 <= at_s <= limits.PLAN_S:
        message = (
            tr("{time} is before the plan start, {start}.")
            if at_s < 0
            else tr("{time} is too long after the plan start, {start}.")
        )
        report.problems.append(message.format(time=moment(as_of, True), start=moment(plant.start, True)))
        return morning
    glossary = Glossary(old, lists.taught)
    lots = read_lots(lists.lots, old, glossary, report, lists.date_order) if lists.lots else Listed()
    listed = read_machines(lists.machines, old, glossary, report, lists.date_order) if lists.machines else Listed()
    kinds = list(PLAIN_MEANINGS)  # parts first, since one that is not ours makes its codes needless
    morning.words = sorted(glossary.words.values(), key=lambda w: (bool(w.meaning), kinds.index(w.kind), -w.rows))
    morning.unclear_date = lots.unclear_date or listed.unclear_date
    if morning.unknown or report.problems:
        return morning
    machines = listed_machines(listed.rows, as_of, report)
    machine_of = machines_of_lots(lots, machines, old, report) if lists.lots else {}
    if report.problems:
        return morning
    planned = old.with_setting("start", dates.when_text(as_of)) if at_s else old
    planned = advanced(old, schedule, at_s) if schedule and at_s else planned
    update = LotUpdate(old, planned, machines, as_of)
    if lists.lots:
        tables = update.from_lots(lots.rows, machine_of, lists.is_partial)
        _review_finished(update, lists, morning)
    else:
        tables = update.from_machines() if lists.machines else planned
    if lists.lots or lists.machines:
        tables = with_machines(tables, machines, as_of, report)
    after = _off_down_machines(check(tables), machines)
    report.problems += [_placed(fault, tables, update, machines) for fault in after.faults]
    if report.problems or after.plant is None or after.parts is None:
        return morning
    morning.tables = after.parts.source
    morning.sections = preview.sections(plant, after.plant, old, morning.tables, update if schedule and at_s else None)
    morning.summary = preview.summary(morning.sections, after.plant, len(lots.others), morning.tables == old)
    if morning.tables != old:
        _review_outcome(old, morning.tables, update, report)
    return morning


def _off_down_machines(checked: Checked, machines: dict[str, ListedMachine]) -> Checked:
    if checked.plant is None or checked.parts is None:
        return checked
    plant, tables = checked.plant, checked.parts.source
    down = {key for key, machine in machines.items() if machine.status == DOWN}
    numbers = [number for number in plant.running if name_key(plant.machines[number].name) in down]
    return check(interrupted(tables, plant, numbers), checked) if numbers else checked


def _review_finished(update: LotUpdate, lists: Lists, morning: Morning) -> None:
    """A list that was cut short, or is of one area only, must not empty the plant."""
    assert lists.lots is not None
    place, gone = lists.lots.sheet.place(), update.lacking
    early, staying = (sum(map(update.is_planned, rows)) for rows in (gone, update.under_way))
    morning.finishes_most = 2 * len(gone) > len(update.under_way) and 2 * early > staying and early >= _FEW_LOTS
    if morning.finishes_most and not lists.is_complete:
        message = tr(
            "{place}: The list lacks {count:,} of the {total:,} lots under way, which would all be finished at once: "
            "{lots}. See whether it is the whole list."
        )
        names = listing([row.name for row in gone])
        morning.report.problems.append(
            message.format(place=place, count=len(gone), total=len(update.under_way), lots=names)
        )
    elif not update.sources:
        morning.report.warn(tr("{place}: It has no lot of ours.").format(place=place))


def _review_outcome(before: Tables, after: Tables, update: LotUpdate, report: Report) -> None:
    if update.by_plan:
        message = tr("The lists do not say how far these running lots are, so that is taken from the plan: {lots}")
        report.notes.append(message.format(lots=listing(update.by_plan)))
    old, new = preview.dies_by_order(before), preview.dies_by_order(after)
    if grown := [f"{name} ({old[name]:,} → {dies:,})" for name, dies in new.items() if dies > old.get(name, dies)]:
        report.warn(tr("These lots have more dies than before: {lots}").format(lots=listing(grown)))


def _placed(fault: Fault, tables: Tables, update: LotUpdate, machines: dict[str, ListedMachine]) -> str:
    """With the cell of the list that led to it."""
    row = next((each for each in tables.rows.get(fault.table, ()) if each.id == fault.row), None)
    if row and fault.table == "orders" and (source := update.sources.get(name_key(row.name))):
        return f"{source.place(fault.column or '')}: {fault.message}"
    if row and (machine := machines.get(name_key(row.get("machine") or row.name))):
        return f"{machine.row.place('until' if fault.table == 'downtime' else 'name')}: {fault.message}"
    sheet = tr(ROW_TABLES[fault.table].sheet if fault.table in ROW_TABLES else "Setups")
    return f"{', '.join(filter(None, (sheet, row and row.name)))}: {fault.message}"
