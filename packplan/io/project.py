"""The .packplan file: JSON with the tables as typed, the plan, its pins, the kept plans and the release."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, TypeVar

from packplan.engine.model.plan import Entry, Pin, Plan
from packplan.engine.model.release import Release, ReleasedRun
from packplan.io.read.sheets import read_bytes
from packplan.io.tables import limits
from packplan.io.tables.faults import InputError
from packplan.io.tables.schema import ROW_TABLES
from packplan.io.tables.tables import IDLE_ID, Matrix, Row, Tables
from packplan.io.write.safe_write import SwapGuard, replacing
from packplan.text import tr

SUFFIX = ".packplan"
FORMAT_VERSION = 3
_RUNS_A_RECORD = 2_000
_POSSIBLE_YEARS = range(1970, 2201)
"""From a clock that was never set, to the last year that the tables take."""

Value = TypeVar("Value")
_Records = Iterable[dict[str, Any]]


@dataclass(frozen=True)
class Scenario:
    """Tables with their plan."""

    tables: Tables
    plan: Plan | None = None
    method: str = ""
    """What last made or changed the plan: a method, "repair", "expedite" or "manual"."""


@dataclass(frozen=True)
class Project:
    current: Scenario
    kept: Mapping[str, Scenario] = field(default_factory=dict)
    freeze_s: int = 0
    released: Release | None = None
    choices: Mapping[str, Any] = field(default_factory=dict)
    """What imports and exports remember, as JSON values. Whoever reads one must not trust its shape."""


def is_project(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def save_project(project: Project, path: Path, guard: SwapGuard | None = None) -> None:
    """A file that others may change is saved through `ProjectFile`."""
    with replacing(path, guard) as temporary:
        with temporary.open("w", encoding="utf-8", errors="backslashreplace", newline="\n") as file:
            for record in _records(project):
                file.write(json.dumps(record, ensure_ascii=False, separators=(",", ":")) + "\n")
        too_large = temporary.stat().st_size > limits.FILE_MB << 20
        if too_large:
            raise OSError(tr("It would be larger than {most} MB. Remove some kept plans.").format(most=limits.FILE_MB))


def _records(project: Project) -> Iterator[dict[str, Any]]:
    """One small record a line, so that no step of saving or opening holds the GIL for long.

    Kept plans share most of their tables, so each table or matrix is written once, as a numbered part.
    """
    yield {"format": "packplan", "version": FORMAT_VERSION, "freeze_s": project.freeze_s}
    parts: dict[tuple[int, tuple[int, ...]], int] = {}
    for name, scenario in [(None, project.current), *project.kept.items()]:
        tables, plan = scenario.tables, scenario.plan
        row_parts, setup_parts = {}, {}
        for table, rows in tables.rows.items():
            if (id(rows), ()) not in parts:
                yield {"part": len(parts), "rows": [[row.id, row.cells, row.known_as] for row in rows]}
            row_parts[table] = parts.setdefault((id(rows), ()), len(parts))
        for stage, matrix in tables.setups.items():
            ids = tables.typed_in(matrix)
            if (id(matrix), ids) not in parts:
                lines = [[matrix.get(source, {}).get(to, "") for to in ids] for source in ids]
                yield {"part": len(parts), "families": ids, "minutes": lines}
            setup_parts[stage] = parts.setdefault((id(matrix), ids), len(parts))
        yield {
            "scenario": name,
            "start": tables.start,
            "settings": dict(tables.settings),
            "attributes": tables.attributes,
            "tables": row_parts,
            "setups": setup_parts,
            "method": scenario.method,
            "queues": None if plan is None else plan.queues,
            "pins": [] if plan is None else [[*key, *pin] for key, pin in plan.pins.items()],
            "joins": [] if plan is None else sorted(plan.joins),
            "not_before": [] if plan is None else [[*key, at] for key, at in plan.not_before.items()],
        }
    if project.released is not None:
        yield from _release_records(project.released)
    for key, value in project.choices.items():
        yield {"choice": key, "value": value}
    yield {"end": True}


def _release_records(release: Release) -> Iterator[dict[str, Any]]:
    yield {
        "release": release.number,
        "issued": release.issued.isoformat(),
        "plan_start": release.plan_start.isoformat(),
        "late": sorted(release.late_orders),
        "finished": sorted(release.finished),
    }
    for first in range(0, len(release.runs), _RUNS_A_RECORD):
        yield {"released_runs": release.runs[first : first + _RUNS_A_RECORD]}


def open_project(path: Path) -> Project:
    lines = [line for line in read_bytes(path).splitlines() if line.strip()]
    try:
        head = json.loads(lines[0])
        if head["format"] != "packplan":
            raise ValueError
        if _a(int, head["version"]) > FORMAT_VERSION:
            message = tr("{file}: It was saved by a newer PackPlan (format {version}). Update PackPlan to open it.")
            raise InputError(message.format(file=path.name, version=head["version"]))
        if json.loads(lines[-1]) != {"end": True}:
            raise ValueError
        return _project(_upgraded(map(json.loads, lines[1:-1]), head["version"]), _seconds(head["freeze_s"]))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        message = tr("{file}: It is damaged, or not a PackPlan project. Open an earlier copy, or the workbook.")
        raise InputError(message.format(file=path.name)) from None


def _added(records: _Records, tables: Iterable[str], **keys: Any) -> _Records:
    """With these tables, empty, and these keys in every scenario."""
    no_rows = -1  # parts are numbered from 0
    yield {"part": no_rows, "rows": []}
    for record in records:
        if "scenario" in record:
            record = record | {"tables": record["tables"] | dict.fromkeys(tables, no_rows), **keys}
        yield record


def _from_format_1(records: _Records) -> _Records:
    return _added(records, ("speeds", "rules", "tools"), settings={}, attributes=[])


def _from_format_2(records: _Records) -> _Records:
    """Its queues and pins hold as they are, since without a route a step has its stage's name."""
    return _added(records, ("routes", "crews", "overtime", "parts"), joins=[], not_before=[])


