"""Makes lots of the rows of Orders: whole, split into sub-lots, or on hold."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

from packplan.engine.model.lots import HeldLot, Lot, Visit
from packplan.engine.model.resources import Machine
from packplan.io.tables import cells, dates, limits
from packplan.io.tables.cells import name_key
from packplan.io.tables.marks import hold_reason, is_marked
from packplan.io.tables.row_reader import RowReader
from packplan.io.tables.schema import SPLIT_BEFORE
from packplan.io.tables.speeds import Pace, own_seconds, run_seconds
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
        self._stages = reader.rows["stages"]
        self._own_columns = {f"min:{stage.id}": index for index, stage in enumerate(self._stages)}
        self._split_before = reader.setting(SPLIT_BEFORE, lambda name: reader.find("stages", name)) or 0
        self._sizes = [reader.read(row, "sub_lot_size", _count) for row in reader.begin("families")]
        self._kinds: list[dict[tuple[str, frozenset[int] | None], Machine]] = [{} for _ in self._stages]
        for machine in machines:
            if machine.stage >= 0:
                self._kinds[machine.stage].setdefault((machine.model, machine.families), machine)
        self._closed: dict[Pace, list[int]] = {}
        self._busy: dict[int, str] = {}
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

    def _closed_stages(self, family: int, pace: Pace) -> list[int]:
        """The stages of its route at which no machine may run a family."""
        if pace not in self._closed:
            self._closed[pace] = [
                stage
                for stage in pace.places
                if (kinds := self._kinds[stage].values())
                and not any(each.runs(family) and pace.at(stage).on(each) for each in kinds)
            ]
        return self._closed[pace]

    def _add(self, row: Row) -> None:
        reader, before = self._reader, len(self._reader.faults)
        family, quantity = reader.refer(row, "family", "families"), reader.read(row, "quantity", _count)
        ready, due = reader.read(row, "ready", reader.seconds) or 0, reader.read(row, "due", reader.deadline)
        rests_until = reader.read(row, "rests_until", reader.seconds) or 0
        priority = reader.read(row, "priority", lambda text: cells.whole(text, 1, limits.PRIORITY)) or 1
        customer, mother = reader.read(row, "customer", cells.name) or "", reader.read(row, "mother", cells.name)
        own = {self._own_columns[key]: self._own(row, key) for key in row.cells if key in self._own_columns}
        at_stage, machine = reader.refer(row, "at_stage", "stages"), reader.refer(row, "on_machine", "machines")
        done = reader.read(row, "done", lambda text: cells.whole(text, 0, limits.QUANTITY)) or 0
        die_done = reader.read(row, "die_done", lambda text: cells.amount(text, limits.PLAN_S)) or 0
        count, split_before = reader.read(row, "sub_lots", _count), reader.refer(row, "split_before", "stages")
        reason, hot = reader.read(row, "hold", hold_reason), reader.read(row, "hot", is_marked) or False
        if family is None or quantity is None:
            return
        by_day = due is not None and not dates.when(row.get("due")).has_time
        if count is not None and count > quantity:
            message = tr("{count:,} sub-lots are more than the lot's {quantity:,} dies.")
            reader.fault(row, "sub_lots", message.format(count=count, quantity=quantity))
        pace = self._paces[family].with_own(own, quantity) if own else self._paces[family]
        if reason is not None:
            self.held_sources.append(Source(row, pace))
            self.held.append(HeldLot(row.name, reason, family, quantity, due, customer, by_day))
            return
        if machine is not None and at_stage is None and self._machines[machine].stage >= 0:
            at_stage = self._machines[machine].stage
        visits = pace.visits(quantity, at_stage or 0)
        sound = len(reader.faults) == before
        if not self._check_route(row, family, pace, at_stage or 0, visits, sound):
            return
        if machine is not None and at_stage is not None and sound:
            if a_die := self._running_pace(row, machine, family, at_stage, pace):
                spent = min(int(die_done), run_seconds(a_die, 1))
                visits = (Visit(visits[0].step, max(0, run_seconds(a_die, quantity - done) - spent)), *visits[1:])
            if done > quantity:
                reader.fault(row, "done", tr("Done is more than the lot's quantity."))
            for column in ("ready",) * (ready > 0) + ("rests_until",) * (rests_until > 0):
                reader.fault(row, column, tr("A lot that is running cannot be ready after the plan start."))
        elif done and sound:
            reader.fault(row, "done", tr("Done counts only for a running lot. Fill in On machine, or clear Done."))
        order = self._order_of(row)
        lot = Lot(
            row.name, family, quantity, visits, max(ready, rests_until) if rests_until > 0 else ready, due,
            priority, customer, machine, done, hot, by_day, "" if order == row.name else order,
        )  # fmt: skip
        count = count or (1 if mother else -(-quantity // (self._sizes[family] or quantity)))
        if count > 1 and len(reader.faults) == before:
            self._split(lot, Source(row, pace), count, self._split_before if split_before is None else split_before)
        else:
            self._append(lot, Source(row, pace))

    def _append(self, lot: Lot, source: Source) -> None:
        self.lots.append(lot)
        self.sources.append(source)

    def _own(self, row: Row, column: str) -> Fraction:
        seconds = self._reader.read(row, column, own_seconds)
        return Fraction(1) if seconds is None else seconds

    def _check_route(self, row: Row, family: int, pace: Pace, first: int, visits: Sequence[Visit], sound: bool) -> bool:
        """False if the lot is too long to work with."""
        if sound and self._stages and not visits:
            message = tr("Lot {lot} has no run time at any stage that is left. Give its family a speed.")
            self._reader.fault(row, "family", message.format(lot=row.name))
        elif any(max((run, *filter(None, by_model.values()))) > limits.PLAN_S for _, run, by_model, _ in visits):
            message = tr("This lot would run for more than {years} years.")
            self._reader.fault(row, "quantity", message.format(years=limits.PLAN_YEARS))
            return False
        for stage in self._closed_stages(family, pace):
            if stage >= first:
                message = tr("No machine of {stage} may run {family}, so lot {lot} cannot be planned.")
                message = message.format(stage=self._stages[stage].name, family=row.get("family"), lot=row.name)
                self._reader.fault(row, "family", message)
        return True

    def _running_pace(self, row: Row, number: int, family: int, stage: int, pace: Pace) -> Fraction | None:
        """Seconds a die on the machine that a lot is said to be running on; None if it cannot be."""
        machine = self._machines[number]
        if machine.stage != stage:
            message = tr("{machine} is not a machine of {stage}.")
        elif pace.at(stage).usual is None:
            message = tr("This lot skips {stage}, so it cannot be running on {machine}.")
        elif not machine.runs(family):
            message = tr("{machine} is not qualified for {family}.")
        elif pace.at(stage).on(machine) is None:
            message = tr("The model of {machine} has no speed for {family}.")
        elif number in self._busy:
            message = tr("{machine} is already running lot {lot}.")
        else:
            self._busy[number] = row.name
            return pace.at(stage).on(machine)
        names = {"machine": machine.name, "stage": self._stages[stage].name, "family": row.get("family")}
        self._reader.fault(row, "on_machine", message.format(lot=self._busy.get(number), **names))
        return None

    def _split(self, lot: Lot, source: Source, count: int, split_before: int) -> None:
        """A run that is under way is finished whole, wherever the split was meant to be."""
        route = [visit.step.stage for visit in lot.visits]
        first = max(split_before, route[0] + (lot.running_on is not None)) if route else 0
        if not route or route[-1] < first or not self._has_room(source.row, count):
            self._append(lot, source)
            return
        parent = None
        if route[0] < first:
            parent = len(self.lots)
            self._append(replace(lot, visits=lot.visits[: sum(stage < first for stage in route)]), source)
        for number, dies in enumerate(sub_lot_quantities(lot.quantity, count), 1):
            sub_lot = Lot(
                f"{lot.name}.{number}", lot.family, dies, source.pace.visits(dies, first), lot.ready_s, lot.due_s,
                lot.priority, lot.customer, None, 0, lot.hot, lot.due_by_day, lot.order, parent,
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
