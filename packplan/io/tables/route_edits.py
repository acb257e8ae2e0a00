"""Edits of Routes by family: begin a route, name its steps, replace it and copy it."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from packplan.io.tables import cells
from packplan.io.tables.cells import name_key
from packplan.io.tables.schema import SPEED_UNITS
from packplan.io.tables.tables import Row, Tables

Content = Mapping[str, str]


def routes_by_family(tables: Tables) -> dict[str, list[Row]]:
    """By name key."""
    routes: dict[str, list[Row]] = {}
    for row in tables.rows["routes"]:
        routes.setdefault(name_key(row.get("family")), []).append(row)
    return routes


def products(tables: Tables) -> list[str]:
    """The families, but for those that serve only as a recipe."""
    own = {row.get("family") for table in ("routes", "orders") for row in tables.rows[table]}
    recipes = {name_key(text) for text in {row.get("recipe") for row in tables.rows["routes"]}} - set(
        map(name_key, own)
    )
    return [row.name for row in tables.named("families") if name_key(row.name) not in recipes]


def step_names(tables: Tables, family: str | None = None) -> list[str]:
    """What can be named where a stage can: the steps of a family's route, or else the stages and anybody's steps."""
    own = [row for row in tables.named("routes") if family is None or name_key(row.get("family")) == name_key(family)]
    rows = own if own and family is not None else [*tables.named("stages"), *own]
    names: dict[str, str] = {}
    for row in rows:
        names.setdefault(name_key(row.name), row.name)
    return list(names.values())


def usual_steps(tables: Tables, family: str) -> list[Content]:
    """The stages that a family comes to without a route. All of them, while it has no speeds."""
    own = next((row for row in tables.rows["families"] if name_key(row.name) == name_key(family)), Row(0, {}))
    by_model = {
        name_key(row.get("stage")) for row in tables.rows["speeds"] if name_key(row.get("family")) == name_key(family)
    }

    def is_timed(stage: Row) -> bool:
        texts = [own.get(f"{key}:{stage.id}") for key in SPEED_UNITS.values()]
        return name_key(stage.name) in by_model or any(cells.is_number(text) and cells.number(text) for text in texts)

    stages = list(filter(is_timed, tables.named("stages"))) or tables.named("stages")
    return [{"name": stage.name, "stage": stage.name} for stage in stages]


def with_routes(tables: Tables, routes: Mapping[str, Sequence[Content]]) -> Tables:
    """With these steps in the place of each family's own."""
    keys = set(map(name_key, routes))
    tables = tables.without("routes", (row.id for row in tables.rows["routes"] if name_key(row.get("family")) in keys))
    contents = [
        {**content, **names, "family": family}
        for family, steps in routes.items()
        for content, names in zip(steps, _names(tables, steps), strict=True)
    ]
    return tables.inserted("routes", contents)


def copied(tables: Tables, family: str, others: Iterable[str]) -> Tables:
    steps = [row.cells for row in routes_by_family(tables).get(name_key(family), []) if row.cells.keys() - {"family"}]
    return with_routes(tables, dict.fromkeys(others, steps))


def with_steps_named(tables: Tables, families: Iterable[str]) -> Tables:
    """So that a planner need only list the stages."""
    routes, changes = routes_by_family(tables), dict[int, Content]()
    for rows in (routes.get(key, []) for key in set(map(name_key, families))):
        names = _names(tables, [row.cells for row in rows])
        changes |= {row.id: change for row, change in zip(rows, names, strict=True) if change}
    return tables.edited("routes", changes) if changes else tables


def _names(tables: Tables, steps: Sequence[Content]) -> list[dict[str, str]]:
    """What each step lacks. It is named after its stage, with a number where the route comes there more than once."""
    known = {name_key(row.name): row.name for row in tables.named("stages")}
    stages = [step.get("stage") or known.get(name_key(step.get("name", "")), "") for step in steps]
    visits, seen = Counter(map(name_key, stages)), Counter[str]()
    taken, changes = {name_key(step.get("name", "")) for step in steps}, []
    for step, stage in zip(steps, stages, strict=True):
        key, name = name_key(stage), step.get("name", "")
        seen[key] += 1
        if stage and visits[key] > 1 and name_key(name) in ("", key):
            name = next(each for number in count(seen[key]) if name_key(each := f"{stage} {number}") not in taken)
            taken.add(name_key(name))
        wanted = {"name": name or stage, "stage": stage}
        changes.append({column: text for column, text in wanted.items() if text != step.get(column, "")})
    return changes
