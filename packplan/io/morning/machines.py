"""What the two lists together say of each machine, and where they disagree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from packplan.io.morning.lists import Listed, ListRow
from packplan.io.morning.words import NOT_OURS
from packplan.io.read.report import Report
from packplan.io.read.timestamps import is_no_value
from packplan.io.tables import cells, dates
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.mes_words import DOWN, RUNNING, STANDING, Vocabulary
from packplan.io.tables.tables import Row, Tables
from packplan.text import listing, moment, tr


@dataclass
class ListedMachine:
    row: ListRow
    status: str
    until: str
    lots: dict[str, tuple[str, ListRow]] = field(default_factory=dict)
    """By name key: the name, and the row that gives it. An oven may have a row for each."""

    @property
    def name(self) -> str:
        return self.row.get("name")


def listed_machines(rows: Sequence[ListRow], as_of: datetime, report: Report) -> dict[str, ListedMachine]:
    """By name key."""
    machines: dict[str, ListedMachine] = {}
    places: dict[str, ListedMachine] = {}
    for row in rows:
        names = [name for name in cells.names(row.get("lot")) if not is_no_value(name)]
        status = row.status or (RUNNING if names else STANDING if "lot" in row.cells else "")
        until = "" if status in ("", STANDING) else _until(row, status, as_of, report)
        machine = machines.setdefault(name_key(row.get("name")), ListedMachine(row, status, until))
        if machine.status != status or (status == DOWN and machine.until != until):
            message = tr("{place}: Row {row} says something else of {machine}.")
            report.problems.append(message.format(place=row.place(), row=machine.row.number + 1, machine=machine.name))
        machine.until = max(machine.until, until)
        for name in names if status != STANDING else ():  # an idle machine may show its last lot
            machine.lots[name_key(name)] = name, row
            if (other := places.setdefault(name_key(name), machine)) is not machine:
                report.problems.append(_on_two(row.place("lot"), name, other.name, machine.name))
    return machines


def _until(row: ListRow, status: str, as_of: datetime, report: Report) -> str:
    if not row.get("until"):
        return ""
    try:
        until = dates.when(row.get("until")).deadline
    except CellError as error:
        report.problems.append(f"{row.place('until')}: {error}")
        return ""
    if until < as_of:
        message = tr("{place}: Until is {until}, which is before the time of the lists, {as_of}.")
        report.problems.append(
            message.format(place=row.place("until"), until=moment(until, True), as_of=moment(as_of, True))
        )
    return dates.when_text(until)


def _on_two(place: str, lot: str, one: str, other: str) -> str:
    message = tr("{place}: Lot {lot} is on two machines: {one} and {other}.")
    return message.format(place=place, lot=lot, one=one, other=other)


def machines_of_lots(
    lots: Listed, machines: Mapping[str, ListedMachine], tables: Tables, report: Report
) -> dict[str, str]:
    """The machine that each running lot is on, by name keys. That machine may be down."""
    ours = {name_key(row.name): row for row in tables.named("machines")}
    claimed = {lot: key for key, machine in machines.items() for lot in machine.lots}
    rows: dict[str, ListRow] = {}
    found, elsewhere = {}, []
    for row in lots.rows:
        lot, named = row.get("name"), name_key(row.get("on_machine"))
        first, other = rows.setdefault(name_key(lot), row), claimed.get(name_key(lot), "")
        if first is not row:
            if named and first.get("on_machine") and named != name_key(first.get("on_machine")):
                report.problems.append(
                    _on_two(row.place("on_machine"), lot, first.get("on_machine"), row.get("on_machine"))
                )
            else:
                report.problems.append(f"{row.place()}: " + tr("The name {name} is used twice.").format(name=lot))
        elif row.status not in ("", RUNNING):
            if other and machines[other].status != DOWN:
                _disagree(row, "status", machines[other], report)
        elif named and other and named != other:
            report.problems.append(_on_two(row.place("on_machine"), lot, row.get("on_machine"), machines[other].name))
        elif (key := named or other) in ours:
            found[name_key(lot)], machine = key, machines.get(key)
            is_taken = machine and machine.lots and not other and not ours[key].get("batch_size")
            if machine and (machine.status == STANDING or (is_taken and machine.status != DOWN)):
                _disagree(row, "on_machine", machine, report)
        elif key or row.status:
            elsewhere.append(row)
    for machine in (each for each in machines.values() if each.status == RUNNING):
        for key, (name, row) in machine.lots.items():
            if key not in rows and key not in lots.others:
                message = tr("{place}: {machine} is running lot {lot}, which the list of lots lacks.")
                report.problems.append(message.format(place=row.place("lot"), machine=machine.name, lot=name))
    if elsewhere:
        message = tr("{place}: These lots run on no machine of ours, so they are taken as waiting: {lots}")
        names = [" · ".join(filter(None, (row.get("name"), row.get("on_machine")))) for row in elsewhere]
        report.warn(message.format(place=elsewhere[0].place("on_machine"), lots=listing(names)))
    return found


def _disagree(lot: ListRow, key: str, machine: ListedMachine, report: Report) -> None:
    message = tr("{place}: The lists disagree. Lot {lot} is “{says}” here, but {other} has “{other_says}”.")
    says, other_says = (
        " ".join(filter(None, map(row.get, keys)))
        for row, keys in ((lot, ("status", "on_machine")), (machine.row, ("name", "state", "lot")))
    )
    report.problems.append(
        message.format(
            place=lot.place(key), lot=lot.get("name"), says=says, other=machine.row.place(), other_says=other_says
        )
    )


def with_machines(tables: Tables, machines: Mapping[str, ListedMachine], as_of: datetime, report: Report) -> Tables:
    """What each is set up for, and whether it is closed. Orders must say already which lots are on them."""
    vocabulary, changes = Vocabulary(tables), {}
    running = {name_key(row.get("on_machine")): row for row in tables.rows["orders"] if row.get("on_machine")}
    for row in tables.named("machines"):
        machine, lot = machines.get(name_key(row.name)), running.get(name_key(row.name))
        if machine is None and lot is None:
            continue
        change = changes[row.id] = {"setup_for": "", "setup_done": "", "tool_asked": ""}
        if machine and machine.status == DOWN and machine.row.get("family"):
            lot = None
        if family := lot.get("family") if lot else machine and machine.row.get("family"):
            recipes = [
                (
                    name_key(step) != name_key(lot.get("at_stage")) if lot else name_key(recipe) != name_key(family),
                    recipe,
                )
                for step, stage, recipe in vocabulary.steps(family)
                if name_key(stage) == name_key(row.get("stage"))
            ]
            change["current"] = (
                "" if family == NOT_OURS else min(recipes, key=lambda each: each[0], default=(0, family))[1]
            )
    told = {key: machine for key, machine in machines.items() if machine.status}
    closed = {
        key: each
        for key, each in told.items()
        if each.status == DOWN or (each.status == RUNNING and key not in running)
    }
    if unknown := [each.name for each in closed.values() if each.status == RUNNING and not each.until]:
        report.warn(
            tr("These machines run no lot of ours and have no Until, so they count as free: {names}").format(
                names=listing(unknown)
            )
        )
    return _with_downtime(tables.edited("machines", changes), told, closed, as_of)


def _with_downtime(
    tables: Tables, told: Mapping[str, ListedMachine], closed: Mapping[str, ListedMachine], as_of: datetime
) -> Tables:
    """The list replaces a machine's own downtime that has begun. What is planned for later, or repeats, stays."""
    now = dates.when_text(as_of)
    wanted = {
        key: {"machine": each.name, "from": now, "to": each.until, "reason": each.row.get("state") or tr(each.status)}
        for key, each in closed.items()
        if each.until != now and (each.until or each.status == DOWN)
    }

    def is_replaced(row: Row) -> bool:
        return name_key(row.get("machine")) in told and not row.get("every") and dates.when(row.get("from")).at <= as_of

    contents: dict[int, list[dict[str, str]]] = {}
    for row in filter(is_replaced, tables.rows["downtime"]):
        new = wanted.pop(name_key(row.get("machine")), None)
        contents[row.id] = [new] if new else []
    return tables.replaced("downtime", contents).inserted("downtime", list(wanted.values()))
