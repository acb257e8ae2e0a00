"""What a cell's picker offers."""

from packplan.engine.model.setup_rules import FAMILY
from packplan.io.tables import dates
from packplan.io.tables.cells import name_key
from packplan.io.tables.marks import NO, YES
from packplan.io.tables.route_edits import step_names
from packplan.io.tables.schema import FAMILY_NAMES, SPEED_UNITS, Column, Kind, attribute_key
from packplan.io.tables.tables import Row, Tables
from packplan.text import WEEKDAYS, tr

_TEXTS_WITH_PICKER = {
    ("speeds", "model"),
    ("orders", "hot"),
    ("rules", "attribute"),
    ("rules", "from"),
    ("rules", "to"),
}


def has_suggestions(table: str, column: Column) -> bool:
    return (table, column.key) in _TEXTS_WITH_PICKER


def suggestions(tables: Tables, table: str, column: Column, row: Row) -> list[str]:
    if column.kind is Kind.UNIT:
        return list(SPEED_UNITS)
    if column.kind is Kind.DAYS:
        return list(WEEKDAYS)
    if column.kind is Kind.TIME:
        return [dates.time_text(seconds) for seconds in range(0, 86_400, 1800)]
    if column.or_to == "routes":
        return step_names(tables, row.get("family"))
    if column.refers_to:
        sources = filter(None, (column.or_to, column.refers_to))  # the few stages come before the many machines
        return list(dict.fromkeys(each.name for source in sources for each in tables.named(source)))
    if column.key == "hot":
        return [tr(YES), tr(NO)]
    if column.key == "model":
        return models_of(tables, row.get("stage"))
    if column.key == "attribute":
        return [tr(FAMILY), *tables.attributes]
    if table == "rules":
        attribute = row.get("attribute")
        key = "name" if name_key(attribute) in FAMILY_NAMES else attribute_key(attribute)
        return sorted({family.get(key) for family in tables.rows["families"]} - {""})
    return []


def models_of(tables: Tables, stage: str) -> list[str]:
    """Those of all stages, while none is given."""
    machines = tables.machine_group(stage) if stage else tables.rows["machines"]
    return sorted({machine.get("model") for machine in machines} - {""})
