"""Builds a Plant from the tables, or lists everything that stands in the way."""

import difflib
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple, TypeVar

from packplan.engine.model.plant import WEEK, Downtime, Lot, Machine, Plant, Shift, Stage
from packplan.io.tables import cells, dates, limits
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.faults import Fault
from packplan.io.tables.schema import IDLE_NAMES, PER_DIE, ROW_TABLES, UPH
from packplan.io.tables.setup_matrix import read_matrix
from packplan.io.tables.tables import Row, Tables
from packplan.text import tr

Value = TypeVar("Value")


class _Rows(NamedTuple):
    """All that is read from the tables but the setup matrices."""

    source: Tables
    start: datetime | None
    rows: dict[str, list[Row]]
    defaults: list[int | None]
    waits: list[int]
    machines: tuple[Machine, ...]
    lots: tuple[Lot, ...]
    shifts: tuple[Shift, ...]
    downtime: tuple[Downtime, ...]
    faults: tuple[Fault, ...]


class Checked(NamedTuple):
    plant: Plant | None
    faults: tuple[Fault, ...]
    read: _Rows | None = None


def check(tables: Tables, earlier: Checked | None = None) -> Checked:
    """An `earlier` check spares reading the rows again when only a setup matrix has changed."""
    read = earlier.read if earlier else None
    if read is None or read.source.rows is not tables.rows or read.source.start != tables.start:
        checker = _Checker(tables)
        if (read := checker.read_rows()) is None:
            return Checked(None, tuple(checker.faults))
    faults, stages, families = list(read.faults), [], read.rows["families"]
    for index, row in enumerate(read.rows["stages"]):
        group = {number: machine for number, machine in enumerate(read.machines) if machine.stage == index}
        setups = read_matrix(tables, row, index, read.defaults[index], families, group, read.lots, faults)
        stages.append(Stage(row.name, setups, read.waits[index]))
    if faults or read.start is None:
        return Checked(None, tuple(faults), read)
    names = tuple(row.name for row in families)
    return Checked(
        Plant(read.start, tuple(stages), names, read.machines, read.lots, read.shifts, read.downtime), (), read
    )


def seconds_a_die(family: Row, stage_id: int) -> Fraction | None:
    """From a row of Families that has been checked."""
    if text := family.get(f"uph:{stage_id}"):
        return 3600 / cells.number(text)
    return cells.number(family.get(f"rate:{stage_id}") or "0") or None