_UPGRADES = (_from_format_1, _from_format_2)
"""One for each format before the present one, in order."""


def _upgraded(records: _Records, version: int) -> _Records:
    if version < 1:
        raise ValueError
    for upgrade in _UPGRADES[version - 1 :]:
        records = upgrade(records)
    return records


def _project(records: _Records, freeze_s: int) -> Project:
    parts: dict[int, Any] = {}
    scenarios: dict[Any, Scenario] = {}
    release, runs, choices = None, list[ReleasedRun](), {}
    for record in records:
        if "part" in record:
            parts[record["part"]] = _rows(record["rows"]) if "rows" in record else _matrix(record)
        elif "release" in record:
            release = record
        elif "released_runs" in record:
            runs += (
                ReleasedRun(_a(str, lot), _a(str, stage), _a(str, machine), _seconds(start), _seconds(end))
                for lot, stage, machine, start, end in record["released_runs"]
            )
        elif "choice" in record:
            choices[_a(str, record["choice"])] = record["value"]
        else:
            name = record["scenario"]
            scenarios[name if name is None else _a(str, name)] = _scenario(record, parts)
    if runs and release is None:
        raise ValueError
    return Project(scenarios.pop(None), scenarios, freeze_s, _release(release, runs) if release else None, choices)


def _release(record: dict[str, Any], runs: list[ReleasedRun]) -> Release:
    issued, plan_start = (datetime.fromisoformat(record[key]) for key in ("issued", "plan_start"))
    if plan_start.tzinfo is not None or not {issued.year, plan_start.year} <= set(_POSSIBLE_YEARS):
        raise ValueError
    late, finished = (frozenset(_texts(record[key])) for key in ("late", "finished"))
    return Release(_a(int, record["release"]), issued, plan_start, tuple(runs), late, finished)


def _texts(values: Any) -> tuple[str, ...]:
    return tuple(_a(str, value) for value in _a(list, values))


def _entry(value: Any) -> Entry:
    if isinstance(value, str):
        return value
    lot, step = _texts(value)
    return lot, step


def _a(kind: type[Value], value: Any) -> Value:
    if type(value) is not kind:
        raise TypeError
    return value


def _seconds(value: Any) -> int:
    if abs(_a(int, value)) > 100 * limits.PLAN_S:
        raise ValueError
    return value


def _rows(records: list[Any]) -> tuple[Row, ...]:
    rows = tuple(
        Row(_a(int, row_id), {key: text for key, text in cells.items() if _a(str, text)}, _a(str, known_as))
        for row_id, cells, known_as in records
    )
    if len({row.id for row in rows} - {IDLE_ID}) < len(rows):
        raise ValueError
    return rows


def _matrix(record: dict[str, Any]) -> Matrix:
    ids = [_a(int, family) for family in record["families"]]
    shared: dict[str, str] = {}
    return {
        source: {to: shared.setdefault(text, text) for to, text in zip(ids, line, strict=True) if _a(str, text)}
        for source, line in zip(ids, record["minutes"], strict=True)
        if any(line)
    }


def _scenario(record: dict[str, Any], parts: Mapping[int, Any]) -> Scenario:
    rows = {table: _a(tuple, parts[record["tables"][table]]) for table in ROW_TABLES}
    setups = {int(stage): _a(dict, parts[part]) for stage, part in record["setups"].items()}
    next_id = max((row.id for table in rows.values() for row in table), default=0) + 1
    plan = None
    if record["queues"] is not None:
        queues = {machine: tuple(map(_entry, _a(list, queue))) for machine, queue in record["queues"].items()}
        pins = {
            (_a(str, lot), _a(str, step)): Pin(_a(str, machine), None if at is None else _seconds(at))
            for lot, step, machine, at in record["pins"]
        }
        joins = frozenset((_a(str, lot), _a(str, step)) for lot, step in record["joins"])
        not_before = {(_a(str, lot), _a(str, step)): _seconds(at) for lot, step, at in record["not_before"]}
        plan = Plan(queues, pins, joins, not_before)
    settings = {key: _a(str, text) for key, text in record["settings"].items()}
    tables = Tables(_a(str, record["start"]), rows, setups, next_id, settings, _texts(record["attributes"]))
    return Scenario(tables, plan, _a(str, record["method"]))
