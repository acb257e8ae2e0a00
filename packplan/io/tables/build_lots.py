"""Makes lots of the rows of Orders: whole, split into sub-lots, or on hold."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

from packplan.engine.model.lots import HeldLot, Lot, Remarks, Visit
from packplan.engine.model.resources import Machine
from packplan.io.tables import cells, dates, limits
from packplan.io.tables.cells import name_key
from packplan.io.tables.lot_checks import LotChecks
from packplan.io.tables.marks import hold_reason, is_marked
from packplan.io.tables.routes import Pace, Route
from packplan.io.tables.row_reader import RowReader, Value
from packplan.io.tables.schema import OWN, SPLIT_BEFORE, step_in
from packplan.io.tables.speeds import own_seconds, run_seconds
from packplan.io.tables.tables import Row
from packplan.text import tr


class Source(NamedTuple):
    """Where a lot comes from, and how fast it runs."""

    row: Row
    pace: Pace


def lots_by_row(sources: Sequence[Source]) -> Iterator[tuple[Source, list[int]]]:
    """Each planned row, with its lots: itself while it runs whole, and then its sub-lots."""
    for _, group in groupby(range(len(sources)), lambda lot: sources[lot].row.id):
        lots = list(group)
        yield sources[lots[0]], lots


def sub_lot_quantities(quantity: int, count: int) -> list[int]:
    """They differ by at most one die, the larger first."""
    size, larger = divmod(quantity, count)
    return [size + 1] * larger + [size] * (count - larger)


def _count(text: str) -> int:
    return cells.whole(text, 1, limits.QUANTITY)


def _remarks(row: Row) -> Remarks:
    own = [(key.removeprefix(OWN), text) for key, text in row.cells.items() if key.startswith(OWN)]
    return tuple(sorted([*own, (tr("Part"), row.get("part"))] if "part" in row.cells else own))


class LotBuilder:
    def __init__(
        self,
        reader: RowReader,
        machines: Sequence[Machine],
        paces: Sequence[Pace],
        earlier: Sequence[Lot] = (),
        earlier_sources: Sequence[Source] = (),
    ) -> None:
        """The `earlier` lots are of the same plant with other orders. Those of unchanged rows are taken over."""
        self.lots: list[Lot] = []
        self.sources: list[Source] = []
        """By lot."""
        self.held: list[HeldLot] = []
        self.held_sources: list[Source] = []
        self._reader, self._machines, self._paces = reader, machines, paces
        self._checks = LotChecks(reader, machines)
        self._stage_names = {str(row.id): row.name for row in reader.rows["stages"]}
        self._split_before = reader.setting(SPLIT_BEFORE, self._stage_or_step)
        self._sizes = [reader.read(row, "sub_lot_size", _count) for row in reader.begin("families")]
        rows = reader.begin("orders")
        self._room = limits.ROWS["orders"] - len(rows)
        self._order_names = {name_key(row.name): row.name for row in rows}
        self._mothers = {name_key(row.get("mother")) for row in rows if "mother" in row.cells}
        built = {
            source.row.id: (source, earlier[lots[0] : lots[-1] + 1]) for source, lots in lots_by_row(earlier_sources)
        }
        for row in rows:
            source, lots = built.get(row.id, (None, ()))
            if source is None or source.row != row or not self._take_over(source, lots):
                self._add(row)

    def _take_over(self, source: Source, lots: Sequence[Lot]) -> bool:
        """False if what the row means may have changed with the other rows."""
        row = source.row
        if lots[0].running_on is not None or lots[0].order != self._order_of(row):
            return False
        has_trunk = lots[-1].parent is not None
        if lots[-1].name != row.name and not self._has_room(row, len(lots) - has_trunk):
            return True
        if has_trunk and lots[-1].parent != len(self.lots):
            moved: dict[str, Any] = {"parent": len(self.lots)}
            lots = [lots[0], *(Lot(**vars(lot) | moved) for lot in lots[1:])]
        self.lots += lots
        self.sources += [source] * len(lots)
        return True

    def _order_of(self, row: Row) -> str:
        """All rows of a mother lot spell it alike."""
        mother = row.get("mother")
        return self._order_names.setdefault(name_key(mother), mother) if mother else row.name

    def _stage_or_step(self, name: str) -> tuple[str, int]:
        """The name, with its stage. A step's is that of the first route that has it."""
        table, index = self._reader.find_in(("stages", "routes"), name)
        if table == "routes":
            index = self._reader.index["stages"].get(name_key(self._reader.rows[table][index].get("stage")), 0)
        return name, index

    def _add(self, row: Row) -> None:
        reader, before = self._reader, len(self._reader.faults)
        family, quantity = reader.refer(row, "family", "families"), reader.read(row, "quantity", _count)
        ready, due = reader.read(row, "ready", reader.seconds) or 0, reader.read(row, "due", reader.deadline)
        arrived, rests_until = (reader.read(row, key, reader.seconds) for key in ("arrived", "rests_until"))
        priority = reader.read(row, "priority", lambda text: cells.whole(text, 1, limits.PRIORITY)) or 1
        customer, mother = reader.read(row, "customer", cells.name) or "", reader.read(row, "mother", cells.name)
        own_s, step_ready_s = self._by_name(row, "min", own_seconds), self._by_name(row, "from", reader.seconds)
        at_stage, machine = (
            reader.read(row, "at_stage", self._stage_or_step),
            reader.refer(row, "on_machine", "machines"),
        )
        done = reader.read(row, "done", lambda text: cells.whole(text, 0, limits.QUANTITY)) or 0
        die_done = reader.read(row, "die_done", lambda text: cells.amount(text, limits.PLAN_S)) or 0
        left_s = reader.read(row, "left", cells.minutes)
        started, ends = (reader.read(row, key, reader.seconds) for key in ("started", "ends"))
        count, split_before = (
            reader.read(row, "sub_lots", _count),
            reader.read(row, "split_before", self._stage_or_step),
        )
        reason, hot = reader.read(row, "hold", hold_reason), reader.read(row, "hot", is_marked) or False
        if family is None or quantity is None:
            return
        by_day = due is not None and not dates.when(row.get("due")).has_time
        if count is not None and count > quantity:
            message = tr("{count:,} sub-lots are more than the lot's {quantity:,} dies.")
            reader.fault(row, "sub_lots", message.format(count=count, quantity=quantity))
        pace = self._own_pace(row, self._paces[family], quantity, own_s, step_ready_s)
        if reason is not None:
            self.held_sources.append(Source(row, pace))
            self.held.append(HeldLot(row.name, reason, family, quantity, due, customer, by_day, _remarks(row)))
            return
        first = self._first_place(row, pace.route, at_stage is not None, machine)
        visits, sound = pace.visits(quantity, first), len(reader.faults) == before
        if not self._checks.route(row, family, pace, first, visits, sound):
            return
        if machine is not None and self._machines[machine].stage >= 0 and sound:
            if a_die := self._checks.running(row, machine, family, pace, first, quantity):
                spent = min(int(die_done), run_seconds(a_die, 1))
                left_s = max(0, run_seconds(a_die, quantity - done) - spent) if left_s is None else left_s
                visits = (Visit(visits[0].step, left_s), *visits[1:])
            if (started or 0) > 0:
                reader.fault(row, "started", tr("A lot that is running cannot have started after the plan start."))
            if (ends or 0) < 0:
                reader.fault(row, "ends", tr("A lot that is running cannot end before the plan start."))
            times = {"ready": ready, "arrived": arrived, "rests_until": rests_until}
            times |= {key: at for key, name, at in step_ready_s if pace.route.places(name) == [first]}
            for column in (key for key, at in times.items() if (at or 0) > 0):
                reader.fault(row, column, tr("A lot that is running cannot be ready after the plan start."))
        is_interrupted = machine is None and bool(done or die_done) and first in pace.places
        if done > quantity:
            reader.fault(row, "done", tr("Done is more than the lot's quantity."))
        elif is_interrupted:
            visits = (pace.rest_of(first, quantity, done, int(die_done)), *visits[1:])
        arrived_s = None
        if (wait_s := pace.wait_before(first)) is not None and not is_interrupted:
            arrived_s = (arrived or 0) if machine is None else 0  # a lot that is running has stopped waiting
            if arrived is not None and rests_until is None and machine is None:
                rests_until = arrived + wait_s
        if rests_until is not None and rests_until > 0:
            ready = max(ready, rests_until)
        order = self._order_of(row)
        lot = Lot(
            row.name, family, quantity, visits, ready, due, priority, customer, machine, done, hot, by_day,
            "" if order == row.name else order, None, arrived_s, _remarks(row),
        )  # fmt: skip
        count = count or (1 if mother else -(-quantity // (self._sizes[family] or quantity)))
        if count > 1 and visits and len(reader.faults) == before:
            named = split_before or self._split_before
            self._split(
                lot, Source(row, pace), count, first, pace.route.first_from(*named) if named else 0, is_interrupted
            )
        else:
            self._append(lot, Source(row, pace))

    def _append(self, lot: Lot, source: Source) -> None:
        self.lots.append(lot)
        self.sources.append(source)

    def _by_name(self, row: Row, unit: str, parse: Callable[[str], Value]) -> list[tuple[str, str, Value | None]]:
        """Each filled cell of one kind that stages and steps have: its column, their name and its value."""
        return [
            (key, name, self._reader.read(row, key, parse))
            for key in row.cells
            if key.startswith(f"{unit}:") and (name := step_in(key) or self._stage_names.get(key.partition(":")[2]))
        ]

    def _own_pace(
        self, row: Row, pace: Pace, quantity: int, own_s: Sequence[tuple[str, str, Fraction | None]],
        ready_s: Sequence[tuple[str, str, int | None]],
    ) -> Pace:  # fmt: skip
        """A step's own minutes win over those of its stage, and of two ready times the later one holds."""
        runs: dict[int, Fraction] = {}
        for key, name, seconds in sorted(own_s, key=lambda cell: bool(step_in(cell[0]))):
            if seconds and not pace.route.places(name):
                message = tr("The route of {family} does not come to {name}.")
                self._reader.fault(row, key, message.format(family=row.get("family"), name=name))
            runs |= dict.fromkeys(pace.route.places(name), Fraction(1) if seconds is None else seconds)
        later = sorted((at, name) for _, name, at in ready_s if at and at > 0)
        ready = {place: at for at, name in later for place in pace.route.places(name)}
        return pace.with_own(runs, quantity, ready) if runs or ready else pace

    def _first_place(self, row: Row, route: Route, has_stage: bool, machine: int | None) -> int:
        """Without At stage, a running lot is at its machine's stage."""
        if has_stage:
            column, name = "at_stage", row.get("at_stage")
        elif machine is not None and (stage := self._machines[machine].stage) >= 0:
            column, name = "on_machine", self._reader.rows["stages"][stage].name
        else:
            return 0
        return self._reader.read(row, column, lambda _: route.place(name, row.get("family"))) or 0

    def _split(self, lot: Lot, source: Source, count: int, first: int, split_before: int, is_interrupted: bool) -> None:
        """A run that is under way is finished whole, wherever the split was meant to be."""
        pace, running = source.pace, is_interrupted or lot.running_on is not None
        ahead = [place for place in pace.places if place >= first]
        cut = max(split_before, ahead[0] + running)
        if ahead[-1] < cut or not self._has_room(source.row, count):
            self._append(lot, source)
            return
        parent, arrived_s = None, lot.arrived_s
        if whole := pace.visits(lot.quantity, first, cut):
            parent, arrived_s = len(self.lots), None
            self._append(replace(lot, visits=lot.visits[: len(whole)] if running else whole), source)
        for number, dies in enumerate(sub_lot_quantities(lot.quantity, count), 1):
            sub_lot = Lot(
                f"{lot.name}.{number}", lot.family, dies, pace.visits(dies, cut), lot.ready_s, lot.due_s, lot.priority,
                lot.customer, None, 0, lot.hot, lot.due_by_day, lot.order, parent, arrived_s, lot.remarks,
            )  # fmt: skip
            self._append(sub_lot, source)

    def _has_room(self, row: Row, count: int) -> bool:
        """Whether so many sub-lots stay within the limit, and their names are free."""
        column = "sub_lots" if "sub_lots" in row.cells else "quantity"
        if count - 1 > self._room:
            if self._room >= 0:
                message = tr("With this lot's {count:,} sub-lots, there are more than the limit of {most:,} lots.")
                self._reader.fault(row, column, message.format(count=count, most=limits.ROWS["orders"]))
            self._room = -1  # one fault says it for all the rows that follow
            return False
        self._room -= count - 1
        key = name_key(row.name)
        for number in range(1, count + 1):
            if f"{key}.{number}" in self._reader.index["orders"] or f"{key}.{number}" in self._mothers:
                message = tr("Lot {lot} is split, but its sub-lot's name {name} is already a lot's. Rename one.")
                self._reader.fault(row, "name", message.format(lot=row.name, name=f"{row.name}.{number}"))
                return False
        return True
