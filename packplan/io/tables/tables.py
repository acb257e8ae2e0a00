"""The tables as the planner typed them: text, which may be unfinished or wrong.

Rows have ids, and a stage's columns and setup matrix hang on those ids, so sorting and renaming move no data.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from packplan.io.tables import cells
from packplan.io.tables.cells import name_key
from packplan.io.tables.schema import (
    FAMILY_NAMES,
    OWN,
    PER_DIE,
    PER_RUN,
    ROW_TABLES,
    SPEED_UNITS,
    SPLIT_BEFORE,
    UNITS_OF_TABLE,
    Column,
    Kind,
    attribute_key,
    family_columns,
    kept_column,
    stage_column,
    step_in,
    step_key,
)

IDLE_ID = 0
Matrix = Mapping[int, Mapping[int, str]]
"""Minutes as text, by the ids of the families from and to."""


class Row(NamedTuple):
    id: int
    cells: Mapping[str, str]
    """By column key; blank cells are left out."""
    known_as: str = ""
    """Its last usable name, by which others refer to it while its own cell is blank or a duplicate."""

    def get(self, key: str) -> str:
        return self.cells.get(key, "")

    @property
    def name(self) -> str:
        return self.cells.get("name", "")


@dataclass(frozen=True)
class Tables:
    start: str = ""
    rows: Mapping[str, tuple[Row, ...]] = field(default_factory=lambda: dict.fromkeys(ROW_TABLES, ()))
    setups: Mapping[int, Matrix] = field(default_factory=dict)
    """By stage id."""
    next_id: int = field(default=1, compare=False)
    settings: Mapping[str, str] = field(default_factory=dict)
    """Those beside the plan start, by key; blank ones are left out."""
    attributes: tuple[str, ...] = ()
    """The headings of the columns of Families that setup rules can name."""

    def setting(self, key: str) -> str:
        return self.start if key == "start" else self.settings.get(key, "")

    def with_setting(self, key: str, text: str) -> "Tables":
        if key == "start":
            return replace(self, start=text)
        return replace(self, settings=_filled({**self.settings, key: text}))

    def with_attributes(self, names: Iterable[str]) -> "Tables":
        """With just these attributes. The values of any other go with it."""
        wanted: dict[str, str] = {}
        for name in names:
            if name and name_key(name) not in FAMILY_NAMES:
                wanted.setdefault(attribute_key(name), name)
        blanks = {key: "" for key in map(attribute_key, self.attributes) if key not in wanted}
        tables = self.edited("families", {row.id: blanks for row in self.rows["families"]}) if blanks else self
        return replace(tables, attributes=tuple(wanted.values()))

    def shares(self, other: "Tables", tables: Iterable[str]) -> bool:
        """Whether no edit between the two has touched the settings, the attributes or these tables."""
        same = (self.start, self.settings, self.attributes) == (other.start, other.settings, other.attributes)
        return same and all(self.rows[table] is other.rows[table] for table in tables)

    def named(self, table: str) -> list[Row]:
        return [row for row in self.rows[table] if row.name]

    def ids_by_name(self, table: str) -> dict[str, int]:
        """By name key; of two rows with one name, the first counts."""
        return {name_key(row.name): row.id for row in reversed(self.named(table))}

    def all_columns(self, table: str) -> list[Column]:
        """With a column in every unit for each stage, and in Orders for each step."""
        own = family_columns(self.attributes) if table == "families" else list(ROW_TABLES[table].columns)
        units = UNITS_OF_TABLE.get(table, ())
        owners = [(str(stage.id), stage.name) for stage in self.named("stages")]
        if table == "orders":
            owners += self._step_owners().items()
            own += map(kept_column, self.kept_headings())
        return own + [stage_column(unit, owner, name) for owner, name in owners for unit in units]

    def kept_headings(self) -> list[str]:
        """Of the planner's own columns of Orders."""
        keys = set[str]().union(*(row.cells for row in self.rows["orders"]))
        return sorted(key.removeprefix(OWN) for key in keys if key.startswith(OWN))

    def _step_owners(self) -> dict[str, str]:
        """A step that has left Routes keeps its columns while they hold something, so that nothing lies unseen."""
        used = {step_in(key) for key in set().union(*(row.cells for row in self.rows["orders"]))} - {""}
        stages = self.ids_by_name("stages")
        steps = [
            name for name in dict.fromkeys(row.name for row in self.named("routes")) if name_key(name) not in stages
        ]
        owners: dict[str, str] = {}
        for name in (*steps, *sorted(used)):
            owners.setdefault(step_key(name), name)
        return owners

    def own_column(self, unit: str, name: str) -> str:
        """The key of a stage's or a step's column in Orders."""
        return f"{unit}:{self.ids_by_name('stages').get(name_key(name)) or step_key(name)}"

    def columns(self, table: str, asked_for: Callable[[Column], bool] = lambda column: False) -> list[Column]:
        """The usual columns, those that hold something, and those that are asked for."""
        used = {key for row in self.rows[table] for key in row.cells}
        units = self.speed_units() if table == "families" else {}
        spare = {f"{key}:{stage}" for stage, own in units.items() for unit, key in SPEED_UNITS.items() if unit != own}
        return [
            column
            for column in self.all_columns(table)
            if column.key in used
            or (column.key not in spare and (asked_for(column) or not (column.rare or column.floor)))
        ]

    def speed_units(self) -> dict[int, str]:
        """By stage id. Where none is chosen, a stage with ovens takes minutes a run, unless it has s/die already."""
        with_ovens = {name_key(row.get("stage")) for row in self.rows["machines"] if row.get("batch_size")}

        def usual(stage: Row) -> str:
            is_cure = name_key(stage.name) in with_ovens
            has_rates = is_cure and any(f"rate:{stage.id}" in row.cells for row in self.rows["families"])
            return PER_RUN if is_cure and not has_rates else PER_DIE

        return {
            row.id: row.get("unit") if row.get("unit") in SPEED_UNITS else usual(row) for row in self.rows["stages"]
        }

    def with_rows(self, table: str, rows: Iterable[Row]) -> "Tables":
        return replace(self, rows={**self.rows, table: tuple(rows)})

    def inserted(self, table: str, contents: Sequence[Mapping[str, str]], at: int | None = None) -> "Tables":
        """With new rows, whose ids count up from `next_id`."""
        rows = list(self.rows[table])
        taken = {_full_name(table, row.cells) for row in rows}
        new = []
        for row_id, content in enumerate(contents, self.next_id):
            name = _full_name(table, content)
            new.append(Row(row_id, _filled(content), "" if name in taken else content.get("name", "")))
            taken.add(name)
        position = len(rows) if at is None else at
        rows[position:position] = new
        return replace(self.with_rows(table, rows), next_id=self.next_id + len(new))

    def replaced(self, table: str, contents: Mapping[int, Sequence[Mapping[str, str]]]) -> "Tables":
        """With any number of rows in the place of some, by id. A row under another name is a new one, not a rename."""
        rows, next_id = [], self.next_id
        for row in self.rows[table]:
            for content in contents.get(row.id, [row.cells]):
                if content.get("name", "") == row.name:
                    rows.append(row if content is row.cells else row._replace(cells=_filled(content)))
                else:
                    rows.append(Row(next_id, _filled(content), content["name"]))
                    next_id += 1
        return replace(self.with_rows(table, rows), next_id=next_id)

    def without(self, table: str, ids: Iterable[int]) -> "Tables":
        gone = set(ids)
        tables = self.with_rows(table, (row for row in self.rows[table] if row.id not in gone))
        if table == "stages":
            for other, units in UNITS_OF_TABLE.items():
                blanks = {f"{unit}:{stage}": "" for unit in units for stage in gone}
                tables = tables.edited(
                    other, {r.id: blanks for r in tables.rows[other] if r.cells.keys() & blanks.keys()}
                )
            tables = replace(
                tables, setups={stage: matrix for stage, matrix in self.setups.items() if stage not in gone}
            )
        return tables

    def edited(self, table: str, changes: Mapping[int, Mapping[str, str]]) -> "Tables":
        """With new texts in some cells, by row id. A changed name is carried to the rows that refer to it."""
        rows = [
            row._replace(cells=_filled({**row.cells, **changes[row.id]})) if row.id in changes else row
            for row in self.rows[table]
        ]
        if not any("name" in change for change in changes.values()):
            return self.with_rows(table, rows)
        uses = Counter(_full_name(table, row.cells) for row in rows)
        rows = [
            row._replace(known_as=row.name) if row.name and uses[_full_name(table, row.cells)] == 1 else row
            for row in rows
        ]
        tables = self.with_rows(table, rows)
        if table == "routes":
            return tables._with_steps_renamed(tables.step_renames_since(self))
        renames = {name_key(old): new for old, new in tables.renames_since(self, table).items()}
        if renames:
            if table == "stages":
                tables = tables._with_namesakes_renamed(renames)
            for other in ROW_TABLES.values():
                for column in other.columns:
                    if table in (column.refers_to, column.or_to):
                        meant_first = tables.ids_by_name(column.refers_to) if table == column.or_to else {}
                        meant = {old: new for old, new in renames.items() if old not in meant_first}
                        tables = tables._with_references_renamed(other.key, column, meant)
            if table == "stages" and (stage := renames.get(name_key(self.setting(SPLIT_BEFORE.key)))):
                tables = tables.with_setting(SPLIT_BEFORE.key, stage)
            if table == "families":
                tables = tables._with_family_rules_renamed(renames)
        return tables

    def step_renames_since(self, earlier: "Tables") -> dict[str, dict[str, str]]:
        """By the name key of each family, old name to new."""
        if self.rows["routes"] is earlier.rows["routes"]:
            return {}
        old = {row.id: row.known_as for row in earlier.rows["routes"]}
        families = {
            name_key(row.get("family")) for row in self.rows["routes"] if old.get(row.id, "") not in ("", row.known_as)
        }

        def routes(tables: Tables) -> dict[str, list[Row]]:
            found: dict[str, list[Row]] = {family: [] for family in families}
            for row in tables.rows["routes"]:
                found.get(name_key(row.get("family")), []).append(row)
            return found

        before = routes(earlier)
        return {family: _renames(before[family], rows) for family, rows in routes(self).items()}

    def renames_since(self, earlier: "Tables", table: str) -> dict[str, str]:
        """Old name to new. Names that only changed places, as in a list pasted in another order, are no renames."""
        if self.rows[table] is earlier.rows[table]:
            return {}
        return _renames(earlier.rows[table], self.rows[table])

    def _with_steps_renamed(self, renames: Mapping[str, Mapping[str, str]]) -> "Tables":
        """In the orders of each family. The plant's Split before follows once no route has the old name."""
        changes: dict[int, dict[str, str]] = {}
        for row in self.rows["orders"] if renames else ():
            for old, new in renames.get(name_key(row.get("family")), {}).items():
                change = {key: new for key in ("at_stage", "split_before") if name_key(row.get(key)) == name_key(old)}
                for unit in UNITS_OF_TABLE["orders"]:
                    if text := row.get(key := self.own_column(unit, old)):
                        change |= {key: "", self.own_column(unit, new): text}
                changes.setdefault(row.id, {}).update(change)
        tables = self.edited("orders", changes) if any(changes.values()) else self
        split = name_key(self.setting(SPLIT_BEFORE.key))
        names = [new for own in renames.values() for old, new in own.items() if name_key(old) == split]
        if names and split not in self.ids_by_name("routes") and split not in self.ids_by_name("stages"):
            return tables.with_setting(SPLIT_BEFORE.key, names[0])
        return tables

    def _with_namesakes_renamed(self, stages: Mapping[str, str]) -> "Tables":
        """A step that is named after its stage stays so."""
        rows = [
            row._replace(cells={**row.cells, "name": stages[key]}, known_as=stages[key])
            if (key := name_key(row.name)) in stages and key == name_key(row.get("stage"))
            else row
            for row in self.rows["routes"]
        ]
        return self.with_rows("routes", rows) if rows else self

    def _with_references_renamed(self, table: str, column: Column, renames: Mapping[str, str]) -> "Tables":
        changes = {}
        for row in self.rows[table]:
            text = row.get(column.key)
            names = cells.names(text) if column.kind is Kind.REFERENCES and name_key(text) not in renames else [text]
            if any(name_key(name) in renames for name in names):
                changes[row.id] = {column.key: ", ".join(renames.get(name_key(name), name) for name in names)}
        return self.edited(table, changes) if changes else self

    def _with_family_rules_renamed(self, renames: Mapping[str, str]) -> "Tables":
        changes = {
            row.id: {key: renames.get(name_key(row.get(key)), row.get(key)) for key in ("from", "to")}
            for row in self.rows["rules"]
            if name_key(row.get("attribute")) in FAMILY_NAMES
        }
        return self.edited("rules", changes) if changes else self

    def with_setups(self, stage: int, changes: Mapping[int, Mapping[int, str]]) -> "Tables":
        matrix = dict(self.setups.get(stage, {}))
        for source, change in changes.items():
            matrix[source] = {to: text for to, text in {**matrix.get(source, {}), **change}.items() if text}
        return replace(self, setups={**self.setups, stage: matrix})

    def typed_in(self, matrix: Matrix) -> tuple[int, ...]:
        """The ids of the families that have a filled cell in a setup matrix, in their order, and then Idle's."""
        used = set(matrix).union(*matrix.values())
        return *(row.id for row in self.rows["families"] if row.id in used), IDLE_ID

    def machine_group(self, stage: str) -> list[Row]:
        return [row for row in self.rows["machines"] if name_key(row.get("stage")) == name_key(stage)]

    def with_machine_count(self, stage: str, count: int) -> "Tables":
        """A group grows by numbered copies of its last machine, and shrinks from its end."""
        group = self.machine_group(stage)
        if count <= len(group):
            gone = group[count:]
            names = {name_key(row.name) for row in gone if row.name}
            downtime = [row.id for row in self.rows["downtime"] if name_key(row.get("machine")) in names]
            return self.without("machines", (row.id for row in gone)).without("downtime", downtime)
        last = group[-1] if group else Row(0, {})
        match = re.fullmatch(r"(.*?)(\d+)", last.name)
        initials = "".join(word[0] for word in stage.split()).upper() if " " in stage else stage
        prefix, digits = (match[1], match[2]) if match else (f"{initials}-", f"{len(group):02}")
        taken, number = set(self.ids_by_name("machines")), int(digits)
        new: list[dict[str, str]] = []
        while len(group) + len(new) < count:
            number += 1
            name = f"{prefix}{number:0{len(digits)}}"
            if name_key(name) not in taken:
                new.append(
                    {"name": name, **{key: last.get(key) for key in ("model", "batch_size", "capacity", "families")}}
                )
        return self.with_machines_added(stage, new)

    def with_machines_added(self, stage: str, contents: Sequence[Mapping[str, str]]) -> "Tables":
        """At the end of the stage's group."""
        group = self.machine_group(stage)
        at = self.rows["machines"].index(group[-1]) + 1 if group else None
        return self.inserted("machines", [{"stage": stage, **content} for content in contents], at)


def _renames(earlier: Iterable[Row], rows: Iterable[Row]) -> dict[str, str]:
    old, new = ({row.id: row.known_as for row in each if row.known_as} for each in (earlier, rows))
    old_names, new_names = set(old.values()), set(new.values())
    return {old[i]: name for i, name in new.items() if i in old and old[i] not in new_names and name not in old_names}


def _full_name(table: str, content: Mapping[str, str]) -> tuple[str, str]:
    """A step's name need only be its own within the family."""
    return name_key(content.get("family", "")) if table == "routes" else "", name_key(content.get("name", ""))


def _filled(content: Mapping[str, str]) -> dict[str, str]:
    return {key: text for key, text in content.items() if text}