def own_seconds(text: str) -> Fraction:
    """A lot's own minutes in seconds. Minutes like 0.1666667 stand for whole seconds, and must not round up."""
    exact = cells.amount(text, limits.PLAN_S // 60) * 60
    return Fraction(round(exact)) if round(exact) and abs(exact - round(exact)) < Fraction(1, 10_000) else exact


def run_seconds(a_die: Fraction, dies: int) -> int:
    return -(-a_die.numerator * dies // a_die.denominator)


class _Checker:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.faults: list[Fault] = []
        self.start: datetime | None = None
        self.rows: dict[str, list[Row]] = {}
        self.index: dict[str, dict[str, int]] = {}
        self.table = ""

    def fault(self, row: Row, column: str, message: str) -> None:
        self.faults.append(Fault(message, self.table, row.id, column))

    def read(self, row: Row, column: str, parse: Callable[[str], Value]) -> Value | None:
        if text := row.cells.get(column):
            try:
                return parse(text)
            except CellError as error:
                self.fault(row, column, str(error))
        return None

    def find(self, table: str, name: str) -> int:
        known = self.index[table]
        if (index := known.get(name_key(name))) is not None:
            return index
        message = {
            "stages": tr("There is no stage “{name}” in Stages."),
            "machines": tr("There is no machine “{name}” in Machines."),
            "families": tr("There is no family “{name}” in Families."),
        }[table].format(name=name)
        if len(self.faults) < 20 and (close := difflib.get_close_matches(name_key(name), known, 1, 0.8)):
            message += " " + tr("Did you mean {name}?").format(name=self.rows[table][known[close[0]]].name)
        raise CellError(message)

    def refer(self, row: Row, column: str, table: str) -> int | None:
        return self.read(row, column, lambda name: self.find(table, name)) if column in row.cells else None

    def seconds(self, text: str, deadline: bool = False) -> int:
        when = dates.when(text)
        if self.start is None:
            return 0
        seconds = round(((when.deadline if deadline else when.at) - self.start).total_seconds())
        if abs(seconds) > limits.PLAN_S:
            message = tr("{text} is more than {years} years from the plan start.")
            raise CellError(message.format(text=text, years=limits.PLAN_YEARS))
        return seconds

    def deadline(self, text: str) -> int:
        return self.seconds(text, True)

    def read_rows(self) -> _Rows | None:
        try:
            if not self.tables.start:
                raise CellError(tr("The plan start is missing."))
            self.start = dates.when(self.tables.start).at
        except CellError as error:
            self.faults.append(Fault(str(error), "settings", 0, "value"))
        too_long = [table for table in ROW_TABLES if not self._list_rows(table)]
        if too_long:
            return None
        defaults, waits = self._stages()
        speeds = self._speeds()
        machines = self._machines()
        lots = self._lots(speeds, machines)
        shifts, downtime = self._shifts(), self._downtime()
        group_sizes = Counter(machine.stage for machine in machines)
        for index, row in enumerate(self.rows["stages"]):
            self._check_length(row, sum(lot.run_s[index] or 0 for lot in lots) // max(1, group_sizes[index]), shifts)
        return _Rows(
            self.tables, self.start, self.rows, defaults, waits, tuple(machines), tuple(lots), shifts, downtime,
            tuple(self.faults),
        )  # fmt: skip

    def _list_rows(self, table: str) -> bool:
        """Note a table's rows and names, and report blanks and duplicates. False if there are too many rows."""
        self.table = table
        rows = [row for row in self.tables.rows[table] if row.cells]
        if len(rows) > limits.ROWS[table]:
            message = tr("There are {count:,} rows; the limit is {most:,}. Split the plant or remove rows.")
            self.faults.append(Fault(message.format(count=len(rows), most=limits.ROWS[table]), table))
            return False
        if table == "machines":
            rows.sort(key=lambda row: self.index["stages"].get(name_key(row.get("stage")), 0))
        for column in ROW_TABLES[table].columns:
            for row in rows if column.required else ():
                if column.key not in row.cells:
                    self.fault(row, column.key, tr("{column} is blank.").format(column=column.label))
        index: dict[str, int] = {}
        for number, row in enumerate(rows):
            unique = table != "shifts"
            if self.read(row, "name", cells.name) and index.setdefault(name_key(row.name), number) != number and unique:
                self.fault(row, "name", tr("The name {name} is used twice.").format(name=row.name))
        self.rows[table], self.index[table] = rows, index
        return True

    def _stages(self) -> tuple[list[int | None], list[int]]:
        self.table, rows = "stages", self.rows["stages"]
        if not rows:
            self.faults.append(Fault(tr("Enter the stages, in process order."), "stages"))
        for row in rows:
            if row.get("unit") not in ("", PER_DIE, UPH):
                self.fault(row, "unit", tr("The unit is s/die or UPH."))
        defaults = [
            self.read(row, "default_setup", lambda text: cells.minutes(text, limits.SETUP_MINUTES)) for row in rows
        ]
        defaults = [
            0 if default is None and row.get("default_setup") else default
            for row, default in zip(rows, defaults, strict=True)
        ]
        return defaults, [
            self.read(row, "wait", lambda text: cells.minutes(text, limits.SETUP_MINUTES)) or 0 for row in rows
        ]

    def _speeds(self) -> list[list[Fraction | None]]:
        self.table = "families"
        speeds = []
        for row in self.rows["families"]:
            if name_key(row.name) in IDLE_NAMES:
                self.fault(
                    row,
                    "name",
                    tr("{name} means a machine without a family. Choose another name.").format(name=row.name),
                )
            speed: list[Fraction | None] = []
            for stage in self.rows["stages"]:
                before, uph = len(self.faults), f"uph:{stage.id}"
                self.read(row, f"rate:{stage.id}", lambda text: cells.amount(text, limits.PLAN_S))
                if self.read(row, uph, lambda text: cells.amount(text, limits.QUANTITY)) == 0:
                    self.fault(row, uph, tr("A speed of 0 UPH never finishes. Leave it blank to skip the stage."))
                elif row.get(uph) and row.get(f"rate:{stage.id}"):
                    self.fault(row, uph, tr("Give s/die or UPH for {stage}, not both.").format(stage=stage.name))
                # A stand-in for a wrong cell keeps the checks that follow from reporting it again.
                speed.append(
                    seconds_a_die(row, stage.id) if len(self.faults) == before else Fraction(1, limits.QUANTITY)
                )
            speeds.append(speed)
        return speeds

    def _family_list(self, text: str) -> frozenset[int]:
        names = [text] if name_key(text) in self.index["families"] else cells.names(text)
        return frozenset(self.find("families", name) for name in names)

    def _machines(self) -> list[Machine]:
        self.table = "machines"
        machines = []
        for row in self.rows["machines"]:
            stage = self.refer(row, "stage", "stages")
            current = None if name_key(row.get("current")) in IDLE_NAMES else self.refer(row, "current", "families")
            if row.get("setup_done") and not row.get("setup_for"):
                self.fault(row, "setup_for", tr("Say which family the setup under way is for."))
            machines.append(
                Machine(
                    row.name, -1 if stage is None else stage, self.read(row, "capacity", cells.minutes), current,
                    self.read(row, "families", self._family_list), self.refer(row, "setup_for", "families"),
                    self.read(row, "setup_done", cells.minutes) or 0,
                )
            )  # fmt: skip
        self.table = "stages"
        manned = {machine.stage for machine in machines}
        for index, row in enumerate(self.rows["stages"]):
            if index not in manned and self.index["stages"].get(name_key(row.name)) == index:
                message = tr("Stage {stage} has no machines.").format(stage=row.name)
                self.faults.append(Fault(message, "stages", row.id, "name", lacks_row_in="machines"))
        return machines

    def _lots(self, speeds: Sequence[Sequence[Fraction | None]], machines: Sequence[Machine]) -> list[Lot]:
        self.table, stages = "orders", self.rows["stages"]
        own_columns = {f"min:{stage.id}": index for index, stage in enumerate(stages)}
        barred: dict[int, set[int]] = {}
        for stage in {machine.stage for machine in machines}:
            group = [machine.families for machine in machines if machine.stage == stage]
            if stage >= 0 and None not in group:
                for other in set(range(len(speeds))).difference(*filter(None, group)):
                    barred.setdefault(other, set()).add(stage)
        ratios = [[speed.as_integer_ratio() if speed else None for speed in row] for row in speeds]
        lots: list[Lot] = []
        busy: dict[int, str] = {}
        for row in self.rows["orders"]:
            before = len(self.faults)
            family = self.refer(row, "family", "families")
            quantity = self.read(row, "quantity", lambda text: cells.whole(text, 1, limits.QUANTITY))
            ready, due = self.read(row, "ready", self.seconds) or 0, self.read(row, "due", self.deadline)
            rests_until = self.read(row, "rests_until", self.seconds) or 0
            priority = self.read(row, "priority", lambda text: cells.whole(text, 1, limits.PRIORITY)) or 1
            customer = self.read(row, "customer", cells.name) or ""
            own = {own_columns[key]: self.read(row, key, own_seconds) for key in row.cells if key in own_columns}
            at_stage, machine = self.refer(row, "at_stage", "stages"), self.refer(row, "on_machine", "machines")
            done = self.read(row, "done", lambda text: cells.whole(text, 0, limits.QUANTITY)) or 0
            die_done = self.read(row, "die_done", lambda text: cells.amount(text, limits.PLAN_S)) or 0
            if family is None or quantity is None:
                continue
            runs = [ratio and -(-ratio[0] * quantity // ratio[1]) for ratio in ratios[family]]
            runs_s: list[int | None] = [run or None for run in runs]
            for stage, seconds in own.items():
                runs_s[stage] = 1 if seconds is None else run_seconds(seconds, 1) or None
            if machine is not None and at_stage is None and machines[machine].stage >= 0:
                at_stage = machines[machine].stage
            if at_stage:
                runs_s[:at_stage] = [None] * at_stage
            sound = len(self.faults) == before
            if sound and stages and not any(runs_s):
                message = tr("Lot {lot} has no run time at any stage that is left. Give its family a speed.")
                self.fault(row, "family", message.format(lot=row.name))
            elif max(filter(None, runs_s), default=0) > limits.PLAN_S:
                self.fault(
                    row,
                    "quantity",
                    tr("This lot would run for more than {years} years.").format(years=limits.PLAN_YEARS),
                )
                continue
            for stage in sorted(barred.get(family, ())):
                if runs_s[stage]:
                    message = tr("No machine of {stage} may run {family}, so lot {lot} cannot be planned.")
                    self.fault(
                        row, "family", message.format(stage=stages[stage].name, family=row.get("family"), lot=row.name)
                    )
            if machine is not None and at_stage is not None and sound:
                if self._may_be_running(row, machines[machine], busy.get(machine), family, at_stage, runs_s[at_stage]):
                    busy[machine] = row.name
                    own_here = own.get(at_stage)
                    a_die = own_here / quantity if own_here else speeds[family][at_stage] or Fraction(0)
                    spent = min(int(die_done), run_seconds(a_die, 1))
                    runs_s[at_stage] = max(0, run_seconds(a_die, quantity - done) - spent)
                if done > quantity:
                    self.fault(row, "done", tr("Done is more than the lot's quantity."))
                for column in ("ready",) * (ready > 0) + ("rests_until",) * (rests_until > 0):
                    self.fault(row, column, tr("A lot that is running cannot be ready after the plan start."))
            elif done and sound:
                self.fault(row, "done", tr("Done counts only for a running lot. Fill in On machine, or clear Done."))
            ready = max(ready, rests_until) if rests_until > 0 else ready
            lots.append(Lot(row.name, family, quantity, tuple(runs_s), ready, due, priority, customer, machine, done))
        return lots

    def _may_be_running(
        self, row: Row, machine: Machine, other: str | None, family: int, stage: int, run: int | None
    ) -> bool:
        if machine.stage != stage:
            message = tr("{machine} is not a machine of {stage}.")
        elif run is None:
            message = tr("This lot skips {stage}, so it cannot be running on {machine}.")
        elif not machine.runs(family):
            message = tr("{machine} is not qualified for {family}.")
        elif other is not None:
            message = tr("{machine} is already running lot {lot}.")
        else:
            return True
        stage_name = self.rows["stages"][stage].name
        self.fault(
            row,
            "on_machine",
            message.format(machine=machine.name, stage=stage_name, family=row.get("family"), lot=other),
        )
        return False

    def _shifts(self) -> tuple[Shift, ...]:
        self.table = "shifts"
        shifts = []
        for row in self.rows["shifts"]:
            start, end = self.read(row, "start", dates.time_of_day), self.read(row, "end", dates.time_of_day)
            days = self.read(row, "days", dates.weekdays) or frozenset(range(7))
            if start is not None and end is not None:
                shifts.append(Shift(row.name, start, end, days))
        return tuple(shifts)

    def _downtime(self) -> tuple[Downtime, ...]:
        self.table = "downtime"
        downtime = []
        for row in self.rows["downtime"]:
            machine, reason = self.refer(row, "machine", "machines"), self.read(row, "reason", cells.name) or ""
            begin, end = self.read(row, "from", self.seconds), self.read(row, "to", self.deadline)
            if begin is not None and end is not None and self.start is not None:
                if end <= begin:
                    self.fault(row, "to", tr("Downtime must end after it begins."))
                downtime.append(Downtime(machine, begin, end, reason))
        return tuple(downtime)

    def _check_length(self, stage: Row, work_s: int, shifts: Sequence[Shift]) -> None:
        open_s = min(WEEK, sum(shift.length_s * len(shift.days) for shift in shifts)) or WEEK
        if work_s * WEEK // open_s > limits.PLAN_S:
            message = tr("The work at {stage} would take more than {years} years. Check quantities, speeds and shifts.")
            self.faults.append(
                Fault(message.format(stage=stage.name, years=limits.PLAN_YEARS), "stages", stage.id, "name")
            )
