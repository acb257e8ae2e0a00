"""The rows of Orders at the time of the lists."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from packplan.io.morning.lists import ListRow
from packplan.io.morning.machines import ListedMachine
from packplan.io.tables import cells, dates
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.marks import is_marked
from packplan.io.tables.merging import with_named_sub_lots
from packplan.io.tables.mes_words import CLOSED, DOWN, HELD, RUNNING, Vocabulary, taken_off
from packplan.io.tables.schema import PROGRESS
from packplan.io.tables.sub_lots import with_quantity
from packplan.io.tables.tables import Row, Tables

Cells = Mapping[str, str]


def order_key(content: Cells) -> str:
    return name_key(content.get("mother") or content["name"])


class LotUpdate:
    """`old` are the tables at the old plan start, and `planned` the same as the plan would leave them by now."""

    def __init__(self, old: Tables, planned: Tables, machines: Mapping[str, ListedMachine], as_of: datetime) -> None:
        self._old, self._planned_tables, self._machines, self._as_of = old, planned, machines, as_of
        self._vocabulary = Vocabulary(old)
        self._planned = {name_key(row.name): row.cells for row in planned.named("orders")}
        self._planned_orders = {order_key(content) for content in self._planned.values()}
        self._ours = {name_key(row.name): row for row in old.named("machines")}
        self._known = {name_key(row.name): row for row in old.named("orders")}
        self._on_down = {lot for machine in machines.values() if machine.status == DOWN for lot in machine.lots}
        self._places: dict[str, dict[str, int]] = {}
        self.sources: dict[str, ListRow] = {}
        """By name key, the row of a list that speaks of each lot."""
        self.by_plan: list[str] = []
        """The running lots whose progress is the plan's."""
        self.lacking: list[Row] = []
        """The lots that have finished, since the list lacks them."""
        self.under_way: list[Row] = []

    def _place(self, content: Cells) -> int:
        """The number of the lot's step."""
        family = content.get("family", "")
        if family not in self._places:
            steps = list(enumerate(self._vocabulary.steps(family)))
            self._places[family] = {name_key(step[at]): n for at in (1, 0) for n, step in reversed(steps)}
        machine = self._ours.get(name_key(content.get("on_machine", "")))
        step = content.get("at_stage") or (machine.get("stage") if machine else "")
        return self._places[family].get(name_key(step), 0)

    def steps_behind(self, content: Cells) -> int:
        """Behind the plan; below 0 where it is ahead."""
        key = name_key(content["name"])
        planned = self._planned.get(key) or self._planned.get(order_key(content))
        if planned is not None:
            return self._place(planned) - self._place(content)
        is_split = key == order_key(content) and key in self._planned_orders
        if is_split or not (key in self._known or order_key(content) in self._known):
            return 0
        return len(self._vocabulary.steps(content.get("family", ""))) - self._place(content)

    def is_planned(self, row: Row) -> bool:
        """Whether the plan would still have it."""
        key, order = name_key(row.name), order_key(row.cells)
        return key in self._planned or order in self._planned or (key == order and key in self._planned_orders)

    def _is_under_way(self, row: Row) -> bool:
        has_done = bool(row.get("done").strip("0"))
        return bool(row.get("listed") or row.get("on_machine")) or has_done or self._place(row.cells) > 0

    def from_lots(self, rows: list[ListRow], machine_of: Mapping[str, str], is_partial: bool) -> Tables:
        """A partial list says nothing of the lots that it lacks, which then follow the plan."""
        tables = self._planned_tables if is_partial else self._old
        self._name_mothers(rows)
        tables = with_named_sub_lots(tables, [row.cells for row in rows])
        known = {name_key(row.name): row for row in tables.named("orders")}
        sisters = {order_key(row.cells): row for row in (*self._known.values(), *known.values())}
        self.sources = {name_key(row.get("name")): row for row in rows}
        listed_mothers = {name_key(row.get("mother")) for row in rows}
        new_orders = {order_key(row.cells) for key, row in self.sources.items() if key not in known}
        result, next_id = {row.id: row for row in tables.rows["orders"]}, tables.next_id
        self.under_way = [row for row in known.values() if self._is_under_way(row)]
        under_way = {row.id for row in self.under_way}
        for key, row in known.items():
            order = order_key(row.cells)
            if key in self.sources:
                continue
            if order in new_orders and (key == order or order in self.sources):  # it was split, or joined again
                del result[row.id]
            elif row.id in under_way and not is_partial:
                self.lacking.append(result.pop(row.id))
            elif not is_partial:
                result[row.id] = row
            elif name_key(row.get("on_machine")) in machine_of.values():
                result[row.id] = _with(row, taken_off())
        for key, listed in self.sources.items():
            old = known.get(key)
            if listed.status == CLOSED:
                result.pop(old.id if old else -1, None)
                continue
            base = self._known.get(key) or old
            content = self._updated(
                base.cells if base else _inherited(sisters.get(order_key(listed.cells))),
                listed,
                machine_of.get(key, ""),
            )
            if key in listed_mothers:
                content["sub_lots"] = "1"
            row_id, next_id = (old.id, next_id) if old else (next_id, next_id + 1)
            result[row_id] = _with(Row(row_id, {}, content["name"]), content)
        return replace(
            self._planned_tables.with_rows("orders", result.values()),
            next_id=max(next_id, self._planned_tables.next_id),
        )

    def _name_mothers(self, rows: list[ListRow]) -> None:
        """L1.2 is a sub-lot of L1, also where the list does not say so."""
        orders = {order_key(row.cells): row.get("mother") or row.name for row in self._known.values()}
        for row in rows:
            key = name_key(row.get("name"))
            mother, _, number = key.rpartition(".")
            if name_key(row.get("mother")) == key:
                row.cells["mother"] = ""
            if not row.get("mother"):
                old = self._known.get(key)
                row.cells["mother"] = old.get("mother") if old else orders.get(mother, "") * number.isdigit()

    def _updated(self, old: Cells, listed: ListRow, machine: str) -> dict[str, str]:
        given = {key: text for key, text in listed.cells.items() if key not in PROGRESS or text}
        content = {**with_quantity(old, given.get("quantity", "")), **dict.fromkeys(PROGRESS, ""), **given}
        key, row = name_key(content["name"]), self._ours.get(machine)
        content |= {"name": old.get("name") or content["name"], "status": "", "on_machine": row.name if row else ""}
        content["listed"] = dates.when_text(self._as_of)
        planned = self._planned.get(key, {})
        if "at_stage" not in listed.cells:
            content["at_stage"] = self._step_on(row, {**content, "at_stage": (planned or old).get("at_stage", "")})
        if listed.status == HELD:
            content["hold"] = next(filter(_is_reason, (listed.get("hold"), old.get("hold", ""))), listed.get("status"))
        elif listed.status and "hold" not in listed.cells:
            content["hold"] = ""
        there = [each for each in (old, planned) if "name" in each and self._place(each) == self._place(content)]
        if row is None:
            content |= taken_off()
            if not content["arrived"] and there and not there[0].get("on_machine"):
                content |= {name: there[0].get(name, "") for name in ("arrived", "rests_until")}
        else:
            self._begin(content, self._machines.get(machine))
        if not (content["done"] or content["ends"] or content["started"]):
            content |= self._progress(content, old, there, is_running=row is not None or key in self._on_down)
        if self._place(content) and self._is_later(content.get("ready", "")) and "ready" not in listed.cells:
            content["ready"] = ""
        return content

    def _step_on(self, machine: Row | None, content: Cells) -> str:
        """The visit to the machine's stage that is nearest to where the lot is thought to be."""
        steps, now = self._vocabulary.steps(content.get("family", "")), self._place({**content, "on_machine": ""})
        stage = name_key(machine.get("stage")) if machine else None
        visits = [(abs(at - now), step[0]) for at, step in enumerate(steps) if name_key(step[1]) == stage]
        return min(visits, key=lambda visit: visit[0], default=(0, content.get("at_stage", "")))[1]

    def _begin(self, content: dict[str, str], machine: ListedMachine | None) -> None:
        """A lot that is running waits for nothing."""
        step, stage = content.get("at_stage", ""), self._ours[name_key(content["on_machine"])].get("stage")
        waits = [key for key in content if key.startswith("from:")]
        own = {self._old.own_column("from", name) for name in (step, stage)} if waits else set()
        for key in ("ready", *own):
            if self._is_later(content.get(key, "")):
                content[key] = ""
        content |= {"arrived": "", "rests_until": ""}
        if machine is not None and machine.status == DOWN:
            content["ends"] = ""
        elif machine is not None and machine.until:
            content["ends"] = machine.until

    def _is_later(self, text: str) -> bool:
        with suppress(CellError):
            return bool(text) and dates.when(text).at > self._as_of
        return False

    def _progress(self, content: Cells, old: Cells, there: list[Cells], is_running: bool) -> Cells:
        """Where the lists give none. `there` are the lot's old and planned rows, if they are at its present step."""
        if is_running:
            self.by_plan.append(content["name"])
            if self.steps_behind(content) > 0:
                return {"done": content.get("quantity", "")}
        source = there[-1] if is_running and there else old if there and there[0] is old else {}
        progress = {key: source.get(key, "") for key in ("done", "die_done")}
        if content["on_machine"] and content["on_machine"] == source.get("on_machine"):
            progress["left"] = source.get("left", "")
        with suppress(CellError):
            if cells.number(progress["done"]) > cells.number(content.get("quantity", "")):
                return {"done": content["quantity"]}
        return progress

    def from_machines(self) -> Tables:
        """Without a list of lots, they follow the plan except where a machine says otherwise."""
        rows, machine_of = [], {}
        for key, machine in self._machines.items():
            for lot, (name, row) in machine.lots.items():
                mother, _, number = lot.rpartition(".")
                if lot in self._known or lot in self._planned or (number.isdigit() and mother in self._known):
                    base = self._planned.get(lot) or (self._known.get(lot) or self._known[mother]).cells
                    content = {
                        "name": name,
                        **({"quantity": base["quantity"]} if name_key(base["name"]) == lot else {}),
                    }
                    rows.append(ListRow(content | {"mother": base.get("mother", "")}, "", row.layout, row.number))
                    machine_of[lot] = key
        tables, changes = self.from_lots(rows, machine_of, is_partial=True), {}
        for each in tables.named("orders"):
            on, key = self._machines.get(name_key(each.get("on_machine"))), name_key(each.name)
            if key in machine_of:
                changes[each.id] = {"listed": self._known[key].get("listed") if key in self._known else ""}
            elif on and on.status and (on.status != RUNNING or on.lots):
                changes[each.id] = taken_off()
            elif on and on.until:
                changes[each.id] = {"ends": on.until, "done": "", "die_done": "", "left": ""}
        return tables.edited("orders", changes)


def _with(row: Row, change: Cells) -> Row:
    return row._replace(cells={key: text for key, text in {**row.cells, **change}.items() if text})


def _inherited(sister: Row | None) -> Cells:
    """What a new row takes from another of its order."""
    dropped = (*PROGRESS, "name", "mother", "sub_lots", "split_before")
    return {key: text for key, text in sister.cells.items() if key not in dropped} if sister else {}


def _is_reason(text: str) -> bool:
    return not text.startswith("#") and is_marked(text)
